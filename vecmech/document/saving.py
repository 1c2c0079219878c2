"""Which writer makes a file, by the end of its name."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from vecmech.document.pages import Document
from vecmech.errors import VecmechError, listed, quoted

PAPERS = {"A1": 841 + 594j, "A2": 594 + 420j, "A3": 420 + 297j, "A4": 210 + 297j}  # mm
_PAGES = {".pdf": "pdf", ".docx": "word", ".html": "html", ".xlsx": "xlsx"}  # modules of `writers`
_SHEETS = {".pdf": "pdf_sheet", ".dxf": "dxf"}


def paper_for(path: Path, sheet: str | None) -> str | None:
    """The size of the paper if the file is a drawing sheet. It refuses a file that cannot be written."""
    suffix = path.suffix.lower()
    if suffix not in _PAGES | _SHEETS:
        raise VecmechError(f"a report's name must end in {listed(_PAGES | _SHEETS, 'or')}", str(path))
    if sheet is None and suffix in _PAGES:
        return None
    if suffix not in _SHEETS:
        raise VecmechError("a drawing sheet is a .pdf or a .dxf; change the name, or ask for no sheet", str(path))
    paper = "A1" if sheet is None else str(sheet).upper().replace("А", "A")
    if paper not in PAPERS:
        raise VecmechError(f"there is no paper {quoted(sheet)}; choose {listed(PAPERS, 'or')}", "sheet")
    return paper


def content_of(document: Document, path: Path, paper: str | None) -> bytes:
    """Only the writer that is needed is imported, since each has a heavy library."""
    module = (_SHEETS if paper else _PAGES)[path.suffix.lower()]
    write: Callable[..., bytes] = import_module(f"vecmech.document.writers.{module}").write
    return write(document, paper) if paper else write(document)
