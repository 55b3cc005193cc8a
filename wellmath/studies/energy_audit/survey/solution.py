"""The survey: diagnosis, fit, plan and forecast put together."""

import datetime
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from wellmath.field import checks
from wellmath.field.elements import WellPump
from wellmath.field.inputs import WellField
from wellmath.field.state import solve_state, static_share
from wellmath.optimisation.upgrades.trials import Trials
from wellmath.studies.energy_audit.ageing import Ageing
from wellmath.studies.energy_audit.diagnosis import fit
from wellmath.studies.energy_audit.diagnosis.whole_field import Diagnosis
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.measures import Remedy
from wellmath.studies.energy_audit.planning import forecast, improvements, lasting, ranking, repairs
from wellmath.studies.energy_audit.planning.operating import Operation, loads_of, operate
from wellmath.studies.energy_audit.planning.plan import Plan, Planner
from wellmath.studies.energy_audit.survey import readings_only as alone
from wellmath.studies.energy_audit.survey import remarks
from wellmath.studies.energy_audit.survey.results import Survey, SurveyResults
from wellmath.study.outcome import Check, Headline, Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Text


def as_built(audit: EnergyAudit) -> WellField:
    assert audit.field
    return audit.field.but(candidates=None, layouts=[], circle=None, mappings=None, tolerances=[])


def _last_day(diagnosis: Diagnosis) -> datetime.date | None:
    days = [one.date for one in diagnosis.audit.readings or diagnosis.audit.history if one.date]
    return max(days, default=None)


def _from_the_level_as_built(diagnosis: Diagnosis, check: Check) -> Check:
    fall = next((one.head for one in diagnosis.faults if (one.part, one.name) == ("water-table", check.subject)), None)
    if check.id != "drawdown" or not fall or check.value is None:
        return check
    limit = next(well.max_drawdown for well in diagnosis.built.wells if well.name == check.subject)
    return replace(check, label=Text("Drawdown from the level as built"), value=check.value + fall, limit=limit or 0.0)


def _at(check: Check, time: Text) -> Check:
    return replace(check, subject=Text("{part}, {load}", part=check.subject, load=time) if check.subject else time)


def _checks(
    diagnosis: Diagnosis, aged: dict[str, Ageing], today: Operation, after: Operation, chosen: Sequence[repairs.Option]
) -> Iterator[Check]:
    cured = today.failing - after.failing
    if cured:
        left = {name: one.left for name, one in aged.items()} | {
            one.target: one.fading.left for one in chosen if one.fading
        }
        outlooks = forecast.forecast(after.field, left, after.speeds.values())
    for key, one in today.checks.items():
        advised = replace(one, advice=lasting.cure(one, *outlooks)) if key in cured else one
        yield _at(_from_the_level_as_built(diagnosis, advised), Text("today"))
    if after is not today:
        for one in after.checks.values():
            yield _at(_from_the_level_as_built(diagnosis, one), Text("after the repairs"))


def _as_it_may_be_run(audit: EnergyAudit, field: WellField) -> WellField:
    """A pump of unknown efficiency is not switched on; and with `keep_running`, a drive keeps its speed too."""

    def allowed(pump: WellPump) -> WellPump:
        if audit.keep_running and pump.drive:
            held = pump.relative_speed * pump.curve_frequency
            pump = pump.but(drive=pump.drive.but(min_frequency=held, max_frequency=held))
        return pump if pump.running or pump.has_efficiency else pump.but(available=False)

    return field.but(wells=[well.but(pumps=list(map(allowed, well.pumps))) for well in field.wells])


def _headlines(plan: Plan | None, today: Operation) -> Iterator[Headline]:
    if plan:
        yield Headline("energy", Text("Energy saved"), plan.energy, "kWh")
        if plan.money is not None:
            yield Headline("money", Text("Money saved"), plan.money, "")
        yield Headline("specific_energy", Text("Specific energy today"), today.specific_energy, "kWh/m3")


def solve(audit: EnergyAudit, scope: Scope = FULL) -> Outcome[SurveyResults]:
    if not audit.field:
        return alone.solve(audit)
    diagnosis = Diagnosis(audit, as_built(audit))
    field, state, day = diagnosis.found, solve_state(diagnosis.found), _last_day(diagnosis)
    fitted = fit.fitted(diagnosis, state)
    trials = Trials(_as_it_may_be_run(audit, field), loads_of(audit, field, state.total_flow))
    today = operate(field, trials.loads, trials.today.speeds, audit.period)

    flows = lasting.stated_flows(diagnosis, today)
    aged = lasting.of_wells(diagnosis, flows, day)
    options, not_checked = list(repairs.options(diagnosis, aged, flows)), list(remarks.not_checked(diagnosis))
    plan, measures, chosen, switched, after = None, list[Remedy](), list[repairs.Option](), today, today
    if today.energy is None:
        not_checked.append(Text("What the repairs would save: give each running pump's efficiency, or read its power."))
    else:
        options += list(improvements.options(diagnosis, options, [*today.states.values()]))
        fits = all(check.passed for check in fitted.checks.values())
        planner = Planner(audit, trials.of(options), options, today, fits, {one.place for one in diagnosis.questions})
        plan, measures, after = planner.plan()
        chosen, switched = [options[at] for at in planner.chosen], planner.switched

    demand = None
    if scope.details:
        aged = lasting.with_intervals(diagnosis, aged, switched, measures)
        limits, demand = forecast.forecast(field, {name: one.left for name, one in aged.items()}, today.speeds.values())
        aged = {name: replace(one, limit=limits.get(name)) for name, one in aged.items()}
    # A well that the schedule leaves idle was yet read running.
    hours = {name: today.hours[name] or audit.hours or 0.0 for name in today.hours}
    survey = Survey(
        date=day,
        wells=diagnosis.wells,
        readings=diagnosis.observed,
        faults=diagnosis.faults,
        measure_first=ranking.priced(audit, diagnosis.questions, hours, measures),
        ranking=ranking.ranked(audit, diagnosis.wells, hours),
        further_data=ranking.wanted(audit, diagnosis.working, diagnosis.wells, hours),
        left_out=diagnosis.left_out,
        flows=fitted.flows,
        powers=fitted.powers,
        heads=fitted.heads,
        wellheads=fitted.wellheads,
        energy=dict(fit.where_energy_goes(diagnosis, state)),
        demand_met=demand,
        static_share=static_share(field, switched.states.values()),
    )
    energy, money = (plan.energy, plan.money) if plan else (0.0, None)
    power = energy / (today.checks["hours"].value or math.inf)
    results = SurveyResults(power, energy, money, measures, {}, {}, None, aged, survey, plan)
    found = [*fitted.checks.values(), *_checks(diagnosis, aged, today, after, chosen)]
    warnings = [*remarks.warnings(diagnosis, options, measures), *checks.warnings(field, state)]
    return Outcome(results, found, warnings, list(_headlines(plan, today)), not_checked)
