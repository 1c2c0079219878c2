"""Nothing is cut off at a page's edge."""

import io
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from tests.support.reports import document, long_names, plain, without_charts
from vecmech.document import fitting
from vecmech.document.blocks import Equation, Figure, Heading, Table
from vecmech.document.drawing.shapes import Drawing, Line
from vecmech.document.math import Fraction, Token, Wrapped, flat, row, sign, width
from vecmech.document.writers import pdf, word

PPI = 25.4  # a pixel to a millimetre


@pytest.fixture(scope="module")
def crowded(jansen):
    return replace(jansen, blocks=[block for block in jansen.blocks if isinstance(block, Heading | Equation | Table)])


def spilling(files):
    """The pages with ink in the left 25 mm or the right 15 mm, give or take a millimetre."""
    pages = [np.asarray(Image.open(io.BytesIO(png)).convert("L")) for png in pdf.compiled(files, format="png", ppi=PPI)]
    return [number for number, page in enumerate(pages, 1) if min(page[:, :24].min(), page[:, 196:].min()) < 250]


def test_the_largest_example_stays_within_the_margins(crowded):
    assert spilling(pdf.note_sources(crowded)) == []


def test_the_longest_names_stay_within_them_only_because_they_are_fitted():
    note = without_charts(document(long_names()))
    figures = [block for block in note.blocks if isinstance(block, Figure)]
    files = pdf.note_sources(replace(note, blocks=[block for block in note.blocks if block not in figures[1:]]))
    assert spilling(files) == []
    unfitted = files["common.typ"].replace(b"if needed <= room", b"if true")
    assert spilling(files | {"common.typ": unfitted}) != []


@pytest.mark.parametrize("limit", [word._LINE, pdf._LINE])
def test_an_equation_is_broken_to_the_line_and_loses_no_figure(crowded, limit):
    def figures(rows):
        return [letter for each in rows for letter in flat(each) if letter.isalnum()]

    for equation in (block for block in crowded.blocks if isinstance(block, Equation)):
        pieces = [piece for piece, _ in fitting.pieces_of(equation, limit)]
        assert max(map(width, pieces)) <= limit
        assert figures(pieces) == figures(equation.lines)


def test_a_long_root_is_broken_as_a_power():
    terms = row(*[piece for k in range(30) for piece in (sign("+"), Token(f"{k}.5", "number"))][1:])
    pieces = [piece for piece, _ in fitting.pieces_of(Equation([row(Fraction(Wrapped(terms, "root"), terms))]), 60)]
    assert max(map(width, pieces)) <= 60
    assert "".join(map(flat, pieces)) == f"(({flat(terms)})1/2)/({flat(terms)})"


def test_a_wide_table_is_set_in_parts_that_each_have_the_position(crowded):
    table = max((block for block in crowded.blocks if isinstance(block, Table)), key=lambda block: len(block.headers))
    parts = list(fitting.parts_of(table, 84))
    assert len(parts) > 2 and all(sum(part.widths) <= 1 + 1e-9 for part in parts)
    assert all(part.table.headers[:2] == table.headers[:2] for part in parts)
    assert [cell for part in parts for cell in part.table.rows[5][2:]] == table.rows[5][2:]


def test_a_drawing_is_at_its_true_size_or_says_that_it_is_not():
    def printed(length):
        shown = fitting.print_of(Figure(Drawing((Line((0j, length + 0j)),), scale=0.01)), "png")
        ink = np.flatnonzero(np.asarray(Image.open(io.BytesIO(shown.content)).convert("L")).min(axis=0) < 128)
        return np.ptp(ink) * shown.size.real / Image.open(io.BytesIO(shown.content)).width, [*map(plain, shown.notes)]

    assert printed(100) == (pytest.approx(100, abs=0.5), [])
    length, (note,) = printed(330)
    assert length == pytest.approx(165, abs=0.5) and "Printed at 50 %" in note
