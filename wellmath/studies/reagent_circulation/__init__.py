"""Reagent treatment of a well screen with a diaphragm pump."""

from wellmath.studies.reagent_circulation.inputs import ReagentCirculation as Inputs
from wellmath.studies.reagent_circulation.solution import solve

__all__ = ["Inputs", "solve"]
