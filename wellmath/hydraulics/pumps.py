"""Pump curves, and the operating point at which a pump curve meets a system curve.

A curve is either a parabola (`PumpCurve`) or an interpolation of catalogue points (`TabulatedCurve`). Both have the
same methods. Their heads, slopes and roots are derived from the equations in `basics`, so they follow a
replacement of those equations. Any number here may be a `Batch` of scenarios.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import groupby, pairwise
from typing import Any

import numpy as np
import sympy as sp

from wellmath.batch import Batch, largest, real, rows, smallest, stacked, where
from wellmath.equations import Equation, basics
from wellmath.equations.basics import Q
from wellmath.equations.equation import derived
from wellmath.equations.replacing import require_proportional
from wellmath.hydraulics.roots import root

__all__ = [
    "PARABOLA_SLOPE",
    "PIECE_SLOPE",
    "PIECE_SYMBOLS",
    "AnyCurve",
    "PumpCurve",
    "TabulatedCurve",
    "free_flow",
    "no_pump",
    "operating_flow",
    "require_shape_kept",
]


def _matching(curve: Equation, index: int) -> tuple[Any, Any]:
    """The coefficient a, b or c, by its index, that makes the curve equal to H_k + k_1 Q + k_2 Q²."""
    wanted = basics.H_k + basics.k_1 * Q + basics.k_2 * Q**2
    conditions = [basics.coefficient(curve.right - wanted, Q, power) for power in range(3)]
    (solution,) = sp.linsolve(conditions, _ABC)
    return _ABC[index], solution[index]


_ABC = basics.a, basics.b, basics.c
# The a, b and c that make a pump's curve the polynomial H_k + k_1 Q + k_2 Q².
_MATCHING = [derived(partial(_matching, index=index), basics.PUMP_CURVE) for index in range(3)]
# The factors of 1, Q and Q² in the curve at another speed.
_AT_SPEED = [
    basics.PUMP_CURVE_AT_SPEED.rearranged(partial(basics.coefficient, unknown=Q, power=power)) for power in range(3)
]
# The head that a lift and a linear resistance need beyond the pump's, and the flow at which that is zero.
_HEAD_DEFICIT = basics.PUMP_CURVE.rearranged(lambda head: basics.H_0 + basics.B * Q - head)
_FREE_FLOW = _HEAD_DEFICIT.rearranged(partial(basics.larger_root, unknown=Q))
_FREE_FLOW_OF_A_LINE = (
    _HEAD_DEFICIT.rearranged(lambda deficit: basics.coefficient(deficit, Q, 0) + basics.coefficient(deficit, Q, 1) * Q)
    .where(H=0)
    .solved_for(Q)
)
# The factors of 1, Q and Q², which are c, b and -a only until the curve is replaced.
_TERMS = [basics.PUMP_CURVE.rearranged(partial(basics.coefficient, unknown=Q, power=power)) for power in range(3)]
_PEAK_FLOW = derived(
    lambda curve: (Q, -basics.coefficient(curve.right, Q, 1) / (2 * basics.coefficient(curve.right, Q, 2))),
    basics.PUMP_CURVE,
)
PARABOLA_SLOPE = basics.PUMP_CURVE.derivative(basics.Q)
PIECE_SLOPE = basics.PUMP_PIECE.derivative(basics.Q)
_PIECE_CURVATURE = PIECE_SLOPE.derivative(Q)
PIECE_SYMBOLS = ("Q_k", "H_k", "k_1", "k_2", "k_3")
# A tabulated curve's duty flow is the best of this many evenly spaced flows.
_DUTY_SAMPLES = 21
# A crossing on the rising part of a curve is looked for at this many evenly spaced flows.
_CROSSING_SAMPLES = 200


@dataclass(frozen=True)
class PumpCurve:
    """A pump's head-flow curve as a parabola, H = c + b Q − a Q².

    Parameters
    ----------
    a : float
        The quadratic coefficient, in s²/m⁵; positive for a curve that bends downwards.
    b : float
        The linear coefficient, in s/m². If it is positive, the curve rises before it falls.
    c : float
        The shut-off head, in m.
    flow_range : pair of float, optional
        The lowest and highest flows of the points that the curve was fitted to, in m³/s.
    misfit : float, optional
        The largest difference between the curve and those points, in m.
    first_flow : float, optional
        The lowest flow at which the head is known and not extrapolated, in m³/s.

    Examples
    --------
    H = 80 − 20000 · 0.03² = 62 m, and a head of 30 m is reached at Q = √((80 − 30)/20000) = 0.05 m³/s:

    >>> curve = PumpCurve(a=20_000.0, b=0.0, c=80.0)
    >>> round(curve.head(0.03), 9), round(curve.flow_at(30.0), 9)
    (62.0, 0.05)
    """

    a: float
    b: float
    c: float
    flow_range: tuple[float, float] | None = None
    misfit: float = 0.0
    first_flow: float = 0.0

    @classmethod
    def through(cls, flows: Sequence[float], heads: Sequence[float]) -> "PumpCurve":
        """Fit a parabola to catalogue or test points by least squares.

        A straight line is fitted instead if there are only two different flows, or the parabola would bend upwards.

        Parameters
        ----------
        flows : sequence of float
            The flows of the points, in m³/s.
        heads : sequence of float
            The heads at those flows, in m.

        Returns
        -------
        PumpCurve
            The curve, with its `flow_range`, `misfit` and `first_flow`.

        Examples
        --------
        These three points lie on H = 80 − 20000 Q²:

        >>> curve = PumpCurve.through([0.01, 0.03, 0.05], [78.0, 62.0, 30.0])
        >>> round(curve.a), round(curve.c), curve.misfit
        (20000, 80, 0.0)
        """
        is_parabola = len(_averaged(flows, heads)) > 2
        if is_parabola:
            c, b, minus_a = _polynomial(flows, heads, 2)
        if not is_parabola or minus_a > 0:
            c, b = _polynomial(flows, heads, 1)
            minus_a = 0.0
        misfits = []
        for flow, head in zip(flows, heads, strict=True):
            misfits.append(abs(basics.PUMP_CURVE(a=-minus_a, b=b, c=c, Q=flow) - head))
        lowest, highest = smallest(*flows), largest(*flows)
        return cls(
            abs(minus_a), b, c, flow_range=(lowest, highest), misfit=round(largest(*misfits), 4), first_flow=lowest
        )

    @classmethod
    def from_duty(cls, flow: float, head: float) -> "PumpCurve":
        """Assume a curve from one duty point, as EPANET does.

        The shut-off head is 4/3 of the duty head, and the head falls to zero at twice the duty flow.

        Parameters
        ----------
        flow : float
            The duty flow, in m³/s.
        head : float
            The duty head, in m.

        Returns
        -------
        PumpCurve
            The assumed curve. Its `first_flow` is the duty flow.

        Examples
        --------
        4/3 of 60 m is 80 m:

        >>> PumpCurve.from_duty(flow=0.02, head=60.0).head(0.0)
        80.0
        """
        return cls(head / (3 * flow**2), 0.0, 4 * head / 3, first_flow=flow)

    def head(self, flow: Any) -> Any:
        """Compute the head, H = c + b Q − a Q².

        Parameters
        ----------
        flow : float or array
            The flow, in m³/s.

        Returns
        -------
        float or array
            The head, in m.
        """
        return basics.PUMP_CURVE(a=self.a, b=self.b, c=self.c, Q=flow)

    def formula(self, flow: float) -> tuple[Equation, dict[str, float]]:
        """Give the equation for the head at a flow, for a report to show.

        Parameters
        ----------
        flow : float
            The flow, in m³/s.

        Returns
        -------
        equation : Equation
            `basics.PUMP_CURVE`.
        values : dict
            The values of its symbols in SI, by name.
        """
        return basics.PUMP_CURVE, {"a": self.a, "b": self.b, "c": self.c, "Q": flow}

    def near(self, flow: float) -> "PumpCurve":
        """Give the parabola to use in a closed form near a flow, which is this curve itself.

        Parameters
        ----------
        flow : float
            The flow, in m³/s.

        Returns
        -------
        PumpCurve
            This curve.
        """
        return self

    def at_speed(self, speed: float) -> "PumpCurve":
        """Scale the curve to another speed by the affinity laws: flows go as n, and heads as n².

        Parameters
        ----------
        speed : float
            The speed n, as a multiple of the speed that this curve is for.

        Returns
        -------
        PumpCurve
            The curve at that speed.

        Examples
        --------
        At 90 % of the speed, the shut-off head is 0.9² · 80 = 64.8 m:

        >>> round(PumpCurve(a=20_000.0, b=0.0, c=80.0).at_speed(0.9).c, 9)
        64.8
        """
        constant, linear, quadratic = (term(a=self.a, b=self.b, c=self.c, n=speed) for term in _AT_SPEED)
        a, b, c = _parabola(constant, linear, quadratic)
        flow_range = None
        if self.flow_range:
            low, high = self.flow_range
            flow_range = basics.SIMILAR_FLOW(Q_r=low, n=speed), basics.SIMILAR_FLOW(Q_r=high, n=speed)
        misfit = basics.SIMILAR_HEAD(H_r=self.misfit, n=speed)
        first_flow = basics.SIMILAR_FLOW(Q_r=self.first_flow, n=speed)
        return PumpCurve(a, b, c, flow_range, misfit, first_flow)

    def flow_at(self, head: float) -> float:
        """Compute the flow at a head, on the falling part of the curve.

        Parameters
        ----------
        head : float
            The head, in m.

        Returns
        -------
        float
            The flow, in m³/s; zero if the pump never reaches this head.
        """
        return real(free_flow(self.a, self.b, self.c, head, 0.0))

    @property
    def duty_flow(self) -> float:
        """The flow of greatest hydraulic power within `flow_range`, in m³/s; for an assumed curve, its duty flow."""
        if self.flow_range is None and np.any(self.first_flow):
            return self.first_flow
        # The derivative of QH is zero where a pump with these terms has no head left.
        constant, linear, quadratic = (term(a=self.a, b=self.b, c=self.c) for term in _TERMS)
        flow = real(free_flow(*_parabola(constant, 2 * linear, 3 * quadratic), 0.0, 0.0))
        if not self.flow_range:
            return flow
        low, high = self.flow_range
        return smallest(largest(flow, low), high)

    @property
    def peak_flow(self) -> float:
        """The flow past which the head only falls, b/(2a), in m³/s; zero if the curve never rises."""
        if not np.any(self.steepest_rise > 0):
            return 0.0
        return largest(_PEAK_FLOW(a=self.a, b=self.b, c=self.c), 0.0)

    @property
    def peak_head(self) -> float:
        """The greatest head that the pump gives, in m."""
        return real(self.head(self.peak_flow))

    @property
    def steepest_rise(self) -> float:
        """The greatest slope dH/dQ, in s/m², which is the slope b at zero flow."""
        return real(PARABOLA_SLOPE(a=self.a, b=self.b, c=self.c, Q=0.0))


@dataclass(frozen=True)
class TabulatedCurve:
    """A pump's head-flow curve through catalogue points, by shape-preserving cubic interpolation (PCHIP).

    Between two points the head only rises or only falls. Beyond the first and last points the curve is straight and
    never rises. That extrapolation only gives a solver something to work on: nothing is known there, and the checks
    say so.

    Parameters
    ----------
    flows : tuple of float
        The flows of the points, in m³/s, in increasing order. A cubic needs at least three.
    heads : tuple of float
        The heads at those flows, in m.
    straight : bool, optional
        Whether to join the points by straight lines instead, as EPANET does.

    Examples
    --------
    Halfway along a straight piece, the head is (78 + 62)/2 = 70 m:

    >>> curve = TabulatedCurve((0.01, 0.03, 0.05), (78.0, 62.0, 30.0), straight=True)
    >>> print(round(curve.head(0.02), 9))
    70.0
    """

    flows: tuple[float, ...]
    heads: tuple[float, ...]
    straight: bool = False
    misfit = 0.0

    @classmethod
    def through(cls, flows: Sequence[float], heads: Sequence[float], straight: bool = False) -> "TabulatedCurve":
        """Make a curve from points in any order. Heads at the same flow are averaged.

        Parameters
        ----------
        flows : sequence of float
            The flows of the points, in m³/s.
        heads : sequence of float
            The heads at those flows, in m.
        straight : bool, optional
            Whether to join the points by straight lines.

        Returns
        -------
        TabulatedCurve
            The curve through the points.
        """
        flows, heads = zip(*_averaged(flows, heads), strict=True)
        return cls(flows, heads, straight)

    @cached_property
    def pieces(self) -> np.ndarray:
        """The coefficients of `basics.PUMP_PIECE` in SI, as an array indexed by symbol, piece and scenario.

        The symbols are `PIECE_SYMBOLS`. The pieces are the line before the first point, each interval between points,
        and the line after the last point.
        """
        flows, heads = np.split(stacked([*self.flows, *self.heads]), 2)
        width = np.diff(flows, axis=0)
        chord = np.diff(heads, axis=0) / width
        if self.straight:
            k_1, k_2, k_3 = chord, 0 * chord, 0 * chord
        else:
            # The Hermite cubic with these slopes at the points.
            slope = _pchip_slopes(width, chord)
            bulge = (slope[:-1] + slope[1:] - 2 * chord) / width
            k_1 = slope[:-1]
            k_2 = (chord - slope[:-1]) / width - bulge
            k_3 = bulge / width
        zero = np.zeros_like(flows[0])
        # The last line must fall, so that the curve reaches any lower head.
        last_slope = np.minimum(chord[-1], -0.1 * heads.max(axis=0) / flows[-1])
        before = [flows[0], heads[0], np.minimum(chord[0], 0), zero, zero]
        between = [flows[:-1], heads[:-1], k_1, k_2, k_3]
        after = [flows[-1], heads[-1], last_slope, zero, zero]
        return np.array([np.vstack(parts) for parts in zip(before, between, after, strict=True)])

    def _values(self, flow: Any) -> dict[str, Any]:
        """The values of the symbols of `basics.PUMP_PIECE`, for the piece that this flow falls in."""
        pieces = self.pieces
        point_flows, scenarios = pieces[0, 1:], pieces.shape[2]
        if scenarios == 1:
            index = np.searchsorted(point_flows[:, 0], np.asarray(flow), side="right")
            piece = pieces[:, index, 0]
        else:
            index = (np.asarray(flow) >= point_flows).sum(axis=0)
            piece = pieces[:, index, np.arange(scenarios)].view(Batch)
        return dict(zip(PIECE_SYMBOLS, piece, strict=True)) | {"Q": flow}

    def head(self, flow: Any) -> Any:
        """Compute the head by interpolation between the points.

        Parameters
        ----------
        flow : float or array
            The flow, in m³/s.

        Returns
        -------
        float or array
            The head, in m.
        """
        return basics.PUMP_PIECE(**self._values(flow))

    def formula(self, flow: float) -> tuple[Equation, dict[str, float]]:
        """Give the equation for the head at a flow, for a report to show.

        Parameters
        ----------
        flow : float
            The flow, in m³/s.

        Returns
        -------
        equation : Equation
            `basics.PUMP_PIECE`.
        values : dict
            The values of its symbols in SI, by name.
        """
        return basics.PUMP_PIECE, self._values(flow)

    def near(self, flow: float) -> PumpCurve:
        """Give the parabola to use in a closed form near a flow.

        Parameters
        ----------
        flow : float
            The flow, in m³/s.

        Returns
        -------
        PumpCurve
            The parabola with the curve's head, slope and curvature at this flow, or the tangent if the curve bends
            upwards there.
        """
        values = self._values(flow)
        head = self.head(flow)
        slope = PIECE_SLOPE(**values)
        curvature = smallest(_PIECE_CURVATURE(**values), 0.0)
        constant = head - slope * flow + curvature * flow**2 / 2
        return PumpCurve(*_parabola(constant, slope - curvature * flow, curvature / 2))

    def at_speed(self, speed: float) -> "TabulatedCurve":
        """Scale the curve to another speed by the affinity laws: flows go as n, and heads as n².

        Parameters
        ----------
        speed : float
            The speed n, as a multiple of the speed that this curve is for.

        Returns
        -------
        TabulatedCurve
            The curve at that speed.
        """
        flows = tuple(basics.SIMILAR_FLOW(Q_r=flow, n=speed) for flow in self.flows)
        heads = tuple(basics.SIMILAR_HEAD(H_r=head, n=speed) for head in self.heads)
        return TabulatedCurve(flows, heads, self.straight)

    def flow_at(self, head: float) -> float:
        """Find the largest flow at which the pump gives a head.

        Parameters
        ----------
        head : float
            The head, in m.

        Returns
        -------
        float
            The flow, in m³/s; zero if the pump never reaches this head.
        """
        far = 2 * self.flows[-1]
        while np.any(self.head(far) > head):
            far *= 2
        # The root lies in the last piece that starts above the head.
        low, high = 0.0, 0.0
        for start, end in pairwise([0.0, *self.flows, far]):
            above = self.head(start) > head
            low, high = where(above, start, low), where(above, end, high)
        return root(lambda flow: self.head(flow) - head, low, high)

    @property
    def flow_range(self) -> tuple[float, float]:
        """The flows of the first and last points, in m³/s."""
        return self.flows[0], self.flows[-1]

    @property
    def first_flow(self) -> float:
        """The lowest flow at which the head is known and not extrapolated, in m³/s."""
        return self.flows[0]

    @property
    def duty_flow(self) -> float:
        """The flow of greatest hydraulic power within `flow_range`, in m³/s, to the nearest twentieth of the range."""
        first, last = self.flow_range
        flows = [first + share * (last - first) for share in np.linspace(0, 1, _DUTY_SAMPLES).tolist()]
        if self.pieces.shape[2] == 1:
            return flows[np.argmax(np.array(flows) * self.head(np.array(flows)))]
        powers = [flow * self.head(flow) for flow in flows]
        flow_table, power_table = np.split(stacked(flows + powers), 2)
        best = power_table.argmax(axis=0)
        return real(np.take_along_axis(flow_table, best[None], axis=0)[0])

    @property
    def peak_flow(self) -> float:
        """The flow past which the head never rises, in m³/s; zero if the curve never rises."""
        require_shape_kept()
        ends_of_rises = []
        for flow, (before, after) in zip(self.flows[1:], pairwise(self.heads), strict=True):
            ends_of_rises.append(where(after > before, flow, 0.0))
        return largest(*ends_of_rises)

    @property
    def peak_head(self) -> float:
        """The greatest head among the points, in m."""
        require_shape_kept()
        # The head goes through the equation because a replacement may scale it.
        return real(basics.PUMP_PIECE(H_k=largest(*self.heads), Q=0.0, Q_k=0.0, k_1=0.0, k_2=0.0, k_3=0.0))

    @property
    def steepest_rise(self) -> float:
        """Three times the steepest chord's slope, in s/m², which no rising part of a monotone cubic exceeds."""
        require_shape_kept()
        widths, rises = np.diff(self.pieces[:2, 1:], axis=1)
        chord = real((rises / widths).max(axis=0))
        return 3 * real(PIECE_SLOPE(k_1=chord, Q=0.0, Q_k=0.0, H_k=0.0, k_2=0.0, k_3=0.0))


AnyCurve = PumpCurve | TabulatedCurve


def require_shape_kept() -> None:
    """Refuse a replacement of `basics.PUMP_PIECE` that does more than scale it.

    A tabulated curve's peaks are found from its points, so a replacement must not move them.

    Raises
    ------
    ReplacementError
        If such a replacement is in force.
    """
    require_proportional(basics.PUMP_PIECE, *basics.PUMP_PIECE.symbols)


def _parabola(constant: float, linear: float, quadratic: float) -> tuple[float, float, float]:
    """The a, b and c of the pump curve that equals constant + linear · Q + quadratic · Q²."""
    a, b, c = (real(equation(H_k=constant, k_1=linear, k_2=quadratic)) for equation in _MATCHING)
    return a + 0.0, b, c  # adding zero turns −0.0 into 0.0


def no_pump() -> PumpCurve:
    """Make the curve of a flowing well, which has no pump.

    Returns
    -------
    PumpCurve
        A curve with no head at any flow.
    """
    return PumpCurve(*_parabola(0.0, 0.0, 0.0))


def _averaged(flows: Sequence[float], heads: Sequence[float]) -> list[tuple[float, float]]:
    """The (flow, head) points in order of flow, with the heads at equal flows averaged."""
    ordered = sorted(zip(flows, heads, strict=True), key=lambda point: point[0])
    points = []
    for flow, group in groupby(ordered, key=lambda point: point[0]):
        readings = [head for _, head in group]
        points.append((real(flow), real(sum(readings) / len(readings))))
    return points


def _pchip_slopes(width: np.ndarray, chord: np.ndarray) -> np.ndarray:
    """The slopes at the points by Fritsch and Butland's rule. scipy's cannot take other flows in each scenario."""
    before, after = 2 * width[1:] + width[:-1], width[1:] + 2 * width[:-1]
    with np.errstate(all="ignore"):
        inner = np.where(chord[:-1] * chord[1:] > 0, (before + after) / (before / chord[:-1] + after / chord[1:]), 0.0)

    def end(last: int, other: int) -> np.ndarray:
        slope = chord[last] + (chord[last] - chord[other]) * width[last] / (width[last] + width[other])
        return np.clip(slope, np.minimum(3 * chord[last], 0), np.maximum(3 * chord[last], 0))

    return np.vstack([end(0, 1), inner, end(-1, -2)])


def _polynomial(flows: Sequence[float], heads: Sequence[float], degree: int) -> list[float]:
    """The coefficients of the least-squares polynomial in the flow, from the constant term up."""
    flow_table, head_table = np.split(stacked([*flows, *heads]), 2)
    scale = flow_table.max(axis=0)
    powers = np.arange(degree + 1)
    vandermonde = (flow_table / scale).T[..., None] ** powers  # a matrix for each scenario
    coefficients = np.linalg.pinv(vandermonde) @ head_table.T[..., None]
    # Rounding drops the last digits, which depend on the linear-algebra library.
    return rows(coefficients[..., 0].T.round(10) / scale ** powers[:, None])


def free_flow(a: Any, b: Any, c: Any, lift: Any, linear_resistance: Any) -> Any:
    """Compute a pump's stable flow against a lift and a linear resistance alone.

    This is the larger root of c + b Q − a Q² = H₀ + B Q.

    Parameters
    ----------
    a, b, c : float or array
        The coefficients of the pump curve, in s²/m⁵, s/m² and m.
    lift : float or array
        The static head H₀, in m.
    linear_resistance : float or array
        The resistance B, in s/m², such as the drawdown per unit of flow.

    Returns
    -------
    float or array
        The flow, in m³/s; zero if there is no positive root.
    """
    with np.errstate(invalid="ignore", divide="ignore"):
        values = {"a": a, "b": np.float64(0) + b, "c": c, "H_0": lift, "B": linear_resistance}
        bends_down = np.less(_TERMS[2](**values), 0)
        flow = np.where(bends_down, _FREE_FLOW(**values), _FREE_FLOW_OF_A_LINE(**values))
    return np.fmax(flow, 0.0)


def operating_flow(curve: AnyCurve, system_head: Callable[[float], float]) -> float | None:
    """Find the flow at the operating point, where the pump's head equals the head that the system needs.

    If the curves cross more than once, the crossing at the largest flow is taken, which is a stable one.

    Parameters
    ----------
    curve : PumpCurve or TabulatedCurve
        The pump curve.
    system_head : callable
        Takes a flow in m³/s and returns the head needed, in m. The head must not fall as the flow grows.

    Returns
    -------
    float or None
        The flow, in m³/s, or None if the curves do not cross.

    Examples
    --------
    With H = 80 − 20000 Q² and a system curve of 53 + 10000 Q², the flow is √(27/30000) = 0.03 m³/s:

    >>> curve = PumpCurve(a=20_000.0, b=0.0, c=80.0)
    >>> round(operating_flow(curve, lambda flow: 53 + 10_000 * flow**2), 9)
    0.03
    >>> print(operating_flow(curve, lambda flow: 90 + 10_000 * flow**2))
    None
    """

    def surplus(flow: float) -> float:
        return real(curve.head(flow) - system_head(flow))

    # Past the pump's last peak the surplus only falls; before it, a crossing has to be searched for.
    high = curve.flow_at(system_head(0.0)) * (1 + 1e-9)
    peak = smallest(curve.peak_flow, high)
    low = peak
    if np.any(peak):
        for share in np.linspace(1, 0, _CROSSING_SAMPLES)[1:].tolist():
            bracketed = surplus(low) > 0
            if np.all(bracketed):
                break
            high = where(bracketed, high, low)
            low = where(bracketed, low, share * peak)
    surplus_at_low = surplus(low)
    if surplus_at_low > 0:
        return root(surplus, low, high, ends=(surplus_at_low, surplus(high)))
    return None
