"""The dyad of kind 4: two links slide along known guides, and are hinged to each other at B."""

from vecmech.algebra.functions import cross
from vecmech.algebra.given import Given
from vecmech.algebra.steps import Stage
from vecmech.algebra.unknowns import unknown
from vecmech.groups.dyad import Dyad, point_of
from vecmech.groups.geometry import Guide, closes, locate
from vecmech.groups.motion import from_guide, meet
from vecmech.groups.statics import GuideReaction, forces_on, hinge_by_forces


class PRP(Dyad):
    @property
    def guides(self) -> tuple[Guide, Guide]:
        return Guide(self.sheet, self.outer_i, self.i), Guide(self.sheet, self.outer_j, self.j)

    def positions(self) -> None:
        """B is where two lines cross."""
        sheet, B, (first, second) = self.sheet, point_of(self.inner), self.guides
        sheet.anchor[self.i] = sheet.anchor[self.j] = B
        first.align()
        second.align()
        s_i, s_j = (unknown(sheet.name(f"s_{guide.slider}"), "m") for guide in (first, second))
        given = Given(first.anchor_position(s_i) == second.anchor_position(s_j))
        s_i, s_j = sheet.find(Stage.POSITIONS, "two_lines", given, s_i, s_j, point=B)
        sheet.s |= {first.slider: s_i, second.slider: s_j}
        locate(sheet, B, second.anchor_position(s_j))
        closes(sheet, None, margin=cross(first.e, second.e).z ** 2)

    def motion(self) -> None:
        """v_Bk + v_slide_i = v_Bm + v_slide_j, from the two guides' points under B; accelerations alike."""
        sheet, B = self.sheet, point_of(self.inner)
        meet(sheet, B, *(from_guide(sheet, B, guide) for guide in self.guides))

    def reactions(self) -> None:
        """The group's polygon gives both guides' forces, and each link's moments about B their moments."""
        sheet, B = self.sheet, point_of(self.inner)
        on_i, on_j = (GuideReaction(guide) for guide in self.guides)
        given = Given(sum(forces_on(sheet, self.i, self.j), on_i.N) + on_j.N == 0)
        on_i.N, on_j.N = sheet.find(Stage.REACTIONS, "group_forces", given, on_i.N, on_j.N)
        for link, reaction in ((self.i, on_i), (self.j, on_j)):
            reaction.find_moment(link, about=B)
            reaction.pass_on()
        hinge_by_forces(sheet, self.inner, self.inner.second)
