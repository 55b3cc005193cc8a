"""Typesetting in the order an engineer writes, with symbols or with numbers in their place."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter

from wellmath.equations.symbols import Implicit, Quantity, in_si
from wellmath.text import number


def _is_flow(symbol: Any) -> bool:
    """Whether the symbol is a flow or a velocity, which an engineer writes last in a product."""
    return symbol.name[0] in "Qv"


def _declaration_order(expression: Any) -> int:
    """The place, in the order of declaration, of the expression's latest symbol; flows count only if alone."""
    symbols = [symbol for symbol in expression.free_symbols if not _is_flow(symbol)] or expression.free_symbols
    return max((getattr(symbol, "dummy_index", 0) for symbol in symbols), default=-1)


def _flow_power(expression: Any) -> float:
    """The total power of the flows and velocities in a product."""
    total = 0.0
    for factor in sp.Mul.make_args(expression):
        base, power = factor.as_base_exp()
        if base.is_Symbol and _is_flow(base) and power.is_number:
            total += float(power)
    return total


def _factor_rank(factor: Any) -> int:
    """A factor's place within a product: plain factors, then brackets, then flows, and functions last."""
    if factor.is_Function:
        return 3
    if _flow_power(factor) > 0:
        return 2
    if factor.is_Add:
        return 1
    return 0


# The last word on the order of terms and factors; sympy is slow to give it.
_spelt = lru_cache(maxsize=4096, typed=True)(str)


def _factor_order(factor: Any) -> tuple[Any, ...]:
    """The key that sorts a product: numerals first, then constants such as π, and then the rest by their rank."""
    return not factor.is_Number, not factor.is_number, _factor_rank(factor), _declaration_order(factor), _spelt(factor)


def terms(expression: Any) -> list[Any]:
    """The terms of a sum as they are printed: positive before negative, by rising power of the flow, roots last."""
    return sorted(
        sp.Add.make_args(expression),
        key=lambda term: (
            term.as_base_exp()[1] == sp.S.Half,
            term.could_extract_minus_sign(),
            abs(_flow_power(term)),
            _declaration_order(term),
            _spelt(term),
        ),
    )


def numeral(value: float, language: str, digits: int = 4, largest: float = 1e9) -> str:
    """A number as upright text, so that a decimal comma is not spaced as punctuation."""
    mantissa, _, power = number(abs(value), language, digits, largest).partition("·")
    tex = mantissa if mantissa.isdigit() else rf"\text{{{mantissa}}}"
    if power:
        exponent = int(f"{value:.{digits - 1}e}".partition("e")[2])
        tex += rf" \cdot 10^{{{exponent}}}"
    if value < 0:
        return "-" + tex
    return tex


def sides(equation: Any) -> tuple[Any, Any]:
    """An equation's two sides as they are shown: a numerical root stands as the equation that it solves."""
    left, right = equation.left, in_si(equation.right)
    if isinstance(right, Implicit):
        left, right = right.stated(left)
    return in_si(left), in_si(right)


class Typesetter(LatexPrinter):
    """Prints expressions as LaTeX in a language. A symbol that is in `values` is printed as that text instead."""

    def __init__(self, language: str, values: Mapping[Any, str] | None = None) -> None:
        super().__init__({"ln_notation": True})
        self.language, self.values = language, values or {}

    def doprint(self, expression: Any) -> str:
        """The expression as LaTeX."""
        return str(self._print(in_si(expression)))

    def _print_Dummy(self, symbol: Any) -> str:
        if symbol in self.values:
            value = self.values[symbol]
            return rf"\left({value}\right)" if value.startswith("-") else value
        return symbol.notation.render(self.language) if isinstance(symbol, Quantity) else sp.latex(symbol)

    _print_Symbol = _print_Dummy

    def _print_Float(self, value: Any) -> str:
        return numeral(float(value), self.language, 6)

    def _print_Rational(self, value: Any) -> str:
        decimal = value.q > 1 and 10**6 % value.q == 0
        return self._print_Float(value) if decimal else f"{value.p}/{value.q}".removesuffix("/1")

    def stated(self, equation: Any) -> str:
        """The equation as LaTeX."""
        return " = ".join(map(self.doprint, sides(equation)))

    def signed_terms(self, expression: Any) -> list[str]:
        """The terms of a sum as LaTeX, each with its sign except a leading plus, so that a line can break there."""
        signed = []
        for term in terms(expression):
            if term.could_extract_minus_sign():
                signed.append(f"- {self._factor(-term)}")
            else:
                signed.append(f"+ {self._print(term)}")
        signed[0] = signed[0].removeprefix("+ ")
        return signed

    def _print_Add(self, expression: Any) -> str:
        return " ".join(self.signed_terms(expression))

    def _factor(self, factor: Any) -> str:
        return rf"\left({self._print(factor)}\right)" if factor.is_Add else str(self._print(factor))

    def _product(self, factors: list[Any], bare: bool) -> str:
        """A product as LaTeX. If it stands `bare`, as in a fraction, a single factor needs no brackets."""
        if len(factors) == 1 and bare:
            return str(self._print(factors[0]))
        factors.sort(key=_factor_order)
        return (r" \cdot " if self.values else r"\, ").join(map(self._factor, factors)) or "1"

    def _print_Mul(self, expression: Any) -> str:
        if expression.could_extract_minus_sign():
            return f"- {self._factor(-expression)}"
        powers = [factor.as_base_exp() for factor in sp.Mul.make_args(expression)]
        if sum(abs(power) == sp.S.Half for _, power in powers) > 1:
            return rf"\sqrt{{{self._print(expression**2)}}}"
        above, below = [], []
        for factor in sp.Mul.make_args(expression):
            base, power = factor.as_base_exp()
            if factor.is_Rational:
                if factor.p != 1:
                    above.append(sp.Integer(factor.p))
                if factor.q != 1:
                    below.append(sp.Integer(factor.q))
            elif factor.is_Pow and power.could_extract_minus_sign():
                below.append(base**-power)
            else:
                above.append(factor)
        if not below:
            return self._product(above, bare=False)
        return rf"\frac{{{self._product(above, bare=True)}}}{{{self._product(below, bare=True)}}}"

    def _print_Pow(self, expression: Any) -> str:
        base, power = expression.args
        if power.could_extract_minus_sign():
            return self._print_Mul(expression)
        shown = str(self._print(base))
        if power == sp.S.Half:
            return rf"\sqrt{{{shown}}}"
        plain_number = re.fullmatch(r"\d+|\\text\{[^}]*\}|\\left\(-.*", shown)
        if not (plain_number if base in self.values else base.is_Atom) or (base.is_Symbol and shown.endswith("'")):
            shown = rf"\left({shown}\right)"
        return f"{shown}^{{{self._print(power)}}}"

    def _print(self, expression: Any, **settings: Any) -> str:
        if isinstance(expression, Implicit):
            arguments = "; ".join(map(self._print, expression.args))
            return rf"{self._print(expression.unknown)}\left({arguments}\right)"
        return str(super()._print(expression, **settings))

    def _print_expint(self, expression: Any) -> str:
        order, argument = map(self._print, expression.args)
        return rf"\operatorname{{E}}_{{{order}}}\left({argument}\right)"

    def _print_exp(self, expression: Any) -> str:
        return rf"\exp\left({self._print(expression.args[0])}\right)"
