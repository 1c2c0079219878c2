"""The inks and pens of every picture. The paper is opaque, so a picture reads on a dark page too."""

from vecmech.document.drawing.shapes import Tone, Weight

PAPER, TINT, GRID = "#ffffff", "#e6e9ee", "#dcdfe4"
INKS: dict[Tone, str] = {
    "ink": "#111111",
    "faint": "#8a8f98",
    "first": "#17479e",
    "second": "#c2410c",
    "third": "#1a7a45",
}
WIDTHS: dict[Weight, float] = {"thin": 0.18, "normal": 0.35, "bold": 0.6}  # mm
POINTS = 72 / 25.4  # in a millimetre
