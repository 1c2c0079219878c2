"""The dyad of kind 5: a block, hinged at A, slides in a yoke that slides along a known guide."""

import math

from vecmech.algebra.functions import cross
from vecmech.algebra.given import Given
from vecmech.algebra.steps import Stage
from vecmech.algebra.unknowns import unknown
from vecmech.errors import VecmechError
from vecmech.groups.dyad import Dyad, point_of
from vecmech.groups.geometry import Guide, closes, locate, offset
from vecmech.groups.motion import Sliding, follow, from_guide, from_hinge, meet
from vecmech.groups.statics import GuideReaction, felt_by, forces_on, hinge_by_forces


class RPP(Dyad):
    @property
    def guides(self) -> tuple[Guide, Guide]:
        """The yoke's own guide, and its slot."""
        return Guide(self.sheet, self.outer_j, self.j), Guide(self.sheet, self.inner, self.i)

    def positions(self) -> None:
        """The contour to A closes along the guide and then along the slot."""
        sheet, A, (guide, slot) = self.sheet, point_of(self.outer_i), self.guides
        sheet.anchor[self.i], sheet.anchor[self.j] = A, guide.seat
        in_yoke = [each.slides.angle.si if each.slides.on == self.j else 0 for each in (guide, slot)]
        if abs(math.sin(in_yoke[0] - in_yoke[1])) < 1e-9:
            problem = "the yoke's two slides are parallel, so nothing fixes it; give one an angle"
            raise VecmechError(problem, f"links.{slot.slider}.slides")
        guide.align()
        slot.align()
        s_j, s_i = (unknown(sheet.name(f"s_{each.slider}"), "m") for each in (guide, slot))
        in_slot = slot.moved(guide.anchor_position(s_j) + offset(sheet, self.j, slot.reversed.seat), s_i * slot.e)
        given = Given(sheet.r[A] == in_slot - offset(sheet, self.i, slot.seat))
        s_j, s_i = sheet.find(Stage.POSITIONS, "two_lines", given, s_j, s_i, point=A)
        sheet.s |= {guide.slider: s_j, slot.slider: s_i}
        locate(sheet, guide.seat, guide.anchor_position(s_j))
        closes(sheet, None, margin=cross(guide.e, slot.e).z ** 2)

    def motion(self) -> None:
        """v_A = v_Ak + v_slide_j + v_slide_i, where Ak is the guide's point under A; accelerations alike."""
        sheet, A, (guide, slot) = self.sheet, point_of(self.outer_i), self.guides
        meet(sheet, A, from_hinge(sheet, A), from_guide(sheet, A, guide, Sliding(slot)))
        follow(sheet, guide.seat, from_guide(sheet, guide.seat, guide))

    def reactions(self) -> None:
        """The yoke's polygon gives both normal forces, and moments give the two couples."""
        sheet, (guide, slot) = self.sheet, self.guides
        on_guide, in_slot = GuideReaction(guide), GuideReaction(slot)
        known = sum(forces_on(sheet, self.j), on_guide.N)
        given = Given(felt_by(self.j, self.inner, known, in_slot.N) == 0)
        on_guide.N, in_slot.N = sheet.find(Stage.REACTIONS, "yoke_forces", given, on_guide.N, in_slot.N, link=self.j)
        in_slot.find_moment(self.i, about=point_of(self.outer_i))
        in_slot.pass_on()
        on_guide.find_moment(self.j, about=guide.seat)
        on_guide.pass_on()
        hinge_by_forces(sheet, self.outer_i, self.i)
