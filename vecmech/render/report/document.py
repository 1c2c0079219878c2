"""A report, described without any format: a list of blocks, which the chapters give and the writers set."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from vecmech.algebra.tape import Array
from vecmech.algebra.units import Dimension
from vecmech.files import harmless
from vecmech.messages import message
from vecmech.render.drawing.chart import Chart
from vecmech.render.drawing.shapes import Drawing
from vecmech.render.math.symbols import symbol
from vecmech.render.math.tree import Fraction, Math, Row, Scripts, Token


@dataclass(frozen=True, eq=False)
class Heading:
    text: str
    level: int = 1  # 1 begins a chapter
    number: str = ""


@dataclass(frozen=True, eq=False)
class Paragraph:
    text: Text
    kind: str = "plain"  # or "item" of a list, "warning", or "lead" and the bold "title", which stay with what follows


@dataclass(frozen=True, eq=False)
class Equation:
    """The lines of one step, under one number."""

    lines: Sequence[Row]
    number: str = ""


@dataclass(frozen=True, eq=False)
class Table:
    caption: Text
    headers: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    keys: int = 1  # so many columns are repeated in each part of a table that is wider than the page
    owners: Sequence[str] = ()  # of the other columns; those of one owner stay in one part if they can
    number: str = ""


@dataclass(frozen=True, eq=False)
class Scale:
    """What a drawing's scale is called and measures, and how to draw it at another."""

    symbol: str
    dimension: Dimension
    redraw: Callable[[float], Drawing] | None = None


@dataclass(frozen=True, eq=False)
class Figure:
    """Its caption is the picture's title."""

    picture: Drawing | Chart
    layer: str = ""  # a drawing that names one goes on the sheet too
    scale: Scale | None = None
    number: str = ""


@dataclass(frozen=True, eq=False)
class Column:
    symbol: str  # a name such as "a_CB^n"
    unit: str
    values: Array  # in that unit; NaN where there is none
    owner: str = ""  # the link, point or pair
    detail: bool = False  # only a spreadsheet has room for it


@dataclass(frozen=True, eq=False)
class Numbers:
    """Unrounded results, for a sheet of the workbook. Other formats pass over it."""

    name: str
    columns: Sequence[Column]


@dataclass(frozen=True, eq=False)
class Animation:
    """For a format that can move. Others pass over it."""

    scene: Callable[[], dict[str, Any]]


Text = tuple[str | Math | Table | Figure, ...]  # a table or a figure stands for its number
Block = Heading | Paragraph | Equation | Table | Figure | Numbers | Animation


@dataclass(frozen=True, eq=False)
class Document:
    title: str
    language: str
    blocks: Sequence[Block] = field(repr=False)

    @property
    def signatures(self) -> list[str]:
        """The lines that people fill in by hand."""
        return [message(f"report.{key}") for key in ("author", "checker", "date")]


def said(key: str, /, **about: Any) -> Text:
    """The sentence "topic.key". A blank takes text, mathematics, a table or a figure; `R_ij` in it is a symbol."""
    text: list[Any] = []
    for index, piece in enumerate(message(key, **{name: f"\0{name}\0" for name in about}).split("\0")):
        if index % 2:
            value = about[piece]
            text += value if isinstance(value, tuple) else [str(value) if isinstance(value, int) else value]
        else:
            text += [symbol(part, False) if odd % 2 else part for odd, part in enumerate(piece.split("`")) if part]
    return tuple(text)


def nested(blocks: Iterable[Block]) -> Iterator[Block]:
    """With each heading one level deeper."""
    return (replace(block, level=block.level + 1) if isinstance(block, Heading) else block for block in blocks)


def printable(text: str) -> str:
    """On one line, and without the control codes that XML and DXF cannot carry.

    >>> printable("a\\x00b\\nc")
    'a b c'
    """
    return re.sub("[\t\n]", " ", harmless(text))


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
    return flat(math.inner)


def settled(text: Text) -> list[str | Math]:
    """The pieces of a finished document's text, in which every reference has become its number."""
    return [piece.number if isinstance(piece, Table | Figure) else piece for piece in text]


def plain(text: Text) -> str:
    return "".join(piece if isinstance(piece, str) else flat(piece) for piece in settled(text))


def numbered(blocks: Sequence[Block]) -> list[Block]:
    """Headings by their level; equations, tables and figures within their chapter. References become numbers."""
    numbers: dict[int, str] = {}
    levels, counts = list[int](), Counter[type]()
    for block in blocks:
        if isinstance(block, Heading):
            levels = [*levels, 0][: block.level]
            levels[-1] += 1
            numbers[id(block)] = ".".join(map(str, levels))
            counts = Counter() if block.level == 1 else counts
        elif isinstance(block, Equation | Table | Figure):
            counts[type(block)] += 1
            numbers[id(block)] = f"{levels[0]}.{counts[type(block)]}"

    def resolved(text: Text) -> Text:
        pieces = (numbers[id(piece)] if isinstance(piece, Table | Figure) else piece for piece in text)
        return tuple(printable(piece) if isinstance(piece, str) else piece for piece in pieces)

    def finished(block: Block) -> Block:
        match block:
            case Heading(text):
                return replace(block, text=printable(text), number=numbers[id(block)])
            case Paragraph(text):
                return replace(block, text=resolved(text))
            case Table(caption, headers, rows, keys, owners):
                cells = [[*map(resolved, row)] for row in rows]
                return Table(resolved(caption), [*map(resolved, headers)], cells, keys, owners, numbers[id(block)])
            case Equation() | Figure():
                return replace(block, number=numbers[id(block)])
        return block

    return [*map(finished, blocks)]
