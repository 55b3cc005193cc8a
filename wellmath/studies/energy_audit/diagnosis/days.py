"""The survey's days. Each is a state of the field of its own, with the pumps that ran then."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from wellmath.field.elements import Well
from wellmath.field.inputs import WellField
from wellmath.studies.energy_audit.diagnosis.readings import SURVEY_DAYS, Measurement, day_of, pumps_read
from wellmath.studies.energy_audit.survey.inputs import Meter, NodeGauge

# The least throttle that a file can hold, in m³/s, for a flowing well that was found shut.
VALVED_OFF = 3e-7


@dataclass(frozen=True)
class Day:
    """`wells` has the reading in service of each well that was read; the others ran as the field says. Unless `known`,
    this stands for all the days on which it was not noted what ran."""

    dates: list[datetime.date]
    wells: dict[str, Measurement]
    gauges: list[NodeGauge]
    meters: list[Meter]
    known: bool

    def _as_it_ran(self, well: Well) -> Well:
        if not (taken := self.wells.get(well.name)):
            return well
        if not well.pumps:
            return well if taken.flow else well.but(max_flow=VALVED_OFF)
        on = pumps_read(taken.well, taken.reading) if taken.flow else []
        pumps = [one.but(running=at in on, available=one.available or at in on) for at, one in enumerate(well.pumps)]
        if taken.flow and taken.place is not None and taken.reading.frequency is not None:
            pumps[taken.place] = pumps[taken.place].but(frequency=None, speed=taken.speed)
        return well.but(pumps=pumps)

    def state_of(self, field: WellField) -> WellField:
        return field.but(wells=[self._as_it_ran(well) for well in field.wells])


def _latest(items: Sequence[Any]) -> list[Any]:
    """One for each node."""
    return list({one.node: one for one in sorted(items, key=day_of)}.values())


def recent(items: Sequence[Any]) -> list[Any]:
    """Without the gauges or meters of earlier surveys."""
    last = {one.node: day_of(one) for one in sorted(items, key=day_of) if one.date}
    return [one for one in items if day_of(one) >= last.get(one.node, 0) - SURVEY_DAYS]


def days(
    taken: Sequence[Measurement], gauges: Sequence[NodeGauge], meters: Sequence[Meter], wells: int, same_pumps: bool
) -> list[Day]:
    """In order of time. What has no date is of the last day. It is known what ran on a day if that is the only one, or
    if every well has a reading then, or one of them says that its well stood idle."""
    service = sorted((one for one in taken if not one.reading.test), key=lambda one: (day_of(one.reading), one.flow))
    dates = sorted({one.date for one in (*(one.reading for one in service), *gauges, *meters) if one.date})  # type: ignore[attr-defined]

    def of(some: Sequence[datetime.date], known: bool) -> Day:
        def then(item: Any) -> bool:
            return not dates or (item.date or dates[-1]) in some

        read = {one.well.name: one for one in service if then(one.reading)}
        return Day(list(some), read, _latest([*filter(then, gauges)]), _latest([*filter(then, meters)]), known)

    if len(dates) < 2 or same_pumps:
        return [of(dates, True)]
    each = [of([date], True) for date in dates]
    noted = [day for day in each if len(day.wells) == wells or not all(one.flow for one in day.wells.values())]
    rest = sorted(set(dates) - {day.dates[0] for day in noted})
    return sorted([*noted, of(rest, False)] if rest else noted, key=lambda day: day.dates[-1])


def day_with(days: Sequence[Day], date: datetime.date | None) -> Day:
    return next((day for day in days if date in day.dates), days[-1])
