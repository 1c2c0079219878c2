"""What is given: the data and the assumptions, the structure, and dimensions that were found from requirements."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from vecmech.algebra.quantity import Quantity
from vecmech.algebra.steps import Stage
from vecmech.algebra.typesetting.display_units import display_unit, unit_text
from vecmech.algebra.typesetting.sections import sentence_of, step_blocks, worked
from vecmech.algebra.typesetting.style import Style
from vecmech.analysis.printed_angles import cycle_of
from vecmech.document.blocks import Figure, Paragraph, Section, Table, warning
from vecmech.document.pages import headed
from vecmech.document.symbols import symbol
from vecmech.document.text import Text, said, typeset
from vecmech.linkage.project import Project
from vecmech.messages import message
from vecmech.model.pairs import Pair
from vecmech.model.parts import LoadDiagram
from vecmech.model.reader import is_fixed
from vecmech.model.structure import DYAD_KINDS, Group, roman
from vecmech.plans.kinematic_scheme import LENGTH, position_plan
from vecmech.plans.plates import plate
from vecmech.plans.structural_scheme import structure_drawing
from vecmech.plans.titles import input_text
from vecmech.report.parts import headers, number, say, title
from vecmech.synthesis.design import Design


def warnings(project: Project) -> Section:
    return map(warning, project.warnings)


def data(project: Project) -> Section:
    model, first = project.model, project.worked[0]
    scheme = plate(first, "", "mu_l", LENGTH, lambda scale: position_plan(first, 0, (), scale))
    table = Table(said("report.data_table"), headers("quantity", "symbol", "value"), list(_data_rows(project)))
    yield title("data")
    driver = "driven" if not model.is_plain else "crank_drives" if model.driver.turns else "slider_drives"
    pairs = ", ".join(f"{each.on}–{each.link}" for each in model.drivers)
    inputs = "; ".join(map(input_text, project.worked))
    yield say(driver, link=model.drivers[0].link, pairs=pairs, inputs=inputs, figure=scheme, table=table)
    yield from _why_there(project)
    yield from map(warning, project.warnings)
    yield from (scheme, table)
    for load in model.loads:
        for law in load.diagrams:
            yield from _diagram(project, load.link, law)

    yield say("assumptions", "lead")
    yield say("rigid", "item")
    yield say("friction" if model.friction else "no_friction", "item")
    massless = [link.id for link in model.moving_links if not (link.mass is not None and link.mass.si)]
    if len(massless) < len(model.moving_links):
        yield say("no_gravity" if model.gravity is None else "gravity", "item")
    if massless:
        yield say("massless", "item", links=", ".join(massless))
    yield say("instantaneous" if model.duration is None else "in_time", "item")
    yield say("rounding", "item", figures=project.style.figures)
    yield say("remainders", "item")

    yield say("notation", "lead")
    yield say("axes", "item", **{name.lower(): symbol(name, True) for name in "XYZ"})
    yield from (say(key, "item") for key in ("vectors", "functions"))
    yield _range_of_angles(project)
    yield from (say(key, "item") for key in ("underlines", "parts", "reaction_names"))


def _why_there(project: Project) -> Section:
    """The reason for a position that nobody asked for, and its row in the cycle's tables."""
    if project.reason:
        text = said(f"report.{project.reason}")
        rows = project.cycle.run.positions if project.cycle else np.zeros(0)
        for row in np.flatnonzero(np.isclose(rows, project.chosen.run.positions[0], rtol=1e-12, atol=0))[:1]:
            text += (" ", *said("report.chosen_row", number=int(row)))
        yield Paragraph(text)


def _range_of_angles(project: Project) -> Paragraph:
    text, cycle = said("report.angles"), cycle_of(project.analysis)
    if project.model.input.turns and cycle != 360:
        text += (" ", *(said("report.angles_cycle", cycle=f"{cycle:.0f}°") if cycle else said("report.angles_travel")))
    return Paragraph(text, "item")


def _data_rows(project: Project) -> Iterator[list[Text]]:
    """A datum that differs between the positions, as the input does, has a value for each."""
    given = [[step for step in solution.steps if step.stage is Stage.DATA] for solution in project.worked]
    for steps in zip(*given, strict=True):
        for results in zip(*(step.results for step in steps), strict=True):
            shown = [project.style.value(result) for result in results]
            values = [piece for value in shown for piece in ("; ", value)][1:]
            name = symbol(results[0].name or "", results[0].width == 3)
            yield [sentence_of(steps[0], project.style), (name,), tuple(values[:1] if len(set(shown)) == 1 else values)]


def _diagram(project: Project, link: str, law: LoadDiagram) -> Section:
    """A load that is given as a table."""
    letter = "psi" if law.against.turned else "phi" if law.against.is_angle else "s"
    x = symbol(f"{letter}_{law.against.link}", False)
    caption = "loads.turned_caption" if law.against.turned else "report.load_table"
    keys = ["load"] if len(law.branches) == 1 else ["load_growing", "load_falling"]
    names = [(x,), *(said(f"report.{key}", x=x) for key in keys)]
    columns = [(each.si, display_unit(each, project.system)) for each in (law.x, *law.branches)]
    heads = [headed(name, unit_text(unit)) for name, (_, unit) in zip(names, columns, strict=True)]
    cells = [[number(value / unit.scale, 6) for value in values] for values, unit in columns]
    table = Table(said(caption, link=link, other=law.against.link), heads, list(zip(*cells, strict=True)))
    yield say("load_table_lead", "lead", link=link, table=table)
    yield table


def structure(project: Project) -> Section:
    whole, solution = project.mechanism.structure, project.worked[0]
    groups = whole.sequence
    rows: list[list[Text]] = [[(link,), (solution.link(link).name,)] for link in (project.model.frame, *whole.links)]
    links = Table(said("report.links_table"), headers("link", "name"), rows)
    rows = [_pair_row(p, g) for g in groups for p in (*g.outer, *g.inner)]
    pairs = Table(said("report.pairs_table"), headers("links", "pair", "group"), rows)
    figure = Figure(replace(structure_drawing(project.mechanism.analysis), captions=()), "STRUCTURE")
    counts = {"links": len(whole.links), "pairs": len(whole.pairs)}

    yield title("structure")
    yield say("counts", links_table=links, pairs_table=pairs, **counts)
    yield from (links, pairs)
    yield say("chebyshev" if whole.mobility == 1 else "chebyshev_several", "lead")
    yield Paragraph(typeset(message("structure.mobility", mobility=whole.mobility, **counts)))
    split = "parts_found" if not project.model.is_plain else "split" if whole.groups else "driver_alone"
    yield say(split, "lead", figure=figure)
    yield from (_group_item(group) for group in whole.groups)
    if any(pair.driven for group in whole.groups for pair in group.inner):
        yield say("one_body")
    yield Paragraph(said("structure.formula", formula=whole.formula))
    yield Paragraph(said("structure.class", number=roman(whole.class_)))
    yield figure


def _pair_row(pair: Pair, group: Group) -> list[Text]:
    return [(pair.symbol,), pair.name, (group.symbol,)]


def _group_item(group: Group) -> Paragraph:
    text = said("structure.group_class", symbol=group.symbol, number=roman(group.class_), order=group.order)
    kind = said("report.kind", number=DYAD_KINDS[group.kind], pairs=group.kind) if group.kind else ()
    return Paragraph((*text, *kind, "."), "item")


def dimensions(project: Project) -> Section:
    """The steps of a synthesis, and the parameters that are formulas of others."""
    steps = project.mechanism.steps if isinstance(project.mechanism, Design) else ()
    derived: list[Quantity] = [value for value in project.model.parameters.values() if not is_fixed(value.args[0])]
    style = Style.of(project.look)
    if steps or derived:
        yield title("dimensions")
    yield from step_blocks(steps, style)
    if derived:
        yield from worked(said("report.derived"), derived, style)
