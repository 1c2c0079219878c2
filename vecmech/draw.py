"""Drawings and graphs. Each function returns a `Picture`, which shows itself in a notebook and can be saved.

Of several positions, a drawing shows the one numbered `position`. `scale` is what one millimetre stands
for, such as "0.005 m/s"; without it, a round one is chosen.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from vecmech.algebra import kinds
from vecmech.algebra.quantity import QuantityLike, Vector
from vecmech.algebra.source import Namer, namer_for, users_namespace
from vecmech.algebra.typesetting.display_units import system_named
from vecmech.analysis.solution import Solution
from vecmech.document.drawing.chart import Chart
from vecmech.document.drawing.picture import Picture
from vecmech.document.drawing.shapes import Drawing
from vecmech.document.shown import Look
from vecmech.dynamics.charts import motion_chart
from vecmech.dynamics.rotor import Rotor
from vecmech.dynamics.wording import MachineMeasures
from vecmech.errors import VecmechError, quoted
from vecmech.mechanism import Mechanism
from vecmech.model.structure import Group
from vecmech.plans import vector_plans as plans
from vecmech.plans.assemblies import assemblies_drawing
from vecmech.plans.forces import FORCE, force_plan_drawing, free_body_drawing
from vecmech.plans.graphs import graph_chart
from vecmech.plans.hodograph import polar_drawing
from vecmech.plans.kinematic_scheme import LENGTH, position_plan, skeleton_drawing
from vecmech.plans.lever import Lever, lever_of
from vecmech.plans.own_scheme import skeleton_from
from vecmech.plans.scales import chosen_scale
from vecmech.plans.structural_scheme import structure_drawing
from vecmech.plans.titles import dated, input_text

__all__ = [
    "Picture",
    "acceleration_plan",
    "assemblies",
    "force_plan",
    "free_body",
    "graph",
    "lever",
    "linkage",
    "machine",
    "plan",
    "polar_diagram",
    "scheme",
    "structure",
    "velocity_plan",
]

_MOST_OVERLAID = 72


def _callers_names() -> Namer:
    return namer_for(users_namespace())


def scheme(
    solution: Solution | Mechanism,
    *,
    position: int = 0,
    overlay: int = 0,
    paths: Sequence[str] | str = (),
    scale: QuantityLike | None = None,
) -> Picture[Drawing]:
    """The kinematic scheme of a `solution`, over `overlay` thin positions of the cycle and the `paths` of some points.

    `position` says which of several to draw. `scale` is what a millimetre stands for; by default, a round value.

    >>> picture = scheme(load("four-bar"), overlay=12, paths="P", scale="0.002 m")
    """
    chosen = _one_position(solution, position)
    if type(overlay) is not int or not 0 <= overlay <= _MOST_OVERLAID:
        raise VecmechError(f"overlay is {quoted(overlay)}; choose up to {_MOST_OVERLAID} positions, such as 12")
    names: Any = paths if isinstance(paths, list | tuple) else [paths]
    points = [chosen.point(name).name for name in names]
    return Picture(dated(position_plan(chosen, overlay, points, chosen_scale(scale, LENGTH)), chosen))


def structure(mechanism: Mechanism | Solution) -> Picture[Drawing]:
    """The driver and the Assur groups of a `mechanism`, drawn apart.

    >>> picture = structure(load("whitworth"))
    """
    if not isinstance(mechanism, Mechanism | Solution):
        raise VecmechError(f"{quoted(mechanism)} is not a mechanism; give the result of vecmech.load(...)")
    return Picture(structure_drawing(mechanism.run.analysis if isinstance(mechanism, Solution) else mechanism.analysis))


def assemblies(mechanism: Mechanism) -> Picture[Drawing]:
    """Every assembly of a `mechanism` at its start, side by side.

    >>> picture = assemblies(load("four-bar"))
    """
    if not isinstance(mechanism, Mechanism):
        raise VecmechError(f"{quoted(mechanism)} is not a mechanism; give the result of vecmech.load(...)")
    return Picture(assemblies_drawing(mechanism.assemblies()))


def velocity_plan(solution: Solution, *, position: int = 0, scale: QuantityLike | None = None) -> Picture[Drawing]:
    """The velocity equations of a `solution` from one pole, with the similar figure of each link.

    `position` and `scale` are as in `scheme`.

    >>> picture = velocity_plan(load("whitworth").solve(at="165 deg"), scale="0.005 m/s")
    """
    chosen = _one_position(solution, position)
    return Picture(dated(plans.velocity_drawing(chosen, chosen_scale(scale, kinds.VELOCITY.unit.dimension)), chosen))


def acceleration_plan(solution: Solution, *, position: int = 0, scale: QuantityLike | None = None) -> Picture[Drawing]:
    """The acceleration equations of a `solution`, with their normal, tangential and Coriolis parts.

    `position` and `scale` are as in `scheme`.

    >>> picture = acceleration_plan(load("whitworth").solve(12), position=1)
    """
    chosen, dimension = _one_position(solution, position), kinds.ACCELERATION.unit.dimension
    return Picture(dated(plans.acceleration_drawing(chosen, chosen_scale(scale, dimension)), chosen))


def free_body(solution: Solution, link: str | int, *, position: int = 0) -> Picture[Drawing]:
    """The group that holds `link`, with its loads and its outer reactions, at one `position` of a `solution`.

    >>> picture = free_body(load("whitworth").solve(at="165 deg"), link=5)
    """
    chosen = _one_position(solution, position)
    return Picture(dated(free_body_drawing(chosen, _group_of(chosen, link)), chosen))


def force_plan(
    solution: Solution, link: str | int, *, position: int = 0, scale: QuantityLike | None = None
) -> Picture[Drawing]:
    """The force polygons of the group of a `solution` that holds `link`. `position` and `scale` are as in `scheme`.

    >>> picture = force_plan(load("whitworth").solve(at="165 deg"), link=5)
    """
    chosen = _one_position(solution, position)
    return Picture(dated(force_plan_drawing(chosen, _group_of(chosen, link), chosen_scale(scale, FORCE)), chosen))


def lever(solution: Solution, *, position: int = 0) -> Lever:
    """Zhukovsky's lever at one `position` of a `solution`. It has its own `balancing`, and its `difference`.

    >>> lever(load("whitworth").solve(at="165 deg")).difference.si < 1e-9
    True
    """
    chosen = _one_position(solution, position)
    result = lever_of(chosen)
    return replace(result, drawing=dated(result.drawing, chosen))


def polar_diagram(vector: Vector, *, title: str = "") -> Picture[Drawing]:
    """The curve that the tip of a `vector` traces, under a `title`: a reaction's polar diagram, or a hodograph.

    >>> picture = polar_diagram(load("four-bar").solve(72).reaction(0, 1).force)
    """
    drawing = polar_drawing(vector, _callers_names())
    return Picture(replace(drawing, title=str(title) or drawing.title))


def plan(*vectors: Vector, position: int = 0, scale: QuantityLike | None = None, title: str = "") -> Picture[Drawing]:
    """A plan of your own `vectors`, under a `title`. `position` and `scale` are as in `scheme`.

    A found vector brings the polygons of its block, a sum brings its chain, and any other starts at the pole.

    >>> picture = plan(vec(3, 0, "m/s").named("v_A") + vec(0, 4, "m/s").named("v_BA"))
    """
    figures, dimension = plans.plan_figures(vectors, _callers_names(), position), vectors[0].dimension
    return Picture(replace(plans.figures_drawing(figures, dimension, chosen_scale(scale, dimension)), title=str(title)))


def linkage(
    links: Mapping[Any, Sequence[Vector]],
    slides: Sequence[tuple[Any, Any, Vector, Vector]] = (),
    frame: str | int = "0",
    *,
    position: int = 0,
    scale: QuantityLike | None = None,
    title: str = "",
) -> Picture[Drawing]:
    """A scheme from the position vectors of the points of some `links`, which are hinged where they share a point.

    The point of r_B is B. Each of `slides` is (slider, guide's link, slider's origin, vector along the guide).
    `frame` is the fixed link. `position` and `scale` are as in `scheme`, and `title` stands over the picture.

    >>> r_O, r_A = vec(0, 0, "mm").named("r_O"), vec(30, 40, "mm").named("r_A")
    >>> picture = linkage({0: [r_O], 1: [r_O, r_A]})
    """
    drawing = skeleton_drawing(skeleton_from(links, slides, frame, _callers_names()), chosen_scale(scale, LENGTH))
    for vector in (vector for own in links.values() for vector in own):
        vector.at(position)  # refuses a position that there is not
    return Picture(replace(drawing.frame(position), title=str(title)))


def machine(machine: Rotor, *, units: str | None = None) -> Picture[Chart]:
    """The reduced inertia and moment of a `machine`, its excess work, and its true ω and ε, in these `units`.

    >>> picture = machine(load("whitworth").machine(fluctuation=0.05))
    """
    if not isinstance(machine, Rotor):
        raise VecmechError(f"{quoted(machine)} is not a machine; give the result of mechanism.machine(...)")
    return Picture(motion_chart(machine, MachineMeasures(machine, Look(units and system_named(units)))))


def graph(x: QuantityLike, *ys: QuantityLike, title: str = "", units: str | None = None) -> Picture[Chart]:
    """The results `ys` against `x`, with a panel for each dimension, under a `title`. `units` is "SI", "mm" or "US".

    A vector along z, such as ω, is plotted with its sign, and any other by its size.

    >>> solution = load("four-bar").solve(72)
    >>> picture = graph(solution.input, solution.link(3).omega, solution.balancing)
    """
    return Picture(
        graph_chart(x, ys, _callers_names(), str(title), system_named(units) if units else Look.usual().system)
    )


def _one_position(solution: object, position: int) -> Solution:
    """A mechanism stands at its start."""
    if isinstance(solution, Mechanism):
        solution = solution.solve(at=solution.model.input.start)
    if not isinstance(solution, Solution):
        raise VecmechError(f"{quoted(solution)} is not a solution; give the result of mechanism.solve(...)")
    chosen = solution.at(position)
    if not chosen.assembled:
        raise VecmechError(f"the mechanism does not assemble at {input_text(chosen)}; choose another position")
    return chosen


def _group_of(solution: Solution, link: str | int) -> Group:
    solution.need_forces()
    id, structure = solution.link(link).id, solution.structure
    for group in structure.sequence:
        if id in group.links:
            return group
    raise VecmechError(f"link {id} is the frame, which is in no group; name a moving link")
