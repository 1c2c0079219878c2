"""The drawing sheet, measured in its DXF and its PDF."""

import io
import re
from itertools import combinations

import ezdxf
import numpy as np
import pypdf
import pytest
from ezdxf import bbox
from ezdxf.math import BoundingBox2d
from PIL import Image

from tests.support.reports import NAME, POINT, TITLE, pdf_pages, squeezed, stored
from vecmech.document.pages import Document
from vecmech.document.sheet_layout import sheets_of
from vecmech.document.writers import dxf, pdf, pdf_sheet

EXPECTED = stored("whitworth")


def read(content):
    file = ezdxf.read(io.StringIO(content.decode()))
    assert not file.audit().has_errors and file.units == ezdxf.units.MM
    return file.modelspace()


def texts(space, layer):
    return [text.plain_text() for text in space.query(f'MTEXT[layer=="{layer}"]')]


def measured(space, layer, name):
    """A vector's first line on a layer, times the first scale that is written there."""
    mu = float(next(m[1] for text in texts(space, f"{layer}_TEXT") if (m := re.search(r"μ.* = ([\d.]+) .*/mm", text))))
    lines = space.query(f'LINE[layer=="{layer}"]')
    line = next(e for e in lines if e.has_xdata("VECMECH") and e.get_xdata("VECMECH")[0].value == name)
    return mu * np.array(line.dxf.end - line.dxf.start)


@pytest.mark.parametrize("paper", ["A1", "A4"])
def test_a_length_in_the_dxf_times_its_scale_is_the_value(whitworth, paper):
    space, points = read(dxf.write(whitworth, paper)), EXPECTED["points"]
    assert measured(space, "VELOCITY_PLAN", "v_D") == pytest.approx(points["D"]["velocity"][1], abs=1e-9)
    assert measured(space, "ACCELERATION_PLAN", "a_E") == pytest.approx(points["E"]["acceleration"][1], abs=1e-9)
    force = next(r["force"][1] for r in EXPECTED["reactions"] if (r["by"], r["on"]) == ("3", "4"))
    assert measured(space, "FORCE_PLAN", "R_34") == pytest.approx(force, rel=1e-9)
    assert f"{EXPECTED['balancing']['moment'][1]:.4g} N·m by the lever" in " ".join(texts(space, "LEVER_TEXT"))

    mu = float(re.search(r"μ.* = ([\d.]+) m/mm", " ".join(texts(space, "SCHEME_TEXT")))[1])
    bold = [e for e in space.query('LINE[layer=="SCHEME"]') if e.dxf.lineweight == 60]
    assert pytest.approx(0.27) in [mu * e.dxf.start.distance(e.dxf.end) for e in bold]  # the rod


def test_drawings_lie_apart_inside_the_frame_and_above_the_title_block(jansen):
    for sheet in sheets_of(jansen, "A3"):
        boxes = []
        for panel in sheet.panels:
            pen = dxf._DxfWriter()
            pen.panel(panel, 0j)
            boxes.append(box := bbox.extents(pen.space.query("LINE LWPOLYLINE CIRCLE"), fast=True))
            box.extend(text.dxf.insert for text in pen.space.query("MTEXT"))
            assert box.extmin.x > 20 and box.extmin.y > 29
            assert box.extmax.x < sheet.size.real - 5 and box.extmax.y < sheet.size.imag - 5
        assert not any(BoundingBox2d(a).has_overlap(BoundingBox2d(b)) for a, b in combinations(boxes, 2))


def test_the_pdf_sheet_has_its_papers_size_and_its_plan_is_true_to_scale(whitworth, odd, monkeypatch):
    content = pdf_sheet.write(whitworth, "A1")
    (only,) = pypdf.PdfReader(io.BytesIO(content)).pages
    assert [float(side) * 25.4 / 72 for side in only.mediabox[2:]] == pytest.approx([841, 594])
    assert f"{EXPECTED['balancing']['moment'][1]:.4g}N·mbythelever" in squeezed(pdf_pages(content)[0])

    # With no other drawing on the page, the longest coloured line is the velocity of the crank's pin.
    alone = Document("", "en", [block for block in odd.blocks if getattr(block, "layer", "") == "VELOCITY_PLAN"])
    mu = float(re.search(r"=([\d.]+)\(m/s\)/mm", squeezed(pdf_pages(pdf_sheet.write(alone, "A4"))[0]))[1])
    monkeypatch.setattr(pdf_sheet, "compiled", lambda files: pdf.compiled(files, format="png", ppi=127))
    pixels = np.asarray(Image.open(io.BytesIO(pdf_sheet.write(alone, "A4"))).convert("RGB"), int)
    coloured = np.ptp(pixels, axis=2) > 60
    assert np.ptp(np.flatnonzero(coloured[coloured.sum(axis=1).argmax()])) / 5 == pytest.approx(10 * 0.05 / mu, abs=2.5)


def test_markup_stays_text_on_the_sheet(odd):
    space = read(dxf.write(odd, "A1"))
    assert TITLE[:60] in " ".join(texts(space, "FRAME"))
    assert any(POINT.replace("_", "") in text for text in texts(space, "SCHEME_TEXT"))
    assert squeezed(TITLE[:60]) in squeezed(pdf_pages(pdf_sheet.write(odd, "A1"))[0])


@pytest.mark.parametrize("typed", [TITLE, NAME, "%<\\AcVar Date>% 100%%c \\U+0041 {\\H9;x} ^I"])
def test_cad_reads_no_code_in_a_users_text(typed):
    assert ezdxf.tools.text.plain_mtext(dxf._mtext((typed,))) == typed
