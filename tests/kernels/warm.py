"""Imported by the process that kernels are forked from: the work that every report begins with."""

import gc

import ipykernel.kernelapp  # noqa: F401

from tests.cases import DESIGNS
from wellmath import load
from wellmath.report import charts, open_report  # noqa: F401
from wellmath.studies.well_field.report import map  # noqa: F401

gc.disable()
for file in sorted(DESIGNS.glob("*.yaml")):
    load(file, {"language": "ru"}).solve()
with charts.canvas(2) as figure:
    figure.subplots().set_title("$x$", parse_math=True)
    charts.finish(figure)
gc.freeze()
gc.enable()
