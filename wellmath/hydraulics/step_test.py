"""A well's drawdown law, s = Q/q + C Q_t² (Q/Q_t)^P, and its fit to the steps of a test."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from wellmath.batch import largest, real, stacked
from wellmath.equations import Equation, basics
from wellmath.equations.replacing import require_proportional

# These limits are our own. Rorabaugh's exponent is taken where Jacob's square misses a step by over this share of its
# drawdown and by more than a tape can be read, and where the exponent cuts the largest miss to a third.
JACOBS_MISS, TAPE, CUT = 0.02, 0.02, 3
MIN_STEPS = 4
EXPONENTS = np.arange(150, 401) / 100
_CAPACITY = basics.DRAWDOWN.solved_for(basics.q)


@dataclass(frozen=True)
class WellLaw:
    """`loss` is the coefficient of well loss at `loss_flow`; with an exponent of 2 it is the same at any flow."""

    capacity: float
    loss: float = 0.0
    exponent: float = 2.0
    loss_flow: float = 1.0

    @property
    def is_jacobs(self) -> bool:
        return bool(np.all(np.asarray(self.exponent) == 2))

    @property
    def equation(self) -> Equation:
        """Of the whole drawdown."""
        return basics.TOTAL_DRAWDOWN if self.is_jacobs else basics.RORABAUGH_DRAWDOWN

    @property
    def values(self) -> dict[str, float]:
        """Of the symbols in the equations of drawdown."""
        return {"q": self.capacity, "C_w": self.loss, "P": self.exponent, "Q_t": self.loss_flow}

    def well_loss(self, flow: Any) -> Any:
        law = basics.WELL_LOSS if self.is_jacobs else basics.RORABAUGH_LOSS
        return law(Q=flow, **self.values)

    def drawdown(self, flow: Any, interference: float = 1.0) -> Any:
        return basics.DRAWDOWN(Q=flow, eta=interference, q=self.capacity) + self.well_loss(flow)

    def capacity_at(self, flow: Any) -> Any:
        """The specific capacity that would give the same drawdown at this flow with no well loss."""
        return _CAPACITY(Q=flow, eta=1.0, s=self.drawdown(flow))


def require_fitted_form() -> None:
    """The fit's q and C mean nothing in a law of another form."""
    for law in (basics.DRAWDOWN, basics.WELL_LOSS, basics.RORABAUGH_LOSS):
        require_proportional(law, basics.Q, basics.q, basics.C_w)


def _line(x: np.ndarray, y: np.ndarray, weights: Any = 1.0) -> tuple[np.ndarray, np.ndarray]:
    """Intercept and slope by least squares along the first axis. A falling line is no well loss, and is laid level."""
    weights = weights * np.ones_like(y) / (weights * np.ones_like(y)).sum(axis=0)
    mean_x, mean_y = (weights * x).sum(axis=0), (weights * y).sum(axis=0)
    slope = (weights * (x - mean_x) * y).sum(axis=0) / (weights * (x - mean_x) ** 2).sum(axis=0)
    slope = np.maximum(slope, 0.0)
    return mean_y - slope * mean_x, slope


def _rorabaugh(shares: np.ndarray, ratios: np.ndarray) -> np.ndarray:
    """For each scenario: the exponent, intercept and slope with the least relative misses, and the largest of those."""
    best, least = np.zeros((4, ratios.shape[1])), np.full(ratios.shape[1], np.inf)
    for exponent in EXPONENTS:
        x = shares ** (exponent - 1)
        intercept, slope = _line(x, ratios, ratios**-2)
        misses = np.abs((intercept + slope * x) / ratios - 1)
        squares = np.where(intercept > 0, (misses**2).sum(axis=0), np.inf)
        best = np.where(squares < least, [exponent + 0 * slope, intercept, slope, misses.max(axis=0)], best)
        least = np.minimum(squares, least)
    return best


def fitted(flows: Sequence[float], drawdowns: Sequence[float]) -> WellLaw:
    """Jacob's line of s/Q on Q, unless the steps ask for another exponent. No law fits if the capacity is negative."""
    require_fitted_form()
    flow, drawdown = np.split(stacked([*flows, *drawdowns]), 2)
    greatest, ratios = flow.max(axis=0), drawdown / flow
    shares = flow / greatest
    intercept, slope = _line(shares, ratios)
    exponent = np.full_like(slope, 2.0)

    misses = np.abs((intercept + slope * shares) * flow - drawdown)
    poor = (misses > np.maximum(JACOBS_MISS * drawdown, TAPE)).any(axis=0) | (intercept <= 0)
    poor &= (np.diff(np.sort(shares, axis=0), axis=0) > 0.01).sum(axis=0) >= MIN_STEPS - 1
    if poor.any():
        other, other_intercept, other_slope, other_miss = _rorabaugh(shares, ratios)
        closer = CUT * other_miss <= (misses / drawdown).max(axis=0)
        taken = poor & (closer | (intercept <= 0)) & (EXPONENTS[0] < other) & (other < EXPONENTS[-1])
        exponent = np.where(taken, other, exponent)
        intercept, slope = np.where(taken, other_intercept, intercept), np.where(taken, other_slope, slope)
    capacity = np.divide(1.0, intercept, out=np.full_like(intercept, -1.0), where=intercept > 0)
    return WellLaw(real(capacity), real(slope / greatest), real(exponent), largest(*flows))
