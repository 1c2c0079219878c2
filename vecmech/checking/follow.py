"""Following a mistake through: which answers are off only because an earlier one was.

A person does not write down every step, so a wrong answer may have gone wrong in itself, or in an unwritten
result just behind it. The few versions of their calculation that fit best are kept, and go on from there.
"""

import cmath
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.steps import Stage
from vecmech.algebra.tape import Array
from vecmech.checking.alternatives import ROUTES
from vecmech.checking.paper import Paper
from vecmech.checking.replay import Version

_DEPTH = 3  # steps behind a wrong answer in which its mistake is looked for
_KEPT = 2  # versions, for each route and each way of going on


@dataclass(frozen=True)
class Followed:
    carried: dict[int, tuple[float, int]]  # by answer: what follows from the earlier ones, and the last wrong one
    drifted: set[int]  # wrong answers that follow from earlier ones, all of which are within the tolerance


def follow(paper: Paper, slips: Mapping[int, complex] | None = None) -> Followed:
    """`slips` has the factors of the slips that have been found, which tell what sizes alone cannot."""
    followed = Followed({}, set())
    if paper.right.all():
        return followed
    # A person goes on either from each figure as written, or from unrounded ones.
    every = frozenset(range(len(paper.answers)))
    versions = [Version({}, held, route) for held in (frozenset(), every) for route in range(ROUTES)]
    outcome = paper.run(versions)
    values, misses = outcome.values, paper.miss(outcome)
    suspects: dict[int, set[int]] = {}  # for each answer that is not right, where its mistake may be
    wrong: list[int] = []
    for index in np.flatnonzero(~paper.right).tolist():
        behind, best = paper.replay.sites[paper.sites[index]].behind, int(misses[:, index].argmin())
        earlier = [other for other, sites in suspects.items() if sites & behind]
        places = _unwritten_behind(paper, index)
        suspects[index] = {paper.sites[index], *places}
        if misses[best, index] <= 1 and earlier:
            origin = max((other for other in earlier if other in wrong), default=earlier[0])
            followed.carried[index] = float(values[best, index]), origin
            continue
        wrong.append(index)
        if misses[best, index] <= 1 and not suspects.keys() - {index}:
            followed.drifted.add(index)
        known = {site: factor for site, factor in (slips or {}).items() if site in behind}
        options = list(_options(paper, index, versions, places, known))
        outcome = paper.run([version for _, version in options])
        new_misses = paper.miss(outcome)
        kept = _best(paper, index, versions, options, misses, new_misses)
        versions, values, misses = [options[lane][1] for lane in kept], outcome.values[kept], new_misses[kept]
    return followed


def _unwritten_behind(paper: Paper, index: int) -> list[int]:
    """Results of the same stage that lead to this answer. The search ends at a polygon, which has two unknowns."""
    sites, stage = paper.replay.sites, paper.replay.sites[paper.sites[index]].stage
    found: list[int] = []
    front = [paper.sites[index]]
    for _ in range(_DEPTH):
        open_ = [n for n in front if not ((step := sites[n].step) and step.block and len(step.block.unknowns) > 1)]
        front = [
            n
            for n in dict.fromkeys(used for each in open_ for used in sites[each].uses)
            if sites[n].stage is stage and n not in paper.sites and n not in found
            if stage is Stage.POSITIONS or sites[n].term.dimension != kinds.LENGTH.unit.dimension
        ]
        found += front
    return found


def _scaled(version: Version, site: int, factor: complex) -> Version:
    return replace(version, factors={**version.factors, site: version.factors.get(site, 1) * factor})


def _options(
    paper: Paper, index: int, versions: Sequence[Version], places: Sequence[int], slips: Mapping[int, complex]
) -> Iterator[tuple[int, Version]]:
    """The ways in which each version can take a wrong answer in, each with that version's number."""
    tries = [(lane, site) for lane in range(len(versions)) for site in places]
    if tries:
        probes = paper.run([*versions, *(_scaled(versions[lane], site, 2) for lane, site in tries)]).vectors[:, index]
    for lane, version in enumerate(versions):
        if slips:
            yield lane, replace(version, factors={**version.factors, **slips})
        yield lane, replace(version, held=version.held | {index})
    for number, (lane, site) in enumerate(tries, len(versions)):
        for factor in _factors(paper, index, complex(probes[lane]), complex(probes[number] - probes[lane])):
            yield lane, _scaled(versions[lane], site, factor)


def _factors(paper: Paper, index: int, now: complex, slope: complex) -> list[complex]:
    """Factors k for which now + (k − 1)·slope measures what the answer says."""
    given = paper.answers[index]
    if not cmath.isfinite(now + slope):
        return []
    if given.form == "angle":
        return [cmath.rect(1, given.value - now.real)]
    if abs(slope) <= 1e-9 * abs(now):
        return []
    if given.form == "size":
        ratio = now / slope
        square = (given.value / abs(slope)) ** 2 - ratio.imag**2
        return [1 - ratio.real + root for root in (square**0.5, -(square**0.5))] if square >= 0 else []
    start, rate = (now.imag, slope.imag) if given.form == "y" else (now.real, slope.real)
    return [1 + (given.value - start) / rate] if abs(rate) > 1e-6 * abs(slope) else []


def _best(
    paper: Paper,
    index: int,
    versions: Sequence[Version],
    options: Sequence[tuple[int, Version]],
    old: Array,
    new: Array,
) -> list[int]:
    """Of the options that give this answer and spoil no earlier one, those that fit the later ones best."""
    families: dict[tuple[int, bool], list[int]] = {}
    for lane in np.argsort((np.minimum(new[:, index + 1 :], 1.5) ** 2).sum(axis=1), kind="stable").tolist():
        parent, version = options[lane]
        spoils = ((old[parent, :index] <= 1) & (new[lane, :index] > 1)).any()
        as_written = len(version.held) == len(paper.answers)
        merely_held = version.factors is versions[parent].factors
        if merely_held or (new[lane, index] <= 1 and not spoils):
            families.setdefault((version.route, as_written), []).append(lane)
    return [lane for lanes in families.values() for lane in lanes[:_KEPT]]
