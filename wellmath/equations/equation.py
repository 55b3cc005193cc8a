"""An equation that remembers how it was derived, and so can be shown, evaluated and derived again."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import itemgetter
from typing import Any

import sympy as sp

from wellmath.equations.derivation import Steps, name_of
from wellmath.equations.documenting import Generated, docstring_of, signature_of
from wellmath.equations.functions import compiled
from wellmath.equations.implicit import implicit_root
from wellmath.equations.latex import Typesetter
from wellmath.equations.signs import called_by_user, negative_in
from wellmath.equations.solving import only_root
from wellmath.equations.substitution import Step, Substitution, negative_value_error
from wellmath.equations.symbols import (
    CONSTANTS,
    KELVIN,
    METRE,
    PASCAL,
    SECOND,
    EquationError,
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
# Where IN_FORCE is not set, the last function of this list takes its place. See `replacing.follow`.
FOLLOWED: list[Callable[["Equation"], "Equation"] | None] = [None]

_RESTATES = phrase("it only restates what the solver computes")
_SHOWN_FIELDS = ("left", "right", "title", "number", "why", "source", "valid")


@dataclass(frozen=True, eq=False, repr=False)
class Equation:
    """An equation, left = right, that can be evaluated, displayed and used to derive other equations.

    Calling an equation evaluates its right side on SI numbers or numpy arrays. `help(equation)` shows its formula
    and its symbols with their units. Calls, displays and help follow the replacements in force, while `left` and
    `right` stay as they were written.

    Parameters
    ----------
    left, right : sympy expression
        The two sides, written in symbols from `quantity`. The left side is usually one symbol.
    title : Text, optional
        The title. It is set by `titled`, as are `number`, `source`, `valid` and `named`.
    number : str, optional
        The equation's number in its paper.
    why : str, optional
        The sentence that introduces the equation in a derivation.
    step : Step, optional
        How the equation follows from others. The methods that derive an equation set it.
    source : str, optional
        The publication that the equation comes from.
    valid : str, optional
        The conditions in which the equation holds.
    named : bool, optional
        Whether the title is the equation's own, and not inherited from a premise.
    refusal : str, optional
        Why the equation cannot be replaced, if it cannot. It is set by `restating`.
    identity : object, optional
        A token that the same equation keeps under other titles, by which a replacement finds it.
    by_user : bool, optional
        Whether a user wrote an expression for this very step. An equation that rests on such a step refuses a
        negative value for a symbol that is not `signed`.

    Examples
    --------
    Darcy's law, v = k i, gives 0.0002 · 0.01 = 2·10⁻⁶ m/s:

    >>> v = quantity("v", "m/d", "Darcy velocity")
    >>> k = quantity("k", "m/d", "hydraulic conductivity")
    >>> i = quantity("i", "", "hydraulic gradient")
    >>> darcy = Equation(v, k * i)
    >>> print(f"{darcy(k=2e-4, i=0.01):.3g}")
    2e-06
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
    identity: object = field(default_factory=object, repr=False)
    by_user: bool = field(default_factory=called_by_user, repr=False)

    def titled(
        self, en: str, ru: str | None = None, number: str = "", *, source: str = "", valid: str = ""
    ) -> "Equation":
        """Return the same equation under a title.

        Parameters
        ----------
        en : str
            The title in English.
        ru : str, optional
            The title in Russian. By default it is taken from the catalogue, or else is the English title.
        number : str, optional
            The equation's number in its paper.
        source : str, optional
            The publication that the equation comes from. By default it is unchanged.
        valid : str, optional
            The conditions in which the equation holds. By default they are unchanged.

        Returns
        -------
        Equation
            The titled equation. A replacement for either equation applies to both.

        Examples
        --------
        >>> from wellmath.equations.basics import Q, q, s
        >>> print(Equation(q, Q / s).titled("Specific capacity", valid="steady pumping").title)
        Specific capacity
        """
        return replace(
            self, title=Text(en, ru), number=number, named=True, source=source or self.source, valid=valid or self.valid
        )

    def restating(self, why: str = "") -> "Equation":
        """Mark the equation as a result that the solvers do not evaluate, so that replacing it alone is refused.

        Parameters
        ----------
        why : str, optional
            The reason that the refusal gives. By default, that the equation only restates what the solver computes.

        Returns
        -------
        Equation
            The same equation with the mark. It still follows the replacements of its premises.
        """
        return replace(self, refusal=why or _RESTATES)

    def _next(self, step: Step, why: str, by_user: bool = False) -> "Equation":
        """The equation that this step gives. It inherits the title and the number."""
        left, right = step.work(*step.premises)
        return Equation(left, right, self.title, self.number, why, step, by_user=by_user)

    def where(self, *definitions: "Equation", why: str = "", **values: Any) -> "Equation":
        """Substitute other equations, expressions or numbers into the equation.

        Parameters
        ----------
        *definitions : Equation
            Equations that are substituted in turn into the right side: each one's right side for its left side.
        why : str, optional
            The sentence that introduces this step in a derivation.
        **values : float, str, sympy expression or Equation
            What to put in for each named symbol, on both sides and after the definitions: a number in SI, text with a
            unit such as "200 m2/d", an expression, or an equation, of which the right side is taken.

        Returns
        -------
        Equation
            The equation after the substitutions.

        Raises
        ------
        EquationError
            If the equation has no symbol of a given name, or a text has the wrong kind of unit.

        Examples
        --------
        A lone well with a specific capacity of 5 m²/h has, at 40 m³/h, a drawdown of Q/q = 8 m:

        >>> from wellmath.equations import basics
        >>> drawdown = basics.DRAWDOWN.where(eta=1, q="5 m2/h")
        >>> print(round(drawdown(Q="40 m3/h"), 6))
        8.0
        """
        named = {name: value for name, value in values.items() if isinstance(value, Equation)}
        premises = (self, *definitions, *named.values())
        step = Substitution(len(definitions), list(named), values).step(premises)
        has_expression = any(isinstance(value, sp.Basic) for value in values.values())
        return self._next(step, why, has_expression and called_by_user())

    def solved_for(self, symbol: Any, why: str = "") -> "Equation":
        """Solve the equation for a symbol in closed form.

        Parameters
        ----------
        symbol : sympy symbol
            The unknown. If it is not `signed`, only a positive root counts.
        why : str, optional
            The sentence that introduces this step in a derivation.

        Returns
        -------
        Equation
            The equation symbol = solution.

        Raises
        ------
        EquationError
            If no closed form is found, or there is not exactly one root. See `solved_numerically`.

        Examples
        --------
        The well loss is s = C Q², so the flow is Q = √(s/C) = √(4/10000) = 0.02 m³/s:

        >>> from wellmath.equations import basics
        >>> flow = basics.WELL_LOSS.solved_for(basics.Q)
        >>> print(round(flow(s_w=4.0, C_w=10_000.0), 9))
        0.02
        """

        def work(start: Equation) -> tuple[Any, Any]:
            return symbol, only_root(start.left - start.right, symbol)

        return self._next(Step((self,), work, unknown=symbol), why)

    def solved_numerically(self, symbol: Any, between: tuple[Any, Any] | None = None, why: str = "") -> "Equation":
        """Solve the equation for a symbol by a numerical search, which is made anew at each call.

        Parameters
        ----------
        symbol : sympy symbol
            The unknown.
        between : pair of float or str, optional
            The lower and upper ends of the range to search, in SI or as text with a unit. By default the range is
            from 10⁻²⁰ to 10²⁰, or from −10²⁰ for a `signed` symbol.
        why : str, optional
            The sentence that introduces this step in a derivation.

        Returns
        -------
        Equation
            An equation that evaluates to the root, and is typeset as the equation that it solves. A call raises
            `NotConvergedError` if it finds no root in the range, or several.

        Examples
        --------
        Since 2⁵ + 2 = 34, the root is 2:

        >>> x, y = quantity("x", "", "root"), quantity("y", "", "sum")
        >>> print(round(Equation(y, x**5 + x).solved_numerically(x)(y=34), 9))
        2.0
        """
        if between is not None:
            low, high = between
            between = float(_si_value(symbol, low)), float(_si_value(symbol, high))

        def work(start: Equation) -> tuple[Any, Any]:
            return symbol, implicit_root(start.left, start.right, symbol, between)

        return self._next(Step((self,), work, unknown=symbol), why)

    def rearranged(self, rewrite: Callable[[Any], Any], why: str = "") -> "Equation":
        """Rewrite the right side with a function.

        Parameters
        ----------
        rewrite : callable
            Takes the right side and returns the new one, as `sympy.expand` does. It may change the value too.
        why : str, optional
            The sentence that introduces this step in a derivation.

        Returns
        -------
        Equation
            The equation with the same left side and the new right side.

        Examples
        --------
        A margin of 20 % on the loss h = S Q² gives 1.2 · 10000 · 0.02² = 4.8 m:

        >>> from wellmath.equations import basics
        >>> with_margin = basics.QUADRATIC_LOSS.rearranged(lambda loss: 1.2 * loss)
        >>> print(round(with_margin(S=10_000.0, Q=0.02), 9))
        4.8
        """
        return self._next(Step((self,), lambda start: (start.left, rewrite(start.right))), why, called_by_user())

    def derivative(self, symbol: Any) -> "Equation":
        """Differentiate both sides with respect to a symbol.

        Parameters
        ----------
        symbol : sympy symbol
            The variable. All the other symbols on the right side are held constant.

        Returns
        -------
        Equation
            An untitled equation that evaluates to the derivative, in SI.

        Examples
        --------
        The slope of h = S Q² is 2 S Q = 2 · 10000 · 0.02 = 400 s/m²:

        >>> from wellmath.equations import basics
        >>> basics.QUADRATIC_LOSS.derivative(basics.Q)(S=10_000.0, Q=0.02)
        400.0
        """

        def work(start: Equation) -> tuple[Any, Any]:
            return sp.Derivative(start.left, symbol), sp.diff(start.right, symbol)

        return Equation(*work(self), step=Step((self,), work), by_user=False)

    @property
    def now(self) -> "Equation":
        """The equation with the replacements in force. Raises `ReplacementError` if they break its closed form."""
        resolve = IN_FORCE.get(FOLLOWED[-1])
        return resolve(self) if resolve else self

    @property
    def holds(self) -> bool:
        """Whether the equation still has a closed form with the replacements in force."""
        try:
            return bool(self.now)
        except ReplacementError:
            return False

    @cached_property
    def symbols(self) -> tuple[Any, ...]:
        """The symbols on the right side as it was written, sorted by name."""
        return tuple(sorted(in_si(self.right).free_symbols, key=lambda symbol: symbol.name))

    @cached_property
    def _function(self) -> Callable[..., Any]:
        """The right side as a numpy function of `symbols`, in their order."""
        names = [symbol.name for symbol in self.symbols]
        if len(set(names)) < len(names):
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
        """A function that picks the arguments of `_function` from values given by name."""
        names = [symbol.name for symbol in self.symbols]
        if len(names) > 1:
            return itemgetter(*names)  # the fastest way, but it returns a sequence only for several names
        return lambda values: [values[name] for name in names]

    @property
    def premises(self) -> tuple["Equation", ...]:
        """The equations from which this equation was derived in one step; none if it was written down directly."""
        return self.step.premises if self.step else ()

    @cached_property
    def _rests_on_user(self) -> bool:
        """Whether a user wrote an expression anywhere in the derivation."""
        return self.by_user or any(premise._rests_on_user for premise in self.premises)

    @cached_property
    def _is_positive(self) -> dict[str, bool]:
        """Whether each symbol on the right side is declared positive, by its name."""
        return {symbol.name: bool(symbol.is_nonnegative) for symbol in self.symbols}

    @cached_property
    def _sign_conditions(self) -> list["Equation"]:
        """The positive symbols for which `where` put in an expression that may be negative, as symbol = expression."""
        if not self.step or not self._rests_on_user:
            return []
        if not self.step.put_in:
            return _sign_conditions_of(self.premises)
        start, others = self.premises[0], self.premises[1:]
        before = list(start._sign_conditions)
        for premise in self.premises:
            if premise._rests_on_user:
                positive = [symbol for symbol in premise.symbols if symbol.is_nonnegative]
                before += [Equation(symbol, symbol, by_user=False) for symbol in positive]
        conditions = []
        for condition in before:
            _, expression = self.step.work(condition, *others)
            if not expression.is_nonnegative:
                conditions.append(Equation(condition.left, expression, by_user=False))
        return conditions + _sign_conditions_of(others)

    def _require_signs(self, values: dict[str, Any], replaced: bool) -> None:
        """Refuse values that make a positive symbol negative, directly or through a substitution. See `signs`."""
        for name, value in values.items():
            if isinstance(value, float) and value >= 0:
                continue
            positive = self._is_positive.get(name)
            if positive is None:
                positive = is_declared_positive(name)
            lowest = negative_in(value) if positive else None
            if lowest is not None:
                raise negative_value_error(self, name, lowest, replaced)
        for condition in self._sign_conditions:
            if condition._is_positive.keys() <= values.keys() | CONSTANTS.keys():
                lowest = negative_in(condition(**values))
                if lowest is not None:
                    raise negative_value_error(self, condition.left.name, lowest, replaced)

    def _missing_value_error(self, values: dict[str, Any]) -> SymbolError:
        needed = [symbol.name for symbol in self.symbols if symbol.name not in CONSTANTS]
        message = tr(
            "The equation {name} needs a value for {missing}. Its symbols are: {symbols}.",
            name=name_of(self),
            missing=", ".join(f"'{name}'" for name in needed if name not in values),
            symbols=", ".join(needed),
        )
        unused = [name for name in values if name not in needed and name not in CONSTANTS]
        if unused:
            message += " " + tr("These names were given, but are not in it: {names}.", names=", ".join(unused))
        return SymbolError(message)

    def __call__(self, /, *unnamed: Any, **values: Any) -> Any:
        """Evaluate the right side, with the replacements in force.

        Parameters
        ----------
        *unnamed
            Not allowed: every value is given by name.
        **values : float, array or str
            The value of each symbol, in SI or as text with a unit. `g` is 9.81 m/s² by default. A name that is not in
            the equation is ignored.

        Returns
        -------
        float or array
            The value of the right side, in SI.
        """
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
                raise now._missing_value_error(values) from None
            words = tr(
                "with the replacement, {name} depends on {symbol}, which the study does not know there",
                name=name_of(self),
                symbol=missing,
            )
            raise ReplacementError(words) from None
        if str in map(type, arguments):
            arguments = list(map(_si_value, now.symbols, arguments))
            values.update(zip(now._is_positive, arguments, strict=False))
        if now._rests_on_user and (self._rests_on_user or called_by_user()):
            now._require_signs(values, replaced=not self._rests_on_user)
        return now._function(*arguments)

    def steps(self, language: str = "en") -> Steps:
        """Show the whole derivation, with its symbols, its sources and the conditions in which it holds.

        Parameters
        ----------
        language : {"en", "ru"}, optional
            The language of the text.

        Returns
        -------
        Steps
            An object that Jupyter displays as typeset text. `str` of it is Markdown.
        """
        return Steps(self.now, language)

    def __repr__(self) -> str:
        try:
            now = self.now
        except ReplacementError as error:
            return f"<Equation: {error}>"
        shown = (f"{name}={getattr(now, name)!r}" for name in _SHOWN_FIELDS)
        return f"Equation({', '.join(shown)})"

    def _repr_latex_(self) -> str | None:
        """The formula for Jupyter, or None if a replacement breaks it, so that `__repr__` shows the reason."""
        if not self.holds:
            return None
        return f"$${Typesetter('en').stated(self.now)}$$"


# Each equation has its own help, while `help(Equation)` still shows the docstring and the signature of the class.
Equation.__doc__ = Generated(docstring_of, for_class=Equation.__doc__)  # type: ignore[assignment]
Equation.__signature__ = Generated(signature_of, for_class=None)  # type: ignore[attr-defined]


def _si_value(symbol: Any, value: Any) -> Any:
    """The value in SI: text with a unit is converted, and anything else is in SI already."""
    return read(symbol, value) if isinstance(value, str) else value


def _sign_conditions_of(equations: tuple[Equation, ...]) -> list[Equation]:
    conditions = []
    for equation in equations:
        conditions += equation._sign_conditions
    return conditions


def derived(work: Callable[..., tuple[Any, Any]], *premises: Equation, why: str = "") -> Equation:
    """Derive an equation from others by any step that the methods of `Equation` do not cover.

    Parameters
    ----------
    work : callable
        Takes the premises and returns the left and right sides. It is run again if a premise is replaced.
    *premises : Equation
        The equations that the step starts from.
    why : str, optional
        The sentence that introduces this step in a derivation.

    Returns
    -------
    Equation
        The derived equation, without a title.

    Examples
    --------
    The drawdown per unit of flow is 1/(η q) = 1/(0.8 · 0.005) = 250 s/m²:

    >>> from wellmath.equations import basics
    >>> resistance = derived(lambda drawdown: (basics.B, drawdown.right / basics.Q), basics.DRAWDOWN)
    >>> print(round(resistance(eta=0.8, q=0.005), 9))
    250.0
    """
    return Equation(*work(*premises), why=why, step=Step(premises, work))


def total(left: Any, *terms: Equation, why: str = "") -> Equation:
    """Add up the right sides of several equations.

    Parameters
    ----------
    left : sympy symbol
        The symbol of the sum.
    *terms : Equation
        The equations whose right sides are added.
    why : str, optional
        The sentence that introduces this step in a derivation.

    Returns
    -------
    Equation
        The equation left = sum, without a title.

    Examples
    --------
    Q/q + C Q² = 0.02/0.005 + 2500 · 0.02² = 5 m:

    >>> from wellmath.equations import basics
    >>> drawdown = total(basics.s, basics.DRAWDOWN, basics.WELL_LOSS)
    >>> print(round(drawdown(Q=0.02, q=0.005, eta=1, C_w=2500), 9))
    5.0
    """

    def work(*parts: Equation) -> tuple[Any, Any]:
        return left, sp.Add(*(part.right for part in parts))

    return Equation(*work(*terms), why=why, step=Step(terms, work), by_user=False)
