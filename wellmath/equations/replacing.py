"""Putting other equations in place of ours for the length of one calculation."""

import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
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
    """As it was before numbers took the place of its constants."""
    if not (step := equation.step):
        return equation
    return Equation(*(step.in_symbols or step.work)(*map(_with_symbols, step.premises)))


def _with_one_factor(product: Any) -> Any:
    """A fractional power of π/4 would otherwise be typeset as several powers of numbers."""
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


def _checked(old: Equation, new: Equation, strictly: bool) -> Equation:
    """The new equation in the old one's symbols."""

    def refusal(why: str) -> ReplacementError:
        return ReplacementError(tr("cannot replace {name}: {why}", name=name_of(old), why=why))

    if old.refusal:
        *premises, _ = lineage(old, set())
        names = ", ".join(name_of(one) for one in premises if not one.refusal)
        advice = tr("; replace what it follows from: {names}", names=names) if names else ""
        raise refusal(tr(old.refusal) + advice)
    try:
        require_known(sp.sympify(new.right))
    except EquationError as error:
        raise refusal(str(error)) from None
    title = Text("{title} (replaced)", title=new.title if new.named else old.title)
    new = _in_variables_of(old, new)
    ours = {symbol.name: symbol for symbol in (basics.g, *old.left.free_symbols, *old.symbols)}
    theirs = in_si(new.left).free_symbols | set(new.symbols)
    swaps = {symbol: ours[symbol.name] for symbol in theirs if symbol.name in ours}
    left, right = (sp.sympify(side).xreplace(swaps) for side in (new.left, new.right))
    if strictly and old.left.is_Symbol and left != old.left:
        raise refusal(tr("its left side must stay {symbol}", symbol=old.left.name))
    if unknown := sorted(symbol.name for symbol in set(new.symbols) - swaps.keys()):
        raise refusal(tr("{symbol} has no value; give it one in SI, as in .where({symbol}=1.5)", symbol=unknown[0]))
    if strictly and not balances(left, right):
        general = _with_symbols(new)
        if not balances(general.left.xreplace(swaps), general.right.xreplace(swaps)):
            raise refusal(
                tr(
                    "the dimensions do not agree. Declare a constant with its unit by quantity(), then give its "
                    "value by .where()"
                )
            )
    return replace(
        new, left=left if strictly else old.left, right=right, title=title, number="", named=True, identity=object()
    )


class _Rederiver:
    """Remembers each equation as it now stands, and which of the replacements reach it."""

    def __init__(self, replacements: dict[object, Equation], drafts: dict[object, object] | None = None) -> None:
        self.replacements, self.found = replacements, dict[Equation, tuple[Equation, frozenset[object]]]()
        # The user's equations that lead to a replacement, each with the identity of the equation that it replaces.
        self.drafts = drafts or {}

    def _without(self, identity: object) -> "_Rederiver":
        return _Rederiver({key: new for key, new in self.replacements.items() if key is not identity})

    def __call__(self, equation: Equation) -> tuple[Equation, frozenset[object]]:
        if equation not in self.found:
            result = self.found[equation] = self._rederived(equation)
            self.found[result[0]] = result
        return self.found[equation]

    def _rederived(self, equation: Equation) -> tuple[Equation, frozenset[object]]:
        if new := self.replacements.get(equation.identity):
            # A replacement may be derived from the very equation that it replaces.
            new, reached = self._without(equation.identity)(new)
            return new, reached | {equation.identity}
        if replaced := self.drafts.get(equation.identity):
            # Otherwise the user's own law would be applied to itself when it is called or displayed.
            return self._without(replaced)(equation)
        if not (step := equation.step):
            return equation, frozenset()
        premises, sets = zip(*map(self, step.premises), strict=True)
        if not (reached := frozenset[object]().union(*sets)):
            return equation, reached
        try:
            left, right = step.work(*premises)
        except Exception as error:  # sympy gives up in many ways
            names = ", ".join(
                self.replacements[key].title.render(SPOKEN.get()) for key in self.replacements if key in reached
            )
            words = tr("{name} has no closed form after this change: {names}", name=name_of(equation), names=names)
            raise ReplacementError(words) from error
        return replace(equation, left=left, right=right, step=replace(step, premises=premises)), reached


def _drafts_of(new: Equation) -> Iterator[Equation]:
    """The replacement, and the user's equations from which it was derived."""
    if not name_in_package(new):
        yield new
        for premise in new.step.premises if new.step else ():
            yield from _drafts_of(premise)


@lru_cache(maxsize=32)
def _rederiver(pairs: tuple[tuple[Equation, Equation], ...], drawdown: Equation | None) -> _Rederiver:
    # The first release took a drawdown law with bare numbers for its constants.
    loose = {basics.DRAWDOWN.identity: _checked(basics.DRAWDOWN, drawdown, strictly=False)} if drawdown else {}
    replacements = loose | {old.identity: _checked(old, new, strictly=True) for old, new in pairs}
    given = [*pairs, (basics.DRAWDOWN, drawdown)] if drawdown else pairs
    drafts = {draft.identity: old.identity for old, new in given for draft in _drafts_of(new)}
    return _Rederiver(replacements, drafts)


@contextmanager
def in_force(replacing: Replacing | None = None, drawdown: Equation | None = None) -> Iterator[set[Equation]]:
    """Inside, these replacements hold and no others. Gives the set of those that nothing has used yet."""
    pairs = tuple((replacing or {}).items())
    if not all(isinstance(one, Equation) for pair in pairs for one in pair):
        raise ReplacementError(tr("replacing takes {old: new}, both of them equations"))
    rederive, idle = _rederiver(pairs, None if drawdown is basics.DRAWDOWN else drawdown), {old for old, _ in pairs}

    def resolve(equation: Equation) -> Equation:
        now, reached = rederive(equation)
        if idle and reached:
            idle.difference_update([old for old in idle if old.identity in reached])
        return now

    token = IN_FORCE.set(resolve if rederive.replacements else None)
    try:
        yield idle
    finally:
        IN_FORCE.reset(token)


def follow(owner: object, replacing: Replacing | None = None, drawdown: Equation | None = None) -> None:
    """While the owner lives, these replacements hold outside any `in_force`, unless a later owner lives too."""
    with in_force(replacing, drawdown):
        resolve = IN_FORCE.get()

    # Each owner has a function of its own, so that the right one is removed.
    def followed(equation: Equation) -> Equation:
        return resolve(equation) if resolve else equation

    weakref.finalize(owner, FOLLOWED.remove, followed)
    FOLLOWED.append(followed)


def current() -> Callable[[Equation], Equation] | None:
    """The replacements that hold here, for what is prepared now and evaluated later."""
    return IN_FORCE.get(FOLLOWED[-1])


@contextmanager
def resumed(replacements: Callable[[Equation], Equation] | None) -> Iterator[None]:
    """Inside, what `current` gave holds again."""
    token = IN_FORCE.set(replacements)
    try:
        yield
    finally:
        IN_FORCE.reset(token)


@lru_cache(maxsize=256)
def _ratio(now: Equation, old: Equation) -> set[str]:
    """The names of the symbols that the new right side over the old one depends on."""
    ratio = sp.factor_terms(sp.expand(in_si(now.right) / in_si(old.right)))
    if ratio.free_symbols and ratio.is_rational_function():
        ratio = sp.cancel(sp.nsimplify(in_si(now.right), rational=True) / in_si(old.right))
    return {symbol.name for symbol in ratio.free_symbols}


def require_proportional(equation: Equation, *symbols: Any) -> None:
    """For a method that needs the equation to depend on these symbols as ours does. A factor may change."""
    if equation.now is equation:
        return
    if changed := sorted(_ratio(equation.now, equation) & {symbol.name for symbol in symbols}):
        words = phrase(
            "this calculation is built on how {name} depends on {symbols}, and the replacement changes that; here it "
            "may only be multiplied by a factor"
        )
        raise ReplacementError(tr(words, name=name_of(equation), symbols=", ".join(changed)))


def require_unchanged(equation: Equation) -> None:
    """For a solver whose method is built on the form of this equation."""
    if equation.now is not equation and sp.expand(equation.now.right - equation.right) != 0:
        names = ", ".join(one.title.render(SPOKEN.get()) for one in lineage(equation.now, set()))
        words = phrase(
            "the solver is built on the form of {name}, and the replacement changes it by way of: {names}. Replace "
            "one of its terms instead"
        )
        raise ReplacementError(tr(words, name=name_of(equation), names=names))
