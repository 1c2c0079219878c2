"""The `start` and `end`, or the `duration`, that keep a driver within its limits and in the same assembly."""

import math

import numpy as np

from vecmech.algebra.program import Program
from vecmech.analysis.assembly import choose_assembly
from vecmech.analysis.scheme import Scheme
from vecmech.analysis.travel import NEARLY_STOPPED, Travel
from vecmech.analysis.wording import Finding, indented, input_unit, near_line, typed_value
from vecmech.errors import VecmechError


def within_limits(scheme: Scheme, travel: Travel) -> Finding | None:
    """The lines to put in the file, if there are any that would do."""
    model, given, unit = scheme.model, scheme.model.input, input_unit(scheme.model)
    low, high = travel.stops
    own = [each.si for each in (given.start, given.end) if each is not None]
    first, last = low.position if low else min(own), high.position if high else max(own)
    if model.duration is not None and (low or not high):
        return None
    # Clear of the warning about a dead point, unless that would take much of a narrow swing.
    if (spare := min(1.02 * NEARLY_STOPPED * travel.unit, (last - first) / 20) / unit.scale) <= 0:
        return None
    digits = max(0, 1 - math.floor(math.log10(spare)))
    first, last = first / unit.scale, last / unit.scale
    first = math.ceil((first + spare) * 10**digits) / 10**digits if low else first
    last = math.floor((last - spare) * 10**digits) / 10**digits if high else last

    def line(key: str, value: float) -> str:
        return f"{key} = {typed_value(model, f'{value:.12g} {unit}')}"

    # A cylinder's own start is sound.
    if model.duration is None and not given.turns and own[1:] and first <= own[0] / unit.scale <= last:
        return Finding("shorter", lines=indented([line("end", last if own[1] > own[0] else first)]))
    if model.duration is not None:
        return Finding("shorter", lines=indented([line("duration", last)]))
    backwards = own[1] < own[0] if own[1:] else given.sense < 0
    start, end = (last, first) if backwards else (first, last)
    lines = indented([line("start", start), line("end", end)])
    near = _near_at(scheme, travel, start * unit.scale)
    return Finding("swing_near", lines=lines, near=indented(near)) if near else Finding("swing", lines=lines)


def _near_at(scheme: Scheme, travel: Travel, start: float) -> list[str]:
    """A [near] that keeps the assembly at another start; nothing if the file's own does."""
    model, sheet = scheme.model, scheme.sheet
    points = [point for point in model.points if point not in model.links[model.frame].points]
    program = Program(sheet.input_nodes, [sheet.r[point].parts[:2] for point in points])
    ours = np.array(program.run(travel.inputs(np.array([start])), 1))
    try:
        chosen = choose_assembly(scheme.started_at(start))
    except VecmechError:
        pass
    else:
        theirs = np.array(program.run([start, *chosen.signs, *chosen.seeds], 1))
        warned = {each.key for each in chosen.warnings} - {each.key for each in travel.start.warnings}
        if not warned and (not points or np.abs(ours - theirs).max() < 1e-6 * sheet.size):
            return []
    placed = {point for link in scheme.structure.sequence[0].links for point in model.links[link].points}
    known = placed if scheme.structure.sequence[0].class_ == 1 else set()
    places = zip(points, ours, strict=True)
    return [near_line(model, point, place[:, 0], sheet.size, 5) for point, place in places if point not in known]
