"""The well-field study: its results, checks and warnings."""

from contextlib import nullcontext
from dataclasses import dataclass

from wellmath.batch import largest
from wellmath.equations import Equation, basics
from wellmath.equations.replacing import in_force
from wellmath.field import checks
from wellmath.field.inputs import Candidates, WellField
from wellmath.field.state import FieldState, field_of, solve_state
from wellmath.language import phrase
from wellmath.limits import pump_checks
from wellmath.optimisation.selection import Option
from wellmath.optimisation.upgrades.fleet import Fleet, choose
from wellmath.studies.well_field import choices, circle, demand_checks, mappings
from wellmath.studies.well_field.design_life import Life, LongTerm
from wellmath.studies.well_field.ring import Ring
from wellmath.study.outcome import Check, Headline, Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Text, first_few


@dataclass(frozen=True)
class Results(FieldState):
    """The field as given, and the answer to each search that its inputs ask for."""

    schedule: choices.Schedule | None
    layouts: list[choices.LayoutCost]
    candidates: list[Option]
    circle: dict[str, circle.CircleLayout]
    mappings: list[mappings.Placings]
    fleet: Fleet | None = None
    long_term: LongTerm | None = None


def _breaches(running: choices.Running | None) -> list[Text]:
    """The limits that a set breaks, without those that are among the checks."""
    checked = {str(check.statement) for check in running.impossible} if running else set()
    return [failure for failure in running.failed if str(failure) not in checked] if running else []


def _schedule_warnings(schedule: choices.Schedule) -> list[Text]:
    found = []
    for load, today in schedule.today.items():
        best = schedule.best[load]
        for failure in _breaches(today):
            found.append(Text("Load {load}, as run today: {why}.", load=load, why=failure))
        for failure in _breaches(best):
            found.append(Text("Load {load}, the chosen pumps: {why}.", load=load, why=failure))
        if not best:
            continue
        for remark in best.far_from_best:
            words = phrase("Load {load}, the chosen pumps. {remark}")
            found.append(Text(words, load=load, remark=remark))
        if best.cannot_start:
            found.append(
                Text(
                    "Load {load}: start {names} first; against the other chosen pumps the check valve would not open.",
                    load=load,
                    names=best.cannot_start,
                )
            )
    return found


def _drive_warnings(inputs: WellField) -> list[Text]:
    flat = [name for name, (_, pump) in inputs.pumps.items() if pump.drive and pump.efficiency]
    words = phrase("One efficiency for all flows flatters the speeds chosen for {names}. Give an `efficiency_curve`.")
    return [Text(words, names=first_few(flat, checks.MAX_NAMED))] if flat else []


def _pumps_for_well(last: WellField, wanted: Candidates, found: list[Check], warnings: list[Text]) -> list[Option]:
    if last.at_first():
        state = solve_state(last, even_if_dry=True)
        found, warnings = list(checks.checks(last, state)), list(checks.warnings(last, state))
    return choices.pumps_for_well(last, wanted, found, warnings)


def _placings(inputs: WellField, warnings: list[Text]) -> list[mappings.Placings]:
    """Every placing of the wells that the inputs ask for. If none can be tried, the cause is added to `warnings`."""
    if not inputs.mappings:
        return []
    ring = Ring.of_mains(field_of(inputs))
    cause = ring.obstacle() if ring else Text("the open mains do not form a single ring through one outlet")
    if ring and cause is None:
        return mappings.explore(ring, inputs.mappings.outlet_heads)
    warnings.append(Text("Other placings of the wells were not calculated, because {cause}.", cause=cause))
    return []


def solve(inputs: WellField, drawdown: Equation = basics.DRAWDOWN, *, scope: Scope = FULL) -> Outcome[Results]:
    with nullcontext() if drawdown is basics.DRAWDOWN else in_force(drawdown=drawdown):
        return _solve(inputs, scope)


def _headlines(inputs: WellField, state: Results) -> list[Headline]:
    last = state.long_term
    deepest = largest(*(well.drawdown for one in (state, last or state) for well in one.wells.values()))
    headlines = [
        Headline("total_flow", Text("Total flow"), state.total_flow, "m3/h"),
        Headline("greatest_drawdown", Text("Greatest drawdown"), deepest, "m"),
    ]
    if all(pump.has_efficiency for _, pump in inputs.pumps.values() if pump.running):
        headlines.append(Headline("specific_energy", Text("Specific energy"), state.specific_energy, "kWh/m3"))
    if last:
        headlines.append(Headline("last_flow", Text("Flow at the end of the life"), last.total_flow, "m3/h"))
    if state.schedule:
        headlines.append(Headline("least_energy", Text("Least energy a year"), state.schedule.energy, "kWh"))
    return headlines


@pump_checks.with_effect_of_fits
def _solve(inputs: WellField, scope: Scope) -> Outcome[Results]:
    state = solve_state(inputs, detailed=scope.details)
    found = list(checks.checks(inputs, state))
    warnings = list(checks.warnings(inputs, state)) if scope.details else []
    life = Life(inputs, inputs.aquifer) if inputs.aquifer and inputs.in_time else None
    as_given = list(checks.checks(life.last, life.state)) if life else found
    if life:
        found += life.changed(found, as_given)
    # The searches are made on the field as it will be at last.
    last, schedule = life.last if life else inputs, None
    if inputs.demand and scope.searches:
        schedule, last = life.schedule() if life else (choices.schedule(inputs), inputs)
    wanted = inputs.candidates
    results = Results(
        **vars(state),
        schedule=schedule,
        layouts=choices.layouts(last, schedule) if schedule and inputs.layouts else [],
        candidates=_pumps_for_well(last, wanted, found, warnings) if wanted and wanted.well else [],
        circle=circle.compare(inputs.circle) if inputs.circle else {},
        mappings=_placings(inputs, warnings) if scope.searches else [],
        long_term=life.results() if life else None,
        fleet=choose(last, wanted.least_flow) if wanted and not wanted.well else None,
    )
    if schedule:
        found += list(demand_checks.of_schedule(inputs, schedule, as_given))
        warnings += _schedule_warnings(schedule) + _drive_warnings(inputs)
    elif inputs.demand:
        found += list(demand_checks.without_search(last, life.state if life else state, as_given, scope.details))
    if inputs.circle:
        found += circle.checks(inputs.circle, results.circle, inputs.limits)
    not_checked = list(checks.not_checked(inputs)) if scope.details else []
    if life and scope.details:
        warnings += life.warnings()
        not_checked += life.not_checked()
    elif scope.details and not all(well.fixed_level for well in inputs.wells):
        not_checked.append(
            Text("The growth of the drawdown with time: give the `aquifer`'s `storativity`, or its `test`.")
        )
    return Outcome(results, found, warnings, _headlines(inputs, results), not_checked)
