"""A cycle's figures as functions of unknown parameters, for a Given/Find block."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from vecmech import names
from vecmech.algebra.operations import OPERATIONS, Parts
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.cycle.figures import Cycle, Dwell, Extreme, PressureAngle, Stroke
from vecmech.errors import VecmechError, listed, located, quoted, suggestion, unheard
from vecmech.mechanism import Mechanism

_MOST_TRIALS = 120  # mechanisms analysed for each unknown of a block; one that converges needs about 30
_SAME_ASSEMBLY = 0.01  # a change of the parameters, as a fraction, that leaves [near] its meaning
_PARTS = (Cycle, Dwell, Extreme, PressureAngle, Stroke, tuple, Mapping)
Path = Callable[[Cycle], Any]


def _call(*arguments: Any) -> Parts:
    *numbers, function = arguments
    return (function(tuple(float(parts[0]) for parts in numbers)),)


OPERATIONS["cycle_figure"] = _call


class _Trials:
    """The cycles of one mechanism at the values that an iteration tries."""

    def __init__(self, mechanism: Mechanism, unknowns: dict[str, Scalar], options: dict[str, Any]) -> None:
        self.mechanism, self.unknowns, self.options = mechanism, unknowns, options
        self.guess = tuple(float(sought.data[0].guess.si) for sought in unknowns.values())
        self._settled: tuple[tuple[float, ...], Mechanism, dict[str, Any]] | None = None
        self.first = self._analysed(self.guess)
        self._latest: tuple[tuple[float, ...], Cycle] = self.guess, self.first
        self._count = 0

    def _analysed(self, values: tuple[float, ...]) -> Cycle:
        pairs = zip(self.unknowns.items(), values, strict=True)
        parameters = {name: Scalar.leaf((value,), sought.unit) for (name, sought), value in pairs}
        if self._settled and np.allclose(values, self._settled[0], rtol=_SAME_ASSEMBLY, atol=0):
            return self._settled[1].with_parameters(**parameters).cycle(**self._settled[2])
        mechanism = self.mechanism.with_parameters(**parameters)
        cycle = mechanism.cycle(**self.options)
        if mechanism.model.driver.working_stroke:
            # Finding that start is most of the work, and only its assembly matters to the figures.
            direction = {1: "+", -1: "-", None: None}[cycle.direction]
            self._settled = (
                values,
                _at_its_start(mechanism),
                self.options | {"output": cycle.output, "direction": direction},
            )
        return cycle

    def figure(self, path: Path, values: tuple[float, ...]) -> float:
        """NaN for a mechanism that has no such figure, which turns the iteration back."""
        # Every block starts from the guesses, so the count starts again there.
        self._count = 0 if values == self.guess else self._count + (values != self._latest[0])
        if self._count > (most := _MOST_TRIALS * len(values)):
            raise VecmechError(
                f"no values of {listed(self.unknowns)} meet the equations in {most} trials; "
                "try other guesses, or check that this kind of mechanism can have such figures"
            )
        try:
            with unheard():
                if values != self._latest[0]:
                    self._latest = values, self._analysed(values)
                return float(path(self._latest[1]).si)
        except (VecmechError, IndexError):
            return math.nan


def _at_its_start(mechanism: Mechanism) -> Mechanism:
    """The same, with its start as a plain angle."""
    model, description = mechanism.model, mechanism.description
    driver = {**description["driver"], "start": model.driver.start}
    return Mechanism(**{**description, "driver": driver, "near": model.near})


class Figures:
    """Stands for a cycle, or a part of one. Each of its figures is a scalar that holds the unknowns."""

    def __init__(self, trials: _Trials, path: Path) -> None:
        self._trials, self._path = trials, path

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        part = self._path(self._trials.first)
        if name not in (known := [each for each in dir(part) if not each.startswith("_")]):
            raise VecmechError(f"there is no figure {quoted(name)}; {suggestion(name, known)}")
        return self._follow(lambda cycle: getattr(self._path(cycle), name), name)

    def __getitem__(self, key: Any) -> Any:
        part = self._path(self._trials.first)
        if isinstance(part, Mapping):
            key = names.find(key, part, "there is no pressure angle at")
        elif not isinstance(part, tuple) or not isinstance(key, int) or not -len(part) <= key < len(part):
            raise VecmechError(f"with the guesses there is no item {quoted(key)} here; check it on mechanism.cycle()")
        return self._follow(lambda cycle: self._path(cycle)[key], str(key))

    def _follow(self, path: Path, name: str) -> Any:
        trials = self._trials
        with located("with the guesses", ": "):
            value = path(trials.first)
        if isinstance(value, _PARTS):
            return Figures(trials, path)
        if not isinstance(value, Scalar):
            raise VecmechError(f"{name} is not a number, so it cannot stand in an equation; use one such as stroke")
        unknowns = list(trials.unknowns.values())
        figure = Scalar.make("cycle_figure", unknowns, value.dimension, value.unit, (lambda x: trials.figure(path, x),))
        figure.name = f"{value.name}({', '.join(trials.unknowns)})" if len(value.name or "") == 1 else value.name
        return figure


def _declaration(name: str, present: Scalar) -> str:
    return f'unknown("{name}", "{present.unit}", guess={present.magnitude:.4g})'


def cycle_of(
    mechanism: Mechanism,
    *unknowns: Scalar,
    output: str | int | None = None,
    direction: str | None = None,
    drift: QuantityLike | None = None,
) -> Figures:
    """The cycle of a `mechanism`, with `unknowns` in place of the parameters that have their names.

    `output`, `direction` and `drift` are as in `Mechanism.cycle`.

    >>> from vecmech.synthesis import slider_crank
    >>> AB = unknown("AB", "mm", guess=50)
    >>> cycle = cycle_of(slider_crank("100 mm", rod_ratio=4), AB)
    >>> Given(cycle.stroke == 130 * u.mm).find(AB)
    AB = 65 mm
    """
    if not isinstance(mechanism, Mechanism) or not mechanism.parameters:
        raise VecmechError("cycle_of needs a mechanism that has [parameters]; name there the sizes that are sought")
    if not unknowns:
        example = _declaration(*next(iter(mechanism.parameters.items())))
        raise VecmechError(f"cycle_of needs unknowns after the mechanism, such as {example}")
    by_name: dict[str, Scalar] = {}
    for sought in unknowns:
        if not isinstance(sought, Scalar) or sought.op != "unknown":
            raise VecmechError(
                f"{quoted(sought)} is not an unknown scalar; declare it with unknown(...), again if found"
            )
        name = names.find(sought.name, mechanism.parameters, "there is no parameter")
        guess, present = sought.data[0].guess, mechanism.parameters[name]
        if guess is None or guess.count or sought.dimension != present.dimension or name in by_name:
            raise VecmechError(f"give {name} once, with its unit and one guess, such as {_declaration(name, present)}")
        by_name[name] = sought
    with located("with the guesses", ": "):
        trials = _Trials(mechanism, by_name, {"output": output, "direction": direction, "drift": drift})
    return Figures(trials, lambda cycle: cycle)
