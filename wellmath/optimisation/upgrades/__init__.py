"""Choosing what to change in a field: `trials` runs it with any sets of `changes`, and `choosing` finds the best
set."""
