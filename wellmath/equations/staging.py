"""Partial evaluation of equations that are evaluated again and again in one symbol.

A solver evaluates a friction law at many flows, while the bore, the length and the roughness stay the same. So each
law is split in two stages: the subexpressions without the flow, which are worked out once, and the rest.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import sympy as sp

from wellmath.equations.equation import Equation
from wellmath.equations.functions import compiled
from wellmath.equations.symbols import CONSTANTS, in_si


class Staged:
    """Equations split into the parts that depend on one symbol and the parts that do not.

    `varying` takes a value of the symbol, then what `fixed` returned, and returns each equation's right side.

    >>> a, b, x, y = sp.symbols("a b x y")
    >>> both = Staged([Equation(y, a * b * x + a), Equation(y, x**b)], x)
    >>> both.varying(10, *both.fixed({"a": 2, "b": 3}))
    (62, 1000)
    """

    def __init__(self, equations: Sequence[Equation], symbol: Any) -> None:
        self._symbol = symbol
        # Each subexpression that is free of the symbol, with the placeholder that stands for it.
        self._parts: dict[Any, Any] = {}
        varying_parts = [self._without_fixed(in_si(equation.right)) for equation in equations]
        self.varying = compiled([symbol, *self._parts.values()], sp.Tuple(*varying_parts))
        symbols: set[Any] = set()
        for equation in equations:
            symbols.update(equation.symbols)
        self._given = sorted(symbols - {symbol}, key=str)
        self._fixed = compiled(self._given, sp.Tuple(*self._parts))

    def _without_fixed(self, part: Any) -> Any:
        """The expression with a placeholder for each subexpression that is free of the symbol."""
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
        """The values of the fixed parts, from the other symbols' values by name. A KeyError names a missing one."""
        known = CONSTANTS | values
        return tuple(self._fixed(*[known[other.name] for other in self._given]))


staged = lru_cache(maxsize=256)(Staged)
