"""A survey's warnings, and what it could not check."""

from collections.abc import Iterator, Sequence

from wellmath.field import checks
from wellmath.language import phrase
from wellmath.limits.well_loss import growth_not_checked
from wellmath.studies.energy_audit.diagnosis import mains
from wellmath.studies.energy_audit.diagnosis.whole_field import Diagnosis
from wellmath.studies.energy_audit.measures import Remedy
from wellmath.studies.energy_audit.planning import repairs
from wellmath.text import Amount, Text, first_few


def warnings(diagnosis: Diagnosis, options: Sequence[repairs.Option], measures: Sequence[Remedy]) -> Iterator[Text]:
    audit = diagnosis.audit
    yield from diagnosis.left_out
    yield from diagnosis.remarks
    for day in diagnosis.days:
        if not day.known:
            words = phrase(
                "It is not known which pumps ran on each of these different days: {dates}. Give each idle well a "
                "reading "
                "with a flow of 0 on its day, or say `same_pumps: yes`."
            )
            yield Text(words, dates=first_few(day.dates, checks.MAX_NAMED))
    if unmetered := [name for name, one in diagnosis.wells.items() if not one.metered]:
        words = phrase("The flow of {names} was not read, and is estimated from the other readings.")
        yield Text(words, names=first_few(unmetered, checks.MAX_NAMED))
    if not (diagnosis.built.demand or audit.hours):
        yield Text(
            "The pumps are taken to run for the whole period, so the savings are the most there can be. Give `hours`."
        )
    if audit.wells or audit.pipes:
        yield Text("With a field, `wells` and `pipes` give only the costs and `capacity_after`.")
    if unpriced := [one for one in measures if one.cost is None]:
        yield Text("Measures with no price, and so no payback: {count}. Give `repairs`.", count=len(unpriced))
    listed = {(one.kind, one.name, one.choice) for one in measures}
    if assumed := [one.name for one in options if one.assumes_a_motor and (one.kind, one.name, one.choice) in listed]:
        words = phrase("A new pump in place of {names} is assumed to have a motor of {share}. Give `motor_efficiency`.")
        yield Text(words, names=first_few(assumed, checks.MAX_NAMED), share=Amount(repairs.ASSUMED_MOTOR, "%"))
    flat = {one.name for one in (*audit.pump_types, *diagnosis.built.pump_types) if one.efficiency}
    if chosen := sorted({one.choice for one in measures if one.recommended and one.choice} & flat):
        words = phrase(
            "The saving by {names} rests on one efficiency for all flows. Give an `efficiency_curve` before buying."
        )
        yield Text(words, names=first_few(chosen, checks.MAX_NAMED))


def not_checked(diagnosis: Diagnosis) -> Iterator[Text]:
    wells, pumps, seen = diagnosis.built.wells, diagnosis.built.pumps, diagnosis.observed
    levelled = {one.well for one in seen if one.clogging is not None}
    lifted = {one.pump for one in seen if one.flow and one.pump_head}
    powered = {one.pump for one in seen if one.overall_efficiency}
    compared = {one.pump for one in seen if one.efficiency_ratio}
    for words, names in (
        (
            phrase("Clogging of the filter, which needs both water levels: {names}."),
            [one.name for one in wells if one.name not in levelled],
        ),
        (
            phrase("The pump's head, which needs the pumping level and the pressure with one pump running: {names}."),
            [name for name in pumps if name not in lifted],
        ),
        (
            phrase("The pump's efficiency, which needs its head and its power: {names}."),
            [name for name in pumps if name not in powered],
        ),
        (
            phrase(
                "A small loss of efficiency, which cannot be told from the motor's without `motor_efficiency`: {names}."
            ),
            [
                name
                for name, (_, pump) in pumps.items()
                if name in compared and "motor_efficiency" not in pump.model_fields_set
            ],
        ),
        (
            phrase("The loss in the line, which needs a pressure in service and the wellhead's elevation: {names}."),
            [one.name for one in wells if mains.WELLHEAD + one.name not in diagnosis.mains.gauged],
        ),
    ):
        if names:
            yield Text(words, names=first_few(names, checks.MAX_NAMED))
    if not any(day.known for day in diagnosis.days):
        yield Text("The mains, which cannot be judged without knowing which pumps ran.")
    if not any(day.known and day.meters for day in diagnosis.days):
        yield Text("Leaks in the mains, which need a station's meter on the day of the readings: give `meters`.")
    yield from checks.not_checked(diagnosis.found)
    yield growth_not_checked()
