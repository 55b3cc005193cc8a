"""The times of a test's rows as seconds on one axis, however the sheet wrote them.

A row's time is a duration since the start, a time of day (`Clock`), or a date with a time (`Dated`). Times of day with
no dates are taken to be in order, so a time that is earlier than the one before it is on the next day.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from wellmath.study import Clock, Dated, Problem, tr

HOUR = 3600.0
DAY = 86_400.0
# With no dates, a first row this soon before the start is a reading of the static level.
MAX_BEFORE_START = 3 * HOUR
# With no dates, a longer pause between readings is as likely a row out of order.
MAX_PAUSE = 18 * HOUR

InputPath = tuple[str | int, ...]


@dataclass(slots=True)
class LocatedRow:
    """A rate or an observation, with its path in the inputs for error messages."""

    path: InputPath
    row: Any


class UnreadableRecord(ValueError):
    """The rows of a test cannot be made into a record. `problem` has the path of the input at fault, and the cause."""

    def __init__(self, path: InputPath, cause: str) -> None:
        super().__init__(cause)
        self.problem: Problem = (path, cause)


def time_of(row: Any) -> float:
    """Return a row's time, joined with its date if that stands in a column of its own."""
    if row.date and type(row.time) is Clock:
        return Dated.on(row.date, row.time)
    return row.time


def _elapsed_without_date(time: float, origin: float, earlier: Sequence[float], are_rates: bool) -> float:
    """Return the first elapsed time after the `earlier` ones at which the clock shows this time of day."""
    since_origin = time - origin % DAY
    if time > DAY:  # a stopwatch's hours
        return since_origin
    if not earlier:
        return (since_origin + MAX_BEFORE_START) % DAY - MAX_BEFORE_START
    pause = round(since_origin - earlier[-1], 3) % DAY
    if are_rates:
        return earlier[-1] + (pause or DAY)
    may_be_daily = not pause and len(earlier) > 1 and earlier[-1] - earlier[-2] >= MAX_BEFORE_START
    if may_be_daily or pause > MAX_PAUSE:
        raise ValueError(tr("is either out of order or on a later day; give the dates too"))
    return earlier[-1] + pause


def _elapsed_on_the_clock(time: float, origin: float | None, earlier: Sequence[float], are_rates: bool) -> float:
    """Return the seconds from `origin` to a clock time, with or without a date."""
    if origin is None:
        raise ValueError(tr("is a clock time, but the rates have none; give them clock times too, or give start"))
    if type(time) is Clock and type(origin) in (Clock, Dated):
        return _elapsed_without_date(time, origin, earlier, are_rates)
    if type(time) is not type(origin):
        raise ValueError(tr("and the start of the test must both have a date, and both or neither a time zone"))
    return time - origin


def elapsed_times(
    rows: Sequence[LocatedRow], origin: float | None, after: float | None = None, are_rates: bool = False
) -> list[float]:
    """Return the time of each row, in seconds since the sheet's time 0.

    Parameters
    ----------
    rows : sequence of LocatedRow
        The rows of one table, in the order of the sheet.
    origin : float or None
        What the clock showed at time 0. Only clock times need it.
    after : float, optional
        An elapsed time, in s, that the first row is known to follow.
    are_rates : bool
        Whether the rows are pumping rates, between which up to a whole day may pass without a date.

    Raises
    ------
    UnreadableRecord
        If the kinds of time are mixed, or the day of a clock time is in doubt.
    """
    on_the_clock = isinstance(rows[0].row.time, Clock)
    times = [] if after is None else [after]
    for located in rows:
        row = located.row
        if isinstance(row.time, Clock) != on_the_clock:
            cause = tr("clock times and times since the start are mixed in one column")
            raise UnreadableRecord((*located.path, "time"), cause)
        if not on_the_clock:
            times.append(float(row.time))
            continue
        try:
            times.append(_elapsed_on_the_clock(time_of(row), origin, times, are_rates))
        except ValueError as error:
            raise UnreadableRecord((*located.path, "time"), str(error)) from None
    return times[-len(rows) :]
