"""A negative value for a positive symbol is refused wherever sympy may have simplified a user's expression."""

import numpy as np
import pytest
import sympy as sp

import wellmath
from tests.cases import three_wells
from tests.equations.test_dimensions import every_equation
from wellmath.equations import Equation, EquationError, basics, derived, quantity, total
from wellmath.equations.basics import Q, S, h, z_1, z_2
from wellmath.equations.replacing import in_force
from wellmath.report import formulas

LOSS = Equation(h, S * Q * sp.Abs(Q))
# Each with its value at -3, by the definition of the function.
FUNCTIONS = {
    "Abs": (lambda x: x * sp.Abs(x), -9),
    "Max": (lambda x: sp.Max(x, 0), 0),
    "Min": (lambda x: sp.Min(x, 0), -3),
    "sqrt": (lambda x: sp.sqrt(x**2), 3),
    "sign": (sp.sign, -1),
    "Heaviside": (sp.Heaviside, 0),
    "Piecewise": (lambda x: sp.Piecewise((1, x > 0), (2, True)), 2),
}


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("value", [-3, -3.0, np.float32(-3), np.array([1.0, np.nan, -3.0])], ids=str)
def test_a_negative_value_is_refused_even_if_the_symbol_has_vanished(name, value):
    function, _ = FUNCTIONS[name]
    rise = quantity("rise", "m", "rise")
    with pytest.raises(EquationError, match=r"rise is -3 .*signed=True"):
        Equation(h, function(rise))(rise=value)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_signed_symbol_gives_the_right_value(name):
    function, expected = FUNCTIONS[name]
    rise = quantity("rise", "m", "rise", signed=True)
    assert Equation(h, function(rise))(rise=-3.0) == expected


@pytest.mark.parametrize(
    "equation",
    [
        LOSS,
        LOSS.titled("Loss"),
        LOSS.derivative(Q),
        total(h, LOSS),
        basics.QUADRATIC_LOSS.rearranged(lambda loss: loss * sp.sign(Q)),
        basics.QUADRATIC_LOSS.where(S=S * sp.sign(Q)),
        basics.head_between_surfaces(0, 10, S * Q * sp.Abs(Q)),
        basics.WELL_HEAD.where(LOSS, s=0, H_g=0, H_st=0),
        derived(lambda loss: (h, loss.right * sp.sign(Q)), basics.QUADRATIC_LOSS),
    ],
)
def test_every_way_of_writing_an_expression_is_covered(equation):
    with pytest.raises(EquationError, match=r"Q is -0\.1 "):
        equation(S=1000, Q=-0.1)
    with pytest.raises(EquationError, match=r"Q is -0\.1 "):
        equation(S=1000, Q="-100 L/s")
    with pytest.raises(EquationError, match=r"Q is -0\.1 "):
        equation.where(Q=-0.1)


def test_an_expression_that_is_put_in_must_not_be_negative():
    rise = quantity("rise", "m", "rise")
    lift = Equation(h, sp.Max(rise, 0)).where(rise=z_2 - z_1)
    assert lift(z_1=2, z_2=5) == lift.where(z_1=2)(z_2=5) == 3
    with pytest.raises(EquationError, match="rise is -3 "):
        lift(z_1=5, z_2=2)
    with pytest.raises(EquationError, match="rise is -3 "):
        lift.where(z_1=5)(z_2=2)


def test_zero_and_signed_values_pass():
    """h = 1000 Q², and the head is -5 m plus that."""
    assert LOSS(S=1000, Q=np.array([0, 0.1])) == pytest.approx([0, 10])
    assert Equation(basics.H, basics.H_0 + LOSS.right)(H_0=-5, S=1000, Q=0.1, z_1=-1) == pytest.approx(5)


def test_our_equations_are_evaluated_as_they_are_shown():
    assert not [name for equation, name in every_equation().items() if equation._rests_on_user]
    assert basics.DRAWDOWN.where(eta=1, q=0.001)(Q=-0.01) == pytest.approx(-10)


def test_a_replacement_is_refused_in_a_call_and_leaves_the_solver_as_it_was():
    replacing = {basics.QUADRATIC_LOSS: LOSS}
    with in_force(replacing), pytest.raises(EquationError, match="A replacement takes the symbols"):
        basics.QUADRATIC_LOSS(S=1000, Q=-0.1)
    flow = three_wells().solve().results.total_flow
    assert three_wells().solve(replacing=replacing).results.total_flow == pytest.approx(flow)


def test_a_temperature_below_zero_celsius_is_typeset():
    temperature = quantity("temperature", "°C", "temperature")
    doubled = Equation(quantity("doubled", "K", "twice the temperature"), 2 * temperature)
    assert "526" in formulas.calculation(doubled, {"temperature": 263.0}, "en")


@pytest.mark.parametrize("batches", [False, True])
def test_in_a_sweep_only_the_negative_points_are_infeasible(batches, cli, tmp_path):
    """The drawdowns are 8, 9 and 10 m, and 9.5 m is taken from each before the head is calculated."""
    cli("scaffold", tmp_path / "lift")
    file = tmp_path / "lift" / "study.py"
    code = file.read_text("utf-8").replace("s=drawdown", "s=drawdown - 9.5")
    file.write_text(code.replace("answer=answer,", f"batches={batches},"), "utf-8")
    case = wellmath.load(tmp_path / "lift" / "example.yaml", study=file)
    first, second, third = wellmath.sweep(case, {"inputs.flow": "32 m3/h;36 m3/h;40 m3/h"}).points
    assert [point.status for point in (first, second, third)] == ["infeasible", "infeasible", "ok"]
    assert "s is -1.5 " in first.reason and "s is -0.5 " in second.reason
    assert third.outputs["head"] == pytest.approx(1.1 * (12 + 0.5 + 9))
