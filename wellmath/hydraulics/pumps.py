"""Pump curves, and the point where one meets a system curve."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq

from wellmath.equations import Equation, basics

_AT_SPEED = [Equation(basics.H, basics.PUMP_CURVE_AT_SPEED.right.coeff(basics.Q, power)) for power in range(3)]


@dataclass(frozen=True)
class PumpCurve:
    """H = c + bQ − aQ². A curve fitted to points knows their range of flow and its largest miss."""

    a: float
    b: float
    c: float
    flow_range: tuple[float, float] | None = None
    misfit: float = 0.0

    @classmethod
    def through(cls, flows: Sequence[float], heads: Sequence[float]) -> "PumpCurve":
        """The least-squares parabola, or a line for two points and for points that curve upwards."""
        c, b, minus_a = 0.0, 0.0, 1.0
        if len(flows) > 2:
            c, b, minus_a = _polynomial(flows, heads, 2)
        if minus_a > 0:
            c, b, minus_a = (*_polynomial(flows, heads, 1), 0.0)
        fitted = basics.PUMP_CURVE(a=-minus_a, b=b, c=c, Q=np.array(flows))
        return cls(abs(minus_a), b, c, (min(flows), max(flows)), round(float(np.abs(fitted - heads).max()), 4))

    @classmethod
    def from_duty(cls, flow: float, head: float) -> "PumpCurve":
        """EPANET's stand-in from one point: 4/3 of the head at rest, and no head at twice the flow."""
        return cls(head / (3 * flow**2), 0.0, 4 * head / 3)

    def head(self, flow: Any) -> Any:
        return basics.PUMP_CURVE(a=self.a, b=self.b, c=self.c, Q=flow)

    def at_speed(self, speed: float) -> "PumpCurve":
        c, b, minus_a = (float(term(a=self.a, b=self.b, c=self.c, n=speed)) for term in _AT_SPEED)
        flow_range = self.flow_range and (self.flow_range[0] * speed, self.flow_range[1] * speed)
        return PumpCurve(-minus_a, b, c, flow_range, self.misfit * speed**2)

    def flow_at(self, head: float) -> float:
        """The flow on the falling branch; zero if the pump never reaches this head."""
        return float(free_flow(self.a, self.b, self.c, head, 0.0))

    @property
    def peak_flow(self) -> float:
        return self.b / (2 * self.a) if self.b > 0 else 0.0

    @property
    def peak_head(self) -> float:
        return float(self.head(self.peak_flow))


def _polynomial(flows: Sequence[float], heads: Sequence[float], degree: int) -> list[float]:
    scale = max(flows)
    fitted = np.polynomial.polynomial.polyfit(np.array(flows) / scale, heads, degree)
    # Rounding drops the last digits, which depend on the linear-algebra library.
    return [round(float(value), 10) / scale**power for power, value in enumerate(fitted)]


def free_flow(a: Any, b: Any, c: Any, lift: Any, linear_resistance: Any) -> Any:
    """A pump's stable flow against a lift and a linear resistance alone, or zero if it has none."""
    with np.errstate(invalid="ignore", divide="ignore"):
        curved = basics.OPERATING_FLOW(a=np.float64(a), b=b, c=c, H_0=lift, B=linear_resistance, S=0.0)
        flow = np.where(np.greater(a, 0), curved, np.divide(c - lift, linear_resistance - b))
    return np.fmax(flow, 0.0)


def operating_flow(curve: PumpCurve, system_head: Callable[[float], float]) -> float | None:
    """The largest flow at which the pump's head equals the system's, or None if the curves do not cross."""

    def surplus(flow: float) -> float:
        return float(curve.head(flow) - system_head(flow))

    most = curve.flow_at(system_head(0.0))
    # Past the pump's peak the surplus only falls; before it, a crossing has to be searched for.
    for flow in np.linspace(min(curve.peak_flow, most), 0.0, 200 if curve.b > 0 else 1):
        if surplus(flow) > 0:
            return float(brentq(surplus, flow, most * (1 + 1e-9), xtol=1e-15))
    return None
