"""The cell of a worksheet that finds the friction, so that it follows a change of the data."""

import textwrap

from vecmech.algebra.steps import Stage
from vecmech.analysis.solution import Solution
from vecmech.groups.friction import Frictions
from vecmech.messages import message
from vecmech.worksheet.code import WIDTH, Script, text


def iteration_code(solution: Solution, frictions: Frictions, program: Script) -> str:
    """The reactions as a function of trial values of N, and the call that settles those."""
    redo, draft, pairs = solution.run.redo, program.branch(), frictions.pairs.values()
    trials = [draft.declare(redo(each.N)) for each in pairs]
    steps = [step for step in solution.steps if step.stage is Stage.REACTIONS and step.group is not None]
    body = [line for step in steps for line in draft.statements(step.results)]
    contacts = [[redo(force) for force in each.forces] for each in pairs]
    body += draft.statements([force for own in contacts for force in own])
    body += ["return [", *(f"    [{', '.join(map(draft.source, own))}]," for own in contacts), "]"]

    lines = [f"# {line}" for line in textwrap.wrap(message("loads.iteration_cell"), WIDTH - 2)]
    lines += [f"def contact_forces({', '.join(trials)}):", textwrap.indent("\n".join(body), "    "), "", ""]
    lines.append("approximations = settle(contact_forces)")
    for row, values in enumerate([*frictions.approximations, [each.N for each in pairs]]):
        for column, value in enumerate(map(redo, values)):
            lines.append(f"{program.declare(value)} = approximations[{row}][{column}].named({text(value.name or '')})")
    return "\n".join(lines)
