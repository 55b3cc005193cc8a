"""How often the data choose the true model, and the interval holds the true T: python -m benchmarks.synthetic_tests.

The drawdowns come from the Laplace transform, by Stehfest's inversion, and so share no formula with the study.
"""

import math
import sys
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.signal import lfilter
from scipy.special import k0

from wellmath.aquifer_tests.forecast import RECHARGED, cautious
from wellmath.aquifer_tests.inputs import MODELS, YEAR, PumpingTest
from wellmath.aquifer_tests.interpretation import interpreted
from wellmath.studies.pumping_test.solution import solve

RADIUS, FLOW, DURATION = 0.15, 0.01, 2 * 86_400.0
SETTINGS = ("piezometers", "correlated noise", "pumped well", "casing storage", "recovery")
_HALF = 7
_WEIGHTS = np.array(
    [
        (-1) ** (i + _HALF)
        * sum(
            k ** (_HALF + 1) * math.comb(_HALF, k) * math.comb(2 * k, k) * math.comb(k, i - k)
            for k in range((i + 1) // 2, min(i, _HALF) + 1)
        )
        / math.factorial(_HALF)
        for i in range(1, 2 * _HALF + 1)
    ]
)


@dataclass(frozen=True)
class Truth:
    """`onset` is when the leakage or the boundary shows, and `casing` the area of the water in the well."""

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
        """At FLOW, from time 0."""
        rate = math.log(2) / np.maximum(time, 1e-9)
        p = rate[:, None] * np.arange(1, 2 * _HALF + 1)
        root = np.sqrt(self.storativity * (p + (self.model == "leaky") / self.onset) / self.transmissivity)
        image = {"river": -1, "barrier": 1}.get(self.model, 0) * k0(root * self.image_distance)
        in_well = (k0(root * RADIUS) + image + self.skin) / (2 * np.pi * self.transmissivity)
        there = in_well if distance is None else (k0(root * distance) + image) / (2 * np.pi * self.transmissivity)
        return np.where(time > 0, FLOW * rate * ((there / (p * (1 + self.casing * p * in_well))) @ _WEIGHTS), 0.0)


def rows(distance: float | None, time: np.ndarray, values: np.ndarray, key: str = "drawdown") -> list[dict[str, str]]:
    place = {} if distance is None else {"distance": f"{distance:.4f} m"}
    return [place | {"time": f"{t:.4f} s", key: f"{s:.5f} m"} for t, s in zip(time, values, strict=True)]


def invented(model: str, setting: str, seed: int) -> tuple[Truth, PumpingTest]:
    """Forty readings in each well, with a noise of 0.3 to 1.5 % of the largest drawdown."""
    random = np.random.default_rng([seed, SETTINGS.index(setting), list(MODELS.options).index(model)])
    transmissivity, storativity, onset = 10 ** random.uniform([-3.3, -4.5, -1.7], [-1.7, -2.5, -0.7])
    casing = math.pi * RADIUS**2 if setting == "casing storage" else 0.0
    truth = Truth(model, transmissivity, storativity, onset * DURATION, random.uniform(0, 5), casing)
    near = truth.image_distance * random.uniform(0.02, 0.06)
    distances: Any = {"pumped well": [None], "casing storage": [None], "recovery": [near]}.get(
        setting, [near, 3 * near]
    )
    time, share = np.geomspace(30, DURATION, 40), random.uniform(0.003, 0.015)
    rates = [{"time": "0 s", "flow": f"{FLOW} m3/s"}]
    if setting == "recovery":
        rates.append({"time": f"{DURATION} s", "flow": "0 m3/s"})
        time = time + DURATION
    observations = []
    for distance in distances:
        values = truth.drawdown(distance, time) - truth.drawdown(distance, time - DURATION)
        alike = 0.7 if setting == "correlated noise" else 0.0
        noise = lfilter([math.sqrt(1 - alike**2)], [1, -alike], random.normal(size=len(time) + 20))[20:]
        observations += rows(distance, time, values + share * values.max() * noise)
    return truth, PumpingTest.model_validate({"rates": rates, "observations": observations, "radius": f"{RADIUS} m"})


def main(count: int) -> None:
    for setting in SETTINGS:
        covered, unsafe, hopeful, errors, cells = 0, 0, 0, [], []
        for model in MODELS.options:
            chosen = Counter[str]()
            for seed in range(count):
                truth, test = invented(model, setting, seed)
                found = interpreted(test)
                chosen[found.preferred] += 1
                low, high = found.intervals["transmissivity"]
                covered += low <= truth.transmissivity <= high
                errors.append(abs(found.chosen.aquifer.transmissivity / truth.transmissivity - 1))
                unsafe += model not in RECHARGED and cautious(test, 25 * YEAR).model in RECHARGED
                lasting = solve(test.but(flow=FLOW)).results.long_term.drawdown
                true = truth.drawdown(None, np.array([25 * YEAR]))[0]
                if setting not in ("pumped well", "casing storage"):  # piezometers cannot show the skin
                    true -= FLOW * truth.skin / (2 * np.pi * truth.transmissivity)
                hopeful += lasting < 0.9 * true
            cells.append(f"{model}: {dict(chosen.most_common())}")
        print(f"{setting}: {'; '.join(cells)}")
        print(f"  of {4 * count}: T in its interval {covered}, recharge wrongly credited {unsafe}", end="")
        print(f", drawdown at 25 years over 10 % too small {hopeful}", end="")
        print(f", median error of T {np.median(errors):.1%}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 25)
