"""The sections of a well-field report."""

from wellmath.report.well_field.choices import layouts, pump_for_well, schedule
from wellmath.report.well_field.figures import head_profile, operating_points, sketch
from wellmath.report.well_field.layouts_on_a_circle import circle
from wellmath.report.well_field.map import network_map
from wellmath.report.well_field.ring import placings, ring_algorithm
from wellmath.report.well_field.story import answer, calculation, laws, tables

__all__ = [
    "answer",
    "calculation",
    "circle",
    "head_profile",
    "laws",
    "layouts",
    "network_map",
    "operating_points",
    "placings",
    "pump_for_well",
    "ring_algorithm",
    "schedule",
    "sketch",
    "tables",
]
