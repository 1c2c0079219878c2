"""What a user must be told about the loads and the friction at some positions."""

from collections.abc import Iterator

import numpy as np

from vecmech.algebra.tape import Array
from vecmech.analysis.run import Analysis, Run
from vecmech.analysis.wording import Finding, Inputs, length_unit, typed_value
from vecmech.groups.sheet import Caution
from vecmech.model.parts import Model


def cautions(run: Run) -> Iterator[Finding]:
    for caution in run.scheme.sheet.cautions:
        if (applies := np.ravel(run.value(caution.where).si) > 0).any():
            yield caution_at(caution, run.scheme.model, run.positions[applies])
    yield from _out_of_reach(run.analysis)


def _out_of_reach(analysis: Analysis) -> Iterator[Finding]:
    """A load whose stretch of a slider's travel was measured from the wrong place would never act."""
    model = analysis.scheme.model
    for number, load in enumerate(model.loads, 1):
        ranges = [(law.against, law.x.si[0], law.x.si[-1]) for law in load.diagrams]
        ranges += [(load.window.against, load.window.low.si, load.window.high.si)] if load.window else []
        for by, low, high in ranges:
            if by.is_angle or (run := analysis.whole_travel) is None:
                continue
            travel, unit = run.value(analysis.scheme.slides[by.link][0]).si, length_unit(model)
            ends = np.fmin.reduce(travel), np.fmax.reduce(travel)
            if high < ends[0] or ends[1] < low:
                first, last = (typed_value(model, f"{round(end / unit.scale, 9) + 0.0:.5g} {unit}") for end in ends)
                yield Finding("loads.never_reached", load=f"loads[{number}]", link=by.link, travel=f"[{first}, {last}]")


def caution_at(caution: Caution, model: Model, positions: Array) -> Finding:
    return Finding(f"loads.{caution.key}", positions=Inputs(model, positions), **caution.about)
