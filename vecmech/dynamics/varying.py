"""A scheme run with a speed and an acceleration of its own at each position."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import Z
from vecmech.algebra.program import Program
from vecmech.algebra.quantity import Q, Quantity, Scalar
from vecmech.algebra.tape import Array
from vecmech.algebra.term import Substitution, Term
from vecmech.analysis.run import Analysis, Run

Rates = Callable[[Array], tuple[Array, Array]]  # ω and ε at some inputs


class Varying:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.sheet = analysis, analysis.scheme.sheet
        self._nodes = [self.sheet.tape.input(), self.sheet.tape.input()]
        self._vary = Substitution(self.replacements(*self._nodes))

    def replacements(self, omega: Any, epsilon: Any) -> list[tuple[Term, Term]]:
        speed, acceleration = self.sheet.speed, self.sheet.acceleration
        vector = Scalar.leaf((epsilon,), kinds.ANGULAR_ACCELERATION.unit) * Z
        return [
            (speed, Scalar.leaf((omega,), speed.unit, speed.name)),
            (acceleration, vector.named(acceleration.name or "")),
        ]

    def function(self, quantities: Sequence[Quantity]) -> Callable[[Array, Any, Any], list[Array]]:
        """From the inputs, ω and ε, an array of shape (components, positions) for each quantity."""
        program = Program([*self.sheet.input_nodes, *self._nodes], [self._vary(each).parts for each in quantities])

        def values(inputs: Array, omega: Any, epsilon: Any) -> list[Array]:
            return program.run([*self.analysis.travel.inputs(inputs), omega, epsilon], len(inputs))

        return values


class VaryingRun(Run):
    def __init__(self, varying: Varying, rates: Rates, positions: Array, single: bool) -> None:
        super().__init__(varying.analysis, positions, single, forces=False)
        self.varying, self.rates, self._rates = varying, rates, rates(positions)

    def moved_to(self, positions: Array, single: bool, forces: bool) -> Run:
        return VaryingRun(self.varying, self.rates, positions, single)

    def value(self, quantity: Q) -> Q:
        return self.values([quantity])[0]

    def values(self, quantities: Sequence[Quantity]) -> list[Any]:
        results = self.varying.function(quantities)(self.positions, *self._rates)
        return [self.from_rows(quantity, rows) for quantity, rows in zip(quantities, results, strict=True)]

    @cached_property
    def redo(self) -> Substitution:
        at_mean_speed, inputs = Run(self.analysis, self.positions, self.single, False).redo, self.scheme.sheet.inputs
        rates = [float(np.ravel(rate)[0]) if self.single else rate for rate in self._rates]
        return Substitution([*((each, at_mean_speed(each)) for each in inputs), *self.varying.replacements(*rates)])
