"""Given/Find, as in Mathcad: state the equations, then name what to find."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, overload

import numpy as np

from vecmech.algebra import functions
from vecmech.algebra.block import Block
from vecmech.algebra.comparison import where_it_holds
from vecmech.algebra.following import Event
from vecmech.algebra.misuse import Spelled
from vecmech.algebra.nonlinear import Outcome
from vecmech.algebra.quantity import Q, Quantity, Relation, Scalar
from vecmech.algebra.regression import Regression
from vecmech.algebra.source import source, users_namespace, variables_in
from vecmech.algebra.tape import is_zero
from vecmech.algebra.term import Term, Terms, walk
from vecmech.algebra.unknowns import basis
from vecmech.errors import VecmechError, listed, places, quoted, warn

_CHOOSE = "To choose for yourself, add an inequality, or give each guess as an array with a value for each position"
_EVENTS = {
    Event.JUMP: "the answer for {names} jumps on the way to {places}: {text} has no solution that goes on from the "
    "position before, as when a mechanism jams. If the positions do not follow one another, give each guess as an "
    "array with a value for each position",
    Event.FORCED: "the answer for {names} jumps to another solution of {text} at {places}, because the one that was "
    "followed breaks an inequality there. To keep one solution, leave the inequality out and choose by the guess. "
    "If the jump is meant, give each guess as an array with a value for each position",
    Event.WENT_ON: "two solutions of {text} meet just before {places}, and the one that goes on smoothly was taken. "
    + _CHOOSE,
    Event.WENT_BACK: "two solutions of {text} meet just before {places}, and the one that the guess leads to was "
    "taken. " + _CHOOSE,
}


class Found(tuple[Any, ...], Terms):
    """The answers of one block, in the order in which they were asked for."""

    def __terms__(self) -> Sequence[Term]:
        return self


@dataclass(frozen=True, eq=False)
class Fit(Terms):
    """The best fit. It unpacks as `values, residual`."""

    values: Any  # as `find` would return them
    residual: Scalar  # the root of the sum of squares; a fraction if the equations differ in dimension
    residuals: tuple[Quantity, ...]  # left side minus right side, for each equation

    def __iter__(self) -> Iterator[Any]:
        return iter((self.values, self.residual))

    def __terms__(self) -> Sequence[Term]:
        return [*(self.values if isinstance(self.values, tuple) else [self.values]), self.residual]


class Given(Terms, Spelled):
    """Equations, and perhaps inequalities: the `relations` that hold between known and unknown quantities.

    A linear block is solved exactly, for all positions at once. A nonlinear one starts from the
    guesses and follows that solution from one position to the next. Its inequalities choose among the roots.

    >>> H, V = unknown("H", "N", along=X), unknown("V", "N", along=Y)
    >>> Given(H + V + vec(30, -40, "N") == 0).find(H, V)
    (H = [-30, 0, 0] N, V = [0, 40, 0] N)
    """

    _spellings: ClassVar[dict[str, str]] = {"solve root": "write .find", "genfit linfit": "write .fit"}

    def __init__(self, *relations: Relation) -> None:
        for number, relation in enumerate(relations, 1):
            if not isinstance(relation, Relation):
                raise VecmechError(
                    f"item {number} of Given is {quoted(relation)}, not an equation; "
                    "write each like a + b == c, with an unknown(...) in it, and put commas between them"
                )
        self.relations = tuple(sorted(relations, key=lambda relation: relation.op != "=="))
        if not relations or self.relations[0].op != "==":
            raise VecmechError("Given has no equation; write at least one, like a + b == c")

    @overload
    def find(self, sought: Q, /) -> Q: ...
    @overload
    def find(self, first: Quantity, second: Quantity, /, *more: Quantity) -> Found: ...
    def find(self, *unknowns: Quantity) -> Any:
        """The values of the `unknowns`. Over many positions, one that fails is NaN and gets a warning.

        >>> t = unknown("t", "s")
        >>> Given(scalar("3 m/s") * t == scalar("6 m")).find(t)
        t = 2 s
        """
        return found_by(self._solve(unknowns, fit=False))

    def minerr(self, *unknowns: Quantity) -> Fit:
        """The values of the `unknowns` that come closest to satisfying the equations, by least squares.

        >>> x = unknown("x", "mm")
        >>> Given(x == scalar("10 mm"), x == scalar("12 mm")).minerr(x).values
        x = 11 mm
        """
        block = self._solve(unknowns, fit=True)
        count = sum(relation.op == "==" for relation in self.relations)
        units = [left.own_unit or right.unit for left, right in (r.args for r in self.relations[:count])]
        residuals = tuple(block.filled(d).to(unit) for d, unit in zip(block.differences, units, strict=False))
        sizes = [abs(residual) for residual in residuals]
        if len({size.dimension for size in sizes}) > 1:
            sizes = [functions.scalar(s.si * w) for s, w in zip(sizes, block.weights()[:count], strict=True)]
        total = np.sqrt(sum(size.si**2 for size in sizes))
        residual = Scalar.leaf((total if np.ndim(total) else float(total),), sizes[0].unit, "residual")
        exact = len(block.differences) == block.slots == block.differences[0].width == 1
        exact = exact or all(
            np.all(where_it_holds(block.filled(each)) | (block.outcome > 0)) for each in self.relations
        )
        if (block.count or 0) > 1 and exact and _rows(block) <= block.slots:
            warn(
                f"minerr has solved {block.text} at each of {block.count} positions by itself, so it has fitted "
                f"nothing; {_over_all_positions(block)}. If each position is to have its own answer, use find"
            )
        return Fit(found_by(block), residual, residuals)

    def fit(self, *unknowns: Quantity) -> Any:
        """The one set of constants, the `unknowns`, that fits all the positions best, by least squares.

        >>> x, F, k = scalar([10, 20], "mm"), scalar([52, 99], "N"), unknown("k", "N/mm")
        >>> Given(F == k * x).fit(k)
        k = 5 N/mm
        """
        return found_by(self._solve(unknowns, fit=True, kind=Regression))

    def _solve(self, unknowns: Sequence[Quantity], fit: bool, kind: type[Block] = Block) -> Block:
        _check_unknowns(self.relations, unknowns)
        block = kind(self.relations, unknowns, fit)
        rows, cure = _rows(block), "add an equation, or give an unknown vector its direction"
        table = fit and (block.count or 0) > 1
        if kind is Block and (block.rows is not None or table) and rows < block.slots and not _parallel(block):
            cure = f"minerr solves each position by itself, so {_over_all_positions(block)}" if table else cure
            raise VecmechError(
                f"too few equations: {block.text} gives {rows} for {block.slots} unknown numbers "
                f"({_names(unknowns)}); {cure}"
            )
        for outcome in sorted(set(block.outcome.tolist()) - {Outcome.SOLVED, Outcome.NO_DATA}):
            where = np.flatnonzero(block.outcome == outcome)
            problem = _explain(block, Outcome(outcome), int(where[0]))
            if block.outcome.all():
                raise VecmechError(problem)
            warn(f"no answer at {places(where.tolist())}: {problem}")
        for event, positions in block.events.items():
            warn(_EVENTS[event].format(names=_names(unknowns), text=block.text, places=places(positions)))
        return block

    def __terms__(self) -> Sequence[Term]:
        return self.relations

    def __repr__(self) -> str:
        return f"Given({', '.join(map(repr, self.relations))})"


def _names(quantities: Sequence[Quantity]) -> str:
    return listed(map(source, quantities))


def _rows(block: Block) -> int:
    """How many equations between numbers it has. A vector equation in the plane counts twice."""
    if block.rows is not None:
        return sum(not all(map(is_zero, row.factors)) for row in block.rows)
    return sum(min(each.args[0].width, 2 + (block.slots > 2)) for each in block.relations if each.op == "==")


def _over_all_positions(block: Block) -> str:
    """The cure for a fit of constants, in the user's own names."""
    variable = variables_in(users_namespace())
    unknowns = ", ".join(variable(sought) or source(sought) for sought in block.unknowns)
    return f"for constants that fit all positions, write .fit({unknowns})"


def _check_unknowns(relations: Sequence[Relation], unknowns: Sequence[Any]) -> None:
    def text() -> str:
        return "; ".join(map(source, relations))

    if not unknowns:
        raise VecmechError(f"nothing is asked of {text()}; name the unknowns, as in .find(x, y)")
    for sought in unknowns:
        if not isinstance(sought, Quantity) or sought.op != "unknown":
            name = source(sought) if isinstance(sought, Quantity) else quoted(sought)
            raise VecmechError(f"{name} is not an unknown; declare it with unknown(...), again if it was found")
    if len(set(unknowns)) < len(unknowns):
        raise VecmechError(f"find({', '.join(map(source, unknowns))}) names an unknown twice; name each once")
    if others := sorted(frozenset().union(*(r.free for r in relations)) - set(unknowns), key=source):
        raise VecmechError(f"{text()} also holds the unknown {_names(others)}; add it to find(...)")
    present = frozenset().union(*(relation.free for relation in relations if relation.op == "=="))
    if absent := [sought for sought in unknowns if sought not in present]:
        raise VecmechError(f"too few equations: {_names(absent)} does not occur in {text()}; add an equation for it")


def _parallel(block: Block, index: int = 0) -> list[Quantity]:
    """The block's two unknown vectors, if they lie along one line."""
    directed = [sought for sought in block.unknowns if sought.args and not sought.args[0].free]
    if len(directed) != 2 or block.slots != 2 or directed[0].dimension != directed[1].dimension:
        return []
    a, b = ([np.broadcast_to(part, block.outcome.shape)[index] for part in basis(s)[0]] for s in directed)
    return directed if np.linalg.norm(np.cross(a, b)) < 1e-6 else []


def _explain(block: Block, outcome: Outcome, index: int) -> str:
    culprit, names = source(block.relations[block.culprit[index]]), _names(block.unknowns)
    if outcome is Outcome.SINGULAR:
        if _parallel(block, index):
            return (
                f"{names} are parallel, so {block.text} cannot tell them apart; "
                "check their directions, or move off this dead point"
            )
        return (
            f"too few independent equations: {block.text} does not determine {names}; "
            "add an equation that the others do not imply, or check for a zero factor"
        )
    if outcome is Outcome.CONTRADICTION:
        return (
            f"contradiction: no value of {names} satisfies {culprit}"
            f"{' together with the other equations' * (len(block.relations) > 1)}; "
            "check the data, or use minerr for the best fit"
        )
    if outcome is Outcome.EXCLUDED:
        return f"no solution of {block.text} was found with {culprit}; check the inequality, or try another guess"
    wrapped = any(term.op == "angle" for term in walk(block.relations, lambda term: not term.free))
    return (
        f"the iteration for {names} did not converge: {culprit} is still not met; "
        f"{'mind that .angle lies between -180° and 180°, ' * wrapped}"
        "try another guess, or use minerr to see how near a solution comes"
    )


def answers_of(block: Block) -> list[Quantity]:
    answers = []
    for index, sought in enumerate(block.unknowns):
        answers.append(sought.make("found", [block], sought.dimension, sought.own_unit, (index,)))
        answers[-1].name = sought.name
    return answers


def found_by(block: Block) -> Any:
    """Its answers, as `Given.find` returns them."""
    answers = answers_of(block)
    return Found(answers) if len(answers) > 1 else answers[0]
