"""A solved case, and what a report says of it as a whole."""

from functools import cached_property
from typing import Any

from wellmath.explore.dependence import assumptions_behind
from wellmath.files.case import Case
from wellmath.report import ledger, phrases
from wellmath.report.markup import markdown
from wellmath.report.writer import Writer
from wellmath.study.display import verdict_on_checks
from wellmath.study.outcome import Check, Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Amount, Text, render


class Page(Writer):
    """A solved case, with the methods by which a notebook writes about it. `Report` describes its arguments."""

    def __init__(self, case: Case, *, scope: Scope = FULL, **equations: Any) -> None:
        self.outcome: Outcome[Any] = case.solve(scope=scope, **equations)
        self.results = self.outcome.results
        super().__init__(case, **equations)

    @cached_property
    def ledger(self) -> ledger.Ledger:
        """The comparison of each number that the paper prints with ours. Only a paper's report has one."""
        with self:
            return ledger.compare(self.case, self.outcome)

    @cached_property
    def assumed(self) -> dict[str, list[int]]:
        """In a paper's report, the numbers of the assumptions on which each failed check depends, by its key."""
        if not self.paper:
            return {}
        return assumptions_behind(self.case, self.outcome.failed, **self.equations)

    @property
    def failures(self) -> list[Check]:
        """The failed checks. For a paper, only those that do not depend on inputs that we had to assume."""
        failures = [check for check in self.outcome.failed if check.key not in self.assumed]
        if self.paper:
            failures += self.ledger.failures
        return failures

    def standing(self) -> Text:
        """Return the verdict in one line.

        Returns
        -------
        Text
            How many checks fail or, for a paper, whether its conclusion holds.
        """
        if self.paper:
            return self.ledger.in_a_line()
        return verdict_on_checks(self.outcome)

    def key_numbers(self) -> list[tuple[Text, object]]:
        """Return the headline results that have a value, ready to print.

        Returns
        -------
        list of tuple
            Each result's label, and its value with its unit or currency.
        """
        numbers: list[tuple[Text, object]] = []
        for headline in self.outcome.headlines:
            if headline.value is None:
                continue
            if headline.key == "money":
                numbers.append((headline.label, phrases.money(headline.value, self.inputs.prices, 3)))
            else:
                numbers.append((headline.label, Amount(headline.value, headline.unit)))
        return numbers

    def summary(self) -> dict[str, Any]:
        """Return what the build needs for its index of reports.

        Returns
        -------
        dict
            The language, the kind, the title, the failed checks, the verdict, the headline results, the comparison with
            the paper and the source, as JSON's types.
        """
        numbers = []
        for label, value in self.key_numbers():
            numbers.append([markdown(label, self.language), markdown(value, self.language)])
        return {
            "language": self.language,
            "kind": "paper" if self.paper else "memo",
            "title": markdown(self.case.title, self.language),
            "failed": [check.statement.render(self.language) for check in self.outcome.failed],
            "verdict": markdown(self.standing(), self.language),
            "numbers": numbers,
            "ledger": self.ledger.record() if self.paper else None,
            "source": render(self.case.declared.source, self.language),
        }
