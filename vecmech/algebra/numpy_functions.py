"""numpy's functions of quantities. Those that the algebra has keep their formula. pint does the others."""

import operator
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
import pint

from vecmech.algebra import functions, kinds
from vecmech.algebra.comparison import where_it_holds
from vecmech.algebra.piecewise import sign, where
from vecmech.algebra.quantity import Quantity, Relation, Scalar, Vector, alike, as_angle, operand
from vecmech.algebra.rounding import Rounding
from vecmech.algebra.source import source
from vecmech.algebra.term import Grid
from vecmech.algebra.units import u, unit_of
from vecmech.errors import VecmechError


def _norm(value: Quantity) -> Any:
    return abs(value) if isinstance(value, Vector) else functions.sqrt(np.sum(value**2))  # type: ignore[operator]


_OURS: dict[str, Callable[..., Any]] = {
    **{name: getattr(functions, name) for name in ("sqrt", "sin", "cos", "tan", "exp", "log", "log10", "cross", "dot")},
    **{f"arc{name}": getattr(functions, f"a{name}") for name in ("sin", "cos", "tan", "tan2")},
    **{name: operator.methodcaller(name) for name in ("max", "min", "mean", "argmax", "argmin")},
    **{f"nan{name}": operator.methodcaller(name) for name in ("max", "min", "mean", "argmax", "argmin")},
    **dict.fromkeys(["absolute", "fabs"], abs),
    **dict.fromkeys(["degrees", "rad2deg"], lambda angle: as_angle(angle).to("deg")),
    **dict.fromkeys(["radians", "deg2rad"], lambda angle: _in_radians(angle)),
    "amax": operator.methodcaller("max"),
    "amin": operator.methodcaller("min"),
    "ptp": lambda value: value.max() - value.min(),
    "negative": operator.neg,
    "square": lambda value: value**2,
    "cbrt": lambda value: sign(value) * abs(value) ** (1 / 3),
    "power": lambda base, exponent: operand(base) ** exponent,
    "hypot": lambda x, y: abs(functions.vec(x, y)),
    "norm": _norm,
    "sign": sign,
    "where": where,
    "maximum": lambda a, b: where(operand(a) >= b, a, b),
    "minimum": lambda a, b: where(operand(a) <= b, a, b),
    "clip": lambda value, low, high: np.minimum(np.maximum(value, low), high),
    "all": lambda relation: bool(np.all(where_it_holds(relation))),
    "any": lambda relation: bool(np.any(where_it_holds(relation))),
}
_PINTS = "sum nansum cumsum diff gradient trapezoid interp std var median average sort argsort roll flip unwrap "
_PINTS += "concatenate append linspace isnan isfinite"
_JOINING = ("interp", "append", "linspace")  # pint would take a plain number beside an angle for radians


def _in_radians(angle: Quantity) -> Quantity:
    if not kinds.is_angle(angle.unit):
        raise VecmechError(f"{source(angle)} has no unit of angle; if it is in degrees, multiply it by u.deg")
    return angle.to("rad")


def applied(function: Any, arguments: Any, options: dict[str, Any]) -> Any:
    """NotImplemented if the result would depend on the unit, as a rounded value does, or is not known to be sound."""
    name = function.__name__
    every = [
        each for arg in (*arguments, *options.values()) for each in (arg if isinstance(arg, list | tuple) else [arg])
    ]
    takes_these = name in ("where", "all", "any") or not any(isinstance(each, Relation) for each in every)
    if name in _OURS and takes_these and not options:
        try:
            return _OURS[name](*arguments)
        except TypeError:  # an argument that ours does not take, such as an axis
            return NotImplemented
    quantities = [each for each in every if isinstance(each, Quantity | Relation)]
    if name not in _PINTS.split() or not all(isinstance(q, Scalar) and type(q.count) is not Grid for q in quantities):
        return NotImplemented
    for a, b in pairwise(arguments[0] if name == "concatenate" else arguments[:2] if name in _JOINING else ()):
        plain = (np.array(each) if isinstance(each, list) else each for each in (a, b))
        alike("beside", *(0 if isinstance(each, np.ndarray) and not each.any() else each for each in plain))
    try:
        result = function(*map(_for_pint, arguments), **{key: _for_pint(value) for key, value in options.items()})
    except pint.PintError:
        raise VecmechError(f"numpy's {name} was given quantities of different kinds; give each its unit") from None
    return _from_pint(result, quantities) if isinstance(result, pint.Quantity) else result


def _for_pint(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return type(value)(map(_for_pint, value))
    if not isinstance(value, Quantity):
        return value
    return u.Quantity(Rounding().cleaned(value)[..., 0] / value.unit.scale, value.units)


def _from_pint(result: Any, quantities: list[Any]) -> Scalar:
    """In the unit of an argument if that fits, and otherwise in SI: N·m, and not N·m·deg."""
    unit = unit_of(result)
    shown = unit if any(each.unit.pint == unit.pint for each in quantities) else kinds.si_unit(unit.dimension)
    numbers = np.asarray(result.magnitude, float) * unit.scale
    numbers = np.where(np.abs(numbers) < 1e-14 * np.fmax.reduce(np.abs(numbers), axis=None), 0.0, numbers)
    value = Scalar.leaf((numbers if numbers.ndim else float(numbers),), shown)
    value.copied = tuple(quantities)
    return value
