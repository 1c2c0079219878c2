"""Turning a start that is given as "the beginning of the working stroke" into an angle.

Each assembly begins its working stroke at an angle of its own, and `[near]` describes the mechanism at that angle.
So the assemblies that `[near]` picks around the turn are each taken to their beginning, and the nearest there is kept.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from vecmech.algebra.quantity import Vector
from vecmech.analysis.run import Analysis, Run
from vecmech.analysis.scheme import Scheme
from vecmech.analysis.travel import TURN
from vecmech.cycle.figures import Cycle
from vecmech.cycle.outputs import output_of
from vecmech.errors import VecmechError, warn
from vecmech.model.parts import Model
from vecmech.model.structure import Structure

_TRIALS = (np.array([0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11]) + 0.23) * (TURN / 12)  # off the round angles
_SAME = 1e-4  # of the mechanism's size


@dataclass(frozen=True, eq=False)
class _Beginning:
    cycle: Cycle
    angle: float
    pose: dict[str, Vector]
    size: float

    def distance(self, places: dict[str, Vector]) -> float:
        return float(np.linalg.norm([(self.pose[p].si - place.si) / self.size for p, place in places.items()]))

    @cached_property
    def agrees(self) -> bool:
        """Whether `[near]` picks this assembly at this angle."""
        return _same(self, Analysis(self.cycle.analysis.scheme.started_at(self.angle)))


def at_working_stroke(model: Model, structure: Structure) -> Model:
    """The model with that angle as its start, and with a `near` that picks the same assembly there."""
    found: list[_Beginning] = []
    problems: list[VecmechError] = []
    near, scheme = dict(model.near), Scheme(model, structure)
    output_of(scheme, model.driver.working_stroke and model.driver.working_stroke.output)
    for trial in _TRIALS.tolist():
        analysis = Analysis(scheme.started_at(trial))
        if any(_same(each, analysis) for each in found):
            continue
        try:
            cycle = Cycle(analysis)
            angle = cycle.working.start.si
        except VecmechError as problem:
            problems.append(problem)
            continue
        found.append(_Beginning(cycle, angle, _pose(analysis, angle), analysis.scheme.sheet.size))
        if near and found[-1].distance(near) < _SAME and found[-1].agrees:
            break
    if not found:
        raise VecmechError(
            f"{problems[0].problem.partition('; ')[0]}; check the lengths, or give the start as an angle"
        )

    least = min(each.distance(near) for each in found)
    nearest = [each for each in found if each.distance(near) < least + 1e-9]
    # Where [near] itself leads to the assembly, it stays, and so does any warning that it leaves a choice open.
    agreed = next((each for each in nearest if each.agrees), None)
    best = agreed or nearest[0]
    if agreed is None and (problems or len(nearest) > 1):
        warn("[near] does not fit the beginning of the working stroke; give the points as they stand there")
    cycle = best.cycle
    if cycle.rule == "even":
        warn(
            f"both strokes of {cycle.watched.text} take equally long, so the one in which its position falls was taken "
            'as the working stroke; add direction = "-" to start to keep it, or "+" for the other'
        )
    return replace(scheme.started_at(best.angle).model, near=near if agreed else best.pose)


def _pose(analysis: Analysis, angle: float) -> dict[str, Vector]:
    run = Run(analysis, np.array([angle]), single=True, forces=False)
    return {point: run.value(motion[0]) for point, motion in analysis.scheme.points.items()}


def _same(beginning: _Beginning, analysis: Analysis) -> bool:
    """Whether this analysis follows the assembly that has that beginning."""
    if analysis.travel.period is None or beginning.distance(_pose(analysis, beginning.angle)) > _SAME:
        return False
    # A slotted link may lie either way along its slot without moving any point.
    ours, theirs = (
        np.exp(1j * np.array([run.value(link[0]).si for link in run.scheme.links.values()]))
        for run in (Run(a, np.array([beginning.angle]), True, False) for a in (analysis, beginning.cycle.analysis))
    )
    return bool(np.abs(ours - theirs).max() < _SAME)
