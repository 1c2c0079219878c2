"""A solution as plain data in SI, for JSON."""

from typing import Any

import numpy as np

from vecmech.algebra.quantity import Quantity
from vecmech.analysis.friction import Friction
from vecmech.analysis.solution import Solution
from vecmech.messages import in_language


def listed_values(quantity: Quantity) -> list[Any]:
    """One entry for each position, None where the quantity does not exist."""
    values = np.reshape(quantity.si, (-1, quantity.width)) + 0.0
    entries: list[Any] = (values if quantity.width == 3 else values[:, 0]).tolist()
    for index in np.flatnonzero(~np.isfinite(values).all(axis=1)):
        entries[index] = None
    return entries


def _friction_data(friction: Friction) -> dict[str, Any]:
    pairs = [
        {"by": p.by, "on": p.on, "loss": listed_values(p.loss), "at_rest": np.ravel(p.at_rest).tolist()}
        for p in friction.pairs
    ]
    return {
        "pairs": pairs,
        "loss": listed_values(friction.loss),
        "efficiency": listed_values(friction.efficiency),
        "cycle_efficiency": listed_values(friction.cycle_efficiency)[0],
        **{key: np.ravel(getattr(friction, key)).tolist() for key in ("loads_drive", "self_locking", "jammed")},
    }


@in_language("en")
def solution_data(solution: Solution) -> dict[str, Any]:
    structure, scheme = solution.structure, solution.scheme

    def fields(result: object, *names: str) -> dict[str, Any]:
        return {name: listed_values(getattr(result, name)) for name in names}

    motion = ("position", "velocity", "acceleration")
    drivers: list[dict[str, Any]] = [
        {"link": result.link, "on": result.on, **fields(result, "position", "speed", "acceleration", "power")}
        | {"balancing": {"moment" if driver.turns else "force": listed_values(result.balancing)}}
        for driver, result in zip(scheme.model.drivers, solution.drivers, strict=True)
    ]
    return {
        "title": scheme.model.title,
        "structure": {
            "mobility": structure.mobility,
            "class": structure.class_,
            "formula": structure.formula,
            "groups": [
                {"links": list(group.links), "class": group.class_, "order": group.order, "kind": group.kind}
                for group in structure.groups
            ],
        },
        "input": listed_values(solution.input),
        "assembled": np.ravel(solution.assembled).tolist(),
        "points": {name: fields(solution.point(name), *motion) for name in scheme.points},
        "links": {
            link.id: {
                "angle": listed_values(link.angle),
                "omega": listed_values(link.omega.z),
                "epsilon": listed_values(link.epsilon.z),
            }
            for link in map(solution.link, structure.links)
        },
        "slides": {id: fields(solution.slide(id), *motion, "coriolis") for id in scheme.slides},
        "reactions": [
            {
                "by": reaction.by,
                "on": reaction.on,
                **reaction.joint.data,
                "force": listed_values(reaction.force),
                "moment": listed_values(reaction.moment.z),
            }
            for reaction in solution.reactions
        ],
        "balancing": drivers[0]["balancing"] if len(drivers) == 1 else None,
        "drivers": drivers,
        "power": {"residual": listed_values(solution.verify().power)},
        **({"friction": _friction_data(solution.friction)} if scheme.model.friction else {}),
        "warnings": list(solution.warnings),
    }
