"""A well's drawdown law, s = Q/q + C Q_t² (Q/Q_t)^P, and its fit to a step-drawdown test.

With P = 2 this is Jacob's law, s = Q/q + C Q², which is fitted as a straight line of s/Q on Q. If that line fits
poorly and there are enough steps, Rorabaugh's exponent P is chosen from a grid for the least relative errors.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from wellmath.batch import largest, real, stacked
from wellmath.equations import Equation, basics
from wellmath.equations.replacing import require_proportional

__all__ = ["LEVEL_RESOLUTION", "WellLaw", "fitted", "require_fitted_form"]

# These limits are our own. Jacob's law fits poorly if it misses a step both by over this share of its drawdown
MAX_JACOB_ERROR = 0.02
# and by more than a level can be read with a tape, in m.
LEVEL_RESOLUTION = 0.02
# Rorabaugh's exponent is then taken if it divides the largest relative error by at least this,
MIN_IMPROVEMENT = 3
# and the test has this many steps at different flows.
MIN_STEPS = 4
EXPONENTS = np.arange(150, 401) / 100
_CAPACITY = basics.DRAWDOWN.solved_for(basics.q)


@dataclass(frozen=True)
class WellLaw:
    """A well's drawdown as a function of its flow, s = Q/q + C Q_t² (Q/Q_t)^P.

    Parameters
    ----------
    capacity : float
        The specific capacity q without the well loss, in m²/s.
    loss : float, optional
        The coefficient of well loss C, in s²/m⁵, at the flow `loss_flow`.
    exponent : float, optional
        The exponent P of the well loss: 2 in Jacob's law, and any other value in Rorabaugh's.
    loss_flow : float, optional
        The flow Q_t at which C is stated, in m³/s. It has no effect if the exponent is 2.

    Examples
    --------
    Q/q + C Q² = 0.02/0.005 + 2500 · 0.02² = 5 m:

    >>> round(WellLaw(capacity=0.005, loss=2500.0).drawdown(0.02), 9)
    5.0
    """

    capacity: float
    loss: float = 0.0
    exponent: float = 2.0
    loss_flow: float = 1.0

    @property
    def is_jacobs(self) -> bool:
        """Whether this is Jacob's law, with an exponent of 2 in every scenario."""
        return bool(np.all(np.asarray(self.exponent) == 2))

    @property
    def equation(self) -> Equation:
        """The equation of the whole drawdown, with Jacob's or Rorabaugh's well loss."""
        return basics.TOTAL_DRAWDOWN if self.is_jacobs else basics.RORABAUGH_DRAWDOWN

    @property
    def values(self) -> dict[str, float]:
        """The SI values of the symbols q, C_w, P and Q_t in the equations of drawdown, by name."""
        return {"q": self.capacity, "C_w": self.loss, "P": self.exponent, "Q_t": self.loss_flow}

    def well_loss(self, flow: Any) -> Any:
        """Compute the well loss, C Q_t² (Q/Q_t)^P.

        Parameters
        ----------
        flow : float or array
            The flow, in m³/s.

        Returns
        -------
        float or array
            The well loss, in m.
        """
        law = basics.WELL_LOSS if self.is_jacobs else basics.RORABAUGH_LOSS
        return law(Q=flow, **self.values)

    def drawdown(self, flow: Any, interference: float = 1.0) -> Any:
        """Compute the drawdown in the well: the aquifer loss Q/(η q) and the well loss.

        Parameters
        ----------
        flow : float or array
            The flow, in m³/s.
        interference : float, optional
            The interference factor η, by which neighbouring wells reduce the specific capacity; 1 for a lone well.

        Returns
        -------
        float or array
            The drawdown, in m.
        """
        return basics.DRAWDOWN(Q=flow, eta=interference, q=self.capacity) + self.well_loss(flow)

    def capacity_at(self, flow: Any) -> Any:
        """Compute the apparent specific capacity at a flow: Q/s, with the well loss included in s.

        Parameters
        ----------
        flow : float or array
            The flow, in m³/s.

        Returns
        -------
        float or array
            The specific capacity, in m²/s, that would give the same drawdown with no well loss.
        """
        return _CAPACITY(Q=flow, eta=1.0, s=self.drawdown(flow))


def require_fitted_form() -> None:
    """Refuse a replacement that changes the form of the drawdown law, in which the fitted q and C would mean nothing.

    Raises
    ------
    ReplacementError
        If a replacement in force changes how the drawdown or the well loss depends on Q, q or C.
    """
    for law in (basics.DRAWDOWN, basics.WELL_LOSS, basics.RORABAUGH_LOSS):
        require_proportional(law, basics.Q, basics.q, basics.C_w)


def _line(x: np.ndarray, y: np.ndarray, weights: Any = 1.0) -> tuple[np.ndarray, np.ndarray]:
    """The least-squares intercept and slope along the first axis. A falling line is made level: no well loss."""
    weights = weights * np.ones_like(y) / (weights * np.ones_like(y)).sum(axis=0)
    mean_x, mean_y = (weights * x).sum(axis=0), (weights * y).sum(axis=0)
    slope = (weights * (x - mean_x) * y).sum(axis=0) / (weights * (x - mean_x) ** 2).sum(axis=0)
    slope = np.maximum(slope, 0.0)
    return mean_y - slope * mean_x, slope


@dataclass(frozen=True)
class _RorabaughFit:
    """The law s/Q = intercept + slope · (Q/Q_max)^(exponent − 1) in each scenario, and its largest relative error."""

    exponent: np.ndarray
    intercept: np.ndarray
    slope: np.ndarray
    error: np.ndarray


def _rorabaugh(relative_flow: np.ndarray, specific_drawdown: np.ndarray) -> _RorabaughFit:
    """The fit with the least sum of squared relative errors among EXPONENTS; zeros if no intercept is positive."""
    scenarios = specific_drawdown.shape[1]
    best = np.zeros((4, scenarios))
    least_squares = np.full(scenarios, np.inf)
    for exponent in EXPONENTS:
        x = relative_flow ** (exponent - 1)
        intercept, slope = _line(x, specific_drawdown, specific_drawdown**-2)
        errors = np.abs((intercept + slope * x) / specific_drawdown - 1)
        squares = np.where(intercept > 0, (errors**2).sum(axis=0), np.inf)
        candidate = [exponent + 0 * slope, intercept, slope, errors.max(axis=0)]
        best = np.where(squares < least_squares, candidate, best)
        least_squares = np.minimum(squares, least_squares)
    return _RorabaughFit(*best)


def fitted(flows: Sequence[float], drawdowns: Sequence[float]) -> WellLaw:
    """Fit a drawdown law to a step-drawdown test: Jacob's, or Rorabaugh's if that fits much better.

    Parameters
    ----------
    flows : sequence of float
        The flow of each step, in m³/s. At least two must differ.
    drawdowns : sequence of float
        The drawdown of each step, in m.

    Returns
    -------
    WellLaw
        The law, with `loss_flow` at the largest flow of the test. A negative `capacity` means that no law fits.

    Examples
    --------
    These steps lie on s = Q/0.005 + 2500 Q²:

    >>> law = fitted([0.01, 0.02, 0.04], [2.25, 5.0, 12.0])
    >>> round(law.capacity, 9), round(law.loss, 6), law.exponent
    (0.005, 2500.0, 2.0)
    """
    require_fitted_form()
    flow, drawdown = np.split(stacked([*flows, *drawdowns]), 2)
    max_flow = flow.max(axis=0)
    relative_flow = flow / max_flow
    specific_drawdown = drawdown / flow
    intercept, slope = _line(relative_flow, specific_drawdown)
    exponent = np.full_like(slope, 2.0)

    errors = np.abs((intercept + slope * relative_flow) * flow - drawdown)
    jacob_is_poor = (errors > np.maximum(MAX_JACOB_ERROR * drawdown, LEVEL_RESOLUTION)).any(axis=0) | (intercept <= 0)
    distinct_steps = 1 + (np.diff(np.sort(relative_flow, axis=0), axis=0) > 0.01).sum(axis=0)
    try_rorabaugh = jacob_is_poor & (distinct_steps >= MIN_STEPS)
    if try_rorabaugh.any():
        rorabaugh = _rorabaugh(relative_flow, specific_drawdown)
        much_closer = MIN_IMPROVEMENT * rorabaugh.error <= (errors / drawdown).max(axis=0)
        inside_grid = (EXPONENTS[0] < rorabaugh.exponent) & (rorabaugh.exponent < EXPONENTS[-1])
        taken = try_rorabaugh & (much_closer | (intercept <= 0)) & inside_grid
        exponent = np.where(taken, rorabaugh.exponent, exponent)
        intercept = np.where(taken, rorabaugh.intercept, intercept)
        slope = np.where(taken, rorabaugh.slope, slope)
    capacity = np.divide(1.0, intercept, out=np.full_like(intercept, -1.0), where=intercept > 0)
    return WellLaw(real(capacity), real(slope / max_flow), real(exponent), largest(*flows))
