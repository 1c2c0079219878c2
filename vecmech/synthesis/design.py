"""A synthesised mechanism, and the record of the steps that gave its dimensions."""

from collections.abc import Mapping
from typing import Any

from vecmech.algebra.kinds import is_angle
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.algebra.steps import Record, Steps
from vecmech.algebra.units import Unit, parse_unit
from vecmech.document.blocks import Section
from vecmech.document.shown import Look, Shown
from vecmech.mechanism import Mechanism


class Design(Mechanism, Shown):
    """An ordinary mechanism, whose `parameters` were found by its `steps`."""

    steps: Steps

    def __section__(self, look: Look) -> Section:
        from vecmech.synthesis.section import design_section

        return design_section(self, look)

    @classmethod
    def from_record(cls, description: Mapping[str, Any], record: Record) -> "Design":
        design = cls(**description)
        design.steps = Steps(record.steps)
        return design


def typed(value: Scalar, unit: Unit | None = None, figures: int = 12) -> str:
    """A value as a file has it."""
    unit = unit or (parse_unit("deg") if is_angle(value.unit) else value.unit)
    return f"{round(value.si / unit.scale, 12) + 0.0:.{figures}g} {unit}"


def typed_place(place: Vector, unit: Unit, figures: int = 12) -> list[str]:
    return [typed(place.x, unit, figures), typed(place.y, unit, figures)]
