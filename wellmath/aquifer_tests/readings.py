"""The rows of a test as arrays: the rates, and each well's drawdowns in order of time."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wellmath.aquifer_tests import clock
from wellmath.aquifer_tests.clock import Placed, Unreadable
from wellmath.study import Clock, tr

# With no radius given, a reading this near is in the pumped well, and its distance is the radius.
WIDEST_WELL = 0.5
ASSUMED_RADIUS = 0.1
# A reading this soon after a change of rate was taken just before it, and its time was rounded.
AT_THE_CHANGE = 0.05
FEWEST = 5
MAX_WELLS = 60
VALUES = ("drawdown", "level", "head", "rise")


@dataclass(frozen=True, eq=False)
class Rates:
    """From the first start of the pump, which is time 0 here."""

    time: np.ndarray
    flow: np.ndarray

    def period(self, time: np.ndarray) -> np.ndarray:
        """The last change before each time."""
        return np.searchsorted(self.time, time) - 1

    def since_change(self, time: np.ndarray) -> np.ndarray:
        return np.asarray(time - self.time[self.period(time)])


@dataclass(frozen=True, eq=False)
class Series:
    """One well's drawdowns, or its rises since the stop. The pumped well has no distance."""

    distance: float | None
    time: np.ndarray
    value: np.ndarray
    is_rise: bool = False

    def only(self, chosen: np.ndarray) -> "Series":
        return replace(self, time=self.time[chosen], value=self.value[chosen])


@dataclass(frozen=True, eq=False)
class Record:
    """`before` counts the readings before the start, and `offset` is the largest drawdown that they agree on."""

    rates: Rates
    series: list[Series]
    radius: float
    radius_assumed: bool
    before: int = 0
    offset: float = 0.0

    @property
    def span(self) -> float:
        return max(float(one.time[-1]) for one in self.series)

    @property
    def duration(self) -> float:
        """For how long the pump ran, up to the last reading."""
        ends = np.minimum([*self.rates.time[1:], np.inf], self.span)
        return float(np.maximum(ends - self.rates.time, 0)[self.rates.flow > 0].sum())

    @property
    def count(self) -> int:
        return sum(len(one.time) for one in self.series)


def _origin(test: Any) -> float | None:
    if test.start is not None and not isinstance(test.start, Clock):
        raise Unreadable(("start",), tr("must be a clock time, as 14:30 or 2026-05-12 14:30"))
    origin = clock.moment(test.rates[0]) if test.start is None else test.start
    return origin if isinstance(origin, Clock) else None


def _rates(test: Any) -> tuple[Rates, float]:
    """And the time of the first start on the sheet's own axis."""
    times = np.array(
        clock.elapsed([(("rates", at), one) for at, one in enumerate(test.rates)], _origin(test), rates=True)
    )
    flows = np.array([float(one.flow) for one in test.rates])
    for at in np.flatnonzero(np.diff(times) <= 0):
        raise Unreadable(("rates", int(at) + 1, "time"), tr("must be later than the rate before it"))
    if not flows.any():
        raise Unreadable(("rates",), tr("the pump never runs; give a flow above 0"))
    changes = np.diff(flows, prepend=0.0) != 0
    start = float(times[changes][0])
    return Rates(times[changes] - start, flows[changes]), start


def _kind(path: tuple[str | int, ...], row: Any) -> str:
    """A sheet may have a level beside the drawdown that was worked out from it. A row with no value is a gap."""
    given = [name for name in VALUES if getattr(row, name) is not None]
    if len(given) > 1 and given[0] == "head":
        raise Unreadable(path, tr("give exactly one of {names}", names="head, rise"))
    return given[0] if given else ""


def _grouped(test: Any) -> dict[tuple[float | None, int | None, str], list[Placed]]:
    """By distance, piezometer and kind of value."""
    groups = defaultdict(list)
    for at, row in enumerate(test.observations):
        path: tuple[str | int, ...] = ("observations", at)
        groups[None if row.distance is None else float(row.distance), None, _kind(path, row)].append((path, row))
    found: dict[tuple[float | None, int | None, str], list[Placed]] = dict(groups)  # type: ignore[arg-type]
    for number, well in enumerate(test.piezometers):
        for at, row in enumerate(well.observations):
            path = ("piezometers", number, "observations", at)
            if row.distance not in (None, well.distance):
                raise Unreadable((*path, "distance"), tr("differs from the distance of its piezometer"))
            found.setdefault((float(well.distance), number, _kind(path, row)), []).append((path, row))
    return {key: rows for key, rows in found.items() if key[2]}


def _drawdowns(rows: list[Placed], kind: str, time: np.ndarray, static: float | None) -> np.ndarray:
    values = np.array([float(getattr(row, kind)) for _, row in rows])
    if kind in ("drawdown", "rise"):
        return values
    stated = {float(row.static_depth) for _, row in rows if row.static_depth is not None}
    if len(stated) > 1:
        raise Unreadable(rows[0][0], tr("this well has more than one static_depth"))
    if kind == "level" and (stated or static is not None):
        return values - float(stated.pop() if stated else static)  # type: ignore[arg-type]
    if not (time <= 0).any():
        words = tr("the static level is unknown; give a reading from before the start, or static_depth with level")
        raise Unreadable((*rows[0][0], kind), words)
    at_rest = np.median(values[time <= 0][np.argsort(time[time <= 0])][-30:])
    return np.asarray(values - at_rest if kind == "level" else at_rest - values)


def _times(test: Any, rows: list[Placed], is_rise: bool, rates: Rates, start: float) -> np.ndarray:
    stop = rates.time[-1]
    if is_rise and rates.flow[-1]:
        raise Unreadable((*rows[0][0], "rise"), tr("needs the stop of the pump: end the rates with a flow of 0"))
    time = np.array(clock.elapsed(rows, _origin(test), start + stop if is_rise else None)) - start
    if is_rise and time.min() < stop - AT_THE_CHANGE and not isinstance(rows[0][1].time, Clock):
        time += start + stop  # they are counted from the stop
    undated = len(test.rates) > 1 and type(clock.moment(test.rates[-1])) is Clock and test.rates[-1].time <= clock.DAY
    if undated and time.max() > stop + clock.DAY:
        words = tr("the readings go on for over a day after this, so its day is in doubt; give the dates too")
        raise Unreadable(("rates", len(test.rates) - 1, "time"), words)
    change = rates.time[np.maximum(rates.period(time), 0)]
    return np.where(np.abs(time - change) < AT_THE_CHANGE, change, time)


def record_of(test: Any) -> Record:
    """Raises Unreadable."""
    rates, start = _rates(test)
    groups = _grouped(test)
    if not groups:
        raise Unreadable(("observations",), tr("give exactly one of {names}", names=", ".join(VALUES)))
    if len({key[:2] for key in groups}) > MAX_WELLS:
        raise Unreadable(("observations",), tr("has more than {limit} different distances", limit=MAX_WELLS))
    widest = 1.05 * float(test.radius) if test.radius else WIDEST_WELL
    radius = test.radius or max((distance for distance, _, _ in groups if distance and distance <= widest), default=0)
    alone = len({key[:2] for key in groups}) == 1
    series, before, offset = [], 0, 0.0
    for (distance, number, kind), rows in groups.items():
        pumped = distance is None or distance <= widest
        static = test.static_depth if pumped or alone else None
        if number is not None and test.piezometers[number].static_depth is not None:
            static = test.piezometers[number].static_depth
        time = _times(test, rows, kind == "rise", rates, start)
        whole = Series(None if pumped else distance, time, _drawdowns(rows, kind, time, static), kind == "rise")
        whole = whole.only(np.argsort(time, kind="stable"))
        used = whole.time > (rates.time[-1] if whole.is_rise else 0)
        if not used.all():
            before, offset = before + int((~used).sum()), max(offset, abs(float(np.median(whole.value[~used]))))
        if used.any():
            series.append(whole.only(used))
    if sum(len(np.unique(one.time)) for one in series) < FEWEST:
        raise Unreadable(("observations",), tr("needs at least {count} readings after the pump starts", count=FEWEST))
    series.sort(key=lambda one: (one.distance or 0, one.is_rise))
    return Record(rates, series, float(radius or ASSUMED_RADIUS), not radius, before, offset)
