"""Clogging and regeneration. Expected values are closed forms, quadrature or a search, apart from the package."""

import datetime
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import minimize_scalar
from scipy.special import lambertw

from tests.cases import changed, design
from tests.notebooks import shown
from wellmath.equations import survey as eq
from wellmath.studies.energy_audit import ageing
from wellmath.studies.energy_audit.ageing import YEAR
from wellmath.studies.energy_audit.decay import OTHER_WELLS

AHEAD = np.array([0.0, 0.5, 1, 3, 10])


def clean(rate, fading=None, since=(0, 0.5, 1, 2, 4)):
    """Eight years of exp(−βt) from 5, and with `fading` a regeneration that gives back half of the loss."""
    tests = [(year * YEAR, 5 * math.exp(-rate * year), False) for year in range(0, 9, 2)]
    if fading is None:
        return tests
    low = tests[-1][1]
    later = [low * math.exp(-rate * year) + (5 - low) / 2 * math.exp(-fading * year) for year in since]
    return tests + [((8 + year) * YEAR, value, not year) for year, value in zip(since, later, strict=True)]


def borrowed(years):
    """The first year's loss is spread evenly."""
    return np.exp(-OTHER_WELLS.loss * np.minimum(years, years**OTHER_WELLS.slowing))


@given(st.floats(0.01, 0.4), st.booleans())
def test_a_history_that_follows_one_rate_gives_that_forecast(rate, regenerated):
    tests = clean(rate, rate if regenerated else None)
    aged = ageing.of_well(tests, tests[-1][1])
    assert aged.left(AHEAD * YEAR)[1] == pytest.approx(np.exp(-rate * AHEAD), rel=2e-3)
    assert (aged.rate * YEAR, aged.own_rate * YEAR) == pytest.approx((rate, rate), rel=5e-3)
    assert aged.fading(9.0).rate * YEAR == pytest.approx(rate if regenerated else OTHER_WELLS.fading, rel=1e-3)
    if regenerated:
        assert (*aged.recoveries, aged.recovery) == pytest.approx((0.5, (0.5 + 0.3) / 2))


@pytest.mark.parametrize("fading", [0.4, 1.0, 4.0])
def test_a_history_with_two_rates_gives_both(fading):
    *tests, (_, then, _) = clean(0.05, fading, since=(0, 0.25, 0.5, 1, 3))
    aged = ageing.of_well(tests, tests[-1][1])
    assert (aged.own_rate * YEAR, aged.fading(9.0).rate * YEAR) == pytest.approx((0.05, fading), rel=0.01)
    assert tests[-1][1] * aged.left(2 * YEAR)[1] == pytest.approx(then, rel=1e-3)


@pytest.mark.parametrize(
    "tests",
    [
        [],
        [(day * 86_400.0, 3.0, False) for day in range(3)],
        [(year * YEAR, value, False) for year, value in enumerate([3, 5, 2.5, 4.5, 2, 3])],
    ],
    ids=["none", "three days", "scattered"],
)
def test_a_poor_history_leans_on_other_wells(tests):
    low, middle, high = ageing.of_well(tests, 3.0).left(AHEAD * YEAR)
    assert middle == pytest.approx(borrowed(AHEAD), rel=0.01)
    assert low[0] == high[0] == 1 and (low < middle)[1:].all() and (middle < high)[1:].all()


@pytest.mark.parametrize("ago", [0.0, 0.5, 10.0])
def test_a_recent_gain_is_still_fading(ago):
    gain = math.exp(-OTHER_WELLS.fading * ago)
    aged = ageing.of_well([(0.0, 2.0, False), (YEAR, 3.0, True)], 2 + gain, today=(1 + ago) * YEAR)
    alone = 2 * borrowed(AHEAD) + gain * np.exp(-OTHER_WELLS.fading * AHEAD)
    assert (2 + gain) * aged.left(AHEAD * YEAR)[1] == pytest.approx(alone)
    again = alone + (2 - gain) * np.exp(-OTHER_WELLS.fading * AHEAD)
    assert 4 * aged.fading(4.0).left(AHEAD * YEAR)[1] == pytest.approx(again)


def test_a_well_that_improves_is_forecast_to_stay_and_a_gain_ends():
    tests = [(year * YEAR, 2 * 1.05**year * (1.2 if year > 3 else 1), year == 4) for year in range(9)]
    aged = ageing.of_well(tests, tests[-1][1])
    assert aged.own_rate < 0 and aged.left(10 * YEAR)[1] == pytest.approx(1, rel=1e-3)
    assert aged.fading(9.0).lasts == 30 * YEAR and aged.fading(1.0).lasts is None


@given(st.floats(1.05, 3), st.floats(0.08, 4), st.floats(0.01, 10))
def test_a_fading_payback_against_quadrature(gain, rate, simple):
    fading = ageing.Fading(1.0, gain, rate / YEAR)

    def saved_by(years):
        return quad(lambda t: (1 - 1 / (1 + (gain - 1) * math.exp(-rate * t))) / (1 - 1 / gain), 0, years)[0]

    assert fading.lasts / YEAR == pytest.approx(math.log(10) / rate)
    payback = fading.payback(simple * YEAR)
    if payback is None:
        assert saved_by(math.log(10) / rate) <= simple
    else:
        assert saved_by(payback / YEAR) == pytest.approx(simple) and payback > simple * YEAR


@given(st.floats(0.05, 0.4), st.floats(100, 50_000), st.floats(2000, 20_000))
def test_the_best_interval_of_one_rate_against_lamberts_function(rate, cost, yearly):
    aged = ageing.with_best_interval(ageing.of_well(clean(rate, rate), 3.0), 4.0, cost, yearly / YEAR)
    expected = (1 + lambertw((cost * rate / yearly - 1) / math.e).real) / rate
    assert aged.best_interval / YEAR == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("tests", "rate", "cost"), [([], 0, 300), (clean(0.1), 0.1, 300), (clean(0.1), 0.1, 20_000)])
def test_the_best_interval_against_a_search(tests, rate, cost):
    def mean(years):
        grown = quad(lambda t: 3 / (2 * math.exp(-rate * t) + math.exp(-OTHER_WELLS.fading * t)), 0, years)[0]
        return (cost + 4000 * grown) / years

    aged = ageing.with_best_interval(ageing.of_well(tests, 2.0), 3.0, cost, 4000 / YEAR)
    best = minimize_scalar(mean, bounds=(0.01, 30))
    assert (aged.best_interval / YEAR, aged.least_cost * YEAR) == pytest.approx((best.x, best.fun), rel=1e-3)
    # A released notebook prints this line.
    assert eq.BEST_INTERVAL(K_0=aged.drawdown_cost, beta=aged.rate, T=aged.best_interval) == pytest.approx(cost)


def test_no_interval_where_regenerating_never_pays():
    """All that the gain can ever save is K₀ q₂ ln(q₂/q₁) / (γ q₁)."""
    most = 4000 * 1.5 * math.log(1.5) / OTHER_WELLS.fading
    cheap, dear = (
        ageing.with_best_interval(ageing.of_well([], 2.0), 3.0, share * most, 4000 / YEAR) for share in (0.98, 1.02)
    )
    assert cheap.best_interval and (dear.best_interval, dear.least_cost) == (None, None)


def test_history_makes_a_listed_regeneration_pay_later(monkeypatch):
    first = datetime.date(2010, 6, 1)
    tests = [
        {"well": "1", "date": str(first + datetime.timedelta(seconds=time)), "specific_capacity": f"{value:.6f} m2/h"}
        | {"regenerated": regenerated}
        for time, value, regenerated in clean(0.1, 0.3)
    ]
    case = changed(design("energy-audit"), tolerances=[], history=tests)
    plain = {measure.name: measure for measure in design("energy-audit").solve().results.measures}
    aged = {measure.name: measure for measure in case.solve().results.measures}
    assert aged["1"].payback > plain["1"].payback and aged["L4"].payback == plain["L4"].payback
    assert aged["1"].lasts / YEAR == pytest.approx(math.log(10) / 0.3, rel=0.01)
    assert plain["2"].payback and aged["2"].payback is None and not aged["2"].recommended
    words = shown(case, monkeypatch)
    assert "another utility" in words and "the well left alone" in words
