"""Outlets, draw-offs, valves, well losses and sizes. Expected values are closed forms worked here, or Clark's test."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import wellmath
from tests.cases import HOUR, changed, design, intake, paper, refusal, said, three_wells
from tests.notebooks import shown
from tests.studies.messages import warned
from wellmath.optimisation.field_sets import pump_sets
from wellmath.studies.well_field.outages import outages

# Clark (1977), as Kruseman and de Ridder (1994, chapter 14) give it: m³/d and m.
CLARK = [(1306, 4.25), (1693, 5.95), (2423, 8.75), (3261, 12.15), (4094, 15.8), (5019, 20.0)]
STEPS = [{"flow": f"{flow} m3/d", "drawdown": f"{drawdown} m"} for flow, drawdown in CLARK]
CURVE = {"a": 0.004, "b": 0, "c": 60, "flow_unit": "m3/h"}
A, B = 0.004 * HOUR**2, HOUR / 5


def pipe(name, start, end, resistance, **more):
    sized = {"length": "1 m", "diameter": "200 mm", "specific_resistance": f"{resistance} s2/m6"}
    return {"name": name, "from": start, "to": end} | sized | more


def one_well(well=None, **inputs):
    """Its level is at 100 m, and the main loses 10,000 Q²."""
    given = {"name": "W", "node": "K", "static_level": "100 m", "specific_capacity": "5 m2/h"}
    given |= {"pumps": [{"curve": CURVE, "efficiency": "60 %"}]} | (well or {})
    data = {"outlet": {"node": "T", "head": "120 m"}, "wells": [given], "pipes": [pipe("P", "K", "T", 1e4)]}
    return three_wells().changed({"inputs": data | inputs})


def flow(square, linear, spare):
    return max(np.roots([square, linear, -spare]))


def test_what_is_left_out_loses_nothing_and_is_listed():
    outcome = one_well().solve()
    assert outcome.results.total_flow == pytest.approx(flow(A + 1e4, B, 40))
    assert outcome.results.pumps["W"].submergence is None
    assert not {"submergence", "riser-velocity", "line-velocity"} & {check.id for check in outcome.checks}
    expected = ("under water", "risers", "lines", "wellheads", "Protection", "with time")
    assert all(words in str(one) for words, one in zip(expected, outcome.not_checked, strict=True))


def test_a_draw_off_lightens_the_main():
    results = one_well(draw_offs=[{"node": "K", "flow": "5 L/s"}]).solve().results
    expected = brentq(lambda q: 40 - A * q**2 - B * q - 1e4 * (q - 0.005) ** 2, 0.005, 1)
    assert (results.total_flow, results.outlets["T"].flow) == pytest.approx((expected, expected - 0.005))


@pytest.mark.parametrize("check_valve", [False, True])
def test_a_higher_outlet_feeds_back_unless_a_check_valve_stops_it(check_valve):
    outlets = [{"node": "T", "head": "120 m"}, {"node": "U", "pressure": "3.924 bar", "elevation": "100 m"}]
    pipes = [pipe("P", "K", "T", 1e4), pipe("R", "K", "U", 4e4, check_valve=check_valve)]
    outcome = one_well(outlet=None, outlets=outlets, pipes=pipes).solve()

    def back(head):
        return 0 if check_valve else math.sqrt((140 - head) / 4e4)

    head = brentq(lambda head: flow(A, B, 160 - head) + back(head) - math.sqrt((head - 120) / 1e4), 120, 140)
    assert (outcome.results.heads["K"], outcome.results.outlets["U"].flow) == pytest.approx((head, -back(head)))
    assert warned(outcome, "node", "flow") == ([] if check_valve else [("U", pytest.approx(back(head)))])


def test_a_draw_off_behind_a_check_valve_has_no_solution():
    pipes = [pipe("P", "K", "T", 1e4), pipe("R", "D", "K", 1e4, check_valve=True)]
    with pytest.raises(wellmath.NoSolutionError, match="draw-off"):
        one_well(pipes=pipes, draw_offs=[{"node": "D", "flow": "1 m3/h"}]).solve()


def test_a_throttle_burns_the_spare_head_and_a_wide_one_nothing():
    well = one_well({"max_flow": "36 m3/h"}).solve().results.wells["W"]
    spare = 40 - (A + 1e4) * 1e-4 - B * 0.01
    assert (well.flow, well.valve_head, well.valve_power) == pytest.approx((0.01, spare, 9810 * 0.01 * spare / 0.6))
    well = one_well({"max_flow": "360 m3/h"}).solve().results.wells["W"]
    assert (well.flow, well.valve_head) == (pytest.approx(flow(A + 1e4, B, 40)), 0)


def test_a_flowing_well():
    results = one_well({"static_level": "135 m", "well_loss": "2000 s2/m5", "pumps": []}).solve().results
    assert (results.total_flow, results.power) == (pytest.approx(flow(1.2e4, B, 15)), 0)
    with pytest.raises(wellmath.NoSolutionError, match="flow by itself"):
        one_well({"pumps": []}).solve()


def test_an_idle_artesian_well_is_valved_off_with_a_warning():
    outcome = changed(three_wells(), wells__0__static_depth="-50 m", wells__0__pumps__0__running=False).solve()
    assert "valved off" in said(outcome) and ("North",) in warned(outcome, "name")
    assert next(iter(outcome.results.wells.values())).flow == 0


@pytest.mark.parametrize(
    "speed", [{"speed": "45 Hz"}, {"speed": "45 Гц"}, {"frequency": "54 Hz", "rated_frequency": "60 Hz"}]
)
def test_stages_and_hertz(speed):
    pump = {"curve": {"a": 0.001, "b": 0, "c": 15, "flow_unit": "m3/h", "stages": 4}} | speed
    assert one_well({"pumps": [pump]}).solve().results.total_flow == pytest.approx(flow(A + 1e4, B, 60 * 0.81 - 20))


def test_clarks_step_test():
    """Against numpy's straight line, and near the book's line drawn by eye: B = 3.26e-3, C = 1.45e-7."""
    case = one_well({"specific_capacity": None, "step_test": STEPS})
    well, (slope, start) = case.inputs.wells[0], np.polyfit([q for q, _ in CLARK], [s / q for q, s in CLARK], 1)
    assert (1 / well.capacity / 86_400, well.loss / 86_400**2) == pytest.approx((start, slope))
    assert well.own_drawdown(3261 / 86_400) == pytest.approx(3.26e-3 * 3261 + 1.45e-7 * 3261**2, rel=0.01)
    found = case.solve().results.wells["W"]
    assert found.flow == pytest.approx(flow(A + 1e4 + well.loss, 1 / well.capacity, 40))
    assert found.efficiency == pytest.approx(start / (start + slope * found.flow * 86_400))
    assert "step test" not in said(case.solve()) and not warned(case.solve(), "flow", "low", "high")
    ((given, *tested),) = warned(changed(case, outlet__head="150 m").solve(), "flow", "low", "high")
    assert given < tested[0] and tested == pytest.approx([CLARK[0][0] / 86_400, CLARK[-1][0] / 86_400])


def test_two_column_wells_take_a_well_loss():
    regime = (
        changed(paper("two-column-wells"), well_loss="9000 s2/m5")
        .solve()
        .results.schemes["single-column"]
        .regimes["full"]
    )
    expected = max(np.roots([80_900 + 76.36 * 150 + 3065 + 24_500 + 9000, HOUR / 2 - 848.6, 20 - 74.424]))
    assert (regime.flow, regime.quadratic_flow) == pytest.approx((expected, expected))


@pytest.mark.parametrize(
    ("size", "material", "bore"),
    [
        ("160x9.5", "plastic", 141),
        ("160×9,5", "plastic", 141),
        ("Ø160 х 9,5 мм", "plastic", 141),
        ("ПЭ100 SDR17 160", None, 141),
        ("PE 100 SDR 17 110x6.6", None, 96.8),
        ("DN32", "сталь", 35.9),
        ("Ду 32х2,8", "steel", 36.7),
        ("DN100 Sch40", "steel", 102.26),
    ],
)
def test_sizes(size, material, bore):
    line = {"length": "9 m", "size": size, "material": material}
    assert one_well({"line": line}).inputs.wells[0].line.diameter == pytest.approx(bore / 1000)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ({"size": "160", "material": "plastic"}, "cannot read the size"),
        ({"size": "9.5x160", "material": "plastic"}, "cannot read the size"),
        ({"size": "DN150", "material": "cast-iron"}, "outer diameter and wall"),
        ({"size": "DN110", "material": "plastic"}, "outer diameter and wall"),
        ({"size": "DN32", "material": "steel", "diameter": "32 mm"}, "not both"),
    ],
)
def test_a_size_is_never_guessed(line, words):
    assert "line.size" in (found := refusal(three_wells(), wells__0__line={"length": "9 m"} | line)) and words in found


def test_one_out_of_service(monkeypatch):
    """Two equal wells on one main, which a second pipe doubles."""
    well = one_well().data["inputs"]["wells"][0]
    case = one_well(
        wells=[well, well | {"name": "V"}],
        pipes=[pipe("P", "K", "T", 1e4), pipe("R", "K", "T", 1e4)],
        demand=[{"name": "day", "flow": "100 m3/h", "hours": "100 h"}],
    )
    found = outages(case.inputs)
    assert found.intact == pytest.approx(2 * flow(A + 1e4, B, 40))
    alone, one_main = flow(A + 2500, B, 40), 2 * flow(A + 4e4, B, 40)
    assert {one.name: one.flow for one in found.cases} == pytest.approx(
        {"W": alone, "V": alone, "P": one_main, "R": one_main}
    )
    assert "is not met in 2 of 4 cases" in shown(case, monkeypatch)


def test_the_search_sees_the_pressure_at_the_end_of_a_trimmed_branch():
    def admissible(elevation):
        case = one_well(
            pipes=[pipe("P", "K", "T", 1e4), pipe("R", "K", "D", 1e5)],
            draw_offs=[{"node": "D", "flow": "5 L/s"}],
            nodes=[{"name": "K"}, {"name": "T"}, {"name": "D", "elevation": f"{elevation:.4f} m"}],
        )
        return np.isfinite(
            pump_sets(case.inputs).assess(np.ones((1, 1), dtype=bool))[1][0]
        ), case.solve().results.heads["D"]

    head = admissible(0)[1]
    assert admissible(head - 0.01)[0] and not admissible(head + 0.01)[0]


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_memorandum_with_every_element_and_every_search(language, monkeypatch):
    case = intake().changed({"language": language})
    results = case.solve().results
    assert results.schedule.energy and len(results.layouts) == 2 and results.candidates
    assert wellmath.uncertainty(case).infeasible == 0
    words = shown(case, monkeypatch)
    for wanted in {
        "en": (", bore 176.2 mm", "Step test: W3", "throttles burn", "worst case"),
        "ru": ("Потери на задвижках",),
    }[language]:
        assert wanted in words.replace("\xa0", " ").replace("\\", "")


def test_other_memoranda(monkeypatch):
    assert "Step test" in shown(
        changed(design("two-column-wells"), specific_capacity=None, step_test=STEPS), monkeypatch
    )
    assert "Results by well" in shown(one_well({"static_level": "135 m", "pumps": []}), monkeypatch)
