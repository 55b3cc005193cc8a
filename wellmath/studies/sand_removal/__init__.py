"""A jet pump and a jetting line that clear sand from a well."""

from wellmath.studies.sand_removal.inputs import SandRemoval as Inputs
from wellmath.studies.sand_removal.solution import solve

__all__ = ["Inputs", "solve"]
