"""A moment of a test: the time since its start, or what the clock showed."""

import datetime
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any

from wellmath import units
from wellmath.language import tr
from wellmath.schema.values import Day, Measure
from wellmath.text import Text, in_each_language

DAY = 86_400.0
_EPOCH = datetime.datetime(1970, 1, 1)
# A spreadsheet counts hours with no date from here.
_DAY_ZERO = datetime.date(1899, 12, 31)
_CLOCK = re.compile(
    r"(?:(?P<date>.{6,40}?)[ T,]+)??(?P<hours>\d{1,4}):(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:[.,]\d+)?))?"
    r" ?(?P<half>[ap]m)? ?(?P<zone>Z|[+-]\d\d:?[0-5]\d)?",
    re.IGNORECASE,
)
_DATE = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[./]\d\d?[./]\d\d(?:\d\d)?")


class Clock(float):
    """A time of day, as a float of seconds since midnight. A key of the type `Time` gives one for "14:30"."""

    def shown(self) -> Text:
        """Return the time as a `Text` in hours, minutes and seconds."""
        return Text(f"{int(self // 3600):02}:{int(self % 3600 // 60):02}:{int(self % 60):02}")


class Dated(Clock):
    """A date and time, as a float of seconds since 1970 began. A `Time` key gives one for "2026-05-12 14:30"."""

    @classmethod
    def on(cls, date: datetime.date, seconds: float) -> "Dated":
        """Combine a date with a time of day.

        Parameters
        ----------
        date : datetime.date
            The day.
        seconds : float
            The time since that day's midnight, in s.

        Returns
        -------
        Dated
            The moment.
        """
        return cls((date - _EPOCH.date()).days * DAY + seconds)

    def shown(self) -> Text:
        """Return the date and the time as a `Text`, in the order that each language uses."""
        moment = _EPOCH + datetime.timedelta(seconds=round(self))
        return in_each_language(lambda language: moment.strftime("%d.%m.%Y %X" if language == "ru" else "%Y-%m-%d %X"))


class Zoned(Dated):
    """A date and time that was written with a time zone. It is kept in UTC."""


def is_clock(typed: str) -> bool:
    """Return whether the text looks like a time of day or a date, and not like a duration with its unit."""
    return ":" in typed or bool(_DATE.fullmatch(typed))


@lru_cache(maxsize=1024)
def _date(typed: str) -> datetime.date:
    if re.fullmatch(r"(1899|1900)-\d\d-\d\d", typed):
        return datetime.date.fromisoformat(typed)
    return Day().read(re.sub(r"^(\d\d?\.\d\d?\.)(\d\d)$", r"\g<1>20\2", typed))


def _on_a_date(typed: str, seconds: float, zone: str | None) -> Clock:
    date = _date(typed)
    if date.year <= 1900:
        return Clock((date - _DAY_ZERO).days * DAY + seconds)
    if not zone:
        return Dated.on(date, seconds)
    ahead = 0 if zone in "Zz" else 3600 * int(zone[:3]) + 60 * int(zone[0] + zone[-2:])
    return Zoned.on(date, seconds - ahead)


def _clock(typed: str) -> Clock:
    """Read a time of day, a date, or both.

    >>> _clock("1:30 pm"), _clock("02.01.1970 00:00:01,5")
    (48600.0, 86401.5)
    """
    if ":" not in typed:
        return _on_a_date(typed, 0.0, None)
    parts = _CLOCK.fullmatch(" ".join(typed.split()))
    if not parts or int(parts["hours"]) > _max_hours(parts):
        raise ValueError(tr("expected a time, as 15 min, 14:30 or 2026-05-12 14:30; got '{typed}'", typed=typed[:40]))
    hours = int(parts["hours"])
    if parts["half"]:
        hours %= 12
        if parts["half"].lower() == "pm":
            hours += 12
    seconds = 3600 * hours + 60 * int(parts["minutes"]) + float((parts["seconds"] or "0").replace(",", "."))
    if parts["date"]:
        return _on_a_date(parts["date"], seconds, parts["zone"])
    return Clock(seconds)


def _max_hours(parts: re.Match[str]) -> int:
    if parts["half"]:
        return 12
    if parts["date"]:
        return 24
    return 9999  # hours without a date may count on past midnight


@dataclass(frozen=True)
class Moment(Measure):
    """A time with its unit gives plain seconds, a time of day a `Clock`, and one with its date a `Dated`."""

    def read(self, value: Any) -> float:
        """Return a duration in s, a `Clock` or a `Dated`, or raise ValueError."""
        typed = "" if isinstance(value, dict | list) else str(value).strip()
        return _clock(typed) if is_clock(typed) else super().read(value)

    def in_column(self, typed: str, unit: str) -> str:
        """Return a cell's text, but refuse a clock time in a column of minutes, where 1:30 may mean 1.5 min."""
        if re.fullmatch(r"[\d:]+", typed) and unit and units.is_unit(unit) and units.to_si(1.0, unit) < 3600:
            words = tr(
                "'{typed}' is a clock time in a column of {unit}; write a number, or delete the unit",
                typed=typed,
                unit=unit,
            )
            raise ValueError(words)
        return typed

    def json_schema(self) -> dict[str, Any]:
        """Return the JSON Schema of such a value."""
        return {"type": ["string", "integer"], "description": "a time with its unit, a time of day, or a date and time"}


Time = Annotated[float, Moment("min", -1e7, 1e7)]
