"""Slips, made by a calculation that shares nothing with the checker."""

import math

import numpy as np
import pytest

from tests.support import newton_euler
from tests.support.by_hand import Calculation, Habits
from tests.support.chains import description, random_chain
from tests.support.students import CAUSES, unit_of
from vecmech import Mechanism, load
from vecmech.algebra.steps import Step
from vecmech.checking import check
from vecmech.checking.slips import IN_ANSWERS, SLIPS
from vecmech.groups import sheet
from vecmech.messages import catalogue

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
WHITWORTH = load("whitworth")


def typed(results):
    return {
        name: f"{np.degrees(x) if name.startswith('phi') else abs(x) if np.iscomplexobj(x) else x:+.6g} {unit_of(name)}"
        for name, x in results.items()
    }


def test_every_cause_has_a_slip_and_a_sentence():
    causes = {slip.cause for slip in SLIPS} | {cause for cause, *_ in IN_ANSWERS}
    assert set(CAUSES) <= causes <= set(catalogue("checking"))


def test_two_slips_are_both_found_and_their_results_carried():
    chain = random_chain(4, ["RPR", "RRP"], True)
    chain.bodies["5"].mass = 20.0  # so that its weight shows in the reactions
    right = Calculation(chain)
    (slider,) = [k for k in "23" if chain.bodies[k].slides and chain.bodies[k].slides[0] in "23"]
    assert abs(right.answers[f"a_cor_{slider}"]) > 0.1  # in some chains the block never slides
    theirs = Calculation(chain, Habits(coriolis={slider: 0}, weight={"5": 0}), right)
    marking = check(Mechanism(**description(chain)), typed(theirs.answers))
    assert set(marking.causes) == {"coriolis-omitted", "weight-omitted"}
    assert [a.name for a in marking.answers if a.verdict == "wrong"] == [f"a_cor_{slider}", "G_5"]
    assert {"a", "R"} <= {answer.name[0] for answer in marking.answers if answer.verdict == "carried"}


def test_the_sentence_names_the_term():
    # Without the Coriolis term, all of a_B across the slot is tangential: ε₃ = ω₁² AB sin(φ₃ − φ₁) / CB.
    epsilon = 5.0265**2 * 0.07071 * math.sin(math.radians(204.9 - 165)) / 0.0753
    text = str(check(WHITWORTH, at="165 deg", epsilon_3=f"{epsilon} rad/s^2"))
    assert "ε₃ matches a calculation that leaves out the Coriolis term 2 ω₃ × v." in text


@pytest.mark.parametrize("factor", [0.6, 0.8, 1.2, 1.5])
def test_no_cause_is_guessed_for_a_figure_that_is_merely_off(factor):
    marking = check(WHITWORTH, at="165 deg", omega_3=f"{3.621 * factor} rad/s", v_B="0.355 m/s")
    assert marking.causes == ()
    assert "No known slip explains ω₃" in str(marking)


def test_a_slip_is_weighed_over_all_positions():
    phi = np.radians([20, 70, 130, 250])
    omega, r, l = 4 * math.pi, 0.06, 0.2
    beta = -np.arcsin(r * np.sin(phi) / l)
    epsilon = omega**2 * r * np.sin(phi) / (l * np.cos(beta))  # with no aⁿ_BA in the polygon
    a_B = -(omega**2) * r * np.cos(phi) - epsilon * l * np.sin(beta)
    answers = {"a_B.x": [f"{a} m/s^2" for a in a_B], "epsilon_2": [f"{e} rad/s^2" for e in epsilon]}
    marking = check(load("offset-slider-crank").with_parameters(e="0 mm"), answers, at=[f"{x} rad" for x in phi])
    assert marking.causes == ("normal-omitted",)


def test_an_angle_in_radians_is_recognised():
    assert check(WHITWORTH, at="165 deg", phi_3="3.576 deg", phi_4="3.0 deg").causes == ("degrees-as-radians",)


def test_a_triad_s_other_assembly_is_recognised():
    # Two of the six published angles of Sauer's platform; the example is assembled at the first.
    assert check("triad", phi_3="2.513853 rad").passed
    assert check("triad", phi_3="0.977673 rad").causes == ("other-assembly",)


def test_a_triad_is_checked_against_an_independent_solver():
    chain = random_chain(1, ["triad"], True)
    mechanism = Mechanism(**description(chain))

    def answers():
        results = newton_euler.solve(chain, chain.start)
        symbols = {"omega": "omega", "epsilon": "epsilon", "velocity": "v", "acceleration": "a"}
        named = {f"{symbols[key[0]]}_{key[1]}": x for key, x in results.items() if len(key) == 2 and key[0] in symbols}
        return typed(named | {"M_b": results["moment", "drive"]})

    assert check(mechanism, answers(), tolerance="0.01 %").passed
    chain.speed *= 30 / math.pi
    marking = check(mechanism, answers())
    assert marking.causes == ("rpm-as-rad/s",)
    assert [answer.name for answer in marking.answers if answer.verdict == "wrong"] == ["omega_1"]


def test_a_triad_s_base_carries_its_error_to_its_points():
    solution = load("triad").solve(at="0 deg")
    v_D, omega = (complex(*solution.point("D").velocity.si[:2]), 1.5 * solution.link(3).omega.si[2])
    v_E = abs(v_D + 3j * omega * np.exp(2.513853j))
    marking = check("triad", omega_3=f"{omega} rad/s", v_E=f"{v_E} m/s")
    assert [answer.verdict for answer in marking.answers] == ["wrong", "carried"]


def test_no_verdict_depends_on_the_key_of_a_sentence(monkeypatch):
    chain = random_chain(4, ["RPR", "RRP"], True)
    (slider,) = [k for k in "23" if chain.bodies[k].slides and chain.bodies[k].slides[0] in "23"]
    theirs = Calculation(chain, Habits(coriolis={slider: 0}), Calculation(chain))
    monkeypatch.setattr(sheet, "Step", lambda key, *fields: Step("steps.reworded", *fields))
    marking = check(Mechanism(**description(chain)), typed(theirs.answers))
    assert {step.key for step in marking.solution.steps} == {"steps.reworded"}
    assert marking.causes[0] == "coriolis-omitted"
    assert marking.first_wrong.name == f"a_cor_{slider}"
