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


def _valued_constants(old: Equation, equation: Equation) -> Iterator[Quantity]:
    """The symbols to which the user's own steps gave numbers."""
    if equation.step and not name_in_package(equation):
        yield from (symbol for symbol in equation.step.numbers if symbol not in old.symbols)
        for premise in equation.step.premises:
            yield from _valued_constants(old, premise)


def by_continuity(old: Equation) -> dict[str, Equation]:
    """The equation that converts a new law to the variable of the old law, by the name of the symbol that it removes.

    A law for a pipe is written in the bore and either the flow or the velocity. The result gives the velocity if the
    old law has the flow, and the flow if it has the velocity. For any other law it is empty.
    """
    names = {symbol.name for symbol in (*old.left.free_symbols, *old.symbols)}
    if "d" not in names or ("Q" in names) == ("v" in names):
        return {}
    if "Q" in names:
        return {"v": basics.VELOCITY}
    return {"Q": basics.CONTINUITY.where(basics.AREA)}


def _unvalued_constants(old: Equation, new: Equation) -> list[Quantity]:
    """The symbols that have no value yet, and that the study will not supply."""
    supplied = {symbol.name for symbol in (basics.g, *old.left.free_symbols, *old.symbols)} | by_continuity(old).keys()
    return [symbol for symbol in new.symbols if symbol.name not in supplied and isinstance(symbol, Quantity)]


def constants_of(replacing: Replacing | None) -> dict[str, Quantity]:
    """List the constants that the replacements bring in, whether or not `where` has given them values.

    Parameters
    ----------
    replacing : dict or None
        The replacements, as {old: new}.

    Returns
    -------
    dict
        The symbol of each constant, by its name.

    Raises
    ------
    ReplacementError
        If two constants have the same name but different kinds of unit.
    """
    constants: dict[str, Quantity] = {}
    for old, new in (replacing or {}).items():
        for symbol in (*_unvalued_constants(old, new), *_valued_constants(old, new)):
            first = constants.setdefault(symbol.name, symbol)
            if not units.same_kind(first.unit, symbol.unit):
                raise ReplacementError(tr("two different constants are named {symbol}", symbol=symbol.name))
    return constants


def _revalued(old: Equation, equation: Equation, values: Mapping[str, float]) -> Equation:
    """The equation derived again, with these values for the constants that the user's steps gave numbers to."""
    step = equation.step
    if not step or not any(symbol.name in values for symbol in _valued_constants(old, equation)):
        return equation
    premises = tuple(_revalued(old, premise, values) for premise in step.premises)
    if step.with_numbers:
        names = [symbol.name for symbol in step.numbers if symbol not in old.symbols]
        step = step.with_numbers(premises, {name: values[name] for name in names if name in values})
    else:
        step = replace(step, premises=premises)
    left, right = step.work(*premises)
    return replace(equation, left=left, right=right, step=step)


def with_constants(replacing: Replacing, values: Mapping[str, float]) -> Replacing:
    """Give new values to some constants of the replacements.

    Parameters
    ----------
    replacing : dict
        The replacements, as {old: new}.
    values : dict
        The values in SI, by the names that `constants_of` lists.

    Returns
    -------
    dict
        The same replacements with these values.

    Raises
    ------
    ReplacementError
        If no replacement has a constant of a given name.
    """
    unknown = sorted(values.keys() - constants_of(replacing).keys())
    if unknown:
        raise ReplacementError(tr("no replacement has a constant named {symbol}", symbol=unknown[0]))
    changed = {}
    for old, new in replacing.items():
        new = _revalued(old, new, values)
        names = [symbol.name for symbol in _unvalued_constants(old, new)]
        first_values = {name: values[name] for name in names if name in values}
        if first_values:
            valued = replace(new, named=False).where(why="", **first_values)
            new = replace(valued, named=new.named, source=new.source, valid=new.valid)
        changed[old] = new
    return changed
