"""A group of class III or higher, with hinges and sliders in any places.

A leash is a link with one outer pair and one inner hinge. The other links are bases: the triad has three leashes
and one base.
"""

from vecmech.algebra.given import Given
from vecmech.algebra.quantity import Relation, Vector
from vecmech.algebra.steps import Stage
from vecmech.groups.contours import close_contours, leashes, tree_of
from vecmech.groups.drives import apply_effort, unknown_effort
from vecmech.groups.dyad import Solver, point_of
from vecmech.groups.geometry import Guide
from vecmech.groups.group_motion import Routes
from vecmech.groups.joints import joint_of
from vecmech.groups.sheet import Sheet
from vecmech.groups.statics import (
    GuideReaction,
    SplitReaction,
    Sum,
    UnknownReaction,
    felt_by,
    forces_on,
    hinge_by_forces,
    moment,
    moments_on,
)
from vecmech.model.pairs import Hinge, Pair
from vecmech.model.structure import Group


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
        handed: dict[Pair, list[Vector]] = {}  # by each leash to its base
        for link, (outer, inner) in self.leashes.items():
            if isinstance(outer, Hinge):
                rod = rods[link] = SplitReaction(sheet, outer, point_of(inner))
                handed[inner] = [rod.n, rod.t, *forces_on(sheet, link)]
            else:
                sliders[link] = GuideReaction(Guide(sheet, outer, link))
                handed[inner] = [sliders[link].N, *forces_on(sheet, link)]

        others = [pair for pair in (*group.outer, *group.inner) if not {pair.first, pair.second} & set(self.leashes)]
        others.sort(key=lambda pair: pair.holds_moment)
        reactions = {pair: joint_of(sheet, pair, pair.second).reaction() for pair in others}
        self.efforts = {p: unknown_effort(sheet, sheet.drive_in(p)) for p in others if p.driven}
        bases = [link for link in group.links if link not in self.leashes]
        given = Given(*(equation for link in bases for equation in self._balance(link, handed, reactions)))
        unknowns = [*(rod.n for rod in rods.values()), *(slider.N for slider in sliders.values())]
        unknowns += [part for reaction in reactions.values() for part in reaction.unknowns]
        unknowns += self.efforts.values()
        purpose = "bases_balance" if len(bases) > 1 else "base_balance"
        found = iter(sheet.find_unless_dead(Stage.REACTIONS, purpose, given, *unknowns, links=", ".join(bases)))

        for rod in rods.values():
            rod.join(next(found))
        for link, slider in sliders.items():
            slider.N = next(found)
            slider.find_moment(link, about=point_of(self.leashes[link][1]))
            slider.pass_on()
        for reaction in reactions.values():
            reaction.take(found)
            reaction.pass_on()
        for pair in self.efforts:
            apply_effort(sheet, sheet.drive_in(pair), next(found))
        for link, (_, inner) in self.leashes.items():
            hinge_by_forces(sheet, inner, link)

    def _balance(
        self, link: str, handed: dict[Pair, list[Vector]], reactions: dict[Pair, UnknownReaction]
    ) -> tuple[Relation, Relation]:
        """The forces on a base, and their moments about its anchor."""
        sheet, pole = self.sheet, self.sheet.anchor[link]
        forces: Sum = sum(forces_on(sheet, link))
        moments: Sum = sum(moments_on(sheet, link, pole))
        for pair in (*self.group.outer, *self.group.inner):
            if link not in (pair.first, pair.second):
                continue
            if pair in handed:
                forces = sum(handed[pair], forces)
                moments += moment(sheet, link, pole, point_of(pair), sum(handed[pair][1:], handed[pair][0]))
                continue
            reaction, at = reactions[pair], reactions[pair].at
            forces, moments = felt_by(link, pair, forces, reaction.N), reaction.add_moments(link, pole, moments)
            if pair in self.efforts:
                drive, effort = sheet.drive_in(pair), self.efforts[pair]
                forces = drive.moved(link, forces, effort) if pair.slider else forces
                moments = drive.moved(link, moments, moment(sheet, link, pole, at, effort) if pair.slider else effort)
        return forces == 0, moments == 0
