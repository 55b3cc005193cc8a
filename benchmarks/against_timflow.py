"""Our drawdowns and our fit against timflow's transient model. It needs the extra `timflow`."""

import contextlib
import io
import time
from collections.abc import Callable
from statistics import median
from typing import Any

import numpy as np

from benchmarks.synthetic_tests import rows
from wellmath.aquifer_tests import uncertainty
from wellmath.aquifer_tests.fitting import fit_model
from wellmath.aquifer_tests.inputs import PumpingTest
from wellmath.aquifer_tests.interpretation import interpreted
from wellmath.aquifer_tests.models import AQUIFER_MODELS
from wellmath.aquifer_tests.readings import Rates, Record, Series, record_of
from wellmath.aquifer_tests.superposition import Superposition
from wellmath.hydraulics.aquifer import IMAGES, Aquifer

DAY = 86_400.0
# timflow works in metres and days here, in an aquifer 1 m thick.
T, S, C, IMAGE = 400.0, 2e-4, 500.0, 900.0
RATES = [(0.0, 600.0), (0.25, 1000.0), (1.0, 0.0)]
DISTANCES = (30.0, 90.0)
LAGS = np.geomspace(0.001, 0.24, 15)
TIMES = np.concatenate([start + LAGS for start, _ in RATES])
REPEATS = 3


def _model(kind: str, distance: float = 0.0) -> Any:
    from timflow import transient

    layers = {"z": [2, 1, 0], "c": [C], "topboundary": "semi"} if kind == "leaky" else {"z": [1, 0]}
    model = transient.ModelMaq(kaq=[T], Saq=[S], tmin=5e-4, tmax=2, **layers)
    transient.DischargeWell(model, 0, 0, rw=0.01, tsandQ=RATES, layers=0)
    if kind in IMAGES:
        mirrored = [(start, IMAGES[kind] * flow) for start, flow in RATES]
        transient.DischargeWell(model, distance + IMAGE, 0, rw=0.01, tsandQ=mirrored, layers=0)
    model.solve(silent=True)
    return model


def _gap_in_drawdown(kind: str, distance: float) -> float:
    """Return the largest difference from timflow's drawdowns, as a share of the largest drawdown."""
    theirs = -_model(kind, distance).head(distance, 0, TIMES)[0]
    starts, flows = np.transpose(RATES)
    record = Record(Rates(starts * DAY, flows / DAY), [Series(distance, TIMES * DAY, theirs)], 0.01, False)
    aquifer = Aquifer(T / DAY, S, C * DAY if kind == "leaky" else None, kind if kind in IMAGES else None)
    return float(np.abs(Superposition(record).drawdowns(aquifer, IMAGE) - theirs).max() / theirs.max())


def _timed(work: Callable[[], Any]) -> tuple[float, Any]:
    """Return the median seconds that `work` takes, and its result. A first run loads and compiles, and is not timed."""
    result = work()
    taken = []
    for _ in range(REPEATS):
        started = time.perf_counter()
        work()
        taken.append(time.perf_counter() - started)
    return median(taken), result


def compare() -> dict[str, float]:
    """Both fit T, S and c to one leaky test. `all_models_s` is our whole interpretation, which fits all four."""
    from timflow import transient

    random = np.random.default_rng(0)
    truth = _model("leaky")
    read = {}
    observations = []
    for distance in DISTANCES:
        read[distance] = np.round(random.normal(0, 0.003, len(TIMES)) - truth.head(distance, 0, TIMES)[0], 5)
        observations += rows(distance, TIMES * DAY, read[distance])
    rates = [{"time": f"{start} d", "flow": f"{flow} m3/d"} for start, flow in RATES]
    test = PumpingTest.model_validate({"rates": rates, "observations": observations})

    def theirs() -> np.ndarray:
        calibration = transient.Calibrate(_model("leaky"))
        # It needs a guess, and gets one within a factor of two.
        for name, guess in (("kaq", T / 2), ("Saq", S / 2), ("c", 2 * C)):
            calibration.set_parameter(name=name, layers=0, initial=guess)
        for distance, values in read.items():
            calibration.series(name=str(distance), x=distance, y=0, layer=0, t=TIMES, h=-values)
        with contextlib.redirect_stdout(io.StringIO()):
            calibration.fit_least_squares(report=False)
        return np.asarray(calibration.parameters["optimal"], dtype=float)

    def ours() -> np.ndarray:
        readings = Superposition(record_of(test))
        fit = fit_model(readings, AQUIFER_MODELS["leaky"])
        uncertainty.confidence_intervals(readings, fit, storativity_fixed=False)
        aquifer = fit.aquifer
        return np.array([aquifer.transmissivity * DAY, aquifer.storativity, (aquifer.leakage_resistance or 0) / DAY])

    peer_s, their_values = _timed(theirs)
    our_s, our_values = _timed(ours)
    all_models_s, _ = _timed(lambda: interpreted(test.but(rates=list(test.rates))))  # a new list is not remembered
    gaps = []
    for kind in ("confined", "leaky", *IMAGES):
        gaps += [_gap_in_drawdown(kind, distance) for distance in DISTANCES]
    in_drawdown = max(gaps)
    in_fit = float(np.abs(our_values / their_values - 1).max())
    return {"peer_s": peer_s, "our_s": our_s, "all_models_s": all_models_s, "largest_gap": max(in_drawdown, in_fit)}


if __name__ == "__main__":
    print(compare())
