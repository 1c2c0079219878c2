"""Functions with corners and jumps: a sign, a condition, and a value from a table."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.operations import EDGE
from vecmech.algebra.quantity import QuantityLike, Scalar, is_bare_zero
from vecmech.algebra.source import source
from vecmech.algebra.tape import Array
from vecmech.algebra.units import PURE
from vecmech.errors import VecmechError


def _alike(function: str, *values: QuantityLike) -> list[Scalar]:
    first, *others = scalars = [scalar(value) for value in values]
    for other in others:
        if other.dimension != first.dimension and not is_bare_zero(other):
            raise VecmechError(
                f"{function} compares {source(first)}, which is {kinds.describe(first.unit)}, with "
                f"{source(other)}, which is {kinds.describe(other.unit)}; give both one kind of unit"
            )
    if any(each.free for each in scalars):
        raise VecmechError(f"{function} cannot hold an unknown; find that first")
    return scalars


def sign(value: QuantityLike, typical: QuantityLike = 0) -> Scalar:
    """+1, −1 or 0. A `value` below a billionth of `typical` is rounding, and counts as 0.

    >>> sign("-3 m/s"), sign("1e-15 m/s", "2 m/s")
    (-1, 0)
    """
    return Scalar.make("sign", _alike("sign", value, typical), PURE)


def negative(value: QuantityLike, typical: QuantityLike = 0) -> Scalar:
    """1 where the `sign` of the `value` is −1, and 0 elsewhere. `typical` is as in `sign`.

    >>> negative("-3 m/s"), negative("3 m/s")
    (1, 0)
    """
    return Scalar.make("negative", _alike("negative", value, typical), PURE)


def within(value: QuantityLike, low: QuantityLike, high: QuantityLike, period: QuantityLike = 0) -> Scalar:
    """1 for a `value` from `low` to `high` inclusive, and 0 elsewhere. With a `period`, that repeats.

    >>> within("350 deg", "-30 deg", "30 deg", "360 deg")
    1
    """
    return Scalar.make("within", _alike("within", value, low, high, period), PURE)


@dataclass(frozen=True, eq=False)
class Polyline:
    """A table's rows, joined by straight lines."""

    x: Scalar
    y: Scalar
    period: float  # in SI; 0 if it does not repeat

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
        return np.where(np.isnan(at), np.nan, (1 - share) * y[row] + share * y[row + 1])


def lookup(value: QuantityLike, x: QuantityLike, y: QuantityLike, period: QuantityLike = 0) -> Scalar:
    """The `y` at which `x` has this `value`, along straight lines between the table's rows.

    Beyond the rows the end values hold, unless the table repeats with a `period`.

    >>> lookup("15 mm", scalar([0, 20], "mm"), scalar([1, 5], "kN"))
    4 kN
    """
    value, x, period = _alike("lookup", value, x, period)
    y = scalar(y)
    if (x.count or 0) < 2 or x.count != y.count or (np.diff(x.si) < 0).any() or x.si[0] == x.si[-1]:
        raise VecmechError("lookup needs two columns of equal length, of which the first grows; check the table")
    result = Scalar.make("lookup", [value], y.dimension, y.own_unit, (Polyline(x, y, float(period.si)),))
    result.copied = tuple(each for each in (y, x, period) if each.args)
    return result
