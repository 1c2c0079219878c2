"""The machine: its drive, its flywheel, its true motion, and the loads on its bearings and its frame."""

from collections.abc import Iterator

from vecmech.algebra.quantity import Scalar
from vecmech.dynamics.machine import Machine
from vecmech.errors import VecmechError
from vecmech.render import machine as shown
from vecmech.render.figures import unit_text
from vecmech.render.machine_charts import loads_chart, motion_chart
from vecmech.render.report.document import Block, Column, Figure, Heading, Numbers, Paragraph, said
from vecmech.render.report.parts import adopted, column_table, say, warning, worked
from vecmech.render.report.project import Project
from vecmech.render.tables import Heading as Section


def machine(project: Project) -> Iterator[Block]:
    """For a crank that turns fully, with something to drive."""
    try:
        found = project.machine
        blocks = [] if found is None else list(_blocks(project, found))
    except VecmechError as error:
        if project.asks_for_machine:
            raise
        found, blocks = None, [say("left_out", reason=error.problem)]
    if blocks:
        yield from (Heading(shown.said("title" if found is None or found.runs else "title_constant")), *blocks)


def _columns(results: dict[str, Scalar], units: shown.Units) -> list[Column]:
    return [Column(c.name or "", unit_text(units.of(c)), units.numbers(c)) for c in results.values()]


def _blocks(project: Project, machine: Machine) -> Iterator[Block]:
    units = shown.Units(machine, project.system)
    yield from adopted(shown.assumptions(machine, units, advise=False))
    yield from map(warning, machine._cautions)

    x, *columns = _columns(shown.motion_columns(machine), units)
    yield Numbers(shown.said("sheet"), [x, *columns])
    if project.workbook:
        return

    yield Heading(shown.said("steps"), 2)
    style = shown.step_style(project.system, project.style.noise)
    for step in shown.steps_at(machine, float(project.worked[0]._run.positions[0])):
        yield from worked(said(f"machine.step_{step.purpose}"), step.results, style)
    yield from adopted([Section(shown.said("drive")), *shown.drive_pieces(machine, units, advise=False)])
    yield from adopted([Section(shown.said("wheel")), *shown.flywheel_pieces(machine, units, advise=False)])

    yield Heading(shown.said("motion"), 2)
    x, *columns = _columns(shown.printed_motion(machine), units)
    table, figure = (
        column_table((shown.chart_title(machine),), x, columns),
        Figure(motion_chart(machine, project.system)),
    )
    yield Paragraph(said("machine.motion_lead", table=table, figure=figure))
    yield from (*adopted([shown.said("legend")]), table, figure)

    if machine.runs:
        yield from adopted([Section(shown.said("loads")), *shown.load_pieces(machine, units)])
        figure = Figure(loads_chart(machine, project.system))
        yield from (Paragraph(said("machine.loads_lead", figure=figure), "lead"), figure)
