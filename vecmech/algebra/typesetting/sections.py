"""What quantities, equations and steps look like."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from vecmech.algebra.quantity import Quantity, Relation
from vecmech.algebra.steps import LinkGroup, Stage, Step
from vecmech.algebra.term import Term
from vecmech.algebra.typesetting.lines import block_of, definition_line, lines_of, relation_lines
from vecmech.algebra.typesetting.style import Style
from vecmech.algebra.typesetting.turns import with_turns
from vecmech.algebra.typesetting.typed import typed_relations, typed_results, typed_working
from vecmech.document.blocks import Equation, Heading, Paragraph, Section, Table
from vecmech.document.math import Row, flat, row, sign
from vecmech.document.shown import Look
from vecmech.document.symbols import symbol
from vecmech.document.text import Text, point, said
from vecmech.messages import message

_POINTS = ("point", "points", "base", "start", "end", "at")  # the blanks of a sentence that hold points' names


def terms_section(terms: Iterable[Term], look: Look, introduced: bool = False) -> Section:
    """Quantities and equations. A block's answers get a sentence, unless they have been `introduced`."""
    style = Style.of(look)
    for _, run in groupby(terms, lambda term: isinstance(term, Quantity)):
        alike = list(run)
        if relations := [term for term in alike if isinstance(term, Relation)]:
            yield Equation(relation_lines(relations, style), typed_relations(relations, style))
        if results := [term for term in alike if isinstance(term, Quantity)]:
            if not introduced and (block := block_of(results[0], style)) is not None:
                names = [piece for s in block.unknowns for piece in (", ", symbol(s.name or "", s.width == 3))]
                yield Paragraph(said("algebra.fit" if block.fit else "algebra.find", names=tuple(names[1:])), "aside")
            yield Equation(lines_of(results, style), typed_results(results, style))
        introduced = False


def worked(sentence: Text, results: Sequence[Quantity], style: Style, inline: bool = False) -> Section:
    """A sentence, and under it the results: in symbols, with their numbers, and as values."""
    if sentence:
        yield Paragraph(sentence, "lead")
    lines = lines_of([with_turns(result, style.periods) for result in results], style)
    lines = filter(None, map(_determined, lines)) if style.paper else lines
    yield Equation(lines, typed_working(results, style), inline)


def _determined(line: Row) -> Row | None:
    """Without the numbers that are put in, if one of them is undetermined. The formula and the result stay."""
    undefined, equals = message("algebra.undefined"), sign("=")
    if undefined not in flat(line):
        return line
    *sides, last = (row(*side) for apart, side in groupby(line.items, lambda item: item == equals) if not apart)
    kept = [side for side in sides if undefined not in flat(side)]
    if not kept or (undefined in flat(last) and flat(last) != undefined):
        return None
    return row(*(piece for side in kept for piece in (side, equals)), last)


def sentence_of(step: Step, look: Look) -> Text:
    """On paper, its points are in italics."""
    if not (look.paper and step.key):
        return step.sentence

    def points(names: Iterable[str]) -> Text:
        return tuple(piece for name in names for piece in (", ", point(name)))[1:]

    named = {key: points(text.split(", ") if key == "points" else [text]) for key, text in step.about.items()}
    return said(step.key, **{key: named[key] if key in _POINTS else text for key, text in step.about.items()})


def step_blocks(steps: Iterable[Step], look: Look) -> Section:
    """Steps that follow one another under the same sentence are set as one."""
    style = Style.of(look)
    for (sentence, inline), alike in groupby(steps, lambda step: (sentence_of(step, style), step.inline)):
        yield from worked(sentence, [result for step in alike for result in step.results], style, inline)


def group_title(group: LinkGroup | None) -> str:
    return message("algebra.whole") if group is None else group.title


def by_group(steps: Iterable[Step]) -> Iterator[tuple[LinkGroup | None, Heading, list[Step]]]:
    for group, own in groupby(steps, lambda step: step.group):
        yield group, Heading(group_title(group)), list(own)


def grouped(steps: Iterable[Step], style: Style) -> Section:
    for _, heading, own in by_group(steps):
        yield heading
        yield from step_blocks(own, style)


def steps_section(steps: Sequence[Step], look: Look) -> Section:
    """With a heading for each group, and for each stage if there are several. The data stand together in a table."""
    style = Style.of(look)
    if data := [step for step in steps if step.stage is Stage.DATA]:
        rows = [[sentence_of(step, style), (definition_line(step.results[0], style),)] for step in data]
        yield Table(message("algebra.DATA"), [message("algebra.DATA"), ""], rows)
    for stage, staged in groupby((step for step in steps if step.stage is not Stage.DATA), lambda step: step.stage):
        if stage is not Stage.OTHER and steps[0].stage is not steps[-1].stage:
            yield Heading(message(f"algebra.{stage.name}"), 1)
        yield from (step_blocks if stage is Stage.OTHER else grouped)(staged, style)
