"""XLSX: a sheet for each of the document's tables and sets of unrounded numbers."""

import re
from collections.abc import Collection, Iterator
from itertools import count

from vecmech.document.blocks import Block, Equation, Numbers, Paragraph, Table
from vecmech.document.math import linear
from vecmech.document.pages import Document
from vecmech.document.text import Text, plain
from vecmech.document.writers.spreadsheet import Rows, rows_of, workbook
from vecmech.messages import message

_LONGEST = 31  # Excel's limit for the name of a sheet


def write(document: Document) -> bytes:
    """The last sheet has the title and the text, since without its warnings a number could mislead."""
    sheets, last = dict[str, Rows](), message("document.about_sheet")
    for block in document.blocks:
        if isinstance(block, Numbers):
            sheets[_name(block.name, [*sheets, last])] = rows_of(block.columns)
        elif isinstance(block, Table):
            rows = ([*map(_value if block.units else plain, row)] for row in block.rows)
            sheets[_name(plain(block.caption), [*sheets, last])] = [[*map(plain, block.headers)], *rows]
    lines = [document.title, *(line for block in document.blocks for line in _lines(block))]
    return workbook(sheets | {last: [[line] for line in lines if line]})


def _name(wanted: str, taken: Collection[str]) -> str:
    """One that Excel accepts."""
    stem = " ".join(re.sub(r"[\\/?*:\[\]']", " ", wanted).split())
    ends = (f" {number}" * (number > 1 or not stem) for number in count(1))
    names = ((stem[: _LONGEST - len(end)].rstrip() + end).strip() for end in ends)
    return next(name for name in names if name.lower() not in map(str.lower, taken))


def _value(cell: Text) -> str | float:
    text = plain(cell)
    number = text.replace("−", "-").replace(message("numbers.decimal"), ".").replace("·10^", "e")
    number = re.sub(r"e\((.*)\)", r"e\1", number)
    return float(number) if re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?(e-?[0-9]+)?", number) else text


def _lines(block: Block) -> Iterator[str]:
    if isinstance(block, Paragraph):
        yield plain(block.text)
    elif isinstance(block, Equation):
        yield from map(linear, block.lines)
