"""A solved case, and what a report says of it as a whole."""

from functools import cached_property
from typing import Any

from wellmath.explore.dependence import assumptions_behind
from wellmath.files.case import Case
from wellmath.language import plural
from wellmath.report import ledger, phrases
from wellmath.report.markup import markdown
from wellmath.report.writer import Writer
from wellmath.study.outcome import Check, Outcome
from wellmath.study.scope import FULL, Scope
from wellmath.text import Amount, Text, render


class Page(Writer):
    """A solved case and the means to write about it."""

    def __init__(self, case: Case, *, scope: Scope = FULL, **equations: Any) -> None:
        self.outcome: Outcome[Any] = case.solve(scope=scope, **equations)
        self.results = self.outcome.results
        super().__init__(case, **equations)

    @cached_property
    def ledger(self) -> ledger.Ledger:
        with self:
            return ledger.compare(self.case, self.outcome)

    @cached_property
    def assumed(self) -> dict[str, list[int]]:
        """In a paper's report: the failed checks that depend on our assumptions, with the numbers of those."""
        return assumptions_behind(self.case, self.outcome.failed, **self.equations) if self.paper else {}

    @property
    def failures(self) -> list[Check]:
        """What can be held against the design. Against a paper, that is only what its printed numbers give."""
        firm = [check for check in self.outcome.failed if check.key not in self.assumed]
        return firm + (self.ledger.failures if self.paper else [])

    def standing(self) -> Text:
        """The verdict in a line."""
        if self.paper:
            return self.ledger.in_a_line()
        if failed := len(self.outcome.failed):
            return Text(
                plural("**{count} check of {total} fails.**", "**{count} checks of {total} fail.**"),
                count=failed,
                total=len(self.outcome.checks),
            )
        return Text("All checks pass.") if self.outcome.checks else Text("Nothing is checked against a limit.")

    def key_numbers(self) -> list[tuple[Text, object]]:
        prices = self.inputs.prices
        return [
            (one.label, phrases.money(one.value, prices, 3) if one.key == "money" else Amount(one.value, one.unit))
            for one in self.outcome.headlines
            if one.value is not None
        ]

    def summary(self) -> dict[str, Any]:
        """What the build needs to know of this report."""
        return {
            "language": self.language,
            "kind": "paper" if self.paper else "memo",
            "title": markdown(self.case.title, self.language),
            "failed": [check.statement.render(self.language) for check in self.outcome.failed],
            "verdict": markdown(self.standing(), self.language),
            "numbers": [[markdown(one, self.language) for one in pair] for pair in self.key_numbers()],
            "ledger": self.ledger.record() if self.paper else None,
            "source": render(self.case.declared.source, self.language),
        }
