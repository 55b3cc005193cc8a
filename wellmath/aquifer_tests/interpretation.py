"""Every aquifer model fitted to a test, and the simplest one that its readings allow.

The confined model is preferred unless another model meets three conditions: its score is decisively better, its
leakage or boundary shows within the time of the test, and its curve differs from the confined one by enough to matter.
Of the models that meet all three, the one with the best score is preferred. A model that the file states is used
whatever the readings prefer.

Readings in the pumped well alone cannot tell the storativity from the skin, so a usual storativity is then assumed.
"""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from wellmath.aquifer_tests import thinning, uncertainty
from wellmath.aquifer_tests.fitting import Fit, fit_model
from wellmath.aquifer_tests.inputs import PumpingTest
from wellmath.aquifer_tests.models import AQUIFER_MODELS, CONFINED, VISIBLE_CHANGE
from wellmath.aquifer_tests.readings import MIN_READINGS, Record, record_of
from wellmath.aquifer_tests.superposition import Superposition
from wellmath.equations import aquifer as eq
from wellmath.study import Amount, NoSolutionError, Text, phrase

# A model whose score is worse than another's by this much is rejected.
DECISIVE_EVIDENCE = 12.0
# A smaller difference of scores than this does not tell two models apart at all.
WEAK_EVIDENCE = 4.0
# Usual values, for where the test cannot tell.
CONFINED_STORATIVITY = 1e-4
SPECIFIC_YIELD = 0.1
# In m²/s, beyond any aquifer.
MAX_TRANSMISSIVITY = 100.0
# A parameter is undetermined if the ends of its interval are in a greater ratio than this.
MAX_INTERVAL_RATIO = 100
_NOT_FOLLOWING = Text(
    "the readings do not follow the pumping; check the times of the rates, the static level, and that a "
    "drawdown or a level grows as the water falls"
)


@dataclass(frozen=True, eq=False)
class Interpretation:
    """The fits of all the aquifer models to one test, and the choice among them.

    Attributes
    ----------
    record : Record
        Every reading after the start.
    terms : Superposition
        The readings that were fitted, after averaging and after leaving out the first `skipped` seconds at each rate.
    skipped : float
        In s: the file's `skip_first`, or else the time for which wellbore storage was seen.
    storativity_assumed : bool
        Whether the test could not tell the storativity, so that a usual value was fixed.
    fits, scores : dict
        Each model's `Fit` and its score, by the model's name. A lower score is better.
    preferred : str
        The name of the model that the readings select.
    chosen : Fit
        The fit of the model that the file states, or else of the preferred model.
    intervals : dict
        The 95 % intervals of the chosen fit's parameters, in SI. Unless the file states the model, the interval of the
        transmissivity also covers the models that fit about as well.
    """

    record: Record
    terms: Superposition
    skipped: float
    storativity_assumed: bool
    fits: dict[str, Fit]
    scores: dict[str, float]
    preferred: str
    chosen: Fit
    intervals: dict[str, uncertainty.Interval]

    @property
    def was_averaged(self) -> bool:
        """Whether dense readings were averaged before the fit."""
        return thinning.averaged(self.record).count < self.record.count

    def rejects(self, model: str) -> bool:
        """Return whether the named model fits decisively worse than the preferred one."""
        return self.scores[model] > self.scores[self.preferred] + DECISIVE_EVIDENCE

    def shows(self, model: str) -> bool:
        """Return whether the named model's fitted leakage or boundary shows within the time of the test."""
        return _is_visible(self.terms, self.fits[model])

    def allows(self, model: str) -> bool:
        """Return whether the readings show the named model and do not reject it."""
        return self.shows(model) and not self.rejects(model)

    def is_undetermined(self, parameter: str) -> bool:
        """Return whether the named parameter was fitted, but its interval is too wide to tell its value."""
        if parameter not in self.intervals:
            return False
        low, high = self.intervals[parameter]
        return high > MAX_INTERVAL_RATIO * low


def _is_visible(readings: Superposition, fit: Fit) -> bool:
    return AQUIFER_MODELS[fit.model].is_visible(readings, fit.shape)


def _differs_materially(readings: Superposition, fit: Fit, confined: Fit) -> bool:
    """Return whether a fitted curve departs from the confined one by enough to matter.

    No real aquifer is uniform, so precise readings would otherwise reject the simplest model for a trifle.
    """
    drawdown_derivative = readings.record.rates.flow.max() / (4 * np.pi * confined.aquifer.transmissivity)
    largest_difference = np.abs(fit.residuals - confined.residuals).max()
    return bool(largest_difference > VISIBLE_CHANGE * min(drawdown_derivative, VISIBLE_CHANGE * readings.largest_value))


def _preferred_model(readings: Superposition, fits: dict[str, Fit], scores: dict[str, float]) -> str:
    if len(readings.value) < 2 * MIN_READINGS:
        return CONFINED.name
    better = []
    for name, fit in fits.items():
        is_decisive = scores[name] < scores[CONFINED.name] - DECISIVE_EVIDENCE
        if is_decisive and _is_visible(readings, fit) and _differs_materially(readings, fit, fits[CONFINED.name]):
            better.append(name)
    return min(better, key=lambda name: scores[name], default=CONFINED.name)


def _fixed_storativity(test: PumpingTest, assume_storativity: bool) -> float | None:
    """Return the storativity that the fits keep fixed, or None if they are to find it."""
    if assume_storativity:
        return SPECIFIC_YIELD if test.saturated_thickness else CONFINED_STORATIVITY
    if test.storativity:
        return float(test.storativity)
    return None


def _fit_all_models(
    test: PumpingTest, record: Record, readings: Superposition, skipped: float, assume_storativity: bool
) -> Interpretation:
    storativity = _fixed_storativity(test, assume_storativity)
    confined = fit_model(readings, CONFINED, storativity)
    fits = {CONFINED.name: confined}
    for name, model in AQUIFER_MODELS.items():
        if model is not CONFINED:
            fits[name] = fit_model(readings, model, storativity, near=confined)
    scores = {name: uncertainty.score(readings, fit) for name, fit in fits.items()}
    preferred = _preferred_model(readings, fits, scores)
    chosen = fits[test.model or preferred]

    storativity_fixed = storativity is not None
    intervals = uncertainty.confidence_intervals(readings, chosen, storativity_fixed)
    if not test.model:
        ends: list[float] = []
        for name, fit in fits.items():
            if scores[name] < scores[preferred] + WEAK_EVIDENCE and _is_visible(readings, fit):
                ends += uncertainty.confidence_intervals(readings, fit, storativity_fixed)["transmissivity"]
        intervals["transmissivity"] = (min(ends), max(ends))
    return Interpretation(record, readings, skipped, assume_storativity, fits, scores, preferred, chosen, intervals)


def _readings_to_fit(test: PumpingTest, record: Record) -> tuple[Superposition, float]:
    """Return the readings to fit, and the seconds that are left out after each change of rate."""
    averaged = thinning.averaged(record)
    skipped = thinning.wellbore_storage_time(averaged) if test.skip_first is None else float(test.skip_first)
    kept = thinning.without_first(averaged, skipped)
    if kept.count < MIN_READINGS:
        if test.skip_first:
            raise NoSolutionError(Text("skip_first leaves too few readings to fit"))
        return Superposition(averaged), 0.0
    storage_detected = test.skip_first is None and skipped > 0
    return Superposition(kept, with_wellbore_storage=storage_detected), skipped


def _require_a_meaningful_fit(readings: Superposition, fit: Fit) -> None:
    """Raise NoSolutionError if the fit explains next to nothing, or gives an impossible transmissivity."""
    explains_readings = fit.error < 0.9 * np.std(readings.value) or fit.error < 0.1 * np.mean(readings.value)
    if not explains_readings:
        words = phrase("{cause}. The farthest off is {time} after the start")
        worst_time = float(readings.time[np.abs(fit.residuals).argmax()])
        raise NoSolutionError(Text(words, cause=_NOT_FOLLOWING, time=Amount(worst_time, "min", 4)))
    if fit.aquifer.transmissivity > MAX_TRANSMISSIVITY:
        cause = Text(
            "the drawdown does not grow from one reading to the next, so they cannot tell the transmissivity; that "
            "takes readings from the first minutes, or a piezometer"
        )
        raise NoSolutionError(cause)


def _interpret(test: PumpingTest) -> Interpretation:
    record = record_of(test)
    readings, skipped = _readings_to_fit(test, record)
    if readings.value.sum() <= 0:
        raise NoSolutionError(_NOT_FOLLOWING)

    assume_storativity = not readings.record.has_piezometers and not test.storativity
    result = _fit_all_models(test, record, readings, skipped, assume_storativity)
    if readings.storage_decay is not None and result.chosen.aquifer.transmissivity > MAX_TRANSMISSIVITY:
        # The level settled so soon that the term for wellbore storage has taken all of its fall.
        readings = Superposition(readings.record)
        result = _fit_all_models(test, record, readings, skipped, assume_storativity)
    _require_a_meaningful_fit(readings, result.chosen)

    if result.is_undetermined("storativity"):
        assuming = _fit_all_models(test, record, readings, skipped, assume_storativity=True)
        if assuming.scores[assuming.chosen.model] < result.scores[result.chosen.model] + DECISIVE_EVIDENCE:
            return assuming
    return result


@dataclass(frozen=True)
class _CacheEntry:
    """A test, compared by `key` alone. Holding the test keeps the ids in its key from being reused."""

    key: tuple[Any, ...]
    test: PumpingTest = field(compare=False)


def _cache_key(test: PumpingTest) -> tuple[Any, ...]:
    """Return all that a fit depends on. The tables may be very long, so they count by identity."""
    key: list[Any] = [id(test.rates), id(test.observations), id(test.piezometers), test.model]
    numbers = (test.start, test.static_depth, test.storativity, test.skip_first, test.radius, test.saturated_thickness)
    for number in numbers:
        key.append(None if number is None else float(number))
    # A notebook may have replaced these equations.
    for equation in (eq.ARGUMENT, eq.LEAKAGE, eq.CONE):
        key.append(equation.now)
    return tuple(key)


@lru_cache(maxsize=4)
def _interpret_cached(entry: _CacheEntry) -> Interpretation:
    return _interpret(entry.test)


def interpreted(test: PumpingTest) -> Interpretation:
    """Fit every aquifer model to a pumping test, and select the simplest one that its readings allow.

    The last few results are cached, since a well field or a sweep asks for the same test many times.

    Parameters
    ----------
    test : PumpingTest
        The rates and the readings.

    Returns
    -------
    Interpretation
        All the fits, the chosen one, and its confidence intervals, in SI.

    Raises
    ------
    NoSolutionError
        If the readings do not follow the pumping or cannot tell the transmissivity, or `skip_first` leaves too few.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> interpretation = interpreted(wellmath.load(shipped.design("pumping-test")).inputs)
    >>> interpretation.preferred
    'barrier'
    >>> round(interpretation.chosen.aquifer.transmissivity * 86_400, -1)  # m²/d
    300.0
    """
    return _interpret_cached(_CacheEntry(_cache_key(test), test))
