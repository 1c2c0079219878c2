"""Scalars and vectors with units, which remember the expressions that made them."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Real
from typing import Any, Self, TypeAlias, TypeVar, Union, overload

import numpy as np
import pint
from numpy.typing import NDArray
from pint.compat import upcast_type_map

from vecmech.algebra import copies, kinds, turns
from vecmech.algebra.caller import is_plotting
from vecmech.algebra.extremes import OverPositions, in_place_of_all, positions_in
from vecmech.algebra.misuse import NoArray, NotNumbers
from vecmech.algebra.operations import OPERATIONS, Parts
from vecmech.algebra.source import outline, source
from vecmech.algebra.tape import Array, Node, is_zero
from vecmech.algebra.term import NOTHING, Grid, Term
from vecmech.algebra.units import PURE, Dimension, Unit, UnitLike, as_unit, counts_turns, unit_of
from vecmech.errors import VecmechError, quoted
from vecmech.files import harmless

Q = TypeVar("Q", bound="Quantity")
AGREEMENT = 1e-9  # two sides of an equation agree when they differ by less than this fraction


class Quantity(Term, NoArray):
    """What scalars and vectors share. Each is one value, or an array over positions."""

    width: int
    dimension: Dimension
    own_unit: Unit | None  # the unit it was given in, if any
    is_plain = False  # typed as a number with no unit, so that no name makes it an angle
    worked: Any = None  # of a derivative, an integral or an analogue: the same value, made of ordinary terms
    origin: tuple[str | int, Quantity] | None = None  # as ("max", s), or (3, s) for one position of s
    exponent: Quantity | None = None  # of a power, for its symbol
    _rows: Array | None = None  # the components as one array, where a program has made it
    _form: tuple[dict[str, Any], bool, bool] | None = None  # of what it holds: a blank value, in the plane, along z

    @classmethod
    def make(
        cls, op: str, args: Sequence[Term], dimension: Dimension, unit: Unit | None = None, data: tuple[Any, ...] = ()
    ) -> Self:
        self = cls()
        self.dimension, self.own_unit = dimension, unit
        self.connect(op, args, data)
        self._evaluate()
        return self

    @classmethod
    def leaf(cls, parts: Parts, unit: Unit, name: str | None = None, count: int | None = None) -> Self:
        """A plain value, from its components in SI."""
        self = cls()
        self.op, self.args, self.data, self.free = "value", (), (), NOTHING
        self.parts, self.dimension, self.own_unit, self.name = parts, unit.dimension, unit, name
        self.count = next((len(part) for part in parts if isinstance(part, np.ndarray)), count)
        return self

    def holding(self, rows: Array, single: bool = False) -> Self:
        """A plain value named like this one, from an array of shape (components, positions) in SI."""
        blank, in_plane, along_z = self._form or self._find_form()
        source: Any = rows[:, 0].tolist() if single else rows
        if in_plane == along_z:
            parts = (source[0],) if self.width == 1 else tuple(source)
        else:  # a vector in the plane, or along z, stays one by construction
            parts = (source[0], source[1], 0.0) if in_plane else (0.0, 0.0, source[2])
        value = object.__new__(type(self))
        value.__dict__ = blank.copy()
        value.parts, value.name = parts, self.name
        if not single:
            if rows.flags.writeable:
                rows.setflags(write=False)
            value._rows, value.count = rows, rows.shape[1]
        return value

    def _find_form(self) -> tuple[dict[str, Any], bool, bool]:
        unit = kinds.ANGLE.unit if kinds.is_angle(self.unit) else kinds.si_unit(self.dimension)
        zeros = list(map(is_zero, self.parts)) if self.width == 3 else [False] * 3
        self._form = vars(self.leaf((), unit)), zeros[2], zeros[0] and zeros[1]
        return self._form

    def _evaluate(self) -> None:
        if self.op == "unknown":
            self.free |= {self}
        if self.free:
            self.parts = None
        elif self.op in ("analogue", "derivative", "integral"):
            self.worked = self.args[1].redo(self.args[0]) if self.op == "analogue" else self.data[0](*self.args)
            self.parts = self.worked.parts
        else:
            self.parts = OPERATIONS[self.op](*[arg.parts for arg in self.args], *self.data)

    def rebuilt(self, args: Sequence[Term]) -> Self:
        new = object.__new__(type(self))
        vars(new).update(vars(self), _form=None)
        new.connect(self.op, args, self.data)
        new._evaluate()
        return new

    @property
    def unit(self) -> Unit:
        return self.own_unit or kinds.si_unit_of(self)

    @property
    def units(self) -> Any:
        """The pint unit of `magnitude`."""
        return self.unit.pint

    @property
    def si(self) -> Any:
        """The numbers in SI: a float or shape (N,) for a scalar, shape (3,) or (N, 3) for a vector.

        A sweep's variants follow one another here; `magnitude` gives each its row.
        """
        values = self._in_si()
        if self._rows is None:  # a mechanism's result has no formula to be cut from
            copies.note_taking(self, values)
        return values

    def _in_si(self) -> Any:
        if self._rows is not None:
            return self._rows.T if self.width == 3 else self._rows[0]
        if self.free:
            names = ", ".join(sorted(source(unknown) for unknown in self.free))
            raise VecmechError(
                f"{source(self)} has no value while {names} is unknown; use Given(...).find, "
                "and in its equations vecmech's functions, not those of math"
            )
        if any(isinstance(part, Node) for part in self.parts):
            raise VecmechError(f"{source(self)} has no value until the mechanism is solved")
        if self.count is None:
            return np.array(self.parts) if self.width == 3 else self.parts[0]
        rows = np.array([np.broadcast_to(part, self.count) for part in self.parts])
        return rows.T if self.width == 3 else rows[0]

    @property
    def magnitude(self) -> Any:
        """The numbers in `units`, as pint gives them. For a vector's length, see `size`."""
        values = self._in_units()
        if self._rows is None:
            copies.note_taking(self, values)
        return values

    def _in_units(self) -> Any:
        scale, values = (self.own_unit or self.unit).scale, self._in_si()
        values = values if scale == 1 else values / scale
        return values.reshape(*self.count.shape, *values.shape[1:]) if type(self.count) is Grid else values

    def to(self, unit: UnitLike) -> Self:
        """The same quantity in another `unit`.

        >>> scalar("1 in").to("mm")
        25.4 mm
        """
        unit = as_unit(unit)
        if unit.dimension != self.dimension:
            raise VecmechError(
                f"{source(self)} is {kinds.describe(self.unit)}, so it cannot be given in {unit or 'no unit'}; "
                f"choose a unit like {self.unit or '%'}"
            )
        if counts_turns(unit):
            raise VecmechError(f'"{unit}" may count turns or radians; ask for "rpm", "rev/s" or "rad/s"')
        turns.check_cycles(self, unit)
        new = self.make("same", [self], self.dimension, unit)
        new.name, new._rows = self.name, self._rows
        return new

    def named(self, name: str) -> Self:
        """The same quantity under a `name`, such as "v_B", "omega_2" or "a_CB^n".

        >>> scalar("2 m/s").named("v_B")
        v_B = 2 m/s
        """
        if not isinstance(name, str) or not name.strip():
            raise VecmechError(f'{quoted(name)} cannot be a name; give a text such as "v_B"')
        new = self.make("same", [self], self.dimension, self.own_unit)
        new.name = harmless(name)
        return new

    def at(self, position: int) -> Self:
        """The value at one `position`, counted from 0.

        >>> scalar([10, 20, 30], "mm").at(1)
        20 mm
        """
        if self.count is None:
            return self
        count = positions_in(self)
        if not isinstance(position, int | np.integer) or not -count <= position < count:
            raise VecmechError(f"there is no position {quoted(position)}; choose 0 to {count - 1}")
        if type(self.count) is Grid:
            parts = tuple(p[position % count :: count] if isinstance(p, np.ndarray) else p for p in self.parts)
            return in_place_of_all(self, parts, self.name)
        parts = tuple(np.atleast_1d(self._in_si()[position]).tolist())
        return in_place_of_all(self, parts, self.name, int(position % count))

    def __neg__(self) -> Self:
        return self.make("neg", [self], self.dimension, self.own_unit)

    def __pos__(self) -> Self:
        return self

    def __add__(self, other: QuantityLike) -> Self:
        return _sum("add", self, other)

    def __radd__(self, other: QuantityLike) -> Self:
        return _sum("add", other, self)

    def __sub__(self, other: QuantityLike) -> Self:
        return _sum("sub", self, other)

    def __rsub__(self, other: QuantityLike) -> Self:
        return _sum("sub", other, self)

    def __rmul__(self, other: QuantityLike) -> Self:
        return _product(operand(other), self)

    def __truediv__(self, other: QuantityLike) -> Self:
        return _quotient(self, operand(other))

    def __rtruediv__(self, other: QuantityLike) -> Scalar:
        return _quotient(operand(other), self)  # type: ignore[return-value]

    def __abs__(self) -> Scalar:
        return Scalar.make("abs", [self], self.dimension, self.own_unit)

    def __eq__(self, other: Any) -> Relation:  # type: ignore[override]
        return Relation("==", self, other) if _is_operand(other) else NotImplemented

    def __lt__(self, other: QuantityLike) -> Relation:
        return Relation("<", self, other)

    def __le__(self, other: QuantityLike) -> Relation:
        return Relation("<=", self, other)

    def __gt__(self, other: QuantityLike) -> Relation:
        return Relation(">", self, other)

    def __ge__(self, other: QuantityLike) -> Relation:
        return Relation(">=", self, other)

    __hash__ = object.__hash__

    def __format__(self, spec: str) -> str:
        style: Any = {"float": lambda number: format(number + 0.0, spec or ".6g")}
        numbers = np.array2string(np.asarray(self._in_units()), formatter=style, separator=", ", threshold=40)
        return f"{numbers} {self.unit}".rstrip()

    def _repr_markdown_(self) -> str | None:
        return None if type(self.count) is Grid else super()._repr_markdown_()

    def __repr__(self) -> str:
        if self.free or any(isinstance(part, Node) for part in self.parts):
            return outline(self)
        return f"{self.name} = {self:}" if self.name else f"{self:}"


class Scalar(OverPositions, Quantity):
    """A number with a unit, or an array with one for each position. `scalar` makes one.

    >>> scalar("40 mm") + scalar("2 cm")
    60 mm
    """

    width = 1

    @overload
    def __mul__(self, other: Vector) -> Vector: ...
    @overload
    def __mul__(self, other: Scalar | float | Array) -> Scalar: ...
    def __mul__(self, other: QuantityLike) -> Any:
        return _product(self, operand(other))

    def __pow__(self, exponent: QuantityLike) -> Scalar:
        power = operand(exponent)
        if power.dimension != PURE or power.free or power.count or power.width == 3:
            cure = "for any other, write exp(b * ln(a)) for a**b, with a pure number as a"
            raise VecmechError(f"the exponent {source(power)} must be one known pure number; {cure}")
        number = power._in_si()
        result = Scalar.make("pow", [self], self.dimension**number, data=(number,))
        result.copied, result.exponent = (power,) if power is exponent else (), power
        return turns.tallied(defined(result), number)

    def __rpow__(self, base: QuantityLike) -> Scalar:
        from vecmech.algebra.functions import exp, ln

        return exp(self * ln(operand(base)))

    @property
    def _is_a_number(self) -> bool:
        return self.dimension == PURE and not self.unit.factors and self.count is None and not self.free

    def __float__(self) -> float:
        if self.dimension != PURE or self.count:
            raise NotNumbers(f"{source(self)} is not one pure number; use .to(unit).magnitude")
        number = float(self._in_si())
        copies.note_taking(self, number, by_float=True)
        return number


class Vector(Quantity):
    """Three components with a unit. In the plane z = 0, and ω, ε and moments lie along z. `vec` and `polar` make one.

    >>> vec(30, 40, "N").size
    50 N
    """

    width = 3

    def __mul__(self, other: QuantityLike) -> Vector:
        return _product(self, operand(other))

    def __pow__(self, exponent: QuantityLike) -> Scalar:
        raise VecmechError(f"{source(self)} is a vector and has no power; use its .size, or dot(a, a)")

    def __matmul__(self, other: Any) -> Scalar:
        from vecmech.algebra.functions import dot

        return dot(self, other)

    def __getitem__(self, axis: object) -> Scalar:
        if not isinstance(axis, int | np.integer) or not -3 <= axis < 3:
            raise NotNumbers("a vector's index is 0, 1 or 2, for .x, .y and .z; for a position use .at(position)")
        return self._component(int(axis) % 3)

    def _component(self, axis: int) -> Scalar:
        return Scalar.make("component", [self], self.dimension, self.own_unit, (axis,))

    @property
    def x(self) -> Scalar:
        return self._component(0)

    @property
    def y(self) -> Scalar:
        return self._component(1)

    @property
    def z(self) -> Scalar:
        return self._component(2)

    @property
    def size(self) -> Scalar:
        return abs(self)

    @property
    def angle(self) -> Scalar:
        """From the x axis, counter-clockwise, between −180° and 180°."""
        return Scalar.make("angle", [self], PURE, kinds.ANGLE.unit)

    @property
    def direction(self) -> Vector:
        """The unit vector along this one."""
        return defined(Vector.make("direction", [self], PURE))

    def rotated(self, angle: QuantityLike) -> Vector:
        """Turned counter-clockwise about z, through the `angle`.

        >>> vec(2, 0, "m").rotated(scalar("90 deg"))
        [0, 2, 0] m
        """
        return Vector.make("rotated", [self, as_angle(angle)], self.dimension, self.own_unit)


class Relation(Term, NoArray):
    """An equation or an inequality. Without unknowns it is also true or false."""

    def __init__(self, op: str, left: QuantityLike, right: QuantityLike) -> None:
        left, right = alike(op, left, right)
        if op != "==" and left.width == 3:
            raise VecmechError(f"{source(left)} {op} {source(right)} compares vectors; compare .x, .y or .size")
        self.connect(op, [left, right])
        self.parts = None

    def rebuilt(self, args: Sequence[Quantity]) -> Self:
        return type(self)(self.op, *args)

    def __bool__(self) -> bool:
        from vecmech.algebra.comparison import where_it_holds

        if self.free:
            raise VecmechError(
                f"{source(self)} holds an unknown, so it is neither true nor false; "
                "put it in Given(...), and write a < x < b as two inequalities"
            )
        holds = where_it_holds(self)
        if self.op != "==" and np.any(holds) != np.all(holds):
            cure = "choose with where(condition, a, b), or compare .to(unit).magnitude"
            raise VecmechError(f"{source(self)} holds at some positions only; {cure}")
        return bool(np.all(holds))

    def __repr__(self) -> str:
        from vecmech.algebra.comparison import verdict_on, where_it_holds

        verdict = verdict_on(self)
        return f"{outline(self)}: {verdict}" if verdict and not np.all(where_it_holds(self)) else outline(self)


for _class in (Scalar, Vector):  # a pint quantity on the left of an operator defers to these
    upcast_type_map[f"{__name__}.{_class.__name__}"] = _class  # type: ignore[index]


def _is_operand(value: object) -> bool:
    return isinstance(value, Quantity | Real | np.ndarray | pint.Quantity | pint.Unit)


def numbers(value: object) -> float | Array:
    """One number, or a private copy of an array with one for each position."""
    try:
        array = np.array(value)
    except ValueError:
        array = np.array(None)
    if array.dtype.kind not in "iuf" or array.ndim > 1 or not array.size:
        raise VecmechError(f"{quoted(value)} is not a number, nor a flat array with one for each position")
    return array.astype(float) if array.ndim else float(array)


# What a user may give: "50 mm" and 50 * u.mm will do as well as a Scalar, and a list where there may be several.
QuantityLike: TypeAlias = Union[
    Quantity, "pint.Quantity[Any]", "pint.Unit", float, str, NDArray[Any], Sequence["QuantityLike"]
]


def operand(value: Any) -> Quantity:
    """A scalar or vector from whatever may stand beside an operator."""
    if isinstance(value, Quantity):
        return value
    if hasattr(type(value), "__scalar__"):
        return value.__scalar__()
    if isinstance(value, pint.Unit):
        value = 1 * value
    if isinstance(value, pint.Quantity):
        unit = unit_of(value)
        converted = copies.note_entry(Scalar.leaf((numbers(value.magnitude) * unit.scale,), unit), value.magnitude)
        turns.check_converted(converted, typed=isinstance(value.magnitude, int))
        return converted
    if isinstance(value, bool | np.bool_):
        raise VecmechError(f"{value} is not a quantity; to show a comparison, write scalar(a) < b or scalar(a) == b")
    if isinstance(value, str):
        raise VecmechError(f"{quoted(value)} is a text; make it a quantity with scalar({quoted(value)})")
    if isinstance(value, list | tuple):
        raise VecmechError(f"{quoted(value)} is a list; make it a vector with vec(...), or use np.array")
    return copies.note_entry(Scalar.leaf((numbers(value),), kinds.NUMBER.unit), value)


def as_angle(value: QuantityLike) -> Quantity:
    angle = operand(value)
    if (is_bare(angle) and not is_bare_zero(angle)) or angle.dimension != PURE or angle.width == 3:
        raise VecmechError(f"{source(angle)} is not an angle; give one with its unit, such as 30 * u.deg")
    return angle


def is_bare(value: Quantity) -> bool:
    """A number that was typed with no unit."""
    return value.is_plain or (value.op == "value" and not value.name and not value.unit.factors)


def is_bare_zero(value: Quantity) -> bool:
    """A plain 0, which needs no unit and may stand for a vector."""
    return value.op == "value" and not value.name and not value.unit.factors and all(map(is_zero, value.parts))


def zero_like(other: Q) -> Q:
    return other.leaf((0.0,) * other.width, other.unit)


def defined(result: Q) -> Q:
    """Refuse a result that exists at no position, although its arguments do."""

    def exists(term: Term) -> bool:
        return all(isinstance(part, Node) or np.isfinite(part).any() for part in term.parts)

    if not result.free and not exists(result) and all(map(exists, result.args)):
        reasons = {"div": "it divides by zero", "direction": "a zero vector points nowhere"}
        reason = "it is the root of a negative number" if result.op.startswith("sqrt") else "it is out of range"
        raise VecmechError(f"{source(result)} has no value: {reasons.get(result.op, reason)}; check the data")
    return result


def alike(sign: str, left: QuantityLike, right: QuantityLike) -> tuple[Quantity, Quantity]:
    a, b = operand(left), operand(right)
    if is_bare_zero(a) or is_bare_zero(b):
        return (zero_like(b), b) if is_bare_zero(a) else (a, zero_like(a))
    if a.width == b.width and a.dimension == b.dimension:
        if a.dimension.time == -1:
            turns.check_cycles(a, b.unit)
            turns.check_cycles(b, a.unit)
        # An angle is a pure number to pint, so 30° + 5 would silently add radians.
        return (as_angle(a), as_angle(b)) if kinds.is_angle(a.unit) or kinds.is_angle(b.unit) else (a, b)
    whole = f"{source(a)} {sign} {source(b)}"
    if a.width != b.width:
        cure = "take the vector's .size or a component, or multiply the scalar by a direction such as Z"
        raise VecmechError(f"{whole} mixes a vector and a scalar; {cure}")
    raise VecmechError(
        f"{whole} mixes dimensions: {source(a)} is {kinds.describe(a.unit)}, "
        f"but {source(b)} is {kinds.describe(b.unit)}; check the units and the factors of each"
    )


def _sum(op: str, left: QuantityLike, right: QuantityLike) -> Any:
    try:
        a, b = alike("+" if op == "add" else "-", left, right)
    except VecmechError:
        if is_plotting():  # it tries a bar's plain width, and after a TypeError takes that in the axis's unit
            return NotImplemented
        raise
    if type(right) is int and right == 0:
        return a
    if type(left) is int and left == 0:
        return b if op == "add" else -b
    from_zero = not a.free and all(map(is_zero, a.parts))  # a zero's unit was nobody's choice
    return a.make(op, [a, b], a.dimension, (b.own_unit if from_zero else a.own_unit) or b.own_unit or a.own_unit)


def _is_factor(value: Quantity) -> bool:
    return value.dimension == PURE and not value.unit.angle


def _product(a: Quantity, b: Quantity) -> Any:
    if a.width == b.width == 3:
        raise VecmechError(f"{source(a)} * {source(b)} multiplies two vectors; use cross(a, b) or dot(a, b)")
    kept = a if _is_factor(b) else b if _is_factor(a) else None
    unit = kept.own_unit if kept is not None and not _is_factor(kept) else None
    product = (Scalar if a.width == b.width else Vector).make("mul", [a, b], a.dimension * b.dimension, unit)
    return turns.tallied(product, 1, 1)


def _quotient(a: Q, b: Quantity) -> Q:
    if b.width == 3:
        raise VecmechError(f"{source(a)} / {source(b)} divides by a vector; use its .size or a component")
    unit = a.own_unit if _is_factor(b) and not _is_factor(a) else None
    return turns.tallied(defined(a.make("div", [a, b], a.dimension / b.dimension, unit)), 1, -1)
