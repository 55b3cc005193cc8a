"""The root of an equation that has no closed form, as a function that can be evaluated and differentiated."""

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

_NONE = phrase(
    "the equation has no root for {symbol} between {low} and {high} at {values} (in SI); widen `between`, or leave it "
    "out"
)
_SEVERAL = phrase(
    "the equation has several roots for {symbol} between {low} and {high} at {values} (in SI); choose one by `between`"
)
_NUMBERS = count()


class _Search:
    """Runs along the logarithm of a positive unknown, so that a range may span many powers of ten."""

    def __init__(self, difference: Any, unknown: Any, parameters: list[Any], between: tuple[float, float]) -> None:
        self.difference, self.unknown, self.parameters, self.between = difference, unknown, parameters, between
        self.logarithmic = between[0] > 0
        ends = np.log(between) if self.logarithmic else np.arcsinh(between)
        self.grid = np.linspace(ends[0], ends[1], PARTS + 1)

    @cached_property
    def _functions(self) -> list[Callable[..., Any]]:
        symbols = [self.unknown, *self.parameters]
        return [compiled(symbols, one) for one in (self.difference, self.difference.diff(self.unknown))]

    def _value(self, place: Any) -> Any:
        return np.exp(place) if self.logarithmic else np.sinh(place)

    def _miss(self, place: Any, values: Any) -> Any:
        return self._functions[0](self._value(place), *values)

    def _slope(self, place: Any, values: Any) -> Any:
        stretch = np.exp(place) if self.logarithmic else np.cosh(place)
        return self._functions[1](self._value(place), *values) * stretch

    def _refuse(self, words: str, failed: Any, values: Any) -> None:
        if np.any(failed):
            first = np.argmax(failed)
            pairs = zip(self.parameters, values, strict=True)
            given = ", ".join(f"{symbol.name} = {value.flat[first]:.4g}" for symbol, value in pairs)
            low, high = (f"{end:g}" for end in self.between)
            raise NotConvergedError(Text(words, symbol=self.unknown.name, low=low, high=high, values=given))

    def _bracket(self, values: Any) -> tuple[Any, Any, Any]:
        """The start of the part in which the sign changes, the greater miss at its ends, and how many parts do so."""
        start: Any = np.nan
        greatest: Any = np.nan
        roots = np.int64(0)
        misses = ((place, self._miss(place, values)) for place in self.grid)
        for (place, before), (_, after) in pairwise(misses):
            crosses = ((before < 0) & (after >= 0)) | ((before > 0) & (after <= 0))
            if place == self.grid[0]:
                crosses = crosses | (before == 0)
            if np.any(crosses):
                start, roots = np.where(crosses, place, start), roots + crosses
                greatest = np.where(crosses, np.maximum(abs(before), abs(after)), greatest)
        return start, greatest, roots

    def _refined(self, low: Any, values: Any) -> Any:
        """Newton's method, which halves the bracket instead of leaving it or creeping."""
        step = self.grid[1] - self.grid[0]
        high, place, at_low = low + step, low + step / 2, np.sign(self._miss(low, values))
        for _ in range(MAX_STEPS):
            miss = self._miss(place, values)
            below = np.sign(miss) == at_low
            low, high = np.where(below, place, low), np.where(below, high, place)
            newton, least = place - miss / self._slope(place, values), TOLERANCE * (1 + abs(place))
            sound = (low <= newton) & (newton <= high) & (abs(newton - place) <= np.maximum(step / 2, 100 * least))
            new = np.where(sound, newton, (low + high) / 2)
            step, place = abs(new - place), new
            if not np.any(step > 100 * least):
                break
        return place

    def __call__(self, *arguments: Any) -> Any:
        values = np.broadcast_arrays(*(np.asarray(one, dtype=float) for one in arguments))
        # As in any formula, NaN in gives NaN out.
        given = np.isfinite(sum(values))
        with np.errstate(all="ignore"):
            start, greatest, roots = self._bracket(values)
            self._refuse(_SEVERAL, given & (roots > 1), values)
            place = self._refined(start + np.zeros(np.shape(given)), values)
            # The sign changes at a pole or a jump too.
            self._refuse(_NONE, given & ~(abs(self._miss(place, values)) <= 1e-6 * greatest), values)
        return like(arguments, self._value(place))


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
