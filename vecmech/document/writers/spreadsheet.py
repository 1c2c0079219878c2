"""Writing rows as CSV or XLSX, so that a spreadsheet takes no text for a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from vecmech.document.blocks import Column
from vecmech.errors import VecmechError
from vecmech.files import harmless, write_new
from vecmech.messages import message
from vecmech.numerals import decimal_mark

Rows = Sequence[Sequence[str | float | None]]


def write_table(path: Path, rows: Rows, *, decimal: str | None = None, overwrite: bool = False) -> None:
    """The first row is the header. None and NaN become empty cells. `decimal` is by default the language's mark."""
    if (suffix := path.suffix.lower()) not in (".csv", ".xlsx"):
        raise VecmechError("a table is written as .csv or .xlsx; end the name with one of them", str(path))
    # Without the byte order mark, Excel assumes a local code page.
    content = csv_text(rows, decimal).encode("utf-8-sig") if suffix == ".csv" else workbook({"Sheet": rows})
    write_new(path, content, overwrite=overwrite)


def _cleaned(rows: Rows) -> Rows:
    """With nothing that a cell cannot hold."""

    def clean(cell: str | float | None) -> str | float | None:
        if isinstance(cell, str):
            return harmless(cell)
        return None if isinstance(cell, float) and not math.isfinite(cell) else cell

    return [list(map(clean, row)) for row in rows]


def csv_text(rows: Rows, decimal: str | None = None) -> str:
    """With a decimal comma, cells are parted by semicolons, as spreadsheets in those languages expect."""
    mark = decimal or message("numbers.decimal")

    def inert(cell: str | float | None) -> str:
        if isinstance(cell, float):
            return str(cell).replace(".", mark)
        if isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@")):
            return f"'{cell}"
        return "" if cell is None else str(cell)

    rows = _cleaned(rows)
    texts = [list(map(inert, row)) for row in rows]
    if not _shows_its_mark(rows[1:], texts[1:], mark):
        for row, own in zip(rows, texts, strict=True):
            own[:] = [beyond_doubt(t) if isinstance(c, float) else t for c, t in zip(row, own, strict=True)]
    if mark == ",":  # a lone 22,5 would look like two cells
        texts = [row + [""] * (len(texts[0]) - len(row)) for row in texts]
    content = io.StringIO()
    csv.writer(content, delimiter=";" if mark == "," else ",").writerows(texts)
    return content.getvalue()


def _shows_its_mark(rows: Rows, texts: Sequence[Sequence[str]], mark: str) -> bool:
    """Whether a reader can tell from the other numbers that 1,234 is no thousand."""
    cells = (pair for row, own in zip(rows, texts, strict=True) for pair in zip(row, own, strict=True))
    return mark == "." or any(isinstance(cell, float) and decimal_mark([text]) for cell, text in cells)


def beyond_doubt(number: str) -> str:
    """
    >>> beyond_doubt("1,234"), beyond_doubt("1,23")
    ('1,2340', '1,23')
    """
    return number + "0" * bool(re.fullmatch(r"-?[1-9][0-9]{0,2},[0-9]{3}", number))


def workbook(sheets: Mapping[str, Rows]) -> bytes:
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        _fill(book.create_sheet(name), _cleaned(rows))
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(sheet: Any, rows: Rows) -> None:
    from openpyxl.styles import Font

    for number, row in enumerate(rows, 1):
        for index, value in enumerate(row, 1):
            cell = sheet.cell(number, index)
            if isinstance(value, str):
                cell.value = value
                cell.data_type, cell.quotePrefix = "s", value.startswith("=")
            else:
                cell.value = value
    for column in sheet.columns:
        column[0].font = Font(bold=True)
        widest = max(len(str(cell.value or "")) for cell in column)
        sheet.column_dimensions[column[0].column_letter].width = min(max(widest + 2, 10), 70)
    sheet.freeze_panes = "A2"


def rows_of(columns: Iterable[Column]) -> Rows:
    """A header such as "M_b, N·m", and a row for each position."""
    headers, values = zip(*((", ".join(filter(None, [c.symbol, c.unit])), c.values) for c in columns), strict=True)
    return [headers, *np.column_stack(values).tolist()]
