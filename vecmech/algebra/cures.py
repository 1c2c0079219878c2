"""What to write in place of a value whose unit is missing or of the wrong kind."""

import math

from vecmech.algebra import kinds
from vecmech.algebra.kinds import Kind
from vecmech.algebra.units import Unit, parse_unit, unit_from
from vecmech.numerals import typed_number

_G = 9.80665  # m/s², by which the kilogram-force is defined
_WEIGHT_OF = {name: f"force_{name}" for name in ("kilogram", "gram", "metric_ton", "pound", "ounce")}
# A usual size in SI, and the units that a bare number may be in.
_LIKELY = {
    kinds.LENGTH: (0.1, ["mm", "m"]),
    kinds.ANGLE: (0.1, ["deg", "rad"]),
    kinds.ANGULAR_VELOCITY: (1e-9, ["rpm", "rad/s"]),
    kinds.ACCELERATION: (_G, ["m/s^2", "ft/s^2", "in/s^2", "cm/s^2", "mm/s^2"]),
    kinds.PRESSURE: (1e6, ["MPa", "kPa", "Pa"]),
    kinds.STIFFNESS: (1e4, ["N/mm", "N/m"]),
}


def _value(number: float, unit: object, decimal: str | None, figures: int = 15) -> str:
    return '"' + f"{typed_number(number, decimal, figures)} {unit}".strip() + '"'


def with_a_unit(number: float, kind: Kind, decimal: str | None = None) -> str:
    """A bare number in the one or two units that make it the most usual.

    >>> with_a_unit(0.07, kinds.LENGTH)
    '"0.07 m" or "0.07 mm"'
    """
    usual, units = _LIKELY.get(kind, (1, [kind.example]))
    units = sorted(units, key=lambda unit: abs(math.log(abs(number or 1)) + math.log(parse_unit(unit).scale / usual)))
    return " or ".join(_value(number, unit, decimal) for unit in units[:2])


def of_the_right_kind(number: float, unit: Unit, kind: Kind, decimal: str | None = None) -> str:
    """The end of "a mass is needed". It has a number only where the value is out by g, and so can be converted.

    >>> of_the_right_kind(2452, parse_unit("N"), kinds.MASS)
    ', such as "250 kg", which has that weight'
    """
    si, wanted, g = number * unit.scale, kind.unit.dimension, kinds.ACCELERATION.unit.dimension

    def converted(value: float) -> str:
        return _value(value / parse_unit(kind.example).scale, kind.example, decimal, 4)

    if wanted.mass == 1 and unit.dimension == wanted * g:
        if kind is kinds.INERTIA:
            return f", such as {converted(si / 4 / _G)} if this is GD², or {converted(si / _G)} if it is WR²"
        if kind is kinds.MASS:
            return f", such as {converted(si / _G)}, which has that weight"
    if wanted.mass == 1 and unit.dimension * g == wanted:
        weight = unit_from(tuple((_WEIGHT_OF.get(name, name), power) for name, power in unit.factors))
        cures = [converted(si * _G)] if number else []
        cures += [_value(number, weight, decimal)] if weight.dimension == wanted else []
        if cures:
            return f", such as {' or '.join(cures)}"
    return f", in a unit such as {kind.example}" if kind.example else ""
