"""Numbers with their units, typeset."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Quantity
from vecmech.algebra.rounding import Rounding
from vecmech.algebra.source import Namer, namer_for
from vecmech.algebra.typesetting.display_units import display_unit, system_named, unit_text
from vecmech.algebra.units import Unit
from vecmech.document.math import GAP, THIN, Math, Row, Wrapped, row, sign, word
from vecmech.document.numbers import MINUS, direction, figures_for, power_of_ten, rounded
from vecmech.document.shown import Look
from vecmech.document.symbols import symbol
from vecmech.errors import VecmechError, quoted
from vecmech.messages import message

_TURNING = [kind.unit.dimension for kind in (kinds.ANGULAR_VELOCITY, kinds.ANGULAR_ACCELERATION, kinds.MOMENT)]


def separator() -> Row:
    """Between components. Beside decimal commas it is a semicolon."""
    return row(word(message("numbers.separator")), THIN)


@dataclass(eq=False)
class Style(Look):
    """A look, with what it takes to name quantities and to show their values."""

    namer: Namer = lambda term: term.name
    noise: Rounding = field(default_factory=Rounding)
    periods: Mapping[str, float] = field(default_factory=dict)  # in degrees, of the angles that are shown from 0

    @classmethod
    def of(cls, look: Look) -> "Style":
        return look if isinstance(look, Style) else cls(**vars(look), namer=namer_for(look.variables))

    def __post_init__(self) -> None:
        self.system = None if self.system is None else system_named(self.system)
        if not isinstance(self.figures, int) or not 1 <= self.figures <= 15:
            raise VecmechError(f"figures is {quoted(self.figures)}; choose a whole number from 1 to 15")

    def number(self, value: float, figures: int | None = None) -> Row:
        if not math.isfinite(value):
            return row(word(message("algebra.undefined")))
        return row(*[MINUS] * bool(value < 0), power_of_ten(*rounded(abs(value), figures or self.figures)))

    def with_unit(self, numbers: Math, unit: Unit) -> Row:
        text = unit_text(unit)
        spaces = 0 if text in ("", "°") else 3 if text[0].isdigit() else 1  # 1.4 1/m must not read as 1.41/m
        return row(numbers, *[THIN] * spaces, *[word(text)] * bool(text))

    def degrees(self, x: float, y: float) -> Row:
        return self._direction(math.degrees(math.atan2(y, x)))

    def _direction(self, degrees: float, period: float = 360) -> Row:
        within = direction(round(degrees, 9), max(self.figures - 3, 2), period)
        angle = self.number(within, figures_for(within, self.figures) if self.periods else None)
        return row(self.number(0) if angle == self.number(period) else angle, word("°"))

    def tuple_of(self, components: list[float]) -> Math:
        items = [piece for x in components for piece in (self.number(x), separator())]
        return Wrapped(row(*items[:-1]), "brackets")

    def value(self, quantity: Quantity) -> Row:
        """As it stands in a formula: a plane vector by its components, one along z as a multiple of k."""
        unit = display_unit(quantity, self.system)
        values = (self.noise.cleaned(quantity) / unit.scale).tolist()
        if not all(map(math.isfinite, values)):
            return self.number(math.nan)
        if period := self.periods.get(quantity.name or ""):
            return self._direction(values[0], period)
        if quantity.width == 1 or not any(values):
            bare = not any(values) and not kinds.is_angle(unit)
            return self.number(0) if bare else self.with_unit(self.number(values[0]), unit)
        if not any(values[:2]):
            return row(self.with_unit(self.number(values[2]), unit), THIN, symbol("Z", vector=True))
        return self.with_unit(self.tuple_of(values if values[2] else values[:2]), unit)

    def result(self, quantity: Quantity, polar: bool = True) -> Row:
        """As an answer: with the sense of a rotation, and if `polar`, with a plane vector's size and angle."""
        if quantity.count is not None:
            return self._range(quantity)
        unit, shown = display_unit(quantity, self.system), self.value(quantity)
        x, y, z = (*(self.noise.cleaned(quantity) / unit.scale).tolist(), 0, 0)[:3]
        if quantity.width == 1 or not math.isfinite(x + y + z):
            return shown
        if z and not (x or y) and quantity.dimension in _TURNING:
            return row(shown, THIN, THIN, word("↺" if z > 0 else "↻"))
        if polar and (x or y) and not z:
            size = self.with_unit(self.number(math.hypot(x, y)), unit)
            return row(shown, sign("="), size, THIN, word("∠"), THIN, self.degrees(x, y))
        return shown

    def _is_along_z(self, quantity: Quantity) -> bool:
        return quantity.width == 3 and not np.nan_to_num(self.noise.cleaned(quantity)[:, :2]).any()

    def extent(self, quantity: Quantity) -> Row:
        """An array over positions, by its least and greatest value; a vector's by its size."""
        unit = display_unit(quantity, self.system)
        values = self.noise.cleaned(quantity) / unit.scale
        sizes = values[:, -1] if quantity.width == 1 or self._is_along_z(quantity) else np.linalg.norm(values, axis=1)
        ends = row(self.number(np.fmin.reduce(sizes)), word("…"), self.number(np.fmax.reduce(sizes)))
        return self.with_unit(Wrapped(ends, "brackets"), unit)

    def _range(self, quantity: Quantity) -> Row:
        shown, along_z = self.extent(quantity), self._is_along_z(quantity)
        key = "range" if quantity.width == 1 or along_z else "range_of_sizes"
        axis = [THIN, symbol("Z", vector=True)] * along_z
        return row(shown, *axis, GAP, word(message(f"algebra.{key}", count=quantity.count)))
