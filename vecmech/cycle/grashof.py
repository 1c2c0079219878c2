"""Grashof's rule, for a four-bar that the driver forms with the frame and one dyad."""

from dataclasses import dataclass

from vecmech.model.parts import Model
from vecmech.model.structure import Structure

_BY_SHORTEST = ["double-crank", "crank-rocker", "double-rocker", "rocker-crank"]


@dataclass(frozen=True)
class FourBar:
    links: tuple[str, ...]  # the frame, the driver, the coupler and the follower
    lengths: tuple[float, ...]  # in metres

    @property
    def sums(self) -> tuple[float, float]:
        """The shortest link with the longest, and the other two."""
        shortest, p, q, longest = sorted(self.lengths)
        return shortest + longest, p + q

    @property
    def type(self) -> str:
        extremes, others = self.sums
        if abs(extremes - others) <= 1e-12 * others:
            return "change-point"
        return "triple-rocker" if extremes > others else _BY_SHORTEST[self.lengths.index(min(self.lengths))]


def four_bar_of(model: Model, structure: Structure) -> FourBar | None:
    if not model.is_plain:
        return None
    frame, driver, pivot = model.frame, model.driver.link, structure.driver.outer[0].at
    for group in structure.groups:
        outer = {pair.first: pair for pair in group.outer}
        if pivot and group.kind == "RRR" and set(outer) == {frame, driver}:
            links = frame, driver, outer[driver].second, outer[frame].second
            hinges = [pair.at or "" for pair in (outer[frame], structure.driver.outer[0], outer[driver], *group.inner)]
            ends = zip(links, hinges, hinges[1:] + hinges[:1], strict=True)
            places = {link: model.links[link].places for link in links}
            return FourBar(links, tuple(abs(places[link][a] - places[link][b]).si for link, a, b in ends))
    return None
