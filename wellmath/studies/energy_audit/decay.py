"""The law by which a well's specific capacity declines, fitted to its tests and to other wells.

The specific capacity q has two parts. The gain of the latest regeneration fades exponentially at a rate of its own,
and the rest declines more slowly (`equations.survey.TWO_RATE_DECAY`). `own_law` fits the two rates to one well's tests
by weighted least squares. Most wells have too few tests for that alone, so `blended` shrinks the fit towards the
constants of other wells. The longer and the more consistent a well's history is, the more its own rates count.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from wellmath import units
from wellmath.equations import survey as eq

YEAR = units.to_si(1.0, "yr")
# One test: its time in s, the specific capacity in m²/s, and whether it is the first test after a regeneration.
Record = tuple[float, float, bool]
# The least relative error of a test. Without it, a few equal values close together in time would fit perfectly.
PRECISION = 0.005
# The search for the rate at which a gain fades: its range in 1/yr, and the size and number of its grids.
_FADING_RANGE = (0.01, 20.0)
_GRID_POINTS = 41
_GRIDS = 3


@dataclass(frozen=True)
class Experience:
    """The constants of decline that are known from other wells. The time t is in years.

    `make validate` fits them to 994 wells of another utility (Kompetenzzentrum Wasser Berlin, dwc.wells).

    Attributes
    ----------
    loss, slowing : float
        ln q falls by `loss` · t^`slowing`.
    fading : float
        The rate at which a regeneration's gain fades, 1/yr.
    worth, clean : float
        A history whose scatter is `clean` in a year counts as much as the other wells once it covers `worth` years.
    below, above, widening : float
        The 80 % band. In ln q, one forecast in ten is too high by more than `below` · t^`widening`, and one in ten is
        too low by more than `above` · t^`widening`.
    """

    loss: float = 0.238
    slowing: float = 0.247
    fading: float = 1.9
    worth: float = 30.0
    clean: float = 0.1
    below: float = 0.589
    above: float = 0.319
    widening: float = 0.2


OTHER_WELLS = Experience()


class OwnLaw(NamedTuple):
    """The law of decline fitted to one well's tests alone. The defaults stand for a well without usable tests.

    Attributes
    ----------
    years : float
        The total length of the spans between tests that were fitted, yr.
    rate : float
        The rate of decline, 1/yr. It is negative if the well has improved.
    fading : float
        The rate at which a regeneration's gain fades, 1/yr. It has a meaning only if `followed`.
    followed : bool
        Whether any fitted span follows a regeneration that gained something.
    scatter : float
        The standard deviation of the residuals in ln q, for a span of one year.
    spare : int
        The degrees of freedom: the number of spans less the number of rates fitted.
    """

    years: float = 0.0
    rate: float = 0.0
    fading: float = 0.0
    followed: bool = False
    scatter: float = 1.0
    spare: int = 0


class Band(NamedTuple):
    """A forecast and the ends of its 80 % band, each as a share of the specific capacity at the start."""

    low: Any
    middle: Any
    high: Any


@dataclass(frozen=True)
class Decay:
    """The constants of `TWO_RATE_DECAY` for one well.

    Attributes
    ----------
    rate : float
        The rate of decline that comes from the well's own tests, 1/s.
    loss : float
        The fall of ln q in the first year that is borrowed from other wells.
    fading : float
        The rate at which a regeneration's gain fades, 1/s.
    gain : float
        The share of the specific capacity that is such a gain, and is still to fade.
    own_weight : float
        The weight of the well's own tests against the other wells, from 0 to 1.
    experience : Experience
        The constants of the other wells.
    """

    rate: float
    loss: float
    fading: float
    gain: float
    own_weight: float
    experience: Experience = OTHER_WELLS

    def middle(self, time: Any) -> Any:
        """Return the share of the specific capacity that is expected to be left after `time` seconds."""
        # No tests under a year apart were fitted, so the first year's loss is spread evenly over it.
        slowing = np.where(np.asarray(time) < YEAR, 1.0, self.experience.slowing)[()]
        return eq.TWO_RATE_DECAY(
            q_0=1.0, G=self.gain, gamma=self.fading, tau=time, beta=self.rate, b_1=self.loss, n_b=slowing, tau_1=YEAR
        )

    def left(self, time: Any) -> Band:
        """Return the share of the specific capacity that is left after `time` seconds, with its 80 % band."""
        middle = self.middle(time)
        years = time / YEAR
        width = np.minimum(years, years**self.experience.widening)
        low = middle * np.exp(-self.experience.below * width)
        high = middle * np.exp(self.experience.above * width)
        return Band(low, middle, high)


class _Regeneration(NamedTuple):
    """The time of a regeneration in s, and the specific capacity that it gained in m²/s."""

    time: float
    gain: float


def _latest_regenerations(tests: Sequence[Record]) -> list[_Regeneration]:
    """Return the latest regeneration up to each test. Before the first regeneration, the gain is zero."""
    first_time, _, _ = tests[0]
    latest = _Regeneration(first_time, 0.0)
    regenerations = [latest]
    for (_, capacity_before, _), (time, capacity, regenerated) in pairwise(tests):
        if regenerated:
            latest = _Regeneration(time, max(capacity - capacity_before, 0.0))
        regenerations.append(latest)
    return regenerations


def _span_ends(tests: Sequence[Record]) -> list[int]:
    """Return the index of each test that is later than the test before it, with no regeneration between the two."""
    ends = []
    for index, ((time_before, _, _), (time, _, regenerated)) in enumerate(pairwise(tests), start=1):
        if time > time_before and not regenerated:
            ends.append(index)
    return ends


def own_law(tests: Sequence[Record]) -> OwnLaw:
    """Fit the law of decline to one well's tests, which are in order of time.

    The rate is the least-squares fit to the falls of ln q between successive tests, each weighted by 1 / its span.
    A regeneration's gain gets a rate of its own only if that leaves less scatter than a single rate does. This second
    rate is found by a grid search, which is refined around its best point.
    """
    ends = np.array(_span_ends(tests))
    if not ends.size:
        return OwnLaw()
    times, capacities, _ = np.transpose(tests)
    regeneration_times, gains = np.transpose(_latest_regenerations(tests))
    spans = (times[ends] - times[ends - 1]) / YEAR
    followed = bool(gains[ends].any())

    def fit(lasting: np.ndarray, degrees_of_freedom: int) -> tuple[Any, Any]:
        """Return the rate and the scatter for each row of capacities from which the fading gain has been removed."""
        falls = np.log(lasting[..., ends - 1] / lasting[..., ends])
        rate = falls.sum(axis=-1) / spans.sum()
        residuals = (falls - rate[..., None] * spans) * (lasting / capacities)[..., ends]
        sum_of_squares = ((residuals**2 + PRECISION**2) / spans).sum(axis=-1)
        return rate, np.sqrt(sum_of_squares / max(degrees_of_freedom, 1))

    rate, scatter = fit(capacities, len(ends) - 1)
    single_rate = OwnLaw(spans.sum(), rate, rate, followed, scatter, len(ends) - 1)
    if not followed or len(ends) < 3:
        return single_rate

    low, high = _FADING_RANGE
    for _ in range(_GRIDS):
        fadings = np.geomspace(low, high, _GRID_POINTS)
        lasting = capacities - gains * np.exp(-fadings[:, None] * (times - regeneration_times) / YEAR)
        rates, scatters = fit(np.maximum(lasting, 1e-3 * capacities), len(ends) - 2)
        admissible = (lasting > 0).all(axis=1) & (fadings >= rates)
        best = int(np.where(admissible, scatters, np.inf).argmin())
        low = fadings[max(best - 1, 0)]
        high = fadings[min(best + 1, _GRID_POINTS - 1)]
    if scatters[best] >= scatter or fadings[best] < rates[best]:
        return single_rate
    return OwnLaw(spans.sum(), rates[best], fadings[best], True, scatters[best], len(ends) - 2)


def latest_gain(tests: Sequence[Record], capacity: float, today: float) -> tuple[float, float]:
    """Return what the latest regeneration gained, as a share of today's `capacity`, and the time since then in s."""
    if not tests:
        return 0.0, 0.0
    latest = _latest_regenerations(tests)[-1]
    return latest.gain / capacity, max(today - latest.time, 0.0)


def blended(own: OwnLaw, gain: Any, since: Any, experience: Experience) -> Decay:
    """Return a well's law of decline, as a weighted mean of its own law and that of other wells.

    Each degree of freedom multiplies the odds on the well's own law by `experience.clean` / `own.scatter`. No well is
    forecast to improve. `gain` and `since` are the two results of `latest_gain`. They and the fields of `own` may be
    arrays, with a value for each of many wells.
    """
    scatter_penalty = np.exp(np.clip(own.spare * np.log(own.scatter / experience.clean), -50, 50))
    weight = own.years / (own.years + experience.worth * scatter_penalty)
    rate = weight * np.maximum(own.rate, 0.0) / YEAR
    # The well's own rate of fading counts only if tests followed a regeneration.
    fading_weight = np.where(own.followed, weight, 0.0)[()]
    fading = (fading_weight * np.maximum(own.fading, 0.0) + (1 - fading_weight) * experience.fading) / YEAR
    gain_left = gain * np.exp(-fading * since)
    # A well whose whole capacity has fallen below the gain that should be left has already lost that gain.
    still_fading: Any = np.where(gain_left < 1, gain_left, 0.0)
    return Decay(rate, (1 - weight) * experience.loss, fading, still_fading, weight, experience)
