"""The note as an examiner reads it: its position, its zeros, its angles, its signs, its machine and its limits."""

import math
import re
import tomllib

import ezdxf
import numpy as np
import openpyxl
import pytest

import vecmech
from tests.support.mechanisms import example, four_bar
from tests.support.reports import document, plain, pushed, words_of
from vecmech import Mechanism, VecmechError, draw
from vecmech.document.blocks import Figure, Table
from vecmech.document.drawing.chart import Chart
from vecmech.document.drawing.plotting import figure_of
from vecmech.messages import in_language

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")

TINY = r"\d·10−\d|\de-\d|0\.000\d"


def text_of(note):
    """With the legends that the sheet prints under the drawings, and without the scales."""
    drawings = [b.picture for b in note.blocks if isinstance(b, Figure) and b.layer]
    lines = [*words_of(note), *(f"{name} = {value}" for drawing in drawings for name, value in drawing.legend)]
    return "\n".join(line for line in lines if not line.startswith("Scale"))


def column(note, caption, header):
    table = next(b for b in note.blocks if isinstance(b, Table) and plain(b.caption).startswith(caption))
    index = [*map(plain, table.headers)].index(header)
    return [float(plain(row[index]).replace("−", "-").replace("—", "nan")) for row in table.rows]


def worked_at(note):
    return float(re.search(r"given in full (?:for the \w+ )?at (\S+?)(?:°| )", text_of(note))[1].replace("−", "-"))


def driven(name, **driver):
    keys = example(name)
    return Mechanism(**keys | {"driver": keys["driver"] | driver})


def slider_crank(crank="50 mm", rod="200 mm", driver=(), **keys):
    return Mechanism(
        frame={"points": {"O": 0}},
        links={
            1: {"points": {"O": 0, "A": crank}},
            2: {"points": {"A": 0, "B": rod}},
            3: {"points": {"B": 0}, "slides": {"on": 0}, "mass": "2 kg"},
        },
        driver={"link": 1, "speed": "10 rad/s", **dict(driver)},
        **keys,
    )


def chain(links, loads=0, points=0):
    """Rockers in a row, each driven by the one before it."""
    parts, frame, near = {1: {"points": {"O0": 0, "B0": "20 mm"}}}, {"O0": 0}, {}
    for k in range(1, links // 2 + 1):
        frame[f"O{k}"], near[f"B{k}"] = [f"{100 * k} mm", "-80 mm"], [f"{100 * k} mm", 0]
        parts[2 * k] = {"points": {f"B{k - 1}": 0, f"B{k}": "100 mm"}}
        parts[2 * k + 1] = {"points": {f"O{k}": 0, f"B{k}": f"{80 + k % 2} mm"}}
    parts[2]["points"] |= {f"P{k}": [f"{k} mm", "5 mm"] for k in range(points)}
    forces = [{"link": 2, "at": "B1", "force": [f"{k + 1} N", "3 N"]} for k in range(loads)]
    return Mechanism(
        frame={"points": frame}, links=parts, driver={"link": 1, "speed": "10 rad/s"}, near=near, loads=forces
    )


@pytest.fixture(scope="module")
def whitworth():
    return document("whitworth")


@pytest.fixture(scope="module")
def clockwise():
    return document(driven("whitworth", speed="-48 rpm"), "-225 deg")


# The position


def test_the_default_is_a_round_row_inside_the_working_stroke_and_the_note_says_so(whitworth):
    """K = 3, so the working stroke takes the 270° from 135°."""
    at, rows = worked_at(whitworth), column(whitworth, "Motion of the links", "φ1, °")
    assert 30 <= (at - 135) % 360 <= 240 and at % 5 == 0
    assert re.search(rf"ordinary position of the working stroke.*because.*No\. {rows.index(at)} ", text_of(whitworth))


def test_the_sheet_is_drawn_at_the_notes_position_and_the_workbook_stays_at_the_start(tmp_path):
    """The slider is at its outer extreme at the start, and pushes its load on the way back out."""
    mechanism = slider_crank(loads=[{"link": 3, "at": "B", "force": ["-100 N", 0], "resists": True}])
    at = worked_at(document(mechanism))
    for name in ("a.dxf", "a.xlsx"):
        vecmech.write_report(mechanism, tmp_path / name)
    titles = " ".join(each.plain_text() for each in ezdxf.readfile(tmp_path / "a.dxf").query("TEXT MTEXT"))
    assert 180 < at < 360 and set(re.findall(r" at (\d+)°", titles)) == {f"{at:g}"}
    assert openpyxl.load_workbook(tmp_path / "a.xlsx")["Worked positions"]["A2"].value == 0


def test_answers_with_no_position_are_marked_and_worked_at_the_start():
    """At the outer extreme the rod turns at −ω r / l."""
    marking = vecmech.check(slider_crank(), omega_2="-2.5 rad/s")
    note = document(slider_crank(), marking=marking)
    assert marking.passed and worked_at(note) == 0 and "at which the hand calculation is checked" in text_of(note)


@pytest.mark.parametrize(
    ("mechanism", "low", "high"),
    [
        (lambda: driven("parallelogram", start="0 deg"), 10, 350),  # no stroke, and a dead point at the start
        (lambda: four_bar(100, 60, 70, 60, near=(60, 50), start="105.9 deg"), -96, 96),  # it stops at ±105.96°
        (lambda: pushed(start="0 mm"), -90, 90),  # no cycle, and the other slider stands still
        (lambda: vecmech.load("five-bar"), 0.01, 10),  # two drivers, which move in time
        (lambda: vecmech.load("engine"), 370, 530),  # it fires in the second turn
    ],
)
def test_every_sort_of_mechanism_gets_an_ordinary_position(mechanism, low, high):
    note = document(mechanism())
    assert low <= worked_at(note) <= high and worked_at(note) % 180
    assert "This is an ordinary position" in text_of(note) and "undefined" not in text_of(note)


def test_a_note_on_a_cylinder_is_worked_inside_its_travel_and_has_its_pressure_angle():
    """It moves from 0.2 m to 0.64 m."""
    note = document("lift-boom")
    assert 0.25 < worked_at(note) < 0.6 and re.search("(?s)Swing: H.*Pressure angles", text_of(note))


# Noise


def test_a_dead_position_that_rounded_data_miss_by_a_hair_has_zeros(clockwise):
    """The crank is 70.71 mm for 50 √2, so the ram stops 0.0005° from 135°."""
    assert re.findall(f".*(?:{TINY}).*", text_of(clockwise)) == []
    assert column(clockwise, "Motion of the points", "vE, m/s")[::3][:2] == [0, 0]


def test_solves_tables_have_those_zeros_and_its_csv_keeps_the_numbers(cli):
    for arguments in ([], ["--at", "135 deg"]):
        assert not re.search(r"\de-0?[5-9]\b|0\.000\d", cli("solve", "whitworth", *arguments)[1])
    assert "5.78" in cli("solve", "whitworth", "--at", "135 deg", "--csv")[1]


@pytest.mark.parametrize(("size", "angle"), [(1e-9, 90), (1, 0.02), (1, 0.001)])
def test_a_value_that_is_really_small_stays(cli, size, angle):
    """Of a tiny mechanism, or beside a dead position. The slider's speed is r ω sin φ (1 + λ cos φ)."""
    slider_crank(f"{size} m", f"{4 * size} m").save("small.toml")
    speed = size * 10 * math.sin(math.radians(angle)) * (1 + math.cos(math.radians(angle)) / 4)
    table = cli("solve", "small.toml", "--at", f"{angle} deg")[1].partition("Sliding along")[2]
    assert float(re.search(r"\n +3 +\S+ +(\S+)", table)[1]) == pytest.approx(-speed, rel=1e-3)


def test_a_light_links_weight_stays_beside_a_huge_load():
    loads = [{"link": 3, "at": "B", "force": ["1000 MN", 0]}]
    solution = slider_crank(loads=loads, gravity="10 m/s^2").solve(at="30 deg")
    assert dict(draw.free_body(solution, 3).drawing.legend)["G_3"] == "20 N"


# The machine


def test_a_constant_force_is_said_to_do_no_net_work(whitworth):
    text = text_of(whitworth)
    assert "A constant force does no net work" in text and "Without a flywheel there is no steady running" in text
    assert not re.search("drive applies a constant moment|[Ii]n steady running|true motion|as given|resists", text)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({}, "No load acts"),
        ({"gravity": "9.8 m/s^2"}, "The weights do no net work"),
        ({"loads": [{"link": 3, "stiffness": "1 N/mm", "free": "200 mm"}]}, "A spring gives back"),
    ],
)
def test_each_cause_of_no_net_work_is_named(cli, keys, reason):
    slider_crank(**keys).save("idle.toml")
    out = cli("machine", "idle.toml", "--fluctuation", "0.05")[1]
    assert reason in out and "constant force" not in out and "drive applies a constant moment" not in out


def test_the_cure_for_a_constant_force_gives_it_its_work(cli):
    """100 N over a stroke of 0.1 m."""
    load = {"link": 3, "at": "B", "force": ["100 N", 0]}
    slider_crank(loads=[load]).save("idle.toml")
    cure = tomllib.loads(re.search(r"add (\w+ = \w+)", cli("machine", "idle.toml")[1])[1])
    assert slider_crank(loads=[load | cure]).machine().work.si == pytest.approx(10, rel=1e-5)


def test_an_engine_is_not_said_to_be_driven():
    """A moment of 3 N·m at 10 rad/s."""
    text = text_of(document(slider_crank(loads=[{"link": 1, "moment": "3 N*m"}]), fluctuation=0.05))
    assert "The shaft delivers a mean power of 30 W" in text
    assert not re.search("drive applies a constant moment|mean power of the drive is", text)


# A crank that turns clockwise


@pytest.mark.parametrize(
    ("language", "against"), [("en", "counter"), ("uk", "проти"), ("ru", "против"), ("pl", "przeciwnie")]
)
@pytest.mark.parametrize("speed", [10, -10])
def test_the_levers_caption_states_the_turn_that_is_drawn(language, against, speed):
    """At 30° the pin moves towards 120°, or towards 300° if the crank turns clockwise."""
    with in_language(language):
        drawing = draw.lever(slider_crank(driver={"speed": f"{speed} rad/s"}).solve(at="30 deg")).drawing
    image = next(shape.at for shape in drawing.shapes if getattr(shape, "text", "") == "a")
    turn = np.angle(image / (speed * np.exp(1j * np.radians(120))), deg=True)
    assert turn == pytest.approx(90 if against in next(c for c in drawing.captions if "90°" in c) else -90)


def test_the_balancing_force_has_the_sign_of_its_moment(clockwise, cli):
    moments, forces = (column(clockwise, "Balancing load over", header) for header in ("Mb, N·m", "Fb, N"))
    assert min(forces) < 0 and forces == pytest.approx([moment / 0.07071 for moment in moments], rel=2e-3)
    assert set(re.findall(r"F_b = (\S+) N", text_of(clockwise))) == {"−292.6"}
    assert "-292.6" in cli("solve", "whitworth", "--at", "135 deg")[1]


def test_a_negative_moment_is_said_to_drive_a_clockwise_crank(clockwise):
    assert re.search("Mb=−20.69 N·m.*in the direction of the motion", text_of(clockwise))


# Angles


def test_every_angle_lies_in_one_range(whitworth, clockwise):
    for note in (whitworth, clockwise):
        angles = [float(x.replace("−", "-")) for x in re.findall(r"(−?[\d.]+)°", text_of(note))]
        for table in (block for block in note.blocks if isinstance(block, Table)):
            for header in (plain(each) for each in table.headers if plain(each).endswith("°")):
                angles += [x for x in column(note, plain(table.caption), header) if not math.isnan(x)]
        assert len(angles) > 200 and min(angles) >= 0 and max(angles) <= 360
    assert worked_at(clockwise) == 135


def test_a_rocker_that_swings_through_zero_has_its_extremes_in_that_range():
    """At an extreme the crank and the coupler lie in line, and the law of cosines gives the rocker's angle."""
    links = {1: ("A", "B", 30), 2: ("B", "C", 130), 3: ("D", "C", 80)}
    mechanism = Mechanism(
        frame={"points": {"A": 0, "D": [0, "-100 mm"]}},
        links={k: {"points": {a: 0, b: f"{length} mm"}} for k, (a, b, length) in links.items()},
        driver={"link": 1, "speed": "60 rpm"},
        near={"C": ["80 mm", "-100 mm"]},
    )
    extremes = [(90 - math.degrees(math.acos((100**2 + 80**2 - d**2) / 16000))) % 360 for d in (160, 100)]
    assert column(document(mechanism), "Extreme positions", "S, °") == pytest.approx(extremes, abs=0.01)


def test_a_graphs_ticks_lie_in_that_range(clockwise):
    chart = next(b.picture for b in clockwise.blocks if isinstance(b, Figure) and isinstance(b.picture, Chart))
    axis = figure_of(chart).axes[-1].xaxis
    assert axis.get_major_formatter().format_ticks([-90, 0, 90]) == ["270", "0", "90"]


def test_a_sum_of_angles_that_passes_a_turn_stays_true():
    """The slot stands at 170° to its link."""
    keys = example("whitworth")
    keys["links"]["2"]["slides"]["angle"] = "170 deg"
    keys = {"frame": keys["frame"], "driver": keys["driver"], "links": {k: keys["links"][k] for k in "123"}}
    lines = re.findall(r"(?m)^φ\d=[^=]*=([-−+\d.°]+)=([\d.]+)°$", text_of(document(Mechanism(**keys), "100 deg")))
    assert any("360°" in numbers for numbers, _ in lines)
    for numbers, result in lines:
        terms = re.findall(r"[-+]?[\d.]+", numbers.replace("−", "-"))
        assert sum(map(float, terms)) == pytest.approx(float(result), abs=0.11)


def test_a_springs_twist_keeps_its_sign_and_a_loads_window_stays_true():
    """The crank stands at 330°, which is 20° short of where the spring is slack, and inside the window."""
    spring = {"link": 1, "stiffness": "1 N*m/deg", "free": "350 deg"}
    window = {"link": 3, "at": "B", "force": ["100 N", 0], "between": ["-40 deg", "-10 deg"]}
    text = text_of(
        document(slider_crank(loads=[spring, window], driver={"end": "340 deg", "start": "320 deg"}), "-30 deg")
    )
    assert re.search(r"(?m)^θ1=.*=−20°$", text) and "[−40°≤330°−360°≤−10°]=1" in text


def test_the_angle_that_a_clockwise_crank_has_turned_is_positive():
    load = {"link": 1, "moment": "5 N*m", "between": [0, "70 deg"], "angles": "turned"}
    text = text_of(document(slider_crank(driver={"speed": "-10 rad/s"}, loads=[load]), "-60 deg"))
    assert re.search(r"(?m)^ψ1=.*300°−0°\+360°=60°$", text) and "[0°≤60°≤70°]=1" in text


def test_an_angle_that_counts_turns_or_a_swing_is_not_wrapped(cli):
    def inputs(mechanism):
        mechanism.save("a.toml", overwrite=True)
        rows = cli("solve", "a.toml", "--positions", 4)[1].partition("No.")[2].splitlines()[2:6]
        return [float(row.split()[1]) for row in rows]

    assert inputs(driven("engine", start="400 deg")) == [400, 580, 40, 220]
    assert inputs(slider_crank(driver={"end": "900 deg"})) == [0, 300, 600, 900]
    assert inputs(four_bar(100, 60, 70, 60, near=(110, 60), start="10 deg")) == [10, 100, 190, -80]


def test_the_workbooks_angles_count_on(tmp_path):
    vecmech.write_report(slider_crank(driver={"speed": "-1 rad/s"}), tmp_path / "a.xlsx", positions=4, at="-30 deg")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert [cell.value for cell in book["Links"]["A"][1:]] == [0, -90, -180, -270]
    assert book["Worked positions"]["A2"].value == -30


# Limits


@pytest.mark.parametrize(
    ("size", "name", "problem"),
    [
        ({"links": 499}, "a.pdf", "499 moving links.*at most 100"),
        ({"links": 3, "loads": 500}, "a.docx", "500 loads.*at most 150"),
        ({"links": 3, "points": 400}, "a.dxf", "404 points.*at most 300"),
    ],
)
def test_a_note_that_would_not_end_is_refused(tmp_path, size, name, problem):
    with pytest.raises(VecmechError, match=problem):
        vecmech.write_report(chain(**size), tmp_path / name)


def test_the_workbook_that_a_refusal_suggests_is_written(tmp_path):
    mechanism = chain(3, points=300)
    with pytest.raises(VecmechError) as refusal:
        vecmech.write_report(mechanism, tmp_path / "a.pdf")
    assert vecmech.write_report(mechanism, tmp_path / f"a{str(refusal.value).split()[-1]}", positions=2)


def test_a_long_chain_is_refused_only_for_too_many_positions(tmp_path):
    with pytest.raises(VecmechError, match="work at most 8 in full"):
        vecmech.write_report(chain(49), tmp_path / "a.pdf", at=[f"{k} deg" for k in range(9)])
    with pytest.raises(VecmechError, match="more than the 1515 of a report"):
        vecmech.write_report(chain(49), tmp_path / "a.pdf", positions=3600)


def test_the_scale_that_a_refusal_suggests_is_taken():
    solution = slider_crank().solve(at="30 deg")
    for picture in (draw.scheme, draw.velocity_plan, draw.acceleration_plan):
        with pytest.raises(VecmechError) as refusal:
            picture(solution, scale="1 kg")
        assert picture(solution, scale=str(refusal.value).split('"')[-2]).drawing.scale == 0.5


def test_the_paper_that_a_refusal_names_is_large_enough(tmp_path):
    mechanism = chain(13)
    with pytest.raises(VecmechError, match="does not fit on A4") as refusal:
        vecmech.write_report(mechanism, tmp_path / "a.dxf", sheet="A4")
    assert vecmech.write_report(mechanism, tmp_path / "a.dxf", sheet=str(refusal.value).split()[-1])
