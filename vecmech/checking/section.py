"""A marking for the terminal, for a notebook, and as JSON."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Quantity, Scalar
from vecmech.algebra.source import source
from vecmech.algebra.steps import Stage, Step
from vecmech.algebra.typesetting.display_units import unit_text
from vecmech.algebra.typesetting.expressions import Formula
from vecmech.algebra.typesetting.sections import step_blocks
from vecmech.algebra.typesetting.style import Style
from vecmech.checking.causes import Explanation
from vecmech.checking.marking import Answer, Marking
from vecmech.checking.spelling import symbol
from vecmech.document.blocks import Equation, Heading, Section, Table
from vecmech.document.math import row, sign
from vecmech.document.numbers import number_text
from vecmech.document.shown import Look
from vecmech.document.symbols import symbol as typeset
from vecmech.document.text import Strong
from vecmech.errors import listed
from vecmech.messages import message, sentences_of

say = sentences_of("checking")


def _listed(words: Iterable[str], most: int = 5) -> str:
    return listed(dict.fromkeys(words), message("findings.and"), most, say("more", count="{}"))


def _value(quantity: Scalar, si: float | None = None, figures: int = 4) -> str:
    unit = unit_text(quantity.unit)
    number = number_text((quantity.si if si is None else si) / quantity.unit.scale, figures)
    return number + " " * (unit != "°") + unit


def position_text(marking: Marking, answer: Answer) -> str:
    return f"{symbol(marking.solution.scheme.model.input.symbol)} = {_value(answer.input, figures=6)}"


def _expected(answer: Answer, figures: int) -> str:
    """An angle is shown within half a turn of the one that was given."""
    assert answer.expected is not None
    if not kinds.is_angle(answer.given.unit):
        return _value(answer.expected, None, figures)
    turns = round((answer.given.si - answer.expected.si) / math.tau)
    return _value(answer.expected, answer.expected.si + math.tau * turns, figures)


def _is_small(answer: Answer) -> bool:
    """Whether an error that shows is measured against the plan, not against the right value itself."""
    if answer.expected is None or answer.error is None or answer.error < 5e-4 or kinds.is_angle(answer.given.unit):
        return False
    return bool(abs(answer.given.si - answer.expected.si) > 1.001 * answer.error * abs(answer.expected.si))


def _row(marking: Marking, answer: Answer, figures: int) -> list[str]:
    number, index = answer.place
    followed, remark = marking.followed[number], ""
    if answer.verdict == "carried":
        value, origin = followed.carried[index]
        name = symbol(marking.papers[number].answers[origin].figure.name)
        plain = marking.is_hint or kinds.is_angle(answer.given.unit)
        remark = say("follows" if plain else "follows_as", origin=name, value=_value(answer.given, value, 3))
    elif index in followed.drifted:
        remark = say("drifted")
    measures, verdict = [], (Strong if answer.verdict == "wrong" else str)(say(answer.verdict))
    if answer.error is not None:
        angle = kinds.is_angle(answer.given.unit)
        size = round(answer.error * (360 if angle else 100), 1)
        measures = [
            _expected(answer, figures),
            number_text(size, 3) + ("°" if angle else " %") + " †" * _is_small(answer),
        ]
    return [symbol(answer.name), _value(answer.given, None, figures), *measures, verdict, remark]


def _answer_table(marking: Marking, answers: Iterable[Answer], figures: int) -> Table:
    keys = ["result", "yours", *([] if marking.is_hint else ["expected", "error"]), "verdict", "remark"]
    rows = [_row(marking, answer, figures) for answer in answers]
    width = len(keys) - (not any(row[-1] for row in rows))
    return Table(say("answers_table"), [say(key) for key in keys[:width]], [row[:width] for row in rows])


def _slip(marking: Marking, explanation: Explanation) -> str:
    trial = explanation.trial
    sites = [marking.papers[0].replay.sites[number] for number in sorted(trial.sites)]
    steps = [site.step for site in sites if site.step]
    stated = {paper.sites[i]: given.figure.name for paper in marking.papers for i, given in enumerate(paper.answers)}
    names = [site.term.name or stated.get(number, "") for number, site in zip(sorted(trial.sites), sites, strict=True)]
    names += [answer.name for answer in marking.answers if answer.name in trial.written]
    factor = abs(trial.factor) or 1
    size = say("too_large", factor=f"{factor:g}") if factor > 1 else say("too_small", factor=f"{1 / factor:g}")
    return say(
        trial.cause,
        where=_listed(map(symbol, names)),
        size=say("wrong_unit") if marking.is_hint else size,
        groups=_listed(step.group.symbol for step in steps if step.group),
        coriolis=_listed(f"2 {symbol('omega_' + step.other)} × v" for step in steps if step.other),
    )


def findings(marking: Marking) -> Iterator[str]:
    """A sentence for each slip, and one for the wrong answers that none explains."""
    by_place = {answer.place: answer for answer in marking.answers}
    explained: set[tuple[int, int]] = set()
    for explanation in sorted(marking.explanations, key=lambda each: each.answers[0]):
        explained |= set(explanation.answers)
        answers = [by_place[place] for place in explanation.answers]
        names = {symbol(a.name): None for a in [a for a in answers if a.verdict == "wrong"] or answers}
        key = "matches_one" if len(names) == 1 else "matches_many"
        yield say(key, answers=_listed(names), slip=_slip(marking, explanation))
        yield from (say("rival", slip=_slip(marking, rival)) for rival in explanation.rivals)
    if rest := [a for a in marking.answers if a.verdict == "wrong" and a.place not in explained]:
        yield say("no_slip", answers=_listed(symbol(answer.name) for answer in rest)) + " " + say("no_slip_hint")


def _workings(marking: Marking, answer: Answer) -> Iterator[Step]:
    """The step of an answer, after any polygon that it was read from and that the person did not write down."""
    paper, index = marking.papers[answer.place[0]], answer.place[1]
    sites, redo = paper.replay.sites, marking.solution.at(paper.position).run.redo
    site = sites[paper.sites[index]]
    behind = [sites[number].step for number in site.uses if number not in paper.sites]
    polygons = [s for s in behind if s and s.stage is site.stage and s.block and len(s.results) > 1]
    for step in dict.fromkeys([*polygons, site.step]):
        if step:
            yield step.redone(redo)
        else:
            figure = paper.answers[index].figure
            term = redo(site.term if figure.sign > 0 else -site.term).named(figure.name.removesuffix(figure.axis))
            yield Step("", {}, (term,), site.stage)


def marking_section(marking: Marking, look: Look) -> Section:
    positions = [list(run) for _, run in groupby(marking.answers, lambda answer: answer.place[0])]
    for answers in positions:
        yield Heading(say("at", position=position_text(marking, answers[0])))
        yield _answer_table(marking, answers, look.figures)
    if any(map(_is_small, marking.answers)):
        yield say("small")
    tolerance = number_text(100 * marking.papers[0].tolerance)
    if (first := marking.first_wrong) is None:
        yield say("all_right", count=len(marking.answers), tolerance=tolerance)
    else:
        counts = {key: sum(a.verdict == key for a in marking.answers) for key in ("right", "wrong", "carried")}
        yield say("counts", tolerance=tolerance, **counts)
        yield Heading(say("first", name=symbol(first.name), position=position_text(marking, first)))
        for step in _workings(marking, first):
            yield from _working(step, Style.of(look), marking.is_hint)
        if not marking.is_hint:
            yield say("beside", given=_value(first.given, None, look.figures), expected=_expected(first, look.figures))
        yield Heading(say("causes"))
        yield from findings(marking)
    for answers, balance in zip(positions, marking.balances, strict=True):
        if balance and (balance.failing or len(positions) == 1):
            yield Heading(say("equilibrium", position=position_text(marking, answers[0])))
            yield from () if marking.is_hint else balance.checks.__section__(look)
            yield from _imbalance(marking, answers, balance.failing)
            yield say("assumed")


def _imbalance(marking: Marking, answers: Sequence[Answer], failing: Sequence[str]) -> Iterator[str]:
    """Reactions that only carry a mistake do not balance the exact loads, but the mistake is not in them."""
    paper = marking.papers[answers[0].place[0]]
    stages = {paper.replay.sites[paper.sites[a.place[1]]].stage for a in answers if a.verdict == "wrong"}
    if not failing:
        yield say("balanced")
    elif Stage.REACTIONS not in stages:
        yield say("fails_carried", links=_listed(failing, 20))
    else:
        yield say("fails", link=failing[0])
        if len(failing) > 1:
            yield say("also_fail", links=_listed(failing[1:], 20))


def _defined(step: Step) -> list[Quantity]:
    """The results that have a formula. A datum's would only give its value away."""
    return [] if step.block or step.stage is Stage.DATA else list(step.results)


def _working(step: Step, style: Style, hint: bool) -> Section:
    """A hint has the equations in symbols alone."""
    if not hint:
        yield from step_blocks([step], style)
        return
    lines = [Formula(style).relation(relation) for relation in step.equations]
    typed = [source(relation).replace("==", "=") for relation in step.equations]
    for result in _defined(step):
        lines.append(row(typeset(result.name or "", result.width == 3), sign("="), Formula(style).definition(result)))
        typed.append(f"{result.name} = {source(result.args[0])}")
    yield from [step.sentence] * bool(step.sentence)
    yield from [Equation(lines, typed)] * bool(lines)


def marking_data(marking: Marking) -> dict[str, Any]:
    """In SI."""
    answers = [
        {
            "name": answer.name,
            "input": answer.input.si,
            "verdict": answer.verdict,
            "given": answer.given.si,
            "expected": None if answer.expected is None else answer.expected.si,
            "error": answer.error,
        }
        for answer in marking.answers
    ]

    def residual(value: Scalar) -> float | None:
        return None if marking.is_hint or math.isnan(value.si) else float(value.si)

    equilibrium = [
        {
            "input": float(marking.solution.run.positions[paper.position]),
            "links": {
                link: {"forces": residual(sums.forces), "moments": residual(sums.moments)}
                for link, sums in balance.checks.links.items()
            },
            "power": residual(balance.checks.power),
            "failing": list(balance.failing),
        }
        for paper, balance in zip(marking.papers, marking.balances, strict=True)
        if balance
    ]
    return {"answers": answers, "causes": list(marking.causes), "equilibrium": equilibrium}
