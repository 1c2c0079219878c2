"""The exact derivative of a scalar by one of the scalars that it was computed from."""

import math
from collections.abc import Callable
from typing import Any

from vecmech.algebra import kinds
from vecmech.algebra.copies import check_follows
from vecmech.algebra.functions import cos, sin, sqrt
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.source import source
from vecmech.algebra.term import walk
from vecmech.errors import VecmechError

# By each argument, from the result y and the arguments.
_PARTIALS: dict[str, tuple[Callable[..., Any], ...]] = {
    "same": (lambda y, a: 1,),
    "neg": (lambda y, a: -1,),
    "add": (lambda y, a, b: 1, lambda y, a, b: 1),
    "sub": (lambda y, a, b: 1, lambda y, a, b: -1),
    "mul": (lambda y, a, b: b, lambda y, a, b: a),
    "div": (lambda y, a, b: 1 / b, lambda y, a, b: -y / b),
    "pow": (lambda y, a: y.data[0] * a ** (y.data[0] - 1) if y.data[0] else None,),
    "sqrt": (lambda y, a: 0.5 / y,),
    "sqrt_difference": (lambda y, a, b: 0.5 / y, lambda y, a, b: -0.5 / y),
    "sin": (lambda y, a: cos(a),),
    "cos": (lambda y, a: -sin(a),),
    "tan": (lambda y, a: 1 + y**2,),
    "asin": (lambda y, a: 1 / sqrt(1 - a**2),),
    "acos": (lambda y, a: -1 / sqrt(1 - a**2),),
    "atan": (lambda y, a: 1 / (1 + a**2),),
    "exp": (lambda y, a: y,),
    "ln": (lambda y, a: 1 / a,),
    "log10": (lambda y, a: 1 / (math.log(10) * a),),
}


def _original(value: Scalar) -> Scalar:
    """Under another name or in another unit, it is still the same variable."""
    while value.op == "same":
        value = value.args[0]
    return value


def _depends(value: Scalar, by: Scalar) -> bool:
    variable = _original(by)
    return any(term is variable for term in walk([value]))


def _slope(value: Scalar, by: Scalar) -> Scalar | None:
    """None if the value does not depend on `by`."""
    by = _original(by)
    slopes: dict[int, Any] = {id(by): Scalar.leaf((1.0,), kinds.NUMBER.unit)}
    for term in walk([value], lambda term: term is by):
        if not any(id(arg) in slopes for arg in term.args):
            continue
        if term.op == "derivative":
            inner = _slope(*term.args)
            slope = None if inner is None else _slope(inner, by)
        elif term.op in _PARTIALS and term.width == 1:
            partials = zip(_PARTIALS[term.op], term.args, strict=True)
            factors = [(partial(term, *term.args), slopes[id(arg)]) for partial, arg in partials if id(arg) in slopes]
            parts = [_plain(factor * inner) for factor, inner in factors if factor is not None]
            slope = sum(parts[1:], parts[0]) if parts else None
        else:
            raise VecmechError(
                f"{source(term)} cannot be differentiated; use only sums, products, powers, roots, "
                "exponentials, logarithms and trigonometric functions of scalars"
            )
        if slope is not None:
            slopes[id(term)] = slope
    return slopes.get(id(value))


def _plain(value: Scalar) -> Scalar:
    """In SI, so that an angle and a pure number may be added."""
    return value.to(kinds.si_unit(value.dimension))


class _Derivative(Scalar):
    def _evaluate(self) -> None:
        if self.op == "derivative":
            slope = _slope(*self.args)
            self.parts = (0.0,) if slope is None else slope.parts
        else:
            super()._evaluate()


def derivative(value: Scalar, by: Scalar, *, partial: bool = False) -> Scalar:
    """The derivative of a `value` with respect to `by`, a scalar that it was computed from.

    A true `partial` says that the plain numbers in the value are constants, even those that were taken from `by`.

    >>> t = scalar("2 s")
    >>> s = scalar("5 m/s^2") * t**2 / 2
    >>> derivative(s, t), derivative(derivative(s, t), t)
    (10 m/s, 5 m/s^2)
    """
    if not isinstance(value, Scalar) or not isinstance(by, Scalar) or value.free or by.free:
        raise VecmechError("derivative needs two known scalars; make the second with scalar(), and the first from it")
    if not partial:
        check_follows(value, _original(by), "derivative")
    if not _depends(value, by):
        raise VecmechError(
            f"{source(value)} was not computed from {source(by)}; compute it again from that very scalar, "
            "or for a mechanism's result take its velocity_analogue"
        )
    return _Derivative.make("derivative", [value, by], value.dimension / by.dimension)


def rate_of(value: Scalar, by: Scalar) -> Scalar:
    """The derivative of a law of motion, which may be a constant."""
    if _depends(value, by):
        return derivative(value, by, partial=True)
    return Scalar.leaf((0.0,), kinds.si_unit(value.dimension / by.dimension))
