"""The driver's position, as a drawing's title gives it."""

from dataclasses import replace

from vecmech.algebra import kinds
from vecmech.algebra.typesetting.display_units import unit_text
from vecmech.analysis.printed_angles import printed_inputs
from vecmech.analysis.solution import Solution
from vecmech.analysis.wording import input_unit
from vecmech.document.drawing.shapes import Drawing
from vecmech.document.numbers import figures_for, number_text
from vecmech.messages import message


def input_text(solution: Solution) -> str:
    unit, run = input_unit(solution.scheme.model), solution.run
    value = round(float(printed_inputs(run.analysis, run.positions)[0]) / unit.scale, 9)
    number = number_text(value, figures_for(value, 4)).replace("-", "−")
    return number + " " * (not kinds.is_angle(unit) or unit_text(unit) != "°") + unit_text(unit)


def dated(drawing: Drawing, solution: Solution) -> Drawing:
    """With the driver's position in its title."""
    return replace(drawing, title=message("drawings.at", title=drawing.title, input=input_text(solution)))
