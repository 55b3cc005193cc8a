"""Whether each demand is met: by today's pumps, and by any set within the limits."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from wellmath.batch import where
from wellmath.equations import basics
from wellmath.field import checks
from wellmath.field.inputs import FieldDemand, WellField
from wellmath.field.state import FieldState, solve_state
from wellmath.optimisation import pump_sets
from wellmath.optimisation.field_sets import pump_sets as pump_sets_of
from wellmath.optimisation.field_sets import switched
from wellmath.studies.well_field import choices
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text


def _subjects(inputs: WellField, demand: FieldDemand) -> tuple[Text, Text]:
    if inputs.aquifer and inputs.in_time:
        values = {"load": demand.name, "time": Amount(inputs.aquifer.life, "yr")}
        return Text("{load}, today's pumps after {time}", **values), Text(
            "{load}, within the limits after {time}", **values
        )
    return Text("{load}, today", load=demand.name), Text("{load}, within the limits", load=demand.name)


def _newly_failing(found: Iterable[Check], as_given: list[Check], load: Text) -> Iterator[Check]:
    passed = {check.key: check.passed for check in as_given}
    for check in found:
        if check.id in checks.PHYSICAL and np.any(~np.asarray(check.passed) & passed.get(check.key, True)):
            yield replace(check, subject=Text("{part}, {load}", part=check.subject, load=load))


def of_schedule(inputs: WellField, schedule: choices.Schedule, as_given: list[Check]) -> Iterator[Check]:
    yield pump_sets.loads_fit_in_a_year(inputs.demand)
    for demand in inputs.demand:
        for running, subject in zip(
            (schedule.today[demand.name], schedule.best[demand.name]), _subjects(inputs, demand), strict=True
        ):
            yield pump_sets.meets_demand(running.flow if running else None, demand.flow, subject)
            yield from _newly_failing(running.impossible if running else [], as_given, subject)
    yield pump_sets.fits_in_a_year(sum((schedule.best[name] or today).hours for name, today in schedule.today.items()))


def without_search(inputs: WellField, state: FieldState, as_given: list[Check], detailed: bool) -> Iterator[Check]:
    """The same verdict for a sweep or a sample, where any admissible set stands for the best."""
    yield pump_sets.loads_fit_in_a_year(inputs.demand)
    sets = pump_sets_of(inputs)
    marked = [pump.running for _, pump in inputs.pumps.values()]
    hours = 0.0
    for demand in inputs.demand:
        switches = choices.todays_switches(inputs, demand)
        today, within = _subjects(inputs, demand)
        if switches == marked:
            flow = state.total_flow
            yield pump_sets.meets_demand(flow, demand.flow, today)
        else:
            field = switched(inputs, switches)
            found = solve_state(field, even_if_dry=bool(inputs.at_first()), detailed=detailed)
            flow = found.total_flow
            yield pump_sets.meets_demand(flow, demand.flow, today)
            yield from _newly_failing(checks.checks(field, found), as_given, today)
        enough = sets.enough(demand.flow, switches)
        yield pump_sets.meets_demand(where(np.isnan(enough), None, enough), demand.flow, within)
        with np.errstate(divide="ignore"):
            hours += basics.RUNNING_TIME(
                W=demand.yearly_volume, Q=np.float64(0) + where(np.isnan(enough), flow, enough)
            )
    yield pump_sets.fits_in_a_year(hours)
