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
    return symbol.name[0] in "Qv"


def _age(expression: Any) -> int:
    """Symbols print in the order they were declared."""
    symbols = [symbol for symbol in expression.free_symbols if not _is_flow(symbol)] or expression.free_symbols
    return max((getattr(symbol, "dummy_index", 0) for symbol in symbols), default=-1)


def _flow_power(expression: Any) -> float:
    powers = (factor.as_base_exp() for factor in sp.Mul.make_args(expression))
    return sum(float(power) for base, power in powers if base.is_Symbol and _is_flow(base) and power.is_number)


def _place(factor: Any) -> int:
    """Within a product: plain factors, brackets, flows, and functions last."""
    return 3 if factor.is_Function else 2 if _flow_power(factor) > 0 else int(factor.is_Add)


# The last word on the order of terms and factors; sympy is slow to give it.
_spelt = lru_cache(maxsize=4096, typed=True)(str)


def terms(expression: Any) -> list[Any]:
    return sorted(
        sp.Add.make_args(expression),
        key=lambda term: (
            term.as_base_exp()[1] == sp.S.Half,
            term.could_extract_minus_sign(),
            abs(_flow_power(term)),
            _age(term),
            _spelt(term),
        ),
    )


def numeral(value: float, language: str, digits: int = 4, largest: float = 1e9) -> str:
    """A number as upright text, so that a decimal comma is not spaced as punctuation."""
    mantissa, _, power = number(abs(value), language, digits, largest).partition("·")
    exponent = rf" \cdot 10^{{{int(f'{value:.{digits - 1}e}'.partition('e')[2])}}}" if power else ""
    return ("-" if value < 0 else "") + (mantissa if mantissa.isdigit() else rf"\text{{{mantissa}}}") + exponent


def sides(equation: Any) -> tuple[Any, Any]:
    """As they are shown: a root that is found numerically stands as the equation that it solves."""
    right = in_si(equation.right)
    left, right = right.stated(equation.left) if isinstance(right, Implicit) else (equation.left, right)
    return in_si(left), in_si(right)


class Typesetter(LatexPrinter):
    def __init__(self, language: str, values: Mapping[Any, str] | None = None) -> None:
        super().__init__({"ln_notation": True})
        self.language, self.values = language, values or {}

    def doprint(self, expression: Any) -> str:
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
        return " = ".join(map(self.doprint, sides(equation)))

    def signed_terms(self, expression: Any) -> list[str]:
        signed = [
            f"- {self._factor(-term)}" if term.could_extract_minus_sign() else f"+ {self._print(term)}"
            for term in terms(expression)
        ]
        return [signed[0].removeprefix("+ "), *signed[1:]]

    def _print_Add(self, expression: Any) -> str:
        return " ".join(self.signed_terms(expression))

    def _factor(self, factor: Any) -> str:
        return rf"\left({self._print(factor)}\right)" if factor.is_Add else str(self._print(factor))

    def _product(self, factors: list[Any], bare: bool) -> str:
        if len(factors) == 1 and bare:
            return str(self._print(factors[0]))
        factors.sort(key=lambda f: (not f.is_Number, not f.is_number, _place(f), _age(f), _spelt(f)))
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
