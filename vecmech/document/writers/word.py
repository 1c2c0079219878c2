"""DOCX, with Word's own headings, contents and equations."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH as Align
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from vecmech.document import fitting
from vecmech.document.blocks import DataGrid, Equation, Figure, Heading, Listing, Paragraph, Table
from vecmech.document.math import Math, Row, Scripts, Token, Wrapped, width
from vecmech.document.pages import Document
from vecmech.document.text import Text, plain, printable, settled, styles_of
from vecmech.document.writers.omml import omml
from vecmech.messages import message

_FONT, _FIXED, _POINTS = "Times New Roman", "Courier New", 12
_LINE = 55  # digits between the indent and the number, in LibreOffice's widest setting; it cuts off what is longer
_UNNUMBERED = 62
_TABLE = 84  # digits of 10 points, in a face that is wider than Times, in case that is missing
_NUMBER = 18  # mm, for an equation's number
_LOCALES = {"en": "en-GB", "uk": "uk-UA", "ru": "ru-RU", "pl": "pl-PL"}
_FLUSH_LEFT = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
_CHOICE = (
    '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
    '<mc:Choice Requires="w15"/><mc:Fallback/></mc:AlternateContent>'
)
_KINDS = {"item": "List Bullet", "warning": "Warning"}
# A style's size in points, the space before and after it, and its other settings.
_STYLES: dict[str, tuple[int, int, int, dict[str, Any]]] = {
    "Normal": (_POINTS, 0, 6, {"line_spacing": 1.05}),
    "Title": (22, 18, 12, {"alignment": Align.CENTER}),
    "Subtitle": (14, 0, 0, {"alignment": Align.CENTER}),
    "Heading 1": (15, 20, 8, {}),
    "Heading 2": (13, 14, 6, {}),
    "Heading 3": (_POINTS, 10, 4, {}),
    "TOC Heading": (15, 0, 8, {"page_break_before": True}),
    "toc 1": (_POINTS, 4, 0, {}),
    "toc 2": (_POINTS, 0, 0, {"left_indent": Mm(6)}),
    "Caption": (11, 8, 4, {}),
    "Figure": (10, 0, 0, {"alignment": Align.CENTER, "keep_with_next": True}),
    "Equation": (_POINTS, 1, 2, {}),
    "Listing": (9, 0, 0, {}),
    "Table Text": (10, 2, 2, {}),
    "Warning": (_POINTS, 3, 6, {"left_indent": Mm(6)}),
}


def _xml(tag: str, inside: str = "", **values: object) -> Any:
    attributes = "".join(f' w:{name}="{value}"' for name, value in values.items())
    return parse_xml(f"<{tag} {nsdecls('w', 'm')}{attributes}>{inside}</{tag}>")


def _set_styles(file: Any, language: str) -> None:
    for name, (points, before, after, settings) in _STYLES.items():
        new = name not in file.styles
        style = (
            file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, name.startswith("toc")) if new else file.styles[name]
        )
        if new:
            style.base_style = file.styles["Normal"]
        for themed in style.element.xpath("w:rPr/w:rFonts | w:pPr/w:pBdr | w:rPr/w:spacing"):
            themed.getparent().remove(themed)
        style.font.name, style.font.size, style.font.italic = _FIXED if name == "Listing" else _FONT, Pt(points), False
        style.font.bold = name == "Title" or "Heading" in name
        style.font.color.rgb = RGBColor(0xA0, 0x30, 0) if name == "Warning" else RGBColor(0, 0, 0)
        for setting, value in {"space_before": Pt(before), "space_after": Pt(after), **settings}.items():
            setattr(style.paragraph_format, setting, value)
        if name.startswith("toc"):
            style.paragraph_format.tab_stops.add_tab_stop(Mm(fitting.WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    for default in file.styles.element.xpath("w:docDefaults//w:lang"):
        default.set(qn("w:val"), _LOCALES[language])


def _runs(math: Math, level: str = "") -> Iterator[tuple[str, bool, str] | None]:
    """A symbol as ordinary text: each piece, whether it is italic, and its script. None is what text cannot show."""
    match math:
        case Token(text, "sign"):
            yield f"\xa0{text}\xa0", False, level
        case Token(text, style):
            yield text.replace(" ", "\xa0") if style == "space" else text, style == "letter", level
        case Row(items):
            for item in items:
                yield from _runs(item, level)
        case Scripts(base, below, above):
            yield from _runs(base, level)
            for script, place in ((below, "subscript"), (above, "superscript")):
                yield from _runs(script, level or place) if script else ()
        case Wrapped(inner, "brackets"):
            yield from (("(", False, level), *_runs(inner, level), (")", False, level))
        case _:
            yield None


def _write(paragraph: Any, text: Text, points: float = _POINTS) -> Any:
    """A plain symbol stays text, which flows and is searched as text."""
    for piece in settled(text):
        if isinstance(piece, str):
            font = paragraph.add_run(piece).font
            for style in styles_of(piece):
                setattr(font, *(("name", _FIXED) if style == "code" else (style, True)))
        elif None in (runs := list(_runs(piece))):
            paragraph._p.append(_xml("m:oMath", omml(piece, points)))
        else:
            for letters, italic, level in filter(None, runs):
                font = paragraph.add_run(printable(letters)).font
                for setting in filter(None, ["italic" * italic, level]):
                    setattr(font, setting, True)
    return paragraph


def _mark(paragraph: Any, kind: str, code: str = "") -> list[Any]:
    """Add the runs that begin a field, with its code, or that end it."""
    parts = [_xml("w:fldChar", fldCharType=kind)]
    parts += [_xml("w:instrText", code), _xml("w:fldChar", fldCharType="separate")] if code else []
    for part in parts:
        paragraph.add_run()._r.append(part)
    return parts


def _for_word(parts: Sequence[Any]) -> None:
    """Hide them from LibreOffice, which fills in page numbers everywhere but inside a field of contents."""
    for part in parts:
        choice = parse_xml(_CHOICE)
        part.addprevious(choice)
        choice[0].append(part)


def _field(paragraph: Any, code: str) -> None:
    _mark(paragraph, "begin", code)
    _mark(paragraph, "end")


class _WordWriter:
    def __init__(self, document: Document) -> None:
        self.file: Any = docx.Document()
        _set_styles(self.file, document.language)
        self.ids = {style.name: style.style_id for style in self.file.styles}
        properties = self.file.core_properties
        properties.title, properties.author, properties.comments = document.title[:255], "", ""
        page = self.file.sections[0]
        page.page_width, page.page_height = Mm(fitting.PAGE.real), Mm(fitting.PAGE.imag)
        page.left_margin, page.right_margin = Mm(fitting.LEFT), Mm(fitting.RIGHT)
        page.top_margin, page.bottom_margin = Mm(fitting.TOP), Mm(fitting.BOTTOM)
        page.different_first_page_header_footer = self.has_cover = bool(document.kind)
        page.footer.paragraphs[0].alignment = Align.CENTER
        _field(page.footer.paragraphs[0], "PAGE")
        self.headings = [block for block in document.blocks if isinstance(block, Heading)]
        self.after_table = False

    def styled(self, paragraph: Any, style: str, **settings: Any) -> Any:
        paragraph._p.style = self.ids[style]  # python-docx would search all the styles each time
        for setting, value in settings.items():
            setattr(paragraph.paragraph_format, setting, value)
        return paragraph

    def add(self, style: str, text: Text = (), **settings: Any) -> Any:
        if self.after_table and not style.startswith("Heading"):
            settings.setdefault("space_before", Pt(8))
        self.after_table = False
        return _write(self.styled(self.file.add_paragraph(), style, **settings), text)

    def cover(self, document: Document) -> None:
        self.add("Subtitle", (document.kind.upper(),), space_before=Mm(70))
        self.add("Title", (document.title,))
        self.add("Subtitle", (document.subject,), space_after=Mm(55))
        for role in document.signatures:
            line = self.add("Normal", (f"{role} \t",), left_indent=Mm(80), space_before=Mm(6))
            line.paragraph_format.tab_stops.add_tab_stop(Mm(fitting.WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.LINES)

    def contents(self) -> None:
        """Only the program that lays out the pages knows their numbers, so each is a field for it to fill."""
        self.add("TOC Heading", (message("document.contents"),))
        listed = [(k, each) for k, each in enumerate(self.headings) if each.level <= fitting.CONTENTS_DEPTH]
        for index, heading in listed:
            line = self.add(f"toc {heading.level}")
            if index == 0:
                _for_word(_mark(line, "begin", rf'TOC \o "1-{fitting.CONTENTS_DEPTH}" \h'))
            line.add_run(f"{heading.number} {plain(heading.text)}\t")
            _field(line, rf"PAGEREF _Toc{index:06} \h")
        _for_word(_mark(line, "end"))
        self.file.settings.element.find(qn("w:compat")).addprevious(_xml("w:updateFields", val="true"))

    def heading(self, heading: Heading) -> None:
        index = self.headings.index(heading)
        line = self.add(f"Heading {min(heading.level, 3)}", page_break_before=(self.has_cover and index == 0) or None)
        line._p.append(_xml("w:bookmarkStart", id=index, name=f"_Toc{index:06}"))
        _write(line, (f"{heading.number} " * bool(heading.number), *settled(heading.text)))
        line._p.append(_xml("w:bookmarkEnd", id=index))

    def paragraph(self, block: Paragraph) -> None:
        stays = {"keep_with_next": True} if block.kind in ("lead", "title") else {}
        if block.kind == "indented":
            hanging = {"left_indent": Mm(8 * block.depth), "first_line_indent": Mm(-6), "space_after": Pt(3)}
            self.add("Normal", (f"{block.marker}\t", *settled(block.text)), **hanging)
            return
        line = self.add(_KINDS.get(block.kind, "Normal"), block.text, **stays)
        for run in line.runs if block.kind == "title" else ():
            run.bold = True

    def listing(self, block: Listing) -> None:
        self.add("Listing", ("\n".join(block.lines),), space_before=Pt(4), space_after=Pt(8))

    def datagrid(self, block: DataGrid) -> None:
        count = fitting.columns_of(block, _TABLE - 10)
        _, rows = self.grid(-(-len(block.entries) // count), [fitting.WIDTH / count] * count)
        for cell, (value, remark) in zip((cell for row in rows for cell in row), block.entries, strict=False):
            line = self.styled(cell.paragraphs[0], "Equation", left_indent=Mm(3))
            line._p.append(_xml("m:oMath", omml(value, _POINTS)))
            for run in _write(line, ("\u2002", *settled(remark)), 10).runs:
                run.font.size = Pt(10)

    def grid(self, count: int, widths: Sequence[float]) -> tuple[Any, list[Sequence[Any]]]:
        """A table of fixed widths in millimetres, whose rows are never split between pages, and its cells."""
        if self.after_table:  # or the two would merge
            self.add("Figure")
        table = self.file.add_table(0, len(widths))
        table.autofit, self.after_table = False, True
        margins = "".join(f'<w:{side} w:w="57" w:type="dxa"/>' for side in ("left", "right"))
        table._tbl.tblPr.find(qn("w:tblLook")).addprevious(_xml("w:tblCellMar", margins))
        for column, each in zip(table.columns, widths, strict=True):
            column.width = Mm(each)
        rows = [table.add_row() for _ in range(count)]
        for row in rows:
            row._tr.get_or_add_trPr().append(_xml("w:cantSplit"))
        cells: list[Sequence[Any]] = [row.cells for row in rows]
        for cell in (cell for row in cells for cell in row):
            cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
        return table, cells

    def equation(self, block: Equation) -> None:
        """Its number needs a table, since Word sets an equation in full size only when it is alone in its paragraph."""
        room = _LINE if block.number else _UNNUMBERED
        pieces = list(fitting.pieces_of(block, room))
        rows = self.grid(len(pieces), [fitting.WIDTH - _NUMBER, _NUMBER])[1] if block.number else []
        for index, (piece, goes_on) in enumerate(pieces):
            stays = index + 1 < len(pieces) and pieces[index + 1][1]
            line = rows[index][0].paragraphs[0] if rows else self.add("Equation", space_after=Pt(4))
            self.styled(line, "Equation", left_indent=Mm(8 if goes_on else 3), keep_with_next=stays)
            content = omml(piece, max(_POINTS * min(room / width(piece), 1), 2))
            line._p.append(_xml("m:oMathPara", f"{_FLUSH_LEFT}<m:oMath>{content}</m:oMath>"))
        if rows:
            self.styled(rows[0][1].paragraphs[0], "Equation", alignment=Align.RIGHT).add_run(f"({block.number})")

    def table(self, block: Table) -> None:
        for part in fitting.parts_of(block, _TABLE):
            if part.table.caption:
                self.add("Caption", part.table.caption, keep_with_next=True)
            texts = [part.table.headers, *part.table.rows]
            table, rows = self.grid(len(texts), [share * fitting.WIDTH for share in part.widths])
            table._tbl.tblStyle_val = self.ids["Table Grid"]
            table.rows[0]._tr.get_or_add_trPr().append(_xml("w:tblHeader"))
            for index, (cells, row) in enumerate(zip(rows, texts, strict=True)):
                stays = index < (len(rows) - 1 if len(rows) <= fitting.SHORT_TABLE else 2)
                for cell, text, wordy in zip(cells, row, part.wordy, strict=True):
                    side = Align.LEFT if wordy and index else Align.CENTER
                    _write(
                        self.styled(cell.paragraphs[0], "Table Text", alignment=side, keep_with_next=stays), text, 10
                    )

    def figure(self, block: Figure) -> None:
        shown = fitting.print_of(block, "png")
        picture = self.add("Figure").add_run().add_picture(io.BytesIO(shown.content), width=Mm(shown.size.real))
        picture._inline.docPr.set("descr", printable(block.picture.title))
        for note in shown.notes:
            self.add("Figure", note)
        self.add("Caption", shown.caption, alignment=Align.CENTER, space_after=Pt(10))


def write(document: Document) -> bytes:
    writer = _WordWriter(document)
    if document.kind:
        writer.cover(document)
        writer.contents()
    elif document.title:
        writer.add("Title", (document.title,))
    for block in document.blocks:
        if isinstance(block, Heading | Paragraph | Listing | Equation | DataGrid | Table | Figure):
            getattr(writer, type(block).__name__.lower())(block)
    content = io.BytesIO()
    writer.file.save(content)
    return content.getvalue()
