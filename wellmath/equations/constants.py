"""The constants of a user's replacements, and the same replacements with other values of them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from wellmath import units
from wellmath.equations import basics
from wellmath.equations.derivation import name_in_package
from wellmath.equations.equation import Equation
from wellmath.equations.symbols import Quantity
from wellmath.errors import ReplacementError
from wellmath.language import tr

Replacing = Mapping[Equation, Equation]


def _given(old: Equation, equation: Equation) -> Iterator[Quantity]:
    """The symbols to which the user's own steps gave numbers."""
    if equation.step and not name_in_package(equation):
        yield from (symbol for symbol in equation.step.numbers if symbol not in old.symbols)
        for premise in equation.step.premises:
            yield from _given(old, premise)


def by_continuity(old: Equation) -> dict[str, Equation]:
    """The flow in a law written for the velocity and the bore, or the velocity in a law written for the flow."""
    names = {symbol.name for symbol in (*old.left.free_symbols, *old.symbols)}
    if "d" not in names or ("Q" in names) == ("v" in names):
        return {}
    if "Q" in names:
        return {"v": basics.VELOCITY}
    return {"Q": basics.CONTINUITY.where(basics.AREA)}


def _open(old: Equation, new: Equation) -> list[Quantity]:
    """The symbols that have no value yet, and that the study will not supply."""
    supplied = {symbol.name for symbol in (basics.g, *old.left.free_symbols, *old.symbols)} | by_continuity(old).keys()
    return [symbol for symbol in new.symbols if symbol.name not in supplied and isinstance(symbol, Quantity)]


def constants_of(replacing: Replacing | None) -> dict[str, Quantity]:
    """The replacements' own constants by name, whether or not `where` has given them values."""
    found: dict[str, Quantity] = {}
    for old, new in (replacing or {}).items():
        for symbol in (*_open(old, new), *_given(old, new)):
            if not units.same_kind(found.setdefault(symbol.name, symbol).unit, symbol.unit):
                raise ReplacementError(tr("two different constants are named {symbol}", symbol=symbol.name))
    return found


def _revalued(old: Equation, equation: Equation, values: Mapping[str, float]) -> Equation:
    step = equation.step
    if not step or not any(symbol.name in values for symbol in _given(old, equation)):
        return equation
    premises = tuple(_revalued(old, premise, values) for premise in step.premises)
    own = {one.name: values[one.name] for one in step.numbers if one.name in values and one not in old.symbols}
    step = step.with_numbers(premises, own) if step.with_numbers else replace(step, premises=premises)
    left, right = step.work(*premises)
    return replace(equation, left=left, right=right, step=step)


def with_constants(replacing: Replacing, values: Mapping[str, float]) -> Replacing:
    """The same replacements, with these values in SI for some of their constants."""
    if unknown := sorted(values.keys() - constants_of(replacing).keys()):
        raise ReplacementError(tr("no replacement has a constant named {symbol}", symbol=unknown[0]))
    changed = {}
    for old, new in replacing.items():
        new = _revalued(old, new, values)
        if first := {symbol.name: values[symbol.name] for symbol in _open(old, new) if symbol.name in values}:
            valued = replace(new, named=False).where(why="", **first)
            new = replace(valued, named=new.named, source=new.source, valid=new.valid)
        changed[old] = new
    return changed
