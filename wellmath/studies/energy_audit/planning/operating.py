"""A field through its period: the energy that the same volume takes, and the checks at each load."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from wellmath import units
from wellmath.equations import basics
from wellmath.field import checks
from wellmath.field.inputs import WellField
from wellmath.field.state import FieldState, solve_state
from wellmath.optimisation import pump_sets
from wellmath.optimisation.field_sets import switched
from wellmath.optimisation.upgrades.changes import Load, loads_of_the_demand, marked
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.study.outcome import Check, total
from wellmath.text import Text

# With no demand given, pumps of fixed speed may deliver this share of today's flow, if the period has the hours.
NEARLY = 0.95


@dataclass(frozen=True)
class Operation:
    """`speeds` has the running pumps at each load, as shares of the rated speed. `checks` has the tightest of each over
    the loads; `hours` and `volumes` are each well's."""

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
        return {load: list(speeds) for load, speeds in self.speeds.items()}

    @property
    def failing(self) -> set[str]:
        return {key for key, check in self.checks.items() if not check.passed}


def loads_of(audit: EnergyAudit, field: WellField, flow: float) -> list[Load]:
    """The field's demand; without one, the flow that the pumps deliver today."""
    volume = flow * (audit.hours or audit.period)
    least = min(flow, max(NEARLY * flow, volume / audit.period))
    loads = loads_of_the_demand(field, units.from_si(audit.period, "yr")) or [
        Load("", flow, least, volume, marked(field))
    ]
    return [replace(load, kept=bool(audit.keep_running)) for load in loads]


def operate(field: WellField, loads: Sequence[Load], speeds: np.ndarray, period: float) -> Operation:
    """`speeds` has a row for each load, with 0 for a pump that is off."""
    given = np.array([pump.relative_speed for _, pump in field.pumps.values()])
    states, found, energies, time = dict[str, FieldState](), dict[str, Check](), [], 0.0
    hours, volumes, running = defaultdict[str, float](float), defaultdict[str, float](float), {}
    for load, own in zip(loads, speeds, strict=True):
        running[load.name] = {name: speed for name, speed in zip(field.pumps, own.tolist(), strict=True) if speed}
        then = switched(field, (own / given).tolist())
        states[load.name] = state = solve_state(then, detailed=False)
        time += (lasts := basics.RUNNING_TIME(W=load.volume, Q=state.total_flow))
        energies.append(None if state.power is None else basics.ENERGY(P_e=state.power, t=lasts))
        for name, well in state.wells.items():
            hours[name], volumes[name] = hours[name] + lasts * (well.flow > 0), volumes[name] + lasts * well.flow
        enough = [pump_sets.meets_demand(state.total_flow, load.flow, load.name)] if field.demand else []
        for check in (*checks.checks(then, state), *enough):
            found[check.key] = min(check, found.get(check.key, check), key=lambda one: (one.passed, one.margin or 0.0))
    yearly = pump_sets.fits_in_a_year(time)
    found["hours"] = replace(
        yearly, label=Text("Running time in the period"), limit=yearly.limit * units.from_si(period, "yr")
    )
    energy, volume = total(energies), sum(load.volume for load in loads)
    specific = None if energy is None else basics.SPECIFIC_ENERGY(E=energy, W=volume)
    return Operation(field, energy, specific, running, states, dict(hours), dict(volumes), found)
