"""Lagrangian relaxation: predicting good settings of the pumps without solving the network for each.

The network is solved once for a *centre* setting, and once for each change of a single site's state. If these marginal
effects on the flow and the power simply added up, scheduling would be a multiple-choice knapsack problem: take one
state for each site, so that the flow meets the demand with the least power per unit of flow.

Relaxing the demand with a Lagrange multiplier separates that problem by site. The multiplier is a *price* of water in
J/m³: each site takes the state with the least *reduced cost*, which is its extra power less the price times its extra
flow. Bisection finds the lowest price at which the flow meets the demand and the price is no less than the specific
energy. States are discrete, so this choice may overshoot the demand, and its neighbours are ranked by the same additive
model. Wells interact, so all these choices are only proposals, which `search` then solves.

A *choice* has, for each site, the column of its state in `States.table`.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from wellmath.optimisation.dispatch.enumeration import compatible_combinations, sum_over

# The bracket of the price, J/m³, and the number of times that it is halved on a logarithmic scale.
MIN_PRICE = 1e3
MAX_PRICE = 1e12
BISECTIONS = 17
# The number of changes of a single site that are combined into neighbours.
MAX_MOVES = 24
# The number of sites that are tried switched the other way, on or off.
MAX_CLOSE_CALLS = 6
# The effects do not quite add up, so flows a little short of the demand, and over it, are tried too: by these shares
# of one well's flow.
FLOW_OFFSETS = (-0.4, -0.1, -0.025, 0.0, 0.025, 0.1)


@dataclass(frozen=True)
class AdditiveModel:
    """The flow and the power of a field, as those of the centre plus the marginal effect of each site's state.

    The methods take the effects on the power as an argument, `extra_power`, because they differ from task to task. It
    is in W, has the shape of `extra_flow`, and is infinite for the states that the task may not use.

    Attributes
    ----------
    flow
        Total flow at the centre, m³/s.
    power
        Total power at the centre, W.
    extra_flow
        What each state (a column) of each site (a row) adds to the flow, m³/s.
    """

    flow: float
    power: float
    extra_flow: np.ndarray

    def lagrangian_relaxation(self, extra_power: np.ndarray, demands: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Find the price of water and the best choice at that price, for several tasks at once.

        Parameters
        ----------
        extra_power
            A table for each task, W.
        demands
            The flow that each task must deliver, m³/s.

        Returns
        -------
        prices
            For each task, J/m³. It is `MAX_PRICE` if no choice meets the demand.
        choices
            A row for each task.
        """
        low = np.full(len(demands), MIN_PRICE)
        high = np.full(len(demands), MAX_PRICE)
        tasks, sites = np.ogrid[: len(demands), : len(self.extra_flow)]

        def best_states(price: np.ndarray) -> np.ndarray:
            reduced_cost = extra_power - price[:, None, None] * self.extra_flow
            return reduced_cost.argmin(axis=2)

        for _ in range(BISECTIONS):
            price = np.sqrt(low * high)
            states = best_states(price)
            flow = self.flow + self.extra_flow[sites, states].sum(axis=1)
            power = self.power + extra_power[tasks, sites, states].sum(axis=1)
            high_enough = (flow >= demands) & (price * flow >= power)
            low = np.where(high_enough, low, price)
            high = np.where(high_enough, price, high)
        return high, best_states(high)

    def nearest_to_centre(self, extra_power: np.ndarray) -> np.ndarray:
        """The choice in which each site changes the flow least. The change in power breaks ties."""
        return (np.abs(self.extra_flow) + 1e-9 * np.abs(extra_power)).argmin(axis=-1)

    def _cheapest_moves(self, extra_power: np.ndarray, base: np.ndarray, price: float) -> tuple[np.ndarray, np.ndarray]:
        """The sites and the new states of the single changes to `base` that add least to its reduced cost.

        So that one site does not take all the places, the best two moves of every site come before any third.
        """
        sites = np.arange(len(base))
        reduced_cost = extra_power - price * self.extra_flow
        increase = reduced_cost - reduced_cost[sites, base][:, None]
        increase[sites, base] = np.inf
        rank_in_site = increase.argsort(axis=1, kind="stable").argsort(axis=1)
        postponed = (rank_in_site > 1) | np.isinf(increase)
        cells = np.lexsort((increase.round(6).ravel(), postponed.ravel()))[:MAX_MOVES]
        usable = np.isfinite(increase.ravel()[cells])
        return np.divmod(cells[usable], increase.shape[1])

    def _most_promising(self, flow: np.ndarray, power: np.ndarray, demand: float, count: int) -> np.ndarray:
        """The indices of the `count` predictions of least specific energy that reach each of the `FLOW_OFFSETS`."""
        by_energy = (power / np.maximum(flow, 1e-9)).round(1).argsort(kind="stable")
        well_flow = np.ptp(self.extra_flow, axis=1).max()
        best = []
        for offset in FLOW_OFFSETS:
            enough = flow[by_energy] >= demand + offset * well_flow
            best.append(by_energy[enough][:count])
        if not len(best[-1]):
            # The demand may be out of reach, and then the greatest flow is wanted.
            by_flow = (-flow.round(9)).argsort(kind="stable")
            best.append(by_flow[:count])
        return np.unique(np.concatenate(best))

    def best_neighbours(
        self, extra_power: np.ndarray, base: np.ndarray, price: float, demand: float, count: int, max_sites: int = 3
    ) -> np.ndarray:
        """Propose the best choices that differ from `base` at only a few sites.

        Parameters
        ----------
        extra_power
            The table of one task, W.
        base
            The choice whose neighbours are wanted.
        price
            The price of water, J/m³, by which single changes are shortlisted.
        demand
            The flow to deliver, m³/s.
        count
            The number of choices to take for each of the `FLOW_OFFSETS`.
        max_sites
            The greatest number of sites that change.

        Returns
        -------
        numpy.ndarray
            A row for each choice.
        """
        sites, states = self._cheapest_moves(extra_power, base, price)
        neighbours = compatible_combinations(sites, max_sites)
        every_site = np.arange(len(base))

        def predicted(at_centre: float, effects: np.ndarray) -> np.ndarray:
            at_base = at_centre + effects[every_site, base].sum()
            of_moves = effects[sites, states] - effects[sites, base[sites]]
            return at_base + sum_over(neighbours, of_moves)

        flow = predicted(self.flow, self.extra_flow)
        power = predicted(self.power, extra_power)
        best = neighbours[self._most_promising(flow, power, demand, count)]

        # The padding of a short combination is written to a spare last column, which is then dropped.
        choices = np.tile(np.append(base, 0), (len(best), 1))
        rows = np.arange(len(best))[:, None]
        choices[rows, np.append(sites, -1)[best]] = np.append(states, 0)[best]
        return choices[:, :-1]

    def on_off_neighbours(self, extra_power: np.ndarray, off: np.ndarray, demand: float) -> np.ndarray:
        """Propose choices in which one or two sites are switched the other way, and the other sites make up for them.

        With drives, the best answer to stopping a well is to speed up all the others a little, which is too many
        changes for `best_neighbours`. So the sites whose running is the closest call are forced on or off, and the
        relaxation is solved again for the rest.

        Parameters
        ----------
        extra_power
            The table of one task, W.
        off
            True for the states in which nothing runs, in the shape of `extra_power`.
        demand
            The flow to deliver, m³/s.

        Returns
        -------
        numpy.ndarray
            A row for each choice. In the first, no site is forced.
        """
        prices, choices = self.lagrangian_relaxation(extra_power[None], np.array([demand]))
        reduced_cost = extra_power - prices[0] * self.extra_flow
        is_off = off[np.arange(len(off)), choices[0]]
        not_switched = off == is_off[:, None]
        cost_of_switching = np.where(not_switched, np.inf, reduced_cost).min(axis=1) - reduced_cost.min(axis=1)
        closest = cost_of_switching.argsort(kind="stable")[:MAX_CLOSE_CALLS]
        close_calls = closest[np.isfinite(cost_of_switching[closest])].tolist()

        forced: list[tuple[int, ...]] = []
        for size in (0, 1, 2):
            forced.extend(combinations(close_calls, size))
        tasks = np.repeat(extra_power[None], len(forced), axis=0)
        for task, sites in zip(tasks, forced, strict=True):
            for site in sites:
                task[site, not_switched[site]] = np.inf
        _, choices = self.lagrangian_relaxation(tasks, np.full(len(forced), demand))
        return choices
