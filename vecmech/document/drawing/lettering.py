"""Labels as outlines. They are measured exactly, and no text is ever read as markup."""

import re
import warnings
from functools import lru_cache

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from vecmech.document.symbols import split_name
from vecmech.files import harmless

FONTS = ["STIXGeneral", "DejaVu Sans"]  # both come with matplotlib
SIZE = 4.2  # mm to the em
_SCRIPT = 0.7
_WORD = r"[^\W\d_]+"
_ARROW = np.array([(0, 0), (0, 0), (-0.16, -0.05), (0.04, 0.02), (-0.16, 0.09), (0, 0.04), (0, 0.04), (0, 0)])


def _width(text: str, font: FontProperties) -> float:
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]


@lru_cache(maxsize=2048)
def _run(text: str, italic: bool) -> tuple[Path, float]:
    """Some letters in one style at the size 1, and their width."""
    font = FontProperties(family=FONTS, style="italic" if italic else "normal", size=100)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the box that stands for it says as much
        vertices, codes = text_to_path.get_text_path(font, text, ismath=False)
        width = _width(f"|{text}|", font) - _width("||", font)  # so that spaces and side bearings count
    return Path(np.reshape(vertices, (-1, 2)) / 100, codes if len(codes) else None), width / 100


def _row(text: str, x: float, y: float, size: float, symbol: bool) -> tuple[list[Path], float]:
    """In a symbol, letters are italic, but digits and whole words are upright. The point S3 is S₃."""
    paths, italic = [], False
    for piece in re.findall(rf"{_WORD}|[0-9]+|.", text) if symbol else [text] * bool(text):
        own, drop = (0.8 * size, 0.16 * size) if italic and piece.isdigit() else (size, 0)
        italic = symbol and piece.isalpha() and not (piece.islower() and len(piece) > 1)
        path, width = _run(piece, italic)
        paths.append(path.transformed(Affine2D().scale(own).translate(x, y - drop)))
        x += width * own + 0.03 * italic
    return paths, x


def _arrow(start: float, end: float, height: float) -> Path:
    start, end = start + 0.1, max(end, start + 0.42) + 0.06
    xs = np.array([start, end - 0.12, end, end, end, end - 0.12, start, start])
    return Path(_ARROW + np.column_stack([xs, np.full(8, height)]), closed=True)


def _symbol(name: str, start: float, vector: bool) -> tuple[list[Path], float]:
    base, below, above = split_name(name)
    letters = base.rstrip("′″") or base
    base, above = letters, base[len(letters) :] + above
    paths, x = _row(base, start, 0, 1, symbol=True)
    paths += [_arrow(start, x, 0.58 if set(base) <= set("acemnorsuvwxzαεω") else 0.79)] * vector
    lower, lower_end = _row(below.replace("_", " "), x, -0.22, _SCRIPT, symbol=True)
    upper, upper_end = _row(above, x + 0.16 * vector, 0.3 if above[:1] in "′″" else 0.42, _SCRIPT, symbol=True)
    return paths + lower + upper, max(lower_end, upper_end)


@lru_cache(maxsize=2048)
def outline(text: str, form: str = "text", size: float = SIZE) -> Path:
    """A label in millimetres, with the start of its baseline at 0. It may join symbols by commas or by =."""
    text = " ".join(harmless(text).split())
    if form == "text":
        paths, _ = _row(text, 0, 0, 1, symbol=False)
    else:
        paths, x = [], 0.0
        pieces = ["", *re.split("(, | = )", text)]
        for joint, name in zip(pieces[::2], pieces[1::2], strict=True):
            lead, x = _row(joint + "−" * name.startswith("−"), x, 0, 1, symbol=False)
            symbol, x = _symbol(name.removeprefix("−"), x, form == "vector")
            paths += lead + symbol
    return Path.make_compound_path(*paths).transformed(Affine2D().scale(size))


def bounds(path: Path) -> tuple[complex, complex]:
    """The lower left and upper right corners of an outline."""
    points = np.asarray(path.vertices)[np.asarray(path.codes) != Path.CLOSEPOLY] if len(path) else np.zeros((1, 2))
    return complex(*points.min(axis=0)), complex(*points.max(axis=0))
