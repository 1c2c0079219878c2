"""A person's answers, from typed lines, a table or Python, as entries whose names are not yet looked up."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from vecmech.algebra.senses import SENSE
from vecmech.checking.statements import (
    chains,
    holds_a_value,
    is_blank,
    is_value,
    looks_like_an_answer,
    statements,
)
from vecmech.errors import VecmechError, at_most, quoted, warn
from vecmech.files import read_text, without_fence
from vecmech.numerals import decimal_mark
from vecmech.tables import CellRow, DataColumn, DataTable, read_table
from vecmech.tables.cells import LARGEST_TEXT, LONGEST_CELL, after_number
from vecmech.tables.table import shown, split_heading
from vecmech.tables.workbook import is_workbook

POSITION = ("at", "input")
LABELS = ("variant", "варіант", "вариант", "wariant")
_NAME = (
    "name",
    "quantity",
    "symbol",
    "назва",
    "величина",
    "позначення",
    "обозначение",
    "nazwa",
    "wielkość",
    "result",
    "результат",
    "wynik",
)
_VALUE = ("value", "answer", "значення", "значение", "відповідь", "ответ", "wartość")
_UNIT = ("unit", "units", "одиниця", "одиниці", "единица", "единицы", "jednostka")
_TURNING = ("sense", "direction", "напрям", "напрямок", "направление", "kierunek", "zwrot")
# With a unit, one of these is the driver's position. Without, it only numbers the positions.
_COUNTERS = ("position", "pos", "положення", "положение", "położenie")
# Columns that are there for people. Those of IDENTITIES can also label a variant.
IDENTITIES = ("student", "студент", "прізвище", "фамилия", "піб", "фио", "nazwisko", "no", "no.", "nr", "№", "#", "id")
REMARKS = (
    *("note", "notes", "remark", "remarks", "comment", "comments", "примітка", "примечание", "uwagi"),
    *("group", "група", "группа", "grupa", "date", "дата", "data"),
)
_IGNORED = (*IDENTITIES, *REMARKS)
_INPUT = r"(?:phi|φ)_?\w+|(?i:phi|φ|s)_?\d+"
_CRANK = r"(?i:the|crank|at|angle|of|кут\w*|уг(?:ол|ле)|kąt\w*|кривошип\w*|korby|φ|[=\s])*"
_HEADING = re.compile(
    rf"(?i:(?:{'|'.join(_COUNTERS)})\.?\s*№?\s*\d+['′]?\s*[:,(–—-]|(?:при|for|dla)\b)"
    rf"(?:\s*(?P<name>{_INPUT})\s*=\s*|{_CRANK})(?P<value>[-+−]?\d[^=():]*)\)?:?"
)
_SYMBOL = re.compile(r"(?:phi|omega|epsilon|eps|[^\W\d_])(?:_\w+|[A-Z\d]*)")
_SUBSCRIPT = re.compile(r"[A-ZА-Я]{1,2}\d?|\d+|[xyntτ]")
MOST_POSITIONS, _MOST_LINES = 1000, 50_000
_FEWER = "check them in parts"

Source = str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Entry:
    """One name and value, as they were given."""

    name: str
    value: Any  # None if it is left blank
    place: str
    decimal: str | None = None
    row: int | None = None  # in a table with a row for each position
    equals: tuple[str, ...] = ()  # what stands between the two: formulas, or other results that have the same value
    hidden: bool = False  # in a spreadsheet; it counts only if it gives the position or the variant


def entries_of(source: Source) -> list[Entry]:
    entries, positions = [], set()
    for entry in _entries(source):
        if (name := entry.name.casefold()) in _COUNTERS and not re.fullmatch(r"[\d.\s'′]*", str(entry.value or "")):
            entries.append(replace(entry, name=POSITION[0]))
        elif name not in (*_COUNTERS, *_IGNORED):
            entries.append(entry)
        if name in POSITION and isinstance(entry.value, str):
            positions.add(entry.value)
            at_most(len(positions), MOST_POSITIONS, "positions", _FEWER, f"the list of answers, up to {entry.place}")
    return entries


def _entries(source: Source) -> Iterable[Entry]:
    if isinstance(source, Mapping):
        empty = [name for name, value in source.items() if isinstance(value, list | tuple) and not value]
        if empty:
            raise VecmechError("is an empty list; give a value for each position, or leave it out", str(empty[0]))
        return [Entry(str(name), value, str(name)) for name, value in source.items() if value is not None]
    if not isinstance(source, str | os.PathLike):
        raise VecmechError(f'{quoted(source)} is no answers; give a file, or lines such as "omega_3 = 3.6 rad/s"')
    if isinstance(source, str) and ("\n" in source or ("=" in source and not os.path.exists(source))):  # noqa: PTH110
        return _lines(without_fence(source), "")
    path = Path(source)
    if not is_workbook(path):
        text = read_text(path, LARGEST_TEXT)
        rows = [row for line in text.splitlines() if (row := line.partition("#")[0].strip())]
        table = path.suffix.lower() in (".csv", ".tsv") or any("\t" in row or ";" in row for row in rows)
        if 2 * sum("=" in row for row in rows) > len(rows) or not table:
            return _lines(text, f"{path}, ")
    return _table(read_table(path, (_NAME, _VALUE), warn_of_hidden=False).with_labels((*LABELS, *_IGNORED)))


def _lines(text: str, source: str) -> Iterator[Entry]:
    whole, cure = source.removesuffix(", "), "keep only the answers"
    at_most(len(typed := text.splitlines()) + text.count(";"), _MOST_LINES, "lines", cure, whole)
    bare = list(map(_bare, typed))
    at_most(max(map(len, bare), default=0), LONGEST_CELL, "characters in a line", cure, whole)
    lines = list(map(_as_position, bare))
    decimal, begun = decimal_mark(line for line in lines if re.search("[=≈]", line)), False
    for number, statement in statements(lines):
        place, entries = f"{source}line {number}", []
        for name, *sides in chains(statement):
            if sides:
                begun, value = True, sides.pop().strip('"“”').strip()
                entries.append(
                    Entry(name, None if _is_left_blank(name, value) else value, place, decimal, equals=tuple(sides))
                )
            elif looks_like_an_answer(statement, in_title=not begun):
                cure = f"write it like {_with_equals_sign(statement)}, or start a remark with #"
                raise VecmechError(f"{quoted(statement)} has no equals sign; {cure}", place)
        if [_may_be_input(entry.name) for entry in entries] == [False] * (len(entries) - 1) + [True]:
            entries.insert(0, entries.pop())  # in "ω3 = 3.6 rad/s, φ1 = 165°" the position is that of the answer
        yield from entries


def _with_equals_sign(statement: str) -> str:
    """A dash between a name and its value may be a minus, so that is not mended."""
    parts = re.fullmatch(r"([^\W\d][^\s:]*)[\s:]+([-+−]?\d.*)", statement)
    return f'"{parts[1]} = {parts[2]}"' if parts and is_value(parts[2]) else "name = value unit"


def _is_left_blank(name: str, value: str) -> bool:
    """A unit alone is what a blank sheet has, but a variant may be called A or N."""
    return is_blank(value) and not (name.casefold() in LABELS and any(map(str.isalpha, value)))


def _bare(line: str) -> str:
    """Without its remark, and what a spreadsheet puts round it. The # of "Position #3" begins no remark."""
    line = re.sub(r"^(\w+ ?)#(?=\d)", r"\1", line).partition("#")[0].strip("\ufeff\u200b\x1a \t\u00a0;,")
    return line[1:-1] if line[:1] == line[-1:] == '"' else line


def _as_position(line: str) -> str:
    """A heading such as "Position 3 (φ1 = 90°)" becomes "φ1 = 90°"; any other line stays as it is."""
    match = _HEADING.fullmatch(line)
    return f"{match['name'] or POSITION[0]} = {match['value']}" if match and is_value(match["value"]) else line


def _may_be_input(name: str) -> bool:
    return name.casefold() in POSITION or bool(re.fullmatch(_INPUT, name))


def _title(table: DataTable) -> Iterator[Entry]:
    """The rows above the header may state the position and the variant, as "at = 165 deg" or in two cells."""
    for row in table.title:
        text, place = _as_position(" ".join(map(shown, row.filled))), f"{table.source}, row {row.number}"
        name, *rest = re.split(r"\s*=\s*|\s+", text, maxsplit=1)
        if rest and (_may_be_input(name) or name.casefold() in (*_COUNTERS, *LABELS)):
            yield Entry(name, rest[0], place, table.decimal)
        elif (stated := re.search(rf"\s({_INPUT})\s*=\s*([^=]+)$", text)) and is_value(stated[2]):
            yield Entry(stated[1], stated[2], place, table.decimal)
        elif holds_a_value(text) or (row.filled[1:] and looks_like_an_answer(text, in_title=True)):
            warn(f"{place}: {quoted(text)} stands above the table's header, and is not read")


def _table(table: DataTable) -> Iterator[Entry]:
    table = _with_decimal_mark(table)
    yield from _title(table)
    if hidden := table.hidden():
        warn(f"{table.source}: no answer in {hidden} is checked; unhide or delete what is hidden")
    names, values = table.find(*_NAME), table.find(*_VALUE)
    if names is None and values is not None and any(table.text(row, values) for row in table.rows):
        raise VecmechError('has values, but no column of their names; add one, headed "name"', table.source)
    yield from _wide(table) if names is None or values is None else _long(table, names, values)


def _with_decimal_mark(table: DataTable) -> DataTable:
    """A sheet with few answers may show no decimal mark. A spreadsheet writes semicolons where that is the comma."""
    if table.decimal or table.separator != ";":
        return table
    text = ";".join(shown(cell) for row in table.rows for cell in row.cells)
    if re.search(r"\d\.\d", text) or not (number := re.search(r"(?<![\d,])[1-9]\d{0,2},\d{3}(?![\d,])", text)):
        return table
    fraction, whole = number[0].replace(",", "."), number[0].replace(",", "")
    reading = f'"{number[0]}" is read as {fraction}, because semicolons part the cells'
    warn(f"{table.source}: {reading}; to leave no doubt, write {number[0]}0 or {whole}")
    return replace(table, decimal=",")


def _long(table: DataTable, names: DataColumn, values: DataColumn) -> Iterator[Entry]:
    """A row for each result."""
    units = table.find(*_UNIT)
    symbols = [name for name in table.names if re.fullmatch(_INPUT, name) and name[-1].isdigit()]
    positions, senses = table.find(*POSITION, *symbols[:1], *_COUNTERS), table.find(*_TURNING)
    position = ""
    for column in table.columns:
        if column not in (names, values, units, positions, senses) and _is_unread(table, column):
            warn(f"{table.source}: the column {quoted(column.name or column.index + 1)} is not read")
    for row in table.rows:
        (name, unit), place = split_heading(table.text(row, names)), f"{table.source}, row {row.number}"
        unit = table.text(row, units) if units and table.text(row, units) else unit
        if positions and (typed := table.typed(row, positions)):  # it holds for the rows under it, as a merged cell
            position = typed
        if row.number in table.hidden_rows or values.index in table.hidden_columns:
            yield from _hidden(table, row, values, name, unit, None)
            continue
        value = _cell(table, row, values, name, unit) or None
        if value and senses and (sense := table.text(row, senses).strip("-–—")):
            if SENSE.fullmatch(sense):
                value = f"{value} {sense}"
            else:
                warn(f"{table.place(row, senses)}: {quoted(sense)} is not checked; only cw and ccw are read here")
        if value and not name:
            raise VecmechError(f"has no name; name the result in the column {quoted(names.name)}", place)
        if value and positions and position:
            yield Entry(
                positions.name if positions.name in symbols else POSITION[0], position, place, table.decimal, row.number
            )
        yield Entry(name, value, place, table.decimal, row.number if value and position else None)


def _hidden(
    table: DataTable, row: CellRow, column: DataColumn, name: str, unit: str, own_row: int | None
) -> Iterator[Entry]:
    """A hidden cell is no answer, but the answers that are shown may depend on it."""
    if _may_be_input(name) or name.casefold() in (*LABELS, *_COUNTERS, "t"):
        with suppress(VecmechError):
            if value := _cell(table, row, column, name, unit):
                yield Entry(name, value, table.place(row, column), table.decimal, own_row, hidden=True)


def _is_unread(table: DataTable, column: DataColumn) -> bool:
    """Whether it may hold something that the person wants checked."""
    for_people = column.name.casefold() in (*_IGNORED, *_COUNTERS, *LABELS) or not (column.name or column.index)
    return not for_people and any(table.text(row, column) for row in table.rows)


def _wide(table: DataTable) -> Iterator[Entry]:
    """A row for each position."""
    rows = [row for row in table.rows if row.number not in table.hidden_rows]
    at_most(len(rows), MOST_POSITIONS, "positions", _FEWER, table.source)
    names = {column: _result_name(column) for column in table.columns if not _numbers_the_rows(table, column)}
    for row in rows:
        for column, name in names.items():
            if column.index in table.hidden_columns:
                yield from _hidden(table, row, column, name, "", row.number)
            elif name and name.casefold() not in _IGNORED:
                value = _cell(table, row, column, name, "") or None
                yield Entry(name, value, table.place(row, column), table.decimal, row.number)
            elif not name and table.text(row, column):
                raise VecmechError("has no heading; name the result, or empty the column", table.place(row, column))
    # The variant is often written only once, and a filter may hide that row.
    for row in (row for row in table.rows if row.number in table.hidden_rows):
        for column in (column for column in names if column.name.casefold() in LABELS):
            if not any(table.text(other, column) for other in rows):
                yield from _hidden(table, row, column, column.name, "", row.number)


def _result_name(column: DataColumn) -> str:
    """Under the heading "v", the column "B" is v_B. A tall heading has room for words, as in "Crank angle φ1"."""
    if column.tall and (words := re.fullmatch(rf"(?i:[^\W\d_]{{3,}}\s)+({_INPUT})", column.name)):
        return words[1]
    if column.tall and " " in column.name and re.fullmatch(_CRANK, column.name):
        return POSITION[0]
    is_subscript = _SYMBOL.fullmatch(column.group) and _SUBSCRIPT.fullmatch(column.name)
    return f"{column.group}_{column.name}" if is_subscript else column.name


def _numbers_the_rows(table: DataTable, column: DataColumn) -> bool:
    """The first column may do so with no heading, or with any words in a tall one."""
    if column.index or not column.name:
        return not column.index
    has_unit = column.unit or any(after_number(table.text(row, column)) for row in table.rows)
    return column.tall and not (
        has_unit or _may_be_input(_result_name(column)) or column.name.casefold() in (*LABELS, "t")
    )


def _cell(table: DataTable, row: CellRow, column: DataColumn, name: str, unit: str) -> str:
    """A cell with its unit. A sense of rotation in it goes after that unit."""
    text = table.text(row, column) if name.casefold() in LABELS else table.typed(row, column, unit)
    if (sense := SENSE.search(text)) and re.search(r"\d$", text[: sense.start()]):
        number = text[: sense.start()]
        return text if re.search(r"[^\W\d]", number) else f"{number} {column.unit or unit} {sense[0].strip()}"
    return "" if _is_left_blank(name, text) else text
