"""Rows of cells, as any kind of file gives them, and the limits on them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from vecmech.algebra.units import parse_unit
from vecmech.errors import VecmechError
from vecmech.numerals import split_number

MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 50_000, 1000, 500_000
LARGEST_TEXT = 5_000_000  # bytes
LONGEST_CELL = 5000
SMALLER = "keep only the table that is needed, in a new file"
NO_VALUE = {"", "-", "–", "—"}
_BARE = re.compile(r"-?[0-9]+(?:[.,][0-9]+)?")  # as most cells are, so it is tried first


@dataclass(frozen=True)
class Unusable:
    """A spreadsheet cell that shows something, but holds no number or text."""

    shown: str
    problem: str

    def __str__(self) -> str:
        return self.shown


Cell = str | float | Unusable


@dataclass(frozen=True)
class CellRow:
    number: int  # as an editor or a spreadsheet counts it, from 1
    cells: tuple[Cell, ...]  # without the empty ones at its end

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True)
class Merge:
    """Cells that a spreadsheet shows as one. Rows go by their numbers, and columns count from 0."""

    top: int
    left: int
    bottom: int
    right: int


Merges = Mapping[tuple[int, int], Merge]  # by the row and the column of each cell that is in one


@dataclass(frozen=True)
class Cells:
    """A file's rows that are not empty, before anything is known of what they mean."""

    rows: list[CellRow]
    separator: str = ""  # a workbook has none
    merges: Merges = field(default_factory=dict)
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()


def row_of(number: int, cells: list[Cell]) -> CellRow:
    while cells and cells[-1] == "":
        cells.pop()
    return CellRow(number, tuple(cells))


def visible(text: str) -> str:
    return re.sub("[\ufeff\u200b\u200e\u200f\u2060\x1a]", "", text)


def shown(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def is_unit(text: str) -> bool:
    try:
        return bool(parse_unit(text).factors)
    except VecmechError:
        return False


def after_number(text: str) -> str | None:
    """What follows the number at the start of a text, or None if there is no number."""
    if _BARE.fullmatch(text):
        return ""
    try:
        return split_number(re.sub(r"(?<=[0-9])([.,][0-9]{3})(?![0-9.,])", r"\g<1>0", text, count=1))[1]
    except VecmechError:
        return "" if re.fullmatch(r"[-+−]?[0-9][0-9.,]*", text) else None


def is_value(cell: Cell) -> bool:
    if not isinstance(cell, str) or _BARE.fullmatch(cell):
        return True
    rest = after_number(cell)
    return rest is not None and not is_unit(cell) and (rest == "" or rest[0] == "°" or is_unit(rest.split()[0]))
