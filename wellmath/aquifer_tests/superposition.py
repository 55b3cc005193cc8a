"""What an aquifer would show at each reading: the sum of its answers to every earlier change of rate."""

from typing import Any

import numpy as np

from wellmath.aquifer_tests.readings import Record
from wellmath.hydraulics.aquifer import Aquifer


class Superposition:
    """A record's series end to end. `flows` and `squares` are what the skin and the well loss multiply,
    and `fading` is the shape of the casing's last effect, where that is allowed for."""

    def __init__(self, record: Record, with_casing: bool = False) -> None:
        rates, sizes = record.rates, [len(one.time) for one in record.series]
        self.record = record
        self.edges = np.cumsum(sizes)[:-1]
        self.value = np.concatenate([one.value for one in record.series])
        self.time = time = np.concatenate([one.time for one in record.series])
        is_rise = np.repeat([one.is_rise for one in record.series], sizes)
        pumped = np.repeat([one.distance is None for one in record.series], sizes)
        distance = np.repeat([one.distance or record.radius for one in record.series], sizes)

        # A rise is the drawdown at the stop, less that at the reading.
        steps = np.diff(rates.flow, prepend=0.0)
        lags = np.hstack([time[:, None] - rates.time, np.outer(is_rise, rates.time[-1] - rates.time)])
        weights = np.hstack([np.outer(np.where(is_rise, -1, 1), steps), np.outer(is_rise, steps)])
        rows, columns = np.nonzero(lags > 0)
        self._lags, self._steps, self._distance = lags[rows, columns], weights[rows, columns], distance[rows]
        self._firsts = np.flatnonzero(np.diff(rows, prepend=-1))
        self.shortest, self.farthest = float(self._lags.min()), float(distance.max())

        before_stop = rates.flow[max(len(rates.flow) - 2, 0)]
        self.flows = pumped * np.where(is_rise, before_stop, rates.flow[rates.period(time)])
        self.squares = self.flows**2
        self.fading = pumped * np.add.reduceat(self._steps / self._lags, self._firsts) if with_casing else None

    def of(self, aquifer: Aquifer, image_distance: Any = None) -> np.ndarray:
        """With columns for the aquifer's numbers, it gives a row for each."""
        terms = aquifer.response(self._distance, self._lags, image_distance) * self._steps
        return np.asarray(np.add.reduceat(terms, self._firsts, axis=-1))

    def by_series(self, values: np.ndarray) -> list[np.ndarray]:
        return np.split(values, self.edges)
