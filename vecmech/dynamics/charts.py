"""A machine's curves through its cycle."""

from dataclasses import replace

import numpy as np

from vecmech.algebra.tape import Array
from vecmech.algebra.typesetting.display_units import unit_text
from vecmech.document.drawing.chart import Axis, Chart, Curve, Panel
from vecmech.dynamics.machine import Machine
from vecmech.dynamics.rotor import Rotor
from vecmech.dynamics.wording import MachineMeasures, say
from vecmech.plans.graphs import graph_chart

_SAMPLES = 1440


def _inputs(machine: Rotor) -> Array:
    """Both ends stand just inside the cycle, so that a jump at the start is not drawn twice."""
    return machine.crank.angle(np.linspace(1e-7, 1 - 1e-7, _SAMPLES + 1) * machine.crank.length)


def _period(machine: Rotor) -> float | None:
    return round(np.degrees(machine.crank.length)) if isinstance(machine, Machine) else None


def _captions(machine: Rotor) -> tuple[str, ...]:
    return (say("clockwise"),) if machine.crank.sense < 0 else ()


def chart_title(machine: Rotor) -> str:
    return say("chart" if machine.runs else "chart_constant")


def motion_chart(machine: Rotor, units: MachineMeasures) -> Chart:
    """The level line is the load that the drive would just balance, so the area between the two is the excess work."""
    curves = machine.curves(_inputs(machine))
    x, _ = units.numbers(curves.pop("input")), curves.pop("slope")
    panels = []
    for key, value in curves.items():
        lines = [Curve(x, units.numbers(value))]
        if key == "moment" and machine.drive_moment.si:
            lines.append(Curve(x[[0, -1]], [units.numbers(-machine.drive_moment)] * 2, say("chart_mean")))
        panels.append(Panel(Axis(symbol=value.name or "", unit=unit_text(units.unit(value))), tuple(lines)))
    return Chart(
        Axis(symbol=machine.symbol, unit="°", limits=(round(x.min(), 2), round(x.max(), 2)), period=_period(machine)),
        tuple(panels),
        chart_title(machine),
        _captions(machine),
    )


def loads_chart(machine: Machine, units: MachineMeasures) -> Chart:
    """The sizes of the reactions that are determined all through the cycle, then the shaking force and moment."""
    run, scheme = machine.run_at(_inputs(machine), False), machine.varying.analysis.scheme
    x = machine.input.holding(run.positions[None])
    pairs = [pair for pair in scheme.structure.pairs if pair in machine.determined]
    forces = run.values([scheme.reactions[pair][0] for pair in pairs])
    named = [
        force.named(machine.reaction(p.first, p.second).force.values.name or "")
        for force, p in zip(forces, pairs, strict=True)
    ]
    # At most four curves share a panel, so that each has a dash of its own.
    groups = [*(named[start : start + 4] for start in range(0, len(named), 4)), run.values(machine.shaking_terms)]
    charts = [graph_chart(x, group, lambda term: term.name, "", units.system) for group in groups]
    return replace(
        charts[0],
        x=replace(charts[0].x, period=_period(machine)),
        panels=tuple(p for chart in charts for p in chart.panels),
        title=say("chart_loads"),
        captions=_captions(machine),
    )
