"""Whatever can be shown can be handed in, in any format, units, figures and language."""

import html
import re
import warnings

import docx
import ezdxf
import openpyxl
import pytest

from tests.support.reports import pdf_pages, squeezed
from vecmech import (
    Given,
    VecmechError,
    VecmechWarning,
    check,
    draw,
    load,
    methods,
    scalar,
    show,
    synthesis,
    unknown,
    write_document,
)

CRANK, SHAPER = load("slider-crank"), load("whitworth")


def found():
    x = unknown("x", "mm")
    return Given(3 * x == scalar("100 mm").named("a")).find(x)


RESULTS = {
    "found": found,
    "solution": lambda: SHAPER.solve(at="165 deg"),
    "steps": lambda: SHAPER.solve(at="165 deg").steps.select("velocities"),
    "cycle": lambda: load("offset-slider-crank").cycle(),
    "machine": lambda: SHAPER.machine(fluctuation=0.05),
    "a machine's steps": lambda: SHAPER.machine(fluctuation=0.05).steps,
    "design": lambda: synthesis.whitworth("180 mm", 3, pivots="50 mm"),
    "a design's steps": lambda: synthesis.whitworth("180 mm", 3, pivots="50 mm").steps,
    "marking": lambda: check(CRANK, "v_B = 3.14159 m/s", at="60 deg"),
    "contours": lambda: methods.contours(SHAPER, at="165 deg"),
    "diagram": lambda: methods.diagram(CRANK, "s_3").differentiate(),
    "differences": lambda: methods.diagram(CRANK, "s_3").central_differences(),
    "series": lambda: methods.SliderCrank("50 mm", "200 mm", "10 rad/s").slider(),
    "harmonics": lambda: methods.harmonics(CRANK, "s_3"),
    "marks": lambda: methods.marked_path(load("four-bar"), "B", 12),
    "comparison": lambda: methods.marked_path(load("four-bar"), "B", 12).comparison(),
}


@pytest.fixture(scope="module", params=RESULTS)
def result(request):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", VecmechWarning)
        return RESULTS[request.param]()


def test_a_result_obeys_the_units_the_figures_and_the_language(result, capsys):
    def shown(**look):
        show(result, **look)
        return capsys.readouterr().out

    assert re.search(r"\b(in|lbf)\b(?! [a-z])", shown(units="US")) and shown(units="US") != shown(units="SI")
    assert max(map(len, re.findall(r"\d+", shown(figures=9).replace(".", "")))) >= 9
    assert re.search(r"\d,\d", shown(language="uk")) and not re.search(r"\d\.\d", shown(language="uk"))


@pytest.mark.parametrize("kind", ["pdf", "docx", "html", "xlsx"])
def test_a_result_goes_into_any_document(result, kind, tmp_path):
    write_document(path := tmp_path / f"result.{kind}", "=My <b>words</b>", result, title="Lab 3")
    read = {
        "pdf": lambda: "".join(pdf_pages(path.read_bytes())),
        "docx": lambda: "".join(docx.Document(path).element.itertext()),
        "html": lambda: html.unescape(re.sub(r"<(style|svg).*?</\1>|<[^>]*>", "", path.read_text("utf-8"), flags=re.S)),
        "xlsx": lambda: str([list(sheet.values) for sheet in openpyxl.load_workbook(path)]),
    }
    before, _, after = squeezed(read[kind]()).partition("=My<b>words</b>")
    assert "Lab3" in before and len(re.findall(r"\d", before + after)) > 8


def test_one_step_of_a_machine_is_shown(capsys):
    show(SHAPER.machine(fluctuation=0.05).steps[0])
    assert re.search(r"phi_1 = \d+°", capsys.readouterr().out)


def test_a_marking_has_the_figures_that_were_asked_for(capsys):
    show(check(CRANK, "v_A = 7.85 m/s", at="60 deg"), figures=7)
    assert "7.853982 m/s" in capsys.readouterr().out  # 50 mm at 1500 rpm is 2.5π m/s


def test_a_workbook_has_a_tables_numbers_as_numbers(tmp_path):
    series = methods.SliderCrank("50 mm", "200 mm", "10 rad/s").slider(["0 deg", "90 deg"])
    write_document(tmp_path / "a.xlsx", series, units="mm", language="pl")
    header, _, at_90 = openpyxl.load_workbook(tmp_path / "a.xlsx").worksheets[0].values
    assert header[2] == "S z szeregu, mm" and at_90[2] == 56.25  # r(1 + λ/2)


def test_a_drawing_goes_on_a_sheet_and_a_graph_is_named_as_left_out(tmp_path):
    solution = CRANK.solve(12)
    with pytest.warns(VecmechWarning, match="has no graphs"):
        write_document(tmp_path / "a.dxf", draw.scheme(solution), draw.graph(solution.input, solution.balancing))
    assert ezdxf.readfile(tmp_path / "a.dxf").modelspace().query('*[layer=="DRAWING"]')
    with pytest.raises(VecmechError, match="nothing here is drawn to scale"):
        write_document(tmp_path / "b.dxf", solution)
    with pytest.raises(VecmechError, match="exists"):
        write_document(tmp_path / "a.dxf", draw.scheme(solution))
