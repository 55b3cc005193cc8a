"""A survey's warnings, and what it could not check."""

from collections.abc import Iterator, Sequence

from wellmath.field import checks
from wellmath.language import phrase
from wellmath.limits.well_loss import growth_not_checked
from wellmath.studies.energy_audit.diagnosis.mains import WELLHEAD
from wellmath.studies.energy_audit.diagnosis.whole_field import Diagnosis
from wellmath.studies.energy_audit.measures import Remedy
from wellmath.studies.energy_audit.planning import repairs
from wellmath.text import Amount, Text, first_few


def _naming(words: str, names: Sequence[str], **values: object) -> Iterator[Text]:
    """Yield a remark with the first few names in its slot `{names}`, unless there are no names."""
    if names:
        yield Text(words, names=first_few(names, checks.MAX_NAMED), **values)


def warnings(diagnosis: Diagnosis, options: Sequence[repairs.Option], measures: Sequence[Remedy]) -> Iterator[Text]:
    """Yield the warnings about the readings, and about the assumptions on which the listed measures rest."""
    yield from _on_readings(diagnosis)
    audit = diagnosis.audit
    if not (diagnosis.built.demand or audit.hours):
        yield Text(
            "The pumps are taken to run for the whole period, so the savings are the most there can be. Give `hours`."
        )
    if audit.wells or audit.pipes:
        yield Text("With a field, `wells` and `pipes` give only the costs and `capacity_after`.")
    unpriced = [measure for measure in measures if measure.cost is None]
    if unpriced:
        yield Text("Measures with no price, and so no payback: {count}. Give `repairs`.", count=len(unpriced))
    yield from _on_new_pumps(diagnosis, options, measures)


def _on_readings(diagnosis: Diagnosis) -> Iterator[Text]:
    yield from diagnosis.left_out
    yield from diagnosis.remarks
    for day in diagnosis.days:
        if not day.pumps_known:
            words = phrase(
                "It is not known which pumps ran on each of these different days: {dates}. Give each idle well a "
                "reading with a flow of 0 on its day, or say `same_pumps: yes`."
            )
            yield Text(words, dates=first_few(day.dates, checks.MAX_NAMED))
    unmetered = [name for name, observed in diagnosis.wells.items() if not observed.metered]
    yield from _naming(phrase("The flow of {names} was not read, and is estimated from the other readings."), unmetered)


def _on_new_pumps(
    diagnosis: Diagnosis, options: Sequence[repairs.Option], measures: Sequence[Remedy]
) -> Iterator[Text]:
    listed = {(measure.kind, measure.name, measure.choice) for measure in measures}
    with_assumed_motor = []
    for option in options:
        if option.assumes_a_motor and (option.kind, option.name, option.choice) in listed:
            with_assumed_motor.append(option.name)
    words = phrase("A new pump in place of {names} is assumed to have a motor of {share}. Give `motor_efficiency`.")
    yield from _naming(words, with_assumed_motor, share=Amount(repairs.ASSUMED_MOTOR, "%"))

    catalogue = [*diagnosis.audit.pump_types, *diagnosis.built.pump_types]
    with_one_efficiency = {pump_type.name for pump_type in catalogue if pump_type.efficiency}
    recommended = {measure.choice for measure in measures if measure.recommended and measure.choice}
    words = phrase(
        "The saving by {names} rests on one efficiency for all flows. Give an `efficiency_curve` before buying."
    )
    yield from _naming(words, sorted(recommended & with_one_efficiency))


def not_checked(diagnosis: Diagnosis) -> Iterator[Text]:
    """Yield what the survey could not judge, and which readings that would need."""
    wells = [well.name for well in diagnosis.built.wells]
    with_drawdown = {observed.well for observed in diagnosis.observed if observed.clogging is not None}
    words = phrase("Clogging of the filter, which needs both water levels: {names}.")
    yield from _naming(words, [name for name in wells if name not in with_drawdown])

    yield from _pumps_not_checked(diagnosis)

    gauged = diagnosis.mains.gauged_nodes
    words = phrase("The loss in the line, which needs a pressure in service and the wellhead's elevation: {names}.")
    yield from _naming(words, [name for name in wells if WELLHEAD + name not in gauged])

    known_days = [day for day in diagnosis.days if day.pumps_known]
    if not known_days:
        yield Text("The mains, which cannot be judged without knowing which pumps ran.")
    if not any(day.meters for day in known_days):
        yield Text("Leaks in the mains, which need a station's meter on the day of the readings: give `meters`.")
    yield from checks.not_checked(diagnosis.found)
    yield growth_not_checked()


def _pumps_not_checked(diagnosis: Diagnosis) -> Iterator[Text]:
    without_head, without_efficiency, without_motor_efficiency = [], [], []
    with_head = {observed.pump for observed in diagnosis.observed if observed.flow and observed.pump_head}
    with_efficiency = {observed.pump for observed in diagnosis.observed if observed.overall_efficiency}
    compared_with_catalogue = {observed.pump for observed in diagnosis.observed if observed.efficiency_ratio}
    for name, (_, pump) in diagnosis.built.pumps.items():
        if name not in with_head:
            without_head.append(name)
        if name not in with_efficiency:
            without_efficiency.append(name)
        if name in compared_with_catalogue and "motor_efficiency" not in pump.model_fields_set:
            without_motor_efficiency.append(name)

    words = phrase("The pump's head, which needs the pumping level and the pressure with one pump running: {names}.")
    yield from _naming(words, without_head)
    words = phrase("The pump's efficiency, which needs its head and its power: {names}.")
    yield from _naming(words, without_efficiency)
    words = phrase(
        "A small loss of efficiency, which cannot be told from the motor's without `motor_efficiency`: {names}."
    )
    yield from _naming(words, without_motor_efficiency)
