"""The figures of the cycle in the note: limits, extremes, strokes, dwells and pressure angles."""

from vecmech.cycle.figures import Cycle
from vecmech.document.blocks import Heading, Paragraph, Section, untitled, warning
from vecmech.document.text import said
from vecmech.errors import VecmechError
from vecmech.linkage.project import Chapter, Project
from vecmech.messages import message


def _pages(project: Project) -> Section:
    if project.cycle is None or project.model.duration is not None:
        return
    yield Heading(message("cycle.chapter"))
    try:
        cycle = project.mechanism.consult(Cycle)
        blocks = list(untitled(cycle.__section__(project.style)))
    except VecmechError as error:
        yield Paragraph(said("document.left_out", reason=error.problem))
        return
    yield from (warning(text) for text in cycle.warnings if text not in project.warnings)
    yield from blocks


def _warnings(project: Project) -> Section:
    return (block for block in _pages(project) if isinstance(block, Paragraph) and block.kind == "warning")


CHAPTERS = [Chapter("cycle", 85, _pages, _warnings)]
