"""The note's chapters in their order, and the document that they make."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from vecmech.algebra.quantity import QuantityLike
from vecmech.algebra.typesetting.display_units import system_named
from vecmech.analysis.positions import equal_steps, listed_positions
from vecmech.analysis.printed_angles import printed_inputs
from vecmech.analysis.section import SOUND
from vecmech.analysis.wording import system_of
from vecmech.checking import Marking
from vecmech.document.blocks import Block, Paragraph
from vecmech.document.pages import Document, paged
from vecmech.document.text import plain, printable, said
from vecmech.dynamics.request import read_request
from vecmech.errors import VecmechError, listed, located, quoted
from vecmech.linkage.project import Chapter, Project
from vecmech.mechanism import Mechanism
from vecmech.messages import message
from vecmech.progress import progress
from vecmech.report import checks, forces, given, kinematics, motion
from vecmech.report.position import ordinary_position
from vecmech.topics import parts_of_topics

ChapterNames = str | Collection[str]  # a list, or one text with commas
_STEPS = 12  # to a turn
_OWN = [
    Chapter("data", 10, given.data, given.warnings),
    Chapter("structure", 20, given.structure),
    Chapter("dimensions", 30, given.dimensions),
    Chapter("positions", 40, kinematics.positions),
    Chapter("velocities", 50, kinematics.velocities),
    Chapter("accelerations", 60, kinematics.accelerations),
    Chapter("cycle", 80, motion.cycle, motion.cycle_numbers),
    Chapter("loads", 120, forces.loads),
    Chapter("reactions", 130, forces.reactions),
    Chapter("balancing", 140, forces.balancing, forces.balancing_numbers),
    Chapter("checks", 150, checks.checks, checks.worked_numbers),
    Chapter("conclusions", 200, checks.conclusions, checks.failure),
]


def all_chapters() -> list[Chapter]:
    of_topics = (chapter for module in parts_of_topics("chapters") for chapter in module.CHAPTERS)
    return sorted([*_OWN, *of_topics], key=lambda chapter: chapter.place)


def chosen_chapters(chapters: ChapterNames | None, without: ChapterNames | None) -> dict[str, bool]:
    """The names of those to write, each with whether the user asked for it by name."""
    known = list(dict.fromkeys(chapter.name for chapter in all_chapters()))
    with located("chapters"):
        chosen = dict.fromkeys(known, False) if chapters is None else dict.fromkeys(_named(chapters, known), True)
    with located("without"):
        unwanted = [] if without is None else _named(without, known)
    if not (left := {name: asked for name, asked in chosen.items() if name not in unwanted}):
        raise VecmechError(f"no chapter is left to write; choose among {listed(known, most=len(known))}", "chapters")
    return left


def _named(given: ChapterNames, known: Sequence[str]) -> list[str]:
    texts = [given] if isinstance(given, str) else given
    if not isinstance(texts, Collection) or not all(isinstance(text, str) for text in texts):
        raise VecmechError(f'{quoted(given)} is no list of names; give one such as ["structure", "velocities"]')
    typed = " ".join(texts).lower().replace(",", " ").split()
    if unknown := next((name for name in typed if name not in known), None):
        raise VecmechError(f"there is no chapter {quoted(unknown)}; choose among {listed(known, most=len(known))}")
    return typed


def project_of(
    mechanism: Mechanism,
    at: QuantityLike | None = None,
    positions: int | None = None,
    units: str | None = None,
    marking: Marking | None = None,
    fluctuation: QuantityLike | None = None,
    flywheel: QuantityLike | None = None,
    workbook: bool = False,
    figures: int = 4,
) -> Project:
    """A workbook keeps the inputs as they were given, and works the start by default.

    A note is solved at the inputs as they are printed, so that formulas, tables, captions and warnings all agree.
    """
    model, reason = mechanism.model, ""
    system, driver = system_named(units) if units else system_of(model), model.input
    inputs = listed_positions(driver, driver.start if at is None else at)[0]
    endless = not driver.turns and driver.end is None and positions is None
    steps = _STEPS * model.turns if positions is None else positions
    rows = np.zeros(0) if endless else equal_steps(driver, steps, model.turns)
    if not workbook:
        analysis, marked = mechanism.analysis, {answer.input.si for answer in marking.answers} if marking else set()
        if at is None and len(marked) == 1:  # answers are best compared with the working at their own position
            inputs[0], reason = marked.pop(), "chosen_answers"
        elif at is None:
            inputs[0], reason = ordinary_position(
                analysis, printed_inputs(analysis, rows) if driver.end is None else rows
            )
        inputs, rows = printed_inputs(analysis, inputs), printed_inputs(analysis, rows)
    wheel = None if fluctuation is None and flywheel is None else read_request(fluctuation, flywheel)
    project = Project(mechanism, inputs, rows, system, [marking, wheel], figures)
    project.positions, project.reason, project.passed = positions, reason, not project.worst >= SOUND
    return project


def document_of(project: Project, workbook: bool = False, chosen: Mapping[str, bool] | None = None) -> Document:
    """In the current language. Whatever chapters are left out, the warnings and a failed check are not."""
    chosen = chosen or chosen_chapters(None, None)
    chapters = [c for c in all_chapters() if c.name in chosen or (c.request and project.request(c.request) is not None)]
    blocks, empty = list[Block | str](), dict.fromkeys(name for name, asked in chosen.items() if asked)
    with progress("chapters", len(chapters)) as advance:
        for chapter in chapters:
            if own := list((chapter.numbers if workbook else chapter.pages)(project)):
                blocks += own
                empty.pop(chapter.name, None)
            advance(1)
    project.advice += (message("report.no_numbers" if workbook else "report.no_chapter", name=name) for name in empty)
    if not blocks:
        raise VecmechError("; ".join(project.advice), "chapters")
    blocks[1:1] = () if "data" in chosen else given.warnings(project)  # under the first heading
    blocks += () if "conclusions" in chosen else checks.failure(project)
    if workbook:
        legend = (Paragraph(said(f"report.{key}")) for key in ("sheet_legend", "reaction_names", "parts"))
        blocks = [*{_wording(block): block for block in blocks}.values(), *legend]
    title = printable(project.model.title).strip() or message("report.untitled")
    return paged(blocks, title, message("report.cover_kind"), message("report.cover_subject"))


def _wording(block: Block | str) -> object:
    """The same for a warning that several chapters give."""
    return plain(block.text) if isinstance(block, Paragraph) else id(block)
