"""One study to a paper: typed inputs in, typed results and checks out."""

from importlib import import_module
from types import ModuleType

NAMES = ("energy-audit", "two-column-wells", "well-field", "reagent-circulation", "sand-removal")


def study(name: str) -> ModuleType:
    """The study's package, which has `Inputs` and `solve`."""
    return import_module(f"{__name__}.{name.replace('-', '_')}")
