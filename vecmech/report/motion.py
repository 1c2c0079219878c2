"""The motion over the whole cycle: its tables, its graphs, and the figures that describe it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from vecmech.algebra.tape import Array
from vecmech.analysis.columns import input_column, result_columns
from vecmech.analysis.printed_angles import cycle_of, printed_inputs
from vecmech.analysis.solution import Solution
from vecmech.document.blocks import Animation, Column, Figure, Numbers, Section, warning
from vecmech.document.drawing.chart import Axis, Chart, Curve, Panel
from vecmech.document.text import said
from vecmech.linkage.project import Project
from vecmech.live_view.opening import embedded
from vecmech.live_view.scene import default_graphs, scene_of
from vecmech.messages import message
from vecmech.report.parts import column_table, say, title


def cycle(project: Project) -> Section:
    yield title("cycle")
    if project.cycle is None:
        yield say("no_cycle")
        return
    yield say("cycle_steps" if project.model.duration is None else "time_steps", count=len(project.cycle.run.positions))
    yield from map(warning, project.cycle.run.warnings)
    yield Animation(lambda: embedded(_scene(project)))
    yield title("cycle_tables", 2)
    yield from cycle_tables(project, "links", "points", "slides")
    yield title("graphs", 2)
    yield from _graphs(project)


def cycle_numbers(project: Project, topics: Sequence[str] = ("links", "points", "slides")) -> Section:
    return numbers_of(project, project.cycle, topics) if project.cycle else ()


def numbers_of(project: Project, solution: Solution, topics: Sequence[str]) -> Section:
    given, columns = input_column(solution, project.system), result_columns(solution, project.system)
    return (Numbers(message(f"report.{topic}_sheet"), [given, *columns[topic]]) for topic in topics if topic in columns)


def cycle_tables(project: Project, *topics: str) -> Section:
    assert project.cycle is not None
    given, columns = input_column(project.cycle, project.system), project.printed(project.cycle)
    for topic in (topic for topic in topics if topic in columns):
        table = column_table(said(f"report.{topic}_cycle"), given, columns[topic], project.style.figures)
        yield from (say(f"{topic}_cycle_lead", "lead", table=table), table)


def graph(project: Project, caption: str, panels: Sequence[tuple[str, Sequence[Column]]]) -> Figure:
    """A panel for each symbol and its columns, which are of the project's fine steps."""
    x = input_column(project.fine[0], project.system)
    drawn = []
    for name, columns in panels:
        curves = tuple(Curve(x.values, _unbroken(c), symbol=c.symbol * (len(columns) > 1)) for c in columns)
        symbol, unit = name if len(columns) > 1 else columns[0].symbol, columns[0].unit
        drawn.append(Panel(Axis("", symbol, unit, period=360 if unit == "°" else None), curves))
    backwards = project.model.input.turns and project.model.input.sense < 0
    notes = (message("machine.clockwise"),) * backwards
    return Figure(Chart(Axis("", x.symbol, x.unit, period=cycle_of(project.analysis)), tuple(drawn), caption, notes))


def _unbroken(column: Column) -> Array:
    """An angle goes on through a full turn, and does not jump."""
    values, known = column.values.copy(), np.isfinite(column.values)
    if column.unit == "°":
        values[known] = np.unwrap(values[known], period=360)
    return values


def _graphs(project: Project) -> Section:
    """The last link that is paired with the frame, and then every link that turns unevenly."""
    solution, driver = project.fine[0], project.model.input.symbol.removeprefix("phi_")
    columns = result_columns(solution, project.system)
    last = [pair for pair in solution.structure.pairs if pair.first == project.model.frame][-1]
    owner = last.slider or last.second
    own = [column for column in columns["slides" if last.slider else "links"] if column.owner == owner][:3]
    figure = graph(project, message("report.output_graph", link=owner), [("", [column]) for column in own])
    yield say(
        "output_graph_lead" if project.model.duration is None else "time_graph_lead", "lead", figure=figure, link=owner
    )
    yield figure

    turning = [c for c in columns["links"] if c.owner != driver and np.nan_to_num(c.values).any()]
    panels = [(head, [c for c in turning if c.symbol == f"{head}_{c.owner}"]) for head in ("omega", "epsilon")]
    if panels := [panel for panel in panels if any(column not in own for column in panel[1])]:
        figure = graph(project, message("report.links_graph"), panels)
        yield say("links_graph_lead", "lead", figure=figure)
        yield figure


def _scene(project: Project) -> dict[str, Any]:
    """It opens at the position that is worked in full."""
    fine, cyclic = project.fine
    inputs = printed_inputs(project.analysis, fine.run.positions)
    solution = Solution(fine.run.moved_to(inputs, False, True), True)
    start = int(np.abs(inputs - project.chosen.run.positions[0]).argmin())
    return scene_of(solution, cyclic, default_graphs(solution), project.system) | {"notes": [], "start": start}
