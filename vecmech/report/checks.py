"""The balancing load found twice more, by Zhukovsky's lever and by the power balance; and the conclusions."""

import math

from vecmech.algebra import kinds
from vecmech.algebra.typesetting.display_units import display_unit
from vecmech.algebra.typesetting.sections import by_group, step_blocks, worked
from vecmech.algebra.typesetting.style import Style
from vecmech.analysis.columns import all_columns, balancing_columns, has_forces
from vecmech.analysis.noise import Noise
from vecmech.analysis.section import SOUND
from vecmech.analysis.solution import Solution
from vecmech.document.blocks import Column, Figure, Heading, Numbers, Paragraph, Section, Table
from vecmech.document.math import THIN, Row, row, sign, word
from vecmech.document.pages import headed
from vecmech.document.symbols import symbol
from vecmech.document.text import plain, said
from vecmech.errors import VecmechError
from vecmech.linkage.project import Project
from vecmech.messages import message
from vecmech.model.structure import roman
from vecmech.plans.lever import Lever, lever_of
from vecmech.plans.scales import scale_named
from vecmech.plans.titles import dated, input_text
from vecmech.report.parts import headers, number, say, title

_REMAINDER = 1e-2


def checks(project: Project) -> Section:
    yield title("checks" if project.model.is_plain else "power_checks")
    yield from project.each_position(_checks)


def worked_numbers(project: Project) -> Section:
    yield Numbers(message("report.worked_sheet"), all_columns(project.chosen, project.system))


def _checks(project: Project, solution: Solution) -> Section:
    if not has_forces(solution):
        yield say("no_checks", input=input_text(solution))
        return
    lever = None
    try:
        if project.model.is_plain:
            yield Heading(message("drawings.lever"))
            lever = lever_of(solution)
    except VecmechError as error:
        yield Paragraph(said("document.left_out", reason=error.problem))
    if lever is not None:
        dimension = (kinds.LENGTH if project.model.driver.turns else kinds.NUMBER).unit.dimension
        figure = Figure(dated(lever.drawing, solution), "LEVER", scale_named("mu_q", dimension))
        yield say("lever", "lead", figure=figure)
        yield figure
        sentence = said("report.lever_crank" if project.model.driver.turns else "report.lever_slider")
        # Moments that cancel but for a remainder leave it in the answer, which then has nothing else to go by.
        nil = not balancing_columns(project.printed(solution))[0][0].values[0]
        style = (
            Style(project.system, project.style.figures, paper=True, noise=Noise(level=_REMAINDER))
            if nil
            else project.style
        )
        yield from worked(sentence, lever.results, style)

    yield Heading(message("algebra.CHECK"))
    yield say("power_method")
    for _, heading, steps in by_group(solution.steps.select("check")):
        yield Paragraph((plain(heading.text),), "title")
        yield from step_blocks(steps, project.style)

    yield title("comparison", 2)
    for by_groups, by_power in balancing_columns(project.printed(solution)):
        table = _comparison(project, solution, by_groups, by_power, lever)
        yield say("comparison_lead", "lead", table=table)
        yield table
    yield _verdict(solution.verify().worst)


def _comparison(
    project: Project, solution: Solution, by_groups: Column, by_power: Column, lever: Lever | None
) -> Table:
    found, again = by_groups.values[0], by_power.values[0]
    methods = {"by_groups": (found, math.nan)}
    if lever is not None:
        value = lever.balancing.si / display_unit(lever.balancing, project.system).scale
        methods["by_lever"] = value if found else 0.0, lever.difference.si
    methods["by_power"] = again, abs(again - found) / (abs(found) or abs(again) or 1)
    rows = [
        [said(f"report.{key}"), number(value, project.style.figures), number(round(100 * difference, 2))]
        for key, (value, difference) in methods.items()
    ]
    heads = [*headers("method"), headed(by_groups.symbol, by_groups.unit), headed(said("report.difference"), "%")]
    return Table(said("report.comparison_table", input=input_text(solution)), heads, rows)


def _verdict(worst: float) -> Paragraph:
    if math.isnan(worst):
        return Paragraph(said("tables.unchecked"))
    if worst < SOUND:
        return say("passed")
    return Paragraph(said("tables.failed", worst=f"{worst:.0e}"), "warning")


def _stated(column: Column, style: Style) -> Row:
    return row(symbol(column.symbol, False), sign("="), style.number(column.values[0]), THIN, word(column.unit))


def failure(project: Project) -> Section:
    return [verdict] if (verdict := _verdict(project.worst)).kind == "warning" else []


def conclusions(project: Project) -> Section:
    structure, verdict, style = project.mechanism.structure, _verdict(project.worst), project.style
    yield title("conclusions")
    about = {"mobility": structure.mobility, "number": roman(structure.class_), "formula": structure.formula}
    yield say("structure_found", "item", **about)
    for solution in project.worked:
        columns, position = project.printed(solution), input_text(solution)
        if not has_forces(solution):
            yield say("nothing_found", "item", input=position)
            continue
        sizes = [c for c in columns["reactions"] if c.symbol == f"R_{c.owner}"]
        largest = max(sizes, key=lambda column: column.values[0])
        first, *others = project.model.drivers
        key = "drives_found" if others else "moment_found" if first.turns else "force_found"
        found = [column for column, _ in balancing_columns(columns)]
        loads = [piece for column in found for piece in ("; ", _stated(column, style))]
        text = said(f"report.{key}", input=position, balancing=tuple(loads[1:]), reaction=_stated(largest, style))
        if project.model.duration is None and (power := found[0].values[0] * first.speed.si):
            text += (" ", *said("report.drive_drives" if power > 0 else "report.drive_brakes"))
        yield Paragraph(text, "item")
    yield from (Paragraph(text, "item") for text in project.conclusions)
    yield verdict if verdict.kind == "warning" else Paragraph(verdict.text, "item")
    if project.warnings:
        yield say("see_warnings", "item")
