"""A mechanism, from a file or from Python."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from vecmech import names
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.analysis.positions import count_of, listed_positions
from vecmech.analysis.solution import Solution
from vecmech.cycle.figures import Cycle
from vecmech.cycle.start import at_working_stroke
from vecmech.dynamics.machine import Machine
from vecmech.dynamics.request import read_request
from vecmech.errors import VecmechError, advice_on_memory, located, unheard
from vecmech.linkage.base import Linkage, one_of
from vecmech.model.decimals import with_values
from vecmech.model.description import read_description
from vecmech.model.examples import locate
from vecmech.model.parts import Model
from vecmech.model.reader import read_model
from vecmech.model.uses import question_uses
from vecmech.sweeping.dependence import nudged
from vecmech.sweeping.family import Family
from vecmech.sweeping.sweep import Sweep
from vecmech.sweeping.variants import of_one_kind, read_variants, variant_values


class Mechanism(Linkage):
    """A planar linkage. Its `description` is the keys of a mechanism file, as keyword arguments.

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

    def _at_working_stroke(self) -> Model:
        """A load that is counted from the start cannot help to find the start."""
        loads = self.model.loads
        without = replace(self.model, loads=tuple(load for load in loads if not load.turned))
        return replace(at_working_stroke(without, self.structure), loads=loads)

    def with_parameters(self, /, **values: QuantityLike) -> "Mechanism":
        """A mechanism like this one, with other `values` for some of its `[parameters]`.

        >>> load("offset-slider-crank").with_parameters(r="40 mm").parameters["r"]
        r = 40 mm
        """
        with self._located():
            changed = {names.find(k, self.parameters, "there is no parameter"): v for k, v in values.items()}
        question_uses(self.description, changed)
        return self._with(changed)

    def _with(self, values: Mapping[str, Any]) -> "Mechanism":
        return Mechanism.described(with_values(self.description, values), self.source, self.model.notes)

    @cached_property
    def _families(self) -> dict[tuple[str, ...], Family | None]:
        """By the parameters that vary."""
        return {}

    @advice_on_memory()
    def sweep(
        self,
        parameters: Mapping[str, Any],
        positions: int | None = None,
        *,
        at: QuantityLike | None = None,
        forces: bool = True,
    ) -> Sweep:
        """Solve many variants: `parameters` has an array of values, one for each variant, for some `[parameters]`.

        `positions`, `at` and `forces` are as in `solve`. Each result has the shape (variants, positions), or (variants,
        positions, 3).

        >>> load("offset-slider-crank").sweep({"r": ["40 mm", "50 mm"]}, 360).point("B").velocity.magnitude.shape
        (2, 360, 3)
        """
        one_of(positions, at)
        with self._located(), located("sweep"):
            columns = read_variants(parameters, self.parameters)
        question_uses(self.description, columns)
        where: Any = count_of(12 if positions is None else positions)
        single = False
        if at is not None:
            given = self.model.input  # a duration may be swept, so each variant judges the times by its own
            where, single = listed_positions(replace(given, end=None), at)
            at = Scalar.leaf((where.item() if single else where,), given.kind.unit)

        def solve(index: int) -> Solution:
            variant = self._with(variant_values(columns, index))
            with unheard():  # the sweep gives their warnings together
                return variant.solve(positions, at=at, forces=forces)

        sweep = Sweep(columns, self._family(columns), solve, where, single, forces, self.model.notes)
        self._tell(sweep.warnings)
        return sweep

    def _family(self, columns: Mapping[str, Scalar]) -> Family | None:
        """None where the variants must be solved one by one, which also gives each its own error."""
        with suppress(VecmechError), unheard():
            if not all(of_one_kind(column, self.parameters[name]) for name, column in columns.items()):
                return self._with(variant_values(columns, 0))._family(columns)
            if (key := tuple(columns)) not in self._families:
                probe = read_model(with_values(self.description, nudged(self.parameters, key)))
                probe = replace(probe, remarks=self.model.remarks)
                self._families[key] = Family.of(self.model, self.structure, probe, key)
            return self._families[key]
        return None

    def cycle(
        self, output: str | int | None = None, *, direction: str | None = None, drift: QuantityLike | None = None
    ) -> Cycle:
        """The extremes, strokes, dwells and pressure angles of a whole turn.

        `output` is a link's ID, "3.angle" or "E.x". `direction`, "+" or "-", says how its position changes in the
        working stroke, which is otherwise the loaded or the slower one. Within `drift` it counts as resting.

        >>> load("whitworth").cycle("5").stroke.to("mm")
        H = 180 mm
        """
        return self.consult(lambda analysis: Cycle(analysis, output, direction, drift))

    @advice_on_memory()
    def machine(
        self,
        *,
        fluctuation: QuantityLike | None = None,
        flywheel: QuantityLike | None = None,
        positions: int | None = None,
    ) -> Machine:
        """The drive, and the steady running with the flywheel for a `fluctuation` δ, or with a given `flywheel`.

        `positions` are equal steps through the whole cycle, by default 12 to a turn.

        >>> print(f"{load('four-bar').machine(fluctuation=0.05).fluctuation.to('%'):}")
        5 %
        """
        return self.consult(lambda analysis: Machine(analysis, read_request(fluctuation, flywheel), positions))


def load(file: str | Path) -> Mechanism:
    """Read a mechanism from its `file`, or the bundled example of that name.

    >>> print(load("four-bar").structure)
    I(0,1) → II(2,3) kind 1
    """
    if not isinstance(file, str | Path):
        raise VecmechError('load needs a path or an example\'s name, such as "whitworth"')
    return Mechanism.described(read_description(locate(file)), str(file))
