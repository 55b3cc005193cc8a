"""The sections of a two-column-wells report."""

from wellmath.report.two_column_wells.figures import curves, loads_chart, sketches
from wellmath.report.two_column_wells.story import answer, calculation, comparison, laws, least_energy

__all__ = ["answer", "calculation", "comparison", "curves", "laws", "least_energy", "loads_chart", "sketches"]
