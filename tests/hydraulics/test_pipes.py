import math

import fluids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.random_fields import EVERY_LAW, random_pipe
from wellmath.hydraulics.pipes import LossTable, Pipe, Segment


def flow_at(velocity, bore):
    return velocity * math.pi * bore**2 / 4


@pytest.mark.parametrize(("bore", "printed"), [(0.083, 929.4), (0.114, 172.9), (0.133, 76.36), (0.158, 30.65)])
def test_used_steel_gives_the_two_column_papers_resistances(bore, printed):
    assert Segment(1, bore, "steel").specific_resistance(flow_at(2, bore)) == pytest.approx(printed, rel=2e-3)


def test_plastic_gives_the_reagent_papers_resistance():
    assert Segment(1, 0.0194, "plastic").specific_resistance(flow_at(1, 0.0194)) == pytest.approx(984_900, rel=1e-3)


def test_used_pipe_takes_the_larger_branch():
    """Closed forms of Shevelev's two branches."""
    pipe = Pipe((Segment(1, 0.2, "cast-iron"),))
    assert pipe.loss(flow_at(0.5, 0.2)) == pytest.approx(0.912e-3 * (1 + 0.867 / 0.5) ** 0.3 * 0.5**2 / 0.2**1.3)
    assert pipe.loss(flow_at(1.5, 0.2)) == pytest.approx(1.07e-3 * 1.5**2 / 0.2**1.3)
    assert pipe.loss(flow_at(1.2 + 1e-9, 0.2)) == pytest.approx(pipe.loss(flow_at(1.2 - 1e-9, 0.2)))


@given(st.floats(1, 7), st.floats(0, 0.02))
def test_darcy_weisbach_against_fluids(log_reynolds, relative_roughness):
    reynolds, bore = 10**log_reynolds, 0.15
    velocity = reynolds * 1.3e-6 / bore
    loss = Pipe((Segment(100, bore, "roughness", relative_roughness * bore),)).loss(flow_at(velocity, bore))
    factor = loss / (100 / bore * velocity**2 / (2 * 9.81))
    assert factor == pytest.approx(fluids.Churchill_1977(reynolds, relative_roughness), rel=1e-9)
    if not 2000 < reynolds < 1e4:
        # Colebrook's equation, or 64/Re.
        assert factor == pytest.approx(fluids.friction_factor(reynolds, relative_roughness), rel=0.025)


def test_local_loss_against_fluids():
    pipe = Pipe((Segment(1, 0.1, "specific_resistance", 0.0, local_loss=3.5),))
    assert pipe.loss(flow_at(2, 0.1)) == pytest.approx(fluids.head_from_K(3.5, 2, g=9.81))


@given(st.integers(0, 10**6), st.floats(1e-5, 0.2))
def test_loss_is_odd_and_additive_and_its_slope_is_its_derivative(seed, flow):
    pipe = random_pipe(np.random.default_rng(seed), EVERY_LAW, (5, 500), (0.05, 0.5))
    loss, slope = LossTable([pipe]).evaluate(np.array([[flow, -flow, flow * (1 + 1e-7), 0.0]]))
    assert loss[0, 1] == -loss[0, 0] < 0 == loss[0, 3]
    assert loss[0, 0] == pytest.approx(sum(Pipe((segment,)).loss(flow) for segment in pipe.segments))
    assert slope[0, 0] == pytest.approx((loss[0, 2] - loss[0, 0]) / (flow * 1e-7), rel=1e-4)
