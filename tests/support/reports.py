"""Mechanisms that strain a report, and ways to read one back."""

import io
import json
import re
import warnings
from dataclasses import replace
from pathlib import Path

import pypdf

from tests.support.mechanisms import example, four_bar
from vecmech import Mechanism, VecmechWarning, load
from vecmech.document.blocks import Equation, Figure, Heading, Paragraph, Table
from vecmech.document.drawing.chart import Chart
from vecmech.document.figures import notes_of
from vecmech.document.math import flat
from vecmech.document.text import settled
from vecmech.messages import in_language
from vecmech.report.contents import chosen_chapters, document_of, project_of

TITLE = """=1+1 </script><script>window.hit=1</script> #panic() $x_1$ \\P *b* _i_ "q" 'r' {0} %%d ^J @ref &amp; `c`"""
POINT, LINK, NAME = '<b>#$\\_"{', "=x$#_", "=HYPERLINK(</td>) #[a]"


def hostile():
    """Markup of every format in its title, a point, a link's ID and a link's name."""
    return Mechanism(
        title=TITLE,
        frame={"points": {"O": 0}},
        links={
            1: {"points": {"O": 0, POINT: "50 mm"}},
            LINK: {"name": NAME, "points": {POINT: 0, "B": "200 mm"}},
            3: {"points": {"B": 0}, "slides": {"on": 0}},
        },
        driver={"link": 1, "speed": "10 rad/s", "start": "90 deg"},
        loads=[{"link": 3, "at": "B", "force": ["1234 N", 0]}],
    )


def long_names():
    """Each name has the most letters that one may have, and the widest."""
    first, second = "W" * 60, "M" * 60
    return Mechanism(
        title="Ж" * 150,
        frame={"points": {"O": 0}},
        links={
            1: {"points": {"O": 0, first: "50 mm"}},
            2: {"name": "Щ" * 60, "points": {first: 0, second: "200 mm"}},
            3: {"points": {second: 0}, "slides": {"on": 0}},
        },
        driver={"link": 1, "speed": "10 rad/s", "start": "60 deg"},
        loads=[{"link": 3, "at": second, "force": ["100 N", 0]}],
    )


def pushed(**driver):
    """An elliptic trammel, driven by one of its sliders."""
    return Mechanism(
        frame={"points": {"O": 0}},
        links={
            1: {"points": {"A": 0}, "slides": {"on": 0}},
            2: {"points": {"A": 0, "B": "100 mm"}},
            3: {"points": {"B": 0}, "slides": {"on": 0, "angle": "90 deg"}},
        },
        driver={"link": 1, "speed": "1 m/s", "start": "60 mm", **driver},
        loads=[{"link": 3, "at": "B", "force": [0, "-100 N"]}],
    )


def rocking():
    """Its crank stops at ±105.96°."""
    return four_bar(100, 60, 70, 60, near=(110, 60))


def rubbing(coefficient=0.1, **driver):
    keys = example("slider-crank")
    friction = [{"slider": 3, "coefficient": coefficient}, {"at": "A", "radius": "15 mm", "coefficient": 0.1}]
    return Mechanism(**keys | {"friction": friction, "driver": keys["driver"] | driver})


def plain(text):
    """With its subscripts on the line: "Mb, N·m"."""
    return "".join(piece if isinstance(piece, str) else flat(piece) for piece in settled(text))


def document(mechanism, at=None, language="en", workbook=False, chapters=None, **settings):
    with warnings.catch_warnings(), in_language(language):
        warnings.simplefilter("ignore", VecmechWarning)
        mechanism = load(mechanism) if isinstance(mechanism, str) else mechanism
        return document_of(
            project_of(mechanism, at, workbook=workbook, **settings), workbook, chosen_chapters(chapters, None)
        )


def squeezed(text):
    """Without spaces, and without the marks where a long word may break."""
    return re.sub(r"[\s\u200b]", "", text)


def pdf_pages(content):
    return [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages]


def without_charts(note):
    """Charts take most of a writer's time, and they are the same in every format."""
    charts = [block for block in note.blocks if isinstance(block, Figure) and isinstance(block.picture, Chart)]
    return replace(note, blocks=[block for block in note.blocks if block not in charts])


def words_of(note):
    """Every sentence, heading, caption, cell and equation, as plain text."""
    for block in note.blocks:
        match block:
            case Heading(text):
                yield text
            case Paragraph(text):
                yield plain(text)
            case Equation(lines):
                yield from map(flat, lines)
            case Table(caption, headers, rows):
                yield from map(plain, [caption, *headers, *(cell for row in rows for cell in row)])
            case Figure(picture):
                yield from (picture.title, *map(plain, notes_of(block)))


def stored(name):
    """An example's results at 12 positions, from a solver in absolute coordinates."""
    return json.loads((Path(__file__).parent / "expected" / f"{name}.json").read_text())
