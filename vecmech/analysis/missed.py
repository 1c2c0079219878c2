"""Loads that act only between the positions of a table."""

from collections.abc import Iterator

import numpy as np

from vecmech.analysis.positions import are_steps
from vecmech.analysis.run import Run
from vecmech.analysis.wording import Finding, Inputs, input_unit


def missed_loads(run: Run) -> Iterator[Finding]:
    model = run.scheme.model
    if not run.scheme.local_loads or not are_steps(model, run.positions):
        return
    for action in run.scheme.local_loads:
        if (np.abs(run.value(action.vector).si) > 0).any() or (stretch := run.analysis.acting(action)) is None:
            continue
        first, last, inside = stretch
        unit = input_unit(model)
        width = min(inside - first, last - inside) / unit.scale
        at = f"{round(inside / unit.scale, max(0, 1 - int(np.floor(np.log10(width))))) + 0.0:.12g} {unit}"
        yield Finding("missed_load", link=action.link, first=Inputs(model, [first]), last=Inputs(model, [last]), at=at)
