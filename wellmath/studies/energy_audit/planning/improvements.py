"""Measures that go beyond the field as built: the right pump, and a drive."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from wellmath.batch import real
from wellmath.field.elements import Well, WellPump
from wellmath.field.state import FieldState
from wellmath.hydraulics.pumps import PumpCurve
from wellmath.limits.protection import ONE_EFFICIENCY_HOLDS, Installed
from wellmath.optimisation.upgrades.changes import Step, keys_of, with_pump
from wellmath.schema.pumps import Curve, EfficiencyPoint, PumpType, SpeedControl
from wellmath.studies.energy_audit.diagnosis.whole_field import Diagnosis
from wellmath.studies.energy_audit.measures import Duty
from wellmath.studies.energy_audit.planning.ranking import ATTAINABLE_EFFICIENCY
from wellmath.studies.energy_audit.planning.repairs import ASSUMED_MOTOR, Option, quoted

# A pump is of the wrong size if its valve and its distance from the best point waste this share of its power.
WRONG_SIZE = 0.08


@dataclass(frozen=True)
class _Fitted:
    """One pump as built, in its well as found. `opening` undoes a valve that was found shut, which `burns` a head at
    the flow that was read."""

    well: Well
    place: int
    built: WellPump
    opening: tuple[Step, ...]
    burns: float
    flow_read: float

    @property
    def name(self) -> str:
        return self.well.pump_names[self.place]

    def option(self, kind: str, step: Step, cost: float | None, **more: Any) -> Option:
        slot = f"{'pump' if kind == 'resize' else kind} {self.name}"
        return Option(self.well.name, slot, (*self.opening, step), cost, kind, self.name, **more)


def _motor(pump: WellPump | PumpType) -> float:
    return pump.motor_efficiency if "motor_efficiency" in pump.model_fields_set else ASSUMED_MOTOR


def _best_efficiency(pump: WellPump) -> float | None:
    return max((point.efficiency for point in pump.efficiency_curve), default=pump.efficiency)


def _duty(diagnosis: Diagnosis, one: _Fitted, states: Sequence[FieldState]) -> Duty | None:
    """Of the load that needs most head, if the pump is of the wrong size there."""
    points = []
    for state in states:
        pump, well = state.pumps[one.name], state.wells[one.well.name]
        if pump.flow and pump.head and pump.flow == well.flow:
            burnt = well.valve_head + one.burns * (pump.flow / one.flow_read) ** 2
            points.append((pump.head - burnt, pump.flow, pump.head))
    if not points:
        return None
    (needed, flow, head), best = max(points), _best_efficiency(one.built)
    off_its_best = real(one.built.efficiency_at(flow, one.well.pumps[one.place].relative_speed)) / best if best else 1.0
    if needed < 1 or needed / head * off_its_best > 1 - WRONG_SIZE:
        return None
    as_good_as_it_was = best * _motor(one.built) if best else ATTAINABLE_EFFICIENCY
    return Duty(flow, needed, diagnosis.audit.attainable_efficiency or as_good_as_it_was)


def _for_the_duty(duty: Duty) -> PumpType:
    """With the usual stand-in for its curve."""
    parabola = PumpCurve.from_duty(duty.flow, duty.head)
    curve = Curve.model_construct(a=parabola.a, b=parabola.b, c=parabola.c, flow_unit="m3/s")
    return PumpType.model_construct(name="", curve=curve, efficiency=duty.efficiency, efficiency_flow=duty.flow)


def _resizings(diagnosis: Diagnosis, one: _Fitted, duty: Duty | None) -> Iterator[Option]:
    audit = diagnosis.audit
    fitting, renewal = (quoted(audit, measure, one.well.name).cost for measure in ("resize", "pump"))
    unpriced = renewal if fitting is None else fitting
    for listed in {pump.name: pump for pump in (*audit.pump_types, *diagnosis.built.pump_types)}.values():
        if listed.has_efficiency and not any(listed.casing_problems(one.well.casing_bore)):
            step = partial(with_pump, one.place, keys_of(listed) | {"motor_efficiency": _motor(listed)})
            cost = unpriced if listed.price is None else listed.price + (fitting or 0.0)
            assumed = "motor_efficiency" not in listed.model_fields_set
            yield one.option("resize", step, cost, choice=listed.name, assumes_a_motor=assumed)
    if duty:
        yield one.option("resize", partial(with_pump, one.place, keys_of(_for_the_duty(duty))), unpriced, duty=duty)


def _driven(place: int, drive: SpeedControl, well: Well) -> Well:
    """One efficiency for all flows would flatter a drive, so it is made to fall as a parabola either side."""
    pump, values = well.pumps[place], {"drive": drive}
    if span := Installed(pump, pump.curve.curve()).efficiency_span:
        shares, middle = np.linspace(*ONE_EFFICIENCY_HOLDS, 13).tolist(), sum(span) / 2
        curve = [
            EfficiencyPoint.model_construct(flow=x * middle, efficiency=x * (2 - x) * pump.efficiency) for x in shares
        ]
        return with_pump(place, values | {"efficiency": None, "efficiency_flow": None, "efficiency_curve": curve}, well)
    return with_pump(place, values, well)


def _fitted(diagnosis: Diagnosis, repairs: Sequence[Option]) -> Iterator[_Fitted]:
    valves = {one.name: one for one in repairs if one.kind == "valve"}
    for built, well in zip(diagnosis.built.wells, diagnosis.found.wells, strict=True):
        opening: tuple[Step, ...] = ()
        burns, flow = 0.0, 1.0
        if (valve := valves.get(well.name)) and valve.fault:
            opening, burns, flow = valve.steps, valve.fault.head or 0.0, diagnosis.working[well.name].flow
        for place, pump in enumerate(well.pumps):
            if pump.available and pump.has_efficiency:
                yield _Fitted(well, place, built.pumps[place], opening, burns, flow)


def options(diagnosis: Diagnosis, repairs: Sequence[Option], states: Sequence[FieldState]) -> Iterator[Option]:
    """`states` are today's. Without a price, a drive is tried only on a pump of the wrong size."""
    for one in _fitted(diagnosis, repairs):
        duty, pump = _duty(diagnosis, one, states), one.well.pumps[one.place]
        yield from _resizings(diagnosis, one, duty)
        quote = quoted(diagnosis.audit, "drive", one.well.name)
        if not pump.drive and pump.relative_speed == 1 and (duty or quote.cost is not None):
            yield one.option("drive", partial(_driven, one.place, quote.drive or SpeedControl()), quote.cost)
