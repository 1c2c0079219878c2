"""Scalars as plain numbers with units, for sentences and tables."""

from collections.abc import Sequence

import numpy as np

from vecmech.algebra.quantity import Quantity, Scalar
from vecmech.algebra.tape import Array
from vecmech.algebra.typesetting.display_units import display_unit, unit_text, with_unit
from vecmech.algebra.typesetting.style import Style
from vecmech.algebra.units import Unit
from vecmech.document.blocks import Table
from vecmech.document.numbers import number_text
from vecmech.document.shown import Look


class Measures:
    """In the reader's system of units, or else in the `system` that suits the result. A topic may refine it."""

    usual_figures = 4
    noise = 1e-10  # as a fraction of a column's largest value

    def __init__(self, look: Look, system: str | None = None) -> None:
        self.style = Style.of(look)
        self.system, self.figures = self.style.system or system, look.digits(self.usual_figures)

    def unit(self, value: Quantity) -> Unit:
        return display_unit(value, self.system)

    def number(self, value: Scalar, figures: int | None = None) -> str:
        return number_text(value.si / self.unit(value).scale, figures or self.figures)

    def text(self, value: Scalar) -> str:
        return with_unit(self.number(value), self.unit(value))

    def numbers(self, value: Scalar, like: Scalar | None = None) -> Array:
        """`like` gives the unit, and the size beside which a value is only rounding noise, and so 0."""
        like, values = value if like is None else like, np.ravel(value.si)
        least = self.noise * np.fmax.reduce(np.ravel(np.abs(like.si)))
        return np.where(np.abs(values) <= least, 0, values) / self.unit(like).scale

    def table(self, headers: Sequence[str], rows: Sequence[Sequence[object]], caption: str = "") -> Table:
        """The first row gives the units."""
        units = [unit_text(self.unit(cell)) if isinstance(cell, Scalar) else "" for cell in rows[0]]
        cells = [[self.number(cell) if isinstance(cell, Scalar) else str(cell) for cell in row] for row in rows]
        return Table(caption, headers, cells, units=units)
