"""Expressions typeset, in symbols or with their numbers put in."""

from dataclasses import replace
from itertools import count
from typing import Any

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Quantity, Relation
from vecmech.algebra.typesetting.style import Style, separator
from vecmech.algebra.unknowns import basis
from vecmech.document.math import THIN, Fraction, Math, Matrix, Row, Scripts, Token, Wrapped, row, sign, word
from vecmech.document.numbers import MINUS
from vecmech.document.symbols import symbol
from vecmech.messages import message

SUM, PRODUCT, MEASURE, ATOM = range(4)  # how tightly a piece binds; a measure is a number with its unit
_RELATIONS = {"==": "=", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}
_FUNCTIONS = {"sin": "sin", "cos": "cos", "tan": "tan", "asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_FUNCTIONS |= {"exp": "exp", "ln": "ln", "log10": "lg"}
_INTEGRAL = Token("∫", "large")
_DEEPEST = 150
_MOST_TERMS = 400  # past this, the rest of an expression appears as its value
Piece = tuple[Math, int]


def core(term: Any, style: Style) -> Any:
    """What a quantity is made of, beneath its name and any change of unit."""
    name = style.namer(term)
    while term.op in ("same", "guard") and style.namer(term.args[0]) in (None, name):
        term = term.args[0]
    return term


def assumed_direction(sought: Quantity) -> Quantity:
    """The unit vector with which an unknown of known direction stands in its equations."""
    return sought.leaf(basis(sought)[0], kinds.NUMBER.unit)


class Formula:
    """Writes expressions down to their named parts, which appear as symbols or else as numbers."""

    def __init__(self, style: Style, numbers: bool = False, underlines: bool = False) -> None:
        self.style, self.numbers, self.underlines = style, numbers, underlines
        self._written = count()

    def relation(self, relation: Relation) -> Row:
        left, right = (self._side(side) for side in relation.args)
        return row(left, sign(_RELATIONS[relation.op]), right)

    def whole(self, term: Quantity) -> Math:
        return self._piece(term, 0)[0]

    def definition(self, term: Quantity) -> Math:
        """The expression that a named quantity stands for."""
        return self._operation(core(term, self.style), 0)[0]

    def _side(self, term: Quantity, depth: int = 0) -> Math:
        """One underline marks a vector of known direction, and two mark one that is wholly known."""
        if not self.underlines:
            return self._piece(term, depth)[0]
        if self.style.namer(term) is None and term.op in ("add", "sub") and depth < _DEEPEST:
            left, right = term.args
            nested = right.op in ("add", "sub", "neg") and self.style.namer(right) is None
            last = self._side(right, depth + 1)
            last = Wrapped(last, "brackets") if nested else last
            return row(self._side(left, depth + 1), sign("+" if term.op == "add" else "−"), last)
        math = self._piece(term, depth)[0]
        directed = term.op == "unknown" and term.args and not term.args[0].free
        for _ in range(1 if directed else 0 if term.free or math == self.style.number(0) else 2):
            math = Wrapped(math, "underline")
        return math

    def _piece(self, term: Any, depth: int) -> Piece:
        name = self.style.namer(term)
        if name is None:
            return self._operation(term, depth + 1)
        if self.numbers and term.op == "unknown" and term.args and not term.args[0].free:
            return self._size_and_direction(term, name)
        if self.numbers and not term.free and name not in (("X", "Y", "Z") if term.width == 3 else ("pi",)):
            return self._value(term)
        return (
            self._taken(term, depth)
            if term.origin and term.origin[1].name == name
            else (symbol(name, term.width == 3), ATOM)
        )

    def _bound(self, term: Any, least: int, depth: int) -> Math:
        """In brackets, unless it binds at least that tightly."""
        math, binding = self._piece(term, depth)
        return math if binding >= least else Wrapped(math, "brackets")

    def _taken(self, term: Any, depth: int) -> Piece:
        """One value from all the positions."""
        how, whole = term.origin
        if isinstance(how, int) and self._is_unnamed(whole, "integral"):
            ends = (self.style.value(whole.args[1].at(index)) for index in (0, how))
            return self._integral(whole, depth, *ends)
        math = self._bound(whole, ATOM, depth)
        if isinstance(how, int):
            return row(math, Wrapped(self.style.number(how, 15), "square")), ATOM
        return row(word(message("algebra.mean") if how == "mean" else how), THIN, math), PRODUCT

    def _integral(self, term: Quantity, depth: int, *ends: Math) -> Piece:
        y, x = self._bound(term.args[0], PRODUCT, depth), self._bound(term.args[1], ATOM, depth)
        return row(Scripts(_INTEGRAL, *ends) if ends else _INTEGRAL, y, THIN, word("d"), x), PRODUCT

    def _cases(self, term: Quantity, depth: int) -> Piece:
        rows: list[tuple[Math, Math]] = []
        while not rows or self._is_unnamed(term, "where"):
            left, right, value = (self._piece(arg, depth)[0] for arg in term.args[:3])
            rows.append(
                (value, row(word(message("algebra.if")), THIN, THIN, left, sign(_RELATIONS[term.data[0]]), right))
            )
            term = term.args[3]
        rows.append((self._piece(term, depth)[0], word(message("algebra.otherwise"))))
        return Wrapped(Matrix(tuple(rows), flush_left=True), "cases"), SUM

    def _derivative(self, term: Quantity, depth: int) -> Piece:
        value, by, order = *term.args, 1
        while self._is_unnamed(value, "derivative") and value.args[1] is by:
            value, order = value.args[0], order + 1
        above, below = self._bound(value, ATOM, depth), self._bound(by, ATOM, depth)
        d: Math = word("d")
        if order > 1:
            d, below = (Scripts(each, None, self.style.number(order)) for each in (d, below))
        return Fraction(row(d, above), row(word("d"), below)), MEASURE

    def _size_and_direction(self, term: Quantity, name: str) -> Piece:
        shown = self.style.value(assumed_direction(term))
        along_z = shown.items[0] == Token("1", "number")
        return row(symbol(name, vector=False), THIN, symbol("Z", True) if along_z else shown), PRODUCT

    def _is_squared_in_place(self, power: Quantity) -> bool:
        """As in sin²φ."""
        return power.data[0] == 2 and self.style.namer(power.args[0]) is None

    def _is_unnamed(self, term: Quantity, *ops: str) -> bool:
        return term.op in ops and self.style.namer(term) is None

    def _ends_in_a_function(self, term: Quantity) -> bool:
        while self._is_unnamed(term, "mul", "neg"):
            term = term.args[-1]
        term = term.args[0] if self._is_unnamed(term, "pow") and self._is_squared_in_place(term) else term
        return self._is_unnamed(term, *_FUNCTIONS)

    def _exponent(self, term: Quantity, depth: int) -> Math:
        """A third stays a third."""
        power = term.data[0]
        if not self.numbers and term.exponent and (term.exponent.name or term.exponent.args):
            return self._piece(term.exponent, depth)[0]
        if abs(3 * power - (thirds := round(3 * power))) < 1e-12 and thirds % 3:
            return row(self.style.number(thirds), word("/"), self.style.number(3))
        return self.style.number(power)

    def _value(self, term: Quantity) -> Piece:
        if term.count is not None:
            is_typed = term.op == "value" and term.width == 1 and not self.numbers
            return (self.style.extent(term), MEASURE) if is_typed else (word("[…]"), ATOM)
        math = self.style.value(term)
        return math, SUM if math.items[0] == MINUS else ATOM if len(math.items) == 1 else MEASURE

    def _operation(self, term: Any, depth: int) -> Piece:
        def arg(index: int, least: int = SUM) -> Math:
            return self._bound(term.args[index], least, depth)

        def after_sign(index: int, least: int) -> Math:
            math = arg(index, least)
            return Wrapped(math, "brackets") if row(math).items[0] == MINUS else math

        op = term.op
        if getattr(term, "origin", None) and not self.numbers and depth < _DEEPEST:
            return self._taken(term, depth)
        if op in ("value", "found", "routine") or depth > _DEEPEST or next(self._written) > _MOST_TERMS:
            return self._value(term) if not term.free else (word("…"), ATOM)
        if op == "at_unit_speed" and (name := self.style.namer(term.args[0])) and name.startswith("n_"):
            return symbol(f"omega{name[1:]}", vector=False), ATOM  # an analogue is per rad/s, and n is in rpm
        if op in ("same", "guard", "at_unit_speed"):
            return self._piece(term.args[0], depth)
        if op in ("add", "sub"):
            return row(arg(0), sign("+" if op == "add" else "−"), after_sign(1, PRODUCT)), SUM
        if op == "neg":
            return row(MINUS, after_sign(0, PRODUCT)), PRODUCT
        if op in ("mul", "cross", "dot"):
            left, right = arg(0, PRODUCT), after_sign(1, PRODUCT if op == "mul" else MEASURE)
            if op != "mul":
                return row(left, sign("×" if op == "cross" else "·"), right), PRODUCT
            left = Wrapped(left, "brackets") if self._is_unnamed(term.args[0], "dot") else left
            right = Wrapped(right, "brackets") if self._is_unnamed(term.args[1], "dot") else right
            # Symbols stand side by side, but a number needs a dot before it, and so does a factor after sin α.
            first = row(right).items[0]
            apart = self.numbers or (isinstance(first, Token) and first.style == "number")
            apart = apart and term.args[1].name not in ("X", "Y", "Z")
            apart = apart or (
                self._ends_in_a_function(term.args[0]) and not self._is_unnamed(term.args[1], *_FUNCTIONS)
            )
            return row(left, sign("·") if apart else THIN, right), PRODUCT
        if op in ("derivative", "integral"):
            return self._value(term) if self.numbers else getattr(self, f"_{op}")(term, depth)
        if op == "where":
            return self._cases(term, depth)
        if op == "analogue" and term.args[1].args[1:]:
            d = word("∂")
            return self._value(term) if self.numbers else (Fraction(row(d, arg(0, ATOM)), row(d, arg(1))), MEASURE)
        if op == "analogue" and self.numbers:
            speed = term.args[1].args[0]
            if not speed.si:
                return self._value(term)  # at rest it is no quotient
            return Fraction(arg(0), self.style.value(speed.to("rad/s") if speed.unit.angle else speed)), MEASURE
        if op in ("div", "analogue"):
            return Fraction(arg(0), arg(1)), MEASURE
        if op == "pow" and (inner := term.args[0]).op in ("sin", "cos", "tan") and self._is_squared_in_place(term):
            squared = Scripts(word(inner.op), None, self.style.number(2))
            return row(squared, THIN, self._bound(inner.args[0], ATOM, depth)), PRODUCT
        if op == "pow":
            base = arg(0, ATOM)
            base = Wrapped(base, "brackets") if isinstance(base, Scripts) and base.above else base
            power = self._exponent(term, depth)
            return (replace(base, above=power) if isinstance(base, Scripts) else Scripts(base, None, power)), MEASURE
        if op == "sqrt_difference":
            return Wrapped(row(arg(0), sign("−"), after_sign(1, PRODUCT)), "root"), ATOM
        if op in ("sqrt", "abs"):
            return Wrapped(arg(0), "root" if op == "sqrt" else "bars"), ATOM
        if op == "direction":
            return Fraction(arg(0), Wrapped(arg(0), "bars")), MEASURE
        if op == "component":
            axis, whole = Token("xyz"[term.data[0]], "letter"), term.args[0]
            if (name := self.style.namer(whole)) is None:
                return Scripts(Wrapped(arg(0), "brackets"), axis), ATOM
            if self.numbers and not term.free:
                return self._value(term)
            base = symbol(name, vector=False)
            base = base if isinstance(base, Scripts) else Scripts(base)
            return replace(base, below=row(base.below, THIN, axis) if base.below else axis), ATOM
        if op == "vec":
            plane = term.args[2].op == "value" and term.args[2].count is None and not term.args[2].si
            return Wrapped(
                row(arg(0), separator(), arg(1), *([] if plane else [separator(), arg(2)])), "brackets"
            ), ATOM
        if op == "polar":
            return row(arg(0, MEASURE), THIN, word("∠"), THIN, arg(1, MEASURE)), PRODUCT
        if op == "negative":
            return row(word("["), arg(0), sign("<"), self.style.number(0), word("]")), ATOM
        if op == "within":
            return row(word("["), arg(1), sign("≤"), arg(0), sign("≤"), arg(2), word("]")), ATOM
        if op in ("sign", "lookup"):
            name = "sgn" if op == "sign" else term.data[0].function.replace("lookup", "tab")
            return row(word(name), Wrapped(arg(0), "brackets")), MEASURE
        if op in ("rotated", "atan2"):
            return row(word(op.replace("rotated", "rot")), Wrapped(row(arg(0), separator(), arg(1)), "brackets")), ATOM
        return row(word(_FUNCTIONS.get(op, "arg")), THIN, arg(0, ATOM)), PRODUCT
