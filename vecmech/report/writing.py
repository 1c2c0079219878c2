"""`write_report`."""

from pathlib import Path
from typing import Any

from vecmech.checking import check
from vecmech.document.saving import content_of, paper_for
from vecmech.errors import VecmechError, warn
from vecmech.files import check_new, write_new
from vecmech.mechanism import Mechanism
from vecmech.messages import in_language
from vecmech.report.contents import document_of, project_of
from vecmech.report.limits import check_size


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
    if not isinstance(mechanism, Mechanism):
        raise VecmechError('write_report needs a mechanism, such as write_report(load("whitworth"), "note.pdf")')
    if not isinstance(path, str | Path):
        raise VecmechError('write_report needs a path, such as "note.pdf"')
    path = Path(path)
    paper, workbook = paper_for(path, sheet), path.suffix.lower() == ".xlsx"
    check_new(path, overwrite=overwrite)
    check_size(mechanism, at, positions, workbook)
    with in_language(language):
        marking = None if answers is None else check(mechanism, answers, at=at, tolerance=tolerance)
        project = project_of(mechanism, at, positions, units, marking, fluctuation, flywheel, workbook)
        write_new(path, content_of(document_of(project, workbook), path, paper), overwrite=overwrite)
        for advice in () if paper else project.advice:
            warn(advice)
    return project.passed and (marking is None or marking.passed)
