"""A batch gives what its scenarios give one by one, read from a file each time."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

import wellmath
from benchmarks.fields import looped_field
from tests.cases import NAMES, changed, design, intake, paper, saved, three_wells, verdict
from wellmath import batch, units
from wellmath.explore.variation import Variation
from wellmath.hydraulics.roots import root
from wellmath.schema import paths
from wellmath.schema.values import Measure
from wellmath.study.outcome import picked
from wellmath.study.scope import WITHOUT_SEARCHES

FACTORS = np.array([-0.5, 0.5, 0.9, 1.0, 1.07, 1.6])
PLACES = {f"wells__{index}__{axis}": f"{(index + 1) * 90} m" for index in range(3) for axis in "xy"}
AQUIFER = {"aquifer": {"transmissivity": "300 m2/d", "radius_of_influence": "600 m"}, "wells__0__interference": 1}
CASES = {
    **{study: lambda study=study: design(study) for study in NAMES},
    "paper, two-column": lambda: paper("two-column-wells"),
    "paper, reagent": lambda: paper("reagent-circulation"),
    "intake": intake,
    "thiem": lambda: changed(three_wells(), **PLACES, **AQUIFER),
    "saddle": lambda: changed(verdict("saddle-curve"), wells__0__pumps__0__curve__points__3__head="84 m"),
    "fitted": lambda: changed(verdict("knee-curve-passes-fit"), wells__0__pumps__0__curve__fit=True),
    "shared": lambda: changed(verdict("audit-shared"), pipes__0__hours_together="300 h"),
    "dense": lambda: changed(verdict("reagent-dense"), well__specific_capacity="3 m2/h", well__static_depth="50 m"),
    **{
        name: lambda name=name: verdict(name)
        for name in ("audit-fixed", "efficiency-from-zero", "pump-deeper-than-riser")
    },
}


def numbers(case):
    """One numeric input of each kind: the first item of a list stands for the rest, or a curve's second point."""
    found = {}

    def note(path, value):
        key = paths.key_at(type(case.inputs), path) if isinstance(value, float) else None
        if key and isinstance(key.kind, Measure) and (not {"points", "efficiency_curve"} & set(path) or path[-2] == 1):
            found.setdefault(tuple(part for part in path if isinstance(part, str)), (path, value, key.kind.unit))
        return value

    paths.rewritten(case.inputs.without_searches(), note)
    return list(found.values())


def alone(case, path, value, unit):
    holder = paths.value_at(case.inputs, path[:-1])
    unit = "m H2O" if path[-1] == "head" and getattr(holder, "by_pressure", False) else unit
    try:
        one = case.changed({f"inputs.{paths.spelt(path)}": f"{units.from_si(value, unit):.15e} {unit}"})
        return one.solve(scope=WITHOUT_SEARCHES)
    except wellmath.WellmathError:
        return None


def summary(outcome, index=0):
    margins = {check.key: picked(check, index).margin for check in outcome.checks}
    failed = {check.key for check in outcome.checks if not picked(check.passed, index)}
    values = {one.key: picked(one.value, index) for one in outcome.headlines} | margins
    return {key: np.nan if value is None else value for key, value in values.items()}, failed


@pytest.mark.parametrize("name", CASES)
def test_every_number_varies_in_a_batch_as_it_does_alone(name):
    case = CASES[name]()
    case = changed(
        case,
        tolerances=[],
        assumptions=[],
        **{key: type(case.inputs).model_fields[key].default for key in case.inputs.SEARCHES},
    )
    parts = scenarios = 0
    for path, nominal, unit in numbers(case):
        values = (nominal or 0.3) * FACTORS
        for part in Variation(case, [path], {}).parts(values[None]):
            parts, scenarios = parts + 1, scenarios + len(part.scenarios)
            for index, scenario in enumerate(part.scenarios):
                expected = alone(case, path, values[scenario].item(), unit)
                assert (part.outcome is None) == (expected is None), (path, scenario)
                if expected is None:
                    assert part.why(index) and "edge" not in part.why(index)
                    continue
                (found, failed), (wanted, should_fail) = summary(part.outcome, index), summary(expected)
                assert failed == should_fail, (path, scenario)
                assert {key: found[key] for key in wanted} == pytest.approx(wanted, rel=1e-6, abs=2e-6, nan_ok=True), (
                    path,
                    scenario,
                )
    assert parts < 0.6 * scenarios, "the scenarios went one by one"


def test_a_whole_field_varies_in_one_batch(tmp_path):
    kinds = ["wells.*.specific_capacity", "wells.*.pumps.0.curve.c", "wells.*.pumps.0.speed", "pipes.*.diameter"]
    case = wellmath.load(saved(looped_field(12), tmp_path / "field.yaml"))
    varied = [path for kind in kinds for path in paths.expand(case.inputs, kind)]
    values = np.array([[paths.value_at(case.inputs, path)] for path in varied])
    values = values * np.random.default_rng(0).uniform(0.6, 1.2, (len(varied), 1500))
    (part,) = Variation(case, varied, {}).parts(values)
    assert (part.outcome.results.wells["W1"].flow == 0).any(), "some pumps should be too weak"
    for index in (0, 777, 1499):
        inputs = paths.with_values(case.inputs, dict(zip(varied, values[:, index].tolist(), strict=True)), [])
        (found, failed), (wanted, should_fail) = (
            summary(part.outcome, index),
            summary(replace(case, inputs=inputs).solve()),
        )
        assert failed == should_fail and {key: found[key] for key in wanted} == pytest.approx(
            wanted, rel=1e-6, abs=2e-6, nan_ok=True
        )


def test_reasons_are_those_of_a_single_solve():
    case = design("two-column-wells")
    points = wellmath.sweep(case, {"inputs.lift": ["-1 m", "12 m", "30 m", "31 m", "90 m", "95 m"]}).points
    assert [point.status for point in points] == ["infeasible", "ok", *["check failed"] * 2, *["infeasible"] * 2]
    assert "inputs.lift:" in points[0].reason and "negative" in points[0].reason and points[1].reason == ""
    assert points[3].reason == "; ".join(str(check.statement) for check in changed(case, lift="31 m").solve().failed)
    with pytest.raises(wellmath.NoSolutionError) as caught:
        changed(case, lift="95 m").solve()
    assert points[5].reason == str(caught.value.reason) and pickle.loads(pickle.dumps(points)) == points


def test_a_result_of_a_search_is_still_swept():
    case, name = design("reagent-circulation"), "results.smallest_suction_bore"
    points = wellmath.sweep(case, {"inputs.pump_height": ["1 m", "1.5 m"]}, results=[name, "results.gap.loss"]).points
    results = case.solve().results
    assert (points[1].outputs[name], points[1].outputs["results.gap.loss"]) == pytest.approx(
        (results.smallest_suction_bore, results.gap.loss)
    )


def test_a_risk_of_one_per_cent_shows_by_default_and_impossible_samples_have_a_reason():
    """Uniform on 2.436 to 3.824 against 2.45; and an efficiency uniform on 54.6 to 101.4 %."""
    tolerances = [{"input": "wells.0.capacity_after", "plus_minus": "0.694 m2/h"}]
    found = wellmath.uncertainty(changed(paper("energy-audit"), tolerances=tolerances))
    assert 1 - found.all_pass_probability == pytest.approx(0.014 / 1.388, rel=0.03)
    tolerances = [{"input": "wells.0.efficiency", "plus_minus": "30 %"}]
    found = wellmath.uncertainty(changed(paper("energy-audit"), tolerances=tolerances, samples=40_000))
    ((reason, count),) = found.reasons.items()
    assert "efficiency" in reason and count == found.infeasible == pytest.approx(65_536 * 1.4 / 46.8, abs=2)


def test_a_branch_splits_a_batch_and_arithmetic_leaves_it_unchanged():
    values = kept = batch.real(np.array([1.0, 2.0, 3.0]))
    values += 1
    assert kept.tolist() == [1, 2, 3] and values > 1 and not values > 4
    with pytest.raises(batch.Diverged) as split:
        max(values, 2.5)
    assert split.value.labels.tolist() == [True, False, False]


@given(st.lists(st.floats(0.01, 50), min_size=2, max_size=6), st.floats(0.3, 6))
def test_the_root_finder_against_scipy(targets, power):
    found = root(lambda x: x**power + np.log1p(x) - batch.real(np.array(targets)), 0.0, 1e6)
    expected = [brentq(lambda x, y=y: x**power + np.log1p(x) - y, 0, 1e6, xtol=1e-14, maxiter=500) for y in targets]
    assert found.tolist() == pytest.approx(expected, rel=1e-6, abs=1e-6)
