"""What an assignment makes of its value: a quantity that has the variable's name."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pint

from vecmech.algebra.quantity import Quantity, is_bare, operand
from vecmech.algebra.source import name_from_variable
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


def has_same_numbers(old: Any, new: Any) -> bool:
    if not (isinstance(old, Quantity) and type(old) is type(new) and (old.name, old.unit) == (new.name, new.unit)):
        return False
    pairs = zip(old.parts or (), new.parts or (), strict=False)
    return (
        old.free == new.free and all(np.array_equal(a, b, equal_nan=True) for a, b in pairs)
    ) or old.op == new.op == "unknown"
