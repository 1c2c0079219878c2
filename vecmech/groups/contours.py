"""Positions of a group of any class: its closed vector contours, solved together.

Each link is reached from the known links by one pair, which gives it one coordinate: an angle at a hinge, or a
slide's position. Every other pair is a hinge that closes a contour, and gives one vector equation.
"""

from dataclasses import dataclass

from vecmech.algebra.seeded import Seeded
from vecmech.algebra.steps import Stage
from vecmech.errors import VecmechError
from vecmech.groups.dyad import point_of
from vecmech.groups.geometry import between_hinges
from vecmech.groups.joints import Placing, joint_of
from vecmech.groups.sheet import Assembly, Sheet
from vecmech.model.pairs import Hinge, Pair
from vecmech.model.structure import Group


@dataclass(frozen=True)
class Tree:
    reached_by: dict[str, Pair]  # for each link, after the link from which it is reached
    closing: tuple[Pair, ...]

    @property
    def points(self) -> str:
        return ", ".join(dict.fromkeys(map(point_of, self.closing)))


def is_free_hinge(pair: Pair) -> bool:
    return isinstance(pair, Hinge) and not pair.driven


def tree_of(group: Group) -> Tree:
    """Prismatic and driven pairs come first, so that free hinges are left; then those nearest to the known links."""
    depth = {pair.first: 0 for pair in group.outer}
    reached_by, left = {}, [*group.outer, *group.inner]
    while onward := [pair for pair in left if (pair.first in depth) != (pair.second in depth)]:
        pair = min(onward, key=lambda pair: (is_free_hinge(pair), depth.get(pair.first, depth.get(pair.second))))
        link = pair.second if pair.first in depth else pair.first
        reached_by[link], depth[link] = pair, depth[pair.other(link)] + 1
        left.remove(pair)
    for pair in left:
        if not is_free_hinge(pair):
            raise VecmechError(
                f"this pair closes a contour of prismatic or driven pairs only in group {group.symbol}, which leaves "
                "its links free to slide; make one of the pairs a hinge",
                f"links.{pair.slider}.slides" if pair.slider else "driver",
            )
    return Tree(reached_by, tuple(left))


def leashes(group: Group) -> dict[str, tuple[Pair, Pair]]:
    """The links that have one outer pair, one inner hinge and nothing else, each with those two."""
    found = {}
    for link in group.links:
        pairs = [pair for pair in (*group.outer, *group.inner) if link in (pair.first, pair.second)]
        if len(pairs) == 2 and pairs[0] in group.outer and is_free_hinge(pairs[1]):
            found[link] = pairs[0], pairs[1]
    return found


def close_contours(sheet: Sheet, group: Group, tree: Tree) -> None:
    """Each closing hinge has one position, from whichever of its two links it is reached."""
    for link, (outer, inner) in leashes(group).items():
        if isinstance(outer, Hinge):
            between_hinges(sheet, link, point_of(outer), point_of(inner))
    placing, joints = Placing(sheet), [joint_of(sheet, pair, link) for link, pair in tree.reached_by.items()]
    for joint in joints:
        joint.constrain(placing)
    equations = [
        placing.position(pair.first, point_of(pair)) == placing.position(pair.second, point_of(pair))
        for pair in tree.closing
    ]
    for link, sought in placing.unknowns.items():
        if not any(sought in equation.free for equation in equations):
            raise VecmechError("its hinges are at one place, so nothing fixes its angle; move one", f"links.{link}")

    guiding = {pair.other(link) for link, pair in tree.reached_by.items() if not is_free_hinge(pair)}
    floors = [
        sheet.size / 4 * (isinstance(tree.reached_by[link], Hinge) and link in guiding) for link in placing.unknowns
    ]
    unknowns = list(placing.unknowns.values())
    block = Seeded(equations, unknowns, [sheet.seed(sought.unit) for sought in unknowns], sheet.size, floors)
    answers = sheet.answers(Stage.POSITIONS, "contours", block, points=tree.points)
    sheet.assemblies.append(Assembly(group, None, block.margin, block, tuple(placing.unknowns)))

    found = dict(zip(placing.unknowns, answers, strict=True))
    for joint in joints:
        joint.settle(placing, sheet.drive_in(joint.pair).position if joint.pair.driven else found[joint.link])
