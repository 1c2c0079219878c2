"""A link whose motion is given, and which a drive holds in balance: a crank or a slider, on a link that is in place."""

from vecmech.algebra.given import Given
from vecmech.algebra.steps import Stage
from vecmech.algebra.unknowns import unknown
from vecmech.groups.drives import Pushed, apply_effort, turn_with, turning_rates, unknown_effort
from vecmech.groups.dyad import Solver, point_of
from vecmech.groups.geometry import Guide, locate, span
from vecmech.groups.motion import follow, from_guide
from vecmech.groups.roles import Role
from vecmech.groups.sheet import Action, Sheet
from vecmech.groups.statics import GuideReaction, forces_on, hinge_by_forces, moment, moments_on, subscript
from vecmech.model.structure import Group

V, A, R = Stage.VELOCITIES, Stage.ACCELERATIONS, Stage.REACTIONS


class Crank(Solver):
    def __init__(self, sheet: Sheet, group: Group) -> None:
        super().__init__(sheet, group)
        self.link, self.pair = group.links[0], group.outer[0]
        self.pivot, self.drive = point_of(self.pair), sheet.drive_in(self.pair)

    def positions(self) -> None:
        sheet, link, base, phi = self.sheet, self.link, self.pair.first, self.drive.position
        sheet.anchor[link] = self.pivot
        if base != sheet.model.frame:
            phi = self.drive.moved(link, sheet.phi[base], phi)
            phi = sheet.define(Stage.POSITIONS, "drivers.turns_on", f"phi_{link}", phi, link=link, other=base)
        sheet.phi[link] = phi

    def motion(self) -> None:
        for stage, relative in zip((V, A), turning_rates(self.sheet, self.drive), strict=True):
            turn_with(self.sheet, self.drive, self.link, stage, relative)

    def reactions(self) -> None:
        """Moments about the pivot give the balancing moment, or else a force normal to the crank at its pin."""
        sheet, link, pivot = self.sheet, self.link, self.pivot
        moments, forces = sum(moments_on(sheet, link, pivot)), forces_on(sheet, link)

        M_b = unknown_effort(sheet, self.drive)
        given = Given(self.drive.moved(link, moments, M_b) == 0)
        apply_effort(sheet, self.drive, sheet.find(R, "balancing_moment", given, M_b, link=link, point=pivot))
        hinge_by_forces(sheet, self.pair, link)

        # A force at the pin would load the pivot otherwise, and so change the friction there.
        if sheet.model.is_plain and (pin := self._pin()) is not None and self.pair not in sheet.friction:
            F_b = unknown(sheet.name("F_b"), "N", normal_to=span(sheet, pivot, pin, R))
            given = Given(moments + moment(sheet, link, pivot, pin, F_b) == 0)
            F_b = sheet.find(R, "balancing_force", given, F_b, link=link, point=pin, base=pivot)
            R_b = unknown(sheet.name(f"R_{subscript(self.pair)}^b"), "N", components=2)
            R_b = sheet.find(
                Role.PIVOT_WITH_FORCE,
                "pivot_with_force",
                Given(sum(forces, F_b) + R_b == 0),
                R_b,
                link=link,
                point=pivot,
            )
            sheet.at_pin = Action(link, F_b, pin, "drive"), R_b

    def _pin(self) -> str | None:
        """The crank's first other hinge; if it has none, its farthest point."""
        links, crank = self.sheet.model.links, self.sheet.model.links[self.link]
        radius = {point: abs(crank.places[point] - crank.places[self.pivot]).si for point in crank.points}
        points = [point for point in crank.points if radius[point] > 1e-9 * self.sheet.size]
        hinges = [p for p in points if sum(p in link.points for link in links.values()) > 1]
        return hinges[0] if hinges else max(points, key=radius.__getitem__, default=None)


class Pusher(Solver):
    def __init__(self, sheet: Sheet, group: Group) -> None:
        super().__init__(sheet, group)
        self.link, self.drive = group.links[0], sheet.drive_in(group.outer[0])
        self.guide = Guide(sheet, group.outer[0], self.link)

    def positions(self) -> None:
        sheet, guide = self.sheet, self.guide
        sheet.anchor[self.link] = guide.seat
        sheet.s[guide.slider] = self.drive.position
        guide.align()
        locate(sheet, guide.seat, guide.anchor_position(self.drive.position))

    def motion(self) -> None:
        pushed = Pushed(self.guide, self.drive)
        pushed.take_velocity(pushed.unknown_velocity())
        pushed.take_acceleration(pushed.unknown_acceleration())
        follow(self.sheet, self.guide.seat, from_guide(self.sheet, self.guide.seat, self.guide))

    def reactions(self) -> None:
        """The polygon gives the balancing force, which acts along the guide at the slider's origin."""
        sheet, link, on_guide = self.sheet, self.link, GuideReaction(self.guide)
        F_b = unknown_effort(sheet, self.drive)
        given = Given(sum(forces_on(sheet, link), self.drive.moved(link, 0, F_b)) + on_guide.N == 0)
        F_b, on_guide.N = sheet.find(R, "balancing_push", given, F_b, on_guide.N, link=link)
        apply_effort(sheet, self.drive, F_b)
        on_guide.find_moment(link, about=on_guide.at)
        on_guide.pass_on()
