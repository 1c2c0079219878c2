"""The dyad of kind 1: rods AB and CB, with outer hinges A and C and the inner hinge B."""

from vecmech.algebra.functions import Z, cross, guarded, sqrt
from vecmech.algebra.given import Given
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.steps import Stage
from vecmech.groups.dyad import Dyad, point_of
from vecmech.groups.geometry import aim, assembly_sign, between_hinges, closes, locate, span
from vecmech.groups.motion import Turning, from_hinge, meet
from vecmech.groups.sheet import Sheet
from vecmech.groups.statics import SplitReaction, forces_on, hinge_by_forces


def cross_arcs(sheet: Sheet, hinges: tuple[str, str, str], AB: Scalar, CB: Scalar) -> None:
    """B is where two arcs cross: at p along AC, and at h to one side of it."""
    assert sheet.group is not None
    A, B, C = hinges
    sigma = assembly_sign(sheet, sheet.group.links)
    l_AC = span(sheet, A, C, Stage.POSITIONS)

    d = sheet.let(f"d_{A}{C}", abs(l_AC))
    e = sheet.let(f"e_{A}{C}", guarded(l_AC, 1e-9 * sheet.size) / d)
    p = sheet.let(f"p_{B}", (AB**2 - CB**2 + d**2) / (2 * d))
    # Beside a much shorter link, AB and p are nearly equal, and their squares would cancel to noise.
    shorter = isinstance(AB.parts[0], float) and 2 * CB.si < AB.si
    h = sheet.let(f"h_{B}", sigma * sqrt(CB**2 - (d - p) ** 2 if shorter else AB**2 - p**2))
    sheet.record(Stage.POSITIONS, "two_arcs", d, e, p, h, point=B, start=A, end=C)
    locate(sheet, B, sheet.r[A] + p * e + h * cross(Z, e))
    margin = 1 - ((AB**2 + CB**2 - d**2) / (2 * AB * CB)) ** 2  # sin² of the angle at B
    closes(sheet, sigma, margin, gaps=lambda: [AB + CB - d, d - abs(AB - CB)])


class RRR(Dyad):
    @property
    def hinges(self) -> tuple[str, str, str]:
        return point_of(self.outer_i), point_of(self.inner), point_of(self.outer_j)

    def positions(self) -> None:
        sheet, (A, B, C) = self.sheet, self.hinges
        cross_arcs(sheet, self.hinges, between_hinges(sheet, self.i, A, B), between_hinges(sheet, self.j, C, B))
        aim(sheet, self.i, B)
        aim(sheet, self.j, B)

    def motion(self) -> None:
        """v_A + v_BA = v_C + v_BC, with v_BA ⟂ AB and v_BC ⟂ CB; accelerations alike."""
        sheet, (A, B, C) = self.sheet, self.hinges
        by_i = from_hinge(sheet, A, Turning(sheet, self.i, B))
        by_j = from_hinge(sheet, C, Turning(sheet, self.j, B))
        meet(sheet, B, by_i, by_j)

    def reactions(self) -> None:
        """Moments about B give the t parts, the group's polygon the n parts, and one link's polygon R_B."""
        sheet, (_, B, _) = self.sheet, self.hinges
        R_A, R_C = SplitReaction(sheet, self.outer_i, B), SplitReaction(sheet, self.outer_j, B)
        given = Given(sum(forces_on(sheet, self.i, self.j), R_A.n + R_A.t) + R_C.t + R_C.n == 0)
        n_A, n_C = sheet.find_unless_dead(Stage.REACTIONS, "group_forces", given, R_A.n, R_C.n)
        R_A.join(n_A)
        R_C.join(n_C)
        hinge_by_forces(sheet, self.inner, self.inner.second)
