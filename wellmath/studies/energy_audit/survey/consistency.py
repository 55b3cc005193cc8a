"""Validation of a survey's keys against each other and against its field."""

from collections.abc import Iterator
from typing import Any

from wellmath.field.inputs import WellField
from wellmath.language import tr
from wellmath.schema.model import Problem, not_among, repeated, unknown
from wellmath.studies.energy_audit.survey.inputs import OF_MAINS

# Keys that mean nothing without the field as built.
OF_A_FIELD = ("gauges", "meters", "budget", "horizon", "keep_running")


def _gauge_problems(audit: Any, field: WellField) -> Iterator[Problem]:
    opened = field.open_nodes
    with_elevation = {node.name for node in field.nodes if node.elevation is not None}
    yield from unknown("gauges", "node", audit.gauges, opened)
    yield from unknown("meters", "node", audit.meters, opened)
    for index, gauge in enumerate(audit.gauges):
        if gauge.elevation is None and gauge.node in opened - with_elevation:
            yield ("gauges", index, "elevation"), tr("missing; the field gives this node none")


def _reading_problems(audit: Any, field: WellField) -> Iterator[Problem]:
    wells = {well.name: well for well in field.wells}
    opened = field.open_nodes
    for index, reading in enumerate(audit.readings):
        if reading.well not in wells:
            continue
        well = wells[reading.well]
        pumps = [pump.name or str(number) for number, pump in enumerate(well.pumps, start=1)]
        # The one pump of a well may go by its make.
        if reading.pump and reading.pump not in pumps and len(pumps) != 1:
            yield ("readings", index, "pump"), tr("the well's pumps are {names}", names=", ".join(pumps) or "—")
        elif reading.pumping and not reading.pump and len(pumps) > 1 and not well.runs:
            yield ("readings", index, "pump"), tr("missing; the well's pumps are {names}", names=", ".join(pumps))
        elif reading.pumping and well.node not in opened:
            yield ("readings", index, "well"), tr("'{well}' is cut off by closed pipes", well=well.name)


def _problems_with_a_field(audit: Any, field: WellField) -> Iterator[Problem]:
    if not audit.given("readings", "history"):
        yield from audit.needs("readings", because=tr("they tell the state of the field"))
    wells = {well.name for well in field.wells}
    yield from unknown("readings", "well", audit.readings, wells)
    yield from unknown("wells", "name", audit.wells, wells)
    yield from unknown("pipes", "name", audit.pipes, {pipe.name for pipe in field.pipes})
    yield from _gauge_problems(audit, field)
    yield from _reading_problems(audit, field)
    if audit.hours and field.demand:
        yield ("hours",), tr("the field's demand gives the hours; leave this out")


def survey_problems(audit: Any) -> Iterator[Problem]:
    """Yield the path and the message of each key of an `EnergyAudit` that contradicts its field or its other keys."""
    if audit.field:
        wells = {well.name for well in audit.field.wells}
        mains = {pipe.name for pipe in audit.field.pipes}
        yield from _problems_with_a_field(audit, audit.field)
    else:
        wells = {reading.well for reading in audit.readings}
        mains = set()
        given = audit.given(*OF_A_FIELD)
        if given:
            yield from audit.needs("field", because=tr("{key} belongs to an audit of a field", key=given[0]))
    yield from unknown("history", "well", audit.history, wells)
    for index, repair in enumerate(audit.repairs):
        known = mains if repair.measure in OF_MAINS else wells
        if repair.name and repair.name not in known:
            yield ("repairs", index, "name"), not_among(repair.name, known)
    repair_names = [f"{repair.measure} {repair.name}".strip() for repair in audit.repairs]
    yield from repeated("repairs", repair_names, by="measure")
    yield from repeated("pump_types", (pump_type.name for pump_type in audit.pump_types))
    if audit.hours and audit.hours > audit.period * 1.02:
        yield ("hours",), tr("is longer than the period")
