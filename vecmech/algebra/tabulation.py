"""Quantities as a table, with a row for each position."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from vecmech import names
from vecmech.algebra.quantity import Quantity, QuantityLike, operand
from vecmech.algebra.source import Namer, namer_for, source, users_namespace
from vecmech.algebra.term import Grid
from vecmech.algebra.typesetting.display_units import display_unit, unit_text
from vecmech.algebra.typesetting.expressions import Formula
from vecmech.algebra.typesetting.style import Style
from vecmech.document.blocks import Column, Paragraph, Section, Table
from vecmech.document.math import Math
from vecmech.document.numbers import number_text
from vecmech.document.shown import Look, Shown, as_text
from vecmech.document.symbols import component_name, symbol
from vecmech.document.writers.spreadsheet import rows_of, write_table
from vecmech.errors import VecmechError
from vecmech.messages import message

_MOST_UNASKED = 75  # rows; of more, a notebook shows the two ends
_AT_EACH_END = 10


@dataclass(frozen=True, eq=False, repr=False)
class ValueTable(Shown):
    """It unpacks as its quantities, and gives one by its name, as in t["phi"]."""

    quantities: tuple[Quantity, ...]
    title: str
    _namer: Namer  # as the variables were when it was made

    def __iter__(self) -> Iterator[Quantity]:
        return iter(self.quantities)

    def __getitem__(self, name: str) -> Quantity:
        known = {source(each, self._namer): each for each in self.quantities}
        return known[names.find(name, known, "the table has no column")]

    def _columns(self, style: Style) -> Iterator[tuple[Math, Column]]:
        """A vector has a column for each component that it uses."""
        count = max(each.count or 1 for each in self.quantities)
        for each in self.quantities:
            unit, name = display_unit(each, style.system), self._namer(each)
            values = np.broadcast_to(style.noise.cleaned(each) / unit.scale, (count, each.width))
            in_plane, along_z = np.nan_to_num(values[:, :2]).any(), np.nan_to_num(values[:, 2:]).any()
            for axis in [0] if each.width == 1 else [0, 1] if not along_z else [0, 1, 2] if in_plane else [2]:
                part = each[axis] if each.width == 3 else each
                text, math = source(part, self._namer) * bool(name or part.args), Formula(style).whole(part)
                if name and each.width == 3:
                    text = component_name(name, axis)
                yield math if text else symbol("", False), Column(text, unit_text(unit), values[:, axis])

    def _style(self, look: Look) -> Style:
        return Style(look.system, look.figures, namer=self._namer)

    def __section__(self, look: Look) -> Section:
        headers, columns = zip(*self._columns(self._style(look)), strict=True)
        values = np.column_stack([column.values for column in columns])
        is_cut = look.brief and len(values) > _MOST_UNASKED
        kept = np.vstack([values[:_AT_EACH_END], values[-_AT_EACH_END:]]) if is_cut else values
        rows = [[number_text(x, look.figures) for x in row] for row in kept.tolist()]
        rows[_AT_EACH_END:_AT_EACH_END] = [["…"] * len(columns)] * is_cut
        units = [column.unit for column in columns]
        yield from [Paragraph((self.title,), "title")] * bool(self.title and not look.paper)
        yield Table((self.title,) if self.title else "", [(header,) for header in headers], rows, units=units)
        if is_cut:
            yield message("algebra.rows_left_out", count=len(values))

    def _rows(self, units: str | None) -> Any:
        return rows_of(column for _, column in self._columns(self._style(Look(units))))

    def save(self, path: str | Path, *, units: str | None = None, overwrite: bool = False) -> None:
        """Write it unrounded to `path`, a .csv or .xlsx. `units` is as in `show`, and `overwrite` replaces a file."""
        write_table(Path(path), self._rows(units), overwrite=overwrite)

    def to_pandas(self, *, units: str | None = None) -> Any:
        """A DataFrame of unrounded numbers, with headers such as "s, mm". `units` is as in `show`."""
        try:
            import pandas as pd
        except ImportError:
            raise VecmechError("pandas is not installed; run pip install pandas, or use .save(...)") from None
        header, *rows = self._rows(units)
        return pd.DataFrame(rows, columns=header)

    __repr__ = as_text


def table(*columns: QuantityLike, title: str = "") -> ValueTable:
    """A table of these `columns`, with a row for each position and units in its header, under a `title`.

    Its `.save(path)` writes CSV or XLSX, and `.to_pandas()` gives a DataFrame.

    >>> t = scalar([1, 2], "s").named("t")
    >>> table(t, (scalar("3 m/s") * t).named("x"))
    t  x
    s  m
    1  3
    2  6
    """
    return table_of([operand(column) for column in columns], str(title))


def table_of(quantities: Sequence[Quantity], title: str = "") -> ValueTable:
    if not quantities:
        raise VecmechError("table has no columns; give the quantities, as in table(phi, s, v)")
    longest = max(quantities, key=lambda each: each.count or 0)
    for each in quantities:
        if each.free or type(each.count) is Grid:
            cure = "find that first" if each.free else "take one position of the sweep with .at(position)"
            raise VecmechError(f"{source(each)} holds {'an unknown' if each.free else 'many variants'}; {cure}")
        if each.count not in (None, longest.count):
            problem = f"{source(each)} has {each.count} positions, but {source(longest)} has {longest.count}"
            raise VecmechError(f"{problem}; compute both at the same positions")
    return ValueTable(tuple(quantities), title, namer_for(users_namespace()))
