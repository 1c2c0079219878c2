"""Reading [[loads]], and the files of their tables."""

import tomllib

import pytest
from openpyxl import Workbook

from tests.analysis.test_loads import slider_crank
from vecmech import Mechanism, VecmechError, VecmechWarning, load
from vecmech.model.examples import examples

MECHANISM = """
parameters = { r = "50 mm" }
frame = { points = { O = 0 } }
links.1 = { points = { O = 0, A = "= r" } }
driver = { link = "1", speed = "10 rad/s" }
loads = [{ link = "1", moment = { table = "%s"%s } }]
"""


def moments(mechanism):
    return (-mechanism.solve(at=["45 deg", "270 deg"]).balancing.si).tolist()


@pytest.fixture
def file(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "m.csv").write_text("Момент\nφ, град;M, кН·м\n0;0\n90;1,5\n360;0\n", encoding="utf-16")
    (path := tmp_path / "crank.toml").write_text(MECHANISM % ("data/m.csv", ""))
    return path


def test_a_table_is_found_beside_its_mechanism_and_outlives_its_file(file):
    mechanism = load(file)
    (file.parent / "data" / "m.csv").unlink()
    assert moments(mechanism) == moments(mechanism.with_parameters(r="60 mm")) == pytest.approx([750, 500])


def test_saving_keeps_the_name_where_it_finds_the_table_and_writes_the_rows_elsewhere(file):
    beside, away = file.with_name("copy.toml"), file.parent / "data" / "copy.toml"
    for target in (beside, away):
        load(file).save(target)
        assert moments(load(target)) == pytest.approx([750, 500])
    assert tomllib.loads(beside.read_text())["loads"][0]["moment"] == {"table": "data/m.csv"}
    assert "m.csv" not in away.read_text()


def test_columns_are_picked_from_a_workbook(tmp_path):
    book = Workbook()
    for row in (["No.", "M, N*m", "phi, deg"], [1, 0, 0], [2, 1500, 90], [3, 0, 360]):
        book.active.append(row)
    book.save(tmp_path / "m.xlsx")
    (path := tmp_path / "crank.toml").write_text(MECHANISM % ("m.xlsx", ', columns = ["phi", "M"]'))
    assert moments(load(path)) == pytest.approx([750, 500])


def test_the_positions_are_known_by_their_unit_and_no_column_of_values_is_dropped(file):
    table = file.parent / "data" / "m.csv"
    table.write_text("No.;M, N*m;phi, deg;Remarks\n1;0;0;\n2;1500;90;peak\n3;0;360;\n")
    assert moments(load(file)) == pytest.approx([750, 500])
    table.write_text("phi, deg;M, N*m;back\n0;0;5\n360;0;5\n")
    with pytest.raises(VecmechError, match=r'column "back": .* has no unit'):
        load(file)


@pytest.mark.parametrize("name", ["engine", "cutting-shaper"])
def test_an_example_works_where_it_is_copied_to(cli, name):
    assert cli("examples", name, "-o", "mine.toml")[0] == 0
    assert len(load("mine.toml").model.loads) == examples()[name].read_text(encoding="utf-8").count("[[loads]]")


def table(*rows):
    return {"table": list(rows)}


@pytest.mark.parametrize(
    ("entry", "problem"),
    [
        ({"moment": {"table": "none.csv"}}, r"moment.table: there is no file .*none.csv"),
        ({"moment": "m.csv"}, r'moment = { table = "m.csv" }'),
        ({"moment": table([0, "1 N*m"], [90, "2 N*m"])}, "positions have no unit"),
        ({"moment": table(["deg", "N"], [0, 1], [90, 2])}, "row 2: .* is a force; a moment is needed"),
        ({"moment": table(["deg", "N*m"], [0, 1], [90, 2], [45, 3])}, "row 4: the positions turn back"),
        ({"moment": table(["deg", "N*m"], [0, 1], [90])}, "row 3: each row needs"),
        ({"moment": table(["deg", "N*m"], [0, 1])}, "two positions at least"),
        ({"moment": table(["deg", "N*m"], [0, 1], [1080, 1])}, "spans 1080°, but its cycle has 720°"),
        ({"force": table(["mm", "N"], [0, 1], [9, 1]), "turns": 2}, "tell two turns apart"),
        ({"link": 2, "force": "1 N", "between": [0, "9 mm"]}, "link 2 does not slide"),
        ({"force": "1 N", "between": ["5 %", "95 %"]}, "angles or lengths"),
        ({"force": "1 N", "between": ["300 deg", "60 deg"]}, "either arc"),
        ({"force": "1 N", "between": ["360 deg", "540 deg"]}, "add turns = 2"),
        ({"force": "1 N", "against": 1}, "there is neither"),
        ({"force": "1 N", "axes": "own"}, 'choose "world"'),
        ({"force": "1 N", "bore": "9 mm"}, "bore: does not go with force"),
        ({"pressure": "1 MPa"}, "needs the piston's diameter"),
        ({"link": 2, "pressure": "1 MPa", "bore": "9 mm"}, "link 2 does not slide"),
        ({"stiffness": "1 N/mm"}, "in which it is slack"),
        ({"stiffness": "-1 N/mm", "free": 0}, "is negative"),
        ({"link": 2, "damping": "1 N*s/m"}, "place of its other end"),
        ({"link": 2, "stiffness": "1 N*m/rad", "free": "9 mm"}, "an angle is needed"),
    ],
)
def test_a_bad_load_is_refused_with_its_place(entry, problem):
    with pytest.raises(VecmechError, match=rf"^loads\[1\].*{problem}"):
        slider_crank({"link": 3} | entry)


@pytest.mark.parametrize("text", ["phi, deg;M, N*m\n0;1\n360;1\n", None])
def test_saving_writes_the_rows_if_the_tables_file_has_changed_or_gone(file, text):
    mechanism, table = load(file), file.parent / "data" / "m.csv"
    table.write_text(text) if text else table.unlink()
    mechanism.save(file.with_name("copy.toml"))
    assert moments(load(file.with_name("copy.toml"))) == pytest.approx([750, 500])


def cranked(**load):
    crank = {1: {"points": {"O": 0, "A": "0.5 m"}}}
    return Mechanism(
        frame={"points": {"O": 0}}, links=crank, driver={"link": 1, "speed": 0}, loads=[{"link": 1, **load}]
    )


@pytest.mark.parametrize(
    ("headings", "words"),
    [
        ("F x10^3 [N]", "has a factor"),
        ("F (x1000) [N]", "has a factor"),
        ("F·10⁻³, N", "has a factor"),
        ("F·10-3, N", "has a factor"),
        ("F·103, N", "has a factor"),
        ("F/1000, N", "has a factor"),
        ("Fx1000, N", "has a factor"),
        ("Fx [N];Fy [N]", "two components"),
    ],
)
def test_a_heading_that_changes_what_the_numbers_mean_is_refused(tmp_path, headings, words):
    cells = ";1" * (1 + headings.count(";"))
    (path := tmp_path / "load.csv").write_text(f"phi [deg];{headings}\n0{cells}\n360{cells}\n", encoding="utf-8")
    with pytest.raises(VecmechError, match=words):
        cranked(force={"table": str(path)})


def test_whole_turns_of_preload_are_not_lost_without_a_word():
    with pytest.warns(VecmechWarning, match="preload"):
        cranked(stiffness="1 N*m/rad", free="-270 deg")


def test_a_solution_keeps_the_warnings_about_how_its_mechanism_was_read():
    with pytest.warns(VecmechWarning, match="read as 1500"):
        mechanism = cranked(at="A", force=[0, "1,500 N"])
    assert ["read as 1500" in warning for warning in mechanism.solve(at=0).warnings] == [True]


def test_a_heading_may_hold_a_size_or_end_in_x_or_y(tmp_path):
    (path := tmp_path / "load.csv").write_text("phi, deg;F 80×100 max, N;F empty, N\n0;8;1\n360;8;1\n", "utf-8")
    assert cranked(at="A", force={"table": str(path)}).solve(at="90 deg").balancing.si == pytest.approx(4)
