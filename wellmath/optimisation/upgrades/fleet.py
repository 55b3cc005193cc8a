"""A pump from the catalogue for every well of a design."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from wellmath import units
from wellmath.field.checks import checks
from wellmath.field.inputs import WellField
from wellmath.field.state import solve_state
from wellmath.optimisation.field_sets import switched
from wellmath.optimisation.upgrades.changes import (
    Change,
    Load,
    applied,
    keys_of,
    loads_of_the_demand,
    marked,
    with_pump,
)
from wellmath.optimisation.upgrades.choosing import Chooser
from wellmath.optimisation.upgrades.trials import NONE, Chosen, Trials
from wellmath.study.outcome import Check, total
from wellmath.text import Text

# Of each pump's other types, so many are combined with those of the other wells.
MAX_TYPES = 4
MAX_VERIFIED = 8


@dataclass(frozen=True)
class Fleet:
    """`types` has the pumps to change, and `capital` what they cost more than those given. `running` has the speeds at
    each load. The energies are for a year, each with its own least-energy pumps. `failed` are the checks that still
    fail."""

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
    type: str


def _refits(inputs: WellField) -> list[_Refit]:
    """A pump that is given by its type gives its price back; any other is taken to be there already."""
    prices, found = {one.name: one.price for one in inputs.pump_types}, []
    for well in inputs.wells:
        for place, (name, pump) in enumerate(zip(well.pump_names, well.pumps, strict=True)):
            for listed in inputs.candidate_pumps if pump.available else []:
                if listed.name != pump.type and not any(listed.casing_problems(well.casing_bore)):
                    cost = None if listed.price is None else listed.price - (prices.get(pump.type or "") or 0.0)
                    found.append(
                        _Refit(well.name, name, (partial(with_pump, place, keys_of(listed)),), cost, listed.name)
                    )
    return found


def _failing(trials: Trials, plan: Chosen, speeds: np.ndarray) -> dict[str, Check]:
    field = applied(trials.field, [trials.changes[at] for at in plan])
    given = np.array([pump.relative_speed for _, pump in field.pumps.values()])
    states = (switched(field, (own / given).tolist()) for own in speeds if own.any())
    return {
        one.key: one for then in states for one in checks(then, solve_state(then, detailed=False)) if not one.passed
    }


def _survivors(chooser: Chooser, refits: list[_Refit]) -> list[int]:
    """Each pump's best types alone, and the one that does most for the limits."""
    chooser.solve([frozenset([at]) for at in range(len(refits))])
    own: dict[str, list[Chosen]] = {}
    for at, one in enumerate(refits):
        own.setdefault(one.slot, []).append(frozenset([at]))
    kept = NONE
    for plans in own.values():
        plans.sort(key=lambda plan: (chooser.merit(plan), chooser.solved[plan].energy or np.inf))
        safest = min(plans, key=lambda plan: (chooser.breaks_a_limit(plan), chooser.deficit(plan)))
        kept = kept.union(*plans[:MAX_TYPES], safest)
    return sorted(kept)


def choose(inputs: WellField, least_flow: float | None) -> Fleet:
    """By capital plus energy where there are prices, and else by energy."""
    flow, year = least_flow or 0.0, units.to_si(1.0, "yr")
    loads = loads_of_the_demand(inputs) or [Load("all year", flow, flow, flow * year, marked(inputs), kept=True)]
    refits, economics = _refits(inputs), inputs.economics
    priced = all(one.cost is not None for one in refits)

    def loss(plan: Chosen, energy: float) -> float:
        return chooser.cost(plan) + economics.present_cost(energy) if economics and priced else energy

    trials = Trials(inputs, loads).of(refits)
    chooser: Chooser = Chooser(trials, loss)
    plans, exact = chooser.ranked(_survivors(chooser, refits))
    as_given = (
        _failing(trials, NONE, trials.today.speeds).keys() | _failing(trials, NONE, trials.switched.speeds).keys()
    )
    for plan in [*plans[: min(MAX_VERIFIED, plans.index(NONE))], NONE]:
        best = chooser.solved[plan]
        if (failing := _failing(trials, plan, best.speeds)).keys() <= as_given:
            break
    return Fleet(
        types={refits[at].slot: refits[at].type for at in sorted(plan)},
        capital=total(refits[at].cost for at in plan),
        energy=best.energy,
        energy_as_given=trials.switched.energy,
        running={
            load.name: {name: speed for name, speed in zip(inputs.pumps, own.tolist(), strict=True) if speed}
            for load, own in zip(loads, best.speeds, strict=True)
        },
        meets_demand=bool(best.margins[-1] >= 0),
        failed=[one.statement for one in failing.values()],
        exact=exact and len(inputs.candidate_pumps) <= MAX_TYPES,
    )
