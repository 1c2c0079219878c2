import re

import pytest

from tests.support.chains import description, random_chain
from vecmech import Given, Mechanism, VecmechError, Z, cross, dot, load, polar, scalar, show, sin, u, unknown, vec
from vecmech.algebra.source import namer_for
from vecmech.algebra.typesetting.lines import lines_of
from vecmech.algebra.typesetting.sections import terms_section
from vecmech.algebra.typesetting.style import Style
from vecmech.document.math import broken, width
from vecmech.document.writers import notebook as markdown
from vecmech.document.writers.latex import LINE
from vecmech.model.examples import examples

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")


def typeset(*results, names=None, **style):
    """The LaTeX without its braces and spacing."""
    text = markdown.markdown(terms_section(results, Style(namer=namer_for(names or {}), **style)))
    return re.sub(r"\\(,|left|right|text|qquad)|[{} ]", "", text)


def test_a_users_own_block_shows_symbols_underlines_numbers_and_results():
    l, v_B = vec(30, 40, "mm"), vec(0, 5, "m/s")
    v_CB, v_C = unknown("v_CB", "m/s", normal_to=l), unknown("v_C", "m/s", along=vec(1, 0))
    text = typeset(*Given(v_B + v_CB == v_C).find(v_CB, v_C), names=locals())
    assert text.startswith(r"Find$\vecv_CB$,$\vecv_C$.")
    assert r"\underline\underline\vecv_B+\underline\vecv_CB=\underline\vecv_C\vecv_CB\perp\vecl" in text
    assert "(0,5)m/s+v_CB(-0.8,0.6)=v_C(1,0)" in text
    assert r"\vecv_CB=-8.333m/s\cdot(-0.8,0.6)=(6.667,-5)m/s=8.333m/s\angle323.1^\circ" in text


def test_an_angle_that_rounds_to_a_whole_turn_is_zero():
    assert r"\angle0^\circ" in typeset(vec(1, -1e-4, "N"))


def test_a_rotation_shows_its_sense():
    assert r"6.283rad/s\veck\circlearrowleft" in typeset((60 * u.rpm * Z).to("rad/s"))
    assert r"-6.283rad/s\veck\circlearrowright" in typeset((-60 * u.rpm * Z).to("rad/s"))


def test_brackets_keep_the_meaning():
    a, b, c = scalar(2), scalar(-3), scalar("4 m")
    names = locals()
    assert r"a-(b-a)=2-(-3-2)=7" in typeset(a - (b - a), names=names)
    assert r"b^2=(-3)^2=9" in typeset(b**2, names=names)
    assert r"-(a+b)c^2=-(2+(-3))\cdot(4m)^2=16m^2" in typeset(-(a + b) * c**2, names=names)


def test_display_units_and_figures():
    M = cross(vec(254, 0, "mm"), vec(0, 4.4482216152605, "N"))
    assert r"(10,0)in\times(0,1)lbf=10lbf\cdotin" in typeset(M, system="US")
    assert r"(0.254,0)m\times(0,4.448)N=1.13N\cdotm" in typeset(M, system="SI")
    assert "1.129848N" in typeset(M, figures=7)
    assert "14.72N" in typeset(scalar("1.5 kg") * scalar("9.81 m/s^2"))
    with pytest.raises(VecmechError, match="choose"):
        show(M, units="furlongs")


def test_noise_is_zero_but_a_small_value_is_not():
    assert typeset(polar("1 m", "30 deg").y - 0.5 * u.m).endswith("=0$")
    assert r"2.5\cdot10^-17" in typeset(scalar(5e-17, "m") / 2)


@pytest.mark.parametrize("name", ["slider-crank", "parallelogram", "four-bar", "scotch-yoke", "jansen"])
def test_no_step_shows_a_negative_zero_or_rounding_noise(name):
    solution = load(name).solve(at=["0 deg", "90 deg", "180 deg"] if name != "parallelogram" else ["90 deg", "165 deg"])
    for index in range(len(solution.assembled)):
        text = solution.at(index).steps._repr_markdown_()
        assert re.search(r"-\d", text) and not re.search(r"-\}?0(?![.\d])|\^\{+-\}?[1-9]\d", text)


@pytest.mark.parametrize("name", examples())
def test_every_line_of_every_step_fits_the_page(name):
    style = Style()
    for step in load(name).solve().at(1).steps:
        assert all(width(piece) <= LINE for line in lines_of(step.results, style) for piece in broken(line, LINE))


@pytest.mark.parametrize("seed", range(12))
def test_every_step_of_any_mechanism_has_its_sentence(seed):
    keys = description(random_chain(seed))
    for step in Mechanism(**keys).solve(at=keys["driver"]["start"]).steps:
        assert len(step.sentence) > 5


def test_an_array_shows_its_range():
    assert r"(-2\ldots3)mm" in typeset(scalar([3, -2, 1], "mm"))


def test_names_stay_text():
    assert not re.search(
        r"[<>*_`\[#]|(?<!>)\$", re.sub("</?span>|&#", "", markdown.escaped("<b> *a* _b_ `c` [d](e) $x$ #"))
    )
    text = markdown.markdown(terms_section([scalar(1).named(r"x_$\href{a}<i>%&#")], Style()))
    assert text.count("$") == 2 and not re.search(r"\\href|[<>]|(?<!\\)[%#&](?!\{x)", text)


def test_outside_a_notebook_show_prints(capsys):
    v_B = cross(10 * u.rad / u.s * Z, polar("1 in", "90 deg"))
    show(v_B, note="The pin.", units="US")
    assert capsys.readouterr().out == "The pin.\nv_B = [-10, 0, 0] in/s\n"


def test_a_factor_does_not_slip_into_a_sine_or_a_scalar_product():
    names = {"F": scalar("2 N"), "alpha": scalar("30 deg"), "a": scalar("3 m"), "r": vec(1, 2, "m")}
    F, alpha, a, r = names.values()
    assert r"Fsin\alpha\cdota=" in typeset(F * sin(alpha) * a, names=names)
    assert r"(\vecr\cdot\vecr)\vecr=" in typeset(dot(r, r) * r, names=names)
