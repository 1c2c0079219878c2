"""Each format of the note, read back."""

import io
import re
import zipfile
from html.parser import HTMLParser

import docx
import numpy as np
import openpyxl
import pytest
from lxml import etree

from tests.support import browser
from tests.support.reports import (
    LINK,
    NAME,
    POINT,
    TITLE,
    document,
    hostile,
    pdf_pages,
    squeezed,
    stored,
    without_charts,
)
from vecmech.document.blocks import Equation, Figure, Heading
from vecmech.document.writers import html as page
from vecmech.document.writers import pdf, word
from vecmech.document.writers import xlsx as workbook

MOMENTS = stored("whitworth")["balancing"]["moment"]
AT_165 = f"{MOMENTS[1]:.4g}N·m"
ODD_MOMENT = "61.7N·m"  # 1234 N × 50 mm, with the crank at right angles to the guide
OFFICE_MATH = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"


class Parsed(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.tags, self.text, self.links = [], "", []
        self.feed(content.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data if self.tags[-1:] not in (["script"], ["style"]) else ""


def test_the_pdf_has_the_balancing_moment_and_true_contents(whitworth):
    pages = [squeezed(text) for text in pdf_pages(pdf.write(whitworth))]
    assert f"𝑀𝑏={AT_165}" in "".join(pages)
    for chapter, name in ((4, "Velocities"), (12, "Balancingmomentandforce")):
        title = f"{chapter}{name}"
        number = int(re.search(rf"{title}[.\u2060]+(\d+?){chapter}\.1", pages[1])[1])
        assert title in pages[number - 1]


def test_the_docx_has_native_equations_and_real_headings(whitworth):
    note = without_charts(whitworth)
    file = docx.Document(io.BytesIO(word.write(note)))
    equations = [
        squeezed("".join(text.text for text in line.iter(f"{OFFICE_MATH}t")))
        for line in file.element.iter(f"{OFFICE_MATH}oMathPara")
    ]
    assert f"Mb={AT_165}k↺" in equations
    assert len(equations) >= sum(len(block.lines) for block in note.blocks if isinstance(block, Equation))
    headings = [(p.style.name, p.text) for p in file.paragraphs if p._p.style in ("Heading1", "Heading2")]
    assert headings == [(f"Heading {b.level}", f"{b.number} {b.text}") for b in note.blocks if isinstance(b, Heading)]
    marks = set(file.element.xpath("//w:bookmarkStart/@w:name"))
    assert set(re.findall(r"PAGEREF (\w+)", file.element.xml)) == marks and "TOC \\o" in file.element.xml
    assert len(file.inline_shapes) == sum(isinstance(block, Figure) for block in note.blocks)


def test_the_workbook_has_unrounded_numbers_under_units():
    book = openpyxl.load_workbook(io.BytesIO(workbook.write(document("whitworth", "165 deg", workbook=True))))

    def column(sheet, header):
        return next(values[1:] for values in book[sheet].iter_cols(values_only=True) if values[0] == header)

    assert column("Balancing", "M_b, N·m") == pytest.approx(MOMENTS, rel=1e-9)
    assert column("Worked positions", "M_b, N·m") == pytest.approx(MOMENTS[1:2], rel=1e-9)
    point = stored("whitworth")["points"]["S4"]
    assert column("Points", "x_S4, mm") == pytest.approx(1000 * np.array(point["position"])[:, 0], rel=1e-9)
    assert column("Points", "a_S4.y, m/s²") == pytest.approx(np.array(point["acceleration"])[:, 1], abs=1e-8)


def test_the_workbook_keeps_the_warnings():
    book = openpyxl.load_workbook(io.BytesIO(workbook.write(document("parallelogram", "0 deg", workbook=True))))
    assert any("dead point at 0°" in cell.value for cell in book["Notes"]["A"])
    assert [cell.value for cell in book["Worked positions"][2]][-3:] == [None] * 3


@pytest.fixture(scope="module")
def odd_page(odd):
    return page.write(without_charts(odd))


def test_the_page_has_the_moment_needs_no_network_and_keeps_markup_as_text(odd_page):
    parsed = Parsed(odd_page)
    assert f"Mb={ODD_MOMENT}" in squeezed(parsed.text).replace("→", "")
    assert all(text in parsed.text for text in (TITLE, POINT, LINK, NAME))
    assert parsed.tags.count("script") == 2 and "b" not in parsed.tags
    assert all(link.startswith(("#", "data:")) for link in parsed.links)
    assert set(re.findall(rb"url\((\w+)", odd_page)) == {b"data"}


@pytest.mark.skipif(not browser.CHROMIUM, reason="needs Chromium")
def test_the_animation_moves_in_a_browser(odd_page):
    with browser.page() as tab:
        errors = []
        tab.on("pageerror", errors.append)
        tab.context.set_offline(True)
        tab.set_content(odd_page.decode())
        tab.locator("#animation input").fill("30")
        assert "120" in tab.locator("#animation .position").inner_text()
        assert (tab.title(), tab.evaluate("window.hit"), errors) == (TITLE, None, [])
        assert tab.evaluate("document.fonts.ready.then(f => [...f].map(face => face.status))") == ["loaded"] * 4


def test_markup_stays_text_in_the_pdf(odd):
    text = squeezed("".join(pdf_pages(pdf.write(without_charts(odd)))))
    assert all(squeezed(typed) in text for typed in (TITLE, POINT, LINK, NAME, ODD_MOMENT))


def test_markup_stays_text_in_the_docx(odd):
    body = etree.fromstring(zipfile.ZipFile(io.BytesIO(word.write(without_charts(odd)))).read("word/document.xml"))
    text = "".join(element.text or "" for element in body.iter("{*}t"))
    assert all(typed in text for typed in (TITLE, POINT, LINK, NAME))
    assert not set('"\\{}') & set("".join(element.text for element in body.iter(f"{OFFICE_MATH}t")))
    assert {code.text.split()[0] for code in body.iter("{*}instrText")} == {"TOC", "PAGEREF"}


def test_no_cell_of_the_workbook_is_a_formula():
    book = openpyxl.load_workbook(io.BytesIO(workbook.write(document(hostile(), workbook=True))))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert {TITLE, f"omega_{LINK}, rad/s"} <= {cell.value for cell in cells}
