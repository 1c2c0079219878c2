"""A drawing's scales: so much of a quantity to a millimetre of paper."""

from vecmech.algebra import kinds
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.units import PURE, Unit, parse_unit, unit_from
from vecmech.document.drawing.scales import round_up
from vecmech.errors import VecmechError, quoted
from vecmech.methods.results import one

MM = 1e-3


def per_millimetre(unit: Unit) -> Unit:
    return unit_from((*unit.factors, ("millimeter", -1)))


def as_scale(value: Scalar, shown: Unit, name: str) -> Scalar:
    """A scale in `shown` units to a millimetre. `to` would take m/s/mm for a frequency, and refuse it."""
    return Scalar.make("same", [value], value.dimension, per_millimetre(shown)).named(name)


def scale_of(number: float, shown: Unit, name: str) -> Scalar:
    unit = per_millimetre(shown)
    return Scalar.leaf((number * unit.scale,), unit, name)


def round_scale(extent: float, room: float) -> float:
    """The finest round scale at which `extent` takes no more than `room` millimetres.

    >>> round_scale(0.1, 50), round_scale(0.11, 50)
    (0.002, 0.0025)
    """
    return round_up((extent or 1.0) / room, (1, 2, 2.5, 4, 5, 10))


def length_scale(value: QuantityLike) -> Scalar:
    """κ_l, the true length for a drawn one: "0.002 m/mm", the plain 2, or the "2 mm" that a millimetre stands for."""
    scale = one("scale", value, None)
    if scale.dimension == kinds.LENGTH.unit.dimension:
        return length_scale(scale.si / MM)
    if scale.dimension != PURE or kinds.is_angle(scale.unit) or scale.si <= 0:
        raise VecmechError(f'{quoted(value)} is not a scale of length; write it like "0.002 m/mm"', "scale")
    return scale_of(scale.si * MM, parse_unit("m"), "kappa_l")
