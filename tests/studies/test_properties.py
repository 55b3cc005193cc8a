"""What holds for any input: energy is conserved, nothing is over 100 % efficient, pumps are under water, and a worse
input never improves the verdict."""

from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests.cases import changed, design, failed
from wellmath import NoSolutionError
from wellmath.schema import paths
from wellmath.study.scope import WITHOUT_SEARCHES

WEIGHT = 9810


def inputs_of(study):
    return design(study).inputs.without_searches()


def scaled(study, factors):
    """The example with the numbers at these paths multiplied."""
    case = design(study)
    by_path = {path: factor for typed, factor in factors.items() for path in paths.expand(case.inputs, typed)}
    inputs = paths.rewritten(inputs_of(study), lambda path, value: value * by_path[path] if path in by_path else value)
    return replace(case, inputs=inputs)


def solved(study, factors):
    try:
        return scaled(study, factors).solve(scope=WITHOUT_SEARCHES)
    except NoSolutionError:
        return None


def around(*names, spread=0.4):
    return st.fixed_dictionaries({name: st.floats(1 - spread, 1 + spread) for name in names})


FIELDS = around("wells.*.specific_capacity", "wells.*.static_depth", "pipes.*.diameter", "wells.W1.pumps.0.speed")
COLUMNS = around("static_depth", "lift", "specific_capacity", "schemes.*.riser.length")
REAGENTS = around("reagent.density", "suction.diameter", "well.static_depth", "pump_height", spread=0.3)
JETS = around(
    "static_depth", "jet_pump.nozzle", "jet_pump.entrainment", "jet_pump.mixing_loss", "sand.slurry_density", spread=0.3
)
AUDITS = around("wells[1].hours", "wells[2].hours", "wells[1].flow", "pipes.M2.measured_loss", spread=0.2)


@given(FIELDS)
def test_a_fields_pumps_give_the_power_that_lift_and_losses_take(factors):
    field = scaled("well-field", factors).inputs
    outcome = solved("well-field", factors)
    state = outcome.results
    given = sum(pump.flow * pump.head for pump in state.pumps.values() if pump.flow)
    taken = state.total_flow * state.heads[field.outlet.node] + sum(p.flow * p.head_loss for p in state.pipes.values())
    for well, found in zip(field.wells, state.wells.values(), strict=True):
        losses = well.line.pipe().loss(found.flow) + well.pumps[0].riser.pipe().loss(found.flow)
        taken += found.flow * (losses - found.dynamic_level)
        dry = found.dynamic_depth > well.pumps[0].riser.length
        (submergence,) = [check for check in outcome.checks if check.key == f"submergence[{well.name}]"]
        assert submergence.value == pytest.approx(well.pumps[0].riser.length - found.dynamic_depth)
        assert not (dry and submergence.passed)
    assert given == pytest.approx(taken, rel=1e-6)
    assert state.power is None or state.power > WEIGHT * given


@settings(max_examples=15)
@given(COLUMNS)
def test_a_scheme_that_passes_has_its_pumps_under_water_and_pays_for_its_lift(factors):
    site, outcome = scaled("two-column-wells", factors).inputs, solved("two-column-wells", factors)
    assume(outcome)
    for scheme, year in zip(site.schemes, outcome.results.schemes.values(), strict=True):
        for regime in year.regimes.values():
            assert (
                regime.electric_power > regime.hydraulic_power > WEIGHT * regime.flow * (site.static_depth + site.lift)
            )
            assert regime.submergence == pytest.approx(scheme.riser.length - site.static_depth - regime.drawdown)
            assert not (year.passes and regime.submergence < 0)


@given(REAGENTS)
def test_a_reagent_pumps_head_is_its_lift_and_losses(factors):
    rig, outcome = scaled("reagent-circulation", factors).inputs, solved("reagent-circulation", factors)
    circulation, pump_out = outcome.results.circulation, outcome.results.pump_out
    head = rig.pump.curve.curve().head
    assert head(circulation.flow) == pytest.approx(sum(circulation.losses.values()))
    assert head(pump_out.flow) >= (rig.well.static_depth + rig.tank_height + sum(pump_out.losses.values())) * (1 - 1e-9)
    assert circulation.npsh_available < outcome.results.air_pressure / (rig.reagent.density * 9.81) - rig.pump_height


@settings(max_examples=15)
@given(JETS)
def test_a_jet_pump_gives_out_less_than_its_jet_brings(factors):
    site, outcome = scaled("sand-removal", factors).inputs, solved("sand-removal", factors)
    state = outcome.results.rigs["main"]
    brought = state.point.supply_flow * state.jet_pump.jet_velocity**2 / 19.62
    assert max(state.second_opinion.head, state.jet_pump.head) * state.jet_pump.mixed_flow < brought
    if state.second_opinion.head < site.static_depth + site.tank_height:
        assert outcome.failed


def test_a_jet_pump_that_cannot_raise_the_water_to_the_tank_fails():
    """The random cases above may never reach this."""
    factors = {"jet_pump.entrainment": 3.0, "static_depth": 2.2}
    site, outcome = scaled("sand-removal", factors).inputs, solved("sand-removal", factors)
    assert outcome.results.rigs["main"].second_opinion.head < site.static_depth + site.tank_height
    assert "lift" in failed(outcome)


@given(AUDITS, st.floats(0, 1))
def test_a_shared_pipe_saves_less_the_less_its_wells_overlap(factors, share):
    case = scaled("energy-audit", factors)
    wells, (first, shared) = case.inputs.wells[1:3], case.inputs.pipes
    least, most = max(0, sum(well.hours for well in wells) - case.inputs.period), min(well.hours for well in wells)
    apart = replace(
        case, inputs=case.inputs.but(pipes=[first, shared.but(hours_together=least + share * (most - least))])
    )
    some, full = (next(m for m in one.solve().results.measures if m.name == "M2") for one in (apart, case))
    burnt = sum(WEIGHT * w.flow * shared.measured_loss * w.hours / (w.efficiency * w.motor_efficiency) for w in wells)
    assert 0 < some.energy <= full.energy * (1 + 1e-9) < burnt
    for well in wells:
        assert sum(s.hours for s in apart.solve().results.pipes["M2"].spells if well.name in s.wells) == pytest.approx(
            well.hours
        )


RAISED, LOWERED = 1, -1
CASES = {
    "well-field": FIELDS,
    "two-column-wells": COLUMNS,
    "reagent-circulation": REAGENTS,
    "sand-removal": JETS,
    "energy-audit": AUDITS,
}
# An input, the way in which it gets worse, and the id of the check that must feel it.
WORSE = [
    ("well-field", "wells.*.pumps.0.riser.length", LOWERED, "submergence"),
    ("well-field", "wells.*.max_drawdown", LOWERED, "drawdown"),
    ("well-field", "limits.min_submergence", RAISED, "submergence"),
    ("two-column-wells", "demand.*.flow", RAISED, "demand"),
    ("two-column-wells", "demand.*.hours", RAISED, "schedule"),
    ("two-column-wells", "max_drawdown", LOWERED, "drawdown"),
    ("two-column-wells", "min_submergence", RAISED, "submergence"),
    ("reagent-circulation", "reagent.density", RAISED, "npsh"),
    ("reagent-circulation", "pump_height", RAISED, "npsh"),
    ("reagent-circulation", "well.altitude", RAISED, "npsh"),
    ("reagent-circulation", "suction.length", RAISED, "npsh"),
    ("reagent-circulation", "pump.npsh_required", RAISED, "npsh"),
    ("sand-removal", "jet_pump.mixing_loss", RAISED, "lift"),
    ("sand-removal", "jet_pump.suction_loss", RAISED, "lift"),
    ("sand-removal", "sand.grain", RAISED, "settling"),
    ("sand-removal", "rigs.0.supply.pressure_rating", LOWERED, "supply-pressure"),
    ("energy-audit", "wells[0].cost", RAISED, "payback"),
    ("energy-audit", "economics.tariff", LOWERED, "payback"),
    ("energy-audit", "wells[1].capacity_after", LOWERED, "saving"),
    ("energy-audit", "longest_payback", LOWERED, "payback"),
]


@pytest.mark.parametrize(("study", "path", "way", "check_id"), WORSE)
@settings(max_examples=4)
@given(data=st.data())
def test_a_worse_input_narrows_its_checks_margin_and_never_improves_the_verdict(study, path, way, check_id, data):
    factors = data.draw(CASES[study])
    worse = factors | {path: factors.get(path, 1) * data.draw(st.floats(1.01, 1.2)) ** way}
    before, after = solved(study, factors), solved(study, worse)
    assume(before and after)  # hypothesis fails the test if too few cases have a solution
    margins = {check.key: check.margin for check in before.checks if check.id == check_id}
    assert any(check.margin < margins[check.key] for check in after.checks if check.key in margins)
    assert after.failed or not before.failed


def test_the_property_tests_change_what_a_file_would():
    by_file = changed(design("well-field"), outlet__head="200 m").solve().results.total_flow
    assert solved("well-field", {"outlet.head": 200 / 196}).results.total_flow == pytest.approx(by_file)
