"""A user's LaTeX as the document's mathematics. latex2mathml reads it, so no TeX is needed."""

import html
import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise, zip_longest
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from vecmech.document.math import (
    FENCES,
    GAP,
    THIN,
    Fraction,
    Math,
    Matrix,
    Row,
    Scripts,
    Token,
    Wrapped,
    row,
    sign,
    word,
)
from vecmech.errors import VecmechError

LONGEST_FORMULA = 5000  # characters
_BREAK = Token("\n", "space")
_FORMS = {ends: form for form, ends in FENCES.items()}
_ACCENTS = {"→": "arrow", "˙": "dot", "¨": "ddot", "^": "hat", "~": "tilde", "―": "bar", "¯": "bar", "‾": "bar"}
_SIGNS, _LARGE = "+−±∓×·÷=≠≈≡<>≤≥≪≫∼∝→←↔⇒⇐⇔⟹⟺∥⟂∈", "∫∬∮∑∏"
_PLAINER = str.maketrans("-*⋅∙⊥⩽⩾∣\xa0", "−···⟂≤≥| ")
# What latex2mathml does not know, or sets as something that a page has no use for.
_REWRITTEN = {
    r"\\(begin|end)\{(?:aligned|align|alignat|gathered|gather|eqnarray|split|multline)\*?\}": r"\\\1{align*}",
    r"\\(?:begin|end)\{(?:equation|displaymath)\*?\}|\\label\{[^}]*\}|\\(?:nonumber|notag|limits)\b": "",
    r"\\(tg|ctg|arctg|arcctg|sh|ch|th|sgn)(?![A-Za-z])": r"\\operatorname{\1}",
    r"\^\\circ(?![A-Za-z])|\^\{\\circ\}|\\degree(?![A-Za-z])": r"\\text{°}",
    r"\\tag\{([^}]*)\}": r"\\qquad\\text{(\1)}",
    r"(\d)\{,\}(?=\d)": r"\1,",
}


def lines_of_tex(latex: str) -> list[Row]:
    """A formula's lines. It refuses one that it cannot set whole."""
    if len(latex) > LONGEST_FORMULA:
        raise VecmechError(f"it is longer than {LONGEST_FORMULA:,} characters")
    if (braces := re.sub(r"\\.", "", latex)).count("{") != braces.count("}"):
        raise VecmechError("a bracket is missing")
    for pattern, plainer in _REWRITTEN.items():
        latex = re.sub(pattern, plainer, latex)
    try:
        items = _set(convert_to_element(latex)).items
    except VecmechError:
        raise
    except Exception:  # latex2mathml's errors have no common class
        raise VecmechError("a bracket or an argument is missing") from None
    if len(items) == 1 and isinstance(items[0], Matrix) and "{align*}" in latex:
        return [
            row(*(cell for k, own in enumerate(cells) for cell in (*[GAP] * (k and k % 2 == 0), own)))
            for cells in items[0].rows
        ]
    cuts = [-1, *(k for k, item in enumerate(items) if item == _BREAK), len(items)]
    return [Row(items[a + 1 : b]) for a, b in pairwise(cuts) if b > a + 1]


def _text(element: Element) -> str:
    return html.unescape(element.text or "").translate(_PLAINER)


def _set(element: Element) -> Row:
    parts = [_set(child) for child in element]
    match element.tag, parts:
        case "mi" | "mn" | "mo" | "mtext", []:
            return row(*_tokens(element))
        case "mspace", _:
            ems = re.match(r"[\d.]*(?=em)|", element.get("width", ""))
            return row(_BREAK) if element.get("linebreak") else row(GAP if float((ems and ems[0]) or 0) > 0.9 else THIN)
        case "mfrac", [above, below]:
            return row(Matrix(((above,), (below,))) if element.get("linethickness") == "0" else Fraction(above, below))
        case "msqrt", _:
            return row(Wrapped(row(*parts), "root"))
        case "mroot", [inner, degree]:
            return row(Scripts(Wrapped(inner, "brackets"), None, row(word("1/"), degree)))
        case "mover", [base, _] if _text(element[1]) in _ACCENTS:
            return row(Wrapped(base, _ACCENTS[_text(element[1])]))
        case "munder", [base, _] if _ACCENTS.get(_text(element[1])) == "bar":
            return row(Wrapped(base, "underline"))
        case "msup", [base, Row((Token("′" | "″" | "‴" as primes),))]:
            return row(base, word(primes))
        case "msub" | "munder" | "msup" | "mover" | "msubsup" | "munderover", [base, *scripts]:
            limits = (None, *scripts) if element.tag in ("msup", "mover") else scripts
            scripted = Scripts(base.items[0] if len(base.items) == 1 else base, *limits)
            return row(scripted, *[THIN] * _is_function(element[0]))
        case "mtable", _:
            columns = zip_longest(*([_set(cell) for cell in line] for line in element), fillvalue=row())
            return row(
                Matrix(tuple(zip(*columns, strict=True)), element.find(".//mtd[@columnalign='left']") is not None)
            )
        case "mphantom", _:
            return row()
    return _joined(element, parts)


def _is_function(element: Element) -> bool:
    return (
        element.tag in ("mi", "mo")
        and bool(re.fullmatch("[a-z]{2,}", _text(element)))
        and not element.get("mathvariant")
    )


def _tokens(element: Element) -> Iterator[Math]:
    text, variant = _text(element), element.get("mathvariant", "")
    if re.match(r"\\.", text) and element.tag != "mtext":
        raise VecmechError(f"{text} is not known")
    is_bold = "bold" in variant or any("BOLD" in unicodedata.name(letter, "") for letter in text)
    text = "".join(unicodedata.normalize("NFKC", letter) if letter >= "\U0001d400" else letter for letter in text)
    if element.tag == "mn":
        token = Token(text, "number")
    elif element.tag != "mtext" and len(text) == 1 and text in _SIGNS + _LARGE:
        token = Token(text, "large") if text in _LARGE else sign(text)
    else:
        token = Token(
            text,
            "letter" if element.tag == "mi" and len(text) == 1 and text.isalpha() and variant != "normal" else "word",
        )
    yield from [Wrapped(token, "bold") if is_bold else token] * bool(text)


def _joined(element: Element, parts: list[Row]) -> Row:
    """With brackets that grow round what they hold, a minus that begins a term, and a number's decimal comma."""
    items: list[Math] = []
    for child, part in zip(element, parts, strict=True):
        is_name = _is_function(child) or (child.tag.startswith("msu") and _is_function(child[0]))
        items += [THIN] * (is_name and bool(items) and not _opens(items[-1]))
        for item in (*part.items, *[THIN] * _is_function(child)):
            match items[-2:], item:
                case [*_, Token(before, "word"), Matrix() as matrix], Token(after, "word") if (before, after) in _FORMS:
                    items[-2:] = [Wrapped(matrix, _FORMS[before, after])]
                case [Token(whole, "number"), Token(",")], Token(decimals, "number"):
                    items[-2:] = [Token(f"{whole},{decimals}", "number")]
                case _, Token("−" | "+" | "±" as mark, "sign") if not items or _opens(items[-1]):
                    items.append(Token(mark, "prefix"))
                case _:
                    items.append(item)
    if len(element) and element[0].get("form") == "prefix":
        closing = _text(element[-1]) if element[-1].get("form") == "postfix" else ""
        if form := _FORMS.get((_text(element[0]), closing)):
            inner = items[1 : len(items) - bool(closing)] if items[1:] else None
            return row(Wrapped(row(*inner), form)) if inner is not None else row(*items)
    return row(*items)


def _opens(item: Math) -> bool:
    return isinstance(item, Token) and (item.style == "sign" or item.text in "([{")
