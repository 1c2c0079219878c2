"""A CSV or TSV file as rows of cells."""

import csv
import io
import re
from pathlib import Path

from vecmech.errors import VecmechError, at_most
from vecmech.files import read_text
from vecmech.tables.cells import (
    LARGEST_TEXT,
    LONGEST_CELL,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    SMALLER,
    CellRow,
    Cells,
    row_of,
    visible,
)


def read_delimited(path: Path) -> Cells:
    text = visible(read_text(path, LARGEST_TEXT))
    lines = text.count("\n") + (not text.endswith("\n"))
    at_most(lines, MOST_ROWS, "rows", SMALLER, str(path))
    at_most(lines + max(map(text.count, "\t;,")), MOST_CELLS, "cells", SMALLER, str(path))
    long = [line.rstrip("\t;, ") for line in text.split("\n") if len(line) > MOST_COLUMNS]
    widest = max((line.count(mark) + 1 for line in long for mark in "\t;,"), default=0)
    at_most(widest, MOST_COLUMNS, "columns", SMALLER, str(path))
    if declared := re.match(r'"?sep=(.)"?[;,\t]*\n', text):
        return Cells(_split("\n" + text[declared.end() :], declared[1], path), declared[1])
    separator = next((mark for mark in "\t;" if _parts_cells(mark, text)), ",")
    return Cells(_split(text, separator, path), separator)


def _parts_cells(separator: str, text: str) -> bool:
    rows, lines = _split(text, separator, None), text.split("\n")
    if not any(len(row.cells) > 1 for row in rows):
        return False
    # In a sheet that is partly filled in, most rows hold one cell and then only separators.
    parted = sum(len(row.cells) > 1 or lines[row.number - 1].endswith(separator) for row in rows)
    return 2 * parted > len(rows) or _wide_to_the_end(rows)


def _wide_to_the_end(rows: list[CellRow]) -> bool:
    """A short table under a long title."""
    return len(rows) > 1 and all(len(row.cells) > 1 for row in rows[-2:])


def _split(text: str, separator: str, path: Path | None) -> list[CellRow]:
    """Without a path this is a trial, in which bad quoting is no error."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows, start = [], 1
    try:
        for cells in reader:
            if path and reader.line_num > start and any(separator in cell and "\n" in cell for cell in cells):
                _check_quotes(text, start, reader.line_num, separator)
            rows.append(row_of(start, [cell.strip() for cell in cells]))
            start = reader.line_num + 1
    except csv.Error:
        if path:
            longest = max(map(len, re.split(f"[\n{re.escape(separator)}]", text)))
            at_most(longest, LONGEST_CELL, "characters in a cell", "shorten it", f"{path}, row {start}")
            raise VecmechError("a quotation mark is not closed; close or remove it", f"{path}, row {start}") from None
    return [row for row in rows if row.cells]


def _check_quotes(text: str, first: int, last: int, separator: str) -> None:
    """A stray quotation mark would swallow the rows after it."""
    lines = text.splitlines(keepends=True)[first - 1 : last]
    list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
