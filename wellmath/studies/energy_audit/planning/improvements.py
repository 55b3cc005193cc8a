"""The measures that go beyond the field as built: a pump of the right size, and a variable-speed drive."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from wellmath.batch import real
from wellmath.field.elements import Well, WellPump
from wellmath.field.state import FieldState
from wellmath.hydraulics.pumps import PumpCurve
from wellmath.limits.parts import ONE_EFFICIENCY_HOLDS, InstalledPump
from wellmath.optimisation.upgrades.changes import Step, keys_of, with_pump
from wellmath.schema.pumps import Curve, EfficiencyPoint, PumpType, SpeedControl
from wellmath.studies.energy_audit.diagnosis.whole_field import Diagnosis
from wellmath.studies.energy_audit.measures import Duty
from wellmath.studies.energy_audit.planning.ranking import ATTAINABLE_EFFICIENCY
from wellmath.studies.energy_audit.planning.repairs import ASSUMED_MOTOR, Option, quoted

# A pump is of the wrong size if throttling and running off its best-efficiency point waste this share of its power.
WRONG_SIZE = 0.08
# No pump is ordered for less head than this, m.
MIN_DUTY_HEAD = 1.0


@dataclass(frozen=True)
class _Throttling:
    """A valve that was found partly shut: the steps that open it, and its `head` loss (m) at the `flow` read (m³/s)."""

    opening: tuple[Step, ...] = ()
    head: float = 0.0
    flow: float = 1.0

    def loss(self, flow: float) -> float:
        return self.head * (flow / self.flow) ** 2


@dataclass(frozen=True)
class _SurveyedPump:
    """The pump at this `index` of a `well` as found, with the same pump as it was `built`."""

    well: Well
    index: int
    built: WellPump
    throttling: _Throttling

    @property
    def name(self) -> str:
        return self.well.pump_names[self.index]

    @property
    def as_found(self) -> WellPump:
        return self.well.pumps[self.index]

    def option(self, kind: str, step: Step, cost: float | None, **details: Any) -> Option:
        """A measure for this pump, which also opens the valve. A new size shares its slot with the pump's renewal."""
        part = "pump" if kind == "resize" else kind
        steps = (*self.throttling.opening, step)
        return Option(self.well.name, f"{part} {self.name}", steps, cost, kind, self.name, **details)


class _OperatingPoint(NamedTuple):
    """A pump's `flow` (m³/s) and `head` (m), and the part of that head which no valve destroys."""

    useful_head: float
    flow: float
    head: float


def _motor_efficiency(pump: WellPump | PumpType) -> float:
    return pump.motor_efficiency if "motor_efficiency" in pump.model_fields_set else ASSUMED_MOTOR


def _best_efficiency(pump: WellPump) -> float | None:
    return max((point.efficiency for point in pump.efficiency_curve), default=pump.efficiency)


def _governing_point(pump: _SurveyedPump, states: Sequence[FieldState]) -> _OperatingPoint | None:
    """Of the loads at which the pump runs alone in its well, the operating point that needs most head."""
    points = []
    for state in states:
        pump_state = state.pumps[pump.name]
        well_state = state.wells[pump.well.name]
        if pump_state.flow and pump_state.head and pump_state.flow == well_state.flow:
            throttled = well_state.valve_head + pump.throttling.loss(pump_state.flow)
            points.append(_OperatingPoint(pump_state.head - throttled, pump_state.flow, pump_state.head))
    return max(points, default=None)


def _duty_to_order(diagnosis: Diagnosis, pump: _SurveyedPump, states: Sequence[FieldState]) -> Duty | None:
    """The duty of the right pump, or None if the present pump is not of the wrong size."""
    point = _governing_point(pump, states)
    if point is None:
        return None
    best_efficiency = _best_efficiency(pump.built)
    share_of_best = 1.0
    overall_efficiency = ATTAINABLE_EFFICIENCY
    if best_efficiency:
        share_of_best = real(pump.built.efficiency_at(point.flow, pump.as_found.relative_speed)) / best_efficiency
        overall_efficiency = best_efficiency * _motor_efficiency(pump.built)
    if point.useful_head < MIN_DUTY_HEAD or point.useful_head / point.head * share_of_best > 1 - WRONG_SIZE:
        return None
    return Duty(point.flow, point.useful_head, diagnosis.audit.attainable_efficiency or overall_efficiency)


def _type_for(duty: Duty) -> PumpType:
    """A pump for this duty, with the usual assumed curve through the duty point."""
    parabola = PumpCurve.from_duty(duty.flow, duty.head)
    curve = Curve.model_construct(a=parabola.a, b=parabola.b, c=parabola.c, flow_unit="m3/s")
    return PumpType.model_construct(name="", curve=curve, efficiency=duty.efficiency, efficiency_flow=duty.flow)


def _resizings(diagnosis: Diagnosis, pump: _SurveyedPump, duty: Duty | None) -> Iterator[Option]:
    """A measure for each catalogue type that fits the casing, and one for a pump ordered for the `duty`."""
    audit = diagnosis.audit
    resize_cost = quoted(audit, "resize", pump.well.name).cost
    cost_without_a_price = resize_cost
    if resize_cost is None:
        cost_without_a_price = quoted(audit, "pump", pump.well.name).cost

    catalogue = {pump_type.name: pump_type for pump_type in (*audit.pump_types, *diagnosis.built.pump_types)}
    for pump_type in catalogue.values():
        if not pump_type.has_efficiency or any(pump_type.casing_problems(pump.well.casing_bore)):
            continue
        values = keys_of(pump_type) | {"motor_efficiency": _motor_efficiency(pump_type)}
        cost = cost_without_a_price
        if pump_type.price is not None:
            cost = pump_type.price + (resize_cost or 0.0)
        assumes_a_motor = "motor_efficiency" not in pump_type.model_fields_set
        step = partial(with_pump, pump.index, values)
        yield pump.option("resize", step, cost, choice=pump_type.name, assumes_a_motor=assumes_a_motor)
    if duty:
        step = partial(with_pump, pump.index, keys_of(_type_for(duty)))
        yield pump.option("resize", step, cost_without_a_price, duty=duty)


def _with_drive(index: int, drive: SpeedControl, well: Well) -> Well:
    """The well with a drive on its pump at `index`.

    One efficiency for all flows would flatter a drive, so such an efficiency is made the peak of a parabola.
    """
    pump = well.pumps[index]
    values: dict[str, Any] = {"drive": drive}
    span = InstalledPump(pump, pump.curve.curve()).efficiency_span
    if span:
        best_flow = sum(span) / 2
        curve = []
        for share in np.linspace(*ONE_EFFICIENCY_HOLDS, 13).tolist():
            efficiency = share * (2 - share) * pump.efficiency
            curve.append(EfficiencyPoint.model_construct(flow=share * best_flow, efficiency=efficiency))
        values |= {"efficiency": None, "efficiency_flow": None, "efficiency_curve": curve}
    return with_pump(index, values, well)


def _surveyed_pumps(diagnosis: Diagnosis, repairs: Sequence[Option]) -> Iterator[_SurveyedPump]:
    """Every available pump whose efficiency is known."""
    valves = {repair.name: repair for repair in repairs if repair.kind == "valve"}
    for built, well in zip(diagnosis.built.wells, diagnosis.found.wells, strict=True):
        throttling = _Throttling()
        valve = valves.get(well.name)
        if valve and valve.fault:
            throttling = _Throttling(valve.steps, valve.fault.head or 0.0, diagnosis.in_service[well.name].flow)
        for index, pump in enumerate(well.pumps):
            if pump.available and pump.has_efficiency:
                yield _SurveyedPump(well, index, built.pumps[index], throttling)


def options(diagnosis: Diagnosis, repairs: Sequence[Option], states: Sequence[FieldState]) -> Iterator[Option]:
    """Yield the new pumps and the drives that are worth trying.

    Parameters
    ----------
    diagnosis
        The field as built and as found.
    repairs
        The repairs that the diagnosis calls for. A new pump or a drive includes opening its well's valve.
    states
        The field today, at each of its loads.

    Yields
    ------
    Option
        For each pump, its replacements and then a drive. A drive with no price is tried only on a pump of the wrong
        size.
    """
    for pump in _surveyed_pumps(diagnosis, repairs):
        duty = _duty_to_order(diagnosis, pump, states)
        yield from _resizings(diagnosis, pump, duty)
        quote = quoted(diagnosis.audit, "drive", pump.well.name)
        can_take_a_drive = not pump.as_found.drive and pump.as_found.relative_speed == 1
        if can_take_a_drive and (duty or quote.cost is not None):
            yield pump.option("drive", partial(_with_drive, pump.index, quote.drive or SpeedControl()), quote.cost)
