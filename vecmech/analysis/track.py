"""Following one assembly of a higher group by continuation, and keeping it as a table of seeds.

A step is taken only if the motion bends over it by far less than the distance to any other root. The margin bounds
that distance, so steps shrink by themselves where two assemblies come close, and the track cannot jump between them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from vecmech.algebra.newton import TOUCH, NewtonSystem
from vecmech.algebra.tape import Array

_AT_ONCE = 48  # steps that are tried together
_BEND = 0.1  # as a fraction of the root of the margin


@dataclass
class _Side:
    """The table on one side of the start, in the order of the motion."""

    sense: float
    t: Array  # inputs
    x: Array  # a row for each coordinate, with angles not wrapped
    margin: Array
    hand: float  # the sign of the Jacobian's determinant, which only a change point alters
    stop: float | None = None

    def add(self, t: Array, x: Array, margin: Array) -> None:
        self.t, self.x, self.margin = np.hstack([self.t, t]), np.hstack([self.x, x]), np.hstack([self.margin, margin])

    def behind(self, index: int, distance: float) -> int:
        """The last entry that is at least this far before another, or else the first."""
        reached = np.searchsorted(self.sense * self.t, self.sense * self.t[index] - distance, "right")
        return max(int(reached) - 1, 0)

    def clearer(self, index: int) -> int | None:
        """The last entry before another that has at least four times its margin."""
        earlier = np.flatnonzero(self.margin[:index] >= 4 * self.margin[index])
        return int(earlier[-1]) if len(earlier) else None

    def predicted(self, t: Array, spacing: float, degree: int) -> Array:
        """By a polynomial through the last entries."""
        chosen = [len(self.t) - 1]
        while len(chosen) <= degree and chosen[-1]:
            chosen.append(min(self.behind(chosen[-1], spacing), chosen[-1] - 1))
        x = np.zeros((len(self.x), len(t)))
        for i in chosen:
            weight = np.ones(len(t))
            for j in chosen:
                weight *= 1 if j == i else (t - self.t[j]) / (self.t[i] - self.t[j])
            x += self.x[:, [i]] * weight
        return x


class Track:
    """`knowns` gives what the contours need at any inputs. `unit` is a radian, or a typical length."""

    def __init__(
        self, contours: NewtonSystem, knowns: Callable[[Array], list[Any]], origin: float, seeds: Array, unit: float
    ) -> None:
        self.contours, self._knowns, self._origin, self._unit = contours, knowns, origin, unit
        self.touches: list[float] = []  # change points
        first = contours.solve(knowns(np.array([origin])), seeds[:, None])
        hand = float(np.sign(np.linalg.det(first.jacobian[0])))
        self._sides = {sense: _Side(sense, np.array([origin]), first.x, first.margin, hand) for sense in (1.0, -1.0)}
        self._t, self._x = np.array([origin]), first.x

    def seeds(self, positions: Array) -> list[Array]:
        return [np.interp(positions, self._t, row) for row in self._x]

    def repeats_at(self, position: float) -> bool:
        x = np.array(self.seeds(np.array([self._origin, position])))
        return bool(self.contours.apart(self.contours.wrapped(x[:, 1] - x[:, 0]), x[:, 0]) < 1e-6)

    def dips(self, low: float) -> list[float]:
        """The lowest input of each stretch in which the margin is below `low`, less those at a stop or a touch."""
        forth, back = self._sides.values()
        margin = np.hstack([back.margin[:0:-1], forth.margin])
        edges = np.flatnonzero(np.diff(margin < low)) + 1
        edges = edges[1:] if margin[0] < low else edges
        return [
            float(self._t[a + margin[a:b].argmin()])
            for a, b in zip(edges[::2], edges[1::2], strict=False)
            if not any(self._t[a - 1] <= touch <= self._t[b] for touch in self.touches)
        ]

    def runs_off(self, stop: float) -> bool:
        """Whether a slide grows without bound at this end of the track."""
        side = self._sides[1.0 if stop > self._origin else -1.0]
        slides = np.abs(side.x[~self.contours.angles, -1])
        return bool(side.margin[-1] > 0 and (slides > 100 * self.contours.size).any())

    def extend(self, end: float) -> float | None:
        """Move on to `end`. If the group stops the driver before that, say where."""
        side = self._sides[1.0 if end > self._origin else -1.0]
        step = longest = max(self._unit / 59, abs(end - side.t[-1]) / 2000)
        while side.stop is None and (left := side.sense * (end - side.t[-1])) > 0:
            if side.margin[-1] > 4 * TOUCH and step > 1e-14 * (self._unit + abs(side.t[-1])):
                step = min(longest, step * self._advance(side, end, step))
            elif left < 1e-9 * self._unit:
                break  # an earlier group stops the driver here
            else:
                step = self._pass_dead_point(side)
        forth, back = self._sides.values()
        self._t, self._x = np.hstack([back.t[:0:-1], forth.t]), np.hstack([back.x[:, :0:-1], forth.x])
        return side.stop if side.stop is not None and side.sense * (end - side.stop) > 0 else None

    def _advance(self, side: _Side, end: float, step: float) -> float:
        """Try some steps, and keep those before the first that is in doubt. Gives a factor for the step."""
        t = side.t[-1] + side.sense * step * np.arange(1, _AT_ONCE + 1)
        if not (inside := side.sense * (end - t) > step / 2).all():
            t = np.append(t[inside], end)
        roots = self.contours.solve(self._knowns(t), side.predicted(t, step, 2), iterations=6)

        times, x = np.hstack([side.t[-1:], t]), np.hstack([side.x[:, -1:], roots.x])
        onward = x[:, 1:-1] + np.diff(x)[:, :-1] * (np.diff(times)[1:] / np.diff(times)[:-1])
        bend = self.contours.apart(roots.x - np.hstack([side.predicted(t[:1], step, 1), onward]), roots.x)
        margin = np.minimum(roots.margin, np.hstack([side.margin[-1:], roots.margin[:-1]]))
        hands = np.sign(np.linalg.det(np.nan_to_num(roots.jacobian)))
        sure = (bend <= _BEND * np.sqrt(margin)) & (roots.margin > TOUCH) & (hands == side.hand)

        taken, before = int(np.append(sure, False).argmin()), side.margin[-1]
        side.add(t[:taken], roots.x[:, :taken], roots.margin[:taken])
        return 4 if taken == len(t) else 1 if taken >= 8 and side.margin[-1] > before / 4 else 1 / 8

    def _pass_dead_point(self, side: _Side) -> float:
        """Before a limit the margin falls as the distance left, and before a change point as its square."""
        side.stop = last = float(side.t[-1])
        margin, i = side.margin[-1], side.clearer(-1)
        if margin > 1e-8 or i is None or (j := side.clearer(i)) is None:
            return 0.0
        ways, ratios = last - side.t[[i, j]], side.margin[[i, j]] / margin
        # Each law gives the distance left from either entry. The true law gives the same from both, however far apart.
        (to_limit, again), (to_touch, once_more) = ways / (ratios - 1), ways / (np.sqrt(ratios) - 1)
        if abs(np.log(again / to_limit)) < abs(np.log(once_more / to_touch)):
            side.stop = float(last + to_limit)
            x = side.x[:, -1:] + (side.x[:, -1:] - side.x[:, [i]]) / (np.sqrt(ratios[0]) - 1)
            side.add(np.array([side.stop]), x, np.zeros(1))
            return 0.0
        for leap in abs(to_touch) * np.array([30, 300]):
            t = np.array([last + side.sense * leap])
            guess = side.predicted(t, leap, 2)
            roots = self.contours.solve(self._knowns(t), guess)
            miss, moved = (self.contours.apart(guess - x, guess)[0] for x in (roots.x, side.x[:, -1:]))
            if roots.margin[0] > 4 * TOUCH and miss <= 0.02 * moved + 1e-7:
                side.add(t, roots.x, roots.margin)
                side.hand, side.stop = float(np.sign(np.linalg.det(roots.jacobian[0]))), None
                self.touches.append(float(last + to_touch))
                return float(leap / 8)
        return 0.0
