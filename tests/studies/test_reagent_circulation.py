import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.cases import changed, design, failed, paper, said
from tests.studies.messages import refused, unsolved, warned
from wellmath.report.ledger.comparison import printed_numbers
from wellmath.studies.reagent_circulation.report.ledger import retrace
from wellmath.studies.reagent_circulation.rig import Rig

PAPER, DESIGN = paper("reagent-circulation"), design("reagent-circulation")


def test_the_papers_substitutions_give_its_three_resistances():
    found = retrace(PAPER.inputs, printed_numbers(PAPER.published))
    resistances = [found[f"{name}_resistance"] for name in ("circulation", "pump_out", "suction")]
    assert resistances == pytest.approx([49_629_393, 40_513_507, 13_716_155], abs=1)
    # Closed form: the paper's equations (8) and (9) at its circulation flow.
    assert found["npsh_circulation_flow_stated"] == pytest.approx(10 - 1 - 0.23 - 13_716_155 * (33.3 / 60_000) ** 2)


def test_both_operating_points_by_hand():
    results = PAPER.solve().results

    def loss(flow, length, zeta):
        velocity = flow / (math.pi * 0.0166**2 / 4)
        return (
            0.685e-3 * (1 / 1.3 / velocity) ** 0.226 * velocity**2 / 0.0166**1.226 * length + zeta * velocity**2 / 19.62
        )

    def pump(flow):
        return 29.38 + (15.24 - 29.38) * (flow * 60_000 - 29.93) / (33.3 - 29.93)

    flow = results.circulation.flow
    velocity = flow / (math.pi * (0.203**2 - 0.194**2) / 4)
    gap = (96 / (velocity * 0.009 / 1e-6) * 10 / 0.009 + 0.4) * velocity**2 / 19.62
    assert pump(flow) == pytest.approx(loss(flow, 26.3, 13.8) + gap)
    assert results.circulation.npsh_available == pytest.approx(10 - 1 - 2339.3 / 9810 - loss(flow, 5.3, 10.3), abs=1e-3)
    assert pump(results.pump_out.flow) == pytest.approx(19.2 + loss(results.pump_out.flow, 23.5, 13.02))


@given(st.floats(1e-5, 5e-3))
def test_the_gaps_loss_is_continuous_and_rises(flow):
    rig = Rig(PAPER.inputs)
    assert rig.gap(flow).loss < rig.gap(flow * 1.0001).loss < rig.gap(flow).loss * 1.01


@pytest.mark.parametrize("reynolds", [2300, 4000])
def test_no_jump_where_the_gaps_law_changes(reynolds):
    rig, flow = Rig(PAPER.inputs), reynolds * 1e-6 * math.pi * (0.203 + 0.194) / 4
    assert rig.gap(flow * (1 - 1e-9)).loss == pytest.approx(rig.gap(flow * (1 + 1e-9)).loss, rel=1e-6)


def test_the_correlation_is_used_in_its_range_and_a_warning_given_below_it():
    ((reynolds, law),) = warned(PAPER.solve(), "reynolds", "law")
    assert reynolds < 2000 and "laminar" in str(law) and "blend" not in str(law)
    outcome = changed(PAPER, reagent__viscosity="0.3 mm2/s").solve()
    gap = outcome.results.gap
    assert (
        gap.friction_factor == pytest.approx((0.053 + 1.85 * 11.6 / 9) * gap.reynolds**-0.07) and not outcome.warnings
    )


def test_the_smallest_suction_bore_is_the_boundary_of_the_check():
    bore = DESIGN.solve().results.smallest_suction_bore
    narrower, wider = (
        changed(DESIGN, intake__diameter=f"{size:.7f} m", suction__diameter=f"{size:.7f} m").solve()
        for size in (bore - 2e-5, bore + 2e-5)
    )
    assert (failed(narrower), failed(wider)) == ({"npsh[circulation]"}, set())


def test_no_bore_helps_a_pump_hung_too_high():
    outcome = changed(DESIGN, pump_height="6 m").solve()
    assert outcome.results.smallest_suction_bore is None and "dry-lift" in failed(outcome)


def test_altitude_against_the_standard_atmosphere():
    assert changed(DESIGN, well__altitude="2 km").solve().results.air_pressure == pytest.approx(79_501, rel=1e-4)


@pytest.mark.parametrize(
    "worse",
    [
        {"well__altitude": "1500 m"},
        {"reagent__temperature": "45 °C"},
        {"reagent__density": "1.2 g/cm3"},
        {"reagent__viscosity": "4 сСт"},
    ],
)
def test_what_lowers_the_npsh(worse):
    assert (
        changed(DESIGN, **worse).solve().results.pump_out.npsh_available
        < DESIGN.solve().results.pump_out.npsh_available - 0.2
    )


def test_limits_and_messages():
    assert "casing" in failed(changed(PAPER, well__casing_bore="197 mm").solve())
    assert "pump-range[pumping out]" in failed(PAPER.solve())
    assert "element.diameter" in refused(PAPER, element__diameter="205 mm")
    reason = unsolved(changed(DESIGN, well__static_depth="80 m", discharge__length="90 m"))
    assert str(reason["mode"]) == "pumping out" and reason["head"] > 0


def test_candidates_are_ranked_and_the_others_say_why():
    best, *others = DESIGN.solve().results.candidates
    assert (best.rank, best.pump, best.bores[0], best.price) == (
        1,
        "D-60",
        pytest.approx(0.0326),
        pytest.approx(2900 + 5.2 * 11.6),
    )
    assert not changed(DESIGN, intake__diameter="32.6 mm", suction__diameter="32.6 mm").solve().failed
    assert all("NPSH" in str(option.reasons) or "Flushing" in str(option.reasons) for option in others)


def test_a_smallest_bore_found_off_the_catalogues_range_says_so():
    assert "extrapolated" not in said(DESIGN.solve())
    assert "smallest suction bore is extrapolated" in said(
        changed(DESIGN, pump__curve__points__3={"flow": "60 L/min", "head": "19.5 m"}).solve()
    )
