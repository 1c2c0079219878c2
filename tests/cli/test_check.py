import csv
import json
import math
from pathlib import Path

import openpyxl
import pytest

GUIDE = "ω3 = 3,55 рад/с\naE = 0,9 м/с2\nε3 = 8 рад/с2\n"
VARIANTS = "Студент;Variant;r, mm;n, rpm;phi_1, deg;Note\nА;1;50;100;90\nБ;=2;80,5;;30;late\n"
CRANK = "offset-slider-crank"


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")
    return name


def rows(name):
    return list(csv.reader(Path(name).read_text("utf-8-sig").splitlines()))


def test_json_has_the_verdicts_in_solving_order(cli):
    status, out, _ = cli("check", "whitworth", write("a.txt", GUIDE), "--at=165deg", "--json")
    data = json.loads(out)
    assert (status, data["causes"]) == (1, [])
    assert [(a["name"], a["verdict"]) for a in data["answers"]] == [
        ("omega_3", "right"),
        ("epsilon_3", "wrong"),
        ("a_E", "carried"),
    ]
    numbers = [data["answers"][1][key] for key in ("input", "given", "expected", "error")]
    assert numbers == pytest.approx([math.radians(165), 8, 6.71, 0.192], abs=1e-3)


def test_the_exit_status_tells_right_from_wrong_from_unreadable(cli):
    assert cli("check", "whitworth", write("a.txt", GUIDE), "--at", "165 deg", "--tolerance", "25%")[0] == 0
    status, out, err = cli("check", "whitworth", write("b.txt", "\nomega_9 = 1 rad/s"))
    assert (status, out) == (2, "")
    assert "b.txt, line 2: there is no result" in err


def test_a_hint_hides_the_values_in_json_too(cli):
    write("a.txt", GUIDE + "M_b = 60 N*m")
    for options in ([], ["--json"]):
        _, out, _ = cli("check", "whitworth", "a.txt", "--at=165deg", "--hint", *options)
        assert "wrong" in out
        assert not any(value in out for value in ("6.71", "3.62", "45.8", "1.00"))


def test_the_plan_is_written_but_never_over_a_file(cli):
    arguments = "check", "whitworth", write("a.txt", GUIDE), "--at=165deg", "-o", "plan.svg"
    assert cli(*arguments)[0] == 1
    assert "<svg" in Path("plan.svg").read_text(encoding="utf-8")
    assert "already exists" in cli(*arguments)[2]


def test_the_key_has_each_variant_s_own_answers(cli):
    assert cli("key", CRANK, write("class.csv", VARIANTS), "-o", "key.xlsx")[0] == 0
    sheet = openpyxl.load_workbook("key.xlsx").active
    header, *values = sheet.values
    first, second = (dict(zip(header, row, strict=True)) for row in values)
    assert (second["variant"], sheet["A3"].data_type, second["phi_1, deg"]) == ("=2", "s", 30)
    assert first["v_B, m/s"] == pytest.approx(0.05 * 100 * math.pi / 30, rel=1e-4)  # at 90° the rod does not turn
    assert first["omega_2, rad/s"] == 0
    assert second["a_A, m/s^2"] == pytest.approx(0.0805 * (4 * math.pi) ** 2, rel=1e-4)


def test_a_key_passes_its_own_check(cli):
    cli("key", "whitworth", "--positions", 3, "-o", "key.csv")
    status, out, _ = cli("check", "whitworth", "key.csv", "--tolerance=0.01%", "--json")
    assert status == 0
    assert len(json.loads(out)["answers"]) == 3 * (len(rows("key.csv")[0]) - 2)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("variant;rr, mm\n1;50\n", 'no parameter "rr"; did you mean "r"?'),
        ("variant;r, kg\n1;50\n", 'row 2, column "r": "50 kg" is a mass'),
        ("variant;r, mm\n1;50\n01;60\n", 'row 3: the variant "01" has no label of its own'),
        ("variant;e, mm\n1;30\n2;900\n", "row 3"),
    ],
)
def test_a_bad_variant_is_named(cli, text, words):
    status, _, err = cli("key", CRANK, write("class.csv", text), "-o", "key.csv")
    assert status == 2
    assert words in err
    assert not Path("key.csv").exists()


def test_a_folder_is_summarised_whatever_is_in_it(cli):
    write("work/1.txt", "v_A = 0.524 m/s\n")
    write("work/=second.txt", "variant = 1\nv_A = 5 m/s\na_A = 500 m/s^2\n")
    write("work/third.txt", "v_A = 1 m/s\n")
    write("work/~$lock.xlsx", "")
    Path("work/photo.xlsx").write_bytes(b"PK\x03\x04")
    status, out, _ = cli("check", CRANK, "work", "--variants", write("class.csv", VARIANTS), "-o", "work/marks.csv")
    assert status == 1
    _, first, second, photo, third = rows("work/marks.csv")
    assert first[:6] == ["1.txt", "1", "1", "0", "0", ""]
    assert second[:7] == ["'=second.txt", "1", "0", "1", "1", "v_A", "rpm-as-rad/s"]
    assert "not a workbook" in photo[-1]
    assert "its variant is not known" in third[-1]
    assert "Files: 4. All right: 1. With mistakes: 1. Not checked: 2." in out


def test_a_blank_sheet_is_checked_once_it_is_filled_in(cli):
    for name in ("blank.txt", "blank.xlsx"):
        assert cli("blank", "whitworth", "--at=165deg", "-o", name)[0] == 0
        assert "no answers" in cli("check", "whitworth", name)[2]
    text = Path("blank.txt").read_text(encoding="utf-8")
    assert "6.7" not in text
    write("blank.txt", text.replace("epsilon_3  =", "epsilon_3  = 6,7"))
    book = openpyxl.load_workbook("blank.xlsx")
    next(row for row in book.active if row[0].value == "epsilon_3")[1].value = 6.7
    book.save("blank.xlsx")
    for name in ("blank.txt", "blank.xlsx"):
        status, out, _ = cli("check", "whitworth", name, "--json")
        assert (status, [answer["name"] for answer in json.loads(out)["answers"]]) == (0, ["epsilon_3"])


def test_a_blank_sheet_for_a_cycle_has_a_row_for_each_position(cli):
    cli("blank", "whitworth", "--positions", 4, "-o", "blank.csv")
    assert rows("blank.csv")[1:] == [["135.0"], ["225.0"], ["315.0"], ["405.0"]]
    assert "omega_3, rad/s" in rows("blank.csv")[0]


def test_a_workbook_names_its_variant_by_a_number(cli):
    book = openpyxl.Workbook()
    for row in (["name", "value", "unit"], ["variant", 1], ["v_B", 0.524, "m/s"]):  # ωr, at that variant's 90°
        book.active.append(row)
    book.save("mine.xlsx")
    assert cli("check", CRANK, "mine.xlsx", "--variants", write("class.csv", VARIANTS))[0] == 0
    assert cli("check", CRANK, "mine.xlsx")[0] == 1


def test_a_sheet_in_another_language_is_read_back(cli):
    cli("blank", CRANK, "--at=90deg", "--lang", "uk", "-o", "blank.csv")
    text = Path("blank.csv").read_text("utf-8-sig")
    assert "швидкість точки B" in text
    status, out, _ = cli("check", CRANK, write("blank.csv", text.replace("v_B;;", "v_B;0,754;")), "--lang", "uk")
    assert (status, "0,754 м/с" in out) == (0, True)


@pytest.mark.parametrize("command", ["key", "blank"])
def test_a_sheet_never_replaces_a_file_unasked(cli, command):
    assert "already exists" in cli(command, CRANK, "-o", write("mine.csv", "work"))[2]
    assert rows("mine.csv") == [["work"]]


def test_a_variant_that_cannot_be_looked_up_is_not_passed_over(cli):
    answers = write("a.txt", "variant = 1\nat = 30 deg\nv_A = 0.524 m/s\n")
    assert "--variants" in cli("check", CRANK, answers)[2]
    status, _, err = cli("check", CRANK, answers, "--variants", write("class.csv", VARIANTS))
    assert status == 2 and "asked at 90°, by class.csv, row 2" in err
    assert "no answers" in cli("check", CRANK, write("empty.txt", "\n"), "--variants", "class.csv")[2]
