"""Loads that act only between the positions of a table."""

import math
from collections.abc import Iterator

import numpy as np

from vecmech.analysis.positions import are_steps
from vecmech.analysis.run import Run
from vecmech.analysis.wording import Finding, input_unit


def missed_loads(run: Run) -> Iterator[Finding]:
    model = run.scheme.model
    if not run.scheme.local_loads or not are_steps(model, run.positions) or not run.assembled.any():
        return
    for index, load in enumerate(run.scheme.local_loads):
        if (np.abs(run.value(load.vector).si) > 0).any():
            continue
        edges, cells = run.analysis.loaded_cells
        if len(acting := cells[index]):
            unit, widest = input_unit(model), acting[np.diff(edges)[acting].argmax()]
            first, last = edges[widest : widest + 2] / unit.scale
            middle = round((first + last) / 2, max(0, 1 - math.floor(math.log10(last - first))))
            yield Finding("missed_load", link=load.link, at=f"{middle + 0.0:.12g} {unit}")
