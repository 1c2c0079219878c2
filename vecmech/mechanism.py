"""A mechanism, from a file or from Python."""

from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import Any

from vecmech.algebra.quantity import Scalar
from vecmech.algebra.tape import recording
from vecmech.analysis.assemblies import Assemblies
from vecmech.analysis.positions import count_of, equal_steps, listed_positions
from vecmech.analysis.run import Analysis, Run
from vecmech.analysis.scheme import Scheme
from vecmech.analysis.solution import Solution
from vecmech.cycle.figures import Cycle
from vecmech.cycle.start import at_working_stroke
from vecmech.dynamics.machine import Machine
from vecmech.errors import VecmechError, advice_on_memory, located, noted, unheard, warn
from vecmech.files import write_new
from vecmech.model import names
from vecmech.model.decimals import with_values
from vecmech.model.defaults import question_defaults
from vecmech.model.description import prepared, read_description
from vecmech.model.examples import locate
from vecmech.model.parts import Model
from vecmech.model.reader import read_model
from vecmech.model.structure import Structure, decompose
from vecmech.model.uses import question_uses
from vecmech.model.writer import written
from vecmech.sweeping.dependence import nudged
from vecmech.sweeping.family import Family
from vecmech.sweeping.sweep import Sweep
from vecmech.sweeping.variants import of_one_kind, read_variants, variant_values


class Mechanism:
    """A planar linkage. The arguments are the keys of a mechanism file.

    >>> slider_crank = Mechanism(
    ...     frame={"points": {"O": 0}},
    ...     links={
    ...         1: {"points": {"O": 0, "A": "50 mm"}},
    ...         2: {"points": {"A": 0, "B": "200 mm"}},
    ...         3: {"points": {"B": 0}, "slides": {"on": 0}},
    ...     },
    ...     driver={"link": 1, "speed": "10 rad/s"},
    ... )
    >>> slider_crank.solve(at="90 deg").slide(3).velocity
    v_slide_3 = -0.5 m/s
    """

    _source = ""  # the file, for messages
    _told: tuple[str, ...] = ()  # the warnings of the mechanism that this one was made from

    def __init__(self, /, **description: Any) -> None:
        self._families: dict[tuple[str, ...], Family | None] = {}  # by the parameters that vary
        with self._located(), noted(self._told) as remarks:
            self._description = prepared(description, Path())
            self._model = read_model(self._description)
            self._structure = decompose(self._model)
            question_defaults(self._description, self._model)
            if self._model.drivers[0].working_stroke:
                with located("driver.start"):
                    self._model = self._at_working_stroke()
        self._model = replace(self._model, remarks=tuple(remarks))

    def _at_working_stroke(self) -> Model:
        """A load that is counted from the start cannot help to find the start."""
        loads = self._model.loads
        without = replace(self._model, loads=tuple(load for load in loads if not load.turned))
        return replace(at_working_stroke(without, self._structure), loads=loads)

    @classmethod
    def _from(cls, description: Mapping[str, Any], source: str, told: tuple[str, ...] = ()) -> "Mechanism":
        mechanism = cls.__new__(cls)
        mechanism._source, mechanism._told = source, told
        cls.__init__(mechanism, **description)
        return mechanism

    def _located(self) -> AbstractContextManager[None]:
        return located(self._source, ": ")

    def _tell(self, warnings: Iterable[str]) -> None:
        """The model's notes stand in every result, but were given when it was read."""
        for warning in warnings:
            if warning not in self._model.notes:
                warn(warning)

    @property
    def title(self) -> str:
        return self._model.title

    @property
    def structure(self) -> Structure:
        return self._structure

    @property
    def points(self) -> tuple[str, ...]:
        """The names of all its points, the frame's too."""
        return tuple(self._model.points)

    @property
    def parameters(self) -> Mapping[str, Scalar]:
        return MappingProxyType(self._model.parameters)

    def with_parameters(self, /, **values: Any) -> "Mechanism":
        """A mechanism like this one, with other values for some of its `[parameters]`."""
        with self._located():
            changed = {names.find(k, self.parameters, "there is no parameter"): v for k, v in values.items()}
        question_uses(self._description, changed)
        return self._with(changed)

    def _with(self, values: Mapping[str, Any]) -> "Mechanism":
        return Mechanism._from(with_values(self._description, values), self._source, self._model.notes)

    @cached_property
    def _analysis(self) -> Analysis:
        with self._located(), recording():
            return Analysis(Scheme(self._model, self._structure))

    @advice_on_memory()
    def solve(self, positions: int | None = None, *, at: Any = None, forces: bool = True) -> Solution:
        """Solve at `positions` equal steps, 12 by default, or `at` one input or a list of them.

        `forces=False` stops at the kinematics.
        """
        _one_of(positions, at)
        solution = self._solved(positions, at, forces)
        self._tell(solution.warnings)
        return solution

    def _solved(self, positions: int | None, at: Any, forces: bool) -> Solution:
        analysis, given = self._analysis, self._model.input
        if at is None:
            inputs, single = equal_steps(given, 12 if positions is None else positions, self._model.turns), False
        else:
            inputs, single = listed_positions(given, at)
        return Solution(Run(analysis, inputs, single, forces), forces)

    @advice_on_memory()
    def sweep(
        self, parameters: Mapping[str, Any], positions: int | None = None, *, at: Any = None, forces: bool = True
    ) -> Sweep:
        """Solve many variants: `parameters` has an array of values, one for each variant, for some `[parameters]`.

        The other arguments are those of `solve`. Each result has the shape (variants, positions), or (variants,
        positions, 3).

        >>> load("offset-slider-crank").sweep({"r": ["40 mm", "50 mm"]}, 360).point("B").velocity.magnitude.shape
        (2, 360, 3)
        """
        _one_of(positions, at)
        with self._located(), located("sweep"):
            columns = read_variants(parameters, self.parameters)
        question_uses(self._description, columns)
        where: Any = count_of(12 if positions is None else positions)
        single = False
        if at is not None:
            given = self._model.input  # a duration may be swept, so each variant judges the times by its own
            where, single = listed_positions(replace(given, end=None), at)
            at = Scalar.leaf((where.item() if single else where,), given.kind.unit)

        def solve(index: int) -> Solution:
            return self._with(variant_values(columns, index))._solved(positions, at, forces)

        sweep = Sweep(columns, self._family(columns), solve, where, single, forces, self._model.notes)
        self._tell(sweep.warnings)
        return sweep

    def _family(self, columns: Mapping[str, Scalar]) -> Family | None:
        """None where the variants must be solved one by one, which also gives each its own error."""
        with suppress(VecmechError), unheard():
            if not all(of_one_kind(column, self.parameters[name]) for name, column in columns.items()):
                return self._with(variant_values(columns, 0))._family(columns)
            if (key := tuple(columns)) not in self._families:
                probe = read_model(with_values(self._description, nudged(self.parameters, key)))
                probe = replace(probe, remarks=self._model.remarks)
                self._families[key] = Family.of(self._model, self._structure, probe, key)
            return self._families[key]
        return None

    def assemblies(self) -> Assemblies:
        """Every way in which the links can be put together at the start, each with a `near` that selects it.

        >>> load("triad").assemblies()
        <6 assemblies at 0°>
        """
        with self._located():
            return Assemblies(Scheme(self._model, self._structure))

    def cycle(self, output: str | int | None = None, *, direction: str | None = None, drift: Any = None) -> Cycle:
        """The extremes, strokes, dwells and pressure angles of a whole turn.

        `output` is a link's ID, "3.angle" or "E.x". `direction`, "+" or "-", says how its position changes in the
        working stroke, which is otherwise the loaded or the slower one. Within `drift` it counts as resting.

        >>> load("whitworth").cycle("5").stroke.to("mm")
        H = 180 mm
        """
        analysis = self._analysis
        with self._located():
            cycle = Cycle(analysis, output, direction, drift)
        self._tell(cycle.warnings)
        return cycle

    @advice_on_memory()
    def machine(self, *, fluctuation: Any = None, flywheel: Any = None, positions: int | None = None) -> Machine:
        """The drive, and the steady running with the flywheel for a `fluctuation` δ, or with a given `flywheel`.

        `positions` are equal steps through the whole cycle, by default 12 to a turn.

        >>> print(f"{load('four-bar').machine(fluctuation=0.05).fluctuation.to('%'):}")
        5 %
        """
        analysis = self._analysis
        with self._located():
            machine = Machine(analysis, fluctuation, flywheel, positions)
        self._tell(machine.warnings)
        return machine

    def save(self, file: str | Path, *, overwrite: bool = False) -> None:
        """Write a mechanism file that `load` reads back as this mechanism."""
        if not isinstance(file, str | Path):
            raise VecmechError('save needs a path, such as "shaper.toml"')
        with unheard():
            text = written(self._description, Path(file).parent)
        write_new(Path(file), text.encode(), overwrite=overwrite)

    def __repr__(self) -> str:
        return f"<Mechanism {self.title!r}: {self.structure}>"


def _one_of(positions: int | None, at: Any) -> None:
    if positions is not None and at is not None:
        raise VecmechError("both positions and at are given; keep one")


def load(file: str | Path) -> Mechanism:
    """Read a mechanism file, or the bundled example of that name."""
    if not isinstance(file, str | Path):
        raise VecmechError('load needs a path or an example\'s name, such as "whitworth"')
    return Mechanism._from(read_description(locate(file)), str(file))
