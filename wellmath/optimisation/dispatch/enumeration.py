"""Every set of a few pumps, tried."""

from collections.abc import Sequence

import numpy as np

from wellmath.batch import real

MAX_ENUMERATED = 16


def every_set(pumps: int) -> np.ndarray:
    """The empty one too, since flowing wells need no pump."""
    return (np.arange(2**pumps) >> np.arange(pumps)[:, None] & 1).astype(bool)


def best_of(
    sets: np.ndarray, flow: np.ndarray, energy: np.ndarray, demands: Sequence[float]
) -> list[np.ndarray | None]:
    """`flow` and `energy` have a row for each set and a column for each scenario."""
    # Rounded, so that among equal pumps the first are chosen on every machine.
    costs = (np.where(flow >= np.asarray(demand), np.round(energy, 1), np.inf) for demand in demands)
    picks = [int(real(np.where(np.isfinite(cost.min(axis=0)), cost.argmin(axis=0), -1))) for cost in costs]
    return [None if pick < 0 else sets[:, pick] for pick in picks]
