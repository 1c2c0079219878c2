"""The graphs that show a dwell: the output's motion through the cycle, and a close-up of each rest."""

import numpy as np

from vecmech.algebra.kinds import is_angle
from vecmech.algebra.tape import Array
from vecmech.algebra.typesetting.display_units import unit_text
from vecmech.algebra.typesetting.measures import Measures
from vecmech.algebra.units import parse_unit
from vecmech.analysis.printed_angles import cycle_of
from vecmech.cycle.figures import Cycle
from vecmech.document.blocks import Figure, Paragraph, Section
from vecmech.document.drawing.chart import Axis, Chart, Curve, Panel, Span
from vecmech.document.text import said
from vecmech.messages import message

_MOST_CLOSE_UPS = 3
_MARGIN = 0.04  # of a dwell's length, on each side of its close-up


def dwell_graphs(cycle: Cycle, measures: Measures) -> Section:
    course, motion = cycle.course, cycle.phases.motion
    dwells = sorted(cycle.phases.dwells, key=lambda dwell: -np.round(dwell.duration, 9))
    x_unit, y_unit = measures.unit(cycle.input_at(0)), measures.unit(cycle.stroke)
    x_axis = Axis("", cycle.model.input.symbol, unit_text(x_unit), period=cycle_of(cycle.analysis))

    def x(t: Array) -> Array:
        return (course.origin + course.sense * t) / x_unit.scale

    # A closed cycle is drawn from the end of its longest dwell, so that no dwell is cut in two.
    first = dwells[0].last.t if course.periodic else 0.0
    starts = [first + (dwell.first.t - first) % course.length for dwell in dwells]
    ends = [start + np.array([0, dwell.duration]) for start, dwell in zip(starts, dwells, strict=True)]
    spans = [Span(min(x(t)), max(x(t)), message("cycle.dwell") * (index == 0)) for index, t in enumerate(ends)]
    t = first + course.grid[::2]
    above, below = (parse_unit("rad") if is_angle(unit) else unit for unit in (y_unit, x_unit))
    rate = f"{unit_text(above)}/{unit_text(below)}"
    curves = {
        Axis("", "S", unit_text(y_unit)): motion.position(t) / y_unit.scale,
        Axis("", "S′", rate): motion.first(t) / above.scale * below.scale,
        Axis("", "S″", f"{rate}²"): motion.second(t) / above.scale * below.scale**2,
    }
    panels = [Panel(axis, (Curve(x(t), values),), tuple(spans)) for axis, values in curves.items()]
    figures = [Figure(Chart(x_axis, tuple(panels), message("cycle.dwell_graph")))]

    for number, (span, own) in enumerate(zip(spans[:_MOST_CLOSE_UPS], ends, strict=False), 1):
        t = own[0] + np.ptp(own) * np.linspace(-_MARGIN, 1 + _MARGIN, 301)
        t = t if course.periodic else np.clip(t, 0, course.length)
        drift = (motion.position(t) - motion.position(own[:1])) / y_unit.scale
        panel = Panel(Axis("", "ΔS", unit_text(y_unit)), (Curve(x(t), drift),), (span,))
        figures.append(Figure(Chart(x_axis, (panel,), message("cycle.dwell_close_up", number=number))))
    yield Paragraph(said("cycle.dwell_graphs", whole=figures[0], close_up=figures[1]), "lead")
    yield from figures
