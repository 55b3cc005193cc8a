"""The audit as a whole: which measures to recommend, and what they save together."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress
from typing import Any

from wellmath.batch import Batch, where
from wellmath.equations import energy_audit as eq
from wellmath.language import phrase
from wellmath.limits import protection, pump_checks
from wellmath.limits.well_loss import growth_not_checked
from wellmath.schema import paths
from wellmath.studies.energy_audit import checks
from wellmath.studies.energy_audit.fixed_speed import FixedSpeed, respond
from wellmath.studies.energy_audit.inputs import AuditedWell, EnergyAudit
from wellmath.studies.energy_audit.measures import Remedy, Results, ranked, remedy, saving
from wellmath.studies.energy_audit.pipe_losses import PipeLoss, pipe_loss
from wellmath.study.outcome import Check, Headline, Outcome, all_pass
from wellmath.study.scope import FULL, Scope
from wellmath.text import Amount, Text, first_few


def _regenerates(measures: list[Remedy]) -> bool:
    return any(one.kind == "regeneration" for one in measures)


def _together(well: AuditedWell, measures: list[Remedy], loss_measured: float = 0.0) -> FixedSpeed:
    assert well.curve
    removed = sum(one.wells[well.name].head for one in measures if one.kind == "replacement")
    return respond(well, well.curve.curve(), _regenerates(measures), removed, loss_measured)


def _recommend(audit: EnergyAudit, remedies: list[Remedy]) -> tuple[list[Remedy], list[Check], float | None]:
    """Largest first. At fixed speed savings do not add up, so each measure is judged on top of those before it."""
    curved = {well.name: well for well in audit.wells if well.curve}
    done = defaultdict[str, list[Remedy]](list)
    saved = dict.fromkeys(curved, 0.0)
    judged = []
    found = []
    for one in remedies:
        trials = {name: _together(curved[name], [*done[name], one]) for name in one.wells if name in curved}
        added = sum(
            trials[name].energy_saved - saved[name] if name in trials else part.energy
            for name, part in one.wells.items()
        )
        own = checks.of_measure(audit, one, added if trials else None)
        after = [
            check
            for name, trial in trials.items()
            for check in checks.of_well(
                audit, curved[name], trial.after.flow, _regenerates([*done[name], one]), one.title
            )
        ]
        found += own + [check for check in after if not check.passed]
        one = replace(one, recommended=all_pass(own + after))
        judged.append(one)
        if trials and one.recommended:
            for name, trial in trials.items():
                done[name].append(one)
                saved[name] = trial.energy_saved
    return judged, found, sum(saved.values()) if curved else None


def _in_turn(wells: dict[str, AuditedWell], remedies: list[Remedy]) -> list[Remedy]:
    """Sorting would split a batch, and the order matters only among measures that share a pump with a curve."""
    uses = Counter(name for one in remedies for name in one.wells if wells[name].curve)
    shares = [any(uses[name] > 1 for name in one.wells) for one in remedies]
    alone = [one for one, shared in zip(remedies, shares, strict=True) if not shared]
    return sorted(compress(remedies, shares), key=lambda one: -one.energy) + alone


def _overlap_warnings(audit: EnergyAudit, wells: dict[str, AuditedWell], remedies: list[Remedy]) -> Iterator[Text]:
    most = {one.name: one.energy for one in remedies if one.kind == "replacement"}
    for pipe in audit.pipes:
        if len(pipe.wells) > 1 and pipe.hours_together is None:
            own = [wells[name] for name in pipe.wells]
            by_turns = pipe_loss(pipe.but(hours_together=0.0), own, audit.period)
            least = sum(saving(well, by_turns.mean_head_saved(well.name)).energy for well in own)
            if least < 0.99 * most[pipe.name]:
                yield Text(
                    "Pipe {name}: its saving of {most} is the most there can be, with its wells running together as "
                    "much as they can. If they take turns, it is {least}. Give `hours_together`.",
                    name=pipe.name,
                    most=Amount(most[pipe.name], "kWh", 3),
                    least=Amount(least, "kWh", 3),
                )


def solve(audit: EnergyAudit, scope: Scope = FULL) -> Outcome[Any]:
    if audit.history:
        # Fitting and planning branch at every turn, so each scenario of a batch goes alone.
        audit = paths.rewritten(audit, lambda _, value: float(value) if isinstance(value, Batch) else value)
    if not (audit.field or audit.readings):
        return _of_listed(audit, scope)
    from wellmath.studies.energy_audit.survey import solution as survey

    return survey.solve(audit, scope)


def _with_history(audit: EnergyAudit, remedies: list[Remedy]) -> tuple[list[Remedy], dict[str, Any]]:
    """The paybacks of regenerations, with the well clogging again."""
    from wellmath.studies.energy_audit import ageing

    # A list of wells has no date, so the latest test of any of them stands for today.
    today = ageing.seconds(max(one.date for one in audit.history))
    found = {}
    for well in audit.wells:
        tests = ageing.records(audit.history, well.name)
        if tests or well.capacity_after:
            one = ageing.of_well(tests, well.capacity_before or tests[-1][1], today=today)
            first_cost = None
            if audit.economics and well.capacity_after:
                efficiency = well.efficiency_at(well.flow) * well.motor_efficiency
                share = well.hours / audit.period
                first_cost = ageing.drawdown_cost(
                    well.capacity_after, well.flow, share, efficiency, audit.economics.per_joule
                )
            found[well.name] = ageing.priced(one, well.capacity_after, well.cost, first_cost)

    def faded(one: Remedy) -> Remedy:
        well = found[one.name]
        fading = well.fading(well.capacity_after or 0.0)
        steady = fading.payback(one.payback)
        fixed = fading.payback(one.fixed_speed_payback)
        return replace(one, payback=steady, fixed_speed_payback=fixed, lasts=fading.lasts)

    return [faded(one) if one.kind == "regeneration" else one for one in remedies], found


def _possible_remedies(audit: EnergyAudit, wells: dict[str, AuditedWell], losses: dict[str, PipeLoss]) -> list[Remedy]:
    remedies = []
    for well in audit.wells:
        if well.capacity_after:
            head = eq.REGENERATION(Q=well.flow, q_1=well.capacity_before, q_2=well.capacity_after)
            remedies.append(remedy(audit, "regeneration", well.name, head, [(well, head)], well.cost))
    for pipe in audit.pipes:
        loss = losses[pipe.name]
        spared = [(wells[name], loss.mean_head_saved(name)) for name in pipe.wells]
        head = eq.REPLACEMENT(h_m=loss.measured, h_t=loss.theoretical)
        remedies.append(remedy(audit, "replacement", pipe.name, head, spared, pipe.cost))
    return remedies


def _at_fixed_speed(audit: EnergyAudit, remedies: list[Remedy], losses: dict[str, PipeLoss]) -> dict[str, FixedSpeed]:
    """How each pump with a known curve responds to the measures that bear on it."""
    measured: dict[str, float] = defaultdict(float)
    for pipe in audit.pipes:
        for name in pipe.wells:
            measured[name] += losses[pipe.name].measured
    return {
        well.name: _together(well, _bearing_on(well, remedies), measured[well.name])
        for well in audit.wells
        if well.curve
    }


def _bearing_on(well: AuditedWell, remedies: list[Remedy]) -> list[Remedy]:
    return [one for one in remedies if well.name in one.wells]


def _well_checks(audit: EnergyAudit, remedies: list[Remedy], fixed_speed: dict[str, FixedSpeed]) -> Iterator[Check]:
    for well in audit.wells:
        yield from checks.of_well(audit, well, well.flow, False, well.name)
        if well.curve:
            yield from pump_checks.fit(well.curve, well.name)
            regenerated = _regenerates(_bearing_on(well, remedies))
            after = Text("{name}, after", name=well.name)
            yield from checks.of_well(audit, well, fixed_speed[well.name].after.flow, regenerated, after)


def _pump_warnings(audit: EnergyAudit, remedies: list[Remedy], fixed_speed: dict[str, FixedSpeed]) -> Iterator[Text]:
    for well in audit.wells:
        yield from pump_checks.far_from_best(well, well.flow, well.name)
        if not well.curve:
            continue
        yield from pump_checks.doubts(well.curve, well.name)
        if _bearing_on(well, remedies):
            after = Text("{name}, after", name=well.name)
            yield from pump_checks.far_from_best(well, fixed_speed[well.name].after.flow, after)


def _not_checked(audit: EnergyAudit, scope: Scope) -> Iterator[Text]:
    if unknown := [well.name for well in audit.wells if well.pump_depth is None]:
        words = phrase("That the pumps of {names} stay under water: give `static_depth` and `pump_depth`.")
        yield Text(words, names=first_few(unknown, 10))
    if scope.details:  # only a pump that moves along its curve is put at any new risk
        yield from protection.not_checked({one.name: checks.installed(one) for one in audit.wells if one.curve}, {})
    yield growth_not_checked()


@pump_checks.with_effect_of_fits
def _of_listed(audit: EnergyAudit, scope: Scope) -> Outcome[Results]:
    wells = {well.name: well for well in audit.wells}
    losses = {pipe.name: pipe_loss(pipe, [wells[name] for name in pipe.wells], audit.period) for pipe in audit.pipes}
    remedies = _possible_remedies(audit, wells, losses)
    aged: dict[str, Any] = {}
    if audit.history:
        remedies, aged = _with_history(audit, remedies)
    in_order = ranked(remedies) if scope.details else _in_turn(wells, remedies)
    remedies, found, fixed_speed_energy = _recommend(audit, in_order)

    fixed_speed = _at_fixed_speed(audit, remedies, losses)
    found += _well_checks(audit, remedies, fixed_speed)
    warnings: list[Text] = []
    if scope.details:
        warnings += _overlap_warnings(audit, wells, remedies)
        warnings += _pump_warnings(audit, remedies, fixed_speed)

    power = sum(where(one.recommended, one.electric_power, 0.0) for one in remedies)
    energy = sum(where(one.recommended, one.energy, 0.0) for one in remedies)
    headlines = [
        Headline("energy", Text("Energy saved"), energy, "kWh"),
        Headline("electric_power", Text("Power saved"), power, "kW"),
    ]
    money = None
    if audit.economics:
        money = audit.economics.cost_of(energy)
        headlines.append(Headline("money", Text("Money saved"), money, ""))
    results = Results(power, energy, money, remedies, losses, fixed_speed, fixed_speed_energy, aged)
    return Outcome(results, found, warnings, headlines, list(_not_checked(audit, scope)))
