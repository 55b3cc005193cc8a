"""Every formula of the workbook, written once, in sympy.

Start with `basics`; `friction`, `aquifer` and each paper's module build on it. `help(basics.DRAWDOWN)` shows an
equation's formula and its symbols with their units. Write an equation of your own with `quantity` and `Equation`,
and put it in place of one of ours as `replacing` describes.
"""

from wellmath.equations.equation import Equation, derived, total
from wellmath.equations.symbols import KELVIN, METRE, PASCAL, SECOND, EquationError, quantity

__all__ = ["KELVIN", "METRE", "PASCAL", "SECOND", "Equation", "EquationError", "derived", "quantity", "total"]
