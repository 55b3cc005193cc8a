"""The answer, the checks and the warnings."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from wellmath.report.markup import markdown
from wellmath.report.page import Page
from wellmath.report.sections.basis import assumptions_of
from wellmath.report.sections.printed import printed_and_ours
from wellmath.report.tables import Column, column
from wellmath.study.display import FAILS, PASSES, by_kind, checks_to_list, value_and_limit
from wellmath.study.outcome import Check
from wellmath.text import Action, Amount, Text, joined

MAX_NUMBERS = 6
MAX_FAILURES_OF_A_KIND = 4


def _margin(check: Check) -> Amount:
    return Amount(check.margin, check.unit, check.digits or 2)


def _standing(check: Check, assumed: Mapping[str, list[int]]) -> Text:
    if check.key in assumed:
        return Text("depends on \\[{numbers}\\]", numbers=assumed[check.key])
    return PASSES if check.passed else FAILS


def _rows(checks: Sequence[Check], assumed: Mapping[str, list[int]]) -> list[list[object]]:
    rows = []
    for title, check in checks_to_list(checks):
        rows.append([title, *value_and_limit(check), _margin(check), _standing(check, assumed)])
    return rows


def _failure(same_kind: list[Check]) -> Text:
    """Return the statements of failed checks of one kind, followed by their advice."""
    statements: list[object] = [check.statement for check in same_kind[:MAX_FAILURES_OF_A_KIND]]
    if len(same_kind) > MAX_FAILURES_OF_A_KIND:
        statements.append(Text("and {count} more", count=len(same_kind) - MAX_FAILURES_OF_A_KIND))
    return Text("{what}. **{advice}**", what=joined(statements, "; "), advice=same_kind[0].advice)


def _said(report: Page, answer: Sequence[Text]) -> None:
    """Show the answer as paragraphs, with successive actions as a numbered list."""
    for are_actions, sentences in groupby(answer, key=lambda sentence: isinstance(sentence, Action)):
        items = list(sentences)
        if are_actions and len(items) > 1:
            report.show("\n".join(f"1. {markdown(sentence, report.language)}" for sentence in items))
        else:
            report.say(*items)


def _of_a_paper(report: Page, answer: Sequence[Text]) -> None:
    """Show the verdict on a paper. What rests on our own assumptions is kept apart from the findings."""
    ledger = report.ledger
    assumed = report.assumed
    report.heading(Text("The paper's claim, and whether it holds"), 2)
    if ledger.published.claim:
        report.say(Text("{claim}", claim=ledger.published.claim))
    report.say(ledger.verdict(), style="" if ledger.holds else "failure")
    lead = Text("**What fails on the paper's printed numbers alone**")
    report.bullets(lead, map(_failure, by_kind(report.failures)), style="failure")
    printed_and_ours(report)
    with report.appendix("checks"):
        report.say(Text("These results are those of our own solution, with the assumptions listed among the inputs."))
        _said(report, answer)
        lead = Text(
            "**Depends on our assumptions.** These limits are missed with inputs that we had to supply, so they are "
            "not findings about the paper. The numbers in brackets are those of the assumptions."
        )
        items = []
        for check in report.outcome.checks:
            if check.key in assumed:
                items.append(Text("{what} \\[{numbers}\\].", what=check.statement, numbers=assumed[check.key]))
        report.bullets(lead, items, style="warning")
        table_of_checks(report)
        _cautions(report)


def _cautions(report: Page) -> None:
    report.bullets(Text("**Warnings**"), report.outcome.warnings, style="warning")
    report.bullets(Text("**Not checked**"), report.outcome.not_checked, style="note")


def _grounds(report: Page) -> list[Text]:
    """Return a sentence that qualifies the verdict, if some inputs are invented or assumed."""
    origins = {assumption.origin for _, assumption in assumptions_of(report.inputs)}
    if "invented" in origins:
        return [Text("The inputs are marked as invented.")]
    if origins:
        return [Text("Some inputs are assumed or calibrated; the appendix lists them.")]
    return []


def verdict(report: Page, answer: Iterable[Text]) -> None:
    """Open the report with the recommendation, the headline results, the failed checks and the warnings.

    The table of all the checks goes to an appendix. A paper's report opens with whether the paper's claim holds.

    Parameters
    ----------
    report : Report
        The report to write in.
    answer : iterable of Text
        The sentences of the recommendation. Successive `Action`s become a numbered list.
    """
    answer = list(answer)
    if report.paper:
        _of_a_paper(report, answer)
        return
    report.heading(Text("Recommendation"), 2)
    _said(report, answer)
    numbers = report.key_numbers()[:MAX_NUMBERS]
    if numbers:
        row = [Text("**{value}**", value=value) for _, value in numbers]
        report.table(None, [Column(label) for label, _ in numbers], [row], style="figures")
    report.bullets(report.standing(), map(_failure, by_kind(report.failures)), style="failure")
    if report.failures:
        report.say(*_grounds(report))
    else:
        report.say(report.standing(), *_grounds(report))
    _cautions(report)
    with report.appendix("checks"):
        table_of_checks(report)


def table_of_checks(report: Page) -> None:
    """Show each check's value, limit and margin, with the failed checks first."""
    columns = [
        column("Check"),
        column("Value", unit=""),
        column("Limit", unit=""),
        column("Margin", unit=""),
        column("Verdict"),
    ]
    report.table(Text("Checks: each value against its limit"), columns, _rows(report.outcome.checks, report.assumed))
