"""A section as Markdown, for a notebook."""

import re
from itertools import groupby

from vecmech.document.blocks import (
    Block,
    DataGrid,
    Equation,
    Figure,
    Heading,
    Listing,
    Paragraph,
    Section,
    Table,
    blocks_of,
)
from vecmech.document.drawing.picture import Picture
from vecmech.document.fitting import columns_of
from vecmech.document.shown import shell
from vecmech.document.text import Strong, Text, plain, settled, typeset
from vecmech.document.writers.latex import displayed, latex
from vecmech.files import harmless


def escaped(text: str) -> str:
    """Text that stays text. A span keeps a dollar or a backslash from MathJax, which reads the finished page."""

    def entity(match: re.Match[str]) -> str:
        code = f"&#{ord(match[0])};"
        return f"<span>{code}</span>" if match[0] in "$\\" else code

    line = " ".join(harmless(text).split())
    return re.sub(r"[\\`*_{}\[\]<>#|~&$@]|:(?=//)|(?<=www)\.|^[-+=]|(?<=^\d)[.)]", entity, line)


def markdown(section: Section) -> str:
    """Figures are left out: `publish` shows them."""
    return "\n\n".join(filter(None, map(_block, blocks_of(section))))


def is_open() -> bool:
    """Whether the code runs in a notebook, or in one that is being exported."""
    return hasattr(shell(), "kernel") or hasattr(shell(), "take_section")


def publish(section: Section, text: str) -> None:
    """As a cell's output. `text` stands for it where Markdown cannot be shown."""
    from IPython.display import display, publish_display_data

    if hasattr(shell(), "take_section"):
        shell().take_section(section)
        return
    for drawn, run in groupby(section, lambda block: isinstance(block, Figure)):
        if drawn:
            display(*(Picture(block.picture) for block in run))  # type: ignore[union-attr, type-var]
        else:
            publish_display_data({"text/markdown": markdown(run), "text/plain": text})


def _text(text: Text) -> str:
    if isinstance(text, str):
        return f"**{escaped(text)}**" if isinstance(text, Strong) else escaped(text)
    # `escaped` trims a text, but here its spaces part it from the mathematics.
    pieces = (escaped(f"x{p}x")[1:-1] if isinstance(p, str) else f"${latex(p)}$" for p in settled(text))
    return "".join(pieces) if text[1:] or not isinstance(next(iter(text), ""), str) else escaped(plain(text))


def _remark(text: Text) -> str:
    return f' &ensp;<span style="display: inline-block; opacity: 0.7">{_text(typeset(text))}</span>' if text else ""


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"{'#' * min(level + 2, 6)} {_text(text)}"
        case DataGrid(entries):
            style = f"display: inline-block; vertical-align: top; width: {96 // columns_of(block, 92)}%; padding: 2px 0"
            cells = (f"${{{latex(line)}}}${_remark(remark)}" for line, remark in entries)
            return "".join(f'<span style="{style}">{cell}&emsp;</span>' for cell in cells)
        case Paragraph(text, kind):
            return {"item": "- {}", "title": "**{}**"}.get(kind, "{}").format(_text(text))
        case Listing(lines):
            return "<br>".join(map(escaped, lines))
        case Equation(inline=True):
            return "; &ensp;".join(f"${{{latex(line)}}}$" for line in block.lines)
        case Equation():
            return displayed(rows) + _remark(block.remark) if (rows := list(block.lines)) else ""
        case Table():
            units = block.units or [""] * len(block.headers)
            heads = [", ".join(filter(None, map(_text, each))) for each in zip(block.headers, units, strict=True)]
            head, *body = (f"| {' | '.join(row)} |" for row in [heads, *(map(_text, row) for row in block.rows)])
            return "\n".join([head, ("|--:" if block.units else "|:--") * len(heads) + "|", *body])
    return ""
