"""The comparison with the paper, the source and the provenance."""

from contextlib import nullcontext

import wellmath
from wellmath.equations.equation import CONSTANTS
from wellmath.report.ledger import Ledger
from wellmath.report.ledger.rows import RULE
from wellmath.report.page import Page
from wellmath.report.writer import Writer
from wellmath.text import Amount, Text


def ledger(report: Page) -> None:
    """Show each number that the paper prints beside ours, the differences first. A memorandum shows nothing.

    Parameters
    ----------
    report : Report
        The report to write in.
    """
    if report.paper:
        report.heading(Text("Comparison with the paper"), 2)
        comparison_tables(report, report.ledger)


def comparison_tables(report: Writer, comparison: Ledger) -> None:
    """Show the tally, the rule of comparison and the numbers that differ. If any do, the rest go to an appendix."""
    different, others = comparison.in_order()
    report.say(comparison.tally())
    origin = Text(
        "The explanations are model-labelled: a language model wrote them, and the authors have not seen them."
    )
    report.say(RULE, origin, style="note")
    caption = Text("The numbers that differ, the most important first")
    if any(row.entry.follows for row in different):
        caption = Text(
            "{caption}. An arrow marks a number that inherits a difference from a number above it", caption=caption
        )
    report.table(caption, *comparison.table(different, with_status=False))
    with report.appendix("ledger") if different else nullcontext():
        report.table(Text("The numbers for which no difference was found"), *comparison.table(others))


def provenance(report: Writer) -> None:
    """Show, in an appendix, the source of the method, wellmath's version and the hash of the inputs.

    Parameters
    ----------
    report : Report or Lesson
        The report to write in.
    """
    with report.appendix("source"):
        report.heading(Text("Source and provenance"), 2, screen_only=True)
        source = report.case.declared.source
        if source:
            report.say(Text("The method follows {source}", source=source))
        _calculated_by(report)


def _calculated_by(report: Writer) -> None:
    report.say(
        Text(
            "Calculated by wellmath {version}, study `{study}`, with g = {g}. A number substituted without a unit is "
            "in the unit that its symbol is explained with, unless its line says otherwise. "
            "SHA-256 of the inputs: `{digest}`.",
            version=wellmath.__version__,
            study=Text(report.case.study.replace("`", "")),
            g=Amount(CONSTANTS["g"], "m/s2"),
            digest=report.case.digest,
        ),
        style="note",
    )
