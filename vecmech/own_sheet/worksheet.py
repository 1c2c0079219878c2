"""The worksheet, which hears of each statement of a cell as it runs, and shows what it has computed."""

import ast
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import pint
from IPython.display import display

from vecmech.algebra.given import Fit, Found
from vecmech.algebra.quantity import Quantity, Relation, operand
from vecmech.algebra.source import name_from_variable
from vecmech.algebra.term import Terms
from vecmech.algebra.traced import untraced
from vecmech.algebra.typesetting.style import Style
from vecmech.document.blocks import Block, DataGrid, Paragraph, warning
from vecmech.document.math import row, sign, word
from vecmech.document.shown import Look, Shown
from vecmech.document.symbols import symbol
from vecmech.document.writers import notebook, terminal
from vecmech.errors import VecmechError
from vecmech.messages import message
from vecmech.own_sheet.dependence import ABSENT, LiveCell
from vecmech.own_sheet.instrumenting import instrumented
from vecmech.own_sheet.layout import Worked, cell_section
from vecmech.own_sheet.mistakes import explained
from vecmech.own_sheet.naming import as_quantity, is_made_alike, is_ordinary_number, is_unchanged, named, with_symbol
from vecmech.own_sheet.recalculation import Recalculation
from vecmech.own_sheet.sliders import SliderRange
from vecmech.own_sheet.statements import Statement, statements_of


@dataclass(eq=False)
class CellRun:
    source: str
    statements: Sequence[Statement] | None = None
    index: int = -1  # of the statement that is running
    before: dict[str, Any] = field(default_factory=dict)  # that statement's variables, as it found them
    entries: list[Worked | Block] = field(default_factory=list)  # what has yet to be shown
    warnings: list[str] = field(default_factory=list)  # of that statement
    kept: dict[Any, Any] = field(default_factory=dict)  # for the cell's next run

    @property
    def statement(self) -> Statement:
        return (self.statements or ())[self.index]


class Worksheet:
    def __init__(self, shell: Any, given: dict[str, Any]) -> None:
        self.shell, self.variables = shell, shell.user_ns
        self.recalculation = Recalculation(shell, given)
        self.runs: list[CellRun] = []  # a magic may run a cell inside a cell

    symbol = staticmethod(with_symbol)

    # What IPython calls.

    def pre_run_cell(self, info: Any) -> None:
        if getattr(info, "cell_id", None):  # a new request, so any run that is still open was cut off
            self.runs.clear()
        self.runs.append(CellRun(info.raw_cell))
        if len(self.runs) == 1:
            self.recalculation.start(info)

    def visit(self, module: ast.Module) -> ast.Module:
        """Only the cell itself is changed, and not the code that a magic in it runs."""
        if self.runs and self.runs[-1].statements is None:
            module.body = [each for own in self.instrument(module.body) for each in own]
        return module

    def instrument(self, nodes: Sequence[ast.stmt]) -> list[list[ast.stmt]]:
        run = self.runs[-1]
        run.statements = statements_of(self.shell.transform_cell(run.source), nodes)
        if len(self.runs) == 1:
            self.recalculation.prepare(run.statements)
        return [instrumented(*pair, index) for index, pair in enumerate(zip(nodes, run.statements, strict=True))]

    def post_run_cell(self, result: Any) -> None:
        if not self.runs or result is None or result.info.raw_cell is not self.runs[-1].source:
            return  # an empty cell
        try:
            self.flush()
        finally:
            run = self.runs.pop()
        if not self.runs:
            if cell := self.recalculation.cell:
                cell.kept = run.kept if result.success else cell.kept | run.kept
            self.recalculation.finish(max(run.index + result.success, 0), result.success)

    def on_error(self, kind: type[BaseException], error: BaseException, traceback: Any) -> None:
        from IPython.core.error import UsageError

        self.flush()
        if isinstance(error, UsageError):
            self.shell.showtraceback((kind, error, traceback))
            return
        run = self.runs[-1] if self.runs else CellRun("")
        place = [f"line {run.statement.line}", *run.statement.names] if run.index >= 0 else []
        place = [f"line {error.lineno}"] if isinstance(error, SyntaxError) and not place else place
        short = VecmechError(explained(error, self.variables, self.recalculation.graph.withheld()), ", ".join(place))
        self.shell.showtraceback((VecmechError, short, traceback))
        sys.last_type, sys.last_value = kind, error  # for %tb

    def on_warning(self, text: str) -> None:
        self.runs[-1].warnings.append(text)

    # What the cell's own code calls.

    def begin(self, index: int) -> None:
        run = self.runs[-1]
        self._add_warnings()
        run.index = index
        statement = run.statement
        if not statement.names and statement.calls:  # it may show something of its own
            self.flush()
        run.entries += [Paragraph(note, "lead") for note in statement.notes if not statement.is_quiet]
        if statement.calls & {"show", "print", "display"}:
            self.flush()
        run.before = {name: self.variables.get(name, ABSENT) for name in (*statement.reads, *statement.names)}

    def refuse_comma(self) -> None:
        raise VecmechError("Python takes a decimal comma for two values; write a point, as in 1.5")

    def assigned(self) -> None:
        run, terms = self.runs[-1], list[Any]()
        statement = run.statement
        for variable in statement.names:
            value = named(variable, as_quantity(self.variables[variable]), statement, run.before)
            self.variables[variable] = self._as_last_time(variable, untraced(value))
            if variable.startswith("_") or statement.is_quiet:
                continue
            if is_ordinary_number(value):
                terms.append(operand(value).named(name_from_variable(variable)))
            elif isinstance(value, Quantity | Found | Fit) or (isinstance(value, Relation) and not value.free):
                terms += value.__terms__()
            elif isinstance(value, pint.Quantity):
                line = row(symbol(name_from_variable(variable), False), sign("="), word(f"{value:.6g~P}"))
                run.entries.append(DataGrid([(line, statement.comment)]))
        run.entries += [Worked(terms, statement.comment)] * bool(terms)

    def _as_last_time(self, variable: str, value: Any) -> Any:
        """If nothing in a statement has changed, its quantity stays the very same, and no other cell need follow."""
        run, cell = self.runs[-1], self.recalculation.cell
        key, inputs = (run.statement.key, variable), tuple(run.before[name] for name in sorted(run.statement.reads))
        old_inputs, old = cell.kept.get(key, (None, None)) if cell else (None, None)
        value = old if is_unchanged(old_inputs, inputs) and is_made_alike(old, value) else value
        run.kept[key] = inputs, value
        return value

    def side(self, value: Any) -> Any:
        return operand(value) if is_ordinary_number(value) else as_quantity(value)

    def chain(self, links: tuple[Any, ...]) -> Any:
        return links[0] if not links[1:] else links if all(isinstance(each, Relation) for each in links) else all(links)

    def evaluated(self, value: Any) -> Any:
        """A value on a line of its own. What is not vecmech's is left to IPython, which shows only a cell's last."""
        run = self.runs[-1]
        statement, value = run.statement, as_quantity(value)
        items = value if type(value) is tuple and value else (value,)
        if statement.is_quiet or value is None:
            return None
        if all(isinstance(item, Terms) for item in items):
            run.entries.append(Worked([term for item in items for term in item.__terms__()], statement.comment))
            return None
        is_last = run.index == len(run.statements or ()) - 1
        if is_last or isinstance(value, Shown):
            self.flush()
            if is_last and not self.recalculation.is_replaying:
                return untraced(value)
            display(value)
        return None

    def slid(self, span: SliderRange) -> float:
        """Show a slider, and give its number. It keeps its place for as long as its cell is not run by hand."""
        if not self.runs or self.runs[-1].index < 0 or not hasattr(self.shell, "kernel"):
            return span.value
        run, cell = self.runs[-1], self.recalculation.cell
        ordinal = sum(key[:2] == (run.statement.key, SliderRange) for key in run.kept)
        key = run.statement.key, SliderRange, ordinal, span
        widgets = cell.kept.get(key) if cell and self.recalculation.is_replaying else None
        if widgets is None:
            widgets = span.widgets((*run.statement.names[ordinal:], "")[0])
            if cell:
                widgets[1].observe(lambda _: self._on_slide(cell, *widgets[1:]), "value")
        run.kept[key] = widgets
        display(widgets[0])
        return float(f"{widgets[1].value:.12g}")

    def _on_slide(self, cell: LiveCell, control: Any, label: Any) -> None:
        """A widget's message may come on a thread of its own, so the work waits for the kernel's turn."""
        loop, recalculation = self.shell.kernel.io_loop, self.recalculation

        def follow() -> None:
            if self.runs:
                loop.call_later(0.1, follow)
                return
            try:
                recalculation.replay(cell)
                recalculation.follow(cell)
            finally:
                control.disabled = False

        if not recalculation.is_on_page(cell, self.shell.get_parent()):
            control.disabled, label.value = True, message("following.run_again")
        elif not control.disabled:
            control.disabled = True
            loop.add_callback(follow)

    def _add_warnings(self) -> None:
        run = self.runs[-1]
        run.entries += [warning(text.rstrip(".")) for text in dict.fromkeys(run.warnings)]
        run.warnings.clear()

    def flush(self) -> None:
        if not self.runs:
            return
        self._add_warnings()
        entries, self.runs[-1].entries = self.runs[-1].entries, []
        if section := list(cell_section(entries, Style.of(Look.usual(variables=self.variables)))) if entries else []:
            if notebook.is_open():
                terms = (term for entry in entries if isinstance(entry, Worked) for term in entry.terms)
                notebook.publish(section, "\n".join(map(repr, terms)))
            else:
                terminal.write(section, sys.stdout)
