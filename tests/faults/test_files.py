"""Mechanism files are read as their authors meant them, or the user is told."""

import inspect

import pytest

from vecmech import Mechanism, VecmechWarning, scalar


def slider_crank(speed="600 rpm", rod=None, **more):
    """A crank of 45 mm and a rod of 160 mm."""
    links = {
        1: {"points": {"O": 0, "A": "45 mm"}},
        2: {"points": {"A": 0, "B": "160 mm"}, **(rod or {})},
        3: {"points": {"B": 0}, "slides": {"on": 0, "through": "O"}},
    }
    driver = {"link": 1, "speed": speed}
    return {"frame": {"points": {"O": 0}}, "links": links, "driver": driver, "near": {"B": "205 mm"}, **more}


@pytest.mark.parametrize(
    "call",
    [
        lambda: Mechanism(**slider_crank("5 1/s")),
        lambda: Mechanism(**slider_crank(rod={"mass": "1 kg", "centre": "B"})).solve(),
        lambda: Mechanism(**slider_crank(rod={"mass": "1 kg", "centre": "B"})).machine(fluctuation=0.1),
        lambda: scalar("1 m") * Mechanism(**slider_crank("= 2 * w", parameters={"w": "5 1/s"})).parameters["w"],
    ],
)
def test_a_warning_points_at_the_users_own_line(call):
    with pytest.warns(VecmechWarning) as caught:
        call()
    assert {(each.filename, each.lineno) for each in caught} == {(__file__, inspect.getsourcelines(call)[1])}
