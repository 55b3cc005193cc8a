"""Other pumps, the right pump and the right speed. Expected values are worked here, or by trying every choice."""

import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq, minimize_scalar

import wellmath
from benchmarks import speeds
from tests.cases import HOUR, KWH, changed, design, failed, intake, refusal, said, saved
from tests.notebooks import shown
from tests.studies.messages import warned
from tests.studies.surveys import FIELD, PUMP, WELL, bought, by_hand, survey, without
from wellmath.field.checks import checks
from wellmath.field.state import solve_state
from wellmath.optimisation import least_energy
from wellmath.optimisation.field_sets import pump_sets, switched
from wellmath.report import Report
from wellmath.studies.energy_audit.survey.export import as_found

FLOWS, SHARES = [10, 20, 30, 40, 50, 60, 70, 80], [0.3, 0.5, 0.64, 0.72, 0.75, 0.73, 0.66, 0.55]
CURVE = [{"flow": f"{flow} m3/h", "efficiency": f"{100 * share} %"} for flow, share in zip(FLOWS, SHARES, strict=True)]


def pump_type(name, flow, head, price=4000, **more):
    curve = {"a": head / 3 / flow**2, "b": 0, "c": 4 * head / 3, "flow_unit": "m3/h"}
    return {"name": name, "curve": curve, "efficiency": "76 %", "motor_efficiency": "84 %", "price": price} | more


def by_kind(outcome):
    return {one.kind: one for one in reversed(outcome.results.measures)}


def page_one(case):
    return " ".join(map(str, case.declared.answer(Report(case))))


@pytest.fixture
def field(tmp_path):
    def made(**inputs):
        return wellmath.load(
            saved({"study": "well-field", "title": "T", "inputs": FIELD | inputs}, tmp_path / "f.yaml")
        )

    return made


def test_the_plan_begins_with_the_well_fields_own_schedule():
    results = design("energy-survey").solve().results
    schedule = as_found(design("energy-survey"))[0].solve().results.schedule
    saving = sum(schedule.today[load].energy - best.energy for load, best in schedule.best.items() if best)
    assert results.plan.free == pytest.approx(saving, rel=1e-4)
    assert results.plan.steps[0].kind == "schedule" and results.measures[0].cost == 0
    assert results.plan.energy_before - results.plan.steps[-1].energy == pytest.approx(results.energy)
    assert page_one(design("energy-survey")).index("Run W") < page_one(design("energy-survey")).index("Renew")


def test_nothing_is_bought_for_what_a_switch_gives(audit):
    """A sound twin stands idle beside the worn pump, and one is enough."""
    reading, true = by_hand(head=0.85, efficiency=0.35)
    wells = [*FIELD["wells"], FIELD["wells"][0] | {"name": "B", "pumps": [PUMP | {"running": False}]}]
    demand = [{"name": "all", "flow": "40 m3/h", "hours": "6000 h", "running": ["A"]}]
    case = audit(reading, field=FIELD | {"wells": wells}, repairs=[{"measure": "pump", "cost": 5000}])
    case = changed(case, hours=None, field__demand=demand)
    outcome, saving = case.solve(), (true["e"] - by_hand()[1]["e"]) * 240_000 * KWH
    assert by_kind(outcome)["schedule"].energy == pytest.approx(saving, rel=1e-4)
    assert not bought(outcome) and by_kind(outcome)["pump"].energy == pytest.approx(0, abs=1e-4 * saving)
    kept = changed(case, keep_running=True).solve()
    assert "schedule" not in by_kind(kept) and by_kind(kept)["pump"].energy == pytest.approx(saving, rel=1e-4)


def test_the_duty_to_order_and_a_drive_for_an_oversized_pump():
    measures = by_kind(survey("oversized").solve())
    head = 120 - 0.004 * 60**2 - (7.47 - 3.55) * 1e5 / 9810
    right = 9.81 * 60 / HOUR * head / (0.76 * 0.84)
    assert (measures["resize"].duty.flow * HOUR, measures["resize"].duty.head) == pytest.approx((60, head), rel=2e-3)
    assert measures["resize"].recommended and measures["resize"].energy / KWH == pytest.approx(
        (29.36 - right) * 8000, rel=5e-3
    )
    speed = math.sqrt((head + 0.004 * 60**2) / 120)
    efficiency = (1 - (1 - np.interp(60 / speed, [60, 75], [0.70, 0.75])) / speed**0.1) * 0.84 * 0.97
    assert measures["drive"].frequencies == pytest.approx([50 * speed], rel=2e-3)
    assert measures["drive"].energy / KWH == pytest.approx(
        (29.36 - 9.81 * 60 / HOUR * head / efficiency) * 8000, rel=5e-3
    )


def test_a_type_must_pass_every_check():
    types = [
        pump_type("too weak", 40, 55, 100),
        pump_type("draws too far", 80, 75, 100),
        pump_type("small motor", 60, 66, 100, rated_power="11 kW"),
        pump_type("right", 60, 66, 4600),
    ]
    chosen = by_kind(outcome := changed(survey("oversized"), pump_types=types).solve())["resize"]
    assert (chosen.choice, chosen.cost, chosen.recommended) == ("right", 4600, True) and not failed(outcome)
    assert warned(outcome, "names") == [(["right"],)] and "`efficiency_curve`" in said(outcome)
    assert by_kind(changed(survey("oversized"), pump_types=types[:3]).solve())["resize"].duty


def test_no_new_pump_for_a_well_whose_readings_are_in_doubt():
    types = [pump_type("better", 57, 60, 1, efficiency="90 %")]
    assert ("resize", "W2") not in bought(changed(survey("meter-low"), pump_types=types).solve())


def test_a_power_read_a_little_high_does_not_buy_the_same_pump_again(audit):
    reading, true = by_hand()
    same = without(PUMP, "riser") | {"name": "same", "price": 100}
    outcome = audit(reading | {"power": f"{1.03 * true['e'] * true['flow']} kW"}, pump_types=[same]).solve()
    assert not bought(outcome) and "accuracy" in str(by_kind(outcome)["resize"].objection)


def test_a_drive_against_a_high_static_head_is_said_not_to_pay(audit):
    case = audit(repairs=[{"measure": "drive", "cost": 3000}])
    assert not bought(case.solve()) and "A drive does not pay here" in page_one(case)
    assert "keep_running" in refusal(case, repairs=[{"measure": "schedule", "cost": 5}])


@pytest.mark.parametrize("demand", [20, 45, 58])
def test_one_pumps_speed_against_a_bounded_search(field, demand, monkeypatch):
    def needed(flow):
        return 40 + flow / 5 + 130 * 200 / HOUR**2 * flow**2

    def speed(flow):
        return math.sqrt((needed(flow) + 0.005 * flow**2) / 80)

    def energy(flow):
        pump = 1 - (1 - np.interp(flow / speed(flow), FLOWS, SHARES)) / speed(flow) ** 0.1
        return 9810 * needed(flow) / (pump * 0.8 * 0.96)

    least = minimize_scalar(energy, bounds=(demand, brentq(lambda flow: speed(flow) - 1, 1, 99)), method="bounded")
    pump = without(PUMP, "efficiency") | {"efficiency_curve": CURVE, "drive": {"efficiency": "96 %"}}
    case = field(
        wells=[FIELD["wells"][0] | {"pumps": [pump]}],
        demand=[{"name": "a", "flow": f"{demand} m3/h", "hours": "100 h"}],
    )
    best = case.solve().results.schedule.best["a"]
    assert best.specific_energy == pytest.approx(least.fun, rel=1e-3) and best.flow * HOUR >= demand
    assert best.speeds["A"] == pytest.approx(speed(best.flow * HOUR), rel=1e-5)
    assert demand != 45 or "Hz" in shown(case, monkeypatch)


def test_a_drive_keeps_the_frequency_the_least_flow_and_the_drawdown(field):
    pump, demand = PUMP | {"drive": True}, [{"name": "a", "flow": "30 m3/h", "hours": "100 h"}]
    case = field(wells=[FIELD["wells"][0] | {"pumps": [pump]}], demand=demand)

    def best(**changes):
        return changed(case, **changes).solve().results.schedule.best["a"]

    assert best().flow * HOUR == pytest.approx(30, rel=1e-3)
    assert warned(case.solve(), "names") == [(["A"],)] and "`efficiency_curve`" in said(case.solve())
    assert best(wells__0__pumps__0__drive={"min_frequency": "45 Hz"}).speeds["A"] == pytest.approx(0.9)
    assert 40 <= best(wells__0__pumps__0__min_flow="40 m3/h").flow * HOUR < 40.5
    assert best(wells__0__max_drawdown="6.1 m").flow * HOUR == pytest.approx(30, rel=1e-3)
    assert best(wells__0__max_drawdown="5.9 m") is None
    assert "rated speed" in said(changed(case, wells__0__pumps__0__drive={"max_frequency": "60 Hz"}).solve())
    assert "min_frequency" in refusal(case, wells__0__pumps__0__drive={"min_frequency": "55 Hz"})


def test_a_drive_survives_in_the_workbook_of_the_field_as_found(audit, cli, tmp_path):
    case = audit(field=FIELD | {"wells": [FIELD["wells"][0] | {"pumps": [PUMP | {"drive": "yes"}]}]})
    assert cli("export", case.origin, tmp_path / "found.xlsx")[0] == 0
    assert wellmath.load(tmp_path / "found.xlsx").inputs.wells[0].pumps[0].speed_range == (0.6, 1.0)


def test_speeds_beside_scipy_driving_epanet(tmp_path):
    case = speeds.driven(5, tmp_path, 3)
    demand, peer = 0.5 * case.solve().results.total_flow, speeds.Peer(case, tmp_path)
    flow, power = peer.solved(least_energy(case.inputs, [demand])[0])
    assert flow.sum() > 0.999 * demand and power.sum() / flow.sum() < 1.005 * peer.least_energy(demand, 5) < math.inf


@settings(max_examples=20)
@given(
    st.lists(st.sampled_from([0, 0.85, 0.95, 1, 1.1]), min_size=6, max_size=6).filter(lambda speeds: max(speeds) >= 1)
)
def test_the_searchs_limits_are_the_studys_checks(setting):
    inputs = changed(intake(), wells__0__pumps__0__rated_power="11 kW", wells__1__pumps__0__min_flow="40 m3/h").inputs
    then = switched(inputs, setting)
    state = solve_state(then)
    judged = pump_sets(inputs).judge(np.array(setting, dtype=float)[:, None])
    broken = {one.subject for one in checks(then, state) if not one.passed and "velocity" not in one.id}
    assert {well.name for well, faulty in zip(inputs.wells, judged.faulty[:, 0], strict=False) if faulty} == broken
    assert state.power is None or judged.power[0] == pytest.approx(state.power, rel=1e-5)


def test_a_pump_for_every_well_against_every_choice(field, monkeypatch):
    types = [pump_type("S", 30, 48, 3000), pump_type("M", 45, 55, 4000), pump_type("L", 60, 70, 5500)]
    wells = [
        WELL
        | {
            "name": name,
            "specific_capacity": f"{q} m2/h",
            "max_drawdown": "14 m",
            "pumps": [{"type": "L", "riser": PUMP["riser"]}],
        }
        for name, q in zip("ABC", (2.6, 4, 8), strict=True)
    ]
    demand = [
        {"name": "peak", "flow": "105 m3/h", "hours": "1000 h"},
        {"name": "day", "flow": "60 m3/h", "hours": "6000 h"},
    ]
    case = field(wells=wells, pump_types=types, demand=demand, economics={"tariff": 0.2, "horizon": "10 yr"})
    costs = {}
    for choice in product(types, repeat=3):
        tried = changed(case, **{f"wells__{at}__pumps__0__type": one["name"] for at, one in enumerate(choice)})
        if energy := tried.solve().results.schedule.energy:
            costs[tuple(one["name"] for one in choice)] = sum(one["price"] for one in choice) + 2 * energy / KWH
    chosen = changed(case, candidates={})
    fleet = chosen.solve().results.fleet
    assert costs[tuple(fleet.types.get(name, "L") for name in "ABC")] == pytest.approx(min(costs.values()))
    assert fleet.capital + 3 * 5500 + 2 * fleet.energy / KWH == pytest.approx(min(costs.values()))
    assert "A pump for every well" in shown(chosen, monkeypatch)


def test_twenty_four_wells_keep_their_budget_and_their_checks():
    outcome = survey("wells-24").solve()
    plan = outcome.results.plan
    assert not failed(outcome) and plan.cost <= survey("wells-24").inputs.budget and plan.energy > plan.free > 0
