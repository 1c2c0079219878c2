"""The classical approximate methods, each beside the exact answer."""

from vecmech.methods.fourier import harmonics
from vecmech.methods.marks import marked_path
from vecmech.methods.measured_marks import read_marks
from vecmech.methods.projections import contours
from vecmech.methods.series import SliderCrank, series_errors
from vecmech.methods.sources import acceleration_law, diagram, read_diagram

__all__ = [
    "SliderCrank",
    "acceleration_law",
    "contours",
    "diagram",
    "harmonics",
    "marked_path",
    "read_diagram",
    "read_marks",
    "series_errors",
]
