"""Structural analysis: the pairs, the mobility, and the Assur groups in the order of their joining."""

from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from vecmech.document.blocks import Section, Table
from vecmech.document.shown import Look, Shown
from vecmech.errors import VecmechError, listed
from vecmech.messages import message
from vecmech.model.pairs import Hinge, Pair, Prismatic
from vecmech.model.parts import Model
from vecmech.model.pebbles import PebbleGame
from vecmech.names import in_order

DYAD_KINDS = {"RRR": 1, "RRP": 2, "RPR": 3, "PRP": 4, "RPP": 5}
Body = tuple[str, str]  # ("link", ID) or ("pin", point)


@dataclass(frozen=True)
class Group:
    """A driver or an Assur group. Its outer pairs join it to links that come before it.

    Two links with a drive between them count in a group as one link, whose shape changes.
    """

    links: tuple[str, ...]
    outer: tuple[Pair, ...]
    inner: tuple[Pair, ...]
    class_: int

    @property
    def order(self) -> int:
        return len(self.outer)

    @property
    def kind(self) -> str | None:
        """A dyad's pairs, such as "RRP"."""
        if len(self.links) != 2:
            return None
        first, last = sorted((pair.kind for pair in self.outer), reverse=True)
        return first + self.inner[0].kind + last

    @property
    def bodies(self) -> list[list[str]]:
        return _bodies(self.links, self.inner)

    @property
    def symbol(self) -> str:
        links = (self.outer[0].first, *self.links) if self.class_ == 1 else map("+".join, self.bodies)
        return f"{roman(self.class_)}({','.join(links)})"

    @property
    def title(self) -> str:
        return message("structure.driver_title" if self.class_ == 1 else "structure.group_title", symbol=self.symbol)

    def __str__(self) -> str:
        if self.kind:
            return message("structure.kind", symbol=self.symbol, number=DYAD_KINDS[self.kind])
        return self.symbol if self.class_ == 1 else message("structure.order", symbol=self.symbol, number=self.order)


@dataclass(frozen=True)
class Structure(Shown):
    sequence: tuple[Group, ...]  # the drivers and the groups, in the order of the formula

    @property
    def driver(self) -> Group:
        """The group in which the first drive acts: in most mechanisms, the driver alone."""
        return next(group for group in self.sequence if any(pair.driven for pair in (*group.outer, *group.inner)))

    @property
    def groups(self) -> tuple[Group, ...]:
        """The Assur groups."""
        return tuple(group for group in self.sequence if group.class_ > 1)

    @property
    def pairs(self) -> tuple[Pair, ...]:
        return tuple(pair for group in self.sequence for pair in (group.outer[0], *group.inner, *group.outer[1:]))

    @property
    def links(self) -> tuple[str, ...]:
        """The moving links."""
        return tuple(link for group in self.sequence for link in group.links)

    @property
    def mobility(self) -> int:
        """Chebyshev's W = 3n − 2p₅."""
        return 3 * len(self.links) - sum(pair.constraints for pair in self.pairs)

    @property
    def class_(self) -> int:
        return max(group.class_ for group in self.sequence)

    @property
    def formula(self) -> str:
        return " → ".join(map(str, self.sequence))

    def __str__(self) -> str:
        return self.formula

    def __section__(self, look: Look) -> Section:
        yield message("structure.mobility", mobility=self.mobility, links=len(self.links), pairs=len(self.pairs))
        yield message("structure.formula", formula=self.formula)
        for group in self.groups:
            text = message("structure.group_class", symbol=group.symbol, number=roman(group.class_), order=group.order)
            yield f"{text}, {group.kind}" if group.kind else text
        yield message("structure.class", number=roman(self.class_))
        rows = [[(pair.symbol,), pair.name] for pair in self.pairs]
        yield Table("", [message("structure.pair"), message("structure.pair_kind")], rows)


def roman(number: int) -> str:
    return "X" * (number // 10) + ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"][number % 10]


def decompose(model: Model) -> Structure:
    """Split a chain into its driver and Assur groups of any size, or say why it is no mechanism."""
    sharing: dict[str, list[str]] = {}
    for link in model.links:
        for point in model.links[link].points:
            sharing.setdefault(point, []).append(link)
    hinges = {point: links for point, links in sharing.items() if len(links) > 1}
    game = _play(model, hinges)

    # A group is a smallest set of links that is held by itself and by what is already placed.
    placed: set[Body] = {("link", model.frame)}
    rank = {model.frame: 0}
    first = [driver.link for driver in model.drivers if driver.on == model.frame]
    waiting = [*first, *in_order(set(model.links) - {model.frame, *first})]
    groups = []
    while waiting:
        for link in waiting:
            bodies = set(game.reach([("link", link)], placed))
            members = in_order(name for sort, name in bodies if sort == "link")
            if all(("link", link) in game.reach([("link", other)], placed) for other in members):
                break
        placed |= bodies
        rank |= {member: len(rank) + index for index, member in enumerate(members)}
        waiting = [link for link in waiting if link not in rank]
        groups.append(_group(model, members, hinges, rank))
    structure = Structure(tuple(groups))
    for driver in model.drivers:
        if not any({pair.first, pair.second} == {driver.link, driver.on} for pair in structure.pairs):
            raise VecmechError(
                f"links {driver.link} and {driver.on} turn on a pin that belongs to a third link; "
                "drive one of them on that link instead",
                "driver",
            )
    return structure


def _play(model: Model, hinges: Mapping[str, list[str]]) -> PebbleGame[Body]:
    frame, drives = ("link", model.frame), [(("link", d.link), ("link", d.on)) for d in model.drivers]
    game = PebbleGame({("link", link): 3 for link in model.links} | {("pin", point): 2 for point in hinges})
    constraints = []
    for link in model.links.values():
        others = [("pin", point) for point in link.points if point in hinges]
        others += [("link", link.slides.on)] if link.slides else []
        constraints += [(("link", link.id), other) for other in others] * 2
    pairs = sum(len(links) - 1 for links in hinges.values()) + sum(bool(k.slides) for k in model.links.values())
    moving = len(model.links) - 1
    drivers = f"are {len(drives)} drivers" if drives[1:] else "is one driver"
    count = f"W = 3·{moving} − 2·{pairs} = {3 * moving - 2 * pairs}, and there {drivers}"

    for a, b in [*drives, *constraints]:
        if not game.constrain(a, b):
            links = {name for sort, name in game.reach([a, b]) if sort == "link"}
            raise VecmechError(
                f"{_links_are(links - {model.frame})} over-constrained: more pairs hold "
                f"{'it' if len(links - {model.frame}) == 1 else 'them'} than the motion allows ({count}); "
                "remove a pair or a passive link, and check that only hinges share a point's name"
            )
    while game.fetch(frame, keep=frame):
        pass
    spare = {body for body, pebbles in game.pebbles.items() if pebbles and body != frame}
    if spare:
        still = "drivers stand" if drives[1:] else "driver stands"
        loose = [link for link in model.links if spare & set(game.reach([("link", link)]))]
        raise VecmechError(
            f"{_links_are(loose)} free to move while the {still} still ({count}); "
            "add the missing pair or driver, and check that a hinge has the same name in both its links"
        )
    return game


def _links_are(links: Iterable[str]) -> str:
    ids = in_order(links)
    return f"link {ids[0]} is" if len(ids) == 1 else f"links {listed(ids)} are"


def _group(model: Model, members: list[str], hinges: Mapping[str, list[str]], rank: Mapping[str, int]) -> Group:
    pairs: list[Pair] = []
    for member in members:
        for point in model.links[member].points:
            carrier = min(hinges.get(point, [member]), key=lambda link: rank.get(link, len(rank)))
            if carrier != member:
                pairs.append(Hinge(carrier, member, at=point))
        for link in model.links.values():
            if link.slides and member in (link.id, link.slides.on):
                other = link.slides.on if link.id == member else link.id
                if rank.get(other, len(rank)) < rank[member]:
                    pairs.append(Prismatic(other, member, slider=link.id))
    driven = [{driver.link, driver.on} for driver in model.drivers]
    pairs = [replace(pair, driven={pair.first, pair.second} in driven) for pair in pairs]
    if len(members) > 1 and all(isinstance(pair, Prismatic) or pair.driven for pair in pairs):
        raise VecmechError(
            f"{_links_are(members)} joined by prismatic pairs only, which leave them free to slide; "
            "make one of the pairs a hinge"
        )
    inner = tuple(pair for pair in pairs if pair.first in members)
    outer = tuple(pair for pair in pairs if pair.first not in members)
    body = {link: each[0] for each in _bodies(members, inner) for link in each}
    joints = tuple(type(p)(body[p.first], body[p.second]) for p in inner if not p.driven)
    return Group(tuple(members), outer, inner, _class(list(set(body.values())), joints))


def _bodies(links: Iterable[str], inner: Iterable[Pair]) -> list[list[str]]:
    """The links, with those that a drive joins taken together."""
    body = {link: [link] for link in links}
    for pair in inner:
        if pair.driven:
            both = in_order({*body[pair.first], *body[pair.second]})
            body |= dict.fromkeys(both, both)
    return [each for link, each in body.items() if link == each[0]]


def _class(members: list[str], inner: tuple[Pair, ...]) -> int:
    """After Artobolevsky: the most inner pairs on one link or in one closed contour."""
    if len(members) <= 2:
        return len(members)
    on_one_link = max(sum(link in (pair.first, pair.second) for pair in inner) for link in members)
    return max(3, on_one_link, *(_contour(pair, inner) for pair in inner))


def _contour(closing: Pair, inner: tuple[Pair, ...]) -> int:
    """The number of pairs in the shortest closed contour through this one, or 0."""
    steps, queue = {closing.first: 1}, deque([closing.first])
    while queue:
        link = queue.popleft()
        for pair in inner:
            if pair is not closing and link in (pair.first, pair.second) and pair.other(link) not in steps:
                steps[pair.other(link)] = steps[link] + 1
                queue.append(pair.other(link))
    return steps.get(closing.second, 0)
