"""Trying every slip against a person's figures, and keeping those that explain them.

Among a thousand trials some will match one figure by chance. So each is weighed against a mistake of no known
kind: it is kept only if its odds, times the likelihood of the figures under it, are the greater.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from vecmech.algebra.tape import Array, Mask
from vecmech.checking.follow import Followed
from vecmech.checking.paper import Paper
from vecmech.checking.replay import Replayed, Version
from vecmech.checking.slips import SlipTrial, trials

_SCATTER = 0.4  # of a hand calculation, as a fraction of the tolerance
_UNKNOWN = 0.03  # the odds that a figure has a mistake of no known kind
_AFTERMATH = 0.3  # the same, after such a mistake
_SECOND_MISTAKE = math.log(0.1)  # for a slip that explains the start of what it changes, but not the rest
_ONE_POSITION = math.log(0.3)  # for a slip that is not made at the other positions
_RIVALS = math.log(20)  # another slip is named too, unless it is this much less likely
_MOST_SLIPS = 4


@dataclass(frozen=True, eq=False)
class Explanation:
    trial: SlipTrial
    answers: tuple[tuple[int, int], ...]  # the paper and the answer, for each that it explains
    rivals: tuple["Explanation", ...] = ()  # other causes that fit as well


@dataclass(eq=False)
class Slipped:
    """The slips that have been found on one paper."""

    factors: dict[int, complex] = field(default_factory=dict)
    written: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class _Weights:
    """For each trial on one paper. The first two are logarithms of ratios of likelihood."""

    evidence: Array  # against a mistake of no known kind, which is followed through
    fit: Array  # against the calculation without the slip
    explains: Mask  # (trials, answers)


def explain(papers: Sequence[Paper], followed: Sequence[Followed]) -> tuple[list[Explanation], list[Slipped]]:
    found: list[Explanation] = []
    slipped = [Slipped() for _ in papers]
    open_ = [~paper.right for paper in papers]
    off = [paper.answers[index] for paper in papers for index in np.flatnonzero(~paper.right)]
    if not off:
        return found, slipped
    tried = trials(papers[0].replay, [given for paper in papers for given in paper.answers], off)
    odds = np.log([trial.odds for trial in tried])
    while len(found) < _MOST_SLIPS and any(each.any() for each in open_):
        weights = [_weigh(*each, tried) for each in zip(papers, followed, slipped, open_, strict=True)]
        evidence, fit = np.array([w.evidence for w in weights]), np.array([w.fit for w in weights])
        explains = np.array([w.explains.any(axis=1) for w in weights])
        # Rows: the slip at every position, then at each one alone.
        alone = _ONE_POSITION - math.log(len(papers))
        evidence, fit = (np.vstack([each.sum(axis=0), each + alone]) + odds for each in (evidence, fit))
        score = np.where((evidence > 0) & np.vstack([explains.any(axis=0), explains]), fit, -np.inf)
        if not np.isfinite(score.max()):
            break
        by_cause: dict[str, Explanation] = {}
        best: Sequence[int] = ()
        for number in np.argsort(-score.max(axis=0), kind="stable").tolist():
            if score[:, number].max() < score.max() - _RIVALS:
                break
            row = int(score[:, number].argmax())
            where = range(len(papers)) if row == 0 else [row - 1]
            answers = tuple((p, int(index)) for p in where for index in np.flatnonzero(weights[p].explains[number]))
            by_cause.setdefault(tried[number].cause, Explanation(tried[number], answers))
            best = best or where
        first, *rivals = by_cause.values()
        found.append(
            Explanation(first.trial, first.answers, tuple(r for r in rivals if {*r.answers} & {*first.answers}))
        )
        for p in best:
            slipped[p].factors |= first.trial.factors
            slipped[p].written |= dict.fromkeys(first.trial.written, first.trial.factor)
        for p, index in first.answers:
            open_[p][index] = False
    return found, slipped


def _weigh(paper: Paper, followed: Followed, slipped: Slipped, open_: Mask, tried: Sequence[SlipTrial]) -> _Weights:
    names = [given.figure.name for given in paper.answers]
    written = np.tile([slipped.written.get(name, 1.0) for name in names], (len(tried) + 1, 1))
    changes: list[Mapping[int, complex]] = [slipped.factors]
    lanes = [0]  # the first row is the calculation with no further slip
    for row, trial in enumerate(tried, 1):
        lanes.append(len(changes) if trial.sites else 0)
        if trial.sites:
            changes.append({**slipped.factors, **trial.factors})
        else:
            written[row, [name in trial.written for name in names]] = trial.factor

    # Each slip is tried on the exact calculation, and on one that goes on from the person's own figures.
    every = frozenset(range(len(names)))
    both = paper.run([Version(factors, held) for held in (frozenset(), every) for factors in changes])
    exact, own = (_rows(both, np.array(lanes) + start) for start in (0, len(changes)))
    given = paper.given / written
    miss = np.minimum(paper.miss(exact, given), paper.miss(own, given))
    by_exact, by_own = (_likelihood(paper, each, written) for each in (exact, own))

    scale = paper.allowance(paper.exact)[0] / paper.tolerance
    unknown = _UNKNOWN / (2 * scale * (1 + np.abs(paper.gap(paper.exact)[0]) / scale) ** 2)
    likely = np.maximum(by_exact, by_own) + unknown
    without = likely[0].copy()
    carried = np.isin(range(len(names)), list(followed.carried))
    theirs = np.array([followed.carried[i][0] if carried[i] else np.nan for i in range(len(names))])
    without = np.maximum(without, _density(paper, Replayed(None, theirs, exact.largest[0]), paper.given))

    with np.errstate(invalid="ignore"):
        moved = ~(np.abs(exact.values - exact.values[0]) <= paper.allowance(exact)[0] / 2) | (written != written[0])
    missed = moved & (miss > 2) & open_
    before = ~np.logical_or.accumulate(missed, axis=1)
    # After a mistake that stays unexplained, a later figure that is off is no surprise.
    unexplained = np.logical_or.accumulate(open_ & ~carried & ~moved, axis=1) & open_
    ratio = np.log(likely / np.where(unexplained, np.maximum(without, unknown * _AFTERMATH / _UNKNOWN), without))
    ratio = np.where(carried & open_ & before, np.maximum(ratio, 0), ratio)
    evidence = np.where(before | ~open_, ratio, 0).sum(axis=1) + _SECOND_MISTAKE * missed.any(axis=1)
    fit = np.log(by_exact + 0.1 * by_own + unknown).sum(axis=1)
    explains = moved & before & open_ & (miss <= 1)
    news = (explains & ~carried & (miss[0] > 1)).any(axis=1, keepdims=True)
    return _Weights(evidence[1:], fit[1:] - fit[0], (explains & news)[1:])


def _rows(outcome: Replayed, lanes: NDArray[np.int_]) -> Replayed:
    return Replayed(None, outcome.values[lanes], outcome.largest[lanes])


def _likelihood(paper: Paper, outcome: Replayed, written: Array) -> Array:
    """An answer that a slip leaves as it is, such as a zero, says nothing of it, even if the plan's size changes."""
    density = _density(paper, outcome, paper.given / written) / np.abs(written)
    values = outcome.values * written
    with np.errstate(invalid="ignore"):
        return np.where(np.abs(values - values[0]) <= 1e-3 * paper.allowance(paper.exact), density[0], density)


def _density(paper: Paper, outcome: Replayed, given: Array) -> Array:
    """A figure scatters in proportion to itself if it was computed, and to its plan if it was measured."""
    gap, measured = paper.gap(outcome, given), _SCATTER * paper.allowance(outcome)
    computed = np.where(paper.angles, measured, _SCATTER * paper.tolerance * np.abs(outcome.values) + measured / 100)
    with np.errstate(all="ignore"):
        both = sum(np.exp(-((gap / spread) ** 2) / 2) / spread for spread in (measured, computed))
    return np.nan_to_num(both) / (2 * math.sqrt(math.tau))
