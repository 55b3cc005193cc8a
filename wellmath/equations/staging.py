"""Equations that are evaluated again and again in one symbol, with all the rest of them worked out beforehand."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import sympy as sp

from wellmath.equations.equation import Equation
from wellmath.equations.functions import compiled
from wellmath.equations.symbols import CONSTANTS, in_si


class Staged:
    """`varying` takes a value of the symbol, then what `fixed` gave, and gives each equation's right side.

    >>> a, b, x, y = sp.symbols("a b x y")
    >>> both = Staged([Equation(y, a * b * x + a), Equation(y, x**b)], x)
    >>> both.varying(10, *both.fixed({"a": 2, "b": 3}))
    (62, 1000)
    """

    def __init__(self, equations: Sequence[Equation], symbol: Any) -> None:
        self._symbol, self._parts = symbol, dict[Any, Any]()
        rests = sp.Tuple(*(self._without_fixed(in_si(one.right)) for one in equations))
        self.varying = compiled([symbol, *self._parts.values()], rests)
        self._given = sorted({other for one in equations for other in one.symbols} - {symbol}, key=str)
        self._fixed = compiled(self._given, sp.Tuple(*self._parts))

    def _without_fixed(self, part: Any) -> Any:
        if part == self._symbol or part.is_Number:
            return part
        if not part.has(self._symbol):
            return self._parts.setdefault(part, sp.Symbol(f"fixed{len(self._parts)}_"))
        if part.is_Add or part.is_Mul:
            fixed, rest = part.as_independent(self._symbol, as_Add=part.is_Add)
            return part.func(*map(self._without_fixed, (fixed, *part.func.make_args(rest))))
        if part.is_Pow or part.func is sp.log:
            return part.func(*map(self._without_fixed, part.args))
        others = sorted(part.free_symbols - {self._symbol}, key=str)
        return part.xreplace({other: self._without_fixed(other) for other in others})

    def fixed(self, values: dict[str, Any]) -> tuple[Any, ...]:
        """A KeyError names a symbol that has no value."""
        known = CONSTANTS | values
        return tuple(self._fixed(*[known[other.name] for other in self._given]))


staged = lru_cache(maxsize=256)(Staged)
