"""What the tolerances of the inputs do to the results, by seeded quasi-Monte-Carlo sampling."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from wellmath.equations.replacing import Replacing
from wellmath.errors import InputError
from wellmath.explore.variation import Variation
from wellmath.files.case import Case
from wellmath.language import tr
from wellmath.progress import tell
from wellmath.schema import paths
from wellmath.schema.common import Spread
from wellmath.study.outcome import all_pass
from wellmath.study.scope import Scope
from wellmath.text import Text

MAX_UNCERTAIN = 1000


@dataclass(frozen=True)
class Interval:
    """The 5th, 50th and 95th percentiles. `shares` is each input's share of the variance in a linear fit, largest
    first, and `explained` the share that the fit accounts for."""

    nominal: float | None
    low: float
    median: float
    high: float
    shares: dict[str, float]
    explained: float


@dataclass(frozen=True)
class Uncertainty:
    """A sample with impossible inputs or no solution is `infeasible`, and fails every check.
    `reasons` has an example of each cause of that, with its count."""

    samples: int
    seed: int
    infeasible: int
    intervals: dict[str, Interval]
    pass_probability: dict[str, float]
    all_pass_probability: float
    reasons: dict[str, int] = field(default_factory=dict)
    left_out: list[Text] = field(default_factory=list)


def deviations(spreads: list[Spread], count: int, size: int, seed: int) -> Iterator[np.ndarray]:
    """Deviations in half-widths, a row for each input, so many samples at a time."""
    from scipy.special import ndtri
    from scipy.stats.qmc import Sobol

    shapes = {
        "uniform": lambda drawn: 2 * drawn - 1,
        "triangular": lambda drawn: np.sign(drawn - 0.5) * (1 - np.sqrt(1 - np.abs(2 * drawn - 1))),
        "normal": lambda drawn: ndtri(drawn) / 2,
    }
    sequence = Sobol(len(spreads), rng=seed)
    for _ in range(count // size):
        uniform = sequence.random(size).T.clip(1e-9, 1 - 1e-9)
        yield np.array([shapes[one.distribution](drawn) for one, drawn in zip(spreads, uniform, strict=True)])


class _Tally:
    """One result over the samples, with the sums that its linear fit needs."""

    def __init__(self, nominal: float | None, inputs: int) -> None:
        self.nominal = nominal
        self.values: list[np.ndarray] = []
        self.moments = np.zeros((inputs + 2, inputs + 2))

    def add(self, drawn: np.ndarray, values: np.ndarray) -> None:
        known = np.isfinite(values)
        table = np.vstack([np.ones_like(values), drawn, values - (self.nominal or 0.0)])
        table = table if known.all() else table[:, known]
        self.moments += table @ table.T
        self.values.append(values[known])

    def interval(self, names: list[str]) -> Interval:
        values = np.concatenate(self.values)
        low, median, high = np.percentile(values, [5, 50, 95]).tolist()
        if values.std() <= 1e-9 * abs(median) or len(values) <= 2 * len(names):
            return Interval(self.nominal, low, median, high, {}, 0.0)
        covariance = self.moments[1:, 1:] - np.outer(self.moments[0, 1:], self.moments[0, 1:]) / len(values)
        correlation = covariance / np.sqrt(np.outer(covariance.diagonal(), covariance.diagonal()))
        weights = np.linalg.lstsq(correlation[:-1, :-1], correlation[-1, :-1])[0]
        shares = sorted(zip(names, (weights**2).round(9).tolist(), strict=True), key=lambda pair: -pair[1])
        return Interval(self.nominal, low, median, high, dict(shares), round(float(weights @ correlation[-1, :-1]), 9))


def uncertainty(
    case: Case,
    *,
    seed: int = 0,
    progress: Callable[[int, int], None] | None = None,
    replacing: Replacing | None = None,
    **equations: Any,
) -> Uncertainty:
    """Sample `inputs.tolerances`, taken as independent, with a scrambled Sobol sequence."""
    spreads = case.inputs.spreads()
    if not 0 < len(spreads) <= MAX_UNCERTAIN:
        raise InputError(
            tr(
                "{origin}: inputs.tolerances: cover {count} values; from 1 to {limit} are needed",
                origin=case.origin,
                count=len(spreads),
                limit=MAX_UNCERTAIN,
            )
        )
    variation = Variation(case, [one.path for one in spreads], equations | {"replacing": replacing})
    count = 2 ** math.ceil(math.log2(max(case.inputs.samples, 4 * len(spreads))))
    size = min(count, 2 ** int(math.log2(max(variation.batch_size, 256))))
    middle, width = np.array([[[one.nominal], [one.half_width]] for one in spreads]).transpose(1, 0, 2)
    searching = any(one.path[0] in case.inputs.SEARCHES for one in spreads)
    nominal = case.solve(scope=Scope(searches=searching), **variation.equations)

    tallies = {headline.key: _Tally(headline.value, len(spreads)) for headline in nominal.headlines}
    failures = Counter[str]()
    reasons = Counter[str]()
    examples: dict[str, str] = {}
    sound = 0
    solved = 0
    for done, drawn in enumerate(deviations(spreads, count, size, seed), start=1):
        values = {key: np.full(size, np.nan) for key in tallies}
        for part in variation.parts(middle + width * drawn):
            many = len(part.scenarios)
            solved += many
            tell(Text("Samples solved"), solved, count)
            if not part.outcome:
                reason = part.why(0)
                reasons[examples.setdefault(re.sub(r"[-−]?\d[\d.,]*", "", reason), reason)] += many
                continue
            for headline in part.outcome.headlines:
                values[headline.key][part.scenarios] = headline.value
            failing = [check for check in part.outcome.checks if not np.asarray(check.passed).all()]
            failures.update({check.key: many - _count(check.passed, many) for check in failing})
            sound += _count(all_pass(failing), many)
        for key, tally in tallies.items():
            tally.add(drawn, values[key])
        if progress:
            progress(done * size, count)

    names = [paths.spelt(one.path) for one in spreads]
    infeasible = reasons.total()
    intervals = {key: tally.interval(names) for key, tally in tallies.items() if tally.moments[0, 0]}
    chances = {check.key: 1 - (failures[check.key] + infeasible) / count for check in nominal.checks}
    chances |= {key: 1 - (failed + infeasible) / count for key, failed in failures.items()}
    left_out = [] if searching else case.inputs.left_out()
    return Uncertainty(
        count, seed, infeasible, intervals, chances, sound / count, dict(reasons.most_common()), left_out
    )


def _count(passed: Any, scenarios: int) -> int:
    return int(np.broadcast_to(passed, scenarios).sum())
