"""Residuals of the power balance and of each link's equilibrium, for our reactions or for a user's."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import cross, scalar
from vecmech.algebra.quantity import Quantity, Scalar, Vector
from vecmech.algebra.tape import Floats
from vecmech.analysis.power import PowerBalance, Work, applied, outer, total_power
from vecmech.document.blocks import Section
from vecmech.document.shown import Look, Shown
from vecmech.errors import VecmechError
from vecmech.groups.sheet import Action
from vecmech.model.pairs import Pair

_NEGLIGIBLE = 1e-3  # a link's loads count as at least this fraction of the mechanism's largest


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """How far one link is from balance: each sum, as a fraction of the sizes of its terms."""

    forces: Scalar
    moments: Scalar


@dataclass(frozen=True, eq=False)
class Checks(Shown):
    """Residuals as fractions, at each position. `.to("%")` gives per cent."""

    power: Scalar  # of the whole mechanism
    drivers: Mapping[str, Scalar]  # for each, the balancing moment or force that the power balance gives
    groups: Mapping[tuple[str, ...], Scalar]  # each group's power balance, by its links
    links: Mapping[str, Equilibrium]
    friction: Mapping[tuple[str, str], Scalar]  # how far each pair's friction is from what its reaction gives

    def __section__(self, look: Look) -> Section:
        from vecmech.analysis.section import checks_section

        return checks_section(self, look)

    @property
    def balancing(self) -> Scalar:
        """What the power balance gives for the only driver."""
        if len(self.drivers) > 1:
            raise VecmechError(f'there are several drivers; ask for one, as in .drivers["{next(iter(self.drivers))}"]')
        return next(iter(self.drivers.values()))

    @property
    def worst(self) -> float:
        """The largest residual of all. NaN if no position could be checked."""
        sums = [each for link in self.links.values() for each in (link.forces, link.moments)]
        every = np.ravel(
            [residual.si for residual in (self.power, *self.groups.values(), *sums, *self.friction.values())]
        )
        return float(np.fmax.reduce(every))


@dataclass(frozen=True)
class Supplied:
    """A user's values, to stand in place of ours. Each is what a pair's first link does to its second."""

    forces: Mapping[Pair, Vector]
    moments: Mapping[Pair, Vector]
    drive: Vector | None = None
    at_pin: bool = False  # the crank is held by a force at its pin


Evaluate = Callable[[Sequence[Quantity]], list[Any]]


def check(balances: Iterable[PowerBalance], evaluate: Evaluate, supplied: Supplied) -> Checks:
    """Each driver has a power balance of its own, and the worst of them counts."""
    every = [_check(balance, evaluate, supplied) for balance in balances]

    def worst(residuals: Iterable[Scalar]) -> Scalar:
        return scalar(np.max(np.broadcast_arrays(*(residual.si for residual in residuals)), axis=0), "")

    return replace(
        every[0],
        power=worst(each.power for each in every),
        drivers={driver: effort for each in every for driver, effort in each.drivers.items()},
        groups={links: worst(each.groups[links] for each in every) for links in every[0].groups},
    )


def _check(balance: PowerBalance, evaluate: Evaluate, supplied: Supplied) -> Checks:
    sheet, structure = balance.sheet, balance.scheme.structure
    works = _with_pin_force(balance) if supplied.at_pin else balance.works
    frictions = balance.scheme.frictions
    pressing = {pair: (each.N, each.again) for pair, each in frictions.pairs.items()} if frictions else {}
    wanted: list[Any] = [
        *(force for both in pressing.values() for force in both),
        *sheet.r.values(),
        *(work.action.vector for work in works),
        *(w.rate for w in works if w.rate is not None),
    ]
    value = dict(zip(map(id, wanted), evaluate(wanted), strict=True))
    driver = sheet.drives[balance.driver].driver
    vectors = (_chosen(w.action, value[id(w.action.vector)], supplied, driver.link) for w in works)
    works = [Work(replace(w.action, vector=v), value.get(id(w.rate))) for w, v in zip(works, vectors, strict=True)]
    r = {place: value[id(position)] for place, position in sheet.r.items()}

    # With floors, a dead centre or an idle link does not divide noise by noise.
    pin = sheet.at_pin[0].at if sheet.at_pin else None
    radius = abs(r[pin] - r[sheet.anchor[driver.link]]).si if pin else sheet.size
    least_power = _largest_force(applied(works), radius) * (radius if driver.turns else 1)
    least_force = _NEGLIGIBLE * _largest_force(works, sheet.size)

    def power_residual(some: list[Work]) -> Scalar:
        sizes = [abs(w.action.vector).si * abs(w.rate).si for w in some if w.rate is not None]
        return _fraction(total_power(some), sizes, least_power)

    def equilibrium(link: str) -> Equilibrium:
        actions, pole = [w.action for w in works if w.action.link == link], r[sheet.anchor[link]]
        forces = [(r[a.at] - pole, a.vector) for a in actions if a.at is not None]
        couples = [a.vector for a in actions if a.at is None]
        moments = sum(couples) + sum(cross(arm, force) for arm, force in forces)
        sizes = [abs(arm).si * abs(force).si for arm, force in forces] + [abs(couple).si for couple in couples]
        return Equilibrium(
            _fraction(sum(force for _, force in forces), [abs(force).si for _, force in forces], least_force),
            _fraction(moments, sizes, least_force * sheet.size),
        )

    def mismatch(pair: Pair) -> Scalar:
        assumed, found = (value[id(force)] for force in pressing[pair])
        return _fraction(assumed - found, [found.si], least_force)

    power = power_residual([*applied(works), *(work for work in works if work.action.cause == "drive")])
    by_power = total_power(applied(works))
    balancing = -by_power.si if isinstance(by_power, Scalar) else 0 * power.si
    return Checks(
        power=power,
        drivers={driver.link: scalar(balancing, kinds.si_unit(balance.scheme.efforts[driver.link].dimension))},
        groups={g.links: power_residual(outer(works, g)) for g in structure.sequence},
        links={link: equilibrium(link) for link in structure.links},
        friction={(pair.first, pair.second): mismatch(pair) for pair in pressing},
    )


def _with_pin_force(balance: PowerBalance) -> list[Work]:
    assert balance.pin_work is not None and balance.sheet.at_pin is not None
    pivot, reaction = balance.scheme.structure.driver.outer[0], balance.sheet.at_pin[1]
    return [balance.pin_work] + [
        replace(work, action=replace(work.action, vector=reaction)) if work.action.pair == pivot else work
        for work in balance.works
        if work.action.cause != "drive"
    ]


def _chosen(action: Action, ours: Vector, supplied: Supplied, driver: str) -> Vector:
    if action.cause == "drive":
        return ours if supplied.drive is None else supplied.drive if action.link == driver else -supplied.drive
    theirs = supplied.moments if action.at is None else supplied.forces
    if action.pair is None or action.pair not in theirs or (action.cause == "friction" and action.at is not None):
        return ours
    return theirs[action.pair] if action.link == action.pair.second else -theirs[action.pair]


def _largest_force(works: list[Work], arm: Floats) -> Any:
    """A moment counts as the force that makes it on this arm."""
    largest: Any = 0.0
    for work in works:
        largest = np.fmax(largest, abs(work.action.vector).si / (arm if work.action.at is None else 1))
    return largest


def _fraction(total: Quantity | int, sizes: list[Any], floor: Any) -> Scalar:
    divisor = np.maximum(sum(sizes), floor)
    size = abs(total).si if isinstance(total, Quantity) else 0 * divisor
    return scalar(size / np.where(divisor == 0, 1.0, divisor), "")
