"""Declares the energy audit of listed measures: its inputs, solver, notebook and paper."""

from collections.abc import Collection

from wellmath.equations import basics
from wellmath.equations import energy_audit as eq
from wellmath.files import shipped
from wellmath.studies.energy_audit import Inputs, solve
from wellmath.studies.energy_audit.report import ledger, recommendation
from wellmath.study import Paper, Starter, Study, Text

NAME = "energy-audit"


def _to_the_survey(keys: Collection[str]) -> str | None:
    """Return the name of the survey study if a file with these input keys is a survey, and otherwise None."""
    if "field" in keys or "readings" in keys:
        return "energy-survey"
    return None


STUDY = Study(
    name=NAME,
    inputs=Inputs,
    solve=solve,
    notebook=shipped.notebook(NAME),
    example=shipped.design(NAME),
    source=Text(
        "a paper on saving energy at groundwater intakes by regenerating wells and replacing pipes. "
        "Its title, authors and year are missing from the text that we have."
    ),
    answer=recommendation.answer,
    batches=True,
    paper=Paper(
        shipped.paper(NAME),
        ledger.recompute,
        place=1,
        notebook=shipped.paper_notebook(NAME),
        parameters={
            "well_flow": ("wells.0.flow", "64 m3/h"),
            "capacity_before": ("wells.0.capacity_before", "2.45 m2/h"),
            "capacity_after": ("wells.0.capacity_after", "3.13 m2/h"),
            "line_flow": ("wells.1.flow", "63.1 m3/h"),
            "measured_loss": ("pipes.0.measured_loss", "12.58 m"),
            "diameter": ("pipes.0.diameter", "152.4 mm"),
            "hours": ("wells.*.hours", "2520 h"),
        },
    ),
    symbols={
        "capacity_before": eq.q_1,
        "capacity_after": eq.q_2,
        "measured_loss": eq.h_m,
        "upstream.pressure": eq.M_1,
        "downstream.pressure": eq.M_2,
        "upstream.elevation": basics.z_1,
        "downstream.elevation": basics.z_2,
    },
    starter=Starter(smallest={"wells": [1]}, needs={"longest_payback": ["economics"]}, whole=["pipes"]),
    hand_over=_to_the_survey,
)
