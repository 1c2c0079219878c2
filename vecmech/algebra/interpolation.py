"""A value between the rows of a table: along straight lines, or along a cubic spline."""

from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

import numpy as np

from vecmech.algebra.functions import scalar
from vecmech.algebra.operations import EDGE
from vecmech.algebra.piecewise import of_one_dimension
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.source import source
from vecmech.algebra.tape import Array
from vecmech.errors import VecmechError, places, warn


@dataclass(frozen=True, eq=False)
class Polyline:
    """A table's rows, joined by straight lines."""

    function: ClassVar[str] = "lookup"
    x: Scalar
    y: Scalar
    period: float  # in SI; 0 if it does not repeat
    order: int = 0  # of the derivative that it gives

    def slope(self) -> Self:
        return replace(self, order=self.order + 1)

    def reduced(self, value: Any) -> Any:
        """The argument in SI, moved by whole periods to the rows, or as near to them as it gets."""
        first, last = self.x.si[[0, -1]]
        value = value + 1e-3 * EDGE * (last - first)  # so that rounding does not choose the side of a jump
        if not self.period:
            return value
        start = (first + last - self.period) / 2
        return start + (value - start) % self.period

    def __call__(self, value: Any) -> Array:
        at = self.reduced(value)
        x, y = self.x.si, self.y.si
        row = np.clip(np.searchsorted(x, at, side="right") - 1, 0, len(x) - 2)
        at, width = at - 1e-3 * EDGE * (x[-1] - x[0]), x[row + 1] - x[row]
        share = np.clip(np.where(width > 0, (at - x[row]) / width, at >= x[row]), 0, 1)
        share = np.where(share < 1e-12, 0.0, np.where(share > 1 - 1e-12, 1.0, share))
        result = (1 - share) * y[row] + share * y[row + 1]
        if self.order:
            result = np.where(self.holds(at) & (width > 0) & (self.order == 1), (y[row + 1] - y[row]) / width, 0.0)
        return np.where(np.isnan(at), np.nan, result)

    def holds(self, at: Any) -> Any:
        """Whether it lies between the first row and the last."""
        first, last = self.x.si[[0, -1]]
        return np.abs(at - (first + last) / 2) <= (last - first) * (0.5 + EDGE)


@dataclass(frozen=True, eq=False)
class Spline(Polyline):
    function: ClassVar[str] = "spline"
    curve: Any = field(default=None, repr=False)

    def __call__(self, value: Any) -> Array:
        return np.where(bool(self.period) | self.holds(value), self.curve(value, self.order), np.nan)


def _from_table(value: Scalar, curve: Polyline, period: Scalar) -> Scalar:
    result = Scalar.make("lookup", [value], curve.y.dimension, curve.y.own_unit, (curve,))
    result.copied = tuple(each for each in (curve.y, curve.x, period) if each.args)
    return result


def lookup(value: QuantityLike, x: QuantityLike, y: QuantityLike, period: QuantityLike = 0) -> Scalar:
    """The `y` at which `x` has this `value`, along straight lines between the table's rows.

    Beyond the rows the end values hold, unless the table repeats with a `period`.

    >>> lookup("15 mm", scalar([0, 20], "mm"), scalar([1, 5], "kN"))
    4 kN
    """
    value, x, period = of_one_dimension("lookup", value, x, period)
    y = scalar(y)
    if (x.count or 0) < 2 or x.count != y.count or (np.diff(x.si) < 0).any() or x.si[0] == x.si[-1]:
        raise VecmechError("lookup needs two columns of equal length, of which the first grows; check the table")
    return _from_table(value, Polyline(x, y, float(period.si)), period)


def spline(x: QuantityLike, positions: QuantityLike, values: QuantityLike, period: QuantityLike = 0) -> Scalar:
    """The value at `x` of the cubic spline through a table of `positions` and `values`.

    It has no value beyond the rows, unless the table repeats with a `period`, such as "360 deg".

    >>> spline("1.5 s", scalar([0, 1, 2, 3], "s"), scalar([0, 1, 8, 27], "m"))
    3.375 m
    """
    from scipy.interpolate import CubicSpline

    positions, values, x = scalar(positions), scalar(values), scalar(x)
    positions, period = of_one_dimension("spline", positions, period)
    of_one_dimension("spline", positions, x.leaf((0.0,), x.unit) if x.free else x)
    if (positions.count or 0) < 2 or positions.count != values.count:
        raise VecmechError("spline needs x, and then two columns of equal length: the positions and their values")
    order = np.argsort(positions.si, kind="stable")
    columns = [each.leaf((each.si[order],), each.unit) for each in (positions, values)]
    knots, heights = (each.si for each in columns)
    if not np.isfinite([knots, heights]).all() or not np.diff(knots).all():
        raise VecmechError(f"the table of {source(values)} has a position twice, or a row with no value; remove that")
    if period.si:
        knots, heights = _closed(knots, heights, period, values)
    cubic = CubicSpline(knots, heights, bc_type="periodic" if period.si else "not-a-knot")
    curve = Spline(columns[0], columns[1], period.si, curve=cubic)
    result = _from_table(x, curve, period)
    result.copied += tuple(each for each in (values, positions) if each.args)
    if not (x.free or period.si) and (beyond := np.flatnonzero(~curve.holds(x.si) & np.isfinite(x.si)).tolist()):
        problem = f"{source(x)} lies beyond the table, which runs from {positions.min():} to {positions.max():}"
        cure = "add rows, or give period=... if the table repeats"
        if len(beyond) == (x.count or 1):
            raise VecmechError(f"{problem}; {cure}")
        warn(f"at {places(beyond)}, {problem}, so the spline has no value there; {cure}")
    return result


def _closed(knots: Array, heights: Array, period: Scalar, values: Scalar) -> tuple[Array, Array]:
    """With the first row again at the end of the period."""
    gap = knots[0] + period.si - knots[-1]
    if gap < -EDGE * period.si or period.si < 0:
        raise VecmechError(f"the table of {source(values)} is longer than its period of {period:}; keep one period")
    if gap <= EDGE * period.si:
        if abs(heights[-1] - heights[0]) > EDGE * np.abs(heights).max():
            raise VecmechError(f"{source(values)} repeats, so its last row must equal its first; or leave the last out")
        knots, heights = knots[:-1], heights[:-1]
    return np.append(knots, knots[0] + period.si), np.append(heights, heights[0])
