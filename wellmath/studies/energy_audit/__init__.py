"""Energy saved by regenerating wells and replacing clogged pipes."""

from wellmath.studies.energy_audit.inputs import EnergyAudit as Inputs
from wellmath.studies.energy_audit.solution import solve

__all__ = ["Inputs", "solve"]
