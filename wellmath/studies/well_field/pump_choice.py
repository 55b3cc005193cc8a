"""Choosing a pump type from the catalogue for every well of a design.

Each other type in each pump's place is a change. The types are first tried one at a time, and only each pump's best few
go into the search among combinations. The field's own checks then have the last word on the best combinations.
"""

import math
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from wellmath import optimisation, units
from wellmath.field.checks import checks
from wellmath.field.inputs import WellField
from wellmath.field.state import solve_state
from wellmath.optimisation import NO_CHANGES, Change, ChangeSet, FieldProblem, Load, Trials
from wellmath.optimisation.upgrades.changes import applied, keys_of, loads_of_the_demand, running_pumps, with_pump
from wellmath.optimisation.upgrades.field_problem import at_speeds, running_speeds
from wellmath.study.outcome import Check, total
from wellmath.text import Text

# Of each pump's other types, so many are combined with those of the other wells.
MAX_TYPES = 4


@dataclass(frozen=True)
class Fleet:
    """The chosen pump types, and how the field runs with them.

    Attributes
    ----------
    types
        The new type of each pump that changes, by the pump's name.
    capital
        How much more the new pumps cost than the given ones, or None if a price is unknown.
    energy, energy_as_given
        The energy of a year, J, with the chosen types and with the given ones, each at its own least-energy pumps.
    running
        For each load, the speed of each running pump, as a share of its rated speed.
    meets_demand
        Whether every load is met.
    failed
        The checks that still fail.
    exact
        Whether every combination of types was tried.
    """

    types: dict[str, str]
    capital: float | None
    energy: float | None
    energy_as_given: float | None
    running: dict[str, dict[str, float]]
    meets_demand: bool
    failed: list[Text]
    exact: bool


@dataclass(frozen=True, eq=False)
class _Refit(Change):
    """A pump of this `type` in place of the pump that the `slot` names."""

    type: str


def _refits(inputs: WellField) -> list[_Refit]:
    """Every other candidate type that fits the casing, in place of every available pump.

    A pump that is given by its type need not be bought, so its price is deducted. Any other is taken to be installed.
    """
    prices = {pump_type.name: pump_type.price for pump_type in inputs.pump_types}
    refits = []
    for well in inputs.wells:
        for index, (name, pump) in enumerate(zip(well.pump_names, well.pumps, strict=True)):
            if not pump.available:
                continue
            price_saved = prices.get(pump.type or "") or 0.0
            for candidate in inputs.candidate_pumps:
                if candidate.name == pump.type or any(candidate.casing_problems(well.casing_bore)):
                    continue
                cost = None if candidate.price is None else candidate.price - price_saved
                step = partial(with_pump, index, keys_of(candidate))
                refits.append(_Refit(well.name, name, (step,), cost, candidate.name))
    return refits


def _loads(inputs: WellField, least_flow: float | None) -> list[Load]:
    """The field's demand cases; without any, the running pumps deliver `least_flow` all year."""
    if inputs.demand:
        return loads_of_the_demand(inputs)
    flow = least_flow or 0.0
    volume = flow * units.to_si(1.0, "yr")
    return [Load("all year", flow, flow, volume, running_pumps(inputs), kept=True)]


def _failed_checks(field: WellField, speeds: np.ndarray) -> dict[str, Check]:
    """The checks that fail at any load, by their keys. `speeds` has a row for each load."""
    failed = {}
    for speeds_at_load in speeds:
        if not speeds_at_load.any():
            continue
        at_load = at_speeds(field, speeds_at_load)
        for check in checks(at_load, solve_state(at_load, detailed=False)):
            if not check.passed:
                failed[check.key] = check
    return failed


def _shortlist(problem: FieldProblem) -> list[int]:
    """The indices of each pump's best types when tried alone, and of the type that does most for the limits."""
    singles = [frozenset([index]) for index in range(len(problem.changes))]
    problem.solve(singles)
    by_pump: dict[str, list[ChangeSet]] = {}
    for refit, single in zip(problem.changes, singles, strict=True):
        by_pump.setdefault(refit.slot, []).append(single)
    shortlist: set[int] = set()
    for types in by_pump.values():
        types.sort(key=lambda single: (problem.objective(single), problem.results[single].energy or math.inf))
        safest = min(types, key=lambda single: (problem.breaks_a_limit(single), problem.deficit(single)))
        shortlist.update(*types[:MAX_TYPES], safest)
    return sorted(shortlist)


def choose(inputs: WellField, least_flow: float | None) -> Fleet:
    """Choose a type for every pump, without failing any check that the field as given passes.

    The objective is the capital plus the present cost of the energy, if the field has `economics` and every candidate
    has a price. Otherwise it is the energy.

    Parameters
    ----------
    inputs
        The field, with its candidate pumps.
    least_flow
        The flow to deliver all year, m³/s, if the field has no demand cases.

    Returns
    -------
    Fleet
        The pumps to change, and the result.
    """
    loads = _loads(inputs, least_flow)
    refits = _refits(inputs)
    all_priced = all(refit.cost is not None for refit in refits)

    def life_cycle_cost(chosen: ChangeSet, energy: float) -> float:
        if inputs.economics and all_priced:
            return problem.cost(chosen) + inputs.economics.present_cost(energy)
        return energy

    @cache
    def failed_with(chosen: ChangeSet) -> dict[str, Check]:
        return _failed_checks(applied(inputs, problem.changes_in(chosen)), problem.results[chosen].speeds)

    trials = Trials(inputs, loads)
    problem: FieldProblem = FieldProblem(trials, refits, life_cycle_cost)
    failed_as_given = _failed_checks(inputs, trials.today.speeds).keys() | failed_with(NO_CHANGES).keys()
    choice = optimisation.choose(
        problem, _shortlist(problem), accept=lambda chosen: failed_with(chosen).keys() <= failed_as_given
    )

    result = problem.results[choice.best]
    running = {}
    for load, speeds in zip(loads, result.speeds, strict=True):
        running[load.name] = running_speeds(inputs, speeds)
    return Fleet(
        types={refits[index].slot: refits[index].type for index in sorted(choice.best)},
        capital=total(refits[index].cost for index in choice.best),
        energy=result.energy,
        energy_as_given=trials.switched.energy,
        running=running,
        meets_demand=bool(result.margins[-1] >= 0),
        failed=[check.statement for check in failed_with(choice.best).values()],
        exact=choice.exact and len(inputs.candidate_pumps) <= MAX_TYPES,
    )
