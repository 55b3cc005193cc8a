"""The energy audit of a well field: what repairs would save, and which of them to carry out.

This is one study with two kinds of input. Both are written as ``study: energy-audit`` and validated by `Inputs`, and
`solve` tells them apart.

Listed measures
    The file lists `wells` and `pipes` whose state is known: the specific capacity before and after a regeneration,
    or the head loss measured in an encrusted pipe. `solution` checks and ranks these measures. It uses `measures`
    for the saving at constant flow, `pipe_losses` for a pipe that several wells share, and `fixed_speed` for a pump
    whose flow is not regulated.
An operator's readings (a survey)
    The file gives `readings` of flow, level, pressure and power, and may give the `field` as built. The faults have
    to be found before any repair can be planned.

Both kinds use `decay` and `ageing` to forecast how the wells clog again. `study` and `energy_survey_study` declare
the two kinds to the rest of the package, each with its own notebook.

The subpackages are:

``diagnosis/``
    Finds the faults that explain the readings, and builds the model of the field as found.
``planning/``
    Turns the faults into possible repairs, chooses a plan among them, and forecasts how long its effect lasts.
``survey/``
    Holds a survey's input blocks, results and export, and runs the diagnosis and the planning in order.
``report/``
    Holds the recommendations, tables and figures of both memoranda, and the comparison with the paper.
"""

from wellmath.studies.energy_audit.inputs import EnergyAudit as Inputs
from wellmath.studies.energy_audit.solution import solve

__all__ = ["Inputs", "solve"]
