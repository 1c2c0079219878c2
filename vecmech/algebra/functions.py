"""Making scalars and vectors, and the functions of them."""

import math
import re
from numbers import Real
from typing import Any

import numpy as np
import pint

from vecmech.algebra import copies, kinds, turns
from vecmech.algebra.quantity import (
    Quantity,
    QuantityLike,
    Scalar,
    Vector,
    alike,
    as_angle,
    defined,
    is_bare_zero,
    numbers,
    operand,
    zero_like,
)
from vecmech.algebra.reading import read
from vecmech.algebra.source import source
from vecmech.algebra.traced import traced
from vecmech.algebra.units import PURE, Unit, UnitLike, as_unit, in_turns
from vecmech.errors import VecmechError

X = Vector.leaf((1.0, 0.0, 0.0), kinds.NUMBER.unit, "X")
Y = Vector.leaf((0.0, 1.0, 0.0), kinds.NUMBER.unit, "Y")
Z = Vector.leaf((0.0, 0.0, 1.0), kinds.NUMBER.unit, "Z")


def scalar(value: QuantityLike, unit: UnitLike | None = None) -> Scalar:
    """A scalar from its `value`: a typed one, a pint quantity, or numbers that are in the `unit`.

    >>> scalar("1,5 кН").to("N"), scalar([0, 30], "deg")
    (1500 N, [0, 30] deg)
    """
    if unit is not None or isinstance(value, list | range):
        unit = in_turns(as_unit("" if unit is None else unit))
        return copies.note_entry(Scalar.leaf((numbers(value) * unit.scale,), unit), value)
    return read(value) if isinstance(value, str) else _scalar(value)


def _scalar(value: QuantityLike) -> Scalar:
    quantity = operand(value)
    if not isinstance(quantity, Scalar):
        raise VecmechError(f"{source(quantity)} is a vector, but a scalar is needed; use .size, .x or .y")
    return quantity


def _vector(value: QuantityLike, function: str) -> Vector:
    quantity = operand(value)
    if not isinstance(quantity, Vector):
        raise VecmechError(
            f"{function} needs vectors, but {source(quantity)} is a scalar; "
            "multiply it by its direction, which is Z for ω, ε and moments"
        )
    return quantity


def vec(*components: Any) -> Vector:
    """A vector from its `components` x, y and, if it is not 0, z: numbers followed by their unit, or quantities.

    >>> vec(20, 15, "mm"), vec("2 cm", "15 mm")
    ([20, 15, 0] mm, [2, 1.5, 0] cm)
    """
    unit = None
    if len(components) > 2 and _is_unit(components[-1]):
        unit, components = components[-1], components[:-1]
    if len(components) not in (2, 3):
        raise VecmechError('vec needs x, y and perhaps z, such as vec(20, 15, "mm")')
    if unit is not None and any(isinstance(c, Quantity | pint.Quantity | str) for c in components):
        raise VecmechError("vec was given a unit twice; give one to each component, or one at the end")
    given = [scalar(component, unit) for component in (*components, 0)[:3]]
    first = next((part for part in given if not is_bare_zero(part)), given[0])
    parts = [zero_like(first) if is_bare_zero(part) else part for part in given]
    for part in parts:
        if part.dimension != first.dimension:
            raise VecmechError(
                f"a vector's components differ: {source(first)} is {kinds.describe(first.unit)}, "
                f"but {source(part)} is {kinds.describe(part.unit)}; give each its unit"
            )
    vector = Vector.make("vec", parts, first.dimension, first.own_unit)
    if any(isinstance(c, Quantity) for c in components):
        return vector
    plain = Vector.leaf(vector.parts, vector.unit)
    plain.copied = tuple(part for part in parts if part.entry)
    return plain


def _is_unit(value: Any) -> bool:
    return isinstance(value, pint.Unit) or (isinstance(value, str) and not re.match(r"\W*\d(?!/)", value))


def polar(size: QuantityLike, angle: QuantityLike) -> Vector:
    """A vector in the plane, from its `size` and its `angle` to the x axis.

    >>> polar("10 N", "90 deg")
    [0, 10, 0] N
    """
    size = scalar(size)
    angle = read(angle, kinds.ANGLE) if isinstance(angle, str) else as_angle(angle)
    return Vector.make("polar", [size, angle], size.dimension, size.own_unit)


def cross(a: QuantityLike, b: QuantityLike) -> Vector:
    """The vector product of `a` and `b`: v = ω × l, M = r × F.

    >>> cross(scalar("10 rad/s") * Z, vec(0.2, 0, "m"))
    [0, 2, 0] m/s
    """
    a, b = _vector(a, "cross"), _vector(b, "cross")
    return turns.tallied(Vector.make("cross", [a, b], a.dimension * b.dimension, _kept_unit(a, b)), 1, 1)


def dot(a: QuantityLike, b: QuantityLike) -> Scalar:
    """The scalar product of `a` and `b`: P = F · v.

    >>> dot(vec(3, 4, "N"), vec(2, 0, "m/s"))
    6 W
    """
    a, b = _vector(a, "dot"), _vector(b, "dot")
    return turns.tallied(Scalar.make("dot", [a, b], a.dimension * b.dimension, _kept_unit(a, b)), 1, 1)


def _kept_unit(a: Vector, b: Vector) -> Unit | None:
    """A product with a unit vector keeps the other factor's unit."""
    if (a.dimension == PURE) == (b.dimension == PURE):
        return None
    return a.own_unit if b.dimension == PURE else b.own_unit


def sqrt(value: QuantityLike) -> Scalar:
    """The square root of a `value` and of its unit.

    >>> sqrt(scalar("9 m^2"))
    3 m
    """
    value = _scalar(value)
    if value.op == "sub":
        return defined(Scalar.make("sqrt_difference", value.args, value.dimension**0.5))
    return defined(Scalar.make("sqrt", [value], value.dimension**0.5))


def _trigonometric(op: str, value: QuantityLike, unit: Unit | None = None) -> Scalar:
    value = _scalar(value)
    if value.dimension != PURE:
        wanted = "a pure number" if unit else "an angle"
        raise VecmechError(f"{op} needs {wanted}, but {source(value)} is {kinds.describe(value.unit)}")
    return defined(Scalar.make(op, [value if unit else as_angle(value)], PURE, unit))


def sin(angle: QuantityLike) -> Scalar:
    """The sine of an `angle`.

    >>> sin(scalar("30 deg"))
    0.5
    """
    return _trigonometric("sin", angle)


def cos(angle: QuantityLike) -> Scalar:
    """The cosine of an `angle`.

    >>> cos(scalar("60 deg"))
    0.5
    """
    return _trigonometric("cos", angle)


def tan(angle: QuantityLike) -> Scalar:
    """The tangent of an `angle`.

    >>> tan(scalar("45 deg"))
    1
    """
    return _trigonometric("tan", angle)


def asin(value: QuantityLike) -> Scalar:
    """The angle from −90° to 90° whose sine is the `value`.

    >>> asin(0.5).to("deg")
    30 deg
    """
    return _trigonometric("asin", value, kinds.ANGLE.unit)


def acos(value: QuantityLike) -> Scalar:
    """The angle from 0 to 180° whose cosine is the `value`.

    >>> acos(0.5).to("deg")
    60 deg
    """
    return _trigonometric("acos", value, kinds.ANGLE.unit)


def atan(value: QuantityLike) -> Scalar:
    """The angle between −90° and 90° whose tangent is the `value`.

    >>> atan(1).to("deg")
    45 deg
    """
    return _trigonometric("atan", value, kinds.ANGLE.unit)


def atan2(y: QuantityLike, x: QuantityLike) -> Any:
    """The angle of the point (`x`, `y`), from −180° to 180°. y comes first, as in Python; Mathcad has x first.

    >>> atan2(scalar("1 m"), scalar("-1 m")).to("deg")
    135 deg
    """
    if all(isinstance(each, Real | np.ndarray | list) for each in (y, x)):
        return math.atan2(y, x) if isinstance(y, Real) and isinstance(x, Real) else np.arctan2(y, x)  # type: ignore[arg-type]
    return Scalar.make("atan2", alike("over", scalar(y), scalar(x)), PURE, kinds.ANGLE.unit)


def _of_a_number(op: str, value: QuantityLike) -> Any:
    """A plain number gives a plain number, so that these functions can stand in for those of `math` and numpy."""
    function = "log" if op == "ln" else op
    if isinstance(value, Real) and (op == "exp" or float(value) > 0):
        return traced(getattr(math, function)(value), op, value)
    if isinstance(value, np.ndarray | list | tuple | complex):
        return getattr(np, function)(value)
    number = _scalar(value)
    if number.dimension != PURE:
        cure = f"divide it by a quantity in {number.unit} first"
        raise VecmechError(f"{op} needs a pure number, but {source(number)} is {kinds.describe(number.unit)}; {cure}")
    result = defined(Scalar.make(op, [number], PURE))
    return result if isinstance(value, Quantity) else result.si


def exp(value: QuantityLike) -> Any:
    """e to the power of a `value`, which is a pure number.

    >>> exp(-scalar("1 s") / scalar("2 s"))
    0.606531
    """
    return _of_a_number("exp", value)


def ln(value: QuantityLike) -> Any:
    """The natural logarithm of a `value`, which is a pure number.

    >>> ln(scalar("2 m") / scalar("1 m"))
    0.693147
    """
    return _of_a_number("ln", value)


def log(value: QuantityLike, base: QuantityLike | None = None) -> Any:
    """The logarithm of a pure `value`. Without a `base` it is natural, as in Python; Mathcad's log is `log10`.

    >>> log(scalar(8), 2)
    3
    """
    if base is None:
        return ln(value)
    return ln(value) / ln(_scalar(base) if isinstance(value, Quantity) else base)


def log10(value: QuantityLike) -> Any:
    """The decimal logarithm of a `value`, which is a pure number.

    >>> log10(scalar("1 m") / scalar("1 mm"))
    3
    """
    return _of_a_number("log10", value)


def guarded(vector: Vector, limit: float) -> Vector:
    """The vector, but undefined where it is shorter than `limit` in SI: there its direction is noise."""
    return Vector.make("guard", [vector], vector.dimension, vector.own_unit, (limit,))


def zero(kind: kinds.Kind) -> Vector:
    return Vector.leaf((0.0, 0.0, 0.0), kind.unit)
