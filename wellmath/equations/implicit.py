"""The root of an equation that has no closed form, as a function that can be evaluated and differentiated.

The range is scanned on a coarse grid for a change of sign, which also shows whether there are several roots. The
root is then refined by Newton's method, safeguarded by bisection. Every element of an array is solved at once.
"""

from collections.abc import Callable
from functools import cached_property
from itertools import count, pairwise
from typing import Any

import numpy as np
import sympy as sp

from wellmath.equations.functions import compiled, like
from wellmath.equations.symbols import EquationError, Implicit
from wellmath.errors import NotConvergedError
from wellmath.language import phrase, tr
from wellmath.text import Text

FARTHEST = 1e20
# The range is searched for changes of sign in this many parts. Two roots within one part are missed.
PARTS = 48
MAX_STEPS = 100
TOLERANCE = 1e-14

_NO_ROOT = phrase(
    "the equation has no root for {symbol} between {low} and {high} at {values} (in SI); widen `between`, or leave it "
    "out"
)
_SEVERAL_ROOTS = phrase(
    "the equation has several roots for {symbol} between {low} and {high} at {values} (in SI); choose one by `between`"
)
_NUMBERS = count()


class _Search:
    """The search for the root of difference = 0, called with the values of the parameters.

    It runs along a `position`: the logarithm of the unknown, or its inverse hyperbolic sine if the range is not all
    positive. So a range may span many powers of ten.
    """

    def __init__(self, difference: Any, unknown: Any, parameters: list[Any], between: tuple[float, float]) -> None:
        self.difference = difference
        self.unknown = unknown
        self.parameters = parameters
        self.between = between
        self.logarithmic = between[0] > 0
        ends = np.log(between) if self.logarithmic else np.arcsinh(between)
        self.grid = np.linspace(ends[0], ends[1], PARTS + 1)

    @cached_property
    def _functions(self) -> list[Callable[..., Any]]:
        """The difference and its derivative by the unknown, as numpy functions."""
        symbols = [self.unknown, *self.parameters]
        return [compiled(symbols, self.difference), compiled(symbols, self.difference.diff(self.unknown))]

    def _value(self, position: Any) -> Any:
        return np.exp(position) if self.logarithmic else np.sinh(position)

    def _residual(self, position: Any, values: Any) -> Any:
        return self._functions[0](self._value(position), *values)

    def _slope(self, position: Any, values: Any) -> Any:
        stretch = np.exp(position) if self.logarithmic else np.cosh(position)
        return self._functions[1](self._value(position), *values) * stretch

    def _refuse(self, words: str, failed: Any, values: Any) -> None:
        """Raise an error in these words, with the values of the first element that `failed`, if any did."""
        if np.any(failed):
            first = np.argmax(failed)
            pairs = zip(self.parameters, values, strict=True)
            given = ", ".join(f"{symbol.name} = {value.flat[first]:.4g}" for symbol, value in pairs)
            low, high = (f"{end:g}" for end in self.between)
            raise NotConvergedError(Text(words, symbol=self.unknown.name, low=low, high=high, values=given))

    def _bracket(self, values: Any) -> tuple[Any, Any, Any]:
        """Where the part with a change of sign starts, the larger residual at its ends, and the count of changes."""
        start: Any = np.nan
        greatest: Any = np.nan
        roots = np.int64(0)
        residuals = ((position, self._residual(position, values)) for position in self.grid)
        for (position, before), (_, after) in pairwise(residuals):
            crosses = ((before < 0) & (after >= 0)) | ((before > 0) & (after <= 0))
            if position == self.grid[0]:
                crosses = crosses | (before == 0)
            if np.any(crosses):
                start = np.where(crosses, position, start)
                roots = roots + crosses
                greatest = np.where(crosses, np.maximum(abs(before), abs(after)), greatest)
        return start, greatest, roots

    def _refined(self, low: Any, values: Any) -> Any:
        """The root's position in the part that starts at `low`, by Newton's method safeguarded by bisection."""
        step = self.grid[1] - self.grid[0]
        high = low + step
        position = low + step / 2
        sign_at_low = np.sign(self._residual(low, values))
        for _ in range(MAX_STEPS):
            residual = self._residual(position, values)
            below_root = np.sign(residual) == sign_at_low
            low = np.where(below_root, position, low)
            high = np.where(below_root, high, position)
            newton = position - residual / self._slope(position, values)
            tolerance = 100 * (TOLERANCE * (1 + abs(position)))
            in_bracket = (low <= newton) & (newton <= high)
            converging = abs(newton - position) <= np.maximum(step / 2, tolerance)
            next_position = np.where(in_bracket & converging, newton, (low + high) / 2)
            step = abs(next_position - position)
            position = next_position
            if not np.any(step > tolerance):
                break
        return position

    def __call__(self, *arguments: Any) -> Any:
        values = np.broadcast_arrays(*(np.asarray(argument, dtype=float) for argument in arguments))
        # As in any formula, NaN in gives NaN out.
        given = np.isfinite(sum(values))
        with np.errstate(all="ignore"):
            start, greatest, roots = self._bracket(values)
            self._refuse(_SEVERAL_ROOTS, given & (roots > 1), values)
            position = self._refined(start + np.zeros(np.shape(given)), values)
            # The sign changes at a pole or a jump too.
            self._refuse(_NO_ROOT, given & ~(abs(self._residual(position, values)) <= 1e-6 * greatest), values)
        return like(arguments, self._value(position))


def implicit_root(left: Any, right: Any, unknown: Any, between: tuple[float, float] | None) -> Any:
    """The value of the unknown at which the sides are equal, as a function of their other symbols."""
    left, right = sp.sympify(left), sp.sympify(right)
    symbols = left.free_symbols | right.free_symbols
    if unknown not in symbols:
        raise EquationError(tr("the equation has no symbol {symbol}", symbol=unknown.name))
    low, high = between or (-FARTHEST, FARTHEST)
    if unknown.is_positive and low <= 0:
        low = 1 / FARTHEST
    if not -np.inf < low < high < np.inf:
        raise EquationError(tr("`between` takes two finite values, the lower one first"))
    parameters = sorted(symbols - {unknown}, key=lambda symbol: symbol.name)
    members = {
        "sides": (left, right),
        "unknown": unknown,
        "parameters": parameters,
        "is_real": True,
        "_imp_": staticmethod(_Search(left - right, unknown, parameters, (low, high))),
    }
    if low > 0:
        members["is_positive"] = True
    # lambdify tells functions apart by name.
    return type(f"root_{next(_NUMBERS)}", (Implicit,), members)(*parameters)
