"""A dyad of kind 1 whose rod AB is a cylinder: two links that a drive pushes apart. The other rod is CB."""

from vecmech.algebra.functions import vec
from vecmech.algebra.given import Given
from vecmech.algebra.quantity import Vector
from vecmech.algebra.steps import Stage
from vecmech.groups.drives import Pushed, apply_effort, unknown_effort
from vecmech.groups.dyad import Solver, point_of
from vecmech.groups.geometry import Guide, aim, arm_vector, between_hinges, span, turned
from vecmech.groups.motion import Turning, follow, from_guide, from_hinge, meet
from vecmech.groups.rrr import cross_arcs
from vecmech.groups.sheet import Sheet
from vecmech.groups.statics import GuideReaction, SplitReaction, felt_by, forces_on, hinge_by_forces
from vecmech.model.pairs import Prismatic
from vecmech.model.structure import Group

P, R = Stage.POSITIONS, Stage.REACTIONS


def is_cylinder(group: Group) -> bool:
    return len(group.links) == 3 and all(
        (isinstance(pair, Prismatic)) == pair.driven for pair in (*group.outer, *group.inner)
    )


class Cylinder(Solver):
    """Link i is hinged at A, link k slides with it and holds B, and link j is the other rod."""

    def __init__(self, sheet: Sheet, group: Group) -> None:
        super().__init__(sheet, group)
        self.inner, self.driven = sorted(group.inner, key=lambda pair: pair.driven)
        ends = self.driven.first, self.driven.second
        self.outer_i, self.outer_j = sorted(group.outer, key=lambda pair: pair.second not in ends)
        self.i, self.j = self.outer_i.second, self.outer_j.second
        self.k, self.drive = self.driven.other(self.i), sheet.drive_in(self.driven)
        self.A, self.B, self.C = map(point_of, (self.outer_i, self.inner, self.outer_j))
        self.guide = Guide(sheet, self.driven, self.k)

    def positions(self) -> None:
        """The slide gives the cylinder's length AB, and then B is where two arcs cross."""
        sheet, guide, i, k, A, B = self.sheet, self.guide, self.i, self.k, self.A, self.B
        sheet.anchor[i], sheet.anchor[k] = A, guide.seat
        s = sheet.s[guide.slider] = self.drive.position
        rho = sheet.let(f"rho_{A}{B}", self._in_own_axes(vec(s, 0)))
        AB = sheet.let(A + B, abs(rho))
        sheet.record(P, "drivers.cylinder_length", rho, AB, link=i, start=A, end=B)
        cross_arcs(sheet, (A, B, self.C), AB, between_hinges(sheet, self.j, self.C, B))
        aim(sheet, self.j, B)
        sheet.phi[i] = sheet.define(P, "angle", f"phi_{i}", span(sheet, A, B, P).angle - rho.angle, link=i)
        guide.align()
        guide.locate_seats(s)

    def _in_own_axes(self, slide: Vector) -> Vector:
        """From A to B in the axes of link i: to its seat, along the guide, and on from the seat of link k."""
        sheet, guide, alpha = self.sheet, self.guide, self.guide.alpha
        to_seat, onward = arm_vector(sheet, self.i, guide.reversed.seat), arm_vector(sheet, self.k, self.B)
        if alpha is None:
            return to_seat + (slide if guide.slider == self.k else -slide) + onward
        if guide.slider == self.k:
            return to_seat + turned(slide + onward, alpha)
        return to_seat - slide + (turned(onward, -alpha) if isinstance(onward, Vector) else 0)

    def motion(self) -> None:
        """v_A + v_BiA + v_slide = v_C + v_BC, where the sliding is known; accelerations alike, with Coriolis."""
        sheet, B, guide = self.sheet, self.B, self.guide
        by_cylinder = from_hinge(sheet, self.A, Turning(sheet, self.i, B, label=B + self.i), Pushed(guide, self.drive))
        meet(sheet, B, by_cylinder, from_hinge(sheet, self.C, Turning(sheet, self.j, B)))
        if guide.seat not in sheet.v:
            follow(sheet, guide.seat, from_guide(sheet, guide.seat, guide))

    def reactions(self) -> None:
        """As in the dyad, with the cylinder as one rod. The polygon of link i then gives the drive's force."""
        sheet, B, i, driver = self.sheet, self.B, self.i, self.drive.driver.link
        R_A, R_C = SplitReaction(sheet, self.outer_i, B, self.k), SplitReaction(sheet, self.outer_j, B)
        given = Given(sum(forces_on(sheet, i, self.k, self.j), R_A.n + R_A.t) + R_C.t + R_C.n == 0)
        n_A, n_C = sheet.find_unless_dead(R, "group_forces", given, R_A.n, R_C.n)
        R_A.join(n_A)
        R_C.join(n_C)
        hinge_by_forces(sheet, self.inner, self.j)

        F_b, slot = unknown_effort(sheet, self.drive), GuideReaction(self.guide)
        forces = felt_by(i, self.driven, self.drive.moved(i, sum(forces_on(sheet, i)), F_b), slot.N)
        F_b, slot.N = sheet.find(R, "drivers.push", Given(forces == 0), F_b, slot.N, link=i, slider=driver)
        apply_effort(sheet, self.drive, F_b)
        slot.find_moment(i, about=slot.at)
        slot.pass_on()
