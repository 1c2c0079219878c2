"""The note of a mechanism with a cylinder, or with several drivers."""

import numpy as np
import openpyxl
import pytest

from tests.report.test_note import chapters
from tests.support.mechanisms import example
from tests.support.reports import document, plain
from vecmech import Mechanism, load, write_report
from vecmech.document.blocks import Heading, Table


def test_the_workbook_has_a_cylinders_force(tmp_path):
    keys = example("lift-boom")
    for link in keys["links"].values():
        link |= {"mass": None, "inertia": None}
    assert write_report(Mechanism(**keys), tmp_path / "boom.xlsx", positions=3)
    headers, first, *_ = openpyxl.load_workbook(tmp_path / "boom.xlsx")["Balancing"].values
    OA = np.hypot(0.3, 0.5)
    at_O = np.arccos((OA**2 + 0.9**2 - 0.8**2) / (2 * OA * 0.9))
    force = 5000 * 2.4 * np.cos(at_O - np.arctan2(0.5, 0.3)) / (OA * 0.9 * np.sin(at_O) / 0.8)
    assert first[headers.index("F_b, N")] == pytest.approx(force)


def test_each_driver_has_its_own_comparison_and_no_group_is_headed_twice_in_a_chapter():
    note = document(load("excavator"), at="2 s")
    assert chapters(note)[-3:] == ["Loads on the drives", "Check by the power balance", "Conclusions"]
    compared = [b for b in note.blocks if isinstance(b, Table) and plain(b.caption).startswith("Balancing load at")]
    assert [plain(table.rows[-1][-1]) for table in compared] == ["0", "0"]
    headings = [block.text for block in note.blocks if isinstance(block, Heading)]
    velocities = headings[headings.index("Velocities") : headings.index("Accelerations")]
    assert len(set(velocities)) == len(velocities)
