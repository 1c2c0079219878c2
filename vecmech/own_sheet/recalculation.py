"""After a change, the cells that depend on it are run again, each under the request that first showed its outputs."""

import ast
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any
from uuid import uuid4

from vecmech.algebra.term import Term
from vecmech.algebra.traced import is_number
from vecmech.document.blocks import Paragraph
from vecmech.document.writers.notebook import markdown
from vecmech.errors import VecmechError
from vecmech.messages import message
from vecmech.own_sheet.dependence import ABSENT, WITHHELD, CellGraph, LiveCell
from vecmech.own_sheet.notebook_file import SavedCell, read_cells
from vecmech.own_sheet.statements import Statement, inputs_of, statements_of

_IPYTHONS = re.compile(r"_+|_i+|_i?\d+|_[iod]h|_exit_code|__\w+__")
_PAUSE = 0.4  # seconds with no further cell, after which a run is taken to be over


class Recalculation:
    def __init__(self, shell: Any, given: dict[str, Any]) -> None:
        self.shell, self.graph = shell, CellGraph(shell.user_ns, given)
        self.is_on = True
        self.cell: LiveCell | None = None  # that is running
        self.is_replaying = False
        self._before: dict[str, Any] | None = None  # the variables as that cell found them
        self._deleted: set[str] = set()
        self._notice: str | None = None  # the display that tells of results from an earlier run
        self._runs = 0

    def start(self, info: Any) -> None:
        """A front end that gives its cells no IDs runs them once, from the top."""
        self._before = None
        if not self.is_replaying and getattr(info, "cell_id", None) and hasattr(self.shell, "kernel"):
            request = self.shell.get_parent()
            deleted = set(request.get("metadata", {}).get("deletedCells") or ()) - {info.cell_id}
            self._deleted = (self._deleted | deleted) - {info.cell_id}
            self.graph.forget(deleted)
            self.cell = self.graph.start(info.cell_id, info.raw_cell, request)

    def prepare(self, statements: Sequence[Statement]) -> None:
        if self.cell:
            self.cell.statements = statements
            self.graph.prepare(self.cell, inputs_of(statements), by_hand=not self.is_replaying)
            self._before = dict(self.shell.user_ns)

    def finish(self, reached: int, succeeded: bool) -> None:
        """`reached` statements have been completed."""
        if not (cell := self.cell):
            return
        self.cell, now = None, self.shell.user_ns
        before, earlier = now if self._before is None else self._before, list(cell.outputs)
        names = {name for name in now.keys() | before.keys() if now.get(name, ABSENT) is not before.get(name, ABSENT)}
        altered = self._altered(cell)
        names |= altered | {name for each in cell.statements[:reached] for name in each.stores if name in now}
        cell.outputs = {name: now.get(name, ABSENT) for name in names if not _IPYTHONS.fullmatch(name)}
        cell.has_failed, cell.is_waiting = not succeeded, False
        if not succeeded:
            unreached = {name for each in cell.statements[reached:] for name in each.names}
            cell.withhold(unreached.union(earlier) - cell.outputs.keys())
        for reader in self.graph.below(cell) - {cell} if altered else ():
            reader.is_waiting |= not altered.isdisjoint(reader.inputs)
        if not self.is_replaying:
            self.graph.finish(cell)
        self.graph.settle(cell)
        if not self.is_replaying:
            self._tell_of_second_definitions(cell)
            self.follow(cell)

    @staticmethod
    def _altered(cell: LiveCell) -> set[str]:
        """The objects of other cells that it changes in place. It would do so twice if it were run again."""
        names = {name for each in cell.statements for name in each.alters if name in cell.inputs}
        unalterable = (ModuleType, Term, int, float, str, tuple)
        return {n for n in names if cell.inputs[n].cell and not isinstance(cell.inputs[n].value, unalterable)}

    def follow(self, changed: LiveCell) -> None:
        """Bring every other cell up to date, or make it say that it is not."""
        done, may_run = {changed}, self.is_on
        while cell := next((c for c in self.graph.in_order() if c not in done and self._is_behind(c)), None):
            done.add(cell)
            self.graph.renew(cell)
            if lacking := [name for name, taken in cell.inputs.items() if taken.value is WITHHELD]:
                self._mark(cell, "blocked", lacking)
            elif altered := self._altered(cell):
                self._mark(cell, "alters", altered)
            elif not may_run or any({"system", "getoutput"} & each.calls for each in cell.statements):
                self._mark(cell, "out_of_date", ())
            else:
                may_run = self.replay(cell)
        self._notice_later(changed)

    def _is_behind(self, cell: LiveCell) -> bool:
        return bool(self.graph.changes(cell)) or cell.is_waiting

    def replay(self, cell: LiveCell) -> bool:
        """False if the user has interrupted it."""
        self.cell, self.is_replaying = cell, True
        try:
            with self._in_place_of(cell):
                result = self.shell.run_cell(cell.source, store_history=False)
        finally:
            self.cell, self.is_replaying = None, False
        return not isinstance(result.error_in_exec, KeyboardInterrupt)

    def _mark(self, cell: LiveCell, key: str, names: Any) -> None:
        with self._in_place_of(cell):
            self._say(message(f"following.{key}", names=", ".join(sorted(names)[:6])))
        cell.withhold(cell.outputs)
        cell.is_waiting = key == "out_of_date"
        self.graph.settle(cell)

    @contextmanager
    def _in_place_of(self, cell: LiveCell) -> Iterator[None]:
        """What is shown inside replaces that cell's outputs. They stay till then, so that the page does not jump."""
        publisher, sent = self.shell.display_pub, []

        def note(message: Any) -> Any:
            sent.append(message)
            return message

        with self._under(cell):
            publisher.clear_output(wait=True)
            publisher.register_hook(note)
            try:
                yield
            finally:
                publisher.unregister_hook(note)
                if not sent:
                    publisher.publish({})

    @contextmanager
    def _under(self, cell: LiveCell) -> Iterator[None]:
        own = self.shell.get_parent()
        self._address(cell.request)
        try:
            yield
        finally:
            self._address(own)

    def _address(self, request: Any) -> None:
        sys.stdout.flush()
        sys.stderr.flush()
        self.shell.set_parent(request)

    def _say(self, text: str, **options: Any) -> None:
        data = {"text/markdown": markdown([Paragraph((f"⚠ {text}",), "title")]), "text/plain": text}
        self.shell.display_pub.publish(data, **options)

    def _tell_of_second_definitions(self, cell: LiveCell) -> None:
        own = {name for each in cell.statements for name in each.names if not name.startswith("_")} - cell.inputs.keys()
        below = self.graph.below(cell)
        taken = ((name, each) for other in self.graph.cells.values() for name, each in other.inputs.items())
        twice = {
            n
            for n, (source, v) in taken
            if n in own and source and source not in below and (is_number(v) or isinstance(v, Term))
        }
        if twice:
            self._say(message("following.twice", names=", ".join(sorted(twice))))

    def is_on_page(self, cell: LiveCell, request: Any) -> bool:
        """A page that has been loaded again no longer hears the requests of the one before."""
        return cell.request["header"]["session"] == request["header"]["session"]

    def _notice_later(self, cell: LiveCell) -> None:
        """Results that were saved with the notebook, or shown on an earlier page, are out of the kernel's reach."""
        if self._notice:
            self.shell.display_pub.publish({}, transient={"display_id": self._notice}, update=True)
        self._notice, self._runs = None, self._runs + 1
        run = self._runs

        def tell() -> None:
            if run == self._runs and not self.cell and self._has_old_results(cell):
                self._notice = uuid4().hex
                with self._under(cell):
                    self._say(message("following.earlier"), transient={"display_id": self._notice})

        self.shell.kernel.io_loop.call_later(_PAUSE, tell)

    def _has_old_results(self, last: LiveCell) -> bool:
        cells = self.graph.cells
        if any(not self.is_on_page(c, last.request) and any(i.cell for i in c.inputs.values()) for c in cells.values()):
            return True
        sources, defined = {c.source for c in cells.values()}, {name for c in cells.values() for name in c.outputs}
        for saved in self._saved():
            if saved.has_outputs and saved.id not in cells.keys() | self._deleted and saved.source not in sources:
                with suppress(SyntaxError, ValueError):
                    code = self.shell.transform_cell(saved.source)
                    if defined & inputs_of(statements_of(code, ast.parse(code).body)):
                        return True
        return False

    def _saved(self) -> Sequence[SavedCell]:
        """JupyterLab and VS Code each tell the kernel its notebook's file."""
        file = self.shell.user_ns.get("__vsc_ipynb_file__") or os.environ.get("JPY_SESSION_NAME", "")
        for path in (Path(file), Path(Path(file).name)):
            with suppress(OSError, VecmechError):
                return _read(path, path.stat().st_mtime_ns)
        return []


@lru_cache(maxsize=1)
def _read(path: Path, version: int) -> Sequence[SavedCell]:
    return read_cells(path)
