"""What a well's clogging means for it: what a regeneration gives back, what that saves, and when to repeat it."""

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
from wellmath.studies.energy_audit.decay import OTHER_WELLS, YEAR, Decay, Record, blended, latest_gain, own_law
from wellmath.studies.energy_audit.survey.inputs import CapacityTest

# The median share of their loss that a regeneration gave back to the other wells.
RECOVERY = 0.3
# A gain lasts until this share of it is left.
SPENT = 0.1
# No gain and no interval is counted beyond this.
LONGEST = 30 * YEAR
# The share of the specific capacity at which a search stops short of a fully clogged well.
NEARLY_CLOGGED = 1e-6
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)


def _law_is_replaced() -> bool:
    return eq.DECAY.now is not eq.DECAY


def _closed_form(equation: Equation, **values: Any) -> Any:
    """The value of an integral of the law of decay. For a user's law, sympy's closed form may have no real value."""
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
    return day.toordinal() * 86_400.0


def records(history: Sequence[CapacityTest], well: str) -> list[Record]:
    own = sorted((one for one in history if one.well == well), key=lambda one: (one.date, one.regenerated))
    return [(seconds(one.date), one.specific_capacity, one.regenerated) for one in own]


def recoveries(tests: Sequence[Record], rate: float, new: float) -> list[float]:
    """The share of its loss that each regeneration gave back. The test before it is aged up to that day."""
    found = []
    for (earlier, before, _), (later, after, regenerated) in pairwise(tests):
        if regenerated and (low := eq.DECAY(q_0=before, beta=max(rate, 0.0), tau=later - earlier)) < 0.99 * new:
            low = largest(low, 0.0)
            found.append(min(max(real((after - low) / (new - low)), 0.0), 1.0))
    return found


@dataclass(frozen=True)
class Fading:
    """A regeneration from one specific capacity to another, whose gain fades at `rate`.

    Its saving counts against the well left alone, with the slow `decay` left out of both, which understates it a
    little. Without a `decay`, only the gain changes.
    """

    before: float
    after: float
    rate: float
    decay: Decay | None = None

    @property
    def lasts(self) -> float | None:
        """Until nine tenths of the gain are gone, and 30 years at most. None if there is no gain."""
        if self.after <= self.before:
            return None
        if not _law_is_replaced():
            return min(-math.log(SPENT) / self._rate, LONGEST)

        def unspent(time: float) -> float:
            return real(eq.DECAY(q_0=1.0, beta=self._rate, tau=time)) - SPENT

        return LONGEST if unspent(LONGEST) >= 0 else real(root(unspent, 0.0, LONGEST))

    @property
    def _rate(self) -> float:
        return max(self.rate, 1e-6 / YEAR)  # the closed form divides by it

    def left(self, time: Any) -> tuple[Any, Any, Any]:
        """The share of `after` that is left: the forecast between the ends of its 80 % band."""
        decay = self.decay or Decay(0.0, 0.0, self.rate, 0.0, 0.0)
        lasting = min(self.before / self.after, 1.0) * (1 - decay.gain)
        return replace(decay, gain=1 - lasting).left(time)

    def worth(self, time: float) -> float:
        """The time at the first saving that would save as much as it does up to `time`, or for as long as it lasts."""
        if (lasts := self.lasts) is None:
            return time
        time = min(time, lasts)
        return real(_closed_form(eq.GAIN_SAVING, q_1=self.before, q_2=self.after, gamma=self._rate, tau_r=time))

    def payback(self, simple: float | None) -> float | None:
        """None if the saving is gone before it has paid."""
        if not simple or (lasts := self.lasts) is None:
            return simple
        return root(lambda time: self.worth(time) - simple, 0.0, lasts) if self.worth(lasts) > simple else None


def drawdown_cost(capacity: float, flow: float, share: float, efficiency: float, per_joule: float) -> float:
    return real(eq.DRAWDOWN_COST(rho=water.DENSITY, Q=flow, q_0=capacity, u=share, eta_o=efficiency, c_e=per_joule))


@dataclass(frozen=True)
class Outlook:
    """Times from the last reading, without repairs: the forecast between the ends of its 80 % band. 0 is now, and
    None beyond the years looked at."""

    earliest: float | None
    expected: float | None
    latest: float | None


@dataclass(frozen=True)
class Ageing:
    """`decay` is the forecast's law. `rate` sums it up as one constant β: that with the same best interval if there is
    one, and else with the same loss in ten years. `recovery` is the share of its loss that the next regeneration should
    give back, from the well's own `recoveries` and other wells'. `drawdown_cost` is per second just after it. `limit`
    is when the drawdown passes its limit, or uncovers the pump."""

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

    def left(self, time: Any) -> tuple[Any, Any, Any]:
        """The share of today's capacity that is left without repairs: the forecast between the ends of its band."""
        return self.decay.left(time)

    def fading(self, after: float) -> Fading:
        return Fading(self.capacity or after, after, self.decay.fading, self.decay)


def _ten_year_rate(decay: Decay) -> float:
    return -math.log(max(decay.middle(10 * YEAR), 1e-300)) / (10 * YEAR)


def of_well(tests: Sequence[Record], capacity: float | None, new: float = 0.0, today: float | None = None) -> Ageing:
    """`capacity` is today's, and `new` that as built. `today` is in `seconds`, by default those of the last test."""
    own = own_law(tests)
    last_time, last_capacity, _ = tests[-1] if tests else (0.0, 1.0, False)
    gain, since = latest_gain(tests, capacity or last_capacity, last_time if today is None else today)
    law = blended(own, gain, since, OTHER_WELLS)
    law = Decay(float(law.rate), float(law.loss), float(law.fading), float(law.gain), float(law.own_weight))
    best = max([new, *(one for _, one, _ in tests)])
    given_back = recoveries(tests, _ten_year_rate(replace(law, gain=0.0)), best)
    expected = (RECOVERY + sum(given_back)) / (1 + len(given_back))
    own_rate = float(own.rate) / YEAR if own.years else None
    return Ageing(_ten_year_rate(law), own_rate, law.own_weight, len(tests), capacity, given_back, expected, law)


def cycle(ageing: Ageing, after: float, interval: float) -> dict[str, float]:
    """The values for `BEST_CYCLE`, if each regeneration restores `after`. The slow loss that is borrowed from other
    wells is left out: nothing shows that a regeneration undoes it."""
    fading = replace(ageing, decay=replace(ageing.decay, loss=0.0)).fading(after)
    # The nodes crowd towards the start, where the gain fades.
    places = (_NODES + 1) / 2
    left = np.maximum(fading.left(interval * np.append(places**2, 1.0))[1], 1e-100)
    return {"T": interval, "q_2": after, "q": after * float(left[-1]), "m_s": float(_WEIGHTS @ (places / left[:-1]))}


def _equivalent_rate(interval: float, cost: float, first_cost: float) -> float | None:
    """The constant rate of decay, in 1/s, that has this best interval. A user's law may have no such rate."""

    def excess(rate: float) -> float:
        return math.asinh(_closed_form(eq.BEST_INTERVAL, K_0=first_cost, beta=rate, T=interval) / cost - 1)

    def share_left(rate: float) -> float:
        return real(eq.DECAY(q_0=1.0, beta=rate, tau=interval))

    slowest, fastest = 1e-7 / interval, 50 / interval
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


def priced(ageing: Ageing, after: float | None, cost: float | None, first_cost: float | None) -> Ageing:
    """`first_cost` is that of the drawdown per second, just after a regeneration. There is no best interval if
    regenerating does not pay at any up to 30 years."""
    ageing = replace(ageing, capacity_after=after, drawdown_cost=first_cost, best_interval=None, least_cost=None)
    if not after or not cost or not first_cost:
        return ageing

    def excess(interval: float) -> float:
        return math.asinh(eq.BEST_CYCLE(K_0=first_cost, **cycle(ageing, after, interval)) / cost - 1)

    if excess(LONGEST) <= 0:
        return ageing
    interval = root(excess, 0.0, LONGEST)
    least = real(eq.CYCLE_COST(C_r=cost, K_0=first_cost, **cycle(ageing, after, interval)))
    rate = _equivalent_rate(interval, cost, first_cost) or ageing.rate
    return replace(ageing, rate=rate, best_interval=interval, least_cost=least)
