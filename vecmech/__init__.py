"""Step-by-step vector analysis of planar linkages, with units."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from vecmech import checking, draw, dynamics, methods, synthesis
    from vecmech.algebra.analogue import analogue
    from vecmech.algebra.differentiation import derivative
    from vecmech.algebra.display import show
    from vecmech.algebra.functions import (
        X,
        Y,
        Z,
        acos,
        asin,
        atan,
        atan2,
        cos,
        cross,
        dot,
        exp,
        ln,
        log,
        log10,
        polar,
        scalar,
        sin,
        sqrt,
        tan,
        vec,
    )
    from vecmech.algebra.given import Given
    from vecmech.algebra.integration import integral
    from vecmech.algebra.interpolation import lookup, spline
    from vecmech.algebra.piecewise import negative, sign, where, within
    from vecmech.algebra.quantity import Scalar, Vector
    from vecmech.algebra.tabulation import table
    from vecmech.algebra.traced import pi
    from vecmech.algebra.units import u
    from vecmech.algebra.unknowns import unknown
    from vecmech.analysis.solution import Solution
    from vecmech.checking import check
    from vecmech.errors import VecmechError, VecmechWarning
    from vecmech.groups.iteration import settle
    from vecmech.live_view.opening import view
    from vecmech.mechanism import Mechanism, load
    from vecmech.messages import set_language
    from vecmech.own_sheet.sliders import slider
    from vecmech.report.results import write_document
    from vecmech.report.writing import write_report
    from vecmech.tables.loading import load_table
    from vecmech.worksheet.writing import write_worksheet

__version__ = "0.1.0"
__all__ = [
    "Given",
    "Mechanism",
    "Scalar",
    "Solution",
    "VecmechError",
    "VecmechWarning",
    "Vector",
    "X",
    "Y",
    "Z",
    "acos",
    "analogue",
    "asin",
    "atan",
    "atan2",
    "check",
    "checking",
    "cos",
    "cross",
    "derivative",
    "dot",
    "draw",
    "dynamics",
    "exp",
    "integral",
    "ln",
    "load",
    "load_table",
    "log",
    "log10",
    "lookup",
    "methods",
    "negative",
    "pi",
    "polar",
    "scalar",
    "set_language",
    "settle",
    "show",
    "sign",
    "sin",
    "slider",
    "spline",
    "sqrt",
    "synthesis",
    "table",
    "tan",
    "u",
    "unknown",
    "vec",
    "view",
    "where",
    "within",
    "write_document",
    "write_report",
    "write_worksheet",
]

_PACKAGES = ("checking", "draw", "dynamics", "methods", "synthesis")
_NOT_IN_A_SHEET = (
    "Mechanism Solution check checking dynamics methods synthesis write_document write_report write_worksheet"
)
_HOMES = {
    "algebra.analogue": "analogue",
    "algebra.differentiation": "derivative",
    "algebra.functions": "X Y Z acos asin atan atan2 cos cross dot exp ln log log10 polar scalar sin sqrt tan vec",
    "algebra.given": "Given",
    "algebra.piecewise": "negative sign where within",
    "algebra.integration": "integral",
    "algebra.interpolation": "lookup spline",
    "algebra.tabulation": "table",
    "algebra.traced": "pi",
    "tables.loading": "load_table",
    "own_sheet.sliders": "slider",
    "algebra.quantity": "Scalar Vector",
    "algebra.units": "u",
    "algebra.unknowns": "unknown",
    "analysis.solution": "Solution",
    "checking": "check",
    "errors": "VecmechError VecmechWarning",
    "groups.iteration": "settle",
    "mechanism": "Mechanism load",
    "messages": "set_language",
    "algebra.display": "show",
    "worksheet.writing": "write_worksheet",
    "report.results": "write_document",
    "report.writing": "write_report",
    "live_view.opening": "view",
}


def __getattr__(name: str) -> Any:
    """Each name is imported when it is first used, so that a command loads only what it needs."""
    if name in _PACKAGES:
        return import_module(f"{__name__}.{name}")
    for home, exports in _HOMES.items():
        if name in exports.split():
            return globals().setdefault(name, getattr(import_module(f"{__name__}.{home}"), name))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def load_ipython_extension(shell: Any) -> None:
    """IPython calls this for `%load_ext vecmech`."""
    given = {name: __getattr__(name) for name in __all__ if name not in _NOT_IN_A_SHEET.split()}
    import_module(f"{__name__}.own_sheet.extension").load(shell, given)


def unload_ipython_extension(shell: Any) -> None:
    import_module(f"{__name__}.own_sheet.extension").unload(shell)


def __dir__() -> list[str]:
    return __all__
