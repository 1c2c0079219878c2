"""One HTML file that needs no network: its fonts, its pictures and the animation are inside it."""

import base64
import io
import logging
from collections.abc import Iterator, Sequence
from functools import reduce
from html import escape
from itertools import groupby
from pathlib import Path

from vecmech.document import fitting
from vecmech.document.blocks import Animation, Block, DataGrid, Equation, Figure, Heading, Listing, Paragraph, Table
from vecmech.document.figures import caption_of
from vecmech.document.pages import Document
from vecmech.document.text import Text, settled, styles_of
from vecmech.document.writers.mathml import mathml
from vecmech.messages import message

_LINE, _TABLE = 70, 90  # digits
_TAGS = {"bold": "b", "italic": "i", "code": "code", "subscript": "sub", "superscript": "sup", "strike": "s"}
# The fonts come with matplotlib. DejaVu Serif is the one with a MATH table, and has the few signs that STIX lacks.
_FACES = [
    ("DejaVuSerif", "NoteMath", ""),
    ("STIXGeneral", "Note", ""),
    ("STIXGeneralItalic", "Note", "font-style: italic;"),
    ("STIXGeneralBol", "Note", "font-weight: bold;"),
]
# DejaVu leaves these at zero, which puts a subscript on the line and a numerator on its rule.
_SHIFTS = {
    "SubscriptShiftDown": 0.22,
    "SuperscriptShiftUp": 0.36,
    "SuperscriptShiftUpCramped": 0.3,
    "SuperscriptBaselineDropMax": 0.4,
    "SuperscriptBottomMaxWithSubscript": 0.4,
    "FractionNumDisplayStyleGapMin": 0.15,
    "FractionDenomDisplayStyleGapMin": 0.2,
    "AxisHeight": 0.25,
}


def _encoded(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _text(text: Text) -> str:
    return "".join(_styled(p) if isinstance(p, str) else f"<math>{mathml(p)}</math>" for p in settled(text))


def _styled(piece: str) -> str:
    return reduce(lambda text, style: f"<{_TAGS[style]}>{text}</{_TAGS[style]}>", styles_of(piece), escape(piece))


def _table(table: Table) -> Iterator[str]:
    for part in fitting.parts_of(table, _TABLE):
        yield f'<div class="table"><table style="width: {100 * sum(part.widths):.0f}%">'
        yield f"<caption>{_text(part.table.caption)}</caption>" * bool(part.table.caption)
        yield f"<thead><tr>{''.join(f'<th>{_text(header)}</th>' for header in part.table.headers)}</tr></thead>"
        starts = ['<td class="wordy">' if wordy else "<td>" for wordy in part.wordy]
        for row in part.table.rows:
            yield f"<tr>{''.join(f'{td}{_text(cell)}</td>' for td, cell in zip(starts, row, strict=True))}</tr>"
        yield "</table></div>"


def _block(block: Block) -> Iterator[str]:
    match block:
        case Heading(text, level, number):
            tag, anchor = f"h{min(level + 1, 6)}", f' id="s{number}">{number} ' if number else ">"
            yield f"<{tag}{anchor}{_text(text)}</{tag}>"
        case Paragraph(text, "indented", marker, depth):
            yield f'<p class="indented" style="margin-left: {2 * depth}em">'
            yield f"<span>{escape(marker)}</span>{_text(text)}</p>"
        case Listing(lines):
            yield "<pre>" + "\n".join(map(escape, lines)) + "</pre>"
        case DataGrid(entries):
            yield f'<div class="data" style="grid-template-columns: repeat({fitting.columns_of(block, _TABLE)}, 1fr)">'
            yield from (f"<div>{_text((line,))} <span>{_text(remark)}</span></div>" for line, remark in entries)
            yield "</div>"
        case Paragraph(text, kind):
            yield f"<li>{_text(text)}</li>" if kind == "item" else f'<p class="{kind}">{_text(text)}</p>'
        case Equation():
            yield '<div class="equation"><div class="lines">'
            for piece, goes_on in fitting.pieces_of(block, _LINE):
                yield ('<div class="goes-on">' if goes_on else "<div>") + f"{_text((piece,))}</div>"
            yield "</div>" + f"<span>({block.number})</span>" * bool(block.number) + "</div>"
        case Table():
            yield from _table(block)
        case Figure():
            shown = fitting.print_of(block, "svg")
            settings = f'alt="{escape(caption_of(block))}" style="width: {shown.size.real:.2f}mm"'
            yield f'<figure><img {settings} src="data:image/svg+xml;base64,{_encoded(shown.content)}">'
            yield from (f"<p>{_text(note)}</p>" for note in shown.notes)
            yield f"<figcaption>{_text(shown.caption)}</figcaption></figure>"
        case Animation(html):
            yield html()


def _contents(document: Document) -> Iterator[str]:
    yield f"<nav><h2>{escape(message('document.contents'))}</h2><ul>"
    for each in document.blocks:
        if isinstance(each, Heading) and each.level <= fitting.CONTENTS_DEPTH:
            yield f'<li class="level-{each.level}"><a href="#s{each.number}">{each.number} {_text(each.text)}</a></li>'
    yield "</ul></nav>"


def _body(document: Document) -> Iterator[str]:
    kind, title, subject = map(escape, (document.kind, document.title, document.subject))
    yield from [f"<header><p>{kind}</p><h1>{title}</h1><p>{subject}</p></header>"] if title else []
    yield from _contents(document) if kind else []
    yield "<main>"
    for listed, run in groupby(document.blocks, lambda block: isinstance(block, Paragraph) and block.kind == "item"):
        yield from ["<ul>"] * listed + [line for block in run for line in _block(block)] + ["</ul>"] * listed
    yield "</main>"


def _fonts(letters: Sequence[str]) -> Iterator[str]:
    """Each face with only the letters that the page uses."""
    import matplotlib
    from fontTools import subset
    from fontTools.ttLib import TTFont

    logging.getLogger("fontTools.subset").setLevel(logging.ERROR)  # it names each table that it drops
    for name, family, settings in _FACES:
        with TTFont(Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf")) as font:
            cutter = subset.Subsetter(subset.Options(name_IDs=["*"], hinting=False))  # the names hold its licence
            cutter.populate(text="".join(letters) + "√")
            cutter.subset(font)
            for constant, ems in _SHIFTS.items() if "MATH" in font else ():
                getattr(font["MATH"].table.MathConstants, constant).Value = round(ems * font["head"].unitsPerEm)
            font.flavor, file = "woff", io.BytesIO()
            font.save(file)
        source = f"url(data:font/woff;base64,{_encoded(file.getvalue())})"
        yield f"@font-face {{ font-family: {family}; {settings} src: {source}; }}"


def write(document: Document) -> bytes:
    body = "\n".join(_body(document))
    style = "\n".join([*_fonts(sorted(set(body))), Path(__file__).with_name("page.css").read_text(encoding="utf-8")])
    head = '<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">'
    head += f"\n<title>{escape(document.title)}</title>\n<style>\n{style}</style>"
    start = f'<!DOCTYPE html>\n<html lang="{document.language}">'
    return f"{start}\n<head>\n{head}\n</head>\n<body>\n{body}\n</body>\n</html>\n".encode()
