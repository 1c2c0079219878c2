import numpy as np
import pytest

from tests.support.mechanisms import example, four_bar
from vecmech import Mechanism, VecmechError, load, view
from vecmech.model.examples import examples


def series(widget, key, index=None):
    scene = widget.picture.scene
    entry = scene[key] if index is None else scene[key][index]
    return np.frombuffer(scene["rows"], "<f4").reshape(-1, scene["count"])[entry["row"]]


@pytest.mark.parametrize("name", examples())
def test_every_example_has_all_its_frames(name):
    widget = view(load(name))
    assert [len(drawing["shapes"]) > 3 for drawing in widget.picture.scene["drawings"]] == [True] * 3
    assert np.isfinite(series(widget, "graphs", 0)).all()


def test_a_slider_changes_the_mechanism_and_its_graphs():
    widget = view(load("offset-slider-crank"))
    assert list(widget.sliders) == ["r", "l", "e", "n", "F"]
    widget.sliders["r"].value = 45
    phi = np.radians(series(widget, "input"))
    assert series(widget, "graphs", 0) == pytest.approx(
        45 * np.cos(phi) + np.sqrt(200**2 - (45 * np.sin(phi) - 30) ** 2), rel=1e-5
    )
    assert widget.mechanism.parameters["r"].si == pytest.approx(0.045)


def test_a_size_that_never_assembles_gives_a_message_and_no_old_picture():
    keys = example("four-bar") | {"parameters": {"AD": "100 mm"}}
    keys["frame"]["points"]["D"] = "= AD"
    widget = view(Mechanism(**keys))
    widget.sliders["AD"].value = 250
    assert list(widget.picture.scene) == ["notes"]
    assert "cannot be assembled" in widget.picture.scene["notes"][0]
    widget.sliders["AD"].value = 100
    assert widget.picture.scene["notes"] == [] and widget.picture.scene["cyclic"]


def test_a_crank_that_cannot_turn_fully_moves_between_its_limits():
    widget = view(four_bar(100, 60, 70, 60, near=(100, 60)))
    assert "-105.96° and 105.96°" in widget.picture.scene["notes"][0]
    assert series(widget, "input")[[0, -1]] == pytest.approx([-105.96, 105.96], abs=3)


def test_the_graphs_can_be_chosen():
    widget = view(load("four-bar"), graphs=lambda solution: [solution.point("B").velocity], units="US")
    assert series(widget, "graphs", 0) == pytest.approx(25 * 40 / 25.4)
    with pytest.raises(VecmechError, match="needs a mechanism"):
        view("four-bar")
