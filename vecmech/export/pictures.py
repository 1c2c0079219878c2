"""A notebook's pictures, as PNG."""

import io
import warnings

from PIL import Image, ImageOps

from vecmech.document.blocks import Bitmap
from vecmech.document.writers.pdf import compiled
from vecmech.errors import VecmechError, at_most
from vecmech.files import LARGEST_FILE

MOST_PIXELS = 50_000_000
_SCREEN, _PRINT, _LONGEST_SIDE = 96, 200, 3000  # dots an inch; pixels
_AS_A_PAGE = b'#set page(width: auto, height: auto, margin: 0pt)\n#context { let size = measure(image("p.svg"))\n'
_AS_A_PAGE += b'image("p.svg", width: size.width * calc.min(1, 25cm / calc.max(size.width, size.height))) }'


def bitmap_of(content: bytes, width: float | None = None, dpi: float = _SCREEN) -> Bitmap:
    """`width` is the one that the page asks for, in a screen's pixels."""
    at_most(len(content), LARGEST_FILE, "bytes", "make the picture smaller")
    try:
        if b"<svg" in content[:4000]:
            content, dpi = compiled({"main.typ": _AS_A_PAGE, "p.svg": content}, format="png", ppi=_PRINT), _PRINT
        with warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(content), formats=["PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF"])
        at_most(opened.width * opened.height, MOST_PIXELS, "pixels", "make the picture smaller")
        picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, RuntimeError, SyntaxError, Image.DecompressionBombError):
        raise VecmechError("cannot be read as a picture; save it as PNG, JPEG or SVG") from None
    size = complex(*picture.size) * 25.4 / (picture.width * _SCREEN / width if width else dpi)
    picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    picture.save(file := io.BytesIO(), "PNG")
    return Bitmap(file.getvalue(), size)
