"""The two-column notebook and the answers to its exercises. Expected values are from the hand calculation below."""

import numpy as np
import pytest
from scipy.optimize import brentq

from tests.lessons.running import prose_of, run_lesson
from wellmath import NoSolutionError

STUDY = "two-column-wells"


def by_hand(lift=10.0, well_loss=0.0):
    """The large pump's flow and the share saved, from the paper's data in its own units (L/s and m), by bisection."""

    def solved(curve, pipes, in_well, in_all, volume, efficiency):
        def surplus(flow):
            drawdown = in_well * flow * 1.8 + well_loss * (in_well * flow) ** 2
            losses = (pipes[0] + pipes[1] * in_well**2 + (0.003065 + 0.0245) * in_all**2) * flow**2
            return np.polyval(curve, flow) - (10 + lift + drawdown + losses)

        flow = brentq(surplus, 0, 50, xtol=1e-13)
        return flow, np.polyval(curve, flow) * volume / efficiency

    flow, large = solved([-0.0809, 0.8486, 74.424], (0.003818, 0.007636), 1, 1, 116_700, 0.49 * 0.83)
    options = [(2, 4, 24_700, 0.479 * 0.78), (1, 2, 32_000, 0.44 * 0.78), (1, 1, 60_000, 0.42 * 0.78)]
    small = sum(solved([-1.2217, 1.5074, 62.38], (0.032529, 0.01729), *option)[1] for option in options)
    return flow, 1 - small / large


def test_exercise_1_a_higher_lift():
    run = run_lesson(STUDY, lift="30 m")
    flow, share = by_hand(lift=30)
    assert (run["ours"]["o1_flow"] * 1000, run["share_saved"]) == pytest.approx((flow, share))
    assert f"the saving falls to {100 * share:.1f} %" in prose_of(STUDY)


def test_exercise_2_both_coefficients():
    """The head is linear in the filter's resistance and in 1/q, so linear least squares gives them."""
    run = run_lesson(STUDY, {"unknowns = [S_f]": "unknowns = [S_f, q]"})
    flows = run["measured_flows"] * 1000
    rest = run["measured_heads"] - 20 - (0.003818 + 0.007636 + 0.003065) * flows**2
    (resistance, inverse_capacity), *_ = np.linalg.lstsq(np.column_stack([flows**2, flows]), rest)
    assert run["fitted"] == pytest.approx([resistance * 1e6, 0.001 / inverse_capacity], rel=1e-5)
    assert f"{resistance:.4f} m/(L/s)² and {3.6 / inverse_capacity:.2f} m²/h" in prose_of(STUDY)


def test_exercise_3_a_well_loss():
    run = run_lesson(STUDY, {"Q: well_flow})\n\nfriction": "Q: well_flow}) + 20000 * well_flow**2\n\nfriction"})
    flow, share = by_hand(well_loss=0.02)
    assert (run["ours"]["o1_flow"] * 1000, run["share_saved"]) == pytest.approx((flow, share))
    assert f"delivers {flow:.1f} L/s, and the saving rises to {100 * share:.1f} %" in prose_of(STUDY)
    assert "no longer the paper's example" in run.shown and "does not agree" in run.shown


@pytest.mark.parametrize("lift", ["60 m", "200 m"])
def test_a_lift_above_either_pumps_shut_off_head_has_no_solution(lift):
    with pytest.raises(NoSolutionError, match="shut-off head"):
        run_lesson(STUDY, lift=lift)
