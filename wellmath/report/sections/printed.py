"""The numbers that carry a paper's conclusion, as printed and as recomputed."""

import textwrap

from wellmath import units
from wellmath.report.ledger import Ledger
from wellmath.report.ledger.rows import Row
from wellmath.report.page import Page
from wellmath.report.tables import column
from wellmath.report.writer import Writer
from wellmath.text import NO_BREAK, Text

MAX_ROWS = 5


def printed_and_ours(report: Page) -> None:
    """Chart the main numbers of the report's paper beside ours."""
    main_numbers(report, report.ledger)


def _main_rows(comparison: Ledger) -> list[Row]:
    """Return the rows that the paper's file marks as leading, or else those with the largest gaps."""
    comparable = []
    for row in comparison.rows:
        if row.status != "limit" and row.computed and float(row.entry.printed):
            comparable.append(row)
    rows = [row for row in comparable if row.entry.leading]
    if not rows:
        rows = sorted(comparable, key=lambda row: -row.gap)
    return rows[:MAX_ROWS]


def _bar_label(row: Row, value: float, as_printed: bool, language: str) -> str:
    unit = f"{NO_BREAK}{units.label(row.entry.unit, language)}".rstrip()
    return row.shown(value, as_printed).render(language) + unit


def main_numbers(report: Writer, comparison: Ledger) -> None:
    """Draw a pair of bars, as printed and as recomputed, for each number that carries the paper's conclusion."""
    from wellmath.report.charts import Chart  # matplotlib is slow to load

    rows = _main_rows(comparison)
    if not rows:
        return
    printed_lengths = []
    computed_lengths = []
    printed_labels = []
    computed_labels = []
    for row in rows:
        printed = float(row.entry.printed)
        computed = row.computed or 0.0
        scale = max(abs(printed), abs(computed))
        printed_lengths.append(abs(printed) / scale)
        computed_lengths.append(abs(computed) / scale)
        printed_labels.append(_bar_label(row, printed, True, report.language))
        computed_labels.append(_bar_label(row, computed, False, report.language))
    caption = Text("The paper's main numbers, as printed and as recomputed. Each pair has its own scale")
    ours = Text("recomputed")
    if not comparison.holds:
        caption = Text("The paper's main numbers beside those of the changed calculation. Each pair has its own scale")
        ours = Text("changed calculation")
    with report.figure(caption, 0.6 + 0.34 * len(rows)) as figure:
        chart = Chart(figure.subplots(), column("", unit=""), column(""), report.language)
        chart.bars([""] * len(rows), [(Text("printed"), printed_lengths), (ours, computed_lengths)])
        for bars, labels in zip(chart.axes.containers, (printed_labels, computed_labels), strict=True):
            chart.axes.bar_label(bars, labels, padding=3, fontsize=7.5)  # type: ignore[arg-type]
        chart.axes.set_yticks(range(len(rows)), [textwrap.fill(chart.words(row.entry.label), 44) for row in rows])
        chart.axes.set(xlim=(0, 1.3), xticks=[])
        chart.axes.spines["bottom"].set_visible(False)
