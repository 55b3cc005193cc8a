"""Every formula of the workbook, once, in sympy. Start with `basics`; each paper's module builds on it."""

from wellmath.equations.equation import Equation, quantity

__all__ = ["Equation", "quantity"]
