"""The declaration of the well-field study: its inputs, solver, notebooks, paper and EPANET exchange."""

from pathlib import Path

from wellmath.files import shipped
from wellmath.files.case import Case
from wellmath.report.field import SYMBOLS
from wellmath.studies.well_field import Inputs, solve
from wellmath.studies.well_field.report import ledger, recommendation
from wellmath.studies.well_field.starter import STARTER
from wellmath.study import Paper, Study, Text
from wellmath.study.declaration import Made, cited

NAME = "well-field"


def _export(case: Case, model: Path) -> list[str]:
    """Write the field as an EPANET model."""
    from wellmath.epanet import export

    return export.write(case, model)


def _import(model: Path) -> Made:
    """Read an EPANET model as a parameter file."""
    from wellmath.epanet import conversion

    return conversion.read(model)


STUDY = Study(
    name=NAME,
    inputs=Inputs,
    solve=solve,
    notebook=shipped.notebook(NAME),
    example=shipped.design(NAME),
    source=cited(
        Text("Veremenyuk V. V., Ivashechkin V. V., Krytskaya V. I. (2023). *Energetika* 66 (3), 289–300."),
        "10.21122/1029-7448-2023-66-3-289-300",
    ),
    answer=recommendation.answer,
    batches=True,
    paper=Paper(
        shipped.paper(NAME),
        ledger.recompute,
        place=3,
        notebook=shipped.paper_notebook(NAME),
        parameters={
            "outlet_head": ("outlet.head", "231.15 m"),
            "interference": ("wells.*.interference", "1"),
            "specific_capacity_6b": ("wells[3].specific_capacity", "12 m2/h"),
            "curve_a_10b": ("wells[6].pumps[0].curve.a", "0.054"),
            "radius": ("circle.radius", "300 m"),
            "line_diameter": ("circle.line.diameter", "150 mm"),
            "main_diameter": ("circle.main.diameter", "250 mm"),
        },
    ),
    symbols=SYMBOLS,
    starter=STARTER,
    export=_export,
    importer=_import,
)
