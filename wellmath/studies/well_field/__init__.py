"""The well-field study: wells with their pumps on any collecting network.

`Inputs` is the validated content of a parameter file. `solve` returns its results and checks, and `field_of` returns
the field as the network solver takes it.
"""

from wellmath.field.inputs import WellField as Inputs
from wellmath.field.state import field_of
from wellmath.studies.well_field.solution import solve

__all__ = ["Inputs", "field_of", "solve"]
