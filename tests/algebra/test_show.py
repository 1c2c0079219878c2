"""`show` takes every kind of result."""

from types import SimpleNamespace

import pytest

from vecmech import check, load, methods, show, synthesis
from vecmech.document.writers import notebook as hooks

RESULTS = {
    "cycle": (lambda: load("whitworth").cycle(), "180 mm"),
    "assemblies": (lambda: load("four-bar").assemblies(), "near"),
    "check": (lambda: check("whitworth", at="165 deg", omega_3="3.55 rad/s"), "Every answer is right"),
    "machine": (lambda: load("whitworth").machine(fluctuation=0.05), "Flywheel"),
    "design": (lambda: synthesis.whitworth("180 mm", 3, pivots="50 mm"), "70.71"),
    "design's steps": (lambda: synthesis.whitworth("180 mm", 3, pivots="50 mm").steps, "70.71"),
    "method": (lambda: methods.SliderCrank("50 mm", "200 mm", "10 rad/s").slider("90 deg"), "56.25"),
}


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_is_printed_in_a_script_and_typeset_in_a_notebook(name, capsys, monkeypatch):
    make, says = RESULTS[name]
    show(result := make(), note="First.")
    printed = capsys.readouterr().out
    assert printed.startswith("First.") and says in printed

    shown = []
    monkeypatch.setattr(hooks, "shell", lambda: SimpleNamespace(kernel=True))
    monkeypatch.setattr("IPython.display.publish_display_data", shown.append)
    show(result)
    assert says in shown[0]["text/markdown"]
