"""An equation in two stages gives what sympy's own substitution gives."""

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from wellmath.equations import Equation
from wellmath.equations.staging import staged

a, b, x, y = sp.symbols("a b x y", positive=True)
RIGHT_SIDES = [
    a * x * (1 + sp.pi * b / x) ** 0.3 + b,
    sp.log((7 * a / x) ** 0.9 + b) ** 16,
    a ** (b * x),
    sp.Max(a * x, b**2) * sp.exp(-x / a),
    sp.Piecewise((a / x, x < b), (a * b, True)),
    sp.erfc(a * x) / b,
    x**2,
    a / b,
    sp.Integer(2),
]
EQUATIONS = tuple(Equation(y, right) for right in RIGHT_SIDES)
sizes = st.floats(0.05, 5)


@given(sizes, sizes, sizes)
def test_alone_and_together(first, second, varied):
    expected = [float(right.subs({a: first, b: second, x: varied})) for right in RIGHT_SIDES]

    def found(equations):
        stages = staged(equations, x)
        return list(stages.varying(varied, *stages.fixed({"a": first, "b": second})))

    assert found(EQUATIONS) == pytest.approx(expected, rel=1e-9)
    assert [found((one,))[0] for one in EQUATIONS] == pytest.approx(expected, rel=1e-9)
