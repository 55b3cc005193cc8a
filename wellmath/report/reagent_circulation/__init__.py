"""The sections of a reagent-circulation report."""

from wellmath.report.reagent_circulation.figures import curves, gap_chart, losses_chart, sketch, suction_chart
from wellmath.report.reagent_circulation.paper import for_the_builder, papers_arithmetic
from wellmath.report.reagent_circulation.story import answer, calculation, choice, friction_range, laws

__all__ = [
    "answer",
    "calculation",
    "choice",
    "curves",
    "for_the_builder",
    "friction_range",
    "gap_chart",
    "laws",
    "losses_chart",
    "papers_arithmetic",
    "sketch",
    "suction_chart",
]
