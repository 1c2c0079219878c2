"""A machine as plain data in SI, for JSON."""

from contextlib import suppress
from typing import Any

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Scalar
from vecmech.analysis.data import listed_values, solution_data
from vecmech.dynamics.machine import Machine, Summary
from vecmech.dynamics.steady import NoFigure
from vecmech.messages import in_language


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
            with suppress(NoFigure):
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
        "title": machine.model.title,
        "runs": machine.runs,
        **given(
            *always, "flywheel", "flywheel_estimate", "fluctuation", "fluctuation_estimate", "peak_power", "cycle_time"
        ),
        **given("speeds", shown=lambda speeds: list(map(number, speeds))),
        **given("input", "inertia", "moment", "excess_work", "omega", "epsilon", shown=listed_values),
        **given("reactions", shown=reactions),
        **given("shaking_force", "shaking_moment", shown=shaking),
        **given("residual", shown=float),
        "solution": solution_data(machine.solution) if machine.runs else None,
        "warnings": list(machine.warnings),
    }
