import datetime

import openpyxl
import pytest

from vecmech import VecmechError, VecmechWarning
from vecmech.algebra import kinds
from vecmech.document.writers.spreadsheet import write_table
from vecmech.tables import read_table


def table(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "marks.csv"
    path.write_bytes(text.encode(encoding))
    return read_table(path)


def workbook(tmp_path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "marks.xlsx")
    return read_table(tmp_path / "marks.xlsx")


@pytest.mark.parametrize(
    "text",
    [
        "x [mm],y [mm]\n1.5,2\n-3,4.25\n",
        "x (mm), y (mm)\r\n1.5, 2\r\n\r\n−3, 4.25\r\n",
        '"x, mm","y, mm"\n"1,5",2\n-3,"4,25"\n',
        "x, mm,y, mm\n1.5,2\n-3,4.25\n",
        "x, мм;y, мм\n1,5;2\n;\n-3;4,25\n",
        "Lab 3, the marked path\nVariant;7\n\nx, mm;y, mm\n1,5;2\n-3;4,25\n",
        "Marks, second try\nx [mm],y [mm]\n1.5,2\n-3,4.25\n",
        "sep=;\nx / mm;y / mm;\n1,5;2;\n-3;4,25;\n",
        "X\tY\nmm\tcm\n1,5\t0,2\n-3\t0,425\n",
        "x,y\n1.5 mm,0.2 cm\n# a remark\n-0.003 m,4.25mm\n",
        ",x [mm],y [mm]\n0,1.5,2\n1,-3,4.25\n",
    ],
)
def test_a_table_is_read_however_it_was_saved(tmp_path, text):
    marks = table(tmp_path, text)
    assert marks.column("x", kinds.LENGTH).si == pytest.approx([0.0015, -0.003])
    assert marks.column("y", kinds.LENGTH).si == pytest.approx([0.002, 0.00425])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_any_encoding_is_read(tmp_path, encoding):
    marks = table(tmp_path, "Шлях точки\nкут, град;шлях, мм\n30;1,5\n", encoding)
    assert marks.names == ["кут", "шлях"]
    assert marks.column("шлях", kinds.LENGTH).si == pytest.approx([0.0015])


@pytest.mark.parametrize("header", ["x, mm", "x [mm]"])
def test_a_lone_column_keeps_its_decimal_commas(tmp_path, header):
    assert table(tmp_path, f"{header}\n1,5\n2,25\n").column("x").si == pytest.approx([0.0015, 0.00225])


def test_a_unit_may_be_supplied_for_a_bare_column(tmp_path):
    assert table(tmp_path, "x;y\n1;2\n").column("x", kinds.LENGTH, "cm").si == pytest.approx([0.01])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x [mm];y\n1;2\n\nabc;3\n", 'marks.csv, row 4, column "x": cannot read "abc"'),
        ("x [mm];y\n1;2\n;3\n", 'row 3, column "x": is empty'),
        ("x [kg];y\n1;2\n", "is a mass; a length is needed"),
        ("x, mmm;y\n1;2\n", 'the unit "mmm" is not known'),
        ("x;y\n1;2\n", "has no unit"),
        ("x [mm];y\n1,500;2\n", "may mean 1.5 or 1500"),
        ("x [mm],y [mm]\n1,5,2,5\n", "row 2: has 4 cells under 2 headings"),
        ("x,s\n1,5\n2,5\n", "may be one number or two"),
        ("x [mm];x [mm]\n1;2\n", "2 columns are headed"),
        ("xx [mm];y\n1;2\n", 'did you mean "xx"'),
        ('x [mm],y\n1,"2\n3,4\n5,6\n', "row 2: a quotation mark is not closed"),
        ("1;2\n3;4\n", "has no header"),
        ("x;y\n", "has no rows"),
        ("\n\n", "is empty"),
    ],
)
def test_an_error_names_the_place_and_the_cause(tmp_path, text, words):
    with pytest.raises(VecmechError) as error:
        table(tmp_path, text).column("x", kinds.LENGTH)
    assert words in str(error.value)


def test_a_workbook_mixes_numbers_and_text(tmp_path):
    marks = workbook(tmp_path, ["Marks"], [], [None, "x, mm"], [None, 1.234], [None, "2,5"], [None, 3])
    assert marks.column("x", kinds.LENGTH).si == pytest.approx([0.001234, 0.0025, 0.003])


@pytest.mark.parametrize(("cell", "words"), [(datetime.date(2020, 5, 1), "is a date"), ("=1+2", "no stored result")])
def test_a_cell_that_holds_no_number_is_refused(tmp_path, cell, words):
    with pytest.raises(VecmechError, match=f"row 3.*{words}"):
        workbook(tmp_path, ["x, mm"], [1], [cell]).column("x")


def test_other_sheets_are_not_passed_over_in_silence(tmp_path):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("More")):
        sheet.append(["x, mm"])
        sheet.append([1])
    book.save(tmp_path / "two.xlsx")
    with pytest.warns(VecmechWarning, match="only the first sheet"):
        read_table(tmp_path / "two.xlsx")


def test_a_damaged_workbook_is_refused(tmp_path):
    (tmp_path / "bad.xlsx").write_bytes(b"PK\x03\x04 and no more")
    with pytest.raises(VecmechError, match="not a workbook"):
        read_table(tmp_path / "bad.xlsx")


def test_written_text_stays_text(tmp_path):
    rows = [["who", "x, mm"], ["=1+2", -1.5], ["007", float("nan")]]
    write_table(tmp_path / "out.xlsx", rows)
    write_table(tmp_path / "out.csv", rows)
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [("=1+2", "s"), ("007", "s")]
    assert (tmp_path / "out.csv").read_text("utf-8-sig").splitlines() == ['who,"x, mm"', "'=1+2,-1.5", "007,"]
    with pytest.raises(VecmechError, match="already exists"):
        write_table(tmp_path / "out.csv", rows)
