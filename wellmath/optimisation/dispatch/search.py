"""The search among many pumps, and for speeds: solve each single change, add up their effects, and solve what promises.

Every answer is a solved one. It is not always the best: docs/verification.md gives the gap.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from itertools import product
from typing import Self

import numpy as np

from wellmath.optimisation.dispatch.enumeration import every_set
from wellmath.optimisation.dispatch.margins import Effects
from wellmath.optimisation.dispatch.states import OFF, Pumps, States

MAX_ROUNDS = 25
FEW_CHOICES = 64
# Of the speed.
FIRST_STEP, LAST_STEP = 0.008, 0.002
# Drives are trimmed to this share over the demand, so that rounding never leaves them short.
OVER = 1e-4
# In W: keeps a state that breaks its own well's limits from being chosen while there is another.
PENALTY = 1e8


@dataclass(frozen=True)
class EvaluatedSettings:
    """Solved settings, a column each. `faulty` has a row for each site, and a last one for the mains."""

    settings: np.ndarray
    flow: np.ndarray
    power: np.ndarray
    faulty: np.ndarray

    def __getitem__(self, chosen: np.ndarray) -> Self:
        return type(self)(*(getattr(self, part.name)[..., chosen] for part in fields(self)))

    def __add__(self, other: Self) -> Self:
        pairs = ((getattr(self, part.name), getattr(other, part.name)) for part in fields(self))
        return type(self)(*(np.concatenate(pair, axis=-1) for pair in pairs))

    def scores(self, demand: np.ndarray | float) -> np.ndarray:
        """Less is better, row by row: the limits broken, the flow lacking, the energy. They are rounded, so that among
        equal pumps the same are chosen on every machine."""
        lacking = np.ceil(np.maximum(demand - self.flow, 0.0) * 1e9)
        return np.array([self.faulty.sum(axis=0), lacking, (self.power / np.maximum(self.flow, 1e-9)).round(1)])

    def meets(self, demand: np.ndarray | float) -> np.ndarray:
        return ~self.faulty.any(axis=0) & (self.flow >= demand) & (self.flow > 0)


def _firsts(task: np.ndarray, scores: np.ndarray, count: int) -> np.ndarray:
    """The columns of each task's best few, in the order of the tasks."""
    order = np.lexsort((*scores[::-1], task))
    return order[np.arange(len(order)) - np.searchsorted(task[order], task[order]) < count]


@dataclass(frozen=True)
class Search:
    """A *task* is a choice of one well for each site, with a demand."""

    pumps: Pumps
    solve: Callable[[np.ndarray], EvaluatedSettings]

    def _effects(self, centre: np.ndarray, states: States) -> tuple[Effects, np.ndarray, EvaluatedSettings]:
        """With what each state adds to the power, and all that was solved, the centre first."""
        singles = np.where(self.pumps.site[:, None] == states.site, states.settings, centre[:, None])
        differs = (singles != centre[:, None]).any(axis=0)
        tried = self.solve(np.column_stack([centre, singles[:, differs]]))
        column = np.cumsum(differs) * differs
        more_power = tried.power[column] - tried.power[0] + PENALTY * tried.faulty[states.site, column]
        repeated = np.diff(states.table, axis=1, prepend=-1) == 0
        effects = Effects(tried.flow[0], tried.power[0], (tried.flow[column] - tried.flow[0])[states.table])
        return effects, np.where(repeated, np.inf, more_power[states.table]), tried

    def _trimmed(self, start: EvaluatedSettings, demands: np.ndarray) -> EvaluatedSettings:
        """All the driven pumps are sped up or slowed alike until they just meet the demand, by the secant method."""
        pumps, aim = self.pumps, demands * (1 + OVER)
        moving = pumps.driven[:, None] & (start.settings > 0)
        last, factor, slope = start, np.ones(len(aim)), 3 * np.maximum(start.flow, aim)
        for _ in range(8):
            step = np.clip((aim - last.flow) / slope, -0.1, 0.1)
            factor = factor + step
            speeds = np.clip(start.settings * factor, pumps.slowest[:, None], pumps.fastest[:, None])
            now = self.solve(np.where(moving, speeds, start.settings))
            gained, last = now.flow - last.flow, now
            stuck = gained * step <= 0
            slope = np.where(stuck, slope, gained / np.where(stuck, 1.0, step))
            if (stuck | (np.abs(now.flow / aim - 1) < 0.9 * OVER)).all():
                break
        return last

    def _best(
        self, tried: EvaluatedSettings, task: np.ndarray, demands: np.ndarray, prices: np.ndarray, trims: int
    ) -> EvaluatedSettings:
        driven = np.flatnonzero((self.pumps.driven[:, None] & (tried.settings > 0)).any(axis=0))
        if driven.size:
            some, own = tried[driven], task[driven]
            lacking = demands[own] - some.flow
            at_fastest = (some.settings >= self.pumps.fastest[:, None] * (some.settings > 0)).all(axis=0)
            hopeless = some.faulty.any(axis=0) | (at_fastest & (lacking > 0))
            # What it would take at just the demand; a long way from that, the price says little.
            expected = some.power + prices[own] * (lacking + 0.1 * np.abs(lacking))
            picked = _firsts(own, np.array([hopeless, expected.round(3)]), trims)
            tried, task = tried + self._trimmed(some[picked], demands[own[picked]]), np.append(task, own[picked])
        return tried[_firsts(task, tried.scores(demands[task]), 1)]

    def _usable(self, more_power: np.ndarray, states: States, wells: np.ndarray) -> np.ndarray:
        well = states.well[states.table]
        return np.where((well == OFF) | (well == wells[..., None]), more_power, np.inf)

    def _every_choice(self, states: States, wells: np.ndarray) -> np.ndarray | None:
        """Task after task, if each has few."""
        repeated = np.diff(states.table, axis=1, prepend=-1) == 0
        usable = np.isfinite(self._usable(np.where(repeated, np.inf, 0.0), states, wells))
        if math.prod(usable[0].sum(axis=1).tolist()) > FEW_CHOICES:
            return None
        return np.array([choice for own in usable for choice in product(*map(np.flatnonzero, own))])

    def screened(self, centre: np.ndarray, wells: np.ndarray, demands: np.ndarray) -> EvaluatedSettings:
        """One round for many tasks (the rows of `wells`) that are all near the centre."""
        states = self.pumps.states(centre, FIRST_STEP)
        if not self.pumps.driven.any() and (every := self._every_choice(states, wells)) is not None:
            tried, task = (
                self.solve(self.pumps.setting_of(states, every)),
                np.arange(len(every)) // (len(every) // len(wells)),
            )
            return tried[_firsts(task, tried.scores(demands[task]), 1)]
        effects, more_power, _ = self._effects(centre, states)
        usable = self._usable(more_power, states, wells)
        prices, priced = effects.priced(usable, demands)
        each, choices = 4 if self.pumps.sites <= 12 else 1, []
        for own, price, base, demand in zip(usable, prices, priced, demands, strict=True):
            near = effects.nearest(own)
            found = [near[None], *(effects.around(own, one, price, demand, each) for one in (base, near))]
            choices.append(np.array(list(dict.fromkeys(map(tuple, np.vstack(found).tolist())))))
        task = np.repeat(np.arange(len(choices)), [len(one) for one in choices])
        return self._best(self.solve(self.pumps.setting_of(states, np.vstack(choices))), task, demands, prices, 3)

    def _round(self, centre: np.ndarray, wells: np.ndarray, demand: float, step: float) -> EvaluatedSettings:
        states = self.pumps.states(centre, step)
        effects, more_power, singles = self._effects(centre, states)
        usable, demands = self._usable(more_power, states, wells), np.array([demand])
        prices, (base,) = effects.priced(usable[None], demands)
        most = 3 if self.pumps.driven.any() else 4
        choices = [effects.around(usable, one, prices[0], demand, 12, most) for one in (base, effects.nearest(usable))]
        if self.pumps.driven.any():
            choices.append(effects.with_close_calls_turned(usable, states.well[states.table] == OFF, demand))
        tried = singles + self.solve(self.pumps.setting_of(states, np.unique(np.vstack(choices), axis=0)))
        foreign = (tried.settings > 0) & (self.pumps.well != wells[self.pumps.site])[:, None]
        tried = tried[np.flatnonzero(~foreign.any(axis=0))]
        return self._best(tried, np.zeros(len(tried.flow), dtype=int), demands, prices, 12)

    def enumerated(self, start: np.ndarray, demand: float) -> EvaluatedSettings:
        """For a few pumps of fixed speed, with one well at each site. Of equal settings, `start` is kept."""
        pumps, settings = self.pumps, [(self.pumps.available * self.pumps.fastest)[:, None]]
        if not pumps.kept:
            sets = np.zeros((len(start), 2 ** pumps.available.sum()))
            sets[pumps.available] = every_set(pumps.available.sum())
            settings = [start[:, None], sets * pumps.fastest[:, None]]
        tried = self.solve(np.hstack(settings))
        return tried[_firsts(np.zeros(len(tried.flow)), tried.scores(demand), 1)]

    def descended(self, start: np.ndarray, wells: np.ndarray, demand: float) -> EvaluatedSettings:
        """One task, round after round until nothing is gained."""
        step = FIRST_STEP
        best = self._round(start, wells, demand, step)
        for _ in range(MAX_ROUNDS):
            found = self._round(best.settings[:, 0], wells, demand, step)
            before, after = (one.scores(demand)[:, 0] for one in (best, found))
            best = found if tuple(after) < tuple(before) else best
            if (before - after <= 3e-4 * before * [0, 0, 1]).all():
                step /= 3
                if step < LAST_STEP or not (self.pumps.driven & (best.settings[:, 0] > 0)).any():
                    break
        return best

    def from_scratch(self, wells: np.ndarray, demand: float, likely: np.ndarray | None = None) -> EvaluatedSettings:
        """From all the pumps, or a likely setting; and from none, unless that has drives to go by."""
        pumps = self.pumps
        every = np.where(pumps.available & (pumps.well == wells[pumps.site]), pumps.fastest, 0.0)
        best = self.descended(every if likely is None else likely, wells, demand)
        if pumps.kept or (best.meets(demand)[0] and 2 * pumps.driven.sum() > pumps.available.sum()):
            return best
        both = best + self.descended(0 * every, wells, demand)
        return both[_firsts(np.zeros(2), both.scores(demand), 1)]
