"""Running text, which may hold mathematics and refer to tables and figures."""

import re

from vecmech.document.math import Math, Scripts, Token, linear, row, word
from vecmech.document.numbers import MINUS, power_of_ten
from vecmech.document.symbols import symbol
from vecmech.files import harmless
from vecmech.messages import message

_SYMBOL = r"(?<![^\W\d])[A-Za-zα-ωΑ-Ω](?:_\w+(?:\^[a-zP])?|[₀-₉]+)(?![\w^]|\.\w)"
_POWER = re.compile(r"(-?)(\d(?:[.,]\d+)?)e(-?\d+)")
_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class Numbered:
    """A block that a text can refer to. On paper it gets a number."""

    number: str


class Strong(str):
    """A table's cell that stands out, where the format can show that."""


class Styled(str):
    """A piece of a user's own prose."""

    styles: tuple[str, ...]  # of "bold", "italic", "code", "subscript", "superscript" and "strike"


def styled(text: str, styles: tuple[str, ...]) -> str:
    piece = Styled(text)
    piece.styles = styles
    return piece if styles else str(text)


def styles_of(piece: str) -> tuple[str, ...]:
    return piece.styles if isinstance(piece, Styled) else ()


Pieces = tuple[str | Math | Numbered, ...]  # each string in it stays as it is
Text = str | Pieces  # on paper, a bare string has its symbols set as mathematics: see `typeset`


def said(key: str, /, **about: object) -> Pieces:
    """The sentence "topic.key". A blank takes text, mathematics, a table or a figure; `R_ij` in it is a symbol."""
    text: list[str | Math | Numbered] = []
    for index, piece in enumerate(message(key, **{name: f"\0{name}\0" for name in about}).split("\0")):
        if index % 2 == 0:
            text += [symbol(part, False) if odd % 2 else part for odd, part in enumerate(piece.split("`")) if part]
        elif isinstance(value := about[piece], tuple):
            text += value
        else:
            text.append(value if isinstance(value, Math | Numbered) else str(value))
    return tuple(text)


def typeset(text: Text) -> Pieces:
    """Plain text with its minus signs and its symbols, such as R_12 and ω₃, set as mathematics."""
    if not isinstance(text, str):
        return text
    if number := _POWER.fullmatch(text):
        return (row(*[MINUS] * bool(number[1]), power_of_ten(number[2], int(number[3]))),)
    pieces = re.split(f"({_SYMBOL})", re.sub(r"(?<![^\s(])-(?=\d)", "−", text))
    names = (re.sub("^(.)(?=[₀-₉])", r"\1_", piece).translate(_DIGITS) for piece in pieces)
    return tuple(symbol(name, False) if k % 2 else pieces[k] for k, name in enumerate(names) if name)


def point(name: str) -> Math:
    """In italics, with a number as its subscript. A name that is no letter stays as it was typed."""
    match = re.fullmatch(r"([^\W\d_])([0-9]*)('*)", name)
    if match is None:
        return Token(name, "letter")
    letter = Token(match[1], "letter")
    return row(Scripts(letter, word(match[2])) if match[2] else letter, *[word(match[3])] * bool(match[3]))


def printable(text: str) -> str:
    """On one line, and without the control codes that XML and DXF cannot carry.

    >>> printable("a\\x00b\\nc")
    'a b c'
    """
    return re.sub("[\t\n]", " ", harmless(text))


def settled(text: Text) -> list[str | Math]:
    """Its pieces, with each reference as its number."""
    return [text] if isinstance(text, str) else [p.number if isinstance(p, Numbered) else p for p in text]


def plain(text: Text) -> str:
    return text if isinstance(text, str) else "".join(p if isinstance(p, str) else linear(p) for p in settled(text))
