"""The blocks of which a result's section is made. They say what is shown, and a writer decides how it looks."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from vecmech.document.drawing.chart import Chart
from vecmech.document.drawing.shapes import Drawing
from vecmech.document.math import Row
from vecmech.document.text import Numbered, Text, said

ParagraphKind = Literal["plain", "item", "warning", "lead", "title", "aside", "note", "indented"]


@dataclass(frozen=True, eq=False)
class Heading:
    text: Text
    level: int = 2  # 1 is a result's title, or begins a chapter
    number: str = ""


@dataclass(frozen=True, eq=False)
class Paragraph:
    """A "lead" and the bold "title" stay with what follows.

    Two leads differ in a terminal: it leaves an "aside" out, and does not indent what is under the user's "note".
    """

    text: Text
    kind: ParagraphKind = "plain"
    marker: str = ""  # of an "indented" one, such as "2."
    depth: int = 1


@dataclass(frozen=True, eq=False)
class Listing:
    """Lines of a file or a program, which keep their spaces."""

    lines: Sequence[str]


@dataclass(frozen=True, eq=False)
class Equation(Numbered):
    """The lines of one step, typeset and as they would be typed. A writer reads one form once, so each may be lazy."""

    lines: Iterable[Row]
    typed: Iterable[str] | None = None  # by default, made from the lines
    inline: bool = False  # short values, which stand side by side
    number: str = ""
    remark: Text = ""  # beside it in a notebook, and above it on paper


@dataclass(frozen=True, eq=False)
class DataGrid:
    """Short definitions, each with its remark, several to a row."""

    entries: Sequence[tuple[Row, Text]]


@dataclass(frozen=True, eq=False)
class Table(Numbered):
    caption: Text  # for paper. Without one, it takes the heading above it
    headers: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    keys: int = 1  # so many columns are repeated in each part of a table that is wider than the page
    owners: Sequence[str] = ()  # of the other columns; those of one owner stay in one part if they can
    units: Sequence[str] = ()  # a table of numbers has one for each column, which may be ""
    number: str = ""


@dataclass(frozen=True, eq=False)
class Scale:
    """What a drawing's scale is called, the unit of what it shows, and how to draw it at another."""

    symbol: str
    unit: str
    redraw: Callable[[float], Drawing] | None = None


@dataclass(frozen=True, eq=False)
class Bitmap:
    """A picture that was made elsewhere."""

    png: bytes
    size: complex  # mm
    title: str = ""
    captions: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Figure(Numbered):
    """Its caption is the picture's title."""

    picture: Drawing | Chart | Bitmap
    layer: str = ""  # a drawing that names one goes on the sheet too
    scale: Scale | None = None
    number: str = ""


@dataclass(frozen=True, eq=False)
class Column:
    symbol: str  # a name such as "a_CB^n"
    unit: str
    values: NDArray[np.float64]  # in that unit; NaN where there is none
    owner: str = ""  # the link, point or pair
    detail: bool = False  # only a spreadsheet has room for it


@dataclass(frozen=True, eq=False)
class Numbers:
    """Unrounded results, for a sheet of a workbook. Other formats pass over it."""

    name: str
    columns: Sequence[Column]


@dataclass(frozen=True, eq=False)
class Animation:
    """A piece of a web page. Other formats pass over it."""

    html: Callable[[], str]


Block = Heading | Paragraph | Listing | Equation | DataGrid | Table | Figure | Numbers | Animation
Section = Iterable[Block | str]  # a string is a plain paragraph


def blocks_of(section: Section) -> Iterator[Block]:
    return (Paragraph(each) if isinstance(each, str) else each for each in section)


def tabulated(headers: Sequence[tuple[Text, str]], rows: Sequence[Sequence[Text]], caption: Text = "") -> Table:
    """A table of numbers. Each header is a name and a unit."""
    return Table(caption, [name for name, _ in headers], rows, units=[unit for _, unit in headers])


def warning(finding: object) -> Paragraph:
    return Paragraph(said("document.warning", text=" ".join(str(finding).split())), "warning")


def nested(section: Section) -> Section:
    """With each heading one level deeper."""
    return (replace(block, level=block.level + 1) if isinstance(block, Heading) else block for block in section)


def untitled(section: Section) -> Section:
    """For a chapter, which has a heading of its own."""
    return (block for block in section if not (isinstance(block, Heading) and block.level == 1))
