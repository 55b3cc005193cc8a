"""Refusing a negative value for a symbol that is declared positive.

sympy simplifies an expression as it is written: for a positive Q, `Abs(Q)` is `Q` and `Min(Q, 0)` is 0 before any
equation sees them. The expression cannot be restored, so an equation that a user wrote refuses negative values. Ours
hide no such function, and the solvers may evaluate them at any trial value.
"""

import sys
from typing import Any

import numpy as np

from wellmath.batch import Batch


def called_by_user() -> bool:
    """Whether the code that called a function of `wellmath.equations` is outside wellmath."""
    frame: Any = sys._getframe(2)
    module = frame.f_globals.get("__name__", "")
    # A helper such as `basics.between` passes on its caller's expressions, while a module's own body declares ours.
    while module.startswith("wellmath.equations.") and frame.f_code.co_name != "<module>":
        frame = frame.f_back
        module = frame.f_globals.get("__name__", "")
    return not module.startswith("wellmath.")


def negative_in(value: Any) -> float | None:
    """The lowest value of a number or an array if that value is negative, and otherwise None."""
    if isinstance(value, float | int | np.floating | np.integer):
        return float(value) if value < 0 else None
    if not isinstance(value, np.ndarray):
        if not hasattr(value, "__array__"):
            return None
        value = np.asarray(value)
    if value.dtype.kind not in "fi":
        return None
    negative = value < 0
    # The truth of a batch splits it, so that only the scenarios with a negative value are refused.
    any_negative = bool(negative) if isinstance(negative, Batch) else np.count_nonzero(negative) > 0
    if any_negative:
        return float(np.nanmin(np.asarray(value)))
    return None
