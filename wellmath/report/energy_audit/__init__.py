"""The sections of an energy-audit report."""

from wellmath.report.energy_audit.figures import savings_chart, sketch
from wellmath.report.energy_audit.story import answer, calculation, fixed_speed, laws, ranking

__all__ = ["answer", "calculation", "fixed_speed", "laws", "ranking", "savings_chart", "sketch"]
