"""A machine's sentences, and the units of its figures."""

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Quantity
from vecmech.algebra.typesetting.measures import Measures
from vecmech.algebra.units import Unit, parse_unit
from vecmech.analysis.wording import system_of
from vecmech.document.shown import Look
from vecmech.dynamics.machine import Machine
from vecmech.dynamics.rotor import Rotor
from vecmech.messages import sentences_of

say = sentences_of("machine")


class MachineMeasures(Measures):
    """A US power is in horsepower."""

    noise = 1e-7

    def __init__(self, machine: Rotor, look: Look) -> None:
        super().__init__(look, system_of(machine.model) if isinstance(machine, Machine) else "SI")

    def unit(self, value: Quantity) -> Unit:
        is_power = value.dimension == kinds.POWER.unit.dimension
        return parse_unit("hp") if is_power and self.system == "US" else super().unit(value)
