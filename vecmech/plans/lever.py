"""Zhukovsky's lever: the velocity plan, turned by 90°, in balance about its pole under all the loads."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import Z, cross, dot, scalar
from vecmech.algebra.given import Given
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.algebra.units import parse_unit
from vecmech.algebra.unknowns import unknown
from vecmech.analysis.noise import noise_of
from vecmech.analysis.power import applied
from vecmech.analysis.solution import Solution
from vecmech.document.drawing.picture import Picture
from vecmech.document.drawing.scales import fitting, flat, round_up, unit
from vecmech.document.drawing.shapes import Drawing, Line, Shape, Tone
from vecmech.document.numbers import number_text
from vecmech.errors import VecmechError
from vecmech.messages import message
from vecmech.plans.arrows import ForceArrows
from vecmech.plans.forces import TONES, tone_of
from vecmech.plans.scales import amount, scale_caption
from vecmech.plans.signs import sense_sign
from vecmech.plans.vector_plans import letters, link_images, similar_figures

_NOISE = 1e-9


@dataclass(frozen=True, eq=False, repr=False)
class Lever(Picture[Drawing]):
    """`balancing` is measured on the drawing. `difference` is its distance from the solution's, in per cent."""

    balancing: Scalar
    difference: Scalar
    results: tuple[Scalar, ...]  # of the equation of moments, in order


@dataclass(frozen=True)
class _Force:
    name: str
    value: complex  # N
    image: complex  # of its point, on the turned plan
    tone: Tone
    nil: bool = False  # its size is only a remainder of rounded data
    idle: bool = False  # its arm is


class _TurnedPlan:
    """Images are velocity analogues, so the lever exists at rest too."""

    def __init__(self, solution: Solution) -> None:
        self.run, self.scheme, self.sheet = solution.run, solution.scheme, solution.scheme.sheet
        self.noise, self.printed = noise_of(self.run, printed=False), noise_of(self.run)
        self.tips = {point: 1j * self.plane(self.scheme.at_unit_speed(v)) for point, v in self.sheet.v.items()}

    def value(self, vector: Vector) -> np.ndarray:
        return self.noise.cleaned(self.run.redo(vector))

    def plane(self, vector: Vector) -> complex:
        return complex(flat(self.value(vector)))

    def is_nil(self, result: Scalar | Vector) -> bool:
        return not self.printed.cleaned(result).any()

    def bar(self, link: str) -> tuple[complex, complex, complex, tuple[bool, bool]]:
        """From one point of a link to another, their two images, and whether each moves only along the bar.

        Any link that turns with it will do.
        """
        links, r = self.sheet.model.links, self.sheet.r
        alike = [k.id for k in links.values() if k.slides and k.slides.on == link]
        alike += [slides.on] if (slides := links[link].slides) else []
        for each in (link, *alike):
            own = {point: self.plane(r[point]) for point in links[each].places if point in self.tips}
            ends = [(abs(own[b] - own[a]), a, b) for a in own for b in own if a == self.sheet.anchor.get(each)]
            if ends and max(ends)[0] > _NOISE * self.sheet.size:
                _, a, b = max(ends)
                redo = self.run.redo
                across = cross(Z, redo(r[b]) - redo(r[a]))
                first, last = (
                    self.is_nil(dot(across, redo(self.scheme.at_unit_speed(self.sheet.v[p])))) for p in (a, b)
                )
                return own[b] - own[a], self.tips[a], self.tips[b], (first, last)
        omega = self.value(self.scheme.at_unit_speed(self.scheme.links[link][1]))[2]
        start, l = self.tips[self.sheet.anchor[link]], self.sheet.size / 2
        return l, start, start - omega * l, (False, False)  # a point is added; ω × l, turned by 90°, is −ω l

    def loads(self) -> Iterator[_Force]:
        """A moment is replaced by a couple: two forces normal to a bar of its link, at that bar's ends."""
        for work in applied(self.run.analysis.power_balance.works):
            action, value = work.action, self.value(work.action.vector)
            name, tone = action.vector.name or "F", tone_of(action)
            if work.rate is None or not value.any():
                continue
            nil = self.is_nil(vector := self.run.redo(action.vector))
            if action.at is not None:
                idle = self.is_nil(dot(vector, self.run.redo(work.rate)))
                yield _Force(name, complex(flat(value)), 1j * self.plane(work.rate), tone, nil, idle)
            else:
                l, start, end, along = self.bar(action.link)
                force = 1j * l * value[2] / abs(l) ** 2
                yield _Force(f"F′_{name}", force, end, tone, nil, along[1])
                yield _Force(f"F″_{name}", -force, start, tone, nil, along[0])

    def handle(self) -> tuple[complex, complex, float]:
        """A positive balancing force's direction, the image of its point, and its arm on a crank, or else 1."""
        sheet, link = self.sheet, self.sheet.model.driver.link
        if not sheet.model.driver.turns:
            return self.plane(sheet.e[link]), self.tips[sheet.anchor[link]], 1.0
        if sheet.at_pin and (pin := sheet.at_pin[0].at):
            l, image = self.plane(sheet.r[pin]) - self.plane(sheet.r[sheet.anchor[link]]), self.tips[pin]
        else:
            l, _, image, _ = self.bar(link)
        return 1j * l / abs(l), image, abs(l)


def _arm(at: complex, direction: complex) -> float:
    """The distance from the pole to a line of action, positive if the force turns counter-clockwise."""
    return (at.conjugate() * direction).imag


def _balance(loads: list[tuple[_Force, float]], own_arm: float, radius: float | None) -> tuple[Scalar, ...]:
    """The moments about the pole give the balancing force, and a crank's radius then gives the moment."""

    def moment(force: Scalar, arm: float) -> Scalar:
        return force * scalar(abs(arm), "mm").named(f"h_{force.name}")

    F_b = unknown("F_b", "N")
    total = moment(F_b, own_arm) if own_arm > 0 else -moment(F_b, own_arm)
    for force, arm in loads:
        term = moment(scalar(abs(force.value), "N").named(force.name), arm)
        total = total + term if arm > 0 else total - term if arm else total
    F_b = Given(total == 0).find(F_b)
    return (F_b,) if radius is None else (F_b, (F_b * scalar(radius, "m").named("r")).named("M_b"))


def lever_of(solution: Solution) -> Lever:
    solution.need_motion("a lever")
    turns = solution.scheme.model.driver.turns
    found, plan = solution.balancing, _TurnedPlan(solution)
    forces, (e, handle, radius) = list(plan.loads()), plan.handle()
    images = [0j, handle, *plan.tips.values(), *(force.image for force in forces)]
    if not np.isfinite([found.si, *images, *(force.value for force in forces)]).all():
        raise VecmechError(
            "the velocities are undetermined at a dead point, so there is no lever; choose another position"
        )
    scale = round_up(fitting(images, 115 + 95j))
    tips = {point: tip / scale for point, tip in plan.tips.items()}
    bars: list[Shape] = [*similar_figures(tips, link_images(solution), "normal")]
    bars += [Line((0j, tip), "thin") for tip in (*tips.values(), *(force.image / scale for force in forces))]
    arrows, arms, legend = ForceArrows(bars), list[Shape](), []

    def put(force: _Force, sign: float = 1) -> float:
        """Draw a force, and give its arm as drawn."""
        if force.nil:
            return _arm(force.image / scale, complex(unit(force.value)))
        arrow = arrows.add(force.image / scale, force.value, force.name, force.tone)
        tail, direction = complex(arrow.tail), complex(unit(arrow.head - arrow.tail))
        arm = _arm(tail, direction) * (abs(_arm(tail, direction)) > _NOISE)
        arms.append(Line((0j, -1j * direction * arm, force.image / scale), "thin", "faint", dashed=True))
        printed = 0 if force.idle else arm
        about = {"arm": number_text(abs(printed)), "sense": sense_sign(printed)}
        size = amount(sign * abs(force.value), solution.reactions[0].force)
        legend.append((force.name, message("drawings.lever_arm", force=size, **about).strip()))
        return arm

    own_arm = _arm(handle / scale, e)
    loads = [(force, put(force)) for force in forces]
    solved = _balance(loads, own_arm, radius if turns else None)
    stated = _balance([(f, arm) for f, arm in loads if not (f.nil or f.idle)], own_arm, radius if turns else None)
    floor = _NOISE * abs(radius / own_arm) * sum(abs(force.value) for force in forces) * max(map(abs, images)) / scale
    balancing, by_groups = (x if abs(x) > floor else 0.0 for x in (solved[-1].si, found.si))
    shown = not plan.is_nil(plan.run.redo(plan.scheme.balancing))
    if balancing and shown:
        put(_Force("F_b", balancing / radius * e, handle, TONES["drive"]), np.sign(balancing))
    difference = abs(balancing - by_groups) / (abs(by_groups) or abs(balancing) or 1)

    results = {"lever": amount(balancing * shown, found), "groups": amount(by_groups * shown, found)}
    percent = number_text(round(100 * difference, 2))
    result = message(f"drawings.lever_{'moment' if turns else 'force'}", **results)
    dimension = (kinds.LENGTH if turns else kinds.NUMBER).unit.dimension
    # Analogues are velocities at a positive speed, so a driver that runs backwards has them reversed.
    turned = "lever_plan_clockwise" if solution.scheme.model.driver.speed.si < 0 else "lever_plan"
    notes = message(f"drawings.{turned}"), message("drawings.directions_only"), scale_caption(scale, dimension)
    captions = (result, message("drawings.lever_difference", difference=percent), *notes)
    lettered = {p: tip for p, tip in tips.items() if tip or p in plan.sheet.model.points}
    shapes = (*bars, *arms, *arrows.shapes, *letters(lettered, "p"))
    drawing = Drawing(shapes, message("drawings.lever"), captions, scale, tuple(legend))
    value = Scalar.leaf((balancing,), found.unit, found.name)
    return Lever(drawing, value, Scalar.leaf((difference,), parse_unit("%"), "Delta"), stated)
