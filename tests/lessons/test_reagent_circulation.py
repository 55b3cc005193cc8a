"""The reagent notebook and the answers to its exercises. Expected values are from the hand calculation below."""

import math
import re

import numpy as np
import pytest
from scipy.optimize import brentq

from tests.cases import paper
from tests.lessons.running import prose_of, run_lesson
from tests.test_released import RELEASED
from wellmath import NoSolutionError, load

STUDY = "reagent-circulation"
GAP_AREA = math.pi * (0.203**2 - 0.194**2) / 4


def velocity_head(flow, bore=0.0166):
    return (flow / (math.pi * bore**2 / 4)) ** 2 / 19.62


def pipe_loss(flow, length, zeta, bore=0.0166):
    """Shevelev's law for plastic, at a viscosity of 1 mm²/s instead of 1.3 mm²/s."""
    velocity = flow / (math.pi * bore**2 / 4)
    return 0.685e-3 * velocity**1.774 / 1.3**0.226 / bore**1.226 * length + zeta * velocity_head(flow, bore)


def gap_loss(flow, turbulent=False):
    velocity = flow / GAP_AREA
    reynolds = velocity * 0.009 / 1e-6
    factor = (0.053 + 1.85 * 11.6 / 9) * reynolds**-0.07 if turbulent else 96 / reynolds
    return (factor * 10 / 0.009 + 0.4) * velocity**2 / 19.62


def by_hand(suction_bore=0.0166, turbulent=False):
    """The flow and the NPSH in circulation, from the paper's stated data and 2338 Pa of vapour pressure."""

    def surplus(flow):
        pump = 29.38 + (15.24 - 29.38) * (flow * 60_000 - 29.93) / (33.30 - 29.93)
        return pump - pipe_loss(flow, 5.3, 10.3, suction_bore) - pipe_loss(flow, 21, 3.5) - gap_loss(flow, turbulent)

    flow = brentq(surplus, 1e-6, 1e-3, xtol=1e-15)
    return flow, 10 - 1 - 2338 / 9810 - pipe_loss(flow, 5.3, 10.3, suction_bore)


def run_with(changes):
    """As with `papermill -f`, on an edited copy of the paper's file."""
    case = paper(STUDY).changed({f"inputs.{path}": value for path, value in changes.items()})
    return run_lesson(STUDY, inputs=case.data["inputs"])


def test_exercise_1_a_wider_suction_line():
    run = run_lesson(STUDY, intake_diameter="21 mm", suction_diameter="21 mm")
    flow, npsh = by_hand(suction_bore=0.021)
    assert (run["velocity"], run["least_npsh"]) == pytest.approx((flow / GAP_AREA, npsh), rel=1e-4)
    assert f"rises to {npsh:.2f} m, and the flushing velocity is {flow / GAP_AREA:.2f} m/s" in prose_of(STUDY)
    assert "would cavitate" not in run.shown
    assert "need not be widened" in run.shown and "a bore of at least" not in run.shown


def test_exercise_2_both_coefficients():
    """Both measured heads are linear in the two coefficients, so linear least squares gives them."""
    run = run_lesson(STUDY, {"unknowns = [S_i]": "unknowns = [S_i, S_s]"})
    flows = run["measured_flows"]
    suction = pipe_loss(flows, 5.3, 5.3)
    known = np.concatenate([suction, suction + pipe_loss(flows, 21, 0) + gap_loss(flows)])
    heads = velocity_head(flows)
    factors = np.column_stack([np.concatenate([0 * heads, heads]), np.concatenate([heads, heads])])
    expected, *_ = np.linalg.lstsq(factors, run["measured"] - known)
    assert run["fitted"] == pytest.approx(expected, rel=1e-5)
    assert f"{expected[0]:.1f} for the injection line and {expected[1]:.1f} for the suction line" in prose_of(STUDY)


def test_exercise_3_turbulent_flow_in_the_gap():
    old, new = "laminar_friction = Equation(f, 96 / Re)", "laminar_friction = ribbed_friction"
    assert f"replace the line `{old}` with `{new}`" in prose_of(STUDY)
    run = run_lesson(STUDY, {old: new})
    assert "Laminar flow" not in run.shown
    flow, npsh = by_hand(turbulent=True)
    assert (run["ours"]["circulation_flow"], run["least_npsh"]) == pytest.approx((flow, npsh), rel=1e-4)
    assert f"circulates {flow * 60_000:.1f} L/min, and the lower NPSH is {npsh:.2f} m" in prose_of(STUDY)
    assert "no longer the paper's example" in run.shown and "does not agree" in run.shown


@pytest.mark.parametrize("changes", [{}, {"suction.diameter": "21 mm", "suction.length": "7 m", "pump_height": "2 m"}])
def test_the_papers_substitutions_give_its_printed_numbers_whatever_the_inputs(changes):
    """The three resistances are the paper's, and the NPSH is its equation (8) at its three flows."""
    run = run_with(changes)
    ring, suction, injection, discharge, gap = (run[name] for name in ("S_in", "S_s", "S_i", "S_d", "S_e"))
    totals = [
        run["total_resistance"](run["in_paper_curves"], [ring, suction, injection, gap]),
        run["total_resistance"](run["in_paper_curves"], [ring, suction, discharge]),
        run["total_resistance"](run["in_paper_check"], [ring, suction]),
    ]
    assert totals == pytest.approx([49_629_393, 40_513_507, 13_716_155], abs=1)
    flows = np.array([0.0004488, 29.93 / 60_000, 33.3 / 60_000])
    assert run["npsh_own"] == pytest.approx(10 - 1 - 0.23 - 13_716_155 * flows**2)


@pytest.mark.parametrize(
    ("required", "outcomes"),
    [
        ("5 m", ["cavitates in circulation only", "cavitates in both modes", "does not cavitate"]),
        ("3 m", ["does not cavitate", "cavitates in circulation only", "does not cavitate"]),
        ("6 m", ["cavitates in both modes", "cavitates in both modes", "cavitates in circulation only"]),
    ],
)
def test_each_reading_names_the_modes_that_cavitate(required, outcomes):
    """In circulation and pumping out, the readings leave 4.55 and 5.36 m, 2.54 and 3.68 m, and 5.60 and 6.18 m."""
    assert re.findall(r"\*\*the pump (.*?)\*\*", run_lesson(STUDY, npsh_required=required).shown) == outcomes


def test_the_smallest_suction_bore_leaves_the_required_npsh():
    _, npsh = by_hand(suction_bore=run_lesson(STUDY)["smallest_bore"])
    assert npsh == pytest.approx(5, abs=1e-3)


def test_no_bore_helps_a_pump_that_requires_more_than_the_atmosphere_gives():
    assert "No suction bore up to" in run_lesson(STUDY, npsh_required="9 m").shown


@pytest.mark.parametrize(
    "changes",
    [
        {"reagent.viscosity": "0.6 mm2/s"},  # transition in the gap
        {"reagent.viscosity": "0.3 mm2/s", "reagent.temperature": "95 °C"},  # turbulent flow in the gap
        {"reagent.viscosity": "40 mm2/s", "reagent.density": "900 kg/m3", "well.air_pressure": "85 kPa"},
        {"element.rib_height": "0 mm", "element.local_loss": 0, "suction.local_loss": 0, "pump_height": "0 m"}
        | {"tank_height": "0 m", "well.static_depth": "0 m"},
        {"pump.curve.points[0].flow": "5 L/min", "pump.curve.points[0].head": "6 bar", "injection.diameter": "12 mm"},
    ],
)
def test_the_general_solver_agrees_when_inputs_in_the_file_are_changed(changes):
    assert "The general solver agrees" in run_with(changes).shown


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"well.static_depth": "160 m", "discharge.length": "165 m"}, "curves do not cross"),
        ({"well.casing_bore": "197 mm"}, "casing is too narrow"),
        ({"pump.dry_lift": "0.5 m"}, "hangs too high"),
        ({"reagent.density": "1100 kg/m3"}, "denser than water"),
        ({"injection.material": "steel"}, "another material"),
    ],
)
def test_inputs_that_the_notebook_cannot_solve_are_refused(changes, message):
    with pytest.raises(NoSolutionError, match=message):
        run_with(changes)


def test_the_file_of_an_earlier_release_still_gives_the_verdict():
    """`wellmath reproduce` in an older workbook runs this notebook on that workbook's file."""
    case = load(RELEASED / "b2970eb" / "params" / "papers" / f"{STUDY}.yaml")
    run = run_lesson(STUDY, inputs=case.data["inputs"], published=case.data["published"])
    assert run.summary["ledger"]["broken"] == []
