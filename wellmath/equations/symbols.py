"""Symbols that know their units, and the dimensions of an expression in them."""

from fractions import Fraction
from typing import Any

import sympy as sp

from wellmath import units
from wellmath.equations.signs import called_by_user
from wellmath.errors import InputError
from wellmath.language import sense
from wellmath.text import Text

# The power of each base dimension; empty for a pure number.
Dimension = dict[str, Fraction]

# The symbols that have a default value, in SI.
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
    """A sympy symbol with a unit and a meaning. Make one with `quantity`.

    Attributes
    ----------
    unit : str
        The unit that reports print the symbol in. Its values are always SI.
    meaning : Text
        What the symbol stands for.
    notation : Text
        The symbol in LaTeX.
    """

    unit: str
    meaning: Text
    notation: Text


class Implicit(sp.Function):
    """The root of an equation with no closed form, as a sympy function of the equation's other symbols.

    Attributes
    ----------
    sides : pair of sympy expressions
        The left and right sides of the equation.
    unknown : sympy symbol
        The symbol that the equation is solved for.
    parameters : list of sympy symbols
        The other symbols, in the order of the function's arguments.
    """

    sides: tuple[Any, Any]
    unknown: Any
    parameters: list[Any]

    def stated(self, unknown: Any) -> tuple[Any, Any]:
        """Write out the equation at the function's arguments.

        Parameters
        ----------
        unknown : sympy expression
            What to write in place of the unknown.

        Returns
        -------
        left, right : sympy expression
            The two sides.
        """
        swaps = {self.unknown: unknown, **dict(zip(self.parameters, self.args, strict=True))}
        return self.sides[0].xreplace(swaps), self.sides[1].xreplace(swaps)

    def fdiff(self, argindex: int = 1) -> Any:
        """Differentiate the root by the implicit function theorem: dx/dp = −(∂F/∂p)/(∂F/∂x), with F = left − right.

        Parameters
        ----------
        argindex : int, optional
            The position of the argument p, counted from 1 as sympy does.

        Returns
        -------
        sympy expression
            The partial derivative.
        """
        difference = self.sides[0] - self.sides[1]
        slope = -difference.diff(self.parameters[argindex - 1]) / difference.diff(self.unknown)
        return slope.xreplace({self.unknown: self, **dict(zip(self.parameters, self.args, strict=True))})

    def _eval_evalf(self, precision: int) -> None:
        """Keep the root unevaluated even when all its arguments are numbers, so that it is still typeset."""


def quantity(name: str, unit: str, en: str, ru: str = "", tex: str = "", tex_ru: str = "", signed: bool = False) -> Any:
    """Declare a symbol with a unit and a meaning, for use in equations.

    Parameters
    ----------
    name : str
        The symbol's keyword when an equation is called.
    unit : str
        The unit that reports print it in, such as "m3/h", or "" for a pure number. Its values are always SI.
    en : str
        Its meaning in English.
    ru : str, optional
        Its meaning in Russian. By default it is taken from the catalogue, or else is the English meaning.
    tex : str, optional
        The symbol in LaTeX. By default it is made from the name.
    tex_ru : str, optional
        The symbol in LaTeX for a Russian report, if it differs.
    signed : bool, optional
        Whether the symbol may be negative. By default sympy treats it as positive.

    Returns
    -------
    Quantity
        A new sympy symbol, different from every other symbol even of the same name.

    Raises
    ------
    EquationError
        If the unit is unknown.

    Examples
    --------
    Transmissivity is T = k m. A conductivity of 20 m/d over 15 m gives 300 m²/d, and the result is in m²/s:

    >>> from wellmath.equations import Equation
    >>> k = quantity("k", "m/d", "hydraulic conductivity")
    >>> m = quantity("m", "m", "thickness of the aquifer")
    >>> T = quantity("T", "m2/d", "transmissivity")
    >>> print(round(Equation(T, k * m)(k="20 m/d", m=15) * 86400, 6))
    300.0
    """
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
    """Tell whether a name stands for a positive symbol.

    Parameters
    ----------
    name : str
        The name of a symbol.

    Returns
    -------
    bool
        Whether the user's latest symbol of this name is positive. If the user has declared none, whether the package
        has symbols of this name and all of them are positive.
    """
    return _POSITIVE_FOR_USER.get(name, _POSITIVE_IN_PACKAGE.get(name, False))


# Empirical laws hold in stated units. These make that explicit for the test of dimensions, and count as 1 elsewhere.
METRE, SECOND = quantity("metre", "m", "metre"), quantity("second", "s", "second")
KELVIN, PASCAL = quantity("kelvin", "K", "kelvin"), quantity("pascal", "Pa", "pascal")


def in_si(expression: Any) -> Any:
    """Remove the unit symbols METRE, SECOND, KELVIN and PASCAL, each of which is 1 in SI.

    Parameters
    ----------
    expression : sympy expression or number
        An expression that may contain them, such as an empirical law.

    Returns
    -------
    sympy expression
        The expression without them.
    """
    return sp.sympify(expression).xreplace(dict.fromkeys((METRE, SECOND, KELVIN, PASCAL), sp.S.One))


def read(symbol: Any, typed: str) -> float:
    """Convert text with a unit to a symbol's value in SI.

    Parameters
    ----------
    symbol : sympy symbol
        The symbol that the value is for.
    typed : str
        A number with a unit of the same kind as the symbol's, such as "200 m2/d".

    Returns
    -------
    float
        The value in SI.

    Raises
    ------
    EquationError
        If the text is not a number with a unit of that kind.
    """
    try:
        return units.read(typed, getattr(symbol, "unit", ""))
    except ValueError as error:
        raise EquationError(f"{symbol.name}: {error}") from None


def _dimension_of_product(factors: list[Dimension]) -> Dimension:
    powers: Dimension = {}
    for factor in factors:
        for base, power in factor.items():
            powers[base] = powers.get(base, Fraction(0)) + power
    return {base: power for base, power in powers.items() if power}


def _operand_dimensions(expression: Any) -> list[Dimension]:
    """The dimensions of an expression's operands, leaving out zeros, which fit any dimension, and conditions."""
    operands = expression.args
    if expression.is_Piecewise:
        operands = [piece.expr for piece in expression.args]
    return [_dimension(operand) for operand in operands if operand != 0]


def _dimension(expression: Any) -> Dimension:
    """The dimension of an expression. Raises ValueError if the dimensions within it do not agree."""
    if isinstance(expression, Implicit):
        _dimension(sp.Add(*expression.stated(expression.unknown), evaluate=False))
        return _dimension(expression.unknown)
    if expression.is_number or expression.is_Symbol:
        return units.dimensions(getattr(expression, "unit", ""))
    operands = _operand_dimensions(expression)
    if expression.is_Mul:
        return _dimension_of_product(operands)
    if expression.is_Pow and expression.exp.is_number:
        return {base: power * units.exact(expression.exp) for base, power in operands[0].items()}
    if isinstance(expression, sp.sign | sp.Heaviside):
        return {}
    # A sum and its like keep the common dimension of their operands. Any other function takes pure numbers.
    expected: Dimension = {}
    if operands and isinstance(expression, sp.Add | sp.Max | sp.Min | sp.Abs | sp.Piecewise):
        expected = operands[0]
    if any(operand != expected for operand in operands):
        raise ValueError(expression)
    return expected


def balances(left: Any, right: Any) -> bool:
    """Check that an equation is dimensionally homogeneous.

    Parameters
    ----------
    left, right : sympy expression
        The two sides.

    Returns
    -------
    bool
        Whether both sides, and the terms of every sum, have the same dimension, and no logarithm or exponent is given
        a quantity with a unit.

    Examples
    --------
    >>> from wellmath.equations.basics import g, h, v
    >>> balances(h, v**2 / (2 * g)), balances(h, v / (2 * g))
    (True, False)
    """
    both = sp.Add(left, right, evaluate=False)
    # Shevelev's d^(1 + m) has a symbol for an exponent; any value of it shows the dimensions.
    exponents = {}
    for power in both.atoms(sp.Pow):
        for symbol in power.exp.free_symbols:
            if not _dimension(symbol):
                exponents[symbol] = 0.3
    try:
        _dimension(both.xreplace(exponents))
    except ValueError:
        return False
    return True
