"""Every equation is dimensionally consistent, by pint's dimensions of its symbols."""

import pkgutil
from importlib import import_module

import pytest
import sympy as sp

from wellmath import equations, units
from wellmath.equations import Equation, basics


def every_equation():
    found = {}
    for module in pkgutil.iter_modules(equations.__path__):
        for name, value in vars(import_module(f"wellmath.equations.{module.name}")).items():
            for index, item in enumerate(value if isinstance(value, list | tuple) else [value]):
                if isinstance(item, Equation):
                    found.setdefault(item, f"{module.name}.{name}.{index}")
    return found


def dimension(expression):
    """Exponents of the base dimensions; raises if unlike things are added or a function gets a dimension."""
    if expression.is_number:
        return {}
    if expression.is_Symbol:
        return dict(units.parse(expression.unit).dimensionality)
    parts = [dimension(part) for part in expression.args]
    if expression.is_Add:
        assert all(part == parts[0] for part in parts), f"unlike terms in {expression}"
        return parts[0]
    if expression.is_Mul:
        totals = {base: round(sum(part.get(base, 0) for part in parts), 9) for part in parts for base in part}
        return {base: power for base, power in totals.items() if power}
    if expression.is_Pow and expression.exp.is_number:
        return {base: round(power * float(expression.exp), 9) for base, power in parts[0].items()}
    assert not any(parts), f"a dimension inside {expression}"
    return {}


def assert_consistent(equation):
    difference = sp.Add(equation.left, -equation.right, evaluate=False) if equation.right != 0 else equation.left
    # Shevelev's d^(1 + m) has a symbol for an exponent; any value of it shows the dimensions.
    exponents = {symbol: 0.3 for power in difference.atoms(sp.Pow) for symbol in power.exp.free_symbols}
    dimension(difference.xreplace(exponents))


@pytest.mark.parametrize("equation", list(every_equation()), ids=every_equation().get)
def test_consistent(equation):
    assert_consistent(equation)


@pytest.mark.parametrize(
    "wrong", [basics.zeta * basics.v / (2 * basics.g), basics.l + basics.Q, basics.l * sp.log(basics.d)]
)
def test_a_wrong_equation_is_caught(wrong):
    with pytest.raises(AssertionError):
        assert_consistent(Equation(basics.h, wrong))
