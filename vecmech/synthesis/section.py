"""Synthesised mechanisms and their steps, for a notebook."""

from itertools import groupby

from vecmech.analysis.wording import system_of
from vecmech.cycle.section import CycleMeasures
from vecmech.document.blocks import Heading, Section
from vecmech.document.shown import Look
from vecmech.messages import sentences_of
from vecmech.synthesis.design import Design
from vecmech.synthesis.dwell import DwellMechanisms

say = sentences_of("synthesis")


def design_section(design: Design, look: Look) -> Section:
    yield Heading(design.title)
    yield CycleMeasures(look, system_of(design.model)).table(
        list(design.parameters), [list(design.parameters.values())]
    )


def branches_section(found: DwellMechanisms, look: Look) -> Section:
    rows: list[list[object]] = [
        [
            str(number),
            say("searched", branch=t.branch) if t.searched else t.branch,
            *(design.parameters[name] for name in ("AB", "HF")),
            t.stroke,
            t.drift,
            t.pressure,
        ]
        for number, (design, t) in enumerate(zip(found, found.trials, strict=False))
    ]
    headers = [say("number"), say("branch_header"), "AB", "HF", say("stroke"), say("drift"), "ϑ max (E, C)"]
    yield Heading(say("found"))
    yield CycleMeasures(look, system_of(found[0].model)).table(headers, rows)
    if found.rejected:
        by_reason = groupby(sorted(found.rejected, key=found.rejected.__getitem__), found.rejected.__getitem__)
        yield Heading(say("rejected"))
        yield from (say("because", branches=", ".join(each), reason=reason) for reason, each in by_reason)
