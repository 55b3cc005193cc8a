"""One study to a paper: typed inputs in, typed results and checks out."""

from importlib import import_module
from types import ModuleType

NAMES = ("energy-audit", "two-column-wells", "well-field", "reagent-circulation", "sand-removal")


def study(name: str, package: str = __name__) -> ModuleType:
    """The study's module in a package; by default the one here, which has `Inputs` and `solve`."""
    return import_module(f"{package}.{name.replace('-', '_')}")
