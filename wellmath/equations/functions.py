"""The functions that an equation may use, and its right side as a function of numbers and arrays."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
import sympy as sp
from sympy.utilities.lambdify import implemented_function

from wellmath.batch import Batch
from wellmath.equations.symbols import EquationError, Implicit
from wellmath.language import tr

_ELEMENTARY = {
    *(sp.exp, sp.log, sp.Abs, sp.sign, sp.re, sp.im, sp.floor, sp.ceiling, sp.Mod),
    *(sp.Max, sp.Min, sp.Piecewise, sp.Heaviside),
    *(sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.sinc, sp.asin, sp.acos, sp.atan, sp.acot, sp.atan2),
    *(sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.csch, sp.asinh, sp.acosh, sp.atanh),
}
# Each with its name in scipy.special. sympy writes E1(u) as expint(1, u).
SPECIAL = {
    sp.expint: "expn",
    sp.Ei: "expi",
    sp.erf: "erf",
    sp.erfc: "erfc",
    sp.erfi: "erfi",
    sp.erfinv: "erfinv",
    sp.erfcinv: "erfcinv",
    sp.besseli: "iv",
    sp.besselj: "jv",
    sp.besselk: "kv",
    sp.bessely: "yv",
    sp.LambertW: "lambertw",
    sp.gamma: "gamma",
    sp.loggamma: "loggamma",
    sp.polygamma: "polygamma",
}


def like(arguments: Sequence[Any], result: Any) -> Any:
    """The result as a `Batch` if an argument is one, and as a number if all are."""
    result = np.asarray(result)
    if result.ndim and any(isinstance(argument, Batch) for argument in arguments):
        return result.view(Batch)
    return result[()]


@cache
def _from_scipy(name: str) -> Any:
    """A sympy function that is evaluated by the function of this name in scipy.special; NaN where not real."""
    from scipy import special

    function = getattr(special, name)

    def evaluate(*arguments: Any) -> Any:
        value = function(*arguments)
        if np.iscomplexobj(value):
            value = np.where(value.imag == 0, value.real, np.nan)
        return like(arguments, value)

    return implemented_function(f"scipy_{name}", evaluate)


def _is_known(part: Any) -> bool:
    if not isinstance(part, sp.Expr) or part.is_Atom or isinstance(part, sp.Add | sp.Mul | sp.Pow | sp.UnevaluatedExpr):
        return True
    return part.func in _ELEMENTARY or part.func in SPECIAL or hasattr(part, "_imp_")


def require_known(expression: Any) -> None:
    """Raise an `EquationError` that names any function in the expression which cannot be evaluated."""
    for part in sp.preorder_traversal(expression):
        if not _is_known(part):
            raise EquationError(
                tr(
                    "{function} cannot be evaluated; an equation may use the elementary functions and {known}",
                    function=part.func.__name__,
                    known=", ".join(function.__name__ for function in SPECIAL),
                )
            )
        # scipy would round the order down.
        if isinstance(part, sp.expint | sp.polygamma) and not (part.args[0].is_number and part.args[0] % 1 == 0):
            raise EquationError(tr("the order of {function} must be a whole number", function=part.func.__name__))
        if isinstance(part, Implicit):
            require_known(sp.Tuple(*part.sides))


def _in_scipy(part: Any) -> Any:
    arguments = part.args
    if isinstance(part, sp.expint | sp.polygamma):
        arguments = sp.Integer(arguments[0]), arguments[1]
    return _from_scipy(SPECIAL[part.func])(*arguments, evaluate=False)


def compiled(symbols: Sequence[Any], expression: Any) -> Callable[..., Any]:
    """The expression as a function of these symbols."""
    require_known(expression)
    # Plain names keep the order of operations, and so the last digit, the same in every process.
    plain = {symbol: sp.Symbol(f"x{index}_") for index, symbol in enumerate(symbols)}
    expression = expression.xreplace(plain)
    if expression.has(*SPECIAL):
        expression = expression.replace(lambda part: part.func in SPECIAL, _in_scipy)
    parts = [part for part in sp.preorder_traversal(expression) if part.args]
    repeats = len(parts) > len(set(parts))
    # The module, not its name, for which sympy would import all of numpy's subpackages.
    return sp.lambdify(list(plain.values()), expression, [np], cse=repeats, docstring_limit=0)
