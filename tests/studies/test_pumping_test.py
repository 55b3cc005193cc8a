"""The pumping test. Drawdowns come from Stehfest's inversion or from scipy's E1, never from the study."""

import ast
import math
import os
import sys

import numpy as np
import pytest
from scipy.special import exp1

import wellmath
from benchmarks.synthetic_tests import DURATION, FLOW, RADIUS, Truth, invented, rows
from tests.cases import ROOT, changed, command, design, said
from tests.notebooks import shown
from tests.studies.messages import warned
from wellmath.aquifer_tests.forecast import forecast_aquifer
from wellmath.aquifer_tests.inputs import YEAR, PumpingTest
from wellmath.aquifer_tests.interpretation import interpreted
from wellmath.aquifer_tests.models import AQUIFER_MODELS
from wellmath.studies.pumping_test.solution import solve

T, S = 3e-3, 2e-4
TIMES = np.geomspace(30, DURATION, 30)
RATES = [{"time": "0 s", "flow": f"{FLOW} m3/s"}]


def made(truth, distances=(30,), times=TIMES, **more):
    observations = [row for one in distances for row in rows(one, times, truth.drawdown(one, times))]
    return PumpingTest.model_validate({"rates": RATES, "observations": observations, "radius": f"{RADIUS} m"} | more)


def test_it_is_written_on_the_public_hook():
    allowed = ("wellmath.equations", "wellmath.hydraulics", "wellmath.aquifer_tests", "wellmath.studies.pumping_test")
    for file in (ROOT / "wellmath" / "studies" / "pumping_test").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            names = [one.name for one in getattr(node, "names", []) if isinstance(one, ast.alias)]
            if isinstance(node, ast.Import):
                assert not any(name.startswith("wellmath") for name in names), file
            elif isinstance(node, ast.ImportFrom) and node.module in ("wellmath.study", "wellmath.report"):
                assert set(names) <= set(sys.modules[node.module].__all__), file
            elif isinstance(node, ast.ImportFrom) and node.module.startswith("wellmath"):
                # Where a student's files lie beside the study, ours are shipped.
                assert node.module.startswith(allowed) or (file.name, names) == ("study.py", ["shipped"]), file


def test_solving_loads_neither_matplotlib_nor_the_derivation():
    done = command("solve", design("pumping-test").origin, env={"PYTHONPROFILEIMPORTTIME": "1", **os.environ})
    assert done.returncode == 0 and "pumping_test.solution" in done.stderr
    assert " matplotlib" not in done.stderr and "pumping_test.derivation" not in done.stderr


@pytest.mark.parametrize("model", AQUIFER_MODELS)
def test_each_model_is_recognised_with_its_parameters(model):
    truth = Truth(model, T, S)
    found = solve(made(truth, (30, 90))).results.aquifer
    assert found.model == model
    assert (found.transmissivity, found.storativity) == pytest.approx((T, S), rel=0.005)
    assert found.leakage_resistance == (pytest.approx(truth.onset / S, rel=0.005) if model == "leaky" else None)
    bounded = model in ("river", "barrier")
    assert found.image_distance == (pytest.approx(truth.image_distance, rel=0.005) if bounded else None)


def test_the_example_gives_back_what_it_was_made_from():
    results = design("pumping-test").solve().results
    made_from = {"transmissivity": 300 / 86_400, "storativity": 3e-4, "image_distance": 1400, "well_loss": 5000}
    assert all(results.intervals[name][0] < value < results.intervals[name][1] for name, value in made_from.items())


def test_intervals_hold_the_truth_when_errors_are_correlated():
    pairs = [invented("confined", "correlated noise", seed) for seed in range(20)]
    ends = [(truth.transmissivity, *interpreted(test).intervals["transmissivity"]) for truth, test in pairs]
    assert sum(low <= true <= high for true, low, high in ends) >= 17
    assert max(high / low for _, low, high in ends) < 1.2


def test_the_pumped_well_alone_tells_no_storativity_but_forecasts_itself():
    truth = Truth("confined", T, 3e-3, skin=4)
    outcome = solve(made(truth, [None], max_drawdown="10 m"))
    assert outcome.results.aquifer.storativity is None and warned(outcome, "value") == [(1e-4,)]
    per_flow = (exp1(RADIUS**2 * 3e-3 / (4 * T * 25 * YEAR)) + 2 * 4) / (4 * math.pi * T)
    assert outcome.results.long_term.flow == pytest.approx(10 / per_flow, rel=1e-3)
    unseen = exp1(DURATION / (25 * YEAR)) / (4 * math.pi * T)
    assert outcome.results.long_term.flow_with_barrier == pytest.approx(10 / (per_flow + unseen), rel=1e-3)


def test_a_distance_equal_to_the_radius_is_the_pumped_well():
    observations = rows(RADIUS, TIMES, Truth("confined", T, S, skin=8).drawdown(None, TIMES))
    results = solve(PumpingTest.model_validate({"rates": RATES, "observations": observations})).results
    assert results.aquifer.storativity is None and results.well.radius == RADIUS
    assert results.aquifer.transmissivity == pytest.approx(T, rel=1e-3)


def test_the_casings_storage_is_not_taken_for_leakage():
    found = solve(made(Truth("confined", T, S, skin=3, casing=0.07), [None])).results.aquifer
    assert found.model == "confined" and found.transmissivity == pytest.approx(T, rel=0.02)


def test_leakage_is_credited_only_from_a_long_test_or_when_stated():
    truth, brief = Truth("leaky", T, S, onset=1500), np.geomspace(30, 4 * 3600, 30)
    assert forecast_aquifer(made(truth), 25 * YEAR).aquifer.leakage_resistance == pytest.approx(1500 / S, rel=0.01)
    short = forecast_aquifer(made(truth, times=brief), 25 * YEAR)
    assert short.aquifer.leakage_resistance is None and short.aquifer.transmissivity == pytest.approx(T, rel=0.01)
    assert short.duration == pytest.approx(4 * 3600) and "no credit" in " ".join(map(str, short.remarks))
    stated = forecast_aquifer(made(truth, times=brief, model="leaky"), 25 * YEAR)
    assert stated.aquifer.leakage_resistance and "states" in str(stated.remarks[0])


def test_a_fit_is_remembered_until_its_inputs_change():
    test = made(Truth("barrier", T, S))
    assert interpreted(test) is interpreted(test.but(max_drawdown=3.0))
    assert interpreted(test.but(model="confined")).chosen.model == "confined"
    assert "reject" in said(solve(test.but(model="confined")))


@pytest.mark.parametrize(("thickness", "expected"), [("10 m", [(4, 10)]), ("100 m", [])])
def test_a_thin_aquifer_is_warned_of(thickness, expected):
    outcome = solve(made(Truth("confined", T, 0.1), saturated_thickness=thickness, max_drawdown="4 m"))
    assert warned(outcome, "drawdown", "thickness") == expected


def test_readings_that_rise_have_no_solution():
    observations = rows(30, TIMES, -Truth("confined", T, S).drawdown(30, TIMES))
    with pytest.raises(wellmath.NoSolutionError, match="do not follow"):
        solve(PumpingTest.model_validate({"rates": RATES, "observations": observations}))


@pytest.mark.parametrize(("start", "counted_from"), [(-14_400, 0), (0, 14_400), (0, 0)])
def test_a_rise_since_the_stop(start, counted_from, monkeypatch):
    truth, since = Truth("confined", T, S), np.geomspace(60, 20_000, 15)
    rise = truth.drawdown(60, np.array([14_400.0])) - truth.drawdown(60, since + 14_400) + truth.drawdown(60, since)
    rates = [{"time": f"{start} s", "flow": f"{FLOW} m3/s"}, {"time": f"{start + 14_400} s", "flow": "0 m3/s"}]
    case = changed(design("pumping-test"), rates=rates, observations=rows(60, since + counted_from, rise, "rise"))
    found = case.solve().results.aquifer
    assert (found.transmissivity, found.storativity) == pytest.approx((T, S), rel=0.002)
    assert not start or "Points fitted: 15" in shown(case, monkeypatch)


def test_a_level_that_never_moves_tells_nothing():
    observations = rows(None, TIMES, np.full(len(TIMES), 4.0))
    with pytest.raises(wellmath.NoSolutionError, match="does not grow"):
        solve(PumpingTest.model_validate({"rates": RATES, "observations": observations}))


def test_a_piezometer_that_never_answers_tells_no_storativity():
    test = made(Truth("confined", T, S, skin=2), [None, 50_000], TIMES[:20])
    assert solve(test).results.aquifer.storativity is None


def test_a_stated_river_that_the_readings_do_not_show_has_no_distance():
    outcome = solve(made(Truth("confined", T, S), model="river"))
    assert outcome.results.aquifer.image_distance is None and "do not show" in said(outcome)
