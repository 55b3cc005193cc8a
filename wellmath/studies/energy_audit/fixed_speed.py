"""What a measure saves if the pump has no speed control.

A regeneration or a new pipe lowers the system curve, so a fixed-speed pump moves along its curve to a larger flow. It
then delivers the same volume in fewer hours. The saving is the difference between the energies that this volume takes
at the two operating points, and is usually less than the saving at constant flow.
"""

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
class OperatingPoint:
    """Where a pump works on its curve, and what delivering the period's volume takes there.

    `flow` is in m³/s, `head` in m, the running time `hours` in s and `energy` in J. `efficiency` is the pump's alone.
    The system curve rises above the static lift by `linear_resistance` · Q + `resistance` · Q², in SI.
    """

    flow: float
    head: float
    hours: float
    efficiency: float
    energy: float
    linear_resistance: float
    resistance: float


@dataclass(frozen=True)
class FixedSpeed:
    """A fixed-speed pump's operating points before and after some measures, and the energy saved in J."""

    before: OperatingPoint
    after: OperatingPoint
    energy_saved: float


def system_head(well: AuditedWell, capacity: float | None, resistance: float, flow: Any) -> Any:
    """Return the head in m that the system needs at a flow in m³/s: static lift, drawdown and quadratic loss.

    `capacity` is the well's specific capacity in m²/s, and `resistance` is that of the pipes in s²/m⁵.
    """
    losses = basics.QUADRATIC_LOSS(S=resistance, Q=flow)
    drawdown = basics.DRAWDOWN(Q=flow, eta=1, q=capacity)
    return basics.WELL_HEAD(H_st=0.0, H_g=well.static_lift, s=drawdown, h=losses)


def respond(
    well: AuditedWell, curve: AnyCurve, regenerated: bool, loss_removed: float, loss_measured: float
) -> FixedSpeed:
    """Find a fixed-speed pump's operating points before and after its well's measures.

    Today's flow fixes the system curve: whatever part of the pump's head is not lift or drawdown is quadratic loss.

    Parameters
    ----------
    well : AuditedWell
        The well as it works today.
    curve : AnyCurve
        Its pump's curve.
    regenerated : bool
        Whether the measures include a regeneration.
    loss_removed : float
        The head loss that new pipes remove at today's flow, m.
    loss_measured : float
        The head loss measured in the well's pipes, m. The pump's head must be enough to cover it.

    Returns
    -------
    FixedSpeed
        Both operating points, and the energy saved in the period.

    Raises
    ------
    NoSolutionError
        If the curve cannot give today's flow, or does not meet the new system curve.
    """
    require_unchanged(basics.WELL_HEAD)
    capacity_after = well.capacity_after if regenerated else well.capacity_before
    loss_today = curve.head(well.flow) - system_head(well, well.capacity_before, 0.0, well.flow)
    if loss_today < loss_measured:
        raise NoSolutionError(_why_head_is_short(well, curve, loss_today, loss_measured))

    resistance_after = resistance_of(loss_today - loss_removed, well.flow)
    flow_after = operating_flow(curve, lambda flow: system_head(well, capacity_after, resistance_after, flow))
    if flow_after is None:
        raise NoSolutionError(Text("the pump of well {name} would not lift the water", name=well.name))
    before = _operating_point(well, curve, well.flow, well.capacity_before, resistance_of(loss_today, well.flow))
    after = _operating_point(well, curve, flow_after, capacity_after, resistance_after)
    return FixedSpeed(before, after, difference(before.energy, after.energy))


def _operating_point(
    well: AuditedWell, curve: AnyCurve, flow: float, capacity: float | None, resistance: float
) -> OperatingPoint:
    """Work out the time and the energy that the pump takes to deliver today's volume at this flow."""
    volume = well.flow * well.hours
    head = real(curve.head(flow))
    efficiency = real(well.efficiency_at(flow))
    return OperatingPoint(
        flow=flow,
        head=head,
        hours=basics.RUNNING_TIME(W=volume, Q=flow),
        efficiency=efficiency,
        energy=eq.PUMPING_ENERGY(rho=water.DENSITY, H=head, W=volume, eta_p=efficiency, eta_m=well.motor_efficiency),
        linear_resistance=basics.DRAWDOWN(Q=flow, eta=1, q=capacity) / flow,
        resistance=resistance,
    )


def _why_head_is_short(well: AuditedWell, curve: AnyCurve, loss_today: float, loss_measured: float) -> Text:
    """Explain why the curve leaves less head for the pipes than was measured in them."""
    if not is_known(curve, well.flow):
        words = phrase(
            "well {name} gives {flow}, outside the known part of its pump's curve; add points that cover this flow"
        )
        return Text(words, name=well.name, flow=Amount(well.flow, "m3/h"))
    return Text(
        "the pump of well {name} cannot lift the water: at {flow} its curve gives {head}, but lift, drawdown "
        "and measured losses take {needed}",
        name=well.name,
        flow=Amount(well.flow, "m3/h"),
        head=Amount(curve.head(well.flow), "m"),
        needed=Amount(curve.head(well.flow) - loss_today + loss_measured, "m"),
    )
