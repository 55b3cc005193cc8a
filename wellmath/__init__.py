"""An open workbook for water-well hydraulics.

A calculation starts from a parameter file, in YAML or a workbook, in which every value has its unit. The file names
a study: well-field, pumping-test, energy-audit, two-column-wells, reagent-circulation or sand-removal. `load` reads the
file into a `Case`, and `Case.solve` returns an `Outcome` with the results, the checks against limits and the warnings.
In Python all inputs and results are in SI units, so a flow is in m³/s.

>>> import wellmath
>>> from wellmath.files import shipped
>>> case = wellmath.load(shipped.design("well-field"))
>>> outcome = case.solve()
>>> round(3600 * outcome.results.total_flow)  # m³/h
315

Jupyter shows an outcome in engineering units, and `outcome.to_dataframe("wells")` returns a table for pandas.
`Case.changed` tries other inputs, `sweep` solves a grid of inputs, and `uncertainty` samples their tolerances.

See Also
--------
wellmath.equations : The formulas, which can be displayed, evaluated and replaced.
wellmath.hydraulics : Pipes, pumps, aquifers and the network solver.
wellmath.report : Writing a report in a notebook.
wellmath.study : Writing a study of your own.

Notes
-----
`wellmath --help` lists the commands, and docs/python.md describes the rest of the public API.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wellmath.errors import InputError, NoSolutionError, WellmathError
from wellmath.released import keep_old_paths

if TYPE_CHECKING:
    from wellmath.explore.grid import sweep
    from wellmath.explore.sampling import uncertainty
    from wellmath.files.case import Case, load

__version__ = "0.1.0"
__all__ = ["Case", "InputError", "NoSolutionError", "WellmathError", "__version__", "load", "sweep", "uncertainty"]

# Loaded on first use, so that `wellmath --help` does not wait for sympy.
_HOMES = {"Case": "files.case", "load": "files.case", "sweep": "explore.grid", "uncertainty": "explore.sampling"}

keep_old_paths()


def __dir__() -> list[str]:
    # `help` and tab completion must also list the names that are loaded on first use.
    return sorted({*globals(), *__all__})


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'wellmath' has no attribute '{name}'")
    return getattr(import_module(f"wellmath.{_HOMES[name]}"), name)
