"""Each step-drawdown test with the law fitted to it."""

from collections.abc import Mapping

import numpy as np

from wellmath.equations import basics
from wellmath.language import phrase
from wellmath.limits.well_loss import efficiency
from wellmath.report.page import Page
from wellmath.report.tables import column
from wellmath.schema.productivity import Productivity
from wellmath.text import Text

MAX_CHARTS = 12


def _fit(well: Productivity, working: float) -> list[float | None]:
    law = well.law
    miss = max(abs(law.drawdown(flow) / drawdown - 1) for flow, drawdown in well.steps)
    return [
        law.capacity,
        law.loss,
        law.exponent,
        round(miss, 3),
        working,
        efficiency(well, working, law.drawdown(working)),
    ]


def step_tests(report: Page, wells: Mapping[object, tuple[Productivity, float]]) -> None:
    """Show a table and charts of the drawdown law fitted to each well's step-drawdown test, if any well has one.

    Parameters
    ----------
    report : Report
        The report to write in.
    wells : mapping
        By each well's name, its `Productivity` and its operating flow in m³/s.
    """
    tested = {name: pair for name, pair in wells.items() if pair[0].step_test}
    if not tested:
        return
    report.heading(Text("Step tests"))
    report.say(
        Text(
            "A straight line is fitted to $s/Q$ against $Q$ by least squares: it starts at $1/q$, and its slope is "
            "$C_w$."
        )
    )
    with_fitted_exponent = [name for name, (well, _) in tested.items() if not well.law.is_jacobs]
    if with_fitted_exponent:
        words = phrase(
            "No straight line follows every step of {names}. There the exponent $P$ is fitted too, for the least "
            "relative misses, and $Q_t$ is the greatest flow tested."
        )
        report.say(Text(words, names=with_fitted_exponent))
    flow = column("Flow", unit="m3/h")
    with report:
        report.table(
            Text("The fitted wells, at their working flows"),
            [
                column("Well"),
                column("Specific capacity", unit="m2/h", digits=3),
                column("Coefficient of well loss", unit="s2/m5", digits=3),
                column("Exponent", unit="", digits=3),
                column("Largest miss", unit="%", digits=2),
                flow,
                column("Efficiency of the well", unit="%", digits=2),
            ],
            [[name, *_fit(well, working)] for name, (well, working) in tested.items()],
        )
    for name, (well, working) in list(tested.items())[:MAX_CHARTS]:
        flows = np.linspace(0, 1.1 * max(well.tested_flows[1], working), 40)
        with report.chart(Text("Step test: {name}", name=name), flow, column("Drawdown", unit="m"), 2.5) as chart:
            chart.line(flows, well.own_drawdown(flows), Text("fitted"))
            chart.line(flows, basics.DRAWDOWN(Q=flows, eta=1, q=well.capacity), Text("without the well loss"))
            tested_flows, drawdowns = zip(*well.steps, strict=True)
            chart.point(tested_flows, drawdowns, Text("measured"))
            if working:
                chart.working(working, well.own_drawdown(working), Text("operating point"))
