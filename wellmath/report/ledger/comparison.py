"""The comparison of all of a paper's printed numbers with ours, as a table and as data."""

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
    """The comparison of a paper's printed numbers with ours. `compare` makes one.

    Attributes
    ----------
    study : str
        The study's name.
    published : Published
        What the parameter file records of the paper.
    rows : list of Row
        Each printed number with ours, in the file's order.
    language : {"en", "ru"}
        The language of `entries` and `record`.
    quoted : dict of Amount
        Other values of ours, which the explanations quote by name.
    failures : list of Check
        The checks that fail on the paper's printed numbers alone.
    inputs_changed : bool
        Whether the reader has changed the paper's inputs.
    """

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
        """The paper's results and substitutions by name, in SI units."""
        return printed_numbers(self.published)

    def tally(self) -> Text:
        """Return a sentence that counts the numbers that are reproduced, different and unverifiable."""
        counts = Counter(row.status for row in self.rows)
        return Text(
            "Printed results compared: {total}. Reproduced: {reproduced}; different: {differs}; unverifiable: "
            "{unverifiable}.",
            total=len(self.rows) - counts["limit"],
            **{status: counts[status] for status in STATUSES.options},
        )

    def verdict(self) -> Text:
        """Return whether the paper's conclusion stands, or that no verdict is given because the example was changed."""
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
        """Return the short form of the verdict if the paper's file has one and it applies, or else the full verdict."""
        if self.holds and self.published.in_short:
            return Text("{words}", words=self.published.in_short)
        return self.verdict()

    def in_order(self) -> tuple[list[Row], list[Row]]:
        """Sort the rows for the report.

        Returns
        -------
        different : list of Row
            The numbers that differ, grouped by cause. The causes that affect the conclusion come first, and then
            those with the largest gaps.
        others : list of Row
            The limits, the unverifiable numbers and the reproduced numbers.
        """
        by_cause = defaultdict[str, list[Row]](list)
        for row in self.rows:
            if row.status == "differs":
                by_cause[row.entry.follows or row.entry.id].append(row)
        different = []
        for rows in sorted(by_cause.values(), key=_order_of_causes):
            different += sorted(rows, key=lambda row: bool(row.entry.follows))
        others = []
        for status in ("limit", "unverifiable", "reproduced"):
            others += [row for row in self.rows if row.status == status]
        return different, others

    def table(self, rows: list[Row] | None = None, with_status: bool = True) -> tuple[list[Column], list[list[object]]]:
        """Lay the comparison out for `Report.table`.

        Parameters
        ----------
        rows : list of Row, optional
            The rows to show. By default they are all shown, as sorted by `in_order`.
        with_status : bool, optional
            Whether to have a column for the status.

        Returns
        -------
        columns : list of Column
            The quantity, the printed number, ours, the status and the explanation.
        cells : list of list
            The cells of each row.
        """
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
        """Return the columns and cells of a table without statuses or explanations, for a changed example."""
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
        """Return the rows as ledger.json has them, with the numbers in the paper's units."""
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
        """Return what the build needs for the index and for reproduction.md, as JSON's types."""
        table = self.effect_of_changes() if self.inputs_changed else self.table()
        return {
            "entries": self.entries(),
            "broken": [str(row.entry.id) for row in self.rows if not row.holds],
            "verdict": self.verdict().render(self.language, escape),
            "tally": "" if self.inputs_changed else self.tally().render(self.language),
            "table": Table(*table).markdown(self.language, escape),
        }


def _order_of_causes(rows: list[Row]) -> tuple[bool, float]:
    affects_conclusion = any(row.entry.leading for row in rows)
    largest_gap = round(max(row.gap for row in rows), 3)
    return not affects_conclusion, -largest_gap


def printed_numbers(published: Published) -> dict[str, float]:
    """Return the paper's results and substitutions by name, in SI units."""
    numbers = {substitution.name: substitution.value for substitution in published.substitutions}
    for entry in published.values:
        numbers[entry.id] = value = Rounded(units.to_si(float(entry.printed), entry.unit))
        value.slack = units.to_si(last_place(entry.printed) / 2, entry.unit)
    return numbers


def compare(case: Case, outcome: Outcome[Any]) -> Ledger:
    """Compare each number that a paper prints with our value of it.

    Parameters
    ----------
    case : Case
        A paper's example, which has the block `published`.
    outcome : Outcome
        The solution of that case.

    Returns
    -------
    Ledger
        The comparison.

    Raises
    ------
    InputError
        If the case has no `published` block, its study has no paper, or the block does not fit the inputs.
    """
    published = case.published
    if published is None:
        raise InputError(tr("{origin}: published: missing, so there is no ledger", origin=case.origin))
    paper = case.declared.paper
    if not paper:
        cause = tr("the study {name} has no paper to compare with; remove the block", name=case.study)
        raise InputError(tr("{origin}: published: {cause}", origin=case.origin, cause=cause))
    try:
        ours = paper.recompute(case.inputs, outcome.results, printed_numbers(published))
        values: list[Any] = [ours[entry.id] for entry in published.values]
    except ReplacementError:
        ours = {}
        values = [None] * len(published.values)
    except (LookupError, ValueError, TypeError, AttributeError) as error:
        cause = tr("does not fit these inputs ({error}); remove the block to get a memorandum", error=error)
        raise InputError(tr("{origin}: published: {cause}", origin=case.origin, cause=cause)) from error
    quoted = {name: value for name, value in ours.items() if isinstance(value, Amount)}
    failures = [value for value in ours.values() if isinstance(value, Check) and not value.passed]
    rows = []
    for entry, value in zip(published.values, values, strict=True):
        if not isinstance(value, Found):
            value = Found(value)
        rows.append(Row(entry, value, quoted))
    return Ledger(case.study, published, rows, case.language, quoted, failures)
