"""An equation shows what it computes, and says which of its names is wrong."""

import pytest
import sympy as sp

import wellmath
from wellmath.equations import Equation, EquationError, basics, friction, quantity
from wellmath.equations.replacing import in_force
from wellmath.report import open_report

DOUBLED = basics.DRAWDOWN.rearranged(lambda drawdown: 2 * drawdown)


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: basics.DRAWDOWN(Q=1), "Drawdown.*needs a value for 'eta', 'q'. Its symbols are: Q, eta, q.$"),
        (lambda: basics.DRAWDOWN(Q=1, q=1, etta=1), "needs a value for 'eta'.*not in it: etta"),
        (lambda: basics.DRAWDOWN(1, 1, 1), "by the name of its symbol: Q=…, eta=…, q=…"),
        (lambda: friction.HAZEN_WILLIAMS.where(C=1), "has no symbol C. Its symbols are: C_hw, Q, d, i.$"),
        (lambda: Equation(basics.h, basics.Q + quantity("Q", "m3/h", "flow"))(Q=1), "both named 'Q'"),
    ],
)
def test_a_wrong_name_is_an_error_of_ours_and_a_type_error(mistake, words):
    with pytest.raises(EquationError, match=words) as caught:
        mistake()
    assert isinstance(caught.value, TypeError) and isinstance(caught.value, wellmath.WellmathError)


def test_a_forgotten_value_is_not_blamed_on_the_replacement():
    with in_force({basics.DRAWDOWN: DOUBLED}), pytest.raises(TypeError, match="needs a value for 'q'"):
        basics.DRAWDOWN(Q=1, eta=1)


def test_every_display_follows_the_report():
    before = basics.DRAWDOWN._repr_latex_(), repr(basics.DRAWDOWN)
    follower = basics.DRAWDOWN.where(eta=1)
    report = open_report("two-column-wells", replacing={basics.DRAWDOWN: DOUBLED})
    assert follower(Q=3, q=1) == 6
    assert follower._repr_latex_() == r"$$s = \frac{2\, Q}{q}$$"
    assert "right=2*Q/q" in repr(follower) and "right=2*Q/q" in str(follower)
    assert r"2\, Q" in basics.DRAWDOWN._repr_latex_() and r"2\, Q" in str(basics.DRAWDOWN.steps())
    with in_force():
        assert (basics.DRAWDOWN._repr_latex_(), repr(basics.DRAWDOWN)) == before
    del report


def test_a_replacement_is_not_applied_to_itself():
    factor = quantity("factor", "", "factor")
    draft = basics.DRAWDOWN.rearranged(lambda drawdown: factor * drawdown)
    law = draft.where(factor=2)
    with in_force({basics.DRAWDOWN: law}):
        assert law(Q=1, q=1, eta=1) == draft(Q=1, q=1, eta=1, factor=2) == basics.DRAWDOWN(Q=1, q=1, eta=1) == 2
        assert law._repr_latex_() == basics.DRAWDOWN._repr_latex_()


def test_a_broken_closed_form_shows_the_reason_and_no_formula():
    curve = Equation(basics.H, basics.c * sp.exp(-basics.a * basics.Q**2 / basics.c))
    with in_force({basics.PUMP_CURVE: curve}):
        assert basics.OPERATING_FLOW._repr_latex_() is None
        assert "has no closed form" in repr(basics.OPERATING_FLOW)
