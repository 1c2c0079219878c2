import pytest

from tests.support.mechanisms import example
from vecmech import Mechanism, VecmechError, load, polar, u, vec
from vecmech.model.examples import examples

TEXT = examples()["whitworth"].read_text(encoding="utf-8")
BALANCING = load("whitworth").solve().balancing.si


def written(folder, text, encoding="utf-8"):
    (folder / "pump.toml").write_bytes(text.encode(encoding))
    return folder / "pump.toml"


@pytest.mark.parametrize(
    ("encoding", "title"),
    [(encoding, "Стругальний верстат") for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251")]
    + [("cp1250", "Strugarka poprzeczna z łącznikiem, ćwiczenie")],
)
def test_a_file_reads_alike_in_any_encoding(tmp_path, encoding, title):
    text = TEXT.replace("Whitworth quick-return mechanism", title).replace("\n", "\r\n")
    mechanism = load(written(tmp_path, text, encoding))
    assert mechanism.title == title
    assert mechanism.solve().balancing.si == pytest.approx(BALANCING)


def test_a_damaged_byte_is_named_and_does_not_garble_the_rest(tmp_path):
    path = written(tmp_path, TEXT.replace("Whitworth", "Стругальний"))
    path.write_bytes(path.read_bytes().replace(b"gravity", b"\xffgravity"))
    with pytest.raises(VecmechError, match="line 3 holds bytes that are not text"):
        load(path)


def test_letters_that_look_alike_are_one_name(tmp_path):
    solution = load(written(tmp_path, TEXT.replace("{ B = 0 }", '{ "В" = 0 }').replace('at = "E"', 'at = "Е"'))).solve()
    assert solution.balancing.si == pytest.approx(BALANCING)
    assert solution.point("В").name == "B"


def test_decimal_commas_elsewhere_settle_a_doubtful_number(tmp_path):
    text = TEXT.replace("-1500 N", "-1,500 kN")
    for number in ("9.8 ", "70.71", "0.1 ", "0.2 ", "31.5"):
        text = text.replace(number, number.replace(".", ","))
    assert load(written(tmp_path, text)).solve().balancing.si == pytest.approx(BALANCING)


def test_python_may_give_quantities_and_vectors():
    keys = example("whitworth")
    keys["frame"]["points"]["C"] = vec(0, 5, "cm")
    keys["links"]["4"]["points"]["E"] = [270, 0] * u.mm
    keys["driver"]["speed"] = 48 / u.min
    keys["loads"][0]["force"] = polar(1.5 * u.kN, 180 * u.deg)
    assert Mechanism(**keys).solve().balancing.si == pytest.approx(BALANCING)


def test_parameters_feed_formulas_and_can_be_changed():
    keys = example("whitworth")
    keys["parameters"] = {"CD": "= stroke / 2", "stroke": "160 mm"}
    keys["links"]["3"]["points"] |= {"D": "= CD", "S3": "= CD / 2"}
    mechanism = Mechanism(**keys)
    assert mechanism.with_parameters(stroke="18 cm").solve().balancing.si == pytest.approx(BALANCING)
    assert mechanism.parameters["CD"].to("mm").magnitude == pytest.approx(80)
    with pytest.raises(VecmechError, match='did you mean "stroke"'):
        mechanism.with_parameters(strok="1 m")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('mass = "7 kg"', 'mass = "3 mm"', 'pump.toml: links.3.mass: "3 mm" is a length; a mass is needed'),
        ('mass = "7 kg"', 'mass = "-2 kg"', "links.3.mass: .* is negative"),
        ('centre = "S3"', 'centr = "S3"', 'links.3: unknown key "centr"; did you mean "centre"'),
        ("[driver]", "[drivr]", 'did you mean "driver"'),
        ('centre = "S3"', 'centre = "S4"', 'links.3.centre: link 3 has no point "S4"'),
        ('B = "70.71 mm"', "B = 70.71", "links.1.points.B: 70.71 has no unit"),
        ('B = "70.71 mm"', "B = 70 mm", 'line 10, .*put the value in quotes: "70 mm"'),
        ('B = "70.71 mm"', 'B = ["1 m", 0, 0]', "needs two values"),
        ('B = "70.71 mm"', 'B = "= AB"', 'no parameter "AB"'),
        ('on = "3"', 'on = "7"', 'links.2.slides.on: there is no link "7"'),
        ('on = "3"', 'on = "2"', "cannot slide on itself"),
        ('link = "1"', 'link = "4"', "driver.link: link 4 cannot drive"),
        ('speed = "48 rpm"', 'speed = "48 m/s"', "an angular velocity is needed"),
        ('speed = "48 rpm"', "", 'driver: the key "speed" is missing'),
        ("[[loads]]", "[loads]", "double brackets"),
        ('force = ["-1500 N", 0]', "", r"loads\[1\]: has neither"),
        ('link = "5"', 'link = "5"\nresists = "yes"', "write true or false"),
        ('D = ["-90', 'Q = ["-90', 'near: there is no point "Q"'),
        ("[frame]", '[parameters]\na = "= b"\nb = "= a"\n[frame]', "a → b → a"),
        ('E = "270 mm"', "E = 0", "links.4.points: the hinges D and E are at one place"),
    ],
)
def test_an_error_names_the_place_the_cause_and_the_cure(tmp_path, old, new, message):
    assert old in TEXT
    with pytest.raises(VecmechError, match=message):
        load(written(tmp_path, TEXT.replace(old, new))).solve()


def test_a_missing_file_gets_a_suggestion():
    with pytest.raises(VecmechError, match='did you mean "whitworth"'):
        load("witworth")
