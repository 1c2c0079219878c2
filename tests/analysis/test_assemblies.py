"""Listing the assemblies, and selecting one."""

import json
import re
import tomllib

import nbformat
import numpy as np
import pytest

from tests.support.chains import description, random_chain
from tests.support.mechanisms import example, four_bar
from tests.support.notebooks import run
from vecmech import Mechanism, VecmechWarning, draw, load
from vecmech.document.drawing.shapes import Label
from vecmech.files import bundled
from vecmech.messages import in_language

pytestmark = pytest.mark.filterwarnings("error::vecmech.VecmechWarning")
SAUER = [-0.673157, -0.354740, 0.037767, 0.458878, 0.977673, 2.513853]


def triad(BE):
    keys = example("triad")
    keys["links"]["4"]["points"]["E"] = f"{BE} m"
    return keys


def at_start(keys):
    return Mechanism(**keys).solve(positions=1, forces=False).at(0)


@pytest.mark.parametrize(("BE", "count"), [(3, 0), (4, 2), (5, 4), (7, 6)])
def test_the_triad_has_its_published_counts(BE, count):
    found = Mechanism(**triad(BE)).assemblies()
    assert (len(found), found.complete, found.notes) == (count, True, ())


def test_the_triad_has_its_published_angles(cli):
    status, out, err = cli("assemblies", "triad", "--json")
    assert (status, err) == (0, "")
    assert [pose["links"]["3"] for pose in json.loads(out)] == pytest.approx(SAUER, abs=5e-7)
    assert [pose["taken"] for pose in json.loads(out)] == [False] * 5 + [True]
    for pose in json.loads(out):
        r = {name: np.array(place) for name, place in pose["points"].items()}
        assert [np.linalg.norm(r[a] - r[b]) for a, b in ("AD", "BE", "CF")] == pytest.approx([5, 7, 3], abs=1e-12)


def crossings(chain):
    """Without leash 4, the triad is a four-bar. Count where its coupler curve crosses the circle of that leash."""
    bodies, crank = chain.bodies, chain.bodies["1"]
    world = bodies["0"].points | {p: crank.pose[0] + z * np.exp(1j * crank.pose[1]) for p, z in crank.points.items()}
    legs = []
    for leash in (bodies[link].points for link in "234"):
        outer, inner = (next(p for p in leash if p in among) for among in (world, bodies["5"].points))
        legs.append((world[outer], abs(leash[inner] - leash[outer]), bodies["5"].points[inner]))
    (P, a, p), (Q, b, q), (R, c, r) = legs
    turn = np.exp(1j * np.linspace(0, 2 * np.pi, 200_001))
    d = Q - (q - p) * turn - P
    x = (a**2 - b**2 + abs(d) ** 2) / (2 * abs(d))
    h = np.sqrt(np.where(abs(x) <= a, a**2 - x**2, np.nan))
    left, right = (abs(P + (x + 1j * k * h) * (d / abs(d)) + (r - p) * turn - R) - c for k in (1, -1))
    ends = np.isfinite(h) & ~(np.isfinite(np.append(h[1:], h[1])) & np.isfinite(np.append(h[-2], h[:-1])))
    return sum((side[1:] * side[:-1] < 0).sum() for side in (left, right)) + (left * right < 0)[ends].sum()


@pytest.mark.parametrize("seed", range(15))
def test_the_polynomial_misses_no_crossing_of_the_coupler_curve(seed):
    chain = random_chain(seed, ["triad"], turns=True, sliding=0)
    assert len(Mechanism(**description(chain)).assemblies()) == crossings(chain)


def test_two_assemblies_that_share_the_bases_angle_are_both_found():
    """With two equal and parallel sides, the base can stay level while its hinge D takes either of two places."""
    keys = triad(5)
    keys["frame"]["points"]["B"] = ["3 m", 0]
    level = [pose.points["D"].si[:2] for pose in Mechanism(**keys).assemblies() if abs(pose.links["3"].si) < 1e-9]
    x = (25 - 9 + 18) / (2 * 18**0.5)
    expected = [(x + k * 1j * (25 - x**2) ** 0.5) * (-1 + 1j) / 2**0.5 for k in (1, -1)]
    assert np.sort_complex([complex(*D) for D in level]) == pytest.approx(np.sort_complex(expected))


@pytest.mark.parametrize(
    ("name", "count"), [("triad", 6), ("four-bar", 2), ("whitworth", 4), ("jansen", 8), ("dwell", 4)]
)
def test_the_lines_select_each_assembly_without_a_warning(name, count):
    keys = example(name)
    found = Mechanism(**keys).assemblies()
    assert len(found) == len({pose.lines for pose in found}) == count
    for pose, solution in [(pose, at_start(keys | {"near": pose.near})) for pose in found] + [
        (pose, at_start(keys)) for pose in found if pose.taken
    ]:
        for point, r in pose.points.items():
            assert solution.point(point).position.si == pytest.approx(r.si, abs=1e-10)


@pytest.mark.parametrize("kinds", [["class IV"], ["RRR", "triad"], ["order 4"]], ids=str)
def test_a_random_chains_own_layout_is_listed_without_the_help_of_near(kinds):
    chain = random_chain(1, kinds)
    found = Mechanism(**description(chain) | {"near": None}).assemblies()
    own = np.exp(1j * np.array([chain.bodies[link].pose[1] for link in chain.moving]))
    misses = [abs(np.exp(1j * np.array([pose.links[k].si for k in chain.moving])) - own).max() for pose in found]
    assert min(misses) < 1e-9


def test_an_open_choice_of_a_triad_warns_with_a_line_for_each_assembly():
    keys = triad(7) | {"near": None}
    with pytest.warns(VecmechWarning, match="can be assembled in 6 ways") as caught:
        taken = at_start(keys).link(3).angle.si
    tables = re.findall(r"(?:^ +.+ = \[.+\n?)+", str(caught[0].message), re.MULTILINE)
    angles = [at_start(keys | {"near": tomllib.loads(table)}).link(3).angle.si for table in tables]
    assert angles[0] == pytest.approx(taken) and sorted(angles) == pytest.approx(SAUER, abs=5e-7)


def test_a_nearer_assembly_that_later_links_forbid_is_mentioned():
    keys = triad(7)
    keys["frame"]["points"]["K"] = ["-5 m", "1 m"]
    keys["links"] |= {"6": {"points": {"D": 0, "G": "1 m"}}, "7": {"points": {"K": 0, "G": "1 m"}}}
    with pytest.warns(VecmechWarning) as caught:
        assert at_start(keys).link(3).angle.si == pytest.approx(SAUER[0], abs=5e-7)
    assert "[near] is closer to another assembly of group III(2,3,4,5)" in str(caught[0].message)


def test_at_a_dead_point_the_two_signs_are_one_assembly():
    found = four_bar(100, 40, 100, 40).assemblies()
    assert [pose.points["C"].si[0] for pose in found] == pytest.approx([0.14])
    assert "dead point" in found.notes[0] and not found[0].taken


def test_a_dyad_that_turns_freely_is_not_said_to_have_no_assembly():
    found = four_bar(40, 40, 90, 90).assemblies()
    assert not found.complete and "turns freely" in found.notes[0]


def test_assemblies_that_no_point_tells_apart_are_said_to_be_so():
    keys = example("whitworth")
    links = {"1": keys["links"]["1"], "2": keys["links"]["2"], "3": {"points": {"C": 0}}}
    found = Mechanism(frame=keys["frame"], links=links, driver=keys["driver"]).assemblies()
    assert len(found) == 2 and "cannot tell" in found.notes[0]


def test_a_search_says_that_it_may_miss_one(cli):
    assert "may be incomplete" in cli("assemblies", "dwell")[1]
    assert "may be incomplete" in cli("assemblies", "dwell", "--json")[2]
    assert "incomplete" not in cli("assemblies", "triad")[1]


def test_a_list_is_worded_in_the_language_in_which_it_is_shown():
    found = load("dwell").assemblies()
    with in_language("uk"):
        text = found._repr_markdown_()
    assert "27,5°" in text and not re.search(r"\b(the|of|assembly)\b", text)


def test_with_a_start_at_the_working_stroke_the_lines_are_said_to_hold_at_one_angle():
    keys = example("four-bar")
    keys["driver"]["start"] = {"working_stroke": "3"}
    assert "give start as this angle" in Mechanism(**keys).assemblies().notes[0]


def test_an_empty_list_is_no_error(cli, tmp_path):
    Mechanism(**triad(3)).save(tmp_path / "short.toml")
    assert cli("assemblies", "short.toml", "--json") == (0, "[]\n", "")
    status, out, err = cli("assemblies", "short.toml", "-o", "short.png")
    assert status == 0 and "There is no assembly at 0°" in out and "was not written" in err


def test_the_printed_tables_can_be_pasted_into_the_file(cli):
    tables = re.findall(r"^\[near\].*\n(?:.+\n)+", cli("assemblies", "triad")[1], re.MULTILINE)
    angles = [at_start(triad(7) | tomllib.loads(table)).link(3).angle.si for table in tables]
    assert angles == pytest.approx(SAUER, abs=5e-7)


def test_the_picture_has_each_assembly_and_replaces_no_file_unasked(cli, tmp_path):
    labels = [shape.text for shape in draw.assemblies(Mechanism(**triad(5))).drawing.shapes if type(shape) is Label]
    assert labels.count("D") == sum(label.startswith("Assembly") for label in labels) == 4
    (tmp_path / "out.png").write_text("mine")
    assert cli("assemblies", "four-bar", "-o", "out.png")[0] == 2 and (tmp_path / "out.png").read_text() == "mine"
    assert cli("assemblies", "four-bar", "-o", "out.png", "--overwrite")[0] == 0
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def test_the_worksheet(tmp_path):
    notebook = nbformat.read(bundled("worksheets") / "07-assemblies.ipynb", 4)
    asked = "list(counts.values())", "[pose.links['3'].si for pose in found]", "phi_3.si", "passing.link(3).angle.si[2]"
    counts, angles, by_hand, rocker = run(notebook, tmp_path, *asked)
    assert counts == [0, 2, 4, 6] and [*angles, by_hand] == pytest.approx([*SAUER, SAUER[-1]], abs=5e-7)
    assert np.degrees(rocker) % 360 == pytest.approx(190)
