"""`vecmech export`."""

import base64
import io
import re
import shutil
import zipfile
from pathlib import Path

import docx
import nbformat
import pypdf
import pytest
from PIL import Image

from tests.support.reports import TITLE
from vecmech import Mechanism


def write(*cells, **attachments):
    """A cell that begins with "md " is text."""
    made = [
        nbformat.v4.new_markdown_cell(cell[3:], attachments=attachments)
        if cell.startswith("md ")
        else nbformat.v4.new_code_cell(cell)
        for cell in cells
    ]
    nbformat.write(nbformat.v4.new_notebook(cells=made), "a.ipynb")


def text_of(path):
    if path.endswith(".pdf"):
        return " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    if path.endswith(".docx"):
        return "".join(docx.Document(path).element.xpath("//w:t/text() | //m:t/text()"))
    return re.sub("<[^>]*>", "", Path(path).read_text("utf-8").partition("<body>")[2])


def pictures_in(path):
    return Path(path).read_text("utf-8").count("<figure>")


@pytest.mark.parametrize("suffix", ["pdf", "docx", "html"])
def test_a_students_six_bar_is_handed_in_with_its_text_and_the_solvers_numbers(cli, suffix):
    shutil.copy(Path(__file__).with_name("six-bar.ipynb"), "a.ipynb")
    Path("data").mkdir()
    Image.new("RGB", (200, 100), "grey").save("data/photo.jpg")
    assert cli("export", "a.ipynb", "-o", f"a.{suffix}") == (0, f"Wrote a.{suffix}.\n", "")

    links = {
        1: {"O": 0, "A": "60 mm"},
        2: {"A": 0, "B": "220 mm"},
        3: {"C": 0, "B": "140 mm"},
        4: {"B": 0, "D": "260 mm"},
    }
    slider = {"points": {"D": 0}, "slides": {"on": 0, "through": [0, "150 mm"]}}
    mechanism = Mechanism(
        frame={"points": {"O": 0, "C": ["200 mm", "-40 mm"]}},
        links={id: {"points": points} for id, points in links.items()} | {5: slider},
        driver={"link": 1, "speed": "120 rpm", "start": "50 deg"},
        near={"B": ["250 mm", "90 mm"], "D": ["500 mm", "150 mm"]},
    )
    D, text = mechanism.solve(at="50 deg").point("D"), text_of(f"a.{suffix}")
    figures = [f"{each.size.si:.4g}".replace(".", ",") for each in (D.velocity, D.acceleration)]
    for expected in ["Кінематика", "плоскопаралельний", "шарніра", "напрямна", "не виконується", "Знаходимо", *figures]:
        assert expected in text
    assert "unknown(" not in text and "\\" not in text and "$" not in text
    if suffix == "docx":
        xml = zipfile.ZipFile("a.docx").read("word/document.xml").decode()
        assert xml.count("<m:oMath") > 60 and xml.count("<w:drawing>") == 4 and "<m:m>" in xml and "<w:b/>" in xml


def test_the_options_outrank_the_notebook_which_is_not_changed(cli):
    write("%load_ext vecmech\n%vecmech units=mm\nset_language('pl')", "AB = 1.27 * u.cm\nAB > 0\nshow(2 * AB)")
    before = Path("a.ipynb").read_bytes()
    assert cli("export", "a.ipynb", "-o", "a.html")[0] == 0
    assert "12,7mm" in text_of("a.html") and "spełniony" in text_of("a.html") and "u.cm" not in text_of("a.html")
    assert cli("export", "a.ipynb", "-o", "a.html")[0] == 2
    assert cli("export", "a.ipynb", "-o", "a.html", "--overwrite", "--code", "--lang=en", "--units=US")[0] == 0
    assert all(each in text_of("a.html") for each in ("0.5in", "=1in", "holds", "AB = 1.27 * u.cm"))
    assert Path("a.ipynb").read_bytes() == before


@pytest.mark.parametrize(
    ("code", "says"),
    [
        ("%load_ext vecmech\nx = 2 * u.m + scalar('1 s')", "line 2, x: 2 * u.m + 1 * u.s mixes dimensions"),
        ("x = y", "y is not defined"),
        ("x = (", "Python cannot read"),
        ("input()", "EOFError"),
        ("%nothing", "not found"),
        ("import os; os._exit(0)", "Python stopped"),
        ("import ipywidgets\nipywidgets.interact(lambda k: 1 / k, k=0)", "divides by zero"),
    ],
)
def test_a_cell_that_fails_is_named_and_nothing_is_written(cli, code, says):
    write("md # Title", "a = 1", code, "b = 2")
    status, _, err = cli("export", "a.ipynb", "-o", "a.pdf")
    assert status == 2 and "a.ipynb, cell 3, which begins" in err and says in err
    assert [path.name for path in Path().iterdir()] == ["a.ipynb"]


@pytest.mark.parametrize("content", ["", "[]", '{"cells": [1]}', '{"worksheets": []}', "[" * 100_000])
def test_what_is_no_notebook_is_refused(cli, content):
    Path("a.ipynb").write_text(content)
    status, _, err = cli("export", "a.ipynb", "-o", "a.pdf")
    assert status == 2 and "is not a notebook" in err


def test_a_notebook_with_no_extension_keeps_its_outputs_and_its_widgets_stand_still(cli):
    Path("random.py").write_text("raise SystemExit")
    Path("mine.py").write_text("K = 77")
    write(
        "from vecmech import *\nimport ipywidgets, mine, random, pandas\nimport matplotlib.pyplot as plt",
        "print('first'); show(scalar('3 m').named('h')); print('second', mine.K)",
        "plt.plot([1, 2])",
        "view(load('four-bar'))",
        "pandas.DataFrame({'mass': [123.5]})",
        "ipywidgets.interact(lambda k: print('twice', 2 * k), k=21);",
        "from IPython.display import *\nhandle = display(Markdown('old'), display_id=True)",
        "handle.update(Math(r'\\frac{new}{2}'))\nprint('gone')\nclear_output()",
    )
    assert cli("export", "a.ipynb", "-o", "a.html")[0] == 0
    text = text_of("a.html")
    assert re.search(r"(?s)first.*h=3m.*second 77.*mass.*123\.5.*twice 42.*new2", text) and pictures_in("a.html") == 3
    assert not re.search("old|gone|Line2D", text) and "k = 21" in text


def test_pictures_come_from_files_and_attachments_and_what_is_left_out_is_told(cli):
    Image.new("RGB", (20, 10), "red").save(file := io.BytesIO(), "PNG")
    Path("мій рис.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><circle r="9"/></svg>'
    )
    pasted = {"image/png": base64.b64encode(file.getvalue()).decode()}
    text = 'md ![](attachment:p) <img src="мій рис.svg" width=99> '
    text += "![far](https://example.invalid/a.png) ![](a.ipynb) $\\oops$"
    write(text, p=pasted)
    status, _, err = cli("export", "a.ipynb", "-o", "a.html")
    assert status == 0 and pictures_in("a.html") == 2 and "The picture far is missing" in text_of("a.html")
    assert all(each in err for each in ("nothing is fetched", "cannot be read as a picture", "\\oops is not known"))


@pytest.mark.parametrize("suffix", ["pdf", "docx", "html"])
def test_a_users_text_stays_text(cli, suffix):
    write(
        f"%load_ext vecmech\nx = 2 * u.m  # {TITLE}\ny = 2 * x  # <i>#[a]\nprint({TITLE!r})",
        "md <script>hit()</script>ok",
    )
    assert cli("export", "a.ipynb", "-o", f"a.{suffix}", "--code")[0] == 0
    text = text_of(f"a.{suffix}")
    assert text.count("#panic()") == 4 and text.count("#[a]") == 2 and "hit()" not in text
    assert suffix != "html" or not re.search("<script|<i>#", Path("a.html").read_text("utf-8"))
