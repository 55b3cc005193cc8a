"""A paper's whole ledger, as a table and as data."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import partial
from typing import Any

from wellmath import text, units
from wellmath.errors import InputError, ReplacementError
from wellmath.files.case import Case
from wellmath.language import tr
from wellmath.report.ledger.rows import Found, Rounded, Row, last_place, quoting
from wellmath.report.markup import escape, unmarked
from wellmath.report.tables import Column, Table, column
from wellmath.schema.published import STATUSES, Published
from wellmath.study.outcome import Check, Outcome
from wellmath.text import Amount, Text


@dataclass(frozen=True)
class Ledger:
    study: str
    published: Published
    rows: list[Row]
    language: str
    quoted: dict[str, Amount]
    failures: list[Check]
    inputs_changed: bool = False

    @property
    def holds(self) -> bool:
        """Whether this is still the calculation for which the statuses and their explanations were recorded."""
        return not self.inputs_changed and all(row.holds for row in self.rows)

    @property
    def printed(self) -> dict[str, float]:
        return printed_numbers(self.published)

    def tally(self) -> Text:
        counts = Counter(row.status for row in self.rows)
        return Text(
            "Printed results compared: {total}. Reproduced: {reproduced}; different: {differs}; unverifiable: "
            "{unverifiable}.",
            total=len(self.rows) - counts["limit"],
            **{status: counts[status] for status in STATUSES.options},
        )

    def verdict(self) -> Text:
        """Whether the paper's conclusion stands."""
        if not self.holds:
            return Text(
                "**This is no longer the paper's example: an input, a constant or an equation has been changed, so no "
                "verdict on the paper is given.**"
            )
        values = dict(self.quoted)
        for row in self.rows:
            if row.computed is not None:
                values[row.entry.id] = Amount(units.to_si(row.computed, row.entry.unit), row.entry.unit, 3)
        return quoting(self.published.conclusion, values)

    def in_a_line(self) -> Text:
        return (
            Text("{words}", words=self.published.in_short) if self.holds and self.published.in_short else self.verdict()
        )

    def in_order(self) -> tuple[list[Row], list[Row]]:
        """Those that differ, by cause, with the causes that touch the conclusion and then the largest gaps first; and
        the others."""
        groups = defaultdict[str, list[Row]](list)
        for row in (row for row in self.rows if row.status == "differs"):
            groups[row.entry.follows or row.entry.id].append(row)
        causes = sorted(
            groups.values(),
            key=lambda rows: (not any(row.entry.leading for row in rows), -round(max(row.gap for row in rows), 3)),
        )
        different = [row for rows in causes for row in sorted(rows, key=lambda row: bool(row.entry.follows))]
        statuses = ("limit", "unverifiable", "reproduced")
        others = [row for status in statuses for row in self.rows if row.status == status]
        return different, others

    def table(self, rows: list[Row] | None = None, with_status: bool = True) -> tuple[list[Column], list[list[object]]]:
        columns = [column("Quantity, and its place in the paper"), column("Printed", unit=""), column("Ours", unit="")]
        if with_status:
            columns.append(column("Status"))
        columns.append(column("Explanation"))
        if rows is None:
            different, others = self.in_order()
            rows = different + others
        cells: list[list[object]] = []
        for row in rows:
            entry = row.entry
            status = STATUSES.options[row.status]
            arrow = Text("↳\xa0" if entry.follows and row.status == "differs" else "")
            quantity = Text("{arrow}{quantity}", arrow=arrow, quantity=row.quantity)
            status = Text("**{status}**", status=status) if row.status == "differs" else status
            printed = row.shown(float(entry.printed), as_printed=True)
            line: list[object] = [quantity, printed, row.shown(row.computed)]
            if with_status:
                line.append(status)
            cells.append([*line, row.note])
        return columns, cells

    def effect_of_changes(self) -> tuple[list[Column], list[list[object]]]:
        """A table without statuses or explanations, which apply only to the paper's own example."""
        columns = [
            column("Quantity, and its place in the paper"),
            column("Printed", unit=""),
            column("This calculation", unit=""),
            column("Difference", unit="%"),
        ]
        cells: list[list[object]] = []
        for row in self.rows:
            printed = float(row.entry.printed)
            difference = None
            if printed and row.computed is not None:
                difference = text.in_each_language(partial(text.fixed, 100 * (row.computed / printed - 1), 1))
            cells.append([row.quantity, row.shown(printed, as_printed=True), row.shown(row.computed), difference])
        return columns, cells

    def entries(self) -> list[dict[str, Any]]:
        """As ledger.json has them."""
        return [
            {
                "study": self.study,
                "id": str(row.entry.id),
                "label": text.render(row.entry.label, self.language),
                "source": text.render(row.entry.source, self.language),
                "unit": row.entry.unit,
                "printed": float(row.entry.printed),
                "computed": None if row.computed is None else float(f"{row.computed:.9g}"),
                "status": row.status,
                "note": unmarked(row.note).render(self.language),
            }
            for row in self.rows
        ]

    def record(self) -> dict[str, Any]:
        """What the build needs for the index and for reproduction.md."""
        table = self.effect_of_changes() if self.inputs_changed else self.table()
        return {
            "entries": self.entries(),
            "broken": [str(row.entry.id) for row in self.rows if not row.holds],
            "verdict": self.verdict().render(self.language, escape),
            "tally": "" if self.inputs_changed else self.tally().render(self.language),
            "table": Table(*table).markdown(self.language, escape),
        }


def printed_numbers(published: Published) -> dict[str, float]:
    """The paper's results and substitutions by name, in SI."""
    numbers = {one.name: one.value for one in published.substitutions}
    for entry in published.values:
        numbers[entry.id] = value = Rounded(units.to_si(float(entry.printed), entry.unit))
        value.slack = units.to_si(last_place(entry.printed) / 2, entry.unit)
    return numbers


def compare(case: Case, outcome: Outcome[Any]) -> Ledger:
    if (published := case.published) is None:
        raise InputError(tr("{origin}: published: missing, so there is no ledger", origin=case.origin))
    paper = case.declared.paper
    if not paper:
        cause = tr("the study {name} has no paper to compare with; remove the block", name=case.study)
        raise InputError(tr("{origin}: published: {cause}", origin=case.origin, cause=cause))
    try:
        ours = paper.recompute(case.inputs, outcome.results, printed_numbers(published))
        found: list[Any] = [ours[entry.id] for entry in published.values]
    except ReplacementError:
        ours = {}
        found = [None] * len(published.values)
    except (LookupError, ValueError, TypeError, AttributeError) as error:
        cause = tr("does not fit these inputs ({error}); remove the block to get a memorandum", error=error)
        raise InputError(tr("{origin}: published: {cause}", origin=case.origin, cause=cause)) from error
    quoted = {name: one for name, one in ours.items() if isinstance(one, Amount)}
    failures = [one for one in ours.values() if isinstance(one, Check) and not one.passed]
    rows = [
        Row(entry, one if isinstance(one, Found) else Found(one), quoted)
        for entry, one in zip(published.values, found, strict=True)
    ]
    return Ledger(case.study, published, rows, case.language, quoted, failures)
