"""Writing the notebook's file."""

import json
from pathlib import Path
from typing import Any

from vecmech.algebra.quantity import QuantityLike
from vecmech.algebra.typesetting.display_units import system_named
from vecmech.analysis.wording import inputs_in_english, system_of
from vecmech.errors import VecmechError
from vecmech.files import write_new
from vecmech.mechanism import Mechanism
from vecmech.messages import in_language
from vecmech.worksheet.cells import cells_of


def write_worksheet(
    mechanism: Mechanism,
    path: str | Path,
    *,
    at: QuantityLike | None = None,
    units: str | None = None,
    language: str | None = None,
    overwrite: bool = False,
) -> None:
    """Write to `path` an editable notebook that works a `mechanism` step by step, `at` one input or at its start.

    `units` is "SI", "mm" or "US"; by default, those that suit the mechanism's lengths. `language` is that of its text.
    A file that exists is replaced only with `overwrite`.

    >>> write_worksheet(load("four-bar"), "four-bar.ipynb", at="60 deg")
    """
    path = Path(path)
    if path.suffix != ".ipynb":
        raise VecmechError("a worksheet's name must end in .ipynb", str(path))
    system = system_named(units) if units else system_of(mechanism.model)
    with in_language(language):
        solution = mechanism.solve(at=mechanism.model.input.start if at is None else at)
        if solution.input.count is not None:
            first = inputs_in_english(mechanism.model, solution.run.positions[:1])
            raise VecmechError(f'a worksheet is for one position; give one, such as "{first}"', "at")
        # Without an option, a result keeps its own unit, which suits lengths in millimetres or metres.
        written = cells_of(solution, system if units or system == "US" else None)
    cells = []
    for number, (kind, source) in enumerate(written):
        empty: dict[str, Any] = {"execution_count": None, "outputs": []} if kind == "code" else {}
        cells.append(
            {"cell_type": kind, "id": f"cell-{number}", "metadata": {}, "source": source.splitlines(True)} | empty
        )
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = {"cells": cells, "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 5}
    write_new(path, (json.dumps(notebook, ensure_ascii=False, indent=1) + "\n").encode(), overwrite=overwrite)
