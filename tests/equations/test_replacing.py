"""Any equation can be replaced: the results follow, or it is refused by name."""

import inspect
import json
import traceback
from functools import cache

import numpy as np
import pytest
import sympy as sp

import wellmath
from tests.cases import HOUR, changed, design, intake, paper, said, three_wells, verdict
from tests.equations.test_dimensions import every_equation
from tests.notebooks import shown
from tests.studies.surveys import survey
from wellmath.equations import Equation, basics, friction, quantity, reagent_circulation, replacing, two_column_wells
from wellmath.report import Report, open_report
from wellmath.studies import NAMES

C = quantity("C", "s2/m5", "coefficient of well loss")
WELL_LOSS = {basics.DRAWDOWN: Equation(basics.s, basics.DRAWDOWN.right + C * basics.Q**2).where(C=9000)}
SINGLE_PHASE = {"well": "W2", "flow": "40 m3/h", "dynamic_depth": "35 m", "current": "70 A", "voltage": "230 V"}
SINGLE_PHASE |= {"power_factor": 0.9, "phases": 1}


def times(old, factor=1.02):
    return {old: Equation(old.left, factor * old.right)}


@cache
def cases():
    """Between them they use every equation."""
    places = {f"wells__{index}__{axis}": f"{index * 90} m" for index in range(3) for axis in "xy"}
    aquifer = {"aquifer": {"transmissivity": "300 m2/d", "radius_of_influence": "600 m"}, "wells__0__interference": 1}
    rigs = [changed(design(study), candidates=None) for study in ("reagent-circulation", "sand-removal")]
    found = [
        design("energy-audit"),
        paper("two-column-wells"),
        survey("readings-only").changed({"inputs.attainable_efficiency": "75 %"}),
        changed(survey("survey-capacity-after"), repairs__1__cost=100),
        changed(design("pumping-test"), model="leaky"),
        verdict("saddle-curve"),
        verdict("step-exponent"),
        changed(three_wells(), **places, **aquifer),
        *rigs,
        changed(intake(), demand=[], layouts=[], candidates=None),
        changed(design("energy-survey"), budget=2500, field__demand=[], field__layouts=[], readings__1=SINGLE_PHASE),
    ]
    return [(case, json.dumps(case.solve().as_dict()["results"])) for case in found]


PUBLIC = {one: name for one, name in every_equation().items() if name.split(".")[1][0].isupper()}


@pytest.mark.parametrize("old", PUBLIC, ids=PUBLIC.get)
def test_perturbing_an_equation_changes_a_result_or_is_refused(old):
    module = PUBLIC[old].split(".")[0].replace("_", "-")
    for case, before in sorted(cases(), key=lambda pair: module not in pair[0].declared.name):  # the likeliest first
        try:
            outcome = case.solve(replacing=times(old))
        except wellmath.InputError as refusal:
            assert str(old.title) in str(refusal) or old.refusal or "does not know there" in str(refusal)
            return
        if "changes nothing here" not in said(outcome) and json.dumps(outcome.as_dict()["results"]) != before:
            return
    pytest.fail("no result moved, so some formula has a second copy")


def test_a_power_two_per_cent_larger():
    case = design("well-field")
    before, after = case.solve().results, case.solve(replacing=times(basics.HYDRAULIC_POWER)).results
    assert (after.power, after.schedule.energy) == pytest.approx((1.02 * before.power, 1.02 * before.schedule.energy))
    assert case.solve().results.power == before.power and basics.HYDRAULIC_POWER(rho=1, g=1, Q=1, H=1) == 1


def test_an_equation_under_another_title_is_the_same_one():
    first, second = (
        paper("two-column-wells").solve(replacing=times(old)).results.saving
        for old in (basics.ENERGY, two_column_wells.ENERGY)
    )
    assert first == second == pytest.approx(1.02 * paper("two-column-wells").solve().results.saving)


def test_a_stronger_friction_law_is_a_longer_pipe():
    case = verdict("convex-curve")
    longer = changed(
        case, pipes__0__length="1200 m", wells__0__line__length="30 m", wells__0__pumps__0__riser__length="75 m"
    )
    for old in (friction.HAZEN_WILLIAMS, basics.FRICTION_LOSS):
        assert case.solve(replacing=times(old, 1.5)).results.total_flow == pytest.approx(
            longer.solve().results.total_flow
        )


def test_a_law_with_a_constant_of_its_own_reaches_the_solver_and_the_closed_form():
    """One pump: the quadratic by hand."""
    regime = paper("two-column-wells").solve(replacing=WELL_LOSS).results.schemes["single-column"].regimes["full"]
    flow = max(np.roots([80_900 + 76.36 * 150 + 3065 + 24_500 + 9000, HOUR / 2 - 848.6, 20 - 74.424]))
    assert (regime.flow, regime.quadratic_flow) == pytest.approx((flow, flow))


def test_a_broken_closed_form_is_solved_numerically():
    Q_t = quantity("Q_t", "m3/h", "test flow")
    law = {basics.DRAWDOWN: basics.DRAWDOWN.rearranged(lambda s: s * (1 + sp.sqrt(basics.Q / Q_t))).where(Q_t=0.3)}
    regime = paper("two-column-wells").solve(replacing=law).results.schemes["single-column"].regimes["full"]
    assert regime.quadratic_flow is None
    assert regime.drawdown == pytest.approx(regime.flow * HOUR / 2 * (1 + (regime.flow / 0.3) ** 0.5))
    assert not Report(changed(paper("well-field"), mappings=None), replacing=law).ledger.holds


def test_a_pump_curve_two_per_cent_higher_at_any_speed():
    case = changed(three_wells(), wells=three_wells().data["inputs"]["wells"][:1], wells__0__pumps__0__speed=0.9)
    higher = {"a": 0.0055 * 1.02, "b": 0.25 * 1.02, "c": 69 * 1.02, "flow_unit": "m3/h"}
    by_hand = changed(case, wells__0__pumps__0__curve=higher).solve().results.total_flow
    assert case.solve(replacing=times(basics.PUMP_CURVE)).results.total_flow == pytest.approx(by_hand)


@pytest.mark.parametrize(
    ("old", "right", "words"),
    [
        (basics.DRAWDOWN, basics.DRAWDOWN.right + 9000 * basics.Q**2, "basics.DRAWDOWN.*dimensions do not agree"),
        (basics.DRAWDOWN, basics.DRAWDOWN.right + C * basics.Q**2, "C has no value"),
        (basics.PUMP_CURVE, basics.c * sp.exp(-basics.a * basics.Q**2 / basics.c), "Pump curve.*no closed form"),
        (basics.WELL_HEAD, 1.1 * basics.WELL_HEAD.right, "solver is built.*PUMP_BALANCE"),
        (two_column_wells.SYSTEM_HEAD, two_column_wells.SYSTEM_HEAD.right * 2, "only restates.*DRAWDOWN"),
    ],
)
def test_refusals(old, right, words):
    for work in (wellmath.Case.solve, lambda case, **more: wellmath.sweep(case, {"inputs.lift": ["9 m"]}, **more)):
        with pytest.raises(wellmath.InputError, match=words):
            work(paper("two-column-wells"), replacing={old: Equation(old.left, right)})


def test_a_constant_in_the_wrong_unit_is_refused():
    wrong = Equation(basics.s, basics.DRAWDOWN.right + C * basics.Q).where(C=9000)
    with pytest.raises(wellmath.InputError, match="dimensions"):
        three_wells().solve(replacing={basics.DRAWDOWN: wrong})


def test_an_unused_replacement_is_pointed_out():
    assert "changes nothing here" in said(paper("energy-audit").solve(replacing=times(friction.CHURCHILL)))


def test_the_released_keyword_sweeps_and_samples():
    case = changed(three_wells(), tolerances=[{"input": "outlet.head", "plus_minus": "1 m"}], samples=16)
    flow = case.solve(replacing=WELL_LOSS).results.total_flow
    bare = Equation(basics.s, basics.DRAWDOWN.right + 9000 * basics.Q**2)
    assert case.solve(drawdown=bare).results.total_flow == pytest.approx(flow) != case.solve().results.total_flow
    assert wellmath.uncertainty(case, replacing=WELL_LOSS).intervals["total_flow"].nominal == pytest.approx(flow)
    (point,) = wellmath.sweep(
        case, {"inputs.outlet.head": [f"{case.inputs.outlet.head} m"]}, replacing=WELL_LOSS
    ).points
    assert point.outputs["total_flow"] == pytest.approx(flow)


def test_the_report_shows_the_new_formula_and_what_follows_from_it(monkeypatch):
    words = shown(paper("energy-audit"), monkeypatch, paper=True, replacing=times(basics.HYDRAULIC_POWER))
    assert (
        "Hydraulic power (replaced)" in words
        and words.count(r"\text{1.02}") >= 4
        and "no verdict on the paper" in words
    )
    assert f"{1.02 * 9810 * 64 / HOUR * 64 * (1 / 2.45 - 1 / 3.13) / 1000:.4g}" in words
    open_report("energy-audit", replacing=times(basics.HYDRAULIC_POWER))
    assert open_report("energy-audit").ledger.holds


@pytest.mark.parametrize("source", [paper, design])
@pytest.mark.parametrize("study", NAMES)
def test_no_cell_computes_with_the_old_equations(study, source, monkeypatch):
    call, outside = Equation.__call__, set()
    case = changed(source(study), tolerances=[])

    def watched(self, **values):
        # Reading the inputs, and listing them, comes before any replacement.
        if not replacing.current():
            callers = [frame.f_code.co_name for frame, _ in traceback.walk_stack(inspect.currentframe().f_back)]
            if not {"validated", "basis"} & set(callers):
                outside.add(callers[0])
        return call(self, **values)

    monkeypatch.setattr(Equation, "__call__", watched)
    shown(
        case,
        monkeypatch,
        drawn=False,
        paper=source is paper,
        replacing=WELL_LOSS | times(reagent_circulation.SUCTION_LOSS),
    )
    assert not outside
