"""Superposition in time: the drawdown at each reading, as the sum of the responses to every earlier change of rate.

Each pair of a reading and an earlier change of rate is one term of that sum. The terms' distances, times and steps of
flow are laid out once, so that trying an aquifer takes a single vectorised call of its well function.
"""

from typing import Any

import numpy as np

from wellmath.aquifer_tests.readings import Record
from wellmath.hydraulics.aquifer import Aquifer


class Superposition:
    """The readings of a record, series after series, prepared for comparison with any aquifer.

    Parameters
    ----------
    record : Record
        The rates and the readings.
    with_wellbore_storage : bool
        Whether a fit is to allow for the late effect of wellbore storage.

    Attributes
    ----------
    time, value : numpy.ndarray
        Each reading's time in s, and its drawdown or rise in m.
    shortest_lag : float
        The shortest time from a change of rate to a reading, in s.
    max_distance : float
        The distance of the farthest piezometer, or else the well's radius, in m.
    flows, squared_flows : numpy.ndarray
        The Q and Q² that the skin and the well loss multiply at each reading. They are 0 in a piezometer.
    storage_decay : numpy.ndarray or None
        The sum of ΔQ/t at each reading in the pumped well, to which the late effect of wellbore storage is
        proportional. None unless `with_wellbore_storage`.
    """

    def __init__(self, record: Record, with_wellbore_storage: bool = False) -> None:
        rates = record.rates
        self.record = record
        self.value = np.concatenate([series.value for series in record.series])
        self.time = np.concatenate([series.time for series in record.series])

        sizes = [len(series.time) for series in record.series]
        self._series_starts = np.cumsum(sizes)[:-1]
        is_rise = np.repeat([series.is_rise for series in record.series], sizes)
        in_pumped_well = np.repeat([series.distance is None for series in record.series], sizes)
        distance = np.repeat([series.distance or record.radius for series in record.series], sizes)

        # A row for each reading and a column for each change of rate. A rise is the drawdown at the stop, less that at
        # the reading, so it has a second set of columns for the stop.
        flow_steps = np.diff(rates.flow, prepend=0.0)
        lags_at_reading = self.time[:, None] - rates.time
        steps_at_reading = np.outer(np.where(is_rise, -1, 1), flow_steps)
        lags_at_stop = np.outer(is_rise, rates.time[-1] - rates.time)
        steps_at_stop = np.outer(is_rise, flow_steps)
        lags = np.hstack([lags_at_reading, lags_at_stop])
        steps = np.hstack([steps_at_reading, steps_at_stop])

        rows, columns = np.nonzero(lags > 0)
        self._lags = lags[rows, columns]
        self._steps = steps[rows, columns]
        self._distances = distance[rows]
        self._first_terms = np.flatnonzero(np.diff(rows, prepend=-1))
        self.shortest_lag = float(self._lags.min())
        self.max_distance = float(distance.max())

        flow_before_stop = rates.flow[max(len(rates.flow) - 2, 0)]
        self.flows = in_pumped_well * np.where(is_rise, flow_before_stop, rates.flow[rates.period(self.time)])
        self.squared_flows = self.flows**2
        self.storage_decay: np.ndarray | None = None
        if with_wellbore_storage:
            self.storage_decay = in_pumped_well * np.add.reduceat(self._steps / self._lags, self._first_terms)

    @property
    def largest_value(self) -> float:
        """The largest drawdown or rise that was read, in m."""
        return float(np.abs(self.value).max())

    def drawdowns(self, aquifer: Aquifer, image_distance: Any = None) -> np.ndarray:
        """Return the aquifer's drawdown or rise at each reading, in m, without the well's own losses.

        If the aquifer's parameters are columns of values, the result has a row for each.
        """
        terms = aquifer.response(self._distances, self._lags, image_distance) * self._steps
        return np.asarray(np.add.reduceat(terms, self._first_terms, axis=-1))

    def by_series(self, values: np.ndarray) -> list[np.ndarray]:
        """Split an array with a row for each reading into an array for each series."""
        return np.split(values, self._series_starts)
