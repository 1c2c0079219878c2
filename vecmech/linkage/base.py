"""A mechanism as the topics see it: its description, its structure and its solutions."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import Any, Protocol, Self, TypeVar

import numpy as np

from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.tape import recording
from vecmech.analysis.assemblies import Assemblies
from vecmech.analysis.positions import equal_steps, listed_positions
from vecmech.analysis.run import Analysis, Run
from vecmech.analysis.scheme import Scheme
from vecmech.analysis.solution import Solution
from vecmech.errors import VecmechError, advice_on_memory, located, noted, unheard, warn
from vecmech.files import write_new
from vecmech.model.defaults import question_defaults
from vecmech.model.description import prepared
from vecmech.model.parts import Model
from vecmech.model.reader import read_model
from vecmech.model.structure import Structure, decompose
from vecmech.model.writer import written

FRAMES = 360  # to a turn


class Warned(Protocol):
    @property
    def warnings(self) -> tuple[str, ...]: ...


W = TypeVar("W", bound=Warned)


class Linkage(ABC):
    """All of `Mechanism` that needs no topic. `model`, `analysis` and `description` are for vecmech's own packages."""

    source = ""  # the file, for messages
    _told: tuple[str, ...] = ()  # the warnings of the mechanism that this one was made from

    def __init__(self, /, **description: Any) -> None:
        with self._located(), noted(self._told) as remarks:
            self.description = prepared(description, Path())
            self.model = read_model(self.description)
            self._structure = decompose(self.model)
            question_defaults(self.description, self.model)
            if self.model.drivers[0].working_stroke:
                with located("driver.start"):
                    self.model = self._at_working_stroke()
        self.model = replace(self.model, remarks=tuple(remarks))

    @abstractmethod
    def _at_working_stroke(self) -> Model:
        """The model with its start at the beginning of the working stroke, which takes the topic `cycle` to find."""

    @classmethod
    def described(cls, description: Mapping[str, Any], source: str, told: tuple[str, ...] = ()) -> Self:
        mechanism = cls.__new__(cls)
        mechanism.source, mechanism._told = source, told
        cls.__init__(mechanism, **description)
        return mechanism

    def consult(self, topic: Callable[[Analysis], W]) -> W:
        """A topic's result, with its errors placed in the file and its warnings given."""
        analysis = self.analysis
        with self._located():
            result = topic(analysis)
        self._tell(result.warnings)
        return result

    def _located(self) -> AbstractContextManager[None]:
        return located(self.source, ": ")

    def _tell(self, warnings: Iterable[str]) -> None:
        """The model's notes stand in every result, but were given when it was read."""
        for warning in warnings:
            if warning not in self.model.notes:
                warn(warning)

    @property
    def title(self) -> str:
        return self.model.title

    @property
    def structure(self) -> Structure:
        return self._structure

    @property
    def points(self) -> tuple[str, ...]:
        """The names of all its points, the frame's too."""
        return tuple(self.model.points)

    @property
    def parameters(self) -> Mapping[str, Scalar]:
        return MappingProxyType(self.model.parameters)

    @cached_property
    def analysis(self) -> Analysis:
        with self._located(), recording():
            return Analysis(Scheme(self.model, self._structure))

    @advice_on_memory()
    def solve(self, positions: int | None = None, *, at: QuantityLike | None = None, forces: bool = True) -> Solution:
        """Solve at `positions` equal steps, 12 by default, or `at` one input or a list of them.

        Without `forces`, it stops at the kinematics.

        >>> load("slider-crank").solve(at=["0 deg", "180 deg"]).slide(3).position
        s_3 = [0.25, 0.15] m
        """
        one_of(positions, at)
        analysis, given = self.analysis, self.model.input
        if at is None:
            inputs, single = equal_steps(given, 12 if positions is None else positions, self.model.turns), False
        else:
            inputs, single = listed_positions(given, at)
        solution = Solution(Run(analysis, inputs, single, forces), forces)
        self._tell(solution.warnings)
        return solution

    def assemblies(self) -> Assemblies:
        """Every way in which the links can be put together at the start, each with a `near` that selects it.

        >>> load("triad").assemblies()
        <6 assemblies at 0°>
        """
        with self._located():
            return Assemblies(Scheme(self.model, self._structure))

    def save(self, file: str | Path, *, overwrite: bool = False) -> None:
        """Write a mechanism `file` that `load` reads back as this. One that exists is replaced only with `overwrite`.

        >>> load("four-bar").save("mine.toml")
        """
        if not isinstance(file, str | Path):
            raise VecmechError('save needs a path, such as "shaper.toml"')
        with unheard():
            text = written(self.description, Path(file).parent)
        write_new(Path(file), text.encode(), overwrite=overwrite)

    def __repr__(self) -> str:
        return f"<Mechanism {self.title!r}: {self.structure}>"


def one_of(positions: int | None, at: QuantityLike | None) -> None:
    if positions is not None and at is not None:
        raise VecmechError("both positions and at are given; keep one")


def solved_cycle(mechanism: Linkage) -> tuple[Solution, bool]:
    """The driver's whole range in small steps, and whether the last frame leads on to the first."""
    given, travel = mechanism.model.input, mechanism.analysis.travel
    start, unit = given.start.si, "rad" if given.turns else "m"
    if given.end is None and travel.period:
        steps = np.arange(FRAMES * mechanism.analysis.cycle_turns) * math.tau / FRAMES
        return mechanism.solve(at=scalar(start + (-steps if given.sense < 0 else steps), unit)), True
    if given.end is None and travel.low and travel.high:  # stop just short of the dead points
        inputs = np.linspace(travel.low.position, travel.high.position, FRAMES + 8)[4:-4]
        return mechanism.solve(at=scalar(inputs, unit)), False
    return mechanism.solve(positions=FRAMES + 1), False
