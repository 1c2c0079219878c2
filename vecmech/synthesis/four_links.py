"""The slider-crank and the crank-rocker, from the stroke and K.

At the two extremes the crank AB and the rod BC lie in one line, so C is at BC + AB and at BC − AB from the pivot A.
The two lines are θ apart, and the stroke closes their triangle.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import X, cos, polar, scalar, sin, sqrt, tan, vec
from vecmech.algebra.given import Given
from vecmech.algebra.quantity import QuantityLike, Relation, Scalar, Vector
from vecmech.algebra.steps import Record
from vecmech.algebra.unknowns import unknown
from vecmech.errors import VecmechError, unheard
from vecmech.messages import message
from vecmech.synthesis.design import Design, typed, typed_place
from vecmech.synthesis.requirements import HALF_TURN, checked, datum, only_one, overlap, roundest, time_ratio_of


def _triangle(AB: Scalar, BC: Scalar, alpha: Scalar, alpha_2: Scalar, chord: Vector) -> Relation:
    """`alpha` is the direction of AC when crank and rod are stretched, and `alpha_2` when they are folded."""
    return polar(BC + AB, alpha) - polar(BC - AB, alpha_2) == chord


def _triangles(H: Scalar, theta: Scalar, rods: Any) -> tuple[Scalar, Scalar, Scalar]:
    """AB, BC and α for a range of rods, with the chord along x. They serve as guesses."""
    BC = scalar(rods, "m")
    AB = sqrt(H**2 / 4 - (BC * sin(theta / 2)) ** 2) / cos(theta / 2)
    return AB, BC, -((BC + AB) * X - polar(BC - AB, theta)).angle


def _crossings(values: Scalar, wanted: Scalar) -> list[int]:
    above = values.si > wanted.si
    return np.flatnonzero(above[:-1] != above[1:]).tolist()


def _rods(shortest: float, longest: float) -> Any:
    """Lengths that lie closer together towards both ends."""
    return shortest * (longest / shortest) ** ((1 - np.cos(np.linspace(1e-4, np.pi - 1e-4, 2000))) / 2)


def _sought(symbol: str, guesses: Scalar, index: int, unit: Any) -> Scalar:
    return unknown(symbol, unit, guess=guesses.at(index))


def slider_crank(
    stroke: QuantityLike,
    time_ratio: QuantityLike = 1,
    *,
    rod_ratio: QuantityLike | None = None,
    rod: QuantityLike | None = None,
    offset: QuantityLike | None = None,
    speed: QuantityLike = "60 rpm",
) -> Design:
    """A slider-crank ABC with this `stroke` and `speed`: central if the `time_ratio` K is 1, and otherwise offset.

    Give one of `rod_ratio`, which is BC/AB, the length of the `rod`, or the guide's `offset` from the pivot.

    >>> slider_crank("100 mm", rod_ratio=4).parameters["BC"]
    BC = 200 mm
    """
    H, K = datum("stroke", stroke, kinds.LENGTH, "H"), time_ratio_of(time_ratio)
    options = {"rod_ratio": rod_ratio, "rod": rod, "offset": offset}
    argument = only_one("a slider-crank", **options)
    if argument == "offset" and K.si == 1:
        raise VecmechError("with K = 1 the guide passes through the pivot; give rod_ratio or rod instead", argument)
    kind = kinds.NUMBER if argument == "rod_ratio" else kinds.LENGTH
    known = datum(argument, options[argument], kind, {"rod_ratio": "k", "rod": "BC", "offset": "e"}[argument])
    record = Record("synthesis")
    record.note("data", H, K, known, inline=True)
    AB, BC, e = (_central if K.si == 1 else _offset)(record, H, K, argument, known)
    description = {
        "title": message("synthesis.slider_crank_title" if K.si == 1 else "synthesis.offset_title"),
        "parameters": {"AB": typed(AB, H.unit), "BC": typed(BC, H.unit), "e": typed(e, H.unit)},
        "frame": {"points": {"A": [0, 0]}},
        "links": {
            "1": {"points": {"A": 0, "B": "= AB"}},
            "2": {"points": {"B": 0, "C": "= BC"}},
            "3": {"points": {"C": 0}, "slides": {"on": "0", "through": [0, "= e"]}},
        },
        "driver": {"link": "1", "speed": speed},
        "near": {"C": typed_place(vec(AB + BC, e), H.unit)},
    }
    if (design := checked(description, record, H, K, H.unit)) is None:
        cure = _between(_extent(H, K, known, argument)) if K.si > 1 else _longer_rod(AB, BC, known)
        raise VecmechError(f"the crank of this slider-crank does not turn fully; {cure}", argument)
    return design


def _central(record: Record, H: Scalar, K: Scalar, argument: str, known: Scalar) -> tuple[Scalar, Scalar, Scalar]:
    AB, BC = unknown("AB", H.unit), known if argument == "rod" else unknown("BC", H.unit)
    extremes = (BC + AB) - (BC - AB) == H
    if argument == "rod":
        AB = record.find("central", Given(extremes), AB)
    else:
        AB, BC = record.find("central", Given(extremes, known * AB == BC), AB, BC)
    if BC <= AB:
        problem = f"the rod must be longer than the crank, which is {AB:.4g}"
        raise VecmechError(f"{problem}; {_longer_rod(AB, BC, known)}", argument)
    return AB, BC, 0 * H


def _longer_rod(AB: Scalar, BC: Scalar, known: Scalar) -> str:
    least = (known * AB / BC).to(known.unit)
    return f"try {roundest(3 * least, 5 * least)}"


def _between(values: Scalar) -> str:
    """At either end of the range the mechanism has a dead point, so the value to try is from its middle."""
    least, most = values.min(), values.max()
    span = f"below {most:.4g}" if least.si < 1e-6 * most.si else f"inside the range from {least:.4g} to {most:.4g}"
    return f"keep well {span}, and try {roundest(least + 0.3 * (most - least), least + 0.7 * (most - least))}"


def _offset_triangles(H: Scalar, K: Scalar) -> tuple[Scalar, Scalar, Scalar]:
    """The shortest rod equals the crank. The longest stands normal to the guide at the near extreme."""
    theta = overlap(Record("synthesis"), K)
    return _triangles(H, theta, _rods(H.si / 2, (H / (2 * tan(theta / 2))).si))


def _extent(H: Scalar, K: Scalar, known: Scalar, argument: str) -> Scalar:
    """The value that the argument has in each of those triangles."""
    ABs, BCs, alphas = _offset_triangles(H, K)
    return {"rod_ratio": BCs / ABs, "rod": BCs, "offset": (BCs + ABs) * sin(alphas)}[argument].to(known.unit)


def _offset(record: Record, H: Scalar, K: Scalar, argument: str, known: Scalar) -> tuple[Scalar, Scalar, Scalar]:
    if K.si >= 3:
        raise VecmechError("a slider-crank's K is below 3; use a shaper or a Whitworth drive", "time_ratio")
    theta = overlap(record, K)
    (ABs, BCs, alphas), values = _offset_triangles(H, K), _extent(H, K, known, argument)
    if not (crossings := _crossings(values, known)):
        raise VecmechError(f"{known:} cannot give this stroke and K; {_between(values)}", argument)
    AB, alpha = _sought("AB", ABs, crossings[0], H.unit), _sought("alpha", alphas, crossings[0], "deg")
    BC = known if argument == "rod" else _sought("BC", BCs, crossings[0], H.unit)
    triangle = _triangle(AB, BC, alpha, alpha + theta, H * X)
    if argument == "rod":
        AB, alpha = record.find("triangle", Given(triangle), AB, alpha)
    else:
        third = known == (BC / AB if argument == "rod_ratio" else (BC + AB) * sin(alpha))
        AB, BC, alpha = record.find("triangle", Given(triangle, third), AB, BC, alpha)
    return AB, BC, known if argument == "offset" else record.define("offset", "e", (BC + AB) * sin(alpha))


def crank_rocker(
    stroke: QuantityLike,
    time_ratio: QuantityLike,
    *,
    rocker: QuantityLike,
    frame: QuantityLike | None = None,
    rod: QuantityLike | None = None,
    speed: QuantityLike = "60 rpm",
) -> Design:
    """A crank-rocker ABCD whose `rocker` DC swings through the angle `stroke`, at this `time_ratio` and `speed`.

    Give the length of the `frame` AD or of the `rod` BC. Of several answers, the least pressure angle decides.

    >>> crank_rocker("60 deg", 1, rocker="100 mm", rod="200 mm").parameters["AB"]
    AB = 50 mm
    """
    psi, K = datum("stroke", stroke, kinds.ANGLE, "psi"), time_ratio_of(time_ratio)
    if psi >= HALF_TURN:
        raise VecmechError("a crank-rocker swings through less than 180°; give a smaller angle", "stroke")
    DC = datum("rocker", rocker, kinds.LENGTH, "DC")
    argument = only_one("a crank-rocker", frame=frame, rod=rod)
    known = datum(argument, frame if rod is None else rod, kinds.LENGTH, "AD" if rod is None else "BC")
    if designs := _crank_rockers(psi, K, DC, known, speed):
        with unheard():  # of the designs that are passed over; the chosen one speaks when it is used
            return min(designs, key=lambda design: design.cycle().pressure_angles["C"].greatest.si)
    shortest, longest = _rod_limits(psi, K, DC)
    problem = f"no crank-rocker with {known!r} has this swing and K"
    if argument == "rod" and not (shortest < known and (K.si == 1 or known < longest)):
        span = f"inside the range from {shortest:.4g} to {longest:.4g}" if K.si > 1 else f"above {shortest:.4g}"
        problem = f"{known:} cannot give this swing and K, which need a rod {span}"
    raise VecmechError(f"{problem}; {_what_works(psi, K, DC, argument, speed)}", argument)


def _rod_limits(psi: Scalar, K: Scalar, DC: Scalar) -> tuple[Scalar, Scalar]:
    """With K = 1 any longer rod will do, and the second is only an ordinary length."""
    shortest = DC * sin(psi / 2)
    return shortest, shortest / sin(overlap(Record("synthesis"), K) / 2) if K.si > 1 else 4 * DC


def _what_works(psi: Scalar, K: Scalar, DC: Scalar, argument: str, speed: QuantityLike) -> str:
    """A value that has been tried."""
    shortest, longest = _rod_limits(psi, K, DC)
    for share in (0.4, 0.15, 0.03, 0.8):
        rod = roundest(*(shortest + share * near * (longest - shortest) for near in (0.8, 1.2)))
        for design in _crank_rockers(psi, K, DC, scalar(rod).named("BC"), speed):
            if argument == "rod":
                return f"try {rod}"
            frame = f"{design.parameters['AD'].magnitude:.4g} {DC.unit}"
            with suppress(VecmechError):
                if _crank_rockers(psi, K, DC, scalar(frame).named("AD"), speed):
                    return f"try {frame}"
            return f'give rod="{rod}" instead'
    return "choose a smaller K"


def _crank_rockers(psi: Scalar, K: Scalar, DC: Scalar, known: Scalar, speed: QuantityLike) -> list[Design]:
    record = Record("synthesis")
    record.note("data", psi, K, DC, known, inline=True)
    theta = overlap(record, K)
    H = record.define("chord", "H", 2 * DC * sin(psi / 2))
    l_DC = record.define("rocker", "l_DC", polar(DC, (HALF_TURN - psi) / 2))

    designs = []
    for own, AB, BC, alpha, l_DA in _pivots(record, H, theta, l_DC, known):
        AD = known if known.name == "AD" else own.define("frame", "AD", abs(l_DA))
        turn = (-l_DA).angle  # so that the frame lies along x, with C above it
        C = polar(BC + AB, alpha - turn)
        description = {
            "title": message("synthesis.crank_rocker_title"),
            "parameters": {value.name: typed(value, DC.unit) for value in (AB, BC, DC, AD)},
            "frame": {"points": {"A": [0, 0], "D": ["= AD", 0]}},
            "links": {
                "1": {"points": {"A": 0, "B": "= AB"}},
                "2": {"points": {"B": 0, "C": "= BC"}},
                "3": {"points": {"D": 0, "C": "= DC"}},
            },
            "driver": {"link": "1", "speed": speed, "start": typed(scalar(abs(C.angle.si), "rad"))},
            "near": {"C": typed_place(vec(C.x, abs(C.y)), DC.unit)},
        }
        if design := checked(description, own, psi, K, DC.unit):
            designs.append(design)
    return designs


def _pivots(
    record: Record, H: Scalar, theta: Scalar, l_DC: Vector, known: Scalar
) -> Iterator[tuple[Record, Scalar, Scalar, Scalar, Vector]]:
    """Each place for the pivot A, on either side of the chord, with the steps that found it."""
    longest = H.si / (2 * math.sin(theta.si / 2)) if theta.si else 2 * (known.si + abs(l_DC).si)
    if known.name == "BC" and not H.si / 2 < known.si < longest:
        return
    ABs, BCs, angles = _triangles(H, theta, [known.si] if known.name == "BC" else _rods(H.si / 2, longest))
    for side in (1, -1) if theta.si else (1,):
        alphas = side * angles
        frames = abs(l_DC - polar(BCs + ABs, alphas))
        if known.name == "AD" and np.count_nonzero(np.abs(frames.si - known.si) < 1e-9 * known.si) > 100:
            raise VecmechError("with this swing and K, a whole family of rods fits it; give rod instead", "frame")
        for index in [0] if known.name == "BC" else _crossings(frames, known):
            own = Record("synthesis", record.steps)
            AB, alpha = _sought("AB", ABs, index, H.unit), _sought("alpha", alphas, index, "deg")
            BC = known if known.name == "BC" else _sought("BC", BCs, index, H.unit)
            triangle = _triangle(AB, BC, alpha, alpha + theta if side > 0 else alpha - theta, H * X)
            if known.name == "BC":
                AB, alpha = own.find("triangle", Given(triangle), AB, alpha)
            else:
                given = Given(triangle, abs(l_DC - polar(BC + AB, alpha)) == known)
                AB, BC, alpha = own.find("triangle_and_frame", given, AB, BC, alpha)
            yield own, AB, BC, alpha, l_DC - polar(BC + AB, alpha)
