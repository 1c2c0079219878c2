"""Which cell has taken each name from which.

A kernel is never told the order of the cells. So a cell that is run by hand takes each name as Jupyter gives it, from
the cell that defined it last, and goes on taking it from that cell when it is recalculated.
"""

from collections.abc import Iterable, Iterator, Mapping, MutableMapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from types import CodeType, FunctionType
from typing import Any, NamedTuple

from vecmech.own_sheet.naming import is_unchanged
from vecmech.own_sheet.statements import Statement

ABSENT: Any = object()  # in place of the value of a name that is not defined
WITHHELD: Any = object()  # and of one whose cell has failed, or is out of date


class Taken(NamedTuple):
    cell: "LiveCell | None"
    value: Any


@dataclass(eq=False)
class LiveCell:
    source: str = ""
    request: Any = None  # the message that ran it, under which its outputs are shown
    turn: int = 0  # when it was last run by hand
    statements: Sequence[Statement] = ()
    inputs: dict[str, Taken] = field(default_factory=dict)
    outputs: dict[str, Any] = field(default_factory=dict)
    has_failed: bool = False
    is_waiting: bool = False  # it is out of date, and says so
    kept: dict[Any, Any] = field(default_factory=dict)  # by statement: its values and its sliders from the last run

    def withhold(self, names: Iterable[str]) -> None:
        self.outputs |= dict.fromkeys(names, WITHHELD)


class CellGraph:
    def __init__(self, variables: MutableMapping[str, Any], given: Mapping[str, Any]) -> None:
        self.variables, self.given = variables, given  # `given` are the names that the extension imports
        self.cells: dict[str, LiveCell] = {}
        self._turns = count(1)
        self._moved: set[str] = set()  # names that are not bound as their last cell left them

    def start(self, id: str, source: str, request: Any) -> LiveCell:
        cell = self.cells.setdefault(id, LiveCell())
        cell.source, cell.request, cell.statements = source, request, ()
        return cell

    def finish(self, cell: LiveCell) -> None:
        cell.turn = next(self._turns)

    def forget(self, ids: Iterable[str]) -> None:
        for cell in [self.cells.pop(id) for id in ids if id in self.cells]:
            self._moved |= cell.outputs.keys()
        self.settle()

    def withheld(self) -> set[str]:
        return {name for cell in self.cells.values() for name, value in cell.outputs.items() if value is WITHHELD}

    def in_order(self) -> list[LiveCell]:
        """As they were run, but each after those from which it takes a name."""
        cells = sorted(self.cells.values(), key=lambda cell: cell.turn)
        unseen, ordered, pending = set(cells), [], [(cell, False) for cell in reversed(cells)]
        while pending:
            cell, is_ready = pending.pop()
            if is_ready:
                ordered.append(cell)
            elif cell in unseen:
                unseen.remove(cell)
                pending += [(cell, True), *((each.cell, False) for each in cell.inputs.values() if each.cell)]
        return ordered

    def below(self, top: LiveCell) -> set[LiveCell]:
        """Itself, and the cells that depend on it."""
        found = {top}
        for cell in self.in_order():
            if any(each.cell in found for each in cell.inputs.values()):
                found.add(cell)
        return found

    def _latest(self, name: str, without: Iterable[LiveCell] = ()) -> Taken:
        cells = {cell for cell in self.cells.values() if name in cell.outputs}.difference(without)
        last = max(cells, key=lambda cell: cell.turn, default=None)
        return Taken(last, last.outputs[name] if last else self.given.get(name, ABSENT))

    def _as_before(self, cell: LiveCell, name: str) -> Taken:
        source, value = cell.inputs[name]
        if source and name in source.outputs and source in self.cells.values():
            return Taken(source, source.outputs[name])
        return (
            self._latest(name, self.below(cell))
            if source or (value is ABSENT and cell.has_failed)
            else Taken(None, value)
        )

    def changes(self, cell: LiveCell) -> dict[str, Any]:
        """The inputs whose values are no longer those that it was computed from, with their new values."""
        now = {name: self._as_before(cell, name).value for name in cell.inputs}
        return {name: value for name, value in now.items() if not is_unchanged(cell.inputs[name].value, value)}

    def renew(self, cell: LiveCell) -> None:
        cell.inputs = {name: self._as_before(cell, name) for name in cell.inputs}

    def prepare(self, cell: LiveCell, reads: Iterable[str], by_hand: bool) -> None:
        """Bind what it is to read. What it has defined itself, or has led to, is not there yet."""
        below, inputs = self.below(cell), dict[str, Taken]()
        for name in cell.outputs:
            self._bind(name, self._latest(name, below).value)
        for name in (pending := list(reads)):
            if name in inputs:
                continue
            last = self._latest(name)
            if name in cell.inputs and (not by_hand or last.cell in below):
                last = self._as_before(cell, name)
            elif last.cell in below:
                last = self._latest(name, below)
            elif last.value is not WITHHELD and name not in self._moved:
                last = Taken(last.cell, self.variables.get(name, ABSENT))
            inputs[name] = last
            if last.cell or name in self.given or self._latest(name).cell:
                self._bind(name, last.value)
            if isinstance(last.value, FunctionType) and last.value.__globals__ is self.variables:
                pending += _names_in(last.value.__code__)
        cell.inputs = inputs

    def _bind(self, name: str, value: Any) -> None:
        self._moved.add(name)
        if value is ABSENT or value is WITHHELD:
            self.variables.pop(name, None)
        else:
            self.variables[name] = value

    def settle(self, cell: LiveCell | None = None) -> None:
        """Bind each name as its last cell has left it."""
        for name in self._moved.union(cell.outputs if cell else ()):
            self._bind(name, self._latest(name).value)
        self._moved.clear()


def _names_in(code: CodeType) -> Iterator[str]:
    """A function reads its global names when it is called."""
    yield from code.co_names
    yield from (name for inner in code.co_consts if isinstance(inner, CodeType) for name in _names_in(inner))
