"""The well-field study: from the inputs to the results, the checks and the warnings.

`_solve` builds the model and solves it as the file gives it. If the aquifer allows a forecast, it then solves the model
of the end of the design life, and uses that model in the searches for pumps and layouts that the file asks for.
"""

from dataclasses import dataclass

from wellmath.batch import largest
from wellmath.equations import Equation, basics
from wellmath.equations.replacing import in_force
from wellmath.field import checks
from wellmath.field.inputs import WellField
from wellmath.field.model import FieldModel, build_model, is_forecast
from wellmath.field.state import FieldState, field_of, solve_state
from wellmath.language import phrase
from wellmath.limits import pump_checks
from wellmath.optimisation.selection import Option
from wellmath.studies.well_field import choices, circle, demand_checks, mappings
from wellmath.studies.well_field.design_life import DesignLife, LongTerm, PumpChoice
from wellmath.studies.well_field.pump_choice import Fleet, choose
from wellmath.studies.well_field.ring import Ring
from wellmath.study.outcome import Check, Headline, Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Text, first_few


@dataclass(frozen=True)
class Results(FieldState):
    """The state of the field as given, at the start of operation, and the answer to each search that the file asks for.

    Attributes
    ----------
    schedule : Schedule or None
        Today's pumps and the best pumps for each case of the `demand`.
    layouts : list of LayoutCost
        The network as given, and then each of the other `layouts`.
    candidates : list of Option
        The pumps and risers that were tried in the well that `candidates` names.
    circle : dict of str to CircleLayout
        The linear, the radial and the ring layout of the wells of `circle`.
    mappings : list of Placings
        Every placing of the wells on a ring, at each outlet head of `mappings`.
    fleet : Fleet or None
        A pump for every well, if `candidates` names no well.
    long_term : LongTerm or None
        The forecast, if the aquifer has a storativity or a pumping test.
    """

    schedule: choices.Schedule | None
    layouts: list[choices.LayoutCost]
    candidates: list[Option]
    circle: dict[str, circle.CircleLayout]
    mappings: list[mappings.Placings]
    fleet: Fleet | None = None
    long_term: LongTerm | None = None


@dataclass(frozen=True)
class _CheckedState:
    """A model, its state with the pumps that are marked as running, and the checks on that state."""

    model: FieldModel
    state: FieldState
    checks: list[Check]


def _checked(model: FieldModel, state: FieldState) -> _CheckedState:
    return _CheckedState(model, state, list(checks.checks(model, state)))


def solve(inputs: WellField, drawdown: Equation = basics.DRAWDOWN, *, scope: Scope = FULL) -> Outcome[Results]:
    """Solve a well field, check it against its limits, and make the searches that its inputs ask for.

    Parameters
    ----------
    inputs : WellField
        The validated inputs, in SI units. They are not changed.
    drawdown : Equation, optional
        The law of a well's own drawdown, in its flow Q, its specific capacity q and its interference factor eta.
    scope : Scope, optional
        How much to calculate. A sweep or a sample leaves out the searches, and what only a report shows.

    Returns
    -------
    Outcome
        The `Results` in SI units, with the checks, the warnings and the headline figures.

    Raises
    ------
    NoSolutionError
        If the field has no solution, for example because no pump can lift the water to the outlet.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> outcome = solve(wellmath.load(shipped.paper("well-field")).inputs.without_searches())
    >>> round(outcome.results.total_flow * 3600)  # m³/h
    564
    """
    if drawdown is basics.DRAWDOWN:
        return _solve(inputs, scope)
    with in_force(drawdown=drawdown):
        return _solve(inputs, scope)


@pump_checks.with_effect_of_fits
def _solve(inputs: WellField, scope: Scope) -> Outcome[Results]:
    model = build_model(inputs)
    initial = _checked(model, solve_state(model, detailed=scope.details))
    all_checks = list(initial.checks)
    warnings = list(checks.warnings(model, initial.state)) if scope.details else []

    life = None
    final = initial
    if model.has_forecast:
        life = DesignLife(model)
        final = _checked(life.final_model, life.final_state)
        all_checks += life.changed_checks(initial.checks, final.checks)

    schedule, choice = _schedule(model, life, scope)
    # The other searches are made on the levels that the chosen pumps leave.
    search_model = choice.final_model if choice else final.model
    results = Results(
        **vars(initial.state),
        schedule=schedule,
        layouts=choices.layouts(search_model, schedule) if schedule and model.layouts else [],
        candidates=_pumps_for_one_well(search_model, initial.checks, warnings),
        circle=circle.compare(model.circle) if model.circle else {},
        mappings=_placings(model, warnings) if scope.searches else [],
        long_term=life.results(choice) if life else None,
        fleet=_pumps_for_all_wells(search_model),
    )

    if schedule:
        all_checks += demand_checks.of_schedule(model, schedule, final.checks)
        warnings += _schedule_warnings(schedule)
        warnings += _drive_warnings(model)
    elif model.demand:
        all_checks += demand_checks.without_search(final.model, final.state, final.checks, scope.details)
    if model.circle:
        all_checks += circle.checks(model.circle, results.circle, model.limits)
    not_checked = _not_checked(model, life) if scope.details else []
    if life and scope.details:
        warnings += life.warnings()
    return Outcome(results, all_checks, warnings, _headlines(model, results), not_checked)


def _schedule(
    model: FieldModel, life: DesignLife | None, scope: Scope
) -> tuple[choices.Schedule | None, PumpChoice | None]:
    """Choose the pumps for each demand case. With a forecast, also return the final water levels they give."""
    if not (model.demand and scope.searches):
        return None, None
    if life:
        return life.schedule()
    return choices.schedule(model), None


def _pumps_for_one_well(model: FieldModel, initial_checks: list[Check], initial_warnings: list[Text]) -> list[Option]:
    """Rank the candidates for one well. A check elsewhere that fails already does not count against a candidate."""
    if not (model.candidates and model.candidates.well):
        return []
    if not is_forecast(model):
        return choices.pumps_for_well(model, model.candidates, initial_checks, initial_warnings)
    state = solve_state(model, even_if_dry=True)
    final_checks = list(checks.checks(model, state))
    final_warnings = list(checks.warnings(model, state))
    return choices.pumps_for_well(model, model.candidates, final_checks, final_warnings)


def _pumps_for_all_wells(model: FieldModel) -> Fleet | None:
    if not model.candidates or model.candidates.well:
        return None
    return choose(model, model.candidates.least_flow)


def _placings(model: FieldModel, warnings: list[Text]) -> list[mappings.Placings]:
    """Solve every placing of the wells on a ring. If none can be tried, the cause is added to `warnings`."""
    if not model.mappings:
        return []
    ring = Ring.of_mains(field_of(model))
    cause = ring.obstacle() if ring else Text("the open mains do not form a single ring through one outlet")
    if ring and cause is None:
        return mappings.explore(ring, model.mappings.outlet_heads)
    warnings.append(Text("Other placings of the wells were not calculated, because {cause}.", cause=cause))
    return []


def _broken_limits(running: choices.Running | None) -> list[Text]:
    """Return the limits that a set of pumps breaks, except those that are reported as failed checks."""
    if not running:
        return []
    reported = {str(check.statement) for check in running.impossible}
    return [failure for failure in running.failed if str(failure) not in reported]


def _schedule_warnings(schedule: choices.Schedule) -> list[Text]:
    warnings = []
    for load, today in schedule.today.items():
        best = schedule.best[load]
        for failure in _broken_limits(today):
            warnings.append(Text("Load {load}, as run today: {why}.", load=load, why=failure))
        if not best:
            continue
        for failure in _broken_limits(best):
            warnings.append(Text("Load {load}, the chosen pumps: {why}.", load=load, why=failure))
        for remark in best.far_from_best:
            warnings.append(Text("Load {load}, the chosen pumps. {remark}", load=load, remark=remark))
        if best.cannot_start:
            words = phrase(
                "Load {load}: start {names} first; against the other chosen pumps the check valve would not open."
            )
            warnings.append(Text(words, load=load, names=best.cannot_start))
    return warnings


def _drive_warnings(field: WellField) -> list[Text]:
    constant_efficiency = [name for name, (_, pump) in field.pumps.items() if pump.drive and pump.efficiency]
    if not constant_efficiency:
        return []
    words = phrase("One efficiency for all flows flatters the speeds chosen for {names}. Give an `efficiency_curve`.")
    return [Text(words, names=first_few(constant_efficiency, checks.MAX_NAMED))]


def _not_checked(field: WellField, life: DesignLife | None) -> list[Text]:
    omissions = list(checks.not_checked(field))
    if life:
        omissions += life.not_checked()
    elif not all(well.fixed_level for well in field.wells):
        omissions.append(
            Text("The growth of the drawdown with time: give the `aquifer`'s `storativity`, or its `test`.")
        )
    return omissions


def _headlines(field: WellField, results: Results) -> list[Headline]:
    long_term = results.long_term
    drawdowns = [well.drawdown for well in results.wells.values()]
    if long_term:
        drawdowns += [well.drawdown for well in long_term.wells.values()]
    headlines = [
        Headline("total_flow", Text("Total flow"), results.total_flow, "m3/h"),
        Headline("greatest_drawdown", Text("Greatest drawdown"), largest(*drawdowns), "m"),
    ]
    if all(pump.has_efficiency for _, pump in field.pumps.values() if pump.running):
        headlines.append(Headline("specific_energy", Text("Specific energy"), results.specific_energy, "kWh/m3"))
    if long_term:
        headlines.append(Headline("last_flow", Text("Flow at the end of the life"), long_term.total_flow, "m3/h"))
    if results.schedule:
        headlines.append(Headline("least_energy", Text("Least energy a year"), results.schedule.energy, "kWh"))
    return headlines
