"""A sweep gives what solving each variant alone gives, also across the borders at which a mechanism changes."""

import re
import warnings

import nbformat
import numpy as np
import pytest

from benchmarks import baseline
from tests.support.chains import description, random_chain
from tests.support.mechanisms import example
from tests.support.notebooks import run
from vecmech import Mechanism, VecmechError, VecmechWarning, cross, load, u
from vecmech.files import bundled

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
MOTION = ("position", "velocity", "acceleration")


def every_result(results, mechanism, forces):
    model = mechanism.model
    owners = [(results.point(name), MOTION) for name in mechanism.points]
    owners += [(results.link(link), ("angle", "omega", "epsilon")) for link in model.links]
    owners += [(results.slide(k.id), (*MOTION, "coriolis")) for k in model.links.values() if k.slides]
    if forces:
        owners += [(reaction, ("force", "moment")) for reaction in results.reactions]
        owners += [(results.driver(driver.link), ("balancing",)) for driver in model.drivers]
    return [results.input, *(getattr(owner, field) for owner, fields in owners for field in fields)]


def compare(mechanism, values, positions=None, **options):
    """Returns the sweep, and how many of its variants were solved together."""
    sweep, forces = mechanism.sweep(values, positions, **options), options.get("forces", True)
    swept, firsts = every_result(sweep, mechanism, forces), {}
    for index in range(len(sweep)):
        try:
            variant = mechanism.with_parameters(**{name: each[index] for name, each in values.items()})
            solution = variant.solve(positions, **options)
        except VecmechError:
            assert not sweep.assembled[index].any() and all(np.isnan(q.magnitude[index]).all() for q in swept)
            assert any("no results" in warning for warning in sweep.warnings)
            continue
        assert np.array_equal(sweep.assembled[index], solution.assembled)
        expected, largest = every_result(solution, mechanism, forces), {}
        for each in expected:
            size = np.fmax.reduce(np.abs(each.magnitude), axis=None, initial=1e-3)
            largest[each.dimension] = max(largest.get(each.dimension, 0), size)
        for ours, theirs in zip(swept, expected, strict=True):
            assert ours.unit == theirs.unit
            limit, about = 1e-9 * largest[theirs.dimension], f"{theirs.name} of variant {index}"
            np.testing.assert_allclose(ours.magnitude[index], theirs.magnitude, 0, limit, err_msg=about)
        for finding in solution.findings:
            sort = finding.key, *(finding.about.get(key) for key in ("group", "load", "link", "other"))
            if finding.key != "findings.parallel" or index in sweep._alone:  # a sweep may omit places beyond its way
                firsts.setdefault(sort, (index, str(finding)))
    for index, words in firsts.values():
        assert any(re.match(rf"variant {index}\b", told) and told.endswith(words) for told in sweep.warnings), words
    return sweep, len(sweep) - len(sweep._alone)


def typed_values(table):
    for key, entry in table.items() if isinstance(table, dict) else enumerate(table):
        if isinstance(entry, dict | list):
            yield from typed_values(entry)
        elif isinstance(entry, str) and re.fullmatch(r"-?[0-9.e-]+ \S+", entry):
            yield table, key


def random_sweep(keys, seed, count=6, chosen=6, within=None):
    """Some of a description's values become parameters, and change by anything from a little to their own size."""
    random, places, values = np.random.default_rng(seed), list(typed_values(keys[within] if within else keys)), {}
    spread = np.geomspace(1e-3, 1.5, count)
    keys["parameters"] = {}
    for number in random.choice(len(places), min(chosen, len(places)), replace=False):
        table, key = places[number]
        size, unit = table[key].split()
        keys["parameters"][f"p{number}"], table[key] = table[key], f"= p{number}"
        sizes = float(size) + spread * (abs(float(size)) or 0.1) * random.normal(size=count)
        values[f"p{number}"] = [f"{each!r} {unit}" for each in sizes.tolist()]
    return Mechanism(**keys), values


def test_random_chains_agree_with_solving_each_variant():
    together = total = 0
    for seed in range(5):
        chain = random_chain(seed)
        keys = description(chain)
        if seed % 3 or not chain.turns:
            keys["driver"]["end"] = f"{chain.start + (0.2 if chain.turns else 0.03)!r} {'rad' if chain.turns else 'm'}"
        sweep, count = compare(*random_sweep(keys, seed, count=5), 7)
        together, total = together + count, total + len(sweep)
    assert 0.3 * total < together < total  # both ways were tried


def four_bar(**more):
    keys = example("four-bar")
    keys["parameters"] = {"AB": "40 mm", "BC": "120 mm", "DC": "80 mm", "AD": "100 mm", "y": "70 mm", "m": "1 kg"}
    keys["parameters"] |= {"n": "25 rad/s", "start": "0 deg"}
    keys["frame"]["points"]["D"], keys["near"]["C"][1] = ["= AD", 0], "= y"
    for link, point, length in (("1", "B", "AB"), ("2", "C", "BC"), ("3", "C", "DC")):
        keys["links"][link]["points"][point] = f"= {length}"
    keys["links"]["3"]["mass"] = "= m"
    keys["driver"] |= {"speed": "= n", "start": "= start"}
    return Mechanism(**keys | more)


def test_the_plain_variant_agrees_with_the_closed_form():
    sweep = four_bar().sweep({"AB": [39, 40, 41] * u.mm}, 36)
    a_C, reactions, balancing = baseline.four_bar(np.radians(np.arange(0, 360, 10)))
    assert sweep.balancing.magnitude[1] == pytest.approx(balancing, rel=1e-9)
    assert sweep.point("C").acceleration.magnitude[1] @ [1, 1j, 0] == pytest.approx(a_C, rel=1e-9)
    assert sweep.reaction(3, 2).force.magnitude[1] @ [1, 1j, 0] == pytest.approx(-reactions[2], rel=1e-9)


@pytest.mark.parametrize(
    ("values", "together"),
    [
        ({"AB": [59, 59.5, 59.9, 60 - 1e-6, 60, 60 + 1e-6, 60.1, 500] * u.mm}, 2),  # 60 mm has a change point
        ({"AB": [-40, 0, 1e-3, 40] * u.mm, "BC": [120, 120, 120, -120] * u.mm}, 0),
        ({"y": [70, 1, 0, -1, -70] * u.mm}, 4),
        ({"n": [-25, 0, 25] * u.rad / u.s, "start": [10, 200, -400] * u.deg}, 3),
        ({"m": [-1, 0, 2] * u.kg}, 1),
        (
            {
                name: [size / 1e3, size, size * 1e3] * u.mm
                for name, size in (("AB", 4), ("BC", 12), ("DC", 8), ("AD", 9))
            },
            1,
        ),
    ],
    ids=["Grashof", "signs of lengths", "near", "speed and start", "mass", "size"],
)
def test_a_four_bar_agrees_across_each_border(values, together):
    assert compare(four_bar(), values, 9)[1] == together


def test_a_gap_between_two_samples_of_the_scan_still_stops_the_crank():
    # The links fold when |BD| = 40 mm. That is missed by a micrometre, over a quarter of a degree about 0°.
    values = {"AB": [60.001, 59] * u.mm, "start": [30.4, 30.4] * u.deg}
    sweep, _ = compare(four_bar(), values, at=["90 deg", "370 deg", "-10 deg"])
    assert sweep._alone == [0]


def test_a_dead_point_between_samples_is_not_passed_over():
    """The crank's pin passes the slotted link's pivot, which whips round in a hundredth of a degree."""
    keys = example("whitworth")
    keys["parameters"], keys["links"]["1"]["points"]["B"] = {"AB": "70 mm"}, "= AB"
    keys["driver"]["start"] = "135.6 deg"
    assert compare(Mechanism(**keys), {"AB": [49.99, 50, 50.01, 60, 70] * u.mm}, 12)[1] == 2


def test_loads_and_friction_agree():
    keys = example("offset-slider-crank")
    keys["parameters"] |= {"f": 0.1, "c": "2 N/mm"}
    keys["loads"] += [{"link": 3, "stiffness": "= c", "free": "140 mm"}, {"link": 3, "force": "= F", "resists": True}]
    keys["friction"] = [{"at": "A", "coefficient": "= f", "radius": "9 mm"}, {"slider": 3, "coefficient": "= f"}]
    values = {"f": [0, 0.05, 0.3, 5], "c": [1, 2, 3, 4] * u.N / u.mm, "n": [120, -60, 0, 60] * u.rpm}
    sweep, together = compare(Mechanism(**keys), values)
    assert together == 3 and np.isnan(sweep.balancing.magnitude[3]).any()  # the last one jams


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ({"force": "= 10 N * 2^p"}, [1, 3]),
        ({"force": "= p"}, [10, 30] * u.lb),
        ({"force": "9 N", "between": ["200 mm", "= p"]}, [250, 150] * u.mm),
    ],
    ids=["exponent", "pounds as a force", "window"],
)
def test_a_value_that_the_reader_copies_or_sorts_still_follows_its_parameter(typed, value):
    keys = example("offset-slider-crank")
    keys["parameters"]["p"], keys["loads"] = value[0], [{"link": 3, **typed}]
    sweep, _ = compare(Mechanism(**keys), {"p": value})
    assert not np.allclose(*sweep.balancing.magnitude)


def test_a_parameter_that_is_zero_in_the_file_is_not_folded_away():
    keys = example("offset-slider-crank")
    keys["parameters"] |= {"e": 0, "F": "0 N", "m": "0 kg"}
    keys["links"]["2"]["mass"] = keys["links"]["3"]["mass"] = "= m"
    del keys["gravity"]
    for values in ({"e": [0, 20] * u.mm}, {"F": [0, 5] * u.kN, "m": [1, 2] * u.kg}):
        assert compare(Mechanism(**keys), values)[1] == 2


def test_a_start_at_the_working_stroke_is_found_for_each_variant():
    keys = example("offset-slider-crank")
    keys["driver"]["start"] = {"working_stroke": "3"}
    sweep, _ = compare(Mechanism(**keys), {"e": [20, 50] * u.mm}, 4)
    folded_or_stretched = np.arcsin(np.array([[0.02], [0.05]]) / [0.26, 0.14]) + np.array([0, np.pi])
    assert np.isclose(sweep.input.magnitude[:, :1], folded_or_stretched).any(axis=1).all()


@pytest.mark.parametrize(("name", "fast"), [("triad", False), ("lift-boom", True), ("five-bar", True)])
def test_higher_groups_and_other_drivers_agree(name, fast):
    mechanism, values = random_sweep(example(name), 1, count=3, within="links")
    assert bool(compare(mechanism, values, 5)[1]) == fast


def test_laws_and_durations_agree():
    sweep, _ = compare(load("excavator"), {"T": [6, 2] * u.s, "lift": [0.2, 0.25] * u.m}, at="3 s")
    assert sweep.assembled.tolist() == [True, False]  # the second is over by then


def test_results_have_units_shapes_and_arithmetic():
    r = np.array([40, 50, 60])
    sweep = load("offset-slider-crank").sweep({"r": r * u.mm, "n": "10 rad/s"}, 4)
    v_A = sweep.point("A").velocity
    assert v_A.magnitude.shape == (3, 4, 3) and sweep.assembled.shape == (3, 4)
    assert v_A.size.to("mm/s").magnitude == pytest.approx(np.outer(10 * r, np.ones(4)))
    assert cross(sweep.link(1).omega, sweep.point("A").position) == v_A
    assert (v_A.at(-1).size / sweep.parameters["r"]).magnitude == pytest.approx([10] * 3)
    assert sweep.variant(1).point("A").velocity.size.magnitude == pytest.approx([0.5] * 4)
    assert repr(sweep) == "<Sweep of r and n: 3 variants at 4 positions>"
    with pytest.raises(VecmechError, match="3 × 4 positions with one of 12"):
        v_A + load("offset-slider-crank").solve(12).point("A").velocity


def test_many_blocks_keep_each_variants_own_values():
    r = np.linspace(0.03, 0.08, 23)
    sweep = load("offset-slider-crank").sweep({"r": r * u.m}, 1001, forces=False)
    phi, r = sweep.input.magnitude, r[:, None]
    expected = r * np.cos(phi) + np.sqrt(0.2**2 - (r * np.sin(phi) - 0.03) ** 2)
    assert sweep.slide(3).position.magnitude == pytest.approx(expected, rel=1e-12)


def test_warnings_of_one_sort_are_given_once():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", VecmechWarning)
        four_bar().sweep({"AB": [40, 65, 70, 75] * u.mm, "start": "90 deg"}, 4)
    (warning,) = caught
    assert str(warning.message).startswith("variant 1, the first of 3 like it: the mechanism does not assemble at")


@pytest.mark.parametrize(
    ("values", "options", "words"),
    [
        ({}, {}, "needs the values of some parameters"),
        ({"R": [1, 2] * u.mm}, {}, 'no parameter "R"; did you mean "r"'),
        ({"r": [40, 50]}, {}, "sweep.r: has no unit, but the parameter is a length"),
        ({"r": [4, 5] * u.kg}, {}, "is a mass; a length is needed|mixes dimensions"),
        ({"r": ["4 mm", "5 kg"]}, {}, "mixes 4 mm and 5 kg"),
        ({"r": [4, np.nan] * u.mm}, {}, "not a number that can be computed with"),
        ({"r": []}, {}, "one value for each variant"),
        ({"r": np.ones((2, 2)) * u.mm}, {}, r"use \.ravel"),
        ({"r": [4, 5] * u.mm, "l": [1, 2, 3] * u.m}, {}, "r has 2, l has 3"),
        ({"r": [4, 5] * u.mm}, {"positions": 0}, "not a whole number"),
        ({"r": [4, 5] * u.mm}, {"positions": 9_000_000}, "sweep them in parts"),
        ({"r": [4, 5] * u.mm}, {"positions": 3, "at": 0}, "keep one"),
    ],
)
def test_bad_input_is_refused_with_its_cure(values, options, words):
    with pytest.raises(VecmechError, match=words):
        load("offset-slider-crank").sweep(values, **options)


def test_a_margin_that_is_negative_only_between_samples_stops_the_crank():
    """Within 0.18° of the top, the pin is too far from the guide for the rod. The first scan steps over that."""
    keys = example("offset-slider-crank")
    keys["parameters"] |= {"r": "1000 mm", "l": "20 mm", "e": "990 mm"}
    keys["driver"] |= {"start": "80 deg", "end": "100 deg"}
    sweep, _ = compare(Mechanism(**keys), {"e": [979.995, 981] * u.mm}, 2)
    assert sweep.assembled.tolist() == [[True, False], [True, True]]


def test_the_worksheet_finds_the_best_design_and_the_cause_of_the_spread(tmp_path):
    notebook = nbformat.read(bundled("worksheets") / "15-sweep.ipynb", 4)
    wanted = "K[turns].tolist()", "turns.tolist()", "int(best)", "shares['F']"
    K, turns, best, share = run(notebook, tmp_path, *wanted)
    l, e = (each.ravel() for each in np.meshgrid(np.linspace(150, 300, 31), np.linspace(0, 100, 21)))
    assert turns == (l >= 60 + e).tolist()
    with np.errstate(invalid="ignore"):
        theta = np.arcsin(e / (l - 60)) - np.arcsin(e / (l + 60))  # between the crank's two dead centres
    exact, clear = (np.pi + theta) / (np.pi - theta), (l > 60 + e)[turns]
    assert np.array(K)[clear] == pytest.approx(exact[turns][clear], abs=1e-3)
    assert best == np.argmax(np.where((60 + e) / l <= np.sin(np.radians(40)), exact, 0))
    assert share > 0.95
