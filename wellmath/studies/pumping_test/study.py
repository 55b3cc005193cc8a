"""The interpretation of a pumping test."""

from wellmath.aquifer_tests.inputs import PumpingTest
from wellmath.equations import aquifer as eq
from wellmath.files import shipped
from wellmath.studies.pumping_test.report.findings import answer
from wellmath.studies.pumping_test.solution import solve
from wellmath.study import Study, Text

NAME = "pumping-test"

STUDY = Study(
    name=NAME,
    inputs=PumpingTest,
    solve=solve,
    notebook=shipped.notebook(NAME),
    example=shipped.design(NAME),
    source=Text("the solutions of Theis, and of Hantush and Jacob, superposed in time and with an image well."),
    answer=answer,
    symbols={"storativity": eq.S},
)
