"""Designs that look as if they pass. Each expected value names its source."""

import math
import re

import numpy as np
import pytest

from tests.cases import HOUR, KWH, changed, design, failed, paper, refusal, said, three_wells, verdict
from tests.studies.messages import refused, unsolved, warned
from wellmath import uncertainty
from wellmath.report import Report, energy_audit, sand_removal

YEAR = 365.25 * 86_400


def check(outcome, key):
    return next(one for one in outcome.checks if one.key == key)


def points(*pairs):
    return {"points": [{"flow": f"{flow} m3/h", "head": f"{head} m"} for flow, head in pairs]}


@pytest.mark.parametrize(
    ("name", "flow"),
    [("knee-curve-passes-fit", 18.1), ("knee-curve-near-shutoff", 5.6), ("convex-curve", 41.0), ("saddle-curve", 68.5)],
)
def test_a_curve_follows_its_points(name, flow):
    """EPANET on the same points; it joins them with straight lines, hence the 1 %."""
    # Two of them work so far under their duty that they pass only on the maker's word.
    makers = {"wells__0__pumps__0__min_flow": "5 m3/h", "wells__0__pumps__0__efficiency_flow": f"{flow} m3/h"}
    outcome = changed(verdict(name), **makers).solve()
    assert outcome.results.total_flow * HOUR == pytest.approx(flow, rel=0.01)
    assert not outcome.failed and not outcome.warnings


def test_a_fit_states_its_effect_on_the_flow():
    """numpy's least-squares parabola, put in as coefficients."""
    case = verdict("knee-curve-passes-fit")
    minus_a, b, c = np.polyfit(range(0, 70, 10), [80, 78, 76, 74, 71, 63, 50], 2)
    by_hand = changed(case, wells__0__pumps__0__curve={"a": -minus_a, "b": b, "c": c, "flow_unit": "m3/h"}).solve()
    outcome = changed(case, wells__0__pumps__0__curve__fit="yes").solve()
    assert outcome.results.total_flow == pytest.approx(by_hand.results.total_flow)
    assert failed(outcome) == {"pump-fit-flow[BH1]"}
    ((fitted, through_points),) = warned(outcome, "fitted", "other")
    assert (fitted * HOUR, through_points * HOUR) == pytest.approx((22.8, 18.1), abs=0.05)


@pytest.mark.parametrize(
    ("study", "curve"),
    [
        ("energy-audit", "wells__0__curve"),
        ("two-column-wells", "schemes__1__pump__curve"),
        ("reagent-circulation", "pump__curve"),
        ("sand-removal", "rigs__0__pump__curve"),
    ],
)
def test_every_study_offers_the_fit(study, curve):
    outcome = changed(design(study), **{f"{curve}__fit": "yes"}).solve()
    shifts = [one.value for one in outcome.checks if one.id == "pump-fit-flow"]
    assert shifts and all(0 < shift < 0.02 for shift in shifts) and warned(outcome, "fitted", "other")


def test_repeated_readings_need_a_fit_and_a_slip_is_pointed_out():
    case, twice = verdict("convex-curve"), points((0, 85), (20, 81), (40, 72), (40, 70), (60, 57), (80, 37))
    assert "fit: yes" in refusal(case, wells__0__pumps__0__curve=twice)
    assert not changed(case, wells__0__pumps__0__curve=twice | {"fit": True}).solve().failed
    slipped = changed(case, wells__0__pumps__0__curve__points__3__head="91 m").solve()
    assert ("BH1", 71, 91) in warned(slipped, "subject", "low", "high")


def hazen_williams(flow, *pipes):
    return sum(10.667 * (flow / HOUR / 130) ** 1.852 / bore**4.871 * length for length, bore in pipes)


def test_no_shortfall_is_extrapolated():
    """By hand, at the first point: lift, drawdown and friction against 72 m."""
    lacking = 70 + 40 / 40 + hazen_williams(40, (70, 0.1), (100, 0.15)) - 72
    reason = unsolved(verdict("three-point-lacks-72m"))
    assert (reason["head"], reason["flow"] * HOUR) == pytest.approx((lacking, 40), abs=0.005)


def test_a_shortfall_is_found_with_the_other_pumps_responding():
    """A nearly upright curve holds the weak pump at its first point's flow."""
    weak = changed(three_wells(), wells__Weak__pumps__0__curve=points((40, 12), (50, 11), (60, 8), (70, 3))).solve()
    upright = {"a": 0, "b": -70, "c": 2850, "flow_unit": "m3/h"}
    flow = (held := changed(three_wells(), wells__Weak__pumps__0__curve=upright).solve().results.pumps["Weak"]).flow
    at_it = changed(three_wells(), wells__Weak__pumps__0__curve=points((flow * HOUR, 12), (50, 11), (60, 8), (70, 3)))
    assert at_it.solve().results.pumps["Weak"].shortfall == pytest.approx(held.head - 12, abs=1e-4)
    assert warned(weak, "name", "flow") == [("Weak", pytest.approx(40 / HOUR))], "the curve starts at this flow"
    assert "check valve" not in said(weak) and "delivers[Weak]" in failed(weak)


def test_no_start_up_warning_is_extrapolated():
    case = verdict("three-point-false-start-warning")
    assert not case.solve().warnings
    assert "could not start" in said(
        changed(case, wells__0__pumps__0__curve=points((0, 58), (30, 74), (50, 68), (60, 55))).solve()
    )


def test_an_efficiency_curve_may_start_from_zero():
    case = verdict("efficiency-from-zero")
    pump = case.solve().results.pumps["BH1"]
    assert pump.efficiency == pytest.approx(0.72 - 0.12 * (pump.flow * HOUR - 40) / 20)
    twin = changed(case, wells__0__pumps=case.data["inputs"]["wells"][0]["pumps"] * 2)
    plan = changed(twin, demand=[{"name": "day", "flow": "40 m3/h", "hours": "100 h"}]).solve().results.schedule
    assert plan.best["day"].pumps == ["BH1/1"], "an idle pump at 0 % must not spoil the search"
    ((pump, efficiency, best),) = warned(changed(case, outlet__head="154 m").solve(), "subject", "now", "best")
    assert pump == "BH1" and efficiency < best == pytest.approx(0.72)


def test_a_pump_hangs_no_deeper_than_its_riser():
    outcome = verdict("pump-deeper-than-riser").solve()
    assert failed(outcome) == {"riser-length[BH1]"}
    assert outcome.results.pumps["BH1"].submergence == pytest.approx(50 - 20 - outcome.results.total_flow * HOUR / 4)


def test_a_pump_above_the_water_fails_in_every_study():
    columns = changed(design("two-column-wells"), schemes__1__riser__length="10 m").solve()
    assert "submergence[four small pumps, night]" in failed(columns) and columns.results.best == "one large pump"
    circle = changed(paper("well-field"), circle__pump__riser__length="8 m", mappings=None).solve()
    assert "submergence[wells on the circle]" in failed(circle)
    audit = changed(design("energy-audit"), wells__0__static_depth="10 m", wells__0__pump_depth="30 m").solve()
    assert check(audit, "submergence[1]").value == pytest.approx(30 - 10 - 58 / 2.1) and "submergence[1]" in failed(
        audit
    )
    assert "submergence" in failed(changed(design("reagent-circulation"), well__specific_capacity="0.2 m2/h").solve())


def test_a_pump_that_only_todays_schedule_uncovers_fails():
    """Alone, W1 meets less head, gives more and draws its level further down."""
    case = changed(design("well-field"), demand__night__running=["W1"], wells__W1__pumps__0__depth="26.8 m")
    assert "submergence[W1, night, today]" in failed(case.solve()) and "submergence[W1]" not in failed(case.solve())


def test_sets_and_layouts_keep_the_main_full():
    ground = [{"name": f"K{index}"} for index in range(6)] + [{"name": "K6", "elevation": "198.5 m"}]
    outcome = changed(design("well-field"), nodes=ground, candidates=None).solve()
    assert "pressure[K6, night, today]" in failed(outcome)
    assert all(not best.failed for best in outcome.results.schedule.best.values())
    assert outcome.results.schedule.energy > design("well-field").solve().results.schedule.energy


def test_a_siphon_holds_no_more_than_the_air_can():
    case = changed(verdict("saddle-curve"), wells__0__static_depth="55 m", wells__0__pumps__0__riser__length="80 m")
    assert not changed(case, outlet__head="92 m").solve().failed
    assert failed(changed(case, outlet__head="85 m").solve()) == {"vacuum[BH1]"}


@pytest.mark.parametrize(("study", "total"), [("two-column-wells", 10_600), ("well-field", 10_900)])
def test_a_schedule_longer_than_a_year(study, total):
    outcome = changed(design(study), demand__1__hours="7000 h").solve()
    assert "schedule" in failed(outcome) and check(outcome, "schedule").value == pytest.approx(total * HOUR)


def test_a_jet_pump_that_cannot_lift_or_would_cavitate():
    """The heads are an independent recomputation's; the drop is by hand, with the slurry's density."""
    report = Report(verdict("sand-low-water"))
    opinion = report.results.rigs["main"].second_opinion
    assert failed(report.outcome) == {"head", "cavitation"} and "should not be built" in str(
        sand_removal.answer(report)
    )
    assert (opinion.head, opinion.head_needed) == pytest.approx((34.1, 40.0), abs=0.05)
    assert opinion.suction_drop == pytest.approx(1.08 * 1.12 * opinion.annulus_velocity**2 / 19.62)
    assert opinion.boiling_drop == pytest.approx(6 + (101_325 - 1228) / 9810, abs=1e-3)
    assert report.results.rigs["main"].greatest_depth is None
    options = changed(design("sand-removal"), static_depth="36 m").solve().results.candidates
    assert not any(option.rank for option in options) and all("cavitation" in str(one.reasons) for one in options)


def test_a_pump_gives_pressure_and_a_dense_reagent_less_head():
    outcome = verdict("reagent-dense").solve()
    assert outcome.results.pump_out.flow == 0 and "delivers[pumping out]" in failed(outcome)
    in_metres = {
        f"pump__curve__points__{i}__head": f"{bar * 1e5 / 1150 / 9.81:.9f} m"
        for i, bar in enumerate([6.7, 5.3, 3.2, 0.5])
    }
    by_hand = changed(verdict("reagent-dense"), well__static_depth="40 m", **in_metres)
    assert outcome.results.circulation.flow == pytest.approx(by_hand.solve().results.circulation.flow)
    assert warned(by_hand.solve(), "share") == [pytest.approx((1 - 1000 / 1150,))] and not warned(outcome, "share")


def test_a_pressure_stays_one_under_a_tolerance():
    case = changed(
        verdict("reagent-dense"), tolerances=[{"input": "pump.curve.points.*.head", "plus_minus": "1 %"}], samples=16
    )
    assert uncertainty(case).intervals["circulation_flow"].nominal == pytest.approx(
        case.solve().results.circulation.flow
    )


def test_a_dense_column_and_the_drawdown_cost_npsh():
    """Hydrostatics by hand, from the water outside to the intake and up the line."""
    results = changed(verdict("reagent-deep-filter"), well__specific_capacity="3 m2/h").solve().results
    for mode, drawdown in ((results.circulation, 0), (results.pump_out, results.pump_out.flow * HOUR / 3)):
        at_intake = results.air_pressure + 9810 * (49.2 - drawdown)
        assert mode.npsh_available == pytest.approx(
            (at_intake - results.vapour_pressure) / (1100 * 9.81) - 50 - mode.suction_loss
        )
        lift = 33 + 2 + 49.2 - (49.2 - drawdown) / 1.1 if drawdown else 0
        assert mode.head == pytest.approx(lift + sum(mode.losses.values()))
    assert results.circulation.npsh_available == pytest.approx(0, abs=0.1)


def spared(flow):
    """The clogged main's loss as the square of the flow, less Shevelev's for plastic."""
    return 12 * (flow / 120) ** 2 - 0.685e-3 * (flow / HOUR / (math.pi * 0.01)) ** 1.774 / 0.2**1.226 * 300


@pytest.mark.parametrize(("given", "together"), [(None, 800), ("800 h", 800), ("100 h", 100)])
def test_a_shared_pipe_saves_by_the_hours_run_together(given, together):
    outcome = changed(verdict("audit-shared"), pipes__0__hours_together=given).solve()
    spells = ((120, together), (40, 8000 - together), (80, 800 - together))
    energy = sum(9810 * flow * spared(flow) * hours for flow, hours in spells) / (0.7 * 0.85)
    (measure,) = outcome.results.measures
    assert (measure.energy, measure.payback / YEAR) == pytest.approx((energy, 15_000 / (0.2 * energy / KWH)))
    assert not measure.recommended and bool(warned(outcome, "name", "most", "least")) == (given is None)


def test_hours_together_must_fit_the_wells_hours():
    cause = refused(verdict("audit-shared"), pipes__0__hours_together="0 h")["pipes[0].hours_together"]
    assert re.findall(r"\d+", cause) == ["34", "800"]


def test_a_measure_that_loses_energy_is_not_recommended():
    report = Report(verdict("audit-fixed"))
    assert report.results.measures[0].fixed_speed_energy < 0 and report.results.energy == 0
    assert failed(report.outcome) == {"fixed-speed-saving[regenerate well A]"}
    assert "Worth doing" not in str(energy_audit.answer(report)) and warned(report.outcome, "now", "best")


def test_the_headline_totals_the_recommended_measures():
    results = changed(design("energy-audit"), longest_payback="3 yr").solve().results
    others = [one for one in results.measures if one.name != "M2"]
    assert [one for one in results.measures if one.recommended] == others
    assert results.energy == pytest.approx(sum(one.energy for one in others))
