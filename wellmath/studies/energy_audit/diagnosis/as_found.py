"""A well, a pump or a pipe made to agree with what was measured on it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from wellmath.batch import real
from wellmath.equations import basics
from wellmath.equations.replacing import require_proportional
from wellmath.field.elements import Well, WellPump
from wellmath.hydraulics.roots import root
from wellmath.limits.pump_checks import known_flows
from wellmath.schema.pipes import Pipe
from wellmath.schema.pumps import MIN_TABULATED, Curve, EfficiencyPoint, Point

Measured = Sequence[tuple[float, float]]
_UNSLOWED = basics.SLOWED_EFFICIENCY.solved_for(basics.eta_r)


def with_resistance(pipe: Any, resistance: float, flow: float) -> Any:
    """With a fitting that loses resistance · Q². Where there is no pipe, a short one is made to carry it."""
    if pipe is None:
        pipe = Pipe.model_construct(length=1.0, diameter=max(0.05, round(1.2 * flow**0.5, 3)), specific_resistance=0.0)
    if getattr(pipe, "segments", None):
        return pipe.but(segments=[with_resistance(pipe.segments[0], resistance, flow), *pipe.segments[1:]])
    require_proportional(basics.LOCAL_LOSS, basics.zeta)
    per_zeta = basics.LOCAL_LOSS(zeta=1.0, v=basics.VELOCITY(Q=flow, d=pipe.diameter))
    return pipe.but(local_loss=pipe.local_loss + real(basics.QUADRATIC_LOSS(S=resistance, Q=flow) / per_zeta))


def with_capacity(well: Well, capacity: float) -> Well:
    return well.following(replace(well.law, capacity=capacity)).but(fixed_level=None)


def with_drawdown(well: Well, flow: float, drawdown: float) -> Well:
    """Clogging goes into the linear term. A well that has improved gains in both."""
    built = well.own_drawdown(flow, well.interference)
    turbulent = well.law.well_loss(flow) * (share := min(1.0, drawdown / built) if built else 1.0)
    if (linear := drawdown - turbulent) < 1e-3:
        return well

    def surplus(log: float) -> float:
        return real(basics.DRAWDOWN(Q=flow, eta=well.interference, q=np.exp(log)) - linear)

    return with_capacity(well, float(np.exp(root(surplus, -20.0, 5.0)))).but(well_loss=well.loss * share)


def _grouped(measured: Measured) -> list[tuple[float, float]]:
    """Readings within 1 % of each other in flow are averaged."""
    groups: list[list[tuple[float, float]]] = []
    for one in sorted(measured):
        if not groups or one[0] > 1.01 * groups[-1][0][0]:
            groups.append([])
        groups[-1].append(one)
    return [(float(flow), float(value)) for flow, value in (np.mean(group, axis=0) for group in groups)]


def _extended(measured: Measured, flows: Sequence[float], catalogue: Any) -> list[tuple[float, float]]:
    """The measured points; beyond them the catalogue's, scaled to meet the nearest."""
    (low, first), (high, last) = measured[0], measured[-1]
    below = [(flow, real(catalogue(flow) * first / catalogue(low))) for flow in flows if flow < 0.9 * low]
    above = [(flow, real(catalogue(flow) * last / catalogue(high))) for flow in flows if flow > 1.02 * high]
    return [*below, *measured, *above]


def _scaled(curve: Curve, ratio: float) -> Curve:
    if curve.duty:
        return curve.but(duty=curve.duty.but(head=curve.duty.head * ratio))
    if curve.points:
        return curve.but(points=[point.but(head=point.head * ratio) for point in curve.points])
    return curve.but(**{name: getattr(curve, name) * ratio for name in "abc"})


def with_heads(pump: WellPump, measured: Measured) -> WellPump:
    """Heads at four or more flows make the curve. Otherwise the catalogue's is scaled to pass through the last."""
    speed, curve = pump.relative_speed, pump.curve.curve()
    rated = [(flow / speed, head / speed**2) for flow, head in measured]
    if len(points := _grouped(rated)) < MIN_TABULATED:
        if not rated or (new := real(curve.head(rated[-1][0]))) <= 0 or rated[-1][1] <= 0:
            return pump
        return pump.but(curve=_scaled(pump.curve, rated[-1][1] / new))
    flows = [point.flow for point in pump.curve.points] or np.linspace(*known_flows(curve), 12)[:-1].tolist()
    made = [
        Point.model_construct(flow=flow, head=head) for flow, head in _extended(points, sorted(set(flows)), curve.head)
    ]
    return pump.but(curve=Curve.model_construct(points=made, straight=pump.curve.straight))


def _of_the_pump(pump: WellPump, overall: float) -> float:
    """At its rated speed."""
    own = overall / pump.supply_efficiency
    return real(_UNSLOWED(eta_p=own, n=min(pump.relative_speed, 1.0))) if pump.drive else own


def with_efficiencies(pump: WellPump, measured: Measured) -> WellPump:
    """Likewise, from wire-to-water efficiencies. The motor is as given, unless it must be better than that."""
    if not measured:
        return pump
    if max(efficiency for _, efficiency in measured) > 0.9 * pump.supply_efficiency:
        pump = pump.but(motor_efficiency=1.0)
    rated = [(flow / pump.relative_speed, _of_the_pump(pump, efficiency)) for flow, efficiency in measured]
    flows = sorted(point.flow for point in pump.efficiency_curve)
    if len(points := _grouped(rated)) < MIN_TABULATED:
        if not flows:
            return pump.but(efficiency=min(rated[-1][1], 1.0), efficiency_flow=rated[-1][0])
        points = [
            (flow, real(pump.efficiency_at(flow) * rated[-1][1] / pump.efficiency_at(rated[-1][0]))) for flow in flows
        ]
    elif flows:
        points = _extended(points, flows, pump.efficiency_at)
    else:
        points = _extended(points, known_flows(pump.curve.curve()), lambda _: 1.0)
    made = [EfficiencyPoint.model_construct(flow=flow, efficiency=min(value, 1.0)) for flow, value in points]
    return pump.but(efficiency=None, efficiency_flow=None, efficiency_curve=made)
