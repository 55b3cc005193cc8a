"""The sand-removal notebook and the answers to its exercises. Expected values are from the hand calculation below."""

import math

import numpy as np
import pytest
from scipy.optimize import fsolve

from tests.cases import changed, paper
from tests.lessons.running import prose_of, run_lesson
from wellmath import NoSolutionError

STUDY = "sand-removal"
G = 9.81
TAPER = 0.25 * (1 / 0.615 - 1) ** 2


def speed(flow, bore):
    return flow / (math.pi * bore**2 / 4)


def plastic_gradient(flow, bore):
    return 0.000685 * speed(flow, bore) ** 1.774 / bore**1.226


def steel_gradient(flow, bore):
    return 0.00081 * (1 + 0.684 / speed(flow, bore)) ** 0.226 * speed(flow, bore) ** 2 / bore**1.226


def hazen_williams(flow, bore):
    return 10.667 * (flow / 140) ** 1.852 / bore**4.871


PLASTIC = {"bores": (0.0262, 0.0162, 0.0408), "length": 60, "duty": (0.00284, 163), "gradient": plastic_gradient}
STEEL = {"bores": (0.032, 0.02, 0.05), "length": 80, "duty": (0.00362, 199), "gradient": steel_gradient}


def supply_head(flow, bore, length, gradient):
    """Each local loss is taken at its own velocity, and is not referred to the pipe's."""
    squares = (0.56 - 1) * speed(flow, bore) ** 2 + TAPER * speed(flow, 0.01) ** 2 + 1.09 * speed(flow, 0.0068) ** 2
    return squares / (2 * G) + gradient(flow, bore) * length - 25 - 1


def by_hand(bores, length, duty, gradient, valve=0.05):
    """The useful lift in m and the pressure at the water level in MPa, with both flows found at once by `fsolve`."""

    def imbalance(litres):
        supply, jetting = litres / 1000
        pump = duty[1] * (4 - ((supply + jetting) / duty[0]) ** 2) / 3
        squares = (valve - 1) * speed(jetting, bores[1]) ** 2 + 1.09 * speed(jetting, 0.007) ** 2
        jetting_head = squares / (2 * G) + gradient(jetting, bores[1]) * length - 25
        return supply_head(supply, bores[0], length, gradient) - pump, jetting_head - pump

    flow = fsolve(imbalance, [2.0, 1.0], xtol=1e-11)[0] / 1000
    ratio = 1.037 * 0.27
    mixed = (speed(flow, 0.0068) + ratio * math.sqrt(2 * G / 1.1)) / (1 + ratio)
    lift = 0.7 * mixed**2 / (2 * G) - 1 - gradient(1.27 * flow, bores[2]) * length
    head = supply_head(flow, bores[0], length, gradient) + 25 * (1 - gradient(flow, bores[0]))
    return lift, head * G / 1000


def lifts(run):
    return run["plastic_jet"][run["H_u"]], run["steel_jet"][run["H_u"]]


def test_page_one_gives_the_steel_rigs_shortfall_and_the_pressure():
    run = run_lesson(STUDY)
    page_one = run.shown.partition("whether it holds")[2]
    assert lifts(run) == pytest.approx((by_hand(**PLASTIC)[0], by_hand(**STEEL)[0]))
    assert f"{by_hand(**STEEL)[0]:.1f} m, short of the 75 m required" in " ".join(page_one.split())
    assert "nominal sizes" in page_one and "has to be raised by 25 m" in " ".join(page_one.split())
    assert f"{run['as_given']['lift']:.1f}" not in page_one
    assert f"{by_hand(**PLASTIC)[1]:.2f} MPa with our assumed pump curve" in " ".join(page_one.split())
    nominal_lift, _ = by_hand(**STEEL | {"bores": (0.0359, 0.0212, 0.053)})
    assert run["nominal"]["lift_at_point_a"] == pytest.approx(nominal_lift)


def test_exercise_1_a_partly_closed_valve():
    run = run_lesson(STUDY, valve_loss=200)
    lift, pressure = by_hand(**STEEL, valve=200)[0], by_hand(**PLASTIC, valve=200)[1]
    assert (lifts(run)[1], max(run["at_point_a"]) / 1e6) == pytest.approx((lift, pressure))
    assert f"lifts {lift:.1f} m, and the pressure in the plastic pipe reaches {pressure:.2f} MPa" in prose_of(STUDY)
    assert "short of" not in run.shown


@pytest.mark.parametrize(
    ("unknown", "stated", "bore", "part"), [("zeta_n", 0.09, 0.0068, "nozzle"), ("zeta_b", 0.56, 0.0262, "bends")]
)
def test_exercise_2_either_coefficient(unknown, stated, bore, part):
    """The head is linear in each coefficient, so the least-squares fit has a closed form."""
    run = run_lesson(STUDY, {"unknown = zeta_n": f"unknown = {unknown}"})
    flows = run["measured_flows"]
    excess = run["measured_heads"] - supply_head(flows, 0.0262, 60, plastic_gradient)
    velocity_heads = speed(flows, bore) ** 2 / (2 * G)
    coefficient = stated + np.dot(excess, velocity_heads) / np.dot(velocity_heads, velocity_heads)
    assert run["fitted"] == pytest.approx(coefficient, rel=1e-5)
    assert f"{coefficient:.3g} for the {part}" in prose_of(STUDY)


def test_exercise_3_the_hazen_williams_formula():
    law = "friction.HAZEN_WILLIAMS.right.subs(friction.C_hw, 140)"
    run = run_lesson(STUDY, {"friction.SHEVELEV.right": law})
    plastic, steel = (by_hand(**rig | {"gradient": hazen_williams})[0] for rig in (PLASTIC, STEEL))
    assert lifts(run) == pytest.approx((plastic, steel))
    assert law in prose_of(STUDY)
    assert f"the plastic rig lifts {plastic:.1f} m and the steel rig {steel:.1f} m" in prose_of(STUDY)
    assert "no longer the paper's example" in run.shown and "does not agree" in run.shown


@pytest.mark.parametrize(("name", "least", "most"), [("plastic", 0, 0.1), ("steel", 0.3, 0.5)])
def test_exercise_3_friction_falls_more_in_the_steel_lines(name, least, most):
    """The answer says less than 10 % for plastic, and about 40 % for steel."""
    run = run_lesson(STUDY)
    rig = {"plastic": PLASTIC, "steel": STEEL}[name]
    supply, jetting = run[f"{name}_supply_flow"], run[f"{name}_jetting_flow"]
    for flow, bore in zip((supply, jetting, 1.27 * supply), rig["bores"], strict=True):
        assert least < 1 - hazen_williams(flow, bore) / rig["gradient"](flow, bore) < most


@pytest.mark.parametrize("material", ["steel", "asbestos-cement"])
def test_another_material_agrees_with_the_general_solver(material):
    changes = {f"rigs[1]__{line}__material": material for line in ("supply", "jetting", "slurry")}
    run = run_lesson(STUDY, inputs=changed(paper(STUDY), **changes).data["inputs"])
    assert "The general solver agrees" in run.shown and "no longer the paper's example" in run.shown


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"rigs[0]__pump__curve__duty__flow": "0.3 L/s"}, "is too small"),
        ({"rigs[0]__slurry__diameter": "8 mm"}, "narrower than the slurry line"),
        ({"rigs[1]__slurry__diameter": "15 mm"}, "no useful lift"),
        ({"static_depth": "0 m", "tank_height": "0 m"}, "above the water level"),
    ],
)
def test_inputs_without_a_solution_are_refused(changes, cause):
    with pytest.raises(NoSolutionError, match=cause):
        run_lesson(STUDY, inputs=changed(paper(STUDY), **changes).data["inputs"])
