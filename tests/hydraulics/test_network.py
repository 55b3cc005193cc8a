from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.random_fields import random_field
from wellmath.errors import NotConvergedError
from wellmath.hydraulics.network import Network, newton
from wellmath.hydraulics.network.balance import Balance
from wellmath.hydraulics.network.field import Field, Link, Pump, Well, thiem_coupling
from wellmath.hydraulics.pipes import Pipe, fixed_resistance
from wellmath.hydraulics.pumps import PumpCurve

HUMPED = PumpCurve(a=1e5, b=3000, c=50)
seeds = st.integers(0, 10**6)


def lone_well(curve, lift, resistance=0.0):
    return Field((Well("out", 0.0, 1e-3, Pipe(), (Pump(curve, Pipe()),)),), (), "out", lift, resistance)


def test_a_humped_pump_takes_its_stable_point_and_is_flagged_if_it_cannot_start():
    """Closed form: 50 + 3000 Q − 10⁵ Q² = 57.5 + 1000 Q has the roots 0.005 and 0.015."""
    network = Network(lone_well(HUMPED, 57.5))
    solution = network.solve()
    assert solution.pump_flow[0, 0] == pytest.approx(0.015)
    assert network.cannot_start(solution) == [0]


def test_a_pump_above_its_shutoff_head_can_start_if_the_losses_vanish_at_rest():
    network = Network(lone_well(HUMPED, 49.9, resistance=3e5))
    solution = network.solve()
    assert solution.pump_head[0, 0] > HUMPED.c
    assert solution.pump_flow[0, 0] == pytest.approx(max(np.roots([4e5, -2000, -0.1])))
    assert network.cannot_start(solution) == []


def test_a_weak_pump_delivers_exactly_nothing():
    solution = Network(lone_well(HUMPED, 61)).solve()
    assert (solution.pump_flow[0, 0], solution.head_shortfall[0, 0]) == (0, pytest.approx(11))


def test_parallel_pipes_share_by_the_root_of_their_resistances_and_a_dead_end_carries_nothing():
    links = (
        Link("a", "out", fixed_resistance(1e4)),
        Link("out", "a", fixed_resistance(4e4)),
        Link("a", "end", fixed_resistance(1)),
    )
    field = lone_well(HUMPED, 20)
    solution = Network(replace(field, wells=(replace(field.wells[0], node="a"),), links=links)).solve()
    assert solution.link_flow[:, 0] == pytest.approx(solution.well_flow[0, 0] * np.array([2 / 3, -1 / 3, 0]))


def test_two_equal_wells_interfere_as_thiem_says():
    """Closed form: each sees 1/q + ln(R/r)/(2πT) per unit of its own flow."""
    field = lone_well(PumpCurve(1e5, 0, 50), 20)
    coupling = thiem_coupling(np.array([[0, 0], [60, 80], [9000, 0]]), transmissivity=0.002, radius_of_influence=700)
    flows = Network(replace(field, wells=field.wells * 3, coupling=coupling)).solve().well_flow[:, 0]
    near, far = (max(np.roots([1e5, 1000 + extra, -30])) for extra in (np.log(7) / (2 * np.pi * 0.002), 0))
    assert flows == pytest.approx([near, near, far])


@given(seeds, st.booleans())
def test_the_answer_is_stable(seed, thiem):
    """The Jacobian of the free flows, by finite differences, has no negative eigenvalue."""
    field = random_field(seed, thiem=thiem)
    balance, solution = Balance(field), Network(field).solve()
    flow = np.vstack([solution.pump_flow, solution.link_flow[balance.tree.chords]])
    free = np.flatnonzero((flow[:, 0] > 1e-6) | (np.arange(len(flow)) >= balance.pumps))
    nudge, lift = 1e-7 * np.eye(len(flow))[:, free], field.outlet_head - balance.static_levels
    jacobian = (balance.evaluate(flow + nudge, lift).residual - balance.evaluate(flow - nudge, lift).residual)[
        free
    ] / 2e-7
    assert min(np.linalg.eigvalsh((jacobian + jacobian.T) / 2), default=0) > -1e-3


@given(seeds, st.booleans(), st.booleans())
def test_a_batch_equals_its_scenarios_solved_alone(seed, hard, switched):
    field, random = random_field(seed, hard=hard), np.random.default_rng(seed)
    network, pumps = Network(field), sum(len(well.pumps) for well in field.wells)
    levels = random.uniform(185, 205, (len(field.wells), 12))
    running = random.random((pumps, 12 if switched else 1)) > 0.3
    together = network.solve(static_levels=levels, running=running).pump_flow
    for index in (0, 11):
        alone = network.solve(static_levels=levels[:, index], running=running[:, index * switched]).pump_flow
        assert together[:, index] == pytest.approx(alone[:, 0], abs=1e-7)


def test_a_batch_larger_than_a_chunk_follows_the_closed_form():
    levels = np.linspace(-15, 15, 30_000)
    flows = Network(lone_well(PumpCurve(1e5, 0, 50), 40)).solve(static_levels=levels[None]).well_flow[0]
    assert flows == pytest.approx(
        np.maximum(0, (-1000 + np.sqrt(np.maximum(0, 1e6 + 4e5 * (10 + levels)))) / 2e5), abs=1e-8
    )


def test_both_linear_solvers_agree_on_a_large_field():
    field = random_field(3, wells=300)
    network = Network(field)
    levels = np.array([[well.static_level] * 20 for well in field.wells])
    assert network.solve(static_levels=levels).pump_flow[:, 7] == pytest.approx(
        network.solve().pump_flow[:, 0], abs=1e-7
    )


def test_an_unconverged_answer_is_never_returned(monkeypatch):
    monkeypatch.setattr(newton, "MAX_ITERATIONS", 2)
    with pytest.raises(NotConvergedError):
        Network(random_field(1)).solve()


def test_a_disconnected_field_and_misshapen_scenarios_are_refused():
    field = lone_well(HUMPED, 20)
    with pytest.raises(ValueError, match="x, y"):
        Network(replace(field, links=(Link("x", "y", Pipe()),)))
    with pytest.raises(ValueError, match=r"static_levels\D+1\b"):
        Network(field).solve(static_levels=np.zeros((5, 1)))
