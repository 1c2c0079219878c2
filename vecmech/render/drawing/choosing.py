"""Which position and which group of a solution a drawing shows."""

from dataclasses import replace
from typing import Any

from vecmech.algebra import kinds
from vecmech.analysis.solution import Solution
from vecmech.analysis.wording import input_unit
from vecmech.errors import VecmechError, quoted
from vecmech.mechanism import Mechanism
from vecmech.messages import message
from vecmech.model.structure import Group
from vecmech.render.angles import figures_for, printed_inputs
from vecmech.render.drawing.shapes import Drawing
from vecmech.render.figures import number_text, unit_text


def input_text(solution: Solution) -> str:
    unit, run = input_unit(solution._scheme.model), solution._run
    value = round(float(printed_inputs(run.analysis, run.positions)[0]) / unit.scale, 9)
    number = number_text(value, figures_for(value, 4)).replace("-", "−")
    return number + " " * (not kinds.is_angle(unit) or unit_text(unit) != "°") + unit_text(unit)


def one_position(solution: Any, position: int) -> Solution:
    """A mechanism stands at its start."""
    if isinstance(solution, Mechanism):
        solution = solution.solve(at=solution._model.input.start)
    if not isinstance(solution, Solution):
        raise VecmechError(f"{quoted(solution)} is not a solution; give the result of mechanism.solve(...)")
    chosen = solution.at(position)
    if not chosen.assembled:
        raise VecmechError(f"the mechanism does not assemble at {input_text(chosen)}; choose another position")
    return chosen


def group_of(solution: Solution, link: str | int) -> Group:
    solution._need_forces()
    id, structure = solution.link(link).id, solution.structure
    for group in structure.sequence:
        if id in group.links:
            return group
    raise VecmechError(f"link {id} is the frame, which is in no group; name a moving link")


def dated(drawing: Drawing, solution: Solution) -> Drawing:
    """With the driver's position in its title."""
    return replace(drawing, title=message("drawings.at", title=drawing.title, input=input_text(solution)))
