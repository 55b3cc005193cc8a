from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.cases import HOUR, KWH, changed, design, failed, paper
from tests.studies.messages import refused, unsolved
from wellmath.equations import Equation, basics
from wellmath.studies.two_column_wells.regimes import Installation

PAPER, DESIGN = paper("two-column-wells"), design("two-column-wells")


def test_the_papers_four_options():
    single, double = PAPER.solve().results.schemes.values()
    flows = [regime.pump_flow[0] * 1000 for regime in (single.regimes["full"], *double.regimes.values())]
    assert [round(flow, 2) for flow in flows] == [17.7, 4.34, 5.43, 5.6]


@given(st.integers(1, 6), st.integers(1, 4))
def test_the_network_solver_equals_the_papers_quadratic_for_any_wells_and_columns(wells, columns):
    """Closed form in L/s, as the paper writes it."""
    case = changed(PAPER, schemes__1__wells=6, schemes__1__columns=4, schemes__1__operation__0__pumps=[columns] * wells)
    regime = case.solve().results.schemes["two-column"].regimes["full"]
    quadratic = 1.2217 + 0.0009294 * 35 + 0.0001729 * 100 * columns**2 + (0.003065 + 0.0245) * (wells * columns) ** 2
    expected = max(np.roots([quadratic, 1.8 * columns - 1.5074, 20 - 62.38])) / 1000
    assert [*regime.pump_flow, regime.quadratic_flow] == pytest.approx([expected] * (wells + 1), rel=1e-6)


def test_unequal_wells_have_no_quadratic_and_the_busier_well_gives_less_a_pump():
    regime = (
        changed(PAPER, schemes__1__operation__0__pumps=[1, 2]).solve().results.schemes["two-column"].regimes["full"]
    )
    assert regime.quadratic_flow is None and regime.pumps == [2, 1]
    assert regime.flow == pytest.approx(2 * regime.pump_flow[0] + regime.pump_flow[1])
    assert regime.pump_flow[0] < regime.pump_flow[1]


@pytest.mark.parametrize("limit", [28, 8.2])
def test_the_chosen_pumps_are_the_best_of_every_set_solved_alone(limit):
    site = changed(DESIGN, max_drawdown=f"{limit} m")
    installation = Installation(site.inputs, site.inputs.schemes[1])
    chosen = site.solve().results.schemes["four small pumps"].least_energy
    for demand in site.inputs.demand:
        every = [installation.regime(demand, list(counts)) for counts in product(range(3), repeat=2) if any(counts)]
        best = min(
            (one for one in every if one.flow >= demand.flow and one.drawdown <= limit),
            key=lambda one: one.energy,
            default=None,
        )
        assert chosen[demand.name] == best


def test_total_cost_is_capital_plus_discounted_bills_and_decides():
    year = DESIGN.solve().results.schemes["four small pumps"]
    assert year.total_cost == pytest.approx(196_000 + sum(year.energy / KWH * 0.32 / 1.06**n for n in range(1, 21)))
    assert changed(DESIGN, schemes__1__capital=900_000).solve().results.best == "one large pump"


def test_a_scheme_that_fails_a_check_is_not_recommended():
    outcome = changed(DESIGN, schemes__1__capital=900_000, max_drawdown="20 m").solve()
    assert outcome.results.best == "four small pumps" and "drawdown[one large pump, peak]" in failed(outcome)


def test_a_pump_that_cannot_lift_the_water():
    reason = unsolved(changed(PAPER, lift="80 m"))
    assert (reason["head"], reason["needed"]) == pytest.approx((74.424, 90))


def test_a_students_drawdown_law_is_used_and_differentiated():
    """Closed form: C·Q² in the well adds C to the quadratic's leading coefficient."""
    law = Equation(basics.s, basics.DRAWDOWN.right + 30_000 * basics.Q**2)
    flow = PAPER.solve(drawdown=law).results.schemes["single-column"].regimes["full"].flow
    assert flow == pytest.approx(max(np.roots([80_900 + 39_019 + 30_000, HOUR / 2 - 848.6, 20 - 74.424])))


def test_refusals():
    cause = refused(PAPER, schemes__1__operation__0__pumps=[3])["schemes[1].operation[0].pumps"]
    assert "2 wells" in cause and "2 columns" in cause
    assert "'full'" in refused(PAPER, schemes__1__operation__0__demand="ful")["schemes[1].operation[0].demand"]
