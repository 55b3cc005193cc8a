"""Choosing: the pumps to run at each demand, the layout, and a pump for one well."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wellmath.equations import basics
from wellmath.errors import NoSolutionError
from wellmath.field.checks import PHYSICAL, checks, warnings
from wellmath.field.inputs import Candidates, FieldDemand, WellField
from wellmath.field.state import solve_state
from wellmath.limits.pump_checks import far_from_best
from wellmath.optimisation import selection
from wellmath.optimisation.field_sets import pump_sets, switched
from wellmath.optimisation.pump_sets import PumpSets
from wellmath.optimisation.upgrades.changes import keys_of
from wellmath.schema.pipes import PipeSize
from wellmath.schema.pumps import PumpType
from wellmath.study.outcome import Check, Headline, difference, total
from wellmath.text import Text


@dataclass(frozen=True)
class Running:
    """A set of pumps meeting one demand. It runs for as long as the demand's volume takes.

    `impossible` are the checks among those `failed` that keep the set from working at all. `speeds` are shares of the
    rated speed.
    """

    pumps: list[str]
    flow: float
    hours: float
    specific_energy: float | None
    energy: float | None
    failed: list[Text]
    cannot_start: list[str]
    impossible: list[Check]
    far_from_best: list[Text]
    speeds: dict[str, float]


@dataclass(frozen=True)
class Schedule:
    """`saving` is for the year, and needs an energy for every load both today and at best."""

    today: dict[str, Running]
    best: dict[str, Running | None]
    exact: bool
    energy: float | None
    saving: float | None


@dataclass(frozen=True)
class LayoutCost:
    """The first entry, with no name, is the field as given. `energy` is None if a demand cannot be met, or if a
    pump's power is unknown."""

    name: str | None
    length: float
    capital: float | None
    energy: float | None
    energy_cost: float | None
    total_cost: float | None
    failed: list[Text]
    meets_demand: bool = True


def run(inputs: WellField, demand: FieldDemand, switches: Sequence[float]) -> Running:
    inputs = switched(inputs, switches)
    state = solve_state(inputs, even_if_dry=bool(inputs.at_first()))
    hours = basics.RUNNING_TIME(W=demand.yearly_volume, Q=state.total_flow) if state.total_flow else math.inf
    failed = [check for check in checks(inputs, state) if not check.passed]
    return Running(
        pumps=[name for name, pump in state.pumps.items() if pump.running],
        flow=state.total_flow,
        hours=hours,
        specific_energy=state.specific_energy,
        energy=None if state.specific_energy is None else basics.ENERGY(P_e=state.power, t=hours),
        failed=[check.statement for check in failed],
        cannot_start=[name for name, pump in state.pumps.items() if not pump.starts_from_rest],
        impossible=[check for check in failed if check.id in PHYSICAL],
        far_from_best=[
            remark
            for name, (_, pump) in inputs.pumps.items()
            for remark in far_from_best(pump, state.pumps[name].flow, name, pump.relative_speed)
        ],
        speeds={name: pump.relative_speed for name, (_, pump) in inputs.pumps.items() if pump.running},
    )


def _yearly(sets: list[Running | None]) -> float | None:
    return total(running.energy if running else None for running in sets)


def _best(inputs: WellField, sets: PumpSets) -> dict[str, Running | None]:
    found = sets.least_energy([demand.flow for demand in inputs.demand])
    return {
        demand.name: None if switches is None else run(inputs, demand, switches.tolist())
        for demand, switches in zip(inputs.demand, found, strict=True)
    }


def todays_switches(inputs: WellField, demand: FieldDemand) -> list[bool]:
    named = set(demand.running)
    return [bool({name, well.name} & named) if named else pump.running for name, (well, pump) in inputs.pumps.items()]


def _kept_if_no_worse(today: Running, found: Running | None, admissible: bool) -> Running | None:
    """Equal pumps are no reason to switch, and a local search can miss today's set."""
    if not admissible or found is None:
        return today if admissible else found
    if today.energy is None or found.energy is None:
        return today if found.energy is None else found
    return found if difference(today.energy, found.energy) > 0 else today


def schedule(inputs: WellField) -> Schedule:
    today: dict[str, Running] = {}
    sets = pump_sets(inputs)
    best = _best(inputs, sets)
    for demand in inputs.demand:
        switches = todays_switches(inputs, demand)
        today[demand.name] = run(inputs, demand, switches)
        flow, energy = sets.assess(np.array(switches, dtype=bool)[:, None])
        in_range = all(
            pump.speed_range[0] <= pump.relative_speed <= pump.speed_range[1] for _, pump in inputs.pumps.values()
        )
        admissible = bool(np.isfinite(energy[0]) and flow[0] >= demand.flow and in_range)
        best[demand.name] = _kept_if_no_worse(today[demand.name], best[demand.name], admissible)
    return compared(today, best, sets.exact)


def compared(today: dict[str, Running], best: dict[str, Running | None], exact: bool) -> Schedule:
    before, after = _yearly(list(today.values())), _yearly(list(best.values()))
    return Schedule(today, best, exact, after, None if before is None or after is None else difference(before, after))


def layouts(inputs: WellField, as_given: Schedule) -> list[LayoutCost]:
    """Each layout is run at its own least energy."""

    def cost(name: str | None, field: WellField, other_capital: float, best: dict[str, Running | None]) -> LayoutCost:
        lengths = [(pipe.pipe().length, pipe.price) for pipe in field.pipes]
        capital = total([other_capital, *(None if price is None else length * price for length, price in lengths)])
        energy = _yearly(list(best.values()))
        bill = inputs.economics.present_cost(energy) if inputs.economics and energy is not None else None
        failed = max((running.failed for running in best.values() if running), key=len, default=[])
        length = sum(length for length, _ in lengths)
        met = None not in best.values()
        return LayoutCost(name, length, capital, energy, bill, total([capital, bill]), failed, met)

    costs = [cost(None, inputs, 0.0, as_given.best)]
    for layout in inputs.layouts:
        field = inputs.laid_out(layout)
        costs.append(cost(layout.name, field, layout.capital, _best(field, pump_sets(field))))
    return costs


def pumps_for_well(
    inputs: WellField, wanted: Candidates, as_given: list[Check], said: list[Text]
) -> list[selection.Option]:
    """A combination fails on its own well's checks, and on any other check that it breaks."""
    well = next(well for well in inputs.wells if well.name == wanted.well)
    own = {well.name, *well.pump_names}
    failing_anyway = {check.key for check in as_given if not check.passed and check.subject not in own}
    said_anyway = set(map(str, said))

    def attempt(candidate: PumpType | None, riser: PipeSize | None) -> tuple[list[Headline], list[Check], list[Text]]:
        pump = well.pumps[0].but(running=True)
        if candidate:
            pump = pump.but(**keys_of(candidate))
        if riser and pump.riser:
            pump = pump.but(riser=riser.in_place_of(pump.riser))
        fitted = well.but(pumps=[pump, *well.pumps[1:]])
        trial = inputs.but(wells=[fitted if other is well else other for other in inputs.wells])
        if any(pump.casing_problems(well.casing_bore)):
            raise NoSolutionError(Text("the motor is as wide as the casing, or wider"))
        state = solve_state(trial)
        advice = Text("Choose a larger pump.")
        found = state.wells[well.name]
        enough = Check(
            "least-flow", Text("Flow of the well"), found.flow, "≥", wanted.least_flow or 0.0, "m3/h", advice
        )
        judged = [check for check in (enough, *checks(trial, state)) if check.key not in failing_anyway]
        if first := trial.at_first():
            judged += [
                one for one in checks(first, solve_state(first)) if not one.passed and one.key not in failing_anyway
            ]
        numbers = [
            Headline("specific_energy", Text("Specific energy"), found.specific_energy, "kWh/m3"),
            Headline("flow", Text("Flow of the well"), found.flow, "m3/h"),
            Headline("drawdown", Text("Drawdown"), found.drawdown, "m"),
        ]
        return numbers, judged, [one for one in warnings(trial, state) if str(one) not in said_anyway]

    return selection.rank(
        inputs.candidate_pumps,
        [(wanted.risers, inputs.conduit(well.pumps[0].riser).length)],
        attempt,
        more_is_better=False,
    )
