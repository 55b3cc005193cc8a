"""Imported by the process that kernels are forked from: the work that every report begins with."""

import gc
from importlib import import_module
from pkgutil import walk_packages

from tests.cases import DESIGNS
from wellmath import load, studies
from wellmath.report import charts

gc.disable()
for name in ("ipykernel.kernelapp", "ipykernel.debugger", "scipy.stats.qmc", "wellmath.equations.speed_control"):
    import_module(name)
for module in walk_packages(studies.__path__, "wellmath.studies."):
    import_module(module.name)
for file in sorted(DESIGNS.glob("*.yaml")):
    load(file, {"language": "ru"}).solve()
with charts.canvas(2) as figure:
    figure.subplots().set_title("$x$", parse_math=True)
    charts.finish(figure)
gc.freeze()
gc.enable()
