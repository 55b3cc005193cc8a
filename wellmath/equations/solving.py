"""Solving for a symbol in closed form, or refusing within seconds.

A linear equation is solved directly, and an equation in which the symbol appears once by inverting one operation
after another. Only the rest go to sympy's general solver, which is slow to load and is given a budget of calls.
"""

import inspect
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import sympy as sp

from wellmath.equations.symbols import EquationError
from wellmath.language import phrase, tr

# sympy may make this many calls: a second or two. Calls, not seconds, so that every machine gives the same answer.
MAX_CALLS = 2_000_000
# sympy takes x^0.1234 for a polynomial in x^(1/5000), and can fill the memory in a single call.
MAX_POWER = 12

_NO_CLOSED_FORM = phrase("no closed form for {symbol} was found; use .solved_numerically({symbol})")


class _TooLong(BaseException):
    """sympy has used up its budget. It is a BaseException so that no `except Exception` inside sympy swallows it."""


@contextmanager
def _within_budget() -> Iterator[None]:
    """Raise `_TooLong` if sympy makes over MAX_CALLS calls inside the block.

    A trace function needs no signal or thread, so it works on Windows and in Jupyter.
    """
    calls = 0

    def count(frame: Any, event: str, argument: Any) -> None:
        nonlocal calls
        calls += 1
        # Python ignores an exception in a generator that is being closed, or in a finalizer.
        in_generator = frame.f_code.co_flags & inspect.CO_GENERATOR
        if calls > MAX_CALLS and not in_generator and frame.f_globals.get("__name__", "").startswith("sympy."):
            raise _TooLong

    before = sys.gettrace()
    sys.settrace(count)
    try:
        yield
    finally:
        sys.settrace(before)


def _unwrapped(side: Any, other: Any, symbol: Any) -> list[Any] | None:
    """The roots of side = other, by undoing one operation after another; None if that does not isolate the symbol."""
    if side == symbol:
        return [other]
    if side.is_Add or side.is_Mul:
        rest, inner = side.as_independent(symbol, as_Add=side.is_Add)
        if inner == side:
            return None
        return _unwrapped(inner, other - rest if side.is_Add else other / rest, symbol)
    if isinstance(side, sp.log):
        return _unwrapped(side.args[0], sp.exp(other), symbol)
    base, power = side.as_base_exp()
    if power == 1 or (base.has(symbol) and power.has(symbol)):
        return None
    if power == -1:
        return _unwrapped(base, 1 / other, symbol)
    if not base.is_positive and (power % 1).is_zero:
        return None
    if other.is_negative:
        return []
    if power.has(symbol):
        return _unwrapped(power, sp.log(other) / sp.log(base), symbol)
    return _unwrapped(base, other ** (1 / power), symbol)


def _has_long_power(expression: Any, symbol: Any) -> bool:
    """Whether an exponent of the symbol, as a fraction, has a numerator or a denominator over MAX_POWER."""
    for power in expression.atoms(sp.Pow):
        if power.base.has(symbol) and power.exp.is_Number:
            fraction = sp.Rational(str(power.exp))
            if max(abs(fraction.p), fraction.q) > MAX_POWER:
                return True
    return False


def _roots(difference: Any, symbol: Any) -> list[Any]:
    """The roots of difference = 0. Raises NotImplementedError, as sympy does, if no closed form is found."""
    plain = all(power.exp in (2, -1, -2) for power in difference.atoms(sp.Pow) if power.has(symbol))
    if not (plain and difference.is_rational_function(symbol)):
        gathered = sp.collect(sp.expand_power_base(difference), symbol)
        roots = _unwrapped(gathered, sp.S.Zero, symbol)
        if roots is not None:
            return roots
    numerator = difference.as_numer_denom()[0]
    slope = numerator.diff(symbol)
    if slope != 0 and not slope.has(symbol):  # spares loading sympy's solver
        return [-numerator.xreplace({symbol: 0}) / slope]
    if _has_long_power(difference, symbol):
        raise NotImplementedError
    with _within_budget():
        roots = sp.solve(difference, symbol, simplify=False, check=False)
    if not roots:
        raise NotImplementedError
    return roots


def only_root(difference: Any, symbol: Any) -> Any:
    """The one value of the symbol at which the difference is zero."""
    if not difference.has(symbol):
        raise EquationError(tr("the equation has no symbol {symbol}", symbol=symbol.name))
    slope = difference.diff(symbol)
    if slope != 0 and not slope.has(symbol):
        return sp.expand_mul(-difference.xreplace({symbol: 0}) / slope)
    try:
        roots = _roots(difference, symbol)
    except (NotImplementedError, _TooLong):
        raise EquationError(tr(_NO_CLOSED_FORM, symbol=symbol.name)) from None
    roots = [root for root in roots if root.is_real is not False]
    if not symbol.is_real or symbol.is_positive:
        roots = [root for root in roots if not root.is_nonpositive]
    if not roots:
        words = phrase("the equation has no root for {symbol}; a symbol that is not `signed` must be positive")
        raise EquationError(tr(words, symbol=symbol.name))
    if len(roots) > 1:
        words = phrase(
            "the equation has several roots for {symbol}; choose one by .solved_numerically({symbol}, between=(…, …))"
        )
        raise EquationError(tr(words, symbol=symbol.name))
    return sp.expand_mul(roots[0])
