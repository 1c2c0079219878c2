"""Dimensions and units. pint supplies each unit's size; the text of a unit is taken apart here."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Union

import pint

from vecmech.errors import VecmechError, quoted
from vecmech.files import bundled

u: Any = pint.get_application_registry()

Factors = tuple[tuple[str, float], ...]


@dataclass(frozen=True, slots=True)
class Dimension:
    """Powers of length, mass and time."""

    length: float = 0
    mass: float = 0
    time: float = 0

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(self.length + other.length, self.mass + other.mass, self.time + other.time)

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return Dimension(self.length - other.length, self.mass - other.mass, self.time - other.time)

    def __pow__(self, power: float) -> "Dimension":
        return Dimension(*(round(base * power, 9) for base in (self.length, self.mass, self.time)))


PURE = Dimension()


@dataclass(frozen=True)
class Unit:
    """A product of powers of pint's units, in the order in which they were written."""

    factors: Factors
    scale: float  # its size in SI
    dimension: Dimension
    angle: float  # its power of an angle, which the dimension does not show

    @property
    def pint(self) -> Any:
        return math.prod((u.Unit(name) ** power for name, power in self.factors), start=u.Unit(""))

    @property
    def symbols(self) -> Factors:
        return tuple((_symbol(name), power) for name, power in self.factors)

    def __str__(self) -> str:
        """The unit as it can be typed.

        >>> str(parse_unit("кгм2")), str(parse_unit("s^-2"))
        ('kg*m^2', '1/s^2')
        """

        def written(symbol: str, power: float) -> str:
            return symbol if power == 1 else f"{symbol}^{power:g}"

        above = "*".join(written(symbol, power) for symbol, power in self.symbols if power > 0)
        below = "".join("/" + written(symbol, -power) for symbol, power in self.symbols if power < 0)
        return (above or "1") + below if below else above


@cache
def _symbol(name: str) -> str:
    return {"turn": "rev", "micrometer": "um"}.get(name) or str(u.get_symbol(name))


@cache
def _base(name: str) -> Unit:
    return _defined(u, name)


def _defined(registry: Any, name: str) -> Unit:
    scale, root = registry.get_root_units(name)
    powers = dict(registry.Quantity(1, root).unit_items())
    dimension = Dimension(powers.pop("meter", 0), powers.pop("gram", 0), powers.pop("second", 0))
    angle = powers.pop("radian", 0)
    if powers or not registry.Quantity(1, name)._is_multiplicative:
        raise VecmechError(f"{name} is not a unit of mechanics; use units of length, mass, time and angle")
    return Unit(((name, 1),), float(scale) / 1000**dimension.mass, dimension, angle)


@lru_cache(maxsize=1024)
def unit_from(factors: Factors) -> Unit:
    scale, dimension, angle = 1.0, PURE, 0.0
    for name, power in factors:
        base = _base(name)
        try:
            scale *= base.scale**power
        except OverflowError:
            scale = math.inf
        dimension *= base.dimension**power
        angle += base.angle * power
    if not 1e-100 < scale < 1e100:
        raise VecmechError("the unit is too large or too small to compute with; use an ordinary one")
    return Unit(factors, scale, dimension, angle)


def _table(file: str) -> dict[str, list[str]]:
    lines = (bundled("units") / file).read_text(encoding="utf-8").splitlines()
    pairs = (line.split(" = ") for line in lines if line and not line.startswith("#"))
    return {symbol: meaning.split(" * ") for symbol, meaning in pairs}


def _define_missing() -> None:
    """The registry is shared with the user's own code, so a symbol that it has already keeps its meaning there."""
    aliases = [f"@alias {meaning} = {symbol}" for symbol, (meaning,) in _ALIASES.items() if symbol not in u]
    symbols = [f"{symbol} = {meaning}" for symbol, (meaning,) in _SLAVIC.items() if symbol not in u]
    u.load_definitions(aliases + symbols)


_ALIASES, _SLAVIC = _table("mechanics.txt"), _table("slavic.txt")
_define_missing()
# A text means the same to everyone, whatever is in their registry.
_SPELLINGS = _ALIASES | _SLAVIC | _table("typed.txt") | {"°": ["degree"], "%": ["percent"]}
_AMBIGUOUS = {
    "ton": "write t for 1000 kg, or short_ton, long_ton, short_ton_force or long_ton_force",
    "tons": "write t for 1000 kg, or short_ton, long_ton, short_ton_force or long_ton_force",
    "мПа": "write МПа for megapascals, or millipascal",
    "grad": "write deg for degrees, or gon for the 400th of a turn",
}
# Alone, r is no unit: it is too usual a name for a radius.
_TURNS = (
    (re.compile(r"^r\.\s?p\.\s?m\.?$", re.I), "rpm"),
    (re.compile(r"\s+per\s+", re.I), "/"),
    (re.compile(r"^(?:r|revs)(?=\.?[\s/·⋅*]+(?:min|s))", re.I), "rev"),
    (re.compile(r"^(?:оберт|оборот|obr[oó]t)\w*\s*(?:/|(?:за|на|в|na)\s)\s*(?:хв|мин|min)\w*\.?$", re.I), "rpm"),
)
_AS_CYRILLIC = str.maketrans("acekmopxHKMT", "асекморхНКМТ")
_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−–·⋅×•∙º˚", "0123456789---*****°°")
_POWER = r"(?:\s*\^\s*|(?=[-\d]))(?P<bracket>\()?(?P<power>[-+]?\d{1,2}(?:\.\d{1,9})?)(?(bracket)\))"
_TOKEN = re.compile(rf"\s*(?:(?P<name>[^\W\d]+|[°%]|\))\.?(?:{_POWER})?|(?P<sign>[*/(]|-(?=\D))|1(?=\s*/))")


@cache
def _ordinary() -> dict[str, list[str]]:
    """The symbols that are read in any letter case, by their small letters."""
    lines = (bundled("units") / "ordinary.txt").read_text(encoding="utf-8").splitlines()
    listed = [symbol for line in lines if not line.startswith("#") for symbol in line.split()]
    symbols: dict[str, list[str]] = {}
    for symbol in [*listed, *_SLAVIC]:
        symbols.setdefault(symbol.lower(), []).append(symbol)
    return symbols


def _in_its_case(symbol: str) -> str:
    """DEG as deg. If a prefix is in doubt, as in Mm or mn, both readings are named."""

    def known(name: str) -> Unit | None:
        try:
            return _base(u.get_name(_SPELLINGS.get(name, [name])[0]))
        except (pint.PintError, VecmechError):
            return None

    alike = _ordinary().get(symbol.lower(), [])
    if symbol in alike or symbol in _SPELLINGS or (not alike and symbol.islower()):
        return symbol
    exact = known(symbol)
    if not alike:  # a whole word, such as METERS
        return symbol.lower() if exact is None and len(symbol) > 3 and known(symbol.lower()) else symbol
    readings = {unit.factors[0][0]: each for each in alike if (unit := known(each))}
    if exact and any(_base(name).dimension == exact.dimension for name in readings):
        readings.setdefault(exact.factors[0][0], exact.factors[0][0])
    if len(readings) > 1:
        names, symbols = " or ".join(readings), " or ".join(readings.values())
        raise VecmechError(f"the unit {quoted(symbol)} may mean {names}; write {symbols}")
    return alike[0]


def _names(symbol: str) -> list[str]:
    if re.search("[а-яА-Я]", symbol):
        symbol = symbol.translate(_AS_CYRILLIC)
    if cure := _AMBIGUOUS.get(symbol) or _AMBIGUOUS.get(symbol.lower()):
        raise VecmechError(f"the unit {quoted(symbol)} has several meanings; {cure}")
    symbol = _in_its_case(symbol)
    try:
        return [u.get_name(name) for name in _SPELLINGS.get(symbol, [symbol])]
    except pint.PintError:
        cure = "use a symbol such as mm, kg, N, N*m, deg or rpm"
        raise VecmechError(f"the unit {quoted(symbol)} is not known; {cure}") from None


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """Read a unit as people type it. A slash divides by the one factor or bracket after it."""
    unreadable = VecmechError(f"cannot read the unit {quoted(text)}; write it like kg*m^2 or m/s^2")
    rest = text.translate(_PLAIN).replace("**", "^").strip()
    rest = rest[1:-1] if rest[:1] + rest[-1:] == "[]" else rest
    for spelling, usual in _TURNS:
        rest = spelling.sub(usual, rest[:101])
    factors: list[tuple[str, float]] = []
    brackets: list[tuple[int, int]] = []  # where each open bracket starts, and the sign before it
    sign, awaited = 1, False
    while rest:
        if len(text) > 100 or not (token := _TOKEN.match(rest)):
            raise unreadable
        rest, power = rest[token.end() :], float(token["power"] or 1)
        if token["sign"] == "(":
            brackets.append((len(factors), sign))
            sign = 1
        elif token["sign"]:
            if awaited:
                raise unreadable
            sign, awaited = -1 if token["sign"] == "/" else 1, True
        elif token["name"] == ")":
            if awaited or not brackets:
                raise unreadable
            start, outer = brackets.pop()
            factors[start:] = [(name, inner * outer * power) for name, inner in factors[start:]]
        elif token["name"]:
            *first, last = _names(token["name"])
            factors += [(name, sign) for name in first] + [(last, sign * power)]
            sign, awaited = 1, False
    if awaited or brackets:
        raise unreadable
    return unit_from(tuple(factor for factor in factors if factor[0] and factor[1]))


UnitLike = Union[Unit, "pint.Unit", str]


def unit_of(quantity: Any) -> Unit:
    """The unit of a pint quantity, with the meaning that the quantity's own registry gives it."""
    factors: list[tuple[str, float]] = []
    for name, power in quantity.unit_items():
        factors += [(each, inner * float(power)) for each, inner in _factors_of(quantity._REGISTRY, name)]
    return unit_from(tuple(factors))


@lru_cache(maxsize=1024)
def _factors_of(registry: Any, name: str) -> Factors:
    """A user's unit whose name means something else in a text, such as their own kp, goes by the name my_kp."""
    theirs = _defined(registry, name)
    with suppress(pint.PintError, VecmechError):
        ours = unit_from(tuple((u.get_name(each), 1) for each in _SPELLINGS.get(name, [name])))
        symbol = _symbol(ours.factors[0][0])
        if _are_equal(ours, theirs) and (
            ours.factors[1:] or symbol not in _SPELLINGS or _are_equal(parse_unit(symbol), ours)
        ):
            return ours.factors
    name, powers = f"my_{name}", theirs.dimension
    while name in u and not _are_equal(_base(name), theirs):
        name += "_"
    if name not in u:
        base = f"m ** {powers.length} * kg ** {powers.mass} * s ** {powers.time} * rad ** {theirs.angle}"
        u.define(f"{name} = {theirs.scale!r} * {base}")
    return ((name, 1),)


def _are_equal(a: Unit, b: Unit) -> bool:
    return (a.dimension, a.angle) == (b.dimension, b.angle) and math.isclose(a.scale, b.scale)


def as_unit(unit: UnitLike) -> Unit:
    if isinstance(unit, Unit):
        return unit
    if isinstance(unit, str):
        return parse_unit(unit)
    if isinstance(unit, pint.Unit):
        return unit_of(1 * unit)
    raise VecmechError(f'{quoted(unit)} is not a unit; give one such as "mm" or u.mm')


def counts_turns(unit: Unit) -> bool:
    """Whether this is Hz or 1/min, which engineers read as turns and pint as radians. A quotient v / l is not."""
    rate = unit.dimension == Dimension(time=-1) and not unit.angle
    return rate and len(unit.factors) == 1 and unit.factors != (("second", -1),)


def in_turns(unit: Unit) -> Unit:
    """Hz as rev/s and 1/min as rpm; any other unit as it is."""
    if not counts_turns(unit):
        return unit
    if unit.factors == (("minute", -1),):
        return parse_unit("rpm")
    if unit.factors == (("hertz", 1),):
        return parse_unit("rev/s")
    return unit_from((("turn", 1), *unit.factors))
