"""Expected values are closed forms, worked here apart from the package."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.cases import HOUR, KWH, changed, design, failed, paper
from tests.studies.messages import refused, unsolved

PAPER, DESIGN = paper("energy-audit"), design("energy-audit")


def measure(case, name):
    return next(remedy for remedy in case.solve().results.measures if remedy.name == name)


def test_gauges_in_bar_give_the_loss():
    assert DESIGN.solve().results.pipes["L4"].measured == pytest.approx((3.1 - 2.15) * 1e5 / 9810 + 187.4 - 188.1)


def test_a_shared_pipe_carries_both_wells_and_saves_for_each():
    both, alone = (
        6.4 * (q / 113) ** 2 - 0.685e-3 * (q / HOUR / (np.pi * 0.01)) ** 1.774 / 0.2**1.226 * 240 for q in (113, 72)
    )
    energy = 9810 * (41 * 5400 * both / (0.68 * 0.84) + 72 * (5400 * both + 1600 * alone) / (0.75 * 0.86))
    replacement = measure(DESIGN, "M2")
    assert (replacement.energy, replacement.money) == pytest.approx((energy, energy / KWH * 0.32))
    assert replacement.payback / (365.25 * 86_400) == pytest.approx(23_500 / replacement.money)


def test_ranking_by_saving_and_by_payback():
    measures = DESIGN.solve().results.measures
    energies = [remedy.energy for remedy in measures]
    assert energies == sorted(energies, reverse=True)
    by_payback = sorted(measures, key=lambda remedy: remedy.cost / remedy.money)
    assert [remedy.rank_by_payback for remedy in by_payback] == [1, 2, 3, 4, 5]
    assert by_payback != measures


def test_at_fixed_speed_the_flow_rises_and_the_hours_fall():
    case = changed(
        PAPER, wells__0__curve={"a": 0.005, "b": 0, "c": 90, "flow_unit": "m3/h"}, wells__0__static_lift="30 m"
    )
    head = 90 - 0.005 * 64**2
    flow = max(np.roots([0.005 + (head - 30 - 64 / 2.45) / 64**2, 1 / 3.13, -60]))
    response = case.solve().results.fixed_speed["13б"]
    assert (response.after.flow * HOUR, response.after.hours / HOUR) == pytest.approx((flow, 2520 * 64 / flow))
    assert response.energy_saved == pytest.approx(9810 * 64 * 2520 * (head - (90 - 0.005 * flow**2)) / (0.78 * 0.84))
    assert response.energy_saved < measure(case, "13б").energy


def test_a_curve_that_cannot_give_todays_flow_is_refused():
    reason = unsolved(changed(DESIGN, wells__0__static_lift="60 m"))
    assert reason["name"] == "1" and reason["head"] < reason["needed"]


@given(st.floats(0.5, 20), st.floats(0.5, 20))
def test_a_regeneration_saves_only_if_the_capacity_grows(before, after):
    outcome = changed(
        PAPER, wells__0__capacity_before=f"{before:.2f} m2/h", wells__0__capacity_after=f"{after:.2f} m2/h"
    ).solve()
    assert (not outcome.failed) == (round(after, 2) > round(before, 2))


def test_a_slow_payback_fails():
    assert failed(changed(DESIGN, longest_payback="3 yr").solve()) == {"payback[replace pipe M2]"}


@pytest.mark.parametrize(
    ("changes", "key", "named"),
    [
        ({"pipes__0__wells": ["44"]}, "pipes[0].wells", ["'44'", "'4'"]),
        ({"pipes__0__downstream__pressure": "4 bar"}, "pipes[0].downstream", []),
        ({"pipes__0__measured_loss": "4 m"}, "pipes[0]", ["measured_loss, upstream"]),
        ({"period": "0.5 yr"}, "wells[3].hours", ["period"]),
    ],
)
def test_refusals(changes, key, named):
    cause = refused(DESIGN, **changes)[key]
    assert all(name in cause for name in named)
