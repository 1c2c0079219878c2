"""Where some parameters enter a model, and whether its quantities follow them as expressions."""

import dataclasses
import math
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np

from vecmech.algebra.quantity import Quantity, Scalar
from vecmech.algebra.term import walk
from vecmech.model.parts import Model

# Fields of the model of which the reader takes any value, and those of which it surely takes a positive one.
_ANY = {"parameters", "places", "near", "angle", "speed", "acceleration", "start", "end", "force", "moment", "pressure"}
_POSITIVE = {"mass", "inertia", "gravity", "bore", "stiffness", "damping", "free", "coefficient", "radius", "length"}

Place = tuple[Any, ...]


@dataclasses.dataclass(frozen=True, eq=False)
class Dependence:
    """With other values of the parameters the model is the same, as long as these stay so."""

    finite: list[Quantity]
    positive: list[Quantity]


def nudged(parameters: Mapping[str, Scalar], names: Collection[str]) -> dict[str, Scalar]:
    """Each a little changed, and by its own fraction, so that no formula of them stays the same."""
    changes = {name: 1e-6 * math.sqrt(number) for number, name in enumerate(names, 2)}
    return {
        name: Scalar.leaf((parameters[name].si * (1 + change) or change,), parameters[name].unit)
        for name, change in changes.items()
    }


def dependence(model: Model, probe: Model, names: Collection[str]) -> Dependence | None:
    """None if the reader decides anything more from these parameters. `probe` was read with them `nudged`."""
    if _outline(model, names) != _outline(probe, names):
        return None  # a value was copied, as into a table or an exponent, and would not follow its parameter
    swept, found = {id(model.parameters[name]) for name in names}, Dependence([], [])
    for _, field, value in _contents(model):
        if isinstance(value, Quantity) and any(id(term) in swept for term in walk([value])):
            if field not in _ANY | _POSITIVE:
                return None
            (found.finite if field in _ANY else found.positive).append(value)
    return found


def _contents(value: object, place: Place = (), field: str = "") -> Iterator[tuple[Place, str, Any]]:
    if dataclasses.is_dataclass(value) and not callable(value):
        for each in dataclasses.fields(value):
            yield from _contents(getattr(value, each.name), (*place, each.name), each.name)
    elif isinstance(value, Mapping | tuple):
        for key, entry in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _contents(entry, (*place, key), field)
    else:
        yield place, field, value


def _outline(model: Model, names: Collection[str]) -> dict[Place, Any]:
    """All that a model holds, but for the values of these parameters."""
    swept = {id(model.parameters[name]) for name in names}

    def terms(quantity: Quantity) -> list[Any]:
        return [
            (term.op, term.data, [np.asarray(part).tobytes() for part in term.parts if not term.args])
            for term in walk([quantity], lambda term: id(term) in swept)
        ]

    return {place: terms(value) if isinstance(value, Quantity) else value for place, _, value in _contents(model)}
