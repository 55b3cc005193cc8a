"""The short form in which Jupyter shows an outcome, and the pieces that a case, a sweep and a sample share with it.

The display is Markdown. Users' names are escaped in it exactly as they are in a report.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from wellmath.language import plural
from wellmath.text import NO_BREAK, Amount, Text, escape_markdown, render

if TYPE_CHECKING:
    from wellmath.study.outcome import Check, Outcome

# If more checks of one kind pass than this, only the one with the smallest margin is listed.
MAX_PASSING_OF_A_KIND = 3
MAX_ROWS = 30
MAX_BULLETS = 10
PASSES = Text("passes")
FAILS = Text("**✗ FAILS**")


def paragraph(words: object, language: str) -> str:
    """Return a phrase or a value as Markdown, with the user's text escaped."""
    return render(words, language, escape_markdown)


def table(headings: Sequence[Text], rows: Sequence[Sequence[object]], language: str) -> str:
    """Return a Markdown table of the first rows, with a count of the rest, or "" if there are no rows."""
    if not rows:
        return ""
    lines = [_table_line(headings, language), "|" + " :-- |" * len(headings)]
    for row in rows[:MAX_ROWS]:
        lines.append(_table_line(row, language))
    if len(rows) > MAX_ROWS:
        lines += ["", Text("and {count} more", count=len(rows) - MAX_ROWS).render(language)]
    return "\n".join(lines)


def _table_line(cells: Sequence[object], language: str) -> str:
    return "| " + " | ".join(paragraph(cell, language) for cell in cells) + " |"


def bullets(lead: Text, items: Sequence[Text], language: str) -> str:
    """Return a Markdown list of the first items, with a count of the rest, or "" if there are no items."""
    if not items:
        return ""
    shown = list(items[:MAX_BULLETS])
    if len(items) > MAX_BULLETS:
        shown.append(Text("and {count} more", count=len(items) - MAX_BULLETS))
    lines = [f"- {paragraph(item, language)}" for item in shown]
    return "\n".join([paragraph(lead, language), "", *lines])


def document(*blocks: str) -> str:
    """Join blocks of Markdown, leaving out the empty ones."""
    return "\n\n".join(block for block in blocks if block)


def by_kind(checks: Sequence["Check"]) -> list[list["Check"]]:
    """Group the checks by their id, such as the velocity checks of all the pipes."""
    kinds = defaultdict(list)
    for check in checks:
        kinds[check.id].append(check)
    return list(kinds.values())


def checks_to_list(checks: Sequence["Check"]) -> list[tuple[Text, "Check"]]:
    """Return the checks for a table, each with its title, and the failed checks first.

    Many passing checks of one kind are represented by the check with the smallest margin.
    """
    listed: list[tuple[Text, Check]] = []
    for same_kind in by_kind(checks):
        passing = [check for check in same_kind if check.passed]
        if len(passing) <= MAX_PASSING_OF_A_KIND:
            listed += [(check.title, check) for check in same_kind]
            continue
        listed += [(check.title, check) for check in same_kind if not check.passed]
        governing = min(passing, key=lambda check: check.margin or 0.0)
        title = Text("{title}: tightest of {count}", title=governing.title, count=len(passing))
        listed.append((title, governing))
    return sorted(listed, key=lambda row: row[1].passed)


def value_and_limit(check: "Check") -> list[object]:
    """Return two cells of a table: the check's value, and its limit after the sign of the relation."""
    limit = Amount(check.limit, check.unit, check.digits)
    return [Amount(check.value, check.unit, check.digits), Text(f"{check.relation}{NO_BREAK}{{limit}}", limit=limit)]


def verdict_on_checks(outcome: "Outcome[Any]") -> Text:
    """Say in one sentence how many of the checks fail."""
    if outcome.failed:
        return Text(
            plural("**{count} check of {total} fails.**", "**{count} checks of {total} fail.**"),
            count=len(outcome.failed),
            total=len(outcome.checks),
        )
    if outcome.checks:
        return Text("All checks pass.")
    return Text("Nothing is checked against a limit.")


def _holds_a_batch(outcome: "Outcome[Any]") -> bool:
    numbers: list[Any] = [headline.value for headline in outcome.headlines]
    numbers += [check.passed for check in outcome.checks]
    return any(isinstance(number, np.ndarray) for number in numbers)


def outcome_as_markdown(outcome: "Outcome[Any]") -> str | None:
    """Return the headline results, the checks and the warnings; or None for a batch, which has no single values."""
    if _holds_a_batch(outcome):
        return None
    language = outcome.language
    headlines = [[headline.label, Amount(headline.value, headline.unit)] for headline in outcome.headlines]
    checks = []
    for title, check in checks_to_list(outcome.checks):
        checks.append([title, *value_and_limit(check), PASSES if check.passed else FAILS])
    full_results = Text(
        "The full results, in SI units, are in `.results`, and all the checks are in `.checks`. "
        "`.to_dataframe(name)` returns a table of them."
    )
    return document(
        table([Text("Result"), Text("Value")], headlines, language),
        paragraph(verdict_on_checks(outcome), language),
        table([Text("Check"), Text("Value"), Text("Limit"), Text("Verdict")], checks, language),
        bullets(Text("**Warnings**"), outcome.warnings, language),
        bullets(Text("**Not checked**"), outcome.not_checked, language),
        paragraph(full_results, language),
    )


def outcome_in_a_line(outcome: "Outcome[Any]") -> str:
    """Return the plain `repr` of an outcome: its headline results by their keys, and counts of the rest."""
    if _holds_a_batch(outcome):
        return f"<Outcome of a batch of scenarios; checks: {len(outcome.checks)}>"
    parts = []
    for headline in outcome.headlines:
        value = Amount(headline.value, headline.unit).render("en").replace(NO_BREAK, " ")
        parts.append(f"{headline.key} = {value}")
    parts.append(f"failed checks: {len(outcome.failed)} of {len(outcome.checks)}")
    parts.append(f"warnings: {len(outcome.warnings)}")
    return f"<Outcome: {'; '.join(parts)}>"
