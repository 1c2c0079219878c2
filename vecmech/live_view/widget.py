"""The view's widgets: a slider for each parameter, above the moving picture."""

import math
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import numpy as np
import traitlets

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.typesetting.display_units import display_unit, system_named, unit_text
from vecmech.algebra.units import Unit
from vecmech.analysis.solution import Solution
from vecmech.analysis.wording import inputs_text, system_of
from vecmech.document.blocks import Figure, Section
from vecmech.document.numbers import number_text
from vecmech.document.shown import Look, Shown
from vecmech.errors import VecmechError, unheard
from vecmech.linkage.base import solved_cycle
from vecmech.live_view.opening import Graphs, script
from vecmech.live_view.scene import default_graphs, scene_of
from vecmech.live_view.sliding import slider_for, usual_range
from vecmech.mechanism import Mechanism
from vecmech.messages import message
from vecmech.model.parts import Model
from vecmech.model.reader import is_fixed
from vecmech.plans.graphs import graph_chart
from vecmech.plans.kinematic_scheme import position_plan
from vecmech.plans.titles import dated

_HERE = Path(__file__).parent


class MovingPicture(anywidget.AnyWidget):
    """The browser gets every frame at once, so moving the driver needs nothing from Python."""

    _esm = script()
    _css = (_HERE / "view.css").read_text(encoding="utf-8")
    scene: Any = traitlets.Dict().tag(sync=True)  # `notes`, and the frames unless the mechanism cannot be solved


class View(ipywidgets.VBox, Shown):  # type: ignore[misc]
    def __init__(self, mechanism: Mechanism, graphs: Graphs | None, units: str | None) -> None:
        self.mechanism = self._original = mechanism
        self._graphs = graphs or default_graphs
        self._system = system_named(units) if units else system_of(mechanism.model)
        self._units = {
            name: display_unit(value, units and self._system) for name, value in mechanism.parameters.items()
        }
        self.sliders: dict[str, Any] = {}
        self._readouts: dict[str, Any] = {}  # of the parameters that are formulas of others
        self._moved: dict[str, Scalar] = {}
        controls = [self._control(name, value) for name, value in mechanism.parameters.items()]
        self.picture = MovingPicture()
        self._redraw()
        super().__init__([ipywidgets.Box(controls, layout={"flex_flow": "row wrap"}), self.picture])

    def __section__(self, look: Look) -> Section:
        """A still picture, for a page that has no kernel behind it."""
        with unheard():
            solution, _ = solved_cycle(self.mechanism)
        first = solution.at(int(np.argmax(solution.assembled)))
        yield Figure(dated(position_plan(first, 0, [], None), first))
        yield Figure(graph_chart(solution.input, self._graphs(solution), lambda term: term.name, "", self._system))

    def _repr_markdown_(self) -> None:
        """The widget shows itself."""

    def _control(self, name: str, value: Scalar) -> Any:
        unit = self._units[name]
        if not is_fixed(value.args[0]):
            self._readouts[name] = ipywidgets.Label(layout={"margin": "2px 24px 2px 12px"})
            return self._readouts[name]
        low, high = _range(value, unit, self._original.model)
        slider = self.sliders[name] = slider_for(name, value.si / unit.scale, low, high)

        def moved(change: Any) -> None:
            self._moved[name] = scalar(change["new"], unit)
            self._redraw()

        slider.observe(moved, "value")
        return ipywidgets.HBox([slider, ipywidgets.Label(unit_text(unit), layout={"width": "56px"})])

    def _redraw(self) -> None:
        """Where it cannot be solved, only the reason is shown: an old picture would pass for the new one."""
        shown: dict[str, Scalar] = {}
        try:
            with unheard():  # the view shows them itself
                self.mechanism = self._original.with_parameters(**self._moved) if self._moved else self._original
                shown |= self.mechanism.parameters
                solution, cyclic = solved_cycle(self.mechanism)
            scene = scene_of(solution, cyclic, self._graphs(solution), self._system)
            self.picture.scene = scene | {"notes": [*_range_note(solution, cyclic), *solution.warnings]}
        except VecmechError as error:
            self.picture.scene = {"notes": [error.problem if error.place == self._original.source else str(error)]}
        for name, label in self._readouts.items():
            unit = self._units[name]
            number = number_text(shown[name].si / unit.scale if name in shown else math.nan)
            label.value = f"{name} = {number} {unit_text(unit)}"


def _range_note(solution: Solution, cyclic: bool) -> list[str]:
    model, travel = solution.scheme.model, solution.run.analysis.travel
    if cyclic or model.input.end is not None or not (travel.low and travel.high):
        return []
    low, high = (inputs_text(model, [limit.position]) for limit in (travel.low, travel.high))
    return [message("view.limited", low=low, high=high)]


def _range(value: Scalar, unit: Unit, model: Model) -> tuple[float, float]:
    places = [abs(place).si for link in model.links.values() for place in link.places.values()]
    reach = max(places) / 2 / unit.scale if unit.dimension == kinds.LENGTH.unit.dimension else 0
    return usual_range(value.si / unit.scale, unit, reach)
