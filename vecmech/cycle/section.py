"""A cycle as tables."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.typesetting.display_units import display_unit, unit_text, with_unit
from vecmech.analysis.travel import TURN
from vecmech.analysis.wording import in_words, system_of
from vecmech.cycle.figures import Cycle
from vecmech.cycle.grashof import four_bar_of
from vecmech.cycle.strokes import NoStroke
from vecmech.document.blocks import Heading, Section, Table
from vecmech.document.numbers import direction, number_text
from vecmech.document.shown import Look
from vecmech.errors import VecmechError
from vecmech.messages import message

T = TypeVar("T")


def _said(key: str, **about: object) -> str:
    return message(f"cycle.{key}", **about)


def unless_missing(figure: Callable[[], T]) -> T | None:
    try:
        return figure()
    except VecmechError:
        return None


class CycleNumbers:
    """Writes scalars in one system of units. Rounding noise is 0."""

    def __init__(self, system: str) -> None:
        self.system = system

    def unit(self, value: Scalar) -> str:
        return unit_text(display_unit(value, self.system))

    def number(self, value: Scalar, figures: int = 5) -> str:
        unit = display_unit(value, self.system)  # at a dead point, an angle is good to the root of the rounding
        number = round(value.si / unit.scale, 6 if kinds.is_angle(unit) else 8)
        is_direction = kinds.is_angle(unit) and value.name in ("S", "S_min", "S_max")  # the output link's angle
        return number_text(direction(number) if is_direction else number, figures)

    def text(self, value: Scalar) -> str:
        return with_unit(self.number(value), display_unit(value, self.system))

    def table(self, headers: list[str], rows: list[list[Any]], caption: str = "") -> Table:
        units = [self.unit(cell) if isinstance(cell, Scalar) else "" for cell in rows[0]]
        cells = [[self.number(cell) if isinstance(cell, Scalar) else cell for cell in row] for row in rows]
        return Table(caption, headers, cells, units=units)


def cycle_section(cycle: Cycle, look: Look) -> Section:
    numbers = CycleNumbers(look.system or system_of(cycle.model))
    if cycle.model.title:
        yield Heading(cycle.model.title, 1)
    yield from _driver(cycle, numbers)
    yield Heading(_said(cycle._output.kind, owner=cycle._output.owner))
    for part in (_extremes, _strokes):
        try:
            yield from list(part(cycle, numbers))
        except VecmechError as missing:
            yield _said("missing", reason=missing.reason if isinstance(missing, NoStroke) else missing.problem)
            break
    if (dwells := unless_missing(lambda: cycle.dwells)) is not None:
        headers = [*map(_said, ["dwell", "from", "to"]), "Φ", "S", _said("drift")]
        rows = [[str(n), d.start, d.end, d.angle, d.position, d.drift] for n, d in enumerate(dwells, 1)]
        if rows:
            yield numbers.table(headers, rows, message("report.dwells_table"))
        elif cycle._drift is not None or not look.paper:  # advice on looking for a dwell has no place in a note
            yield _said("no_ripple" if cycle._drift is None else "no_dwell")
    yield from _pressure(cycle, numbers)


def _driver(cycle: Cycle, numbers: CycleNumbers) -> Section:
    sweep, limits = cycle._course, [numbers.text(limit) for limit in cycle.limits if limit is not None]
    if cycle.turns_fully:
        yield _said("turns_fully")
        if (turns := round(sweep.length / TURN)) > 1:
            yield _said("period", turns=turns)
        if (end := cycle._driver.end) is not None and abs(end - cycle._driver.start).si < 0.999 * TURN:
            yield _said("whole_turn")
    else:
        key = "stops" if cycle._driver.turns else "slider_stops" if limits else "slider_free"
        yield _said(key, limits=in_words(limits))
        if cycle._driver.end is not None:
            yield _said("covered", first=numbers.text(cycle._input(0)), last=numbers.text(cycle._input(sweep.length)))
    if four_bar := four_bar_of(cycle.model, cycle.analysis.scheme.structure):
        extremes, others = (numbers.text(Scalar.leaf((each,), kinds.LENGTH.unit)) for each in four_bar.sums)
        kind = _said(four_bar.type.replace("-", "_"))
        yield _said("grashof", links=in_words(four_bar.links), type=kind, extremes=extremes, others=others)


def _input_symbol(cycle: Cycle) -> str:
    return "φ" if cycle._driver.turns else "s"


def _extremes(cycle: Cycle, numbers: CycleNumbers) -> Section:
    ends = {"minimum": cycle.minimum, "maximum": cycle.maximum}
    rows = [[_said(key), end.input, end.position] for key, end in ends.items()]
    yield numbers.table([_said("extreme"), _input_symbol(cycle), "S"], rows, message("report.extremes_table"))
    yield _said("swing" if cycle._output.kind == "angle" else "stroke", value=numbers.text(cycle.stroke))


def _strokes(cycle: Cycle, numbers: CycleNumbers) -> Section:
    strokes = {"working": cycle.working, "returning": cycle.returning}
    angles = {key: numbers.text(stroke.angle) for key, stroke in strokes.items()}
    yield _said("time_ratio", value=numbers.text(cycle.time_ratio), **angles)
    rows = [
        [_said(key), _said("rises" if s.direction == "+" else "falls"), s.start, s.end, s.angle, s.travel]
        + [numbers.number(coefficient, 4) for coefficient in (s.delta, s.xi)]
        for key, s in strokes.items()
    ]
    yield numbers.table(
        [_said("part"), "S", _said("from"), _said("to"), "Φ", "h", "δ", "ξ"], rows, message("report.strokes_table")
    )
    if cycle._rule != "given":
        yield _said(f"rule_{cycle._rule}")
    yield _said("quality")
    if cycle.dwells:
        yield _said("less_dwells")


def _pressure(cycle: Cycle, numbers: CycleNumbers) -> Section:
    groups = cycle.analysis.scheme.structure.groups
    strokes = unless_missing(lambda: cycle.working) is not None
    rows = []
    for angle in cycle.pressure_angles.values():
        group, name = angle._transmission.group, angle._transmission.name
        pair = _said("hinge" if any(pair.at == name for pair in group.inner) else "prismatic", name=name)
        where = angle.input if not angle._constant else "—"
        working = [angle.working] if strokes else []
        rows.append([group.symbol, pair, angle.greatest, where, *working, *angle.transmission])
    if groups:
        yield Heading(_said("pressure"))
    if rows:
        at = f"{_said('at')} {_input_symbol(cycle)}"
        headers = [_said("group"), _said("pair"), "ϑ max", at, *[_said("in_working")] * strokes, "μ min", "μ max"]
        table = numbers.table(headers, rows)
        yield replace(table, units=[*table.units[:3], numbers.unit(cycle._input(0)), *table.units[4:]])
    given = {angle._transmission.group for angle in cycle.pressure_angles.values()}
    yield from (_said("no_pressure", group=group.symbol) for group in groups if group not in given)
