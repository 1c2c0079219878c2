"""The point of a mechanism that draws a path."""

from dataclasses import dataclass, replace
from typing import Any

from vecmech.algebra.quantity import QuantityLike
from vecmech.errors import VecmechError, quoted
from vecmech.mechanism import Mechanism
from vecmech.methods.cycle import SteadyMotion, cycle_of, mechanism_size
from vecmech.methods.results import largest, plane


@dataclass(frozen=True, eq=False)
class Tracer:
    """A mechanism's point. Calling it gives its exact place, velocity or acceleration, as x + iy."""

    cycle: SteadyMotion
    point: str

    def __call__(self, times: Any, order: int = 0) -> Any:
        point = self.cycle.solve(times).point(self.point)
        field = ("position", "velocity_analogue", "acceleration_analogue")[order]
        return plane(getattr(point, field)) * self.cycle.speed**order

    def whole(self, order: int) -> float:
        """The largest velocity or acceleration on the path, or 0 if that is only noise."""
        size, cycle = largest(self(self.cycle.fine, order)), self.cycle
        return size if size > 1e-9 * mechanism_size(cycle.mechanism) / cycle.duration**order else 0.0


def tracer_of(mechanism: Mechanism, point: str, start: QuantityLike | None) -> Tracer:
    cycle = cycle_of(mechanism)
    tracer = Tracer(cycle if start is None else cycle.starting(start), point)
    if not tracer.whole(1):
        raise VecmechError(f"the point {quoted(point)} does not move, so it has no path; choose another")
    return replace(tracer, point=cycle.solve(0.0).point(point).name)
