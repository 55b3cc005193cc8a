"""Wells on any collecting network."""

from wellmath.field.inputs import WellField as Inputs
from wellmath.field.state import field_of
from wellmath.studies.well_field.solution import solve

__all__ = ["Inputs", "field_of", "solve"]
