"""Plain numbers that remember their formula, so that `2 * pi` is typeset as 2π and is a float all the same."""

import math
import operator
from collections.abc import Callable
from typing import Any

from vecmech.algebra import kinds, turns
from vecmech.algebra.quantity import Quantity, Scalar, operand
from vecmech.algebra.units import PURE

_MOST_OPERATIONS = 40  # past this it is a loop, and no formula


def _traced_operator(op: str, function: Callable[..., Any], reflected: bool = False) -> Callable[..., Any]:
    def method(*args: Any) -> Any:
        args = args[::-1] if reflected else args
        result = function(*map(untraced, args)) if all(map(is_number, args)) else NotImplemented
        return traced(result, op, *args)

    return method


class Traced:
    """With anything but another number, it does what its float or int does."""

    op: str
    args: tuple[Any, ...]
    symbol: str | None
    operations: int

    __add__, __radd__ = _traced_operator("add", operator.add), _traced_operator("add", operator.add, True)
    __sub__, __rsub__ = _traced_operator("sub", operator.sub), _traced_operator("sub", operator.sub, True)
    __mul__, __rmul__ = _traced_operator("mul", operator.mul), _traced_operator("mul", operator.mul, True)
    __pow__, __rpow__ = _traced_operator("pow", operator.pow), _traced_operator("pow", operator.pow, True)
    __truediv__ = _traced_operator("div", operator.truediv)
    __rtruediv__ = _traced_operator("div", operator.truediv, True)
    __neg__, __abs__ = _traced_operator("neg", operator.neg), _traced_operator("abs", abs)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(untraced(self)), (untraced(self),)

    def __scalar__(self) -> Quantity:
        """For `operand`. A zero stays a plain 0, which fits any unit."""
        number = untraced(self)
        if self.symbol == "pi" and number == math.pi:
            term: Quantity = Scalar.leaf((number,), kinds.NUMBER.unit, "pi")
        elif self.symbol or not number:
            term = operand(number)
            term.name, term.is_plain = self.symbol if number else None, True
        else:
            is_power = self.op == "pow"
            args = [operand(arg) for arg in (self.args[:1] if is_power else self.args)]
            term = Scalar.make(self.op, args, PURE, kinds.NUMBER.unit, (float(self.args[1]),) if is_power else ())
            term.exponent = operand(self.args[1]) if is_power else None
            term.is_plain = all(arg.is_plain or not (arg.name or arg.args) for arg in args)
        return turns.as_one_number(term)


class TracedFloat(Traced, float):
    pass


class TracedInt(Traced, int):
    pass


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def traced(number: Any, op: str, *args: Any, symbol: str | None = None) -> Any:
    """The result of an operation on plain numbers. It stays plain unless it has a symbol, or one of them is traced."""
    operations = [arg.operations + 1 for arg in args if isinstance(arg, Traced)]
    if not is_number(number) or not (symbol or 0 < sum(operations) <= _MOST_OPERATIONS):
        return number
    result = TracedInt(number) if isinstance(number, int) else TracedFloat(number)
    result.op, result.args, result.symbol, result.operations = op, args, symbol, sum(operations)
    return result


def untraced(value: Any) -> Any:
    return int(value) if isinstance(value, TracedInt) else float(value) if isinstance(value, TracedFloat) else value


pi: float = traced(math.pi, "value", symbol="pi")
