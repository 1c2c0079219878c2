"""A cycle as plain data in SI, for JSON."""

from collections.abc import Callable
from typing import Any

from vecmech.algebra.quantity import Scalar
from vecmech.cycle.figures import Cycle
from vecmech.cycle.section import unless_missing
from vecmech.errors import VecmechError
from vecmech.messages import in_language


@in_language("en")
def cycle_data(cycle: Cycle) -> dict[str, Any]:
    """A figure that does not exist is None, and `missing` says why."""
    missing = []

    def given(figure: Callable[[], Any]) -> Any:
        try:
            return figure()
        except VecmechError as error:
            missing.append(error.problem)
            return None

    def fields(item: object, *names: str) -> dict[str, Any]:
        values = {name: getattr(item, name) for name in names}
        return {name: value.si + 0.0 if isinstance(value, Scalar) else value for name, value in values.items()}

    strokes = unless_missing(lambda: cycle.working) is not None
    of_stroke = "start", "end", "angle", "travel", "direction", "delta", "xi"
    return {
        "title": cycle.model.title,
        **fields(cycle, "output", "turns_fully", "grashof"),
        "limits": [None if limit is None else limit.si for limit in cycle.limits],
        "minimum": given(lambda: fields(cycle.minimum, "input", "position")),
        "maximum": given(lambda: fields(cycle.maximum, "input", "position")),
        "stroke": given(lambda: cycle.stroke.si),
        "time_ratio": given(lambda: cycle.time_ratio.si),
        "working": given(lambda: fields(cycle.working, *of_stroke)),
        "returning": given(lambda: fields(cycle.returning, *of_stroke)),
        "dwells": given(lambda: [fields(d, "start", "end", "angle", "position", "drift") for d in cycle.dwells]),
        "pressure_angles": {
            name: {
                "greatest": angle.greatest.si,
                "input": None if angle.is_constant else angle.input.si,
                "working": angle.working.si if strokes else None,
                "transmission": [mu.si for mu in angle.transmission],
            }
            for name, angle in cycle.pressure_angles.items()
        },
        "missing": list(dict.fromkeys(missing)),
        "warnings": list(cycle.warnings),
    }
