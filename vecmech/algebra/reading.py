"""The one reader of every value that a person types, in a file, an option, a table or Python."""

import re

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.cures import of_the_right_kind, with_a_unit
from vecmech.algebra.kinds import Kind
from vecmech.algebra.quantity import Scalar, operand
from vecmech.algebra.senses import SENSE
from vecmech.algebra.traced import untraced
from vecmech.algebra.turns import hidden_circles
from vecmech.algebra.units import Unit, counts_turns, in_turns, parse_unit, unit_from
from vecmech.errors import VecmechError, quoted, warn
from vecmech.numerals import split_number

_SIXTIETHS = re.compile(
    r"""[°º˚]\s*(?P<minutes>[0-9]{1,2}(?:[.,][0-9]+)?)\s*['′’]"""
    r"""(?:\s*(?P<seconds>[0-9]{1,2}(?:[.,][0-9]+)?)\s*(?:["″”]|''))?"""
)
# Where the kind asks for it: US books write lb for the force as well as for the mass, and nm is Nm in small letters.
_ALSO = {"pound": ["force_pound"], "ounce": ["force_ounce"], "nanometer": ["newton", "meter"]}
_WORDS_FIRST = re.compile(r"([^0-9]{1,60}?)[\s:,]+(?=[-+−]?[0-9])")  # as in "clockwise 48 rpm"
_LARGEST = 1e30  # in SI; beyond it, products of a few values overflow


def read(value: object, kind: Kind | None = None, decimal: str | None = None) -> Scalar:
    """A scalar from a text, a pint quantity or a number, checked to be of `kind`.

    `decimal` is the decimal mark of the file that the value comes from, if that is known.

    >>> read("48 об/хв", kinds.ANGULAR_VELOCITY).to("rad/s")
    5.02655 rad/s
    """
    example = f"70 {(kind or kinds.LENGTH).example}".strip()
    if isinstance(value, bool | list | tuple | dict) or value is None:
        raise VecmechError(f'{quoted(value)} is not a quantity; write one value, such as "{example}"')
    quantity = _from_text(value, decimal, example) if isinstance(value, str) else operand(untraced(value))
    if not isinstance(quantity, Scalar):
        raise VecmechError(f"{quoted(value)} is a vector; one value is needed here")
    if not np.all(np.abs(quantity.si) < _LARGEST):
        raise VecmechError(f"{quoted(value)} is not a number that can be computed with; give an ordinary one")
    if counts_turns(quantity.unit):
        if not isinstance(value, str) and quantity.op == "value" and hidden_circles(quantity) == 1:
            problem = f'{quoted(value)} is read as turns, but it has a π in it, as pint\'s .to("Hz") gives'
            warn(f"{problem}; give the speed in u.rpm, u.rev / u.s or u.rad / u.s")
        quantity = _relabelled(quantity, in_turns(quantity.unit))
    return quantity if kind is None else _of_kind(quantity, kind, value, decimal)


def _from_text(text: str, decimal: str | None, example: str) -> Scalar:
    if (words := _WORDS_FIRST.match(text)) and SENSE.fullmatch(words[1]):
        text = f"{text[words.end() :]} {words[1]}"
    number, rest = split_number(text, decimal, example)
    if sense := SENSE.search(rest):
        rest = rest[: sense.start()]
    if angle := _SIXTIETHS.fullmatch(rest):
        minutes, seconds = (float((angle[name] or "0").replace(",", ".")) for name in ("minutes", "seconds"))
        if max(minutes, seconds) >= 60:
            raise VecmechError(f"{quoted(text)} has 60 or more minutes or seconds; write it like 30°15'")
        number, rest = float(np.copysign(abs(number) + minutes / 60 + seconds / 3600, number)), "deg"
    if circle := re.match(r"[·⋅*]?\s*(?:π|pi\b)\s*", rest):
        number, rest = number * np.pi, re.sub(r"^/(?=\s*[^\W\d])", "1/", rest[circle.end() :]) or "rad"
    if re.match(r"[·⋅×∙*]\s*10", rest):
        raise VecmechError(f'cannot read the power of ten in {quoted(text)}; write it like "1.5·10^3" or "1.5e3"')
    # In "48 1/min" the 1 belongs to the unit, but in "481/min" nobody can tell.
    if re.search(r"[0-9]1/", text):
        raise VecmechError(f'{quoted(text)} has two readings; put a space before the unit, as in "48 1/min"')
    if re.match(r"\*?\s*[0-9^]|\*\*|[-+.,]|/\s*[0-9]", rest) and not re.match(r"1\s*/", rest):
        raise VecmechError(f'cannot read {quoted(text)}; write one number and then its unit, such as "{example}"')
    unit = parse_unit(rest)
    if circle and counts_turns(unit):
        radians = f"{number * unit.scale / np.pi:.12g}π rad/s".replace(".", decimal or ".")
        raise VecmechError(f'{quoted(text)} has π, but its unit counts turns; write "{radians}", or drop the π')
    if sense:
        number = _in_its_sense(number, unit, not sense["ccw"], text)
    return Scalar.leaf((number * unit.scale + 0.0,), unit)


def _in_its_sense(number: float, unit: Unit, clockwise: bool, text: str) -> float:
    """A minus and "clockwise" say the same thing twice."""
    rotary = (kinds.ANGULAR_VELOCITY, kinds.ANGULAR_ACCELERATION, kinds.MOMENT)
    if not unit.factors and number:
        raise VecmechError(f"{quoted(text)} has no unit; put one after the number")
    if number and not kinds.is_angle(unit) and kinds.kind_of(unit.dimension) not in rotary:
        raise VecmechError(f"{quoted(text)} is {kinds.describe(unit)}, which has no sense of rotation; remove that")
    if text.lstrip().startswith(("+", "＋")) if clockwise else number < 0:
        problem = f"the sign of {quoted(text)} contradicts its sense, since counter-clockwise is positive"
        raise VecmechError(f"{problem}; keep the sign or the sense")
    return -abs(number) if clockwise else number


def _relabelled(quantity: Scalar, unit: Unit) -> Scalar:
    return Scalar.leaf((quantity.magnitude * unit.scale,), unit)


def _of_kind(quantity: Scalar, kind: Kind, typed: object, decimal: str | None) -> Scalar:
    unit, wanted = quantity.unit, kind.unit
    if not unit.factors and wanted.factors:
        if not np.any(quantity.si):
            return Scalar.leaf(quantity.parts, parse_unit(kind.example))
        if quantity.op != "value" and kinds.is_angle(wanted) and not isinstance(typed, str):
            raise VecmechError(f'{quoted(typed)} has no unit; if it was computed as an angle, add .to("rad")')
        example = with_a_unit(np.ravel(quantity.magnitude)[0], kind, decimal)
        raise VecmechError(f"{quoted(typed)} has no unit; {kind.name} is needed, such as {example}")
    if unit.dimension != wanted.dimension:
        other = unit_from(tuple((each, power) for name, power in unit.factors for each in _ALSO.get(name, [name])))
        if other.dimension == wanted.dimension:
            return _relabelled(quantity, other)
    if unit.dimension != wanted.dimension or kinds.is_angle(unit) != kinds.is_angle(wanted):
        cure = of_the_right_kind(np.ravel(quantity.magnitude)[0], unit, kind, decimal)
        raise VecmechError(f"{quoted(typed)} is {kinds.describe(unit)}; {kind.name} is needed{cure}")
    if kind is kinds.ANGULAR_VELOCITY and not unit.angle and quantity.own_unit:
        warn('1/s is read as rad/s, as the textbooks use it; write "rad/s" to say so, or "rev/s" for turns')
        return Scalar.leaf(quantity.parts, wanted) if quantity.op == "value" else quantity
    return quantity
