"""Declares the survey: an energy audit that starts from an operator's readings.

A survey's file says ``study: energy-audit``. It is declared separately because it has its own notebook, example,
export and blank form.
"""

from wellmath.equations import basics
from wellmath.equations import survey as eq
from wellmath.files import shipped
from wellmath.report.field import SYMBOLS as SYMBOLS_OF_A_FIELD
from wellmath.studies.energy_audit.report import plan
from wellmath.studies.energy_audit.study import STUDY as AUDIT
from wellmath.studies.energy_audit.survey import export
from wellmath.studies.energy_audit.survey.blank import blank
from wellmath.studies.energy_audit.survey.solution import solve
from wellmath.study import Study

NAME = "energy-survey"

STUDY = Study(
    name=NAME,
    written_as=AUDIT.name,
    inputs=AUDIT.inputs,
    solve=solve,
    notebook=shipped.notebook(NAME),
    example=shipped.design(NAME),
    source=AUDIT.source,
    answer=plan.answer,
    symbols={
        **AUDIT.symbols,
        **SYMBOLS_OF_A_FIELD,
        "readings.dynamic_depth": eq.H_d,
        "readings.pressure": eq.M,
        "readings.power": basics.P_e,
        "readings.energy": basics.E,
        "readings.current": eq.I,
        "readings.voltage": eq.U,
        "readings.power_factor": eq.k_p,
        "accuracy.flow": None,
    },
    export=export.export,
    blank=blank,
)
