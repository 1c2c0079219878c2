"""A text cell as blocks. Its Markdown becomes HTML first, since the user may have typed HTML in it too."""

import base64
import binascii
import html
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote, unquote_to_bytes

import lxml.html
from markdown_it import MarkdownIt
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from vecmech.document.blocks import Block, Equation, Figure, Heading, Listing, Paragraph, Table
from vecmech.document.math import Row
from vecmech.document.text import Pieces, styled, styles_of
from vecmech.errors import VecmechError, quoted, warn
from vecmech.export.pictures import bitmap_of
from vecmech.export.tex import lines_of_tex
from vecmech.files import harmless, read_bytes
from vecmech.messages import message

_STYLES = {"b": "bold", "strong": "bold", "i": "italic", "em": "italic", "code": "code", "tt": "code", "kbd": "code"}
_STYLES |= {"sub": "subscript", "sup": "superscript", "s": "strike", "del": "strike"}
_PARAGRAPHS = {"p", "div", "br", "hr", "center", "figure", "figcaption", "details", "summary", "dt", "dd", "section"}
_UNSEEN = {"script", "style", "head", "template"}
_DEEPEST_LIST = 6
# Code and dollar formulas stay as they are, and Jupyter's other delimiters become dollars.
_DELIMITED = re.compile(
    r"(```.*?```|`[^`]*`|\$\$.*?\$\$)|\\\\\[(?!\d+\w\w\])(.{1,5000}?)\\\\\]|\\\\\((.{1,5000}?)\\\\\)", re.S
)


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"]).use(amsmath_plugin)
    parser.use(dollarmath_plugin, allow_labels=False, allow_blank_lines=False, double_inline=True)
    parser.validateLink = lambda url: True  # type: ignore[method-assign]  # no link is followed
    return parser


def markdown_blocks(text: str, folder: Path, attachments: Mapping[str, Any] | None = None) -> list[Block]:
    text = _DELIMITED.sub(lambda m: m[1] or (f"$${m[2]}$$" if m[2] else f"${m[3]}$"), text)
    return html_blocks(_parser().render(text), folder, attachments)


def html_blocks(text: str, folder: Path, attachments: Mapping[str, Any] | None = None) -> list[Block]:
    reader = _ProseReader(folder, attachments or {})
    page = f"<html><body><div>{harmless(text)}</div></body></html>".encode()
    reader.read(lxml.html.document_fromstring(page, lxml.html.HTMLParser(encoding="utf-8", huge_tree=True)), ())
    reader.end_paragraph()
    return reader.blocks


@dataclass
class _ProseReader:
    folder: Path
    attachments: Mapping[str, Any]
    blocks: list[Block] = field(default_factory=list)
    pieces: list[Any] = field(default_factory=list)  # of the paragraph that is open
    depth: int = 0  # in lists and quotations
    marker: str = ""

    def end_paragraph(self) -> None:
        if text := _trimmed(self.pieces):
            depth = min(self.depth, _DEEPEST_LIST)
            self.blocks.append(Paragraph(text, "indented", self.marker, depth) if depth else Paragraph(text))
            self.marker = ""
        self.pieces = []

    def add(self, *blocks: Block) -> None:
        self.end_paragraph()
        self.blocks += blocks

    def read(self, element: Any, styles: tuple[str, ...]) -> None:
        """What is inside it."""
        self._words(element.text, styles)
        for child in element:
            if isinstance(child.tag, str) and child.tag not in _UNSEEN:
                self._element(child, styles)
            self._words(child.tail, styles)

    def _words(self, text: str | None, styles: tuple[str, ...]) -> None:
        """Markdown does not look into a piece of HTML, but Jupyter still sets the formulas in it."""
        pieces = [text or ""] if "code" in styles or "raw" not in styles else re.split(r"\$\$?([^$]+)\$\$?", text or "")
        for index, piece in enumerate(pieces):
            if index % 2:
                self._formula(piece, displayed=False)
            elif piece:
                self.pieces.append(styled(re.sub(r"[ \t\r\n]+", " ", piece), tuple(s for s in styles if s != "raw")))

    def _element(self, element: Any, styles: tuple[str, ...]) -> None:
        tag = element.tag
        if "math" in element.get("class", "").split():
            self._formula(element.text_content(), displayed=tag == "div")
        elif re.fullmatch("h[1-6]", tag):
            text, others = self._inside(element, styles)
            self.add(*[Heading(text, int(tag[1]))] * bool(text), *others)
        elif tag in ("ul", "ol", "blockquote"):
            self._list(element, styles)
        elif tag == "pre":
            self.add(Listing(element.text_content().rstrip("\n").split("\n")))
        elif tag == "table":
            self.add(*self._table(element))
        elif tag == "img":
            self.add(self._picture(element))
        elif tag in _PARAGRAPHS:
            self.end_paragraph()
            is_raw = tag == "center" or (tag in ("div", "p") and element.attrib)
            self.read(element, (*styles, "raw") if is_raw else styles)
            self.end_paragraph()
        else:
            self.read(element, tuple(dict.fromkeys([*styles, _STYLES[tag]])) if tag in _STYLES else styles)
            if (address := element.get("href", "")).startswith("http") and address != element.text_content():
                self.pieces.append(f" ({address})")

    def _inside(self, element: Any, styles: tuple[str, ...] = ()) -> tuple[Pieces, list[Block]]:
        """As one line of text, and what cannot stand in one."""
        inner = _ProseReader(self.folder, self.attachments)
        inner.read(element, styles)
        inner.end_paragraph()
        texts = [
            b.text if isinstance(b, Paragraph) else tuple(b.lines)
            for b in inner.blocks
            if isinstance(b, Paragraph | Equation | Listing)
        ]
        others: list[Block] = [block for block in inner.blocks if not isinstance(block, Paragraph | Equation | Listing)]
        return tuple(piece for text in texts for piece in (" ", *text))[1:], others

    def _list(self, element: Any, styles: tuple[str, ...]) -> None:
        self.end_paragraph()
        self.depth += 1
        start = element.get("start", "1")
        for number, item in enumerate(element.findall("li") or [element], int(start) if start.isdecimal() else 1):
            self.marker = {"ul": "–", "ol": f"{number}."}.get(element.tag, "")
            self.read(item, styles)
            self.end_paragraph()
        self.depth, self.marker = self.depth - 1, ""

    def _table(self, element: Any) -> Iterator[Block]:
        """A merged cell stands in its first place, and leaves the others empty."""
        grid: dict[tuple[int, int], Pieces] = {}
        others: list[Block] = []
        for y, line in enumerate(element.xpath("tr | */tr")):
            x = 0
            for cell in line.xpath("th | td"):
                while (y, x) in grid:
                    x += 1
                down, across = (
                    min(int(n), 100) if (n := cell.get(key, "")).isdecimal() else 1 for key in ("rowspan", "colspan")
                )
                grid |= {(y + i, x + k): () for i in range(down) for k in range(across)}
                grid[y, x], more = self._inside(cell, ("raw",) * (element.find("thead") is None))
                others += more
        if grid:
            height, length = (max(place[axis] for place in grid) + 1 for axis in (0, 1))
            header, *rows = ([grid.get((y, x), ()) for x in range(length)] for y in range(height))
            yield Table(next((self._inside(each)[0] for each in element.findall("caption")), ""), header, rows)
        yield from others

    def _formula(self, latex: str, displayed: bool) -> None:
        try:
            lines: list[Row] = lines_of_tex(latex) if latex.strip() else []
        except VecmechError as error:
            warn(f"the formula {quoted(latex.strip())} is printed as it was typed, since {error}; write it more simply")
            self.pieces.append(styled(latex.strip(), ("code",)))
            return
        if displayed:
            self.add(Equation(lines))
        else:
            self.pieces += lines

    def _picture(self, element: Any) -> Block:
        address, width = element.get("src", ""), re.fullmatch(r"([1-9]\d{0,3})(px|%)?", element.get("width", ""))
        try:
            picture = bitmap_of(self._content(address), width and float(width[1]) * (6.4 if width[2] == "%" else 1))
        except VecmechError as error:
            warn(f"the picture {quoted(unquote(address))} is left out: it {error.problem}")
            return Paragraph(
                (message("export.no_picture", name=element.get("alt") or unquote(address)[:60]),), "warning"
            )
        return Figure(replace(picture, title=html.unescape(element.get("title", ""))))

    def _content(self, address: str) -> bytes:
        kind, _, rest = address.partition(":")
        try:
            if kind == "attachment":
                [(form, data), *_] = self.attachments[unquote(rest)].items()
                return (
                    "".join(data).encode()
                    if "svg" in form and "<" in "".join(data)
                    else base64.b64decode("".join(data))
                )
            if kind == "data":
                form, _, data = rest.partition(",")
                return base64.b64decode(unquote(data)) if form.endswith("base64") else unquote_to_bytes(data)
        except (LookupError, ValueError, TypeError, AttributeError, binascii.Error):
            raise VecmechError("is missing from the notebook; paste it into the cell again") from None
        if re.match(r"\w{2,}://|[/\\]{2}", address):
            raise VecmechError("is on the web, and nothing is fetched; save it beside the notebook")
        return read_bytes(self.folder / unquote(address))


def _trimmed(pieces: list[Any]) -> Pieces:
    pieces = pieces.copy()
    for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
        while pieces and isinstance(pieces[end], str) and not pieces[end].strip():
            del pieces[end]
        if pieces and isinstance(pieces[end], str):
            pieces[end] = styled(strip(pieces[end]), styles_of(pieces[end]))
    return tuple(pieces)
