"""Typeset mathematics, described without any markup language."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate, takewhile


@dataclass(frozen=True)
class Token:
    text: str
    style: str  # "letter" (italic), "word" (upright), "number", "sign" (between terms), "prefix", "large" (∫), "space"


@dataclass(frozen=True)
class Row:
    items: tuple[Math, ...]


@dataclass(frozen=True)
class Scripts:
    base: Math
    below: Math | None = None
    above: Math | None = None


@dataclass(frozen=True)
class Fraction:
    above: Math
    below: Math


@dataclass(frozen=True)
class Wrapped:
    inner: Math
    form: str  # "root", "underline", "bold", or one of FENCES or ACCENTS


@dataclass(frozen=True)
class Matrix:
    """Rows of equal length. It has no brackets of its own."""

    rows: tuple[tuple[Math, ...], ...]
    flush_left: bool = False


Math = Token | Row | Scripts | Fraction | Wrapped | Matrix
FENCES = {"brackets": ("(", ")"), "square": ("[", "]"), "braces": ("{", "}"), "cases": ("{", ""), "bars": ("|", "|")}
ACCENTS = {"arrow": "\u20d7", "bar": "\u0305", "dot": "\u0307", "ddot": "\u0308", "hat": "\u0302", "tilde": "\u0303"}
THIN = Token(" ", "space")
GAP = Token("    ", "space")


def row(*items: Math) -> Row:
    """Rows inside it are spliced in, so that a line can be broken at any sign on its top level."""
    return Row(tuple(inner for item in items for inner in (item.items if isinstance(item, Row) else [item])))


def sign(text: str) -> Token:
    return Token(text, "sign")


def word(text: str) -> Token:
    return Token(text, "word")


def linear(math: Math) -> str:
    """As it would be typed, such as v_B = 2 m/s."""
    match math:
        case Token(text, style):
            return f" {text} " if style == "sign" else text.replace("−", "-") if style == "prefix" else text
        case Row(items):
            return "".join(map(linear, items))
        case Scripts(base, below, above):
            scripts = (mark + flat(script) for mark, script in (("_", below), ("^", above)) if script)
            return linear(base) + "".join(scripts)
        case Fraction(above, below):
            return f"({linear(above)})/({linear(below)})"
        case Matrix(rows):
            return "; ".join(", ".join(map(linear, cells)) for cells in rows)
    return linear(math.inner).join((FENCES | {"root": ("√(", ")")}).get(math.form, ("", "")))


def width(math: Math) -> float:
    """Roughly, in digits."""
    match math:
        case Token(text, "sign"):
            return 2.5
        case Token(text, "space"):
            return 0.4 * len(text)
        case Token(text, style):
            return len(text) * (1.3 if style == "letter" else 0.95)
        case Row(items):
            return sum(map(width, items))
        case Scripts(base, below, above):
            return width(base) + 0.75 * max(width(script) if script else 0 for script in (below, above))
        case Fraction(above, below):
            return max(width(above), width(below)) + 1
        case Matrix(rows):
            return sum(max(map(width, column)) + 2 for column in zip(*rows, strict=True))
    return width(math.inner) + (1 if math.form == "bars" else 1.8 * (math.form in (*FENCES, "root")))


def broken(line: Row, limit: float) -> list[Row]:
    """The line in pieces no wider than `limit`, each beginning with its sign. It breaks at = by choice."""
    items, pieces, start = _opened(line, limit - 4).items, list[Row](), 0
    widths = [width(item) for item in items]
    while cut := _cut(items, widths, start, limit):
        pieces.append(Row(items[start:cut]))
        start = cut + (items[cut] == GAP)
    return [*pieces, Row(items[start:])]


def _cut(items: tuple[Math, ...], widths: list[float], start: int, limit: float) -> int:
    """Before the last sign of the best sort that leaves a decent piece; failing that, before any sign.

    It is 0 if the rest fits. It looks only one line ahead, since a sum may run over hundreds of them.
    """
    reach = list(takewhile(lambda x: x <= limit, accumulate((widths[i] for i in range(start, len(items))), initial=0)))
    if start + len(reach) > len(items):
        return 0
    for marks, least in (("=", limit / 4 * (not start)), ("+−", limit / 4), ("=+−×·", 0)):
        places = [GAP, *map(sign, marks)]
        if fitting := [i for i, x in enumerate(reach, start) if x > least and items[i] in places]:
            return fitting[-1]
    return next((i for i in range(start + 1, len(items)) if items[i] in places), 0)


def _opened(math: Math, limit: float) -> Row:
    """A bracket or a fraction that is wider than a line is written flat, so that it can be broken."""
    if isinstance(math, Row):
        return row(*(_opened(item, limit) for item in math.items))
    if width(math) > limit and isinstance(math, Wrapped) and math.form == "brackets":
        return row(word("("), _opened(math.inner, limit), word(")"))
    if width(math) > limit and isinstance(math, Fraction):
        above, below = _opened(math.above, limit), _opened(math.below, limit)
        return row(word("("), above, word(")"), word("/"), word("("), below, word(")"))
    return row(math)


def flat(math: Math | None) -> str:
    """The letters of a symbol or a value, on one level."""
    match math:
        case None:
            return ""
        case Token(text):
            return text
        case Row(items):
            return "".join(map(flat, items))
        case Scripts(base, below, above):
            return flat(base) + flat(below) + flat(above)
        case Fraction(above, below):
            return f"({flat(above)})/({flat(below)})"
        case Matrix():
            return linear(math)
    return flat(math.inner)
