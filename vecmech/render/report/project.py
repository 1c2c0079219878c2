"""What a report is about: a mechanism, solved at the positions that are worked in full and over its cycle."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from vecmech.algebra.quantity import Scalar
from vecmech.algebra.tape import Array
from vecmech.analysis.positions import equal_steps, listed_positions
from vecmech.analysis.solution import Solution
from vecmech.dynamics.machine import Machine, is_a_machine
from vecmech.errors import VecmechError, unheard
from vecmech.mechanism import Mechanism
from vecmech.messages import message
from vecmech.render.angles import periods_of, printed_inputs
from vecmech.render.drawing.choosing import input_text
from vecmech.render.figures import system_named, system_of
from vecmech.render.math.noise import Noise
from vecmech.render.math.values import Style
from vecmech.render.report.columns import printed_columns
from vecmech.render.report.document import Block, Column, Heading, nested
from vecmech.render.report.position import ordinary_position
from vecmech.render.tables import SOUND
from vecmech.render.view.scene import solved_cycle

if TYPE_CHECKING:
    from vecmech.checking.marking import Marking

_STEPS = 12  # to a turn


class Project:
    """A `workbook` has only the numbers. It keeps the inputs as they were given, and works the start by default."""

    def __init__(
        self,
        mechanism: Mechanism,
        at: Any = None,
        positions: int | None = None,
        units: str | None = None,
        marking: "Marking | None" = None,
        fluctuation: Any = None,
        flywheel: Any = None,
        workbook: bool = False,
    ) -> None:
        self.mechanism, self.model, self.marking = mechanism, mechanism._model, marking
        self.system = system_named(units) if units else system_of(self.model)
        self.positions, self.workbook, given = positions, workbook, self.model.input
        self._wish, self.asks_for_machine = (fluctuation, flywheel), fluctuation is not None or flywheel is not None
        self._printed: dict[Solution, dict[str, list[Column]]] = {}

        inputs = listed_positions(given, given.start if at is None else at)[0]
        steps = _STEPS * self.model.turns if positions is None else positions
        endless = not given.turns and given.end is None and positions is None
        rows = np.zeros(0) if endless else equal_steps(given, steps, self.model.turns)

        self.analysis, self.reason = mechanism._analysis, ""  # the key of the sentence that explains the position
        self.style = Style(self.system, noise=Noise(self.analysis), periods=periods_of(self.analysis))
        if at is None and not workbook:
            inputs[0], self.reason = self._unasked(
                rows if given.end is not None else printed_inputs(self.analysis, rows)
            )
        self.chosen = self._solved(inputs)
        if not self.chosen._run.assembled.all():
            raise VecmechError(f"{self.chosen._run.warnings[0]}; choose a position that the driver reaches", "at")
        self.worked = [self.chosen.at(index) for index in range(len(inputs))]
        self.cycle = None if endless else self._solved(rows)

    def _unasked(self, rows: Array) -> tuple[float, str]:
        """Answers at one position are best compared with the working at that position."""
        if self.marking is not None and len(marked := {answer.input.si for answer in self.marking.answers}) == 1:
            return marked.pop(), "chosen_answers"
        return ordinary_position(self.analysis, rows)

    def _solved(self, inputs: Array) -> Solution:
        """At the inputs as they are printed, so that formulas, tables, captions and warnings all agree."""
        inputs = inputs if self.workbook else printed_inputs(self.analysis, inputs)
        return self.mechanism.solve(at=Scalar.leaf((inputs,), self.model.input.kind.unit))

    def printed(self, solution: Solution) -> dict[str, list[Column]]:
        """A solution's results by topic, as the note's tables have them."""
        if solution not in self._printed:
            self._printed[solution] = printed_columns(solution, self.system)
        return self._printed[solution]

    @cached_property
    def machine(self) -> Machine | None:
        """Its warnings stand in its chapter."""
        if not self.asks_for_machine and not is_a_machine(self.mechanism._analysis):
            return None
        return Machine(self.mechanism._analysis, *self._wish, self.positions)

    @property
    def lacks_flywheel(self) -> bool:
        with suppress(VecmechError):
            return not self.asks_for_machine and self.machine is not None and not self.machine.runs
        return False

    @cached_property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*self.chosen.warnings, *(self.cycle.warnings if self.cycle else ())]))

    @cached_property
    def worst(self) -> float:
        """The largest residual of any check at any position of the report; NaN if none could be checked."""
        return float(np.fmax.reduce([each.verify().worst for each in (self.chosen, self.cycle) if each is not None]))

    @property
    def passed(self) -> bool:
        with suppress(VecmechError):  # the chapter has said why there is no machine
            if self.machine is not None and not self.machine._passed:
                return False
        return not self.worst >= SOUND and (self.marking is None or self.marking.passed)

    @cached_property
    def fine(self) -> tuple[Solution, bool]:
        """The cycle in small steps, and whether it closes. Its warnings would name steps that nobody sees."""
        with unheard():
            return solved_cycle(self.mechanism)

    def each_position(self, section: Callable[["Project", Solution], Iterable[Block]]) -> Iterator[Block]:
        """A section for each position that is worked in full. Several get a heading each."""
        if self.workbook:
            return
        if len(self.worked) == 1:
            yield from section(self, self.worked[0])
            return
        for solution in self.worked:
            yield Heading(message("report.position", input=input_text(solution)), 2)
            yield from nested(section(self, solution))
