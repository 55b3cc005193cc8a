"""The report of a paper's notebook, whose own cells do the calculation."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from wellmath import units
from wellmath.equations import Equation
from wellmath.errors import InputError, NoSolutionError, WellmathError
from wellmath.files.case import Case
from wellmath.language import SPOKEN, tr
from wellmath.report import formulas
from wellmath.report.ledger import Ledger
from wellmath.report.ledger.comparison import compare, printed_numbers
from wellmath.report.ledger.rows import Found, Row, rounds_to
from wellmath.report.markup import escape, markdown
from wellmath.report.sections.closing import comparison_tables
from wellmath.report.sections.printed import main_numbers
from wellmath.report.tables import Table, column
from wellmath.report.writer import Writer
from wellmath.schema.published import Printed, Published
from wellmath.study.scope import WITHOUT_SEARCHES
from wellmath.text import Amount, Text, first_few, joined, render

MAX_CHANGES_LISTED = 8
# By the id of each number under `published`: our value in SI, or None if it cannot be calculated. An `Amount` under
# any other name is a value for the explanations to quote.
Results = Mapping[str, float | Amount | None]


class Lesson(Writer):
    """The inputs of a paper's example, and the means to write about it. It solves nothing.

    Attributes
    ----------
    inputs
        The validated inputs, in SI units.
    printed : dict
        The numbers that the paper prints or substitutes, by their ids, in SI units.
    changes : list of Text
        The inputs that are not the paper's.
    """

    def __init__(self, case: Case, changes: Sequence[Text] = ()) -> None:
        super().__init__(case)
        assert case.published is not None
        self.published: Published = case.published
        self.printed = printed_numbers(case.published)
        self.changes = list(changes)
        self.inputs_changed = bool(changes)
        self._by_solver: Ledger | None = None
        SPOKEN.set(self.language)  # for the errors of later cells

    def opening_summary(self) -> dict[str, Any]:
        """Return what the build needs to know of the report even if the notebook gives no verdict."""
        return {
            "language": self.language,
            "kind": "paper",
            "title": markdown(self.case.title, self.language),
            "source": render(self.case.declared.source, self.language),
            "show_code": True,
        }

    def symbols(self, in_paper: Mapping[Any, str]) -> None:
        """Show a table of our symbols against the paper's.

        Parameters
        ----------
        in_paper : mapping
            For each of our symbols, the paper's symbol in TeX, or "" if the paper has none.
        """
        rows: list[list[object]] = []
        meanings: list[Text] = []
        for symbol, theirs in in_paper.items():
            ours = Text(f"${symbol.notation.render(self.language)}$")
            theirs_shown = Text(f"${theirs}$") if theirs else None
            if meanings and meanings[-1].en == symbol.meaning.en:  # such as the lengths of three pipes
                rows[-1][0] = joined([rows[-1][0], ours], ", ")
                rows[-1][1] = joined([rows[-1][1], theirs_shown], ", ") if theirs else rows[-1][1]
                continue
            unit = Text(units.label(units.si_unit(symbol.unit), self.language))
            rows.append([ours, theirs_shown, symbol.meaning, unit])
            meanings.append(symbol.meaning)
        columns = [column("Here"), column("In the paper"), column("Meaning"), column("SI unit")]
        # Shown directly, because `table` would move a table of this length to an appendix.
        caption = Text("Our symbols and the paper's").render(self.language)
        self.show(f"{caption}\n\n{Table(columns, rows).markdown(self.language, escape)}", table=True)
        self.numbering.take_as_explained(set(in_paper))

    def equation(self, equation: Equation, number: int | str = "") -> None:
        """Show an equation, and explain any symbol in it that is new.

        Parameters
        ----------
        equation : Equation
            What to show.
        number : int or str, optional
            The number that the equation has in the paper.
        """
        self.show(formulas.formula(equation, self.language, str(number)), style="equation")
        for source, marks in self.numbering.unexplained(equation):
            self.show(source, **marks)

    def value(self, equation: Equation, numbers: Mapping[Any, Any]) -> float:
        """Evaluate the right side of an equation, and show nothing.

        Parameters
        ----------
        equation : Equation
            What to evaluate.
        numbers : mapping
            The value of each symbol, in SI units. Symbols that the equation lacks are ignored, and $g$ is known.

        Returns
        -------
        float
            The value of the left side, in SI units.
        """
        return float(equation(**_by_name(equation, numbers)))

    def evaluate(self, equation: Equation, numbers: Mapping[Any, Any], flow_unit: str = "", digits: int = 0) -> float:
        """Evaluate an equation as `value` does, and show the formula, the numbers put into it and the result.

        Parameters
        ----------
        equation : Equation
            What to evaluate.
        numbers : mapping
            The value of each symbol, in SI units.
        flow_unit : str, optional
            Show flows, and the coefficients of flows, in this unit, such as "L/s".
        digits : int, optional
            Show the result to so many significant figures, if three are too few to compare it with the paper's.

        Returns
        -------
        float
            The value of the left side, in SI units.
        """
        values = _by_name(equation, numbers)
        result = float(equation(**values))
        self._show_calculation(equation.now, values, flow_unit, digits)
        return result

    def require(self, condition: Any, otherwise: Text) -> None:
        """Stop with a short message if the inputs leave the calculation without a solution.

        Parameters
        ----------
        condition : bool
            What must be true for the next step.
        otherwise : Text
            What is wrong if it is false.
        """
        if not condition:
            raise NoSolutionError(otherwise)

    def warn_of_changes(self, screen_only: bool = False) -> None:
        """List the inputs that are not the paper's, if there are any.

        Parameters
        ----------
        screen_only : bool, optional
            Whether to leave the list out of the exported report.
        """
        if self.changes:
            lead = Text("**This is no longer the paper's example.** These inputs have been changed:")
            items = [f"- {markdown(change, self.language)}" for change in first_few(self.changes, MAX_CHANGES_LISTED)]
            style = "" if screen_only else "warning"
            self.show("\n".join([markdown(lead, self.language), "", *items]), style=style, screen_only=screen_only)

    def cross_check(self, results: Results, tolerance: float = 1e-5) -> None:
        """Solve the same inputs with the study's general solver, and say whether it agrees with the notebook.

        The study also repeats each step of the paper with the paper's own rounded numbers, for `compare` to use.

        Parameters
        ----------
        results : mapping
            The notebook's value of each printed number, in SI units, by its id in the parameter file.
        tolerance : float, optional
            The largest relative difference that counts as agreement.
        """
        try:
            self._by_solver = compare(self.case, self.case.solve(scope=WITHOUT_SEARCHES))
        except WellmathError as error:
            cause = error.reason if isinstance(error, NoSolutionError) else str(error)
            self.say(Text("**✗ The general solver gives no result for these inputs:** {cause}", cause=cause))
            return
        compared = 0
        apart = []
        for ours, solvers in zip(self._comparison(results).rows, self._by_solver.rows, strict=True):
            if ours.computed is None and solvers.computed is None:
                continue
            compared += 1
            if not _agree(ours, solvers, tolerance):
                # Each number has its own digits, since a column holds quantities of different sizes.
                apart.append([ours.quantity, Amount(ours.computed, digits=6), Amount(solvers.computed, digits=6)])
        if not apart:
            words = Text(
                "**The general solver agrees with this notebook.** Numbers compared: {total}. They all agree to "
                "within {tolerance}.",
                total=compared,
                tolerance=Amount(tolerance, "%"),
            )
            self.say(words)
            return
        words = Text(
            "**✗ The general solver does not agree with this notebook.** Numbers compared: {total}; different: "
            "{apart}. This is to be expected if you have changed a formula or a number in a cell above, because the "
            "solver uses only the package's equations and the inputs.",
            total=compared,
            apart=len(apart),
        )
        self.say(words)
        columns = [column("Quantity"), column("This notebook", unit=""), column("General solver", unit="")]
        self.table(Text("Where the notebook and the general solver differ"), columns, apart)

    def compare(self, results: Results) -> None:
        """Show each number that the paper prints beside the notebook's, with the cause of any difference.

        Parameters
        ----------
        results : mapping
            As for `cross_check`.
        """
        comparison = self._comparison(results)
        if comparison.holds:
            comparison_tables(self, comparison)
            return
        words = Text(
            "The inputs or the formulas are not those of the paper. The table therefore shows the effect of your "
            "changes, and says nothing about whether the paper is right."
        )
        self.say(words)
        self.table(Text("The paper's numbers beside those of the changed calculation"), *comparison.effect_of_changes())

    def verdict(self, results: Results, *findings: Text) -> None:
        """Say whether the paper's conclusion holds, and draw its main numbers beside the notebook's.

        Parameters
        ----------
        results : mapping
            As for `cross_check`.
        *findings : Text
            Sentences with the notebook's main results. They must stay true when the inputs are changed.
        """
        comparison = self._comparison(results)
        summary = {"verdict": markdown(comparison.in_a_line(), self.language), "ledger": comparison.record()}
        if comparison.holds:
            self.heading(Text("The paper's claim, and whether it holds"), 2, summary=summary)
            self.say(Text("{claim}", claim=self.published.claim), comparison.verdict())
        else:
            self.heading(Text("Results of the changed calculation"), 2, summary=summary)
            self.warn_of_changes()
            if not self.changes:
                self.say(comparison.verdict(), style="warning")
        if findings:
            self.show("\n".join(f"- {markdown(finding, self.language)}" for finding in findings))
        main_numbers(self, comparison)

    def _comparison(self, results: Results) -> Ledger:
        missing = [str(entry.id) for entry in self.published.values if entry.id not in results]
        if missing:
            raise InputError(tr("the notebook gives no value for the paper's {names}", names=", ".join(missing)))
        quoted = dict(self._by_solver.quoted) if self._by_solver else {}
        quoted |= {name: value for name, value in results.items() if isinstance(value, Amount)}
        rows = []
        for index, entry in enumerate(self.published.values):
            value = results[entry.id]
            if isinstance(value, Amount):
                value = value.value
            computed = None if value is None else float(value)
            if self._by_solver:
                found = replace(self._by_solver.rows[index].found, computed=computed)
            else:
                found = self._as_reviewed(entry, computed)
            rows.append(Row(entry, found, quoted))
        return Ledger(self.case.study, self.published, rows, self.language, quoted, [], self.inputs_changed)

    def _as_reviewed(self, entry: Printed, computed: float | None) -> Found:
        """Return our value for a notebook without a cross-check, where the file says which gaps rounding explains."""
        if computed is None or entry.status != "reproduced" or not entry.recorded:
            return Found(computed)
        printed = self.printed[entry.id]
        as_recorded = rounds_to(units.from_si(computed, entry.unit), entry.recorded)
        return Found(computed, span=(printed, printed) if as_recorded else None)


def _by_name(equation: Equation, numbers: Mapping[Any, Any]) -> dict[str, float]:
    """Two symbols may share a name, so only the equation's own are taken."""
    return {symbol.name: float(numbers[symbol]) for symbol in equation.now.symbols if symbol in numbers}


def _agree(ours: Row, solvers: Row, tolerance: float) -> bool:
    if ours.computed is None or solvers.computed is None:
        return False
    return math.isclose(ours.computed, solvers.computed, rel_tol=tolerance, abs_tol=1e-12)
