"""What each reading says of its well and pump, within the instruments' accuracy."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from wellmath.batch import real
from wellmath.equations import basics
from wellmath.equations import survey as eq
from wellmath.field.elements import Well, WellPump
from wellmath.field.state import pump_depth
from wellmath.hydraulics import water
from wellmath.hydraulics.pipes import Pipe
from wellmath.hydraulics.pumps import AnyCurve
from wellmath.language import phrase
from wellmath.limits.protection import Installed
from wellmath.limits.pump_checks import is_known
from wellmath.studies.energy_audit.survey.inputs import Accuracy, CapacityTest, Reading
from wellmath.text import Amount, Text

# Readings within so many days of a pump's last one belong to the same survey.
SURVEY_DAYS = 31
MIN_EFFICIENCY = 0.05
_POWER = dict.fromkeys(("power", "energy", "current"))


@dataclass(frozen=True)
class Observed:
    """From one reading; None is what it does not tell. The ratios are to the catalogue at that flow, and `accuracy`
    has two standard deviations of each value. `clogging` is the drawdown beyond that of the well as built, and
    `specific_capacity` the flow over the drawdown that the well causes itself. Unless `metered`, the flow is
    estimated."""

    well: str
    pump: str | None
    flow: float
    accuracy: dict[str, float]
    drawdown: float | None = None
    specific_capacity: float | None = None
    clogging: float | None = None
    pump_head: float | None = None
    head_ratio: float | None = None
    power: float | None = None
    overall_efficiency: float | None = None
    efficiency_ratio: float | None = None
    specific_energy: float | None = None
    metered: bool = True

    def exceeds(self, key: str, sound: float, sign: int = 1) -> bool:
        """Whether the value is above `sound`, or with a negative sign below it, by more than its accuracy."""
        value = getattr(self, key)
        return value is not None and sign * (value - sound) > max(self.accuracy[key], 1e-6)


@dataclass(frozen=True)
class Measurement:
    """A reading in its setting. `flow` is as read or, unless `metered`, an estimate; `by_others` is the drawdown that
    the neighbours caused then. The pump is None if none ran, or several."""

    reading: Reading
    well: Well
    flow: float
    by_others: float = 0.0
    metered: bool = True
    viscosity: float = water.VISCOSITY

    @cached_property
    def place(self) -> int | None:
        places = pumps_read(self.well, self.reading)
        return places[0] if len(places) == 1 else None

    @property
    def pump(self) -> WellPump | None:
        return None if self.place is None else self.well.pumps[self.place]

    @property
    def name(self) -> str | None:
        return None if self.place is None else self.well.pump_names[self.place]

    @cached_property
    def speed(self) -> float:
        if self.pump is None:
            return 1.0
        frequency = self.reading.frequency
        return (self.pump if frequency is None else self.pump.but(frequency=frequency)).relative_speed

    @cached_property
    def rated_curve(self) -> AnyCurve | None:
        return self.pump.curve.curve() if self.pump and self.pump.curve else None

    @cached_property
    def riser(self) -> Pipe:
        return self.pump.riser.pipe(self.viscosity) if self.pump and self.pump.riser else Pipe()

    @property
    def static(self) -> float | None:
        """As read, or else as built."""
        return self.well.depth_to_water if self.reading.static_depth is None else self.reading.static_depth

    @property
    def dynamic(self) -> float | None:
        return self.static if self.reading.dynamic_depth is None and not self.flow else self.reading.dynamic_depth

    @property
    def tells_head(self) -> bool:
        worked = bool(self.flow) or self.reading.test
        return self.pump is not None and worked and self.dynamic is not None and self.reading.pressure is not None

    @cached_property
    def on_its_curve(self) -> bool:
        curve, rated = self.rated_curve, self.flow / self.speed
        return bool(self.tells_head and curve and is_known(curve, rated) and curve.head(rated) > 0)

    @cached_property
    def efficiency_is_listed(self) -> bool:
        pump = self.pump
        if not (pump and pump.has_efficiency and self.flow and self.rated_curve):
            return False
        low, high = pump.efficiency_range(self.speed) or (0.0, math.inf)
        fitted = Installed(pump, self.rated_curve)
        return bool(low <= self.flow <= high and fitted.power_is_known(self.flow / self.speed))

    def head(self, flow: Any, dynamic: Any, pressure: Any, in_riser: Any) -> Any:
        velocity = gauge_velocity(self.well, self.pump, flow)
        return eq.PUMP_HEAD(H_d=dynamic, M=pressure, v=velocity, h_r=in_riser)

    def new_head(self, flow: Any, speed: Any) -> Any:
        assert self.rated_curve
        return basics.SIMILAR_HEAD(H_r=self.rated_curve.head(flow / speed), n=speed)

    def but(self, **changes: Any) -> "Measurement":
        """With other values in the reading."""
        return replace(self, reading=self.reading.but(**changes))


def pumps_read(well: Well, reading: Reading) -> list[int]:
    """The places of the pumps that ran."""
    if len(well.pumps) == 1:
        return [0]
    if reading.pump:
        return [at for at, pump in enumerate(well.pumps) if reading.pump == (pump.name or str(at + 1))]
    return [at for at, pump in enumerate(well.pumps) if pump.running]


def power_of(reading: Reading) -> float | None:
    if reading.energy is not None:
        return real(eq.METERED_POWER(E=reading.energy, t=reading.hours))
    if reading.current is not None:
        law = eq.THREE_PHASE_POWER if reading.phases == 3 else eq.SINGLE_PHASE_POWER
        return real(law(U=reading.voltage, I=reading.current, k_p=reading.power_factor))
    return reading.power


def gauge_velocity(well: Well, pump: WellPump | None, flow: Any) -> Any:
    """In the top of the riser, or else in the start of the line."""
    if pump and pump.riser:
        return pump.riser.pipe().segments[-1].velocity(flow)
    return well.line.pipe().segments[0].velocity(flow) if well.line else 0.0


def nudged(values: Mapping[Any, float], errors: Mapping[Any, float]) -> dict[Any, np.ndarray]:
    """The values as they are, and then with each in turn moved by a hundredth of its error."""
    table = {name: np.full(len(errors) + 1, value, dtype=float) for name, value in values.items()}
    for column, (name, error) in enumerate(errors.items(), start=1):
        table[name][column] += error / 100
    return table


def errors_of(taken: Measurement, accuracy: Accuracy) -> tuple[dict[str, float], dict[str, float]]:
    """The numbers that a reading has, and their accuracies."""
    power = power_of(taken.reading)
    share = accuracy.power if taken.reading.current is None else accuracy.current
    pairs = {
        "flow": (taken.flow, accuracy.flow * taken.flow),
        "static": (taken.static, accuracy.level),
        "dynamic": (taken.dynamic, accuracy.level),
        "pressure": (taken.reading.pressure, accuracy.pressure),
        "power": (power, share * (power or 0.0)),
    }
    read = {name: (value, error) for name, (value, error) in pairs.items() if value is not None}
    return {name: value for name, (value, _) in read.items()}, {name: error for name, (_, error) in read.items()}


def errors_as_built(accuracy: Accuracy) -> dict[str, float]:
    """As shares."""
    catalogue = accuracy.catalogue
    return {
        "capacity": accuracy.capacity,
        "friction": accuracy.friction,
        "new head": catalogue,
        "new efficiency": catalogue,
    }


def _of_the_well(taken: Measurement, one: Mapping[str, np.ndarray], accuracy: Accuracy) -> Iterator[tuple[str, Any]]:
    if not (taken.flow and "static" in one and "dynamic" in one):
        return
    well, drawdown = taken.well, eq.MEASURED_DRAWDOWN(H_d=one["dynamic"], H_st=one["static"])
    own = drawdown - taken.by_others
    yield "drawdown", drawdown
    if well.given("specific_capacity", "step_test", "fixed_level"):
        yield "clogging", own - one["capacity"] * well.own_drawdown(one["flow"], well.interference)
    if own[0] > math.sqrt(2) * accuracy.level:
        yield "specific_capacity", eq.MEASURED_CAPACITY(Q=one["flow"], s=own)


def _of_the_pump(taken: Measurement, one: Mapping[str, np.ndarray]) -> Iterator[tuple[str, Any]]:
    flow, powered = one["flow"], "power" in one and bool(taken.flow)
    if powered:
        yield "power", one["power"]
        yield "specific_energy", basics.SPECIFIC_POWER(P_e=one["power"], Q=flow)
    if not (taken.tells_head and taken.pump):
        return
    head = taken.head(flow, one["dynamic"], one["pressure"], one["friction"] * taken.riser.loss(flow))
    yield "pump_head", head
    if taken.on_its_curve:
        yield "head_ratio", head / (one["new head"] * taken.new_head(flow, taken.speed))
    if powered and one["power"][0]:
        overall = eq.OVERALL_EFFICIENCY(rho=water.DENSITY, Q=flow, H=head, P_e=one["power"])
        yield "overall_efficiency", overall
        if taken.efficiency_is_listed:
            yield (
                "efficiency_ratio",
                overall / (one["new efficiency"] * taken.pump.overall_efficiency(flow, taken.speed)),
            )


def observe(taken: Measurement, accuracy: Accuracy) -> Observed:
    """The accuracy of each result comes from independent errors in the reading and in the data as built."""
    values, errors = errors_of(taken, accuracy)
    built = errors_as_built(accuracy)
    table = nudged(values | dict.fromkeys(built, 1.0), errors | built)
    found = dict([*_of_the_well(taken, table, accuracy), *_of_the_pump(taken, table)])
    spread = {key: float(100 * np.linalg.norm(row[1:] - row[0])) for key, row in found.items()}
    results = {key: float(row[0]) for key, row in found.items()}
    return Observed(taken.well.name, taken.name, taken.flow, spread, metered=taken.metered, **results)


def _contradiction(taken: Measurement, seen: Observed, accuracy: Accuracy) -> tuple[Text, dict[str, Any]] | None:
    """What cannot be true, and the values to leave out for it."""
    well, reading = taken.well, taken.reading
    depths = [pump_depth(well.pumps[at]) for at in pumps_read(well, reading)]
    shallowest = min((depth for depth in depths if depth is not None), default=math.inf)
    if seen.exceeds("drawdown", 0.0, -1):
        words = phrase("the level rises by {rise} on pumping, so both levels are left out")
        return Text(words, rise=Amount(-(seen.drawdown or 0.0), "m", 3)), {"static_depth": None, "dynamic_depth": None}
    if taken.flow and (reading.dynamic_depth or 0.0) > shallowest + accuracy.level:
        words = phrase("the pumping level is below the pump, which hangs at {depth}, so it is left out")
        return Text(words, depth=Amount(shallowest, "m", 3)), {"dynamic_depth": None}
    gained = 0.0 if reading.pressure is None else (reading.line_pressure or reading.pressure) - reading.pressure
    if taken.flow and gained > 2 * math.sqrt(2) * accuracy.pressure:
        words = phrase("the pressure rises across the valve, so both pressures are left out")
        return Text(words), dict.fromkeys(("pressure", "line_pressure"))
    if seen.pump_head is not None and seen.pump_head <= 0:
        return Text("the pump would give no head, so the pressure is left out"), {"pressure": None}
    if seen.power == 0 and well.pumps:
        return Text("the pump would draw no power, so the power is left out"), _POWER
    if taken.metered and seen.overall_efficiency is not None and not MIN_EFFICIENCY <= seen.overall_efficiency <= 1:
        words = phrase(
            "the efficiency would be {efficiency}, so the power is left out; check the flow and the gauge too"
        )
        return Text(words, efficiency=Amount(seen.overall_efficiency, "%", 3)), _POWER
    return None


def believable(taken: Measurement, accuracy: Accuracy, said: list[Text]) -> Measurement:
    """Without what contradicts physics, which is added to `said`."""
    while found := _contradiction(taken, observe(taken, accuracy), accuracy):
        said.append(left_out(taken.reading, found[0]))
        taken = taken.but(**found[1])
    return taken


def left_out(reading: Reading, why: Text) -> Text:
    return Text(
        "Well {name}, the reading at {flow}: {why}.", name=reading.well, flow=Amount(reading.flow, "m3/h"), why=why
    )


def day_of(dated: Any) -> int:
    """An undated reading counts as the latest."""
    return (dated.date or datetime.date.max).toordinal()


def latest(readings: Sequence[Reading], said: list[Text]) -> Iterator[Reading]:
    """Those of each pump's last survey."""
    last = defaultdict[tuple[str, str], int](int)
    for one in readings:
        last[one.well, one.pump] = max(last[one.well, one.pump], day_of(one) if one.date else 0)
    for one in readings:
        if day_of(one) >= last[one.well, one.pump] - SURVEY_DAYS:
            yield one
        else:
            said.append(
                left_out(
                    one,
                    Text("it is of {date}, and a later one is used; earlier tests go under `history`", date=one.date),
                )
            )


def with_test_flow(well: Well, history: Sequence[CapacityTest]) -> Well:
    """An earlier test that gave the specific capacity as built shows up to which flow that holds."""
    own = [one for one in history if one.well == well.name and one.flow]
    held = [one.flow for one in own if one.specific_capacity > 0.95 * well.interference * well.capacity]
    flows = [flow for flow in (well.test_flow, *held) if flow]
    return well.but(test_flow=max(flows)) if flows else well


def _first_guess(well: Well, reading: Reading) -> float:
    """Of a flow that was not read: the pump's duty, or else what the drawdown would give."""
    curves = [well.pumps[at].curve for at in pumps_read(well, reading)]
    if curves and all(curves):
        return float(sum(curve.curve().duty_flow for curve in curves))
    static = well.depth_to_water if reading.static_depth is None else reading.static_depth
    if reading.dynamic_depth is None or static is None or not math.isfinite(well.capacity):
        return 0.0
    return max(well.capacity * well.interference * (reading.dynamic_depth - static), 0.0)


def taken(audit: Any, wells: Sequence[Well], said: list[Text]) -> list[Measurement]:
    """The readings of the last survey. One with only a static level does not say whether its well ran."""
    named, found = {well.name: well for well in wells}, []
    viscosity = (audit.field.viscosity if audit.field else None) or water.VISCOSITY
    for reading in latest(audit.readings, said):
        well = named[reading.well]
        if reading.flow is not None:
            found.append(Measurement(reading, well, reading.flow, viscosity=viscosity))
        elif not reading.pumping:
            found.append(Measurement(reading.but(test=True), well, 0.0))
        elif guess := _first_guess(well, reading):
            found.append(Measurement(reading, well, guess, metered=False, viscosity=viscosity))
        else:
            words = phrase("Well {name}: the reading has no flow, and nothing to estimate it from. Measure the flow.")
            said.append(Text(words, name=well.name))
    return found
