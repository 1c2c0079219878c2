"""Arithmetic on single components in SI, which is either done at once or recorded for later.

A component is a float, an array over positions, or a `Node`: a value that will be known when a
`Program` runs. Zeros and constants fold away, so z = 0 costs nothing, and an operation that is
already on the tape is not recorded again.
"""

import gc
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Floats = float | Array  # one number, or one for each position


class Node:
    __slots__ = ("args", "function", "index", "tape")

    def __init__(self, tape: "Tape", function: Callable[..., Any] | None, args: tuple[Any, ...]) -> None:
        self.tape, self.function, self.args, self.index = tape, function, args, len(tape.nodes)
        tape.nodes.append(self)


Part = float | Array | Node


class Tape:
    """The operations recorded for one mechanism, in an order in which they can run."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self._recorded: dict[Callable[..., Any], dict[tuple[Any, ...], Node]] = defaultdict(dict)

    def input(self) -> Node:
        return Node(self, None, ())

    def record(self, function: Callable[..., Any], args: tuple[Any, ...]) -> Node:
        recorded = self._recorded[function]
        if (node := recorded.get(args)) is None:
            node = recorded[args] = Node(self, function, args)
        return node


@contextmanager
def recording() -> Iterator[None]:
    """Holds the garbage collector back. It would go through all that is being built again and again, for nothing."""
    if not gc.isenabled():
        yield
        return
    try:
        gc.disable()
        yield
    finally:
        gc.enable()


def apply(function: Callable[..., Any], *args: Any) -> Any:
    for arg in args:
        if type(arg) is Node:
            return arg.tape.record(function, args)
    with np.errstate(all="ignore"):
        result = function(*args)
    return float(result) if isinstance(result, np.generic | np.ndarray) and result.ndim == 0 else result


def is_zero(a: Part) -> bool:
    """Zero at every position by construction, and not just by chance."""
    return type(a) is float and a == 0


def _made_by(a: Part, function: Callable[..., Any]) -> tuple[Any, ...]:
    return a.args if type(a) is Node and a.function is function else ()


def is_root_of(a: Part, b: Part) -> bool:
    return any(arg is b for arg in _made_by(a, np.sqrt))


def neg(a: Part) -> Part:
    if isinstance(a, float):
        return 0.0 - a
    inner = _made_by(a, np.negative)
    return inner[0] if inner else apply(np.negative, a)


def add(a: Part, b: Part) -> Part:
    if is_zero(a) or is_zero(b):
        return b if is_zero(a) else a
    if inner := _made_by(b, np.negative):
        return sub(a, inner[0])
    if inner := _made_by(a, np.negative):
        return sub(b, inner[0])
    if type(a) is Node and type(b) is Node:
        if (rest := _common_factors(a, b)) is not None:
            return reduce(mul, rest) if rest else 1.0
        if a.index > b.index:
            a, b = b, a
    return apply(np.add, a, b)


def _common_factors(a: Node, b: Node) -> list[Part] | None:
    """The factors of k, if these are k·cos² and k·sin² of one direction, as a vector along it gives in a product."""
    if not (a.function is b.function is np.multiply):
        return None
    first, second = ([x for arg in term.args for x in _made_by(arg, np.multiply) or (arg,)] for term in (a, b))
    x, y = (next((k for k in own if type(k) is Node and own.count(k) == 2), 0.0) for own in (first, second))
    rest = [k for k in first if k is not x]
    return rest if _is_unit(x, y) and Counter(rest) == Counter(k for k in second if k is not y) else None


def _is_unit(x: Part, y: Part) -> bool:
    """Whether these are the two components of a unit vector, by the way that they were made."""
    if type(x) is not Node or type(y) is not Node:
        return False
    if {x.function, y.function} == {np.cos, np.sin}:
        return x.args == y.args
    if not (x.function is y.function is np.divide) or x.args[1] is not y.args[1]:
        return False
    squares = [_made_by(term, np.multiply) for root in _made_by(x.args[1], np.sqrt) for term in _made_by(root, np.add)]
    return set(squares) == {(x.args[0],) * 2, (y.args[0],) * 2} and x is not y


def sub(a: Part, b: Part) -> Part:
    if is_zero(a) or is_zero(b):
        return neg(b) if is_zero(a) else a
    if inner := _made_by(b, np.negative):
        return add(a, inner[0])
    if inner := _made_by(a, np.negative):
        return neg(add(inner[0], b))
    return apply(np.subtract, a, b)


def mul(a: Part, b: Part) -> Part:
    if isinstance(b, float):
        if isinstance(a, float):
            return a * b
        a, b = b, a
    # Signs move outward, where a sum absorbs them.
    if inner := _made_by(a, np.negative):
        return neg(mul(inner[0], b))
    if inner := _made_by(b, np.negative):
        return neg(mul(a, inner[0]))
    if isinstance(a, float):
        if a == 0:
            return 0.0
        if a < 0 and type(b) is Node:
            return neg(mul(-a, b))
        if (inner := _made_by(b, np.multiply)) and isinstance(inner[0], float):
            return mul(a * inner[0], inner[1])
        if abs(a - 1) < 3e-16:
            return b
    elif type(a) is Node and type(b) is Node and a.index > b.index:
        a, b = b, a
    return apply(np.multiply, a, b)


def div(a: Part, b: Part) -> Part:
    if type(a) is Node and isinstance(b, float) and b != 0:
        return mul(1 / b, a)
    if is_zero(a) and not isinstance(b, float):
        return 0.0
    if inner := _made_by(a, np.negative):
        return neg(div(inner[0], b))
    if inner := _made_by(b, np.negative):
        return neg(div(a, inner[0]))
    return apply(np.divide, a, b)


def total(parts: list[Part]) -> Part:
    result: Part = 0.0
    for part in parts:
        result = add(result, part)
    return result


def length(*parts: Part) -> Part:
    present = [part for part in parts if not is_zero(part)]
    if len(present) == 1:
        return apply(np.abs, present[0])
    return apply(np.sqrt, total([mul(part, part) for part in present]))


def heading(y: Floats, x: Floats) -> Floats:
    """`np.arctan2`. On most processors a long array takes half the time by way of `np.arctan`."""
    if type(x) is np.ndarray and x.size > 256:
        angle = np.arctan(y / x)
        if not np.count_nonzero(np.isnan(angle)):  # as 0 / 0 gives
            return np.add(angle, np.copysign(np.pi, y), out=angle, where=np.signbit(x))
    return np.arctan2(y, x)


def cos_sin(angle: Part) -> tuple[Part, Part]:
    """On the tape, an angle that came from a vector's components needs no trigonometry."""
    if isinstance(angle, float) and math.isfinite(angle):
        cos, sin, noise = math.cos(angle), math.sin(angle), 4e-16 * abs(angle)
        return (0.0 if abs(cos) < noise else cos), (0.0 if abs(sin) < noise else sin)
    if inner := _made_by(angle, heading):
        y, x = inner
        size = length(x, y)
        return div(x, size), div(y, size)
    if inner := _made_by(angle, np.negative):
        c, s = cos_sin(inner[0])
        return c, neg(s)
    if inner := _made_by(angle, np.add) or _made_by(angle, np.subtract):
        (c1, s1), (c2, s2) = cos_sin(inner[0]), cos_sin(inner[1])
        s2 = s2 if _made_by(angle, np.add) else neg(s2)
        return sub(mul(c1, c2), mul(s1, s2)), add(mul(s1, c2), mul(c1, s2))
    return apply(np.cos, angle), apply(np.sin, angle)


def blank_below(value: Part, measure: Part, limit: Part) -> Part:
    """`value`, but NaN wherever `measure` is within `limit` of zero."""
    if inner := _made_by(value, np.negative):
        return neg(blank_below(inner[0], measure, limit))
    (measure,) = _made_by(measure, np.negative) or (measure,)
    if any(type(part) is Node for part in (measure, limit)):  # several values may share the comparison
        return apply(_blanked, value, apply(_near_zero, measure, limit))
    lost = _near_zero(measure, limit)
    return value if lost is None else apply(_blanked, value, lost if np.ndim(lost) else 1.0)


def _near_zero(measure: Any, limit: Any) -> Any:
    """Where it is so; None if nowhere."""
    near = np.abs(measure) <= limit
    return near if np.count_nonzero(near) else None


def _blanked(value: Floats, where: Any) -> Floats:
    return value if where is None else np.where(where, np.nan, value)
