"""A mechanism's independent closed contours, as chains of vectors."""

import cmath
from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from vecmech.methods.results import plane
from vecmech.model.pairs import Pair
from vecmech.model.parts import Model
from vecmech.model.structure import Group, Structure

Step = tuple[Pair, str]  # a pair, and the link that it leads to


@dataclass(frozen=True)
class LoopSide:
    """A vector from one place to another: fixed in a link, or as long as a slider has slid."""

    tail: str
    head: str
    link: str  # the link whose angle it follows
    offset: float  # from that link's x axis, in radians
    length: float | None = None
    slider: str | None = None


@dataclass(frozen=True)
class Loop:
    group: Group  # the one that closes it
    sides: tuple[tuple[int, LoopSide], ...]  # each with +1 if the way round follows it, or −1
    hinge: str  # where the way round begins

    @property
    def places(self) -> tuple[str, ...]:
        return (*(side.tail if sign > 0 else side.head for sign, side in self.sides), self.hinge)


def leaders(model: Model, structure: Structure) -> dict[str, tuple[str, float]]:
    """Links that slide on one another turn as one. For each: the link that stands for it, and its angle to that."""
    found: dict[str, tuple[str, float]] = {}
    in_groups = (sorted(g.links, key=lambda k: bool(model.links[k].slides)) for g in structure.sequence)
    for leader in (model.frame, *(link for links in in_groups for link in links)):
        pending = [(leader, 0.0)]
        while pending:
            link, offset = pending.pop()
            if link not in found:
                found[link] = leader, offset
                for other in model.links.values():
                    if other.slides and link == other.id:
                        pending.append((other.slides.on, offset - other.slides.angle.si))
                    elif other.slides and link == other.slides.on:
                        pending.append((other.id, offset + other.slides.angle.si))
    return found


def loops_of(model: Model, structure: Structure) -> list[Loop]:
    """Join the pairs in the order of the structural formula. Each that closes a contour gives the shortest one.

    That pair is in no earlier contour, so the contours are independent.
    """
    joined: list[Pair] = []
    loops, leader = [], leaders(model, structure)
    rank = {link: index for index, link in enumerate((model.frame, *structure.links))}
    for group in structure.sequence:
        for pair in (group.outer[0], *group.inner, *group.outer[1:]):
            # Where three links share a pin, a contour may pass from any of them to any other.
            others = {link for each in joined if pair.at and each.at == pair.at for link in (each.first, each.second)}
            twins = [replace(pair, first=link) for link in sorted({pair.first, *others}, key=rank.__getitem__)]
            found = ((twin, _shortest_way(joined, twin.first, twin.second)) for twin in twins)
            if ways := [[*way, (twin, twin.first)] for twin, way in found if way]:
                way = min(ways, key=len)
                first = min((i for i in range(len(way)) if way[i][0].at), key=lambda i: rank[way[i][1]] or len(rank))
                way = way[first:] + way[:first]
                loops.append(Loop(group, tuple(_sides(model, leader, way)), way[0][0].at or ""))
            joined += twins
    return loops


def _shortest_way(pairs: list[Pair], start: str, end: str) -> list[Step] | None:
    ways: dict[str, list[Step]] = {start: []}
    queue = deque([start])
    while queue:
        link = queue.popleft()
        for pair in pairs:
            if link in (pair.first, pair.second) and pair.other(link) not in ways:
                ways[pair.other(link)] = [*ways[link], (pair, pair.other(link))]
                queue.append(pair.other(link))
    return ways.get(end)


def _sides(model: Model, leader: Mapping[str, tuple[str, float]], way: list[Step]) -> Iterator[tuple[int, LoopSide]]:
    def place(pair: Pair, link: str) -> str:
        slides = model.links[pair.slider].slides if pair.slider else None
        return (pair.at or "") if slides is None else slides.origin if link == pair.slider else slides.through

    for (entry, link), (exit, following) in zip(way, [*way[1:], way[0]], strict=True):
        tail, head, places = place(entry, link), place(exit, link), model.links[link].places
        if arm := complex(plane(places[head]) - plane(places[tail])):
            turned = arm * cmath.exp(1j * leader[link][1])
            # Each vector points with its link's x axis rather than against it, as a textbook draws it.
            sign = 1 if -cmath.pi / 2 + 1e-9 < cmath.phase(turned) <= cmath.pi / 2 + 1e-9 else -1
            tail, end = (tail, head)[::sign]
            yield sign, LoopSide(tail, end, leader[link][0], cmath.phase(sign * turned), abs(arm))
        if exit.slider:
            sign = 1 if following == exit.slider else -1
            ends = (head, place(exit, following))[::sign]
            yield sign, LoopSide(ends[0], ends[1], *leader[exit.slider], slider=exit.slider)
