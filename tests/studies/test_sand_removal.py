import math

import fluids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.cases import changed, design, failed, paper, said
from tests.studies.messages import refused
from wellmath.studies.sand_removal import jet_pump
from wellmath.studies.sand_removal.circuit import Circuit

PAPER, DESIGN = paper("sand-removal"), design("sand-removal")


def main_rig(case):
    return case.solve().results.rigs["main"]


def test_the_operating_point_by_hand():
    """The paper's equations (11) and (14), with Shevelev's law for plastic."""
    point = PAPER.solve().results.rigs["plastic"].point

    def head(flow, bore, nozzle, zeta):
        velocity, jet = (flow / (math.pi * size**2 / 4) for size in (bore, nozzle))
        return (jet**2 + (zeta - 1) * velocity**2) / 19.62 - 25 + 0.685e-3 * velocity**1.774 / bore**1.226 * 60

    supply_zeta = 0.56 + 0.25 * (1 / 0.615 - 1) ** 2 * 2.62**4 + 0.09 * (26.2 / 6.8) ** 4
    assert head(point.supply_flow, 0.0262, 0.0068, supply_zeta) - 1 == pytest.approx(point.head)
    assert head(point.jetting_flow, 0.0162, 0.007, 0.05 + 0.09 * (16.2 / 7) ** 4) == pytest.approx(point.head)
    assert 163 * (4 - (point.flow / 0.00284) ** 2) / 3 == pytest.approx(point.head)


def test_table_1_of_the_paper():
    pump = jet_pump.design(PAPER.inputs, PAPER.inputs.rigs[0], 0.00189)
    assert (round(pump.suction_velocity, 1), round(pump.mixing_velocity, 1), round(pump.chamber_bore, 4)) == (
        4.2,
        41.6,
        0.0086,
    )


@given(st.floats(0, 500))
def test_throttling_the_valve_moves_flow_to_the_jet_pump(loss):
    site = changed(DESIGN, jetting__valve_loss=f"{loss:.3f}").inputs
    throttled, shut = (Circuit(site, site.rigs[0]).operate(valve_open) for valve_open in (True, False))
    tighter = Circuit(site.but(jetting=site.jetting.but(valve_loss=loss + 5)), site.rigs[0]).operate(True)
    assert throttled.supply_flow < tighter.supply_flow < shut.supply_flow
    assert throttled.jetting_flow > tighter.jetting_flow > shut.jetting_flow == 0


def test_the_peak_pressure_is_the_greatest_along_the_pipe():
    """Inside less outside, a centimetre at a time."""
    state, along = main_rig(DESIGN), np.linspace(0, 48, 4801)
    depth, velocity = np.minimum(along, 43.5), state.point.supply_flow / (math.pi * 0.031**2 / 4)
    across = state.point.head + depth - 0.685e-3 * velocity**1.774 / 0.031**1.226 * along - np.maximum(depth - 16.5, 0)
    assert state.peak_pressure["supply"] == pytest.approx(9810 * across.max()) and along[
        across.argmax()
    ] == pytest.approx(16.5)


def test_at_the_greatest_depth_the_lift_equals_the_depth():
    depth = main_rig(DESIGN).greatest_depth
    lengths = {f"rigs__0__{line}__length": f"{depth + 6:.6f} m" for line in ("supply", "jetting", "slurry")}
    assert main_rig(
        changed(DESIGN, rigs__0__well_depth=f"{depth:.6f} m", **lengths)
    ).jet_pump.useful_lift == pytest.approx(depth, abs=1e-3)


def test_the_second_opinion_against_a_momentum_balance_by_hand_and_against_fluids():
    site, rig = PAPER.inputs, PAPER.inputs.rigs[0]
    pump = jet_pump.design(site, rig, 0.00189)
    opinion = jet_pump.second_opinion(site, rig, 0.00189)
    nozzle, chamber, outlet = (math.pi * size**2 / 4 for size in (0.0068, pump.chamber_bore, 0.0408))
    jet, drawn, mixed = 0.00189 / nozzle, 0.27 * 0.00189 / (chamber - nozzle), 1.27 * 0.00189 / chamber
    density = (1000 + 0.27 * 1037) / 1.27
    mixing = (1000 * nozzle * jet**2 + 1037 * (chamber - nozzle) * drawn**2) / chamber - density * mixed**2
    rise = -1.1 * 1037 * drawn**2 / 2 + mixing + density * mixed**2 / 2 * (1 - 0.3 - (chamber / outlet) ** 2)
    assert (opinion.head, opinion.annulus_velocity) == pytest.approx((rise / 9810, drawn))
    direct = fluids.liquid_jet_pump(
        1000,
        1037,
        0.09,
        0.1,
        0.15,
        0.15,
        0.0068,
        pump.chamber_bore,
        0.0408,
        0.00189,
        0.27 * 0.00189,
        P2=4e6,
        nozzle_retracted=False,
    )
    assert opinion.head == opinion.head_if_flush == pytest.approx((direct["P5"] - 4e6) / 9810)


def test_a_fine_grain_settles_by_stokes_law():
    velocity = changed(DESIGN, sand__grain="0.02 mm").solve().results.settling_velocity
    assert velocity == pytest.approx(1650 * 9.81 * 2e-5**2 / (18 * 1.3e-3), rel=2e-3)


def test_each_check_can_fail():
    assert not DESIGN.solve().failed
    assert failed(PAPER.solve()) == {"supply-pressure[plastic]", "supply-valve-shut-pressure[plastic]", "lift[steel]"}
    assert failed(changed(DESIGN, rigs__0__slurry__diameter="90 mm").solve()) == {"settling"}
    assert "pump-range" in failed(
        changed(DESIGN, jet_pump__nozzle="13 mm", jetting__nozzle="14 mm", rigs__0__jetting__diameter="40 mm").solve()
    )


def test_warnings():
    assert "stand-in" in said(PAPER.solve())
    assert "`pressure_rating`" in str(PAPER.solve().not_checked) and not DESIGN.solve().not_checked


def test_candidates_that_pass_come_first_by_price():
    options = DESIGN.solve().results.candidates
    prices = [option.price for option in options if option.rank]
    assert (
        len(options) == 12
        and len(prices) > 1
        and prices == sorted(prices) == [one.price for one in options[: len(prices)]]
    )
    assert all(bool(option.reasons) != bool(option.rank) for option in options)


def test_refusals():
    assert "rigs[0].slurry.length" in refused(DESIGN, rigs__0__well_depth="60 m")
    assert "rigs[0].well_depth" in refused(DESIGN, static_depth="45 m")


def test_results_found_off_the_catalogues_range_say_so():
    points = DESIGN.data["inputs"]["rigs"][0]["pump"]["curve"]["points"]
    outcome = changed(
        DESIGN, rigs__0__pump__curve__points=[{"flow": "3.3 L/s", "head": "128.4 m"}, *points[2:]]
    ).solve()
    assert not outcome.failed and "extrapolated" not in said(DESIGN.solve())
    assert "valve shut is extrapolated" in said(outcome) and "greatest depth is extrapolated" in said(outcome)
    assert "curve is not known there" in str(outcome.not_checked)
    assert "supply-valve-shut-pressure" not in [check.id for check in outcome.checks]
