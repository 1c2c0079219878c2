"""The most that a report may hold. It is counted from the description, before anything is solved."""

from numbers import Integral

from vecmech.algebra.quantity import QuantityLike
from vecmech.analysis.positions import listed_positions
from vecmech.errors import VecmechError
from vecmech.mechanism import Mechanism

MOST_WORKED = 24
MOST_POSITIONS = 3600
MOST_DRAWN = {"moving links": 100, "points": 300, "loads": 150}
MOST_WORKING = 800  # those three together, times the positions that are worked in full
MOST_TABULATED, MOST_IN_WORKBOOK = 150_000, 500_000  # links and points, times the positions of the cycle


def check_size(mechanism: Mechanism, at: QuantityLike | None, positions: object, workbook: bool) -> None:
    """A workbook has no formulas and no drawings, so only its tables are limited."""
    model = mechanism.model
    links, points, loads = len(model.moving_links), len(model.points), len(model.loads)
    worked = 1 if at is None else len(listed_positions(model.input, at)[0])
    if not workbook:
        for (what, most), count in zip(MOST_DRAWN.items(), (links, points, loads), strict=True):
            if count > most:
                raise VecmechError(
                    f"the mechanism has {count} {what}, and a note or a drawing sheet takes at most {most}; "
                    "for its results, write a workbook, whose name ends in .xlsx"
                )
    most = MOST_WORKED if workbook else min(MOST_WORKED, MOST_WORKING // (links + points + loads))
    if worked > most:
        why = f", since the mechanism has {links + points + loads} links, points and loads" * (most < MOST_WORKED)
        raise VecmechError(f"has {worked} positions; work at most {most} in full{why}", "at")
    most = min(MOST_POSITIONS, (MOST_IN_WORKBOOK if workbook else MOST_TABULATED) // (links + points))
    if isinstance(positions, Integral) and int(positions) > most:
        whose = f" on {links + points} links and points" * (most < MOST_POSITIONS)
        problem = f"{positions} is more than the {most} of a report{whose}; for more, use vecmech solve --csv"
        raise VecmechError(problem, "positions")
