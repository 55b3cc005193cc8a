"""The checks that each demand is met: by today's pumps, and by some set of pumps within the operating limits."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from wellmath.batch import where
from wellmath.equations import basics
from wellmath.field import checks
from wellmath.field.inputs import FieldDemand, WellField
from wellmath.field.model import is_forecast
from wellmath.field.state import FieldState, solve_state
from wellmath.optimisation.field_sets import pump_sets, switched
from wellmath.optimisation.pump_sets import fits_in_a_year, loads_fit_in_a_year, meets_demand
from wellmath.studies.well_field import choices
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text


def _subjects(inputs: WellField, demand: FieldDemand) -> tuple[Text, Text]:
    """The subjects of a demand's checks: with today's pumps, and with a set within the limits."""
    if inputs.aquifer and inputs.has_forecast:
        life = Amount(inputs.aquifer.life, "yr")
        today = Text("{load}, today's pumps after {time}", load=demand.name, time=life)
        within_limits = Text("{load}, within the limits after {time}", load=demand.name, time=life)
        return today, within_limits
    return Text("{load}, today", load=demand.name), Text("{load}, within the limits", load=demand.name)


def _newly_failing(at_load: Iterable[Check], as_given: list[Check], load: Text) -> Iterator[Check]:
    """The checks of physical possibility that fail at a load, in any scenario where the field as given passes them."""
    passed_as_given = {check.key: check.passed for check in as_given}
    for check in at_load:
        if check.id not in checks.PHYSICAL:
            continue
        fails = ~np.asarray(check.passed)
        if np.any(fails & passed_as_given.get(check.key, True)):
            yield replace(check, subject=Text("{part}, {load}", part=check.subject, load=load))


def _of_running(
    running: choices.Running | None, demand: FieldDemand, as_given: list[Check], subject: Text
) -> Iterator[Check]:
    if running is None:
        yield meets_demand(None, demand.flow, subject)
    else:
        yield meets_demand(running.flow, demand.flow, subject)
        yield from _newly_failing(running.impossible, as_given, subject)


def of_schedule(inputs: WellField, schedule: choices.Schedule, as_given: list[Check]) -> Iterator[Check]:
    """Yield the checks of every demand, given the schedule. Failures that are among `as_given` are not repeated."""
    yield loads_fit_in_a_year(inputs.demand)
    hours = []
    for demand in inputs.demand:
        today = schedule.today[demand.name]
        best = schedule.best[demand.name]
        subject_today, subject_within_limits = _subjects(inputs, demand)
        yield from _of_running(today, demand, as_given, subject_today)
        yield from _of_running(best, demand, as_given, subject_within_limits)
        hours.append((best or today).hours)
    yield fits_in_a_year(sum(hours))


def without_search(inputs: WellField, state: FieldState, as_given: list[Check], detailed: bool) -> Iterator[Check]:
    """Yield the checks of every demand without searching for the best pumps, for a sweep or a sample.

    Any set of pumps that meets a demand within the limits stands for the best set.

    Parameters
    ----------
    inputs
        The field, whose numbers may be batches.
    state, as_given
        The solved field as given, and its checks.
    detailed
        Whether to solve today's pumps with the details that only a report shows.
    """
    yield loads_fit_in_a_year(inputs.demand)
    sets = pump_sets(inputs)
    switches_as_given = [pump.running for _, pump in inputs.pumps.values()]
    hours = 0.0
    for demand in inputs.demand:
        switches = choices.todays_switches(inputs, demand)
        subject_today, subject_within_limits = _subjects(inputs, demand)
        if switches == switches_as_given:
            flow_today = state.total_flow
            yield meets_demand(flow_today, demand.flow, subject_today)
        else:
            field = switched(inputs, switches)
            state_today = solve_state(field, even_if_dry=is_forecast(inputs), detailed=detailed)
            flow_today = state_today.total_flow
            yield meets_demand(flow_today, demand.flow, subject_today)
            yield from _newly_failing(checks.checks(field, state_today), as_given, subject_today)

        admissible_flow = sets.enough(demand.flow, switches)
        not_met = np.isnan(admissible_flow)
        yield meets_demand(where(not_met, None, admissible_flow), demand.flow, subject_within_limits)
        # As a numpy number, a flow of zero gives an infinite time instead of an exception.
        flow = np.float64(0) + where(not_met, flow_today, admissible_flow)
        with np.errstate(divide="ignore"):
            hours += basics.RUNNING_TIME(W=demand.yearly_volume, Q=flow)
    yield fits_in_a_year(hours)
