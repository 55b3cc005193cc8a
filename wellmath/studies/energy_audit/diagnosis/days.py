"""The survey's days. Each is a state of the field of its own, with the pumps that ran then."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from wellmath.field.elements import Well
from wellmath.field.inputs import WellField
from wellmath.studies.energy_audit.diagnosis.preparing import SURVEY_DAYS
from wellmath.studies.energy_audit.diagnosis.readings import Measurement, day_of, pumps_read
from wellmath.studies.energy_audit.survey.inputs import Meter, NodeGauge

# The least throttle that a file can hold, in m³/s, for a flowing well that was found shut.
VALVED_OFF = 3e-7

AtNode = TypeVar("AtNode", NodeGauge, Meter)


@dataclass(frozen=True)
class Day:
    """What was measured while one set of pumps ran.

    Attributes
    ----------
    dates : list of datetime.date
        The dates that this state stands for. It is empty if nothing in the survey has a date.
    wells : dict of str to Measurement
        The measurement in service of each well that was read. The other wells ran as the field says.
    gauges : list of NodeGauge
        The latest gauge reading at each node.
    meters : list of Meter
        The latest reading of a station's meter at each node.
    pumps_known : bool
        False if this stands for all the dates on which it was not noted which pumps ran.
    """

    dates: list[datetime.date]
    wells: dict[str, Measurement]
    gauges: list[NodeGauge]
    meters: list[Meter]
    pumps_known: bool

    def state_of(self, field: WellField) -> WellField:
        """Return the field with its pumps switched, and their speeds set, as on this day."""
        return field.but(wells=[self._as_it_ran(well) for well in field.wells])

    def _as_it_ran(self, well: Well) -> Well:
        measurement = self.wells.get(well.name)
        if measurement is None:
            return well
        if not well.pumps:
            return well if measurement.flow else well.but(max_flow=VALVED_OFF)
        running = pumps_read(measurement.well, measurement.reading) if measurement.flow else []
        pumps = []
        for index, pump in enumerate(well.pumps):
            pump = pump.but(running=index in running, available=pump.available or index in running)
            if measurement.flow and index == measurement.pump_index and measurement.reading.frequency is not None:
                pump = pump.but(frequency=None, speed=measurement.speed)
            pumps.append(pump)
        return well.but(pumps=pumps)


def of_last_survey(items: Sequence[AtNode]) -> list[AtNode]:
    """Drop the gauge or meter readings that are over `SURVEY_DAYS` older than the last one at their node."""
    last_day = {item.node: day_of(item) for item in sorted(items, key=day_of) if item.date}
    return [item for item in items if day_of(item) >= last_day.get(item.node, 0) - SURVEY_DAYS]


def _latest_at_each_node(items: Sequence[AtNode]) -> list[AtNode]:
    latest = {item.node: item for item in sorted(items, key=day_of)}
    return list(latest.values())


def split_into_days(
    measurements: Sequence[Measurement],
    gauges: Sequence[NodeGauge],
    meters: Sequence[Meter],
    well_count: int,
    same_pumps: bool,
) -> list[Day]:
    """Group the measurements in service, the gauges and the meters by the state of the field.

    It is known which pumps ran on a date if it is the only date, if every well was read then, or if a reading of that
    date says that its well stood idle. Each such date is a `Day`, and all the other dates together are one more.
    Anything without a date belongs to the last date.

    Parameters
    ----------
    measurements : sequence of Measurement
        The wells' measurements. Tests are ignored.
    gauges : sequence of NodeGauge
        The gauges on the mains.
    meters : sequence of Meter
        The station's meters.
    well_count : int
        The number of wells in the field.
    same_pumps : bool
        Whether the same pumps ran on all dates, which are then one `Day`.

    Returns
    -------
    list of Day
        At least one, in order of time.
    """
    in_service = [measurement for measurement in measurements if not measurement.reading.test]
    in_service.sort(key=lambda measurement: (day_of(measurement.reading), measurement.flow))
    given_dates = {measurement.reading.date for measurement in in_service}
    given_dates.update(gauge.date for gauge in gauges)
    given_dates.update(meter.date for meter in meters)
    all_dates = sorted(date for date in given_dates if date)

    def day_of_dates(dates: list[datetime.date], pumps_known: bool) -> Day:
        def included(date: datetime.date | None) -> bool:
            return not all_dates or (date or all_dates[-1]) in dates

        wells = {measurement.well.name: measurement for measurement in in_service if included(measurement.reading.date)}
        day_gauges = _latest_at_each_node([gauge for gauge in gauges if included(gauge.date)])
        day_meters = _latest_at_each_node([meter for meter in meters if included(meter.date)])
        return Day(dates, wells, day_gauges, day_meters, pumps_known)

    if len(all_dates) < 2 or same_pumps:
        return [day_of_dates(all_dates, pumps_known=True)]
    days, unknown_dates = [], []
    for date in all_dates:
        day = day_of_dates([date], pumps_known=True)
        notes_an_idle_well = any(not measurement.flow for measurement in day.wells.values())
        if len(day.wells) == well_count or notes_an_idle_well:
            days.append(day)
        else:
            unknown_dates.append(date)
    if unknown_dates:
        days.append(day_of_dates(unknown_dates, pumps_known=False))
    return sorted(days, key=lambda day: day.dates[-1])


def index_of_day(days: Sequence[Day], date: datetime.date | None) -> int:
    """Return the index of the day that has this date, or else of the last day."""
    for index, day in enumerate(days):
        if date in day.dates:
            return index
    return len(days) - 1
