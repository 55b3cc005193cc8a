"""The repairs that a diagnosis calls for, each as a change to the field."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from wellmath.equations import survey as eq
from wellmath.field.elements import Main, Well, WellPump
from wellmath.hydraulics.pipes import resistance_of
from wellmath.hydraulics.step_test import WellLaw
from wellmath.optimisation.upgrades.changes import MAIN, Change, with_pump
from wellmath.schema.pipes import Section
from wellmath.schema.pumps import SpeedControl
from wellmath.studies.energy_audit.ageing import Ageing, Fading
from wellmath.studies.energy_audit.diagnosis import as_found
from wellmath.studies.energy_audit.diagnosis.findings import Fault
from wellmath.studies.energy_audit.diagnosis.whole_field import Diagnosis
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.measures import Duty
from wellmath.studies.energy_audit.survey.inputs import OF_MAINS, Repair

# Our own figure for a new pump's motor, where the file gives none.
ASSUMED_MOTOR = 0.85


@dataclass(frozen=True, eq=False)
class Option(Change):
    """`choice` is the type of a new pump; without one, `duty` is the pump to order."""

    kind: str
    name: str
    fault: Fault | None = None
    fading: Fading | None = None
    assumes_a_motor: bool = False
    choice: str | None = None
    duty: Duty | None = None


def quoted(audit: EnergyAudit, measure: str, name: str) -> Repair:
    """What the file says of this measure, or else of any of its kind. `wells` and `pipes` give prices too."""
    listed = {"regeneration": audit.wells, "replacement": audit.pipes}.get(measure, [])
    given: list[Any] = [one for one in audit.repairs if (one.measure, one.name) == (measure, name)]
    given += [one for one in listed if one.name == name]  # type: ignore[attr-defined]
    given += [one for one in audit.repairs if (one.measure, one.name) == (measure, "")]
    keys = ("cost", "capacity_after", "pipe", "drive")
    values = {
        key: next(
            (getattr(one, key) for one in given if isinstance(getattr(one, key, None), float | Section | SpeedControl)),
            None,
        )
        for key in keys
    }
    return Repair.model_construct(measure=measure, name=name, **values)


def capacity_at(well: Well, flow: float) -> float:
    """The flow over the drawdown that it causes."""
    return float(eq.MEASURED_CAPACITY(Q=flow, s=well.own_drawdown(flow, well.interference)))


def _regenerated(law: WellLaw, well: Well) -> Well:
    return well.following(law)


def _eased(fault: Fault, flow: float, well: Well) -> Well:
    """Valve and line each give up only their own excess."""
    excess = -(1 - 1e-9) * resistance_of(fault.head or 0.0, flow)
    return well.but(line=as_found.with_resistance(well.line, excess, flow))


def _laid_anew(built: Main, section: Section | None, _: Main) -> Main:
    if not section:
        return built
    fittings = section.local_loss or built.local_loss + sum(part.local_loss for part in built.segments)
    return built.but(**dict(section) | {"length": built.pipe().length, "segments": [], "local_loss": fittings})


def _as_new(built: WellPump, efficiency_was_read: bool) -> tuple[dict[str, Any], bool]:
    """The keys that a new pump brings, and whether its motor had to be assumed."""
    if not built.has_efficiency:
        return {"curve": built.curve}, False
    keys = ("curve", "efficiency", "efficiency_curve", "efficiency_flow", "motor_efficiency")
    values = {key: getattr(built, key) for key in keys}
    if efficiency_was_read and "motor_efficiency" not in built.model_fields_set:
        return values | {"motor_efficiency": ASSUMED_MOTOR}, True
    return values, False


def _of_well(diagnosis: Diagnosis, built: Well, ageing: Ageing | None, flow: float) -> Iterator[Option]:
    """`flow` is the one at which the specific capacities are stated."""
    audit, faults = diagnosis.audit, {(one.part, one.name): one for one in diagnosis.faults}

    def option(kind: str, name: str, fault: Fault | None, change: Callable[[Any], Any], **more: Any) -> Option:
        cost = quoted(audit, kind, built.name).cost
        cost = 0.0 if cost is None and kind == "valve" else cost
        return Option(built.name, f"{kind} {name}", (change,), cost, kind, name, fault, **more)

    clogged = faults.get(("filter", built.name))
    if ageing and ageing.capacity_after and (clogged or quoted(audit, "regeneration", built.name).capacity_after):
        law = as_found.with_drawdown(built, flow, flow / ageing.capacity_after).law
        fading = ageing.fading(ageing.capacity_after)
        yield option("regeneration", built.name, clogged, partial(_regenerated, law), fading=fading)
    powered = {one.pump for one in diagnosis.observed if one.overall_efficiency}
    for place, (name, pump) in enumerate(zip(built.pump_names, built.pumps, strict=True)):
        if fault := faults.get(("pump", name)):
            values, assumed = _as_new(pump, name in powered)
            yield option("pump", name, fault, partial(with_pump, place, values), assumes_a_motor=assumed)
        if fault := faults.get(("riser", name)):
            yield option("riser", name, fault, partial(with_pump, place, {"riser": pump.riser}))
    if fault := faults.get(("valve", built.name)):
        yield option("valve", built.name, fault, partial(_eased, fault, diagnosis.working[built.name].flow))
    if fault := faults.get(("line", built.name)):
        yield option("line", built.name, fault, partial(_eased, fault, diagnosis.flow_in("line", built.name)))


def options(diagnosis: Diagnosis, ageing: Mapping[str, Ageing], flows: Mapping[str, float]) -> Iterator[Option]:
    audit = diagnosis.audit
    for built in diagnosis.built.wells:
        yield from _of_well(diagnosis, built, ageing.get(built.name), flows[built.name])
    faults = {one.name: one for one in diagnosis.faults if one.part == "main"}
    asked = {one.name for one in audit.repairs if one.pipe}
    for main in (main for main in diagnosis.built.pipes if main.name in faults or main.name in asked):
        fault, (cleaning, new) = faults.get(main.name), (quoted(audit, measure, main.name) for measure in OF_MAINS)
        price = main.price * main.pipe().length if new.cost is None and main.price and not new.pipe else new.cost
        if replaced := price is not None or new.pipe:
            yield Option(
                main.name, MAIN, (partial(_laid_anew, main, new.pipe),), price, "replacement", main.name, fault
            )
        if fault and (cleaning.cost is not None or not replaced):
            yield Option(
                main.name, MAIN, (partial(_laid_anew, main, None),), cleaning.cost, "cleaning", main.name, fault
            )
