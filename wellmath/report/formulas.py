"""An equation on the page: formula, then numbers substituted, then the result with its unit."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from wellmath import text, units
from wellmath.equations import Equation
from wellmath.equations.latex import Typesetter, numeral, sides
from wellmath.equations.symbols import CONSTANTS, Implicit, in_si
from wellmath.errors import NoSolutionError
from wellmath.text import Amount

# The width of the text block, in characters of mathematics.
LINE = 82


def width(latex: str) -> float:
    """Return roughly how many characters wide a formula is when typeset."""
    flat = re.sub(r"\\text\{([^}]*)\}", lambda words: "x" * len(words[1]), latex)
    flat = re.sub(r"\\left|\\right|\\,| ", "", flat).replace(r"\cdot", "xx")
    flat = re.sub(r"\\(?!frac)[a-zA-Z]+", "x", re.sub("[-+=]", "xxx", flat))
    flat = re.sub(r"[_^](\w)", r"\1", flat)
    while "{" in flat:
        simpler = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", lambda parts: max(parts[1], parts[2], key=len) + "x", flat)
        simpler = re.sub(r"(?<!\\frac)(?<!\})[_^]?\{([^{}]*)\}", r"\1", simpler)
        flat = simpler if simpler != flat else re.sub(r"[{}]|\\frac", "", flat)
    return len(flat)


def _unit_of(symbol: Any) -> str:
    return str(getattr(symbol, "unit", ""))


def _coherent(equation: Equation, values: dict[str, Any], result: float) -> bool:
    """Whether the formula holds as it stands in the symbols' usual units, such as m³/h over m²/h."""
    usual = {symbol.name: units.from_si(values[symbol.name], _unit_of(symbol)) for symbol in equation.symbols}
    try:
        return bool(result) and math.isclose(
            equation(**usual), units.from_si(result, _unit_of(equation.left)), rel_tol=1e-12
        )
    except (ArithmeticError, TypeError, NoSolutionError):
        return False


def _lines(left: str, equals: list[list[str]], number: str = "") -> str:
    """Break before an equals sign where possible, and otherwise between terms."""
    lines = [""]
    for terms in equals:
        whole = " = " + " ".join(terms)
        if lines[-1] and width(left + lines[-1] + whole) > LINE:
            lines.append("")
        for place, term in enumerate(terms):
            if place and width(left + lines[-1] + term) > LINE:
                lines.append(r"\quad")
            lines[-1] += f" {term}" if place else f" = {term}"
    tag = rf" \tag{{{number}}}" if number else ""
    if len(lines) == 1:
        return f"$${left}{lines[0]}{tag}$$"
    return rf"$$\begin{{aligned}} {left} &" + r" \\ &".join(lines) + rf" \end{{aligned}}{tag}$$"


def formula(equation: Equation, language: str, number: str = "") -> str:
    """Return an equation as displayed mathematics in Markdown, broken to the width of the page."""
    typeset = Typesetter(language)
    left, right = sides(equation)
    return _lines(typeset.doprint(left), [typeset.signed_terms(right)], number)


def _labelled(number: str, unit: str, language: str) -> str:
    return rf"{number}\,{units.tex(unit, language)}" if unit else number


def _answer(value: float, unit: str, language: str, wanted_digits: int) -> str:
    shown = text.without_round_off(units.from_si(value, unit), unit)
    digits = text.digits_for(shown, unit, wanted_digits or (0 if unit else 3))
    plain = Amount(value, unit, digits).bare(language)
    if "·" in plain:
        return _labelled(numeral(shown, language, digits, text.largest_for(unit)), unit, language)
    sign = "-" if plain.startswith("−") else ""
    return _labelled(rf"{sign}\text{{{plain.lstrip('−')}}}", unit, language)


def _per_flow(unit: str, flow_unit: str) -> str:
    """Return the unit of the same kind that goes with flows in `flow_unit` and heads in metres, or else the SI unit."""
    for form in ("{}", "m/({})", "m/({})^2", "m/({})^3", "1/({})^2", "({})/m"):
        if units.same_kind(unit, form.format(flow_unit)):
            return form.format(flow_unit)
    return units.si_unit(unit)


def _answers(value: float, wanted: list[str], language: str, digits: int) -> str:
    return " = ".join(_answer(value, unit, language, digits) for unit in wanted)


def _rounded(
    equation: Equation, values: dict[str, Any], unit_of: dict[Any, str], answers: list[str], answer_digits: int
) -> dict[Any, tuple[float, int]]:
    """Return each symbol's value in its unit, with the fewest digits that still give the printed result."""
    shown = {symbol: float(units.from_si(values[symbol.name], unit)) for symbol, unit in unit_of.items()}
    wanted = _answers(float(equation(**values)), answers, "en", answer_digits)
    for digits in range(3, 9):
        with_digits = {}
        rounded = {}
        for symbol, value in shown.items():
            kept = max(5, digits) if text.is_typed(value, 5) else digits
            with_digits[symbol] = (value, kept)
            rounded[symbol.name] = units.to_si(float(f"{value:.{kept}g}"), unit_of[symbol])
        with suppress(ArithmeticError, TypeError, ValueError, NoSolutionError), np.errstate(all="ignore"):
            if _answers(float(equation(**rounded)), answers, "en", answer_digits) == wanted:
                break
    return with_digits


def calculation(equation: Equation, values: dict[str, Any], language: str, flow_unit: str = "", digits: int = 0) -> str:
    """Return an equation's formula, substitution and result as displayed mathematics. `values` are in SI units.

    Units go into the substitution where they fit on the line. Bare numbers are SI, unless there is a `flow_unit`.
    Without `digits`, the significant figures of the result go by its kind of quantity.
    """
    values = CONSTANTS | values
    result = float(equation(**values))
    unit = _unit_of(equation.left)
    usual = _coherent(equation, values, result)
    left, right = sides(equation)

    def worked(convert: Callable[[str], str], with_units: bool) -> tuple[Typesetter, str]:
        """What typesets the numbers in place of their symbols, and the answer."""
        unit_of = {symbol: convert(_unit_of(symbol)) for symbol in equation.symbols}
        answers = [convert(unit)]
        if not flow_unit and unit not in answers:
            answers.append(unit)
        shown = {}
        for symbol, (value, kept) in _rounded(equation, values, unit_of, answers, digits).items():
            number = numeral(value, language, kept, text.largest_for(unit_of[symbol]))
            shown[symbol] = _labelled(number, unit_of[symbol], language) if with_units else number
        return Typesetter(language, shown), _answers(result, answers, language, digits)

    if flow_unit:
        numbers, answer = worked(partial(_per_flow, flow_unit=flow_unit), with_units=False)
    else:
        numbers, answer = worked(str if usual else units.si_unit, with_units=True)
        # An empirical law's constants hide units, so the others would not cancel.
        if in_si(equation.right) != equation.right or width(" ".join(numbers.signed_terms(right))) > LINE - 8:
            in_years = usual and any("yr" in _unit_of(symbol) for symbol in equation.symbols)
            numbers, answer = worked(str if in_years else units.si_unit, with_units=False)
    symbols = Typesetter(language)
    if isinstance(equation.right, Implicit):
        rows = [f"{typeset.doprint(left)} &= {typeset.doprint(right)}" for typeset in (symbols, numbers)]
        rows.append(f"{symbols.doprint(equation.left)} &= {answer}")
        return r"$$\begin{aligned} " + r" \\ ".join(rows) + r" \end{aligned}$$"
    return _lines(symbols.doprint(left), [symbols.signed_terms(right), numbers.signed_terms(right), [answer]])
