"""A survey of readings alone, with whatever the catalogue and the earlier tests add.

Without a field there is no network, so only the well screens and the pumps are judged, and nothing is planned.
"""

import datetime
from collections.abc import Iterator, Mapping, Sequence

from wellmath.field.elements import Well, WellPump
from wellmath.limits.well_loss import growth_not_checked
from wellmath.schema.pumps import PumpType
from wellmath.studies.energy_audit import ageing
from wellmath.studies.energy_audit.diagnosis import preparing, wells
from wellmath.studies.energy_audit.diagnosis.readings import Observed
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.planning import ranking
from wellmath.studies.energy_audit.survey.inputs import Reading
from wellmath.studies.energy_audit.survey.results import Survey, SurveyResults
from wellmath.study.outcome import Headline, Outcome, total
from wellmath.text import Text, first_few


def solve(audit: EnergyAudit) -> Outcome[SurveyResults]:
    """Judge the wells and pumps from their readings, and rank them by the energy that they lose.

    Parameters
    ----------
    audit : EnergyAudit
        The inputs, with readings but no field.

    Returns
    -------
    Outcome of SurveyResults
        The results in SI units, with no checks, measures or plan.
    """
    built = _wells_as_built(audit)
    left_out: list[Text] = []
    measurements = []
    for measurement in preparing.measurements_of(audit, built, left_out):
        measurements.append(preparing.without_contradictions(measurement, audit.accuracy, left_out))
    findings = wells.examine(built, measurements, audit.accuracy, flow_ranges={})

    observed = {name: item.reported for name, item in findings.pumping.items()}
    pumping = {name: item.measurement for name, item in findings.pumping.items()}
    hours = {well.name: audit.hours or audit.period for well in built}
    date = max((measurement.reading.date for measurement in measurements if measurement.reading.date), default=None)
    survey = Survey(
        date=date,
        wells=observed,
        readings=[item.reported for item in findings.examined],
        faults=findings.faults,
        measure_first=ranking.valued_questions(audit, findings.questions, hours),
        ranking=ranking.wells_by_energy_lost(audit, observed, hours),
        further_data=ranking.missing_data(audit, pumping, observed, hours),
        left_out=left_out,
    )
    results = SurveyResults(
        electric_power=0.0,
        energy=0.0,
        money=None,
        measures=[],
        pipes={},
        fixed_speed={},
        fixed_speed_energy=None,
        ageing=_ageing(audit, observed, date),
        survey=survey,
        plan=None,
    )
    not_checked = [
        Text("The loss in the risers, which is left out of each head, so the efficiencies are a little low."),
        Text("The pipes, leaks, the limits on drawdown, and what a repair would save: they need the `field`."),
        growth_not_checked(),
    ]
    warnings = [*left_out, *findings.remarks, *_warnings(audit)]
    return Outcome(results, [], warnings, list(_headlines(audit, survey.ranking)), not_checked)


def _pump(name: str, catalogue: Mapping[str, PumpType]) -> WellPump:
    """Return the catalogue's pump of this name, or else a pump of which only the name is known."""
    if name not in catalogue:
        return WellPump.model_construct(name=name, curve=None)
    pump_type = catalogue[name]
    given = {key: getattr(pump_type, key) for key in pump_type.model_fields_set - {"price"}}
    return WellPump.model_construct(**given)


def _wells_as_built(audit: EnergyAudit) -> list[Well]:
    """Make up the wells from what is known: the pumps that the readings name, and each first test's capacity."""
    readings_by_well: dict[str, list[Reading]] = {}
    for reading in audit.readings:
        readings_by_well.setdefault(reading.well, []).append(reading)
    catalogue = {pump_type.name: pump_type for pump_type in audit.pump_types}

    built = []
    for name, of_well in readings_by_well.items():
        pump_names = list(dict.fromkeys(reading.pump for reading in of_well if reading.pump)) or [""]
        well = Well.model_construct(name=name, node="", pumps=[_pump(pump_name, catalogue) for pump_name in pump_names])
        tests = [test for test in audit.history if test.well == name]
        if tests:
            first_test = min(tests, key=lambda test: test.date)
            well = well.but(specific_capacity=first_test.specific_capacity)
        built.append(preparing.with_test_flow(well, audit.history))
    return built


def _ageing(
    audit: EnergyAudit, observed: Mapping[str, Observed], date: datetime.date | None
) -> dict[str, ageing.Ageing]:
    """Return the ageing of each well that has both earlier tests and a specific capacity in the survey."""
    today = ageing.seconds(date) if date else None
    by_well = {}
    for name, of_well in observed.items():
        tests = ageing.records(audit.history, name)
        if of_well.specific_capacity and tests:
            by_well[name] = ageing.of_well(tests, of_well.specific_capacity, today=today)
    return by_well


def _warnings(audit: EnergyAudit) -> Iterator[Text]:
    if not audit.hours:
        yield Text(
            "The pumps are taken to run for the whole period, so the losses are the most there can be. Give `hours`."
        )
    listed = {pump_type.name for pump_type in audit.pump_types}
    unlisted = sorted({reading.pump for reading in audit.readings if reading.pump} - listed)
    if listed and unlisted:
        names = first_few(unlisted, ranking.MAX_NAMED)
        yield Text("Not among the `pump_types`, and so not judged: {names}.", names=names)


def _headlines(audit: EnergyAudit, standings: Sequence[ranking.Standing]) -> Iterator[Headline]:
    with_power = [well for well in standings if well.specific_energy is not None]
    if with_power:
        power = sum(well.flow * (well.specific_energy or 0.0) for well in with_power)
        flow = sum(well.flow for well in with_power)
        yield Headline("specific_energy", Text("Specific energy today"), power / flow, "kWh/m3")
    judged = [well for well in standings if well.energy_lost is not None]
    if judged:
        yield Headline("energy_lost", Text("Energy lost"), total(well.energy_lost for well in judged), "kWh")
        if audit.prices:
            yield Headline("money", Text("Money lost"), total(well.money_lost for well in judged), "")
