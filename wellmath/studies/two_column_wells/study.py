"""The two-column-wells study."""

from wellmath.equations import basics
from wellmath.equations import two_column_wells as eq
from wellmath.files import shipped
from wellmath.studies.two_column_wells import Inputs, solve
from wellmath.studies.two_column_wells.report import ledger, recommendation
from wellmath.study import Paper, Starter, Study, Text
from wellmath.study.declaration import cited

NAME = "two-column-wells"
_OF_THE_SITE = ("static_depth", "lift", "specific_capacity", "filter_resistance")

STUDY = Study(
    name=NAME,
    inputs=Inputs,
    solve=solve,
    notebook=shipped.notebook(NAME),
    example=shipped.design(NAME),
    source=cited(
        Text("Ivashechkin V. V., Medvedeva J. A. (2022). *Energetika* 65 (5), 451–462."),
        "10.21122/1029-7448-2022-65-5-451-462",
    ),
    answer=recommendation.answer,
    batches=True,
    paper=Paper(
        shipped.paper(NAME),
        ledger.recompute,
        place=2,
        notebook=shipped.paper_notebook(NAME),
        parameters={
            "static_depth": ("static_depth", "10 m"),
            "lift": ("lift", "10 m"),
            "specific_capacity": ("specific_capacity", "2 m2/h"),
            "filter_resistance": ("filter_resistance", "0.0245 m/(L/s)^2"),
        },
    ),
    symbols={"lift": basics.H_g, "filter_resistance": eq.S_f},
    starter=Starter(smallest={**dict.fromkeys(_OF_THE_SITE), "demand": [1], "schemes": [1]}),
)
