"""Whether a mechanism follows a parameter that is changed. Only a formula follows it."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from vecmech.algebra.formulas import is_formula
from vecmech.algebra.quantity import Quantity
from vecmech.algebra.term import walk
from vecmech.errors import warn
from vecmech.names import skeleton


def question_uses(description: Mapping[str, Any], changed: Collection[str]) -> None:
    """Warn of a parameter that no formula uses, and of a value that Python has computed from one."""
    parameters = description.get("parameters", {})
    values = list(_values({key: entry for key, entry in description.items() if key != "parameters"}, ""))
    waiting = {skeleton(name): name for name in parameters}
    for _, value in values:  # it grows by each parameter that is used
        for word in re.findall(r"[^\W\d]\w*", value) if is_formula(value) else ():
            name = waiting.pop(skeleton(word), None)
            if name is not None and (name not in changed or is_formula(parameters[name])):
                values.append((f"parameters.{name}", parameters[name]))
    for name in changed:
        given = parameters[name]
        copies = [place for place, value in values if isinstance(value, Quantity) and _holds(value, given)]
        cure = f'where it belongs, write a formula of it as a text, such as "= {name}"'
        if copies:
            warn(f"{copies[0]} was computed in Python from the old value of {name}, and does not follow it; {cure}")
        elif skeleton(name) in waiting:
            warn(f"nothing in the mechanism uses the parameter {name}, so changing it changes nothing; {cure}")


def _holds(value: Quantity, given: object) -> bool:
    return any(term is given for term in walk([value]))


def _values(value: object, place: str) -> Iterator[tuple[str, Any]]:
    if isinstance(value, Mapping):
        for key, entry in value.items():
            yield from _values(entry, f"{place}.{key}".lstrip("."))
    elif isinstance(value, list):
        for entry in value:
            yield from _values(entry, place)
    else:
        yield place, value
