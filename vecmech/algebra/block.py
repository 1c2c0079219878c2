"""A solved Given/Find block: one term of the graph, from which each found quantity takes its value."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from vecmech.algebra import linear
from vecmech.algebra.following import Event, answers
from vecmech.algebra.nonlinear import Outcome
from vecmech.algebra.operations import Parts
from vecmech.algebra.quantity import AGREEMENT, Quantity, Relation
from vecmech.algebra.source import source
from vecmech.algebra.tape import Node, Part, blank_below, is_zero, mul, total
from vecmech.algebra.term import Substitution, Term
from vecmech.algebra.unknowns import basis
from vecmech.errors import VecmechError, listed


class Block(Term):
    """Solves when it is made. A position that fails gives NaN, and `outcome` says why."""

    over_all_positions = False

    def __init__(
        self, relations: Sequence[Relation], unknowns: Sequence[Quantity], fit: bool, extra: Sequence[Quantity] = ()
    ) -> None:
        self.relations, self.unknowns, self.fit = tuple(relations), tuple(unknowns), fit
        self.extra = tuple(extra)  # what a subclass needs besides the equations
        guesses = [sought.data[0].guess for sought in unknowns if sought.data[0].guess is not None]
        self.connect("block", [*relations, *unknowns, *guesses, *extra])
        self.args, self.free = (*relations, *unknowns, *extra), frozenset()
        self.outcome: NDArray[np.int_] = np.zeros(self.count or 1, int)
        self.culprit = self.outcome.copy()  # the relation at fault
        self.is_singular = np.zeros_like(self.outcome, bool)  # where two solutions of a nonlinear block meet
        self.events: dict[Event, list[int]] = {}  # the positions at which a nonlinear block's answer is in doubt
        self.slots = sum(sought.data[0].slots for sought in unknowns)
        self.differences = [r.args[0].make("sub", r.args, r.args[0].dimension) for r in self.relations]
        equations = [d for d, r in zip(self.differences, relations, strict=True) if r.op == "=="]
        self.rows = linear.rows_of(equations, unknowns)
        self.parts = self._find()

    def _find(self) -> list[Parts]:
        bounded_fit = self.fit and any(relation.op != "==" for relation in self.relations)
        return self._iterate() if self.rows is None or bounded_fit else self._solve(self.rows)

    def rebuilt(self, args: Sequence[Any]) -> Self:
        relations, unknowns, extra = self._split(args)
        return type(self)(relations, unknowns, self.fit, extra)

    def _split(self, args: Sequence[Any]) -> tuple[Sequence[Any], Sequence[Any], Sequence[Any]]:
        first, second = len(self.relations), len(self.relations) + len(self.unknowns)
        return args[:first], args[first:second], args[second:]

    def sizes(self) -> list[Any]:
        """For each relation, the largest known term of all those that have its dimension."""
        largest: dict[Any, Any] = {}
        for relation in self.relations:
            for term in known_terms(relation):
                largest[term.dimension] = np.fmax(largest.get(term.dimension, 0.0), abs(term).si)
        return [largest.get(difference.dimension, 0.0) for difference in self.differences]

    def weights(self) -> list[Any]:
        """For a fit: equations of one dimension count alike, as fractions of their size."""
        return [1 / np.where(size > 0, size, 1.0) if np.ndim(size) else 1 / float(size or 1) for size in self.sizes()]

    def _numbers(self, rows: list[linear.LinearRow]) -> list[Part]:
        return linear.solve(rows, self.slots, self.weights() if self.fit else None)

    def _solve(self, rows: list[linear.LinearRow]) -> list[Parts]:
        solution = self._numbers(rows)
        data = [part for row in rows for part in (*row.factors, row.known)]
        if not any(isinstance(part, Node) for part in (*data, *solution)):
            self._judge(rows, solution, data)
        numbers, found = iter(solution), []
        for sought in self.unknowns:
            own = [next(numbers) for _ in range(sought.data[0].slots)]
            found.append(tuple(total(list(map(mul, own, axis))) for axis in zip(*basis(sought), strict=True)))
        if any(relation.op != "==" for relation in self.relations):
            self._judge_inequalities(found)
        return self._blanked(found)

    def _mark(self, where: Any, outcome: Outcome, culprit: int = 0) -> None:
        new = where & (self.outcome == Outcome.SOLVED)
        self.outcome[new], self.culprit[new] = outcome, culprit

    def _judge(self, rows: list[linear.LinearRow], solution: list[Any], data: list[Any]) -> None:
        self._mark(~np.isfinite(sum(data, 0.0)), Outcome.NO_DATA)
        self._mark(~np.isfinite(sum(solution, 0.0)), Outcome.SINGULAR)
        if len(rows) > self.slots and not self.fit:
            misses = linear.misses(rows, solution)
            with np.errstate(all="ignore"):
                errors = [np.broadcast_to(np.abs(miss) / size, self.outcome.shape) for _, miss, size in misses]
            # Least squares spreads the miss over the rows; the last that fails is the one that came too late.
            for (equation, _, _), error in reversed(list(zip(misses, errors, strict=True))):
                self._mark(error > AGREEMENT, Outcome.CONTRADICTION, equation)

    def _judge_inequalities(self, found: list[Parts]) -> None:
        for index, relation in enumerate(self.relations):
            if relation.op != "==":
                left, right = (self.filled(side, found).si for side in relation.args)
                excess = (left - right) * (1 if relation.op.startswith("<") else -1)
                slack = AGREEMENT * (np.abs(left) + np.abs(right))
                holds = excess <= slack if relation.op.endswith("=") else excess < 0
                self._mark(~np.asarray(holds), Outcome.EXCLUDED, index)

    def filled(self, term: Any, found: Sequence[Parts] | None = None) -> Any:
        """A term of this block, with the found values in place of the unknowns."""
        pairs = zip(self.unknowns, found or self.parts, strict=True)
        values = [(s, s.leaf(parts, s.unit, s.name, self.count)) for s, parts in pairs]
        return Substitution(values, stop=lambda inner: not inner.free)(term)

    def _iterate(self) -> list[Parts]:
        if missing := [source(sought) for sought in self.unknowns if sought.data[0].guess is None]:
            reason = "is not linear" if self.rows is None else "is a fit with inequalities"
            raise VecmechError(
                f"{self.text} {reason}, so it needs a starting value for {listed(missing)}; "
                "add guess=... to each unknown"
            )
        with np.errstate(all="ignore"):
            return self._blanked(self._descend())

    def _descend(self) -> list[Parts]:
        weights = np.array([np.broadcast_to(w, self.outcome.shape) for w in self.weights()]) if self.fit else None
        found = []
        for index, answer in enumerate(answers(self.relations, self.unknowns, self.count, weights)):
            self.outcome[index], self.culprit[index] = answer.outcome, answer.culprit
            self.is_singular[index] = not answer.outcome and answer.slopes is None
            if answer.event:
                self.events.setdefault(answer.event, []).append(index)
            values = answer.position.values(answer.x)
            found.append([values[id(sought)] for sought in self.unknowns])
        if self.count is None:
            return found[0]
        tables = [np.array(values).T for values in zip(*found, strict=True)]
        return [tuple(row if row.any() else 0.0 for row in table) for table in tables]

    def _blanked(self, found: list[Parts]) -> list[Parts]:
        if not self.outcome.any():
            return found
        blank: Any = np.where(self.outcome, np.nan, 1.0) if self.count else np.nan
        blanked = []
        for sought, parts in zip(self.unknowns, found, strict=True):
            # A component that the unknown cannot have stays zero, so that later blocks stay plane.
            turning = any(arg.free for arg in sought.args)
            axes = [(1.0,), (1.0,), (parts[2],)] if turning else zip(*basis(sought), strict=True)
            pairs = zip(parts, axes, strict=True)
            blanked.append(tuple(0.0 if all(map(is_zero, axis)) else blank * part for part, axis in pairs))
        return blanked

    @property
    def text(self) -> str:
        return "; ".join(source(relation) for relation in self.relations if relation.op == "==")


class Guarded(Block):
    """A linear block with two extra scalars. It has no answer where the first is within the second of zero."""

    def _numbers(self, rows: list[linear.LinearRow]) -> list[Part]:
        measure, limit = (each.parts[0] for each in self.extra)
        return [x if is_zero(x) else blank_below(x, measure, limit) for x in super()._numbers(rows)]


def known_terms(relation: Relation) -> list[Quantity]:
    """The terms of both sides that hold no unknown."""
    terms, pending = [], list(relation.args)
    while pending:
        term = pending.pop()
        if not term.free:
            terms.append(term)
        elif term.op in ("add", "sub", "neg", "same"):
            pending += term.args
    return terms
