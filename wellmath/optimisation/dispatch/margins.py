"""Which changes promise most, if the effects of single changes simply added up."""

from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

MAX_MOVES = 24
# In J/m³.
MIN_PRICE, MAX_PRICE = 1e3, 1e12
# The effects do not quite add up, so flows a little short of the demand, and over it, are tried too: by these shares
# of one well's flow.
SPARES = (-0.4, -0.1, -0.025, 0.0, 0.025, 0.1)


@cache
def _picks(count: int, most: int) -> np.ndarray:
    picks = (some + (count,) * (most - size) for size in range(most + 1) for some in combinations(range(count), size))
    return np.array(list(picks))


def apart(groups: np.ndarray, most: int = 3) -> np.ndarray:
    """Each row picks at most so many items, no two of one group. The place after the last item stands for none."""
    picks = _picks(len(groups), most)
    picked = np.append(groups, -1)[picks].T
    clash = np.zeros(len(picks), dtype=bool)
    for first, second in combinations(picked, 2):
        clash |= (first == second) & (first >= 0)
    return picks[~clash]


@dataclass(frozen=True)
class Effects:
    """What each state (a column) of each site (a row) adds to the `flow` and the `power` of the centre. Where a method
    takes `more_power`, that is infinite for the states that may not be used."""

    flow: float
    power: float
    more_flow: np.ndarray

    def priced(self, more_power: np.ndarray, demands: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For several tasks at once: the least price of water at which each site's own best state meets the demand, and
        pays for the mean cubic metre. Gives those prices and states."""
        low, high = np.full(len(demands), MIN_PRICE), np.full(len(demands), MAX_PRICE)
        tasks, sites = np.ogrid[: len(demands), : len(self.more_flow)]

        def chosen(price: np.ndarray) -> np.ndarray:
            return (more_power - price[:, None, None] * self.more_flow).argmin(axis=2)

        for _ in range(17):
            price = np.sqrt(low * high)
            states = chosen(price)
            flow = self.flow + self.more_flow[sites, states].sum(axis=1)
            enough = (flow >= demands) & (price * flow >= self.power + more_power[tasks, sites, states].sum(axis=1))
            low, high = np.where(enough, low, price), np.where(enough, price, high)
        return high, chosen(high)

    def nearest(self, more_power: np.ndarray) -> np.ndarray:
        """The states that change least."""
        return (np.abs(self.more_flow) + 1e-9 * np.abs(more_power)).argmin(axis=-1)

    def _moves(self, more_power: np.ndarray, base: np.ndarray, price: float) -> tuple[np.ndarray, np.ndarray]:
        """The sites and states that lose least at this price; of each site, two before any third."""
        sites = np.arange(len(base))
        loss = more_power - price * self.more_flow
        loss = loss - loss[sites, base][:, None]
        loss[sites, base] = np.inf
        later = loss.argsort(axis=1, kind="stable").argsort(axis=1) > 1
        order = np.lexsort((loss.round(6).ravel(), (later | np.isinf(loss)).ravel()))[:MAX_MOVES]
        return np.divmod(order[np.isfinite(loss.ravel()[order])], loss.shape[1])

    def around(
        self, more_power: np.ndarray, base: np.ndarray, price: float, demand: float, each: int, most: int = 3
    ) -> np.ndarray:
        """The best choices that differ from `base` in at `most` so many sites: a few for each of SPARES."""
        sites, states = self._moves(more_power, base, price)
        picks, every = apart(sites, most), np.arange(len(base))

        def after(start: float, more: np.ndarray) -> np.ndarray:
            changes = np.append(more[sites, states] - more[sites, base[sites]], 0.0)
            return start + more[every, base].sum() + changes[picks].sum(axis=1)

        flow, power = after(self.flow, self.more_flow), after(self.power, more_power)
        order = (power / np.maximum(flow, 1e-9)).round(1).argsort(kind="stable")
        one_well = np.ptp(self.more_flow, axis=1).max()
        best = [order[flow[order] >= demand + spare * one_well][:each] for spare in SPARES]
        if not len(best[-1]):
            best.append((-flow.round(9)).argsort(kind="stable")[:each])
        picks = picks[np.unique(np.concatenate(best))]
        choices = np.tile(np.append(base, 0), (len(picks), 1))
        choices[np.arange(len(picks))[:, None], np.append(sites, -1)[picks]] = np.append(states, 0)[picks]
        return choices[:, :-1]

    def with_close_calls_turned(self, more_power: np.ndarray, off: np.ndarray, demand: float) -> np.ndarray:
        """Drives can make up for any well. So the wells whose running is a close call are turned the other way, one or
        two at a time, and the rest priced anew."""
        (price,), (states,) = self.priced(more_power[None], np.array([demand]))
        loss = more_power - price * self.more_flow
        as_chosen = off == off[np.arange(len(states)), states][:, None]
        regret = np.where(as_chosen, np.inf, loss).min(axis=1) - loss.min(axis=1)
        close = [site for site in regret.argsort(kind="stable")[:6].tolist() if np.isfinite(regret[site])]
        turned = [list(some) for size in (0, 1, 2) for some in combinations(close, size)]
        tasks = np.repeat(more_power[None], len(turned), axis=0)
        for task, sites in zip(tasks, turned, strict=True):
            task[sites] = np.where(as_chosen[sites], np.inf, task[sites])
        return self.priced(tasks, np.full(len(turned), demand))[1]
