"""Sweeps and uncertainty. Expected values are closed forms."""

import csv
import json

import pytest

import wellmath
from tests.cases import DESIGNS, KWH, PAPERS, THREE_WELLS, changed, design, paper, refusal, three_wells

AUDIT = paper("energy-audit")


def test_a_grid_keeps_its_infeasible_points(cli, tmp_path):
    vary = ["--vary", "inputs.lift=10 m..70 m:3", "--vary", "inputs.specific_capacity=2 m2/h;3,5 м²/ч;-1 m2/h"]
    assert cli("sweep", PAPERS / "two-column-wells.yaml", *vary, "--out", tmp_path)[0] == 0
    rows = list(csv.DictReader((tmp_path / "two-column-wells-sweep.csv").read_text("utf-8-sig").splitlines()))
    assert [row["status"] for row in rows] == [
        "ok",
        "ok",
        "infeasible",
        "check failed",
        "check failed",
        "infeasible",
        *["infeasible"] * 3,
    ]
    assert float(rows[0]["saving[two-column] [%]"]) == pytest.approx(33.6, abs=0.05)
    assert rows[1]["inputs.specific_capacity [m2/h]"] == "3.5" and "cannot lift" in rows[6]["reason"]
    assert (tmp_path / "two-column-wells-sweep.png").read_bytes().startswith(b"\x89PNG")


def test_any_result_and_any_kind_of_input():
    swept = wellmath.sweep(three_wells(), {"inputs.pipes.p2.closed": ["no", "yes"]}, results=["results.pipes.p2.flow"])
    assert [row["results.pipes.p2.flow"] for row in swept.rows()] == pytest.approx([0.00962076, 0], rel=1e-3)


@pytest.mark.parametrize(
    ("study", "path", "values"),
    [
        ("energy-audit", "wells.*.flow", "50 m3/h;55 m3/h"),
        ("two-column-wells", "lift", "8 m;9 m"),
        ("well-field", "demand.day.flow", "150 m3/h;220 m3/h"),
        ("reagent-circulation", "pump_height", "1 m;2 m"),
        ("sand-removal", "jetting.valve_loss", "1;50"),
    ],
)
def test_every_study_can_be_swept(study, path, values):
    first, second = wellmath.sweep(design(study), {f"inputs.{path}": values}).points
    assert first.outputs and second.outputs and first.outputs != second.outputs


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({"inputs.outlet.haed": "1 m;2 m"}, "did you mean 'head'"),
        ({"inputs.outlet.head": "1..2:3"}, "needs a unit"),
        ({"inputs.wells.Nort.wellhead": "1 m"}, "did you mean 'North'"),
        ({"inputs.outlet.head": "1 m..2 m:999", "inputs.wells.0.wellhead": "1 m..2 m:999"}, "998001 points"),
    ],
)
def test_a_bad_sweep_is_refused(vary, words):
    with pytest.raises(wellmath.InputError, match=words):
        wellmath.sweep(three_wells(), vary)


def test_text_in_the_table_cannot_become_a_formula():
    assert "'=1+1" in wellmath.sweep(three_wells(), {"inputs.wells.0.name": ["=1+1"]}).to_csv()


@pytest.mark.parametrize(
    ("distribution", "quantile"), [("uniform", 0.9), ("normal", 1.6449 / 2), ("triangular", 1 - 0.1**0.5)]
)
def test_the_interval_of_a_linear_result(distribution, quantile):
    tolerance = {"input": "pipes.0.measured_loss", "plus_minus": "2 m", "distribution": distribution}
    energy = wellmath.uncertainty(changed(AUDIT, tolerances=[tolerance], samples=512)).intervals["energy"]
    per_metre = 9810 * 63.1 * 2520 / (0.74 * 0.831)
    assert ((energy.high - energy.nominal) / per_metre, (energy.nominal - energy.low) / per_metre) == pytest.approx(
        [2 * quantile] * 2, rel=0.01
    )


def test_shares_of_variance_go_as_the_squares_of_the_effects():
    tolerances = [{"input": "wells.*.hours", "plus_minus": "10 %"}]
    shares = wellmath.uncertainty(changed(AUDIT, tolerances=tolerances)).intervals["energy"].shares
    assert list(shares) == ["wells[1].hours", "wells[0].hours"]
    assert shares["wells[1].hours"] == pytest.approx(3.42**2 / (3.42**2 + 1.51**2), abs=0.01)


def test_the_probability_of_a_check_and_of_impossible_inputs():
    """Uniform on 2.13 to 4.13 against 2.45; and an efficiency uniform on 54.6 to 101.4 %."""
    found = wellmath.uncertainty(
        changed(AUDIT, tolerances=[{"input": "wells.0.capacity_after", "plus_minus": "1 m2/h"}])
    )
    assert (
        found.pass_probability["saving[regenerate well 13б]"]
        == found.all_pass_probability
        == pytest.approx(0.84, abs=0.005)
    )
    found = wellmath.uncertainty(changed(AUDIT, tolerances=[{"input": "wells.0.efficiency", "plus_minus": "30 %"}]))
    assert found.infeasible / found.samples == pytest.approx(1.4 / 46.8, abs=0.005) == 1 - found.all_pass_probability


def test_a_run_is_seeded(cli):
    case = changed(design("energy-audit"), samples=32)
    assert wellmath.uncertainty(case) == wellmath.uncertainty(case) != wellmath.uncertainty(case, seed=1)
    printed = json.loads(cli("solve", DESIGNS / "energy-audit.yaml", "--json", "--set", "inputs.samples=32")[1])
    assert printed["results"]["uncertainty"]["intervals"]["energy"]["low"] / KWH == pytest.approx(
        wellmath.uncertainty(case).intervals["energy"].low / KWH
    )
    assert "uncertainty" not in json.loads(cli("solve", THREE_WELLS, "--json")[1])["results"]


@pytest.mark.parametrize(
    ("tolerance", "words"),
    [
        ({"input": "wells.0.flwo", "plus_minus": "5 %"}, "did you mean 'flow'"),
        ({"input": "wells.0.name", "plus_minus": "5 %"}, "not a number"),
        ({"input": "wells.0.flow", "plus_minus": "5 m"}, "wrong kind of unit"),
        ({"input": "wells.0.flow", "plus_minus": "5"}, "needs a unit"),
    ],
)
def test_a_bad_tolerance_is_refused(tolerance, words):
    assert words in refusal(AUDIT, tolerances=[tolerance])


def test_a_draw_off_on_a_dead_end_can_be_swept():
    """Each point must give what it gives when it is solved alone."""
    field = design("well-field")
    branch = {"name": "spur", "from": "K2", "to": "village", "length": "200 m", "diameter": "100 mm"}
    pipes = [*field.data["inputs"]["pipes"], branch | {"material": "plastic"}]
    draw_offs = [{"node": "village", "flow": "5 m3/h"}]
    case = changed(field, pipes=pipes, draw_offs=draw_offs, layouts=[], tolerances=[])
    flows = ["5 m3/h", "15 m3/h"]
    swept = wellmath.sweep(case, {"inputs.draw_offs.0.flow": flows}).to_dataframe()
    alone = [changed(case, draw_offs__0__flow=flow).solve().results.total_flow * 3600 for flow in flows]
    assert list(swept.filter(like="otal").iloc[:, 0]) == pytest.approx(alone)
