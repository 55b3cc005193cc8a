"""A forecast of 25 years beside one steady solve of the same field."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks import fields
from benchmarks.solver import REPEATS, seconds
from wellmath.field.inputs import WellField
from wellmath.field.model import build_model
from wellmath.field.state import solve_state
from wellmath.studies.well_field.design_life import DesignLife, LongTerm

WELLS_IN_A_ROW = 6
SPACING = 150  # m


def _forecast(inputs: WellField) -> LongTerm:
    return DesignLife(build_model(inputs)).results()


def _median_seconds(calculate: Callable[[WellField], object], inputs: WellField) -> float:
    return median(seconds(partial(calculate, inputs)) for _ in range(REPEATS))


def measure(folder: Path, wells: int = 60) -> dict[str, float]:
    """Return the time of one steady solve in s, and that of three forecasts as multiples of it.

    Each begins from the validated inputs and ends with a state by name. The steady field has Thiem's interference.
    """
    positions = {}
    for index in range(wells):
        row, column = divmod(index, WELLS_IN_A_ROW)
        positions[f"inputs.wells[{index}].x"] = f"{SPACING * row} m"
        positions[f"inputs.wells[{index}].y"] = f"{SPACING * column} m"
    case = fields.case(wells, folder).changed(positions)
    steady = case.changed({"inputs.aquifer": {"transmissivity": "3000 m2/d", "radius_of_influence": "2000 m"}})
    confined = case.changed({"inputs.aquifer": {"transmissivity": "3000 m2/d", "storativity": 2e-4}})
    river = {"kind": "river", "x1": "-500 m", "y1": "0 m", "x2": "-500 m", "y2": "9 m"}
    forecast_cases = {
        "confined": confined,
        "leaky_with_river": confined.changed(
            {"inputs.aquifer.leakage_resistance": "900 d", "inputs.aquifer.boundary": river}
        ),
        "with_demand": confined.changed({"inputs.demand": [{"name": "a", "flow": "900 m3/h", "hours": "8000 h"}]}),
    }
    steady_seconds = _median_seconds(solve_state, steady.inputs)
    timings = {"steady_s": steady_seconds}
    for name, forecast_case in forecast_cases.items():
        timings[f"{name}_solves"] = _median_seconds(_forecast, forecast_case.inputs) / steady_seconds
    return timings
