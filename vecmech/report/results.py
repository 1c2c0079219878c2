"""`write_document`, which puts into a file whatever `show` can show."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from vecmech.algebra.display import section_of, shown_items
from vecmech.algebra.source import users_namespace
from vecmech.algebra.typesetting.style import Style
from vecmech.document.blocks import Block, Figure, Paragraph, Section
from vecmech.document.drawing.shapes import Drawing
from vecmech.document.pages import paged
from vecmech.document.saving import content_of, paper_for
from vecmech.document.shown import Look
from vecmech.errors import VecmechError, warn
from vecmech.files import check_new, write_new
from vecmech.messages import in_language


def write_document(
    path: str | Path,
    *items: object,
    title: str = "",
    sheet: str | None = None,
    units: str | None = None,
    figures: int = 4,
    language: str | None = None,
    overwrite: bool = False,
) -> None:
    """Write `items` to `path`, under a `title`. Each is a paragraph of text, or anything that `show` takes.

    A .pdf, .docx or .html has all of them, a .xlsx has their text and tables, and a .dxf has their drawings.
    `sheet`, "A1" to "A4", makes a .pdf a drawing sheet. `units`, `figures` and `language` are as in `show`.
    A file that exists is replaced only with `overwrite`.

    >>> solution = load("whitworth").solve(at="165 deg")
    >>> write_document("velocities.docx", "The crank is at 165°.", solution.steps.select("velocities"))
    """
    if not isinstance(path, str | Path) or not items:
        raise VecmechError('write_document needs a path and what to write, as in write_document("v.pdf", solution)')
    path = Path(path)
    paper = paper_for(path, sheet)
    check_new(path, overwrite=overwrite)
    with in_language(language):
        section = _section(items, Style.of(Look(units, figures, paper=True, variables=users_namespace())))
        document = paged(map(_on_sheet, section) if paper else section, str(title))
        write_new(path, content_of(document, path, paper), overwrite=overwrite)
    if paper and any(isinstance(block, Figure) and not block.layer for block in document.blocks):
        warn(f"{path}: a drawing sheet has no graphs; write them to a .pdf with no sheet, or to a .docx")


def _section(items: Iterable[object], look: Look) -> Section:
    for is_text, run in groupby(items, lambda item: isinstance(item, str)):
        alike = list(run)
        yield from (Paragraph((str(text),)) for text in alike) if is_text else section_of([*shown_items(alike)], look)


def _on_sheet(block: Block | str) -> Block | str:
    if isinstance(block, Figure) and isinstance(block.picture, Drawing):
        return replace(block, layer=block.layer or "DRAWING")
    return block
