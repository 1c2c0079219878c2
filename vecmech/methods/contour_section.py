"""Closed vector contours: their equations, their results beside the plans', and their vectors."""

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.term import walk
from vecmech.algebra.typesetting.display_units import unit_text
from vecmech.analysis.section import SOUND, without_noise
from vecmech.analysis.wording import inputs_in_english, inputs_text
from vecmech.document.blocks import Heading, Section, tabulated
from vecmech.document.drawing.scales import fitting, round_up
from vecmech.document.drawing.shapes import Arrow, Circle, Drawing, Label, Shape, Tone
from vecmech.document.numbers import direction, number_text
from vecmech.errors import VecmechError
from vecmech.methods.page import Page, letter, say
from vecmech.methods.projections import Contour, Contours, by_plans
from vecmech.methods.results import largest, plane
from vecmech.methods.scales import scale_of

_TONES: tuple[Tone, ...] = ("first", "second", "third")


def _title(item: Contours, contour: Contour) -> str:
    return say("contour", number=item.loops.index(contour) + 1, places="–".join(contour.places))


def _known(contour: Contour) -> list[Scalar]:
    """All that its equations take as given, but for what differs from one position to the next."""
    terms = {
        term.name: term
        for term in walk(contour.accelerations + contour.positions, lambda term: term.op == "found")
        if term.name
    }
    order = ("l_", "alpha_", "phi_", "s_", "")
    names = sorted(terms, key=lambda name: ([name.startswith(start) for start in order].index(True), name))
    return [terms[name] for name in names if terms[name].count is None and not terms[name].free]


def section(item: Contours, page: Page) -> Section:
    solution = item.solution
    single, rates = solution.input.count is None, by_plans(solution)
    cleaned = without_noise(solution, [*rates.values()], lambda moved: [*by_plans(moved).values()])
    nil = {name for name, numbers in zip(rates, cleaned, strict=True) if not numbers.any()}

    def printed(value: Scalar) -> Scalar:
        """As the plans print it: an angle from 0 to 360°, and the remainder of rounded data as 0."""
        number = np.radians(direction(np.degrees(value.si))) if kinds.is_angle(value.unit) else value.si
        return Scalar.leaf((0 * number + 0.0 if value.name in nil else number,), value.unit, value.name)

    for group, blocks in zip(solution.structure.groups, item.blocks, strict=True):
        for contour in (each for each in item.loops if each.loop.group is group):
            yield Heading(f"{say('contour_group', symbol=group.symbol)}. {_title(item, contour)}")
            yield page.values([*map(printed, _known(contour))])
            yield say("contour_positions")
            yield page.formulas(contour.positions)
            yield say("contour_velocities")
            yield page.formulas(contour.velocities)
            yield say("contour_accelerations")
            yield page.formulas(contour.accelerations)
        if single:
            yield say("contour_found")
            yield page.values([printed(answer) for block in blocks for answer in block])

    def cell(value: Scalar, name: str) -> str:
        number = printed(value).si if single else largest(value.si)
        number = number if abs(number) > 1e-10 * item.sizes[name] else 0 * number
        return number_text(number / page.unit(item.results[name]).scale, page.style.digits(6))

    rows = [
        [
            letter(name),
            unit_text(page.unit(found)),
            cell(found, name),
            cell(item.plans[name], name),
            f"{gap:.0e}" if gap else "0",
        ]
        for name, found in item.results.items()
        for gap in [item.differences[name].si]
    ]
    ways = (say(key if single else f"largest_{key}") for key in ("by_contours", "by_plans"))
    headers = [(heading, "") for heading in (say("quantity"), "", *ways, say("difference"))]
    width = len(headers) - page.style.paper  # there the verdict is enough
    yield tabulated(headers[:width], [row[:width] for row in rows], say("contour_table"))
    worst = max(item.worst.si, item.gap.si / item.sizes["length"])
    agree = "contours_sound" if page.style.paper else "contours_agree"
    yield say(agree if worst < SOUND else "contours_differ", worst=f"{worst:.0e}" if worst else "0")


def _covers(arrow: Arrow, tail: complex, head: complex) -> bool:
    """Whether a new vector would lie on this one, and so must be drawn beside it."""
    ends = (np.array([arrow.tail, arrow.head]) - tail) / (head - tail) * abs(head - tail)
    return bool(np.abs(ends.imag).max() < 0.5 and ends.real.max() > 2 and ends.real.min() < abs(head - tail) - 2)


def figure(item: Contours, position: int, page: Page) -> Drawing:
    solution = item.solution.at(position)
    sides: dict[tuple[str, str], tuple[complex, complex, str, Tone]] = {}
    for number, contour in enumerate(item.loops):
        here = complex(plane(solution.point(contour.places[0]).position))
        for (_, side), (sign, length, angle) in zip(contour.loop.sides, contour.vectors, strict=True):
            there = here + sign * length.at(position).si * np.exp(1j * angle.at(position).si)
            tail, head = (here, there)[::sign]
            sides.setdefault((side.tail, side.head), (tail, head, length.name or "", _TONES[number % len(_TONES)]))
            here = there
    places = {name: place for ends, side in sides.items() for name, place in zip(ends, side[:2], strict=True)}
    where, corners = inputs_text(solution.scheme.model, [solution.input.si]), np.array(list(places.values()))
    if not np.isfinite(corners).all():
        where = inputs_in_english(solution.scheme.model, [solution.input.si])
        raise VecmechError(f"the contours are not solved at {where}; choose another position")

    scale = round_up(fitting(list(corners), 150 + 110j))
    shapes: list[Shape] = []
    for tail, head, name, tone in sides.values():
        tail, head = tail / scale, head / scale
        if abs(head - tail) > 2:
            clear = 0.9 * (head - tail) / abs(head - tail)  # of the circle at its head
            arrows = (shape for shape in shapes if isinstance(shape, Arrow))
            aside = -1.6j * clear * sum(_covers(arrow, tail, head) for arrow in arrows)
            shapes.append(Arrow(tail + aside, head - clear + aside, tone=tone, name=name))
            shapes.append(
                Label((tail + head) / 2 + aside, name, "vector", tone, aside or 1j * clear, (head - tail) / 5)
            )
    for name, place in places.items():
        shapes += [Circle(place / scale, 0.9), Label(place / scale, name)]
    below = complex((corners.real.min() + corners.real.max()) / 2, corners.imag.min()) / scale - 10 - 13j
    shapes += page.stated(below, scale_of(scale, kinds.LENGTH.unit, "mu_l"))
    captions = say("contours_at", position=where), "; ".join(_title(item, contour) for contour in item.loops)
    return Drawing(tuple(shapes), say("contours"), captions, scale)
