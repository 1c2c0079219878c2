"""What was recorded, against what is seen today. Additions pass; a loss or a change is a break."""

import math

from tests.released.observing import ANYTHING

RELATIVE, ABSOLUTE = 1e-6, 1e-9  # the second is for rounding noise about a zero


def breaks(old, new, place=""):
    """A line for each thing in `old` that `new` has lost or changed."""
    if old == ANYTHING:
        return []
    if isinstance(old, dict) and isinstance(new, dict):
        if "signature" in old and "signature" in new:
            return [f"{place}: {problem}" for problem in _broken_calls(old["signature"], new["signature"])]
        lost = [f"{place}/{key}: is gone" for key in old if key not in new]
        return lost + [line for key in old if key in new for line in breaks(old[key], new[key], f"{place}/{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [line for i, pair in enumerate(zip(old, new, strict=True)) for line in breaks(*pair, f"{place}/{i}")]
    if type(old) in (int, float) and type(new) in (int, float):
        same = math.isclose(old, new, rel_tol=RELATIVE, abs_tol=ABSOLUTE)
    else:
        same = type(old) is type(new) and old == new
    return [] if same else [f"{place}: was {old!r}, is {new!r}"]


def _broken_calls(old, new):
    by_place = [each for each in new if each[1] in ("positional_only", "either", "var_positional")]
    by_name = {each[0]: each for each in new if each[1] in ("either", "keyword_only")}
    kept = []
    for index, (name, kind, *default) in enumerate(old):
        at_place = by_place[index] if index < len(by_place) else None
        match kind:
            case "keyword_only":
                now = by_name.get(name)
            case "either":
                now = at_place if at_place is by_name.get(name) else None
            case "positional_only":
                now = at_place
            case "var_positional":
                now = at_place if at_place and at_place[1] == kind else None
            case _:
                now = next((each for each in new if each[1] == kind), None)
        kept.append(now)
        if now is None:
            yield f"the argument {name} is gone, renamed or moved"
        elif default and now[2:] != default:
            yield f"the default of {name} was {default[0]}, and is {now[2] if now[2:] else 'gone'}"
    for each in new:
        if each not in kept and not each[2:] and not each[1].startswith("var_"):
            yield f"the new argument {each[0]} has no default"
