"""What a fixed-speed pump does when its system is eased: more flow, fewer hours, the same volume."""

from dataclasses import dataclass
from typing import Any

from wellmath.batch import real
from wellmath.equations import basics
from wellmath.equations import energy_audit as eq
from wellmath.equations.replacing import require_unchanged
from wellmath.errors import NoSolutionError
from wellmath.hydraulics import water
from wellmath.hydraulics.pipes import resistance_of
from wellmath.hydraulics.pumps import AnyCurve, operating_flow
from wellmath.language import phrase
from wellmath.limits.pump_checks import is_known
from wellmath.studies.energy_audit.inputs import AuditedWell
from wellmath.study.outcome import difference
from wellmath.text import Amount, Text


@dataclass(frozen=True)
class Duty:
    flow: float
    head: float
    hours: float
    efficiency: float
    energy: float
    linear_resistance: float
    resistance: float


@dataclass(frozen=True)
class FixedSpeed:
    before: Duty
    after: Duty
    energy_saved: float


def system_head(well: AuditedWell, capacity: float | None, resistance: float, flow: Any) -> Any:
    losses = basics.QUADRATIC_LOSS(S=resistance, Q=flow)
    return basics.WELL_HEAD(H_st=0.0, H_g=well.static_lift, s=basics.DRAWDOWN(Q=flow, eta=1, q=capacity), h=losses)


def respond(
    well: AuditedWell, curve: AnyCurve, regenerated: bool, loss_removed: float, loss_measured: float
) -> FixedSpeed:
    """Today's flow fixes the system curve: whatever head is not lift or drawdown is quadratic loss."""
    require_unchanged(basics.WELL_HEAD)
    volume = well.flow * well.hours
    capacities = (well.capacity_before, well.capacity_after if regenerated else well.capacity_before)
    losses = curve.head(well.flow) - system_head(well, capacities[0], 0.0, well.flow)
    if losses < loss_measured and not is_known(curve, well.flow):
        words = phrase(
            "well {name} gives {flow}, outside the known part of its pump's curve; add points that cover this flow"
        )
        raise NoSolutionError(Text(words, name=well.name, flow=Amount(well.flow, "m3/h")))
    if losses < loss_measured:
        raise NoSolutionError(
            Text(
                "the pump of well {name} cannot lift the water: at {flow} its curve gives {head}, but lift, drawdown "
                "and measured losses take {needed}",
                name=well.name,
                flow=Amount(well.flow, "m3/h"),
                head=Amount(curve.head(well.flow), "m"),
                needed=Amount(curve.head(well.flow) - losses + loss_measured, "m"),
            )
        )

    def duty(flow: float, capacity: float | None, resistance: float) -> Duty:
        head = real(curve.head(flow))
        efficiency = real(well.efficiency_at(flow))
        energy = eq.PUMPING_ENERGY(rho=water.DENSITY, H=head, W=volume, eta_p=efficiency, eta_m=well.motor_efficiency)
        linear = basics.DRAWDOWN(Q=flow, eta=1, q=capacity) / flow
        return Duty(flow, head, basics.RUNNING_TIME(W=volume, Q=flow), efficiency, energy, linear, resistance)

    eased = resistance_of(losses - loss_removed, well.flow)
    flow = operating_flow(curve, lambda flow: system_head(well, capacities[1], eased, flow))
    if flow is None:
        raise NoSolutionError(Text("the pump of well {name} would not lift the water", name=well.name))
    today = duty(well.flow, capacities[0], resistance_of(losses, well.flow))
    then = duty(flow, capacities[1], eased)
    return FixedSpeed(today, then, difference(today.energy, then.energy))
