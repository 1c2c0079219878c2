"""A chart on a matplotlib figure."""

import re
import textwrap
from itertools import cycle
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import Formatter, MaxNLocator

from vecmech.document.drawing.chart import Axis, Chart, Panel
from vecmech.document.drawing.lettering import FONTS
from vecmech.document.drawing.pens import GRID, INKS, PAPER, POINTS, TINT, WIDTHS
from vecmech.document.drawing.shapes import Tone
from vecmech.document.symbols import split_name
from vecmech.files import harmless

STYLE: Any = {
    "font.family": FONTS,
    "font.size": 11,
    "mathtext.fontset": "stix",
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": True,
    "axes.xmargin": 0.0,
    "svg.hashsalt": "vecmech",  # the same picture gives the same file
}
_DASHES: dict[str, Any] = {"solid": "-", "dashed": (0, (5, 2)), "dash-dot": (0, (6, 2, 1, 2)), "dotted": (0, (1, 1.6))}
_TONES: tuple[Tone, ...] = ("first", "second", "third", "ink", "faint")


class _Marked(Formatter):
    """Another formatter's numbers, with the language's decimal mark."""

    def __init__(self, numbers: Formatter, decimal: str, period: float | None) -> None:
        self.numbers, self.decimal, self.period = numbers, decimal, period

    def __call__(self, x: float, pos: int | None = None) -> str:
        if self.period:
            x = round(x, 9) % self.period
        text = self.numbers(x, pos)
        if plain := re.fullmatch(r"\$\\mathdefault\{([-−\d.]*)\}\$", text):  # as mathematics it is slow to set
            return plain[1].replace(".", self.decimal)
        return text.replace(".", f"{{{self.decimal}}}")

    def set_locs(self, locs: list[float]) -> None:
        self.numbers.set_locs(locs)

    def get_offset(self) -> str:
        return self.numbers.get_offset()


def _plain(text: str) -> str:
    return " ".join(harmless(text).split()).replace("$", r"\$")


def _symbol(name: str) -> str:
    """Only letters and digits ever reach matplotlib's mathematics. Any other name stays as it was typed."""
    parts = split_name(name)
    if not all(re.fullmatch(r"[\w,.'′″]*", part) for part in parts) or "_" in parts[0]:
        return _plain(name)
    base, below, above = (re.sub(r"[a-z]{2,}", r"\\mathrm{\g<0>}", part).replace("_", r"\,") for part in parts)
    return f"${{{base}}}" + f"_{{{below}}}" * bool(below) + f"^{{{above}}}" * bool(above) + "$"


def _words(text: str, symbol: str) -> str:
    return " ".join(filter(None, [_plain(text), symbol and _symbol(symbol)]))


def title_of(axis: Axis) -> str:
    return ", ".join(filter(None, [_words(axis.text, axis.symbol), _plain(axis.unit)]))


def _set_axis(axes: Any, which: str, axis: Axis) -> None:
    settings: dict[str, Any] = {"label": title_of(axis)}
    if axis.log:
        settings["scale"] = "log"
    elif axis.unit == "°":
        locator = MaxNLocator(12 if which == "x" else 6, steps=[1, 1.5, 3, 4.5, 6, 9, 10])
        getattr(axes, f"{which}axis").set_major_locator(locator)
    settings |= {key: value for key, value in (("ticks", axis.ticks), ("lim", axis.limits)) if value is not None}
    for key, value in settings.items():
        getattr(axes, f"set_{which}{key}")(value)


def _plot(axes: Any, panel: Panel) -> None:
    legend, dashes, markers = [], cycle(_DASHES), cycle("os^DvP")
    for span in panel.spans:
        if span.start == span.end:
            mark = axes.axvline(span.start, color=INKS["faint"], lw=0.9)
        else:
            mark = axes.axvspan(span.start, span.end, color=TINT, lw=0, zorder=0)
        legend.append((mark, _plain(span.text)))
    for curve, tone in zip(panel.curves, cycle(_TONES)):
        style: str = curve.style if curve.style else next(dashes)
        look = {"color": INKS[curve.tone or tone], "lw": 1.4 * WIDTHS[curve.weight] * POINTS}
        if style in ("markers", "marked"):
            look |= {"marker": next(markers), "ms": 4.5, "mfc": PAPER, "clip_on": False, "zorder": 3}
        (line,) = axes.plot(curve.x, curve.y, ls="" if style == "markers" else _DASHES.get(style, "-"), **look)
        line.set_clip_on(True)
        axes.margins(x=0.02 if "marker" in look else None)
        legend.append((line, _words(curve.text, curve.symbol)))
    low, high = axes.dataLim.intervaly
    if 0 < high - low < 1e-8 * abs(high):  # a constant, whose rounding noise would fill the panel
        axes.set_ylim(low - 0.05 * abs(low), high + 0.05 * abs(high))
    _set_axis(axes, "y", panel.y)
    low, high = axes.get_ylim()
    if low < 0 < high:
        axes.axhline(0, color=INKS["ink"], lw=0.6, zorder=1.8)
    axes.grid(color=GRID, lw=0.6)
    if named := {text: mark for mark, text in legend if text}:
        # The space keeps matplotlib from hiding a name that starts with "_".
        texts = [f" {text}" for text in named]
        axes.legend(named.values(), texts, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, handletextpad=0.3)


def figure_of(chart: Chart) -> Figure:
    captions = [_plain(line) for caption in chart.captions for line in textwrap.wrap(caption, 90)]
    count = max(len(chart.panels), 1)
    height = 1.5 + 1.5 * count + 0.2 * len(captions)
    figure = Figure((6.9, height), facecolor=PAPER, layout="constrained")
    stack = figure.subplots(count, sharex=True, squeeze=False)[:, 0]
    for axes, panel in zip(stack, chart.panels, strict=False):
        _plot(axes, panel)
    _set_axis(stack[-1], "x", chart.x)
    periods = [chart.x.period, *(panel.y.period for panel in chart.panels), None]
    for axis, period in zip([stack[-1].xaxis, *(axes.yaxis for axes in stack)], periods, strict=False):
        axis.set_major_formatter(_Marked(axis.get_major_formatter(), chart.decimal, period))
        axis.set_minor_formatter(_Marked(axis.get_minor_formatter(), chart.decimal, period))
    figure.align_ylabels()
    stack[0].set_title("\n".join(map(_plain, textwrap.wrap(chart.title, 80))), fontsize=12)
    if captions:
        figure.supxlabel("\n".join(captions), fontsize=10.5)
    return figure
