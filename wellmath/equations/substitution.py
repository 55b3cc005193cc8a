"""One step of a derivation, and the commonest kind of step: the substitution that `Equation.where` makes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

import sympy as sp

from wellmath.equations.derivation import name_of
from wellmath.equations.symbols import NegativeValueError, Quantity, SymbolError, in_si, read
from wellmath.language import phrase, tr

if TYPE_CHECKING:
    from wellmath.equations.equation import Equation


@dataclass(frozen=True)
class Step:
    """How an equation follows from its premises, so that the step can be shown, and repeated from other premises.

    Attributes
    ----------
    premises : tuple of Equation
        The equations that the step starts from.
    work : callable
        Takes the premises and returns the left and right sides of the result.
    put_in : callable or None
        Takes the premises and returns what the step substitutes, as (old, new) pairs.
    unknown : symbol or None
        The symbol that the step solves for.
    in_symbols : callable or None
        The same as `work`, but without the numbers put in, which would hide their dimensions.
    numbers : tuple of symbols
        The symbols that the step gives numbers to.
    with_numbers : callable or None
        Takes other premises and other numbers by name, and returns the same step with them.
    """

    premises: tuple["Equation", ...]
    work: Callable[..., tuple[Any, Any]]
    put_in: Callable[..., list[tuple[Any, Any]]] | None = None
    unknown: Any = None
    in_symbols: Callable[..., tuple[Any, Any]] | None = None
    numbers: tuple[Any, ...] = ()
    with_numbers: Callable[..., "Step"] | None = None


def negative_value_error(equation: "Equation", symbol: str, value: float, replaced: bool = False) -> NegativeValueError:
    """The error for a negative value of a positive symbol; `replaced` if the user's law stands in for one of ours."""
    problem = tr(
        "In the equation {name}, {symbol} is {value} (in SI), but {symbol} is declared positive. sympy has already "
        "simplified any Abs, sign, Max, Min, square root or condition on that assumption, so the result could be "
        "wrong.",
        name=name_of(equation),
        symbol=symbol,
        value=f"{value:.6g}",
    )
    if replaced:
        advice = phrase(
            "A replacement takes the symbols of the equation that it replaces. For negative values, call an equation "
            "of your own in which {symbol} is declared with signed=True."
        )
    else:
        advice = phrase(
            'To allow negative values, declare the symbol as quantity("{symbol}", …, signed=True) and write the '
            "equation with that symbol."
        )
    return NegativeValueError(f"{problem} {tr(advice, symbol=symbol)}")


def _symbols_by_name(left: Any, right: Any) -> dict[str, Any]:
    return {symbol.name: symbol for symbol in left.free_symbols | right.free_symbols}


@dataclass(frozen=True)
class Substitution:
    """What a call of `Equation.where` puts in.

    The premises of its step are the starting equation, then `definition_count` definitions, and then an equation for
    each name in `equation_names`. `values` holds everything that was given by name.
    """

    definition_count: int
    equation_names: list[str]
    values: dict[str, Any]

    def _with_definitions(self, start: "Equation", *others: "Equation") -> tuple[Any, Any]:
        """The two sides of the starting equation, with the definitions substituted in turn into the right side."""
        left, right = sp.sympify(start.left), sp.sympify(start.right)
        for definition in others[: self.definition_count]:
            right = right.subs(definition.left, definition.right)
        return left, right

    def _swaps(self, symbols: dict[str, Any], others: tuple["Equation", ...]) -> dict[Any, Any]:
        """The expression to put in for each of these symbols that was given by name."""
        given = dict(self.values)
        for name, equation in zip(self.equation_names, others[self.definition_count :], strict=True):
            given[name] = equation.right
        swaps = {}
        for name, value in given.items():
            if name not in symbols:
                continue
            if isinstance(value, str):
                value = read(symbols[name], value)
            swaps[symbols[name]] = sp.sympify(value)
        return swaps

    def work(self, start: "Equation", *others: "Equation", numbers: bool = True) -> tuple[Any, Any]:
        """The two sides after the substitution. Without `numbers`, a symbol with a unit takes no number but zero."""
        left, right = self._with_definitions(start, *others)
        swaps = {}
        for old, new in self._swaps(_symbols_by_name(left, right), others).items():
            hides_a_unit = new.is_number and new and getattr(old, "unit", "")
            if numbers or not hides_a_unit:
                swaps[old] = new
        return sp.sympify(left.xreplace(swaps)), sp.sympify(right.xreplace(swaps))

    def put_in(self, start: "Equation", *others: "Equation") -> list[tuple[Any, Any]]:
        """Everything that is substituted, as (old, new) pairs."""
        defined = [(definition.left, definition.right) for definition in others[: self.definition_count]]
        symbols = _symbols_by_name(*self._with_definitions(start, *others))
        return defined + list(self._swaps(symbols, others).items())

    def with_numbers(self, premises: tuple["Equation", ...], numbers: dict[str, float]) -> Step:
        """The same step from these premises, with other numbers for some of its symbols."""
        # A constant of zero may have taken other symbols away with it.
        return replace(self, values=self.values | numbers).step(premises, strictly=False)

    def step(self, premises: tuple["Equation", ...], strictly: bool = True) -> Step:
        """The step from these premises. If `strictly`, a value for a symbol that is not there is an error."""
        symbols = {}
        if self.values:
            symbols = _symbols_by_name(*self._with_definitions(*premises))
        unknown = self.values.keys() - symbols.keys()
        if strictly and unknown:
            raise SymbolError(
                tr(
                    "The equation {name} has no symbol {unknown}. Its symbols are: {symbols}.",
                    name=name_of(premises[0]),
                    unknown=", ".join(sorted(unknown)),
                    symbols=", ".join(sorted(name for name, symbol in symbols.items() if in_si(symbol) != 1)),
                )
            )
        rests_on_user = any(premise._rests_on_user for premise in premises)
        given_numbers = []
        for old, new in self._swaps(symbols, premises[1:]).items():
            if rests_on_user and new.is_Number and float(new) < 0 and old.is_nonnegative:
                raise negative_value_error(premises[0], old.name, float(new))
            if new.is_number and isinstance(old, Quantity) and old.name not in self.equation_names:
                given_numbers.append(old)
        return Step(
            premises,
            self.work,
            put_in=self.put_in,
            in_symbols=partial(self.work, numbers=False),
            numbers=tuple(given_numbers),
            with_numbers=self.with_numbers,
        )
