"""Round-off, outages and sweeps never pass what fails."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wellmath
from benchmarks.fields import looped_field
from tests.cases import HOUR, changed, design, failed, paper, said, saved, verdict
from tests.notebooks import shown
from tests.studies.messages import warned
from wellmath.studies.well_field.outages import outages
from wellmath.study.outcome import Check
from wellmath.text import Text

TINY = re.compile(r"10⁻[⁷⁸⁹]|10⁻¹[⁰¹²³⁴⁵⁶⁷⁸⁹]|10\^\{-1\d")


def without_residuals(page):
    return re.sub(r"The solution closes.*", "", page)


@pytest.mark.parametrize("demand", [[], [{"name": "day", "flow": "40 m3/h", "hours": "100 h"}]])
def test_a_pump_behind_a_shut_valve_delivers_nothing(demand, monkeypatch):
    case = changed(verdict("check-valve-backwards"), demand=demand)
    outcome = case.solve()
    assert outcome.results.total_flow == 0 and "delivers[W1]" in failed(outcome)
    assert "shut valve" in said(outcome) and ("W1",) in warned(outcome, "name")
    assert not TINY.search(without_residuals(shown(case, monkeypatch)))


def test_so_does_one_among_others(monkeypatch):
    backwards = {"pipes__1__from": "T", "pipes__1__to": "K2", "pipes__1__check_valve": True}
    case = changed(verdict("outage-village"), **backwards)
    assert "delivers[W2]" in failed(case.solve()) and case.solve().results.pumps["W2"].flow == 0
    assert not TINY.search(without_residuals(shown(case, monkeypatch)))
    assert wellmath.sweep(case, {"inputs.outlet.head": "125 m;130 m"}).points[0].status == "check failed"


def test_round_off_is_no_saving():
    assert not Check("saving", Text(""), 2e-16, ">", 0.0, "m", Text("")).passed


def test_a_consumer_cut_off_is_not_met(monkeypatch):
    case = verdict("outage-village")
    found = outages(case.inputs)
    assert [(one.name, one.cut_off * HOUR) for one in found.unmet] == [("PV", pytest.approx(30))]
    assert case.solve().results.schedule.saving == 0
    page = shown(case, monkeypatch)
    assert "still met" not in page and "Without main PV, consumers who take 30" in page
    assert "Today's pumps are the best" in page and not TINY.search(without_residuals(page))


def test_nor_is_one_left_to_a_tank():
    case = verdict("outage-village")
    tanks = [{"node": "T", "head": "130 m"}, {"node": "V", "head": "125 m"}]
    assert [one.name for one in outages(changed(case, outlet=None, outlets=tanks).inputs).unmet] == ["PV"]


def test_a_quiet_spur_of_a_large_network_is_tried(tmp_path):
    data = looped_field(60, 1)
    given = data["inputs"]
    given["wells"] = given["wells"][:3]
    for well in given["wells"]:
        well["pumps"][0]["efficiency"] = "70 %"
    spur = given["pipes"][0] | {"name": "spur", "to": "village"}
    given |= {"pipes": [*given["pipes"], spur], "draw_offs": [{"node": "village", "flow": "0.001 m3/h"}]}
    given["demand"] = [{"name": "day", "flow": "1 m3/h", "hours": "100 h"}]
    found = outages(wellmath.load(saved(data, tmp_path / "large.yaml")).inputs)
    assert found.untried and any(one.cut_off for one in found.unmet)


def test_a_recommended_layout_says_what_it_does_with_one_part_out(cli, tmp_path):
    case = verdict("outage-village")
    main = {"length": "10 m", "diameter": "400 mm", "hazen_williams": 130}
    ends = [("K1", "K2"), ("K2", "K3"), ("K3", "T"), ("T", "V")]
    pipes = [main | {"name": a + b, "from": a, "to": b} for a, b in ends]
    file = saved(changed(case, layouts=[{"name": "one main", "pipes": pipes}]).data, tmp_path / "layouts.yaml")
    printed = cli("solve", file)[1].replace("\xa0", " ")
    assert re.search("Lay the mains as “one main”.*With main K3T out of service it gives 0 m³/h", printed)


def test_a_sweep_checks_the_demand(cli, tmp_path):
    """The one well gives 70 m³/h against a head of 80 − 24.5 − 7 − 6.2 = 42.3 m: 61 % of the heads from 30 to 50."""
    case = verdict("sweep-drops-demand")
    swept = wellmath.sweep(case, {"inputs.outlet.head": "40 m;60 m"})
    assert [row["status"] for row in swept.rows()] == ["ok", "check failed"]
    assert "No search among alternatives is made for: demand" in swept.to_csv()
    spread = wellmath.uncertainty(case)
    assert spread.all_pass_probability == pytest.approx(0.61, abs=0.01) and spread.left_out


def statuses_alone(case, path, values):
    for value in values:
        try:
            yield "check failed" if case.changed({path: value}).solve().failed else "ok"
        except wellmath.WellmathError:
            yield "infeasible"


@settings(max_examples=12)
@given(st.sampled_from([3, 8]), st.floats(0.2, 0.9), st.integers(1, 3), st.floats(4, 14))
def test_a_sweep_agrees_with_each_point_alone(count, share, stopped, drawdown):
    base = verdict("outage-village")
    well = base.data["inputs"]["wells"][0] | {"max_drawdown": f"{drawdown:.1f} m"}
    wells = [well | {"name": f"W{at}", "specific_capacity": f"{4 + at} m2/h"} for at in range(count)]
    running = [one["name"] for one in wells[: max(1, count - stopped)]]
    demand = [{"name": "day", "flow": f"{share * 35 * count:.0f} m3/h", "hours": "8000 h", "running": running}]
    case, values = changed(base, wells=wells, demand=demand), [f"{head} m" for head in (115, 130, 140, 150, 160, 175)]
    swept = wellmath.sweep(case, {"inputs.outlet.head": values})
    assert [one.status for one in swept.points] == list(statuses_alone(case, "inputs.outlet.head", values))


def test_a_sweep_keeps_the_checks_of_the_circle():
    case = changed(paper("well-field"), circle__static_depth="31 m", circle__pump__depth="30 m", mappings=None)
    swept = wellmath.sweep(case, {"inputs.outlet.head": "230 m;231 m"})
    assert all("wells on the circle" in one.reason for one in swept.points)


@pytest.mark.parametrize("study", ["well-field", "two-column-wells"])
def test_the_designs_sweep_as_they_solve(study):
    path, values = "inputs.wells.*.specific_capacity", ["0.5 m2/h", "3 m2/h", "12 m2/h"]
    path = path if study == "well-field" else "inputs.specific_capacity"
    swept = wellmath.sweep(design(study), {path: values})
    assert [one.status for one in swept.points] == list(statuses_alone(design(study), path, values))


def test_a_sweep_of_the_bore_of_a_pipe_given_by_size():
    sized = {"name": "M", "from": "J", "to": "T", "length": "600 m", "size": "PE100 SDR17 160"}
    case = changed(verdict("sweep-drops-demand"), pipes=[sized])
    point, _ = wellmath.sweep(case, {"inputs.pipes.M.diameter": "141 mm;100 mm"}).points
    assert point.outputs["total_flow"] == pytest.approx(case.solve().results.total_flow)
