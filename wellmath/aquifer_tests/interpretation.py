"""Every model fitted to a test, and the simplest one that its readings allow."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from wellmath.aquifer_tests import scatter, thinning
from wellmath.aquifer_tests.fitting import Fit, fit
from wellmath.aquifer_tests.inputs import MODELS, PumpingTest
from wellmath.aquifer_tests.readings import FEWEST, Record, record_of
from wellmath.aquifer_tests.superposition import Superposition
from wellmath.equations import aquifer as eq
from wellmath.study import Amount, NoSolutionError, Text, phrase

# A model whose score is worse than another's by this much is rejected.
DECISIVE = 12.0
# A smaller difference than this tells two models apart in no way.
HINT = 4.0
# Leakage or a boundary is seen once it has changed the slope against log time by this share.
SEEN = 0.25
# Usual values, for where the test cannot tell.
CONFINED_STORATIVITY, SPECIFIC_YIELD = 1e-4, 0.1
# In m²/s, beyond any aquifer.
MAX_TRANSMISSIVITY = 100.0
# The ratio of an interval's ends from which its value is unknown.
UNTOLD = 100
_NOT_FOLLOWING = Text(
    "the readings do not follow the pumping; check the times of the rates, the static level, and that a "
    "drawdown or a level grows as the water falls"
)


@dataclass(frozen=True, eq=False)
class Interpretation:
    """`whole` has every reading, and `terms` those that were fitted. `preferred` is the model that the data choose."""

    whole: Record
    terms: Superposition
    skipped: float
    storativity_assumed: bool
    fits: dict[str, Fit]
    scores: dict[str, float]
    preferred: str
    chosen: Fit
    intervals: dict[str, scatter.Interval]

    @property
    def averaged(self) -> bool:
        return thinning.averaged(self.whole).count < self.whole.count

    def rejects(self, model: str) -> bool:
        return self.scores[model] > self.scores[self.preferred] + DECISIVE

    def cannot_tell(self, name: str) -> bool:
        low, high = self.intervals.get(name, (1.0, 1.0))
        return high > UNTOLD * low

    def sees(self, model: str) -> bool:
        return _seen(self.terms, self.fits[model])


def _seen(terms: Superposition, one: Fit) -> bool:
    if one.onset is None:
        return True
    if one.model == "leaky":
        return bool(-np.expm1(-terms.record.span / one.onset) > SEEN)
    # A barrier that acts from the first reading on only halves the transmissivity.
    at_first = np.exp(-one.onset / terms.shortest) if one.model == "barrier" else 0.0
    return bool(np.exp(-one.onset / terms.record.span) - at_first > SEEN)


def _matters(terms: Superposition, one: Fit, confined: Fit) -> bool:
    """No real aquifer is uniform, so fine readings would else reject the simplest model for a trifle."""
    slope = terms.record.rates.flow.max() / (4 * np.pi * confined.aquifer.transmissivity)
    parted = np.abs(one.residuals - confined.residuals).max()
    return bool(parted > SEEN * min(slope, SEEN * np.abs(terms.value).max()))


def _preferred(terms: Superposition, fits: dict[str, Fit], scores: dict[str, float]) -> str:
    if len(terms.value) < 2 * FEWEST:
        return "confined"
    better = [name for name in fits if _seen(terms, fits[name]) and scores[name] < scores["confined"] - DECISIVE]
    better = [name for name in better if _matters(terms, fits[name], fits["confined"])]
    return min(better, key=scores.__getitem__, default="confined")


def _with(whole: Record, terms: Superposition, skipped: float, test: PumpingTest, assumed: bool) -> Interpretation:
    usual = SPECIFIC_YIELD if test.saturated_thickness else CONFINED_STORATIVITY
    held = usual if assumed else test.storativity and float(test.storativity)
    fits = {"confined": fit(terms, "confined", held)}
    fits |= {name: fit(terms, name, held, fits["confined"]) for name in MODELS.options if name != "confined"}
    scores = {name: scatter.score(terms, one) for name, one in fits.items()}
    preferred = _preferred(terms, fits, scores)
    chosen = fits[test.model or preferred]
    intervals = scatter.intervals(terms, chosen, bool(held))
    if not test.model:
        rivals = (one for name, one in fits.items() if scores[name] < scores[preferred] + HINT and _seen(terms, one))
        ends = [end for one in rivals for end in scatter.intervals(terms, one, bool(held))["transmissivity"]]
        intervals["transmissivity"] = (min(ends), max(ends))
    return Interpretation(whole, terms, skipped, assumed, fits, scores, preferred, chosen, intervals)


def _fitted_readings(whole: Record, test: PumpingTest) -> tuple[Superposition, float]:
    record = thinning.averaged(whole)
    skipped = thinning.casing_time(record) if test.skip_first is None else float(test.skip_first)
    kept = thinning.without_first(record, skipped)
    if kept.count < FEWEST and test.skip_first:
        raise NoSolutionError(Text("skip_first leaves too few readings to fit"))
    if kept.count < FEWEST:
        return Superposition(record), 0.0
    return Superposition(kept, with_casing=skipped > 0 and test.skip_first is None), skipped


def _require_a_cone(found: Interpretation) -> None:
    values = found.terms.value
    explained = found.chosen.error < 0.9 * np.std(values) or found.chosen.error < 0.1 * np.mean(values)
    if not explained:
        said = phrase("{cause}. The farthest off is {time} after the start")
        worst = float(found.terms.time[np.abs(found.chosen.residuals).argmax()])
        raise NoSolutionError(Text(said, cause=_NOT_FOLLOWING, time=Amount(worst, "min", 4)))
    if found.chosen.aquifer.transmissivity > MAX_TRANSMISSIVITY:
        words = Text(
            "the drawdown does not grow from one reading to the next, so they cannot tell the transmissivity; that "
            "takes readings from the first minutes, or a piezometer"
        )
        raise NoSolutionError(words)


@dataclass(frozen=True)
class _Same:
    """Tests are the same if they share their lists, and all else that a fit reads."""

    key: tuple[Any, ...]
    test: PumpingTest = field(compare=False)


@lru_cache(maxsize=4)
def _interpreted(same: _Same) -> Interpretation:
    test = same.test
    whole = record_of(test)
    terms, skipped = _fitted_readings(whole, test)
    if terms.value.sum() <= 0:
        raise NoSolutionError(_NOT_FOLLOWING)
    in_the_well_alone = all(one.distance is None for one in terms.record.series)
    found = _with(whole, terms, skipped, test, in_the_well_alone and not test.storativity)
    if terms.fading is not None and found.chosen.aquifer.transmissivity > MAX_TRANSMISSIVITY:
        # The level settled so soon that the casing's term has taken all of its fall.
        terms = Superposition(terms.record)
        found = _with(whole, terms, skipped, test, found.storativity_assumed)
    _require_a_cone(found)
    if found.cannot_tell("storativity"):
        assuming = _with(whole, terms, skipped, test, assumed=True)
        if assuming.scores[assuming.chosen.model] < found.scores[found.chosen.model] + DECISIVE:
            return assuming
    return found


def interpreted(test: PumpingTest) -> Interpretation:
    """Remembered, since a field or a sweep asks many times."""
    lists = map(id, (test.rates, test.observations, test.piezometers))
    numbers = (test.start, test.static_depth, test.storativity, test.skip_first, test.radius, test.saturated_thickness)
    equations = (one.now for one in (eq.ARGUMENT, eq.LEAKAGE, eq.CONE))
    key = (*lists, *(None if one is None else float(one) for one in numbers), test.model, *equations)
    return _interpreted(_Same(key, test))
