"""The field through its life. Expected values are Cooper and Jacob's closed form, or a plain convolution in time."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import fsolve
from scipy.special import exp1

import wellmath
from tests.cases import HOUR, changed, design, failed, refusal, saved, verdict
from tests.notebooks import shown
from tests.studies.messages import refused, warned
from tests.studies.surveys import faults, survey
from wellmath.files import forms
from wellmath.report import Report

DAY, YEAR = 86_400, 365.25 * 86_400
T, S = 150 / DAY, 2e-4
AQUIFER = {"transmissivity": "150 m2/d", "storativity": 2e-4}
PLACES, CAPACITIES = np.array([[0, 0], [120, 0], [60, 90.0]]), np.array([5, 4, 6]) / HOUR
PUMP = {"curve": {"a": 0.01, "b": 0, "c": 80, "flow_unit": "m3/h"}, "efficiency": "70 %", "depth": "70 m"}
WELLS = [
    {"name": name, "node": "K", "x": f"{x} m", "y": f"{y} m", "specific_capacity": f"{q * HOUR} m2/h", "pumps": [PUMP]}
    | {"wellhead": "100 m", "static_depth": "10 m", "tested_for": "2 h", "radius": "0.2 m"}
    for name, (x, y), q in zip("ABC", PLACES, CAPACITIES, strict=True)
]


@pytest.fixture(scope="module")
def field(tmp_path_factory):
    inputs = {"outlet": {"node": "K", "head": "115 m", "resistance": "3000 s2/m5"}, "wells": WELLS, "aquifer": AQUIFER}
    return wellmath.load(
        saved({"study": "well-field", "title": "T", "inputs": inputs}, tmp_path_factory.mktemp("f") / "f.yaml")
    )


def cones(ages, sign=0, resistance=None):
    """[age, i, j], less each well's own test. The boundary is the line y = 400 m."""
    apart = np.maximum(np.linalg.norm(PLACES[:, None] - PLACES, axis=2), 0.2)
    images = np.linalg.norm(PLACES[:, None] - ([0, 800] + PLACES * [1, -1]), axis=2)

    def leaky(r, t):
        return quad(
            lambda x: math.exp(-math.exp(x) - r * r / (4 * T * resistance) / math.exp(x)),
            math.log(r * r * S / (4 * T * t)),
            40,
        )[0]

    def both(t):
        function = np.vectorize(leaky) if resistance else lambda r, t: exp1(r**2 * S / (4 * T * t))
        return (function(apart, t) + (sign * function(images, t) if sign else 0)) / (4 * math.pi * T)

    return both(np.reshape(ages, (-1, 1, 1))) - both(2 * HOUR) * np.eye(3)


def flows_at(coupling, lowered):
    def surplus(hourly):
        flows = hourly / HOUR
        return 80 - 0.01 * hourly**2 - 25 - 3000 * flows.sum() ** 2 - flows / CAPACITIES - coupling @ flows - lowered

    flows = fsolve(surplus, np.full(3, 30.0)) / HOUR
    return flows, flows / CAPACITIES + coupling @ flows + lowered


def stepped(life, **kind):
    """Each of 600 steps starts a cone with its change of flow."""
    ends = np.geomspace(60, life, 600)
    starts, changes = np.append(0, ends[:-1]), np.zeros((600, 3))
    for at, end in enumerate(ends):
        kernel, before = cones(end - starts[: at + 1], **kind), changes.sum(axis=0)
        earlier = np.einsum("aij,aj->i", kernel[:-1], changes[:at])
        flows, drawdowns = flows_at(kernel[-1], earlier - kernel[-1] @ before)
        changes[at] = flows - before
    return flows, drawdowns


def at_last(case):
    wells = case.solve().results.long_term.wells.values()
    return [one.flow for one in wells], [one.drawdown for one in wells]


@pytest.mark.parametrize(
    ("kind", "sign", "years"), [(None, 0, 25), ("barrier", 1, 25), ("river", -1, 25), ("barrier", 1, 0.02)]
)
def test_against_a_plain_convolution(field, kind, sign, years):
    boundary = kind and {"kind": kind, "x1": "0 m", "y1": "400 m", "x2": "50 m", "y2": "400 m"}
    case = changed(field, aquifer__design_life=f"{years} yr", **({"aquifer__boundary": boundary} if kind else {}))
    assert np.array(at_last(case)) == pytest.approx(np.array(stepped(years * YEAR, sign=sign)), rel=0.002)


def test_a_leaky_aquifer_comes_to_rest(field):
    steady = flows_at(cones(25 * YEAR, resistance=300 * DAY)[0], 0.0)
    assert np.array(at_last(changed(field, aquifer__leakage_resistance="300 d"))) == pytest.approx(
        np.array(steady), rel=1e-3
    )


def test_the_peak_stands_on_the_mean(field):
    """One well, throttled to 40 m³/h, which gives 10 m³/h on average."""
    well = {key: value for key, value in WELLS[0].items() if key not in "xy"} | {"max_flow": "40 m3/h"}
    case = changed(field, wells=[well], demand=[{"name": "a", "flow": "30 m3/h", "volume": f"{10 * YEAR / HOUR} m3"}])
    growth = (40 * math.log(24 / 2) + 10 * math.log(25 * YEAR / DAY)) / HOUR / (4 * math.pi * T)
    results = case.solve().results
    assert (results.wells["A"].drawdown, at_last(case)[1][0]) == pytest.approx((8, 8 + growth), rel=1e-4)
    assert results.long_term.pump_depths == pytest.approx({"A": 10 + 8 + growth + 1}, rel=1e-4)


def test_the_day_on_which_a_limit_is_passed(field, monkeypatch):
    well = WELLS[0] | {"max_flow": "30 m3/h", "max_drawdown": "9 m"}
    case = changed(field, wells=[well], aquifer__start="2027-01-01")
    (passed,) = case.solve().results.long_term.passed
    assert passed.time == pytest.approx(2 * HOUR * math.exp(3 * 4 * math.pi * T * HOUR / 30), rel=0.01)
    assert failed(case.solve()) == {"drawdown[A, after 25\xa0yr]"} and "about 2027-08-" in shown(case, monkeypatch)


def test_the_one_hour_test():
    case = verdict("one-hour-test")
    assert not failed(case.solve()) and sum("`storativity`" in str(one) for one in case.solve().not_checked) == 1
    timed = changed(case, aquifer={"transmissivity": "100 m2/d", "storativity": 1e-4})
    assert "submergence[W1, after 25\xa0yr]" in failed(timed.solve())
    assert warned(timed.solve(), "names", "time") == [(["W1"], HOUR)]
    assert timed.solve().results.total_flow == pytest.approx(case.solve().results.total_flow)
    assert "hang the pumps" in " ".join(map(str, timed.declared.answer(Report(timed))))


@pytest.mark.parametrize("study", ["energy-audit", "energy-survey", "two-column-wells", "well-field"])
def test_without_an_aquifer_the_growth_is_listed_as_not_checked(study):
    assert sum("with time" in str(one) for one in design(study).solve().not_checked) == 1


def test_the_pumps_chosen_hold_to_the_end(field):
    demand = [{"name": "a", "flow": "48 m3/h", "hours": "8000 h"}]
    case = changed(field, demand=demand, wells__2__max_drawdown="14 m")
    first, last = (one.solve().results.schedule.best["a"] for one in (changed(case, aquifer__design_life="2 d"), case))
    assert first.pumps == ["C"] and "C" not in last.pumps and not last.failed and last.energy > first.energy


def test_the_volume_is_spread_where_no_well_can_give_it_alone(field):
    """Any one well has the flow, but only together do they keep the limit for 25 years."""
    demand = [{"name": "a", "flow": "40 m3/h", "hours": "8000 h", "running": ["A"]}]
    case = changed(field, demand=demand, wells__1__x="9000 m", wells__2__y="9000 m").changed(
        {"inputs.wells.*.max_flow": "45 m3/h", "inputs.wells.*.specific_capacity": "5 m2/h"}
    )
    drawdowns = [
        max(
            one.drawdown
            for one in changed(case, demand__0__running=running, **off).solve().results.long_term.wells.values()
        )
        for running, off in (
            (["A"], {"wells__1__pumps__0__running": False, "wells__2__pumps__0__running": False}),
            (["A", "B"], {"wells__2__pumps__0__running": False}),
        )
    ]
    assert drawdowns[1] < drawdowns[0]
    limit = {"inputs.wells.*.max_drawdown": f"{sum(drawdowns) / 2} m"}
    best = case.changed(limit).solve().results.schedule.best["a"]
    assert len(best.pumps) > 1 and not best.failed


@settings(max_examples=10)
@given(st.floats(100, 3000), st.floats(-5, -0.8))
def test_levels_only_fall_and_flows_only_shrink(field, transmissivity, storativity):
    found = (
        changed(field, aquifer={"transmissivity": f"{transmissivity} m2/d", "storativity": 10**storativity})
        .solve()
        .results.long_term
    )
    assert (np.diff([*found.drawdowns.values()]) > -0.005).all() and (
        np.diff(np.sum([*found.flows.values()], axis=0)) < 1e-6
    ).all()


def test_a_sweep_is_its_points_one_by_one(field):
    for path, values in (("aquifer.storativity", [1e-4, 1e-2]), ("wells[0].max_drawdown", ["10 m", "50 m"])):
        points = wellmath.sweep(field, {f"inputs.{path}": values}).points
        alone = [field.changed({f"inputs.{path}": value}).solve() for value in values]
        assert [one.outputs["last_flow"] for one in points] == pytest.approx(
            [one.results.long_term.total_flow for one in alone]
        )


@pytest.mark.parametrize("suffix", ["yaml", "xlsx"])
def test_the_aquifer_from_the_file_of_a_test(field, tmp_path, monkeypatch, suffix):
    """Three hours of Theis's drawdown, 30 m from a well that gives 50 m³/h."""
    minutes = np.geomspace(1, 180, 20)
    drawdowns = 50 / HOUR / (4 * math.pi * T) * exp1(30**2 * S / (4 * T * 60 * minutes))
    rows = [
        {"distance": "30 m", "time": f"{t:.4f} min", "drawdown": f"{s:.4f} m"}
        for t, s in zip(minutes, drawdowns, strict=True)
    ]
    inputs = {"rates": [{"time": "0 min", "flow": "50 m3/h"}], "observations": rows}
    test = wellmath.load(saved({"study": "pumping-test", "title": "T", "inputs": inputs}, tmp_path / "test.yaml"))
    if suffix == "xlsx":
        (tmp_path / "test.xlsx").write_bytes(forms.workbook(test.data | {"language": "en"}))
    case = changed(field, aquifer={"test": str(tmp_path / f"test.{suffix}")})
    assert np.array(at_last(case)) == pytest.approx(np.array(at_last(field)), rel=0.005)
    assert warned(case.solve(), "duration", "life") == [pytest.approx((3 * HOUR, 25 * 365.25 * 24 * HOUR))]
    assert "cautious model" in shown(case, monkeypatch)
    assert "test" in refused(case, aquifer__storativity=0.1)["aquifer.storativity"]
    assert wellmath.sweep(case, {"inputs.outlet.head": ["110 m", "115 m"]}).points[1].outputs[
        "last_flow"
    ] == pytest.approx(sum(at_last(case)[0]))


def test_a_thin_water_table_aquifer_is_warned_of(field):
    thin = changed(field, aquifer__saturated_thickness="40 m").solve()
    assert warned(thin, "names", "share") == [(["A", "B", "C"], 0.1)]
    assert not warned(changed(field, aquifer__saturated_thickness="400 m").solve(), "names", "share")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"aquifer__storativity": None}, "radius_of_influence: missing"),
        ({"aquifer": {"transmissivity": "9 m2/d", "radius_of_influence": "9 m", "design_life": "9 yr"}}, "storativity"),
        (
            {"aquifer__boundary": {"kind": "river", "x1": "0 m", "y1": "40 m", "x2": "9 m", "y2": "40 m"}},
            "inputs.aquifer.boundary:",
        ),
        ({"aquifer__transmissivity": "5 m2/d"}, "neighbours"),
    ],
)
def test_refusals(field, changes, words):
    assert words in refusal(field, **changes)


def test_a_survey_of_such_a_field_is_made_for_today():
    case = changed(
        survey("static-beside-neighbours"), field__aquifer={"transmissivity": "200 m2/d", "storativity": 4.5e-4}
    )
    assert {key for key, one in faults(case.solve()).items() if one.firm} == {("filter", "W2")}
