"""A report's replacements hold with no `with report:`, and a replacement's constant can be swept."""

import pytest

import wellmath
from tests.cases import changed, three_wells
from wellmath.equations import Equation, basics, quantity
from wellmath.report import Report
from wellmath.report.sweep_chart import sweep_chart

C = quantity("C", "s2/m5", "coefficient of well loss")
LAW = Equation(basics.s, basics.DRAWDOWN.right + C * basics.Q**2)


def test_all_that_is_computed_follows_the_report():
    case, plain = three_wells(), three_wells().solve().results.total_flow
    well = case.inputs.wells[0]
    before = well.own_drawdown(0.01)
    report = Report(case, replacing={basics.DRAWDOWN: LAW.where(C=9000)})
    assert well.own_drawdown(0.01) == pytest.approx(before + 0.9)
    assert case.solve().results.total_flow == plain != report.results.total_flow
    del report
    assert well.own_drawdown(0.01) == before


@pytest.mark.parametrize(("key", "law"), [("C", LAW), (C, LAW.where(C=1)), ("replacing.C", LAW)])
def test_a_constant_is_an_axis(key, law):
    """Against the same loss given as each well's `well_loss`."""
    vary = {key: "0 s2/m5..9000 s2/m5:2", "inputs.outlet.head": "230 m;235 m"}
    swept = wellmath.sweep(three_wells(), vary, replacing={basics.DRAWDOWN: law})
    expected = [
        changed(three_wells(), **{"wells__*__well_loss": loss, "outlet__head": head}).solve().results.total_flow
        for loss in ("0 s2/m5", "9000 s2/m5")
        for head in ("230 m", "235 m")
    ]
    assert [point.outputs["total_flow"] for point in swept.points] == pytest.approx(expected)
    assert swept.rows()[-1]["C [s2/m5]"] == 9000 and sweep_chart(swept, "en", "png")
