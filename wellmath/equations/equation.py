"""An equation that remembers how it was derived, and so can be shown, evaluated and derived again."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from operator import itemgetter
from typing import Any

import sympy as sp

from wellmath.equations.derivation import Steps, name_of
from wellmath.equations.functions import compiled
from wellmath.equations.implicit import implicit_root
from wellmath.equations.latex import Typesetter
from wellmath.equations.signs import called_by_user, negative_in
from wellmath.equations.solving import only_root
from wellmath.equations.symbols import (
    CONSTANTS,
    KELVIN,
    METRE,
    PASCAL,
    SECOND,
    EquationError,
    NegativeValueError,
    Quantity,
    SymbolError,
    in_si,
    is_declared_positive,
    quantity,
    read,
)
from wellmath.errors import ReplacementError
from wellmath.language import phrase, tr
from wellmath.text import Text

__all__ = ["CONSTANTS", "KELVIN", "METRE", "PASCAL", "SECOND", "Equation", "derived", "quantity", "total"]

# While replacements are in force: gives each equation as it stands with them. See `replacing`.
IN_FORCE = ContextVar[Callable[["Equation"], "Equation"] | None]("replacements", default=None)
# Where that is not set, the last of these does so. See `replacing.follow`.
FOLLOWED: list[Callable[["Equation"], "Equation"] | None] = [None]


@dataclass(frozen=True)
class Step:
    """How an equation follows from its premises: `work` takes them and gives its two sides.

    `put_in` lists what is substituted, and `unknown` what is solved for. `in_symbols` is `work` without the
    numbers put in, which would hide their dimensions. `numbers` are the symbols that got them, and `with_numbers`
    gives the same step from other premises and with other numbers.
    """

    premises: tuple["Equation", ...]
    work: Callable[..., tuple[Any, Any]]
    put_in: Callable[..., list[tuple[Any, Any]]] | None = None
    unknown: Any = None
    in_symbols: Callable[..., tuple[Any, Any]] | None = None
    numbers: tuple[Any, ...] = ()
    with_numbers: Callable[..., "Step"] | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Equation:
    """left = right. Calling it evaluates the right side on SI numbers or numpy arrays.

    An equation that a user wrote refuses a negative value for a symbol that is not `signed`. A call and a display
    follow the replacements in force, while `left` and `right` stay as they were written.

    >>> x, y = quantity("x", "m", "side"), quantity("y", "m2", "area")
    >>> Equation(y, x**2)(x=3.0)
    9.0
    """

    left: Any
    right: Any
    title: Text = field(default_factory=lambda: Text(""))
    number: str = ""
    why: str = ""
    step: Step | None = field(default=None, repr=False)
    source: str = ""
    valid: str = ""
    named: bool = field(default=False, repr=False)
    refusal: str = field(default="", repr=False)
    # Shared with the same equation under other titles.
    identity: object = field(default_factory=object, repr=False)
    # Whether a user wrote an expression for this very step. See `signs`.
    by_user: bool = field(default_factory=called_by_user, repr=False)

    def titled(
        self, en: str, ru: str | None = None, number: str = "", *, source: str = "", valid: str = ""
    ) -> "Equation":
        """The same equation under a title, with its number in the paper, its source and where it holds."""
        return replace(
            self, title=Text(en, ru), number=number, named=True, source=source or self.source, valid=valid or self.valid
        )

    def restating(self, why: str = "") -> "Equation":
        """Marks a result that the solvers do not evaluate, so that replacing it alone is refused."""
        return replace(self, refusal=why or _RESTATES)

    def _next(self, step: Step, why: str, by_user: bool = False) -> "Equation":
        left, right = step.work(*step.premises)
        return Equation(left, right, self.title, self.number, why, step, by_user=by_user)

    def where(self, *definitions: "Equation", why: str = "", **values: Any) -> "Equation":
        """Substitute other equations in turn, then symbols by name: each a number in SI, text such as "200 m2/d", an
        expression or an equation."""
        named = {name: value for name, value in values.items() if isinstance(value, Equation)}
        premises = (self, *definitions, *named.values())
        step = _Substitution(len(definitions), list(named), values).step(premises)
        has_expression = any(isinstance(value, sp.Basic) for value in values.values())
        return self._next(step, why, has_expression and called_by_user())

    def solved_for(self, symbol: Any, why: str = "") -> "Equation":
        """The one solution in closed form; a symbol that is not `signed` takes the positive root."""

        def work(start: Equation) -> tuple[Any, Any]:
            return symbol, only_root(start.left - start.right, symbol)

        return self._next(Step((self,), work, unknown=symbol), why)

    def solved_numerically(self, symbol: Any, between: tuple[Any, Any] | None = None, why: str = "") -> "Equation":
        """The one solution `between` two values, found anew at each call. It is typeset as the equation that it solves.

        >>> x, y = quantity("x", "", "root"), quantity("y", "", "sum")
        >>> print(round(Equation(y, x**5 + x).solved_numerically(x)(y=34), 9))
        2.0
        """
        if between is not None:
            low, high = (read(symbol, end) if isinstance(end, str) else float(end) for end in between)
            between = low, high

        def work(start: Equation) -> tuple[Any, Any]:
            return symbol, implicit_root(start.left, start.right, symbol, between)

        return self._next(Step((self,), work, unknown=symbol), why)

    def rearranged(self, rewrite: Callable[[Any], Any], why: str = "") -> "Equation":
        return self._next(Step((self,), lambda start: (start.left, rewrite(start.right))), why, called_by_user())

    def derivative(self, symbol: Any) -> "Equation":
        def work(start: Equation) -> tuple[Any, Any]:
            return sp.Derivative(start.left, symbol), sp.diff(start.right, symbol)

        return Equation(*work(self), step=Step((self,), work), by_user=False)

    @property
    def now(self) -> "Equation":
        """The equation as it stands with the replacements in force."""
        resolve = IN_FORCE.get(FOLLOWED[-1])
        return resolve(self) if resolve else self

    @property
    def holds(self) -> bool:
        """False if the replacements in force break this closed form."""
        try:
            return bool(self.now)
        except ReplacementError:
            return False

    @cached_property
    def symbols(self) -> tuple[Any, ...]:
        """The symbols on the right side."""
        return tuple(sorted(in_si(self.right).free_symbols, key=lambda symbol: symbol.name))

    @cached_property
    def _function(self) -> Callable[..., Any]:
        if len({symbol.name for symbol in self.symbols}) < len(self.symbols):
            names = [symbol.name for symbol in self.symbols]
            raise SymbolError(
                tr(
                    "Two different symbols of the equation {name} are both named '{symbol}'. Declare the symbol once, "
                    "and then run again every cell that uses it.",
                    name=name_of(self),
                    symbol=max(names, key=names.count),
                )
            )
        try:
            return compiled(self.symbols, in_si(self.right))
        except EquationError as error:
            raise EquationError(f"{name_of(self)}: {error}") from None

    @cached_property
    def _arguments(self) -> Callable[[dict[str, Any]], Any]:
        names = [symbol.name for symbol in self.symbols]
        return itemgetter(*names) if len(names) > 1 else lambda known: [known[name] for name in names]

    @cached_property
    def _rests_on_user(self) -> bool:
        """Whether a user wrote an expression anywhere in the derivation."""
        premises = self.step.premises if self.step else ()
        return self.by_user or any(premise._rests_on_user for premise in premises)

    @cached_property
    def _is_positive(self) -> dict[str, bool]:
        """By the name of each symbol on the right side."""
        return {symbol.name: bool(symbol.is_nonnegative) for symbol in self.symbols}

    @cached_property
    def _substituted(self) -> list["Equation"]:
        """The positive symbols for which `where` put in an expression that may be negative, as symbol = expression."""
        if not self.step or not self._rests_on_user:
            return []
        if not self.step.put_in:
            return [condition for premise in self.step.premises for condition in premise._substituted]
        start, *others = self.step.premises
        inherited = [condition for premise in others for condition in premise._substituted]
        conditions = list(start._substituted)
        for premise in self.step.premises:
            if premise._rests_on_user:
                positive = [symbol for symbol in premise.symbols if symbol.is_nonnegative]
                conditions += [Equation(symbol, symbol, by_user=False) for symbol in positive]
        after = [Equation(old.left, self.step.work(old, *others)[1], by_user=False) for old in conditions]
        return [condition for condition in after if not condition.right.is_nonnegative] + inherited

    def _require_signs(self, values: dict[str, Any], replaced: bool) -> None:
        for name, value in values.items():
            if isinstance(value, float) and value >= 0:
                continue
            positive = self._is_positive.get(name)
            if positive is None:
                positive = is_declared_positive(name)
            if positive and (lowest := negative_in(value)) is not None:
                raise _negative(self, name, lowest, replaced)
        for condition in self._substituted:
            if condition._is_positive.keys() <= values.keys() | CONSTANTS.keys():
                lowest = negative_in(condition(**values))
                if lowest is not None:
                    raise _negative(self, condition.left.name, lowest, replaced)

    def _missing(self, values: dict[str, Any]) -> SymbolError:
        needed = [symbol.name for symbol in self.symbols if symbol.name not in CONSTANTS]
        message = tr(
            "The equation {name} needs a value for {missing}. Its symbols are: {symbols}.",
            name=name_of(self),
            missing=", ".join(f"'{name}'" for name in needed if name not in values),
            symbols=", ".join(needed),
        )
        if unused := [name for name in values if name not in needed and name not in CONSTANTS]:
            message += " " + tr("These names were given, but are not in it: {names}.", names=", ".join(unused))
        return SymbolError(message)

    def __call__(self, /, *unnamed: Any, **values: Any) -> Any:
        # This is `now`, written out because the solvers make many calls.
        resolve = IN_FORCE.get(FOLLOWED[-1])
        now = resolve(self) if resolve else self
        if unnamed:
            words = phrase("The equation {name} takes each value by the name of its symbol: {symbols}.")
            named = ", ".join(f"{symbol.name}=…" for symbol in now.symbols if symbol.name not in CONSTANTS)
            raise SymbolError(tr(words, name=name_of(self), symbols=named))
        try:
            arguments = now._arguments(CONSTANTS | values)
        except KeyError as missing:
            if now is self or missing.args[0] in self._is_positive:
                raise now._missing(values) from None
            words = tr(
                "with the replacement, {name} depends on {symbol}, which the study does not know there",
                name=name_of(self),
                symbol=missing,
            )
            raise ReplacementError(words) from None
        if str in map(type, arguments):
            pairs = zip(now.symbols, arguments, strict=True)
            arguments = [read(symbol, value) if isinstance(value, str) else value for symbol, value in pairs]
            values.update(zip(now._is_positive, arguments, strict=False))
        if now._rests_on_user and (self._rests_on_user or called_by_user()):
            now._require_signs(values, replaced=not self._rests_on_user)
        return now._function(*arguments)

    def steps(self, language: str = "en") -> Steps:
        """For Jupyter: the whole derivation, its symbols, its sources and where it holds."""
        return Steps(self.now, language)

    def __repr__(self) -> str:
        try:
            now = self.now
        except ReplacementError as error:
            return f"<Equation: {error}>"
        shown = (f"{name}={getattr(now, name)!r}" for name in _SHOWN_FIELDS)
        return f"Equation({', '.join(shown)})"

    def _repr_latex_(self) -> str | None:
        """None if a replacement breaks this closed form, so that Jupyter shows the reason from `__repr__`."""
        if not self.holds:
            return None
        return f"$${Typesetter('en').stated(self.now)}$$"


_SHOWN_FIELDS = ("left", "right", "title", "number", "why", "source", "valid")


def _negative(equation: Equation, symbol: str, value: float, replaced: bool = False) -> NegativeValueError:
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


@dataclass(frozen=True)
class _Substitution:
    """The step of `where`. Its premises are the start, so many `definitions`, and an equation for each of `named`."""

    definitions: int
    named: list[str]
    values: dict[str, Any]

    def _defined(self, start: Equation, *others: Equation) -> tuple[Any, Any, dict[str, Any]]:
        left, right = sp.sympify(start.left), sp.sympify(start.right)
        for definition in others[: self.definitions]:
            right = right.subs(definition.left, definition.right)
        return left, right, {symbol.name: symbol for symbol in left.free_symbols | right.free_symbols}

    def _swaps(self, symbols: dict[str, Any], others: tuple[Equation, ...]) -> dict[Any, Any]:
        equations = zip(self.named, others[self.definitions :], strict=True)
        given = self.values | {name: one.right for name, one in equations}
        return {
            symbols[name]: sp.sympify(read(symbols[name], value) if isinstance(value, str) else value)
            for name, value in given.items()
            if name in symbols
        }

    def work(self, start: Equation, *others: Equation, numbers: bool = True) -> tuple[Any, Any]:
        left, right, symbols = self._defined(start, *others)
        made = {
            old: new
            for old, new in self._swaps(symbols, others).items()
            if numbers or not (new.is_number and new and getattr(old, "unit", ""))
        }
        return sp.sympify(left.xreplace(made)), sp.sympify(right.xreplace(made))

    def put_in(self, start: Equation, *others: Equation) -> list[tuple[Any, Any]]:
        defined = [(one.left, one.right) for one in others[: self.definitions]]
        return [*defined, *self._swaps(self._defined(start, *others)[2], others).items()]

    def with_numbers(self, premises: tuple[Equation, ...], numbers: dict[str, float]) -> Step:
        # A constant of zero may have taken other symbols away with it.
        return replace(self, values=self.values | numbers).step(premises, strictly=False)

    def step(self, premises: tuple[Equation, ...], strictly: bool = True) -> Step:
        symbols = self._defined(*premises)[2] if self.values else {}
        if strictly and (unknown := self.values.keys() - symbols.keys()):
            raise SymbolError(
                tr(
                    "The equation {name} has no symbol {unknown}. Its symbols are: {symbols}.",
                    name=name_of(premises[0]),
                    unknown=", ".join(sorted(unknown)),
                    symbols=", ".join(sorted(name for name, symbol in symbols.items() if in_si(symbol) != 1)),
                )
            )
        swaps = self._swaps(symbols, premises[1:])
        if any(premise._rests_on_user for premise in premises):
            for old, new in swaps.items():
                if new.is_Number and float(new) < 0 and old.is_nonnegative:
                    raise _negative(premises[0], old.name, float(new))
        numbers = tuple(
            old
            for old, new in swaps.items()
            if new.is_number and isinstance(old, Quantity) and old.name not in self.named
        )
        in_symbols = partial(self.work, numbers=False)
        return Step(premises, self.work, self.put_in, None, in_symbols, numbers, self.with_numbers)


_RESTATES = phrase("it only restates what the solver computes")


def derived(work: Callable[..., tuple[Any, Any]], *premises: Equation, why: str = "") -> Equation:
    """Any other step: `work` takes the premises and gives the two sides."""
    return Equation(*work(*premises), why=why, step=Step(premises, work))


def total(left: Any, *terms: Equation, why: str = "") -> Equation:
    """The sum of the terms' right sides."""

    def work(*parts: Equation) -> tuple[Any, Any]:
        return left, sp.Add(*(part.right for part in parts))

    return Equation(*work(*terms), why=why, step=Step(terms, work), by_user=False)
