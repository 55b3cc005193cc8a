"""A forecast of 25 years beside one steady solve of the same field."""

from pathlib import Path
from statistics import median

from benchmarks import fields
from benchmarks.solver import REPEATS, seconds
from wellmath.field.state import solve_state
from wellmath.studies.well_field.design_life import Life


def measure(folder: Path, wells: int = 60) -> dict[str, float]:
    """Both begin from the validated inputs and end with a state by name. The steady field has Thiem's interference."""
    places = {
        f"inputs.wells[{at}].{key}": f"{150 * value} m"
        for at in range(wells)
        for key, value in zip("xy", divmod(at, 6), strict=True)
    }
    case = fields.case(wells, folder).changed(places)
    steady = case.changed({"inputs.aquifer": {"transmissivity": "3000 m2/d", "radius_of_influence": "2000 m"}}).inputs
    confined = case.changed({"inputs.aquifer": {"transmissivity": "3000 m2/d", "storativity": 2e-4}})
    river = {"kind": "river", "x1": "-500 m", "y1": "0 m", "x2": "-500 m", "y2": "9 m"}
    kinds = {
        "confined": confined,
        "leaky_with_river": confined.changed(
            {"inputs.aquifer.leakage_resistance": "900 d", "inputs.aquifer.boundary": river}
        ),
        "with_demand": confined.changed({"inputs.demand": [{"name": "a", "flow": "900 m3/h", "hours": "8000 h"}]}),
    }
    found = {"steady_s": median(seconds(lambda: solve_state(steady)) for _ in range(REPEATS))}
    for name, one in kinds.items():
        taken = median(seconds(lambda: Life(one.inputs, one.inputs.aquifer).results()) for _ in range(REPEATS))  # noqa: B023
        found[f"{name}_solves"] = taken / found["steady_s"]
    return found
