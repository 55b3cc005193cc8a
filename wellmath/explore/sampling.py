"""What the tolerances of the inputs do to the results, by seeded quasi-Monte-Carlo sampling.

The inputs are taken as independent. A scrambled Sobol sequence gives uniform samples, and the inverse of each input's
cumulative distribution turns those into deviations from its nominal value. The case is solved for every sample. Each
headline result gets its percentiles, and a linear regression on the deviations, whose squared standardised
coefficients say how much of the result's variance each input accounts for.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from wellmath.equations.replacing import Replacing
from wellmath.errors import InputError
from wellmath.explore.variation import Part, Variation
from wellmath.files.case import Case
from wellmath.language import tr
from wellmath.progress import tell
from wellmath.schema import paths
from wellmath.schema.common import Spread
from wellmath.study import display
from wellmath.study.json_types import DISPLAY_ONLY
from wellmath.study.outcome import Check, Headline, Outcome, all_pass
from wellmath.study.scope import Scope
from wellmath.text import Amount, Text

MAX_UNCERTAIN = 1000


@dataclass(frozen=True)
class Interval:
    """The spread of one result over the samples. Its values are in SI units.

    Attributes
    ----------
    nominal : float or None
        The result with every input at its nominal value.
    low, median, high : float
        The 5th, 50th and 95th percentiles.
    shares : dict
        Each input's share of the variance in a linear regression, by the input's path, the largest first. It is empty
        if the result does not vary, or if too few samples have a value.
    explained : float
        The share of the variance that the regression accounts for (R²).
    """

    nominal: float | None
    low: float
    median: float
    high: float
    shares: dict[str, float]
    explained: float


@dataclass(frozen=True, repr=False)
class Uncertainty:
    """The results of `uncertainty`. Jupyter shows the 90 % interval of each headline result.

    Attributes
    ----------
    samples : int
        The number of samples.
    seed : int
        The seed of the Sobol sequence.
    infeasible : int
        The number of samples with impossible inputs or no solution. They count as failing every check.
    intervals : dict of Interval
        The spread of each headline result, by its key.
    pass_probability : dict
        The share of the samples in which each check passes, by the check's key.
    all_pass_probability : float
        The share of the samples in which all the checks pass together.
    reasons : dict
        An example of each cause of infeasibility, with the number of samples that it affects.
    left_out : list of Text
        Which searches among alternatives were not made.
    nominal : Outcome or None
        The headline results and the checks with every input at its nominal value, without the full results.
    """

    samples: int
    seed: int
    infeasible: int
    intervals: dict[str, Interval]
    pass_probability: dict[str, float]
    all_pass_probability: float
    reasons: dict[str, int] = field(default_factory=dict)
    left_out: list[Text] = field(default_factory=list)
    nominal: Outcome[Any] | None = field(default=None, compare=False, metadata=DISPLAY_ONLY)

    def __repr__(self) -> str:
        return (
            f"<Uncertainty of {', '.join(self.intervals)}; samples: {self.samples}; infeasible: {self.infeasible}; "
            f"all checks pass in {100 * self.all_pass_probability:.1f} %>"
        )

    def _repr_markdown_(self) -> str | None:
        if self.nominal is None:
            return None
        language = self.nominal.language
        headings = [Text("Result"), Text("Nominal"), Text("5 %"), Text("Median"), Text("95 %")]
        titles = {check.key: check.title for check in self.nominal.checks}
        chances = [[titles.get(key, key), Amount(chance, "%", 3)] for key, chance in self.checks_at_risk().items()]
        full_results = Text("The full results, in SI units, are in `.intervals` and `.pass_probability`.")
        return display.document(
            " ".join(display.paragraph(sentence, language) for sentence in self.summary()),
            display.table(headings, self.interval_rows(self.nominal.headlines), language),
            display.table([Text("Check"), Text("Samples that pass")], chances, language),
            " ".join(display.paragraph(sentence, language) for sentence in self.left_out),
            display.paragraph(full_results, language),
        )

    def summary(self) -> list[Text]:
        """Return sentences that say how many samples there were, and how many passed or were infeasible."""
        sentences = [
            Text(
                "The inputs with tolerances were varied independently over {count} samples. **All the checks sampled "
                "pass together in {share} of them.** The error of the method itself is not included.",
                count=self.samples,
                share=Amount(self.all_pass_probability, "%", 3),
            )
        ]
        if self.infeasible:
            sentences.append(
                Text("Samples with impossible inputs or no solution fail every check: {lost}.", lost=self.infeasible)
            )
        return sentences

    def checks_at_risk(self) -> dict[str, float]:
        """Return the probability of passing of each check that fails in some sample, the lowest first."""
        keys = [key for key, chance in self.pass_probability.items() if chance < 1]
        keys.sort(key=self.pass_probability.__getitem__)
        return {key: self.pass_probability[key] for key in keys}

    def interval_rows(self, headlines: list[Headline]) -> list[list[object]]:
        """Return a table's row for each sampled headline result: its label, nominal value and three percentiles."""
        rows: list[list[object]] = []
        for headline in headlines:
            if headline.key in self.intervals:
                interval = self.intervals[headline.key]
                values = (interval.nominal, interval.low, interval.median, interval.high)
                rows.append([headline.label, *(Amount(value, headline.unit, 3) for value in values)])
        return rows


def deviations(spreads: list[Spread], count: int, size: int, seed: int) -> Iterator[np.ndarray]:
    """Yield `count` samples, `size` at a time, as deviations in half-widths of the tolerance, a row for each input."""
    from scipy.special import ndtri
    from scipy.stats.qmc import Sobol

    inverse_distributions = {
        "uniform": lambda quantile: 2 * quantile - 1,
        "triangular": lambda quantile: np.sign(quantile - 0.5) * (1 - np.sqrt(1 - np.abs(2 * quantile - 1))),
        "normal": lambda quantile: ndtri(quantile) / 2,  # the half-width is two standard deviations
    }
    sequence = Sobol(len(spreads), rng=seed)
    for _ in range(count // size):
        uniform = sequence.random(size).T.clip(1e-9, 1 - 1e-9)
        rows = []
        for spread, quantiles in zip(spreads, uniform, strict=True):
            rows.append(inverse_distributions[spread.distribution](quantiles))
        yield np.array(rows)


class _ResultTally:
    """One result over the samples, with the sums of products that its linear regression needs."""

    def __init__(self, nominal: float | None, inputs: int) -> None:
        self.nominal = nominal
        self.values: list[np.ndarray] = []
        # Rows and columns: the constant 1, the deviation of each input, and the result.
        self.moments = np.zeros((inputs + 2, inputs + 2))

    @property
    def has_values(self) -> bool:
        return bool(self.moments[0, 0])

    def add(self, drawn: np.ndarray, values: np.ndarray) -> None:
        known = np.isfinite(values)
        table = np.vstack([np.ones_like(values), drawn, values - (self.nominal or 0.0)])
        if not known.all():
            table = table[:, known]
        self.moments += table @ table.T
        self.values.append(values[known])

    def interval(self, names: list[str]) -> Interval:
        values = np.concatenate(self.values)
        low, median, high = np.percentile(values, [5, 50, 95]).tolist()
        if values.std() <= 1e-9 * abs(median) or len(values) <= 2 * len(names):
            return Interval(self.nominal, low, median, high, {}, 0.0)
        sums = self.moments[0, 1:]
        covariance = self.moments[1:, 1:] - np.outer(sums, sums) / len(values)
        correlation = covariance / np.sqrt(np.outer(covariance.diagonal(), covariance.diagonal()))
        between_inputs = correlation[:-1, :-1]
        with_result = correlation[-1, :-1]
        coefficients = np.linalg.lstsq(between_inputs, with_result)[0]
        shares = sorted(zip(names, (coefficients**2).round(9).tolist(), strict=True), key=lambda pair: -pair[1])
        explained = round(float(coefficients @ with_result), 9)
        return Interval(self.nominal, low, median, high, dict(shares), explained)


class _CheckTally:
    """How many samples fail each check, pass all the checks, or are infeasible."""

    def __init__(self) -> None:
        self.failures = Counter[str]()
        self.all_passing = 0
        self.infeasible = Counter[str]()  # by the first example of each cause
        self._examples: dict[str, str] = {}

    def add(self, part: Part) -> None:
        count = len(part.scenarios)
        if not part.outcome:
            reason = part.why(0)
            # Messages that differ only in their numbers have the same cause.
            cause = re.sub(r"[-−]?\d[\d.,]*", "", reason)
            self.infeasible[self._examples.setdefault(cause, reason)] += count
            return
        failing = [check for check in part.outcome.checks if not np.asarray(check.passed).all()]
        self.failures.update({check.key: count - _count_passing(check.passed, count) for check in failing})
        self.all_passing += _count_passing(all_pass(failing), count)

    def pass_probabilities(self, nominal_checks: list[Check], samples: int) -> dict[str, float]:
        # Some checks are made only in some samples, and not in the nominal case.
        keys = [check.key for check in nominal_checks] + list(self.failures)
        infeasible = self.infeasible.total()
        return {key: 1 - (self.failures[key] + infeasible) / samples for key in keys}


def _uncertain_inputs(case: Case) -> list[Spread]:
    spreads: list[Spread] = case.inputs.spreads()
    if not 0 < len(spreads) <= MAX_UNCERTAIN:
        raise InputError(
            tr(
                "{origin}: inputs.tolerances: cover {count} values; from 1 to {limit} are needed",
                origin=case.origin,
                count=len(spreads),
                limit=MAX_UNCERTAIN,
            )
        )
    return spreads


def uncertainty(
    case: Case,
    *,
    seed: int = 0,
    progress: Callable[[int, int], None] | None = None,
    replacing: Replacing | None = None,
    **equations: Any,
) -> Uncertainty:
    """Find how the tolerances of a case's inputs spread its results, and how likely each check is to pass.

    The inputs under `inputs.tolerances` are taken as independent, and are sampled with a scrambled Sobol sequence.
    The number of samples is `inputs.samples`, or four for each uncertain input if that is more, rounded up to a power
    of two.

    Parameters
    ----------
    case : Case
        A case with tolerances.
    seed : int, optional
        The seed of the scrambling. The same seed gives the same results.
    progress : callable, optional
        Called from time to time with the number of samples done and their total.
    replacing : mapping, optional
        Equations to use in place of the package's, as for `Case.solve`.
    **equations
        The short form of `replacing`, as for `Case.solve`.

    Returns
    -------
    Uncertainty
        The 90 % interval of each headline result in SI units, and the probability that each check passes.

    Raises
    ------
    InputError
        If the tolerances cover no input, or more than 1,000.
    NoSolutionError
        If the nominal case has no solution.

    Examples
    --------
    >>> from wellmath.files import shipped
    >>> import wellmath
    >>> tolerance = {"input": "wells.*.static_depth", "plus_minus": "2 m"}
    >>> case = wellmath.load(shipped.design("well-field"), {"inputs.tolerances": [tolerance], "inputs.samples": 256})
    >>> flow = wellmath.uncertainty(case).intervals["total_flow"]
    >>> round(3600 * flow.low), round(3600 * flow.high)  # m³/h
    (310, 319)
    """
    spreads = _uncertain_inputs(case)
    variation = Variation(case, [spread.path for spread in spreads], equations | {"replacing": replacing})
    # A Sobol sequence is balanced only in runs whose length is a power of two.
    count = 2 ** math.ceil(math.log2(max(case.inputs.samples, 4 * len(spreads))))
    size = min(count, 2 ** int(math.log2(max(variation.batch_size, 256))))
    nominal_inputs = np.array([[spread.nominal] for spread in spreads])
    half_widths = np.array([[spread.half_width] for spread in spreads])
    searching = any(spread.path[0] in case.inputs.SEARCHES for spread in spreads)
    nominal = case.solve(scope=Scope(searches=searching), **variation.equations)

    results = {headline.key: _ResultTally(headline.value, len(spreads)) for headline in nominal.headlines}
    checks = _CheckTally()
    solved = 0
    for drawn in deviations(spreads, count, size, seed):
        values = {key: np.full(size, np.nan) for key in results}
        for part in variation.parts(nominal_inputs + half_widths * drawn):
            solved += len(part.scenarios)
            tell(Text("Samples solved"), solved, count)
            checks.add(part)
            if part.outcome:
                for headline in part.outcome.headlines:
                    values[headline.key][part.scenarios] = headline.value
        for key, tally in results.items():
            tally.add(drawn, values[key])
        if progress:
            progress(solved, count)

    names = [paths.spelt(spread.path) for spread in spreads]
    return Uncertainty(
        samples=count,
        seed=seed,
        infeasible=checks.infeasible.total(),
        intervals={key: tally.interval(names) for key, tally in results.items() if tally.has_values},
        pass_probability=checks.pass_probabilities(nominal.checks, count),
        all_pass_probability=checks.all_passing / count,
        reasons=dict(checks.infeasible.most_common()),
        left_out=[] if searching else case.inputs.left_out(),
        nominal=replace(nominal, results=None),
    )


def _count_passing(passed: Any, scenarios: int) -> int:
    return int(np.broadcast_to(passed, scenarios).sum())
