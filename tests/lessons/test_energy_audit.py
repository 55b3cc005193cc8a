"""The energy-audit notebook and the answers to its exercises. Expected values are from closed forms written here."""

import copy
import math

import numpy as np
import pytest

from tests.cases import paper
from tests.lessons.running import prose_of, run_lesson
from wellmath import NoSolutionError

STUDY = "energy-audit"
LINE_FLOW = 63.1 / 3600


def kilowatts(flow, head, efficiency):
    """The paper's equations (3) and (4), with the flow in m³/h and its constant unrounded."""
    return flow * head * 1000 / (3.6e6 / 9.81) / efficiency


def shevelev_resistance():
    """Of used cast iron below 1.2 m/s, in s²/m⁶, by Shevelev's formula."""
    velocity = LINE_FLOW / (math.pi * 0.1524**2 / 4)
    return 0.000912 * (1 + 0.867 / velocity) ** 0.3 * velocity**2 / 0.1524**1.3 / LINE_FLOW**2


def papers_inputs():
    return copy.deepcopy(paper(STUDY).data["inputs"])


def test_the_constant_of_equation_3_and_the_implied_tariff():
    """Both follow by arithmetic from the units and from the printed numbers."""
    run = run_lesson(STUDY)
    assert run["divisor"] == pytest.approx(3600 * 1000 / 9.81) and round(run["divisor"], -3) == 367_000
    assert f"a tariff of {2163.1 / (1.5 + 3.41) / 2520:.4f} roubles" in run.shown


def test_exercise_1_half_the_flow():
    """By the paper's equations (2) to (4) in its own units."""
    ours = run_lesson(STUDY, well_flow="32 m3/h")["ours"]
    head = 32 / 2.45 - 32 / 3.13
    power = kilowatts(32, head, 0.78 * 0.84)
    assert (ours["head_saved"], ours["regeneration_electric"] / 1000) == pytest.approx((head, power))
    assert f"to {head:.2f} m, and the electric power saved falls to a quarter, {power:.3f} kW" in prose_of(STUDY)


def test_exercise_2_the_resistance_of_the_clogged_line():
    """The loss is proportional to the resistance, so least squares is a regression through the origin."""
    run = run_lesson(STUDY, {"z_2: 0.0}": "z_2: 1.5}"})
    losses = run["first_gauge"] - run["second_gauge"] - 1.5
    factors = 28.6 * run["measured_flows"] ** 2
    resistance = np.sum(factors * losses) / np.sum(factors**2)
    assert run["clogged_resistance"] == pytest.approx(resistance, rel=1e-6)
    assert f"{round(resistance, -1):.0f} s²/m⁶, which is {resistance / shevelev_resistance():.0f} times" in prose_of(
        STUDY
    )


def test_exercise_3_the_hazen_williams_law():
    """By the SI form of the Hazen-Williams formula."""
    run = run_lesson(STUDY, {"friction.SHEVELEV.where(**constants)": "friction.HAZEN_WILLIAMS.where(C_hw=130)"})
    loss = 10.667 * 28.6 * (LINE_FLOW / 130) ** 1.852 / 0.1524**4.871
    power = kilowatts(63.1, 12.58 - loss, 0.74 * 0.831)
    ours = run["ours"]
    assert (ours["theoretical_loss"], ours["replacement_electric"] / 1000) == pytest.approx((loss, power))
    assert f"falls to {loss:.2f} m, and the electric power saved rises only to {power:.2f} kW" in prose_of(STUDY)
    assert "no longer the paper's example" in run.shown and "does not agree" in run.shown


def test_a_local_loss_added_to_equation_7_reaches_the_results():
    """By Shevelev's formula and two velocity heads."""
    run = run_lesson(STUDY, {"basics.FRICTION_LOSS.right": "basics.FRICTION_LOSS.right + 2 * v**2 / (2 * g)"})
    velocity = LINE_FLOW / (math.pi * 0.1524**2 / 4)
    loss = shevelev_resistance() * 28.6 * LINE_FLOW**2 + velocity**2 / 9.81
    assert run["ours"]["theoretical_loss"] == pytest.approx(loss)


@pytest.mark.parametrize(("material", "diameter"), [("plastic", "152.4 mm"), ("steel", "100 mm")])
def test_the_general_solver_agrees_for_another_pipe(material, diameter):
    inputs = papers_inputs()
    inputs["pipes"][0] |= {"material": material, "diameter": diameter, "length": "40 m"}
    inputs["wells"][1] |= {"hours": "1000 h", "efficiency": "60 %"}
    shown = run_lesson(STUDY, inputs=inputs).shown
    assert "The general solver agrees" in shown and "no longer the paper's example" in shown


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"capacity_after": "2.45 m2/h"}, "Regeneration saves nothing"),
        ({"capacity_before": "4 m2/h"}, "Regeneration saves nothing"),
        ({"measured_loss": "0.2 m"}, "Replacing the line saves nothing"),
        ({"diameter": "50 mm"}, "Replacing the line saves nothing"),
    ],
)
def test_a_measure_that_saves_nothing_is_refused(parameters, message):
    with pytest.raises(NoSolutionError, match=message):
        run_lesson(STUDY, **parameters)


def test_a_line_that_belongs_to_the_first_well_is_refused():
    inputs = papers_inputs()
    first, second = inputs["wells"]
    first["name"], second["name"] = second["name"], first["name"]
    with pytest.raises(NoSolutionError, match="must belong to the second well"):
        run_lesson(STUDY, inputs=inputs)
