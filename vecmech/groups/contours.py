"""Positions of a group of any class: its closed vector contours, solved together.

Each link is reached from the known links by one pair, which gives it one coordinate: an angle at a hinge, or a
slide's position. Every other pair is a hinge that closes a contour, and gives one vector equation.
"""

from dataclasses import dataclass

from vecmech.algebra.functions import polar
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.algebra.seeded import Seeded
from vecmech.algebra.steps import Stage
from vecmech.algebra.unknowns import unknown
from vecmech.errors import VecmechError
from vecmech.groups.dyad import point_of
from vecmech.groups.geometry import Guide, Offset, arm, between_hinges, locate_on, offset, turned
from vecmech.groups.sheet import Assembly, Sheet
from vecmech.model.structure import Group, Pair


@dataclass(frozen=True)
class Tree:
    reached_by: dict[str, Pair]  # for each link, after the link from which it is reached
    closing: tuple[Pair, ...]

    @property
    def points(self) -> str:
        return ", ".join(dict.fromkeys(map(point_of, self.closing)))


def is_free_hinge(pair: Pair) -> bool:
    return pair.kind == "R" and not pair.driven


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


class _Layout:
    """Where the group's links are, in terms of their unknown coordinates."""

    def __init__(self, sheet: Sheet, tree: Tree) -> None:
        self.sheet = sheet
        self.unknowns: dict[str, Scalar] = {}  # by the link that each places
        self.phi: dict[str, Scalar] = {}  # the angles that are not known yet
        self.anchors: dict[str, Vector] = {}
        for link, pair in tree.reached_by.items():
            if pair.kind == "R":
                self._hinged(link, pair)
            else:
                self._sliding(Guide(sheet, pair, link))

    def _hinged(self, link: str, pair: Pair) -> None:
        sheet, other = self.sheet, pair.other(link)
        sheet.anchor[link] = point_of(pair)
        if pair.driven:
            drive = sheet.drive_in(pair)
            self.phi[link] = drive.moved(link, (self.phi if other in self.phi else sheet.phi)[other], drive.position)
        else:
            self.phi[link] = self.unknowns[link] = unknown(sheet.name(f"phi_{link}"), "rad", guess=0)
        self.anchors[link] = self.position(other, point_of(pair))

    def _sliding(self, guide: Guide) -> None:
        sheet, link = self.sheet, guide.link
        sheet.anchor[link] = guide.seat
        if guide.pair.driven:
            s = sheet.drive_in(guide.pair).position
        else:
            s = self.unknowns[link] = unknown(sheet.name(f"s_{guide.slider}"), "m", guess=0)
        if guide.other in self.phi:
            self.phi[link] = guide.moved(self.phi[guide.other], 0 if guide.alpha is None else guide.alpha)
            e = polar(1, self.phi[guide.slider])
        else:
            guide.align()
            e = guide.e
        self.anchors[link] = guide.moved(self.position(guide.other, guide.reversed.seat), s * e)

    def position(self, link: str, place: str) -> Vector:
        return self.anchors[link] + self._offset(link, place) if link in self.anchors else self.sheet.r[place]

    def _offset(self, link: str, place: str) -> Offset:
        if link not in self.phi:
            return offset(self.sheet, link, place)
        datum = arm(self.sheet, link, place)
        return 0 if datum is None else turned(datum, self.phi[link])


def close_contours(sheet: Sheet, group: Group, tree: Tree) -> None:
    """Each closing hinge has one position, from whichever of its two links it is reached."""
    for link, (outer, inner) in leashes(group).items():
        if outer.kind == "R":
            between_hinges(sheet, link, point_of(outer), point_of(inner))
    layout = _Layout(sheet, tree)
    equations = [
        layout.position(pair.first, point_of(pair)) == layout.position(pair.second, point_of(pair))
        for pair in tree.closing
    ]
    for link, sought in layout.unknowns.items():
        if not any(sought in equation.free for equation in equations):
            raise VecmechError("its hinges are at one place, so nothing fixes its angle; move one", f"links.{link}")

    guiding = {pair.other(link) for link, pair in tree.reached_by.items() if not is_free_hinge(pair)}
    floors = [sheet.size / 4 * (tree.reached_by[link].kind == "R" and link in guiding) for link in layout.unknowns]
    unknowns = list(layout.unknowns.values())
    block = Seeded(equations, unknowns, [sheet.seed(sought.unit) for sought in unknowns], sheet.size, floors)
    answers = sheet.answers(Stage.POSITIONS, "contours", block, points=tree.points)
    sheet.assemblies.append(Assembly(group, None, block.margin, block, tuple(layout.unknowns)))

    found = dict(zip(layout.unknowns, answers, strict=True))
    for link, pair in tree.reached_by.items():
        parent, value = pair.other(link), sheet.drive_in(pair).position if pair.driven else found[link]
        if pair.kind == "P":
            guide = Guide(sheet, pair, link)
            sheet.s[guide.slider] = value
            if link in layout.phi:
                guide.align()
            guide.locate_seats(value)
            continue
        if pair.driven:
            value = sheet.drive_in(pair).moved(link, sheet.phi[parent], value)
            value = sheet.define(Stage.POSITIONS, "drivers.turns_on", f"phi_{link}", value, link=link, other=parent)
        sheet.phi[link] = value
        locate_on(sheet, parent, sheet.anchor[link])
