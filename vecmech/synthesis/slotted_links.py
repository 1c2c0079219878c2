"""The slotted-lever shaper and the Whitworth drive, from the stroke and K.

The crank AB drives a block in the slotted link CD, and the rod DE drives the ram.
"""

from vecmech.algebra import kinds
from vecmech.algebra.functions import cos, sin, vec
from vecmech.algebra.given import Given
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.steps import Record
from vecmech.algebra.unknowns import unknown
from vecmech.errors import VecmechError, warn
from vecmech.messages import message
from vecmech.synthesis.design import Design, typed, typed_place
from vecmech.synthesis.requirements import checked, datum, overlap, roundest, time_ratio_of


def shaper(
    stroke: QuantityLike,
    time_ratio: QuantityLike,
    *,
    pivots: QuantityLike,
    rod_ratio: QuantityLike = 0.3,
    speed: QuantityLike = "60 rpm",
) -> Design:
    """A shaper whose slotted lever rocks, with this `stroke`, `time_ratio` and crank `speed`.

    `pivots` is the distance AC, and `rod_ratio` is DE/CD.

    >>> shaper("300 mm", 2, pivots="200 mm").parameters["AB"]
    AB = 100 mm
    """
    record, H, K, AC, k, theta = _data(stroke, time_ratio, pivots, rod_ratio)
    AB, CD = unknown("AB", H.unit), unknown("CD", H.unit)
    AB = record.find("lever_touches", Given(AC * sin(theta / 2) == AB), AB)
    CD = record.find("lever_chord", Given(2 * CD * sin(theta / 2) == H), CD)
    y_E = record.define("lever_guide", "y_E", CD * (1 + cos(theta / 2)) / 2)
    design = _design("lever_title", record, H, K, {"AB": AB, "AC": AC, "CD": CD, "y_E": y_E}, k, speed)
    if CD < AC + AB:
        widest = CD / (1 + sin(theta / 2))
        warn(
            f"the block runs {AC + AB:.4g} from C, beyond the lever's end D at {CD:.4g}; "
            f"choose pivots under {widest:.4g} apart, such as {roundest(0.8 * widest, 0.95 * widest)}"
        )
    return design


def whitworth(
    stroke: QuantityLike,
    time_ratio: QuantityLike,
    *,
    pivots: QuantityLike,
    rod_ratio: QuantityLike = 3,
    speed: QuantityLike = "60 rpm",
) -> Design:
    """A Whitworth drive, whose slotted link turns fully, with this `stroke`, `time_ratio` and crank `speed`.

    `pivots` is the distance AC, and `rod_ratio` is DE/CD.

    >>> whitworth("180 mm", 3, pivots="50 mm").parameters["AB"]
    AB = 70.7107 mm
    """
    record, H, K, AC, k, theta = _data(stroke, time_ratio, pivots, rod_ratio)
    AB, CD = unknown("AB", H.unit), unknown("CD", H.unit)
    AB = record.find("whitworth_crank", Given(AB * sin(theta / 2) == AC), AB)
    CD = record.find("whitworth_link", Given(2 * CD == H), CD)
    return _design("whitworth_title", record, H, K, {"AB": AB, "AC": AC, "CD": CD}, k, speed)


def _data(
    stroke: QuantityLike, time_ratio: QuantityLike, pivots: QuantityLike, rod_ratio: QuantityLike
) -> tuple[Record, Scalar, Scalar, Scalar, Scalar, Scalar]:
    H, K = datum("stroke", stroke, kinds.LENGTH, "H"), time_ratio_of(time_ratio)
    if K.si == 1:
        raise VecmechError("a slotted link always returns faster; give a K above 1, or use slider_crank", "time_ratio")
    AC, k = datum("pivots", pivots, kinds.LENGTH, "AC"), datum("rod_ratio", rod_ratio, kinds.NUMBER, "k")
    record = Record("synthesis")
    record.note("data", H, K, AC, k, inline=True)
    return record, H, K, AC, k, overlap(record, K)


def _design(
    title: str, record: Record, H: Scalar, K: Scalar, sizes: dict[str, Scalar], k: Scalar, speed: QuantityLike
) -> Design:
    """C is at the origin, A is above it, and the ram runs along x. At the start the crank points up."""
    CD = sizes["CD"]
    DE = record.define("ram_rod", "DE", k * CD)
    description = {
        "title": message(f"synthesis.{title}"),
        "parameters": {name: typed(size, H.unit) for name, size in (sizes | {"DE": DE}).items()},
        "frame": {"points": {"A": [0, "= AC"], "C": [0, 0]}},
        "links": {
            "1": {"points": {"A": 0, "B": "= AB"}},
            "2": {"points": {"B": 0}, "slides": {"on": "3", "through": "C"}},
            "3": {"points": {"C": 0, "D": "= CD"}},
            "4": {"points": {"D": 0, "E": "= DE"}},
            "5": {"points": {"E": 0}, "slides": {"on": "0", "through": [0, "= y_E"] if "y_E" in sizes else "C"}},
        },
        "driver": {"link": "1", "speed": speed, "start": "90 deg"},
        "near": {"D": typed_place(vec(0, CD), H.unit), "E": typed_place(vec(DE, sizes.get("y_E", 0)), H.unit)},
    }
    if (design := checked(description, record, H, K, H.unit)) is None:
        raise VecmechError(f"with a rod of {DE:.4g} the ram jams or overshoots; choose a larger ratio", "rod_ratio")
    return design
