"""A nonlinear block over a range: its solution is followed from each position to the next, so it keeps its branch.

Between two positions the data move in a straight line, in steps so short that Newton's method is sure of its root.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any

import numpy as np

from vecmech.algebra.kinds import is_angle
from vecmech.algebra.nonlinear import Outcome, Position
from vecmech.algebra.operations import OPERATIONS, Parts
from vecmech.algebra.quantity import Quantity, Relation
from vecmech.algebra.tape import Array
from vecmech.algebra.term import Grid, walk

_JUMPY = ("found", "routine", "angle", "guard", "sign", "negative", "within", "where", "lookup")  # taken as data
_MOST_STEPS, _SHORTEST_STEP = 300, 1e-14  # between two positions
_LONGEST_TURN = 0.6  # of an unknown angle in one step, in radians
_CROSSING = 1e-4  # two solutions that pass closer than this, as a fraction of the unknowns' sizes, meet
_SINGULAR = 1e-5


class Event(Enum):
    JUMP = auto()
    FORCED = auto()  # to another solution, by an inequality
    WENT_ON = auto()  # through a place where two solutions meet
    WENT_BACK = auto()  # from such a place, to the side of the guess


@dataclass(frozen=True)
class Attempt:
    position: Position
    x: Array
    outcome: Outcome = Outcome.SOLVED
    culprit: int = 0
    event: Event | None = None

    @cached_property
    def slopes(self) -> Array | None:
        """Of the equations at its root; None where two solutions meet."""
        return _regular_slopes(self.position, self.x)


@dataclass(frozen=True)
class Foothold:
    """A root on the way."""

    x: Array
    slopes: Array | None  # of the equations; None where two solutions meet
    speed: Array  # the change in x for each position passed
    has_met: bool = False  # whether another solution has been met since the last position


def answers(
    relations: Sequence[Relation], unknowns: Sequence[Quantity], count: int | None, weights: Array | None
) -> Iterator[Attempt]:
    """For each position. `weights` are those of a fit. Each variant of a sweep starts from the guesses."""
    way, length = _Way(relations, unknowns, weights), count.shape[1] if type(count) is Grid else count or 1
    for start in range(0, count or 1, length):
        yield from way.along(range(start, start + length))


class _Way:
    def __init__(self, relations: Sequence[Relation], unknowns: Sequence[Quantity], weights: Array | None) -> None:
        self.relations, self.unknowns, self.weights = relations, unknowns, weights
        slots = [sought.data[0].slots for sought in unknowns]
        self.is_followed = np.repeat([sought.data[0].guess.count is None for sought in unknowns], slots)
        self.data: dict[int, Any] = {}

        def is_given(term: Quantity) -> bool:
            if term.count and not term.free and (term.op in _JUMPY or term.op not in OPERATIONS):
                self.data[id(term)] = term
            return id(term) in self.data or not term.count

        self.computed = [term for term in walk([*relations, *unknowns], is_given) if not term.free and term.parts]

    def at(self, index: int) -> Position:
        return Position(self.relations, self.unknowns, lambda term: _picked(term.parts, index))

    def between(self, index: int, share: float, wrapped: bool) -> Position:
        """That share of the way from the position before. If `wrapped`, each angle takes the shorter way round."""
        values: dict[int, Parts] = {}
        for key, term in self.data.items():
            end, change = np.array(_picked(term.parts, index)), self._change(term, index, wrapped)
            values[key] = tuple((end - (1 - share) * change).tolist())
        for term in self.computed:
            values[id(term)] = OPERATIONS[term.op](*(values.get(id(arg), arg.parts) for arg in term.args), *term.data)
        return Position(self.relations, self.unknowns, lambda term: values.get(id(term), term.parts))

    @staticmethod
    def _change(term: Quantity, index: int, wrapped: bool) -> Array:
        change = np.subtract(_picked(term.parts, index), _picked(term.parts, index - 1))
        return _within_half_a_turn(change) if wrapped and is_angle(term.unit) else change

    def along(self, indices: range) -> Iterator[Attempt]:
        here: Foothold | None = None  # at the position before
        regular: Foothold | None = None  # the latest at which no solutions met
        previous: Array | None = None
        for index in indices:
            position = self.at(index)
            if not self.is_followed.all() and previous is not None:
                position.guess = np.where(self.is_followed, previous, position.guess)
            answer, reached = None, None
            # Where it starts with two solutions together, only the guess can choose.
            if here is not None and regular is not None and position.has_data:
                reached = self._walked(here, index, False) or self._walked(here, index, True)
                answer = self._arrived(position, index, reached) if reached else None
            if answer is None:
                answer = self._from_guess(position, index, previous)
                if reached is None and regular is not None and self._is_root(answer):
                    event = None if here is None else Event.WENT_BACK if here.slopes is None else Event.JUMP
                    answer = Attempt(position, self._like(regular, position, answer.x), event=event)
                elif reached and not reached.has_met and self._is_root(answer):
                    answer = replace(answer, event=None if _is_same(position, reached.x, answer.x) else Event.FORCED)
            yield answer
            previous = answer.x if answer.outcome is Outcome.SOLVED else previous
            here = None
            if self.is_followed.all() and len(indices) > 1 and self._is_root(answer):
                followed = reached is not None and _is_same(position, reached.x, answer.x)
                speed = reached.speed if reached and followed else 0 * answer.x
                here = Foothold(answer.x, answer.slopes, speed)
                regular = here if here.slopes is not None else regular

    def _is_root(self, answer: Attempt) -> bool:
        exact = self.weights is None or answer.position.judge(answer.x, fit=False)[0] is Outcome.SOLVED
        return answer.outcome is Outcome.SOLVED and exact

    def _from_guess(self, position: Position, index: int, previous: Array | None) -> Attempt:
        return Attempt(position, *position.solve(previous, None if self.weights is None else self.weights[:, index]))

    def _arrived(self, position: Position, index: int, reached: Foothold) -> Attempt | None:
        """None if an inequality forbids the root that was reached."""
        x = position.finished(reached.x)
        if position.judge(x, fit=False)[0] is not Outcome.SOLVED:
            return None
        if not reached.has_met or _regular_slopes(position, x) is None:
            return Attempt(position, x)
        chosen = any(relation.op != "==" for relation in self.relations)
        if len(x) > 1:
            return Attempt(position, x, event=None if chosen else Event.WENT_ON)
        # The square root of something that touches zero must not come out negative.
        again = self._from_guess(position, index, x)
        if again.outcome is not Outcome.SOLVED or _is_same(position, again.x, x):
            return Attempt(position, x)
        return replace(again, event=None if chosen else Event.WENT_BACK)

    def _like(self, regular: Foothold, position: Position, x: Array) -> Array:
        """After a break, a root whose determinant has the sign that it had before: the same assembly."""

        def sign(slopes: Array | None) -> float:
            rows = None if slopes is None else slopes[slopes.any(axis=1)]
            return float(np.sign(np.linalg.det(rows))) if rows is not None and len(rows) == len(x) else 0.0

        wanted = sign(regular.slopes)
        if wanted * sign(_regular_slopes(position, x)) >= 0:
            return x
        other = next((root for root in position.roots(regular.x) if sign(_regular_slopes(position, root)) == wanted), x)
        return np.where(position.angles, x + _within_half_a_turn(other - x), other) if other is not x else x

    def _walked(self, start: Foothold, index: int, wrapped: bool) -> Foothold | None:
        """From the position before to this one. None if the solution ends on the way."""
        changes = [self._change(term, index, wrapped) for term in self.data.values()]
        if wrapped and all(map(np.array_equal, changes, (self._change(t, index, False) for t in self.data.values()))):
            return None
        speed = start.speed * self._pace(index, changes) if start.speed.any() else start.speed
        here = replace(start, speed=speed, has_met=start.slopes is None)
        done, step = 0.0, 1.0 if here.slopes is not None else 1 / 64
        for _ in range(_MOST_STEPS):
            step = min(step, 1 - done)
            position = self.between(index, done + step, wrapped)
            if (ahead := _stepped(position, here, step)) is None:
                step /= 2
                if step < _SHORTEST_STEP:
                    break
            elif done + step >= 1:
                return ahead
            else:
                here, done, step = ahead, done + step, 2 * step
        if 1 - done > 1e-9:
            return None
        return Foothold(self.at(index).descend(here.x, None, inequalities=False), None, 0 * speed)  # at a dead point

    def _pace(self, index: int, changes: list[Array]) -> float:
        """How far the data move now, along the way that they moved before, as a multiple of that."""
        before = [self._change(term, index - 1, False) for term in self.data.values()]
        paces = [new @ old / (old @ old) for new, old in zip(changes, before, strict=True) if old.any()]
        return float(np.median(paces)) if paces else 0.0


def _stepped(position: Position, here: Foothold, step: float) -> Foothold | None:
    """None if the step is too long to be sure that the root is the same one."""
    x, allowed = here.x + step * here.speed, math.inf
    for _ in range(8):
        misses, scales, slopes = position.linearised(x)
        if not np.isfinite(misses).all():
            return None
        if np.abs(misses / scales).max() < 1e-12:
            break
        move, _, _, gains = np.linalg.lstsq(slopes / scales[:, None], misses / scales)
        is_redundant = np.count_nonzero(slopes.any(axis=1)) > len(x)  # and so need not agree between the positions
        if is_redundant and gains[-1] > _SINGULAR and np.abs(move).max() < 1e-6:
            break
        if np.abs(move).max() > allowed:
            return None
        x, allowed = x - move * position.sizes(x), np.abs(move).max() / 4
    else:
        return None
    moved = np.abs(x - here.x) / position.sizes(x)
    flipped = (
        here.slopes is not None and np.linalg.det((here.slopes / scales[:, None]).T @ (slopes / scales[:, None])) <= 0
    )
    if (moved * position.angles).max() > _LONGEST_TURN or (flipped and moved.max() > _CROSSING):
        return None
    return Foothold(x, slopes, (x - here.x) / step, here.has_met or flipped)


def _regular_slopes(position: Position, x: Array) -> Array | None:
    _, scales, slopes = position.linearised(x)
    return slopes if np.linalg.svd(slopes / scales[:, None], compute_uv=False)[-1] > _SINGULAR else None


def _is_same(position: Position, a: Array, b: Array) -> bool:
    apart = np.where(position.angles, _within_half_a_turn(a - b), a - b)
    return bool((np.abs(apart) <= _CROSSING * position.sizes(a)).all())


def _within_half_a_turn(angles: Array) -> Array:
    return angles - math.tau * np.round(angles / math.tau)


def _picked(parts: Any, index: int) -> tuple[float, ...]:
    return tuple(float(part[index]) if isinstance(part, np.ndarray) else part for part in parts)
