"""Unknown scalars and vectors."""

from dataclasses import dataclass
from typing import Any, overload

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.operations import OPERATIONS, Parts
from vecmech.algebra.quantity import Quantity, QuantityLike, Scalar, Vector, is_bare_zero, operand
from vecmech.algebra.source import source
from vecmech.algebra.tape import Node, Part, div, is_zero, length, neg
from vecmech.algebra.traced import untraced
from vecmech.algebra.units import Unit, UnitLike, as_unit, in_turns
from vecmech.errors import VecmechError, quoted


@dataclass(frozen=True, eq=False)
class Sought:
    """What is known of an unknown. Its direction, if it has one, is the unknown's argument."""

    form: str  # "scalar", "along", "normal_to", "plane" or "space"
    guess: Quantity | None

    @property
    def slots(self) -> int:
        """How many unknown numbers it holds."""
        return {"plane": 2, "space": 3}.get(self.form, 1)


@overload
def unknown(name: str, unit: UnitLike, *, along: Vector, guess: QuantityLike | None = None) -> Vector: ...
@overload
def unknown(name: str, unit: UnitLike, *, normal_to: Vector, guess: QuantityLike | None = None) -> Vector: ...
@overload
def unknown(name: str, unit: UnitLike, *, components: int, guess: QuantityLike | None = None) -> Vector: ...
@overload
def unknown(name: str, unit: UnitLike = "", *, guess: QuantityLike | None = None) -> Scalar: ...
def unknown(
    name: str,
    unit: UnitLike = "",
    *,
    along: Vector | None = None,
    normal_to: Vector | None = None,
    components: int | None = None,
    guess: QuantityLike | None = None,
) -> Any:
    """A quantity with this `name` and `unit`, for a Given/Find block to find. It is a scalar, unless one of these says:

    `along`, `normal_to`: a vector of known direction and unknown size, in either sense.
    `components`: a free vector, with 2 in the plane and 3 in space. A vector as the guess implies it.
    `guess`: where a nonlinear block starts; a plain number is in `unit`.

    >>> unknown("v_B", "m/s", along=X).name
    'v_B'
    """
    if not isinstance(name, str) or not name.strip():
        raise VecmechError(f'{quoted(name)} cannot be a name; begin like unknown("v_CB", "m/s")')
    unit = in_turns(as_unit(unit))
    guess = None if guess is None else _guess(name, guess, unit)
    if sum(option is not None for option in (along, normal_to, components)) > 1:
        raise VecmechError(f"{name} can have only one of along, normal_to and components")
    if components not in (None, 2, 3):
        raise VecmechError(f"{name} can have 2 components, in the plane, or 3, in space")
    line = along if along is not None else normal_to
    if line is not None:
        form = "along" if along is not None else "normal_to"
        _check_line(name, form, line)
    elif components or isinstance(guess, Vector):
        if isinstance(guess, Scalar):
            raise VecmechError(f"{name} is a vector, so its guess must be one; use vec(...)")
        lifted = guess is not None and not is_zero(guess.parts[2])
        form = "space" if components == 3 or (lifted and not components) else "plane"
    else:
        form = "scalar"
    shape = Scalar if form == "scalar" else Vector
    result = shape.make("unknown", [] if line is None else [line], unit.dimension, unit, (Sought(form, guess),))
    result.name = name
    return result


def _guess(name: str, typed: Any, unit: Unit) -> Quantity:
    guess = scalar(typed) if isinstance(typed, str) else operand(untraced(typed))
    if isinstance(guess, Scalar) and (guess.op == "value" or guess.is_plain) and not guess.unit.factors:
        return scalar(guess.si, unit)
    if guess.free or (guess.dimension != unit.dimension and not is_bare_zero(guess)):
        raise VecmechError(f"{name} is {kinds.describe(unit)}, so {source(guess)} cannot be its guess")
    return guess


def _check_line(name: str, form: str, line: Any) -> None:
    if not isinstance(line, Vector):
        raise VecmechError(f"{name}: {form} needs a vector, not {quoted(line)}; use vec(...), X, Y or Z")
    if line.free:
        return
    if all(map(is_zero, line.parts)):
        raise VecmechError(f"{name}: {source(line)} is zero, so it gives no direction; check the data")
    if form == "normal_to" and not isinstance(line.parts[2], Node) and np.any(np.abs(line.parts[2]) > 0):
        raise VecmechError(f"{name}: normal_to needs a vector in the plane; give the direction with along")


def size_of(known: Quantity) -> Part:
    """The length of a known quantity, without a root where the way it was made tells it."""
    while known.op in ("same", "neg", "rotated", "polar"):
        known = known.args[0]
    return length(*known.parts)


def basis(sought: Quantity, line: Parts | None = None) -> list[tuple[Any, ...]]:
    """The unit vector that each of an unknown's numbers multiplies. `line` overrides its direction."""
    form = sought.data[0].form
    if form == "scalar":
        return [(1.0,)]
    if not sought.args:
        return [(1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)][: sought.data[0].slots]
    if line is None:
        size = size_of(sought.args[0])
        x, y, z = (div(part, size) for part in sought.args[0].parts)
    else:
        x, y, z = OPERATIONS["direction"](line)
    return [(x, y, z) if form == "along" else (neg(y), x, 0.0)]
