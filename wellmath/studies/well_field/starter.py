"""What `wellmath new well-field` makes of the example."""

from typing import Any

from wellmath.files.template import StarterWithExtras

# A catalogue gives points sooner than coefficients. These describe no real pump.
_POINTS = [{"flow": f"{flow} m3/h", "head": f"{head} m"} for flow, head in ((20, 62), (40, 57), (60, 47), (80, 32))]


def _invented_type(name: str, power: float, price: int, *points: tuple[int, int, int]) -> dict[str, Any]:
    """Return an entry of `pump_types`. The power is in kW. A point is (flow in m³/h, head in m, efficiency in %)."""
    head_curve = []
    efficiency_curve = []
    for flow, head, efficiency in points:
        head_curve.append({"flow": f"{flow} m3/h", "head": f"{head} m"})
        efficiency_curve.append({"flow": f"{flow} m3/h", "efficiency": f"{efficiency} %"})
    return {
        "name": name,
        "curve": {"points": head_curve},
        "efficiency_curve": efficiency_curve,
        "motor_efficiency": "84 %",
        "rated_power": f"{power} kW",
        "min_flow": head_curve[0]["flow"],
        "price": price,
    }


def _with_types(inputs: dict[str, Any]) -> dict[str, Any]:
    """Add a catalogue of pump types to the inputs.

    A single well gets one of them, to show how a type is used. The whole example keeps its pumps, and so its results.
    """
    types = [
        _invented_type("A-25", 7.5, 3700, (10, 64, 48), (20, 59, 68), (30, 49, 70), (40, 33, 57)),
        _invented_type("A-40", 11, 4600, (15, 63, 46), (30, 59, 68), (45, 50, 73), (60, 35, 61)),
        _invented_type("A-60", 13, 5800, (20, 62, 47), (40, 57, 69), (60, 47, 75), (80, 32, 63)),
    ]
    wells = inputs["wells"]
    if len(wells) == 1:
        well = wells[0]
        installation = {key: value for key, value in well["pumps"][0].items() if key in ("riser", "depth")}
        typed_pump = {"type": "A-60"} | installation
        wells = [well | {"pumps": [typed_pump]}]
    return inputs | {"wells": wells, "pump_types": types}


STARTER = StarterWithExtras(
    smallest={"outlet": None, "wells": [0], "pipes": [0]},
    plainer={("wells", 0, "pumps", 0, "curve"): {"points": _POINTS}},
    needs={"layouts": ["demand", "economics"]},
    whole=["demand", "layouts", "candidates"],
    extras={"pump_types": _with_types},
)
