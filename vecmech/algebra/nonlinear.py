"""Nonlinear blocks: iteration from the guesses, at one position."""

from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum
from typing import Any

import numpy as np

from vecmech.algebra.kinds import is_angle
from vecmech.algebra.operations import OPERATIONS, Parts
from vecmech.algebra.quantity import AGREEMENT, Quantity, Relation
from vecmech.algebra.tape import Array, mul, total
from vecmech.algebra.term import walk
from vecmech.algebra.unknowns import basis

_RESTARTS = 24
_POLISHES, _NEAR = 100, 0.01  # the most steps, and how far they may lead, as a fraction of a typical size


class Outcome(IntEnum):
    SOLVED = 0
    NO_DATA = 1  # something known is NaN at this position
    SINGULAR = 2
    CONTRADICTION = 3
    NO_CONVERGENCE = 4
    EXCLUDED = 5  # by an inequality


class Position:
    """A block at one position, as plain functions of its unknown numbers."""

    def __init__(
        self,
        relations: Sequence[Relation],
        unknowns: Sequence[Quantity],
        value_of: Callable[[Quantity], Parts],
        together: int = 0,
    ) -> None:
        """`value_of` gives the components of a known term here. A fit takes a number of positions `together`."""
        self.relations, self.unknowns, self._together = relations, unknowns, together
        sides = [side for relation in relations for side in relation.args]
        self._terms = list(walk([*sides, *unknowns], lambda term: not term.free))
        known = [*sides, *(arg for term in self._terms for arg in term.args)]
        self._known = {id(term): value_of(term) for term in known if not term.free}
        ends = np.cumsum([sought.data[0].slots for sought in unknowns])
        self._slots = {id(s): slice(end - s.data[0].slots, end) for s, end in zip(unknowns, ends, strict=True)}
        self.owner = np.repeat(range(len(relations)), [each.args[0].width * (together or 1) for each in relations])
        self._is_equation = np.array([relations[k].op == "==" for k in self.owner])
        self._sense = np.array([-1.0 if relations[k].op.startswith(">") else 1.0 for k in self.owner])
        self.guess = self._guess(value_of)
        self.step = self._typical_sizes()
        # Near zero, an unknown is resolved to a fraction of its own unit, however wild the guess was.
        units = np.repeat([s.unit.scale for s in unknowns], [s.data[0].slots for s in unknowns])
        self._least = np.minimum(self.step, units)
        self.angles = np.repeat([is_angle(s.unit) for s in unknowns], [s.data[0].slots for s in unknowns])

    @property
    def has_data(self) -> bool:
        return all(np.isfinite(sum(parts)).all() for parts in [*self._known.values(), self.guess])

    def sizes(self, x: Array) -> Array:
        """Against which a change in each unknown is measured."""
        return np.where(self.angles, 1.0, np.maximum(self.step, np.abs(x)))

    def linearised(self, x: Array) -> tuple[Array, Array, Array]:
        """Of the equations: their misses, their scales, and their slopes for a change of one size in each unknown."""
        slopes, rows = self.slopes(x), self._is_equation
        per_size = slopes * self.sizes(x) / np.maximum(self._least, np.abs(x))
        return self.differences(x)[rows], self.scales(x, per_size)[rows], per_size[rows]

    def _guess(self, value_of: Callable[[Quantity], Parts]) -> Array:
        guesses = [value_of(sought.data[0].guess) for sought in self.unknowns]
        x = np.concatenate([g[: s.data[0].slots] for g, s in zip(guesses, self.unknowns, strict=True)])
        for sought, guess in zip(self.unknowns, guesses, strict=True):
            if sought.args and len(guess) == 3:
                line = self.values(x)[id(sought.args[0])]
                x[self._slots[id(sought)]] = np.dot(np.array(basis(sought, line)[0]), np.array(guess))
        return x

    def _typical_sizes(self) -> Array:
        sizes = [
            1.0 if is_angle(sought.unit) else np.linalg.norm(self.guess[self._slots[id(sought)]]) or sought.unit.scale
            for sought in self.unknowns
        ]
        return np.repeat(np.array(sizes), [sought.data[0].slots for sought in self.unknowns])

    def values(self, x: Array) -> dict[int, Any]:
        values: dict[int, Any] = dict(self._known)
        for term in self._terms:
            args = [values[id(arg)] for arg in term.args]
            if term.op == "unknown":
                numbers = x[self._slots[id(term)]].tolist()
                axes = zip(*basis(term, *args), strict=True)
                values[id(term)] = tuple(total(list(map(mul, numbers, axis))) for axis in axes)
            else:
                values[id(term)] = OPERATIONS[term.op](*args, *term.data)
        return values

    def sides(self, x: Array) -> tuple[Array, Array]:
        values = self.values(x)
        sides = ([part for each in self.relations for part in values[id(each.args[side])]] for side in (0, 1))
        n = self._together
        left, right = (np.ravel([np.broadcast_to(part, n) for part in side] if n else side) for side in sides)
        return left, right

    def differences(self, x: Array) -> Array:
        left, right = self.sides(x)
        return (left - right) * self._sense

    def misses(self, x: Array) -> Array:
        """How far each row is from holding. An inequality that holds misses by nothing."""
        differences = self.differences(x)
        return np.where(self._is_equation, differences, np.maximum(differences, 0))

    def slopes(self, x: Array) -> Array:
        """The change in each row when each unknown changes by its typical size."""
        steps = np.diag(1e-6 * np.maximum(self._least, np.abs(x)))
        columns = [(self.differences(x + step) - self.differences(x - step)) / 2e-6 for step in steps]
        return np.nan_to_num(np.array(columns).T, posinf=0, neginf=0)

    def scales(self, x: Array, slopes: Array | None = None) -> Array:
        """The size of each row's equation: its sides, or its response to the unknowns."""
        left, right = np.nan_to_num(self.sides(x))
        sizes = np.abs(left) + np.abs(right) + np.abs(self.slopes(x) if slopes is None else slopes).sum(axis=1)
        largest = np.array([sizes[self.owner == k].max() for k in range(len(self.relations))])[self.owner]
        return np.where(largest > 0, largest, 1.0)

    def is_determined(self, random: "np.random.Generator") -> bool:
        """Whether the equations can fix every unknown. One place near the guess may be special, so try some."""
        for spread in (0.1, 0.01, 1.0, 3.0, 10.0):
            x = self.guess + spread * self.step * random.normal(size=len(self.guess))
            slopes = (self.slopes(x) / self.scales(x)[:, None])[self._is_equation]
            if np.linalg.matrix_rank(slopes, tol=1e-8) == len(x):
                return True
        return not np.isfinite(self.differences(self.guess)).all()

    def descend(self, start: Array, scales: Array | None, inequalities: bool) -> Array:
        from scipy.optimize import least_squares

        def residuals(z: Array, origin: Array, step: Array, scales: Array) -> Array:
            scaled = self.misses(origin + z * step) / scales * (self._is_equation | inequalities)
            return np.where(np.abs(scaled) < 1e50, scaled, 1e6)  # its square must not overflow

        x, step, tight = start, self.step, dict.fromkeys(["xtol", "ftol", "gtol"], 1e-15)
        for _ in range(2):  # the second time with the sizes of the root, in place of the guess's
            # Starting from zero keeps the first step to one typical size, so the nearest root is found.
            arguments = x, step, self.scales(x) if scales is None else scales
            x = x + step * least_squares(residuals, 0 * x, "3-point", max_nfev=100, args=arguments, **tight).x
            step = np.maximum(self._least, np.abs(x))
        root = self.finished(x)
        return root if scales is None or self._is_root(root) else x

    def finished(self, x: Array) -> Array:
        """A root that is nearly found, to the last figure."""
        return self._zeroed(self._polished(x))

    def _polished(self, start: Array) -> Array:
        """Newton's steps while they gain. The descent stops short of a double root, such as a dead point."""
        x, rows, scales = start, self._is_equation, self.scales(start)
        misses = (self.differences(x) / scales)[rows]
        for _ in range(_POLISHES if np.isfinite(misses).all() else 0):
            step = np.maximum(self._least, np.abs(x))
            trial = x - step * np.linalg.lstsq((self.slopes(x) / scales[:, None])[rows], misses)[0]
            left = (self.differences(trial) / scales)[rows]
            if not np.linalg.norm(left) < np.linalg.norm(misses) or (np.abs(trial - start) > _NEAR * step).any():
                break
            x, misses = trial, left
        return x

    def _zeroed(self, x: Array) -> Array:
        """A double root is fixed only to the square root of the rounding, which must not pass for a small value."""
        trial = np.where(np.abs(x) < 1e-6 * self.step, 0.0, x)
        if (trial == x).all():
            return x
        left, right = self.sides(trial)
        sizes = np.bincount(self.owner, np.abs(left) + np.abs(right))[self.owner]
        holds = np.abs(left - right) <= np.maximum(np.abs(self.differences(x)), 1e-15 * sizes)
        return trial if holds[self._is_equation].all() else x

    def judge(self, x: Array, fit: bool) -> tuple[Outcome, int]:
        """Whether `x` is an answer, and if not, the relation that is most at fault."""
        errors = np.nan_to_num(self.differences(x) / self.scales(x), nan=np.inf)
        wrong = np.abs(errors) * self._is_equation if not fit else np.isinf(errors) * 1.0
        if wrong.max() > AGREEMENT / 10:
            return Outcome.NO_CONVERGENCE, int(self.owner[wrong.argmax()])
        strict = np.array([self.relations[k].op in ("<", ">") and not fit for k in self.owner])
        broken = (errors > np.where(strict, -1e-12, AGREEMENT)) & ~self._is_equation
        return (Outcome.EXCLUDED, int(self.owner[broken.argmax()])) if broken.any() else (Outcome.SOLVED, 0)

    def solve(self, previous: Array | None, weights: Array | None) -> tuple[Array, Outcome, int]:
        """The root that the guess leads to; failing that, the nearest allowed root; failing that, any best fit."""
        random, fit = np.random.default_rng(0), weights is not None
        if not self.has_data:
            return self.guess, Outcome.NO_DATA, 0
        if not self.is_determined(random):
            return self.guess, Outcome.SINGULAR, 0
        scales = None
        if weights is not None:
            scales = self.scales(self.guess)
            # An inequality must hold, not merely count, so it weighs far more than any equation.
            even = (scales * weights[self.owner])[self._is_equation].max() / weights[self.owner]
            scales = np.where(self._is_equation, even, scales * 1e-6)
        x = self.descend(self.guess, scales, inequalities=fit)
        outcome, culprit = self.judge(x, fit)
        if outcome is Outcome.SOLVED and (not fit or self._is_root(x)):
            return x, outcome, 0
        nearby, tries = [self.guess, *([] if previous is None else [previous])], [x]
        for starts in (nearby, self._restarts(random)):
            ends = [self.descend(start, scales, inequalities=True) for start in starts]
            if roots := list(filter(self._is_root, ends)):
                return self._nearest(roots), Outcome.SOLVED, 0
            tries += ends
        # A descent can stop at a saddle or against an inequality, so a fit is the best of them all.
        if scales is not None and (fits := [x for x in tries if self.judge(x, fit)[0] is Outcome.SOLVED]):
            misses = np.array([np.linalg.norm((self.misses(x) / scales)[self._is_equation]) for x in fits])
            best = [x for x, miss in zip(fits, misses, strict=True) if miss <= misses.min() * (1 + 1e-9)]
            return (x if best[0] is x else self._nearest(best)), Outcome.SOLVED, 0
        return x, outcome, culprit

    def _restarts(self, random: "np.random.Generator") -> Array:
        spreads = np.geomspace(0.3, 30, _RESTARTS)[:, None] * random.normal(size=(_RESTARTS, len(self.guess)))
        return self.guess + self.step * spreads

    def roots(self, start: Array) -> Iterator[Array]:
        """The allowed root that `start` leads to, and then those of a seeded search round the guess."""
        for each in (start, *self._restarts(np.random.default_rng(0))):
            if self._is_root(x := self.descend(each, None, inequalities=True)):
                yield x

    def _is_root(self, x: Array) -> bool:
        return self.judge(x, fit=False)[0] is Outcome.SOLVED

    def _nearest(self, answers: list[Array]) -> Array:
        return min(answers, key=lambda x: np.linalg.norm((x - self.guess) / self.step))
