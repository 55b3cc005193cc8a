"""A well, a pump or a pipe made to agree with what was measured on it.

Each function returns a changed copy of an input block, so the field as found is an ordinary well field that can be
solved, or saved as a parameter file.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from wellmath.batch import real
from wellmath.equations import basics
from wellmath.equations.replacing import require_proportional
from wellmath.field.elements import Well, WellPump
from wellmath.hydraulics.roots import root
from wellmath.limits.parts import known_flows
from wellmath.schema.pipes import Pipe
from wellmath.schema.pumps import MIN_TABULATED, Curve, EfficiencyPoint, Point

# Points of a pump's curve: each is a flow, m³/s, and the head or the efficiency at that flow.
Points = Sequence[tuple[float, float]]
_EFFICIENCY_AT_RATED_SPEED = basics.SLOWED_EFFICIENCY.solved_for(basics.eta_r)


def with_resistance(pipe: Any, resistance: float, flow: float) -> Any:
    """Return a pipe with a fitting added that loses `resistance` · Q², with `resistance` in s²/m⁵.

    The fitting goes into the first segment's `local_loss`, matched at `flow`, m³/s. If `pipe` is None, a short pipe
    without friction is made to carry it.
    """
    if pipe is None:
        diameter = max(0.05, round(1.2 * flow**0.5, 3))  # for about 0.9 m/s
        pipe = Pipe.model_construct(length=1.0, diameter=diameter, specific_resistance=0.0)
    if getattr(pipe, "segments", None):
        return pipe.but(segments=[with_resistance(pipe.segments[0], resistance, flow), *pipe.segments[1:]])
    require_proportional(basics.LOCAL_LOSS, basics.zeta)
    velocity_head = basics.LOCAL_LOSS(zeta=1.0, v=basics.VELOCITY(Q=flow, d=pipe.diameter))
    added_coefficient = real(basics.QUADRATIC_LOSS(S=resistance, Q=flow) / velocity_head)
    return pipe.but(local_loss=pipe.local_loss + added_coefficient)


def with_pump(well: Well, index: int, pump: WellPump) -> Well:
    """Return a well with its pump at this index replaced."""
    pumps = list(well.pumps)
    pumps[index] = pump
    return well.but(pumps=pumps)


def with_drawdown(well: Well, flow: float, drawdown: float) -> Well:
    """Return a well that itself draws down by `drawdown`, m, at `flow`, m³/s.

    Clogging goes into the linear term. A well that has improved gains in both the linear term and the well loss. If
    less than a millimetre would be left for the linear term, the same well is returned.
    """
    drawdown_as_built = well.own_drawdown(flow, well.interference)
    well_loss_share = min(1.0, drawdown / drawdown_as_built) if drawdown_as_built else 1.0
    linear_drawdown = drawdown - well.law.well_loss(flow) * well_loss_share
    if linear_drawdown < 1e-3:
        return well

    # The equation of drawdown may have been replaced by a user's, so it is inverted numerically.
    def surplus(log_capacity: float) -> float:
        return real(basics.DRAWDOWN(Q=flow, eta=well.interference, q=np.exp(log_capacity)) - linear_drawdown)

    capacity = float(np.exp(root(surplus, -20.0, 5.0)))
    adjusted = well.following(replace(well.law, capacity=capacity))
    return adjusted.but(fixed_level=None, well_loss=well.loss * well_loss_share)


def _averaged(points: Points) -> list[tuple[float, float]]:
    """Sort points by flow, and average those that are within 1 % of each other in flow."""
    groups: list[list[tuple[float, float]]] = []
    for flow, value in sorted(points):
        if not groups or flow > 1.01 * groups[-1][0][0]:
            groups.append([])
        groups[-1].append((flow, value))
    means = [np.mean(group, axis=0) for group in groups]
    return [(float(flow), float(value)) for flow, value in means]


def _extended(points: Points, flows: Sequence[float], catalogue: Callable[[float], Any]) -> list[tuple[float, float]]:
    """Add the catalogue's values at those `flows` that lie beyond the points, scaled to meet the nearest point."""
    low_flow, low_value = points[0]
    high_flow, high_value = points[-1]
    below, above = [], []
    for flow in flows:
        if flow < 0.9 * low_flow:
            below.append((flow, real(catalogue(flow) * low_value / catalogue(low_flow))))
        if flow > 1.02 * high_flow:
            above.append((flow, real(catalogue(flow) * high_value / catalogue(high_flow))))
    return [*below, *points, *above]


def _scaled(curve: Curve, ratio: float) -> Curve:
    """Multiply every head of a curve by `ratio`, in whichever form the curve is given."""
    if curve.duty:
        return curve.but(duty=curve.duty.but(head=curve.duty.head * ratio))
    if curve.points:
        return curve.but(points=[point.but(head=point.head * ratio) for point in curve.points])
    return curve.but(**{name: getattr(curve, name) * ratio for name in ("a", "b", "c")})


def with_heads(pump: WellPump, measured: Points) -> WellPump:
    """Return a pump whose curve agrees with the heads, m, that were measured at its present speed.

    Heads at four or more flows make the curve. Otherwise the catalogue's curve is scaled to pass through the last.
    """
    if not measured:
        return pump
    speed = pump.relative_speed
    catalogue = pump.curve.curve()
    at_rated_speed = [(flow / speed, head / speed**2) for flow, head in measured]
    points = _averaged(at_rated_speed)
    if len(points) < MIN_TABULATED:
        last_flow, last_head = at_rated_speed[-1]
        catalogue_head = real(catalogue.head(last_flow))
        if catalogue_head <= 0 or last_head <= 0:
            return pump
        return pump.but(curve=_scaled(pump.curve, last_head / catalogue_head))

    catalogue_flows = [point.flow for point in pump.curve.points]
    if not catalogue_flows:
        low, high = known_flows(catalogue)
        catalogue_flows = np.linspace(low, high, 12)[:-1].tolist()
    points = _extended(points, sorted(set(catalogue_flows)), catalogue.head)
    table = [Point.model_construct(flow=flow, head=head) for flow, head in points]
    return pump.but(curve=Curve.model_construct(points=table, straight=pump.curve.straight))


def _rated_pump_efficiency(pump: WellPump, overall_efficiency: float) -> float:
    """Turn a wire-to-water efficiency at the present speed into that of the pump alone at its rated speed."""
    efficiency = overall_efficiency / pump.supply_efficiency
    if not pump.drive:
        return efficiency
    return real(_EFFICIENCY_AT_RATED_SPEED(eta_p=efficiency, n=min(pump.relative_speed, 1.0)))


def with_efficiencies(pump: WellPump, measured: Points) -> WellPump:
    """Return a pump that agrees with the wire-to-water efficiencies that were measured at its present speed.

    Efficiencies at four or more flows make the curve. Otherwise the catalogue's efficiency is scaled to the last. The
    motor is as given, unless the pump alone would then exceed 90 %; in that case the pump's efficiency includes it.
    """
    if not measured:
        return pump
    if max(efficiency for _, efficiency in measured) > 0.9 * pump.supply_efficiency:
        pump = pump.but(motor_efficiency=1.0)
    at_rated_speed = []
    for flow, efficiency in measured:
        at_rated_speed.append((flow / pump.relative_speed, _rated_pump_efficiency(pump, efficiency)))
    last_flow, last_efficiency = at_rated_speed[-1]
    catalogue_flows = sorted(point.flow for point in pump.efficiency_curve)

    points = _averaged(at_rated_speed)
    if len(points) >= MIN_TABULATED and catalogue_flows:
        points = _extended(points, catalogue_flows, pump.efficiency_at)
    elif len(points) >= MIN_TABULATED:
        points = _extended(points, known_flows(pump.curve.curve()), lambda _: 1.0)
    elif catalogue_flows:
        listed = pump.efficiency_at(last_flow)
        points = [(flow, real(pump.efficiency_at(flow) * last_efficiency / listed)) for flow in catalogue_flows]
    else:
        return pump.but(efficiency=min(last_efficiency, 1.0), efficiency_flow=last_flow)
    table = [EfficiencyPoint.model_construct(flow=flow, efficiency=min(value, 1.0)) for flow, value in points]
    return pump.but(efficiency=None, efficiency_flow=None, efficiency_curve=table)
