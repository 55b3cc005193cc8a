"""The well-field notebook and the answers to its exercises.

Expected values are from the calculation below. It shoots round the ring from the collecting unit, and uses neither a
dividing node nor the package's equations.
"""

from math import pi, sin

import numpy as np
import pytest
from scipy.optimize import brentq

from tests.cases import paper
from tests.lessons.running import prose_of, run_lesson
from wellmath import NoSolutionError

STUDY = "well-field"
HOUR = 3600
SITE = paper(STUDY).inputs


def loss(length, bore, material, flow):
    """Shevelev's formulas for plastic and for used cast iron, with the sign of the flow."""
    speed = abs(flow) / (pi * bore**2 / 4) + 1e-15
    if material == "plastic":
        gradient = 0.000685 * speed**1.774 / bore**1.226
    else:
        gradient = max(0.000912 * (1 + 0.867 / speed) ** 0.3, 0.00107) * speed**2 / bore**1.3
    return np.sign(flow) * gradient * length


def loss_in(pipe, flow):
    return sum(loss(part.length, part.diameter, part.material, flow) for part in pipe.segments or [pipe])


def by_shooting(a_of_10b=0.054, well_loss=0.0, outlet_head=231.15):
    """Each well's flow and the clockwise flow in section 7–8, in m³/h."""

    def well_flow(well, head):
        (pump,) = well.pumps
        curve = pump.curve.curve()
        a = a_of_10b * HOUR**2 if well.name == "10б" else curve.a

        def surplus(flow):
            level = well.wellhead - well.static_depth - flow / well.specific_capacity - well_loss * flow**2
            lost = loss_in(pump.riser, flow) + loss_in(well.line, flow)
            return level + curve.c + curve.b * flow - a * flow**2 - lost - head

        return brentq(surplus, 0, 0.1, xtol=1e-14)

    def round_the_ring(flow):
        head = outlet_head
        flows = {}
        for pipe in SITE.pipes:
            for well in SITE.wells:
                if well.node == pipe.start:
                    flows[well.name] = well_flow(well, head)
                    flow += flows[well.name]
            flows[pipe.name] = flow
            head -= loss_in(pipe, flow)
        return head - outlet_head, flows

    _, flows = round_the_ring(brentq(lambda flow: round_the_ring(flow)[0], -0.1, -0.06, xtol=1e-14))
    return [flows[well.name] * HOUR for well in SITE.wells], flows["7-8"] * HOUR


def assert_flows(run, well_flows, flow_right):
    assert run["solution"].well_flows * HOUR == pytest.approx(well_flows)
    assert (run["dividing_node"], run["flow_right"] * HOUR) == pytest.approx((7, flow_right))


@pytest.fixture(scope="module")
def as_published():
    return run_lesson(STUDY, without_tag="cross-check")


def test_the_papers_example(as_published):
    assert_flows(as_published, *by_shooting())


def test_the_break_even_bore_of_the_linear_main(as_published):
    """At that bore, the mean pump head of the linear layout is that of the radial layout."""

    def operating_point(line_length, main_bore=None):
        def pump_head(flow):
            return 67.62 + 0.071 * flow * HOUR - 0.004 * (flow * HOUR) ** 2

        def surplus(flow):
            lost = loss(25, 0.125, "plastic", flow) + loss(line_length, 0.15, "cast-iron", flow)
            lost += loss(300, main_bore, "cast-iron", 4 * flow) if main_bore else 0
            return pump_head(flow) - (26.35 + flow * HOUR / 12 + lost)

        flow = brentq(surplus, 0, 0.1)
        return flow, pump_head(flow)

    direct = operating_point(600 * sin(pi / 12))
    shared = operating_point(300, as_published["linear_limit"])
    mean_head = np.average([direct[1], shared[1]], weights=[2 * direct[0], 4 * shared[0]])
    assert mean_head == pytest.approx(operating_point(300)[1], rel=1e-4)


def test_the_general_solver_confirms_the_break_even_bore_of_the_ring(as_published):
    changes = {"inputs.circle.main.diameter": f"{as_published['ring_limit']} m"}
    layouts = paper(STUDY).changed(changes).solve().results.circle
    assert layouts["ring"].specific_energy == pytest.approx(layouts["radial"].specific_energy, rel=1e-4)


def test_exercise_1_another_pump_curve():
    well_flows, flow_right = by_shooting(a_of_10b=0.0054)
    assert_flows(run_lesson(STUDY, without_tag="cross-check", curve_a_10b=0.0054), well_flows, flow_right)
    assert f"delivers {well_flows[6]:.1f} m³/h, and $Q_x$ falls to {flow_right:.1f} m³/h" in prose_of(STUDY)


def test_exercise_2_a_factor_for_each_section():
    """The loss is proportional to the factor, so linear least squares gives it."""
    run = run_lesson(STUDY, {"groups = [[6, 7]]": "groups = [[6], [7]]"}, without_tag="cross-check")
    design = np.zeros((6, 2))
    for row, (section, flow) in enumerate(zip(run["measured_sections"], run["measured_flows"], strict=True)):
        design[row, section - 6] = loss_in(SITE.pipes[section], flow)
    (first, second), *_ = np.linalg.lstsq(design, run["measured_losses"])
    assert run["factors"][[0, -1]] == pytest.approx([first, second])
    answer = f"the factor is {first:.2f} for section 6–7, which is the one to inspect, and {second:.2f} for section 7–8"
    assert answer in prose_of(STUDY)


def test_exercise_3_a_well_loss():
    run = run_lesson(STUDY, {"basics.DRAWDOWN.right": "basics.DRAWDOWN.right + 9000 * Q**2"})
    well_flows, flow_right = by_shooting(well_loss=9000)
    assert_flows(run, well_flows, flow_right)
    assert f"deliver {sum(well_flows):.1f} m³/h in all, and $Q_x$ is {flow_right:.1f} m³/h" in prose_of(STUDY)
    assert "no longer the paper's example" in run.shown and "does not agree" in run.shown


def run_with(changes, **options):
    return run_lesson(STUDY, inputs=paper(STUDY).changed(changes).data["inputs"], **options)


@pytest.mark.parametrize(
    "changes",
    [
        {"inputs.wells[0].node": "7", "inputs.wells[7].node": "1"},
        {"inputs.pipes[0].diameter": "100 mm", "inputs.pipes[14].diameter": "150 mm"},
        {"inputs.pipes[4].material": "new-steel", "inputs.circle.main.material": "plastic"},
    ],
)
def test_the_general_solver_agrees_on_other_placings_and_pipes(changes):
    assert "The general solver agrees" in run_with(changes).shown


def test_a_pump_above_the_water_is_named():
    shown = run_lesson(STUDY, without_tag="cross-check", outlet_head="225 m").shown
    assert "the water falls below the pump in: 10в" in shown


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"inputs.outlet.head": "300 m"}, "cannot lift the water"),
        ({"inputs.outlet.head": "266.1 m"}, "cannot lift the water"),
        ({"inputs.circle.lift": "70 m"}, "well 1–6 cannot lift the water"),
        ({"inputs.outlet.head": "150 m"}, "beyond the end of its pump's curve"),
        ({"inputs.wells[0].node": "СУ"}, "must join a numbered node"),
        ({"inputs.outlet.node": "5"}, "must stay at the start of the ring"),
    ],
)
def test_inputs_with_no_solution(changes, cause):
    with pytest.raises(NoSolutionError, match=cause):
        run_with(changes)
