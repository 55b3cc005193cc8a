"""Step-drawdown tests: Rorabaugh's exponent, and the table as a driller writes it."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq, least_squares

import wellmath
from tests.cases import HOUR, ROOT, changed, design, refusal, verdict
from tests.notebooks import shown
from tests.studies.messages import warned
from wellmath.hydraulics.step_test import fitted

DAY = 24 * HOUR
SHEAHAN = np.array([2180, 3815, 6540, 9811]) / DAY, np.array([2.62, 6.1, 17.22, 42.98])


def steps(*pairs):
    return [{"flow": f"{flow} m3/h", "drawdown": f"{drawdown} m"} for flow, drawdown in pairs]


def test_sheahans_steps_against_scipy_and_his_own_figures():
    flows, drawdowns = SHEAHAN
    start = [80, 30, 2.5]
    found = least_squares(lambda x: (x[0] * flows + x[1] * (flows / flows[-1]) ** x[2]) / drawdowns - 1, start).x
    case = verdict("step-exponent")
    law, outcome = case.inputs.wells[0].law, case.solve()
    assert (law.capacity, law.exponent) == pytest.approx((1 / found[0], found[2]), rel=3e-3)
    # Published: 41.7 m²/h, 2.85 and about 38 %.
    efficiency = outcome.results.wells["W1"].efficiency
    assert (law.capacity * HOUR, law.exponent, efficiency) == pytest.approx((41.7, 2.85, 0.38), rel=0.05)
    assert outcome.warnings == []


@given(st.floats(2, 20), st.floats(2.6, 3.6).map(lambda power: round(power, 2)), st.floats(1.5, 5))
def test_a_law_is_found_again_from_its_own_steps(capacity, exponent, share):
    flows = np.array([15, 30, 50, 70, 90]) / HOUR
    linear = flows / (capacity / HOUR)
    law = fitted(flows, linear + share * linear[-1] * (flows / flows[-1]) ** exponent)
    assert (law.capacity * HOUR, law.exponent) == pytest.approx((capacity, exponent))


def test_the_solver_follows_the_exponent():
    """Against scipy's root of the one well's balance."""
    law = {"specific_capacity": "40 m2/h", "well_loss": "2500 s2/m5", "well_loss_exponent": 2.8}
    law |= {"well_loss_flow": "360 m3/h", "step_test": []}
    case = changed(verdict("step-exponent"), **{f"wells__0__{key}": value for key, value in law.items()})
    flow = brentq(lambda q: 56.293 - 0.000189524 * q**2 - 25 - q / 40 - 25 * (q / 360) ** 2.8, 1, 500)
    assert case.solve().results.total_flow * HOUR == pytest.approx(flow)
    assert "well_loss_flow: missing" in refusal(case, wells__0__well_loss_flow=None)


def test_two_columns_follow_it_too(monkeypatch):
    test = steps(*((flow, round(flow / 6 + 9 * (flow / 60) ** 3, 3)) for flow in (10, 25, 40, 60)))
    case = changed(design("two-column-wells"), specific_capacity=None, step_test=test, tolerances=[])
    regime = next(iter(next(iter(case.solve().results.schemes.values())).regimes.values()))
    flow = regime.pumps[0] * regime.pump_flow[0] * HOUR
    assert regime.drawdown == pytest.approx(flow / 6 + 9 * (flow / 60) ** 3, rel=1e-3)
    assert "Rorabaugh" in shown(case, monkeypatch)


def test_the_report_works_it_out(monkeypatch):
    page = shown(verdict("step-exponent"), monkeypatch)
    assert "Rorabaugh" in page and "| 2.78 |" in page


def test_a_miss_at_a_small_step_is_not_hidden_by_a_large_one():
    case = changed(verdict("step-exponent"), wells__0__step_test=steps((50, 2.0), (150, 3.9), (400, 40)))
    ((miss, share, flow),) = warned(case.solve(), "miss", "share", "flow")
    assert (flow * HOUR, share) == pytest.approx((150, miss / 3.9))


def test_a_sweep_of_one_step_is_as_each_alone():
    case, path = verdict("step-exponent"), "inputs.wells.0.step_test.3.drawdown"
    values = ["30 m", "36 m", "43 m", "50 m"]
    alone = [case.changed({path: one}).solve().results.total_flow for one in values]
    assert [one.outputs["total_flow"] for one in wellmath.sweep(case, {path: values}).points] == pytest.approx(alone)


LEVELS = [
    {"step": at + 1, "flow": f"{flow} m3/h", "level": f"{7 + s} m"}
    for at, (flow, s) in enumerate(((20, 2.1), (40, 4.5), (60, 7.2)))
]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"wells__0__step_test": [{"step": "static", "level": "7 m"}, *LEVELS]},
        {"wells__0__step_test": LEVELS, "wells__0__static_depth": "7 m"},
        {"wells__0__step_test": [{"flow": "0 L/s", "level": "7 m"}, *LEVELS, {"flow": "0 L/s", "level": "7.3 m"}]},
    ],
)
def test_a_drillers_rows(changes):
    """s/Q is 0.105, 0.1125 and 0.12 h/m², on a line that starts at 0.0975."""
    assert changed(verdict("step-static-row"), **changes).inputs.wells[0].capacity * HOUR == pytest.approx(1 / 0.0975)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([{"level": "20 m"}, *LEVELS], "step_test[1]: shows no drawdown"),
        ([{"level": "7 m"}, LEVELS[0] | {"drawdown": "3 m"}, *LEVELS[1:]], "step_test[1].drawdown: "),
        ([{"drawdown": "1 m"}, *LEVELS], "step_test[0].flow: missing"),
        ([LEVELS[0], {"level": "11 m"}, LEVELS[2]], "step_test[1].flow: missing"),
        ([{"level": "7 m"}], "wells[0].step_test: "),
    ],
)
def test_rows_that_cannot_be(rows, words):
    assert words in refusal(verdict("step-static-row"), wells__0__step_test=rows)


def test_steps_of_unequal_length_get_a_warning():
    rows = [row | {"duration": time} for row, time in zip(LEVELS, ("1 h", "1 h", "24 h"), strict=True)]
    outcome = changed(verdict("step-static-row"), wells__0__step_test=rows).solve()
    assert warned(outcome, "least", "most") == [(HOUR, 24 * HOUR)]


def test_a_drillers_sheet():
    """s/Q is 2/3, 3/4 and 5/6 m per L/s, on a line that starts at 7/12."""
    case = wellmath.load(ROOT / "tests" / "data" / "files" / "step-driller.xlsx")
    assert case.inputs.wells[0].capacity == pytest.approx(12e-3 / 7) and case.inputs.warnings == []


def test_a_russian_drillers_table(tmp_path):
    lines = [
        "№ ступени;Продолжительность, ч;Дебит, м3/ч;Динамический уровень, м;Удельный дебит, м2/ч",
        "статический уровень;—;—;7,0;—",
        "1;2;20;9,1;9,5",
        "2;2;40;11,5;8,9",
        "3;2;60;14,2;8,3",
    ]
    (table := tmp_path / "steps.csv").write_text("\n".join(lines), "cp1251")
    case = changed(verdict("step-static-row"), wells__0__step_test=str(table))
    assert case.inputs.wells[0].capacity * HOUR == pytest.approx(1 / 0.0975)
