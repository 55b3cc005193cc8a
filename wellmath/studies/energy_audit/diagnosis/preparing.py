"""From the operator's sheet to the measurements that a diagnosis can use.

Readings of earlier surveys are set aside, a flow that was not read is estimated, and values that contradict physics are
dropped. Whatever is left out is named in a note to the user.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from wellmath.field.elements import Well
from wellmath.field.state import pump_depth
from wellmath.hydraulics import water
from wellmath.language import phrase
from wellmath.studies.energy_audit.diagnosis.readings import Measurement, Observed, day_of, observe, pumps_read
from wellmath.studies.energy_audit.survey.inputs import Accuracy, CapacityTest, Reading
from wellmath.text import Amount, Text

# Readings within so many days of a pump's last one belong to the same survey.
SURVEY_DAYS = 31
# A wire-to-water efficiency below this is taken for a wrong reading.
MIN_EFFICIENCY = 0.05
_POWER_KEYS = ("power", "energy", "current")


def with_test_flow(well: Well, history: Sequence[CapacityTest]) -> Well:
    """Return the well with `test_flow` raised to the highest flow at which a test gave its capacity as built.

    Up to that flow, well loss cannot explain an excess drawdown. A test counts if it gave over 95 % of that capacity.
    """
    flows = [well.test_flow] if well.test_flow else []
    for test in history:
        if test.well == well.name and test.flow and test.specific_capacity > 0.95 * well.interference * well.capacity:
            flows.append(test.flow)
    return well.but(test_flow=max(flows)) if flows else well


def _of_last_survey(readings: Sequence[Reading], left_out: list[Text]) -> Iterator[Reading]:
    """Yield the readings of each pump's last survey, and note the older ones in `left_out`."""
    last_day = defaultdict[tuple[str, str], int](int)
    for reading in readings:
        if reading.date:
            last_day[reading.well, reading.pump] = max(last_day[reading.well, reading.pump], day_of(reading))
    for reading in readings:
        if day_of(reading) >= last_day[reading.well, reading.pump] - SURVEY_DAYS:
            yield reading
        else:
            why = Text("it is of {date}, and a later one is used; earlier tests go under `history`", date=reading.date)
            left_out.append(note_on(reading, why))


def _estimated_flow(well: Well, reading: Reading) -> float:
    """Guess a flow that was not read: the pumps' duty, or else what the drawdown would give, or else 0."""
    curves = [well.pumps[index].curve for index in pumps_read(well, reading)]
    if curves and all(curves):
        return float(sum(curve.curve().duty_flow for curve in curves))
    static_depth = well.depth_to_water if reading.static_depth is None else reading.static_depth
    if reading.dynamic_depth is None or static_depth is None or not math.isfinite(well.capacity):
        return 0.0
    return max(well.capacity * well.interference * (reading.dynamic_depth - static_depth), 0.0)


def measurements_of(audit: Any, wells: Sequence[Well], left_out: list[Text]) -> list[Measurement]:
    """Pair the readings of the last survey with their wells.

    Parameters
    ----------
    audit : EnergyAudit
        The inputs, with the readings.
    wells : sequence of Well
        The wells as built.
    left_out : list of Text
        A note is appended for each reading that is too old, or whose flow cannot even be estimated.

    Returns
    -------
    list of Measurement
        In the order of the readings. The neighbours' drawdown is not yet filled in.
    """
    well_named = {well.name: well for well in wells}
    viscosity = water.VISCOSITY
    if audit.field and audit.field.viscosity:
        viscosity = audit.field.viscosity
    measurements = []
    for reading in _of_last_survey(audit.readings, left_out):
        well = well_named[reading.well]
        if reading.flow is not None:
            measurements.append(Measurement(reading, well, reading.flow, viscosity=viscosity))
            continue
        if not reading.pumping:
            # A static level alone does not say whether the well ran that day, so it must not count as in service.
            measurements.append(Measurement(reading.but(test=True), well, 0.0))
            continue
        flow = _estimated_flow(well, reading)
        if flow:
            measurements.append(Measurement(reading, well, flow, metered=False, viscosity=viscosity))
        else:
            words = phrase("Well {name}: the reading has no flow, and nothing to estimate it from. Measure the flow.")
            left_out.append(Text(words, name=well.name))
    return measurements


# Readings that cannot be true


@dataclass(frozen=True)
class _Contradiction:
    """Why a reading cannot be true, and which of its keys to leave out."""

    reason: Text
    keys: tuple[str, ...]


def _contradiction_in_levels(measurement: Measurement, observed: Observed, accuracy: Accuracy) -> _Contradiction | None:
    well, reading = measurement.well, measurement.reading
    if observed.is_below("drawdown", 0.0):
        rise = Amount(-(observed.drawdown or 0.0), "m", 3)
        reason = Text("the level rises by {rise} on pumping, so both levels are left out", rise=rise)
        return _Contradiction(reason, ("static_depth", "dynamic_depth"))
    setting_depths = [pump_depth(well.pumps[index]) for index in pumps_read(well, reading)]
    shallowest = min((depth for depth in setting_depths if depth is not None), default=math.inf)
    if measurement.flow and (reading.dynamic_depth or 0.0) > shallowest + accuracy.level:
        words = phrase("the pumping level is below the pump, which hangs at {depth}, so it is left out")
        return _Contradiction(Text(words, depth=Amount(shallowest, "m", 3)), ("dynamic_depth",))
    return None


def _contradiction_in_pressures(
    measurement: Measurement, observed: Observed, accuracy: Accuracy
) -> _Contradiction | None:
    reading = measurement.reading
    if measurement.flow and reading.pressure is not None and reading.line_pressure:
        rise_across_valve = reading.line_pressure - reading.pressure
        if rise_across_valve > 2 * math.sqrt(2) * accuracy.pressure:
            reason = Text("the pressure rises across the valve, so both pressures are left out")
            return _Contradiction(reason, ("pressure", "line_pressure"))
    if observed.pump_head is not None and observed.pump_head <= 0:
        return _Contradiction(Text("the pump would give no head, so the pressure is left out"), ("pressure",))
    return None


def _contradiction_in_power(measurement: Measurement, observed: Observed) -> _Contradiction | None:
    if observed.power == 0 and measurement.well.pumps:
        return _Contradiction(Text("the pump would draw no power, so the power is left out"), _POWER_KEYS)
    efficiency = observed.overall_efficiency
    if measurement.metered and efficiency is not None and not MIN_EFFICIENCY <= efficiency <= 1:
        words = phrase(
            "the efficiency would be {efficiency}, so the power is left out; check the flow and the gauge too"
        )
        return _Contradiction(Text(words, efficiency=Amount(efficiency, "%", 3)), _POWER_KEYS)
    return None


def without_contradictions(measurement: Measurement, accuracy: Accuracy, left_out: list[Text]) -> Measurement:
    """Return the measurement without the values that contradict physics, and append the reasons to `left_out`."""
    while True:
        observed = observe(measurement, accuracy)
        contradiction = (
            _contradiction_in_levels(measurement, observed, accuracy)
            or _contradiction_in_pressures(measurement, observed, accuracy)
            or _contradiction_in_power(measurement, observed)
        )
        if contradiction is None:
            return measurement
        left_out.append(note_on(measurement.reading, contradiction.reason))
        measurement = measurement.but(**dict.fromkeys(contradiction.keys))


def note_on(reading: Reading, why: Text) -> Text:
    """Return a sentence that names a reading, and says why it or a part of it is left out."""
    return Text(
        "Well {name}, the reading at {flow}: {why}.", name=reading.well, flow=Amount(reading.flow, "m3/h"), why=why
    )
