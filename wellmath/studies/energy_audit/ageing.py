"""The economics of a well's clogging: what a regeneration recovers, what that saves, and when to repeat it.

`decay` gives the law by which the specific capacity q declines. At constant flow, the drawdown and the cost of pumping
against it grow as 1/q. A regeneration's saving therefore fades with its gain, which lengthens its payback (`Fading`).
The best interval between regenerations is the one with the least mean yearly cost of drawdown and regenerations
together. It is found as the root of the derivative of that cost (`with_best_interval`).

Times are in s, specific capacities in m²/s and rates in 1/s.
"""

import datetime
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from wellmath.batch import largest, real
from wellmath.equations import Equation, EquationError
from wellmath.equations import survey as eq
from wellmath.equations.derivation import name_of
from wellmath.errors import ReplacementError
from wellmath.hydraulics import water
from wellmath.hydraulics.roots import root
from wellmath.language import tr
from wellmath.studies.energy_audit.decay import OTHER_WELLS, YEAR, Band, Decay, Record, blended, latest_gain, own_law
from wellmath.studies.energy_audit.survey.inputs import CapacityTest

# The median share of their loss that a regeneration gave back to the other wells.
RECOVERY = 0.3
# A gain is said to last until only this share of it is left.
SPENT = 0.1
# No gain and no interval between regenerations is counted beyond this time.
LONGEST = 30 * YEAR
# The share of the specific capacity at which a search stops short of a fully clogged well.
NEARLY_CLOGGED = 1e-6
# Gauss–Legendre quadrature on [−1, 1].
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)


def _law_is_replaced() -> bool:
    """Tell whether the user has replaced the exponential law of decay with another law."""
    return eq.DECAY.now is not eq.DECAY


def _closed_form(equation: Equation, **values: Any) -> Any:
    """Evaluate an integral of the law of decay, and refuse a user's law whose closed form has no real value."""
    if not _law_is_replaced():
        return equation(**values)
    value: Any = np.nan
    with suppress(EquationError), np.errstate(all="ignore"):
        value = equation(**values)
    if np.iscomplexobj(value) or not np.isfinite(np.asarray(value)).all():
        raise ReplacementError(
            tr(
                "With this law of decay, {name} has no closed form that can be evaluated. Use an exponential, linear "
                "or hyperbolic law.",
                name=name_of(equation),
            )
        )
    return value


def seconds(day: datetime.date) -> float:
    """Return a date as a time in s from a fixed origin, so that dates can be subtracted."""
    return day.toordinal() * 86_400.0


def records(history: Sequence[CapacityTest], well: str) -> list[Record]:
    """Return the named well's tests in order of time. On one day, the test after a regeneration comes last."""
    tests = [test for test in history if test.well == well]
    tests.sort(key=lambda test: (test.date, test.regenerated))
    return [(seconds(test.date), test.specific_capacity, test.regenerated) for test in tests]


def _recoveries(tests: Sequence[Record], rate: float, capacity_as_new: float) -> list[float]:
    """Return the share of the lost specific capacity that each past regeneration recovered.

    The capacity just before a regeneration is that of the preceding test, aged up to that day at `rate`. A regeneration
    of a well that had lost no more than 1 % is left out.
    """
    shares = []
    for (time_before, tested_before, _), (time, after, regenerated) in pairwise(tests):
        if not regenerated:
            continue
        before = eq.DECAY(q_0=tested_before, beta=max(rate, 0.0), tau=time - time_before)
        if before < 0.99 * capacity_as_new:
            before = largest(before, 0.0)
            share = real((after - before) / (capacity_as_new - before))
            shares.append(min(max(share, 0.0), 1.0))
    return shares


@dataclass(frozen=True)
class Fading:
    """A regeneration whose gain fades with time.

    Its saving is counted against the well left alone. The slow decline is left out of both cases, which understates
    the saving a little.

    Attributes
    ----------
    before, after : float
        The specific capacity before and just after the regeneration, m²/s.
    rate : float
        The rate at which the gain fades, 1/s.
    decay : Decay, optional
        The well's law of decline. Without it, only the gain changes with time.
    """

    before: float
    after: float
    rate: float
    decay: Decay | None = None

    @property
    def lasts(self) -> float | None:
        """The time in s until nine tenths of the gain are gone, at most 30 years. None if there is no gain."""
        if self.after <= self.before:
            return None
        if not _law_is_replaced():
            return min(-math.log(SPENT) / self._rate, LONGEST)

        def unspent(time: float) -> float:
            return real(eq.DECAY(q_0=1.0, beta=self._rate, tau=time)) - SPENT

        if unspent(LONGEST) >= 0:
            return LONGEST
        return real(root(unspent, 0.0, LONGEST))

    @property
    def _rate(self) -> float:
        return max(self.rate, 1e-6 / YEAR)  # the closed form divides by it

    def left(self, time: Any) -> Band:
        """Return the share of `after` that is left `time` seconds after the regeneration, with its 80 % band."""
        decay = self.decay or Decay(rate=0.0, loss=0.0, fading=self.rate, gain=0.0, own_weight=0.0)
        lasting_share = min(self.before / self.after, 1.0) * (1 - decay.gain)
        return replace(decay, gain=1 - lasting_share).left(time)

    def worth(self, time: float) -> float:
        """Return the time in s in which the initial saving, if it held, would save as much as is saved up to `time`.

        No saving is counted after the gain has ceased to last.
        """
        lasts = self.lasts
        if lasts is None:
            return time
        time = min(time, lasts)
        return real(_closed_form(eq.GAIN_SAVING, q_1=self.before, q_2=self.after, gamma=self._rate, tau_r=time))

    def payback(self, simple: float | None) -> float | None:
        """Return the payback time in s with the saving fading, from the `simple` payback time at a constant saving.

        The result is None if the gain is gone before it has paid for the regeneration.
        """
        if not simple:
            return simple
        lasts = self.lasts
        if lasts is None:
            return simple
        if self.worth(lasts) > simple:
            return root(lambda time: self.worth(time) - simple, 0.0, lasts)
        return None


def drawdown_cost(capacity: float, flow: float, running_share: float, efficiency: float, per_joule: float) -> float:
    """Return the mean cost, per second, of the electricity that goes into the drawdown alone.

    Parameters
    ----------
    capacity : float
        The well's specific capacity, m²/s.
    flow : float
        Its flow while the pump runs, m³/s.
    running_share : float
        The share of the time that the pump runs.
    efficiency : float
        The wire-to-water efficiency.
    per_joule : float
        The price of electricity, per J.
    """
    return real(
        eq.DRAWDOWN_COST(rho=water.DENSITY, Q=flow, q_0=capacity, u=running_share, eta_o=efficiency, c_e=per_joule)
    )


@dataclass(frozen=True)
class Outlook:
    """When a limit will be passed if nothing more is repaired: the forecast, and the ends of its 80 % band.

    Each time is in s from the last reading. It is 0 if the limit is already passed, and None if that happens only
    after the years that were forecast.
    """

    earliest: float | None
    expected: float | None
    latest: float | None


@dataclass(frozen=True)
class Ageing:
    """The forecast of one well's clogging, and the best interval between its regenerations.

    Attributes
    ----------
    rate : float
        The forecast summed up as one constant rate β, 1/s. It is the rate with the same best interval if there is such
        a rate, and otherwise the rate with the same loss in ten years.
    own_rate : float or None
        The rate of decline from the well's own tests alone, 1/s.
    own_weight : float
        The weight of those tests against other wells, from 0 to 1.
    tests : int
        The number of tests.
    capacity : float or None
        Today's specific capacity, m²/s.
    recoveries : list of float
        The share of the lost capacity that each past regeneration recovered.
    recovery : float
        The share that the next regeneration should recover: the mean of `recoveries` and of the other wells' figure.
    decay : Decay
        The law of the forecast.
    capacity_after : float or None
        The specific capacity just after a regeneration, m²/s.
    drawdown_cost : float or None
        The cost of the drawdown just after a regeneration, per second.
    best_interval : float or None
        The interval between regenerations that costs least, s.
    least_cost : float or None
        The mean cost of drawdown and regenerations at that interval, per second.
    limit : Outlook or None
        When the drawdown passes its limit, or leaves the pump too little submergence.
    """

    rate: float
    own_rate: float | None
    own_weight: float
    tests: int
    capacity: float | None
    recoveries: list[float]
    recovery: float
    decay: Decay
    capacity_after: float | None = None
    drawdown_cost: float | None = None
    best_interval: float | None = None
    least_cost: float | None = None
    limit: Outlook | None = None

    def left(self, time: Any) -> Band:
        """Return the share of today's capacity that is left after `time` seconds without repairs, with its band."""
        return self.decay.left(time)

    def fading(self, after: float) -> Fading:
        """Return the course of a regeneration today that raises the specific capacity to `after`, in m²/s."""
        return Fading(self.capacity or after, after, self.decay.fading, self.decay)


def _ten_year_rate(decay: Decay) -> float:
    """Return the constant rate, in 1/s, that loses as much in ten years as this law does."""
    return -math.log(max(decay.middle(10 * YEAR), 1e-300)) / (10 * YEAR)


def of_well(tests: Sequence[Record], capacity: float | None, new: float = 0.0, today: float | None = None) -> Ageing:
    """Forecast a well's clogging from its tests and from other wells.

    Parameters
    ----------
    tests : sequence of Record
        The well's tests in order of time, as `records` gives them. There may be none.
    capacity : float or None
        Today's specific capacity, m²/s.
    new : float, optional
        The specific capacity as built, m²/s. Losses are counted from this or from the best test, whichever is higher.
    today : float, optional
        Today's date in `seconds`. By default it is the date of the last test.

    Returns
    -------
    Ageing
        The forecast, without the costs that `with_best_interval` adds.

    Examples
    --------
    A well that has lost a steady 10 % a year is forecast to go on doing so.

    >>> tests = [(year * YEAR, 1e-3 * 0.9**year, False) for year in range(0, 9, 2)]
    >>> forecast = of_well(tests, capacity=1e-3 * 0.9**8)
    >>> print(f"{forecast.left(YEAR).middle:.2f}")
    0.90
    """
    last_time = 0.0
    last_capacity = 1.0
    if tests:
        last_time, last_capacity, _ = tests[-1]
    if today is None:
        today = last_time
    fitted = own_law(tests)
    gain, since = latest_gain(tests, capacity or last_capacity, today)
    law = blended(fitted, gain, since, OTHER_WELLS)
    # `blended` works on arrays, and the results must be plain numbers.
    law = Decay(float(law.rate), float(law.loss), float(law.fading), float(law.gain), float(law.own_weight))

    tested_capacities = [tested for _, tested, _ in tests]
    capacity_as_new = max([new, *tested_capacities])
    recoveries = _recoveries(tests, _ten_year_rate(replace(law, gain=0.0)), capacity_as_new)
    return Ageing(
        rate=_ten_year_rate(law),
        own_rate=float(fitted.rate) / YEAR if fitted.years else None,
        own_weight=law.own_weight,
        tests=len(tests),
        capacity=capacity,
        recoveries=recoveries,
        recovery=(RECOVERY + sum(recoveries)) / (1 + len(recoveries)),
        decay=law,
    )


def cycle(ageing: Ageing, after: float, interval: float) -> dict[str, float]:
    """Return the values of the symbols in `BEST_CYCLE` and `CYCLE_COST` for one interval between regenerations.

    Each regeneration restores the specific capacity `after`. The slow loss that is borrowed from other wells is left
    out, since nothing shows that a regeneration undoes it.
    """
    own_decay = replace(ageing.decay, loss=0.0)
    fading = replace(ageing, decay=own_decay).fading(after)
    # The mean of q₂/q is integrated over x in [0, 1] with t = T·x², which crowds the nodes where the gain fades.
    nodes = (_NODES + 1) / 2
    times = interval * np.append(nodes**2, 1.0)
    shares_left = np.maximum(fading.left(times).middle, 1e-100)
    mean_ratio = float(_WEIGHTS @ (nodes / shares_left[:-1]))
    capacity_at_end = after * float(shares_left[-1])
    return {"T": interval, "q_2": after, "q": capacity_at_end, "m_s": mean_ratio}


def _equivalent_rate(interval: float, cost: float, first_cost: float) -> float | None:
    """Return the constant rate of decay, in 1/s, that has this best interval. A user's law may have no such rate."""

    def excess(rate: float) -> float:
        return math.asinh(_closed_form(eq.BEST_INTERVAL, K_0=first_cost, beta=rate, T=interval) / cost - 1)

    def share_left(rate: float) -> float:
        return real(eq.DECAY(q_0=1.0, beta=rate, tau=interval))

    slowest = 1e-7 / interval
    fastest = 50 / interval
    if _law_is_replaced():
        if share_left(slowest) <= NEARLY_CLOGGED:
            return None
        if share_left(fastest) <= 0:
            # The cost is infinite from the rate at which the well clogs fully within the interval.
            while share_left(fastest) <= 0:
                fastest /= 2
            fastest = root(lambda rate: share_left(rate) - NEARLY_CLOGGED, fastest, 2 * fastest)
        if excess(slowest) * excess(fastest) > 0:
            return None
    return real(root(excess, slowest, fastest))


def with_best_interval(ageing: Ageing, after: float | None, cost: float | None, first_cost: float | None) -> Ageing:
    """Add to a forecast the interval between regenerations that costs least.

    Parameters
    ----------
    ageing : Ageing
        The well's forecast.
    after : float or None
        The specific capacity that each regeneration restores, m²/s.
    cost : float or None
        The price of one regeneration.
    first_cost : float or None
        The cost of the drawdown just after a regeneration, per second.

    Returns
    -------
    Ageing
        The forecast with its costs. It has no best interval if one of the three figures is missing, or if regenerating
        does not pay at any interval up to 30 years.
    """
    ageing = replace(ageing, capacity_after=after, drawdown_cost=first_cost, best_interval=None, least_cost=None)
    if not after or not cost or not first_cost:
        return ageing

    def excess(interval: float) -> float:
        # asinh keeps the root and tames the exponential growth at long intervals.
        return math.asinh(eq.BEST_CYCLE(K_0=first_cost, **cycle(ageing, after, interval)) / cost - 1)

    if excess(LONGEST) <= 0:
        return ageing
    interval = root(excess, 0.0, LONGEST)
    least = real(eq.CYCLE_COST(C_r=cost, K_0=first_cost, **cycle(ageing, after, interval)))
    rate = _equivalent_rate(interval, cost, first_cost) or ageing.rate
    return replace(ageing, rate=rate, best_interval=interval, least_cost=least)
