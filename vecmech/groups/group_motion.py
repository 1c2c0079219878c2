"""Velocities and accelerations of a group of any class: the routes round all its contours, solved together."""

from collections.abc import Callable
from typing import Any

from vecmech.algebra.functions import Z, cross
from vecmech.algebra.given import Given
from vecmech.algebra.quantity import Relation, Vector
from vecmech.algebra.steps import Stage
from vecmech.algebra.unknowns import unknown
from vecmech.groups.contours import Tree
from vecmech.groups.dyad import point_of
from vecmech.groups.geometry import coincide, offset, span
from vecmech.groups.joints import joint_of
from vecmech.groups.motion import (
    A,
    Motion,
    Route,
    Sliding,
    Turning,
    V,
    follow,
    from_guide,
    from_hinge,
    move_place,
    sought,
    with_answers,
)
from vecmech.groups.roles import Role
from vecmech.groups.sheet import Sheet


class Routes:
    """The ways from the known links to the closing hinges, and the relative motions along them."""

    def __init__(self, sheet: Sheet, tree: Tree) -> None:
        self.sheet, self.tree = sheet, tree
        motions = {link: joint_of(sheet, pair, link).motion() for link, pair in tree.reached_by.items()}
        self.carried = {link: motion for link, motion in motions.items() if motion}
        self.turnings: dict[str, list[Turning]] = {link: [] for link in motions if link not in self.carried}
        self.routes: dict[tuple[str, str], Route] = {}
        self.meetings = [(point_of(p), [self._to(k, point_of(p)) for k in (p.first, p.second)]) for p in tree.closing]
        # A rod's one relative velocity gives its ω afterwards. Any other link's ω is an unknown of the block.
        self.tied = [link for link, turnings in self.turnings.items() if len(turnings) > 1 or turnings[0].label]
        for link in self.tied:
            for turning in self.turnings[link]:
                turning.tied = True
        self.motions: list[Motion] = []
        for link in tree.reached_by:
            self.motions += self.turnings[link] if link in self.turnings else [self.carried[link]]

    def _to(self, link: str, point: str) -> Route:
        if (link, point) not in self.routes:
            self.routes[link, point] = self._new_route(link, point)
        return self.routes[link, point]

    def _new_route(self, link: str, point: str) -> Route:
        """The route turns once, with the last link that turns freely, and then goes through the other pairs."""
        sheet, slides = self.sheet, list[Motion]()
        while link in self.carried:
            slides.insert(0, self.carried[link])
            link = self.tree.reached_by[link].other(link)
        if link not in self.turnings:
            first = slides[0] if slides else None
            start = from_guide(sheet, point, first.guide) if isinstance(first, Sliding) else from_hinge(sheet, point)
            return Route(start.v, start.a, slides)
        anchor = sheet.anchor[link]
        start = self._to(self.tree.reached_by[link].other(link), anchor)
        if not slides and coincide(sheet, link, anchor, point):
            return start
        if slides:
            span(sheet, anchor, point, Stage.POSITIONS)
        else:
            offset(sheet, link, point)
        turning = Turning(sheet, link, point, label=point + link if slides else "")
        self.turnings[link].append(turning)
        return Route(start.v, start.a, [*start.motions, turning, *slides])

    def _find(
        self,
        stage: Stage,
        total: Callable[[Route, Any, str], Any],
        relative: dict[Any, Vector],
        known: dict[str, Vector],
    ) -> dict[Any, Vector]:
        """Solve for the relative motions and the tied links' rates, and give the points on the routes their own."""
        sheet, velocities = self.sheet, stage is V
        symbol, unit = ("omega", "rad/s") if velocities else ("epsilon", "rad/s^2")
        rates = {link: unknown(sheet.name(f"{symbol}_{link}"), unit, along=Z) for link in self.tied}
        equations: list[Relation] = [total(a, relative, at) == total(b, relative, at) for at, (a, b) in self.meetings]
        equations += [relative[t] == cross(rates[link], t.l) for link in self.tied for t in self.turnings[link]]
        step = (
            (Role.VELOCITY_EQUATION, "group_velocities")
            if velocities
            else (Role.ACCELERATION_EQUATION, "group_accelerations")
        )
        unknowns = *sought(relative), *rates.values()
        answers = sheet.find_unless_dead(*step, Given(*equations), *unknowns, points=self.tree.points)
        found = with_answers(relative | rates, answers)
        (sheet.omega if velocities else sheet.epsilon).update({link: found[link] for link in rates})
        for (_, point), route in self.routes.items():
            if point not in known:
                role, key, name = (
                    (Role.MEETING_VELOCITY, "meeting_velocity", f"v_{point}")
                    if velocities
                    else (Role.MEETING_ACCELERATION, "meeting_acceleration", f"a_{point}")
                )
                known[point] = sheet.define(role, key, name, total(route, found, point), point=point)
        return found

    def solve(self) -> None:
        sheet = self.sheet
        v = self._find(V, Route.velocity, {motion: motion.unknown_velocity() for motion in self.motions}, sheet.v)
        for motion in self.motions:
            motion.take_velocity(v[motion])

        a = {motion: motion.unknown_acceleration() for motion in self.motions}
        a = self._find(A, Route.acceleration, a, sheet.a)
        for motion in self.motions:
            motion.take_acceleration(a[motion])

        for link, motion in self.carried.items():
            if (anchor := sheet.anchor[link]) in sheet.v:
                continue
            if isinstance(motion, Sliding):
                follow(sheet, anchor, from_guide(sheet, anchor, motion.guide))
            else:
                move_place(sheet, self.tree.reached_by[link].other(link), anchor)
