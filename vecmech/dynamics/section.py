"""What a machine looks like: its drive, its flywheel, its true motion, and the loads on its bearings and its frame."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from vecmech.algebra.quantity import Scalar, Vector
from vecmech.algebra.steps import Steps
from vecmech.algebra.typesetting.display_units import unit_text
from vecmech.algebra.typesetting.sections import step_blocks
from vecmech.algebra.typesetting.style import Style
from vecmech.analysis.noise import Noise, inputs_around, unseen, vanishes
from vecmech.analysis.printed_angles import printed_inputs
from vecmech.document.blocks import Figure, Heading, Paragraph, Section, Table, tabulated, warning
from vecmech.document.numbers import number_text
from vecmech.document.shown import Look
from vecmech.document.symbols import symbol
from vecmech.document.text import said
from vecmech.dynamics.charts import chart_title, loads_chart, motion_chart
from vecmech.dynamics.energy import figure
from vecmech.dynamics.machine import Machine, Summary
from vecmech.dynamics.rotor import Rotor
from vecmech.dynamics.steady import NotSteady
from vecmech.dynamics.wording import MachineMeasures, say
from vecmech.messages import message
from vecmech.model.parts import Load, Model

_MOST_ROWS = 72  # a notebook leaves out a longer table


def machine_section(machine: Rotor, look: Look, steps: Steps | None = None) -> Section:
    """On paper it has its `steps` and its graphs too."""
    units = MachineMeasures(machine, look)
    if isinstance(machine, Machine) and machine.model.title:
        yield Heading(machine.model.title, 1)
    yield from _assumptions(machine, units, advise=not look.paper)
    if look.paper:
        yield from map(warning, machine.cautions if isinstance(machine, Machine) else ())
        yield from steps_section(machine, look, steps)
    yield Heading(say("drive"))
    yield from _drive(machine, units, advise=not look.paper)
    yield Heading(say("wheel"))
    yield from _flywheel(machine, units, advise=not look.paper)
    if not look.brief or len(machine.inputs) <= _MOST_ROWS:
        yield Heading(say("motion"))
        yield from _motion(machine, units, look)
    if isinstance(machine, Machine) and machine.runs:
        yield Heading(say("loads"))
        yield from _loads(machine, units)
        if look.paper:
            figure = Figure(loads_chart(machine, units))
            yield from (Paragraph(said("machine.loads_lead", figure=figure), "lead"), figure)


def steps_section(machine: Rotor, look: Look, steps: Steps | None = None) -> Section:
    """A length in millimetres has no place in an inertia, so the steps keep their SI units unless they are to be US."""
    noise = Noise(machine.analysis if isinstance(machine, Machine) else None)
    system = "US" if MachineMeasures(machine, look).system == "US" else None
    yield Heading(say("steps"))
    yield from step_blocks(steps or machine.steps, Style(system, look.figures, look.paper, noise=noise))


def _assumptions(machine: Rotor, units: MachineMeasures, advise: bool) -> Iterator[str]:
    """A note that someone signs gives no advice on what to ask for."""
    speed, cycle = machine.diagram.omega_m, units.text(figure("Phi", machine.crank.length, "rad"))
    role = "assume_drive" if machine.work.si > 0 else "assume_engine" if machine.work.si else "assume_idle"
    yield say(role if isinstance(machine, Machine) else "assume_shaft", cycle=cycle)
    yield say("assume_speed", speed=f"{units.text(speed)} = {units.text(speed.to('rpm'))}")
    if machine.crank.sense < 0:
        yield say("assume_clockwise")
    if isinstance(machine, Machine) and machine.model.driver.acceleration.si:
        yield say("assume_start")
    if machine.diagram is not machine.at_mean_speed:
        yield say("iterated")
    if isinstance(outcome := machine.outcome, NotSteady):
        reason = outcome.sentence if advise else outcome.sentence.partition("; ")[0]
        yield say(
            "missing" if machine.request.fluctuation or machine.request.flywheel else "missing_bare", reason=reason
        )


def _listing(figures: dict[str, Scalar], units: MachineMeasures) -> Table:
    rows = [[say(key), units.text(value)] for key, value in figures.items()]
    return Table("", [say("figure"), say("value")], rows)


def _drive(machine: Rotor, units: MachineMeasures, advise: bool) -> Section:
    if not isinstance(machine, Machine):
        yield _listing({"shaft_work": machine.work, "mean_power": machine.mean_power}, units)
        return
    figures = {"drive_work": machine.work, "constant_moment": machine.drive_moment, "mean_power": machine.mean_power}
    figures |= {"peak_running": machine.peak_power} if machine.runs else {}
    yield _listing(figures | {"peak_at_constant": machine.peak_power_at_constant_speed}, units)
    if machine.work.si < 0:
        yield say("engine", power=units.text(-machine.mean_power))
    if not machine.work.si:
        yield " ".join(map(say, _why_no_work(machine.model, advise)))
        yield from [say("idle_peak")] * bool(machine.peak_power_at_constant_speed.si)


def _why_no_work(model: Model, advise: bool) -> Iterator[str]:
    """The keys of the sentences that explain it, for each sort of load that the mechanism has."""
    weighs = model.gravity is not None and any(link.mass is not None and link.mass.si for link in model.moving_links)
    constant = [load for load in model.loads if _is_constant(load)]
    reasons = {
        "idle_force": any(load.force is not None or load.piston for load in constant),
        "idle_moment": any(load.moment is not None for load in constant) and len(model.loads) == 1,
        "idle_weight": weighs,
        "idle_spring": any(load.spring and load.spring.stiffness is not None for load in model.loads),
    }
    yield from (key for key, holds in reasons.items() if holds)
    yield "idle" if model.loads or weighs else "idle_unloaded"
    if advise and (reasons["idle_force"] or reasons["idle_moment"]):
        yield "idle_resists"


def _is_constant(load: Load) -> bool:
    sizes = [size for size in (load.force, load.moment, load.piston and load.piston.pressure) if size is not None]
    fixed = all(isinstance(size, Scalar | Vector) for size in sizes)
    return bool(sizes) and fixed and not (load.own_axes or load.resists or load.window)


def _flywheel(machine: Rotor, units: MachineMeasures, advise: bool) -> Section:
    wanted, figures = machine.request.fluctuation, {"energy_swing": machine.energy_swing}
    figures |= {"wanted_delta": figure("delta", wanted, "")} if wanted else {}
    figures |= {"given_wheel": machine.flywheel} if machine.request.flywheel else {}
    sought = "wheel" if wanted else "delta"
    if machine.runs:
        figures[f"exact_{sought}"] = machine.flywheel if wanted else machine.fluctuation
        if machine.estimated is not None:
            figures[f"estimated_{sought}"] = machine.flywheel_estimate if wanted else machine.fluctuation_estimate
        figures |= dict(zip(("least_speed", "greatest_speed"), machine.speeds, strict=True))
    yield _listing(figures, units)
    if not machine.runs:
        return
    if wanted and not machine.flywheel.si:
        yield say("not_needed", delta=units.text(machine.fluctuation))
    elif not machine.flywheel.si:
        yield " ".join([say("no_wheel"), *[say("size_wheel")] * (advise and bool(machine.fluctuation.si))])
    yield from [say("classical")] * (machine.estimated is not None)
    time = machine.cycle_time
    speed, power = (abs(machine.diagram.Phi) / time).to("rpm"), machine.work / time
    yield say("time", time=units.text(time), speed=units.text(speed), power=units.text(power))


def motion_columns(machine: Rotor) -> list[Scalar]:
    columns = [machine.input, machine.inertia, machine.moment, machine.excess_work]
    return columns + ([machine.omega, machine.epsilon] if machine.runs else [])


def _printed_motion(machine: Rotor) -> list[Scalar]:
    """The same for a reader: with the angle in its range, and without the remainders of rounded data."""
    phi, *columns = motion_columns(machine)
    if not isinstance(machine, Machine):
        return [phi, *columns]
    inputs = inputs_around(machine.analysis, phi.si)
    around = {curve.name: curve.si for curve in (unseen(lambda: machine.curves(inputs.ravel())) or {}).values()}
    printed = [printed_inputs(machine.analysis, phi.si, whole_cycle=True)]
    for value in columns:
        nil = value.name in around and vanishes(value.si, around[value.name].reshape(inputs.shape))
        printed.append(np.where(nil, 0, value.si))
    return [Scalar.leaf((x,), value.unit, value.name) for x, value in zip(printed, [phi, *columns], strict=True)]


def _motion(machine: Rotor, units: MachineMeasures, look: Look) -> Section:
    columns = _printed_motion(machine)
    headers = [((symbol(value.name or "", False),), unit_text(units.unit(value))) for value in columns]
    figures = [look.figures + (value.name in (machine.symbol, "omega")) for value in columns]
    cells = [[number_text(x, count) for x in units.numbers(v)] for v, count in zip(columns, figures, strict=True)]
    rows = [[str(index), *row] for index, row in enumerate(zip(*cells, strict=True))]
    table = tabulated([(message("tables.position"), ""), *headers], rows, chart_title(machine))
    if look.paper:
        figure = Figure(motion_chart(machine, units))
        yield from (Paragraph(said("machine.motion_lead", table=table, figure=figure)), say("legend"), table, figure)
    else:
        yield from (table, say("legend"))


def _summaries(machine: Machine) -> list[Summary[Any]]:
    """Each pair's force, and its moment if it has one; then the shaking."""
    pairs = [(r.force, r.moment) if r.moment.peak.si > 0 else (r.force,) for r in machine.reactions]
    return [*(each for pair in pairs for each in pair), machine.shaking_force, machine.shaking_moment]


def _loads(machine: Machine, units: MachineMeasures) -> Section:
    rows = [
        [
            each.values.name or "",
            units.text(each.peak) if np.isfinite(each.peak.si) else "—",
            number_text(round(np.degrees(each.input.si), 1) % round(np.degrees(machine.crank.length))),
            units.text(each.rms) if np.isfinite(each.rms.si) else "—",
        ]
        for each in _summaries(machine)
    ]
    yield tabulated([(say("load"), ""), (say("peak"), ""), (f"{say('at')} φ", "°"), (say("rms"), "")], rows)
    yield say("loads_legend")
    residual = f"{machine.residual:.0e}" if machine.residual else "0"
    yield say("passed" if machine.passed else "failed", residual=residual)
