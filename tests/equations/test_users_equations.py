"""What a user's own equations need: special functions, units, implicit laws and constants to sweep."""

import gc
import subprocess
import sys

import numpy as np
import pytest
import sympy as sp
from fluids.friction import Colebrook

import wellmath
from tests.cases import changed, three_wells
from tests.equations import page
from wellmath import units
from wellmath.batch import Batch
from wellmath.equations import Equation, EquationError, basics, friction, quantity, well_field
from wellmath.equations.basics import Q, d
from wellmath.equations.friction import Re, f, k
from wellmath.equations.functions import SPECIAL
from wellmath.equations.replacing import constants_of, follow, in_force, require_proportional, with_constants
from wellmath.equations.symbols import balances
from wellmath.errors import NoSolutionError, ReplacementError
from wellmath.hydraulics.network import Network
from wellmath.hydraulics.network.field import Field, Link, Pump, Well, thiem_coupling
from wellmath.hydraulics.pipes import Pipe, Segment
from wellmath.hydraulics.pumps import PumpCurve, TabulatedCurve
from wellmath.hydraulics.step_test import WellLaw, fitted
from wellmath.report import formulas

x, y, z = quantity("x", "", "argument"), quantity("y", "", "value"), quantity("z", "", "either sign", signed=True)
T, R, r = well_field.T, well_field.R, well_field.r
S, t = quantity("S", "", "storativity"), quantity("t", "d", "time")
THEIS = Q / (4 * sp.pi * T) * sp.expint(1, r**2 * S / (4 * T * t))
COLEBROOK = Equation(1 / sp.sqrt(f), -2 * sp.log(k / (3.7 * d) + 2.51 / (Re * sp.sqrt(f)), 10))
C, P = quantity("C", "s^2.5/m^6.5", "coefficient of well loss"), quantity("P", "", "exponent")
RORABAUGH = Equation(basics.s, basics.DRAWDOWN.right + C * Q**P)
PUMP = (Pump(PumpCurve(70_000.0, 0.0, 70.0), Pipe()),)


@pytest.mark.parametrize("function", SPECIAL, ids=lambda one: one.__name__)
def test_a_special_function_and_its_slope_agree_with_mpmath(function):
    ordered = function.__name__.startswith(("bessel", "expint", "polygamma"))
    law = Equation(y, function(1, x) if ordered else function(x))
    assert balances(law.left, law.right)
    for one in (law, law.derivative(x)):
        wanted = [float(one.right.rewrite(sp.erfcinv, sp.erfinv).subs(x, value)) for value in (0.3, 0.8)]
        found = one(x=np.array([0.3, 0.8]).view(Batch))
        assert isinstance(found, Batch) and found.tolist() == pytest.approx(wanted, rel=1e-10)
        assert isinstance(one(x=0.3), float) and one(x=0.3) == pytest.approx(wanted[0], rel=1e-10)
    assert r"\text{0.3}" in formulas.calculation(law, {"x": 0.3}, "en")


def test_lamberts_function_is_real_or_nothing():
    assert Equation(y, sp.LambertW(z, -1))(z=-2 * np.exp(-2)) == pytest.approx(-2)
    assert np.isnan(Equation(y, sp.LambertW(z))(z=-1.0))


@pytest.mark.parametrize(
    ("part", "name"),
    [
        (sp.zeta(basics.eta), "zeta"),
        (sp.Integral(sp.exp(-(x**3)), (x, 0, basics.eta)), "Integral"),
        (sp.Sum(basics.eta ** sp.Symbol("i"), (sp.Symbol("i"), 0, 3)), "Sum"),
        (sp.Function("W")(basics.eta), "W cannot"),
        (sp.expint(1.3, basics.eta), "order of expint"),
    ],
)
def test_any_other_function_is_refused_by_name(part, name):
    law = Equation(basics.s, basics.DRAWDOWN.right * part)
    with pytest.raises(EquationError, match=name):
        law(Q=1, q=1, eta=2)
    with pytest.raises(ReplacementError, match=f"DRAWDOWN.*{name}"), in_force({basics.DRAWDOWN: law}):
        pass


def test_our_equations_load_neither_scipy_nor_pint():
    code = "import sys; from wellmath.equations import survey; survey.DECAY(q_0=1, beta=1, tau=1); "
    subprocess.run([sys.executable, "-c", code + "assert not {'scipy', 'pint'} & sys.modules.keys()"], check=True)


def test_theis_alone_and_as_the_drawdown():
    """E1(0.01) = 4.03793, from Abramowitz and Stegun's series."""
    law = Equation(basics.s, THEIS).where(T="200 m2/d", S=2e-4, t="1 d", r="200 m")
    per_flow = 4.03793 / (4 * np.pi * 200 / 86400)
    assert law(Q="36 m3/h") == pytest.approx(0.01 * per_flow, rel=1e-5)
    for well in three_wells().solve(replacing={basics.DRAWDOWN: law}).results.wells.values():
        assert well.drawdown == pytest.approx(well.flow * per_flow, rel=1e-5)


@pytest.mark.parametrize(
    ("cone", "at_100", "at_900"),
    [
        (2 * sp.log(R / r), 2 * np.log(6), 0),
        (sp.log(R / r) + 1, np.log(6) + 1, np.log(2 / 3) + 1),
        (sp.log(R / r) - 1, np.log(6) - 1, 0),
        ((1 - r / R) ** 2, 25 / 36, 0),
        (sp.sqrt(sp.log(R / r)), np.log(6) ** 0.5, 0),
        (sp.exp(-r / R), np.exp(-1 / 6), np.exp(-1.5)),
        (sp.S.One, 1, 1),
    ],
)
def test_any_cone_acts_at_its_true_distance_and_never_on_its_own_well(cone, at_100, at_900):
    with in_force({well_field.THIEM: Equation(well_field.ds, Q / T * cone)}):
        coupling = thiem_coupling(np.array([[0, 0], [100, 0], [-900, 0]]), 1.0, 600.0)
    assert coupling[0] == pytest.approx([0, at_100, at_900]) and not coupling.diagonal().any()


@pytest.mark.parametrize("cone", [sp.log(r / R), 1 + sp.sqrt(1 - r / R), Q / (T * r)])
def test_a_cone_that_rises_has_no_value_or_does_not_add_up_is_refused(cone):
    with in_force({well_field.THIEM: Equation(well_field.ds, Q / T * cone)}), pytest.raises(ReplacementError):
        thiem_coupling(np.array([[0, 0], [900, 0]]), 1.0, 600.0)


def test_theis_as_the_interference():
    law = Equation(well_field.ds, THEIS).where(S=2e-4, t="1 d")
    places = {f"wells__{index}__{axis}": f"{index * 200 * (axis == 'x')} m" for index in range(3) for axis in "xy"}
    aquifer = {"transmissivity": "200 m2/d", "radius_of_influence": "100 m"}
    case = changed(three_wells(), **places, aquifer=aquifer, wells__0__interference=1)
    first, middle, last = case.solve(replacing={well_field.THIEM: law}).results.wells.values()
    by_others = middle.drawdown - case.inputs.wells[1].own_drawdown(middle.flow)
    assert by_others == pytest.approx((first.flow + last.flow) * 4.03793 / (4 * np.pi * 200 / 86400), rel=1e-5)


@pytest.mark.parametrize("power", [0.5, 2.5])
def test_a_drawdown_that_is_steep_or_level_at_rest(power):
    scale = quantity("scale", "m3/h", "flow")
    law = basics.DRAWDOWN.rearranged(lambda s: s * (Q / scale) ** (power - 1)).where(scale=0.01)
    wells = (
        Well("a", 0.0, 0.001, Pipe(), PUMP),
        Well("a", 35.0, 0.001, Pipe(), ()),
        Well("a", -90.0, 0.001, Pipe(), PUMP),
    )
    with in_force({basics.DRAWDOWN: law}):
        pumped, flowing, idle = Network(Field(wells, (), "a", 30.0)).solve().well_flow[:, 0]
    assert 70 - 70_000 * pumped**2 == pytest.approx(30 + 10 * (pumped / 0.01) ** power)
    assert (flowing, idle) == pytest.approx((0.01 * 0.5 ** (1 / power), 0))


def test_what_leans_on_a_form_is_right_or_refused():
    extra = quantity("extra", "s2/m5", "resistance")

    def plus(old, sign=1):
        return in_force({old: Equation(old.left, old.right + sign * extra * Q**2).where(extra=1000)})

    with plus(basics.PUMP_CURVE, -1):
        assert PumpCurve(2000.0, 0.0, 90.0).duty_flow == pytest.approx(0.1)
        assert PumpCurve(0.0, -100.0, 20.0).flow_at(0.0) == pytest.approx(0.1)
    with plus(basics.PUMP_PIECE), pytest.raises(ReplacementError, match="PUMP_PIECE"):
        assert TabulatedCurve((0.0, 0.01, 0.02, 0.03), (50.0, 45.0, 35.0, 20.0)).peak_flow
    with plus(basics.DRAWDOWN):
        assert WellLaw(0.001, 5000.0).capacity_at(0.01) == pytest.approx(0.01 / 10.5)
        with pytest.raises(ReplacementError, match="DRAWDOWN"):
            fitted([0.01, 0.02, 0.03], [1.0, 2.2, 3.6])
    with in_force({basics.PUMP_PIECE: basics.PUMP_PIECE.rearranged(lambda head: 0.9 * head)}):
        require_proportional(basics.PUMP_PIECE, Q)
        assert TabulatedCurve((0.0, 0.01, 0.02, 0.03), (50.0, 45.0, 35.0, 20.0)).peak_head == pytest.approx(45)


@pytest.mark.parametrize("unit", ["s^2.5/m^6.5", "s2.5/m6.5", "с^2,5/м^6,5", "s^(5/2)/m^(13/2)", "s²·⁵/m⁶·⁵"])
def test_a_fractional_power(unit):
    assert units.read(f"3 {unit}", "m/(L/s)^2.5") == 3
    assert units.to_si(1, "m/(L/s)^2.5") == pytest.approx(1000**2.5)


def test_mannings_thirds_balance_and_are_labelled():
    n = quantity("n", "s/m^(1/3)", "roughness")
    assert balances(basics.v, d ** sp.Rational(2, 3) / n) and not balances(basics.v, sp.sqrt(d) / n)
    law = RORABAUGH.where(P=2.5)
    assert r"\text{s}^{\text{2.5}}\text{/m}^{\text{6.5}}" in str(law.steps())
    assert r"\text{с}^{\text{2,5}}" in formulas.calculation(law, {"Q": 0.01, "q": 0.001, "eta": 1, "C": 9e4}, "ru")


@pytest.mark.parametrize("unit", ["furlong", "m2/dd", "m//", "m/(s"])
def test_an_unknown_unit_is_refused_when_declared(unit):
    with pytest.raises(EquationError, match=r"^L: .*unit"):
        quantity("L", unit, "length")


@pytest.mark.parametrize(("typed", "words"), [("2 m", "wrong kind"), ("2", "needs a unit"), ("1,200 m2/d", "could be")])
def test_text_of_the_wrong_kind_is_refused(typed, words):
    with pytest.raises(EquationError, match=f"q: .*{words}"):
        basics.DRAWDOWN.where(q=typed)
    with pytest.raises(EquationError, match=f"q: .*{words}"):
        basics.DRAWDOWN(Q=1, eta=1, q=typed)


@pytest.mark.parametrize("law", [RORABAUGH.where(P=2.5), RORABAUGH.where(C=1).where(P=2.5)])
def test_a_constant_takes_another_value(law):
    replacing = {basics.DRAWDOWN: law.titled("Mine")}
    assert constants_of(replacing) == {"C": C, "P": P}
    with in_force(with_constants(replacing, {"C": 1e5})):
        assert basics.DRAWDOWN(Q=0.01, q=0.001, eta=1) == pytest.approx(11)
        assert str(basics.DRAWDOWN.now.title) == "Mine (replaced)"
    with pytest.raises(ReplacementError, match="named q"):
        with_constants(replacing, {"q": 1})


def test_a_constant_may_share_its_name_with_one_of_ours():
    Q_t = quantity("Q_t", "m3/h", "flow")
    law = basics.DRAWDOWN.rearranged(lambda s: s * (Q / Q_t) ** P).where(P=0.5, Q_t=0.04)
    well = Well("a", 0.0, 0.001, Pipe(), PUMP, well_loss=1000.0, loss_exponent=3.0, loss_flow=0.02)
    with in_force({basics.DRAWDOWN: law}):
        solution = Network(Field((well,), (), "a", 30.0)).solve()
    flow = solution.well_flow.item()
    assert solution.drawdown.item() == pytest.approx(1000 * flow * (flow / 0.04) ** 0.5 + 0.4 * (flow / 0.02) ** 3)


@pytest.mark.parametrize(
    ("law", "symbol", "words"),
    [
        (COLEBROOK, f, "solved_numerically"),
        (Equation(y, x**1.852 + x), x, "solved_numerically"),
        (Equation(y, z**2), z, "several roots"),
        (Equation(-y, x**2), x, "no root"),
        (Equation(-y, sp.sqrt(x)), x, "no root"),
        (Equation(y, z), x, "no symbol x"),
    ],
)
def test_solved_for_refuses(law, symbol, words):
    before = sys.gettrace()
    with pytest.raises(EquationError, match=words):
        law.solved_for(symbol)
    assert sys.gettrace() is before


@pytest.mark.parametrize(
    ("law", "symbol"), [(friction.HAZEN_WILLIAMS, Q), (well_field.THIEM, r), (Equation(y, x * sp.exp(x)), x)]
)
def test_solved_for_undoes_the_law(law, symbol):
    values = {"Q": 0.02, "C_hw": 120, "d": 0.15, "T": 0.01, "R": 500, "r": 40, "x": 0.7}
    assert law.solved_for(symbol)(**values, **{law.left.name: law(**values)}) == pytest.approx(values[symbol.name])


def test_colebrook_agrees_with_fluids():
    law, numbers = COLEBROOK.solved_numerically(f, between=(0.005, 0.1)), np.geomspace(4e3, 1e8, 9)
    found = law(Re=numbers.view(Batch), k="0.1 mm", d=0.1)
    assert isinstance(found, Batch)
    assert found.tolist() == pytest.approx([Colebrook(one, 1e-3) for one in numbers.tolist()], rel=1e-11)
    slope = (Colebrook(1e5 + 1, 1e-3) - Colebrook(1e5 - 1, 1e-3)) / 2
    assert law.derivative(Re)(Re=1e5, k=1e-4, d=0.1) == pytest.approx(slope, rel=1e-5)
    worked = formulas.calculation(law, {"Re": 1e5, "k": 1e-4, "d": 0.1}, "en")
    assert worked.count(r"\frac{1}{\sqrt{\lambda}} &=") == 2 and r"\lambda &= \text{0.0222}" in worked
    with pytest.raises(NoSolutionError, match=r"no root for f.*Re = 10"):
        law(Re=10, k=1e-4, d=0.1)


def test_several_roots_and_a_pole_are_refused():
    with pytest.raises(NoSolutionError, match="several"):
        Equation(y, z**2).solved_numerically(z)(y=4)
    assert Equation(y, z**2).solved_numerically(z, between=(-5, 0))(y=4) == pytest.approx(-2)
    with pytest.raises(NoSolutionError, match="no root"):
        Equation(y, 1 / (z - 1)).solved_numerically(z, between=(0, 1.7))(y=0.1)


def test_colebrook_in_a_network_with_a_pipe_at_rest():
    pipe = Pipe((Segment(500.0, 0.1, "roughness", 1e-4, viscosity=1e-6),))
    wells = tuple(Well(node, 0.0, 0.001, Pipe(), PUMP) for node in "ab")
    links = (Link("a", "out", pipe), Link("b", "out", pipe), Link("a", "b", pipe))
    with in_force({friction.CHURCHILL: COLEBROOK.solved_numerically(f)}):
        solution = Network(Field(wells, links, "out", 30.0)).solve(static_levels=[[0, 0, 0], [0, 1e-3, 3]])
    speed = solution.link_flow[0] / (np.pi * 0.1**2 / 4)
    wanted = [Colebrook(one * 1e5, 1e-3) * 5000 * one**2 / 19.62 for one in speed.tolist()]
    assert solution.node_head["a"] - 30 == pytest.approx(wanted)


def test_a_pipe_follows_the_replacements_of_the_moment():
    pipe = Pipe((Segment(500.0, 0.1, "hazen_williams", 120.0),))
    before = pipe.loss(0.01)
    with in_force({friction.HAZEN_WILLIAMS: friction.HAZEN_WILLIAMS.rearranged(lambda gradient: 2 * gradient)}):
        assert pipe.loss(0.01) == pytest.approx(2 * before)
    assert pipe.loss(0.01) == before


def test_colebrook_in_a_sweep():
    replacing = {friction.CHURCHILL: COLEBROOK.solved_numerically(f)}
    case = changed(three_wells(), pipes__0={"name": "rough", **_rough(three_wells().data["inputs"]["pipes"][0])})
    heads = [f"{case.inputs.outlet.head + more} m" for more in (0, 2)]
    points = wellmath.sweep(case, {"inputs.outlet.head": heads}, replacing=replacing).points
    alone = case.solve(replacing=replacing).results.total_flow
    assert points[0].outputs["total_flow"] == pytest.approx(alone) and alone != case.solve().results.total_flow


def _rough(pipe):
    laws = ("material", "hazen_williams", "specific_resistance")
    return {key: value for key, value in pipe.items() if key not in laws} | {"roughness": "0.5 mm"}


def test_the_latest_living_owner_rules_outside_any_block():
    class Owner:
        pass

    def drawdown():
        return basics.DRAWDOWN(Q=1, q=1, eta=1)

    first, second = Owner(), Owner()
    follow(first, {basics.DRAWDOWN: basics.DRAWDOWN.rearranged(lambda s: 2 * s)})
    with in_force():
        assert drawdown() == 1
    assert drawdown() == 2
    follow(second)
    assert drawdown() == 1
    del second
    assert drawdown() == 2
    del first
    gc.collect()
    assert drawdown() == 1


def test_the_page_of_equations_is_current():
    assert page.PAGE.read_text("utf-8") == page.page(), "run `make reference`"
