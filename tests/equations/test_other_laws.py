"""Another friction law, settling law or law of decay in place of ours."""

import math

import numpy as np
import pytest
import sympy as sp
from fluids.drag import v_terminal
from scipy.integrate import quad

import wellmath
from tests.cases import changed, design, paper, three_wells
from tests.notebooks import shown
from tests.studies.surveys import survey as survey_case
from wellmath.equations import Equation, basics, friction, sand_removal, survey
from wellmath.equations.replacing import constants_of, in_force
from wellmath.errors import ReplacementError
from wellmath.hydraulics.pipes import Pipe, Segment
from wellmath.report import formulas
from wellmath.studies.energy_audit import ageing
from wellmath.studies.energy_audit.decay import YEAR, Decay

HAZEN_WILLIAMS = {friction.SHEVELEV: friction.HAZEN_WILLIAMS.where(C_hw=130)}
GRAIN = {"d_g": 0.001, "rho_g": 2650.0, "rho": 1000.0, "nu": 1.3e-6}
AGE = survey.beta * survey.tau
# The share of the specific capacity that is left, in sympy and in plain Python.
DECAYS = {
    "linear": (1 - AGE, lambda age: 1 - age),
    "linear to zero": (sp.Max(1 - AGE, 0), lambda age: 1 - age),
    "hyperbolic": (1 / (1 + AGE), lambda age: 1 / (1 + age)),
    "to one half": ((1 + sp.exp(-AGE)) / 2, lambda age: (1 + math.exp(-age)) / 2),
}


def decaying(share):
    return {survey.DECAY: Equation(basics.q, survey.q_0 * share)}


LINEAR = decaying(1 - AGE)


@pytest.mark.parametrize("material", friction.SHEVELEV_CONSTANTS)
def test_hazen_williams_in_place_of_shevelev(material):
    """The Hazen-Williams formula in SI."""
    gradient = 10.667 * (0.02 / 130) ** 1.852 / 0.15**4.871
    with in_force(HAZEN_WILLIAMS):
        assert Pipe((Segment(500.0, 0.15, material),)).loss(0.02) == pytest.approx(500 * gradient)
        assert friction.SHEVELEV(v=0.02 / (math.pi * 0.15**2 / 4), d=0.15) == pytest.approx(gradient)


def test_shevelev_in_place_of_hazen_williams():
    """Shevelev's formula for used steel above 1.2 m/s is i = 0.00107 v² / d^1.3."""
    with in_force({friction.HAZEN_WILLIAMS: friction.SHEVELEV.where(m=0.3, A_0=1, K=1.07e-3, C=0)}):
        loss = Pipe((Segment(1.0, 0.1, "hazen_williams", 120.0),)).loss(2 * math.pi * 0.1**2 / 4)
    assert loss == pytest.approx(0.00107 * 4 / 0.1**1.3)


def test_the_coefficient_is_the_only_constant_and_can_be_swept():
    replacing = {friction.SHEVELEV: friction.HAZEN_WILLIAMS}
    assert list(constants_of(replacing)) == ["C_hw"]
    with pytest.raises(ReplacementError, match="C_hw has no value"):
        three_wells().solve(replacing=replacing)
    case = design("well-field")
    rough, smooth = wellmath.sweep(case, {"C_hw": [90, 130]}, replacing=replacing).points
    flow = case.solve(replacing=HAZEN_WILLIAMS).results.total_flow
    assert rough.outputs["total_flow"] < smooth.outputs["total_flow"] == pytest.approx(flow)


def test_the_report_shows_hazen_williams(monkeypatch):
    """In the velocity, the factor of the law is 10.667 (π / (4 × 130))^1.852."""
    case = changed(design("well-field"), tolerances=[], candidates=None, layouts=[], demand=[])
    words = shown(case, monkeypatch, drawn=False, replacing=HAZEN_WILLIAMS)
    factor = 10.667 * (math.pi / (4 * 130)) ** 1.852
    assert "Hazen-Williams law" in words and rf"\text{{{factor:.6g}}}\, v^{{\text{{1.852}}}}" in words


def test_the_settling_velocity_is_that_of_fluids_and_solves_its_equation():
    law = sand_removal.SETTLING_VELOCITY
    sizes = np.array([1e-5, 5e-5, 1e-3, 0.02])
    velocities = law(**GRAIN | {"d_g": sizes})
    assert velocities.tolist() == [v_terminal(size, 2650.0, 1000.0, 1.3e-6 * 1000.0) for size in sizes.tolist()]
    drag, weight = law.right.stated(law.left)
    ratio = Equation(basics.eta, drag / weight)(**GRAIN | {"d_g": sizes, "w": velocities})
    assert ratio == pytest.approx(1)
    assert "C_{D}" in formulas.calculation(law, GRAIN, "en")


def test_stokes_law_in_place_of_the_settling_velocity():
    eq, case = sand_removal, paper("sand-removal")
    stokes = Equation(eq.w, basics.g * eq.d_g**2 * (eq.rho_g - basics.rho) / (18 * basics.rho * friction.nu))
    outcome, sand = case.solve(replacing={eq.SETTLING_VELOCITY: stokes}), case.inputs.sand
    velocity = 9.81 * sand.grain**2 * (sand.grain_density - 1000) / (18 * 1.3e-3)
    assert outcome.results.settling_velocity == pytest.approx(velocity)
    limits = [check.limit for check in outcome.checks if check.id == "settling"]
    assert limits and limits == pytest.approx([sand.settling_margin * velocity] * len(limits))


@pytest.mark.parametrize("name", DECAYS)
def test_the_integrals_of_a_law_of_decay_agree_with_quadrature(name):
    share, left = DECAYS[name]
    growth = quad(lambda time: 1 / left(0.2 * time), 0, 3)[0]
    saving = quad(lambda time: (1 / 2 - 1 / (2 + 3 * left(0.2 * time))) / (1 / 2 - 1 / 5), 0, 3)[0]
    with in_force(decaying(share)):
        assert survey.MEAN_COST(C_r=7, K_0=2, beta=0.2, T=3) == pytest.approx((7 + 2 * growth) / 3)
        assert survey.BEST_INTERVAL(K_0=2, beta=0.2, T=3) == pytest.approx(2 * (3 / left(0.6) - growth))
        assert survey.GAIN_SAVING(q_1=2, q_2=5, gamma=0.2, tau_r=3) == pytest.approx(saving)


def test_a_linear_gain_lasts_nine_tenths_of_its_life_and_then_stays_at_zero():
    fading = ageing.Fading(2.0, 5.0, 0.5 / YEAR)
    with in_force(LINEAR):
        assert fading.lasts == pytest.approx(1.8 * YEAR)
        assert fading.left(np.array([1, 2, 10]) * YEAR)[1] == pytest.approx([0.7, 0.4, 0.4])


def test_the_best_interval_of_a_linear_decay():
    """With x = βT, the cost is least where C β / K = x / (1 - x) + ln(1 - x). Here x is 1/2, so T is 5 years."""
    rate = 0.1 / YEAR
    well = ageing.Ageing(0.0, None, 1.0, 5, 4.0, [], 0.3, Decay(rate, 0.0, rate, 0.0, 1.0))
    with in_force(LINEAR):
        priced = ageing.with_best_interval(well, 4.0, (1 + math.log(0.5)) / rate, 1.0)
    assert (priced.best_interval / YEAR, priced.rate * YEAR) == pytest.approx((5, 0.1))


def test_a_survey_with_a_linear_decay_is_solved_and_reported(monkeypatch):
    case = changed(survey_case("survey-capacity-after"), repairs__1__cost=100)
    assert any(well.best_interval for well in case.solve(replacing=LINEAR).results.ageing.values())
    assert r"\max" in shown(case, monkeypatch, drawn=False, replacing=LINEAR)


def test_a_law_without_an_integral_is_refused():
    with in_force(decaying(sp.exp(-(AGE**3)))), pytest.raises(ReplacementError, match="no closed form"):
        ageing.Fading(2.0, 5.0, 0.5 / YEAR).worth(YEAR)
