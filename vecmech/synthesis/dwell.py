"""The class III slider-crank with a dwell: every branch of its construction, tried by a forward analysis."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.steps import Record
from vecmech.document.blocks import Section
from vecmech.document.shown import Look, Shown
from vecmech.errors import VecmechError, located, unheard, warn
from vecmech.messages import in_language, message
from vecmech.model.fields import ValueReader
from vecmech.synthesis.design import Design, typed, typed_place
from vecmech.synthesis.dwell_construction import DwellRole, Free, Limits, Task, construct
from vecmech.synthesis.dwell_search import proposals
from vecmech.synthesis.requirements import HALF_TURN, datum

_CURE = "Change the free parameters, or add search=True"
_ANGLES_MET = math.radians(0.01)
_JAMS = math.radians(89)  # a pressure angle that is as good as a dead point
_SEARCH_AIM = math.radians(70)  # for the pressure angle, if no limit is given


@dataclass(frozen=True, eq=False)
class BranchTrial:
    """What became of one branch."""

    branch: str  # the four signs, such as "+−+−"
    verdict: str  # a key of the message catalogue
    design: Design | None = None
    stroke: Scalar | None = None
    drift: Scalar | None = None
    pressure: Scalar | None = None  # the greater of those at E and at C
    searched: bool = False

    @property
    def reason(self) -> str:
        return message(f"synthesis.{self.verdict}")

    @property
    def merit(self) -> float:
        return (self.drift / self.stroke).si if self.drift is not None and self.stroke is not None else math.inf


class DwellMechanisms(tuple[Design, ...], Shown):
    """Those that work, best first. `rejected` says what is wrong with each other branch."""

    trials: list[BranchTrial]

    def __section__(self, look: Look) -> Section:
        from vecmech.synthesis.section import branches_section

        return branches_section(self, look)

    @property
    def rejected(self) -> dict[str, str]:
        return {trial.branch: trial.reason for trial in self.trials if trial.verdict != "works"}


def dwell_mechanisms(
    *,
    move: QuantityLike,
    dwell: QuantityLike,
    guide: QuantityLike,
    rest: QuantityLike,
    a: QuantityLike = "30 mm",
    b: QuantityLike = "70 mm",
    e: QuantityLike = "42 mm",
    f: QuantityLike = "46 mm",
    eta: QuantityLike = "37 deg",
    theta_2: QuantityLike = "22 deg",
    speed: QuantityLike = "60 rpm",
    pressure_angle: QuantityLike | None = None,
    stroke: QuantityLike | None = None,
    search: bool = False,
) -> DwellMechanisms:
    """Mechanisms whose slider moves for the crank angle `move`, rests for `dwell`, and then returns.

    It rests at the place `rest`, measured from the crank's pivot, on a guide at the angle `guide`. The lengths `a`,
    `b`, `e` and `f` are proportions, since the mechanism is scaled to reach that place. `eta` is the angle ECF, and
    `theta_2` that link's swing in the dwell. The sign of the crank's `speed` gives its direction.

    Best is the least drift for the stroke. `pressure_angle` is the greatest allowed, and `stroke` the least.
    With `search`, it also looks for the best b, e, f, eta and theta_2.

    >>> found = dwell_mechanisms(move="135 deg", dwell="145 deg", guide="31.325 deg", rest=["34.128 mm", "-36.524 mm"])
    >>> print(f"{found[0].cycle().dwells[0].angle.to('deg'):.1f}")
    145.0 deg
    """
    task = _task(move, dwell, guide, rest, speed)
    lengths = [datum(name, value, kinds.LENGTH, name) for name, value in {"a": a, "b": b, "e": e, "f": f}.items()]
    angles = datum("eta", eta, kinds.ANGLE, "eta", signed=True), datum("theta_2", theta_2, kinds.ANGLE, "theta_2")
    free = Free(lengths[0], lengths[1], lengths[2], lengths[3], *angles, signs=())
    if free.b <= free.a:
        raise VecmechError(f"the rod must be longer than the crank, {free.a:}; give a longer one", "b")
    if free.theta_2 >= HALF_TURN:
        raise VecmechError("the link ECF cannot swing through 180° or more; give a smaller angle", "theta_2")
    limits = Limits(
        _JAMS if pressure_angle is None else min(datum("pressure_angle", pressure_angle, kinds.ANGLE, "ϑ").si, _JAMS),
        0.0 if stroke is None else datum("stroke", stroke, kinds.LENGTH, "H").si,
    )

    trials = []
    for signs in itertools.product([1, -1], repeat=4):
        branch = tuple(scalar(sign).named(f"sigma_{n}") for n, sign in enumerate(signs, 1))
        trials.append(_tried(task, replace(free, signs=branch), speed, limits))
    best = None
    if search:
        aim = replace(limits, pressure=_SEARCH_AIM) if pressure_angle is None else limits
        best = _searched(task, proposals(task, free.a, aim), speed, limits)
    if best and best.verdict == "works":
        trials.append(best)
    trials.sort(key=lambda trial: (trial.verdict != "works", trial.merit))
    found = DwellMechanisms(trial.design for trial in trials if trial.verdict == "works" and trial.design)
    if not found:
        raise VecmechError(f"{_why_none(trials)}. {_search_failed(best) if search else _CURE}")
    if search and not (best and best.verdict == "works"):
        warn(_search_failed(best))
    found.trials = trials
    return found


def _task(
    move: QuantityLike, dwell: QuantityLike, guide: QuantityLike, rest: QuantityLike, speed: QuantityLike
) -> Task:
    phi_1, phi_B = datum("move", move, kinds.ANGLE, "phi_1"), datum("dwell", dwell, kinds.ANGLE, "phi_B")
    if (phi_1 + phi_B).si > 2 * math.pi - 1e-9:
        raise VecmechError("move and dwell leave no angle for the return; make their sum less than 360°")
    with located("rest"):
        place = ValueReader({}).vector(rest, kinds.LENGTH)
        if not place.si.any():
            raise VecmechError("is the crank's own pivot; give the slider's place as measured from that pivot")
    beta = datum("guide", guide, kinds.ANGLE, "beta", signed=True)
    sense = datum("speed", speed, kinds.ANGULAR_VELOCITY, "n", signed=True).si >= 0
    return Task(phi_1, phi_B, beta, place.leaf(place.parts, place.unit, "r_rest"), sense)


def _tried(task: Task, free: Free, speed: QuantityLike, limits: Limits) -> BranchTrial:
    branch = "".join("+" if sign.si > 0 else "−" for sign in free.signs)
    with unheard():
        record = Record("synthesis")
        try:
            design = _design(task, free, speed, record)
        except VecmechError:
            stuck: dict[object, str] = {DwellRole.ENDS: "no_middle", DwellRole.WORLD: "no_far_end"}
            return BranchTrial(branch, stuck.get(record.steps[-1].role, "no_pivot"))
        try:
            cycle = design.cycle("5")
        except VecmechError:
            return BranchTrial(branch, "jams")
    if not cycle.turns_fully:
        return BranchTrial(branch, "jams")
    try:
        rests, strokes = cycle.dwells, (cycle.working, cycle.returning)
    except VecmechError:
        return BranchTrial(branch, "no_dwell")
    if not rests or abs(rests[0].angle - task.phi_B).si > _ANGLES_MET or abs(rests[0].position) > 1e-6 * cycle.stroke:
        return BranchTrial(branch, "no_dwell")
    move = min(strokes, key=lambda stroke: -math.cos((stroke.end - rests[0].start).si))
    reversals = sum(not cycle.phases.holds(cycle.phases.dwells[0], knot) for knot in cycle.phases.knots)
    if len(rests) > 1 or reversals > 1 or abs(move.angle - task.phi_1).si > _ANGLES_MET:
        return BranchTrial(branch, "turns_back")
    pressure = max((cycle.pressure_angles[hinge].greatest for hinge in "EC"), key=lambda angle: angle.si)
    verdict = "jams" if pressure.si > _JAMS else "steep" if pressure.si > limits.pressure else "works"
    if verdict == "works" and cycle.stroke.si < limits.stroke:
        verdict = "short"
    return BranchTrial(branch, verdict, design, cycle.stroke, rests[0].drift, pressure)


def _searched(task: Task, proposed: Iterable[Free], speed: QuantityLike, limits: Limits) -> BranchTrial | None:
    """The first proposal that a forward analysis bears out, or else the last."""
    trial = None
    for proposal in proposed:
        trial = replace(_tried(task, proposal, speed, limits), searched=True)
        if trial.verdict == "works":
            break
    return trial


def _design(task: Task, free: Free, speed: QuantityLike, record: Record) -> Design:
    made = construct(task, free, record)
    k, gamma, unit = made.k, made.gamma, free.a.unit
    lengths = {"AB": free.a, "BE": free.b, "CE": free.e, "CF": free.f, "HF": made.c}
    sizes = {name: (k * length).named(name) for name, length in lengths.items()}
    H = (k * made.H.rotated(gamma)).named("l_AH")
    record.note("scaled", *sizes.values(), H)
    sizes |= {"x_H": H.x, "y_H": H.y, "x_C": task.rest.x, "y_C": task.rest.y}
    angles = {"eta": typed(free.signs[3] * free.eta), "beta": typed(task.beta)}
    far = {"C": made.far.C, "E": made.far.E, "F": made.far.F}
    description = {
        "title": message("synthesis.dwell_title"),
        "parameters": {name: typed(size, unit) for name, size in sizes.items()} | angles,
        "frame": {"points": {"A": [0, 0], "H": ["= x_H", "= y_H"]}},
        "links": {
            "1": {"points": {"A": 0, "B": "= AB"}},
            "2": {"points": {"B": 0, "E": "= BE"}},
            "3": {"points": {"C": 0, "E": "= CE", "F": {"size": "= CF", "angle": "= eta"}}},
            "4": {"points": {"H": 0, "F": "= HF"}},
            "5": {"points": {"C": 0}, "slides": {"on": "0", "through": ["= x_C", "= y_C"], "angle": "= beta"}},
        },
        "driver": {"link": "1", "speed": speed, "start": typed(made.far.E.rotated(gamma).angle)},
        "near": {point: typed_place(k * place.rotated(gamma), unit, 6) for point, place in far.items()},
    }
    return Design.from_record(description, record)


@in_language("en")
def _why_none(trials: list[BranchTrial]) -> str:
    counts = Counter(trial.reason for trial in trials)
    reasons = "; ".join(f"in {count}, {reason}" for reason, count in counts.most_common())
    steep = [trial.pressure.si for trial in trials if trial.verdict == "steep" and trial.pressure is not None]
    least = f" (the least pressure angle is {math.degrees(min(steep)):.1f}°)" if steep else ""
    return f"none of the {len(trials)} branches works: {reasons}{least}"


def _search_failed(last: BranchTrial | None) -> str:
    if last and last.verdict == "steep" and last.pressure is not None:
        least = last.pressure.to("deg")
        return f"The search found no pressure angle below {least.magnitude:.1f}°; allow a greater pressure_angle"
    return "The search found no proportions that work; change the guide or the angles, or ask for less stroke"
