"""Quantities in matplotlib, in pandas, and in files of tables."""

import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

from vecmech import VecmechError, Z, load, load_table, polar, scalar, table, u

PHI = scalar([0, 90, 180], "deg").named("phi")
S = scalar([10, 30, 20], "mm").named("s_B")


@pytest.mark.parametrize("first", ["vecmech", "matplotlib.pyplot"])
def test_plotting_needs_no_setting_up_in_either_order_of_import(first):
    code = f"""
import sys, {first}
from vecmech import *
assert ("matplotlib" in sys.modules) == {first != "vecmech"}
x = scalar([1, 2], "s")
v = scalar("3 m/s^2") * x
import matplotlib.pyplot as plt
plt.plot(x, v)
print(plt.gca().get_xlabel(), plt.gca().get_ylabel(), sep="|")"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "${x}$, s|${v}$, m/s"


def test_an_axis_converts_what_comes_later_to_its_first_unit_and_refuses_another_kind():
    axes = Figure().subplots()
    lines = [*axes.plot(PHI, S), *axes.plot(PHI.to("rad"), S.to("m").named("h")), axes.axhline(scalar("2.5 cm"))]
    axes.set_ylim(0, 0.05 * u.m)
    axes.figure.savefig("/dev/null" if sys.platform != "win32" else "nul", format="png")
    assert [line.get_ydata(orig=False).tolist() for line in lines] == [[10, 30, 20], [10, 30, 20], [25, 25]]
    assert lines[1].get_xdata(orig=False) == pytest.approx([0, 90, 180])
    assert (axes.get_ylim(), axes.get_ylabel()) == ((0, 50), "${s}_{B}$, ${h}$, mm")
    with pytest.raises(Exception, match="convert") as refused:
        axes.plot(PHI, scalar([1, 2, 3], "N"))
    assert "cannot show a force too" in str(refused.value.__cause__)


@pytest.mark.parametrize("kind", ["scatter", "bar", "step", "fill_between", "stem", "errorbar"])
def test_the_other_kinds_of_plot_get_the_same_numbers(kind):
    axes = Figure().subplots()
    getattr(axes, kind)(PHI, S)
    assert axes.dataLim.y1 == pytest.approx(30) and axes.get_ylabel().endswith("mm")


def test_single_values_in_a_list_and_pints_own_quantities_are_plotted_too():
    axes = Figure().subplots()
    [line] = axes.plot(np.array([1, 2]) * u.s, [S.at(0), S.to("m").max()])
    assert line.get_ydata(orig=False) == pytest.approx([10, 30]) and axes.get_xlabel() == "s"


def test_a_polar_axis_gets_radians_and_a_vector_must_lie_along_z():
    [line] = Figure().add_subplot(projection="polar").plot(PHI, S)
    assert line.get_xdata(orig=False) == pytest.approx([0, np.pi / 2, np.pi])
    [line] = Figure().subplots().plot(PHI, -S * Z)
    assert line.get_ydata(orig=False).tolist() == [-10, -30, -20]
    with pytest.raises(VecmechError, match=r"plot its \.x, \.y or \.size"):
        Figure().subplots().plot(PHI, polar(S, PHI))


def test_a_table_has_a_row_for_each_position_and_a_column_for_each_component_in_use():
    r, omega = polar(S, PHI), scalar("60 rpm") * Z
    frame = table(PHI, r, omega, 2 * S).to_pandas()
    assert list(frame) == ["phi, °", "r_x, mm", "r_y, mm", "omega_z, rpm", "2 * s_B, mm"]
    assert frame.to_numpy() == pytest.approx(np.array([[0, 10, 0, 60, 20], [90, 0, 30, 60, 60], [180, -20, 0, 60, 40]]))
    assert table(S).to_pandas(units="SI")["s_B, m"].tolist() == [0.01, 0.03, 0.02]
    with pytest.raises(VecmechError, match="same positions"):
        table(PHI, scalar([1, 2]))


def test_a_long_table_shows_its_ends_unasked_and_says_so():
    shown = table(load("four-bar").solve(360).input)
    assert "360 rows" in shown._repr_markdown_() and shown._repr_markdown_().count("\n|") == 22
    assert repr(shown).count("\n") == 361


def test_a_column_of_remarks_is_passed_over_but_a_bad_number_is_not(tmp_path):
    (path := tmp_path / "a.csv").write_text("φ, град;Примітка;M, Н·м\n0;мертва точка;1,5\n30;;2\n", encoding="utf-8")
    assert [each.magnitude.tolist() for each in load_table(path)] == [[0, pytest.approx(30)], [1.5, 2]]
    path.write_text("x [mm],y [mm]\n0,1\n1,n/a\n")
    with pytest.raises(VecmechError, match='row 3, column "y"'):
        load_table(path)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_saved_table_is_read_back(tmp_path, suffix):
    table(PHI, S / 3 * 1, scalar([1, 2, 3], "kg*m^2").named("=J")).save(path := tmp_path / f"a.{suffix}")
    phi, third, J = load_table(path)
    assert np.array([phi.si, third.si, J.si]) == pytest.approx(np.array([PHI.si, S.si / 3, [1, 2, 3]]), rel=1e-14)
    assert load_table(path, "phi").name == load_table(path)["phi"].name == "phi"
    with pytest.raises(VecmechError, match="already exists"):
        table(PHI).save(path)
