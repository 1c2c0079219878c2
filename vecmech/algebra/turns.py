"""Factors from the textbook that a unit has in it already.

48 rpm and 0.8 Hz are 5.027 rad/s, so 2πf, πn/30 and 1/f would be out by 2π. An angle knows its unit, so 180/π would
convert it a second time. Each product that a user writes keeps a tally of its factors, so their order does not matter.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.caller import CallSite, calling_frame, is_users, module_of
from vecmech.algebra.source import source
from vecmech.algebra.units import PURE, Dimension, Unit, counts_turns
from vecmech.errors import VecmechError, quoted, warn

_RATE, _TIME = Dimension(time=-1), Dimension(time=1)
_CIRCLES = (math.pi, math.tau, math.pi / 30)
_ROUNDED_CIRCLES = (3.14, 3.141, 3.142, 3.1415, 6.28, 6.283, 6.284, 0.1047, 0.105)  # 22 / 7 is more often a gear ratio
_ROUNDED_DIVISORS = (9.55, 9.549, 9.5493)  # 30 / π
_HANDBOOKS = (9550, 9549, 5252, 63025)  # as in M = 9550 P / n and its US forms
_KEEP_FACTORS = ("same", "neg", "abs", "polar", "rotated", "component")

_SECOND_TURN = (
    "a value in Hz, rpm or 1/min is an angular velocity with its 2π in it already; write n for pi * n / 30, "
    "f for 2 * pi * f, n * D / 2 for pi * D * n / 60, P / n for 9550 * P / n, and 2 * pi / f for the period"
)
_TO_RPM = 'an angular velocity knows its unit, so it needs no 30 / pi; leave that factor out, and ask for .to("rpm")'
_DEGREES = "an angle knows its unit, so it needs no 180 / pi or pi / 180; leave that factor out"


class Tally(NamedTuple):
    """What a product is made of. The counts are net powers."""

    number: float = 1.0  # the product of its plain numbers
    circles: float = 0  # of π, in any of its forms
    turns: float = 0  # of speeds that were given in turns
    angles: float = 0
    has_others: bool = False  # a factor that is neither a number nor a speed in turns
    has_area: bool = False  # to which a π would belong
    is_sure: bool = False  # its π is no gear ratio

    def times(self, other: "Tally", power: float) -> "Tally":
        return Tally(
            self.number * other.number**power if 1e-6 < other.number < 1e6 and abs(power) < 9 else math.nan,
            self.circles + power * other.circles,
            self.turns + power * other.turns,
            self.angles + power * other.angles,
            self.has_others or other.has_others,
            self.has_area or other.has_area,
            self.is_sure or other.is_sure,
        )


def _is_near(number: float, numbers: tuple[float, ...], tolerance: float = 1e-5) -> bool:
    return any(math.isclose(number, each, rel_tol=tolerance) for each in numbers)


def is_round(number: float) -> bool:
    """Whether it could come from typed figures, perhaps divided by 30, 180 or 900."""
    return math.isclose(float(f"{9 * number:.8g}"), 9 * number, rel_tol=1e-14)


def _sizes(term: Any) -> tuple[float, ...]:
    """A plain scalar's first few numbers, in its own unit."""
    part = term.parts[0] if term.width == 1 else None
    numbers = [part] if isinstance(part, float) else part[:6].tolist() if isinstance(part, np.ndarray) else []
    return tuple(abs(x) / term.unit.scale for x in numbers if x and math.isfinite(x))


def _in_all(term: Any, test: Callable[[float], bool]) -> bool:
    sizes = _sizes(term)
    return bool(sizes) and all(map(test, sizes))


def hidden_circles(term: Any) -> int:
    """The power of π that Python or pint has multiplied into a plain value, as in pi * 200 * u.mm."""
    return _power_of_pi(_sizes(term))


@lru_cache(maxsize=256)
def _power_of_pi(sizes: tuple[float, ...]) -> int:
    powers = (1, 2, -1, -2) if sizes and not all(map(is_round, sizes)) else ()
    return next((power for power in powers if all(is_round(x / math.pi**power) for x in sizes)), 0)


def _bare(term: Any) -> float:
    """The size of π, or of a plain number that has no name; 0 for any other term."""
    if term.name == "pi" and term.op == "value":  # a formula's
        return math.pi
    term = term.args[0] if term.op == "neg" and not term.name else term
    bare = term.op == "value" and not term.name and not term.unit.factors and type(term.parts[0]) is float
    return abs(term.parts[0]) if bare and term.width == 1 else 0.0


def is_circle(term: Any) -> bool:
    return _is_near(_bare(term), _CIRCLES + _ROUNDED_CIRCLES)


def _turns_in(unit: Unit) -> float:
    turns = sum(power for name, power in unit.factors if name == "turn" or name.startswith("revolution"))
    return turns if unit.dimension.time else 0


def _is_of_areas(dimension: Dimension) -> bool:
    """An area or a volume, or a pressure or a density, which is multiplied by one."""
    return (
        dimension.length >= 2 and not dimension.mass and not dimension.time
    ) or dimension.length < 0 < dimension.mass


def _tally(term: Any) -> Tally:
    named = False
    while term.tally is None and term.op in _KEEP_FACTORS:
        named, term = named or bool(term.name), term.args[0]
    tally: Tally = term.tally or _of_one(term)
    if named and (term.op == "value" or not tally.is_sure or term.dimension.mass):  # the way to say "I mean this"
        others = tally.has_others or not tally.turns
        return Tally(turns=tally.turns, angles=tally.angles, has_others=others, has_area=_is_of_areas(term.dimension))
    return tally._replace(number=1.0) if named else tally


@lru_cache(maxsize=256)
def _of_number(size: float) -> Tally:
    circle, divisor = _is_near(size, _CIRCLES), _is_near(size, (30 / math.pi, *_HANDBOOKS), 1e-9)
    circles = (circle or _is_near(size, _ROUNDED_CIRCLES, 1e-12)) - (divisor or size in _ROUNDED_DIVISORS)
    return Tally(size, circles or _power_of_pi((size,)), is_sure=circle or divisor)


def as_one_number(term: Any) -> Any:
    """A formula of plain numbers counts as its value does. A name says "I mean this", unless it is surely a π."""
    tally = _of_number(abs(term.parts[0])) if 0 < abs(term.parts[0]) < math.inf else None
    term.tally = tally if tally and (tally.is_sure or not term.name) else None
    return term


def _of_one(term: Any) -> Tally:
    if size := _bare(term):
        return _of_number(size)
    unit, plain = term.own_unit, term.op == "value" and not term.name
    if unit and kinds.is_angle(unit):
        whole = plain and _in_all(term, lambda x: math.isclose(x * unit.scale, math.tau))  # 360 deg * f is 2πf
        return Tally(circles=whole, angles=1, has_others=True, is_sure=whole)
    if unit and (turns := _turns_in(unit)):
        return Tally(turns=turns, has_others=term.dimension != _RATE)
    area = _is_of_areas(term.dimension)
    circles = hidden_circles(term) if plain and not area and not term.dimension.mass and not unit.angle else 0
    return Tally(circles=circles, has_others=True, has_area=area)


def _doubt(product: Any) -> tuple[str, bool] | None:
    """What seems to be counted twice, and whether that is certain."""
    tally, conversions = product.tally, (180 / math.pi, math.pi / 180)
    # Beside an area π is the circle's own. Over an angle it is half a wave, as in a cam's v = π h ω / 2β.
    circles = 0 if tally.has_area and not _is_near(tally.number, _CIRCLES[1:], 3e-3) else tally.circles
    if tally.turns > 0 and circles + min(tally.angles, 0) > 0:
        return _SECOND_TURN, tally.is_sure
    if tally.turns < 0 and circles < 0:
        return _SECOND_TURN, _is_near(tally.number, _HANDBOOKS)
    if tally.turns < 0 and product.dimension == _TIME and not (tally.circles or tally.angles or tally.has_others):
        return _SECOND_TURN, True
    if tally.angles == 1 and _is_near(tally.number, conversions, 6e-4):
        return _DEGREES, _is_near(tally.number, conversions)
    if tally.circles < 0 and product.dimension == _RATE and _is_near(tally.number, (30 / math.pi,), 6e-4):
        return (_TO_RPM, False) if product.unit.angle else None
    return None


def tallied(product: Any, *powers: float) -> Any:
    """A new product of these powers of its arguments. If it is the user's, it is checked once it is whole."""
    frame = calling_frame()
    by_user = is_users(frame)
    if not by_user and module_of(frame) != "vecmech.algebra.formulas":
        return product
    tally = Tally(has_area=_is_of_areas(product.dimension))
    for factor, power in zip(product.args, powers, strict=True):
        tally = tally.times(_tally(factor), power)
        if by_user and factor.own_unit and factor.own_unit.factors == (("gram", 1),):
            _check_gram(product, factor, power)
    product.tally = tally
    if by_user and not CallSite.of(frame).is_a_factor():
        if product.width == 3 and counts_turns(product.unit) and not tally.circles:
            warn(f"in {source(product)}, pint's Hz and 1/min count radians; for turns write u.rev / u.s or u.rpm")
        if doubt := _doubt(product):
            # With a length or a time in it, the rest of a sound formula may follow on another line.
            whole = doubt[0] == _DEGREES or product.dimension == _RATE or tally.circles < 0
            _tell(product, source(product), doubt[0], doubt[1] and whole, 'name it, as in scalar(3.14).named("i")')
        _close(product)
    return product


def check_formula(product: Any, formula: str) -> None:
    """A whole product in a file's formula."""
    if product.tally:
        if doubt := _doubt(product):
            _tell(product, quoted(formula), *doubt, "make it a parameter")
        _close(product)


def _close(product: Any) -> None:
    """An area, or a velocity or a moment that a speed has given, is a result. Its factors matter no more."""
    dimension, tally = product.dimension, product.tally
    if tally.has_area or (tally.turns and (dimension.length or dimension.mass)):
        product.tally = Tally(has_others=True, has_area=_is_of_areas(dimension))


def check_cycles(value: Any, unit: Unit) -> None:
    """A rate such as 1 / T or ω / 2π counts cycles, but a unit of turns would take it for radians."""
    if value.op == "div" and _turns_in(unit) and not value.unit.angle and is_users(calling_frame()):
        problem = f"{source(value)} is taken as radians in a second, to give it in {unit}"
        warn(f"{problem}; multiply it by u.rev if it counts turns or cycles, or else by u.rad")


def _tell(product: Any, where: str, problem: str, is_sure: bool, cure: str) -> None:
    if is_sure:
        raise VecmechError(f"in {where}, {problem}")
    product.tally = Tally(has_others=True)  # once is enough
    warn(f"in {where}, {problem}. If the factor is a ratio of your own, {cure}")


def check_converted(value: Any, typed: bool) -> None:
    """A value that pint has computed. Its factors are gone, but they show in its digits, unless it was `typed`."""
    unit = value.unit
    if not is_users(calling_frame()):
        return
    if _misuses_gram(value, dict(unit.factors).get("gram", 0)):
        _tell_gram(source(value))
    elif not typed and (problem := _converted_twice(value, unit)):
        cure = f'If the value is right, give it as scalar(number, "{unit}")'
        warn(f"{source(value)} seems to have been computed with a factor too many: {problem}. {cure}")
        value.tally = Tally(has_others=True)


def _converted_twice(value: Any, unit: Unit) -> str:
    if not unit.angle or any(abs(power) > 1 for name, power in unit.factors if name.endswith(("meter", "inch"))):
        return ""
    circles, turns = hidden_circles(value), _turns_in(unit)
    if unit.dimension == PURE:  # π rad is an ordinary angle, and so is 1 rad in degrees
        return _DEGREES * (circles == {"degree": 1, "radian": -1}.get(unit.factors[0][0]))
    if not turns:
        return _SECOND_TURN * (unit.dimension == _RATE and circles == 2)
    if unit.dimension == _RATE and _in_all(value, _is_rounded_speed):
        return _SECOND_TURN
    return _SECOND_TURN * (circles == turns or (turns < 0 and unit.dimension.mass > 0 and _in_all(value, _has_9550)))


def _is_rounded_speed(number: float) -> bool:
    """Whether it is 3.14 n / 30 or n / 9.55, for the whole n of an ordinary motor."""
    speeds = [30 * number / circle for circle in (3.14, 3.141, 3.142, 3.1415, 3.1416, 3.14159)]
    speeds += [9.55 * number] * (not is_round(number))
    return any(n <= 3600 and math.isclose(n, round(n), rel_tol=1e-13) for n in speeds)


def _has_9550(number: float) -> bool:
    fraction = Fraction(number).limit_denominator(100_000)
    return math.isclose(fraction, number, rel_tol=1e-14) and fraction.numerator % 191 == 0  # 9550 is 50 × 191


def _check_gram(product: Any, gram: Any, power: float) -> None:
    """Alone, u.g may give a pure number its unit, or take the unit off a mass."""
    is_sound = product.dimension == (gram.dimension if power == 1 else PURE) or abs(power) != 1
    if not is_sound and gram.op == "value" and not gram.name and _sizes(gram) == (1,):
        _tell_gram(source(product))


def _misuses_gram(product: Any, power: float) -> bool:
    """Whether it is a mass times u.g, or a weight over it."""
    if power == 1:
        return product.dimension.mass > 1
    return power == -1 and product.dimension == kinds.ACCELERATION.unit.dimension


def _tell_gram(where: str) -> None:
    warn(f'in {where}, u.g is the gram; for gravity write g = scalar("9.81 m/s^2"), or for the gram u.kg / 1000')
