"""Putting a user's equations in place of ours for the length of one calculation.

A replacement is first checked: it must keep the left side, use only symbols that the study supplies, and be
dimensionally homogeneous. Every equation remembers the step by which it was derived, so an equation that rests on a
replaced one is derived again, by the same steps, when it is first used. The replacements in force are kept in a
context variable, which `Equation` consults at each call.
"""

import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import sympy as sp

from wellmath.equations import basics
from wellmath.equations.constants import Replacing, by_continuity, constants_of, with_constants
from wellmath.equations.derivation import lineage, name_in_package, name_of
from wellmath.equations.equation import FOLLOWED, IN_FORCE, Equation
from wellmath.equations.functions import require_known
from wellmath.equations.symbols import EquationError, balances, in_si
from wellmath.errors import ReplacementError
from wellmath.language import SPOKEN, phrase, tr
from wellmath.text import Text

__all__ = [
    "Replacing",
    "constants_of",
    "current",
    "follow",
    "in_force",
    "require_proportional",
    "require_unchanged",
    "resumed",
    "with_constants",
]


def _with_symbols(equation: Equation) -> Equation:
    """The equation as it was before numbers took the place of its constants."""
    step = equation.step
    if not step:
        return equation
    work = step.in_symbols or step.work
    premises = [_with_symbols(premise) for premise in step.premises]
    return Equation(*work(*premises))


def _with_one_factor(product: Any) -> Any:
    """The product with its numbers multiplied out, or a power of π/4 would be typeset as several powers."""
    factor, rest = product.as_independent(*product.free_symbols, as_Add=False)
    return product if factor.is_Number else factor.evalf() * rest


def _in_variables_of(old: Equation, new: Equation) -> Equation:
    """The new law with the flow written through the velocity, or the reverse, if the old law is written that way."""
    names = {symbol.name for symbol in new.symbols}
    converted: dict[str, Any] = {name: law for name, law in by_continuity(old).items() if name in names}
    if not converted:
        return new
    law = new.where(**converted).rearranged(_with_one_factor)
    return replace(law, source=new.source, valid=new.valid, by_user=False)


def _refusal(old: Equation, why: str) -> ReplacementError:
    return ReplacementError(tr("cannot replace {name}: {why}", name=name_of(old), why=why))


def _require_replaceable(old: Equation) -> None:
    """Refuse an equation that is marked by `restating`, and name the premises that can be replaced instead."""
    if not old.refusal:
        return
    premises = list(lineage(old, set()))[:-1]
    names = ", ".join(name_of(premise) for premise in premises if not premise.refusal)
    advice = tr("; replace what it follows from: {names}", names=names) if names else ""
    raise _refusal(old, tr(old.refusal) + advice)


def _require_homogeneous(old: Equation, new: Equation, swaps: dict[Any, Any]) -> None:
    """Refuse a law whose dimensions agree neither as it stands nor with symbols in place of its numbers."""
    if balances(sp.sympify(new.left).xreplace(swaps), sp.sympify(new.right).xreplace(swaps)):
        return
    general = _with_symbols(new)
    if not balances(general.left.xreplace(swaps), general.right.xreplace(swaps)):
        raise _refusal(
            old,
            tr(
                "the dimensions do not agree. Declare a constant with its unit by quantity(), then give its "
                "value by .where()"
            ),
        )


def _matching_symbols(old: Equation, new: Equation) -> dict[Any, Any]:
    """For each symbol of the new equation, the old equation's symbol of the same name, if there is one."""
    old_symbols = {symbol.name: symbol for symbol in (basics.g, *old.left.free_symbols, *old.symbols)}
    new_symbols = in_si(new.left).free_symbols | set(new.symbols)
    return {symbol: old_symbols[symbol.name] for symbol in new_symbols if symbol.name in old_symbols}


def _checked(old: Equation, new: Equation, strictly: bool) -> Equation:
    """The new equation in the old one's symbols. Unless `strictly`, its left side and dimensions are not checked."""
    _require_replaceable(old)
    try:
        require_known(sp.sympify(new.right))
    except EquationError as error:
        raise _refusal(old, str(error)) from None
    title = Text("{title} (replaced)", title=new.title if new.named else old.title)
    new = _in_variables_of(old, new)
    swaps = _matching_symbols(old, new)
    left = sp.sympify(new.left).xreplace(swaps) if strictly else old.left
    right = sp.sympify(new.right).xreplace(swaps)
    if old.left.is_Symbol and left != old.left:
        raise _refusal(old, tr("its left side must stay {symbol}", symbol=old.left.name))
    unknown = sorted(symbol.name for symbol in set(new.symbols) - swaps.keys())
    if unknown:
        raise _refusal(
            old, tr("{symbol} has no value; give it one in SI, as in .where({symbol}=1.5)", symbol=unknown[0])
        )
    if strictly:
        _require_homogeneous(old, new, swaps)
    return replace(new, left=left, right=right, title=title, number="", named=True, identity=object())


@dataclass(frozen=True)
class _Rederived:
    """An equation as it stands with the replacements, and the identities of the replaced equations that it rests on."""

    equation: Equation
    replaced: frozenset[object] = frozenset()


class _Rederiver:
    """Derives equations again with a set of replacements, and remembers the results.

    `replacements` gives the new equation by the identity of the old. `drafts` has the identities of the user's
    equations that lead to a replacement, each with the identity of the equation that it replaces.
    """

    def __init__(self, replacements: dict[object, Equation], drafts: dict[object, object] | None = None) -> None:
        self.replacements = replacements
        self.drafts = drafts or {}
        self._cache: dict[Equation, _Rederived] = {}

    def _without(self, identity: object) -> "_Rederiver":
        return _Rederiver({key: new for key, new in self.replacements.items() if key is not identity})

    def __call__(self, equation: Equation) -> _Rederived:
        if equation not in self._cache:
            result = self._rederive(equation)
            self._cache[equation] = result
            self._cache[result.equation] = result
        return self._cache[equation]

    def _rederive(self, equation: Equation) -> _Rederived:
        if equation.identity in self.replacements:
            # A replacement may be derived from the very equation that it replaces.
            result = self._without(equation.identity)(self.replacements[equation.identity])
            return _Rederived(result.equation, result.replaced | {equation.identity})
        if equation.identity in self.drafts:
            # Otherwise the user's own law would be applied to itself when it is called or displayed.
            return self._without(self.drafts[equation.identity])(equation)
        if not equation.step:
            return _Rederived(equation)
        premises = []
        replaced: frozenset[object] = frozenset()
        for premise in equation.premises:
            result = self(premise)
            premises.append(result.equation)
            replaced |= result.replaced
        if not replaced:
            return _Rederived(equation)
        try:
            left, right = equation.step.work(*premises)
        except Exception as error:  # sympy gives up in many ways
            raise self._no_closed_form(equation, replaced) from error
        step = replace(equation.step, premises=tuple(premises))
        return _Rederived(replace(equation, left=left, right=right, step=step), replaced)

    def _no_closed_form(self, equation: Equation, replaced: frozenset[object]) -> ReplacementError:
        titles = [new.title.render(SPOKEN.get()) for identity, new in self.replacements.items() if identity in replaced]
        return ReplacementError(
            tr("{name} has no closed form after this change: {names}", name=name_of(equation), names=", ".join(titles))
        )


def _drafts_of(new: Equation) -> Iterator[Equation]:
    """The replacement, and the user's equations from which it was derived."""
    if not name_in_package(new):
        yield new
        for premise in new.premises:
            yield from _drafts_of(premise)


@lru_cache(maxsize=32)
def _rederiver(pairs: tuple[tuple[Equation, Equation], ...], drawdown: Equation | None) -> _Rederiver:
    replacements = {}
    given = list(pairs)
    if drawdown:
        # The first release took a drawdown law with bare numbers for its constants.
        replacements[basics.DRAWDOWN.identity] = _checked(basics.DRAWDOWN, drawdown, strictly=False)
        given.append((basics.DRAWDOWN, drawdown))
    for old, new in pairs:
        replacements[old.identity] = _checked(old, new, strictly=True)
    drafts = {}
    for old, new in given:
        for draft in _drafts_of(new):
            drafts[draft.identity] = old.identity
    return _Rederiver(replacements, drafts)


@contextmanager
def in_force(replacing: Replacing | None = None, drawdown: Equation | None = None) -> Iterator[set[Equation]]:
    """Make these replacements, and no others, hold inside a `with` block.

    Parameters
    ----------
    replacing : dict, optional
        The new equation for each of our equations that is replaced, as {old: new}.
    drawdown : Equation, optional
        A law in place of `basics.DRAWDOWN` whose dimensions are not checked.

    Yields
    ------
    set of Equation
        The old equations in `replacing` whose replacements nothing has used yet. The set shrinks as the block runs.

    Raises
    ------
    ReplacementError
        If an equation cannot be replaced by the one that is given for it.

    Examples
    --------
    The drawdown 2 Q/(η q) is 2 · 0.02/0.005 = 8 m inside the block, and Q/(η q) is 4 m after it:

    >>> doubled = basics.DRAWDOWN.rearranged(lambda drawdown: 2 * drawdown)
    >>> with in_force({basics.DRAWDOWN: doubled}):
    ...     basics.DRAWDOWN(Q=0.02, q=0.005, eta=1)
    8.0
    >>> basics.DRAWDOWN(Q=0.02, q=0.005, eta=1)
    4.0
    """
    pairs = tuple((replacing or {}).items())
    for old, new in pairs:
        if not isinstance(old, Equation) or not isinstance(new, Equation):
            raise ReplacementError(tr("replacing takes {old: new}, both of them equations"))
    if drawdown is basics.DRAWDOWN:
        drawdown = None
    rederive = _rederiver(pairs, drawdown)
    unused = {old for old, _ in pairs}

    def resolve(equation: Equation) -> Equation:
        result = rederive(equation)
        if unused and result.replaced:
            unused.difference_update([old for old in unused if old.identity in result.replaced])
        return result.equation

    token = IN_FORCE.set(resolve if rederive.replacements else None)
    try:
        yield unused
    finally:
        IN_FORCE.reset(token)


def follow(owner: object, replacing: Replacing | None = None, drawdown: Equation | None = None) -> None:
    """Make these replacements hold outside any `in_force` block for as long as an object lives.

    If several owners are alive, the replacements of the latest hold.

    Parameters
    ----------
    owner : object
        The object, such as a report, whose lifetime limits the replacements.
    replacing : dict, optional
        The replacements, as {old: new}.
    drawdown : Equation, optional
        A law in place of `basics.DRAWDOWN`, as for `in_force`.
    """
    with in_force(replacing, drawdown):
        resolve = IN_FORCE.get()

    # Each owner has a function of its own, so that the right one is removed.
    def followed(equation: Equation) -> Equation:
        return resolve(equation) if resolve else equation

    weakref.finalize(owner, FOLLOWED.remove, followed)
    FOLLOWED.append(followed)


def current() -> Callable[[Equation], Equation] | None:
    """Capture the replacements in force, for a calculation that is prepared now and evaluated later.

    Returns
    -------
    callable or None
        A function that gives each equation as it stands with the replacements, to be passed to `resumed`. It may be
        None if there are no replacements.
    """
    return IN_FORCE.get(FOLLOWED[-1])


@contextmanager
def resumed(replacements: Callable[[Equation], Equation] | None) -> Iterator[None]:
    """Make replacements that were captured earlier hold again inside a `with` block.

    Parameters
    ----------
    replacements : callable or None
        What `current` returned.
    """
    token = IN_FORCE.set(replacements)
    try:
        yield
    finally:
        IN_FORCE.reset(token)


@lru_cache(maxsize=256)
def _symbols_in_ratio(now: Equation, old: Equation) -> set[str]:
    """The names of the symbols that the new right side over the old one depends on."""
    ratio = sp.factor_terms(sp.expand(in_si(now.right) / in_si(old.right)))
    if ratio.free_symbols and ratio.is_rational_function():
        ratio = sp.cancel(sp.nsimplify(in_si(now.right), rational=True) / in_si(old.right))
    return {symbol.name for symbol in ratio.free_symbols}


def require_proportional(equation: Equation, *symbols: Any) -> None:
    """Refuse a replacement that changes how an equation depends on certain symbols.

    A method that is built on that dependence calls this first. The replacement may still multiply the equation by a
    factor that does not contain the symbols.

    Parameters
    ----------
    equation : Equation
        Our equation.
    *symbols : sympy symbol
        The symbols on which its dependence must stay the same.

    Raises
    ------
    ReplacementError
        If the ratio of the new right side to ours depends on any of the symbols.
    """
    if equation.now is equation:
        return
    changed = sorted(_symbols_in_ratio(equation.now, equation) & {symbol.name for symbol in symbols})
    if changed:
        words = phrase(
            "this calculation is built on how {name} depends on {symbols}, and the replacement changes that; here it "
            "may only be multiplied by a factor"
        )
        raise ReplacementError(tr(words, name=name_of(equation), symbols=", ".join(changed)))


def require_unchanged(equation: Equation) -> None:
    """Refuse a replacement that changes an equation on whose form a solver is built.

    Parameters
    ----------
    equation : Equation
        Our equation.

    Raises
    ------
    ReplacementError
        If the replacements in force change its right side.
    """
    if equation.now is not equation and sp.expand(equation.now.right - equation.right) != 0:
        names = ", ".join(premise.title.render(SPOKEN.get()) for premise in lineage(equation.now, set()))
        words = phrase(
            "the solver is built on the form of {name}, and the replacement changes it by way of: {names}. Replace "
            "one of its terms instead"
        )
        raise ReplacementError(tr(words, name=name_of(equation), names=names))
