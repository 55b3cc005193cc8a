"""A survey of readings alone, with whatever the catalogue and the earlier tests add."""

from collections.abc import Iterator

from wellmath.field.elements import Well, WellPump
from wellmath.limits.well_loss import growth_not_checked
from wellmath.schema.pumps import PumpType
from wellmath.studies.energy_audit import ageing
from wellmath.studies.energy_audit.diagnosis import readings, wells
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.planning import ranking
from wellmath.studies.energy_audit.survey.inputs import Reading
from wellmath.studies.energy_audit.survey.results import Survey, SurveyResults
from wellmath.study.outcome import Headline, Outcome, total
from wellmath.text import Text, first_few


def _pump(name: str, catalogue: dict[str, PumpType]) -> WellPump:
    if not (listed := catalogue.get(name)):
        return WellPump.model_construct(name=name, curve=None)
    given = {key: getattr(listed, key) for key in listed.model_fields_set - {"price"}}
    return WellPump.model_construct(**given)


def _well(audit: EnergyAudit, name: str, own: list[Reading]) -> Well:
    """As built, as far as that is known: its first test is its specific capacity."""
    catalogue = {one.name: one for one in audit.pump_types}
    makes = list(dict.fromkeys(one.pump for one in own if one.pump)) or [""]
    well = Well.model_construct(name=name, node="", pumps=[_pump(make, catalogue) for make in makes])
    if tests := sorted((one for one in audit.history if one.well == name), key=lambda one: one.date):
        well = well.but(specific_capacity=tests[0].specific_capacity)
    return readings.with_test_flow(well, audit.history)


def _warnings(audit: EnergyAudit) -> Iterator[Text]:
    if not audit.hours:
        yield Text(
            "The pumps are taken to run for the whole period, so the losses are the most there can be. Give `hours`."
        )
    listed = {one.name for one in audit.pump_types}
    if listed and (unlisted := sorted({one.pump for one in audit.readings if one.pump} - listed)):
        yield Text(
            "Not among the `pump_types`, and so not judged: {names}.", names=first_few(unlisted, ranking.MAX_NAMED)
        )


def headlines(audit: EnergyAudit, standings: list[ranking.Standing]) -> Iterator[Headline]:
    if powered := [one for one in standings if one.specific_energy is not None]:
        mean = sum(one.flow * (one.specific_energy or 0.0) for one in powered) / sum(one.flow for one in powered)
        yield Headline("specific_energy", Text("Specific energy today"), mean, "kWh/m3")
    if judged := [one for one in standings if one.energy_lost is not None]:
        yield Headline("energy_lost", Text("Energy lost"), total(one.energy_lost for one in judged), "kWh")
        if audit.prices:
            yield Headline("money", Text("Money lost"), total(one.money_lost for one in judged), "")


def solve(audit: EnergyAudit) -> Outcome[SurveyResults]:
    own: dict[str, list[Reading]] = {}
    for reading in audit.readings:
        own.setdefault(reading.well, []).append(reading)
    built, left_out = [_well(audit, name, some) for name, some in own.items()], list[Text]()
    taken = [readings.believable(one, audit.accuracy, left_out) for one in readings.taken(audit, built, left_out)]
    found = wells.examine(built, taken, audit.accuracy, {})
    pumping = [(one, seen) for one, seen in zip(found.taken, found.shown, strict=True) if one.flow]
    shown, hours = {one.well.name: seen for one, seen in pumping}, dict.fromkeys(own, audit.hours or audit.period)
    date = max((one.reading.date for one in taken if one.reading.date), default=None)
    survey = Survey(
        date=date,
        wells=shown,
        readings=found.shown,
        faults=found.faults,
        measure_first=ranking.priced(audit, found.questions, hours),
        ranking=ranking.ranked(audit, shown, hours),
        further_data=ranking.wanted(audit, {one.well.name: one for one, _ in pumping}, shown, hours),
        left_out=left_out,
    )
    aged = {
        name: ageing.of_well(tests, seen.specific_capacity, today=ageing.seconds(date) if date else None)
        for name, seen in shown.items()
        if seen.specific_capacity and (tests := ageing.records(audit.history, name))
    }
    results = SurveyResults(0.0, 0.0, None, [], {}, {}, None, aged, survey, None)
    unknown = [
        Text("The loss in the risers, which is left out of each head, so the efficiencies are a little low."),
        Text("The pipes, leaks, the limits on drawdown, and what a repair would save: they need the `field`."),
        growth_not_checked(),
    ]
    warnings = [*left_out, *found.remarks, *_warnings(audit)]
    return Outcome(results, [], warnings, list(headlines(audit, survey.ranking)), unknown)
