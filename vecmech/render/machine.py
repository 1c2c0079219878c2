"""A machine as tables, as steps, and as plain data in SI."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Quantity, Scalar, Vector, zero_like
from vecmech.algebra.source import source
from vecmech.algebra.units import Unit, parse_unit
from vecmech.dynamics.machine import Machine, Summary
from vecmech.dynamics.record import MachineStep, MachineSteps, figure
from vecmech.dynamics.rotor import Rotor
from vecmech.dynamics.steady import Missing, NotSteady
from vecmech.messages import in_language, message
from vecmech.model.parts import Load, Model
from vecmech.render import markdown as md
from vecmech.render.angles import printed_inputs
from vecmech.render.data import listed_values, solution_data
from vecmech.render.figures import display_unit, number_text, system_of, unit_text, with_unit
from vecmech.render.math.formulas import core
from vecmech.render.math.noise import Noise, inputs_around, unseen, vanishes
from vecmech.render.math.values import Style
from vecmech.render.tables import Heading, Piece, Table
from vecmech.render.terminal import as_text

_MOST_ROWS = 72  # a notebook leaves out a longer table
_NOISE = 1e-7  # as a fraction of a column's largest value


def said(key: str, **about: object) -> str:
    return message(f"machine.{key}", **about)


def markdown(item: Rotor | MachineSteps) -> str:
    if isinstance(item, MachineSteps):
        return "\n\n".join(md.quantities(step.results, Style(), said(f"step_{step.purpose}")) for step in item)
    return "\n\n".join(md.pieces(machine_pieces(item, table=len(item._inputs) <= _MOST_ROWS)))


def text(item: Rotor | MachineSteps) -> str:
    return repr(item) if isinstance(item, MachineSteps) else as_text(machine_pieces(item))


def step_style(system: str, noise: Noise) -> Style:
    """A system of units would show work in N·m, so the steps keep their own SI units unless it is the US one."""
    return Style("US" if system == "US" else None, noise=noise)


class Units:
    """Work is in joules although it has the dimension of a moment, and a US power is in horsepower."""

    def __init__(self, machine: Rotor | None, system: str | None) -> None:
        self.system = system or (system_of(machine._model) if isinstance(machine, Machine) else "SI")

    def of(self, value: Quantity) -> Unit:
        if value.dimension == kinds.POWER.unit.dimension and self.system == "US":
            return parse_unit("hp")
        return value.unit if str(value.unit) == "J" and self.system != "US" else display_unit(value, self.system)

    def text(self, value: Scalar) -> str:
        unit = self.of(value)
        return with_unit(number_text(value.si / unit.scale), unit)

    def numbers(self, value: Scalar) -> Any:
        """In the unit shown. Rounding noise is 0."""
        values = value.si / self.of(value).scale
        return np.where(np.abs(values) > _NOISE * np.abs(values).max(), values, 0)


def machine_pieces(machine: Rotor, system: str | None = None, table: bool = True) -> Iterator[Piece]:
    units = Units(machine, system)
    if isinstance(machine, Machine) and machine._model.title:
        yield Heading(machine._model.title)
    yield from assumptions(machine, units)
    yield Heading(said("drive"))
    yield from drive_pieces(machine, units)
    yield Heading(said("wheel"))
    yield from flywheel_pieces(machine, units)
    if table:
        yield from (Heading(said("motion")), motion_table(machine, units), said("legend"))
    if isinstance(machine, Machine) and machine.runs:
        yield Heading(said("loads"))
        yield from load_pieces(machine, units)


def assumptions(machine: Rotor, units: Units, advise: bool = True) -> Iterator[str]:
    """A note that someone signs gives no advice on what to ask for."""
    speed, cycle = machine._diagram.omega_m, units.text(figure("Phi", machine._crank.length, "rad"))
    role = "assume_drive" if machine.work.si > 0 else "assume_engine" if machine.work.si else "assume_idle"
    yield said(role if isinstance(machine, Machine) else "assume_shaft", cycle=cycle)
    yield said("assume_speed", speed=f"{units.text(speed)} = {units.text(speed.to('rpm'))}")
    if machine._crank.sense < 0:
        yield said("assume_clockwise")
    if isinstance(machine, Machine) and machine._model.driver.acceleration.si:
        yield said("assume_start")
    if machine._diagram is not machine._constant:
        yield said("iterated")
    if isinstance(outcome := machine._outcome, NotSteady):
        reason = outcome.sentence if advise else outcome.sentence.partition("; ")[0]
        yield said("missing" if machine._wish.fluctuation or machine._wish.flywheel else "missing_bare", reason=reason)


def _listing(figures: dict[str, Scalar], units: Units) -> Table:
    rows = [[said(key), units.text(value)] for key, value in figures.items()]
    return Table([[said("figure")], [said("value")]], rows)


def drive_pieces(machine: Rotor, units: Units, advise: bool = True) -> Iterator[Piece]:
    if not isinstance(machine, Machine):
        yield _listing({"shaft_work": machine.work, "mean_power": machine.mean_power}, units)
        return
    figures = {"drive_work": machine.work, "constant_moment": machine.drive_moment, "mean_power": machine.mean_power}
    figures |= {"peak_running": machine.peak_power} if machine.runs else {}
    yield _listing(figures | {"peak_at_constant": machine.peak_power_at_constant_speed}, units)
    if machine.work.si < 0:
        yield said("engine", power=units.text(-machine.mean_power))
    if not machine.work.si:
        yield " ".join(map(said, _why_no_work(machine._model, advise)))
        yield from [said("idle_peak")] * bool(machine.peak_power_at_constant_speed.si)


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


def flywheel_pieces(machine: Rotor, units: Units, advise: bool = True) -> Iterator[Piece]:
    wanted, figures = machine._wish.fluctuation, {"energy_swing": machine.energy_swing}
    figures |= {"wanted_delta": figure("delta", wanted, "")} if wanted else {}
    figures |= {"given_wheel": machine.flywheel} if machine._wish.flywheel else {}
    sought = "wheel" if wanted else "delta"
    if machine.runs:
        figures[f"exact_{sought}"] = machine.flywheel if wanted else machine.fluctuation
        if machine._estimated is not None:
            figures[f"estimated_{sought}"] = machine.flywheel_estimate if wanted else machine.fluctuation_estimate
        figures |= dict(zip(("least_speed", "greatest_speed"), machine.speeds, strict=True))
    yield _listing(figures, units)
    if not machine.runs:
        return
    if wanted and not machine.flywheel.si:
        yield said("not_needed", delta=units.text(machine.fluctuation))
    elif not machine.flywheel.si:
        yield " ".join([said("no_wheel"), *[said("size_wheel")] * (advise and bool(machine.fluctuation.si))])
    yield from [said("classical")] * (machine._estimated is not None)
    time = machine.cycle_time
    speed, power = (abs(machine._diagram.Phi) / time).to("rpm"), machine.work / time
    yield said("time", time=units.text(time), speed=units.text(speed), power=units.text(power))


def motion_columns(machine: Rotor) -> dict[str, Scalar]:
    columns = {"φ": machine.input, "J_red": machine.inertia, "M_red": machine.moment, "A": machine.excess_work}
    return columns | ({"ω": machine.omega, "ε": machine.epsilon} if machine.runs else {})


def printed_motion(machine: Rotor) -> dict[str, Scalar]:
    """The same for a reader: with the angle in its range, and without the remainders of rounded data."""
    columns = motion_columns(machine)
    if not isinstance(machine, Machine):
        return columns
    inputs = inputs_around(machine._analysis, machine.input.si)
    around = {curve.name: curve.si for curve in (unseen(lambda: machine._curves(inputs.ravel())) or {}).values()}
    for symbol, value in columns.items():
        if symbol == "φ":
            numbers = printed_inputs(machine._analysis, value.si, whole_cycle=True)
        else:
            nil = value.name in around and vanishes(value.si, around[value.name].reshape(inputs.shape))
            numbers = np.where(nil, 0, value.si)
        columns[symbol] = Scalar.leaf((numbers,), value.unit, value.name)
    return columns


def chart_title(machine: Rotor) -> str:
    return said("chart" if machine.runs else "chart_constant")


def motion_table(machine: Rotor, units: Units) -> Table:
    columns = printed_motion(machine)
    headers = [[symbol, unit_text(units.of(value))] for symbol, value in columns.items()]
    cells = [[number_text(x, 5 if symbol in "φω" else 4) for x in units.numbers(v)] for symbol, v in columns.items()]
    return Table(headers, [list(row) for row in zip(*cells, strict=True)])


def summaries(machine: Machine) -> list[Summary[Any]]:
    """Each pair's force, and its moment if it has one; then the shaking."""
    pairs = [(r.force, r.moment) if r.moment.peak.si > 0 else (r.force,) for r in machine.reactions]
    return [*(each for pair in pairs for each in pair), machine.shaking_force, machine.shaking_moment]


def load_pieces(machine: Machine, units: Units) -> Iterator[Piece]:
    rows = [
        [
            each.values.name or "",
            units.text(each.peak) if np.isfinite(each.peak.si) else "—",
            number_text(round(np.degrees(each.input.si), 1) % round(np.degrees(machine._crank.length))),
            units.text(each.rms) if np.isfinite(each.rms.si) else "—",
        ]
        for each in summaries(machine)
    ]
    yield Table([[said("load"), ""], [said("peak"), ""], [f"{said('at')} φ", "°"], [said("rms"), ""]], rows)
    yield said("loads_legend")
    residual = f"{machine.residual:.0e}" if machine.residual else "0"
    yield said("passed" if machine._passed else "failed", residual=residual)


def step_pieces(machine: Rotor, system: str | None = None) -> list[Piece]:
    steps = machine.steps
    if not isinstance(machine, Machine):
        return [Heading(said("steps")), *step_lines(steps, Units(machine, system))]
    steps = steps_at(machine, float(steps[0].results[0].si))
    return [Heading(said("steps")), *step_lines(steps, Units(machine, system), Noise(machine._analysis))]


def steps_at(machine: Machine, angle: float) -> MachineSteps:
    return machine._steps_at(float(printed_inputs(machine._analysis, np.array([angle]), whole_cycle=True)[0]))


def step_lines(steps: MachineSteps, units: Units | None = None, noise: Noise | None = None) -> Iterator[str]:
    """As plain text."""
    for step in steps:
        yield said(f"step_{step.purpose}")
        yield from (f"    {line}" for line in _lines(step, units or Units(None, "SI"), Style(noise=noise or Noise())))


def _lines(step: MachineStep, units: Units, style: Style) -> Iterator[str]:
    for result in step.results:
        inner, formula = core(result, style), []
        if inner.op == "found":
            yield from (source(relation, style.namer).replace("==", "=") for relation in inner.args[0].relations)
        elif inner.op != "value":
            formula = [source(inner, lambda term, own=inner: None if term is own else term.name)]  # type: ignore[misc]
        if isinstance(result, Scalar):
            value = units.text(result if style.noise.cleaned(result).any() else zero_like(result))
        else:
            parts = (style.noise.cleaned(result) / units.of(result).scale).tolist()
            value = (
                f"[{(message('numbers.separator') + ' ').join(map(number_text, parts))}] {unit_text(units.of(result))}"
            )
        yield " = ".join([result.name or "", *formula, value])


@in_language("en")
def machine_data(machine: Machine) -> dict[str, Any]:
    """What needs a steady running is None if there is none, and `warnings` says why."""

    def number(value: Scalar) -> float | None:
        return listed_values(value)[0]

    def summary(load: Summary[Any]) -> dict[str, Any]:
        return {name: number(getattr(load, name)) for name in ("peak", "input", "rms")}

    def given(*names: str, shown: Any = number) -> dict[str, Any]:
        found: dict[str, Any] = dict.fromkeys(names)
        for name in names:
            with suppress(Missing):
                found[name] = shown(getattr(machine, name))
        return found

    def reactions(all_: Any) -> list[dict[str, Any]]:
        pairs = [{name: getattr(each, name) for name in ("by", "on", "pair", "at")} for each in all_]
        return [p | {"force": summary(r.force), "moment": summary(r.moment)} for p, r in zip(pairs, all_, strict=True)]

    def shaking(load: Summary[Any]) -> dict[str, Any]:
        turning = load.values.dimension == kinds.MOMENT.unit.dimension
        return summary(load) | {"values": listed_values(load.values.z if turning else load.values)}

    always = "work", "drive_moment", "mean_power", "peak_power_at_constant_speed", "energy_swing"
    return {
        "title": machine._model.title,
        "runs": machine.runs,
        **given(
            *always, "flywheel", "flywheel_estimate", "fluctuation", "fluctuation_estimate", "peak_power", "cycle_time"
        ),
        **given("speeds", shown=lambda speeds: list(map(number, speeds))),
        **given("input", "inertia", "moment", "excess_work", "omega", "epsilon", shown=listed_values),
        **given("reactions", shown=reactions),
        **given("shaking_force", "shaking_moment", shown=shaking),
        **given("residual", shown=float),
        "solution": solution_data(machine._solution) if machine.runs else None,
        "warnings": list(machine.warnings),
    }
