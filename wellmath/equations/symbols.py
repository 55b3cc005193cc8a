"""Symbols that know their units, and the dimensions of an expression in them."""

from fractions import Fraction
from typing import Any

import sympy as sp

from wellmath import units
from wellmath.equations.signs import called_by_user
from wellmath.errors import InputError
from wellmath.language import sense
from wellmath.text import Text

CONSTANTS = {"g": 9.81}
# Whether a name stands for a positive symbol. sympy may have dropped the symbol from an equation, as from Min(Q, 0).
_POSITIVE_IN_PACKAGE: dict[str, bool] = {}
_POSITIVE_FOR_USER: dict[str, bool] = {}


class EquationError(InputError, ValueError):
    """A symbol or an equation cannot be declared, solved or evaluated as it is written."""


class SymbolError(EquationError, TypeError):
    """The names given to an equation do not match its symbols."""


class NegativeValueError(EquationError, ArithmeticError):
    """A symbol that is declared positive is given a negative value."""


class Quantity(sp.Dummy):
    """A symbol with the unit that reports print it in. Its values are always SI."""

    unit: str
    meaning: Text
    notation: Text


class Implicit(sp.Function):
    """The `unknown` at which two `sides` are equal, as a function of their `parameters`. See `implicit`."""

    sides: tuple[Any, Any]
    unknown: Any
    parameters: list[Any]

    def stated(self, unknown: Any) -> tuple[Any, Any]:
        """The two sides at these arguments."""
        swaps = {self.unknown: unknown, **dict(zip(self.parameters, self.args, strict=True))}
        return self.sides[0].xreplace(swaps), self.sides[1].xreplace(swaps)

    def fdiff(self, argindex: int = 1) -> Any:
        difference = self.sides[0] - self.sides[1]
        slope = -difference.diff(self.parameters[argindex - 1]) / difference.diff(self.unknown)
        return slope.xreplace({self.unknown: self, **dict(zip(self.parameters, self.args, strict=True))})

    def _eval_evalf(self, precision: int) -> None:
        """It stays an equation even when all its arguments are numbers."""


def quantity(name: str, unit: str, en: str, ru: str = "", tex: str = "", tex_ru: str = "", signed: bool = False) -> Any:
    """A new symbol. `name` is its keyword when an equation is called; `signed` allows negative values."""
    try:
        units.require_known(unit)
    except ValueError as error:
        raise EquationError(f"{name}: {error}") from None
    symbol = Quantity(name, real=True) if signed else Quantity(name, positive=True)
    symbol.unit, symbol.meaning = unit, Text(en, ru or None)
    symbol.notation = Text(sense(f"symbol for {en}", tex or sp.latex(sp.Symbol(name))), tex_ru or None)
    if called_by_user():
        _POSITIVE_FOR_USER[name] = not signed
    else:
        _POSITIVE_IN_PACKAGE[name] = not signed and _POSITIVE_IN_PACKAGE.get(name, True)
    return symbol


def is_declared_positive(name: str) -> bool:
    """Whether the user's latest symbol of this name is positive, or else whether all of ours are."""
    return _POSITIVE_FOR_USER.get(name, _POSITIVE_IN_PACKAGE.get(name, False))


# Empirical laws hold in stated units. These make that explicit for the test of dimensions, and count as 1 elsewhere.
METRE, SECOND = quantity("metre", "m", "metre"), quantity("second", "s", "second")
KELVIN, PASCAL = quantity("kelvin", "K", "kelvin"), quantity("pascal", "Pa", "pascal")


def in_si(expression: Any) -> Any:
    return sp.sympify(expression).xreplace(dict.fromkeys((METRE, SECOND, KELVIN, PASCAL), sp.S.One))


def read(symbol: Any, typed: str) -> float:
    """The SI value of text such as "200 m2/d", which must be in the symbol's kind of unit."""
    try:
        return units.read(typed, getattr(symbol, "unit", ""))
    except ValueError as error:
        raise EquationError(f"{symbol.name}: {error}") from None


def _dimension(expression: Any) -> dict[str, Fraction]:
    if isinstance(expression, Implicit):
        _dimension(sp.Add(*expression.stated(expression.unknown), evaluate=False))
        return _dimension(expression.unknown)
    if expression.is_number or expression.is_Symbol:
        return units.dimensions(getattr(expression, "unit", ""))
    terms = [pair.expr for pair in expression.args] if expression.is_Piecewise else expression.args
    parts = [_dimension(term) for term in terms if term != 0]
    if expression.is_Mul:
        totals = {base: Fraction(sum(part.get(base, 0) for part in parts)) for part in parts for base in part}
        return {base: power for base, power in totals.items() if power}
    if expression.is_Pow and expression.exp.is_number:
        return {base: power * units.exact(expression.exp) for base, power in parts[0].items()}
    if isinstance(expression, sp.sign | sp.Heaviside):
        return {}
    keeps_units = isinstance(expression, sp.Add | sp.Max | sp.Min | sp.Abs | sp.Piecewise)
    if any(part != (parts[0] if keeps_units else {}) for part in parts):
        raise ValueError(expression)
    return parts[0] if keeps_units else {}


def balances(left: Any, right: Any) -> bool:
    """Whether only like is added to like, both sides are alike, and no logarithm or exponent gets a unit."""
    both = sp.Add(left, right, evaluate=False)
    # Shevelev's d^(1 + m) has a symbol for an exponent; any value of it shows the dimensions.
    exponents = {
        symbol: 0.3
        for power in both.atoms(sp.Pow)
        if power.exp.free_symbols
        for symbol in power.exp.free_symbols
        if not _dimension(symbol)
    }
    try:
        _dimension(both.xreplace(exponents))
    except ValueError:
        return False
    return True
