"""Vector equations laid head to tail. This knows the algebra, and nothing of linkages."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, permutations
from typing import Any

import numpy as np

from vecmech.algebra.block import Block
from vecmech.algebra.quantity import Quantity, Vector
from vecmech.algebra.source import Namer
from vecmech.algebra.tape import is_zero
from vecmech.document.drawing.shapes import Place


@dataclass(frozen=True, eq=False)
class Summand:
    sign: int
    vector: Vector  # with its value, even if it was unknown
    name: str
    found: bool = False


@dataclass(frozen=True, eq=False)
class VectorEquation:
    """Two chains that start together and end together. If the second is empty, the first closes."""

    left: tuple[Summand, ...]
    right: tuple[Summand, ...]
    block: Block


@dataclass(frozen=True, eq=False)
class PlanSide:
    """A vector in its place, in SI."""

    name: str
    tail: Place
    head: Place
    role: str  # "known", "found", or "whole" for one that was asked for by itself
    from_pole: bool


def unwrapped(term: Quantity, namer: Namer) -> Quantity:
    """What a quantity is, behind its own name and changes of unit."""
    name = namer(term)
    while term.op == "same" and namer(term.args[0]) in (None, name):
        term = term.args[0]
    return term


def _terms(term: Quantity, sign: int, namer: Namer, opened: bool = False) -> Iterator[tuple[int, Any]]:
    """A sum's terms with their signs. A term with a name stays whole."""
    pending = [(sign, term, opened)]
    while pending:
        sign, term, opened = pending.pop()
        named = not opened and namer(term) is not None
        if named or term.op not in ("add", "sub", "neg", "same"):
            if named or term.op != "value" or not all(map(is_zero, term.parts)):
                yield sign, term
        else:
            signs = {"add": (1, 1), "sub": (1, -1), "neg": (-1,), "same": (1,)}[term.op]
            pending += reversed([(sign * own, arg, False) for own, arg in zip(signs, term.args, strict=True)])


def summands(vector: Quantity, namer: Namer) -> tuple[Summand, ...]:
    """The terms of a vector that is defined as a sum; none for any other."""
    terms = list(_terms(unwrapped(vector, namer), 1, namer, opened=True))
    return tuple(Summand(sign, term, namer(term) or "") for sign, term in terms) if len(terms) > 1 else ()


def equations_of(block: Block, like: Quantity, namer: Namer) -> Iterator[VectorEquation]:
    """A block's equations between plane vectors of the same dimension as `like`."""
    for relation in block.relations:
        if relation.op == "==" and relation.args[0].width == 3 and relation.args[0].dimension == like.dimension:
            left, right = (
                tuple(
                    Summand(sign, block.filled(t), namer(t) or "", bool(t.free)) for sign, t in _terms(side, 1, namer)
                )
                for side in relation.args
            )
            if len(left) == len(right) == 1 and not (left[0].name and right[0].name):
                continue  # v_CB = ω × l says what a vector is, and makes no polygon
            if not left or not right:
                left, right = _closing_order(left or right), ()
            if left and not all(is_zero(part) for each in left + right for part in each.vector.parts[:2]):
                yield VectorEquation(left, right, block)


def _closing_order(terms: Sequence[Summand]) -> tuple[Summand, ...]:
    """As by hand: the known vectors, and then those that close the polygon. A reaction's two parts adjoin."""
    known, closing = [term for term in terms if not term.found], list[Summand]()
    found = [term for term in terms if term.found]
    for term in found:
        stem = term.name.rpartition("^")[0]
        partners = [other for other in known if stem and other.name.rpartition("^")[0] == stem][:1]
        known = [other for other in known if other not in partners]
        if term is found[-1]:
            known = partners + known
            partners = []
        closing += [*partners, term]
    return (*known, *closing)


@dataclass(eq=False)
class Polygons:
    """Chains of vectors from one pole."""

    value: Callable[[Vector], Place]
    sides: list[PlanSide] = field(default_factory=list)
    closed: VectorEquation | None = None

    @property
    def corners(self) -> list[Place]:
        return [0j, *(end for side in self.sides for end in (side.tail, side.head))]

    def named(self, name: str) -> PlanSide | None:
        return next((side for side in self.sides if name and side.name == name), None)

    def add(self, side: PlanSide) -> None:
        for index, old in enumerate(self.sides):
            if old.name == side.name and same(old.tail, side.tail, side) and same(old.head, side.head, side):
                self.sides[index] = replace(old, role=side.role) if old.role == "known" else old
                return
        self.sides.append(side)

    def chain(self, terms: Sequence[Summand], onward: bool = False) -> None:
        """A vector that is taken away points back along the chain, unless every arrow must point `onward`."""
        tail: Place = 0j
        for index, term in enumerate(terms):
            head, role = tail + term.sign * self.value(term.vector), "found" if term.found else "known"
            if term.sign > 0:
                self.add(PlanSide(term.name, tail, head, role, index == 0))
            elif onward:
                self.add(PlanSide(term.name and f"−{term.name}", tail, head, role, False))
            else:
                self.add(PlanSide(term.name, head, tail, role, False))
            tail = head

    def equation(self, equation: VectorEquation) -> None:
        self.closed = self.closed if equation.right else equation
        self.chain(equation.left, onward=not equation.right)
        self.chain(equation.right)

    def whole(self, name: str, vector: Vector, tail: Place = 0j) -> None:
        self.add(PlanSide(name, tail, tail + self.value(vector), "whole", not np.any(tail)))

    def start_of(self, terms: Sequence[Summand]) -> Place | None:
        """Where the chain of these terms starts, if they already lie head to tail in some order."""
        sides = [self.named(term.name) for term in terms]
        if len(terms) > 4 or not all(sides):
            return None
        links = [
            s if t.sign > 0 else replace(s, tail=s.head, head=s.tail) for s, t in zip(sides, terms, strict=True) if s
        ]
        for order in permutations(links):
            if all(same(a.head, b.tail, a, b) for a, b in pairwise(order)):
                return order[0].tail
        return None


def same(a: Place, b: Place, *beside: PlanSide) -> bool:
    """Whether two places are one in every frame, but for the rounding of the sides that meet there."""
    size = sum(np.abs(side.tail) + np.abs(side.head) for side in beside)
    return not np.any(np.abs(a - b) > 1e-9 * size)


def lay_out(vectors: Sequence[Vector], namer: Namer, value: Callable[[Vector], Place]) -> list[Polygons]:
    """The equations that found these vectors, then the sums that define them, then the rest from the pole.

    Each closed polygon after the first is a figure of its own.
    """
    figures = [Polygons(value)]
    cores = [unwrapped(vector, namer) for vector in vectors]
    for block in {id(core.args[0]): core.args[0] for core in cores if core.op == "found"}.values():
        for equation in equations_of(block, vectors[0], namer):
            if not equation.right and figures[0].closed:
                figures.append(Polygons(value))
            figures[0 if equation.right else -1].equation(equation)

    sums = [(vector, summands(vector, namer)) for vector in vectors]
    for vector, terms in sorted(sums, key=lambda each: not each[1]):
        name = namer(vector) or ""
        starts = ((figure, figure.start_of(terms)) for figure in figures if terms)
        figure, start = next(((f, start) for f, start in starts if start is not None), (figures[0], None))
        if start is None:
            figure.chain(terms)
        if terms or not any(_shows(each, name, vector) for each in figures):
            figure.whole(name, vector, 0j if start is None else start)
    return figures


def _shows(figure: Polygons, name: str, vector: Vector) -> bool:
    sides = [side for side in figure.sides if name and side.name in (name, f"−{name}")]
    return any(same(s.head - s.tail, figure.value(vector) * (1 if s.name == name else -1), s) for s in sides)
