"""Finding the forces N that press the rubbing pairs, which depend on the friction that they cause.

The reactions are linear in the friction, so the force at each contact is R = R₀ + A·N, where R₀ is the frictionless
one. A pair's N is the sum of |R| over its contacts. Putting each N back in for the next is the hand method, but that
can swing ever wider although a solution exists. So Newton's method follows the solution while the friction grows from
nothing to its full size. Where that solution runs off to infinity or ceases to exist, and no other is found, the
mechanism is jammed.
"""

import inspect
import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.linear import inverse
from vecmech.algebra.program import BLOCK, Program
from vecmech.algebra.quantity import Quantity, Scalar
from vecmech.algebra.routine import Routine
from vecmech.algebra.tape import Array, Mask, Tape
from vecmech.algebra.term import Substitution, walk
from vecmech.errors import VecmechError

APPROXIMATIONS = ("I", "II", "III")  # of the hand method, which are shown
_SETTLED = 1e-13  # as a fraction of the forces
_STRIDE, _LEAST_STRIDE = 1 / 8, 1e-7  # as fractions of the full friction
_OTHER_STARTS = 64


class Iteration(Routine):
    """`contacts` holds each pair's contact forces, as expressions of `known` quantities and of the `trials` for N."""

    def __init__(
        self, known: Mapping[int, Quantity], trials: Sequence[Scalar], contacts: Sequence[Sequence[Quantity]]
    ) -> None:
        every, used = [contact for own in contacts for contact in own], dict[int, Quantity]()
        for term in walk(every, lambda term: id(term) in known):
            used |= {id(arg): arg for arg in term.args if id(arg) in known}
        super().__init__(list(used.values()))

        tape, leaves, self._loads = Tape(), [], list[bool]()
        for old in (*self.arguments, *trials):
            parts: list[Any] = [tape.input() for _ in range(old.width)]
            if old.width == 3:
                parts = [0.0, 0.0, parts[2]] if old.dimension == kinds.MOMENT.unit.dimension else [*parts[:2], 0.0]
            leaves.append((old, old.leaf(tuple(parts), old.unit)))
            self._loads += [bool(old.dimension.mass)] * old.width
        inputs, redo = list(tape.nodes), Substitution(leaves)
        self._program = Program(inputs, [(*redo(contact).parts, 0.0)[:2] for contact in every])
        self._owners = np.repeat(np.eye(len(trials)), list(map(len, contacts)), axis=1)

    def pressing(self, pair: int, approximation: int | None = None) -> Scalar:
        """A pair's N: as it settles, or in one of the first approximations."""
        table = 0 if approximation is None else approximation + 1
        return self.scalar(1 + table * len(self._owners) + pair, kinds.FORCE.unit)

    @property
    def jammed(self) -> Scalar:
        return self.scalar(0, kinds.NUMBER.unit)

    def compute(self, components: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.hstack([self._rows(components[:, i : i + BLOCK]) for i in range(0, components.shape[1], BLOCK)])

    def _rows(self, components: Array) -> Array:
        pairs, count = len(self._owners), components.shape[1]

        def forces(known: Sequence[Any], trial: Array) -> Array:
            return np.array(self._program.run([*known, *trial], count)).transpose(2, 0, 1)

        unloaded = [0.0 if is_load else row for is_load, row in zip(self._loads, components, strict=False)]
        A = np.stack([forces(unloaded, unit) for unit in np.eye(pairs)], axis=-1)
        contacts = Contacts(forces(list(components), np.zeros(pairs)), A, self._owners)
        exists = np.isfinite(contacts.R_0).all(axis=(1, 2)) & np.isfinite(A).all(axis=(1, 2, 3))
        N = np.full((count, pairs), np.nan)
        N[exists] = settled(contacts.at(exists))
        tables = [N, *(trial + 0 * N for trial in contacts.by_hand())]  # without a solution they mean nothing
        return np.vstack([np.where(exists, np.isnan(N[:, 0]), np.nan), *(table.T for table in tables)])


def settle(contact_forces: Callable[..., Sequence[Sequence[Quantity]]]) -> list[list[Scalar]]:
    """The forces N that press some rubbing pairs, at one position: three approximations, and then the solution.

    `contact_forces` takes a trial N for each pair, and returns each pair's list of contact forces, linear in those.

    >>> settle(lambda N: [[scalar("80 N") + 0.2 * N]])
    [[80 N], [96 N], [99.2 N], [100 N]]
    """
    pairs, unit = len(inspect.signature(contact_forces).parameters), kinds.FORCE.unit
    owners: list[int] = []

    def forces(trial: Array) -> Array:
        found = contact_forces(*(Scalar.leaf((N,), unit) for N in trial.tolist()))
        listed = isinstance(found, Sequence) and len(found) == pairs and all(isinstance(own, Sequence) for own in found)
        every = [force for own in found for force in own] if listed else []
        if not every or not all(
            isinstance(f, Quantity) and f.dimension == unit.dimension and not f.count for f in every
        ):
            raise VecmechError("settle needs a function that returns a list of forces for each N, at one position")
        owners[:] = map(len, found)
        return np.array([[np.append(force.si, 0)[:2] for force in every]])

    R_0 = forces(np.zeros(pairs))
    size = max(np.abs(R_0).max(), 1.0)
    A = np.stack([(forces(size * trial) - R_0) / size for trial in np.eye(pairs)], axis=-1)
    contacts = Contacts(R_0, A, np.repeat(np.eye(pairs), owners, axis=1))
    with np.errstate(all="ignore"):
        N = settled(contacts)
    if np.isnan(N).any():
        raise VecmechError("the mechanism is self-locking here, so it has no forces; lessen the friction, or move it")
    return [[Scalar.leaf((value,), unit) for value in table[0].tolist()] for table in (*contacts.by_hand(), N)]


@dataclass(frozen=True, eq=False)
class Contacts:
    R_0: Array  # by position, contact and component
    A: Array  # the same, and then by pair
    owners: Array  # by pair and contact: 1 for the pair's own

    def at(self, positions: Any, share: Any = 1.0) -> "Contacts":
        """At some of the positions, with a share of the friction."""
        return Contacts(self.R_0[positions], self.A[positions] * np.reshape(share, (-1, 1, 1, 1)), self.owners)

    def forces(self, N: Array) -> Array:
        return self.R_0 + np.einsum("ncip,np->nci", self.A, N)

    def pressing(self, forces: Array) -> Array:
        return np.hypot(forces[..., 0], forces[..., 1]) @ self.owners.T

    def by_hand(self) -> Iterator[Array]:
        """The first approximations, each with the friction of the one before."""
        N = np.zeros((len(self.R_0), len(self.owners)))
        for _ in APPROXIMATIONS:
            yield (N := self.pressing(self.forces(N)))

    def newton(self, forces: Array, steps: int) -> tuple[Array, Array, Mask]:
        """N, how it answers to itself, and whether it has settled. With the forces' directions held, all is linear."""
        for _ in range(steps):
            size = np.hypot(forces[..., :1], forces[..., 1:])
            e = np.divide(forces, size, out=np.zeros_like(forces), where=size > 0)
            slopes = self.owners @ np.einsum("nci,ncip->ncp", e, self.A)
            free = np.einsum("nci,nci->nc", e, self.R_0) @ self.owners.T
            N = np.einsum("npq,nq->np", inverse(np.eye(len(self.owners)) - slopes), free)
            forces = self.forces(N)
            terms = np.abs(self.R_0) + np.einsum("ncip,np->nci", np.abs(self.A), np.abs(N))
            miss = np.abs(N - self.pressing(forces)).max(axis=1)
            done = np.isfinite(miss) & (miss <= _SETTLED * terms.max(axis=(1, 2)))
            if done.all():
                break
            forces = np.nan_to_num(forces, nan=0, posinf=0, neginf=0)
        return np.maximum(N, 0), slopes, done

    @property
    def is_mild(self) -> Mask:
        """Whether friction feeds back less than it is, whichever way the forces point. Then there is one solution."""
        bound = self.owners @ np.hypot(self.A[:, :, 0], self.A[:, :, 1])
        growth = inverse(np.eye(len(self.owners)) - bound).sum(axis=2)
        return (np.isfinite(growth) & (growth > 0)).all(axis=1)


def settled(contacts: Contacts) -> Array:
    """N by position and pair; NaN where the mechanism is jammed."""
    count, pairs = len(contacts.R_0), len(contacts.owners)
    N, share, forces, mild = np.zeros((count, pairs)), np.zeros(count), contacts.R_0.copy(), contacts.is_mild
    stride = np.where(mild, 1.0, _STRIDE)
    while (open_ := np.flatnonzero((share < 1) & (stride >= _LEAST_STRIDE))).size:
        target = np.minimum(share[open_] + stride[open_], 1)
        trial = contacts.at(open_, target)
        found, slopes, good = trial.newton(forces[open_], 8)
        # A root at which some friction more than sustains itself belongs to a wedged state, which motion never reaches.
        doubtful = good & ~mild[open_]
        gains = np.linalg.eigvals(slopes[doubtful])
        good[doubtful] = ~((gains.imag == 0) & (gains.real >= 1)).any(axis=1)
        taken = open_[good]
        N[taken], share[taken], forces[taken] = found[good], target[good], trial.forces(found)[good]
        stride[open_] = np.where(good, np.minimum(2 * stride[open_], _STRIDE), stride[open_] / 4)

    # The solution may have folded back, and go on where some forces point the other way.
    lost = np.flatnonzero(share < 1)
    N[lost] = np.nan
    for sides in _reversals(forces.shape[1]) if lost.size else ():
        found, slopes, good = contacts.at(lost).newton(forces[lost] * sides[:, None], 8)
        good &= np.linalg.det(np.eye(pairs) - slopes) > 0
        N[lost[good]], lost = found[good], lost[~good]
        if not lost.size:
            break
    return N


def _reversals(count: int) -> Iterator[Array]:
    """Which of so many forces to reverse: every way, the fewest first, as far as `_OTHER_STARTS` allows."""
    ways = (way for size in range(count + 1) for way in itertools.combinations(range(count), size))
    for way in itertools.islice(ways, _OTHER_STARTS):
        yield np.where(np.isin(np.arange(count), way), -1.0, 1.0)
