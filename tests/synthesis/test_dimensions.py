from math import acos, asin, pi, radians, sqrt

import pytest

from vecmech import Given, Mechanism, VecmechError, VecmechWarning, load, u, unknown
from vecmech.synthesis import crank_rocker, cycle_of, shaper, slider_crank, whitworth


def millimetres(design, *names):
    return [design.parameters[name].to("mm").magnitude for name in names]


def time_ratio(theta):
    return (pi + abs(theta)) / (pi - abs(theta))


def corner(a, b, opposite):
    return acos((a * a + b * b - opposite**2) / (2 * a * b))


def test_the_coursework_whitworth_drive_gets_the_guides_lengths():
    design = whitworth("180 mm", 3, pivots="50 mm")
    assert millimetres(design, "CD", "AB", "DE") == pytest.approx([90, 70.71, 270], abs=1e-3)


def test_khurmis_time_ratio_gives_his_crank():
    assert millimetres(whitworth("100 mm", 2.735, pivots="50 mm"), "AB") == pytest.approx([75], abs=0.02)


@pytest.mark.parametrize("speed", ["60 rpm", "-60 rpm"])
def test_a_shapers_ram_covers_its_stroke_in_two_thirds_of_a_turn(speed):
    design = shaper("500 mm", 2, pivots="300 mm", speed=speed)
    assert millimetres(design, "AB", "CD") == pytest.approx([150, 500])
    ram = design.solve(3, forces=False).slide(5)
    assert abs(ram.position.si[2] - ram.position.si[0]) == pytest.approx(0.5)
    assert ram.velocity.si[[0, 2]] == pytest.approx([0, 0], abs=1e-9)


def test_a_lever_shorter_than_the_blocks_path_gets_a_warning():
    with pytest.warns(VecmechWarning, match="beyond the lever's end"):
        shaper("200 mm", 2, pivots="300 mm")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("known", [{"rod_ratio": 4}, {"rod": "0.2 m"}])
def test_a_central_slider_crank_has_half_the_stroke_for_its_crank(known):
    assert millimetres(slider_crank("100 mm", **known), "AB", "BC", "e") == pytest.approx([50, 200, 0])


@pytest.mark.parametrize(("r", "l", "e"), [(50, 200, 30), (40, 100, 55), (20, 300, 2), (50, 60, 9)])
@pytest.mark.parametrize("known", ["rod_ratio", "rod", "offset"])
def test_an_offset_slider_crank_is_recovered_from_its_stroke_and_time_ratio(r, l, e, known):
    stroke = sqrt((l + r) ** 2 - e**2) - sqrt((l - r) ** 2 - e**2)
    K = time_ratio(asin(e / (l - r)) - asin(e / (l + r)))
    value = {"rod_ratio": l / r, "rod": l * u.mm, "offset": e * u.mm}[known]
    design = slider_crank(stroke * u.mm, K, **{known: value})
    assert millimetres(design, "AB", "BC", "e") == pytest.approx([r, l, e], rel=1e-8)


def crank_rocker_figures(frame, r, l, rocker):
    """The swing, K and the greatest pressure angle, by the law of cosines."""
    swing = corner(frame, rocker, l + r) - corner(frame, rocker, l - r)
    K = time_ratio(corner(frame, l + r, rocker) - corner(frame, l - r, rocker))
    return swing, K, max(abs(pi / 2 - corner(l, rocker, frame + sign * r)) for sign in (1, -1))


@pytest.mark.parametrize("known", ["frame", "rod"])
@pytest.mark.parametrize("lengths", [(100, 40, 120, 80), (120, 30, 60, 100), (50, 30, 105, 100), (300, 20, 290, 40)])
def test_a_crank_rocker_matches_a_known_one_and_is_no_steeper(lengths, known):
    swing, K, pressure = crank_rocker_figures(*lengths)
    index = {"frame": 0, "rod": 2}[known]
    design = crank_rocker(swing * u.rad, K, rocker=lengths[3] * u.mm, **{known: lengths[index] * u.mm})
    found = millimetres(design, "AD", "AB", "BC", "DC")
    assert [found[index], found[3]] == pytest.approx([lengths[index], lengths[3]])
    assert crank_rocker_figures(*found)[:2] == pytest.approx((swing, K))
    assert crank_rocker_figures(*found)[2] < pressure + 1e-7


def test_a_crank_rocker_with_equal_strokes_has_equal_sums_of_squares():
    r, l, rocker, frame = millimetres(crank_rocker("45 deg", 1, rocker="1 m", frame="1.2 m"), "AB", "BC", "DC", "AD")
    assert r**2 + frame**2 == pytest.approx(l**2 + rocker**2)


def test_the_steps_are_the_blocks_that_found_the_dimensions(tmp_path):
    design = whitworth("180 mm", 3, pivots="50 mm")
    assert "AB * sin(theta / 2) = AC\n    AB = 70.71 mm" in repr(design.steps)
    assert "70.71" in design.steps._repr_markdown_() and "70.711" in design._repr_markdown_()
    design.save(tmp_path / "drive.toml")
    assert load(tmp_path / "drive.toml").solve().input.si[0] == pytest.approx(radians(315))
    assert type(design.with_parameters(AB="80 mm")) is Mechanism


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: slider_crank("100 mm"), "exactly one more dimension"),
        (lambda: slider_crank(100, rod_ratio=4), "stroke: 100 has no unit"),
        (lambda: slider_crank("100 mm", 0.8, rod_ratio=4), "below 1.*1.25"),
        (lambda: slider_crank("100 mm", 3, rod_ratio=4), "below 3"),
        (lambda: slider_crank("100 mm", offset="5 mm"), "passes through the pivot"),
        (lambda: slider_crank("100 mm", rod="40 mm"), "longer than the crank"),
        (lambda: slider_crank("100 mm", 5 / 3, offset="120 mm"), "below 100 mm"),
        (lambda: slider_crank("100 mm", rod_ratio=4, speed="3 m"), "speed: "),
        (lambda: crank_rocker("45 deg", 1.25, rocker="100 mm", frame="2 m"), "frame: no crank-rocker"),
        (lambda: crank_rocker("60 deg", 2, rocker="100 mm", rod="2 m"), "from 50 mm to 100 mm"),
        (lambda: shaper("100 mm", 1, pivots="50 mm"), "above 1"),
        (lambda: whitworth("180 mm", 3, pivots="-5 mm"), "pivots: .* not positive"),
        (lambda: whitworth("180 mm", 3, pivots="50 mm", rod_ratio=0.5), "rod_ratio: .*jams"),
    ],
)
def test_what_cannot_be_built_is_refused_with_a_cure(make, words):
    with pytest.raises(VecmechError, match=words):
        make()


def test_a_block_finds_the_parameters_that_give_wanted_figures():
    AB, CD = unknown("AB", "mm", guess=90), unknown("CD", "mm", guess=70)
    cycle = cycle_of(whitworth("150 mm", 2, pivots="50 mm"), AB, CD)
    AB, CD = found = Given(cycle.stroke == 180 * u.mm, cycle.time_ratio == 3).find(AB, CD)
    assert [AB.magnitude, CD.magnitude] == pytest.approx([50 * sqrt(2), 90], rel=1e-9)
    assert "70.71" in found._repr_markdown_()


def test_a_pressure_angle_may_be_wanted_too():
    BC = unknown("BC", "mm", guess=200)
    cycle = cycle_of(slider_crank("100 mm", rod_ratio=4), BC)
    assert Given(cycle.pressure_angles["C"].greatest == 30 * u.deg).find(BC).magnitude == pytest.approx(100)


def test_a_figure_out_of_reach_ends_in_an_error():
    e = unknown("e", "mm", guess=20)
    cycle = cycle_of(slider_crank("100 mm", rod_ratio=4), e)
    with pytest.raises(VecmechError, match=r"no values of e meet|did not converge"):
        Given(cycle.stroke == 50 * u.mm).find(e)


@pytest.mark.parametrize(
    ("use", "words"),
    [
        (lambda m: cycle_of(m, unknown("XY", "mm", guess=1)), "there is no parameter"),
        (lambda m: cycle_of(m, unknown("AB", "mm")), "guess=50"),
        (lambda m: cycle_of(m, unknown("AB", "mm", guess=300)), "with the guesses.*does not turn fully"),
        (lambda m: cycle_of(m, unknown("AB", "mm", guess=40)).strok, 'did you mean "stroke"'),
        (lambda m: cycle_of(m, unknown("AB", "mm", guess=40)).grashof, "not a number"),
        (lambda m: cycle_of(m, unknown("AB", "mm", guess=40)).dwells[0], "no item"),
    ],
)
def test_a_misused_unknown_is_named(use, words):
    with pytest.raises(VecmechError, match=words):
        use(slider_crank("100 mm", rod_ratio=4))


def test_a_frame_that_every_rod_fits_is_refused():
    """With θ = ψ/2, the circle on which the pivot A lies has its centre at D."""
    with pytest.raises(VecmechError, match="give rod instead"):
        crank_rocker("40 deg", 1.25, rocker="100 mm", frame="100 mm")
