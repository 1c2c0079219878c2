"""`vecmech report`, `write_report` and `solve --csv`."""

import csv
import errno
import io
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import vecmech
from tests.support.reports import hostile, pdf_pages, pushed, rocking, stored
from vecmech import VecmechError, load

MOMENTS = stored("whitworth")["balancing"]["moment"]


def test_the_command_writes_the_note_in_the_language_asked_for(cli):
    pushed().save("trammel.toml")
    assert cli("report", "trammel.toml", "--at=30 mm", "--lang", "pl", "-o", "a.PDF")[:2] == (0, "Zapisano a.PDF.\n")
    assert "Spis treści" in pdf_pages(Path("a.PDF").read_bytes())[1]


def test_options_reach_the_workbook(cli):
    assert cli("report", "whitworth", "--positions", 4, "--units", "US", "-o", "a.xlsx")[0] == 0
    header, *values = next(openpyxl.load_workbook("a.xlsx")["Balancing"].iter_cols(2, 2, values_only=True))
    assert header == "M_b, lbf·in"
    assert values == pytest.approx([moment / (4.4482216152605 * 0.0254) for moment in MOMENTS[::3]])


def test_a_wrong_answer_is_written_up_and_sets_the_status(cli):
    Path("mine.txt").write_text("omega_3 = 9 rad/s")
    status, out, _ = cli("report", "whitworth", "--at=165 deg", "--answers", "mine.txt", "-o", "a.xlsx")
    assert status == 1 and "something wrong" in out and Path("a.xlsx").exists()


def test_a_file_is_replaced_only_with_force(cli):
    Path("a.dxf").write_text("mine")
    status, _, error = cli("report", "scotch-yoke", "-o", "a.dxf")
    assert (status, Path("a.dxf").read_text()) == (2, "mine") and "already exists" in error
    assert cli("report", "scotch-yoke", "-o", "a.dxf", "--overwrite")[0] == 0
    assert "VELOCITY_PLAN" in Path("a.dxf").read_text()


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        (["-o", "a.txt"], "must end in .pdf, .docx, .html, .xlsx or .dxf"),
        (["-o", "no/a.pdf"], 'there is no folder "no"; create it first'),
        (["-o", "a.docx", "--sheet", "A3"], "a drawing sheet is a .pdf or a .dxf"),
        (["-o", "a.pdf", "--sheet", "A0"], "choose A1, A2, A3 or A4"),
        (["-o", "a.pdf", "--positions", "5000"], "use vecmech solve --csv"),
        (["-o", "a.pdf", *["--at=1 deg"] * 25], "work at most 24 in full"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(cli, arguments, cure):
    status, _, error = cli("report", "four-bar", *arguments)
    assert status == 2 and cure in error and not list(Path().iterdir())


@pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
def test_a_position_out_of_reach_is_refused_with_the_limits(tmp_path):
    with pytest.raises(VecmechError, match=r"does not assemble at 180°.*105\.96°.*choose a position"):
        vecmech.write_report(rocking(), tmp_path / "a.pdf", at=["40 deg", "180 deg"])


def test_a_locked_file_is_left_as_it_was(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    (path := tmp_path / "a.xlsx").write_text("mine")
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(VecmechError, match=r"a\.xlsx: cannot be written \(Permission denied\); close it"):
        vecmech.write_report(load("scotch-yoke"), path, overwrite=True)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["mine"]


def test_no_writers_library_is_loaded_until_it_is_needed():
    code = "import sys, vecmech.cli.report, vecmech.cli.solve; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "vecmech.report.writing" in loaded and not {"typst", "docx", "ezdxf", "matplotlib", "openpyxl"} & set(loaded)


def test_solve_prints_csv_with_units_in_its_headers(cli):
    rows = list(csv.DictReader(io.StringIO(cli("solve", "whitworth", "--csv")[1])))
    assert [float(row["M_b, N·m"]) for row in rows] == pytest.approx(MOMENTS, rel=1e-9)
    assert [float(row["phi_1, °"]) for row in rows] == list(range(135, 495, 30))


def test_a_csv_file_has_the_languages_decimal_mark_and_is_not_overwritten(cli):
    assert cli("solve", "whitworth", "--lang", "uk", "-o", "a.csv")[0] == 0
    rows = list(csv.DictReader(io.StringIO(Path("a.csv").read_text(encoding="utf-8-sig")), delimiter=";"))
    assert rows[1]["M_b, Н·м"].startswith(f"{MOMENTS[1]:.6f}"[:-1].replace(".", ","))
    assert cli("solve", "four-bar", "-o", "a.csv")[0] == 2
    assert cli("solve", "four-bar", "-o", "a.csv", "--overwrite")[0] == 0


def test_csv_leaves_a_gap_where_there_is_no_value_and_holds_no_formula(cli):
    rocking().save("rocking.toml")
    rows = list(csv.DictReader(io.StringIO(cli("solve", "rocking.toml", "--csv")[1])))
    assert [row["M_b, N·m"] == "" for row in rows] == [4 <= k <= 8 for k in range(12)]
    hostile().save("odd.toml")
    headers = next(csv.reader(io.StringIO(cli("solve", "odd.toml", "--csv")[1])))
    assert "phi_=x$#_, °" in headers and all(header[0].isalpha() for header in headers)


def test_a_note_on_a_machine_that_stalls_asks_for_a_fluctuation_and_then_concludes_with_its_flywheel(cli, tmp_path):
    assert "--fluctuation" in cli("report", "cutting-shaper", "-o", "a.xlsx")[2]
    assert cli("report", "cutting-shaper", "--fluctuation", "1/20", "-o", "a.html") == (0, "Wrote a.html.\n", "")
    assert "keeps the fluctuation at 0.05." in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_a_note_finds_the_fluctuation_with_a_given_flywheel(cli, tmp_path):
    """100 N on a crank of 0.1 m swings the energy by 20 J, and δ = 20 J / (4 kg·m² · (10 rad/s)²)."""
    vecmech.Mechanism(
        frame={"points": {"O": 0}},
        links={1: {"points": {"O": 0, "A": "0.1 m"}}},
        driver={"link": 1, "speed": "10 rad/s"},
        loads=[{"link": 1, "at": "A", "force": "100 N"}],
    ).save(tmp_path / "crank.toml")
    assert cli("report", "crank.toml", "--flywheel", "4 kg*m^2", "-o", "a.html") == (0, "Wrote a.html.\n", "")
    assert "keeps the fluctuation at 0.05." in (tmp_path / "a.html").read_text(encoding="utf-8")
