"""Complete enumeration: listing every set of a few items, and picking the set of pumps that takes least energy.

There are 2ⁿ sets of n pumps. Up to `MAX_ENUMERATED` pumps of fixed speed, all the sets are solved as one batch, so the
best of them is the true optimum.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations

import numpy as np

from wellmath.batch import real

MAX_ENUMERATED = 16


def sets_numbered(numbers: np.ndarray, pumps: int) -> np.ndarray:
    """The sets of pumps that have these numbers, a column each. Bit i of a number says whether pump i runs."""
    bits = np.arange(pumps)[:, None]
    return ((numbers >> bits) & 1).astype(bool)


def every_set(pumps: int) -> np.ndarray:
    """Every set of so many pumps, a column each. The empty set is among them, since flowing wells need no pump."""
    return sets_numbered(np.arange(2**pumps), pumps)


def every_subset(available: np.ndarray) -> np.ndarray:
    """Every set of the `available` pumps, a column each, with a row for every pump."""
    sets = every_set(int(available.sum()))
    running = np.zeros((len(available), sets.shape[1]), dtype=bool)
    running[available] = sets
    return running


def best_of(
    sets: np.ndarray, flow: np.ndarray, energy: np.ndarray, demands: Sequence[float]
) -> list[np.ndarray | None]:
    """For each demand, the set of pumps that meets it with the least specific energy.

    Parameters
    ----------
    sets
        A row for each pump and a column for each set, true where the pump runs.
    flow
        Total flow, m³/s, with a row for each set and a column for each scenario.
    energy
        Specific energy, J/m³, in the shape of `flow`. It is infinite where a set breaks an operating limit.
    demands
        The flows to deliver, m³/s.

    Returns
    -------
    list
        For each demand a column of `sets`, or None if no set meets the demand within the limits.
    """
    # Rounded, so that among equal pumps the first are chosen on every machine.
    rounded = np.round(energy, 1)
    best: list[np.ndarray | None] = []
    for demand in demands:
        cost = np.where(flow >= np.asarray(demand), rounded, np.inf)
        can_be_met = np.isfinite(cost.min(axis=0))
        index = int(real(np.where(can_be_met, cost.argmin(axis=0), -1)))
        best.append(None if index < 0 else sets[:, index])
    return best


@cache
def _padded_combinations(count: int, max_size: int) -> np.ndarray:
    """Every combination of up to `max_size` of `count` items, a row each, padded with the index `count`."""
    rows = []
    for size in range(max_size + 1):
        padding = (count,) * (max_size - size)
        for items in combinations(range(count), size):
            rows.append(items + padding)
    return np.array(rows)


def compatible_combinations(groups: np.ndarray, max_size: int = 3) -> np.ndarray:
    """Every combination of up to `max_size` items in which no two items belong to the same group.

    Parameters
    ----------
    groups
        The number of each item's group.
    max_size
        The greatest number of items in a combination.

    Returns
    -------
    numpy.ndarray
        A row of item indices for each combination. Short rows are padded with `len(groups)`, which stands for no item.

    Examples
    --------
    >>> compatible_combinations(np.array([0, 0, 1]), 2).tolist()
    [[3, 3], [0, 3], [1, 3], [2, 3], [0, 2], [1, 2]]
    """
    rows = _padded_combinations(len(groups), max_size)
    groups_by_column = np.append(groups, -1)[rows].T
    clash = np.zeros(len(rows), dtype=bool)
    for first, second in combinations(groups_by_column, 2):
        clash |= (first == second) & (first >= 0)
    return rows[~clash]


def sum_over(rows: np.ndarray, values: np.ndarray) -> np.ndarray:
    """For each row of `compatible_combinations`, the sum of its items' values."""
    return np.append(values, 0.0)[rows].sum(axis=1)
