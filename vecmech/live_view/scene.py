"""Every frame of the view, computed ahead and packed for the browser."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from vecmech.algebra.functions import zero
from vecmech.algebra.kinds import ACCELERATION, LENGTH, VELOCITY, is_angle
from vecmech.algebra.quantity import Quantity, Scalar, Vector
from vecmech.algebra.tape import Array, is_zero
from vecmech.algebra.typesetting.display_units import display_unit, unit_text
from vecmech.algebra.units import Unit
from vecmech.analysis.solution import Solution
from vecmech.document.drawing.shapes import Arrow, Drawing, Label, Place, Shape, places
from vecmech.document.symbols import split_name
from vecmech.errors import VecmechError
from vecmech.messages import message
from vecmech.plans.kinematic_scheme import scheme_drawing
from vecmech.plans.vector_plans import acceleration_drawing, velocity_drawing

_NOISE = 1e-9  # as a fraction of the largest value of its kind
_ORDER = "shape", "letter", "note", "name"  # labels choose their places in this order
_HEIGHT, _TALL, _CROWD = 270, 380, 18  # pixels of a pane; plans with more arrows than a crowd are tall


def default_graphs(solution: Solution) -> list[Quantity]:
    """The motion of the last link that is paired with the frame, and the balancing load."""
    model = solution.scheme.model
    if solution.drivers[1:]:
        return [result for drive in solution.drivers for result in (drive.position, drive.balancing)]
    pair = [pair for pair in solution.structure.pairs if pair.first == model.frame][-1]
    if pair.slider:
        slide = solution.slide(pair.slider)
        return [slide.position, slide.velocity, slide.acceleration, solution.balancing]
    link = solution.link(pair.second)
    return [link.angle, link.omega, link.epsilon, solution.balancing]


class _Packer:
    """Arrays over the frames go into one buffer, and are referred to by their row in it."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.rows: list[Array] = []
        self._packed: dict[bytes, int] = {}

    def series(self, values: Array) -> int:
        self.rows.append(values if values.shape == (self.count,) else np.broadcast_to(values, self.count))
        return len(self.rows) - 1

    def place(self, place: Place) -> int | list[float | None]:
        if not isinstance(place, np.ndarray) or not place.ndim:
            fixed = complex(place)
            return [x if math.isfinite(x) else None for x in (fixed.real, fixed.imag)]
        if (key := place.tobytes()) not in self._packed:
            self._packed[key] = self.series(place.real)
            self.series(place.imag)
        return self._packed[key]

    def shape(self, shape: Shape) -> dict[str, Any]:
        packed: dict[str, Any] = {"kind": type(shape).__name__.lower(), "tone": shape.tone}
        packed["places"] = [self.place(place) for place in places(shape)]
        if isinstance(shape, Label):
            parts = (shape.text, "", "") if shape.form == "text" else split_name(shape.text)
            packed |= {"text": parts, "name": shape.text, "form": shape.form, "role": _role(shape)}
            return packed | {"leader": shape.leader, "towards": self.place(shape.towards)}
        extras = {name: getattr(shape, name) for name in ("dashed", "fill", "radius", "name") if hasattr(shape, name)}
        return packed | {"weight": shape.weight} | extras

    def drawing(self, drawing: Drawing, key: str, unit: Unit, height: int) -> dict[str, Any]:
        shapes = sorted(drawing.shapes, key=lambda shape: _ORDER.index(_role(shape)))
        return {
            "title": message(f"view.{key}"),
            "shapes": [self.shape(shape) for shape in shapes],
            "height": height,
            "scale": (drawing.scale or 1) / unit.scale,
            "unit": unit_text(unit),
        }


def _role(shape: Shape) -> str:
    """What a label belongs to: a point, an arrow, or anything else, such as a link."""
    if not isinstance(shape, Label):
        return "shape"
    if shape.form == "vector":
        return "name"
    return "letter" if shape.form == "symbol" and shape.tone == "ink" else "note"


def _plotted(quantity: Any) -> Scalar:
    if not isinstance(quantity, Quantity):
        raise VecmechError("graphs must give a list of results, as in lambda solution: [solution.balancing]")
    if isinstance(quantity, Vector):
        along_z = is_zero(quantity.parts[0]) and is_zero(quantity.parts[1])
        return (quantity.z if along_z else quantity.size).named(quantity.name or "?")
    assert isinstance(quantity, Scalar)
    return quantity


def scene_of(solution: Solution, cyclic: bool, graphs: Sequence[Quantity], system: str) -> dict[str, Any]:
    model, packer = solution.scheme.model, _Packer(len(solution.run.positions))
    links = [solution.link(link) for link in solution.structure.links]
    rate = max(float(np.fmax.reduce(link.omega.size.si, initial=0)) for link in links)

    def series(quantity: Quantity, unwrap: bool = False) -> dict[str, Any]:
        plotted = _plotted(quantity)
        unit, values = display_unit(plotted, system), np.array(np.broadcast_to(plotted.si, packer.count))
        if unwrap and is_angle(unit):
            values[np.isfinite(values)] = np.unwrap(values[np.isfinite(values)])
        floor = rate**-plotted.dimension.time if unit.angle and not is_angle(unit) else 0
        values[np.abs(values) <= _NOISE * np.fmax.reduce(np.abs(values), initial=floor)] = 0
        name = plotted.name or next((arg.name for arg in plotted.args if arg.name), "?")
        name += f" {'xyz'[plotted.data[0]]}" if plotted.op == "component" and not plotted.name else ""
        return {"name": split_name(name), "unit": unit_text(unit), "row": packer.series(values / unit.scale)}

    scheme, accelerations = scheme_drawing(solution), acceleration_drawing(solution)
    plan_height = _TALL if sum(isinstance(shape, Arrow) for shape in accelerations.shapes) > _CROWD else _HEIGHT
    drawings = [
        packer.drawing(drawing, key, display_unit(zero(kind), system), height)
        for drawing, key, kind, height in (
            (scheme, "scheme", LENGTH, _HEIGHT),
            (velocity_drawing(solution), "velocities", VELOCITY, plan_height),
            (accelerations, "accelerations", ACCELERATION, plan_height),
        )
    ]
    # Dragging turns a crank about its pivot, or pushes a slider: either way, to the nearest frame.
    # In any other mechanism it is the driver's last point that follows the pointer.
    sheet, driver = solution.scheme.sheet, model.drivers[0]
    held = sheet.anchor[driver.link] if model.is_plain else [*model.links[driver.link].places][-1]
    anchor = solution.run.value(sheet.r[held]).si / (scheme.scale or 1)
    scene = {
        "count": packer.count,
        "cyclic": cyclic,
        "start": int(np.abs(solution.input.si - model.input.start.si).argmin()),
        "turns": model.is_plain and driver.turns,
        "decimal": message("numbers.decimal"),
        "anchor": packer.place(anchor[:, 0] + 1j * anchor[:, 1]),
        "input": series(solution.input),
        "assembled": packer.series(solution.assembled.astype(float)),
        "drawings": drawings,
        "graphs": [series(graph, unwrap=True) for graph in graphs],
        "numbers": [series(rates) for link in links for rates in (link.omega, link.epsilon) if link.omega.si.any()],
        "words": {key: message(f"view.{key}") for key in ("play", "pause", "apart", "drag")},
    }
    return scene | {"rows": np.array(packer.rows, dtype="<f4").tobytes()}
