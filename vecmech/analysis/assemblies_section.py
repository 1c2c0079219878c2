"""A list of assemblies as a table, and as plain data in SI."""

from typing import Any

import numpy as np

from vecmech.analysis.assemblies import Assemblies
from vecmech.document.blocks import Heading, Listing, Section, tabulated
from vecmech.document.numbers import number_text
from vecmech.document.shown import Look
from vecmech.messages import sentences_of

say = sentences_of("assemblies")


def count_text(found: Assemblies) -> str:
    key = ["none", "one", "many"][min(len(found), 2)] + ("" if found.complete else "_found")
    return say(key, count=len(found), position=found.start)


def assemblies_section(found: Assemblies, look: Look) -> Section:
    """The lines of [near] stand by themselves, so that they can be copied. A brief list has them in its table."""
    if (title := found.scheme.model.title) and not look.brief:
        yield Heading(title, 1)
    yield count_text(found)
    yield from (say("taken", number=n) for n, pose in enumerate(found, 1) if pose.taken and len(found) > 1)
    yield from found.notes
    if not found:
        return
    lines = [pose.lines if look.brief else () for pose in found]
    headers = [(say("number"), ""), *((f"φ_{link}", "°") for link in found[0].links), *[("[near]", "")] * len(lines[0])]
    degrees = [[round(float(np.degrees(phi.si)), 7) for phi in pose.links.values()] for pose in found]
    rows = [[str(k + 1), *(number_text(x, look.figures) for x in own), *lines[k]] for k, own in enumerate(degrees)]
    yield tabulated(headers, rows)
    if any(pose.lines for pose in found):
        yield say("select")
    for number, pose in enumerate(found, 1):
        if pose.lines and not look.brief:
            yield Listing([f"[near]  # {say('named', number=number)}", *pose.lines])


def assemblies_data(found: Assemblies) -> list[dict[str, Any]]:
    return [
        {
            "points": {point: (r.si + 0.0).tolist() for point, r in pose.points.items()},
            "links": {link: phi.si + 0.0 for link, phi in pose.links.items()},
            "near": list(pose.lines),
            "taken": pose.taken,
        }
        for pose in found
    ]
