import tomllib

import numpy as np
import pytest

from tests.support.mechanisms import example
from vecmech import Mechanism, VecmechError, load, polar, scalar, u, vec
from vecmech.analysis.data import solution_data
from vecmech.model.examples import examples


@pytest.mark.parametrize("name", examples())
def test_a_saved_example_has_the_keys_that_were_typed(name, tmp_path):
    load(name).save(tmp_path / "copy.toml")
    assert tomllib.loads((tmp_path / "copy.toml").read_text(encoding="utf-8")) == example(name)


def test_python_values_load_back_to_the_last_digit(tmp_path):
    mechanism = Mechanism(
        title='a "quoted"\n\\ title\x7f',
        parameters={"r": scalar(100 / 3, "mm"), "k": np.float64(4.1)},
        frame={"points": {"О": vec(0.1, 2, "in")}},
        links={
            1: {"points": {"О": 0, "Б": "= r"}, "mass": 2 * u.kg, "centre": polar("7 mm", "20 deg")},
            2: {"points": {"Б": 0, "C": "= k * r"}, "mass": "1,500 kg", "inertia": "0,01 kg*m^2"},
            3: {"points": {"C": np.array([1.5, 0]) * u.mm}, "slides": {"on": 0, "through": "О"}},
        },
        driver={"link": 1, "speed": 0.8 * u.Hz, "start": {"working_stroke": 3, "direction": "+"}},
        gravity=9.81 * u.m / u.s**2,
        loads=({"link": 3, "force": {"size": 1.125 * u.kN, "angle": 10 * u.deg}},),
    )
    mechanism.save(tmp_path / "a.toml")
    assert solution_data(load(tmp_path / "a.toml").solve()) == solution_data(mechanism.solve())


def test_a_file_is_overwritten_only_when_asked(tmp_path):
    (file := tmp_path / "mine.toml").write_text("mine")
    with pytest.raises(VecmechError, match="already exists"):
        load("four-bar").save(file)
    assert file.read_text() == "mine"
    load("four-bar").save(str(file), overwrite=True)
    assert load(file).title == example("four-bar")["title"]
