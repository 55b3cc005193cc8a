"""Least flow, the motor's load and cooling, and pipes against a shut valve. Expected values are closed forms."""

import math

import pytest

from tests.cases import HOUR, changed, design, failed, verdict
from tests.notebooks import shown
from tests.studies.messages import refused, warned

PUMP = "wells__0__pumps__0__"


def free():
    """H = 82 − 0.006 Q², in a well whose level is 12 m under a wellhead at 100 m."""
    return changed(verdict("trickle"), wells__0__max_flow=None)


def check(outcome, key):
    return next(one for one in outcome.checks if one.key == key)


def unchecked(outcome):
    (line,) = (str(one) for one in outcome.not_checked if "Protection" in str(one))
    return line


def test_a_trickle_fails_and_its_power_is_unknown(monkeypatch):
    outcome = verdict("trickle").solve()
    assert failed(outcome) == {"min-flow[W1]"} and "our default" in str(outcome.failed[0].label)
    assert outcome.failed[0].limit * HOUR == pytest.approx(math.sqrt(82 / 0.018) / 4)
    assert outcome.results.power is None
    ((pump, flow, low, _),) = warned(outcome, "subject", "flow", "low", "high")
    assert pump == "W1" and flow == pytest.approx(outcome.results.total_flow) and flow < low
    assert "Its power is unknown" in shown(verdict("trickle"), monkeypatch)


def test_the_makers_figures_take_the_place_of_ours():
    outcome = changed(verdict("trickle"), **{PUMP + "min_flow": "2 m3/h", PUMP + "efficiency_flow": "3 m3/h"}).solve()
    assert failed(outcome) == set()
    assert outcome.results.power == pytest.approx(9810 * 3 / HOUR * (82 - 0.054) / 0.75 / 0.84)
    assert failed(changed(free(), **{PUMP + "min_flow": "60 m3/h"}).solve()) == {"min-flow[W1]"}


def test_the_motors_load_is_on_its_shaft():
    outcome = changed(free(), **{PUMP + "rated_power": "11 kW"}).solve()
    pump = outcome.results.pumps["W1"]
    assert check(outcome, "motor-load[W1]").value == pytest.approx(9810 * pump.flow * pump.head / 0.75)
    assert failed(outcome) == {"motor-load[W1]"} and "rated_power" not in unchecked(outcome)
    slowed = changed(free(), **{PUMP + "rated_power": "11 kW", PUMP + "frequency": "45 Hz"}).solve()
    assert check(slowed, "motor-load[W1]").limit == pytest.approx(9900)


def test_cooling():
    case = changed(free(), wells__0__casing_bore="400 mm", **{PUMP + "motor_diameter": "144 mm"})
    outcome = case.solve()
    velocity = outcome.results.total_flow / (math.pi / 4 * (0.4**2 - 0.144**2))
    assert check(outcome, "cooling[W1]").value == pytest.approx(velocity) and failed(outcome) == {"cooling[W1]"}
    assert not changed(case, **{PUMP + "min_cooling_velocity": "0.1 m/s"}).solve().failed
    assert "motor" in refused(case, wells__0__casing_bore="140 mm")["wells[0].casing_bore"]


def test_pipes_against_the_shut_off_head():
    rated = dict.fromkeys((PUMP + "riser", "wells__0__line", "pipes__0"), "8 bar")
    case = changed(free(), **{f"{pipe}__pressure_rating": value for pipe, value in rated.items()})
    outcome = case.solve()
    found = [one.value / 9810 for one in outcome.checks if one.id == "pressure-rating"]
    assert found == pytest.approx([82, 70, 70]) and failed(outcome) == {"pressure-rating[the riser of W1]"}
    assert "pressure_rating" not in unchecked(outcome)
    valley = changed(case, nodes=[{"name": "K1"}, {"name": "T", "elevation": "80 m"}]).solve()
    assert check(valley, "pressure-rating[main P1]").value == pytest.approx(9810 * 90)


def test_an_extrapolated_shut_off_head_passes_no_pipe():
    points = [{"flow": "40 m3/h", "head": "72 m"}, {"flow": "70 m3/h", "head": "53 m"}]
    case = changed(free(), pipes__0__pressure_rating="16 bar", **{PUMP + "curve": {"points": points}})
    assert "pressure-rating" not in {one.id for one in case.solve().checks}
    assert "pressure_rating" in unchecked(case.solve())
    assert failed(changed(case, pipes__0__pressure_rating="6 bar").solve()) == {"pressure-rating[main P1]"}


def test_no_set_is_chosen_that_would_harm_a_pump():
    case = changed(verdict("outage-village"), wells__0__pumps__0__min_flow="70 m3/h", wells__0__pumps__0__running=False)
    outcome = changed(case, demand__0__flow="150 m3/h").solve()
    assert outcome.results.schedule.best["day"] is None


def test_one_line_for_the_whole_field():
    outcome = changed(verdict("outage-village"), wells__1__pumps__0__rated_power="15 kW").solve()
    assert "with an efficiency): W1, W3;" in unchecked(outcome)


@pytest.mark.parametrize(
    ("study", "changes", "kind"),
    [
        ("two-column-wells", {"schemes__0__pump__min_flow": "900 m3/h"}, "min-flow"),
        ("two-column-wells", {"schemes__0__pump__rated_power": "1 kW"}, "motor-load"),
        (
            "two-column-wells",
            {"schemes__0__pump__motor_diameter": "0.1 m", "schemes__0__casing_bore": "1 m"},
            "cooling",
        ),
        ("two-column-wells", {"schemes__0__riser__pressure_rating": "2 bar"}, "pressure-rating"),
        ("sand-removal", {"rigs__0__pump__min_flow": "90 m3/h"}, "min-flow"),
        ("reagent-circulation", {"discharge__pressure_rating": "1 bar"}, "pressure-rating"),
        ("energy-audit", {"wells__0__min_flow": "900 m3/h"}, "min-flow"),
    ],
)
def test_every_study_protects_its_pump(study, changes, kind):
    before, after = ({one.id for one in changed(design(study), **some).solve().failed} for some in ({}, changes))
    assert after - before == {kind}
