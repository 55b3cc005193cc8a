"""How often the data choose the true model, and the interval holds the true T: python -m benchmarks.synthetic_tests.

The drawdowns come from the Laplace transform, by Stehfest's inversion, and so share no formula with the study.
"""

import math
import sys
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from scipy.signal import lfilter
from scipy.special import k0

from wellmath.aquifer_tests.forecast import conservative_fit
from wellmath.aquifer_tests.inputs import YEAR, PumpingTest
from wellmath.aquifer_tests.interpretation import interpreted
from wellmath.aquifer_tests.models import AQUIFER_MODELS
from wellmath.studies.pumping_test.solution import solve

RADIUS, FLOW, DURATION = 0.15, 0.01, 2 * 86_400.0
SETTINGS = ("piezometers", "correlated noise", "pumped well", "casing storage", "recovery")
IN_PUMPED_WELL = ("pumped well", "casing storage")
STEHFEST_TERMS = 14


def _stehfest_weight(index: int) -> float:
    half = STEHFEST_TERMS // 2
    total = 0
    for k in range((index + 1) // 2, min(index, half) + 1):
        total += k ** (half + 1) * math.comb(half, k) * math.comb(2 * k, k) * math.comb(k, index - k)
    return (-1) ** (index + half) * total / math.factorial(half)


_WEIGHTS = np.array([_stehfest_weight(index) for index in range(1, STEHFEST_TERMS + 1)])


@dataclass(frozen=True)
class Truth:
    """The aquifer and the well that a synthetic test is made from, in SI.

    `onset` is when the leakage or the boundary shows, and `casing` is the area of the water surface in the well.
    """

    model: str
    transmissivity: float
    storativity: float
    onset: float = DURATION / 10
    skin: float = 0.0
    casing: float = 0.0

    @property
    def image_distance(self) -> float:
        return math.sqrt(4 * self.transmissivity * self.onset / self.storativity)

    def drawdown(self, distance: float | None, time: np.ndarray) -> np.ndarray:
        """Return the drawdown in m while FLOW is pumped from time 0. A distance of None is the pumped well."""
        spacing = math.log(2) / np.maximum(time, 1e-9)
        p = spacing[:, None] * np.arange(1, STEHFEST_TERMS + 1)  # the Laplace variable
        leakage = 1 / self.onset if self.model == "leaky" else 0.0
        root = np.sqrt(self.storativity * (p + leakage) / self.transmissivity)
        image = {"river": -1, "barrier": 1}.get(self.model, 0) * k0(root * self.image_distance)
        in_well = (k0(root * RADIUS) + image + self.skin) / (2 * np.pi * self.transmissivity)
        response = in_well
        if distance is not None:
            response = (k0(root * distance) + image) / (2 * np.pi * self.transmissivity)
        transform = response / (p * (1 + self.casing * p * in_well))
        return np.where(time > 0, FLOW * spacing * (transform @ _WEIGHTS), 0.0)


def rows(distance: float | None, time: np.ndarray, values: np.ndarray, key: str = "drawdown") -> list[dict[str, str]]:
    """Return readings in SI as the rows of a parameter file's `observations`."""
    place = {} if distance is None else {"distance": f"{distance:.4f} m"}
    return [place | {"time": f"{t:.4f} s", key: f"{s:.5f} m"} for t, s in zip(time, values, strict=True)]


def invented(model: str, setting: str, seed: int) -> tuple[Truth, PumpingTest]:
    """Return a random aquifer and its test: 40 readings a well, with a noise of 0.3 to 1.5 % of the largest."""
    random = np.random.default_rng([seed, SETTINGS.index(setting), list(AQUIFER_MODELS).index(model)])
    transmissivity, storativity, onset = 10 ** random.uniform([-3.3, -4.5, -1.7], [-1.7, -2.5, -0.7])
    casing = math.pi * RADIUS**2 if setting == "casing storage" else 0.0
    truth = Truth(model, transmissivity, storativity, onset * DURATION, random.uniform(0, 5), casing)
    near = truth.image_distance * random.uniform(0.02, 0.06)
    distances: list[float | None] = [near, 3 * near]
    if setting in IN_PUMPED_WELL:
        distances = [None]
    elif setting == "recovery":
        distances = [near]
    time = np.geomspace(30, DURATION, 40)
    noise_share = random.uniform(0.003, 0.015)
    rates = [{"time": "0 s", "flow": f"{FLOW} m3/s"}]
    if setting == "recovery":
        rates.append({"time": f"{DURATION} s", "flow": "0 m3/s"})
        time = time + DURATION
    observations = []
    for distance in distances:
        values = truth.drawdown(distance, time) - truth.drawdown(distance, time - DURATION)
        autocorrelation = 0.7 if setting == "correlated noise" else 0.0
        noise = lfilter([math.sqrt(1 - autocorrelation**2)], [1, -autocorrelation], random.normal(size=len(time) + 20))[
            20:
        ]
        observations += rows(distance, time, values + noise_share * values.max() * noise)
    return truth, PumpingTest.model_validate({"rates": rates, "observations": observations, "radius": f"{RADIUS} m"})


@dataclass
class Tally:
    """How the tests of one setting came out."""

    in_interval: int = 0
    false_recharge: int = 0
    too_optimistic: int = 0
    transmissivity_errors: list[float] = field(default_factory=list)

    def add(self, truth: Truth, test: PumpingTest, setting: str) -> None:
        interpretation = interpreted(test)
        low, high = interpretation.intervals["transmissivity"]
        if low <= truth.transmissivity <= high:
            self.in_interval += 1
        self.transmissivity_errors.append(abs(interpretation.chosen.aquifer.transmissivity / truth.transmissivity - 1))

        forecast_model = AQUIFER_MODELS[conservative_fit(test, 25 * YEAR).model]
        if forecast_model.recharged and not AQUIFER_MODELS[truth.model].recharged:
            self.false_recharge += 1

        forecast_drawdown = solve(test.but(flow=FLOW)).results.long_term.drawdown
        true_drawdown = truth.drawdown(None, np.array([25 * YEAR]))[0]
        if setting not in IN_PUMPED_WELL:  # piezometers cannot show the skin
            true_drawdown -= FLOW * truth.skin / (2 * np.pi * truth.transmissivity)
        if forecast_drawdown < 0.9 * true_drawdown:
            self.too_optimistic += 1


def main(count: int) -> None:
    """Interpret `count` tests of each model in each setting, and print how they came out."""
    for setting in SETTINGS:
        tally = Tally()
        cells = []
        for model in AQUIFER_MODELS:
            preferred = Counter[str]()
            for seed in range(count):
                truth, test = invented(model, setting, seed)
                preferred[interpreted(test).preferred] += 1
                tally.add(truth, test, setting)
            cells.append(f"{model}: {dict(preferred.most_common())}")
        print(f"{setting}: {'; '.join(cells)}")
        print(
            f"  of {len(AQUIFER_MODELS) * count}: T in its interval {tally.in_interval}"
            f", recharge wrongly credited {tally.false_recharge}"
            f", drawdown at 25 years over 10 % too small {tally.too_optimistic}"
            f", median error of T {np.median(tally.transmissivity_errors):.1%}",
            flush=True,
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 25)
