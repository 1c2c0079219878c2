"""`%load_ext vecmech`, and the magic `%vecmech` that sets a worksheet's options."""

import builtins
import inspect
import re
import warnings
from typing import Any

from vecmech.algebra.typesetting.style import Style
from vecmech.document import shown
from vecmech.document.shown import SETTINGS
from vecmech.errors import VecmechError, VecmechWarning, divert_warnings, quoted, warn
from vecmech.own_sheet.instrumenting import HOOK
from vecmech.own_sheet.worksheet import Worksheet


def load(shell: Any, given: dict[str, Any]) -> None:
    """`given` are the names to import."""
    shell.push(given, interactive=False)
    sheet = getattr(builtins, HOOK, None)
    if sheet is None or sheet.shell is not shell:
        sheet = Worksheet(shell, given)
        setattr(builtins, HOOK, sheet)
        divert_warnings(sheet.on_warning, lambda: bool(sheet.runs))
        warnings.filterwarnings("always", category=VecmechWarning, append=True)  # or a cell would warn only once
    if sheet not in shell.ast_transformers:
        shell.ast_transformers.append(sheet)
        for event, callback in _callbacks(sheet):
            shell.events.register(event, callback)
        shell.set_custom_exc((Exception,), lambda _, *error, **__: sheet.on_error(*error))
        shell.register_magic_function(lambda line: _set(sheet, line), "line", "vecmech")
    if not sheet.runs:
        _join_this_cell(sheet)


def unload(shell: Any) -> None:
    sheet = getattr(builtins, HOOK)
    shell.ast_transformers.remove(sheet)
    for event, callback in _callbacks(sheet):
        shell.events.unregister(event, callback)
    shell.set_custom_exc((), None)
    SETTINGS.clear()

    def leave(_: object) -> None:  # the rest of this cell still calls it, and may load it again
        shell.events.unregister("post_run_cell", leave)
        if sheet not in shell.ast_transformers:
            sheet.runs.clear()
            delattr(builtins, HOOK)

    shell.events.register("post_run_cell", leave)


def _callbacks(sheet: Worksheet) -> list[tuple[str, Any]]:
    return [
        ("pre_run_cell", _load_silently),
        ("pre_run_cell", sheet.pre_run_cell),
        ("post_run_cell", sheet.post_run_cell),
    ]


def _load_silently(info: Any) -> None:
    """At each later run of the sheet, IPython would print that the extension is loaded already."""
    if re.search(r"^%load_ext +vecmech\s*$", info.raw_cell, re.MULTILINE):
        shown.shell().extension_manager.loaded.discard("vecmech")


def _join_this_cell(sheet: Worksheet) -> None:
    """The cell that loads the extension is parsed already, so its later statements are changed in IPython's list."""
    frame = inspect.currentframe()
    while frame and frame.f_code.co_name != "run_ast_nodes":
        frame = frame.f_back
    if frame is None:  # it is loaded by a setting, and not by a cell
        return
    pending, current, result = (frame.f_locals.get(name) for name in ("to_run", "node", "result"))
    if not (pending and current and result):
        warn("this cell is not typeset; put %load_ext vecmech in a cell of its own")
        return
    sheet.pre_run_cell(result.info)
    nodes = [node for node, _ in pending]
    start, changed = nodes.index(current) + 1, sheet.instrument(nodes)
    later = zip(pending[start:], changed[start:], strict=True)
    pending[start:] = [(each, mode if each is node else "exec") for (node, mode), own in later for each in own]


def _set(sheet: Worksheet, line: str) -> None:
    """%vecmech units=mm figures=5 recalculate=off"""
    for option in re.sub(r"\s*=\s*", "=", line.partition("#")[0]).split() or [""]:
        match option.split("="):
            case ["units", system]:
                SETTINGS["system"] = Style(system).system
            case ["figures", number]:
                SETTINGS["figures"] = Style(figures=int(number) if number.isdecimal() else number).figures  # type: ignore[arg-type]
            case ["recalculate", "on" | "off" as state]:
                sheet.recalculation.is_on = state == "on"
            case _:
                raise VecmechError(f"{quoted(option)} is no option; write units=mm, figures=5 or recalculate=off")
