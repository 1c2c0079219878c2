"""What a report is about, and the form of a chapter, which is a function of that."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from vecmech.algebra.quantity import Scalar
from vecmech.algebra.tape import Array
from vecmech.algebra.typesetting.style import Style
from vecmech.analysis.columns import printed_columns
from vecmech.analysis.noise import Noise
from vecmech.analysis.printed_angles import periods_of
from vecmech.analysis.solution import Solution
from vecmech.document.blocks import Column, Heading, Section, nested
from vecmech.document.shown import Look
from vecmech.document.text import Text
from vecmech.errors import VecmechError, unheard
from vecmech.linkage.base import Linkage, solved_cycle
from vecmech.messages import message
from vecmech.plans.titles import input_text

T = TypeVar("T")


class Project:
    """A mechanism, solved at the `inputs` that are worked in full and at the `rows` of its cycle's tables, in SI.

    `requests` are what the user gave for single topics, such as a flywheel to size. A chapter adds what it has
    found to `conclusions`, and clears `passed` if a check of its own fails.
    """

    def __init__(
        self,
        mechanism: Linkage,
        inputs: Array,
        rows: Array,
        system: str,
        requests: Sequence[object] = (),
        figures: int = 4,
    ) -> None:
        self.mechanism, self.model, self.analysis = mechanism, mechanism.model, mechanism.analysis
        self.system, self._requests = system, requests
        self.look = Look(system, figures, paper=True)  # for a result whose symbols are its own, and not the linkage's
        self.style = Style(system, figures, paper=True, noise=Noise(self.analysis), periods=periods_of(self.analysis))
        self.positions: int | None = None  # the number of rows, if the user chose it
        self.reason = ""  # the key of the sentence that explains a position which nobody asked for
        self.conclusions: list[Text] = []
        self.advice: list[str] = []  # for whoever asked for the report; it has no place in the pages
        self.passed = True
        self._printed: dict[Solution, dict[str, list[Column]]] = {}
        self.chosen = self._solved(inputs)
        if not self.chosen.run.assembled.all():
            raise VecmechError(f"{self.chosen.run.warnings[0]}; choose a position that the driver reaches", "at")
        self.worked = [self.chosen.at(index) for index in range(len(inputs))]
        self.cycle = self._solved(rows) if len(rows) else None

    def _solved(self, inputs: Array) -> Solution:
        return self.mechanism.solve(at=Scalar.leaf((inputs,), self.model.input.kind.unit))

    def request(self, kind: type[T]) -> T | None:
        return next((each for each in self._requests if isinstance(each, kind)), None)

    def printed(self, solution: Solution) -> dict[str, list[Column]]:
        """A solution's results by topic, as the note's tables have them."""
        if solution not in self._printed:
            self._printed[solution] = printed_columns(solution, self.system)
        return self._printed[solution]

    @cached_property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*self.chosen.warnings, *(self.cycle.warnings if self.cycle else ())]))

    @cached_property
    def worst(self) -> float:
        """The largest residual of any check at any position of the report; NaN if none could be checked."""
        return float(np.fmax.reduce([each.verify().worst for each in (self.chosen, self.cycle) if each is not None]))

    @cached_property
    def fine(self) -> tuple[Solution, bool]:
        """The cycle in small steps, and whether it closes. Its warnings would name steps that nobody sees."""
        with unheard():
            return solved_cycle(self.mechanism)

    def each_position(self, section: Callable[["Project", Solution], Section]) -> Section:
        """A section for each position that is worked in full. Several get a heading each."""
        if len(self.worked) == 1:
            yield from section(self, self.worked[0])
            return
        for solution in self.worked:
            yield Heading(message("project.position", input=input_text(solution)))
            yield from nested(section(self, solution))


@dataclass(frozen=True)
class Chapter:
    """Either function gives nothing where the chapter does not apply. Parts of one chapter share its name."""

    name: str  # by which the user chooses it
    place: int  # in the order of the note
    pages: Callable[[Project], Section]
    numbers: Callable[[Project], Section] = lambda _: ()  # for the workbook: its sheets and its warnings
    request: type | None = None  # what the user may give for it; the chapter cannot then be left out
