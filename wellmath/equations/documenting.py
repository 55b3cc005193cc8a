"""The signature and the docstring that an equation generates from its symbols, for `help`, IPython and Jupyter.

Both are made only when they are asked for, and describe the equation as it stands with the replacements in force.
Like every docstring of the package, they are in English.
"""

import re
from collections.abc import Callable
from inspect import Parameter, Signature
from keyword import iskeyword
from typing import Any

import sympy as sp

from wellmath import units
from wellmath.equations.derivation import heading
from wellmath.equations.latex import sides
from wellmath.equations.symbols import CONSTANTS, Implicit, Quantity, in_si
from wellmath.errors import ReplacementError
from wellmath.text import Text


class Generated:
    """An attribute that is generated for each instance when it is read, while the class keeps a value of its own.

    A property would not do for `__doc__` or `__signature__`: on the class it would hide the class's own.
    """

    def __init__(self, generate: Callable[[Any], Any], for_class: Any) -> None:
        self._generate = generate
        self._for_class = for_class

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        if instance is None:
            return self._for_class
        return self._generate(instance)


def _arguments(equation: Any) -> list[Any]:
    """The symbols that a call takes: first those that need a value, then those that have a default."""
    return sorted(equation.symbols, key=lambda symbol: symbol.name in CONSTANTS)


def signature_of(equation: Any) -> Signature:
    """The signature of a call of the equation, with a keyword argument for each symbol on its right side."""
    if equation.holds:
        equation = equation.now
    names = dict.fromkeys(symbol.name for symbol in _arguments(equation))
    parameters = []
    for name in names:
        if name.isidentifier() and not iskeyword(name):
            parameters.append(Parameter(name, Parameter.KEYWORD_ONLY, default=CONSTANTS.get(name, Parameter.empty)))
    if len(parameters) < len(names):
        # A symbol named "lambda", say, can be given only in a dictionary.
        name = "values"
        while name in names:
            name += "_"
        parameters.append(Parameter(name, Parameter.VAR_KEYWORD))
    return Signature(parameters)


def _plain(words: Text) -> str:
    """The English wording, without the dollar signs that mark a formula in it."""
    return re.sub(r"\$([^$]+)\$", r"\1", words.render("en")).replace("\N{NO-BREAK SPACE}", " ")


def _meaning(symbol: Any) -> str:
    """What a symbol stands for, with the SI unit of its values."""
    if not isinstance(symbol, Quantity):
        return "a symbol with no declared unit"
    if symbol.unit == "%":
        return f"{_plain(symbol.meaning)}, as a fraction of 1"
    unit = units.label(units.si_unit(symbol.unit), "en")
    if not unit:
        return f"{_plain(symbol.meaning)}, dimensionless"
    return f"{_plain(symbol.meaning)}, in {unit}"


def _parameters(equation: Any) -> list[str]:
    lines = []
    for symbol in _arguments(equation):
        entry = f"{symbol.name} : float, array or str"
        if symbol.name in CONSTANTS:
            entry += f", default {CONSTANTS[symbol.name]}"
        lines += [entry, f"    {_meaning(symbol)}"]
    return lines


def _returns(equation: Any) -> list[str]:
    left = in_si(equation.left)
    if left.is_Symbol:
        return [f"{left.name} : float or array", f"    {_meaning(left)}"]
    lines = ["float or array", "    the value of the right side, in SI"]
    for symbol in sorted(left.free_symbols - set(equation.symbols), key=str):
        lines.append(f"    ({symbol.name} on the left side: {_meaning(symbol)})")
    return lines


def _notes(equation: Any) -> list[str]:
    lines = []
    if isinstance(in_si(equation.right), Implicit):
        lines.append(f"The equation is solved numerically for {equation.left}.")
    if equation.source:
        lines.append(f"Source: {_plain(Text(equation.source))}")
    if equation.valid:
        lines.append(f"Holds for: {_plain(Text(equation.valid))}")
    if equation.symbols:
        lines.append('Give each value by name, in SI or as text with a unit, such as "10 m3/h".')
    return lines


def docstring_of(equation: Any) -> str:
    """A numpy-style docstring of the equation: title, formula, symbols with SI units, source and range of validity."""
    try:
        equation = equation.now
    except ReplacementError as error:
        return f"This equation cannot be evaluated with the replacements in force: {error}"
    formula = " = ".join(sp.sstr(side, full_prec=False) for side in sides(equation))
    paragraphs = [formula]
    if equation.title.en:
        paragraphs = [_plain(heading(equation)), f"    {formula}"]
    sections = {"Parameters": _parameters(equation), "Returns": _returns(equation), "Notes": _notes(equation)}
    for title, lines in sections.items():
        if lines:
            paragraphs.append("\n".join([title, "-" * len(title), *lines]))
    return "\n\n".join(paragraphs)
