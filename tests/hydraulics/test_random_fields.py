"""2,000 seeded fields converge, and satisfy continuity and energy as recounted outside the solver."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from tests.random_fields import can_be_supplied, intake, random_field, random_pipe, tabulated, violations
from wellmath.hydraulics.network import Network
from wellmath.hydraulics.network.field import Link


@pytest.fixture(scope="module")
def seeded():
    """Each field is made once, and so are the laws of its pipes."""

    @cache
    def field(seed, tables):
        return tabulated(field(seed, False), seed) if tables else random_field(seed, thiem=seed % 5 == 0)

    yield field
    field.cache_clear()


@pytest.mark.parametrize("first", range(0, 2000, 500))
@pytest.mark.parametrize("tables", [False, True], ids=["parabolas", "tables"])
def test_random_fields(first, tables, seeded):
    met = Counter()
    for seed in range(first, first + 500):
        field = seeded(seed, tables)
        solution = Network(field).solve()
        mass, energy = violations(field, solution)
        assert mass < 1e-12 and energy < 2e-6, seed
        assert solution.head_residual[0] < 2e-6 and solution.mass_residual[0] < 1e-12
        curves = [pump.curve for well in field.wells for pump in well.pumps]
        met["weak pump"] += ((solution.pump_flow == 0) & solution.running).any()
        met["rising curve"] += any(
            0 < flow < curve.peak_flow for flow, curve in zip(solution.pump_flow[:, 0], curves, strict=True)
        )
        met["still pipe"] += (solution.link_flow == 0).any()
    assert min(met.values()) > 25, met


def test_a_field_whose_steps_circle_over_a_hump():
    field = tabulated(random_field(2411), 2411)
    assert violations(field, Network(field).solve())[1] < 2e-6


@pytest.mark.parametrize("first", range(0, 1000, 500))
def test_random_intakes(first, seeded):
    met = Counter()
    for seed in range(first, first + 500):
        field = intake(seeded(seed, seed % 2 == 1), seed)
        solution = Network(field).solve()
        if not solution.supplied[0]:
            assert not can_be_supplied(field), seed
            met["starved draw-off"] += 1
            continue
        mass, energy = violations(field, solution)
        assert mass < 5e-12 and energy < 2e-6, seed
        assert solution.head_residual[0] < 2e-6 and solution.mass_residual[0] < 5e-12
        flows = list(zip(field.links, solution.link_flow[:, 0], strict=True))
        met["shut check valve"] += any(link.check_valve and flow == 0 for link, flow in flows)
        met["outlet that feeds"] += any(link.step and flow < 0 for link, flow in flows)
        met["throttle"] += solution.valve_head.any()
        met["flowing well"] += any(not w.pumps and q > 0 for w, q in zip(field.wells, solution.well_flow, strict=True))
    assert len(met) == 5 and min(met.values()) > 5, met


def test_a_large_mesh_in_a_batch_is_what_each_scenario_is_alone():
    """A batch removes nodes in rounds; one scenario goes to SuperLU."""
    field, random = random_field(3, hard=False, wells=6), np.random.default_rng(0)
    names = [[f"g{row}_{place}" for place in range(16)] for row in range(16)]
    pairs = [
        ("n1", "g0_0"),
        ("n0", "g15_15"),
        *(pair for line in (*names, *zip(*names, strict=True)) for pair in pairwise(line)),
    ]
    links = [Link(*pair, random_pipe(random, ["hazen_williams"], (20, 200), (0.05, 0.3))) for pair in pairs]
    field = replace(field, links=(*field.links, *links), draw_offs=tuple((line[7], 0.002) for line in names))
    running = random.random((sum(len(well.pumps) for well in field.wells), 8)) < 0.6
    together, network = Network(field).solve(running=running), Network(field)
    assert together.head_residual.max() < 2e-6
    assert together.link_flow[:, 3] == pytest.approx(network.solve(running=running[:, 3]).link_flow[:, 0], abs=1e-7)
    assert Network(field, rough=True).solve(running=running).well_flow == pytest.approx(together.well_flow, rel=1e-3)
    assert max(violations(field, network.solve())) < 2e-6
