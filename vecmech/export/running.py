"""Running a notebook from the top in a process of its own, which makes the document."""

import json
import os
import subprocess
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from vecmech.document.blocks import Block, Heading, Listing, Paragraph, warning
from vecmech.document.pages import Document, paged
from vecmech.document.saving import content_of
from vecmech.document.shown import IMPOSED
from vecmech.document.text import plain
from vecmech.errors import VecmechError, VecmechWarning, divert_warnings, quoted, warn
from vecmech.files import check_new, write_new
from vecmech.messages import in_language
from vecmech.own_sheet.notebook_file import SavedCell, read_cells

_FORMATS = (".pdf", ".docx", ".html")


def export(notebook: Path, path: Path, *, code: bool, language: str | None, units: str | None, overwrite: bool) -> None:
    """Nothing is written unless every cell has run."""
    check_new(path, overwrite=overwrite)
    if path.suffix.lower() not in _FORMATS:
        raise VecmechError("the document's name must end in .pdf, .docx or .html", str(path))
    read_cells(notebook)
    with TemporaryDirectory(prefix="vecmech-") as folder:
        made, log = Path(folder, f"document{path.suffix}"), Path(folder, "log")
        log.touch()
        job = json.dumps([str(notebook.absolute()), str(made), str(log), code, language, units])
        # With -P, a file beside the notebook, such as random.py, is not taken for one of Python's own modules.
        start = f"import sys; sys.path[:] = {sys.path!r}; from {__name__} import work; work(sys.argv[1])"
        settings = os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline", "IPYTHONDIR": folder}
        subprocess.run([sys.executable, "-P", "-c", start, job], stdin=subprocess.DEVNULL, env=settings, check=False)
        place, problem = "", "Python stopped before the end; see any message above, or run the notebook in JupyterLab"
        for kind, text in map(json.loads, log.read_text(encoding="utf-8").splitlines()):
            if kind == "warning":
                warn(", ".join(filter(None, [str(notebook), place])) + f": {text}")
            elif kind == "place":
                place = text
            else:
                problem = text
        if not made.exists():
            raise VecmechError(problem, ", ".join(filter(None, [str(notebook), place])))
        write_new(path, made.read_bytes(), overwrite=overwrite)


def work(job: str) -> None:
    """In the other process. The log has a line for each cell that is begun, each warning, and an error."""
    notebook, made, log, code, language, units = json.loads(job)

    def tell(kind: str, text: object) -> None:
        with Path(log).open("a", encoding="utf-8") as file:
            print(json.dumps([kind, str(text)]), file=file)

    sys.path[:] = [*(str(Path(each).absolute()) for each in sys.path if each), ""]
    os.chdir(Path(notebook).parent)
    try:
        with in_language(language) if language else nullcontext():
            outputs = list(_outputs(read_cells(Path(notebook)), code, units, tell))
            tell("place", "")
            document = _document([block for output in outputs for block in output])
            write_new(Path(made), content_of(document, Path(made), None))
    except VecmechError as error:
        tell("error", error)
    sys.stderr.flush()
    os._exit(0)  # a thread that a cell has started must not keep it waiting


def _outputs(
    cells: Sequence[SavedCell], code: bool, units: str | None, tell: Callable[[str, object], None]
) -> Iterator[list[Block]]:
    from traitlets.config import Config

    from vecmech.export.prose import markdown_blocks
    from vecmech.export.shell import ExportShell

    shell = ExportShell.instance(config=Config({"HistoryManager": {"hist_file": ":memory:"}}))
    folder = Path.cwd()
    divert_warnings(lambda text: shell.take_section([warning(text.rstrip("."))]))
    warnings.simplefilter("always", VecmechWarning)
    IMPOSED.update({"paper": True} | ({"system": units} if units else {}))
    for number, cell in enumerate(cells, 1):
        first = next((line.strip() for line in cell.source.split("\n") if line.strip()), "")
        tell("place", f"cell {number}, which begins {quoted(first)}")
        if cell.kind == "markdown":
            with warnings.catch_warnings(record=True) as caught:
                blocks = markdown_blocks(cell.source, folder, cell.attachments)
            for each in caught:
                tell("warning", each.message)
            yield blocks
        elif cell.kind == "code" and first:
            yield [Listing(cell.source.strip("\n").split("\n"))] * code
            for output in shell.outputs_of(cell.source):
                yield output
                for block in output:
                    if isinstance(block, Paragraph) and block.kind == "warning":
                        tell("warning", plain(block.text).partition(": ")[2].rstrip("."))


def _document(blocks: list[Block]) -> Document:
    """A first heading that stands above all the others is the title."""
    levels = [block.level for block in blocks if isinstance(block, Heading)]
    first = blocks[0] if blocks else None
    has_title = isinstance(first, Heading) and first.level < min(levels[1:], default=9)
    has_title = has_title and all(isinstance(piece, str) for piece in first.text)  # type: ignore[union-attr]
    top = min(levels[has_title:], default=1)
    rest = [replace(b, level=b.level - top + 1) if isinstance(b, Heading) else b for b in blocks[has_title:]]
    return paged(rest, plain(first.text) if has_title else "", numbered=False)  # type: ignore[union-attr]
