"""The sections that every report has, in the order they appear."""

from wellmath.report.sections.basis import basis
from wellmath.report.sections.closing import ledger, provenance
from wellmath.report.sections.tolerances import tolerances
from wellmath.report.sections.verdict import verdict

__all__ = ["basis", "ledger", "provenance", "tolerances", "verdict"]
