"""Solves an energy audit: which of the listed measures to recommend, and what they save together.

Each regeneration and each pipe replacement is first valued alone, at constant flow, where savings add up. At fixed
speed they do not, because each measure moves the pump along its curve. So the measures are checked greedily, the
largest saving first, each on top of those already accepted. A file with readings goes to `survey.solution` instead.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from wellmath.batch import Batch, where
from wellmath.equations import energy_audit as eq
from wellmath.language import phrase
from wellmath.limits import protection, pump_checks
from wellmath.limits.well_loss import growth_not_checked
from wellmath.schema import paths
from wellmath.studies.energy_audit import checks
from wellmath.studies.energy_audit.fixed_speed import FixedSpeed, respond
from wellmath.studies.energy_audit.inputs import AuditedWell, EnergyAudit
from wellmath.studies.energy_audit.measures import Relief, Remedy, Results, ranked, remedy, saving
from wellmath.studies.energy_audit.pipe_losses import PipeLoss, pipe_loss
from wellmath.study.outcome import Check, Headline, Outcome, all_pass
from wellmath.study.scope import FULL, Scope
from wellmath.text import Amount, Text, first_few

if TYPE_CHECKING:
    from wellmath.studies.energy_audit.ageing import Ageing


def solve(audit: EnergyAudit, scope: Scope = FULL) -> Outcome[Any]:
    """Find what each repair of a well field would save, and which repairs to carry out.

    Parameters
    ----------
    audit : EnergyAudit
        The validated inputs, in SI: either listed wells and pipes, or the readings of a survey.
    scope : Scope, optional
        How much to work out. Without its `details`, what only a report shows is left out.

    Returns
    -------
    Outcome
        The results in SI, with the checks and the warnings. The results are `measures.Results` for listed measures,
        and its subclass `survey.results.SurveyResults` for a survey.

    Raises
    ------
    NoSolutionError
        If a pump cannot lift the water.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> audit = wellmath.load(shipped.paper("energy-audit")).inputs
    >>> for measure in solve(audit).results.measures:
    ...     print(f"{measure.kind}: {measure.head_saved:.1f} m, {measure.electric_power / 1000:.1f} kW")
    replacement: 12.2 m, 3.4 kW
    regeneration: 5.7 m, 1.5 kW
    """
    if audit.history:
        # The fit to the history branches on its values, so a batch is split into single scenarios.
        audit = paths.rewritten(audit, lambda _, value: float(value) if isinstance(value, Batch) else value)
    if not (audit.field or audit.readings):
        return _solve_listed(audit, scope)
    from wellmath.studies.energy_audit.survey import solution as survey

    return survey.solve(audit, scope)


@pump_checks.with_effect_of_fits
def _solve_listed(audit: EnergyAudit, scope: Scope) -> Outcome[Results]:
    wells = {well.name: well for well in audit.wells}
    losses = {}
    for pipe in audit.pipes:
        losses[pipe.name] = pipe_loss(pipe, [wells[name] for name in pipe.wells], audit.period)

    measures = _listed_measures(audit, wells, losses)
    forecasts: dict[str, Ageing] = {}
    if audit.history:
        forecasts = _clogging_forecasts(audit)
        measures = [_with_fading(measure, forecasts) for measure in measures]
    in_order = ranked(measures) if scope.details else _in_checking_order(wells, measures)
    recommendation = _recommend(audit, in_order)
    measures = recommendation.measures

    fixed_speed = _wells_at_fixed_speed(audit, measures, losses)
    all_checks = [*recommendation.checks, *_well_checks(audit, measures, fixed_speed)]
    warnings: list[Text] = []
    if scope.details:
        warnings += _overlap_warnings(audit, wells, measures)
        warnings += _pump_warnings(audit, measures, fixed_speed)

    energy = sum(where(measure.recommended, measure.energy, 0.0) for measure in measures)
    results = Results(
        electric_power=sum(where(measure.recommended, measure.electric_power, 0.0) for measure in measures),
        energy=energy,
        money=audit.economics.cost_of(energy) if audit.economics else None,
        measures=measures,
        pipes=losses,
        fixed_speed=fixed_speed,
        fixed_speed_energy=recommendation.fixed_speed_energy,
        ageing=forecasts,
    )
    return Outcome(results, all_checks, warnings, _headlines(results), list(_not_checked(audit, scope)))


def _listed_measures(audit: EnergyAudit, wells: dict[str, AuditedWell], losses: dict[str, PipeLoss]) -> list[Remedy]:
    """Value a regeneration of each well that has a `capacity_after`, and a replacement of each pipe."""
    measures = []
    for well in audit.wells:
        if well.capacity_after:
            head = eq.REGENERATION(Q=well.flow, q_1=well.capacity_before, q_2=well.capacity_after)
            measures.append(remedy(audit, "regeneration", well.name, head, [Relief(well, head)], well.cost))
    for pipe in audit.pipes:
        loss = losses[pipe.name]
        reliefs = [Relief(wells[name], loss.mean_head_saved(name)) for name in pipe.wells]
        head = eq.REPLACEMENT(h_m=loss.measured, h_t=loss.theoretical)
        measures.append(remedy(audit, "replacement", pipe.name, head, reliefs, pipe.cost))
    return measures


def _clogging_forecasts(audit: EnergyAudit) -> dict[str, "Ageing"]:
    """Forecast the clogging of each well that has earlier tests or is to be regenerated."""
    from wellmath.studies.energy_audit import ageing

    # A list of wells has no date, so the latest test of any of them stands for today.
    today = ageing.seconds(max(test.date for test in audit.history))
    forecasts = {}
    for well in audit.wells:
        tests = ageing.records(audit.history, well.name)
        if not (tests or well.capacity_after):
            continue
        capacity = well.capacity_before
        if not capacity:
            _, capacity, _ = tests[-1]
        forecast = ageing.of_well(tests, capacity, today=today)
        drawdown_cost = None
        if audit.economics and well.capacity_after:
            drawdown_cost = ageing.drawdown_cost(
                capacity=well.capacity_after,
                flow=well.flow,
                running_share=well.hours / audit.period,
                efficiency=well.efficiency_at(well.flow) * well.motor_efficiency,
                per_joule=audit.economics.per_joule,
            )
        forecasts[well.name] = ageing.with_best_interval(forecast, well.capacity_after, well.cost, drawdown_cost)
    return forecasts


def _with_fading(measure: Remedy, forecasts: dict[str, "Ageing"]) -> Remedy:
    """Lengthen a regeneration's paybacks to allow for the well clogging again. Other measures are unchanged."""
    if measure.kind != "regeneration":
        return measure
    forecast = forecasts[measure.name]
    fading = forecast.fading(forecast.capacity_after or 0.0)
    return replace(
        measure,
        payback=fading.payback(measure.payback),
        fixed_speed_payback=fading.payback(measure.fixed_speed_payback),
        lasts=fading.lasts,
    )


def _in_checking_order(wells: dict[str, AuditedWell], measures: list[Remedy]) -> list[Remedy]:
    """Sort by saving only the measures that share a pump with a curve, and put the others after them.

    The order of the others does not affect their checks, and sorting them would split a batch.
    """
    measures_per_pump = Counter[str]()
    for measure in measures:
        measures_per_pump.update(name for name in measure.wells if wells[name].curve)
    interacting = []
    independent = []
    for measure in measures:
        if any(measures_per_pump[name] > 1 for name in measure.wells):
            interacting.append(measure)
        else:
            independent.append(measure)
    return sorted(interacting, key=lambda measure: -measure.energy) + independent


@dataclass(frozen=True)
class _Recommendation:
    """The measures with `recommended` set, the checks that decided it, and their joint saving at fixed speed in J."""

    measures: list[Remedy]
    checks: list[Check]
    fixed_speed_energy: float | None


def _recommend(audit: EnergyAudit, measures: list[Remedy]) -> _Recommendation:
    """Check the measures in the order given, each on top of those already accepted for the same pumps."""
    with_curve = {well.name: well for well in audit.wells if well.curve}
    accepted = defaultdict[str, list[Remedy]](list)
    saved_so_far = dict.fromkeys(with_curve, 0.0)
    judged = []
    reported: list[Check] = []
    for measure in measures:
        responses = {}
        checks_of_wells = []
        for name in measure.wells:
            if name in with_curve:
                well = with_curve[name]
                combined = [*accepted[name], measure]
                responses[name] = _response_to(well, combined)
                flow = responses[name].after.flow
                checks_of_wells += checks.of_well(audit, well, flow, _includes_regeneration(combined), measure.title)
        checks_of_measure = checks.of_measure(audit, measure, _added_saving(measure, responses, saved_so_far))
        reported += checks_of_measure
        reported += [check for check in checks_of_wells if not check.passed]

        measure = replace(measure, recommended=all_pass(checks_of_measure + checks_of_wells))
        judged.append(measure)
        # `responses` is tested first, since testing `recommended` may split a batch.
        if responses and measure.recommended:
            for name, response in responses.items():
                accepted[name].append(measure)
                saved_so_far[name] = response.energy_saved
    return _Recommendation(judged, reported, sum(saved_so_far.values()) if with_curve else None)


def _added_saving(measure: Remedy, responses: dict[str, FixedSpeed], saved_so_far: dict[str, float]) -> float | None:
    """Return the energy that a measure adds to the saving at fixed speed, or None if none of its pumps has a curve.

    A well without a curve counts with its saving at constant flow.
    """
    if not responses:
        return None
    added = []
    for name, at_constant_flow in measure.wells.items():
        if name in responses:
            added.append(responses[name].energy_saved - saved_so_far[name])
        else:
            added.append(at_constant_flow.energy)
    return sum(added)


def _includes_regeneration(measures: list[Remedy]) -> bool:
    return any(measure.kind == "regeneration" for measure in measures)


def _measures_of(well: AuditedWell, measures: list[Remedy]) -> list[Remedy]:
    return [measure for measure in measures if well.name in measure.wells]


def _response_to(well: AuditedWell, measures: list[Remedy], loss_measured: float = 0.0) -> FixedSpeed:
    """Return how a well's fixed-speed pump responds to these measures, carried out together."""
    assert well.curve
    loss_removed = sum(measure.wells[well.name].head for measure in measures if measure.kind == "replacement")
    return respond(well, well.curve.curve(), _includes_regeneration(measures), loss_removed, loss_measured)


def _wells_at_fixed_speed(
    audit: EnergyAudit, measures: list[Remedy], losses: dict[str, PipeLoss]
) -> dict[str, FixedSpeed]:
    """Return how each pump with a known curve responds to all of its measures, recommended or not."""
    loss_measured: dict[str, float] = defaultdict(float)
    for pipe in audit.pipes:
        for name in pipe.wells:
            loss_measured[name] += losses[pipe.name].measured
    responses = {}
    for well in audit.wells:
        if well.curve:
            responses[well.name] = _response_to(well, _measures_of(well, measures), loss_measured[well.name])
    return responses


def _well_checks(audit: EnergyAudit, measures: list[Remedy], fixed_speed: dict[str, FixedSpeed]) -> Iterator[Check]:
    """Check each well as it works today and, if its pump has a curve, after all of its measures."""
    for well in audit.wells:
        yield from checks.of_well(audit, well, well.flow, False, well.name)
        if well.curve:
            yield from pump_checks.fit(well.curve, well.name)
            regenerated = _includes_regeneration(_measures_of(well, measures))
            subject = Text("{name}, after", name=well.name)
            yield from checks.of_well(audit, well, fixed_speed[well.name].after.flow, regenerated, subject)


def _overlap_warnings(audit: EnergyAudit, wells: dict[str, AuditedWell], measures: list[Remedy]) -> Iterator[Text]:
    """Warn of each shared pipe whose saving would be at least 1 % less if its wells took turns."""
    greatest = {measure.name: measure.energy for measure in measures if measure.kind == "replacement"}
    for pipe in audit.pipes:
        if len(pipe.wells) > 1 and pipe.hours_together is None:
            its_wells = [wells[name] for name in pipe.wells]
            by_turns = pipe_loss(pipe.but(hours_together=0.0), its_wells, audit.period)
            least = sum(saving(well, by_turns.mean_head_saved(well.name)).energy for well in its_wells)
            if least < 0.99 * greatest[pipe.name]:
                yield Text(
                    "Pipe {name}: its saving of {most} is the most there can be, with its wells running together as "
                    "much as they can. If they take turns, it is {least}. Give `hours_together`.",
                    name=pipe.name,
                    most=Amount(greatest[pipe.name], "kWh", 3),
                    least=Amount(least, "kWh", 3),
                )


def _pump_warnings(audit: EnergyAudit, measures: list[Remedy], fixed_speed: dict[str, FixedSpeed]) -> Iterator[Text]:
    """Warn of doubtful pump curves, and of pumps far from their best efficiency before or after the measures."""
    for well in audit.wells:
        yield from pump_checks.far_from_best(well, well.flow, well.name)
        if not well.curve:
            continue
        yield from pump_checks.doubts(well.curve, well.name)
        if _measures_of(well, measures):
            subject = Text("{name}, after", name=well.name)
            yield from pump_checks.far_from_best(well, fixed_speed[well.name].after.flow, subject)


def _not_checked(audit: EnergyAudit, scope: Scope) -> Iterator[Text]:
    """Say which checks the file gives too little data for."""
    without_depth = [well.name for well in audit.wells if well.pump_depth is None]
    if without_depth:
        words = phrase("That the pumps of {names} stay under water: give `static_depth` and `pump_depth`.")
        yield Text(words, names=first_few(without_depth, 10))
    if scope.details:
        # Only a pump that moves along its curve is put at any new risk.
        pumps = {well.name: checks.installed(well) for well in audit.wells if well.curve}
        yield from protection.not_checked(pumps, {})
    yield growth_not_checked()


def _headlines(results: Results) -> list[Headline]:
    headlines = [
        Headline("energy", Text("Energy saved"), results.energy, "kWh"),
        Headline("electric_power", Text("Power saved"), results.electric_power, "kW"),
    ]
    if results.money is not None:
        headlines.append(Headline("money", Text("Money saved"), results.money, ""))
    return headlines
