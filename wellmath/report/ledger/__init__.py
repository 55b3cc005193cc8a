"""The comparison with a paper: each number that it prints, beside ours. A study's `Paper.recompute` gives ours."""

from wellmath.report.ledger.comparison import Ledger, compare

__all__ = ["Ledger", "compare"]
