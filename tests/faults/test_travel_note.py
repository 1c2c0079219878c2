"""The note of a cylinder's mechanism has the figures of its travel."""

import math
from pathlib import Path


def test_the_note_gives_the_swing_of_a_boom(cli):
    low, high = (math.acos((0.34 + 0.81 - AB**2) / (2 * math.sqrt(0.34) * 0.9)) for AB in (0.8, 1.24))
    assert cli("report", "lift-boom", "-o", "note.html")[0] == 0
    assert f"{math.degrees(high - low):.3f}°" in Path("note.html").read_text(encoding="utf-8")
