"""The results of many variants of a mechanism. Those that its family cannot solve together are solved alone."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np

from vecmech import names
from vecmech.algebra.quantity import Quantity, Scalar, Vector
from vecmech.algebra.tape import Array
from vecmech.algebra.term import Grid
from vecmech.analysis.cautions import caution_at
from vecmech.analysis.findings import weights_left_out
from vecmech.analysis.positions import MOST_POSITIONS
from vecmech.analysis.scheme import Key
from vecmech.analysis.solution import Solution
from vecmech.analysis.wording import Finding
from vecmech.errors import VecmechError, VecmechWarning, listed, quoted, unheard
from vecmech.messages import message
from vecmech.progress import progress
from vecmech.sweeping.family import Family, Plain

_ABOUT = ("group", "load", "link", "other")  # findings of one sort differ in none of these


@dataclass(frozen=True, eq=False)
class SweptPoint:
    position: Vector
    velocity: Vector
    acceleration: Vector


@dataclass(frozen=True, eq=False)
class SweptLink:
    angle: Scalar
    omega: Vector
    epsilon: Vector


@dataclass(frozen=True, eq=False)
class SweptSlide:
    position: Scalar
    velocity: Scalar
    acceleration: Scalar
    coriolis: Vector


@dataclass(frozen=True, eq=False)
class SweptReaction:
    by: str
    on: str
    force: Vector
    moment: Vector


@dataclass(frozen=True, eq=False)
class SweptDriver:
    balancing: Scalar


class Sweep:
    """Each result has a row for each variant and a column for each position. It is NaN where it does not exist."""

    def __init__(
        self,
        columns: Mapping[str, Scalar],
        family: Family | None,
        solve: Callable[[int], Solution],
        where: int | Array,
        single: bool,
        forces: bool,
        notes: tuple[str, ...] = (),
    ) -> None:
        self._notes = notes
        self._columns, self._solve, self._single, self._forces = columns, solve, single, forces
        parameters = np.array([column.si for column in columns.values()])
        self._shape = count, positions = parameters.shape[1], len(where) if isinstance(where, np.ndarray) else where
        if count * positions > MOST_POSITIONS:
            problem = f"{count:,} variants at {positions:,} positions are more than {MOST_POSITIONS:,} in all"
            raise VecmechError(f"{problem}; take fewer, or sweep them in parts", "sweep")
        self._assembled, self._input = np.zeros(self._shape, bool), np.full(self._shape, np.nan)
        self._rows: dict[Key, Array] = {}
        self._like: dict[Key, Quantity] = {}
        self._told: dict[Any, tuple[int, object, set[int]]] = {}  # of each sort: the first variant, its words, and all

        alone = np.ones(count, bool)
        if family and (plain := family.plain(parameters, where)).indices.size:
            self._take_together(family, plain)
            alone[plain.indices] = False
        self._alone = np.flatnonzero(alone).tolist()
        errors: dict[int, VecmechError] = {}
        with progress("variants", len(self._alone)) as advance:
            for index in self._alone:
                if error := self._take_alone(index):
                    errors[index] = VecmechError(error.problem, error.place)  # without the frames that it came from
                advance(1)
        if len(errors) == count:
            raise errors[0]

    def _take_together(self, family: Family, plain: Plain) -> None:
        scheme = self._scheme = family.scheme
        table, cautions = scheme.results(self._forces), scheme.sheet.cautions if self._forces else []
        results = family.values([*table.values(), *(caution.where for caution in cautions)], plain)[::-1]
        self._like = {key: family.redo(quantity) for key, quantity in table.items()}
        self._assembled[plain.indices], self._input[plain.indices] = True, plain.positions
        for key in table:
            if len(plain.indices) == len(self):
                self._rows[key] = results.pop()
            else:
                self._put(key, plain.indices, results.pop().reshape(-1, *plain.positions.shape))
        if plain.lost.size:
            with unheard():
                first = self._solve(int(plain.lost[0]))
            for finding in first.run.analysis.travel.start.warnings:
                self._tell(finding, plain.lost.tolist())
        for finding in weights_left_out(scheme, family.dependence.positive) if self._forces else ():
            self._tell(finding, plain.indices.tolist())
        for caution in cautions:
            applies = results.pop().reshape(plain.positions.shape) > 0
            if (rows := np.flatnonzero(applies.any(axis=1))).size:
                finding = caution_at(caution, scheme.model, plain.positions[rows[0], applies[rows[0]]])
                self._tell(finding, plain.indices[rows].tolist())

    def _take_alone(self, index: int) -> VecmechError | None:
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", VecmechWarning)
                solution = self._solve(index)
        except VecmechError as problem:
            self._tell(Finding("sweep.failed", problem=str(problem)), [index])
            return problem
        run = solution.run
        table = run.scheme.results(self._forces)
        if not self._like:
            self._scheme, self._like = run.scheme, table
        self._assembled[index], self._input[index] = run.assembled, run.positions
        for key, quantity in table.items():
            self._put(key, index, run.rows(quantity))
        told: list[Finding | str] = [str(warning.message) for warning in caught]
        told += solution.findings
        for finding in told:
            self._tell(finding, [index])
        return None

    def _put(self, key: Key, variants: Any, values: Array) -> None:
        if key not in self._rows:
            self._rows[key] = np.full((len(values), self._assembled.size), np.nan)
        self._rows[key].reshape(-1, *self._shape)[:, variants] = values

    def _tell(self, finding: Finding | str, variants: list[int]) -> None:
        sort = finding if isinstance(finding, str) else (finding.key, *map(finding.about.get, _ABOUT))
        first, words, every = self._told.get(sort, (len(self), "", set()))
        every.update(variants)
        self._told[sort] = (variants[0], finding, every) if variants[0] < first else (first, words, every)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those about how the mechanism was read; then one of each sort, in the words of the first variant with it."""
        return self._notes + tuple(
            message("sweep.many" if len(every) > 1 else "sweep.one", first=first, count=len(every), warning=words)
            for first, words, every in self._told.values()
        )

    def __len__(self) -> int:
        return self._shape[0]

    @property
    def parameters(self) -> Mapping[str, Scalar]:
        """Those that were swept, with a value for each variant."""
        return MappingProxyType(self._columns)

    @property
    def assembled(self) -> Any:
        return self._assembled[:, 0].copy() if self._single else self._assembled.copy()

    @property
    def input(self) -> Scalar:
        symbol = self._scheme.sheet.inputs[0].named(self._scheme.model.input.symbol)
        return self._value(symbol, self._input.reshape(1, -1))

    def variant(self, index: int) -> Solution:
        """The whole solution of one variant, counted from 0, with its steps and checks."""
        if isinstance(index, bool) or not isinstance(index, int | np.integer) or not -len(self) <= index < len(self):
            raise VecmechError(f"there is no variant {quoted(index)}; choose 0 to {len(self) - 1}")
        return self._solve(int(index))

    def _value(self, like: Quantity, rows: Array) -> Any:
        value = like.holding(rows)
        value.count = value.count if self._single else Grid.of(*self._shape, self._columns)
        return value

    def _entry(self, table: str, entry: Any, count: int) -> list[Any]:
        return [self._value(self._like[table, entry, k], self._rows[table, entry, k]) for k in range(count)]

    def point(self, name: str) -> SweptPoint:
        return SweptPoint(*self._entry("points", names.find(name, self._scheme.points, "there is no point"), 3))

    def link(self, id: str | int) -> SweptLink:
        return SweptLink(*self._entry("links", names.find(id, self._scheme.links, "there is no link"), 3))

    def slide(self, id: str | int) -> SweptSlide:
        return SweptSlide(*self._entry("slides", names.find(id, self._scheme.slides, "there is no slider"), 4))

    def reaction(self, by: str | int, on: str | int) -> SweptReaction:
        """What link `by` does to link `on`."""
        self._need_forces()
        by, on = (names.find(link, self._scheme.links, "there is no link") for link in (by, on))
        pair = self._scheme.pair(by, on)
        force, moment = (each if by == pair.first else -each for each in self._entry("reactions", pair, 2))
        force.name, moment.name = (f"{symbol}_{names.joined(by, on)}" for symbol in "RM")
        return SweptReaction(by, on, force, moment)

    @property
    def reactions(self) -> tuple[SweptReaction, ...]:
        return tuple(self.reaction(pair.first, pair.second) for pair in self._scheme.pairs)

    def driver(self, link: str | int) -> SweptDriver:
        self._need_forces()
        return SweptDriver(*self._entry("efforts", names.find(link, self._scheme.efforts, "there is no driver"), 1))

    @property
    def balancing(self) -> Scalar:
        first, *others = self._scheme.efforts
        if others:
            raise VecmechError(f'links {listed([first, *others])} all drive; use sweep.driver("{first}").balancing')
        return self.driver(first).balancing

    def _need_forces(self) -> None:
        if not self._forces:
            raise VecmechError("this sweep has kinematics only; sweep again without forces=False")

    def __repr__(self) -> str:
        v, p = self._shape
        return f"<Sweep of {listed(self._columns)}: {v} variant{'s' * (v != 1)} at {p} position{'s' * (p != 1)}>"
