"""Each derived equation equals the form that its paper prints; the expected side is typed from the paper."""

import re

import pytest
import sympy as sp

from wellmath.equations import basics, energy_audit, reagent_circulation, sand_removal, two_column_wells, well_field
from wellmath.equations.latex import Typesetter


def same(derived, printed):
    derived = getattr(derived, "right", derived)
    names = {
        name: sp.Symbol(name, positive=True)
        for name in re.findall(r"[A-Za-z]\w*", printed)
        if name not in ("pi", "sqrt", "log")
    }
    plain = derived.xreplace({symbol: sp.Symbol(symbol.name, positive=True) for symbol in derived.free_symbols})
    return sp.simplify(sp.nsimplify(plain, rational=True) - sp.sympify(printed, names, rational=True)) == 0


TWO = two_column_wells.SYSTEM_HEAD
FORMS = {
    "energy (1)": (energy_audit.LIFT_SAVED, "(H_st + s_1) - (H_st + s_2)"),
    "energy (2)": (energy_audit.REGENERATION, "Q*(1/q_1 - 1/q_2)"),
    "energy (4)": (energy_audit.ELECTRIC_SAVING, "dP_w/(eta_p*eta_m)"),
    "energy (5)": (energy_audit.MONEY_SAVING.where(energy_audit.ENERGY_SAVING), "dP_e*t*c_e"),
    "energy (6)": (energy_audit.MEASURED_LOSS, "(M_1 + z_1) - (M_2 + z_2)"),
    "energy (7)": (energy_audit.THEORETICAL_LOSS, "(A*l)*Q**2"),
    "energy (8)": (energy_audit.REPLACEMENT, "h_m - h_t"),
    "two-column (3), (11)": (
        TWO.where(n=1, N=1),
        "H_g + H_st + Q/q + A_1*l_1*Q**2 + A_2*l_2*Q**2 + A_3*l_3*Q**2 + S_f*Q**2",
    ),
    "two-column option 2": (
        TWO.where(n=2, N=4),
        "H_g + H_st + Q/q + Q/q + A_1*l_1*Q**2 + A_2*l_2*(2*Q)**2 + A_3*l_3*(4*Q)**2 + S_f*(4*Q)**2",
    ),
    "two-column (10)": (
        TWO.where(n=1, N=2),
        "H_g + H_st + Q/q + A_1*l_1*Q**2 + A_2*l_2*Q**2 + A_3*l_3*(2*Q)**2 + S_f*(2*Q)**2",
    ),
    "two-column (4), (5)": (two_column_wells.ELECTRIC_POWER.where(basics.HYDRAULIC_POWER), "rho*g*Q*H/(eta_p*eta_m)"),
    "well-field (1), from the prose": (
        well_field.LINEAR_HEAD,
        "H_g + H_st + Q/(eta*q) + S_r*Q**2 + S_l*Q**2 + S_m*(m*Q)**2",
    ),
    "well-field (5)": (well_field.LEFT_LOSS, "G*(Q_s - Q_x)**2"),
    "well-field (6)": (well_field.RIGHT_LOSS, "G*(Q_x + Q_s)**2"),
    "Thiem": (well_field.THIEM, "Q*log(R/r)/(2*pi*T)"),
    "reagent (3)": (reagent_circulation.ELEMENT_LOSS.where(zeta=0), "f*l/d_h*v**2/(2*g)"),
    "reagent (4), one pipe": (basics.PIPE_RESISTANCE, "zeta/(pi*d**2/4)**2/(2*g) + A*l"),
    "reagent (5)": (reagent_circulation.FLUSHING_VELOCITY, "4*Q/(pi*(d_f**2 - d_c**2))"),
    "reagent gap": (reagent_circulation.HYDRAULIC_DIAMETER, "d_f - d_c"),
    "reagent (6)": (reagent_circulation.PUMP_OUT_HEAD, "H_st + H_t + (S_in + S_s + S_d)*Q**2"),
    "reagent (8)": (reagent_circulation.NPSH_AVAILABLE, "p_a/(rho*g) - H_s - p_v/(rho*g) - h_s"),
    "sand (1)": (sand_removal.STATIC_LIFT, "H_st + H_t"),
    "sand (2)": (sand_removal.WEIGHT_RATIO, "rho_s/rho*u_v"),
    "sand (3)": (sand_removal.MIXING_VELOCITY, "(v_1 + u*v_2)/(1 + u)"),
    "sand (4)": (sand_removal.CHAMBER_DROP, "v_2**2/(2*g)*(1 + zeta_2)"),
    "sand (5)": (sand_removal.SUCTION_VELOCITY, "sqrt(h_d*2*g/(1 + zeta_2))"),
    "sand chamber": (sand_removal.CHAMBER_BORE, "sqrt(4*Q_3/(pi*v_3))"),
    "sand (7)": (sand_removal.USEFUL_LIFT.where(sand_removal.JET_PUMP_HEAD), "(1 - zeta_3)*v_3**2/(2*g) - h_d - h_4"),
    "sand (11)": (sand_removal.SUPPLY_HEAD, "v_n**2/(2*g) - v**2/(2*g) - H_g - h_d + h"),
    "sand (14)": (sand_removal.JETTING_HEAD, "v_n**2/(2*g) - v**2/(2*g) - H_g + h"),
    "sand (17)": (sand_removal.SUPPLY_FITTINGS, "zeta_f + zeta_c*d**4/d_c**4 + zeta_n*d**4/d_n**4"),
    "sand (18)": (sand_removal.JETTING_FITTINGS, "zeta_v + zeta_n*d**4/d_n**4"),
}


@pytest.mark.parametrize("name", FORMS)
def test_derived_form_is_the_papers(name):
    assert same(*FORMS[name])


def test_the_papers_slips_are_not_ours():
    assert not same(two_column_wells.PUMP_CURVE, "-a*Q**2 - b*Q + c")
    assert not same(reagent_circulation.FLUSHING_VELOCITY, "Q/(pi*(d_f**2 - d_c**2))")


def test_energy_equation_3_has_the_papers_constant():
    kilowatts = energy_audit.HYDRAULIC_SAVING(rho=1000, Q=64 / 3600, dH=5.67) / 1000
    assert kilowatts == pytest.approx(64 * 5.67 * 1000 / 367_000, rel=1e-4)


def test_the_roots_satisfy_their_equations():
    assert (
        sp.simplify((basics.SYSTEM_CURVE.right - basics.PUMP_CURVE.right).subs(basics.Q, basics.OPERATING_FLOW.right))
        == 0
    )
    assert sp.simplify(well_field.RING_BALANCE.left.subs(well_field.Q_x, well_field.DIVIDING_FLOW.right)) == 0


@pytest.mark.parametrize(("kelvin", "pascals"), [(283.15, 1228.2), (293.15, 2339.3), (323.15, 12_352)])
def test_vapour_pressure_against_the_steam_tables(kelvin, pascals):
    assert reagent_circulation.VAPOUR_PRESSURE(T=kelvin) == pytest.approx(pascals, rel=1e-3)


def test_a_missing_or_unknown_symbol_is_an_error():
    with pytest.raises(TypeError, match="needs a value for 'q'"):
        basics.DRAWDOWN(Q=1, eta=1)
    with pytest.raises(TypeError, match="no symbol k"):
        basics.DRAWDOWN.where(k=1)


def test_substituted_numbers_keep_their_brackets():
    """A negative number, and a number with a unit under a power, must not change meaning."""
    values = {basics.a: "2", basics.b: "-3", basics.c: "5", basics.Q: r"4\,\text{m}"}
    shown = Typesetter("en", values).doprint(basics.PUMP_CURVE.right)
    assert r"\left(-3\right)" in shown
    assert r"\left(4\,\text{m}\right)^{2}" in shown
