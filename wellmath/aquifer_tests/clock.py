"""The times of a test's rows as seconds on one axis, however the sheet wrote them."""

from collections.abc import Sequence
from typing import Any

from wellmath.study import Clock, Dated, Problem, tr

HOUR, DAY = 3600.0, 86_400.0
# With no dates, a first row this soon before the start is a reading of the static level.
EARLIEST = 3 * HOUR
# With no dates, a longer pause between readings is as likely a row out of order.
LONGEST_PAUSE = 18 * HOUR
# A row, with its path in the inputs.
Placed = tuple[tuple[str | int, ...], Any]


class Unreadable(ValueError):
    def __init__(self, path: tuple[str | int, ...], cause: str) -> None:
        super().__init__(cause)
        self.problem: Problem = (path, cause)


def moment(row: Any) -> float:
    """With the date from its own column."""
    return Dated.on(row.date, row.time) if row.date and type(row.time) is Clock else row.time


def _of_the_day(time: float, origin: float, earlier: Sequence[float], are_rates: bool) -> float:
    """The first moment after the `earlier` ones at which the clock shows this time."""
    since = time - origin % DAY
    if time > DAY:  # a stopwatch's hours
        return since
    if not earlier:
        return (since + EARLIEST) % DAY - EARLIEST
    pause = round(since - earlier[-1], 3) % DAY
    if are_rates:
        return earlier[-1] + (pause or DAY)
    daily = not pause and len(earlier) > 1 and earlier[-1] - earlier[-2] >= EARLIEST
    if daily or pause > LONGEST_PAUSE:
        raise ValueError(tr("is either out of order or on a later day; give the dates too"))
    return earlier[-1] + pause


def _since(time: float, origin: float | None, earlier: Sequence[float], are_rates: bool) -> float:
    if origin is None:
        raise ValueError(tr("is a clock time, but the rates have none; give them clock times too, or give start"))
    if type(time) is Clock and type(origin) in (Clock, Dated):
        return _of_the_day(time, origin, earlier, are_rates)
    if type(time) is not type(origin):
        raise ValueError(tr("and the start of the test must both have a date, and both or neither a time zone"))
    return time - origin


def elapsed(
    rows: Sequence[Placed], origin: float | None, after: float | None = None, rates: bool = False
) -> list[float]:
    """`origin` is the clock at time 0, and `after` a time that the first row is known to follow."""
    on_the_clock = isinstance(rows[0][1].time, Clock)
    times = [] if after is None else [after]
    for path, row in rows:
        if isinstance(row.time, Clock) != on_the_clock:
            raise Unreadable((*path, "time"), tr("clock times and times since the start are mixed in one column"))
        try:
            times.append(_since(moment(row), origin, times, rates) if on_the_clock else float(row.time))
        except ValueError as error:
            raise Unreadable((*path, "time"), str(error)) from None
    return times[-len(rows) :]
