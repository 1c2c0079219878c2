"""Central differences, and their error against the step."""

from dataclasses import replace

import numpy as np

from vecmech.document.blocks import Section
from vecmech.document.drawing.chart import Axis, Chart, Curve, Panel
from vecmech.document.drawing.picture import Picture
from vecmech.document.shown import Look
from vecmech.methods.differences import Differences, StepErrors
from vecmech.methods.sections.diagrams import miss, nodes, note
from vecmech.methods.sections.pages import axis, column, formulas, letter, say, table


def _misses(item: Differences) -> list[str]:
    symbol = item.diagram._subject.symbol
    return [*miss(symbol(1), item.velocity_error), *miss(symbol(2), item.acceleration_error)]


def section(item: Differences | StepErrors, look: Look) -> Section:
    if isinstance(item, StepErrors):
        errors = ((say("of_velocity"), item.velocity), (say("of_acceleration"), item.acceleration))
        yield from table([column(item.step.name or "", item.step), *(column(*each, figures=3) for each in errors)])
        yield say("step_estimated" if item.estimated else "step_measured")
        return
    diagram = item.diagram
    yield note(diagram)
    yield formulas([item.velocity, item.acceleration])
    columns = [*nodes(diagram), column(letter(diagram.values.name), diagram.values)]
    for order, found, exact in (
        (1, item.velocity, item.exact_velocity),
        (2, item.acceleration, item.exact_acceleration),
    ):
        name = letter(diagram._subject.symbol(order))
        columns += [column(name, found)] + ([] if exact is None else [column(f"{name} {say('exact')}", exact, found)])
    yield from table(columns)
    yield from _misses(item)


def curves(item: Differences) -> Picture[Chart]:
    subject, t, panels = item.diagram._subject, item.diagram.time, []
    fine = np.linspace(0, t.si[-1], 361)
    for order, found in ((1, item.velocity), (2, item.acceleration)):
        lines = [Curve(fine, subject.exact(fine, order), say("exact"))] if subject.exact else []
        lines.append(Curve(t.si, found.si, say("by_differences"), style="markers" if lines else "marked"))
        panels.append(Panel(axis(found, subject.symbol(order))[0], tuple(lines)))
    return Picture(Chart(axis(t)[0], tuple(panels), say("differences"), (note(item.diagram), *_misses(item))))


def errors(item: StepErrors) -> Picture[Chart]:
    x, scale = axis(item.step)
    lines = tuple(
        Curve(item.step.si / scale, np.where(error.si > 0, error.magnitude, np.nan), say(f"of_{key}"), style="marked")
        for key, error in (("velocity", item.velocity), ("acceleration", item.acceleration))
    )
    positive = any(np.isfinite(line.y).any() for line in lines)
    panel = Panel(Axis(say("error"), unit="%", log=positive), lines)
    caption = say("step_estimated" if item.estimated else "step_measured")
    return Picture(Chart(replace(x, log=True), (panel,), say("step_title"), (caption,)))
