"""The dyad of kind 3: a block, hinged at A, slides in a slotted link that is hinged at C."""

from vecmech.algebra.functions import dot, guarded, scalar, sqrt, vec
from vecmech.algebra.given import Given
from vecmech.algebra.quantity import Vector
from vecmech.algebra.steps import Stage
from vecmech.groups.dyad import Dyad, point_of
from vecmech.groups.geometry import Guide, arm_vector, assembly_sign, closes, coincide, span
from vecmech.groups.motion import Sliding, Turning, from_hinge, meet
from vecmech.groups.sheet import Sheet
from vecmech.groups.statics import GuideReaction, hinge_by_forces
from vecmech.model.structure import Group


class RPR(Dyad):
    def __init__(self, sheet: Sheet, group: Group) -> None:
        super().__init__(sheet, group)
        if self.inner.slider == self.j:  # let i be the block
            self.i, self.j, self.outer_i, self.outer_j = self.j, self.i, self.outer_j, self.outer_i
        self.A, self.C = point_of(self.outer_i), point_of(self.outer_j)
        self.guide = Guide(sheet, self.inner, self.i)

    def positions(self) -> None:
        """In the block's axes, l_CA = (s, 0) + w, where w holds the offsets of both hinges from the slot."""
        sheet, guide, i, j = self.sheet, self.guide, self.i, self.j
        sheet.anchor[i], sheet.anchor[j] = self.A, self.C
        sigma, alpha = assembly_sign(sheet, self.group.links), guide.alpha
        l_CA = span(sheet, self.C, self.A, Stage.POSITIONS)
        d = guarded(l_CA, 1e-9 * sheet.size)

        to_slot = arm_vector(sheet, j, guide.slides.through)
        if isinstance(to_slot, Vector) and alpha is not None:
            to_slot = to_slot.rotated(-alpha)
        w = to_slot - arm_vector(sheet, i, guide.slides.origin)
        if isinstance(w, Vector):
            w = sheet.let(f"w_{i}", w)
            t = sheet.let(f"t_{i}", sigma * sqrt(dot(l_CA, l_CA) - w.y**2))
            s, angle = sheet.let(f"s_{i}", t - w.x), d.angle - vec(t, w.y).angle
            helpers, margin = [w, t], dot(l_CA, l_CA) - w.y**2
        else:
            s, angle = sheet.let(f"s_{i}", sigma * abs(l_CA)), (sigma * d).angle
            helpers, margin = [], dot(l_CA, l_CA)
        sheet.s[i], sheet.phi[j] = s, sheet.let(f"phi_{j}", angle if alpha is None else angle - alpha)
        about = {"point": self.A, "base": self.C, "link": j}
        sheet.record(Stage.POSITIONS, "offset_slot" if helpers else "slot", *helpers, s, sheet.phi[j], **about)
        guide.align()
        margin = margin / scalar(sheet.size, "m") ** 2
        closes(sheet, sigma, margin, gaps=lambda: [abs(l_CA) - (abs(w.y) if isinstance(w, Vector) else 0)])

    def motion(self) -> None:
        """v_A = v_C + v_AjC + v_slide, where Aj is the slotted link's point under A. Coriolis comes in."""
        sheet, A = self.sheet, self.A
        in_slot = from_hinge(sheet, self.C, Turning(sheet, self.j, A, label=A + self.j), Sliding(self.guide))
        meet(sheet, A, from_hinge(sheet, A), in_slot)

    def reactions(self) -> None:
        """Each link's moments about its hinge give the slot's force and moment; its polygon, the hinge's."""
        sheet, slot = self.sheet, GuideReaction(self.guide)
        if coincide(sheet, self.i, self.A, slot.at):
            slot.find_moment(self.i, about=self.A)
            given = Given(slot.with_moments(self.j, self.C) == 0)
            slot.N = sheet.find_unless_dead(Stage.REACTIONS, "slot_force", given, slot.N, link=self.j, point=self.C)
        else:
            given = Given(slot.with_moments(self.i, self.A) == 0, slot.with_moments(self.j, self.C) == 0)
            slot.N, slot.M = sheet.find_unless_dead(Stage.REACTIONS, "both_moments", given, slot.N, slot.M)
        slot.pass_on()
        hinge_by_forces(sheet, self.outer_i, self.i)
        hinge_by_forces(sheet, self.outer_j, self.j)
