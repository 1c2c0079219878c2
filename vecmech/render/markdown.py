"""Steps, quantities and tables as Markdown, for a notebook."""

import re
from collections.abc import Iterable, Iterator, Sequence

from vecmech.algebra.quantity import Quantity
from vecmech.files import harmless
from vecmech.groups.steps import Stage, Step
from vecmech.messages import message
from vecmech.model.structure import Group
from vecmech.render.math.latex import displayed, latex
from vecmech.render.math.lines import block_of, definition_line, lines_of
from vecmech.render.math.symbols import symbol
from vecmech.render.math.values import Style
from vecmech.render.tables import Heading, Piece, Table


def escaped(text: str) -> str:
    """Text that stays text. A span keeps a dollar or a backslash from MathJax, which reads the finished page."""

    def entity(match: re.Match[str]) -> str:
        code = f"&#{ord(match[0])};"
        return f"<span>{code}</span>" if match[0] in "$\\" else code

    line = " ".join(harmless(text).split())
    return re.sub(r"[\\`*_{}\[\]<>#|~&$@]|:(?=//)|(?<=www)\.|^[-+=]|(?<=^\d)[.)]", entity, line)


def purpose(step: Step) -> str:
    return message(step.key, **step.about)


def group_title(group: Group | None) -> str:
    if group is None:
        return message("steps.whole")
    return message("steps.driver" if group.class_ == 1 else "steps.group", symbol=group.symbol)


def quantities(results: Sequence[Quantity], style: Style, note: str | None = None) -> str:
    """A block's answers get a sentence of their own, unless `note` gives one."""
    sentence = None if note is None else escaped(note)
    if note is None and (block := block_of(results[0], style)) is not None:
        names = ", ".join(f"${latex(symbol(s.name or '', s.width == 3))}$" for s in block.unknowns)
        sentence = message("steps.fit" if block.fit else "steps.find", names=names)
    return "\n\n".join(filter(None, [sentence, displayed(lines_of(results, style))]))


def steps(record: Sequence[Step], style: Style) -> Iterator[str]:
    """With a heading for each group, and for each stage if there are several. The data stand together in a table."""
    if data := [step for step in record if step.stage is Stage.DATA]:
        rows = (f"| {escaped(purpose(s))} | ${latex(definition_line(s.results[0], style))}$ |" for s in data)
        yield "\n".join([f"| {message('steps.DATA')} | |", "|:--|:--|", *rows])
    stage, group = Stage.DATA, None
    for step in record:
        if step.stage is not Stage.DATA:
            if step.stage is not stage and record[0].stage is not record[-1].stage:
                yield "### " + message(f"steps.{step.stage.name}")
            if step.stage is not stage or step.group is not group:
                yield "#### " + escaped(group_title(step.group))
            stage, group = step.stage, step.group
            yield quantities(step.results, style, purpose(step))


def pieces(items: Iterable[Piece]) -> Iterator[str]:
    for piece in items:
        if isinstance(piece, Heading):
            yield f"**{escaped(piece.text)}**"
        elif isinstance(piece, Table):
            headers = [", ".join(filter(None, lines)) for lines in piece.headers]
            head, *rows = ("| " + " | ".join(map(escaped, row)) + " |" for row in [headers, *piece.rows])
            yield "\n".join([head, "|--:" * len(headers) + "|", *rows])
        else:
            yield escaped(piece)
