"""From readings to a plan. Expected values are EPANET's, or worked here apart from the package."""

import datetime
import math
from functools import cache
from itertools import combinations

import pytest

import wellmath
from benchmarks import degraded
from tests.cases import HOUR, KWH, changed, design, failed, intake, refusal, said, saved
from tests.notebooks import shown
from tests.studies.messages import slots
from tests.studies.surveys import by_hand, faults, questions, without
from wellmath.optimisation.upgrades import choosing
from wellmath.report import Report
from wellmath.studies.energy_audit.ageing import YEAR
from wellmath.studies.energy_audit.survey.export import as_found


@cache
def example():
    return design("energy-survey").solve()


def test_a_reading_by_bernoulli(audit):
    reading, true = by_hand(q=3.0, head=0.9, efficiency=0.45)
    outcome = audit(reading).solve()
    seen = outcome.as_dict()["results"]["survey"]["wells"]["A"]
    keys = ("specific_capacity", "pump_head", "head_ratio", "overall_efficiency", "specific_energy")
    assert [seen[key] for key in keys] == pytest.approx([3 / HOUR, true["head"], 0.9, 0.45, true["e"] * KWH], rel=1e-5)
    assert faults(outcome).keys() == {("filter", "A"), ("pump", "A")}
    assert seen["accuracy"]["specific_energy"] == pytest.approx(math.hypot(0.03, 0.03) * true["e"] * KWH, rel=1e-3)
    parts = outcome.results.survey.energy["A"]
    assert sum(parts.values()) == pytest.approx(true["e"] * KWH, rel=1e-5)
    assert (parts["lift"], parts["clogging"]) == pytest.approx(
        (9810 * 40, 9810 * true["flow"] * (1 / 3 - 1 / 5)), rel=1e-5
    )


@pytest.mark.parametrize(
    ("power", "kilowatts"),
    [
        ({"energy": "480 kWh", "hours": "24 h"}, 20),
        ({"current": "36 А", "voltage": "0,4 кВ", "power_factor": 0.8}, 3**0.5 * 36 * 0.4 * 0.8),
        ({"current": "100 A", "voltage": "230 V", "power_factor": 0.9, "phases": 1}, 20.7),
    ],
)
def test_forms_of_power(audit, power, kilowatts):
    seen = audit(without(by_hand()[0], "power") | power).solve().results.survey.wells["A"]
    assert seen.power == pytest.approx(1000 * kilowatts)


def test_nothing_is_blamed_within_the_accuracy(audit):
    case = audit(by_hand(q=4.85, head=0.98, efficiency=0.585, line=1e-4)[0])
    assert not faults(case.solve()) and not case.solve().results.measures
    exact = dict.fromkeys(("flow", "power", "capacity", "catalogue", "friction"), "0.1 %")
    exact |= dict.fromkeys(("level", "pressure", "elevation"), "0.01 m")
    assert {part for part, _ in faults(changed(case, accuracy=exact).solve())} > {"filter", "pump"}


@pytest.mark.parametrize(
    ("slip", "words", "unknown"),
    [
        ({"power": "9 kW"}, "efficiency would be", "overall_efficiency"),
        ({"power": "20 W"}, "efficiency would be", "specific_energy"),
        ({"dynamic_depth": "6 m"}, "level rises by 4", "specific_capacity"),
        ({"dynamic_depth": "61 m"}, "below the pump", "pump_head"),
        ({"line_pressure": "60 m"}, "rises across the valve", "pump_head"),
        ({"pressure": "12 m"}, "could not flow", "pump_head"),
    ],
)
def test_what_contradicts_physics_is_named_and_left_out(audit, slip, words, unknown):
    outcome = audit(by_hand()[0] | slip).solve()
    assert words in said(outcome) and getattr(outcome.results.survey.wells["A"], unknown) is None
    assert not faults(outcome)


def test_what_cannot_be_told_apart_and_what_would_tell(audit):
    reading, true = by_hand(line=2e-3)
    (fault,) = faults(outcome := audit(reading).solve()).values()
    assert not fault.located and "gauge" in str(fault.doubt) and not outcome.results.plan.measures
    fault = faults(audit(reading, node=true["node"]).solve())["line", "A"]
    assert fault.head == pytest.approx(2e-3 * true["flow"] ** 2) and "after the valve" in str(fault.doubt)
    after = {"line_pressure": f"{true['pressure'] - fault.head} m"}
    assert faults(audit(reading | after, node=true["node"]).solve()).keys() == {("valve", "A")}

    reading, true = by_hand(main=2e-3)
    (fault,) = faults(audit(reading, node=true["node"]).solve()).values()
    assert fault.part == "main" and f"main {'far' if fault.name == 'near' else 'near'}" in str(fault.doubt)

    reading = by_hand(head=0.85)[0]
    assert "pressure" in str(questions(audit(without(reading, "pressure")).solve())["A"].measurement)
    assert "level" in str(questions(outcome := audit(without(reading, "dynamic_depth")).solve())["A"].measurement)
    assert outcome.results.survey.flows["A"].calibrated and not faults(outcome)


def test_the_shut_off_head_tells_riser_from_pump(audit):
    reading, true = by_hand(riser=2e-3)
    assert "shut valve" in str(faults(audit(reading).solve())["pump", "A"].doubt)
    shut = {"well": "A", "flow": "0 m3/h", "static_depth": "10 m", "pressure": "70 m", "test": "yes"}
    outcome = audit(reading, shut).solve()
    assert faults(outcome)["riser", "A"].head == pytest.approx(2e-3 * true["flow"] ** 2, rel=1e-4)
    assert outcome.results.plan.specific_energy_after == pytest.approx(by_hand()[1]["e"] * KWH, rel=1e-4)


def test_each_measure_and_the_plan_at_the_same_volume(audit):
    worn = {"q": 3.0, "head": 0.9, "efficiency": 0.4, "line": 2e-3}
    reading, true = by_hand(**worn)
    repairs = [{"measure": "regeneration", "name": "A", "capacity_after": "4.5 m2/h"}]
    reading |= {"line_pressure": reading["pressure"], "frequency": "50 Hz"}
    case = audit(reading, node=true["node"], repairs=repairs, meters=[{"node": "T", "flow": reading["flow"]}])
    results = (
        changed(case, field__wells__0__test_flow="70 m3/h", field__wells__0__line__local_loss=1e-9).solve().results
    )
    mended = {"regeneration": {"q": 4.5}, "pump": {"head": 1.0, "efficiency": 0.6}, "line": {"line": 0.0}}

    def saving(changes):
        return (true["e"] - by_hand(**worn | changes)[1]["e"]) * true["flow"] * 6000 * KWH

    assert {one.kind: one.energy for one in results.measures} == pytest.approx(
        {k: saving(v) for k, v in mended.items()}, rel=1e-4
    )
    assert all(one.recommended for one in results.measures), [str(one.objection) for one in results.measures]
    assert results.energy == pytest.approx(saving({"q": 4.5, "head": 1.0, "efficiency": 0.6, "line": 0.0}), rel=1e-4)
    assert results.energy != pytest.approx(sum(one.energy for one in results.measures), rel=0.003)


def test_a_repair_that_would_break_a_limit_is_left_out(audit):
    case = audit(by_hand(head=0.75, efficiency=0.4)[0])
    assert case.solve().results.plan.measures == ["renew pump A"]
    (measure,) = changed(case, field__wells__0__max_drawdown="10 m").solve().results.measures
    objection = slots(measure.objection)
    assert not measure.recommended and objection["subject"] == "A" and objection["value"] > objection["limit"] == 10


@pytest.mark.parametrize("budget", [0, 5000, 7000, 12_000])
def test_a_budget_buys_the_best_set_and_the_search_finds_it_too(budget, monkeypatch):
    case = changed(design("energy-survey"), budget=budget, field__wells__1__max_drawdown="40 m")
    plan = case.solve().results.plan
    monkeypatch.setattr(choosing, "MAX_ENUMERATED", 0)
    searched = case.solve().results.plan
    assert plan.exact and not searched.exact and plan.cost <= budget and searched.gain == pytest.approx(plan.gain)
    assert ("renew pump W1" in plan.measures) == (budget >= 5200) and "open the valve of well W3" in plan.measures


def test_the_example_finds_what_was_put_into_it():
    put_in = {("pump", "W1"), ("filter", "W2"), ("valve", "W3"), ("filter", "W4"), ("line", "W6"), ("main", "P6")}
    assert faults(example()).keys() == put_in and all(one.located for one in faults(example()).values())


def test_the_field_as_found_is_saved_and_gives_the_readings(cli, tmp_path):
    assert cli("export", design("energy-survey").origin, tmp_path / "found.yaml")[0] == 0
    found = wellmath.load(tmp_path / "found.yaml")
    assert "calibrated" in [one.origin for one in found.inputs.assumptions]
    flows = [well.flow for well in found.solve().results.wells.values()]
    assert flows == pytest.approx([one.flow for one in design("energy-survey").inputs.readings], rel=5e-3)
    assert cli("export", design("energy-survey").origin, tmp_path / "found.yaml")[0] == 2


def test_a_reading_that_the_field_cannot_explain_fails_a_check(audit):
    reading, _ = by_hand()
    case = changed(audit(reading), field__pipes__1__length="400 m")
    assert {"fit-flow[A]", "fit-head[wellhead A]"} <= failed(case.solve())


@pytest.mark.parametrize("seed", range(24))
def test_exact_readings_from_epanet_give_the_faults_back(seed, tmp_path):
    field = degraded.degraded(seed, tmp_path)
    fine = dict.fromkeys(("flow", "power", "capacity", "catalogue", "friction"), "0.2 %")
    fine |= dict.fromkeys(("level", "pressure", "elevation"), "0.02 m")
    inputs = degraded.audit(field, tmp_path, accuracy=fine).inputs
    diagnosis = degraded.Diagnosis(inputs, degraded.as_built(inputs))
    found = {(one.part, one.name): one.head for one in diagnosis.faults}
    assert found == pytest.approx({part: head for part, head in field.faults.items() if head}, rel=0.01)
    assert [one.efficiency_ratio for one in diagnosis.wells.values()] == pytest.approx(
        [one[2] for one in field.truth.values()], rel=0.01
    )


def test_with_noise_and_confounders_no_sound_part_is_blamed(tmp_path):
    pairs = combinations([*degraded.CONFOUNDERS], 2)
    counts = degraded.tally(enumerate(pairs, 20_000), tmp_path)
    assert not counts["paid"] and counts["named"] >= 0.95 * counts["faults"]
    clean = degraded.tally(((seed, ()) for seed in range(20_100, 20_115)), tmp_path)
    assert not clean["paid"] and clean["firm"] >= 0.8 * clean["faults"]


def history(rate, years, start=5.0, first=2010):
    days = (datetime.date(first + year, 6, 1) for year in years)
    return [
        {
            "well": "A",
            "date": day.strftime("%d.%m.%Y"),
            "specific_capacity": f"{start * math.exp(-rate * year):.6f} m2/h",
        }
        for year, day in zip(years, days, strict=True)
    ]


def test_without_history_the_report_says_whose_figures_it_uses(audit, monkeypatch):
    case = audit(by_hand(q=3.0)[0])
    assert "another utility" in shown(case, monkeypatch)


def test_the_year_of_the_limit_and_of_the_demand(audit):
    at_limit = by_hand(q=2.5)[1]["flow"]
    demand = [{"name": "peak", "flow": f"{by_hand(q=3.5)[1]['flow']} m3/h", "hours": "5000 h"}]
    case = changed(
        audit(by_hand()[0], history=history(0.07, range(0, 17, 2), 5 * math.exp(0.07 * 16))),
        hours=None,
        field__demand=demand,
        field__wells__0__max_drawdown=f"{at_limit / 2.5} m",
    )
    results = case.solve().results
    for outlook, capacity in ((results.ageing["A"].limit, 2.5), (results.survey.demand_met, 3.5)):
        assert outlook.expected / YEAR == pytest.approx(math.log(5 / capacity) / 0.07, rel=0.02)
        assert outlook.earliest < outlook.expected


def test_a_sweep_of_a_survey_is_its_points_one_by_one(audit):
    case, powers = audit(by_hand()[0]), ["25 kW", "30 kW"]
    points = wellmath.sweep(case, {"inputs.readings[0].power": powers}).points
    assert [one.outputs["energy"] for one in points] == pytest.approx(
        [changed(case, readings__0__power=p).solve().results.energy for p in powers]
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"readings__0__well": "W7"}, "readings[0].well: unknown name 'W7'"),
        ({"readings__0__date": "05/06/2026"}, "month"),
        ({"readings__0__current": "20 A"}, "power, energy, current"),
        ({"gauges__0__elevation": None}, "gauges[0].elevation: missing"),
        ({"repairs__0__name": "P1"}, "unknown name 'P1'"),
        ({"field": "energy-audit.yaml"}, "is not a well-field file"),
        ({"field": "nowhere.yaml"}, "cannot be read"),
        ({"field": None}, "field"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(design("energy-survey"), **changes)


def test_an_error_in_the_field_names_its_own_file(tmp_path):
    (tmp_path / "field.yaml").write_text(
        "study: well-field\ntitle: T\ninputs:\n  outlet: {node: K, head: 5 kg}\n", "utf-8"
    )
    with pytest.raises(wellmath.InputError, match=r"field\.yaml:4: inputs\.field\.outlet\.head"):
        wellmath.load(
            saved({"study": "energy-audit", "title": "T", "inputs": {"field": "field.yaml"}}, tmp_path / "a.yaml")
        )


def test_pairs_of_missing_readings_never_break_the_audit(audit):
    reading = by_hand(q=3.0, head=0.9)[0]
    for keys in combinations(("date", "static_depth", "dynamic_depth", "pressure", "power"), 2):
        (flow,) = audit(without(reading, *keys)).solve().results.survey.flows.values()
        assert flow.computed == pytest.approx(flow.measured, rel=1e-4)


@pytest.mark.parametrize("thiem", [False, True])
def test_a_sound_intake_with_every_element_shows_no_fault(thiem, audit, monkeypatch):
    case = changed(intake(), tolerances=[], layouts=[], candidates=None)
    if thiem:
        places = {f"wells__{at}__{key}": f"{at * 150} m" for at in range(7) for key in "xy"}
        aquifer = {"transmissivity": "900 m2/d", "radius_of_influence": "700 m"}
        case = case.changed(
            {"inputs.wells.*.interference": 1}
            | {f"inputs.{k.replace('__', '.')}": v for k, v in places.items()}
            | {"inputs.aquifer": aquifer}
        )
    state, readings = case.solve().results, []
    for well in case.inputs.wells[1:]:
        found = state.wells[well.name]
        speed = well.pumps[0].riser.pipe().peak_velocity(found.flow) if well.pumps else 0.0
        head = state.heads[well.node] + case.inputs.conduit(well.line).loss(found.flow) + found.valve_head
        reading = {"well": well.name, "flow": f"{found.flow:.9f} m3/s", "dynamic_depth": f"{found.dynamic_depth:.6f} m"}
        readings.append(reading | {"pressure": f"{head - well.wellhead - speed**2 / 19.62:.6f} m"})
    gauges = [
        {"node": node, "pressure": f"{state.heads[node] - 170:.6f} m", "elevation": "170 m"}
        for node in ("K0", "K3", "T")
    ]
    surveyed = changed(audit(), readings=readings, field=case.data["inputs"], gauges=gauges, hours=None)
    outcome = surveyed.solve()
    assert not faults(outcome) and not questions(outcome)
    assert [one.computed for one in outcome.results.survey.flows.values()] == pytest.approx(
        [state.wells[one["well"]].flow for one in readings], rel=1e-4
    )
    assert "Measure first" not in shown(surveyed, monkeypatch)
    assert as_found(surveyed)[0].solve().results.total_flow == pytest.approx(state.total_flow, rel=1e-4)


@pytest.mark.parametrize(("hours", "passes"), [(8780, True), (8900, False)])
def test_the_volume_must_be_pumped_within_the_period(audit, hours, passes):
    """The demand is what the field gives today in so many hours, and a year has at most 8784."""
    flow = by_hand()[1]["flow"]
    demand = [{"name": "all", "flow": f"{flow / 2} m3/h", "volume": f"{flow * hours} m3", "running": ["A"]}]
    checks = changed(audit(), hours=None, field__demand=demand).solve().checks
    assert next(check for check in checks if check.id == "hours").passed == passes


def test_the_verdict_itself_says_when_it_leans_on_other_wells(audit):
    tests = [one | {"well": "1"} for one in history(0.1, range(0, 9, 2))]
    listed = changed(design("energy-audit"), tolerances=[])
    cases = design("energy-survey"), changed(listed, history=tests), listed, audit(by_hand(head=0.8)[0])
    leans = ["another utility" in " ".join(map(str, case.declared.answer(Report(case)))) for case in cases]
    assert leans == [True, True, False, False]
