"""A machine's sentences, and the units of its figures."""

from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Quantity, Scalar
from vecmech.algebra.typesetting.display_units import display_unit, with_unit
from vecmech.algebra.units import Unit, parse_unit
from vecmech.analysis.wording import system_of
from vecmech.document.numbers import number_text
from vecmech.document.shown import Look
from vecmech.dynamics.machine import Machine
from vecmech.dynamics.rotor import Rotor
from vecmech.messages import message

_NOISE = 1e-7  # as a fraction of a column's largest value


def say(key: str, **about: object) -> str:
    return message(f"machine.{key}", **about)


class Units:
    """A US power is in horsepower."""

    def __init__(self, machine: Rotor, look: Look) -> None:
        self.figures = look.figures
        self.system = look.system or (system_of(machine.model) if isinstance(machine, Machine) else "SI")

    def of(self, value: Quantity) -> Unit:
        if value.dimension == kinds.POWER.unit.dimension and self.system == "US":
            return parse_unit("hp")
        return display_unit(value, self.system)

    def text(self, value: Scalar) -> str:
        unit = self.of(value)
        return with_unit(number_text(value.si / unit.scale, self.figures), unit)

    def numbers(self, value: Scalar) -> Any:
        """In the unit shown. Rounding noise is 0."""
        values = value.si / self.of(value).scale
        return np.where(np.abs(values) > _NOISE * np.abs(values).max(), values, 0)
