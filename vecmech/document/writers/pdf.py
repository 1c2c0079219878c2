"""PDF, through typst. The templates beside this file get the document as JSON, so no text can become markup."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from vecmech.document import fitting
from vecmech.document.blocks import Block, DataGrid, Equation, Figure, Heading, Listing, Paragraph, Table
from vecmech.document.math import ACCENTS, FENCES, Fraction, Math, Matrix, Row, Scripts, Token, width
from vecmech.document.pages import Document
from vecmech.document.text import Text, settled, styles_of
from vecmech.messages import message

Files = dict[str, bytes]
_HERE = Path(__file__).parent
_LINE = 74  # digits of 11 points, between the indent and the equation's number
_TABLE = 94  # digits of 10 points


def _math(math: Math | None) -> Any:
    match math:
        case None:
            return None
        case Token(text, "letter") if not re.fullmatch("[A-Za-zΑ-ωϑ]+", text):
            return ["italic", text]  # the font for mathematics has no italics for it
        case Token(text, style):
            return [style, text]
        case Row(items):
            return ["row", *map(_math, items)] if items else ["word", ""]
        case Scripts(base, below, above):
            return ["scripts", *map(_math, (base, below, above))]
        case Fraction(above, below):
            return ["fraction", _math(above), _math(below)]
        case Matrix(rows, flush_left):
            return ["matrix", flush_left, *([*map(_math, cells)] for cells in rows)]
    if math.form in FENCES:
        return ["fenced", _math(math.inner), *FENCES[math.form]]
    if math.form in ACCENTS and math.form != "bar":
        return ["accent", _math(math.inner), ACCENTS[math.form]]
    return [math.form, _math(math.inner)]


def words(text: Text) -> list[Any]:
    return [_prose(p) if isinstance(p, str) else {"math": _math(p), "wide": width(p) > 8} for p in settled(text)]


def _prose(piece: str) -> Any:
    return (
        {"text": fitting.breakable(piece), "styles": styles}
        if (styles := styles_of(piece))
        else fitting.breakable(piece)
    )


def _items(block: Block, files: Files) -> Iterator[dict[str, Any]]:
    match block:
        case Heading(text, level, number):
            yield {"kind": "heading", "text": words(text), "level": level, "number": number}
        case Paragraph(text, kind, marker, depth):
            yield {"kind": "paragraph", "text": words(text), "style": kind, "marker": marker, "depth": depth}
        case Listing(lines):
            yield {"kind": "listing", "text": "\n".join(re.sub(r"\S{80}", "\\g<0>\u200b", line) for line in lines)}
        case DataGrid(entries):
            cells = [(words((line,)), words(remark)) for line, remark in entries]
            yield {"kind": "data", "entries": cells, "columns": fitting.columns_of(block, _TABLE - 8)}
        case Equation():
            pieces = [(_math(piece), goes_on) for piece, goes_on in fitting.pieces_of(block, _LINE)]
            yield {"kind": "equation", "pieces": pieces, "number": block.number}
        case Table():
            for part in fitting.parts_of(block, _TABLE):
                head, *rows = ([*map(words, row)] for row in (part.table.headers, *part.table.rows))
                layout = {"widths": part.widths, "wordy": part.wordy}
                yield {"kind": "table", "caption": words(part.table.caption), "headers": head, "rows": rows, **layout}
        case Figure():
            shown, name = fitting.print_of(block, "svg"), f"{len(files)}.svg"
            files[name] = shown.content
            texts = {"notes": [*map(words, shown.notes)], "caption": words(shown.caption)}
            yield {"kind": "figure", "file": name, "width": shown.size.real, **texts}


def sources(template: str, document: Document, data: dict[str, Any], pictures: Files) -> Files:
    """All the files of a typst project."""
    data = {"title": document.title, "language": document.language, **data}
    templates = {"main.typ": (_HERE / template).read_bytes(), "common.typ": (_HERE / "common.typ").read_bytes()}
    return {**templates, "data.json": json.dumps(data).encode(), **pictures}


def note_sources(document: Document) -> Files:
    pictures: Files = {}
    cover = {"kind": document.kind, "subject": document.subject}
    data = {
        "cover": {**cover, "title": fitting.breakable(document.title), "signatures": document.signatures},
        "contents": message("document.contents"),
        "depth": fitting.CONTENTS_DEPTH,
        "margins": [fitting.LEFT, fitting.RIGHT, fitting.TOP, fitting.BOTTOM],
        "width": fitting.WIDTH,
        "short_table": fitting.SHORT_TABLE,
        "blocks": [item for block in document.blocks for item in _items(block, pictures)],
    }
    return sources("note.typ", document, data, pictures)


def compiled(files: Files, **options: Any) -> Any:
    """typst's own fonts set nearly everything. matplotlib's, and then the system's, give any letter that they lack."""
    import matplotlib
    import typst

    project: Any = files
    return typst.compile(project, font_paths=[Path(matplotlib.get_data_path(), "fonts", "ttf")], **options)


def write(document: Document) -> bytes:
    return compiled(note_sources(document))
