"""The drawing sheets as DXF, in millimetres of paper: a vector is one LINE, whose length times μ is its size."""

import io
import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

import ezdxf.filemanagement
import numpy as np
from ezdxf import colors, units
from ezdxf.enums import MTextEntityAlignment as Attached

from vecmech.document.drawing.lettering import SIZE
from vecmech.document.drawing.pens import INKS, WIDTHS
from vecmech.document.drawing.placement import Box
from vecmech.document.drawing.shapes import Arrow, Circle, Label, Line, Shape, mapped
from vecmech.document.math import Math, Row, Scripts, Wrapped, flat
from vecmech.document.pages import Document
from vecmech.document.sheet_layout import Lettering, SheetPanel, sheets_of
from vecmech.document.symbols import symbol
from vecmech.document.text import Text, printable, settled

APPLICATION = "VECMECH"  # a vector's LINE has its name in the extended data of this application
_CAPITAL = 0.66  # CAD gives the height of a capital, and this is that in ems
_HEAD = 3.0  # mm
_BETWEEN = 40  # mm between sheets


def _escaped(text: str) -> str:
    """MTEXT reads a backslash, braces, a caret, and %% or %< as codes."""
    text = re.sub(r"[\\{}]", r"\\\g<0>", printable(text)).replace("^", "^ ")
    return re.sub("%(?=[%<])", "%{}", text)


def _symbol(math: Math) -> str:
    """Scripts are a stack without a rule, and a vector has a bar. An odd name follows its letter as plain text."""
    match math:
        case Row(items):
            return "".join(map(_symbol, items))
        case Wrapped(inner):
            return rf"\O{_symbol(inner)}\o"
        case Scripts(base, below, above) if re.fullmatch(r"[\w ,'′″]*", flat(below) + flat(above)):
            return rf"{_symbol(base)}{{\H0.7x;\S{flat(above)}^ {flat(below)};}}"
    return _escaped(flat(math))


def _mtext(text: Text) -> str:
    return "".join(_escaped(piece) if isinstance(piece, str) else _symbol(piece) for piece in settled(text))


def _label(label: Label) -> Iterator[str | Math]:
    """It may join several symbols by commas or by =."""
    for index, piece in enumerate(
        [label.text] if label.form == "text" else re.split("(, | = |^−|(?<= )−)", label.text)
    ):
        yield piece if index % 2 or label.form == "text" or not piece else symbol(piece, label.form == "vector")


def _xy(points: Iterable[Any]) -> list[tuple[float, float]]:
    return [(float(z.real), float(z.imag)) for z in points]


class _DxfWriter:
    def __init__(self) -> None:
        file: Any = ezdxf.filemanagement.new("R2010", units=units.MM)
        self.file = file
        self.file.header["$LWDISPLAY"] = 1
        self.file.appids.add(APPLICATION)
        self.file.styles.add("LETTERS", font="times.ttf")
        self.file.linetypes.add("DASHED", [2.7, 1.6, -1.1])
        self.file.set_wipeout_variables(frame=0)
        self.space = self.file.modelspace()

    def look(self, layer: str, tone: str = "ink", weight: Any = None) -> dict[str, Any]:
        """Black is left to the layer, which CAD shows white on a dark screen."""
        if layer not in self.file.layers:
            self.file.layers.add(layer)
        look: dict[str, Any] = {"layer": layer}
        if tone != "ink":
            look["true_color"] = colors.rgb2int(colors.RGB.from_hex(INKS[tone]))  # type: ignore[index]
        return look | ({"lineweight": round(100 * WIDTHS[weight])} if weight else {})

    def fill(self, outline: Iterable[Any], shape: Line | Circle, layer: str) -> None:
        if shape.fill == "paper":  # it hides the lines beneath, as a hinge does the ends of its links
            self.space.add_wipeout(_xy(outline)).dxf.layer = self.look(layer)["layer"]
        elif shape.fill == "solid":
            hatch = self.space.add_hatch(color=256, dxfattribs=self.look(layer, shape.tone))
            hatch.paths.add_polyline_path(_xy(outline))

    def shape(self, shape: Shape, layer: str) -> None:
        if isinstance(shape, Label):
            return
        look = self.look(layer, shape.tone, shape.weight)
        if isinstance(shape, Circle):
            self.fill(shape.centre + shape.radius * np.exp(2j * np.pi * np.arange(20) / 20), shape, layer)
            self.space.add_circle(*_xy([shape.centre]), shape.radius, dxfattribs=look)
            return
        look |= {"linetype": "DASHED"} if shape.dashed else {}
        if isinstance(shape, Arrow):
            self.arrow(shape, look)
            return
        self.fill(shape.points, shape, layer)
        for known, run in groupby(shape.points, lambda z: bool(np.isfinite(z))):
            points = _xy(run)
            if known and len(points) == 2 and points[0] != points[1]:
                self.space.add_line(*points, dxfattribs=look)
            elif known and len(points) > 2:
                self.space.add_lwpolyline(points, close=shape.fill != "none", dxfattribs=look)

    def arrow(self, arrow: Arrow, look: dict[str, Any]) -> None:
        if (length := float(np.abs(arrow.head - arrow.tail))) > 1e-6:
            line = self.space.add_line(*_xy([arrow.tail, arrow.head]), dxfattribs=look)
            if arrow.name:
                line.set_xdata(APPLICATION, [(1000, printable(arrow.name))])
            back = (arrow.tail - arrow.head) / length * min(_HEAD, 0.8 * length)
            self.space.add_solid(_xy(arrow.head + back * corner for corner in (0, 1 + 0.2j, 1 - 0.2j)), dxfattribs=look)

    def text(self, text: Text, at: complex, size: float, attached: int, look: dict[str, Any]) -> None:
        settings = {"style": "LETTERS", "char_height": _CAPITAL * size, "attachment_point": attached}
        self.space.add_mtext(_mtext(text), dxfattribs={**look, **settings, "insert": _xy([at])[0]})

    def lettering(self, item: Lettering, shift: complex, layer: str) -> None:
        at, attached = (item.at + item.width / 2, Attached.TOP_CENTER) if item.centred else (item.at, Attached.TOP_LEFT)
        self.text(item.text, at + shift - 0.5j, item.size, attached, self.look(layer) | {"width": item.width})

    def label(self, box: Box, shift: complex, layer: str) -> None:
        tone = "ink" if box.label.tone == "faint" else box.label.tone
        if box.leader:
            self.shape(Line(tuple(end + shift for end in box.leader), "thin", tone), layer)
        self.text(tuple(_label(box.label)), box.centre + shift, SIZE, Attached.MIDDLE_CENTER, self.look(layer, tone))

    def panel(self, panel: SheetPanel, origin: complex) -> None:
        shift, words = panel.shift + origin, f"{panel.layer}_TEXT"
        for shape in panel.shapes:
            self.shape(mapped(shape, lambda z: z, shift), panel.layer)
        for box in panel.labels:
            self.label(box, shift, words)
        for item in panel.words:
            self.lettering(item, shift, words)


def write(document: Document, paper: str) -> bytes:
    """Several sheets lie side by side."""
    pen, sheets = _DxfWriter(), sheets_of(document, paper)
    for index, sheet in enumerate(sheets):
        origin = index * (sheet.size.real + _BETWEEN)
        for rule in sheet.rules:
            pen.shape(Line(tuple(end + origin for end in rule), "bold"), "FRAME")
        for item in sheet.words:
            pen.lettering(item, origin, "FRAME")
        for panel in sheet.panels:
            pen.panel(panel, origin)
    size = sheets[0].size
    pen.file.set_modelspace_vport(1.05 * size.imag, center=_xy([size / 2])[0])
    text = io.StringIO()
    pen.file.write(text)
    return pen.file.encode(text.getvalue())
