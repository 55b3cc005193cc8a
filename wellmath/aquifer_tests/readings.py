"""The rows of a test as arrays: the pumping rates, and each well's drawdowns in order of time.

`record_of` groups the observations by well, turns depths to water and heads over a sensor into drawdowns, and counts
all times from the first start of the pump.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from wellmath.aquifer_tests import clock
from wellmath.aquifer_tests.clock import InputPath, LocatedRow, UnreadableRecord
from wellmath.study import Clock, tr

# In m. With no radius given, a reading this near is in the pumped well, and its distance is the radius.
MAX_WELL_RADIUS = 0.5
ASSUMED_RADIUS = 0.1
# In s. A reading this soon after a change of rate was taken just before it, and its time was rounded.
TIME_ROUNDING = 0.05
MIN_READINGS = 5
MAX_WELLS = 60
# The static level is the median of at most this many of the last readings before the start.
MAX_STATIC_READINGS = 30
# The keys that may hold an observation's value, in order of preference.
VALUE_KEYS = ("drawdown", "level", "head", "rise")


@dataclass(frozen=True, eq=False)
class Rates:
    """The pumping schedule: each `flow`, in m³/s, holds from its `time`, in s since the pump first started."""

    time: np.ndarray
    flow: np.ndarray

    def period(self, time: np.ndarray) -> np.ndarray:
        """Return the index of the last change of rate before each time."""
        return np.searchsorted(self.time, time) - 1

    def since_change(self, time: np.ndarray) -> np.ndarray:
        """Return the seconds from the last change of rate to each time."""
        return np.asarray(time - self.time[self.period(time)])


@dataclass(frozen=True, eq=False)
class Series:
    """The readings in one well.

    Attributes
    ----------
    distance : float or None
        From the pumped well, in m. None in the pumped well itself.
    time : numpy.ndarray
        In s since the pump first started.
    value : numpy.ndarray
        The drawdown in m, or with `is_rise` the recovery since the pump stopped.
    """

    distance: float | None
    time: np.ndarray
    value: np.ndarray
    is_rise: bool = False

    def only(self, selection: np.ndarray) -> "Series":
        """Return the readings that a mask or an array of indices selects."""
        return replace(self, time=self.time[selection], value=self.value[selection])


@dataclass(frozen=True, eq=False)
class Record:
    """A whole test: its rates, and its readings after the start, from the pumped well to the farthest piezometer.

    Attributes
    ----------
    radius : float
        Of the pumped well, in m. `radius_assumed` says that the file neither gave nor implied it.
    count_before_start : int
        How many readings were left out because they precede the start or, if they are rises, the stop.
    initial_offset : float
        The largest median drawdown of those readings in any well, in m. It should be about zero.
    """

    rates: Rates
    series: list[Series]
    radius: float
    radius_assumed: bool
    count_before_start: int = 0
    initial_offset: float = 0.0

    @property
    def span(self) -> float:
        """The time of the last reading, in s."""
        return max(float(series.time[-1]) for series in self.series)

    @property
    def duration(self) -> float:
        """For how long the pump ran up to the last reading, in s."""
        ends = np.minimum(np.append(self.rates.time[1:], np.inf), self.span)
        lengths = np.maximum(ends - self.rates.time, 0)
        return float(lengths[self.rates.flow > 0].sum())

    @property
    def count(self) -> int:
        """The number of readings in all the wells."""
        return sum(len(series.time) for series in self.series)

    @property
    def has_piezometers(self) -> bool:
        """Whether the level was read anywhere but in the pumped well."""
        return any(series.distance is not None for series in self.series)


class _Source(NamedTuple):
    """What the rows of one series share. `piezometer` is an index into the test's `piezometers`."""

    distance: float | None
    piezometer: int | None
    value_key: str


def _clock_origin(test: Any) -> float | None:
    """Return what the clock showed at the sheet's time 0, if the test says so."""
    if test.start is not None:
        if not isinstance(test.start, Clock):
            raise UnreadableRecord(("start",), tr("must be a clock time, as 14:30 or 2026-05-12 14:30"))
        return test.start
    first_time = clock.time_of(test.rates[0])
    return first_time if isinstance(first_time, Clock) else None


def _rates(test: Any) -> tuple[Rates, float]:
    """Return the changes of rate, and the time of the pump's first start on the sheet's own axis."""
    rows = [LocatedRow(("rates", index), rate) for index, rate in enumerate(test.rates)]
    times = np.array(clock.elapsed_times(rows, _clock_origin(test), are_rates=True))
    flows = np.array([float(rate.flow) for rate in test.rates])
    for index in range(1, len(times)):
        if times[index] <= times[index - 1]:
            raise UnreadableRecord(("rates", index, "time"), tr("must be later than the rate before it"))
    if not flows.any():
        raise UnreadableRecord(("rates",), tr("the pump never runs; give a flow above 0"))
    is_change = np.diff(flows, prepend=0.0) != 0
    start = float(times[is_change][0])
    return Rates(times[is_change] - start, flows[is_change]), start


def _value_key(path: InputPath, row: Any) -> str | None:
    """Return the key that holds a row's value, or None if the row is a gap.

    A sheet may have a level beside the drawdown that was worked out from it, and the drawdown is then used.
    """
    given = [key for key in VALUE_KEYS if getattr(row, key) is not None]
    if not given:
        return None
    if len(given) > 1 and given[0] == "head":
        raise UnreadableRecord(path, tr("give exactly one of {names}", names="head, rise"))
    return given[0]


def _rows_by_source(test: Any) -> dict[_Source, list[LocatedRow]]:
    """Group the observations by well and by kind of value, leaving out the gaps."""
    groups: dict[_Source, list[LocatedRow]] = defaultdict(list)

    def add(path: InputPath, row: Any, distance: float | None, piezometer: int | None) -> None:
        value_key = _value_key(path, row)
        if value_key:
            groups[_Source(distance, piezometer, value_key)].append(LocatedRow(path, row))

    for index, row in enumerate(test.observations):
        distance = None if row.distance is None else float(row.distance)
        add(("observations", index), row, distance, None)
    for number, piezometer in enumerate(test.piezometers):
        for index, row in enumerate(piezometer.observations):
            path = ("piezometers", number, "observations", index)
            if row.distance not in (None, piezometer.distance):
                raise UnreadableRecord((*path, "distance"), tr("differs from the distance of its piezometer"))
            add(path, row, float(piezometer.distance), number)
    return groups


def _drawdowns(rows: list[LocatedRow], value_key: str, time: np.ndarray, static_depth: float | None) -> np.ndarray:
    """Return the rows' values as drawdowns or rises, in m. A static depth in the rows overrides `static_depth`."""
    values = np.array([float(getattr(located.row, value_key)) for located in rows])
    if value_key in ("drawdown", "rise"):
        return values

    depths_in_rows = {float(located.row.static_depth) for located in rows if located.row.static_depth is not None}
    if len(depths_in_rows) > 1:
        raise UnreadableRecord(rows[0].path, tr("this well has more than one static_depth"))
    if depths_in_rows:
        static_depth = depths_in_rows.pop()
    if value_key == "level" and static_depth is not None:
        return values - float(static_depth)

    before_start = time <= 0
    if not before_start.any():
        cause = tr("the static level is unknown; give a reading from before the start, or static_depth with level")
        raise UnreadableRecord((*rows[0].path, value_key), cause)
    static_readings = values[before_start][np.argsort(time[before_start])]
    static_value = np.median(static_readings[-MAX_STATIC_READINGS:])
    if value_key == "level":
        return np.asarray(values - static_value)
    return np.asarray(static_value - values)


def _last_rate_is_undated(test: Any) -> bool:
    """Return whether the last of several rates has only a time of day."""
    last = test.rates[-1]
    return len(test.rates) > 1 and type(clock.time_of(last)) is Clock and last.time <= clock.DAY


def _times(test: Any, rows: list[LocatedRow], is_rise: bool, rates: Rates, start: float) -> np.ndarray:
    """Return the rows' times in s since the pump first started, which is `start` on the sheet's own axis."""
    last_change = rates.time[-1]
    if is_rise and rates.flow[-1]:
        cause = tr("needs the stop of the pump: end the rates with a flow of 0")
        raise UnreadableRecord((*rows[0].path, "rise"), cause)

    after = start + last_change if is_rise else None
    time = np.array(clock.elapsed_times(rows, _clock_origin(test), after)) - start
    on_the_clock = isinstance(rows[0].row.time, Clock)
    if is_rise and not on_the_clock and time.min() < last_change - TIME_ROUNDING:
        time += start + last_change  # they are counted from the stop
    if _last_rate_is_undated(test) and time.max() > last_change + clock.DAY:
        cause = tr("the readings go on for over a day after this, so its day is in doubt; give the dates too")
        raise UnreadableRecord(("rates", len(test.rates) - 1, "time"), cause)

    change = rates.time[np.maximum(rates.period(time), 0)]
    return np.where(np.abs(time - change) < TIME_ROUNDING, change, time)


def _in_pumped_well(test: Any, distance: float | None) -> bool:
    """Return whether a reading at this distance, in m, was taken in the pumped well."""
    if distance is None:
        return True
    if test.radius:
        return distance <= 1.05 * float(test.radius)
    return distance <= MAX_WELL_RADIUS


def _known_radius(test: Any, sources: list[_Source]) -> float | None:
    """Return the well's radius as the file gives it, or else as the distance of the readings in the well."""
    if test.radius:
        return test.radius
    distances = [source.distance for source in sources if source.distance and _in_pumped_well(test, source.distance)]
    return max(distances, default=None)


def _static_depth(test: Any, source: _Source, is_only_well: bool) -> float | None:
    """Return the static depth that the file gives for a well outside its rows, if any."""
    if source.piezometer is not None:
        own_depth = test.piezometers[source.piezometer].static_depth
        if own_depth is not None:
            return own_depth
    if is_only_well or _in_pumped_well(test, source.distance):
        return test.static_depth
    return None


def record_of(test: Any) -> Record:
    """Return the rates and the readings of a `PumpingTest` as arrays in SI.

    Raises
    ------
    UnreadableRecord
        If the rows contradict one another, or are too few to fit.
    """
    rates, start = _rates(test)
    groups = _rows_by_source(test)
    if not groups:
        raise UnreadableRecord(("observations",), tr("give exactly one of {names}", names=", ".join(VALUE_KEYS)))
    wells = {(source.distance, source.piezometer) for source in groups}
    if len(wells) > MAX_WELLS:
        raise UnreadableRecord(("observations",), tr("has more than {limit} different distances", limit=MAX_WELLS))

    all_series = []
    count_before_start = 0
    initial_offset = 0.0
    for source, rows in groups.items():
        is_rise = source.value_key == "rise"
        time = _times(test, rows, is_rise, rates, start)
        values = _drawdowns(rows, source.value_key, time, _static_depth(test, source, len(wells) == 1))
        distance = None if _in_pumped_well(test, source.distance) else source.distance
        series = Series(distance, time, values, is_rise).only(np.argsort(time, kind="stable"))

        begins = rates.time[-1] if is_rise else 0
        is_used = series.time > begins
        if not is_used.all():
            early_values = series.value[~is_used]
            count_before_start += len(early_values)
            initial_offset = max(initial_offset, abs(float(np.median(early_values))))
        if is_used.any():
            all_series.append(series.only(is_used))

    if sum(len(np.unique(series.time)) for series in all_series) < MIN_READINGS:
        cause = tr("needs at least {count} readings after the pump starts", count=MIN_READINGS)
        raise UnreadableRecord(("observations",), cause)
    all_series.sort(key=lambda series: (series.distance or 0, series.is_rise))
    radius = _known_radius(test, list(groups))
    return Record(rates, all_series, float(radius or ASSUMED_RADIUS), not radius, count_before_start, initial_offset)
