"""The method of closed vector contours: project each on x and y, differentiate twice, and solve.

Only the positions come from the mechanism's own solution. The rates share no equation with its plans.
"""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from vecmech.algebra.functions import cos, scalar, sin
from vecmech.algebra.given import Given
from vecmech.algebra.quantity import QuantityLike, Relation, Scalar
from vecmech.algebra.unknowns import unknown
from vecmech.analysis.solution import Solution
from vecmech.analysis.wording import length_unit
from vecmech.document.blocks import Section
from vecmech.document.drawing.picture import Picture
from vecmech.document.drawing.shapes import Drawing
from vecmech.document.shown import Look
from vecmech.errors import VecmechError
from vecmech.mechanism import Mechanism
from vecmech.methods.cycle import mechanism_size, need_mechanism
from vecmech.methods.loops import Loop, LoopSide, leaders, loops_of
from vecmech.methods.page import Page
from vecmech.methods.results import MethodResult, largest
from vecmech.model.structure import Group

_TURNING = (("phi", "rad"), ("omega", "rad/s"), ("epsilon", "rad/s^2"))
_SLIDING = (("s", "m"), ("v_slide", "m/s"), ("a_slide", "m/s^2"))


@dataclass(frozen=True, eq=False)
class Contour:
    """One closed contour. Each of its pairs of equations is the projection on x, then that on y."""

    places: tuple[str, ...]  # on the way round
    positions: tuple[Relation, ...]
    velocities: tuple[Relation, ...]
    accelerations: tuple[Relation, ...]
    loop: Loop
    vectors: tuple[tuple[int, Scalar, Scalar], ...]  # each side's sign, length and angle


@dataclass(frozen=True, eq=False, repr=False)
class Contours(MethodResult):
    """`results` and `plans` have the same keys: "omega_2", "epsilon_2", "v_slide_3", "a_slide_3" and so on."""

    loops: tuple[Contour, ...]
    results: Mapping[str, Scalar]
    plans: Mapping[str, Scalar]
    differences: Mapping[str, Scalar]  # the largest of each, as a part of the largest rate of its kind
    gap: Scalar  # by which the contours fail to close, at most
    solution: Solution
    sizes: Mapping[str, float]  # what each result is measured against, and the mechanism's "length"
    blocks: tuple[tuple[tuple[Scalar, ...], ...], ...]  # each group's velocities, and its accelerations

    @property
    def input(self) -> Scalar:
        return self.solution.input

    @property
    def worst(self) -> Scalar:
        """The largest of the differences."""
        return scalar(largest([0.0, *(difference.si for difference in self.differences.values())]), "")

    def draw(self, position: int = 0) -> Picture[Drawing]:
        """The contours' vectors at one of the positions."""
        return Picture(self._picture(Page(Look()), position))

    def _section(self, page: Page) -> Section:
        from vecmech.methods.contour_section import section

        return section(self, page)

    def _picture(self, page: Page, position: int = 0) -> Drawing:
        from vecmech.methods.contour_section import figure

        return figure(self, position, page)


def contours(mechanism: Mechanism, positions: int | None = None, *, at: QuantityLike | None = None) -> Contours:
    """Solve a `mechanism` by closed contours. `positions` and `at` are as in `Mechanism.solve`.

    >>> found = contours(load("slider-crank"), at="90 deg")
    >>> found.loops[0].places, found.results["v_slide_3"]
    (('O', 'A', 'B', 'O'), v_slide_3 = -7.85398 m/s)
    """
    if not need_mechanism(mechanism).structure.groups:
        raise VecmechError("a driver alone closes no contour; add a group to the mechanism")
    solution = mechanism.solve(positions, at=at, forces=False)
    sheet = _Projections(mechanism, solution)
    every, found, blocks = loops_of(mechanism.model, mechanism.structure), [], []
    for group in mechanism.structure.groups:
        loops = [loop for loop in every if loop.group is group]
        equations, answers = [[sheet.projections(loop, 0) for loop in loops]], []
        for order in (1, 2):
            sought = sheet.declare(loops, order)
            equations.append([sheet.projections(loop, order) for loop in loops])
            given = Given(*(relation for both in equations[order] for relation in both), *sheet.drives(group, order))
            answers.append(tuple(given.find(*sought)))
            sheet.known |= {answer.name: answer for answer in answers[-1]}
        blocks.append(tuple(answers))
        for loop, r, v, a in zip(loops, *equations, strict=True):
            vectors = tuple((sign, sheet.length(side), sheet.angle(side)) for sign, side in loop.sides)
            found.append(Contour(loop.places, r, v, a, loop, vectors))

    results = {answer.name or "": answer for group in blocks for block in group for answer in block}
    plans = {name: sheet.plans[name] for name in results}
    gap = largest([largest(relation.args[0].si) for contour in found for relation in contour.positions])
    sizes = {name: sheet.size(name) for name in results} | {"length": sheet.reach}
    differences = {name: scalar(largest((results[name] - plans[name]).si) / sizes[name], "") for name in results}
    return Contours(tuple(found), results, plans, differences, scalar(gap, "m"), solution, sizes, tuple(blocks))


def by_plans(solution: Solution) -> dict[str, Scalar]:
    """The contours' coordinates and their rates, by name, as the mechanism's own solution has them."""
    model, values = solution.scheme.model, dict[str, Scalar]()
    for id in {leader for leader, _ in leaders(model, solution.structure).values()} - {model.frame}:
        link = solution.link(id)
        values |= zip((f"{name}_{id}" for name, _ in _TURNING), (link.angle, link.omega.z, link.epsilon.z), strict=True)
    for id in solution.scheme.slides:
        slide = solution.slide(id)
        motion = slide.position.to(length_unit(model)), slide.velocity, slide.acceleration
        values |= zip((f"{name}_{id}" for name, _ in _SLIDING), motion, strict=True)
    return {name: value.named(name) for name, value in values.items()}


class _Projections:
    """The coordinates and their rates, by name. A rate is an unknown until its group is solved."""

    def __init__(self, mechanism: Mechanism, solution: Solution) -> None:
        self.model = model = mechanism.model
        self.unit, self.reach = length_unit(model), mechanism_size(mechanism)
        self.plans = by_plans(solution)

        # At a dead point the equations are singular but for rounding, and would give large, false rates.
        regular = np.isfinite(sum(value.si for value in self.plans.values()))
        if not regular.any():
            raise VecmechError("the mechanism is at a dead point or not assembled; choose another position", "at")
        self.known: dict[Any, Scalar] = {
            name: scalar(np.where(regular, value.magnitude, np.nan), value.unit).named(name)
            for name, value in self.plans.items()
            if name.startswith(("phi_", "s_"))
        }
        # A driven slide's rates are given, and so are those of a link that the drives alone turn.
        self.solution, self.leader = solution, {k: v[0] for k, v in leaders(model, mechanism.structure).items()}
        given = [(_SLIDING, driver.link) for driver in model.drivers if not driver.turns]
        given += [(_TURNING, group.links[0]) for group in mechanism.structure.sequence if group.class_ == 1]
        names = (f"{symbol}_{id}" for symbols, id in given for symbol, _ in symbols[1:])
        self.known |= {name: self.plans[name] for name in names if name in self.plans}

    def drives(self, group: Group, order: int) -> Iterator[Relation]:
        """In a driven hinge of the group, the difference of two rates is given."""
        for driver in self.model.drivers:
            if driver.turns and {driver.link, driver.on} <= set(group.links):
                result, symbol = self.solution.driver(driver.link), _TURNING[order][0]
                ours, theirs = (self.known.get(f"{symbol}_{self.leader[k]}", 0) for k in (driver.link, driver.on))
                yield (result.speed if order == 1 else result.acceleration) == ours - theirs

    def size(self, name: str) -> float:
        """The largest rate of this one's kind. An ε is of one kind with ω², since it may be zero throughout."""

        def most(turning: str, sliding: str) -> float:
            spans = ((f"{turning}_", 1.0), (f"{sliding}_", self.reach))
            return max(largest(v.si) / span for key, v in self.plans.items() for s, span in spans if key.startswith(s))

        rate = most("omega", "v_slide")
        if name.startswith(("epsilon_", "a_slide_")):
            rate = max(rate**2, most("epsilon", "a_slide"))
        return rate * (self.reach if name.startswith(("v_slide_", "a_slide_")) else 1.0) or 1.0

    def declare(self, loops: list[Loop], order: int) -> list[Scalar]:
        """The unknown rates in these contours."""
        sought = []
        for _, side in (each for loop in loops for each in loop.sides):
            for symbols, id in ((_TURNING, side.link), (_SLIDING, side.slider)):
                symbol, unit = symbols[order]
                if id not in (None, self.model.frame) and f"{symbol}_{id}" not in self.known:
                    sought.append(self.known.setdefault(f"{symbol}_{id}", unknown(f"{symbol}_{id}", unit)))
        return sought

    def length(self, side: LoopSide) -> Scalar:
        if side.length is None:
            return self.known[f"s_{side.slider}"]
        return scalar(side.length, "m").to(self.unit).named(f"l_{_ends(side)}")

    def angle(self, side: LoopSide) -> Scalar:
        offset = scalar(math.degrees(side.offset), "deg").named(f"alpha_{side.slider or _ends(side)}")
        if side.link == self.model.frame:
            return offset
        phi = self.known[f"phi_{side.link}"]
        return phi + offset if abs(side.offset) > 1e-14 else phi

    def _derivative(self, side: LoopSide, order: int) -> Iterator[tuple[Scalar, int]]:
        """The parts of a side's derivative: each one's size, and by how many right angles it leads the side."""
        l, known = self.length(side), self.known
        if side.slider or not order:
            yield known[f"{_SLIDING[order][0]}_{side.slider}"] if order else l, 0
        if order and side.link != self.model.frame:
            omega = known[f"omega_{side.link}"]
            if order == 1:
                yield l * omega, 1
                return
            if side.slider:
                yield 2 * known[f"v_slide_{side.slider}"] * omega, 1
            yield l * known[f"epsilon_{side.link}"], 1
            yield l * omega**2, 2

    def projections(self, loop: Loop, order: int) -> tuple[Relation, ...]:
        sums: list[Any] = [0, 0]
        for sense, side in loop.sides:
            for size, lead in self._derivative(side, order):
                for axis in (0, 1):
                    sign, function = ((1, cos), (-1, sin), (-1, cos), (1, sin))[(lead - axis) % 4]
                    factor = function(self.angle(side))
                    if side.link != self.model.frame or abs(math.sin(2 * side.offset)) > 1e-14:
                        term = size * factor
                    elif along := round(factor.si):  # a fixed line along an axis needs no cosine
                        term, sign = size, sign * along
                    else:
                        continue
                    sums[axis] = sums[axis] + term if sense * sign > 0 else sums[axis] - term
        return tuple(total == 0 for total in sums)


def _ends(side: LoopSide) -> str:
    """A side's two places as a subscript: "AB" and "O2A", but "pin,tip"."""
    ends = side.tail, side.head
    return "".join(ends) if all(re.fullmatch(r"[^\W\d][0-9']*", end) for end in ends) else ",".join(ends)
