"""A cycle as tables."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.typesetting.display_units import unit_text
from vecmech.algebra.typesetting.measures import Measures
from vecmech.analysis.travel import TURN
from vecmech.analysis.wording import in_words, system_of
from vecmech.cycle.dwell_graphs import dwell_graphs
from vecmech.cycle.figures import Cycle
from vecmech.cycle.grashof import four_bar_of
from vecmech.cycle.strokes import NoStroke
from vecmech.document.blocks import Heading, Section
from vecmech.document.numbers import direction, number_text
from vecmech.document.shown import Look
from vecmech.errors import VecmechError
from vecmech.messages import sentences_of

T = TypeVar("T")

say = sentences_of("cycle")


def unless_missing(figure: Callable[[], T]) -> T | None:
    try:
        return figure()
    except VecmechError:
        return None


class CycleMeasures(Measures):
    """Rounding noise is 0."""

    usual_figures = 5

    def number(self, value: Scalar, figures: int | None = None) -> str:
        unit = self.unit(value)  # at a dead point, an angle is good to the root of the rounding
        number = round(value.si / unit.scale, 6 if kinds.is_angle(unit) else 8)
        is_direction = kinds.is_angle(unit) and value.name in ("S", "S_min", "S_max")  # the output link's angle
        return number_text(direction(number) if is_direction else number, figures or self.figures)


def cycle_section(cycle: Cycle, look: Look) -> Section:
    numbers = CycleMeasures(look, system_of(cycle.model))
    if cycle.model.title:
        yield Heading(cycle.model.title, 1)
    yield from _driver(cycle, numbers)
    yield Heading(say(cycle.watched.kind, owner=cycle.watched.owner))
    for part in (_extremes, _strokes):
        try:
            yield from list(part(cycle, numbers))
        except VecmechError as missing:
            yield say("missing", reason=missing.reason if isinstance(missing, NoStroke) else missing.problem)
            break
    if (dwells := unless_missing(lambda: cycle.dwells)) is not None:
        headers = [*map(say, ["dwell", "from", "to"]), "Φ", "S", say("drift")]
        rows = [[str(n), d.start, d.end, d.angle, d.position, d.drift] for n, d in enumerate(dwells, 1)]
        if rows:
            yield numbers.table(headers, rows, say("dwells_table"))
            yield from dwell_graphs(cycle, numbers) if look.paper else ()
        elif cycle.allowed_drift is not None or not look.paper:  # advice on looking for a dwell has no place in a note
            yield say("no_ripple" if cycle.allowed_drift is None else "no_dwell")
    yield from _pressure(cycle, numbers)


def _driver(cycle: Cycle, numbers: CycleMeasures) -> Section:
    sweep, limits = cycle.course, [numbers.text(limit) for limit in cycle.limits if limit is not None]
    if cycle.turns_fully:
        yield say("turns_fully")
        if (turns := round(sweep.length / TURN)) > 1:
            yield say("period", turns=turns)
        if (end := cycle.driver.end) is not None and abs(end - cycle.driver.start).si < 0.999 * TURN:
            yield say("whole_turn")
    else:
        key = "stops" if cycle.driver.turns else "slider_stops" if limits else "slider_free"
        yield say(key, limits=in_words(limits))
        if cycle.driver.end is not None:
            yield say("covered", first=numbers.text(cycle.input_at(0)), last=numbers.text(cycle.input_at(sweep.length)))
    if four_bar := four_bar_of(cycle.model, cycle.analysis.scheme.structure):
        extremes, others = (numbers.text(Scalar.leaf((each,), kinds.LENGTH.unit)) for each in four_bar.sums)
        kind = say(four_bar.type.replace("-", "_"))
        yield say("grashof", links=in_words(four_bar.links), type=kind, extremes=extremes, others=others)


def _input_symbol(cycle: Cycle) -> str:
    return "φ" if cycle.driver.turns else "s"


def _extremes(cycle: Cycle, numbers: CycleMeasures) -> Section:
    ends = {"minimum": cycle.minimum, "maximum": cycle.maximum}
    rows = [[say(key), end.input, end.position] for key, end in ends.items()]
    yield numbers.table([say("extreme"), _input_symbol(cycle), "S"], rows, say("extremes_table"))
    yield say("swing" if cycle.watched.kind == "angle" else "stroke", value=numbers.text(cycle.stroke))


def _strokes(cycle: Cycle, numbers: CycleMeasures) -> Section:
    strokes = {"working": cycle.working, "returning": cycle.returning}
    angles = {key: numbers.text(stroke.angle) for key, stroke in strokes.items()}
    yield say("time_ratio", value=numbers.text(cycle.time_ratio), **angles)
    rows = [
        [say(key), say("rises" if s.direction == "+" else "falls"), s.start, s.end, s.angle, s.travel]
        + [numbers.number(coefficient, numbers.style.figures) for coefficient in (s.delta, s.xi)]
        for key, s in strokes.items()
    ]
    yield numbers.table([say("part"), "S", say("from"), say("to"), "Φ", "h", "δ", "ξ"], rows, say("strokes_table"))
    if cycle.rule != "given":
        yield say(f"rule_{cycle.rule}")
    yield say("quality")
    if cycle.dwells:
        yield say("less_dwells")


def _pressure(cycle: Cycle, numbers: CycleMeasures) -> Section:
    groups = cycle.analysis.scheme.structure.groups
    strokes = unless_missing(lambda: cycle.working) is not None
    rows = []
    for angle in cycle.pressure_angles.values():
        group, name = angle.pair.group, angle.pair.name
        pair = say("hinge" if any(pair.at == name for pair in group.inner) else "prismatic", name=name)
        where = "—" if angle.is_constant else angle.input
        working = [angle.working] if strokes else []
        rows.append([group.symbol, pair, angle.greatest, where, *working, *angle.transmission])
    if groups:
        yield Heading(say("pressure"))
    if rows:
        at = f"{say('at')} {_input_symbol(cycle)}"
        headers = [say("group"), say("pair"), "ϑ max", at, *[say("in_working")] * strokes, "μ min", "μ max"]
        table = numbers.table(headers, rows)
        yield replace(table, units=[*table.units[:3], unit_text(numbers.unit(cycle.input_at(0))), *table.units[4:]])
    given = {angle.pair.group for angle in cycle.pressure_angles.values()}
    yield from (say("no_pressure", group=group.symbol) for group in groups if group not in given)
