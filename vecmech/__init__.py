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
    from vecmech.algebra.piecewise import lookup, negative, sign, within
    from vecmech.algebra.quantity import Scalar, Vector
    from vecmech.algebra.units import u
    from vecmech.algebra.unknowns import unknown
    from vecmech.analysis.solution import Solution
    from vecmech.checking import check
    from vecmech.errors import VecmechError, VecmechWarning
    from vecmech.groups.iteration import settle
    from vecmech.live_view.opening import view
    from vecmech.mechanism import Mechanism, load
    from vecmech.messages import set_language
    from vecmech.report.results import write_document
    from vecmech.report.writing import write_report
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
    "check",
    "checking",
    "cos",
    "cross",
    "derivative",
    "dot",
    "draw",
    "dynamics",
    "exp",
    "ln",
    "load",
    "log",
    "log10",
    "lookup",
    "methods",
    "negative",
    "polar",
    "scalar",
    "set_language",
    "settle",
    "show",
    "sign",
    "sin",
    "sqrt",
    "synthesis",
    "tan",
    "u",
    "unknown",
    "vec",
    "view",
    "within",
    "write_document",
    "write_report",
    "write_worksheet",
]

_PACKAGES = ("checking", "draw", "dynamics", "methods", "synthesis")
_HOMES = {
    "algebra.analogue": "analogue",
    "algebra.differentiation": "derivative",
    "algebra.functions": "X Y Z acos asin atan cos cross dot exp ln log log10 polar scalar sin sqrt tan vec",
    "algebra.given": "Given",
    "algebra.piecewise": "lookup negative sign within",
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


def __dir__() -> list[str]:
    return __all__
