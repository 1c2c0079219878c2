"""A solution's results as columns over its positions, for the note's tables, the workbook and CSV."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.typesetting.display_units import display_unit, unit_text
from vecmech.analysis.section import force_at_pin, noise_levels, without_noise
from vecmech.analysis.solution import Solution
from vecmech.document.blocks import Column
from vecmech.document.numbers import direction
from vecmech.names import joined

_Result = tuple[str, str, str, Scalar]  # its topic, its owner, its symbol and its value
_COMPONENTS = (".x", ".y")


def _results(solution: Solution) -> Iterator[_Result]:
    scheme = solution.scheme
    for link in map(solution.link, solution.structure.links):
        for head, value in (("phi", link.angle), ("omega", link.omega.z), ("epsilon", link.epsilon.z)):
            yield "links", link.id, f"{head}_{link.id}", value
    fixed = scheme.model.links[scheme.model.frame].points
    for name in (name for name in scheme.points if name not in fixed):
        point = solution.point(name)
        yield "points", name, f"x_{name}", point.position.x
        yield "points", name, f"y_{name}", point.position.y
        for head, rate in (("v", point.velocity), ("a", point.acceleration)):
            for end, value in zip(("", *_COMPONENTS), (rate.size, rate.x, rate.y), strict=True):
                yield "points", name, f"{head}_{name}{end}", value
    for slide in map(solution.slide, scheme.slides):
        values = slide.position, slide.velocity, slide.acceleration, slide.coriolis.size
        for head, value in zip(("s", "v_slide", "a_slide", "a_cor"), values, strict=True):
            yield "slides", slide.id, f"{head}_{slide.id}", value
    for reaction in solution.reactions:
        pair, force = joined(reaction.by, reaction.on), reaction.force
        for end, value in zip(("", *_COMPONENTS), (force.size, force.x, force.y), strict=True):
            yield "reactions", pair, f"R_{pair}{end}", value
        if reaction.has_moment:
            yield "reactions", pair, f"M_{pair}", reaction.moment.z
    by_power = solution.verify().drivers
    for driver in solution.drivers:
        name = driver.balancing.name or ""
        yield "balancing", driver.link, name, driver.balancing
        yield "balancing", driver.link, f"{name}^P", by_power[driver.link]
    if scheme.sheet.at_pin:
        yield "balancing", driver.link, "F_b", solution.balancing_force.size
    if scheme.model.friction:
        yield "friction", driver.link, "P_f", solution.friction.loss
        yield "friction", driver.link, "eta", solution.friction.efficiency.to("%")


def input_column(solution: Solution, system: str) -> Column:
    model, unit = solution.scheme.model, display_unit(solution.input, system)
    values = np.round(solution.run.positions / unit.scale, 9) + 0.0
    return Column(model.input.symbol, unit_text(unit), values, model.drivers[0].link)


def result_columns(solution: Solution, system: str) -> dict[str, list[Column]]:
    """By topic: links, points, slides, reactions, balancing, friction. Noise is 0, and an angle is within one turn."""
    given = input_column(solution, system).symbol
    results = list(_results(solution))
    noise = noise_levels([value for *_, value in results], solution.scheme.sheet.size)
    topics: dict[str, list[Column]] = {}
    for topic, owner, name, value in results:
        unit = value.unit if name == "eta" else display_unit(value, system)
        si = np.broadcast_to(value.si, len(solution.run.positions))
        if kinds.is_angle(unit):
            values = np.round(si / unit.scale, 9) % 360
        else:
            values = np.where(np.abs(si) <= noise[value.dimension], 0, si) / unit.scale
        if name != given:
            column = Column(name, unit_text(unit), values + 0.0, owner, detail=name.endswith(_COMPONENTS))
            topics.setdefault(topic, []).append(column)
    return topics


def printed_columns(solution: Solution, system: str) -> dict[str, list[Column]]:
    """The same for a reader: without the remainders of rounded data, and with the sign of a force at the pin."""

    def results(solved: Solution) -> dict[str, Scalar]:
        signed = {"F_b": force_at_pin(solved)} if solved.scheme.sheet.at_pin else {}
        return {name: value for *_, name, value in _results(solved)} | signed

    own = results(solution)
    si = dict(zip(own, without_noise(solution, [*own.values()], lambda s: [*results(s).values()]), strict=True))

    def printed(column: Column) -> Column:
        if column.unit == "°":
            return replace(column, values=direction(np.round(column.values, 2)))
        return replace(column, values=np.abs(column.values) * np.sign(si[column.symbol][:, 0]) + 0.0)

    return {topic: [*map(printed, columns)] for topic, columns in result_columns(solution, system).items()}


def balancing_columns(topics: dict[str, list[Column]]) -> list[tuple[Column, Column]]:
    """For each driver, its balancing load as the groups give it, and as the power balance does."""
    columns = {column.symbol: column for column in topics["balancing"]}
    return [(columns[name.removesuffix("^P")], column) for name, column in columns.items() if name.endswith("^P")]


def has_forces(solution: Solution) -> bool:
    """At its one position."""
    return all(np.isfinite(driver.balancing.si) for driver in solution.drivers)


def all_columns(solution: Solution, system: str) -> list[Column]:
    return [input_column(solution, system), *(c for own in result_columns(solution, system).values() for c in own)]
