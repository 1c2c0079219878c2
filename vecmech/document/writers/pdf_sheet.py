"""The drawing sheets as PDF. Printed at 100 %, they are true to their scales."""

from typing import Any

from vecmech.document.drawing.picture import rendered
from vecmech.document.fitting import picture_size
from vecmech.document.pages import Document
from vecmech.document.sheet_layout import DrawingSheet, Lettering, sheets_of
from vecmech.document.writers.pdf import Files, compiled, sources, words


def _page(sheet: DrawingSheet, files: Files) -> dict[str, Any]:
    def spot(z: complex) -> list[float]:
        return [z.real, sheet.size.imag - z.imag]

    def lettering(item: Lettering, shift: complex = 0j) -> dict[str, Any]:
        box = {"at": spot(item.at + shift), "width": item.width}
        return {"text": words(item.text), "size": item.size, "centred": item.centred, **box}

    pictures, texts = [], [*map(lettering, sheet.words)]
    for panel in sheet.panels:
        name = f"{len(files)}.svg"
        files[name] = rendered(panel.drawing, "svg")
        size = picture_size(files[name])
        pictures.append(
            {"file": name, "at": spot(panel.middle + panel.shift - size.conjugate() / 2), "width": size.real}
        )
        texts += [lettering(item, panel.shift) for item in panel.words]
    return {"pictures": pictures, "rules": [[*map(spot, rule)] for rule in sheet.rules], "words": texts}


def write(document: Document, paper: str) -> bytes:
    sheets, files = sheets_of(document, paper), Files()
    data = {"size": [sheets[0].size.real, sheets[0].size.imag], "sheets": [_page(sheet, files) for sheet in sheets]}
    return compiled(sources("sheet.typ", document, data, files))
