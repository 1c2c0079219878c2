"""The cells of a notebook's file."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from vecmech.errors import VecmechError, at_most
from vecmech.files import read_text

LARGEST_NOTEBOOK = 50_000_000  # bytes
MOST_CELLS = 2000


@dataclass(frozen=True)
class SavedCell:
    kind: str  # "code", "markdown" or "raw"
    source: str
    id: str
    has_outputs: bool
    attachments: Mapping[str, Any]


def read_cells(path: Path) -> list[SavedCell]:
    try:
        notebook = json.loads(read_text(path, LARGEST_NOTEBOOK))
        cells = [
            SavedCell(
                cell["cell_type"],
                "".join(cell["source"]),
                str(cell.get("id", "")),
                bool(cell.get("outputs")),
                dict(cell.get("attachments") or {}),
            )
            for cell in notebook["cells"]
        ]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise VecmechError("is not a notebook; open it in JupyterLab, and save it as an .ipynb", str(path)) from None
    at_most(len(cells), MOST_CELLS, "cells", "split it into several notebooks", str(path))
    return cells
