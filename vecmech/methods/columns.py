"""A user's table, from a file or from Python, and the time at each of its rows."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.kinds import Kind
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.reading import read
from vecmech.algebra.tape import Array
from vecmech.algebra.units import Unit, parse_unit
from vecmech.errors import VecmechError, listed, located, quoted, warn
from vecmech.methods.results import turning_rate
from vecmech.names import skeleton
from vecmech.tables import read_table
from vecmech.tables.table import split_heading

TURN = 2 * np.pi
NUMBERS = ("no", "no.", "n", "k", "i", "№", "#", "nr", "position", "mark")
_TIME = ("t", "time", "час", "время", "czas")
_ANGLE = ("phi", "φ", "ϕ", "ф", "fi", "phi_1", "phi1", "φ1", "φ_1", "φ₁", "angle", "crank", "кут", "угол", "kąt")


def _first_unit(values: Iterable[Scalar]) -> Unit:
    return next((value.unit for value in values if value.unit.factors), kinds.NUMBER.unit)


def _in_unit(values: Any, unit: str) -> Any:
    """As in a file, the heading's unit serves the values that have none."""
    if isinstance(values, list | tuple):
        return [_in_unit(value, unit) for value in values]
    quantity, own = read(values), parse_unit(unit)
    return quantity if quantity.unit.factors else Scalar.leaf((quantity.si * own.scale,), own)


class Columns:
    """A CSV or XLSX file, or a dictionary of columns. A unit stands in the heading or in the values."""

    def __init__(self, table: Any) -> None:
        if not isinstance(table, str | os.PathLike | Mapping):
            raise VecmechError(f"{quoted(table)} is not a table; give a file's path, or a dictionary of columns")
        self._given: dict[str, Any] = {}
        for heading, values in table.items() if isinstance(table, Mapping) else ():
            name, unit = split_heading(str(heading))
            if name in self._given:
                raise VecmechError(f"two columns are headed {quoted(name)}; rename one", "the table")
            with located(f"column {quoted(name)}"):
                self._given[name] = _in_unit(values, unit) if unit else values
        self._file = None if isinstance(table, Mapping) else read_table(table)
        self.source = self._file.source if self._file else "the table"
        self.file_name = self._file.source if self._file else None
        self.names = self._file.names if self._file else list(self._given)
        self._count: int | None = None

    def find(self, *wanted: str) -> str | None:
        """The first of these names that heads a column, whatever its case or script."""
        for name in wanted:
            alike = [own for own in self.names if skeleton(own.casefold()) == skeleton(name.casefold())]
            if alike:
                return name if name in alike else alike[0]
        return None

    def unit(self, name: str) -> Unit:
        """The first unit in a column. A zero needs none."""
        if self._file and (column := self._file.find(name)):
            file = self._file
            cells: Iterable[Any] = (file.value(row, column) for row in file.rows if file.typed(row, column))
            with located(f"{self.source}, column {quoted(name)}" if column.unit else ""):
                return parse_unit(column.unit) if column.unit else _first_unit(cells)
        given = self._given[name]
        with located(f"column {quoted(name)}"):
            return _first_unit(map(read, given if isinstance(given, list | tuple) else [given]))

    def has_unit(self, name: str) -> bool:
        """Whether it holds quantities, and not remarks or the numbers of the rows."""
        if self._file and (column := self._file.find(name)) and column.unit:
            return True
        try:
            return bool(self.unit(name).factors)
        except VecmechError:
            return False

    def values(self, name: str, kind: Kind) -> Scalar:
        if self._file:
            return self._file.column(name, kind)
        with located(f"column {quoted(name)}"):
            given = self._given[name]
            if isinstance(given, list | tuple) and given:
                given = scalar([read(value, kind).si for value in given], kind.unit)
            values = read(given, kind)
            self._count = self._count or values.count
            if values.count is None or values.count != self._count:
                raise VecmechError(f"has {values.count or 1} values; give one for each row, as many in every column")
        return values

    def row(self, index: int) -> str:
        return f"{self.source}, row {self._file.rows[index].number if self._file else index + 1}"

    def missing(self, what: str, example: str) -> VecmechError:
        found = f"its columns are {listed(map(quoted, self.names))}" if self.names else "it is empty"
        return VecmechError(f'has no column of {what}: {found}; head one like "{example}"', self.source)

    def clock(self) -> str | None:
        """The column of time, or else that of the crank's angle."""
        return self.find(*_TIME) or self.find(*_ANGLE)

    def is_time(self, name: str) -> bool:
        return name == self.find(*_TIME)

    def times(self, name: str, speed: QuantityLike | None, jumps: bool = False) -> tuple[Array, Array | None]:
        """The time since the first row, and the crank's angles if those are what the column has."""
        angles = None
        if self.is_time(name):
            times = self.values(name, kinds.TIME).si
        elif speed is None:
            problem = f'{quoted(name)} is the crank\'s angle, so its speed is needed; add speed="60 rpm" or the like'
            raise VecmechError(problem, self.source)
        else:
            angles = self.values(name, kinds.ANGLE).si
            if (np.diff(angles) < 0).any() and (np.diff(angles) > 0).any():  # 330°, 345°, 0°, 15°
                angles = np.unwrap(angles)
            rate, sense = turning_rate(speed).si, np.sign(angles[-1] - angles[0]) or 1
            if rate * sense < 0:
                warn(
                    f"{self.source}: {quoted(name)} runs against the sign of the speed; "
                    "the rows are taken in the order of time, so if they are not, reverse them"
                )
            times = angles * sense / abs(rate)
        times = times - times[0]
        steps = np.diff(times)
        still = steps == 0
        alone = ~np.r_[True, still[:-1]] & ~np.r_[still[1:], True] if len(steps) else still
        if (wrong := np.flatnonzero((steps < 0) | (still & ~(alone & jumps)))).size:
            fault = "repeats the row above" if still[wrong[0]] else "is out of order"
            raise VecmechError(f"{quoted(name)} {fault}; list each position once, in order", self.row(wrong[0] + 1))
        return times, angles
