"""A bracketed root in every scenario at once, by Chandrupatla's method.

Each step uses inverse quadratic interpolation through the last three points where the function is smooth enough
for it, and bisection elsewhere. scipy's array version will not do, because it hands its function only the unsolved
scenarios, while our functions hold a `Batch` of all of them.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from wellmath.batch import real, where
from wellmath.errors import NotConvergedError
from wellmath.text import Text

__all__ = ["root"]

MAX_STEPS = 200


def root(
    function: Callable[[Any], Any], low: Any, high: Any, tolerance: float = 1e-13, ends: tuple[Any, Any] | None = None
) -> Any:
    """Find a root of a function between two points at which its signs differ.

    Parameters
    ----------
    function : callable
        Takes a float or a `Batch` and returns the same.
    low, high : float or Batch
        The ends of the bracket. The change of sign between them is not checked.
    tolerance : float, optional
        The step at which the search stops, as a share of the bracket's width.
    ends : pair of float or Batch, optional
        The function's values at `low` and `high`, if they are already known.

    Returns
    -------
    float or Batch
        The root.

    Raises
    ------
    NotConvergedError
        If the search does not stop within `MAX_STEPS` steps.

    Examples
    --------
    The root of x² − 2 is √2:

    >>> round(root(lambda x: x * x - 2, 0.0, 2.0), 9)
    1.414213562
    """
    # a is the newest point, b lies across the root from it, and c is the point that was last dropped.
    a, b = low, high
    f_a, f_b = ends or (function(low), function(high))
    min_step = tolerance * abs(high - low)
    done = False
    with np.errstate(all="ignore"):
        # The next point lies this share of the way from a to b. The first is by false position.
        share = np.fmin(np.fmax(np.divide(f_a, f_a - f_b), 0.01), 0.99)
        for _ in range(MAX_STEPS):
            new = real(a + share * (b - a))
            f_new = np.float64(0) + function(new)  # a numpy number, which may be divided by zero
            same_sign = (f_new > 0) == (f_a > 0)
            c, f_c = where(same_sign, a, b), where(same_sign, f_a, f_b)
            b, f_b = where(same_sign, b, a), where(same_sign, f_b, f_a)
            a, f_a = new, f_new

            xi = np.divide(a - b, c - b)
            phi = (f_a - f_b) / (f_c - f_b)
            smooth = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
            interpolated = f_a / (f_b - f_a) * f_c / (f_b - f_c)
            interpolated = interpolated + np.divide(c - a, b - a) * f_a / (f_c - f_a) * f_b / (f_c - f_b)
            share = where(smooth, interpolated, 0.5)
            share = where(done | (f_a == 0), 0.0, share)
            done = abs(share * (b - a)) <= min_step
            if np.asarray(done).all():
                return real(a + share * (b - a))
    raise NotConvergedError(Text("the search for an operating point did not converge"))
