"""The tree of mathematics as LaTeX, for a notebook. MathJax in JupyterLab and KaTeX in VS Code both accept it."""

import re
import unicodedata
from collections.abc import Iterable

from vecmech.document.math import THIN, Fraction, Math, Matrix, Row, Scripts, Token, Wrapped, broken, flat, row, word
from vecmech.document.numbers import MINUS
from vecmech.document.symbols import GREEK

LINE = 82  # in digits; it fits a notebook in half of a laptop's screen beside the file list
_COMMANDS = {
    letter: "\\" + name for name, letter in reversed(GREEK.items()) if name.islower() or letter in "ΓΔΘΛΞΠΣΦΨΩ"
}
_COMMANDS |= {"ε": r"\varepsilon", "φ": r"\varphi", "−": "-", "×": r"\times", "·": r"\cdot", "≤": r"\le", "≥": r"\ge"}
_COMMANDS |= {"<": r"\lt", ">": r"\gt", "∥": r"\parallel", "⟂": r"\perp", "∠": r"\angle", "…": r"\ldots"}
_COMMANDS |= {"↺": r"\circlearrowleft", "↻": r"\circlearrowright", "°": r"{}^\circ", "'": r"{}^\prime"}
_COMMANDS |= {"′": r"{}^\prime", "″": r"{}^{\prime\prime}"}
# Markup of LaTeX, Markdown or HTML. Where the two typesetters share no harmless command, a look-alike stands in.
_COMMANDS |= {"\\": r"\backslash", "{": r"\lbrace", "}": r"\rbrace", "[": r"\lbrack", "]": r"\rbrack", "|": r"\vert"}
_COMMANDS |= {"%": r"\%", "#": r"\#", "&": r"\&", "_": r"\_", "*": r"\ast", "~": r"\sim", "^": r"{}^\wedge", " ": r"\ "}
_COMMANDS |= {"$": r"\text{＄}", "`": r"\text{‘}", '"': r"\text{”}", "-": r"\text{-}", "µ": r"\mu"}
_SEPARATORS = (word(","), word(";"))
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻˙", "0123456789-.")
_LETTERS = "A-Za-z0-9Ā-žóÓЀ-ӿ"
_FORMS = {
    "brackets": r"\left({}\right)",
    "bars": r"\left\lvert {}\right\rvert ",
    "square": r"\left\lbrack {}\right\rbrack ",
    "braces": r"\left\lbrace {}\right\rbrace ",
    "cases": r"\left\lbrace {}\right.",
    "bold": r"\boldsymbol{{{}}}",
    "root": r"\sqrt{{{}}}",
    "arrow": r"\vec{{{}}}",
    "underline": r"\underline{{{}}}",
} | {accent: rf"\{accent}{{{{{{}}}}}}" for accent in ("bar", "dot", "ddot", "hat", "tilde")}


def latex(math: Math) -> str:
    match math:
        case Token(text, "space"):
            return r"\," if len(text) == 1 else r"\qquad "
        case Token(text, "number"):
            return text.replace(",", "{,}")
        case Token(text, "large"):
            return {"∫": r"\int ", "∑": r"\sum "}.get(text, text)
        case Token(text, "sign" | "prefix"):
            command = _COMMANDS.get(text, text)
            return f" {command} " if math.style == "sign" else f"{{{command}}}"
        case Token(text, style):
            return _text(text, italic=style == "letter")
        case Row(items):
            return "".join(map(_item, (None, *items), items, (*items[1:], None)))
        case Scripts(base, below, above):
            scripts = [mark + _grouped(latex(script)) for mark, script in (("_", below), ("^", above)) if script]
            is_whole = _is_letter(base) or (isinstance(base, Wrapped) and base.form == "arrow")
            return (latex(base) if is_whole else f"{{{latex(base)}}}") + "".join(scripts)
        case Fraction(above, below):
            return rf"\dfrac{{{latex(above)}}}{{{latex(below)}}}"
        case Matrix(rows, flush_left):
            body = r" \\ ".join(" & ".join(map(latex, cells)) for cells in rows)
            return rf"\begin{{array}}{{{'cl'[flush_left] * len(rows[0])}}}{body}\end{{array}}"
        case Wrapped(inner, "brackets") if _is_low(inner):
            return f"({latex(inner)})"
    return _FORMS[math.form].format(latex(math.inner))


def _item(before: Math | None, item: Math, after: Math | None) -> str:
    """Without the braces and the spaces that TeX does not need, since MathJax takes time over each."""
    if item in _SEPARATORS and after == THIN:
        return flat(item)
    if item == THIN and (before in _SEPARATORS or _is_unit(after)):
        return ""
    if before == THIN and _is_unit(item):
        return latex(item).replace(r"\text{", r"\text{ ", 1)
    begins_term = before in (None, THIN) or (isinstance(before, Token) and before.style == "sign")
    return "-" if item == MINUS and begins_term else latex(item)


def _grouped(script: str) -> str:
    return f"{script} " if re.fullmatch("[A-Za-z0-9]", script) else f"{{{script}}}"


def _is_unit(math: Math | None) -> bool:
    return isinstance(math, Token) and math.style == "word" and bool(re.match(rf"(?![0-9])[{_LETTERS}]", math.text))


def _is_letter(math: Math) -> bool:
    items = row(math).items
    return len(items) == 1 and isinstance(items[0], Token) and items[0].style == "letter" and len(items[0].text) == 1


def _is_low(math: Math) -> bool:
    """Brackets that need not grow are much quicker to set."""
    return all(isinstance(item, Token) and item.style != "large" for item in row(math).items)


def _text(text: str, italic: bool) -> str:
    """No character is passed on as markup, so a user's name stays a name."""
    written = ""
    # KaTeX has script and double-struck letters only as commands, so their plain forms stand in.
    text = re.sub("[‼℀-ℕ℗-⅏]", lambda letter: unicodedata.normalize("NFKC", letter[0]), text)
    for piece in re.findall(
        rf"[⁰¹²³⁴-⁹⁻˙]+|[{_LETTERS}][{_LETTERS} ,/]*|.", unicodedata.normalize("NFC", text), re.DOTALL
    ):
        if piece[0] in "⁰¹²³⁴⁵⁶⁷⁸⁹⁻˙":
            written += "{}" * (not re.search(r"\\text\{[^{}]*\}$", written)) + f"^{{{piece.translate(_LOWERED)}}}"
        elif piece in _COMMANDS:
            is_bare = (italic and piece.isalpha()) or piece in "∠°"
            written += f"{_COMMANDS[piece]} " if is_bare else f"{{{_COMMANDS[piece]}}}"
        elif piece in ",;?.:!()/+=@":
            written += f"{{{piece}}}"
        elif piece[0].isalnum():
            plain = (italic and piece.isascii()) or (piece.isascii() and piece.isdigit())
            written += piece if plain else rf"\textit{{{piece}}}" if italic else rf"\text{{{piece}}}"
        elif (
            unicodedata.category(piece) in ("Sm", "Ps", "Pe") or "←" <= piece <= "⏿"
        ):  # KaTeX refuses some of these in a text
            written += f"{{{piece}}}"
        else:
            written += rf"\text{{{piece}}}" if unicodedata.category(piece)[0] in "PS" else "{?}"
    return written


def displayed(lines: Iterable[Row]) -> str:
    """Lines one under another, flush left, with long ones broken and their rest indented."""
    blocks = [r" \\ &\quad {}".join(map(latex, broken(line, LINE))) for line in lines]
    if len(blocks) == 1 and r"&\quad" not in blocks[0]:
        return rf"$\displaystyle {blocks[0].strip()}$"
    return r"$\displaystyle\begin{aligned} &" + r" \\[4pt] &".join(blocks) + r" \end{aligned}$"
