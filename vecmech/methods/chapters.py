"""The classical methods in the note, each for a mechanism that it suits, and each beside the exact answer."""

from collections.abc import Callable

import numpy as np

from vecmech.algebra.functions import cross
from vecmech.analysis.solution import Solution
from vecmech.document.blocks import Heading, Paragraph, Section
from vecmech.document.text import said
from vecmech.errors import VecmechError, unheard
from vecmech.linkage.project import Chapter, Project
from vecmech.mechanism import Mechanism
from vecmech.methods.cycle import cycle_of, need_mechanism
from vecmech.methods.marks import marked_path
from vecmech.methods.page import say
from vecmech.methods.projections import contours
from vecmech.methods.series import SliderCrank
from vecmech.methods.sources import diagram

_DIAGRAM_STEPS, _MARKS = 12, 24  # to a turn


def _chapter(name: str, place: int, section: Callable[[Project, Mechanism], Section]) -> Chapter:
    """A method that does not suit the mechanism gives no blocks. One that suits it and fails says why."""

    def pages(project: Project) -> Section:
        try:
            with unheard():  # the note has the mechanism's warnings already
                blocks = list(section(project, need_mechanism(project.mechanism)))
        except VecmechError as error:
            blocks = [Paragraph(said("document.left_out", reason=error.problem))]
        return [Heading(say(f"chapter_{name}"), 1), *blocks] if blocks else ()

    return Chapter(name, place, pages)


def _contours(project: Project, mechanism: Mechanism) -> Section:
    def at_one(project: Project, solution: Solution) -> Section:
        return contours(mechanism, at=solution.input).__section__(project.look)

    if mechanism.structure.groups:
        yield say("contours_lead")
        yield from project.each_position(at_one)


def _turns(project: Project, mechanism: Mechanism) -> int:
    """How many turns of a steady crank the motion takes to repeat, or 0 if it has no such cycle."""
    if project.cycle is None or not mechanism.model.is_plain:
        return 0
    try:
        cycle = cycle_of(mechanism)
    except VecmechError:
        return 0
    return round(abs(cycle.speed) * cycle.duration / (2 * np.pi)) * cycle.closed


def _diagrams(project: Project, mechanism: Mechanism) -> Section:
    if not (turns := _turns(project, mechanism)) or not mechanism.structure.groups:
        return
    output = mechanism.cycle().watched
    letter = {"slide": "s", "angle": "phi"}.get(output.kind, output.kind)
    yield say("diagrams_lead")
    first = diagram(mechanism, f"{letter}_{output.owner}", _DIAGRAM_STEPS * turns)
    yield from first.differentiate().differentiate().__section__(project.look)


def _series(project: Project, mechanism: Mechanism) -> Section:
    """For each rod that joins the crank to a slider, whose fixed guide passes through the crank's pivot."""
    if not _turns(project, mechanism):
        return
    model, solution = mechanism.model, project.worked[0]
    for group in (group for group in mechanism.structure.groups if group.kind == "RRP"):
        pin, guide = sorted(group.outer, key=lambda pair: pair.holds_moment)
        if pin.first != model.driver.link or guide.first != model.frame or not guide.slider:
            continue
        pairs = mechanism.structure.driver.outer[0], pin, group.inner[0]
        O, A, B = (solution.point(pair.at or "").position for pair in pairs)
        r, l, e = abs(A - O), abs(B - A), solution.run.value(solution.scheme.sheet.e[guide.slider])
        if abs(cross(e, B - O)) < 1e-9 * l and r < l:
            yield say("series_lead", link=guide.second)
            yield from SliderCrank(r, l, abs(model.driver.speed)).slider().__section__(project.look)


def _marks(project: Project, mechanism: Mechanism) -> Section:
    """Of a point that runs neither on a circle about a fixed pivot nor along a fixed guide; a hinge comes last."""
    model, pairs = mechanism.model, mechanism.structure.pairs
    held = {model.frame, *(pair.second for pair in pairs if pair.first == model.frame)}
    plain = {point for link in held for point in model.links[link].points}
    free = [point for link in mechanism.structure.links for point in model.links[link].points if point not in plain]
    if free and (turns := _turns(project, mechanism)):
        hinges = {pair.at for pair in pairs}
        path = marked_path(mechanism, min(reversed(free), key=hinges.__contains__), _MARKS * turns)
        yield say("marks_lead")
        yield from path.__section__(project.look)
        yield from path.comparison().__section__(project.look)


CHAPTERS = [
    _chapter("contours", 70, _contours),
    _chapter("diagrams", 90, _diagrams),
    _chapter("series", 100, _series),
    _chapter("marks", 110, _marks),
]
