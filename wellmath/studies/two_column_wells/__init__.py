"""Single-column against two-column wells over a year's demand."""

from wellmath.studies.two_column_wells.inputs import TwoColumnWells as Inputs
from wellmath.studies.two_column_wells.solution import solve

__all__ = ["Inputs", "solve"]
