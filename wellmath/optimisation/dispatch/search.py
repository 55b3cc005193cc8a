"""Local search for the pumps to run and their speeds, where the settings are too many to enumerate.

Each round starts from a *centre*, the best setting so far, and has four steps.

1. The network is solved, as one batch, for every change of a single site's state.
2. These marginal effects make an additive model, from which Lagrangian `relaxation` proposes combined changes.
3. The proposals are solved, as a second batch.
4. In the most promising ones, the speeds are adjusted by the secant method until the flow just meets the demand.

The best setting solved becomes the next centre. When a round gains nothing, the grid of speeds around the centre is
refined, and at last the search stops. So every answer has been solved in the full network, but it may be only a local
optimum: docs/verification.md gives the gap. The package's docstring defines *setting*, *site*, *state* and *task*.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np

from wellmath.optimisation.dispatch.enumeration import every_subset
from wellmath.optimisation.dispatch.relaxation import AdditiveModel
from wellmath.optimisation.dispatch.states import Pumps, States

MAX_ROUNDS = 25
# A round must save more than this share of the energy to count as progress.
MIN_GAIN = 3e-4
# The step of the fine grid of speeds, as a share of the speed.
FIRST_STEP = 0.008
MIN_STEP = 0.002
# In a full round: the neighbouring settings proposed for each target flow near the demand, and the settings whose
# speeds are then adjusted to the demand.
NEIGHBOURS = 12
ADJUSTED = 12
# The same for the quick search in `screened`, which takes a single neighbour in a field of more than FEW_SITES.
SCREENED_NEIGHBOURS = 4
SCREENED_ADJUSTED = 3
FEW_SITES = 12
# Screening enumerates a task that has no more choices than this.
FEW_CHOICES = 64
MAX_SECANT_STEPS = 8
# Drives are trimmed to this share over the demand, so that rounding never leaves them short.
OVERSHOOT = 1e-4
# In W: keeps a state that breaks its own well's limits from being chosen while there is another.
PENALTY = 1e8


@dataclass(frozen=True)
class EvaluatedSettings:
    """Settings of the pumps with their solved results, a column each. Indexing selects columns, and `+` joins them.

    Attributes
    ----------
    settings
        A row for each pump.
    flow
        Total flow, m³/s.
    power
        Total electric power, W.
    faulty
        True where an operating limit is broken. It has a row for each site, and a last row for the mains.
    """

    settings: np.ndarray
    flow: np.ndarray
    power: np.ndarray
    faulty: np.ndarray

    def __getitem__(self, columns: np.ndarray) -> Self:
        return type(self)(self.settings[:, columns], self.flow[columns], self.power[columns], self.faulty[:, columns])

    def __add__(self, other: Self) -> Self:
        return type(self)(
            np.concatenate((self.settings, other.settings), axis=1),
            np.concatenate((self.flow, other.flow)),
            np.concatenate((self.power, other.power)),
            np.concatenate((self.faulty, other.faulty), axis=1),
        )

    def scores(self, demand: np.ndarray | float) -> np.ndarray:
        """Three rows to minimise, in order of priority: the number of faults, the shortfall, and the specific energy.

        They are rounded, so that among equal pumps the same are chosen on every machine.
        """
        faults = self.faulty.sum(axis=0)
        shortfall = np.ceil(np.maximum(demand - self.flow, 0.0) * 1e9)
        specific_energy = (self.power / np.maximum(self.flow, 1e-9)).round(1)
        return np.array([faults, shortfall, specific_energy])

    def meets(self, demand: np.ndarray | float) -> np.ndarray:
        """For each setting, whether it delivers the demand (m³/s) within all the operating limits."""
        return ~self.faulty.any(axis=0) & (self.flow >= demand) & (self.flow > 0)

    def best(self, demand: float) -> Self:
        """The setting with the best scores; of equal ones, the first."""
        return self[_best_columns(np.zeros(len(self.flow)), self.scores(demand), 1)]

    def best_of_each_task(self, task: np.ndarray, demands: np.ndarray) -> Self:
        """The best setting of each task. `task` has, for each setting, the index of its task in `demands`."""
        return self[_best_columns(task, self.scores(demands[task]), 1)]


def _best_columns(task: np.ndarray, scores: np.ndarray, count: int) -> np.ndarray:
    """The `count` best columns of each task, in the order of the tasks. The first row of `scores` counts most."""
    order = np.lexsort((*scores[::-1], task))
    sorted_tasks = task[order]
    rank_in_task = np.arange(len(order)) - np.searchsorted(sorted_tasks, sorted_tasks)
    return order[rank_in_task < count]


def _without_repeats(rows: np.ndarray) -> np.ndarray:
    """The distinct rows, in the order in which they first occur."""
    return np.array(list(dict.fromkeys(map(tuple, rows.tolist()))))


@dataclass(frozen=True)
class Search:
    """The search for the setting that meets a demand with the least specific energy.

    Where no setting meets the demand within the limits, the methods return the one with the best `scores`, so the
    caller must ask whether the answer `meets` the demand. Their argument `wells` gives the index of the well that may
    run at each site, and demands are in m³/s.

    Attributes
    ----------
    pumps
        The pumps to choose among.
    solve
        Solves the network for a table of settings, a column each.
    """

    pumps: Pumps
    solve: Callable[[np.ndarray], EvaluatedSettings]

    def from_scratch(self, wells: np.ndarray, demand: float, likely: np.ndarray | None = None) -> EvaluatedSettings:
        """The better result of two local searches: from all the pumps (or a `likely` setting), and from no pumps.

        The second search is left out if the running pumps are fixed, or if the first meets the demand and most pumps
        have drives.
        """
        pumps = self.pumps
        if likely is None:
            likely = np.where(pumps.available & (pumps.well == wells[pumps.site]), pumps.fastest, 0.0)
        first = self.local_search(likely, wells, demand)
        mostly_driven = 2 * pumps.driven.sum() > pumps.available.sum()
        if pumps.kept or (first.meets(demand)[0] and mostly_driven):
            return first
        second = self.local_search(np.zeros(len(pumps.site)), wells, demand)
        return (first + second).best(demand)

    def local_search(self, start: np.ndarray, wells: np.ndarray, demand: float) -> EvaluatedSettings:
        """The local optimum that the search reaches from the setting `start`."""
        step = FIRST_STEP
        best = self._round(start, wells, demand, step)
        for _ in range(MAX_ROUNDS):
            latest = self._round(best.settings[:, 0], wells, demand, step)
            before = best.scores(demand)[:, 0]
            after = latest.scores(demand)[:, 0]
            if tuple(after) < tuple(before):
                best = latest
            fewer_faults, less_shortfall, energy_saved = before - after
            stalled = fewer_faults <= 0 and less_shortfall <= 0 and energy_saved <= MIN_GAIN * before[2]
            if stalled:
                step /= 3
                runs_a_drive = (self.pumps.driven & (best.settings[:, 0] > 0)).any()
                if step < MIN_STEP or not runs_a_drive:
                    break
        return best

    def enumerated(self, start: np.ndarray, demand: float) -> EvaluatedSettings:
        """Try every on/off combination of a few fixed-speed pumps, with one well at each site. `start` wins a tie."""
        pumps = self.pumps
        if pumps.kept:
            return self.solve((pumps.available * pumps.fastest)[:, None]).best(demand)
        settings = np.hstack([start[:, None], every_subset(pumps.available) * pumps.fastest[:, None]])
        return self.solve(settings).best(demand)

    def screened(self, centre: np.ndarray, wells: np.ndarray, demands: np.ndarray) -> EvaluatedSettings:
        """A good setting for each of many tasks, after one short round that reuses one set of single changes.

        `wells` has a row for each task. The setting `centre` should be nearly right for all of them.
        """
        states = self.pumps.states(centre, FIRST_STEP)
        every_choice = self._every_choice(states, wells)
        if every_choice is not None:
            task = np.arange(len(every_choice)) // (len(every_choice) // len(wells))
            return self._solve_choices(states, every_choice).best_of_each_task(task, demands)

        model, extra_power, _ = self._marginal_effects(centre, states)
        extra_powers = np.where(states.allowed(wells), extra_power, np.inf)
        prices, relaxed_choices = model.lagrangian_relaxation(extra_powers, demands)
        count = SCREENED_NEIGHBOURS if self.pumps.sites <= FEW_SITES else 1
        choices = []
        for task_power, price, relaxed, demand in zip(extra_powers, prices, relaxed_choices, demands, strict=True):
            nearest = model.nearest_to_centre(task_power)
            proposals = [nearest[None]]
            for base in (relaxed, nearest):
                proposals.append(model.best_neighbours(task_power, base, price, demand, count))
            choices.append(_without_repeats(np.vstack(proposals)))
        task = np.repeat(np.arange(len(choices)), [len(rows) for rows in choices])
        solved = self._solve_choices(states, np.vstack(choices))
        return self._best_after_trimming(solved, task, demands, prices, SCREENED_ADJUSTED)

    def _round(self, centre: np.ndarray, wells: np.ndarray, demand: float, step: float) -> EvaluatedSettings:
        """The best setting that one round finds from `centre`, with this `step` in the fine grid of speeds."""
        pumps = self.pumps
        demands = np.array([demand])
        states = pumps.states(centre, step)
        model, extra_power, single_changes = self._marginal_effects(centre, states)
        extra_power = np.where(states.allowed(wells), extra_power, np.inf)
        prices, relaxed_choices = model.lagrangian_relaxation(extra_power[None], demands)

        has_drives = pumps.driven.any()
        max_sites = 3 if has_drives else 4
        proposals = []
        for base in (relaxed_choices[0], model.nearest_to_centre(extra_power)):
            proposals.append(model.best_neighbours(extra_power, base, prices[0], demand, NEIGHBOURS, max_sites))
        if has_drives:
            proposals.append(model.on_off_neighbours(extra_power, states.off, demand))
        solved = single_changes + self._solve_choices(states, np.unique(np.vstack(proposals), axis=0))

        # The single changes cover every version of a well, and this task may run only its own.
        in_another_version = pumps.well != wells[pumps.site]
        runs_another_version = ((solved.settings > 0) & in_another_version[:, None]).any(axis=0)
        solved = solved[np.flatnonzero(~runs_another_version)]
        task = np.zeros(len(solved.flow), dtype=int)
        return self._best_after_trimming(solved, task, demands, prices, ADJUSTED)

    def _solve_choices(self, states: States, choices: np.ndarray) -> EvaluatedSettings:
        return self.solve(self.pumps.settings_of(states, choices))

    def _every_choice(self, states: States, wells: np.ndarray) -> np.ndarray | None:
        """Every choice of states, task after task; or None if there are drives, or more than `FEW_CHOICES` a task."""
        if self.pumps.driven.any():
            return None
        usable = states.allowed(wells) & ~states.padding
        if math.prod(usable[0].sum(axis=1).tolist()) > FEW_CHOICES:
            return None
        choices: list[tuple[int, ...]] = []
        for of_task in usable:
            states_by_site = [np.flatnonzero(of_site) for of_site in of_task]
            choices.extend(product(*states_by_site))
        return np.array(choices)

    def _marginal_effects(
        self, centre: np.ndarray, states: States
    ) -> tuple[AdditiveModel, np.ndarray, EvaluatedSettings]:
        """Solve `centre` with each site in each of its states in turn.

        Returns the additive model, the power (W) that each cell of `states.table` adds, and the solved settings.
        """
        at_changed_site = self.pumps.site[:, None] == states.site
        single_changes = np.where(at_changed_site, states.settings, centre[:, None])
        differs = (single_changes != centre[:, None]).any(axis=0)
        solved = self.solve(np.column_stack([centre, single_changes[:, differs]]))
        # A state that changes nothing shares the first column with the centre.
        column = np.where(differs, np.cumsum(differs), 0)
        extra_flow = solved.flow[column] - solved.flow[0]
        extra_power = solved.power[column] - solved.power[0] + PENALTY * solved.faulty[states.site, column]
        model = AdditiveModel(solved.flow[0], solved.power[0], extra_flow[states.table])
        return model, np.where(states.padding, np.inf, extra_power[states.table]), solved

    def _best_after_trimming(
        self, solved: EvaluatedSettings, task: np.ndarray, demands: np.ndarray, prices: np.ndarray, count: int
    ) -> EvaluatedSettings:
        """The best setting of each task, once the drives have been trimmed in its `count` most promising settings."""
        runs_a_drive = (self.pumps.driven[:, None] & (solved.settings > 0)).any(axis=0)
        columns = np.flatnonzero(runs_a_drive)
        if columns.size:
            promise = self._promise(solved[columns], demands[task[columns]], prices[task[columns]])
            columns = columns[_best_columns(task[columns], promise, count)]
            solved = solved + self._adjust_speeds(solved[columns], demands[task[columns]])
            task = np.append(task, task[columns])
        return solved.best_of_each_task(task, demands)

    def _promise(self, solved: EvaluatedSettings, demands: np.ndarray, prices: np.ndarray) -> np.ndarray:
        """Two rows to minimise: whether trimming a setting is hopeless, and the power (W) expected after trimming."""
        shortfall = demands - solved.flow
        at_full_speed = (solved.settings >= self.pumps.fastest[:, None] * (solved.settings > 0)).all(axis=0)
        hopeless = solved.faulty.any(axis=0) | (at_full_speed & (shortfall > 0))
        # A price is the Lagrange multiplier: the extra power per unit of extra flow. It holds only near the demand, so
        # a tenth of the distance is added as a penalty.
        expected_power = solved.power + prices * (shortfall + 0.1 * np.abs(shortfall))
        return np.array([hopeless, expected_power.round(3)])

    def _adjust_speeds(self, start: EvaluatedSettings, demands: np.ndarray) -> EvaluatedSettings:
        """Scale the speeds of all the running drives by one factor, by the secant method, to just meet the demand."""
        pumps = self.pumps
        target = demands * (1 + OVERSHOOT)
        adjustable = pumps.driven[:, None] & (start.settings > 0)
        factor = np.ones(len(target))
        # A first guess of d(flow)/d(factor). Against a static head, the flow changes faster than the speed.
        slope = 3 * np.maximum(start.flow, target)
        latest = start
        for _ in range(MAX_SECANT_STEPS):
            previous = latest
            step = np.clip((target - previous.flow) / slope, -0.1, 0.1)
            factor = factor + step
            speeds = np.clip(start.settings * factor, pumps.slowest[:, None], pumps.fastest[:, None])
            latest = self.solve(np.where(adjustable, speeds, start.settings))
            flow_gained = latest.flow - previous.flow
            stuck = flow_gained * step <= 0
            slope = np.where(stuck, slope, flow_gained / np.where(stuck, 1.0, step))
            converged = np.abs(latest.flow / target - 1) < 0.9 * OVERSHOOT
            if (stuck | converged).all():
                break
        return latest
