"""The survey's solution: diagnose the field, check the fit, plan the repairs, and forecast the wells' ageing."""

import datetime
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from wellmath.field import checks
from wellmath.field.elements import WellPump
from wellmath.field.inputs import WellField
from wellmath.field.state import solve_state, static_share
from wellmath.optimisation import Trials
from wellmath.studies.energy_audit.ageing import Ageing, Outlook
from wellmath.studies.energy_audit.diagnosis.fit import Fit, compare_with_readings, where_energy_goes
from wellmath.studies.energy_audit.diagnosis.whole_field import Diagnosis
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.measures import Remedy
from wellmath.studies.energy_audit.planning import field_ageing, forecast, improvements, ranking, repairs
from wellmath.studies.energy_audit.planning.operating import Operation, loads_of, operate
from wellmath.studies.energy_audit.planning.plan import Plan, Planner
from wellmath.studies.energy_audit.survey import readings_only, remarks
from wellmath.studies.energy_audit.survey.results import Survey, SurveyResults
from wellmath.study.outcome import Check, Headline, Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Text


@dataclass(frozen=True)
class _Planning:
    """What the planning gives. If today's energy is unknown there is no plan, and the field stays as it runs today.

    Attributes
    ----------
    plan : Plan or None
        The recommended measures, solved together.
    measures : list of Remedy
        The measures to report, recommended or not.
    options : list of Option
        Every change that was considered.
    chosen : list of Option
        Those that the plan makes.
    today, switched, after : Operation
        The field as it runs today, with the least-energy pumps but no repairs, and after the plan.
    """

    plan: Plan | None
    measures: list[Remedy]
    options: list[repairs.Option]
    chosen: list[repairs.Option]
    today: Operation
    switched: Operation
    after: Operation


def solve(audit: EnergyAudit, scope: Scope = FULL) -> Outcome[SurveyResults]:
    """Find the faults that an operator's readings show, and plan their repair.

    Parameters
    ----------
    audit : EnergyAudit
        The inputs. Without a `field`, only the wells and pumps are judged, and there is no plan.
    scope : Scope
        Unless it asks for details, the forecast and the best intervals between regenerations are left out.

    Returns
    -------
    Outcome of SurveyResults
        The results in SI units. The checks are those of the fit, and of the field today and after the repairs.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> audit = wellmath.load(shipped.design("energy-survey")).inputs
    >>> [(fault.part, fault.name) for fault in solve(audit).results.survey.faults][:2]
    [('pump', 'W1'), ('filter', 'W2')]
    """
    if not audit.field:
        return readings_only.solve(audit)
    diagnosis = Diagnosis(audit, as_built(audit))
    field = diagnosis.found
    state = solve_state(field)
    fit = compare_with_readings(diagnosis, state)

    trials = Trials(_as_it_may_be_run(audit, field), loads_of(audit, field, state.total_flow))
    today = operate(field, trials.loads, trials.today.speeds, audit.period)
    date = _survey_date(audit)
    stated_flows = field_ageing.stated_flows(diagnosis, today)
    ageing = field_ageing.of_wells(diagnosis, stated_flows, date)
    planning = _plan(diagnosis, fit, trials, today, list(repairs.options(diagnosis, ageing, stated_flows)))

    demand_met = None
    if scope.details:
        ageing = field_ageing.with_intervals(diagnosis, ageing, planning.switched, planning.measures)
        ageing, demand_met = _with_forecast(field, ageing, today)

    # A well that the schedule leaves idle was yet read running.
    hours = {name: today.hours[name] or audit.hours or 0.0 for name in today.hours}
    survey = Survey(
        date=date,
        wells=diagnosis.wells,
        readings=diagnosis.observed,
        faults=diagnosis.faults,
        measure_first=ranking.valued_questions(audit, diagnosis.questions, hours, planning.measures),
        ranking=ranking.wells_by_energy_lost(audit, diagnosis.wells, hours),
        further_data=ranking.missing_data(audit, diagnosis.in_service, diagnosis.wells, hours),
        left_out=diagnosis.left_out,
        flows=fit.flows,
        powers=fit.powers,
        heads=fit.heads,
        wellheads=fit.wellheads,
        energy=where_energy_goes(diagnosis, state),
        demand_met=demand_met,
        static_share=static_share(field, planning.switched.states.values()),
    )
    all_checks = [*fit.checks.values(), *_operating_checks(diagnosis, ageing, planning)]
    warnings = [*remarks.warnings(diagnosis, planning.options, planning.measures), *checks.warnings(field, state)]
    not_checked = list(remarks.not_checked(diagnosis))
    if today.energy is None:
        not_checked.append(Text("What the repairs would save: give each running pump's efficiency, or read its power."))
    return Outcome(_results(survey, ageing, planning), all_checks, warnings, list(_headlines(planning)), not_checked)


def as_built(audit: EnergyAudit) -> WellField:
    """Return an audit's field without its candidates, layouts, circle, mappings and tolerances, which serve design."""
    assert audit.field
    return audit.field.but(candidates=None, layouts=[], circle=None, mappings=None, tolerances=[])


def _survey_date(audit: EnergyAudit) -> datetime.date | None:
    """Return the date of the last reading or, if there are no readings, of the last test in the history."""
    dates = [record.date for record in audit.readings or audit.history if record.date]
    return max(dates, default=None)


def _as_it_may_be_run(audit: EnergyAudit, field: WellField) -> WellField:
    """Restrict the search: no idle pump of unknown efficiency starts, and with `keep_running` no speed changes."""

    def restricted(pump: WellPump) -> WellPump:
        if audit.keep_running and pump.drive:
            frequency = pump.relative_speed * pump.curve_frequency
            pump = pump.but(drive=pump.drive.but(min_frequency=frequency, max_frequency=frequency))
        if not (pump.running or pump.has_efficiency):
            pump = pump.but(available=False)
        return pump

    wells = []
    for well in field.wells:
        wells.append(well.but(pumps=[restricted(pump) for pump in well.pumps]))
    return field.but(wells=wells)


def _plan(
    diagnosis: Diagnosis, fit: Fit, trials: Trials, today: Operation, repair_options: list[repairs.Option]
) -> _Planning:
    """Choose among the repairs of the faults and the improvements, such as drives and pumps of another size."""
    if today.energy is None:
        return _Planning(None, [], repair_options, [], today, switched=today, after=today)
    options = [*repair_options, *improvements.options(diagnosis, repair_options, list(today.states.values()))]
    field_fits = all(check.passed for check in fit.checks.values())
    places_in_question = {question.place for question in diagnosis.questions}
    planner = Planner(diagnosis.audit, trials.of(options), options, today, field_fits, places_in_question)
    plan, measures, after = planner.plan()
    chosen = [options[index] for index in planner.chosen]
    return _Planning(plan, measures, options, chosen, today, planner.switched, after)


def _with_forecast(
    field: WellField, ageing: Mapping[str, Ageing], today: Operation
) -> tuple[dict[str, Ageing], Outlook | None]:
    """Add to each well's ageing when it reaches its limit with no repairs; also return how long the demand is met."""
    capacity_left = {name: of_well.left for name, of_well in ageing.items()}
    limits, demand_met = forecast.forecast(field, capacity_left, today.speeds.values())
    return {name: replace(of_well, limit=limits.get(name)) for name, of_well in ageing.items()}, demand_met


def _operating_checks(diagnosis: Diagnosis, ageing: Mapping[str, Ageing], planning: _Planning) -> Iterator[Check]:
    """Yield the field's checks today and, if the plan changes anything, after the repairs."""
    for check in _checks_today(ageing, planning):
        yield _labelled(_from_the_level_as_built(diagnosis, check), Text("today"))
    if planning.after is not planning.today:
        for check in planning.after.checks.values():
            yield _labelled(_from_the_level_as_built(diagnosis, check), Text("after the repairs"))


def _checks_today(ageing: Mapping[str, Ageing], planning: _Planning) -> Sequence[Check]:
    """Return today's checks. The advice of a failed check that the plan cures says how long the cure lasts."""
    today, after = planning.today, planning.after
    cured = today.failing - after.failing
    if not cured:
        return list(today.checks.values())
    capacity_left = {name: of_well.left for name, of_well in ageing.items()}
    for option in planning.chosen:
        if option.fading:
            capacity_left[option.target] = option.fading.left
    limits, demand_met = forecast.forecast(after.field, capacity_left, after.speeds.values())
    advised = []
    for key, check in today.checks.items():
        if key in cured:
            check = replace(check, advice=field_ageing.how_long_cured(check, limits, demand_met))
        advised.append(check)
    return advised


def _from_the_level_as_built(diagnosis: Diagnosis, check: Check) -> Check:
    """Restate a check on drawdown from the static level as built, in a well whose water table has fallen."""
    if check.id != "drawdown" or check.value is None:
        return check
    falls = {fault.name: fault.head for fault in diagnosis.faults if fault.part == "water-table"}
    for well in diagnosis.built.wells:
        fall = falls.get(well.name)
        if fall and well.name == check.subject:
            label = Text("Drawdown from the level as built")
            return replace(check, label=label, value=check.value + fall, limit=well.max_drawdown or 0.0)
    return check


def _labelled(check: Check, when: Text) -> Check:
    """Add to a check's subject whether it is of today or after the repairs."""
    if not check.subject:
        return replace(check, subject=when)
    return replace(check, subject=Text("{part}, {load}", part=check.subject, load=when))


def _results(survey: Survey, ageing: dict[str, Ageing], planning: _Planning) -> SurveyResults:
    plan = planning.plan
    energy_saved = plan.energy if plan else 0.0
    pumping_time = planning.today.checks["hours"].value or math.inf
    return SurveyResults(
        electric_power=energy_saved / pumping_time,
        energy=energy_saved,
        money=plan.money if plan else None,
        measures=planning.measures,
        pipes={},
        fixed_speed={},
        fixed_speed_energy=None,
        ageing=ageing,
        survey=survey,
        plan=plan,
    )


def _headlines(planning: _Planning) -> Iterator[Headline]:
    plan = planning.plan
    if plan:
        yield Headline("energy", Text("Energy saved"), plan.energy, "kWh")
        if plan.money is not None:
            yield Headline("money", Text("Money saved"), plan.money, "")
        yield Headline("specific_energy", Text("Specific energy today"), planning.today.specific_energy, "kWh/m3")
