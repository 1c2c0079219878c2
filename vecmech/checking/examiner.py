"""`check`: from a mechanism and a person's answers to their marking."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.reading import read
from vecmech.analysis.solution import Solution
from vecmech.analysis.wording import inputs_in_english
from vecmech.checking.answer_parser import StatedAnswer
from vecmech.checking.answers import MOST_POSITIONS, Entry, Source, entries_of
from vecmech.checking.balance import balance, whole_figures
from vecmech.checking.causes import explain
from vecmech.checking.figures import Askable, figures_of
from vecmech.checking.follow import follow
from vecmech.checking.marking import Marking
from vecmech.checking.paper import Paper
from vecmech.checking.replay import Replay
from vecmech.checking.sorting import by_position
from vecmech.checking.spelling import Names
from vecmech.errors import VecmechError, listed, located, quoted, unheard, warn
from vecmech.mechanism import Mechanism, load


def check(
    mechanism: Mechanism | str | Path,
    answers: Source | None = None,
    /,
    *,
    at: QuantityLike | None = None,
    tolerance: QuantityLike = "5%",
    hint: bool = False,
    **values: QuantityLike,
) -> Marking:
    """Mark a hand calculation of a `mechanism`.

    `answers` is a file, typed lines or a dictionary; `values` are more answers. Each is right within the `tolerance`.
    `at` is the driver's position, or a list of them, unless the answers state it. A `hint` hides the right values.

    >>> marking = check("whitworth", at="165 deg", omega_3="3.55 rad/s", epsilon_3="15.2 rad/s^2")
    >>> [answer.verdict for answer in marking.answers], marking.causes
    (['right', 'wrong'], ('coriolis-omitted',))
    """
    mechanism = mechanism if isinstance(mechanism, Mechanism) else load(mechanism)
    entries = [*(() if answers is None else entries_of(answers)), *entries_of(values)]
    return mark(mechanism, entries, at, read_tolerance(tolerance), hint)


def read_tolerance(typed: QuantityLike) -> float:
    with located("tolerance"):
        tolerance = read(typed, kinds.NUMBER)
        if tolerance.count or not 0 < tolerance.si < 1:
            meant = tolerance.si if not (tolerance.count or tolerance.unit.factors) and 1 <= tolerance.si < 100 else 5
            raise VecmechError(f'{quoted(typed)} is not between 0 and 100 %; write it like "{meant:g}%"')
    return float(tolerance.si)


def solved_at_start(mechanism: Mechanism) -> Solution:
    """For its names and terms. What is remarkable about this position does not concern the answers."""
    with unheard():
        return mechanism.solve(at=mechanism.model.input.start)


def solved_at(mechanism: Mechanism, positions: Sequence[float]) -> Solution:
    return mechanism.solve(at=Scalar.leaf((np.array(positions, float),), mechanism.model.input.start.unit))


def mark(
    mechanism: Mechanism, entries: Sequence[Entry], at: QuantityLike | None, tolerance: float, hint: bool
) -> Marking:
    model, start = mechanism.model, solved_at_start(mechanism)
    figures = figures_of(start)
    answers, unplaced = by_position(entries, Names(figures), model, at)
    if not answers:
        figure = next(figure for figure in figures.values() if figure.usual)
        example = f"{figure.name} = 3.6 {figure.kind.example}"
        raise VecmechError(f'there are no answers to check; write one on each line, such as "{example}"')
    if len(answers) > MOST_POSITIONS:
        raise VecmechError(f"there are answers at {len(answers)} positions; check at most {MOST_POSITIONS} at a time")
    solution = solved_at(mechanism, list(answers))
    if not solution.assembled.all():
        where = inputs_in_english(model, solution.run.positions[~solution.assembled])
        raise VecmechError(f"the mechanism does not assemble at {where}; check the position and the lengths")
    papers = _papers(solution, figures, list(answers.values()), tolerance)

    # The frame's reaction on a crank has two right values, and a balancing force says that either may be meant.
    heads = {given.figure.head for paper in papers for given in paper.answers if given.figure.subscript == "b"}
    at_pin = "F" in heads and start.scheme.sheet.at_pin is not None
    if at_pin:
        with_force = figures_of(start, at_pin=True)
        others = _papers(solution, with_force, [paper.answers for paper in papers], tolerance)
        lead = sum(int(other.right.sum() - paper.right.sum()) for paper, other in zip(papers, others, strict=True))
        if at_pin := lead > 0 or (lead == 0 and "M" not in heads):
            papers, figures = others, with_force

    if unplaced and not papers[0].right.all():
        where = inputs_in_english(model, list(answers))
        cure = f'give the position with --at (in Python, at=), or in a first line such as "at = {where}"'
        warn(f"the answers state no position, so they are marked at the start, {where}; {cure}")

    followed = [follow(paper) for paper in papers]
    explanations, slipped = explain(papers, followed)
    for index, (paper, slips) in enumerate(zip(papers, slipped, strict=True)):
        if slips.factors:
            again = follow(paper, slips.factors)
            followed[index].carried.update(again.carried)
    balances = [balance(paper, solution, figures, at_pin) for paper in papers]
    return Marking(solution, papers, followed, explanations, balances, hint)


def _papers(
    solution: Solution,
    figures: dict[str, Askable],
    answers: Sequence[Sequence[StatedAnswer]],
    tolerance: float,
) -> list[Paper]:
    answers = [[StatedAnswer(figures[g.figure.name], g.form, g.value, g.unit) for g in givens] for givens in answers]
    wanted = [given.figure.term for givens in answers for given in givens]
    replay = Replay(solution, [*wanted, *(figure.term for _, figure in whole_figures(solution, figures))])
    papers = [Paper(replay, position, givens, tolerance) for position, givens in enumerate(answers)]
    for paper in papers:
        if lost := [
            g.figure.name for g, value in zip(paper.answers, paper.expected, strict=True) if not np.isfinite(value)
        ]:
            where = inputs_in_english(solution.scheme.model, [solution.run.positions[paper.position]])
            warn(f"{listed(lost)} cannot be checked at {where}, where the mechanism does not determine them")
            kept = [given for given in paper.answers if given.figure.name not in lost]
            papers[paper.position] = Paper(replay, paper.position, kept, tolerance)
    if not (papers := [paper for paper in papers if paper.answers]):
        raise VecmechError("none of these results exists at a dead point or in a jam; choose another position")
    return papers
