"""The position that a note works in full when none is asked for."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from vecmech.algebra.quantity import Quantity, Scalar
from vecmech.algebra.tape import Array, Mask
from vecmech.analysis.power import total_power
from vecmech.analysis.run import Analysis, Run
from vecmech.analysis.wording import input_unit
from vecmech.cycle.figures import Cycle
from vecmech.document.drawing.scales import round_up
from vecmech.errors import VecmechError

_CLEAR = 0.05  # of a stroke or a swing, at each of its ends
_AIM = 1 / 3  # of the stroke. In its middle the links of a symmetric mechanism line up, and hide one another
_NIL = 1e-3  # of a rate's usual size
_LOADED = 0.25  # of the loads' greatest power
_TRIALS = 36


def ordinary_position(analysis: Analysis, rows: Array) -> tuple[float, str]:
    """An input in SI, and the key of the sentence that says why.

    It is the start if that will do, or else one of the `rows` of the cycle's tables, or else a round value.
    """
    start = analysis.scheme.model.input.start.si
    inputs = np.hstack([start, rows, _round_inputs(analysis)])
    origin, digits = np.repeat([0, 1, 2], [1, len(rows), len(inputs) - len(rows) - 1]), _digits(analysis, inputs)
    if analysis.scheme.model.input.end is not None:
        origin[(origin == 1) & (digits > 2)] = 3  # an eleventh of a travel is no position to work by hand
    run = Run(analysis, inputs, single=False, forces=True)
    usable = _determined(run) & _clear_of_stops(analysis, inputs)
    if not usable.any():
        return start, ""
    share, reason = _share_of_stroke(analysis, inputs), "chosen_working"
    if (usable & (np.abs(share - 0.5) < 0.5 - _CLEAR)).any():
        usable &= np.abs(share - 0.5) < 0.5 - _CLEAR
    else:
        share, reason = (inputs - inputs[usable].min()) / (np.ptp(inputs[usable]) or 1), "chosen_ordinary"
    power = _power_of_loads(run)
    idle = power < _LOADED * power[usable].max()
    nils = sum(_nil(rate, usable) for rate in _rates(run))
    still = sum(_nil(speed, usable) for speed in _speeds_on_the_frame(run))
    off_aim = np.round(np.abs(share - _AIM), 3)
    faults = np.array([~usable, still, idle, origin > 0, nils, origin, digits, off_aim])
    return float(inputs[np.lexsort(faults[::-1])[0]]), reason  # the worst fault stands first


def _round_inputs(analysis: Analysis) -> Array:
    """All through the driver's travel."""
    model, (low, high) = analysis.scheme.model, analysis.travel.stops
    given, scale = model.input, input_unit(model).scale
    if given.end is not None:
        first, last = sorted([given.start.si, given.end.si])
    elif analysis.travel.turns_fully:
        first, last = 0.0, 2 * np.pi * analysis.cycle_turns
    else:
        first, last = (given.start.si + side * analysis.scheme.sheet.size for side in (-1, 1))
        first, last = low.position if low else first, high.position if high else last
    step = scale * round_up((last - first) / scale / _TRIALS, (1, 2, 5, 10))
    return step * np.arange(np.ceil(first / step), np.floor(last / step) + 1)


def _determined(run: Run) -> Mask:
    """Where the mechanism assembles and has its forces."""
    scheme = run.scheme
    results = [*scheme.efforts.values(), *(force for force, _ in scheme.reactions.values())]
    return run.assembled & np.all([np.isfinite(run.rows(result)).all(axis=0) for result in results], axis=0)


def _clear_of_stops(analysis: Analysis, inputs: Array) -> Mask:
    """And of the two ends of a travel that is given, which are extreme positions too."""
    given, (low, high) = analysis.scheme.model.input, analysis.travel.stops
    first, last = low.position if low else -np.inf, high.position if high else np.inf
    if given.end is not None:
        first, last = max(first, min(given.start.si, given.end.si)), min(last, max(given.start.si, given.end.si))
    margin = _CLEAR * (last - first if np.isfinite(last - first) else analysis.scheme.sheet.size)
    return (first + margin < inputs) & (inputs < last - margin)


def _share_of_stroke(analysis: Analysis, inputs: Array) -> Array:
    """From 0 at the beginning of the working stroke to 1 at its end. NaN if there is none."""
    if analysis.travel.turns_fully and analysis.scheme.model.is_plain:
        with suppress(VecmechError):
            stroke = Cycle(analysis).working
            turned = analysis.scheme.model.input.sense * (inputs - stroke.start.si)
            return turned % analysis.travel.period / stroke.angle.si
    return np.full(len(inputs), np.nan)


def _power_of_loads(run: Run) -> Array:
    """Its size. A cutting force may act on only a part of the stroke, and an engine fires in one turn of two."""
    works = [each.works for each in run.analysis.power_balances.values()]
    powers = [total_power(work for work in own if work.action.cause == "load") for own in works]
    values = run.values([power for power in powers if isinstance(power, Scalar)])
    return sum((np.nan_to_num(np.abs(value.si)) for value in values), np.zeros(len(run.positions)))


def _rates(run: Run) -> Iterator[Array]:
    """Each one that is 0 drops a term from the equations, and a side from a plan."""
    scheme = run.scheme
    for motion in (*scheme.links.values(), *scheme.slides.values(), *scheme.points.values()):
        yield from (_sizes(run, rate) for rate in motion[1:3])


def _speeds_on_the_frame(run: Run) -> Iterator[Array]:
    """A rocker or a slider is at an extreme position where its own is 0."""
    scheme = run.scheme
    for pair in (pair for pair in scheme.structure.pairs if pair.first == scheme.model.frame):
        yield _sizes(run, (scheme.slides[pair.slider] if pair.slider else scheme.links[pair.second])[1])


def _sizes(run: Run, result: Quantity) -> Array:
    return np.broadcast_to(np.linalg.norm(run.rows(result), axis=0), len(run.positions))


def _nil(sizes: Array, usable: Mask) -> Mask:
    """Where a rate is far below its usual size. One that is only rounding noise throughout counts nowhere."""
    usual = np.median(sizes[usable])
    return (sizes < _NIL * usual) & (usual > 1e-11)


def _digits(analysis: Analysis, inputs: Array) -> Array:
    """How far from round each one is: 0 for 150° or 40 mm, and more for each further figure."""
    values = inputs / input_unit(analysis.scheme.model).scale
    unit = 5 if analysis.scheme.model.input.turns else round_up(np.ptp(values) / _TRIALS, (1, 10))
    steps = unit / np.array([[1], [5], [10], [100]])
    return (np.abs(values / steps - np.round(values / steps)) > 1e-6).sum(axis=0)
