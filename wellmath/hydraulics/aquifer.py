"""Transient drawdown around a pumped well: the well functions of Theis and of Hantush and Jacob.

The drawdown is s = Q W/(4 π T), where W is a well function of u = r² S/(4 T t). A straight boundary is represented
by an image well, which pumps for a no-flow boundary and injects for a constant-head boundary.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wellmath.equations import aquifer as eq
from wellmath.errors import InputError
from wellmath.language import tr

__all__ = ["IMAGES", "Aquifer", "hantush", "theis"]

# The sign of the image well of a no-flow boundary and of a constant-head boundary.
IMAGES = {"barrier": 1.0, "river": -1.0}
# Up to this argument the series loses no more than seven digits; beyond, Gauss-Laguerre quadrature takes over.
MAX_SERIES_ARGUMENT = 8.0
# Beyond this argument the well function is taken as zero, since exp(−u) is about to underflow.
_MAX_ARGUMENT = 700
_NODES, _WEIGHTS = np.polynomial.laguerre.laggauss(32)


def theis(u: Any) -> np.ndarray:
    """Compute Theis's well function for a confined aquifer.

    W(u) is the integral of exp(−y)/y from u to infinity, which is the exponential integral E₁(u).

    Parameters
    ----------
    u : float or array
        The dimensionless argument r² S/(4 T t); positive.

    Returns
    -------
    ndarray
        W(u), dimensionless, in the shape of `u`.

    Examples
    --------
    For a small u, the series is −γ − ln u + u − … = −0.57722 + 6.90776 + 0.00100 = 6.3315 at u = 0.001:

    >>> round(float(theis(0.001)), 4)
    6.3315
    """
    from scipy.special import exp1

    return np.asarray(exp1(u))


def _by_series(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """The leaky well function as the sum of (−v)ⁿ/n! · Eₙ₊₁(u), for v = β²/4u no greater than u."""
    integral, decay = theis(u), np.exp(-u)
    total, factor = integral.copy(), np.ones_like(u)
    for n in range(1, 60):
        integral = (decay - u * integral) / n
        factor = -factor * v / n
        total += factor * integral
        if np.abs(factor).max(initial=0.0) < 1e-13:
            break
    return total


def _by_quadrature(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """The leaky well function by Gauss-Laguerre quadrature, for a large u and v = β²/4u no greater than u."""
    y = u[:, None] + _NODES
    return np.exp(-u) * ((np.exp(-(u * v)[:, None] / y) / y) @ _WEIGHTS)


def hantush(u: Any, beta: Any) -> np.ndarray:
    """Compute Hantush and Jacob's well function for a leaky aquifer.

    W(u, β) is the integral of exp(−y − β²/(4y))/y from u to infinity.

    Parameters
    ----------
    u : float or array
        The dimensionless argument r² S/(4 T t); positive.
    beta : float or array
        The distance over the leakage factor, r/√(T c), where c is the resistance of the leaky layer.

    Returns
    -------
    ndarray
        W(u, β), dimensionless, in the broadcast shape of the arguments.

    Examples
    --------
    At u = β/2 the function is exactly the Bessel function K₀(β), and K₀(1) = 0.4210:

    >>> round(float(hantush(0.5, 1.0)), 4)
    0.421
    """
    from scipy.special import k0

    u, beta = np.broadcast_arrays(np.asarray(u, dtype=float), np.asarray(beta, dtype=float))
    # The values at u and at β²/4u add up to 2 K₀(β), so only the larger of those two arguments is evaluated.
    mirrored = beta**2 / (4 * u)
    larger, smaller = np.maximum(u, mirrored), np.minimum(u, mirrored)
    values = np.zeros(u.shape)
    near = larger <= MAX_SERIES_ARGUMENT
    far = ~near & (larger < _MAX_ARGUMENT)
    values[near] = _by_series(larger[near], smaller[near])
    values[far] = _by_quadrature(larger[far], smaller[far])
    late = mirrored > u
    values[late] = 2 * k0(beta[late]) - values[late]
    return values


@dataclass(frozen=True)
class Aquifer:
    """A uniform confined or leaky aquifer, with at most one straight boundary.

    Parameters
    ----------
    transmissivity : float
        The transmissivity T, in m²/s.
    storativity : float
        The storativity S, dimensionless.
    leakage_resistance : float, optional
        The resistance c of the leaky layer, in s: its thickness over its vertical conductivity. By default the
        aquifer is confined.
    boundary : {"barrier", "river"}, optional
        A no-flow boundary or a constant-head boundary. By default the aquifer is infinite.

    Raises
    ------
    InputError
        If the boundary is unknown.

    Examples
    --------
    At 20 m after 1000 s, u = 20² · 0.0001/(4 · 0.01 · 1000) = 0.001. By Theis's solution, 0.02 m³/s then lowers the
    level by Q W(u)/(4 π T) = 0.02 · 6.3315/(4 π · 0.01) = 1.008 m:

    >>> aquifer = Aquifer(transmissivity=0.01, storativity=1e-4)
    >>> round(0.02 * float(aquifer.response(distance=20.0, time=1000.0)), 3)
    1.008
    """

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
        """Compute the well function, `theis` or `hantush`, without the effect of the boundary.

        Parameters
        ----------
        distance : float or array
            The distance from the pumped well, in m.
        time : float or array
            The time since pumping began, in s.

        Returns
        -------
        ndarray
            The well function, dimensionless; zero where the time is not positive.
        """
        started = np.asarray(time) > 0
        u = eq.ARGUMENT(r=distance, S_a=self.storativity, T=self.transmissivity, t=np.where(started, time, 1.0))
        if self.leakage_resistance is None:
            return theis(u) * started
        return hantush(u, eq.LEAKAGE(r=distance, T=self.transmissivity, c_l=self.leakage_resistance)) * started

    def response(self, distance: Any, time: Any, image_distance: Any = None) -> np.ndarray:
        """Compute the drawdown per unit of a constant flow, (W(r) ± W(r_image))/(4 π T).

        Parameters
        ----------
        distance : float or array
            The distance from the pumped well, in m.
        time : float or array
            The time since pumping began, in s.
        image_distance : float or array, optional
            The distance from the image well, in m. It is needed only if the aquifer has a boundary.

        Returns
        -------
        ndarray
            The drawdown per unit of flow, in s/m².
        """
        function = self.well_function(distance, time)
        if self.boundary:
            function = function + IMAGES[self.boundary] * self.well_function(image_distance, time)
        return np.asarray(eq.CONE(Q=1.0, W_u=function, T=self.transmissivity))
