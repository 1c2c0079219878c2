"""The loads, the reactions of each group, and the driver's balance."""

from collections.abc import Iterator

from vecmech.algebra.steps import Step
from vecmech.algebra.typesetting.sections import by_group, grouped, step_blocks
from vecmech.analysis.columns import balancing_columns, has_forces, input_column, result_columns
from vecmech.analysis.section import friction_sentences
from vecmech.analysis.solution import Solution
from vecmech.document.blocks import Figure, Heading, Paragraph, Section, Table, warning
from vecmech.document.pages import headed
from vecmech.document.symbols import symbol
from vecmech.document.text import Text, said
from vecmech.linkage.project import Project
from vecmech.messages import message
from vecmech.model.structure import Group
from vecmech.names import joined
from vecmech.plans.forces import FORCE, force_plan_drawing, free_body_drawing
from vecmech.plans.kinematic_scheme import LENGTH
from vecmech.plans.plates import is_blank, plate
from vecmech.plans.scales import scale_named
from vecmech.plans.titles import dated, input_text
from vecmech.report.motion import cycle_numbers, cycle_tables, graph, numbers_of
from vecmech.report.parts import column_table, direction_of, headers, number, say, title


def loads(project: Project) -> Section:
    yield title("loads")
    if project.worked[0].steps.select("loads"):
        yield say("loads_method")
        yield from project.each_position(lambda _, solution: grouped(solution.steps.select("loads"), project.style))
    else:
        yield say("no_inertia" if project.model.loads else "no_loads")


def reactions(project: Project) -> Section:
    if project.mechanism.structure.groups:
        yield title("reactions")
        yield say("reactions_method")
        yield from project.each_position(_groups)


def _by_group(solution: Solution) -> Iterator[tuple[Group | None, Heading, list[Step]]]:
    for part, heading, steps in by_group(solution.steps.select("reactions")):
        yield next((group for group in solution.structure.sequence if group is part), None), heading, steps


def _groups(project: Project, solution: Solution) -> Section:
    if not has_forces(solution):
        yield from map(warning, solution.warnings)
    for group, heading, steps in _by_group(solution):
        if group is None or group.class_ > 1:
            yield heading
            yield from _group(project, solution, group, steps) if group else step_blocks(steps, project.style)


def _group(project: Project, solution: Solution, group: Group, steps: list[Step]) -> Section:
    body = Figure(dated(free_body_drawing(solution, group), solution), "FREE_BODY", scale_named("mu_l", LENGTH))
    yield say("free_body", "lead", figure=body)
    yield body
    yield from step_blocks(steps, project.style)
    plan = plate(solution, "FORCE_PLAN", "mu_F", FORCE, lambda scale: force_plan_drawing(solution, group, scale))
    if not is_blank(plan) and message("drawings.missing") not in plan.picture.captions:
        yield say("force_plan", "lead", figure=plan)
        yield plan


def balancing(project: Project) -> Section:
    model = project.model
    yield title("drives" if not model.is_plain else "balancing" if model.driver.turns else "balancing_push")
    yield from project.each_position(_driver)
    if project.cycle is not None:
        yield title("forces_cycle", 2)
        yield from cycle_tables(project, "reactions", "balancing")
        yield from [say("force_at_pin")] * bool(project.cycle.scheme.sheet.at_pin)
        if model.friction or any(load.may_jump for load in model.loads):
            yield say("jumps")
        columns, frame = result_columns(project.fine[0], project.system), project.model.frame
        pairs = [f"R_{joined(frame, p.second)}" for p in project.mechanism.structure.pairs if p.first == frame]
        on_frame = [column for column in columns["reactions"] if column.symbol in pairs]
        drives = [("", [found]) for found, _ in balancing_columns(columns)]
        figure = graph(project, message("report.forces_graph"), [*drives, ("R", on_frame)])
        yield say("forces_graph_lead", "lead", figure=figure)
        yield figure
    if project.model.friction:
        yield Heading(message("loads.efficiency"))
        yield from _efficiency(project, project.cycle or project.chosen)


def _efficiency(project: Project, solution: Solution) -> Section:
    given = input_column(solution, project.system)
    table = column_table(said("loads.efficiency"), given, project.printed(solution)["friction"], project.style.figures)
    yield say("efficiency_lead", "lead", table=table)
    yield table
    yield from friction_sentences(solution)


def balancing_numbers(project: Project) -> Section:
    yield from cycle_numbers(project, ["reactions", "balancing"])
    yield from numbers_of(project, project.cycle or project.chosen, ["friction"])


def _driver(project: Project, solution: Solution) -> Section:
    for group, heading, steps in _by_group(solution):
        if group is not None and group.class_ == 1:
            yield heading
            yield from _group(project, solution, group, steps)
    table = _reaction_table(project, solution)
    yield title("all_reactions", 2)
    guides = (" ", *said("report.guide_moments")) if any(r.joint.holds_moment for r in solution.reactions) else ()
    yield Paragraph((*said("report.all_reactions_lead", table=table), *guides), "lead")
    yield table


def _reaction_table(project: Project, solution: Solution) -> Table:
    columns = {column.symbol: column for column in project.printed(solution)["reactions"]}
    moments = [column for name, column in columns.items() if name.startswith("M")]
    rows, figures = list[list[Text]](), project.style.figures
    for reaction in solution.reactions:
        pair = joined(reaction.by, reaction.on)
        size, x, y = (columns[f"R_{pair}{end}"].values[0] for end in ("", ".x", ".y"))
        cells = [*(number(value, figures) for value in (x, y, size)), direction_of(x, y)]
        cells += [number(columns[f"M_{pair}"].values[0], figures) if f"M_{pair}" in columns else ()] * bool(moments)
        rows.append([(symbol(f"R_{pair}", True),), reaction.joint.name, *cells])
    unit = next(iter(columns.values())).unit
    heads = [*headers("reaction", "pair"), *(headed(name, unit) for name in ("R_x", "R_y", "R"))]
    heads += [headed(said("report.direction"), "°"), *(headed("M", column.unit) for column in moments[:1])]
    return Table(said("report.reactions_table", input=input_text(solution)), heads, rows)
