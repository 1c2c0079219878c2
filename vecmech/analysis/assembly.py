"""Choosing the assembly at the start: a sign for each dyad, and a root for each higher group."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from vecmech.algebra.tape import Array
from vecmech.analysis.choices import CLEAR, EFFORT, Choices
from vecmech.analysis.near import is_lost, misfit
from vecmech.analysis.scheme import Scheme
from vecmech.analysis.wording import Finding, Inputs, indented, near_lines
from vecmech.errors import VecmechError


@dataclass(frozen=True)
class Start:
    position: float  # the input at which the choice holds: `start`, unless that is a dead point or out of reach
    signs: tuple[float, ...]
    warnings: tuple[Finding, ...]
    seeds: tuple[float, ...] = ()  # the higher groups' coordinates


def choose_assembly(scheme: Scheme) -> Start:
    """The assembly nearest to [near]; of several, one whose points stay apart, then one with positive slides."""
    model, choices = scheme.model, Choices(scheme)
    start, sense, timed = model.input.start.si, model.input.sense, model.duration is not None
    step, count = (math.radians(0.5), 360) if model.input.turns else (scheme.sheet.size / 100, 600)
    step = step if model.duration is None else model.duration.si / count
    searched = any(not finder.complete for finder in choices.finders.values())
    shifts = [1, *range(10, count + 1, 10)] if searched else range(1, count + 1)
    for shift in itertools.chain([0], *((n,) if timed else (n, -n) for n in shifts)):
        position = start + sense * shift * step
        if (best := choices.best(position, EFFORT // 8 if shift else EFFORT)).shape[1]:
            break
    else:
        verdict = "no assembly was found" if searched else "the mechanism cannot be assembled"
        raise VecmechError(
            f"{verdict} at any input: group {_first_to_fail(choices, start)} does not close, or cannot move; "
            "check the lengths of its links, the fixed points and their units"
        )
    if shift and searched and (thorough := choices.best(position)).shape[1]:
        best = thorough
    warnings = list(_doubts(choices, position, best, at_start=not shift))
    if shift and choices.open:
        warnings.append(Finding("moved_start", start=Inputs(model, [start]), position=Inputs(model, [position])))
    choice = best[:, 0].tolist()
    return Start(position, tuple(choice[: choices.signs]), tuple(warnings), tuple(choice[choices.signs :]))


def _first_to_fail(choices: Choices, position: float) -> str:
    choice = choices.any
    for index in range(len(choices.open)):
        ways = choices.branched(position, choice, index)
        if not ways.size:
            choice = choice.copy()
            choice[choices.rows[index]] = np.nan
            break
        choice = ways[:, :1]
    margins = choices.trial(position, choice).margins[:, 0]
    return choices.sheet.assemblies[int(np.argmin(margins > CLEAR))].group.symbol


def _doubts(choices: Choices, position: float, best: Array, at_start: bool) -> Iterator[Finding]:
    """Warn of a choice that nothing settled, of a nearer assembly that does not close, and of a [near] far from all."""
    ranked, lost = choices.trial(position, best), False
    merits = ranked.merits
    tied = (merits == merits[:, :1]).all(axis=0)
    agreeing = np.ones(best.shape[1], bool)  # with the best, in the groups so far
    branches = [choices.branched(position, best[:, :1], index) for index in range(len(choices.rows))]
    every, end = choices.trial(position, np.hstack([*branches, best[:, :1]])), 0
    for index, (rows, ways) in enumerate(zip(choices.rows, branches, strict=True)):
        group, trial = choices.open[index].group, every.among(slice(end, end := end + ways.shape[1]))
        taken = np.abs(best[rows, None, :] - ways[rows, :, None]).max(axis=0) < 1e-9  # by way, then by choice
        ours = int(taken[:, 0].argmax())
        alike = (trial.merits == merits[:, :1]).all(axis=0) & trial.closes
        rivals = [int(way) for way in np.flatnonzero(alike | (taken & agreeing & tied).any(axis=1)) if way != ours]
        # With a higher group further on, only the points before it are where this way would put them.
        depth = min((later for later in choices.finders if later > index), default=None)
        distances = (trial if depth is None else choices.trial(position, ways, depth)).distances
        nearer = np.nansum(distances[:, [ours]] - distances, axis=0) > 1e-9
        if rivals:
            points = {
                p: trial.points[p][:, [ours, *rivals]] for k in group.links for p in choices.model.links[k].points
            }
            yield _open_choice(choices, group.symbol, points, len(rivals) + 1)
        elif (nearer & ~trial.closes & ~(taken & agreeing).any(axis=1)).any():
            yield Finding("nearer", group=group.symbol)
        elif not lost:
            others = np.delete(trial.distances, ours, axis=1)
            lost = bool(is_lost(choices, index, trial.distances[:, ours], others))
        agreeing &= taken[ours]
    if at_start and (finding := misfit(choices, position, ranked.among(slice(1)), lost)):
        yield finding


def _open_choice(choices: Choices, group: str, points: dict[str, Array], count: int) -> Finding:
    """The points' first column is the way that was taken."""
    lines = near_lines(choices.model, points, choices.sheet.size) if points else []
    if len(set(lines)) < count:
        return Finding("alike_ways", group=group, count=count)
    taken, first, *rest = map(indented, lines)
    others: str | Finding = first
    for more in rest:
        others = Finding("or", these=others, those=more)
    return Finding("many_ways" if rest else "two_ways", group=group, count=count, taken=taken, others=others)
