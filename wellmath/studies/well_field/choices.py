"""The choices of the well-field study: the pumps to run at each demand, the layout, and the pump for one well."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from wellmath.equations import basics
from wellmath.errors import NoSolutionError
from wellmath.field.checks import PHYSICAL, checks, warnings
from wellmath.field.elements import Well
from wellmath.field.inputs import Candidates, FieldDemand, WellField
from wellmath.field.model import initial_model, is_forecast
from wellmath.field.state import FieldState, solve_state
from wellmath.limits.pump_checks import far_from_best
from wellmath.optimisation import least_energy, rank_candidates
from wellmath.optimisation.field_sets import pump_sets, switched
from wellmath.optimisation.pump_sets import PumpSets
from wellmath.optimisation.selection import Assessment, Option, PipeCandidates
from wellmath.optimisation.upgrades.changes import keys_of
from wellmath.schema.pipes import PipeSize
from wellmath.schema.pumps import PumpType
from wellmath.study.outcome import Check, Headline, difference, total
from wellmath.text import Text


@dataclass(frozen=True)
class Running:
    """A set of pumps at one demand case. It runs for as long as the demand's yearly volume takes.

    Attributes
    ----------
    pumps
        The names of the running pumps.
    flow
        Their total flow, m³/s.
    hours
        The running time in a year, s.
    specific_energy, energy
        The energy per volume, J/m³, and that of the year, J. They are None if the power is unknown.
    failed
        The statements of the checks that fail.
    cannot_start
        The pumps whose check valves would not open against the other pumps.
    impossible
        The failed checks that keep the set from working at all.
    far_from_best
        Remarks on the pumps that work far from their best-efficiency point.
    speeds
        The speed of each running pump, as a share of its rated speed.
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
    """The pumps that run at each demand case, today and with the least energy.

    Attributes
    ----------
    today, best
        The pumps of each demand case, by its name. In `best`, None means that no set within the limits was found.
    exact
        Whether every set of pumps was tried.
    energy
        The energy of a year with the best pumps, J, or None if that of any demand case is unknown.
    saving
        How much less that is than today's, J, or None if either is unknown.
    """

    today: dict[str, Running]
    best: dict[str, Running | None]
    exact: bool
    energy: float | None
    saving: float | None


@dataclass(frozen=True)
class LayoutCost:
    """What one layout of the mains costs, when it is run with its own least-energy pumps.

    Attributes
    ----------
    name
        The layout's name, or None for the field as given.
    length
        The length of all its mains, m.
    capital
        The cost of the mains and the layout's other capital, or None if a main has no price.
    energy
        The energy of a year, J. It is None if a demand cannot be met, or if a pump's power is unknown.
    energy_cost, total_cost
        The present cost of the energy, and that with the capital.
    failed
        The failed checks of the demand case that fails most.
    meets_demand
        Whether every demand case can be met within the limits.
    """

    name: str | None
    length: float
    capital: float | None
    energy: float | None
    energy_cost: float | None
    total_cost: float | None
    failed: list[Text]
    meets_demand: bool = True


def run(inputs: WellField, demand: FieldDemand, switches: Sequence[float]) -> Running:
    """Solve and check the field at one demand. `switches` has each pump's multiple of its speed, or 0 for off."""
    field = switched(inputs, switches)
    state = solve_state(field, even_if_dry=is_forecast(field))
    hours = math.inf
    if state.total_flow:
        hours = basics.RUNNING_TIME(W=demand.yearly_volume, Q=state.total_flow)
    energy = None
    if state.specific_energy is not None:
        energy = basics.ENERGY(P_e=state.power, t=hours)
    remarks: list[Text] = []
    speeds = {}
    for name, (_, pump) in field.pumps.items():
        remarks += far_from_best(pump, state.pumps[name].flow, name, pump.relative_speed)
        if pump.running:
            speeds[name] = pump.relative_speed
    failed = [check for check in checks(field, state) if not check.passed]
    return Running(
        pumps=[name for name, pump in state.pumps.items() if pump.running],
        flow=state.total_flow,
        hours=hours,
        specific_energy=state.specific_energy,
        energy=energy,
        failed=[check.statement for check in failed],
        cannot_start=[name for name, pump in state.pumps.items() if not pump.starts_from_rest],
        impossible=[check for check in failed if check.id in PHYSICAL],
        far_from_best=remarks,
        speeds=speeds,
    )


def _yearly_energy(cases: Iterable[Running | None]) -> float | None:
    return total(running.energy if running else None for running in cases)


def _least_energy_pumps(inputs: WellField, sets: PumpSets) -> dict[str, Running | None]:
    settings = least_energy(sets, [demand.flow for demand in inputs.demand])
    best: dict[str, Running | None] = {}
    for demand, setting in zip(inputs.demand, settings, strict=True):
        best[demand.name] = None if setting is None else run(inputs, demand, setting.tolist())
    return best


def todays_switches(inputs: WellField, demand: FieldDemand) -> list[bool]:
    """For each pump, whether it runs today: the demand names it or its well, or names none and the pump is running."""
    named = set(demand.running)
    if not named:
        return [pump.running for _, pump in inputs.pumps.values()]
    return [name in named or well.name in named for name, (well, _) in inputs.pumps.items()]


def _is_admissible(inputs: WellField, sets: PumpSets, demand: FieldDemand, switches: Sequence[bool]) -> bool:
    """Whether these pumps, at their given speeds, meet the demand within the operating limits."""
    flow, energy = sets.assess(np.array(switches, dtype=bool)[:, None])
    speeds_in_range = all(
        pump.speed_range[0] <= pump.relative_speed <= pump.speed_range[1] for _, pump in inputs.pumps.values()
    )
    return bool(np.isfinite(energy[0]) and flow[0] >= demand.flow and speeds_in_range)


def _today_unless_worse(today: Running, searched: Running | None) -> Running:
    """Equal pumps are no reason to switch, and a local search can miss today's set."""
    if searched is None or searched.energy is None:
        return today
    if today.energy is None or difference(today.energy, searched.energy) > 0:
        return searched
    return today


def schedule(inputs: WellField) -> Schedule:
    """Find the least-energy pumps for each demand case, and compare them with today's."""
    sets = pump_sets(inputs)
    best = _least_energy_pumps(inputs, sets)
    today: dict[str, Running] = {}
    for demand in inputs.demand:
        switches = todays_switches(inputs, demand)
        today[demand.name] = run(inputs, demand, switches)
        if _is_admissible(inputs, sets, demand, switches):
            best[demand.name] = _today_unless_worse(today[demand.name], best[demand.name])
    return compared(today, best, sets.exact)


def compared(today: dict[str, Running], best: dict[str, Running | None], exact: bool) -> Schedule:
    """Make a schedule of today's pumps and the best, with the yearly energy and the saving."""
    before = _yearly_energy(today.values())
    after = _yearly_energy(best.values())
    saving = None
    if before is not None and after is not None:
        saving = difference(before, after)
    return Schedule(today, best, exact, after, saving)


def _layout_cost(
    name: str | None, field: WellField, other_capital: float, best: dict[str, Running | None]
) -> LayoutCost:
    lengths = []
    costs: list[float | None] = [other_capital]
    for pipe in field.pipes:
        length = pipe.pipe().length
        lengths.append(length)
        costs.append(None if pipe.price is None else length * pipe.price)
    capital = total(costs)
    energy = _yearly_energy(best.values())
    energy_cost = None
    if field.economics and energy is not None:
        energy_cost = field.economics.present_cost(energy)
    return LayoutCost(
        name=name,
        length=sum(lengths),
        capital=capital,
        energy=energy,
        energy_cost=energy_cost,
        total_cost=total([capital, energy_cost]),
        failed=max((running.failed for running in best.values() if running), key=len, default=[]),
        meets_demand=None not in best.values(),
    )


def layouts(inputs: WellField, as_given: Schedule) -> list[LayoutCost]:
    """Cost the field as given, and then each of its other layouts, each with its own least-energy pumps."""
    costs = [_layout_cost(None, inputs, 0.0, as_given.best)]
    for layout in inputs.layouts:
        field = inputs.laid_out(layout)
        best = _least_energy_pumps(field, pump_sets(field))
        costs.append(_layout_cost(layout.name, field, layout.capital, best))
    return costs


def _refitted(inputs: WellField, well: Well, pump_type: PumpType | None, riser: PipeSize | None) -> WellField:
    """The field with the well's first pump running, and of this type and on this riser where they are given."""
    pump = well.pumps[0].but(running=True)
    if pump_type:
        pump = pump.but(**keys_of(pump_type))
    if riser and pump.riser:
        pump = pump.but(riser=riser.in_place_of(pump.riser))
    if any(pump.casing_problems(well.casing_bore)):
        raise NoSolutionError(Text("the motor is as wide as the casing, or wider"))
    refitted = well.but(pumps=[pump, *well.pumps[1:]])
    return inputs.but(wells=[refitted if other is well else other for other in inputs.wells])


def _checks_of_refit(field: WellField, state: FieldState, well: str, least_flow: float) -> list[Check]:
    """The well's flow and the field's checks; for a field at the end of its life, also what fails at its start."""
    advice = Text("Choose a larger pump.")
    flow = state.wells[well].flow
    all_checks = [Check("least-flow", Text("Flow of the well"), flow, "≥", least_flow, "m3/h", advice)]
    all_checks.extend(checks(field, state))
    first = initial_model(field)
    if first:
        all_checks.extend(check for check in checks(first, solve_state(first)) if not check.passed)
    return all_checks


def pumps_for_well(inputs: WellField, wanted: Candidates, as_given: list[Check], said: list[Text]) -> list[Option]:
    """Rank the candidate pumps and risers for one well, by price if all have one, and then by specific energy.

    A combination fails on the checks of its own well, and on any other check that the field as given passes.

    Parameters
    ----------
    inputs
        The field, with its candidate pumps.
    wanted
        The well, its candidate risers and the least flow that it must give.
    as_given, said
        The checks and the warnings of the field as given. Those warnings are not repeated.

    Returns
    -------
    list of Option
        Every combination, the best first.
    """
    well = next(well for well in inputs.wells if well.name == wanted.well)
    parts_of_well = {well.name, *well.pump_names}
    failing_anyway = {check.key for check in as_given if not check.passed and check.subject not in parts_of_well}
    said_anyway = set(map(str, said))

    def assess(pump_type: PumpType | None, riser: PipeSize | None) -> Assessment:
        field = _refitted(inputs, well, pump_type, riser)
        state = solve_state(field)
        well_state = state.wells[well.name]
        all_checks = _checks_of_refit(field, state, well.name, wanted.least_flow or 0.0)
        return Assessment(
            numbers=[
                Headline("specific_energy", Text("Specific energy"), well_state.specific_energy, "kWh/m3"),
                Headline("flow", Text("Flow of the well"), well_state.flow, "m3/h"),
                Headline("drawdown", Text("Drawdown"), well_state.drawdown, "m"),
            ],
            checks=[check for check in all_checks if check.key not in failing_anyway],
            warnings=[warning for warning in warnings(field, state) if str(warning) not in said_anyway],
        )

    risers = PipeCandidates(wanted.risers, inputs.conduit(well.pumps[0].riser).length)
    return rank_candidates(inputs.candidate_pumps, [risers], assess, more_is_better=False)
