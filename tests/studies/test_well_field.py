import json
from itertools import combinations, product

import numpy as np
import pytest

from benchmarks import search
from tests.cases import HOUR, KWH, THREE_WELLS, changed, design, failed, paper, said, three_wells
from tests.studies.messages import refused, slots, unsolved, warned
from wellmath.files import shipped
from wellmath.report import Report

PAPER, DESIGN, THREE = paper("well-field"), design("well-field"), three_wells()


def test_three_wells_against_an_independent_solver(cli):
    status, out, _ = cli("solve", THREE_WELLS, "--json")
    found, expected = json.loads(out), json.loads(THREE_WELLS.with_suffix(".expected.json").read_bytes())
    assert (status, list(found)) == (0, ["study", "results", "checks"])
    assert found["results"]["total_flow"] == pytest.approx(expected["total_flow"], rel=1e-3)
    for group in ("wells", "pipes"):
        for name, value in expected[group].items():
            assert found["results"][group][name]["flow"] == pytest.approx(value["flow"], rel=1e-3)


def test_the_weak_pump_is_named_and_fails(cli):
    outcome = THREE.solve()
    assert failed(outcome) == {"delivers[Weak]"} and "check valve" in said(outcome)
    assert warned(outcome, "name", "head") == [("Weak", pytest.approx(outcome.results.pumps["Weak"].shortfall))]
    assert outcome.results.dividing_nodes == ["n1"]
    assert cli("solve", THREE_WELLS, "--strict")[0] == 1


def test_a_closed_pipe_is_an_absent_pipe():
    closed = changed(THREE, pipes__p2__closed="да").solve().results
    absent = (
        changed(THREE, pipes=[pipe for pipe in THREE.data["inputs"]["pipes"] if pipe["name"] != "p2"]).solve().results
    )
    assert closed.pipes["p2"].flow == 0 and closed.total_flow == pytest.approx(absent.total_flow)


def test_a_stopped_well_may_be_cut_off_but_a_running_one_may_not():
    shut = {"pipes__p2__closed": "yes", "pipes__p3__closed": "yes"}
    assert "'Twin'" in refused(THREE, **shut)["wells[1].node"]
    results = changed(THREE, **shut, **{"wells__Twin__pumps__*__running": "no"}).solve().results
    assert results.wells["Twin"].flow == 0 and "n2" not in results.heads


def test_speed_is_the_affinity_laws_applied_by_hand():
    slowed = changed(THREE, wells__North__pumps__0__speed="90 %")
    by_hand = changed(THREE, wells__North__pumps__0__curve={"a": 0.0055, "b": 0.225, "c": 55.89, "flow_unit": "m3/h"})
    assert slowed.solve().results.total_flow == pytest.approx(by_hand.solve().results.total_flow)


def test_catalogue_points_equal_their_coefficients_and_their_range_is_checked():
    def points(*flows):
        return {"points": [{"flow": f"{q} m3/h", "head": f"{69 + 0.25 * q - 0.0055 * q * q:.4f} m"} for q in flows]}

    wide, narrow = (
        changed(THREE, wells__North__pumps__0__curve=points(*flows)).solve() for flows in ((20, 60, 100), (20, 40, 60))
    )
    assert wide.results.total_flow == pytest.approx(THREE.solve().results.total_flow)
    assert failed(narrow) - failed(wide) == {"pump-range[North]"}


def test_power_from_an_efficiency_curve():
    curve = [{"flow": "60 m3/h", "efficiency": "60 %"}, {"flow": "100 m3/h", "efficiency": "80 %"}]
    results = (
        changed(THREE, wells__North__pumps__0__efficiency_curve=curve, wells__North__pumps__0__motor_efficiency=0.9)
        .solve()
        .results
    )
    pump = results.pumps["North"]
    assert pump.power == pytest.approx(9810 * pump.flow * pump.head / ((0.6 + (pump.flow * HOUR - 60) / 200) * 0.9))
    assert results.power is None, "the other pumps have no efficiency"


def test_each_limit_can_fail():
    outcome = changed(
        THREE, limits={"max_velocity": "1.2 m/s", "min_submergence": "12.5 m"}, wells__North__max_drawdown="17 m"
    ).solve()
    assert {"drawdown[North]", "riser-velocity[North]", "line-velocity[North]", "submergence[Twin/1]"} <= failed(
        outcome
    )


def test_a_pump_that_could_not_start_is_flagged():
    warnings = changed(PAPER, outlet__head="267 m", mappings=None).solve().warnings
    assert any(slots(warning) == {"name": "8в"} and "start" in str(warning) for warning in warnings)


def test_a_misspelt_node_that_opens_a_loop_is_pointed_out():
    assert warned(changed(THREE, pipes__p2__to="n22").solve(), "nodes") == [(["n22"],)]


def test_no_pump_lifts_the_water():
    reason = unsolved(changed(THREE, outlet__head="400 m"))
    assert (reason["name"], reason["head"]) == ("North", pytest.approx(126, abs=0.01))


@pytest.mark.parametrize(
    ("changes", "key", "named"),
    [
        ({"wells__0__node": "nn1"}, "wells[0].node", "'nn1'"),
        ({"outlet__node": "plnt"}, "outlet.node", "'plant'"),
        ({"wells__1__name": "North"}, "wells[1].name", "'North'"),
        ({"pipes__1__name": "p1"}, "pipes[1].name", "'p1'"),
        ({"pipes__p2__from": "x", "pipes__p2__to": "y"}, "pipes", "x, y"),
        ({"pipes__p2__to": "n1"}, "pipes[1].to", "'n1'"),
        ({"pipes__p2__roughness": "1 mm"}, "pipes[1]", "hazen_williams, roughness"),
        (
            {"aquifer": {"transmissivity": "300 m2/d", "radius_of_influence": "600 m"}},
            "wells[0].interference",
            "aquifer",
        ),
    ],
)
def test_named_errors(changes, key, named):
    assert named in refused(THREE, **changes)[key]


def test_the_papers_mapping_is_the_one_that_its_stated_rule_gives():
    field = PAPER.inputs
    nodes = field.nodes[1:]
    best = min(
        combinations(nodes, 8),
        key=lambda at: round(sum((n.elevation - w.wellhead) ** 2 for n, w in zip(at, field.wells, strict=True)), 9),
    )
    assert [node.name for node in best] == [well.node for well in field.wells]


def test_every_placing_is_tried_and_one_equals_the_field_solved_directly():
    results = PAPER.solve().results
    placings = results.mappings[1]
    index = list(combinations(range(1, 15), 8)).index(tuple(int(well.node) for well in PAPER.inputs.wells))
    assert len(placings.flow_right) == 3003
    assert ([placings.dividing_node[index]], placings.flow_right[index]) == (
        results.dividing_nodes,
        pytest.approx(results.pipes["7-8"].flow),
    )


def test_the_circles_closed_forms_equal_the_solver_and_the_ledgers_remark_on_bores_holds():
    linear, radial, ring = PAPER.solve().results.circle.values()
    closed = [
        linear.closed_forms["direct"].flow,
        linear.closed_forms["shared"].flow,
        radial.closed_forms["direct"].flow,
    ]
    assert closed == pytest.approx([*linear.well_flows[:2], radial.well_flows[0]], rel=1e-6)
    assert (radial.pipe_length, ring.pipe_length) == pytest.approx((1800, 600 * np.pi))
    assert ring.specific_energy < radial.specific_energy < linear.specific_energy
    narrow = changed(PAPER, circle__main__diameter="175 mm", mappings=None).solve().results.circle
    assert narrow["radial"].specific_energy < narrow["ring"].specific_energy


def test_the_chosen_pumps_are_the_best_of_every_set_solved_alone():
    case = changed(DESIGN, wells__W3__max_drawdown="10.3 m", candidates=None, layouts=[])
    plain, admissible = changed(case, demand=[]), []
    for switches in list(product([False, True], repeat=6))[1:]:
        outcome = changed(
            plain, **{f"wells__{index}__pumps__0__running": on for index, on in enumerate(switches)}
        ).solve()
        admissible += [] if outcome.failed else [outcome.results]
    plan = case.solve().results.schedule
    assert len(admissible) < 63 and plan.exact
    for demand in case.inputs.demand:
        least = min(one.specific_energy for one in admissible if one.total_flow >= demand.flow)
        assert plan.best[demand.name].energy == pytest.approx(least * demand.yearly_volume)


def test_a_demand_that_nothing_meets_fails():
    assert "demand[peak, within the limits]" in failed(changed(DESIGN, demand__peak__flow="900 m3/h").solve())


def test_the_search_beyond_sixteen_pumps_against_enumeration(tmp_path):
    gaps = search.gaps(17, 0, tmp_path)
    assert gaps and all(-1e-6 < gap < 0.005 for gap in gaps)


def test_layouts_cost_their_pipes_plus_their_energy():
    _, branched = DESIGN.solve().results.layouts
    capital = (420 + 510) * 120 + (310 + 290) * 85 + (350 + 260) * 62
    assert branched.total_cost == pytest.approx(capital + branched.energy / KWH * 0.32 * (1 - 1.06**-25) / 0.06)


def test_a_candidate_pump_equals_that_pump_put_in_by_hand():
    best, *others = DESIGN.solve().results.candidates
    pump = {
        "curve": {"a": 0.011, "b": 0.1, "c": 70, "flow_unit": "m3/h"},
        "efficiency": 0.73,
        "motor_efficiency": 0.84,
        "riser__diameter": "97 mm",
    }
    by_hand = changed(DESIGN, **{f"wells__W2__pumps__0__{key}": value for key, value in pump.items()}).solve().results
    assert (best.pump, best.price, best.merit) == (
        "C-40",
        4600 + 42 * 36,
        pytest.approx(by_hand.wells["W2"].specific_energy),
    )
    assert len(others) == 5 and all(option.reasons and option.rank is None for option in others)


def test_the_papers_field_with_a_well_loss(cli):
    """The flow is also found independently in tests/lessons/test_well_field.py."""
    arguments = ("solve", shipped.paper("well-field"), "--set", "inputs.wells.*.well_loss=9000 s2/m5")
    status, out, _ = cli(*arguments, "--json")
    results = json.loads(out)["results"]
    assert status == 0 and results["total_flow"] * HOUR == pytest.approx(540.08, abs=0.005)
    assert len(results["mappings"]) == 3
    status, out, _ = cli(*arguments)
    assert status == 0 and "no longer the paper's example" in out and "540 m³/h" in out.replace("\xa0", " ")


@pytest.mark.parametrize(
    ("changes", "has_flow_right", "cause"),
    [
        ({"wells[3].max_flow": "80 m3/h"}, True, None),
        ({"wells[0].pumps[0].running": False}, True, "a well has no running pump"),
        ({"wells[0].node": "СУ"}, True, "a well is connected directly to the outlet"),
        ({"pipes[14].check_valve": True}, True, "a main has a check valve"),
        ({"draw_offs": [{"node": "1", "flow": "20 m3/h"}]}, True, "water is drawn off the ring"),
        ({"pipes[3].closed": True}, False, "the open mains do not form a single ring"),
    ],
)
def test_the_papers_field_is_solved_where_the_ring_algorithm_does_not_apply(changes, has_flow_right, cause):
    report = Report(PAPER.changed({f"inputs.{path}": value for path, value in changes.items()}))
    node, flow_right = (row.found.computed for row in report.ledger.rows)
    if has_flow_right:
        assert (node, flow_right) == (7, pytest.approx(report.results.pipes["7-8"].flow))
    else:
        assert (node, flow_right) == (None, None)
    skipped = [str(warning) for warning in report.outcome.warnings if "placings" in str(warning)]
    assert [cause in warning for warning in skipped] == ([True] if cause else [])
    assert bool(report.results.mappings) == (cause is None)


def test_a_dividing_node_with_a_name_has_no_number_to_compare():
    renamed = json.loads(json.dumps(PAPER.data["inputs"]).replace('"7"', '"north"'))
    node, flow_right = Report(PAPER.changed({"inputs": renamed})).ledger.rows
    assert node.computed is None and flow_right.holds
