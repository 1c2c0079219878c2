"""What each operation does to components. A scalar has one component and a vector three."""

from collections.abc import Callable
from typing import Any

import numpy as np

from vecmech.algebra.tape import (
    Floats,
    Part,
    add,
    apply,
    blank_below,
    cos_sin,
    div,
    heading,
    is_zero,
    length,
    mul,
    neg,
    sub,
    total,
)

Parts = tuple[Part, ...]
NOISE = 1e-12  # a difference this small, as a fraction of its terms, is rounding
EDGE = 1e-9  # this near to a jump, as a fraction of a typical value, a value counts as on it


def _product(a: Parts, b: Parts) -> Parts:
    factor, other = (a, b) if len(a) == 1 else (b, a)
    return tuple(mul(factor[0], part) for part in other)


def _cross(a: Parts, b: Parts) -> Parts:
    return tuple(sub(mul(a[i], b[j]), mul(a[j], b[i])) for i, j in ((1, 2), (2, 0), (0, 1)))


def _rotated(a: Parts, angle: Parts) -> Parts:
    cos, sin = cos_sin(angle[0])
    return sub(mul(a[0], cos), mul(a[1], sin)), add(mul(a[0], sin), mul(a[1], cos)), a[2]


def _power(a: Parts, exponent: float) -> Parts:
    return (mul(a[0], a[0]) if exponent == 2 else apply(np.power, a[0], exponent),)


def _root_of_difference(a: Floats, b: Floats) -> Floats:
    """Where two circles touch, rounding must not decide between a root and none."""
    difference = a - b
    noise = np.abs(difference) <= NOISE * np.abs(a)
    return np.sqrt(np.where(noise, 0.0, difference) if np.count_nonzero(noise) else difference)


def _guarded(a: Parts, limit: float) -> Parts:
    square = total(list(map(mul, a, a)))
    return (blank_below(a[0], square, limit**2), *a[1:])


def _sign(value: Floats, typical: Floats) -> Floats:
    return np.sign(value) * (np.abs(value) > EDGE * np.abs(typical)) + 0.0


def _negative(value: Floats, typical: Floats) -> Floats:
    return np.maximum(-_sign(value, typical), 0.0) + 0.0


def _within(value: Floats, low: Floats, high: Floats, period: Floats) -> Floats:
    slack = EDGE * np.abs(high - low)
    past = value - low + slack
    past = np.where(period > 0, np.mod(past, period), past)
    return np.where(np.isnan(past), np.nan, (past >= 0) & (past <= high - low + 2 * slack))


def _chosen(left: Floats, right: Floats, a: Floats, b: Floats, sense: float, if_equal: float, noise: float) -> Floats:
    equal = np.abs(left - right) <= noise + NOISE * (np.abs(left) + np.abs(right))
    holds = np.where(equal, if_equal, sense * (left - right) > 0)
    return np.where(np.isnan(left - right), np.nan, np.where(holds, a, b))


def _where(left: Parts, right: Parts, a: Parts, b: Parts, relation: str, noise: float) -> Parts:
    test = float((">" in relation) - ("<" in relation)), float("=" in relation), noise
    pairs = zip(a, b, strict=True)
    return tuple(0.0 if is_zero(x) and is_zero(y) else apply(_chosen, *left, *right, x, y, *test) for x, y in pairs)


def _routine(*args: Any) -> Parts:
    *arguments, routine, rows = args
    results = apply(routine, *(part for parts in arguments for part in parts))
    return tuple(0.0 if row is None else apply(_row, results, row) for row in rows)


def _row(results: Any, row: float) -> Any:
    return results[int(row)]


def _elementwise(function: Callable[..., Any]) -> Callable[..., Parts]:
    return lambda *args: (apply(function, *(arg[0] for arg in args)),)


OPERATIONS: dict[str, Callable[..., Parts]] = {
    "same": lambda a: a,
    "guard": _guarded,
    "neg": lambda a: tuple(map(neg, a)),
    "add": lambda a, b: tuple(map(add, a, b)),
    "sub": lambda a, b: tuple(map(sub, a, b)),
    "mul": _product,
    "div": lambda a, b: tuple(div(part, b[0]) for part in a),
    "pow": _power,
    "cross": _cross,
    "dot": lambda a, b: (total(list(map(mul, a, b))),),
    "vec": lambda x, y, z: x + y + z,
    "polar": lambda size, angle: _rotated((size[0], 0.0, 0.0), angle),
    "rotated": _rotated,
    "component": lambda a, axis: (a[axis],),
    "abs": lambda a: (length(*a),),
    "angle": lambda a: (apply(heading, a[1], a[0]),),
    "direction": lambda a: tuple(div(part, length(*a)) for part in a),
    "sqrt": _elementwise(np.sqrt),
    "sqrt_difference": _elementwise(_root_of_difference),
    "cos": lambda a: (cos_sin(a[0])[0],),
    "sin": lambda a: (cos_sin(a[0])[1],),
    "tan": _elementwise(np.tan),
    "asin": _elementwise(np.arcsin),
    "acos": _elementwise(np.arccos),
    "atan": _elementwise(np.arctan),
    "atan2": _elementwise(np.arctan2),
    "exp": _elementwise(np.exp),
    "ln": _elementwise(np.log),
    "log10": _elementwise(np.log10),
    "sign": _elementwise(_sign),
    "negative": _elementwise(_negative),
    "within": _elementwise(_within),
    "where": _where,
    "lookup": lambda a, polyline: (apply(polyline, a[0]),),
    "routine": _routine,
    "found": lambda block, index: block[index],
}
