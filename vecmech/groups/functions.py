"""A load that a Python function gives, and the motion that the function is shown."""

from collections.abc import Callable
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from vecmech import names
from vecmech.algebra import kinds
from vecmech.algebra.functions import dot, zero
from vecmech.algebra.kinds import Kind
from vecmech.algebra.quantity import Quantity, Vector
from vecmech.algebra.routine import Routine
from vecmech.algebra.tape import Array
from vecmech.errors import VecmechError, located
from vecmech.groups.sheet import Sheet
from vecmech.model.fields import ValueReader

_MOTION = ("position", "velocity", "acceleration")
Fields = dict[str, dict[str, dict[str, Quantity]]]  # by sort, owner and name


@dataclass(frozen=True, eq=False)
class LoadState:
    """The mechanism at one position. It answers as a solution does: `motion.point("B").velocity`."""

    _function: "LoadFunction"
    _components: list[float]

    @property
    def input(self) -> Any:
        return self._of("input", "input").value

    def point(self, name: str) -> Any:
        return self._of("point", name)

    def link(self, id: str | int) -> Any:
        return self._of("link", id)

    def slide(self, id: str | int) -> Any:
        return self._of("slider", id)

    def _of(self, sort: str, typed: str | int) -> SimpleNamespace:
        owners, values = self._function.fields[sort], {}
        for field, like in owners[names.find(typed, owners, f"there is no {sort}")].items():
            start = self._function.starts[id(like)]
            unit = kinds.ANGLE.unit if field == "angle" or kinds.is_angle(like.unit) else kinds.si_unit(like.dimension)
            values[field] = like.leaf(tuple(self._components[start : start + like.width]), unit)
        return SimpleNamespace(**values)


class LoadFunction(Routine):
    """Calls the function for one position at a time, so that an `if` in it means what it says."""

    repeatable = False  # it may read a variable that the user has changed since

    def __init__(self, sheet: Sheet, function: Callable[[LoadState], Any], kind: Kind, place: str) -> None:
        self.function, self.kind, self.place = function, kind, place
        self.fields, self.values = _fields(sheet), ValueReader({})
        super().__init__([q for owners in self.fields.values() for own in owners.values() for q in own.values()])
        starts = np.cumsum([0, *(each.width for each in self.arguments)]).tolist()
        self.starts = dict(zip(map(id, self.arguments), starts, strict=False))

    @property
    def result(self) -> Any:
        unit = self.kind.unit
        return self.vector((0, 1, None), unit) if self.kind is kinds.FORCE else self.scalar(0, unit)

    def compute(self, components: Array) -> Array:
        results = np.full((2, components.shape[1]), np.nan)
        for index in np.flatnonzero(np.isfinite(components).all(axis=0)):
            with located(self.place, ": "):
                results[:, index] = self._read(self.function(LoadState(self, components[:, index].tolist())))
        return results

    def _read(self, value: Any) -> Any:
        if value is None:
            raise VecmechError(f"the function returns nothing; return {self.kind.name}, or 0")
        if self.kind is kinds.FORCE:
            force = self.values.vector(value, self.kind)
            self.values.scalar(force.y, self.kind)
            return force.si[:2]
        along_z = self.kind is kinds.MOMENT and isinstance(value, Vector) and not value.si[:2].any()
        return self.values.scalar(value.z if along_z else value, self.kind).si


def _fields(sheet: Sheet) -> Fields:
    def rate(vector: Vector | None, kind: Kind) -> Vector:
        return zero(kind) if vector is None else vector

    return {
        "input": {"input": {"value": sheet.inputs[0]}},
        "point": {p: dict(zip(_MOTION, (sheet.r[p], sheet.v[p], sheet.a[p]), strict=True)) for p in sheet.model.points},
        "link": {
            link: {
                "angle": sheet.phi[link],
                "omega": rate(sheet.omega[link], kinds.ANGULAR_VELOCITY),
                "epsilon": rate(sheet.epsilon[link], kinds.ANGULAR_ACCELERATION),
            }
            for link in sheet.model.links
        },
        "slider": {
            k: dict(
                zip(_MOTION, (s, dot(sheet.v_slide[k], sheet.e[k]), dot(sheet.a_slide[k], sheet.e[k])), strict=True)
            )
            for k, s in sheet.s.items()
        },
    }
