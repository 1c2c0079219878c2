"""The chapter that checks the user's own answers."""

from vecmech.checking.marking import Marking
from vecmech.document.blocks import Heading, Paragraph, Section
from vecmech.document.text import said
from vecmech.linkage.project import Chapter, Project
from vecmech.messages import message


def _pages(project: Project) -> Section:
    if (marking := project.request(Marking)) is not None:
        yield Heading(message("checking.chapter"), 1)
        yield Paragraph(said("checking.answers_method"))
        yield from marking.__section__(project.style)


CHAPTERS = [Chapter("answers", 190, _pages, request=Marking)]
