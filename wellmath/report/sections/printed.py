"""The numbers that carry a paper's conclusion, as printed and as recomputed."""

import textwrap

from wellmath import units
from wellmath.report.ledger import Ledger
from wellmath.report.page import Page
from wellmath.report.tables import column
from wellmath.report.writer import Writer
from wellmath.text import NO_BREAK, Text

MAX_ROWS = 5


def printed_and_ours(report: Page) -> None:
    main_numbers(report, report.ledger)


def main_numbers(report: Writer, comparison: Ledger) -> None:
    """A pair of bars for each number that carries the paper's conclusion."""
    from wellmath.report.charts import Chart  # matplotlib is slow to load

    results = [row for row in comparison.rows if row.status != "limit"]
    known = [row for row in results if row.computed and float(row.entry.printed)]
    rows = ([row for row in known if row.entry.leading] or sorted(known, key=lambda row: -row.gap))[:MAX_ROWS]
    if not rows:
        return
    pairs = [(float(row.entry.printed), row.computed or 0.0) for row in rows]
    caption = Text("The paper's main numbers, as printed and as recomputed. Each pair has its own scale")
    ours = Text("recomputed")
    if not comparison.holds:
        caption = Text("The paper's main numbers beside those of the changed calculation. Each pair has its own scale")
        ours = Text("changed calculation")
    with report.figure(caption, 0.6 + 0.34 * len(rows)) as figure:
        chart = Chart(figure.subplots(), column("", unit=""), column(""), report.language)
        shares = [[abs(pair[side]) / max(map(abs, pair)) for pair in pairs] for side in (0, 1)]
        chart.bars([""] * len(rows), list(zip((Text("printed"), ours), shares, strict=True)))
        for side, bars in enumerate(chart.axes.containers):
            labels = [
                row.shown(pair[side], as_printed=not side).render(report.language)
                + f"{NO_BREAK}{units.label(row.entry.unit, report.language)}".rstrip()
                for row, pair in zip(rows, pairs, strict=True)
            ]
            chart.axes.bar_label(bars, labels, padding=3, fontsize=7.5)  # type: ignore[arg-type]
        chart.axes.set_yticks(range(len(rows)), [textwrap.fill(chart.words(row.entry.label), 44) for row in rows])
        chart.axes.set(xlim=(0, 1.3), xticks=[])
        chart.axes.spines["bottom"].set_visible(False)
