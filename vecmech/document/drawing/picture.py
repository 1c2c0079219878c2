"""What every `draw` function returns."""

import io
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from vecmech.document.blocks import Figure, Section
from vecmech.document.drawing.chart import Chart
from vecmech.document.drawing.shapes import Drawing
from vecmech.document.shown import Look, Shown
from vecmech.errors import VecmechError, quoted
from vecmech.files import harmless, write_new

D = TypeVar("D", Drawing, Chart)
_UNDATED: dict[str, dict[str, Any]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@dataclass(frozen=True, eq=False, repr=False)
class Picture(Shown, Generic[D]):
    """Shows itself in a notebook. `drawing` is its description.

    >>> draw.structure(load("whitworth")).drawing.title
    'Structural scheme'
    """

    drawing: D

    def save(self, path: str | Path, *, overwrite: bool = False) -> None:
        """Write a .png, .svg or .pdf to `path`. Printed at 100 %, it is true to its scale. `overwrite` replaces a file.

        >>> draw.scheme(load("four-bar")).save("scheme.svg")
        """
        if not isinstance(path, str | Path) or Path(path).suffix.lower()[1:] not in _UNDATED:
            raise VecmechError(f"{quoted(path)} is not the name of a picture; end it in .png, .svg or .pdf")
        write_new(Path(path), rendered(self.drawing, Path(path).suffix.lower()[1:]), overwrite=overwrite)

    def __section__(self, look: Look) -> Section:
        yield Figure(self.drawing)

    def _repr_svg_(self) -> str:
        return rendered(self.drawing, "svg").decode()

    def __repr__(self) -> str:
        return f"<Picture: {harmless(self.drawing.title)}>" if self.drawing.title else "<Picture>"


def rendered(drawing: Drawing | Chart, kind: str, dpi: float = 200) -> bytes:
    """The content of a "png", "svg" or "pdf" file. The user's own matplotlib settings have no part in it."""
    from matplotlib import style

    from vecmech.document.drawing import painting as paper
    from vecmech.document.drawing import plotting

    file = io.BytesIO()
    with style.context(["default", plotting.STYLE]):
        figure = paper.figure_of(drawing) if isinstance(drawing, Drawing) else plotting.figure_of(drawing)
        figure.savefig(file, format=kind, dpi=dpi, metadata=_UNDATED[kind])
    return re.sub(rb' d="[^"]*"', _shortened, file.getvalue()) if kind == "svg" else file.getvalue()


def _shortened(path: re.Match[bytes]) -> bytes:
    """An SVG path to a hundredth of a point, which halves the size of a notebook."""
    return re.sub(rb"\s*([A-Za-z])\s+", rb"\1", re.sub(rb"(\.\d\d)\d+", rb"\1", path[0]))
