"""The repairs that a diagnosis calls for, each as a change to the field as found.

A regeneration gives a well its expected specific capacity. The other repairs restore a pump, a riser, a valve, a line
or a main to its state as built, unless the file specifies another pipe for the main. The prices come from the file.
"""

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
from wellmath.studies.energy_audit.survey.inputs import Repair

# The efficiency assumed for a new pump's motor, where the file gives none.
ASSUMED_MOTOR = 0.85


@dataclass(frozen=True, eq=False)
class Option(Change):
    """A measure that the plan may include, as a change to one well or one main.

    Attributes
    ----------
    kind : str
        The kind of measure, such as "regeneration" or "pump".
    name : str
        The well, pump or main that it applies to.
    fault : Fault, optional
        The fault that it repairs.
    fading : Fading, optional
        How a regeneration's gain fades.
    assumes_a_motor : bool
        Whether the new pump's motor is given the efficiency `ASSUMED_MOTOR`.
    choice : str, optional
        The type of a new pump.
    duty : Duty, optional
        The duty point of a new pump that has no listed type.
    """

    kind: str
    name: str
    fault: Fault | None = None
    fading: Fading | None = None
    assumes_a_motor: bool = False
    choice: str | None = None
    duty: Duty | None = None


def quoted(audit: EnergyAudit, measure: str, name: str) -> Repair:
    """Return the price and the other details that the file gives for one measure on the named well or main.

    Each detail is taken from the first of these that has it: an entry of `repairs` with this name, the entry of `wells`
    or `pipes` with this name, and an entry of `repairs` with no name.
    """
    of_this_kind = [repair for repair in audit.repairs if repair.measure == measure]
    entries: list[object] = [repair for repair in of_this_kind if repair.name == name]
    if measure == "regeneration":
        entries += [well for well in audit.wells if well.name == name]
    elif measure == "replacement":
        entries += [pipe for pipe in audit.pipes if pipe.name == name]
    entries += [repair for repair in of_this_kind if repair.name == ""]
    details = {key: _first_given(entries, key) for key in ("cost", "capacity_after", "pipe", "drive")}
    return Repair.model_construct(measure=measure, name=name, **details)


def _first_given(entries: list[object], key: str) -> Any:
    for entry in entries:
        value = getattr(entry, key, None)
        # The type is tested because `pipe` is a method of a listed pipe.
        if isinstance(value, float | Section | SpeedControl):
            return value
    return None


def capacity_at(well: Well, flow: float) -> float:
    """Return a well's specific capacity, in m²/s, at a flow in m³/s: the flow over the drawdown that it causes."""
    return float(eq.MEASURED_CAPACITY(Q=flow, s=well.own_drawdown(flow, well.interference)))


def _regenerated(law: WellLaw, well: Well) -> Well:
    return well.following(law)


def _without_excess_loss(fault: Fault, flow: float, well: Well) -> Well:
    """Take one fault's head loss out of a well's line. The valve and the line each give up only their own excess."""
    change = -(1 - 1e-9) * resistance_of(fault.head or 0.0, flow)
    return well.but(line=as_found.with_resistance(well.line, change, flow))


def _renewed_main(built: Main, section: Section | None, _: Main) -> Main:
    """Return the main as built or, if a new `section` is given, one pipe of that section over the same length."""
    if not section:
        return built
    local_loss = section.local_loss
    if not local_loss:
        local_loss = built.local_loss + sum(segment.local_loss for segment in built.segments)
    values = dict(section) | {"length": built.pipe().length, "segments": [], "local_loss": local_loss}
    return built.but(**values)


def _keys_of_new_pump(built: WellPump, assumes_a_motor: bool) -> dict[str, Any]:
    """Return the values that make a worn pump new again."""
    if not built.has_efficiency:
        return {"curve": built.curve}
    keys = ("curve", "efficiency", "efficiency_curve", "efficiency_flow", "motor_efficiency")
    values = {key: getattr(built, key) for key in keys}
    if assumes_a_motor:
        values["motor_efficiency"] = ASSUMED_MOTOR
    return values


def _well_option(
    audit: EnergyAudit, well: Well, kind: str, name: str, step: Callable[[Any], Any], **details: Any
) -> Option:
    """Return one repair of a well at its quoted price. Opening a valve is free unless it has a price."""
    cost = quoted(audit, kind, well.name).cost
    if cost is None and kind == "valve":
        cost = 0.0
    return Option(target=well.name, slot=f"{kind} {name}", steps=(step,), cost=cost, kind=kind, name=name, **details)


def _repairs_of_well(diagnosis: Diagnosis, built: Well, ageing: Ageing | None, flow: float) -> Iterator[Option]:
    """Yield the repairs of a well, its pumps and its line. Its specific capacities are stated at `flow`."""
    audit = diagnosis.audit
    faults = {(fault.part, fault.name): fault for fault in diagnosis.faults}

    clogging = faults.get(("filter", built.name))
    if ageing and ageing.capacity_after and (clogging or quoted(audit, "regeneration", built.name).capacity_after):
        law = as_found.with_drawdown(built, flow, flow / ageing.capacity_after).law
        step = partial(_regenerated, law)
        fading = ageing.fading(ageing.capacity_after)
        yield _well_option(audit, built, "regeneration", built.name, step, fault=clogging, fading=fading)

    efficiency_read = {observed.pump for observed in diagnosis.observed if observed.overall_efficiency}
    for index, (name, pump) in enumerate(zip(built.pump_names, built.pumps, strict=True)):
        if ("pump", name) in faults:
            # The efficiency that was read includes the motor, so the new pump needs a motor too for a fair comparison.
            lacks_motor = pump.has_efficiency and "motor_efficiency" not in pump.model_fields_set
            assumed = lacks_motor and name in efficiency_read
            step = partial(with_pump, index, _keys_of_new_pump(pump, assumed))
            yield _well_option(audit, built, "pump", name, step, fault=faults["pump", name], assumes_a_motor=assumed)
        if ("riser", name) in faults:
            step = partial(with_pump, index, {"riser": pump.riser})
            yield _well_option(audit, built, "riser", name, step, fault=faults["riser", name])

    throttling = faults.get(("valve", built.name))
    if throttling:
        step = partial(_without_excess_loss, throttling, diagnosis.in_service[built.name].flow)
        yield _well_option(audit, built, "valve", built.name, step, fault=throttling)
    encrustation = faults.get(("line", built.name))
    if encrustation:
        step = partial(_without_excess_loss, encrustation, diagnosis.flow_in("line", built.name))
        yield _well_option(audit, built, "line", built.name, step, fault=encrustation)


def _repairs_of_main(audit: EnergyAudit, built: Main, fault: Fault | None) -> Iterator[Option]:
    """Yield a main's replacement and its cleaning.

    A replacement needs a price or a new pipe. A faulty main may be cleaned if that has a price, or if it has no
    replacement.
    """
    cleaning = quoted(audit, "cleaning", built.name)
    replacement = quoted(audit, "replacement", built.name)
    price = replacement.cost
    if price is None and built.price and not replacement.pipe:
        price = built.price * built.pipe().length
    replaceable = price is not None or replacement.pipe is not None
    if replaceable:
        step = partial(_renewed_main, built, replacement.pipe)
        yield Option(built.name, MAIN, (step,), price, kind="replacement", name=built.name, fault=fault)
    if fault and (cleaning.cost is not None or not replaceable):
        step = partial(_renewed_main, built, None)
        yield Option(built.name, MAIN, (step,), cleaning.cost, kind="cleaning", name=built.name, fault=fault)


def options(diagnosis: Diagnosis, ageing: Mapping[str, Ageing], flows: Mapping[str, float]) -> Iterator[Option]:
    """Yield a repair for each fault that can be repaired, and each regeneration or new main that the file asks for.

    `ageing` has the wells' forecasts, and `flows` the flows in m³/s at which their specific capacities are stated.
    """
    audit = diagnosis.audit
    for well in diagnosis.built.wells:
        yield from _repairs_of_well(diagnosis, well, ageing.get(well.name), flows[well.name])
    faults = {fault.name: fault for fault in diagnosis.faults if fault.part == "main"}
    asked_for = {repair.name for repair in audit.repairs if repair.pipe}
    for main in diagnosis.built.pipes:
        if main.name in faults or main.name in asked_for:
            yield from _repairs_of_main(audit, main, faults.get(main.name))
