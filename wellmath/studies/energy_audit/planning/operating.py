"""Running a field through its period: the energy that its loads take, and the checks at each load."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wellmath import units
from wellmath.equations import basics
from wellmath.field import checks
from wellmath.field.inputs import WellField
from wellmath.field.state import FieldState, solve_state
from wellmath.optimisation import Load, pump_sets
from wellmath.optimisation.upgrades.changes import loads_of_the_demand, running_pumps
from wellmath.optimisation.upgrades.field_problem import at_speeds, running_speeds
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.study.outcome import Check, total
from wellmath.text import Text

# With no demand given, pumps of fixed speed may deliver this share of today's flow, if the period has the hours.
MIN_FLOW_SHARE = 0.95


@dataclass(frozen=True)
class Operation:
    """One way of running a field through all its loads, solved in full.

    Attributes
    ----------
    field
        The field that is run.
    energy, specific_energy
        The energy of the period, J, and that per volume, J/m³. They are None if a running pump's power is unknown.
    speeds
        For each load, the speed of each running pump, as a share of its rated speed.
    states
        The solved field at each load.
    hours, volumes
        For each well, its running time, s, and the volume that it delivers, m³.
    checks
        Each check by its key, at the load where it is tightest.
    """

    field: WellField
    energy: float | None
    specific_energy: float | None
    speeds: dict[str, dict[str, float]]
    states: dict[str, FieldState]
    hours: dict[str, float]
    volumes: dict[str, float]
    checks: dict[str, Check]

    @property
    def running(self) -> dict[str, list[str]]:
        """The names of the running pumps at each load."""
        return {load: list(speeds) for load, speeds in self.speeds.items()}

    @property
    def failing(self) -> set[str]:
        """The keys of the checks that fail."""
        return {key for key, check in self.checks.items() if not check.passed}


def loads_of(audit: EnergyAudit, field: WellField, flow: float) -> list[Load]:
    """The loads of the audit's period: the field's demand cases, or else one load at today's `flow` (m³/s)."""
    if field.demand:
        loads = loads_of_the_demand(field, units.from_si(audit.period, "yr"))
    else:
        volume = flow * (audit.hours or audit.period)
        least_flow = min(flow, max(MIN_FLOW_SHARE * flow, volume / audit.period))
        loads = [Load("", flow, least_flow, volume, running_pumps(field))]
    return [replace(load, kept=bool(audit.keep_running)) for load in loads]


def _tightest(all_checks: Iterable[Check]) -> dict[str, Check]:
    """Of the checks with each key, a failed one before a passed one, and then the one with the least margin."""
    tightest: dict[str, Check] = {}
    for check in all_checks:
        earlier = tightest.get(check.key, check)
        tightest[check.key] = min(check, earlier, key=lambda either: (either.passed, either.margin or 0.0))
    return tightest


def _fits_in_the_period(running_time: float, period: float) -> Check:
    yearly = pump_sets.fits_in_a_year(running_time)
    return replace(yearly, label=Text("Running time in the period"), limit=yearly.limit * units.from_si(period, "yr"))


def operate(field: WellField, loads: Sequence[Load], speeds: np.ndarray, period: float) -> Operation:
    """Solve a field at each of its loads, which lasts as long as its volume takes to pump.

    Parameters
    ----------
    field
        The field to run.
    loads
        Its demand cases, with the volumes of the period.
    speeds
        A row for each load, with each pump's speed as a share of its rated speed, or 0 if it is off.
    period
        The time within which all the loads must be pumped, s.

    Returns
    -------
    Operation
        The energy, the states and the checks.
    """
    running: dict[str, dict[str, float]] = {}
    states: dict[str, FieldState] = {}
    all_checks: list[Check] = []
    energies: list[float | None] = []
    well_hours: dict[str, float] = defaultdict(float)
    well_volumes: dict[str, float] = defaultdict(float)
    running_time = 0.0
    for load, speeds_at_load in zip(loads, speeds, strict=True):
        running[load.name] = running_speeds(field, speeds_at_load)
        at_load = at_speeds(field, speeds_at_load)
        state = solve_state(at_load, detailed=False)
        states[load.name] = state
        duration = basics.RUNNING_TIME(W=load.volume, Q=state.total_flow)
        running_time += duration
        energies.append(None if state.power is None else basics.ENERGY(P_e=state.power, t=duration))
        for name, well in state.wells.items():
            is_running = well.flow > 0
            well_hours[name] += duration * is_running
            well_volumes[name] += duration * well.flow
        all_checks.extend(checks.checks(at_load, state))
        if field.demand:
            all_checks.append(pump_sets.meets_demand(state.total_flow, load.flow, load.name))

    tightest = _tightest(all_checks)
    tightest["hours"] = _fits_in_the_period(running_time, period)
    energy = total(energies)
    specific_energy = None
    if energy is not None:
        specific_energy = basics.SPECIFIC_ENERGY(E=energy, W=sum(load.volume for load in loads))
    return Operation(field, energy, specific_energy, running, states, dict(well_hours), dict(well_volumes), tightest)
