"""An equation generates its signature and its docstring from its symbols."""

import doctest
import inspect
import pydoc

import pytest
import sympy as sp
from IPython.core.interactiveshell import InteractiveShell

from tests.equations.test_dimensions import every_equation
from wellmath.equations import Equation, basics, documenting, equation, friction, quantity, well_field
from wellmath.equations.replacing import in_force


def help_text(subject):
    return pydoc.render_doc(subject, renderer=pydoc.plaintext)


def ipython_text(name, detail_level=0):
    """What `name?` prints, and what Jupyter shows on Shift-Tab."""
    shell = InteractiveShell.instance(user_ns={"basics": basics}, colors="nocolor")
    try:
        return shell.object_inspect_mime(name, detail_level)["text/plain"]
    finally:
        InteractiveShell.clear_instance()


def test_the_docstring_has_the_title_the_formula_and_each_symbol_with_its_si_unit():
    lines = [line.strip() for line in inspect.getdoc(basics.DRAWDOWN).splitlines()]
    assert lines[:3] == ["Drawdown", "", "s = Q/(eta*q)"]
    meanings = {line.split()[0]: lines[index + 1] for index, line in enumerate(lines) if " : " in line}
    assert meanings == {
        "Q": "flow, in m³/s",
        "eta": f"{basics.eta.meaning}, dimensionless",
        "q": "specific capacity, in m²/s",
        "s": "drawdown, in m",
    }
    assert "Holds for: steady pumping near the flow at which q was measured" in lines


def test_the_docstring_has_the_source_and_the_number_in_the_paper():
    docstring = inspect.getdoc(well_field.LINEAR_HEAD)
    assert "eq. (1)" in docstring and f"Source: {well_field.LINEAR_HEAD.source}" in docstring


def test_the_signature_takes_each_symbol_by_name_and_gravity_has_a_default():
    assert str(inspect.signature(basics.DRAWDOWN)) == "(*, Q, eta, q)"
    assert str(inspect.signature(basics.LOCAL_LOSS)) == "(*, v, zeta, g=9.81)"
    assert "default 9.81" in inspect.getdoc(basics.LOCAL_LOSS)


def test_the_units_of_an_empirical_law_are_no_arguments():
    assert list(inspect.signature(friction.HAZEN_WILLIAMS).parameters) == ["C_hw", "Q", "d"]
    assert "metre*" not in inspect.getdoc(friction.HAZEN_WILLIAMS)


def test_help_and_ipython_show_the_docstring():
    in_ipython = ipython_text("basics.DRAWDOWN")
    assert "basics.DRAWDOWN(*, Q, eta, q)" in in_ipython
    for text in (help_text(basics.DRAWDOWN), in_ipython):
        assert "s = Q/(eta*q)" in text and "specific capacity, in m²/s" in text


def test_the_class_keeps_its_own_help_and_its_doctests():
    assert Equation.__doc__.startswith("An equation, left = right")
    assert "An equation, left = right" in help_text(Equation) and "solved_for" in help_text(Equation)
    assert list(inspect.signature(Equation).parameters)[:2] == ["left", "right"]
    with_examples = {test.name for test in doctest.DocTestFinder().find(equation) if test.examples}
    assert {f"{equation.__name__}.Equation", f"{equation.__name__}.Equation.where"} <= with_examples


def test_help_follows_the_replacements_in_force():
    before = inspect.getdoc(basics.TOTAL_DRAWDOWN)
    law = Equation(basics.s, 2 * basics.Q / basics.q).titled("Doubled drawdown", source="my own test")
    with in_force({basics.DRAWDOWN: law}):
        assert str(inspect.signature(basics.DRAWDOWN)) == "(*, Q, q)"
        assert inspect.getdoc(basics.DRAWDOWN).startswith("Doubled drawdown (replaced)")
        assert "Source: my own test" in inspect.getdoc(basics.DRAWDOWN)
        assert "2*Q/q" in inspect.getdoc(basics.TOTAL_DRAWDOWN)
    assert inspect.getdoc(basics.TOTAL_DRAWDOWN) == before


def test_help_on_a_broken_closed_form_gives_the_reason():
    curve = Equation(basics.H, basics.c * sp.exp(-basics.a * basics.Q**2 / basics.c))
    as_written = inspect.signature(basics.OPERATING_FLOW)
    with in_force({basics.PUMP_CURVE: curve}):
        assert "has no closed form" in inspect.getdoc(basics.OPERATING_FLOW)
        assert inspect.signature(basics.OPERATING_FLOW) == as_written


def test_a_numerical_root_shows_the_equation_that_it_solves():
    x, y = quantity("x", "m", "root"), quantity("y", "", "sum")
    docstring = inspect.getdoc(Equation(y, x**5 + x).solved_numerically(x))
    assert docstring.startswith("y = x**5 + x") and "solved numerically for x" in docstring


def test_unusual_symbols_still_have_help():
    friction_factor, values = quantity("lambda", "", "friction factor"), sp.Symbol("values")
    unusual = Equation(basics.h, friction_factor * values * basics.Q * quantity("Q", "m3/h", "another flow"))
    assert str(inspect.signature(unusual)) == "(*, Q, values, **values_)"
    assert "friction factor" in inspect.getdoc(unusual)
    assert inspect.getdoc(Equation(basics.h, 2)).startswith("h = 2")


def test_nothing_is_generated_until_it_is_asked_for(monkeypatch):
    monkeypatch.setattr(documenting, "_arguments", None)
    law = Equation(basics.s, basics.Q / basics.q).titled("Drawdown")
    assert law(Q=4.0, q=2.0) == 2
    with pytest.raises(TypeError):
        inspect.getdoc(law)


def test_every_equation_of_ours_documents_all_its_symbols():
    for law, name in every_equation().items():
        names = {symbol.name for symbol in law.symbols}
        assert set(inspect.signature(law).parameters) == names, name
        docstring = inspect.getdoc(law)
        assert all(f"\n{symbol} : " in docstring for symbol in names), name
        assert "no declared unit" not in docstring, name
