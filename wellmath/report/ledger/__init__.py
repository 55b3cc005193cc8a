"""Each number that a paper prints, beside ours. A module for each paper says how ours are found."""

from wellmath.report.ledger.comparison import Ledger, compare

__all__ = ["Ledger", "compare"]
