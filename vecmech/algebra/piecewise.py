"""Functions with corners and jumps: a sign, a condition, and a choice between two values."""

from numbers import Real
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import QuantityLike, Relation, Scalar, alike, is_bare_zero
from vecmech.algebra.rounding import Rounding
from vecmech.algebra.source import source
from vecmech.algebra.tape import Node
from vecmech.algebra.units import PURE
from vecmech.errors import VecmechError


def of_one_dimension(function: str, *values: QuantityLike) -> list[Scalar]:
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
    return Scalar.make("sign", of_one_dimension("sign", value, typical), PURE)


def negative(value: QuantityLike, typical: QuantityLike = 0) -> Scalar:
    """1 where the `sign` of the `value` is −1, and 0 elsewhere. `typical` is as in `sign`.

    >>> negative("-3 m/s"), negative("3 m/s")
    (1, 0)
    """
    return Scalar.make("negative", of_one_dimension("negative", value, typical), PURE)


def within(value: QuantityLike, low: QuantityLike, high: QuantityLike, period: QuantityLike = 0) -> Scalar:
    """1 for a `value` from `low` to `high` inclusive, and 0 elsewhere. With a `period`, that repeats.

    >>> within("350 deg", "-30 deg", "30 deg", "360 deg")
    1
    """
    return Scalar.make("within", of_one_dimension("within", value, low, high, period), PURE)


def where(condition: Relation | QuantityLike, a: QuantityLike, b: QuantityLike) -> Any:
    """A piecewise value: `a` where the `condition` holds, and `b` elsewhere. For more pieces, `b` is another `where`.

    The condition is a comparison, or a value that is 0 where it does not hold, as that of `within` is.

    >>> v = scalar([2, -1], "m/s")
    >>> where(v > 0, scalar("1500 N"), 0)
    [1500, 0] N
    """
    if all(isinstance(each, Real | np.ndarray | np.bool_ | list) for each in (condition, a, b)):
        return np.where(condition, a, b)[()]  # type: ignore[arg-type]
    if not isinstance(condition, Relation):
        switch = scalar(1.0 * condition if isinstance(condition, bool | np.bool_ | np.ndarray) else condition)
        if switch.dimension != PURE:
            raise VecmechError(f"{source(switch)} is no condition; write where(x > 0, a, b)")
        condition = abs(switch) > 0
    if condition.args[0].width == 3:
        raise VecmechError(f"where cannot choose by {source(condition)}; compare .x, .y or .size")
    first, second = alike("or", *(scalar(each) if isinstance(each, str) else each for each in (a, b)))
    unit, known = first.own_unit or second.own_unit, [side for side in condition.args if not side.free]
    noise = max((Rounding().noise(side) for side in known if not isinstance(side.parts[0], Node)), default=0.0)
    return first.make("where", [*condition.args, first, second], first.dimension, unit, (condition.op, noise))
