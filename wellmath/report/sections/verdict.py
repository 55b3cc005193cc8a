"""The answer, the checks and the warnings."""

from collections import defaultdict
from collections.abc import Sequence

from wellmath import units
from wellmath.report.page import Report
from wellmath.report.tables import column
from wellmath.studies.outcome import Check
from wellmath.text import Amount, Text, decimals_for, joined

# A kind of check with more passing entries than this shows only its tightest.
MOST_ALIKE = 3
PASSES, FAILS = Text("passes", "выполнено"), Text("**✗ FAILS**", "**✗\xa0НАРУШЕНО**")


def by_kind(checks: Sequence[Check]) -> list[list[Check]]:
    kinds = defaultdict(list)
    for check in checks:
        kinds[check.id].append(check)
    return list(kinds.values())


def _margin(check: Check) -> Amount:
    """To no more decimals than the value and the limit show."""
    if check.margin is None or not check.limit:
        return Amount(check.margin, check.unit, check.digits)
    decimals = decimals_for(units.from_si(check.limit, check.unit), check.digits)
    return Amount(units.to_si(round(units.from_si(check.margin, check.unit), decimals), check.unit), check.unit)


def _rows(checks: Sequence[Check]) -> list[list[object]]:
    shown: list[tuple[Text, Check]] = []
    for alike in by_kind(checks):
        passing = [check for check in alike if check.passed]
        shown += [(check.title, check) for check in alike if not check.passed or len(passing) <= MOST_ALIKE]
        if len(passing) > MOST_ALIKE:
            tightest = min(passing, key=lambda check: check.margin or 0.0)
            title = Text(
                "{title}: tightest of {count}",
                "{title}: наименьший запас из {count}",
                title=tightest.title,
                count=len(passing),
            )
            shown.append((title, tightest))
    return [
        [
            title,
            Amount(check.value, check.unit, check.digits),
            Text(f"{check.relation}\N{NO-BREAK SPACE}{{limit}}", limit=Amount(check.limit, check.unit, check.digits)),
            _margin(check),
            PASSES if check.passed else FAILS,
        ]
        for title, check in sorted(shown, key=lambda entry: entry[1].passed)
    ]


def _failure(alike: list[Check]) -> Text:
    statements: list[object] = [check.statement for check in alike[:4]]
    if len(alike) > 4:
        statements.append(Text("and {count} more", "и ещё {count}", count=len(alike) - 4))
    return Text("{what}. **{advice}**", what=joined(statements, "; "), advice=alike[0].advice)


def verdict(report: Report, answer: Sequence[Text]) -> None:
    """Open the report with the answer in a few sentences."""
    checks, failed = report.outcome.checks, report.outcome.failed
    report.heading(Text("The answer", "Результат") if report.paper else Text("Recommendation", "Рекомендация"), 2)
    report.say(*answer)
    if report.paper:
        report.say(report.ledger.verdict(), report.ledger.tally(), style="" if report.ledger.holds else "failure")
    lead = Text(
        "**Checks that fail: {failed} of {count}.**",
        "**Не выполнено проверок: {failed} из {count}.**",
        failed=len(failed),
        count=len(checks),
    )
    report.bullets(lead, map(_failure, by_kind(failed)), style="failure")
    columns = [
        column("Check", "Проверка"),
        column("Value", "Значение", ""),
        column("Limit", "Предел", ""),
        column("Margin", "Запас", ""),
        column("Verdict", "Вывод"),
    ]
    report.table(Text("Checks", "Проверки"), columns, _rows(checks))
    report.bullets(Text("**Warnings**", "**Предупреждения**"), report.outcome.warnings, style="warning")
