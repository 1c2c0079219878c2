"""The kinds of quantity that mechanics uses: what each is called, and its SI unit."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

from vecmech.algebra.units import Dimension, Unit, parse_unit, unit_from


@dataclass(frozen=True)
class Kind:
    name: str
    si: str
    example: str  # a unit to suggest

    @property
    def unit(self) -> Unit:
        return parse_unit(self.si)


NUMBER = Kind("a pure number", "", "")
ANGLE = Kind("an angle", "rad", "deg")
LENGTH = Kind("a length", "m", "mm")
MASS = Kind("a mass", "kg", "kg")
TIME = Kind("a time", "s", "s")
VELOCITY = Kind("a velocity", "m/s", "m/s")
ACCELERATION = Kind("an acceleration", "m/s^2", "m/s^2")
ANGULAR_VELOCITY = Kind("an angular velocity", "rad/s", "rpm")
ANGULAR_ACCELERATION = Kind("an angular acceleration", "rad/s^2", "rad/s^2")
FORCE = Kind("a force", "N", "N")
MOMENT = Kind("a moment", "N*m", "N*m")
INERTIA = Kind("a moment of inertia", "kg*m^2", "kg*m^2")
POWER = Kind("a power", "W", "W")
AREA = Kind("an area", "m^2", "mm^2")
PRESSURE = Kind("a pressure", "Pa", "MPa")
STIFFNESS = Kind("a stiffness", "N/m", "N/mm")


@cache
def kind_of(dimension: Dimension) -> Kind | None:
    kinds = (NUMBER, LENGTH, MASS, TIME, VELOCITY, ACCELERATION, ANGULAR_VELOCITY, ANGULAR_ACCELERATION)
    others = (FORCE, MOMENT, INERTIA, POWER, AREA, PRESSURE, STIFFNESS)
    return next((kind for kind in kinds + others if kind.unit.dimension == dimension), None)


@cache
def si_unit(dimension: Dimension) -> Unit:
    """The unit in which a computed result is given: N*m and rad/s, not joules and hertz."""
    if kind := kind_of(dimension):
        return kind.unit
    return _in_base_units(dimension)


def _in_base_units(dimension: Dimension) -> Unit:
    factors = (("kilogram", dimension.mass), ("meter", dimension.length), ("second", dimension.time))
    return unit_from(tuple(factor for factor in factors if factor[1]))


def si_unit_of(quantity: Any) -> Unit:
    """A rate is in rad/s or rad/s² if it is one of turning, and otherwise in 1/s or 1/s²."""
    unit = si_unit(quantity.dimension)
    return _in_base_units(quantity.dimension) if unit.angle and not _is_of_turning(quantity) else unit


def _is_of_turning(rate: Any) -> bool:
    """Whether it comes from an angle or its rates, or is like v / r or M / J."""

    def ends_the_search(term: Any) -> bool:
        if term.op == "div" and _is_a_circle(term.args[1]):  # ω / 2π counts cycles
            return True
        return not hasattr(term, "dimension") or term.op in ("sin", "cos", "tan", "exp", "ln", "log10")

    pending, seen = [rate], set()
    while pending:
        term = pending.pop()
        if id(term) in seen or ends_the_search(term):
            continue
        seen.add(id(term))
        unit, length, mass = term.own_unit, term.dimension.length, term.dimension.mass
        if length or mass:
            if (not mass and abs(length) < 3) or length == 2 * mass:  # a flow over a volume is no turning
                return True
        elif (unit and unit.angle) or term.width == 3 or term.name == "pi" or _is_a_circle(term):
            return True
        elif unit and not term.args:  # pint has divided it
            parts = [unit_from((factor,)).dimension for factor in unit.factors]
            if any(part.length for part in parts) and not any(part.mass for part in parts):
                return True
        else:
            pending += term.args
    return False


def _is_a_circle(term: Any) -> bool:
    number = term.parts[0] if term.op == "value" and not term.dimension.time else None
    return isinstance(number, float) and any(math.isclose(abs(number), k * math.pi) for k in (0.5, 1, 2))


def describe(unit: Unit) -> str:
    """
    >>> describe(parse_unit("lbf"))
    'a force'
    """
    kind = ANGLE if is_angle(unit) else kind_of(unit.dimension)
    return kind.name if kind else f"a quantity in {unit}"


def is_angle(unit: Unit) -> bool:
    return unit.dimension == Dimension() and unit.angle == 1
