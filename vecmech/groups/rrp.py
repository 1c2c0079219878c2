"""The dyad of kind 2: a rod AB, with the outer hinge A, drives a link that slides along a known guide."""

from vecmech.algebra.functions import cross, dot, sqrt
from vecmech.algebra.given import Given
from vecmech.algebra.steps import Stage
from vecmech.groups.dyad import Dyad, point_of
from vecmech.groups.geometry import Guide, aim, assembly_sign, between_hinges, closes, locate
from vecmech.groups.motion import Turning, from_guide, from_hinge, meet
from vecmech.groups.roles import Role
from vecmech.groups.statics import GuideReaction, SplitReaction, forces_on, hinge_by_forces


class RRP(Dyad):
    @property
    def guide(self) -> Guide:
        return Guide(self.sheet, self.outer_j, self.j)

    def positions(self) -> None:
        """B is where an arc about A crosses the line of B, which passes A at the distance h."""
        sheet, guide, A, B = self.sheet, self.guide, point_of(self.outer_i), point_of(self.inner)
        AB = between_hinges(sheet, self.i, A, B)
        sigma = assembly_sign(sheet, self.group.links)
        sheet.anchor[self.j] = B
        guide.align()

        start = guide.anchor_position(None)
        d = sheet.let(f"d_{B}", sheet.r[A] - start if guide.slider == self.j else start - sheet.r[A])
        h = sheet.let(f"h_{B}", cross(guide.e, d).z)
        s = sheet.s[guide.slider] = sheet.let(f"s_{guide.slider}", dot(guide.e, d) + sigma * sqrt(AB**2 - h**2))
        sheet.record(Role.GUIDE_CROSSING, "arc_and_line", d, h, s, point=B, base=A, link=guide.slider)
        locate(sheet, B, guide.anchor_position(s))
        aim(sheet, self.i, B)
        margin = 1 - (h / AB) ** 2  # cos² of the angle between the rod and the guide
        closes(sheet, sigma, margin, gaps=lambda: [AB - abs(h)])

    def motion(self) -> None:
        """v_A + v_BA = v_Bk + v_slide, where Bk is the guide's point under B; accelerations alike."""
        sheet, A, B = self.sheet, point_of(self.outer_i), point_of(self.inner)
        meet(sheet, B, from_hinge(sheet, A, Turning(sheet, self.i, B)), from_guide(sheet, B, self.guide))

    def reactions(self) -> None:
        """The rod's moments give the t part; the group's polygon, the n part and the guide's force."""
        sheet, B = self.sheet, point_of(self.inner)
        R_A, on_guide = SplitReaction(sheet, self.outer_i, B), GuideReaction(self.guide)
        given = Given(sum(forces_on(sheet, self.i, self.j), R_A.n + R_A.t) + on_guide.N == 0)
        n_A, on_guide.N = sheet.find_unless_dead(Stage.REACTIONS, "group_forces", given, R_A.n, on_guide.N)
        R_A.join(n_A)
        on_guide.find_moment(self.j, about=B)
        on_guide.pass_on()
        hinge_by_forces(sheet, self.inner, self.j)
