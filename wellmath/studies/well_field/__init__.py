"""Wells on any collecting network."""

from wellmath.studies.well_field.inputs import WellField as Inputs
from wellmath.studies.well_field.solution import solve
from wellmath.studies.well_field.state import field_of

__all__ = ["Inputs", "field_of", "solve"]
