"""The explanatory note, the workbook and the drawing sheet of a mechanism."""

from importlib import import_module
from pathlib import Path
from typing import Any

from vecmech.errors import VecmechError, listed, quoted, warn
from vecmech.files import check_new, write_new
from vecmech.mechanism import Mechanism
from vecmech.messages import in_language, message

PAPERS = {"A1": 841 + 594j, "A2": 594 + 420j, "A3": 420 + 297j, "A4": 210 + 297j}  # mm
_NOTES = {".pdf": "pdf", ".docx": "word", ".html": "page", ".xlsx": "workbook"}  # modules of `formats`
_SHEETS = {".pdf": "pdf_sheet", ".dxf": "dxf"}


def write_report(
    mechanism: Mechanism,
    path: str | Path,
    *,
    at: Any = None,
    positions: int | None = None,
    answers: Any = None,
    tolerance: Any = "5%",
    fluctuation: Any = None,
    flywheel: Any = None,
    sheet: str | None = None,
    units: str | None = None,
    language: str | None = None,
    overwrite: bool = False,
) -> bool:
    """Write the note as .pdf, .docx or .html, the results as .xlsx, or the drawing sheet as .dxf.

    `at` is the input to work in full, or a list of them, and `positions` the number of steps in the cycle's tables.
    Without `at`, the note and the sheet work an ordinary position, and the workbook the start.
    `answers` are checked in a chapter of their own. `sheet`, "A1" to "A4", makes a .pdf the drawing sheet.
    `fluctuation` is the δ to size a flywheel for, or `flywheel` the moment of inertia to find δ with.
    Returns whether the power balance holds and every answer is right.
    """
    from vecmech.render.report.chapters import document_of
    from vecmech.render.report.limits import check_size
    from vecmech.render.report.project import Project

    if not isinstance(mechanism, Mechanism):
        raise VecmechError('write_report needs a mechanism, such as write_report(load("whitworth"), "note.pdf")')
    if not isinstance(path, str | Path):
        raise VecmechError('write_report needs a path, such as "note.pdf"')
    path = Path(path)
    module, paper = _format(path, sheet)
    check_new(path, overwrite=overwrite)
    check_size(mechanism, at, positions, workbook=module == "workbook")
    with in_language(language):
        marking = None
        if answers is not None:
            from vecmech.checking import check

            marking = check(mechanism, answers, at=at, tolerance=tolerance)
        project = Project(mechanism, at, positions, units, marking, fluctuation, flywheel, module == "workbook")
        write = import_module(f"{__name__}.formats.{module}").write
        content = write(document_of(project), *[paper] * bool(paper))
        write_new(path, content, overwrite=overwrite)
        if not paper and project.lacks_flywheel:
            warn(message("report.no_flywheel"))
    return project.passed


def _format(path: Path, sheet: str | None) -> tuple[str, str | None]:
    """The writer's module, and the paper if it draws a sheet."""
    suffix = path.suffix.lower()
    if suffix not in _NOTES | _SHEETS:
        raise VecmechError(f"a report's name must end in {listed(_NOTES | _SHEETS, 'or')}", str(path))
    if sheet is None and suffix in _NOTES:
        return _NOTES[suffix], None
    if suffix not in _SHEETS:
        raise VecmechError("a drawing sheet is a .pdf or a .dxf; change the name, or ask for no sheet", str(path))
    paper = "A1" if sheet is None else str(sheet).upper().replace("А", "A")
    if paper not in PAPERS:
        raise VecmechError(f"there is no paper {quoted(sheet)}; choose {listed(PAPERS, 'or')}", "sheet")
    return _SHEETS[suffix], paper
