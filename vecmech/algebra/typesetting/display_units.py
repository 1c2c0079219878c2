"""How a number is shown: in which unit, and to how many figures."""

import re

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Quantity
from vecmech.algebra.units import Unit, parse_unit
from vecmech.errors import VecmechError, quoted
from vecmech.messages import catalogue, current_language, message

SYSTEMS = {
    "SI": [],
    "mm": ["mm", "mm^2", "MPa"],
    "US": ["in", "in^2", "in/s", "in/s^2", "lb", "lbf", "lbf*in", "lbf*in*s^2", "lbf*in/s", "psi", "lbf/in"],
}
_RAISED = str.maketrans("0123456789-.", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻˙")


def system_named(name: str) -> str:
    for system in SYSTEMS:
        if system.casefold() == str(name).casefold():
            return system
    raise VecmechError(f'there are no display units {quoted(name)}; choose "SI", "mm" or "US"')


def display_unit(quantity: Quantity, system: str | None) -> Unit:
    """Angles are in degrees. With no system, anything else keeps its own unit. Work stays in joules, not N·m."""
    if kinds.is_angle(quantity.unit):
        return parse_unit("deg")
    if system is None or quantity.unit.angle or (system != "US" and str(quantity.unit) == "J"):
        return quantity.unit
    units = map(parse_unit, SYSTEMS[system])
    return next((unit for unit in units if unit.dimension == quantity.dimension), kinds.si_unit_of(quantity))


def unit_text(unit: Unit) -> str:
    """
    >>> unit_text(parse_unit("kg*m^2")), unit_text(parse_unit("m/s/mm"))
    ('kg·m²', '(m/s)/mm')
    """
    local = catalogue("numbers") | catalogue("numbers", current_language())
    first, *powers = re.sub(r"[^\W\d]+", lambda m: local.get(m[0], m[0]), str(unit)).replace("*", "·").split("^")
    for piece in powers:
        rest = piece.lstrip("0123456789-.")
        first += piece[: len(piece) - len(rest)].translate(_RAISED) + rest
    above, _, below = first.rpartition("/")
    return f"({above})/{below}" if "/" in above else first


def with_unit(number: str, unit: Unit) -> str:
    """A degree sign follows its number without a space."""
    text = unit_text(unit)
    return number + " " * (text not in ("", "°")) + text


def value_text(quantity: Quantity) -> str:
    """As `print` gives it, but in the current language's marks and unit symbols."""
    if current_language() == "en":
        return f"{quantity:}"
    marks = {",": message("numbers.separator"), ".": message("numbers.decimal")}
    numbers = re.sub(r",|\.(?=\d)", lambda mark: marks[mark[0]], f"{quantity:}".removesuffix(str(quantity.unit)))
    unit = unit_text(quantity.unit)
    return (numbers.rstrip() if unit == "°" else numbers) + unit
