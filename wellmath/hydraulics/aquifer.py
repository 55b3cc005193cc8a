"""Theis's and Hantush's well functions, and an aquifer's answer to a unit of flow."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wellmath.equations import aquifer as eq
from wellmath.errors import InputError
from wellmath.language import tr

# The sign of a boundary's image well.
IMAGES = {"barrier": 1.0, "river": -1.0}
# Up to this argument the series loses no more than seven digits; beyond, Gauss and Laguerre's rule takes over.
LARGEST_IN_SERIES = 8.0
_NODES, _WEIGHTS = np.polynomial.laguerre.laggauss(32)


def theis(u: Any) -> np.ndarray:
    from scipy.special import exp1

    return np.asarray(exp1(u))


def _by_series(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """The sum of (−v)ⁿ/n! · Eₙ₊₁(u), for v no greater than u."""
    integral, decay = theis(u), np.exp(-u)
    total, factor = integral.copy(), np.ones_like(u)
    for n in range(1, 60):
        integral, factor = (decay - u * integral) / n, -factor * v / n
        total += factor * integral
        if np.abs(factor).max(initial=0.0) < 1e-13:
            break
    return total


def _by_quadrature(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    y = u[:, None] + _NODES
    return np.exp(-u) * ((np.exp(-(u * v)[:, None] / y) / y) @ _WEIGHTS)


def hantush(u: Any, beta: Any) -> np.ndarray:
    """The integral from u to infinity of exp(−y − β²/4y)/y. Its values at u and at β²/4u add up to 2 K₀(β)."""
    from scipy.special import k0

    u, beta = np.broadcast_arrays(np.asarray(u, dtype=float), np.asarray(beta, dtype=float))
    mirrored = beta**2 / (4 * u)
    larger, smaller = np.maximum(u, mirrored), np.minimum(u, mirrored)
    found = np.zeros(u.shape)
    near = larger <= LARGEST_IN_SERIES
    far = ~near & (larger < 700)
    found[near] = _by_series(larger[near], smaller[near])
    found[far] = _by_quadrature(larger[far], smaller[far])
    late = mirrored > u
    found[late] = 2 * k0(beta[late]) - found[late]
    return found


@dataclass(frozen=True)
class Aquifer:
    """Confined, or leaky if it has a `leakage_resistance`. `boundary` is one of IMAGES, if there is one."""

    transmissivity: float
    storativity: float
    leakage_resistance: float | None = None
    boundary: str | None = None

    def __post_init__(self) -> None:
        if self.boundary and self.boundary not in IMAGES:
            raise InputError(
                tr(
                    "The boundary '{boundary}' is unknown. Use one of these: {names}.",
                    boundary=self.boundary,
                    names=", ".join(IMAGES),
                )
            )

    def well_function(self, distance: Any, time: Any) -> np.ndarray:
        """Zero until the time is positive."""
        started = np.asarray(time) > 0
        u = eq.ARGUMENT(r=distance, S_a=self.storativity, T=self.transmissivity, t=np.where(started, time, 1.0))
        if self.leakage_resistance is None:
            return theis(u) * started
        return hantush(u, eq.LEAKAGE(r=distance, T=self.transmissivity, c_l=self.leakage_resistance)) * started

    def response(self, distance: Any, time: Any, image_distance: Any = None) -> np.ndarray:
        """The drawdown per unit of flow, this long after that began."""
        function = self.well_function(distance, time)
        if self.boundary:
            function = function + IMAGES[self.boundary] * self.well_function(image_distance, time)
        return np.asarray(eq.CONE(Q=1.0, W_u=function, T=self.transmissivity))
