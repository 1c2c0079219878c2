"""Positions, velocities and accelerations, group by group, with their plans."""

import math
from collections.abc import Collection
from dataclasses import replace

from vecmech.algebra import kinds
from vecmech.algebra.typesetting.sections import grouped
from vecmech.analysis.solution import Solution
from vecmech.document.blocks import Figure, Heading, Section, Table, warning
from vecmech.document.drawing.shapes import Arrow, Drawing
from vecmech.document.pages import headed
from vecmech.document.symbols import symbol
from vecmech.document.text import Text, said
from vecmech.linkage.project import Project
from vecmech.messages import message
from vecmech.plans.kinematic_scheme import LENGTH, position_plan
from vecmech.plans.plates import is_blank, plate
from vecmech.plans.signs import sense_sign
from vecmech.plans.titles import input_text
from vecmech.plans.vector_plans import acceleration_drawing, velocity_drawing
from vecmech.report.parts import direction_of, headers, number, say, title

_MOST_OVERLAID = 24
_SHORTEST = 1e-6  # mm


def positions(project: Project) -> Section:
    yield title("positions")
    yield from project.each_position(_positions)


def _positions(project: Project, solution: Solution) -> Section:
    """The first position is drawn over the steps of the cycle, with the paths of the centres of mass."""
    count = len(project.cycle.run.positions) if project.cycle and solution is project.worked[0] else 0
    count, rest = divmod(count, project.model.turns)  # so that the plan and the tables number the positions alike
    count = 12 if rest or count > _MOST_OVERLAID else count
    fixed = project.model.links[project.model.frame].points
    centres = [link.centre for link in project.model.moving_links if link.centre in link.points and link.centre]
    hinges = {pair.at for pair in solution.structure.pairs}
    paths = [name for name in centres if name not in (*fixed, *hinges)] * bool(count)

    def draw(scale: float | None) -> Drawing:
        return replace(position_plan(solution, count, paths, scale), title=message("report.position_plan"))

    figure = plate(solution, "SCHEME", "mu_l", LENGTH, draw)
    key = "not_overlaid" if not count else "overlaid" if project.model.duration is None else "overlaid_in_time"
    yield say(key, "lead", figure=figure, input=input_text(solution), count=count)
    yield from [say("paths", "lead")] * bool(paths)
    yield figure
    yield from grouped(solution.steps.select("positions"), project.style)


def velocities(project: Project) -> Section:
    yield title("velocities")
    yield say("velocities_method")
    yield from project.each_position(_velocities)


def accelerations(project: Project) -> Section:
    yield title("accelerations")
    yield say("accelerations_method")
    yield from project.each_position(_accelerations)


def _velocities(project: Project, solution: Solution) -> Section:
    dimension = kinds.VELOCITY.unit.dimension
    plan = plate(solution, "VELOCITY_PLAN", "mu_v", dimension, lambda scale: velocity_drawing(solution, scale))
    return _rates(project, solution, "velocities", plan, "omega")


def _accelerations(project: Project, solution: Solution) -> Section:
    dimension = kinds.ACCELERATION.unit.dimension
    plan = plate(solution, "ACCELERATION_PLAN", "mu_a", dimension, lambda scale: acceleration_drawing(solution, scale))
    return _rates(project, solution, "accelerations", plan, "epsilon")


def _rates(project: Project, solution: Solution, stage: str, plan: Figure, angular: str) -> Section:
    yield from map(warning, solution.run.warnings)
    steps = solution.steps.select(stage)
    yield from grouped(steps, project.style)
    yield Heading(message(f"view.{stage}"))
    columns = [c for c in project.printed(solution)["links"] if c.symbol == f"{angular}_{c.owner}"]
    figures = project.style.figures
    rows: list[list[Text]] = [[(c.owner,), number(c.values[0], figures), (_sense(c.values[0]),)] for c in columns]
    caption = said(f"report.{angular}_table", input=input_text(solution))
    links = Table(caption, [*headers("link"), headed(angular, columns[0].unit), *headers("sense")], rows)
    if is_blank(plan):
        yield say("no_plan", table=links)
    else:
        nil = {r.name for step in steps for r in step.results if not project.style.noise.cleaned(r).any()}
        vectors = _measured(plan, input_text(solution), nil, figures)
        yield say("plan", "lead", figure=plan, vectors=vectors, links=links)
        yield from (plan, vectors)
    yield links


def _sense(value: float) -> str:
    return sense_sign(value) if value and math.isfinite(value) else "—"


def _measured(plan: Figure, position: str, nil: Collection[str | None], figures: int) -> Table:
    """Each vector of a plan, with its length there. A plan's scale is in SI, so its values are too."""
    drawing = plan.picture
    assert isinstance(drawing, Drawing) and drawing.scale and plan.scale
    sides = {s.name: complex(s.head - s.tail) for s in drawing.shapes if isinstance(s, Arrow) and s.name}
    rows: list[list[Text]] = []
    for name, side in sides.items():
        if abs(side) > _SHORTEST and name.removeprefix("−") not in nil:
            angle = direction_of(side.real, side.imag)
            cells = number(abs(side) * drawing.scale, figures), angle, number(round(abs(side) + 1e-9, 1))
            vector = (*["−"] * name.startswith("−"), symbol(name.removeprefix("−"), True))
            rows.append([vector, *cells])
    first, size, direction, length = headers("vector", "size", "direction", "length")
    unit = plan.scale.unit
    heads = [first, headed(size, unit), headed(direction, "°"), headed(length, message("numbers.mm"))]
    return Table(said("report.vectors_table", input=position), heads, rows)
