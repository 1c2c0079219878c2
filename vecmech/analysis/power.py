"""The power balance. It shares no equation with the reaction solver, so that it can catch its mistakes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from vecmech.algebra.functions import cross, dot
from vecmech.algebra.quantity import Quantity, Scalar, Vector
from vecmech.algebra.steps import Stage
from vecmech.algebra.tape import is_zero
from vecmech.analysis.scheme import Scheme
from vecmech.groups.sheet import Action
from vecmech.model.structure import Group
from vecmech.names import joined


@dataclass(frozen=True, eq=False)
class Work:
    """A force with the velocity analogue of its point, or a moment with that of its link."""

    action: Action
    rate: Vector | None  # None where nothing moves

    @property
    def power(self) -> Scalar | int:
        return 0 if self.rate is None else dot(self.action.vector, self.rate)


def total_power(works: Iterable[Work]) -> Scalar | int:
    return sum(work.power for work in works)


def applied(works: Iterable[Work]) -> list[Work]:
    """Weights, inertia loads, applied loads and friction. The rest of a pair's reaction does no work."""
    return [work for work in works if work.action.cause not in ("reaction", "drive")]


def outer(works: Iterable[Work], group: Group) -> list[Work]:
    """All that acts on a group from outside it, and the friction inside."""
    return [work for work in works if work.action.link in group.links and not _cancels(work.action, group)]


def _cancels(action: Action, group: Group) -> bool:
    return action.cause == "reaction" and action.pair in group.inner


class PowerBalance:
    """Pairs each action with its rate when one driver moves, and adds the steps of the check to the sheet."""

    def __init__(self, scheme: Scheme, driver: str) -> None:
        self.scheme, self.sheet, self.driver = scheme, scheme.sheet, driver
        self._at_unit_speed = scheme.at_unit_speeds[driver]
        self._tag = f"_{driver}" * (len(scheme.efforts) > 1)  # of its symbols
        self._rates: dict[tuple[str, str | None], Vector] = {}
        self.works: list[Work] = []
        for group in reversed(scheme.structure.sequence):
            self._check_group(group)
        self._check_whole()
        at_pin = self.sheet.at_pin
        self.pin_work = Work(at_pin[0], self._at_unit_speed(self._velocity(at_pin[0]))) if at_pin else None

    def _velocity(self, action: Action) -> Vector:
        """Of the link's own point under the force. A guide's reaction acts under the slider's origin."""
        sheet, link, at = self.sheet, action.link, action.at
        assert at is not None
        if at in sheet.model.links[link].places and at in sheet.v:
            return sheet.v[at]
        anchor, omega = sheet.anchor[link], sheet.omega[link]
        return sheet.v[anchor] + (0 if omega is None else cross(omega, sheet.r[at] - sheet.r[anchor]))

    def _rate(self, action: Action, new: list[Vector]) -> Vector | None:
        sheet, link, at = self.sheet, action.link, action.at
        own = at in sheet.model.links[link].places
        if (at is None and sheet.omega[link] is None) or (own and at in sheet.model.links[sheet.model.frame].places):
            return None
        key = ("" if own else link, at)
        if key not in self._rates:
            velocity = self.scheme.links[link][1] if at is None else self._velocity(action)
            symbol = f"omega_{link}" if at is None else f"v_{at}{key[0]}"
            if self._tag and all(map(is_zero, self._at_unit_speed(velocity).parts)):
                return None
            self._rates[key] = sheet.let(f"{symbol}{self._tag}^q", self._at_unit_speed(velocity))
            new.append(self._rates[key])
        return self._rates[key]

    def _check_group(self, group: Group) -> None:
        sheet, rates = self.sheet, list[Vector]()
        sheet.group = group
        for link in group.links:
            for action in sheet.actions[link]:
                self.works.append(Work(action, None if _cancels(action, group) else self._rate(action, rates)))
        self._record("drivers.analogues" if self._tag else "analogues", rates)
        if isinstance(power := total_power(outer(self.works, group)), Scalar):
            purpose = "loads.group_power" if any(pair in sheet.friction for pair in group.inner) else "group_power"
            sheet.define(Stage.CHECK, purpose, f"P_{joined(*group.links)}{self._tag}", power)

    def _check_whole(self) -> None:
        """The drive's own analogue is 1, so the loads' powers give the balancing moment a second time."""
        sheet, found = self.sheet, self.scheme.efforts[self.driver]
        sheet.group = None
        power = total_power(applied(self.works))
        if isinstance(power, Scalar):
            symbol = found.name or ""
            again = sheet.let(f"{symbol}^P", -power)
            purpose = "loads.whole_power" if sheet.friction else "whole_power"
            self._record(purpose, [again, sheet.let(f"Delta_{symbol[0]}{self._tag}", found.args[0] - again)])

    def _record(self, purpose: str, results: Sequence[Quantity]) -> None:
        if results:
            self.sheet.record(Stage.CHECK, purpose, *results, link=self.driver)
