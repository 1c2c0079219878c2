"""A table's header: where it stands, and the name and unit that it gives each column."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from vecmech.errors import VecmechError, listed, quoted, warn
from vecmech.tables.cells import (
    NO_VALUE,
    Cell,
    CellRow,
    Cells,
    Merge,
    Merges,
    after_number,
    is_unit,
    is_value,
    row_of,
    shown,
)

_BRACKETED = re.compile(r"(?P<name>.*?)[\s,]*(?:\[(?P<square>[^\[\]]*)\]|\((?P<round>.*)\))", re.DOTALL)
_MOST_TIERS = 4  # rows in one header


@dataclass(frozen=True)
class DataColumn:
    index: int
    name: str  # the heading without its unit
    unit: str  # as typed; "" if the heading has none
    group: str = ""  # in a header of several rows, the heading above its own
    tall: bool = False  # whether its heading comes from a higher row than the others


def split_at_header(
    cells: Cells, expected: Sequence[Collection[str]], source: str
) -> tuple[list[CellRow], list[DataColumn], list[CellRow]]:
    """The rows of the title, the columns, and the rows of values."""
    rows = [row for row in cells.rows if not re.match(r"#\s.*[^\W\d]", shown(row.cells[0])) or len(row.filled) > 1]
    if not rows:
        raise VecmechError("is empty; it needs a header and rows of values", source)
    named = next((index for index, row in enumerate(rows) if expected and _names_all(row, expected)), None)
    at = _header(rows) if named is None else named
    if at is None:
        cure = 'put a row of headings above the values, each in the form "name [unit]"'
        if expected and not is_value(rows[0].filled[0]):  # each row begins with its name
            headings = [next(iter(spellings)) for spellings in expected] + ["unit"] * (len(rows[0].filled) > 2)
            cure = f"head its columns {listed(map(quoted, headings))}"
        raise VecmechError(f"has no header; {cure}", f"{source}, row {rows[0].number}")
    lost = _lost_merges(rows, at, whole=named is not None)
    merges = {**lost, **cells.merges} if lost else cells.merges
    first, last = _tiers(rows, at, merges)
    title, tiers, body = rows[:first], rows[first : last + 1], rows[last + 1 :]
    if first < last:
        columns = _tiered_columns(tiers, merges)
        title += [_beside_headings(row, tiers[-1], merges) for row in tiers[:-1] if _states_something(row)]
    else:
        header = [shown(cell) for cell in rows[at].cells]
        if cells.separator == ",":
            header, body = _rejoined(header, body, source)
        columns = [DataColumn(index, *split_heading(text)) for index, text in enumerate(header)]
    if body and named is None and _is_units(body[0]):
        units = body.pop(0)
        columns = [replace(column, unit=_unit(column, units)) for column in columns]
    if body and _is_rule(body[0]):  # further down, a row of dashes is a row of missing values
        del body[0]
    if _numbers_the_columns(body):
        cure = "if it holds values, write one with its unit, and otherwise delete it"
        warn(f"{source}, row {body.pop(0).number}: seems to number the columns, and is not read; {cure}")
    if not body:
        raise VecmechError(f"has no rows under its header in row {rows[at].number}; add the values", source)
    return [row for row in title if row.cells], columns, body


def _unit(column: DataColumn, units: CellRow) -> str:
    """A column's own cell in the row of units stands before the unit of its group."""
    under = _unbracketed(units.at(column.index))
    return (under or column.unit) if column.group else (column.unit or under)


def split_heading(text: str) -> tuple[str, str]:
    """
    >>> split_heading("R_1,12, kN"), split_heading("J (kg*m^2)"), split_heading("x / mm")
    (('R_1,12', 'kN'), ('J', 'kg*m^2'), ('x', 'mm'))
    """
    text = " ".join(unicodedata.normalize("NFC", text).split())
    if (match := _BRACKETED.fullmatch(text)) and match["name"]:
        return match["name"], _unbracketed(match["square"] or match["round"] or "")
    for mark in (",", " / "):
        name, _, unit = text.rpartition(mark)
        if name and (is_unit(unit) or re.match(r" [^\W\d]", unit)):  # a misspelt unit must be reported, not dropped
            return name.strip(), unit.strip()
    return text, ""


def _unbracketed(cell: Cell) -> str:
    text = shown(cell).strip()
    text = text[1:-1].strip() if text[:1] + text[-1:] in ("[]", "()") else text
    return "" if text in NO_VALUE else text


def _is_units(row: CellRow) -> bool:
    """A row of units under the header."""
    units = [unit for cell in row.cells if (unit := _unbracketed(cell))]
    return bool(units) and all(map(is_unit, units))


def _is_rule(row: CellRow) -> bool:
    return not any(shown(cell).strip("-–—_=") for cell in row.cells)


def _numbers_the_columns(body: Sequence[CellRow]) -> bool:
    """A row 1, 2, 3 … under the header. Three such cells may be values, unless the rows count from 0 or 1 after it."""
    if len(body) < 2 or any(shown(cell) != str(number) for number, cell in enumerate(body[0].filled, 1)):
        return False
    count = len(body[0].filled)
    return count >= len(body[1].filled) and (count > 3 or (count == 3 and shown(body[1].filled[0]) in ("0", "1")))


def _names_all(row: CellRow, expected: Sequence[Collection[str]]) -> bool:
    headings = {split_heading(shown(cell))[0].casefold() for cell in row.filled}
    return not any(map(headings.isdisjoint, expected))


def _header(rows: Sequence[CellRow]) -> int | None:
    """The widest row without numbers that has numbers below it; of several in a run, the last."""
    numeric = [any(map(is_value, row.filled)) for row in rows]
    if not any(numeric):
        return max(range(len(rows)), key=lambda index: len(rows[index].filled))
    last = max(index for index, has in enumerate(numeric) if has)
    widths = {index: len(rows[index].filled) for index in range(last) if not numeric[index]}
    if not widths:
        return None
    best = max(widths, key=widths.__getitem__)
    for index in range(best + 1, numeric.index(True, best)):
        if widths[index] == widths[best] and not _is_units(rows[index]) and not _is_rule(rows[index]):
            best = index
    return best


def _states_something(row: CellRow) -> bool:
    """As "at = 30 deg" does, unlike a heading."""
    return any(is_value(cell) or "=" in shown(cell) for cell in row.filled)


def _lost_merges(rows: Sequence[CellRow], at: int, whole: bool) -> Merges:
    """Saved as CSV, a merged heading leaves its text in its first cell, and the others empty."""
    header, below = rows[at], rows[at + 1 : at + 2]
    if below and not whole and not _states_something(lower := below[0]) and not _is_units(lower):
        widens = any(cell != "" and header.at(index) == "" for index, cell in enumerate(lower.cells))
        if widens and lower.at(_first(header)) == "" and lower.number == header.number + 1:
            return _merges_between(header, lower)
    if at and rows[at - 1].number == header.number - 1 and not _states_something(upper := rows[at - 1]):
        for index, cell in enumerate(upper.cells):
            if cell != "" and header.at(index) == "" and len(upper.filled) > 1:
                # Without a unit it may be a title, above a column that numbers the rows.
                values = (row.at(index) for row in rows[at + 1 :])
                if is_unit(split_heading(shown(cell))[1]) or any(
                    is_value(v) and after_number(shown(v)) for v in values
                ):
                    return _merges_between(upper, header)
    return {}


def _first(row: CellRow) -> int:
    return next(index for index, cell in enumerate(row.cells) if cell != "")


def _merges_between(upper: CellRow, lower: CellRow) -> Merges:
    merges = {}
    starts = [index for index, cell in enumerate(upper.cells) if cell != ""]
    for left, after in pairwise([*starts, max(len(upper.cells), len(lower.cells))]):
        if lower.at(left) == "":
            merges[upper.number, left] = merges[lower.number, left] = Merge(upper.number, left, lower.number, left)
        else:
            group = Merge(upper.number, left, upper.number, after - 1)
            merges |= {(upper.number, index): group for index in range(left, after)}
    return merges


def _tiers(rows: Sequence[CellRow], at: int, merges: Merges) -> tuple[int, int]:
    """The first and the last row of the header. A heading that is merged downwards ties two rows together."""

    def ties(above: int) -> list[int]:
        """Their columns. One with nothing under it is an emblem or a remark beside the table."""
        number, lower = rows[above].number, rows[above + 1]
        tall = (i for (n, i), merge in merges.items() if n == number and merge.bottom >= lower.number)
        return [index for index in tall if any(row.at(index) != "" for row in rows[above + 2 :])]

    first = last = at
    while last - first + 1 < _MOST_TIERS and last + 2 < len(rows) and (tied := ties(last)):
        lower = rows[last + 1]
        grouped = [_is_wide(merges.get((rows[last].number, i))) for i, cell in enumerate(lower.cells) if cell != ""]
        plain = _first(rows[at]) in tied and not (_states_something(lower) or _is_units(lower) or _is_rule(lower))
        if not (plain or all(grouped) or (any(grouped) and not _states_something(lower))):
            break
        last += 1
    while (
        last - first + 1 < _MOST_TIERS and first and (ties(first - 1) or _groups(rows[first - 1], rows[first], merges))
    ):
        first -= 1
    return first, last


def _groups(upper: CellRow, lower: CellRow, merges: Merges) -> bool:
    """Whether a row groups the headings under it, though none is merged downwards. A title would start at the left."""
    left = _first(lower)
    unit = _unbracketed(lower.at(left))
    is_heading = upper.at(left) == "" or (is_unit(unit) and not (len(unit) == 1 and unit.isalpha()))
    wide = [index for index in range(len(lower.cells)) if _is_wide(merges.get((upper.number, index)))]
    adjacent = upper.number == lower.number - 1
    return bool(wide) and wide[0] > left and adjacent and is_heading and not _states_something(upper)


def _is_wide(merge: Merge | None) -> bool:
    return merge is not None and merge.right > merge.left


def _beside_headings(row: CellRow, last: CellRow, merges: Merges) -> CellRow:
    return row_of(row.number, ["" if (last.number, i) in merges else cell for i, cell in enumerate(row.cells)])


def _tiered_columns(tiers: Sequence[CellRow], merges: Merges) -> list[DataColumn]:
    """A column is named by its lowest heading, and takes the nearest unit above that."""
    columns = []
    for index in range(max(len(row.cells) for row in tiers)):
        headings: list[tuple[str, str]] = []
        wide, lowest = False, tiers[-1]
        for row in tiers:
            merge = merges.get((row.number, index))
            own = row is tiers[-1] or (merge is not None and merge.bottom >= tiers[-1].number)
            text = shown(row.at(merge.left if merge and not own else index))
            if not text or (not own and (_states_something(row) or (merge and merge.top < row.number))):
                continue
            if headings and not wide and is_unit(_unbracketed(text)):
                headings[-1] = headings[-1][0], _unbracketed(text)
            else:
                headings.append(split_heading(text))
            wide, lowest = _is_wide(merge) and not own, row
        *groups, (name, unit) = headings if headings and not wide else [("", "")]
        unit = unit or next((above for _, above in reversed(groups) if is_unit(above)), "")
        columns.append(DataColumn(index, name, unit, groups[-1][0] if groups else "", lowest is not tiers[-1]))
    return columns


def _rejoined(header: list[str], body: list[CellRow], source: str) -> tuple[list[str], list[CellRow]]:
    """Undo the splits at commas that were no separators: those in "x, mm", and in a lone column of 1,5."""
    joined: list[str] = []
    for text in header:
        if joined and is_unit(text) and not split_heading(joined[-1])[1]:
            joined[-1] += f", {text}"
        else:
            joined.append(text)
    lines = [",".join(map(shown, row.cells)) for row in body]
    if len(joined) == 1 and all(re.fullmatch(r"[-+−]?[0-9 ]+(,[0-9]+)?", line) for line in lines):
        if len(header) == 2 and all("," in line for line in lines) and len(header[1]) == 1:
            cure = f'write "{header[0]} [{header[1]}]" for one column, or separate two by ";"'
            raise VecmechError(f'"{lines[0]}" may be one number or two; {cure}', f"{source}, row {body[0].number}")
        return joined, [CellRow(row.number, (line,)) for row, line in zip(body, lines, strict=True)]
    widest = max((len(row.cells) for row in body), default=0)
    header = joined if widest == len(joined) else header
    for row in body:
        if len(row.cells) > len(header):
            problem = f"has {len(row.cells)} cells under {len(header)} headings"
            cure = 'if its numbers have decimal commas, separate the cells by ";"'
            raise VecmechError(f"{problem}; {cure}", f"{source}, row {row.number}")
    return header, body
