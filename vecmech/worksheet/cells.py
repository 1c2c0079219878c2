"""The cells of a worksheet: its data, then each group's steps, plans and power balance."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Quantity
from vecmech.algebra.steps import Stage, Step
from vecmech.algebra.typesetting.sections import group_title
from vecmech.analysis.solution import Solution
from vecmech.analysis.wording import inputs_in_english
from vecmech.document.writers.notebook import escaped
from vecmech.errors import VecmechError
from vecmech.groups.roles import LOAD_DATA, Role
from vecmech.messages import current_language, message
from vecmech.worksheet.code import WIDTH, Script, text
from vecmech.worksheet.friction import iteration_code

Cell = tuple[str, str]  # "markdown" or "code", and its source
_MOST_RESULTS = 8  # in one cell of definitions
_PLANNED = {Stage.VELOCITIES: kinds.VELOCITY, Stage.ACCELERATIONS: kinds.ACCELERATION, Stage.REACTIONS: kinds.FORCE}
_DATA_TOPICS = {
    "parameters": {Role.PARAMETER},
    "driver": {Role.INPUT, Role.DRIVER_SPEED, Role.DRIVER_ACCELERATION},
    "loads": {Role.GRAVITY, Role.MASS, Role.CONSTANT_LOAD, *LOAD_DATA},
}


def cells_of(solution: Solution, units: str | None) -> list[Cell]:
    """`solution` is at one position."""
    solution.need_motion("a worksheet")
    if not all(np.isfinite(result.si).all() for step in solution.steps for result in step.results):
        where = inputs_in_english(solution.scheme.model, solution.run.positions)
        cause = "is at a dead point" if solution.assembled else "does not assemble"
        raise VecmechError(f"the mechanism {cause} at {where}, so its steps have no values; choose another with --at")
    if any(step.role is Role.LOAD_FUNCTION for step in solution.steps):
        raise VecmechError("a load is a Python function, which a worksheet cannot hold; give it as a table instead")
    writer, language = _CellWriter(solution), current_language()
    start = ["%load_ext vecmech", *[f"%vecmech units={units}"] * bool(units)]
    start += [f"set_language({text(language)})"] * (language != "en")
    return [("markdown", writer.introduction()), ("code", "\n".join(start)), *writer.body()]


def _call(function: str, arguments: Sequence[str]) -> str:
    line = f"{function}({', '.join(arguments)})"
    if len(line) <= WIDTH:
        return line
    lines = ["   "]
    for argument in arguments:
        lines += ["   "] * (len(lines[-1]) + len(argument) + 2 > WIDTH)
        lines[-1] += f" {argument},"
    return "\n".join([f"{function}(", *lines, ")"])


class _CellWriter:
    def __init__(self, solution: Solution) -> None:
        self.solution, self.sheet, self.program = solution, solution.scheme.sheet, Script()

    def introduction(self) -> str:
        solution, structure = self.solution, self.solution.structure
        counts = {"links": len(structure.links), "pairs": len(structure.pairs), "mobility": structure.mobility}
        links = ", ".join(f"{link} {solution.link(link).name}" for link in (self.sheet.model.frame, *structure.links))
        facts = [
            message("notebook.links", links=links),
            message("structure.mobility", **counts),
            message("structure.formula", formula=structure.formula),
        ]
        notes = [message("notebook.note", note=warning) for warning in solution.warnings]
        travel = solution.run.analysis.travel
        if any(touches for touches in travel.touches):
            notes.append(message("notebook.change_points"))
        if any(assembly.block for assembly in self.sheet.assemblies):
            notes.append(message("notebook.guesses"))
        return "\n\n".join(
            [
                "# " + escaped(self.sheet.model.title or message("notebook.untitled")),
                "\n".join(f"- {escaped(fact)}" for fact in facts),
                *map(escaped, [message("notebook.how"), *notes]),
            ]
        )

    def body(self) -> Iterator[Cell]:
        for stage, staged in groupby(self.solution.steps, lambda step: step.stage):
            yield "markdown", "## " + message(f"algebra.{stage.name}")
            if stage is Stage.DATA:
                yield from self._data(list(staged))
                continue
            for group, grouped in groupby(staged, lambda step: step.group):
                steps = list(grouped)
                yield "markdown", "### " + escaped(group_title(group))
                if stage is Stage.REACTIONS and group is None and (frictions := self.solution.scheme.frictions):
                    yield "code", iteration_code(self.solution, frictions, self.program)
                yield from self._steps(steps)
                yield from self._plan(steps)
            if stage is Stage.POSITIONS:
                yield self._scheme()

    def _data(self, steps: list[Step]) -> Iterator[Cell]:
        def topic(step: Step) -> str:
            return next((name for name, roles in _DATA_TOPICS.items() if step.role in roles), "sizes")

        for name in ("parameters", "driver", "sizes", "loads"):
            lines = []
            for step in (step for step in steps if topic(step) == name):
                *earlier, last = list(self.program.statements(step.results)) or [""]
                remark = "" if name == "parameters" else f"  # {step.sentence}"
                lines += [*earlier, last + remark] if last else []
            if lines:
                yield "code", "\n".join([f"# {message(f'notebook.{name}')}", *lines])

    def _steps(self, steps: list[Step]) -> Iterator[Cell]:
        """A block gets a sentence and a cell of its own. Definitions share a cell, with a comment each."""
        pending: list[Step] = []
        for step in steps:
            if pending and (step.block or sum(len(s.results) for s in [*pending, step]) > _MOST_RESULTS):
                yield self._cell(pending)
                pending = []
            if step.block:
                yield "markdown", escaped(step.sentence)
                yield self._cell([step])
            else:
                pending.append(step)
        if pending:
            yield self._cell(pending)

    def _cell(self, steps: list[Step]) -> Cell:
        lines = []
        for sentence, alike in groupby(steps, lambda step: step.sentence):
            lines += [] if steps[0].block else [f"# {line}" for line in textwrap.wrap(sentence, WIDTH - 2)]
            lines += self.program.statements([result for step in alike for result in step.results])
        return "code", "\n".join(lines)

    def _name(self, result: Quantity) -> str:
        return self.program.variable(result) or ""

    def _plan(self, steps: list[Step]) -> Iterator[Cell]:
        """A group's polygons, and the absolute vectors of its points."""
        if (kind := _PLANNED.get(steps[0].stage)) is None or not any(map(_closes_polygon, steps)):
            return
        absolute = {vector.name for vector in (*self.sheet.v.values(), *self.sheet.a.values())}
        vectors = [
            result
            for step in steps
            for result in step.results
            if result.dimension == kind.unit.dimension and (_closes_polygon(step) or result.name in absolute)
        ]
        if any(vector.si.any() for vector in vectors):
            yield "code", _call("draw.plan", list(map(self._name, vectors)))

    def _scheme(self) -> Cell:
        sheet, redo = self.sheet, self.solution.run.redo

        def name(quantity: Quantity) -> str:
            return self._name(redo(quantity))

        lines = ["links = {"]
        for link in sheet.model.links.values():
            lines.append(f"    {text(link.id)}: [{', '.join(name(sheet.r[point]) for point in link.points)}],")
        lines.append("}")
        slides = [
            f"({text(link.id)}, {text(slides.on)}, {name(sheet.r[slides.origin])}, {name(sheet.e[link.id])})"
            for link in sheet.model.links.values()
            if (slides := link.slides)
        ]
        options = [f"slides=[{', '.join(slides)}]"] * bool(slides)
        options += [f"frame={text(sheet.model.frame)}"] * (sheet.model.frame != "0")
        return "code", "\n".join([*lines, _call("draw.linkage", ["links", *options])])


def _closes_polygon(step: Step) -> bool:
    """Whether it is a block with an equation of velocities, accelerations or forces, with an answer of that kind."""
    kind = _PLANNED[step.stage].unit.dimension
    if step.role is Role.PIVOT_WITH_FORCE:  # it only varies the polygon before it
        return False
    return any(r.dimension == kind for r in step.results) and any(e.args[0].dimension == kind for e in step.equations)
