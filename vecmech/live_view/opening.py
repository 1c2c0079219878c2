"""The interactive view: the scheme, the plans and the graphs, moving together."""

import base64
import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from vecmech.algebra.quantity import Quantity
from vecmech.analysis.solution import Solution
from vecmech.errors import VecmechError
from vecmech.mechanism import Mechanism

Graphs = Callable[[Solution], Sequence[Quantity]]


def script() -> str:
    """What draws a scene in the browser, in a notebook and in a report alike."""
    names = "labels.js", "panes.js", "player.js"
    return "\n".join(Path(__file__).with_name(name).read_text(encoding="utf-8") for name in names)


def embedded(scene: dict[str, Any]) -> str:
    """As a piece of a web page. With every < written by its code, no name in the data can end their script."""
    data = json.dumps(scene | {"rows": base64.b64encode(scene["rows"]).decode()}).replace("<", "\\u003c")
    style = Path(__file__).with_name("view.css").read_text(encoding="utf-8")
    return f"""<style>{style}</style>
<div id="animation"></div>
<script type="application/json" id="scene">{data}</script>
<script type="module">
{script()}
const scene = JSON.parse(document.getElementById("scene").textContent);
scene.rows = Uint8Array.from(atob(scene.rows), (letter) => letter.charCodeAt(0));
new Player(document.getElementById("animation")).load(scene);
</script>"""


def view(mechanism: Mechanism, *, graphs: Graphs | None = None, units: str | None = None) -> Any:
    """A notebook widget: drag or play the driver of a `mechanism`, and move a slider for each of its `[parameters]`.

    `graphs` picks what to plot from a solution; a vector is plotted by its size. `units` is "SI", "mm" or "US".
    The widget's `.mechanism` has the parameters that the sliders show.

    >>> view(load("four-bar"), graphs=lambda solution: [solution.balancing]).mechanism.title
    'Crank-rocker'
    """
    if not isinstance(mechanism, Mechanism):
        raise VecmechError('view needs a mechanism, such as view(load("whitworth"))')
    from vecmech.live_view.widget import View

    return View(mechanism, graphs, units)
