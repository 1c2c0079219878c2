"""The exact derivative of a scalar or a vector by one of the scalars that it was computed from."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.block import Block
from vecmech.algebra.copies import check_follows
from vecmech.algebra.functions import Z, cos, cross, dot, sin, sqrt
from vecmech.algebra.given import answers_of
from vecmech.algebra.integration import running_integral
from vecmech.algebra.piecewise import sign
from vecmech.algebra.quantity import Q, Quantity, Relation, Scalar, Vector
from vecmech.algebra.source import source
from vecmech.algebra.tape import Node
from vecmech.algebra.term import Substitution, walk
from vecmech.algebra.units import Dimension
from vecmech.algebra.unknowns import Sought
from vecmech.errors import VecmechError, places, warn

Slope = Any  # a quantity, or None where it is zero


def _times(a: Any, b: Quantity) -> Quantity:
    """With no unit of its own, so that an angle and a pure number may be added."""
    product: Quantity = a * b
    product.own_unit = None
    return product


def _total(*slopes: Slope) -> Slope:
    present = [slope for slope in slopes if slope is not None]
    return reduce(lambda a, b: a.make("add", [a, b], a.dimension), present) if present else None


def _zero(like: Quantity, per: Dimension) -> Any:
    return like.leaf((0.0,) * like.width, kinds.si_unit(like.dimension / per))


def _by_factor(*factors: Callable[..., Any]) -> tuple[Callable[..., Slope], ...]:
    return tuple(lambda d, *terms, factor=factor: _times(factor(*terms), d) for factor in factors)


# The part of the result's slope that is due to the slope d of each argument, from the result y and the arguments.
_RULES: dict[str, tuple[Callable[..., Slope], ...]] = {
    "mul": _by_factor(lambda y, a, b: b, lambda y, a, b: a),
    "div": _by_factor(lambda y, a, b: 1 / b, lambda y, a, b: -y / b),
    "pow": _by_factor(lambda y, a: y.data[0] * a ** (y.data[0] - 1 if y.data[0] else 0)),
    "sqrt": _by_factor(lambda y, a: 0.5 / y),
    "sqrt_difference": _by_factor(lambda y, a, b: 0.5 / y, lambda y, a, b: -0.5 / y),
    "sin": _by_factor(lambda y, a: cos(a)),
    "cos": _by_factor(lambda y, a: -sin(a)),
    "tan": _by_factor(lambda y, a: 1 + y**2),
    "asin": _by_factor(lambda y, a: 1 / sqrt(1 - a**2)),
    "acos": _by_factor(lambda y, a: -1 / sqrt(1 - a**2)),
    "atan": _by_factor(lambda y, a: 1 / (1 + a**2)),
    "atan2": _by_factor(lambda y, a, b: b / (a**2 + b**2), lambda y, a, b: -a / (a**2 + b**2)),
    "exp": _by_factor(lambda y, a: y),
    "ln": _by_factor(lambda y, a: 1 / a),
    "log10": _by_factor(lambda y, a: 1 / (math.log(10) * a)),
    "lookup": _by_factor(lambda y, a: Scalar.make(y.op, [a], y.dimension / a.dimension, data=(y.data[0].slope(),))),
    "cross": (lambda d, y, a, b: cross(d, b), lambda d, y, a, b: cross(a, d)),
    "dot": (lambda d, y, a, b: dot(d, b), lambda d, y, a, b: dot(a, d)),
    "polar": (
        lambda d, y, size, angle: Vector.make("polar", [d, angle], d.dimension),
        lambda d, y, size, angle: _times(cross(Z, y), d),
    ),
    "rotated": (lambda d, y, a, angle: d.rotated(angle), lambda d, y, a, angle: _times(cross(Z, y), d)),
    "abs": (lambda d, y, a: dot(a, d) / y if a.width == 3 else _times(sign(a), d),),
    "angle": (lambda d, y, a: cross(a, d).z / (a.x**2 + a.y**2),),
    "direction": (lambda d, y, a: (d - y * dot(y, d)) / abs(a),),
}
_LINEAR = ("same", "guard", "neg", "add", "sub", "vec", "component")
_STEPS = ("sign", "negative", "within")  # constant between their jumps


class _Slopes:
    """Of every term by one variable, each made of ordinary terms, so that it can be differentiated again."""

    def __init__(self, by: Scalar) -> None:
        self.by = _original(by)
        self._known: dict[int, Slope] = {id(self.by): Scalar.leaf((1.0,), kinds.NUMBER.unit)}

    def of(self, value: Quantity) -> Slope:
        known = self._known
        for term in walk([value], lambda term: id(term) in known):
            slopes = [known[id(arg)] for arg in term.args]
            if all(slope is None for slope in slopes):
                known[id(term)] = None
            elif isinstance(term, Block):
                known[id(term)] = self._of_block(term)
            elif term.free or not isinstance(term, Quantity):
                known[id(term)] = True  # it changes, and its block will say how
            else:
                known[id(term)] = self._chained(term, slopes)
        return known[id(value)]

    def _chained(self, y: Any, slopes: Sequence[Slope]) -> Slope:
        op, per = y.op, self.by.dimension
        if op in _RULES:
            return _total(*(rule(d, y, *y.args) for rule, d in zip(_RULES[op], slopes, strict=True) if d is not None))
        if op == "found":
            return slopes[0][y.data[0]]
        if op == "integral":
            return self._of_integral(y, *slopes)
        if y.worked is not None:
            return self.of(y.worked)
        if op in _STEPS:
            return None
        if op not in (*_LINEAR, "where"):
            raise VecmechError(f"{source(y)} comes from a numerical routine, and cannot be differentiated")
        args = [_zero(arg, per) if d is None else d for arg, d in zip(y.args, slopes, strict=True)]
        args = [*y.args[:2], *args[2:]] if op == "where" else args
        return y.make("same" if op == "guard" else op, args, y.dimension / per, data=() if op == "guard" else y.data)

    def _of_integral(self, integral: Quantity, dy: Slope, dx: Slope) -> Slope:
        y, x = integral.args
        if self.by.count is None:
            return _total(dy and running_integral(dy, x), dx and running_integral(y, dx))
        if dx is None:
            raise VecmechError(f"{source(integral)} does not run over {source(self.by)}; differentiate by {source(x)}")
        return _times(y, dx)

    def _of_block(self, block: Block) -> Sequence[Slope] | None:
        """The differentiated equations are linear in the slopes of the unknowns, and make a block of their own."""
        if block.over_all_positions and self.by.count:
            return None
        if block.fit:
            raise VecmechError(f"a best fit of {block.text} cannot be differentiated; solve it with find")
        filled = Substitution(zip(block.unknowns, answers_of(block), strict=True), stop=lambda term: not term.free)
        equations = [relation for relation in block.relations if relation.op == "==" and relation.free]
        sides = [side for relation in equations for side in relation.args]
        own: dict[int, Slope] = {}
        sought = []

        def slope(term: Quantity) -> Slope:
            return own[id(term)] if term.free else self._known[id(term)]

        for term in walk([*block.unknowns, *sides], lambda term: not term.free):
            slopes = [slope(arg) for arg in term.args]
            if term.op != "unknown":
                own[id(term)] = self._chained(filled(term), slopes) if any(slopes) else None
                continue
            lines, form = [filled(line) for line in term.args], Sought(term.data[0].form, None)
            sought.append(term.make("unknown", lines, term.dimension / self.by.dimension, data=(form,)))
            turning = self._of_turning(filled(term), lines[0], slopes[0]) if any(slopes) else None
            own[id(term)] = _total(sought[-1], turning)

        pairs = ([slope(side) or _zero(side, self.by.dimension) for side in each.args] for each in equations)
        rates = Block([Relation("==", *pair) for pair in pairs], sought, fit=False)
        solved = Substitution(zip(sought, answers_of(rates), strict=True), stop=lambda term: not term.free)
        blank = np.where(block.is_singular, np.nan, 1.0)
        mask = Scalar.leaf((blank if block.count else float(blank[0]),), kinds.NUMBER.unit)
        results = [solved(own[id(each)]) for each in block.unknowns]
        return [_times(mask, each) for each in results] if block.is_singular.any() else results

    @staticmethod
    def _of_turning(vector: Vector, line: Vector, slope: Vector) -> Quantity:
        """A vector along a line, or across it, turns with that line."""
        return cross(cross(line, slope) / dot(line, line), vector)


def _original(value: Scalar) -> Scalar:
    """Under another name or in another unit, it is still the same variable."""
    while value.op == "same":
        value = value.args[0]
    return value


def _depends(value: Quantity, by: Scalar) -> bool:
    variable = _original(by)
    return any(term is variable for term in walk([value]))


def _worked_out(value: Quantity, by: Scalar) -> Quantity:
    return _Slopes(by).of(value) or _zero(value, by.dimension)


def derivative(value: Q, by: Scalar, *, partial: bool = False) -> Q:
    """The derivative of a `value` with respect to `by`, a scalar that it was computed from.

    The value may be a vector, an answer of Given/Find, or another derivative.
    A true `partial` says that the plain numbers in the value are constants, even those that were taken from `by`.

    >>> t = scalar("2 s")
    >>> s = scalar("5 m/s^2") * t**2 / 2
    >>> derivative(s, t), derivative(derivative(s, t), t)
    (10 m/s, 5 m/s^2)
    """
    if not isinstance(value, Quantity) or not isinstance(by, Scalar) or value.free or by.free:
        cure = "make the second with scalar(), and the first from it"
        raise VecmechError(f"derivative needs a known scalar or vector, and then a known scalar; {cure}")
    if not partial:
        check_follows(value, _original(by), "derivative")
    if not _depends(value, by):
        raise VecmechError(
            f"{source(value)} was not computed from {source(by)}; compute it again from that very scalar, "
            "pass a table through spline, or for a mechanism's result take its velocity_analogue"
        )
    result = _derivative(value, by)
    if lost := np.flatnonzero(_is_finite(value) & ~_is_finite(result)).tolist():
        problem = f"{source(result)} has no value{f' at {places(lost)}' * bool(result.count)}, as at a dead point"
        if not np.any(_is_finite(result)):
            raise VecmechError(f"{problem}; move off that position")
        warn(problem)
    return result


def _is_finite(value: Quantity) -> Any:
    return np.isfinite(sum(part for part in value.parts if not isinstance(part, Node)))


def _derivative(value: Q, by: Scalar) -> Q:
    return value.make("derivative", [value, by], value.dimension / by.dimension, data=(_worked_out,))


def rate_of(value: Scalar, by: Scalar) -> Scalar:
    """The derivative of a law of motion, which may be a constant. A corner in it would be a blow."""
    for term in walk([value]):
        if term.op in ("abs", "where", "lookup", *_STEPS) and _depends(term, by):
            raise VecmechError(
                f"{source(term)} cannot be differentiated; use only sums, products, powers, roots, "
                "exponentials, logarithms and trigonometric functions of scalars"
            )
    return _derivative(value, by) if _depends(value, by) else _zero(value, by.dimension)
