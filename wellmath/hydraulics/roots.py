"""A bracketed root in every scenario at once. scipy's array version hands its function only the unsolved ones."""

from collections.abc import Callable
from typing import Any

import numpy as np

from wellmath.batch import real, where
from wellmath.errors import NotConvergedError
from wellmath.text import Text

MAX_STEPS = 200


def root(
    function: Callable[[Any], Any], low: Any, high: Any, tolerance: float = 1e-13, ends: tuple[Any, Any] | None = None
) -> Any:
    """Chandrupatla's method, to a `tolerance` relative to the bracket. `ends` has its values there, if known.

    >>> round(root(lambda x: x * x - 2, 0.0, 2.0), 9)
    1.414213562
    """
    # a is the newest point, b lies across the root from it, and c is the one that was dropped.
    (a, b), (at_a, at_b) = (low, high), ends or (function(low), function(high))
    least, done = tolerance * abs(high - low), False
    with np.errstate(all="ignore"):
        share = np.fmin(np.fmax(np.divide(at_a, at_a - at_b), 0.01), 0.99)
        for _ in range(MAX_STEPS):
            new = real(a + share * (b - a))
            at_new = np.float64(0) + function(new)
            same = (at_new > 0) == (at_a > 0)
            c, at_c, b, at_b = where(same, a, b), where(same, at_a, at_b), where(same, b, a), where(same, at_b, at_a)
            a, at_a = new, at_new
            xi, phi = np.divide(a - b, c - b), (at_a - at_b) / (at_c - at_b)
            inverse = at_a / (at_b - at_a) * at_c / (at_b - at_c)
            inverse = inverse + np.divide(c - a, b - a) * at_a / (at_c - at_a) * at_b / (at_c - at_b)
            share = where((phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi), inverse, 0.5)
            share = where(done | (at_a == 0), 0.0, share)
            done = abs(share * (b - a)) <= least
            if np.asarray(done).all():
                return real(a + share * (b - a))
    raise NotConvergedError(Text("the search for an operating point did not converge"))
