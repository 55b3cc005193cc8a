"""The wells' ageing in the field: their best intervals, when they pass their limits, and how long a cure lasts."""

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
    """At which each well's specific capacities are stated: the flow that was read, or else its mean."""
    means = {name: today.volumes[name] / hours if hours else 0.0 for name, hours in today.hours.items()}
    return means | {name: seen.flow for name, seen in diagnosis.seen.items()}


def of_wells(diagnosis: Diagnosis, flows: Mapping[str, float], day: datetime.date | None) -> dict[str, Ageing]:
    # The drawdown and its cost are taken to grow as 1/q.
    require_proportional(basics.DRAWDOWN, basics.q)
    require_proportional(basics.HYDRAULIC_POWER, basics.H)
    require_proportional(basics.ELECTRIC_POWER, basics.P_w)
    audit, aged = diagnosis.audit, {}
    for built, found in zip(diagnosis.built.wells, diagnosis.found.wells, strict=True):
        if not math.isfinite(built.capacity):
            continue
        now, new = (repairs.capacity_at(one, flows[built.name] or 1e-9) for one in (found, built))
        one = ageing.of_well(
            ageing.records(audit.history, built.name), now, new, today=ageing.seconds(day) if day else None
        )
        expected = now + one.recovery * max(new - now, 0.0)
        after = repairs.quoted(audit, "regeneration", built.name).capacity_after or expected
        aged[built.name] = replace(one, capacity_after=after)
    return aged


def _drawdown_cost(
    diagnosis: Diagnosis, well: Well, aged: Ageing, run: Operation, saving: Remedy | None
) -> float | None:
    """Per second, just after a regeneration. Where that has been tried in the network, it follows from the saving."""
    audit, after = diagnosis.audit, aged.capacity_after or 0.0
    if not (audit.prices and aged.capacity):
        return None
    if saving and after > aged.capacity:
        return max(saving.money or 0.0, 0.0) / audit.period * aged.capacity / (after - aged.capacity) or None
    efficiencies = [
        one.efficiency * pump.supply_efficiency
        for state in run.states.values()
        for name, pump in zip(well.pump_names, well.pumps, strict=True)
        if (one := state.pumps[name]).efficiency
    ]
    if not (efficiencies and (hours := run.hours[well.name])):
        return None
    flow, efficiency = run.volumes[well.name] / hours, sum(efficiencies) / len(efficiencies)
    return ageing.drawdown_cost(after, flow, hours / audit.period, efficiency, audit.prices.per_joule)


def with_intervals(
    diagnosis: Diagnosis, aged: Mapping[str, Ageing], run: Operation, measures: Sequence[Remedy]
) -> dict[str, Ageing]:
    """`run` is the operation on which the savings were found."""
    savings, found = {one.name: one for one in measures if one.kind == "regeneration"}, {}
    for well in diagnosis.found.wells:
        if one := aged.get(well.name):
            first_cost = _drawdown_cost(diagnosis, well, one, run, savings.get(well.name))
            cost = repairs.quoted(diagnosis.audit, "regeneration", well.name).cost
            found[well.name] = ageing.priced(one, one.capacity_after, cost, first_cost)
    return found


def cure(check: Check, limits: Mapping[str, Outlook], demand: Outlook | None) -> Text:
    """What to say of a check that the plan puts right. The outlooks are those after the plan."""
    outlook = demand if check.id == "demand" else None
    if check.id in ("drawdown", "submergence"):
        outlook = limits.get(str(check.subject)) or limits.get(str(check.subject).rpartition("/")[0])
    if outlook is None:
        return Text("The plan puts this right, for as long as the pumps and the pipes stay as it leaves them.")
    if outlook.expected is None:
        return Text("The plan puts this right for over {time}.", time=Amount(forecast.YEARS * YEAR, "yr"))
    words = phrase("The plan puts this right for about {time}, until the well has clogged again.")
    return Text(words, time=Amount(max(round(outlook.expected / YEAR, 1), 0.1) * YEAR, "yr", 2))
