"""What an assignment makes of its value: a quantity that has the variable's name."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pint

from vecmech.algebra.quantity import Quantity, is_bare, operand
from vecmech.algebra.source import name_from_variable
from vecmech.algebra.term import Term
from vecmech.algebra.traced import is_number, traced, untraced
from vecmech.errors import VecmechError
from vecmech.own_sheet.statements import Statement

_NAME_THEIR_OWN = {"find", "fit", "minerr", "load_table"}


def as_quantity(value: Any) -> Any:
    """A pint quantity as a scalar, unless it is none of mechanics, as a temperature is not."""
    with suppress(VecmechError):
        return operand(value) if isinstance(value, pint.Quantity) else value
    return value


def is_ordinary_number(value: Any) -> bool:
    """Python's whole numbers have no limit, but a scalar's have."""
    return is_number(value) and (isinstance(value, float) or abs(value) < 2**63)


def with_symbol(variable: str, value: Any) -> Any:
    is_shown = is_ordinary_number(value) and not variable.startswith("_")
    return traced(untraced(value), "value", symbol=name_from_variable(variable)) if is_shown else value


def named(variable: str, value: Any, statement: Statement, before: Mapping[str, Any]) -> Any:
    """An unknown, its answer, and a result of `.named` keep their own names. `before` has the statement's variables."""
    if not isinstance(value, Quantity) or variable.startswith("_") or value.op == "unknown":
        return value
    name, held = name_from_variable(variable), before[variable]
    was_sought = isinstance(held, Quantity) and held.op == "unknown" and held.name == value.name
    if value.name and (value.name == name or was_sought or "named" in statement.calls):
        return value
    alike = [value]
    while alike[-1].op == "same" and alike[-1].args[0].name == value.name:
        alike.append(alike[-1].args[0])
    if value.name and statement.calls & _NAME_THEIR_OWN and not any(old is alike[-1] for old in before.values()):
        for each in alike:  # it is new, so nothing else knows it by its first name
            each.name = name
        return value
    result = value.named(name)
    result.is_plain = is_bare(value) and bool(np.any(value.parts))
    return result


def is_unchanged(old: Any, new: Any) -> bool:
    """Whether the cells that have used the old value would come out the same with the new one."""
    if type(old) is type(new) and isinstance(old, int | float | str):
        return old == new
    if type(old) is type(new) and isinstance(old, tuple) and len(old) == len(new):
        return all(map(is_unchanged, old, new))
    return old is new


def is_made_alike(old: Any, new: Any) -> bool:
    """Equal values would not do: at t = 0, k t is the same for any k, but its derivative is not."""
    pending, seen = [(old, new)], set()
    while pending:
        a, b = pending.pop()
        if a is b or (id(a), id(b)) in seen:
            continue
        if not (isinstance(a, Term) and type(a) is type(b) and _form_of(a) == _form_of(b)):
            return False
        numbers = zip(a.parts, b.parts, strict=True) if isinstance(a, Quantity) and not a.free else ()
        if not all(np.array_equal(x, y, equal_nan=True) for x, y in numbers):
            return False
        seen.add((id(a), id(b)))
        pending += zip(a.args, b.args, strict=True)
        pending += [(a.data[0].guess, b.data[0].guess)] if a.op == "unknown" else []
    return isinstance(old, Quantity)


def _form_of(term: Term) -> tuple[Any, ...]:
    data = term.data[0].form if term.op == "unknown" else term.data
    return term.op, term.name, len(term.args), bool(term.free), data, getattr(term, "own_unit", None)
