"""A figure's words and its size. A drawing keeps its true scale: one that is too large is drawn again."""

from dataclasses import replace

import numpy as np

from vecmech.document.blocks import Figure
from vecmech.document.drawing.scales import round_up, scale_text
from vecmech.document.drawing.shapes import Drawing, places
from vecmech.document.numbers import number_text
from vecmech.document.symbols import symbol
from vecmech.document.text import Text, printable, said
from vecmech.messages import message

_TRIES = 6


def span(drawing: Drawing) -> complex:
    """The width and the height of its lines."""
    spots = np.array([place for shape in drawing.frame(0).shapes for place in places(shape)] or [0j], complex)
    spots = spots[np.isfinite(spots)] if np.isfinite(spots).any() else np.zeros(1, complex)
    return complex(np.ptp(spots.real), np.ptp(spots.imag))


def rescaled(figure: Figure, zoom: float, room: complex) -> Figure:
    """About `zoom` times as large, at a round scale, and smaller if that is what it takes to fit the room."""
    drawing = figure.picture
    if not isinstance(drawing, Drawing) or not drawing.scale or not (figure.scale and figure.scale.redraw):
        return figure
    scale = round_up(drawing.scale / zoom)
    for _ in range(_TRIES):
        drawing = drawing if scale == drawing.scale else figure.scale.redraw(scale)
        size = span(drawing)
        if size.real <= room.real and size.imag <= room.imag:
            break
        scale = round_up(1.01 * scale)
    return replace(figure, picture=drawing)


def caption_of(figure: Figure) -> str:
    return printable(figure.picture.title)


def notes_of(figure: Figure) -> list[Text]:
    """What is written under it. The scale is stated as a draughtsman does, by its μ."""
    picture, scale = figure.picture, figure.scale
    notes: list[Text] = [(printable(caption),) for caption in picture.captions]
    if isinstance(picture, Drawing) and picture.scale and scale:
        unit = f"({scale.unit})" if "/" in scale.unit else scale.unit or "1"
        value = f"{number_text(picture.scale)} {unit}/{message('numbers.mm')}"
        stated = said("document.scale", mu=symbol(scale.symbol, False), value=value)
        notes = [stated if note == (scale_text(picture.scale, scale.unit),) else note for note in notes]
    return notes
