"""A machine's cycle misses nothing that lies between its samples."""

import math

import pytest

from tests.support.mechanisms import four_bar
from vecmech import Mechanism, VecmechError, VecmechWarning

BLOW = {"link": 3, "at": "B", "force": ["-1 kN", 0], "resists": True, "between": ["190.001 mm", "190.003 mm"]}
KNOCK = {"link": 1, "moment": "-1 kN*m", "between": ["100.01 deg", "100.03 deg"], "resists": True}


@pytest.mark.parametrize(
    ("load", "speed", "work"),
    [(BLOW, "60 rpm", 1000 * 2e-6), (BLOW, "-60 rpm", 1000 * 2e-6), (KNOCK, "60 rpm", 1000 * math.radians(0.02))],
)
def test_the_work_of_a_narrow_load_is_counted(load, speed, work):
    links = {
        1: {"points": {"O": 0, "A": "50 mm"}},
        2: {"points": {"A": 0, "B": "200 mm"}},
        3: {"points": {"B": 0}, "slides": {"on": 0}},
    }
    driver = {"link": 1, "speed": speed, "start": "15 deg"}
    mechanism = Mechanism(frame={"points": {"O": 0}}, links=links, driver=driver, loads=[load])
    assert mechanism.machine(fluctuation=0.1).work.si == pytest.approx(work, rel=1e-3)


def test_a_machine_tells_of_a_change_point_that_rounding_has_spoilt():
    with pytest.warns(VecmechWarning, match="within rounding of a change point at 0° and 180°"):
        four_bar(100, 40, 100, 40.01, (117, 36), start="65 deg").machine(fluctuation=0.1)
    with pytest.raises(VecmechError, match=r'(?s)does not turn fully.*D = "100 mm"'):
        four_bar(100.01, 40, 100, 40, (117, 36), start="65 deg").machine(fluctuation=0.1)
