"""A group of class III or higher, with hinges and sliders in any places.

A leash is a link with one outer pair and one inner hinge. The other links are bases: the triad has three leashes
and one base.
"""

from typing import Any

from vecmech.algebra.given import Given
from vecmech.algebra.quantity import Relation, Vector
from vecmech.algebra.steps import Stage
from vecmech.algebra.unknowns import unknown
from vecmech.groups.contours import close_contours, leashes, tree_of
from vecmech.groups.drives import apply_effort, unknown_effort
from vecmech.groups.dyad import Solver, point_of
from vecmech.groups.geometry import Guide
from vecmech.groups.group_motion import Routes
from vecmech.groups.sheet import Sheet
from vecmech.groups.statics import (
    GuideReaction,
    SplitReaction,
    felt_by,
    forces_on,
    hinge_by_forces,
    moment,
    moments_on,
    pass_on,
    subscript,
)
from vecmech.model.structure import Group, Pair


class Higher(Solver):
    def __init__(self, sheet: Sheet, group: Group) -> None:
        super().__init__(sheet, group)
        self.tree, self.leashes = tree_of(group), leashes(group)

    def positions(self) -> None:
        close_contours(self.sheet, self.group, self.tree)

    def motion(self) -> None:
        Routes(self.sheet, self.tree).solve()

    def reactions(self) -> None:
        """Each rod's moments give its t part. The bases' balance then gives all that is left of the outer reactions,
        and each leash's polygon the reaction in its inner hinge.
        """
        sheet, group = self.sheet, self.group
        rods, sliders = dict[str, SplitReaction](), dict[str, GuideReaction]()
        handed: dict[Pair, Any] = {}  # by each leash to its base
        for link, (outer, inner) in self.leashes.items():
            if outer.kind == "R":
                rod = rods[link] = SplitReaction(sheet, outer, point_of(inner))
                handed[inner] = [rod.n, rod.t, *forces_on(sheet, link)]
            else:
                sliders[link] = GuideReaction(Guide(sheet, outer, link))
                handed[inner] = [sliders[link].N, *forces_on(sheet, link)]

        others = [pair for pair in (*group.outer, *group.inner) if not {pair.first, pair.second} & set(self.leashes)]
        hinges = {p: unknown(sheet.name(f"R_{subscript(p)}"), "N", components=2) for p in others if p.kind == "R"}
        guides = {p: GuideReaction(Guide(sheet, p, p.second)) for p in others if p.kind == "P"}
        self.efforts = {p: unknown_effort(sheet, sheet.drive_in(p)) for p in others if p.driven}
        bases = [link for link in group.links if link not in self.leashes]
        given = Given(*(equation for link in bases for equation in self._balance(link, handed, hinges, guides)))
        unknowns = [*(rod.n for rod in rods.values()), *(slider.N for slider in sliders.values()), *hinges.values()]
        unknowns += [part for guide in guides.values() for part in (guide.N, guide.M)]
        unknowns += self.efforts.values()
        purpose = "bases_balance" if len(bases) > 1 else "base_balance"
        found = iter(sheet.find_unless_dead(Stage.REACTIONS, purpose, given, *unknowns, links=", ".join(bases)))

        for rod in rods.values():
            rod.join(next(found))
        for link, slider in sliders.items():
            slider.N = next(found)
            slider.find_moment(link, about=point_of(self.leashes[link][1]))
            slider.pass_on()
        for pair in hinges:
            pass_on(sheet, pair, next(found), point_of(pair))
        for guide in guides.values():
            guide.N, guide.M = next(found), next(found)
            guide.pass_on()
        for pair in self.efforts:
            apply_effort(sheet, sheet.drive_in(pair), next(found))
        for link, (_, inner) in self.leashes.items():
            hinge_by_forces(sheet, inner, link)

    def _balance(
        self, link: str, handed: dict[Pair, Any], hinges: dict[Pair, Vector], guides: dict[Pair, GuideReaction]
    ) -> tuple[Relation, Relation]:
        """The forces on a base, and their moments about its anchor."""
        sheet, pole = self.sheet, self.sheet.anchor[link]
        forces: Any = sum(forces_on(sheet, link))
        moments: Any = sum(moments_on(sheet, link, pole))
        for pair in (*self.group.outer, *self.group.inner):
            if link not in (pair.first, pair.second):
                continue
            if pair in handed:
                forces = sum(handed[pair], forces)
                moments += moment(sheet, link, pole, point_of(pair), sum(handed[pair][1:], handed[pair][0]))
                continue
            force, at = (hinges[pair], point_of(pair)) if pair in hinges else (guides[pair].N, guides[pair].at)
            forces = felt_by(link, pair, forces, force)
            moments = felt_by(link, pair, moments, moment(sheet, link, pole, at, force))
            moments = felt_by(link, pair, moments, guides[pair].M if pair in guides else 0)
            if pair in self.efforts:
                drive, effort = sheet.drive_in(pair), self.efforts[pair]
                forces = drive.moved(link, forces, effort) if pair.slider else forces
                moments = drive.moved(link, moments, moment(sheet, link, pole, at, effort) if pair.slider else effort)
        return forces == 0, moments == 0
