"""Reading the values of a description: tables of keys, quantities, formulas and places."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
import pint

from vecmech.algebra import formulas, kinds, radians
from vecmech.algebra.functions import polar, vec
from vecmech.algebra.kinds import Kind
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.algebra.reading import read
from vecmech.algebra.senses import SENSE
from vecmech.algebra.term import walk
from vecmech.algebra.units import PURE
from vecmech.errors import VecmechError, located, quoted, suggestion, unheard
from vecmech.model.decimals import UsualSizes, typed_texts, with_texts
from vecmech.names import skeleton
from vecmech.numerals import decimal_mark, doubtful_numbers, settled

_LONGEST_CHAIN = 20  # parameters that wait for one another's formulas
_FACTOR = re.compile(r"(?<![\w.,])([0-9.,]+)\s*([^\W\d]\w*)")  # a number and a name, with no sign between


def table(value: object, allowed: Sequence[str] | None = None, required: Sequence[str] = ()) -> dict[str, Any]:
    """A table whose keys are checked. In Python, None stands for a key that is left out."""
    if not isinstance(value, Mapping):
        raise VecmechError(f"{quoted(value)} is not a table; write it like {{ key = value }}")
    entries = {str(key): entry for key, entry in value.items() if entry is not None}
    for key in entries:
        if allowed is not None and key not in allowed:
            raise VecmechError(f"unknown key {quoted(key)}; {suggestion(key, allowed)}")
    for key in required:
        if key not in entries:
            raise VecmechError(f'the key "{key}" is missing; add it')
    return entries


def text(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise VecmechError(f"{quoted(value)} is not a text; put it in quotes")
    return str(value)


def label(value: object) -> str:
    """The name of a point or the ID of a link."""
    name = text(value).strip()
    if not name or len(name) > 60 or not name.isprintable():
        raise VecmechError(f'{quoted(name)} cannot be a name; use 1 to 60 visible characters, such as "B"')
    return name


def stroke_direction(value: object) -> int | None:
    if value is not None and value not in ("+", "-", "−", "–"):
        raise VecmechError(f'{quoted(value)} is no direction; give "+" if the position grows in the stroke, or "-"')
    return None if value is None else 1 if value == "+" else -1


class ValueReader:
    """Reads the quantities of one description, which share its parameters and its decimal mark."""

    def __init__(self, description: Mapping[str, Any]) -> None:
        self._texts = typed_texts(description)
        self.decimal = decimal_mark(self._texts)
        # The mark that this file's other numbers settle only by a guess.
        self._mark = {".": ",", None: "."}.get(self.decimal, "")
        self._has_doubts = bool(self._mark) and any(doubtful_numbers(each, self._mark) for each in self._texts)
        with located("parameters"):
            self._typed = table(description.get("parameters", {}))
        self._names = {skeleton(name): name for name in self._typed}
        self._waiting: list[str] = []
        self.parameters: dict[str, Scalar] = {}  # each after those that its formula uses
        for name in self._typed:
            with located(f"parameters.{name}"):
                if not name.isidentifier() or name in formulas.RESERVED:
                    raise VecmechError('cannot be a parameter\'s name; use letters and digits, such as "AB"')
                if self._names[skeleton(name)] != name:
                    raise VecmechError("is given twice, in letters that look alike; keep one")
                self._parameter(name)

    def _parameter(self, typed: str) -> Scalar | None:
        if (name := self._names.get(skeleton(typed))) is None:
            return None
        if name in self._waiting:
            circle = " → ".join([*self._waiting[self._waiting.index(name) :], name])
            raise VecmechError(f"the formulas go in a circle, {circle}; give one of them a value")
        if len(self._waiting) > _LONGEST_CHAIN:
            raise VecmechError(f"more than {_LONGEST_CHAIN} formulas wait for later ones; put each after those it uses")
        if name not in self.parameters:
            self._waiting.append(name)
            try:
                self.parameters[name] = self.scalar(self._typed[name], None).named(name)
            finally:
                self._waiting.pop()
        return self.parameters[name]

    def formula(self, typed: str, **more: Scalar) -> Scalar:
        """Of the parameters, and of any more names."""

        def lookup(name: str) -> Scalar | None:
            return more[name] if name in more else self._parameter(name)

        if sense := SENSE.search(typed[-100:]):
            body = typed.removesuffix(sense[0]).strip()[1:].strip()
            cure = f"= {body}" if sense["ccw"] else f"= -({body})"
            raise VecmechError(f'a formula gives the sense by its sign, and clockwise is negative; write "{cure}"')
        try:
            return formulas.evaluate(typed, lookup, [*self._typed, *more], self.decimal)
        except RecursionError:
            raise VecmechError("the formulas are nested too deeply; simplify them") from None

    def scalar(self, value: Any, kind: Kind | None) -> Scalar:
        if self._has_doubts and isinstance(value, str):
            self._weigh(value, kind)
        try:
            quantity = read(self.formula(value) if formulas.is_formula(value) else value, kind, self.decimal)
        except VecmechError:
            if isinstance(value, str) and not self._waiting[1:] and (formula := self._meant_formula(value, kind)):
                raise VecmechError(f'{quoted(value)} uses a parameter; write the formula "{formula}"') from None
            raise
        if kind is kinds.ANGULAR_VELOCITY and formulas.is_formula(value):
            radians.check_speed(quantity)
        if quantity.count is not None:
            raise VecmechError("is an array; a mechanism's data are single values")
        return quantity

    def _meant_formula(self, typed: str, kind: Kind | None) -> str | None:
        """What a text that cannot be read would be with its = and its *, if it names a parameter."""
        if len(typed) > formulas.LONGEST or not any(word in self._typed for word in re.findall(r"[^\W\d]\w*", typed)):
            return None
        body = typed.strip().removeprefix("=").strip()
        formula = "= " + _FACTOR.sub(lambda each: f"{each[1]} * {each[2]}" if each[2] in self._typed else each[0], body)
        if formula[2:] != body or not formulas.is_formula(typed):
            with suppress(VecmechError), unheard():
                read(self.formula(formula), kind)
                return formula
        return None

    @cached_property
    def _readings(self) -> tuple[UsualSizes, "ValueReader", "ValueReader"]:
        """The sizes that are beyond doubt, and the parameters if the mark is that of thousands, or is decimal."""

        def reading(decimal: bool) -> ValueReader:
            values = ValueReader({})
            values.decimal, values._names = self.decimal, self._names
            values._typed = with_texts(self._typed, lambda each: settled(each, self._mark, decimal))
            return values

        return UsualSizes(self._texts, self._mark, self.decimal), reading(False), reading(True)

    def _weigh(self, typed: str, kind: Kind | None) -> None:
        """A number such as 7,071 is judged by the value that comes of it, in each of its readings."""
        numbers = doubtful_numbers(typed, self._mark)
        if not numbers and not formulas.is_formula(typed):
            return
        scale, as_thousands, as_decimal = self._readings
        try:
            with unheard():
                whole = as_thousands.scalar(settled(typed, self._mark, False), kind)
                fraction = as_decimal.scalar(settled(typed, self._mark, True), kind)
        except VecmechError:
            return  # the reading itself says what is wrong
        for term in walk([whole]):
            if term.name in self._typed and term.dimension == PURE:  # any other parameter was judged by itself
                numbers += doubtful_numbers(str(self._typed[term.name]), self._mark)
        if numbers and whole.si != fraction.si:
            scale.judge(numbers, whole, fraction)

    def field(self, entries: Mapping[str, Any], key: str, kind: Kind, default: Any = None) -> Scalar:
        with located(key):
            return self.scalar(entries.get(key, default), kind)

    def optional(self, entries: Mapping[str, Any], key: str, kind: Kind, signed: bool = True) -> Scalar | None:
        if key not in entries:
            return None
        quantity = self.field(entries, key, kind)
        if not signed and quantity.si < 0:
            raise VecmechError(f"{quoted(entries[key])} is negative; give {kind.name} without the minus", key)
        return quantity

    def vector(self, value: object, kind: Kind) -> Vector:
        """`[x, y]`, or `{ size, angle }`, or one value along x."""
        if isinstance(value, Vector):
            if value.count is not None or value.si[2] != 0:
                raise VecmechError(f"{quoted(value)} is not one vector in the plane; give x and y only")
            self.scalar(value.x, kind)
            return value
        if isinstance(value, Mapping):
            entries = table(value, ["size", "angle"], ["size", "angle"])
            return polar(self.field(entries, "size", kind), self.field(entries, "angle", kinds.ANGLE))
        if isinstance(value, pint.Quantity) and np.ndim(value.magnitude) == 1:
            value = list(value)
        pair = value if isinstance(value, list | tuple) else [value, 0]
        if len(pair) != 2:
            raise VecmechError(f"needs two values, x and y, but has {len(pair)}; write it like [x, y]")
        x, y = (self.scalar(component, kind) for component in pair)
        vector = vec(0 if x.op == "value" and x.si == 0 else x, y)
        return Vector.leaf(vector.parts, vector.unit) if all(c.op == "value" and not c.name for c in (x, y)) else vector
