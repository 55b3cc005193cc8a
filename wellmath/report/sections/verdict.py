"""The answer, the checks and the warnings."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from wellmath.report.markup import markdown
from wellmath.report.page import Page
from wellmath.report.sections.basis import assumptions_of
from wellmath.report.sections.printed import printed_and_ours
from wellmath.report.tables import Column, column
from wellmath.study.outcome import Check
from wellmath.text import Action, Amount, Text, joined

# A kind of check with more passing entries than this shows only its tightest.
MAX_ALIKE = 3
MAX_NUMBERS = 6
PASSES = Text("passes")
FAILS = Text("**✗ FAILS**")


def by_kind(checks: Sequence[Check]) -> list[list[Check]]:
    kinds = defaultdict(list)
    for check in checks:
        kinds[check.id].append(check)
    return list(kinds.values())


def _margin(check: Check) -> Amount:
    return Amount(check.margin, check.unit, check.digits or 2)


def _standing(check: Check, assumed: Mapping[str, list[int]]) -> Text:
    if check.key in assumed:
        return Text("depends on \\[{numbers}\\]", numbers=assumed[check.key])
    return PASSES if check.passed else FAILS


def _rows(checks: Sequence[Check], assumed: Mapping[str, list[int]]) -> list[list[object]]:
    shown: list[tuple[Text, Check]] = []
    for alike in by_kind(checks):
        passing = [check for check in alike if check.passed]
        shown += [(check.title, check) for check in alike if not check.passed or len(passing) <= MAX_ALIKE]
        if len(passing) > MAX_ALIKE:
            tightest = min(passing, key=lambda check: check.margin or 0.0)
            title = Text("{title}: tightest of {count}", title=tightest.title, count=len(passing))
            shown.append((title, tightest))
    return [
        [
            title,
            Amount(check.value, check.unit, check.digits),
            Text(f"{check.relation}\N{NO-BREAK SPACE}{{limit}}", limit=Amount(check.limit, check.unit, check.digits)),
            _margin(check),
            _standing(check, assumed),
        ]
        for title, check in sorted(shown, key=lambda entry: entry[1].passed)
    ]


def _failure(alike: list[Check]) -> Text:
    statements: list[object] = [check.statement for check in alike[:4]]
    if len(alike) > 4:
        statements.append(Text("and {count} more", count=len(alike) - 4))
    return Text("{what}. **{advice}**", what=joined(statements, "; "), advice=alike[0].advice)


def _said(report: Page, answer: Sequence[Text]) -> None:
    for listed, sentences in groupby(answer, key=lambda one: isinstance(one, Action)):
        items = list(sentences)
        if listed and len(items) > 1:
            report.show("\n".join(f"1. {markdown(one, report.language)}" for one in items))
        else:
            report.say(*items)


def _of_a_paper(report: Page, answer: Sequence[Text]) -> None:
    """What rests on our own assumptions is kept apart from the findings."""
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
        doubtful = (check for check in report.outcome.checks if check.key in assumed)
        items = (Text("{what} \\[{numbers}\\].", what=one.statement, numbers=assumed[one.key]) for one in doubtful)
        report.bullets(lead, items, style="warning")
        table_of_checks(report)
        _cautions(report)


def _cautions(report: Page) -> None:
    report.bullets(Text("**Warnings**"), report.outcome.warnings, style="warning")
    report.bullets(Text("**Not checked**"), report.outcome.not_checked, style="note")


def _grounds(report: Page) -> list[Text]:
    """A verdict is as strong as its weakest input."""
    origins = {one.origin for _, one in assumptions_of(report.inputs)}
    if "invented" in origins:
        return [Text("The inputs are marked as invented.")]
    if origins:
        return [Text("Some inputs are assumed or calibrated; the appendix lists them.")]
    return []


def verdict(report: Page, answer: Iterable[Text]) -> None:
    """Open the report with the decision. Each `Action` in the answer is an item of a numbered list."""
    answer = list(answer)
    if report.paper:
        _of_a_paper(report, answer)
        return
    report.heading(Text("Recommendation"), 2)
    _said(report, answer)
    if numbers := report.key_numbers()[:MAX_NUMBERS]:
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
    columns = [
        column("Check"),
        column("Value", unit=""),
        column("Limit", unit=""),
        column("Margin", unit=""),
        column("Verdict"),
    ]
    report.table(Text("Checks: each value against its limit"), columns, _rows(report.outcome.checks, report.assumed))
