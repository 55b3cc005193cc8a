"""Six classic pumping tests, and four of KWB's: python -m benchmarks.real_aquifers FOLDER."""

import csv
import math
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from wellmath.aquifer_tests.inputs import PumpingTest
from wellmath.aquifer_tests.interpretation import interpreted

DAY = 86_400
TOLERANCE = 0.02
# Twice the error of one Theis fit to all four tests, in metres.
FORECAST_TOLERANCE = 2 * 0.019
# Each test's model, its unweighted least-squares values (T in m²/d, c in days, C in d²/m⁵), and what is published.
TESTS: dict[str, tuple[str, dict[str, float], str]] = {
    "oude_korendijk": ("confined", {"T": 462.6, "S": 1.779e-4}, "Kruseman and de Ridder: T 390, S 1.7e-4"),
    "dalem": ("leaky", {"T": 1677, "S": 1.762e-3, "c": 331}, "MLU: T 1676, S 1.80e-3, c 328"),
    "hardinxveld": ("confined", {"T": 1313}, "MLU: T 1321"),
    "clark_step": ("confined", {"T": 219, "C": 1.343e-7}, "hytool: T 216, C 1.31e-7"),
    "todd_recovery": ("confined", {"T": 1143, "S": 1.91e-4}, "Batu: T 1123, S 1.9e-4"),
    "nefza_recharge_boundary": (
        "river",
        {"T": 752, "S": 2.66e-3, "image": 1105},
        "de Marsily: T 726, S 2.8e-3, image 1050",
    ),
}
# The key and the unit of each column of a classic test's readings.
COLUMNS = {
    "r_m": ("distance", "m"),
    "time_min": ("time", "min"),
    "drawdown_m": ("drawdown", "m"),
    "rise_since_stop_m": ("rise", "m"),
}


def _rows(file: Path) -> list[dict[str, str]]:
    with file.open(encoding="utf-8") as lines:
        return list(csv.DictReader(lines))


def classic(folder: Path, name: str) -> PumpingTest:
    """Return one of the six classic tests, with its published model stated."""
    rates = [
        {"time": f"{row['from_min']} min", "flow": f"{row['flow_m3_d']} m3/d"}
        for row in _rows(folder / "pumping-tests" / "rates.csv")
        if row["test"] == name
    ]
    observations = []
    for row in _rows(folder / "pumping-tests" / f"{name}.csv"):
        observation = {}
        for heading, cell in row.items():
            if cell:
                key, unit = COLUMNS[heading]
                observation[key] = f"{cell} {unit}"
        observations.append(observation)
    return PumpingTest.model_validate({"rates": rates, "observations": observations, "model": TESTS[name][0]})


def values(test: PumpingTest) -> dict[str, float]:
    """Return the fitted parameters, with the names and in the units of `TESTS`."""
    fit = interpreted(test).chosen
    return {
        "T": fit.aquifer.transmissivity * DAY,
        "S": fit.aquifer.storativity,
        "c": (fit.aquifer.leakage_resistance or 0) / DAY,
        "C": (fit.well_loss or 0) / DAY**2,
        "image": fit.image_distance or 0,
    }


@dataclass(frozen=True)
class HeldOut:
    """One test's readings in the idle wells, a row for each well, and their forecast from the other three tests."""

    model: str
    time: np.ndarray
    distances: np.ndarray
    read: np.ndarray
    forecast: np.ndarray

    @property
    def error(self) -> float:
        return float(np.sqrt(np.mean((self.read - self.forecast) ** 2)))


def held_out(folder: Path) -> dict[str, HeldOut]:
    """Forecast each of KWB's four tests from a fit to the other three. The keys are the pumped wells."""
    wells = {row["well"]: row for row in _rows(folder / "interference" / "wells.csv")}
    places = {name: (float(row["x_m"]), float(row["y_m"])) for name, row in wells.items()}
    flows = {name: float(row["tutorial_flow_m3_s"]) for name, row in wells.items()}
    rows = _rows(folder / "interference" / "drawdowns.csv")
    forecasts = {}
    for pumped in dict.fromkeys(row["pumped"] for row in rows):
        # Drawdown is proportional to flow, so the other three are scaled to this one's and fitted as one test.
        observations = []
        for row in rows:
            for idle in wells:
                if row["pumped"] in (pumped, idle):
                    continue
                distance = math.dist(places[row["pumped"]], places[idle])
                drawdown = float(row[idle]) * flows[pumped] / flows[row["pumped"]]
                observations.append(
                    {"distance": f"{distance:.4f} m", "time": f"{row['time_s']} s", "drawdown": f"{drawdown:.6f} m"}
                )
        rates = [{"time": "0 s", "flow": f"{flows[pumped]:.6f} m3/s"}]
        fit = interpreted(PumpingTest.model_validate({"rates": rates, "observations": observations})).chosen
        held_out_rows = [row for row in rows if row["pumped"] == pumped]
        idle_wells = [name for name in wells if name != pumped]
        time = np.array([float(row["time_s"]) for row in held_out_rows])
        distances = np.array([math.dist(places[pumped], places[idle]) for idle in idle_wells])
        read = np.array([[float(row[idle]) for row in held_out_rows] for idle in idle_wells])
        forecast = flows[pumped] * fit.aquifer.response(distances[:, None], time, fit.image_distance)
        forecasts[pumped] = HeldOut(fit.model, time, distances, read, forecast)
    return forecasts


def findings(folder: Path) -> dict[str, bool]:
    """Return a sentence about each test, with whether it is within its tolerance."""
    verdicts = {}
    for name, (model, wanted, published) in TESTS.items():
        test = classic(folder, name)
        ours = values(test)
        gap = max(abs(ours[key] / value - 1) for key, value in wanted.items())
        shown = ", ".join(f"{key} {ours[key]:.4g}" for key in wanted)
        words = f"{name}, {model} (the data choose {interpreted(test).preferred}): {shown}"
        verdicts[f"{words}; {gap:.2%} from least squares; {published}"] = gap <= TOLERANCE
    for pumped, kwb in held_out(folder).items():
        words = f"KWB's {pumped} from the other three ({kwb.model}): {kwb.error:.3f} m off, of {kwb.read.max():.2f} m"
        verdicts[words] = kwb.error <= FORECAST_TOLERANCE
    return verdicts


if __name__ == "__main__":
    results = findings(Path(sys.argv[1]))
    for finding, holds in results.items():
        print("met    " if holds else "NOT MET", finding)
    sys.exit(not all(results.values()))
