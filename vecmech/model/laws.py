"""A load's table: typed in the description, or kept in a file beside it."""

import json
import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.kinds import Kind
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.units import Unit, parse_unit
from vecmech.errors import VecmechError, listed, located, quoted, suggestion
from vecmech.model.fields import ValueReader, text

if TYPE_CHECKING:
    from vecmech.tables import DataColumn, DataTable

TABULAR = {"force": kinds.FORCE, "moment": kinds.MOMENT, "pressure": kinds.PRESSURE}
_SHAPE = "a position, a value and, if the way back differs, a second value"


class TableFile(str):
    """A table's path as it was typed. It knows the folder that it is relative to, and reads the file once."""

    folder: Path

    def is_found_from(self, folder: Path) -> bool:
        """Whether the name, taken from that folder, still leads to the table as it was read."""
        try:
            found = self._read(folder)
        except VecmechError:
            return False
        return (found.columns, found.rows) == (self.table.columns, self.table.rows)

    @cached_property
    def table(self) -> "DataTable":
        return self._read(self.folder)

    def _read(self, folder: Path) -> "DataTable":
        from vecmech.tables import read_table

        path = folder / self.replace("\\", "/")
        if re.search("[\0-\x1f]", self):  # in double quotes, TOML makes a tab of the \t in data\torque.csv
            raise VecmechError(f"the path {self!r} has a control code; write it with / instead of \\")
        if not os.path.isfile(path):  # noqa: PTH113  # unlike Path's, it takes a name that is too long
            raise VecmechError(f'there is no file "{path}"; give its path from the folder of the mechanism file')
        return read_table(path)


def with_table_files(description: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """The description, with each table's path tied to `folder` unless it has one already."""

    def tied(law: Any) -> Any:
        typed = law.get("table") if isinstance(law, Mapping) else None
        if not isinstance(typed, str | Path) or isinstance(typed, TableFile):
            return law
        file = TableFile(typed)
        file.folder = folder.absolute()
        return {**law, "table": file}

    if not isinstance(loads := description.get("loads"), list | tuple):
        return dict(description)
    loads = [{key: tied(v) for key, v in load.items()} if isinstance(load, Mapping) else load for load in loads]
    return {**description, "loads": loads}


@dataclass(frozen=True, eq=False)
class Rows:
    x: Scalar  # a length or an angle, which never falls from row to row
    branches: tuple[Scalar, ...]  # one, or one for while x grows and one for while it falls
    descending: bool  # as they were typed


def position_kind(values: Sequence[Scalar]) -> Kind:
    """Whether these are angles or lengths. A bare zero may be either."""
    unit = next((value.unit for value in values if value.unit.factors), None)
    if unit is None or not _is_position(unit):
        found = "have no unit" if unit is None else f"are in {unit}"
        raise VecmechError(f"the positions {found}; give them as angles or lengths, such as deg or mm")
    return kinds.ANGLE if kinds.is_angle(unit) else kinds.LENGTH


def read_rows(entries: Mapping[str, Any], kind: Kind, values: ValueReader) -> Rows:
    source = entries["table"]
    try:
        if isinstance(source, TableFile):
            (x, *branches), places = _from_file(source.table, entries.get("columns"), kind)
        elif "columns" in entries:
            raise VecmechError("columns picks from a file, but these rows are typed here; remove that key")
        else:
            (x, *branches), places = _from_rows(source, kind, values)
        steps = np.diff(x.si)
        if not steps.any():
            raise VecmechError("needs rows at two positions at least; add one, or give a constant value")
        way = np.sign(steps[np.flatnonzero(steps)[0]])
        if (back := np.flatnonzero(way * steps < 0)).size:
            cure = "sort the rows, and put the values of the way back in a third column"
            raise VecmechError(f"the positions turn back here; {cure}", places[back[0] + 1])
    except VecmechError as error:
        raise VecmechError(str(error), "table") from None
    x, *branches = (Scalar.leaf((column.si[:: int(way)].copy(),), column.unit) for column in (x, *branches))
    return Rows(x, tuple(branches), bool(way < 0))


def _picked(table: "DataTable") -> list["DataColumn"]:
    """The positions, wherever they stand, and then the values. Remarks, and row numbers in front, are left out."""

    def unit(column: "DataColumn") -> Unit | None:
        for row in table.rows:
            with suppress(VecmechError):
                if (value := table.value(row, column)) is not None and (value.si or value.unit.factors):
                    return value.unit
        return None

    def is_remark(column: "DataColumn") -> bool:
        """Some remarks may begin with a digit, but none is a value."""
        numeric = [bool(re.match(r"\W?\d", text)) for row in table.rows if (text := table.text(row, column))]
        return not column.unit and (not any(numeric) or (2 * sum(numeric) <= len(numeric) and unit(column) is None))

    units = {column: unit(column) for column in table.columns if not is_remark(column)}
    columns = list(units)
    if len(columns) > 2 and (first := units[columns[0]]) is not None and not first.factors:
        del columns[0]
    positions = [c for c in columns if (own := units[c]) is not None and _is_position(own)]
    return sorted(columns, key=lambda column: column not in positions)


def _is_position(unit: Unit) -> bool:
    return kinds.is_angle(unit) or unit.dimension == kinds.LENGTH.unit.dimension


def _from_file(table: "DataTable", names: object, kind: Kind) -> tuple[list[Scalar], list[str]]:
    if names is None:
        columns = _picked(table)
        first, *second = sorted(column.name.lower() for column in columns[1:]) or [""]
        if first.endswith("x") and second == [f"{first[:-1]}y"]:
            problem = "has two components, but a third column is the value on the way back"
            raise VecmechError(f"{problem}; give each its own load, with columns and angle", table.source)
    else:
        if not isinstance(names, list | tuple) or len(names) not in (2, 3):
            raise VecmechError(f"columns must list two or three headings: {_SHAPE}")
        columns = []
        for name in map(text, names):
            if (column := table.find(name)) is None:
                raise VecmechError(f"there is no column {quoted(name)}; {suggestion(name, table.names)}", table.source)
            columns.append(column)
    if len(columns) not in (2, 3):
        problem = f"has the columns {listed(map(quoted, table.names))}, but needs {_SHAPE}"
        first_two = json.dumps([column.name for column in columns[:2]], ensure_ascii=False)
        cure = f"pick them like columns = {first_two}" if columns[1:] else "add the missing column"
        raise VecmechError(f"{problem}; {cure}", table.source)
    cells = [table.value(row, columns[0]) for row in table.rows]
    with located(f"{table.source}, column {quoted(columns[0].name)}"):
        by = position_kind([cell for cell in cells if cell is not None])
    read = [table.column(columns[0], by), *(table.column(column, kind) for column in columns[1:])]
    return read, [table.place(row, columns[0]) for row in table.rows]


def _from_rows(rows: object, kind: Kind, values: ValueReader) -> tuple[list[Scalar], list[str]]:
    if not isinstance(rows, list | tuple) or not rows:
        raise VecmechError('give a file\'s name, or rows like [["deg", "N"], [0, 100], [360, 100]]')
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list | tuple) or len(row) not in (2, 3) or len(row) != len(rows[0]):
            raise VecmechError(f"each row needs the same cells: {_SHAPE}", f"row {number}")
    headed = all(isinstance(cell, str) and (cell[:1].isalpha() or cell == "°") for cell in rows[0])
    with located("row 1"):
        units = [parse_unit(cell) for cell in rows[0]] if headed else []
    places = [f"row {number}" for number in range(1 + headed, len(rows) + 1)]

    def column(index: int, of: Kind | None) -> list[Scalar]:
        cells = []
        for place, row in zip(places, rows[headed:], strict=True):
            with located(place):
                cell = values.scalar(row[index], None)
                if headed and not cell.unit.factors:
                    cell = Scalar.leaf((cell.si * units[index].scale,), units[index])
                cells.append(values.scalar(cell, of))
        return cells

    wanted = [position_kind(column(0, None)), *[kind] * (len(rows[0]) - 1)]
    columns = [column(index, of) for index, of in enumerate(wanted)]
    shown = [next((cell.unit for cell in cells if cell.si), cells[0].unit) for cells in columns]
    return [Scalar.leaf((np.array([c.si for c in cells]),), u) for cells, u in zip(columns, shown, strict=True)], places
