"""An IPython that keeps what a notebook's cells show as blocks, so that results reach the writers as they are."""

import base64
import io
import re
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell

from vecmech.document.blocks import Block, Figure, Listing, Paragraph, Section, blocks_of
from vecmech.document.shown import Look, Shown
from vecmech.errors import VecmechError, warn
from vecmech.export.pictures import bitmap_of
from vecmech.export.prose import html_blocks, markdown_blocks
from vecmech.own_sheet.mistakes import explained

_COLOURS = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
_DPI = 200


class _Publisher(DisplayPublisher):
    def publish(
        self, data: Any, metadata: Any = None, *_: Any, transient: Any = None, update: bool = False, **__: Any
    ) -> None:
        shell: Any = self.shell
        shell.take_data(data, (transient or {}).get("display_id"), update)

    def clear_output(self, wait: bool = False) -> None:
        shell: Any = self.shell
        shell.clear_outputs()


class _ResultHook(DisplayHook):
    """A cell's last value counts only if it has more to show than its repr, or is a plain result."""

    def write_output_prompt(self) -> None:
        pass

    def finish_displayhook(self) -> None:
        self._is_active = False

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        if len(format_dict) > 1 or not re.match(r"[\[(]*(<|Text\()", format_dict.get("text/plain", "")):
            shell: Any = self.shell
            shell.take_data(format_dict)


class ExportShell(InteractiveShell):
    def __init__(self, **options: Any) -> None:
        super().__init__(displayhook_class=_ResultHook, display_pub_class=_Publisher, **options)
        self.folder = Path.cwd()
        self._outputs: list[list[Block]] = []  # of the cell that is running
        self._displays: dict[str, list[Block]] = {}  # by their IDs, for a later update
        self._printed = io.StringIO()
        self._error: BaseException | None = None
        formatter: Any = self.display_formatter
        formatter.ipython_display_formatter.for_type(
            Shown, lambda item: self.take_section(item.__section__(Look.usual(variables=self.user_ns)))
        )
        formatter.ipython_display_formatter.for_type_by_name("matplotlib.figure", "Figure", self._take_plot)
        formatter.ipython_display_formatter.for_type_by_name("ipywidgets.widgets.widget", "Widget", self._take_widget)

    def outputs_of(self, source: str) -> list[list[Block]]:
        """It fails if the cell does, or a widget's callback in it."""
        self._outputs, self._error = [], None
        with redirect_stdout(self._printed):
            result = self.run_cell(source, store_history=True)
        self._take_printed()
        if (error := self._error or result.error_before_exec or result.error_in_exec) is not None:
            raise VecmechError(explained(error, self.user_ns, ()).partition("; to see where")[0])
        return self._outputs

    def showtraceback(self, exc_tuple: Any = None, *_: Any, **__: Any) -> None:
        self._error = self._error or (exc_tuple or sys.exc_info())[1]

    showsyntaxerror = showindentationerror = lambda self, *_, **__: self.showtraceback()  # type: ignore[assignment]

    def enable_gui(self, gui: Any = None) -> None:
        """No window is opened."""

    def enable_matplotlib(self, gui: Any = None) -> Any:
        return super().enable_matplotlib("inline")

    def system(self, cmd: str) -> None:
        print("\n".join(self.getoutput(cmd)))

    def clear_outputs(self) -> None:
        self._take_printed()
        self._outputs.clear()

    def take_section(self, section: Section) -> None:
        self._take_printed()
        self._outputs.append(list(blocks_of(section)))

    def take_data(self, data: Any, id: str | None = None, update: bool = False) -> None:
        if not update:
            self.take_section(self._blocks(data))
            self._displays[id or ""] = self._outputs[-1]
        elif id in self._displays:
            self._displays[id][:] = self._blocks(data)

    def _blocks(self, data: Any) -> list[Block]:
        for kind in ("image/png", "image/jpeg", "image/svg+xml"):
            if (content := data.get(kind)) is not None:
                if isinstance(content, str):
                    content = content.encode() if "svg" in kind else base64.b64decode(content)
                return [Figure(bitmap_of(content))]
        if text := data.get("text/markdown") or data.get("text/latex"):
            return markdown_blocks(text, self.folder)
        if blocks := html_blocks(data.get("text/html", ""), self.folder):
            return blocks
        return [_listing(data["text/plain"])] if data.get("text/plain") else []

    def _take_printed(self) -> None:
        if (text := self._printed.getvalue()).strip():
            self._outputs.append([_listing(text)])
        self._printed.seek(0)
        self._printed.truncate()

    def _take_plot(self, figure: Any) -> None:
        if figure.axes or figure.lines or figure.texts:
            figure.savefig(file := io.BytesIO(), format="png", dpi=_DPI, bbox_inches="tight")
            self.take_section([Figure(bitmap_of(file.getvalue(), dpi=_DPI * 1.15))])

    def _take_widget(self, widget: Any) -> None:
        """As it stands at the start. What an Output widget catches has been shown already."""
        from IPython.display import display

        value = getattr(widget, "value", None)
        if isinstance(widget, Shown):
            self.take_section(widget.__section__(Look.usual()))
        elif hasattr(widget, "children"):
            display(*widget.children)
        elif hasattr(widget, "outputs"):
            for output in widget.outputs:
                self.take_data(output.get("data") or {"text/plain": output.get("text")})
        elif isinstance(value, bytes | memoryview):
            self.take_section([Figure(bitmap_of(bytes(value)))])
        elif type(widget).__name__.startswith("HTML"):
            self.take_section(markdown_blocks(str(value), self.folder))
        elif value is not None:
            self.take_section(
                [Paragraph((" = ".join(filter(None, [getattr(widget, "description", ""), str(value)])),))]
            )
        elif not hasattr(widget, "on_click"):
            warn(f"the widget {type(widget).__name__} is left out, since only a browser can draw it")


def _listing(text: str) -> Listing:
    return Listing([line.rstrip("\r").rpartition("\r")[2] for line in _COLOURS.sub("", text).strip("\n").split("\n")])
