"""Applies `ageing` to the wells of a surveyed field.

It gives each well's forecast of clogging and its best interval between regenerations, and words how long the plan
keeps a failed check put right.
"""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from wellmath.equations import basics
from wellmath.equations.replacing import require_proportional
from wellmath.field.elements import Well
from wellmath.language import phrase
from wellmath.studies.energy_audit import ageing
from wellmath.studies.energy_audit.ageing import YEAR, Ageing, Outlook
from wellmath.studies.energy_audit.diagnosis.whole_field import Diagnosis
from wellmath.studies.energy_audit.measures import Remedy
from wellmath.studies.energy_audit.planning import forecast, repairs
from wellmath.studies.energy_audit.planning.operating import Operation
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text


def stated_flows(diagnosis: Diagnosis, today: Operation) -> dict[str, float]:
    """Return the flow, in m³/s, at which each well's specific capacities are stated.

    It is the flow that was read or, for a well without a reading, its mean flow while it runs.
    """
    flows = {}
    for name, running_time in today.hours.items():
        flows[name] = today.volumes[name] / running_time if running_time else 0.0
    for name, observed in diagnosis.corrected.items():
        flows[name] = observed.flow
    return flows


def of_wells(diagnosis: Diagnosis, flows: Mapping[str, float], day: datetime.date | None) -> dict[str, Ageing]:
    """Forecast each well's clogging from `day` on, with the specific capacity that a regeneration should restore.

    That capacity is the one quoted in the file, or else today's plus the expected share of what has been lost. `flows`
    is the result of `stated_flows`. A well without drawdown has no forecast.
    """
    # The drawdown and its cost are taken to grow as 1/q.
    require_proportional(basics.DRAWDOWN, basics.q)
    require_proportional(basics.HYDRAULIC_POWER, basics.H)
    require_proportional(basics.ELECTRIC_POWER, basics.P_w)
    audit = diagnosis.audit
    today = ageing.seconds(day) if day else None
    forecasts = {}
    for as_built, as_found in zip(diagnosis.built.wells, diagnosis.found.wells, strict=True):
        if not math.isfinite(as_built.capacity):
            continue
        name = as_built.name
        flow = flows[name] or 1e-9
        capacity_now = repairs.capacity_at(as_found, flow)
        capacity_as_built = repairs.capacity_at(as_built, flow)
        aged = ageing.of_well(ageing.records(audit.history, name), capacity_now, capacity_as_built, today=today)
        expected = capacity_now + aged.recovery * max(capacity_as_built - capacity_now, 0.0)
        quoted = repairs.quoted(audit, "regeneration", name).capacity_after
        forecasts[name] = replace(aged, capacity_after=quoted or expected)
    return forecasts


def _mean_efficiency(well: Well, run: Operation) -> float | None:
    """Return the plain mean of the wire-to-water efficiencies of a well's pumps over the demand cases."""
    efficiencies = []
    for state in run.states.values():
        for name, pump in zip(well.pump_names, well.pumps, strict=True):
            efficiency = state.pumps[name].efficiency
            if efficiency:
                efficiencies.append(efficiency * pump.supply_efficiency)
    if not efficiencies:
        return None
    return sum(efficiencies) / len(efficiencies)


def _drawdown_cost(
    diagnosis: Diagnosis, well: Well, aged: Ageing, run: Operation, regeneration: Remedy | None
) -> float | None:
    """Return the cost of a well's drawdown just after a regeneration, per second, or None if it cannot be known.

    If the regeneration has been solved in the network, the cost follows from its saving. Otherwise it is worked out
    at the well's mean flow and efficiency.
    """
    audit = diagnosis.audit
    if not (audit.prices and aged.capacity):
        return None
    after = aged.capacity_after or 0.0
    if regeneration and after > aged.capacity:
        # The cost goes as 1/q, so the saving is the cost afterwards times (q₂ − q₁) / q₁.
        saved_per_second = max(regeneration.money or 0.0, 0.0) / audit.period
        return saved_per_second * aged.capacity / (after - aged.capacity) or None
    efficiency = _mean_efficiency(well, run)
    running_time = run.hours[well.name]
    if efficiency is None or not running_time:
        return None
    flow = run.volumes[well.name] / running_time
    return ageing.drawdown_cost(after, flow, running_time / audit.period, efficiency, audit.prices.per_joule)


def with_intervals(
    diagnosis: Diagnosis, aged: Mapping[str, Ageing], run: Operation, measures: Sequence[Remedy]
) -> dict[str, Ageing]:
    """Return the wells' forecasts with their best intervals between regenerations added.

    `run` is the operation of the field against which the savings of the `measures` were found.
    """
    regenerations = {measure.name: measure for measure in measures if measure.kind == "regeneration"}
    forecasts = {}
    for well in diagnosis.found.wells:
        if well.name not in aged:
            continue
        its_ageing = aged[well.name]
        first_cost = _drawdown_cost(diagnosis, well, its_ageing, run, regenerations.get(well.name))
        price = repairs.quoted(diagnosis.audit, "regeneration", well.name).cost
        forecasts[well.name] = ageing.with_best_interval(its_ageing, its_ageing.capacity_after, price, first_cost)
    return forecasts


def how_long_cured(check: Check, limits: Mapping[str, Outlook], demand: Outlook | None) -> Text:
    """Say for how long the plan puts a failed check right.

    `limits` and `demand` are the results of `forecast.forecast` for the field after the plan.
    """
    outlook = None
    if check.id == "demand":
        outlook = demand
    elif check.id in ("drawdown", "submergence"):
        # The subject is a well, or a pump that is named "well/pump".
        subject = str(check.subject)
        outlook = limits.get(subject) or limits.get(subject.rpartition("/")[0])
    if outlook is None:
        return Text("The plan puts this right, for as long as the pumps and the pipes stay as it leaves them.")
    if outlook.expected is None:
        return Text("The plan puts this right for over {time}.", time=Amount(forecast.YEARS * YEAR, "yr"))
    years = max(round(outlook.expected / YEAR, 1), 0.1)
    words = phrase("The plan puts this right for about {time}, until the well has clogged again.")
    return Text(words, time=Amount(years * YEAR, "yr", 2))
