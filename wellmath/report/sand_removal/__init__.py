"""The sections of a sand-removal report."""

from wellmath.report.sand_removal.drawings import jet_pump_drawing, sketch
from wellmath.report.sand_removal.figures import curves, depth_chart, pressure_chart
from wellmath.report.sand_removal.paper import for_the_builder, papers_arithmetic
from wellmath.report.sand_removal.story import answer, calculation, choice, laws, second_opinion, summary

__all__ = [
    "answer",
    "calculation",
    "choice",
    "curves",
    "depth_chart",
    "for_the_builder",
    "jet_pump_drawing",
    "laws",
    "papers_arithmetic",
    "pressure_chart",
    "second_opinion",
    "sketch",
    "summary",
]
