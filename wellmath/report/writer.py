"""What a notebook writes a report with: paragraphs, equations, tables and figures, in one language."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from wellmath import units
from wellmath.equations import Equation, EquationError
from wellmath.equations.replacing import follow, in_force
from wellmath.files.case import Case
from wellmath.language import phrase
from wellmath.report import formulas
from wellmath.report.markup import METADATA, TABLE_DATA, escape, markdown, unmarked
from wellmath.report.numbering import Numbering
from wellmath.report.tables import Column, Table
from wellmath.schema.values import amount
from wellmath.text import Text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from wellmath.report.charts import Chart
    from wellmath.report.sketch import Sketch

# A longer table is printed only in part.
MAX_ROWS = 250
FIRST_ROWS = 8
# A longer table goes to an appendix.
MAX_IN_BODY = 20


def _display(data: dict[str, Any], marks: dict[str, Any]) -> None:
    from IPython.display import display

    display(data, metadata={METADATA: marks}, raw=True)


def _in_si(symbol: Any, typed: str) -> float:
    try:
        number, unit = amount(typed, symbol.unit)
        return units.read(f"{number!r} {unit}", symbol.unit)
    except ValueError as error:
        raise EquationError(f"{symbol.name}: {error}") from None


class Writer:
    """Writes paragraphs, equations, tables and figures about a case, in the case's language. It solves nothing.

    Each method displays its output in the notebook at once. Whatever is computed afterwards follows the replacement
    equations of the writer that was made last, for as long as that writer exists.

    Parameters
    ----------
    case : Case
        The case to write about.
    **equations
        Replacements of equations, as for `Case.solve`.
    """

    def __init__(self, case: Case, **equations: Any) -> None:
        self.case = case
        self.equations = equations
        self.language = case.language
        self.inputs = case.inputs
        self.paper = case.published is not None
        self.inputs_changed = False  # whether a paper's inputs have been replaced by the reader's
        self.preface = ""  # shown before the next output, if there is one
        self.numbering = Numbering(self.language, self.paper)
        self._contexts: list[Any] = []
        self._aside: dict[str, str] = {}
        follow(self, **equations)

    def __enter__(self) -> None:
        """Inside `with report:`, this report's replacements hold even if a later report has others."""
        self._contexts.append(in_force(**self.equations))
        self._contexts[-1].__enter__()

    def __exit__(self, *_: object) -> None:
        self._contexts.pop().__exit__(None, None, None)

    @contextmanager
    def appendix(self, name: str = "details") -> Iterator[None]:
        """Send what is shown inside a `with` block to an appendix of the exported report. In Jupyter it stays in place.

        Parameters
        ----------
        name : {"details", "derivations", "checks", "inputs", "ledger", "source"}, optional
            The appendix. If such blocks are nested, the outermost decides.
        """
        outer = self._aside
        self._aside = outer or {"appendix": name}
        try:
            yield
        finally:
            self._aside = outer

    def show(self, source: str, data: dict[str, Any] | None = None, **marks: Any) -> None:
        """Show Markdown as it is, without translating or escaping it.

        Parameters
        ----------
        source : str
            The Markdown.
        data : dict, optional
            Other forms of the same output, by media type.
        **marks
            Instructions for the exporters, such as `style`, which names a kind of block, or `screen_only`.
        """
        if self.preface:
            preface = self.preface
            self.preface = ""
            self.show(preface)
        _display({"text/markdown": source} | (data or {}), self._aside | marks)

    def say(self, *sentences: Text, style: str = "", **marks: Any) -> None:
        """Show one paragraph, or nothing if there are no sentences.

        Parameters
        ----------
        *sentences : Text
            The paragraph's sentences.
        style : str, optional
            The kind of block in the exported report, such as "note", "warning" or "failure".
        **marks
            As for `show`.
        """
        if sentences:
            self.show(" ".join(markdown(sentence, self.language) for sentence in sentences), style=style, **marks)

    def bullets(self, lead: Text, items: Iterable[Text], style: str = "") -> None:
        """Show a bulleted list, or nothing if there are no items.

        Parameters
        ----------
        lead : Text
            The line that introduces the list.
        items : iterable of Text
            The items.
        style : str, optional
            As for `say`.
        """
        lines = [f"- {markdown(item, self.language)}" for item in items]
        if lines:
            self.show("\n".join([markdown(lead, self.language), "", *lines]), style=style)

    def heading(self, words: Text, level: int = 3, **marks: Any) -> None:
        """Show a heading.

        Parameters
        ----------
        words : Text
            The heading.
        level : int, optional
            2 for a section and 3 for a subsection.
        **marks
            As for `show`.
        """
        self.show(f"{'#' * level} {markdown(words, self.language)}", **marks)

    def derive(self, *equations: Equation, in_body: bool = True) -> None:
        """Number each equation, explain its new symbols, and show how it follows from those already shown.

        An exported report has the steps of the derivation in its first appendix.

        Parameters
        ----------
        *equations : Equation
            The equations. One that has been stated before is skipped.
        in_body : bool, optional
            If False, the equation itself also goes to the appendix.
        """
        for equation in equations:
            with self:
                now = equation.now
            for source, marks in self.numbering.derive(now, in_body):
                self.show(source, **marks)

    def calculate(self, *equations: Equation, flow_unit: str = "", **values: Any) -> float:
        """Evaluate equations in turn, and show the formula, the substituted numbers and the result of each.

        Parameters
        ----------
        *equations : Equation
            The equations. Each result is available to those that follow.
        flow_unit : str, optional
            Show the numbers of a pump's or a system's curve for flows in this unit, as a catalogue has them.
        **values
            The value of each symbol, by its name: a number in SI units, or text with its unit, such as "64 m3/h".

        Returns
        -------
        float
            The result of the last equation, in SI units.
        """
        with self:
            for equation in equations:
                now = equation.now
                for symbol in now.symbols:
                    if isinstance(values.get(symbol.name), str):
                        values[symbol.name] = _in_si(symbol, values[symbol.name])
                result = float(equation(**values))
                self._show_calculation(now, values, flow_unit)
                values[equation.left.name] = result
        return result

    def _show_calculation(self, equation: Equation, values: dict[str, Any], flow_unit: str, digits: int = 0) -> None:
        lead = self.numbering.cited(equation)
        if flow_unit:
            lead = Text("{lead}, with flows in {unit}", lead=lead, unit=Text(units.label(flow_unit, self.language)))
        shown = formulas.calculation(equation, values, self.language, flow_unit, digits)
        if equation.title.en:
            shown = f"{markdown(lead, self.language)}:\n\n{shown}"
        self.show(shown, style="equation")
        for source, marks in self.numbering.unexplained(equation, bool(self._aside)):
            self.show(source, **marks)

    def listing(self, caption: Text, items: Mapping[Any, Any], name: Column, /, **columns: Column | None) -> None:
        """Show a table with a row for each named item, and columns taken from the items' attributes.

        Parameters
        ----------
        caption : Text
            The table's caption.
        items : mapping
            The items by their names, such as `results.wells`.
        name : Column
            The first column, which holds the names.
        **columns : Column or None
            A column for the attribute that the keyword names. None leaves it out.
        """
        shown = {attribute: column for attribute, column in columns.items() if column}
        rows = []
        for key, item in items.items():
            cells = [getattr(item, attribute) for attribute in shown]
            rows.append([key, *cells])
        self.table(caption, [name, *shown.values()], rows)

    def table(
        self,
        caption: Text | None,
        columns: Sequence[Column],
        rows: Iterable[Sequence[object]],
        style: str = "",
        most_rows: int = MAX_ROWS,
        in_xlsx: bool = True,
    ) -> None:
        """Show a table, or nothing if it has no rows.

        A captioned table of more than 20 rows goes to an appendix, and one of only one or two cells becomes a sentence.

        Parameters
        ----------
        caption : Text or None
            The caption. A table without one is shown as it is, and is not exported to the XLSX.
        columns : sequence of Column
            The columns, as made by `column`.
        rows : iterable of sequences
            The cells. A float in a column that has a unit is in SI units, and is converted.
        style : str, optional
            The kind of block in the exported report.
        most_rows : int, optional
            Of a longer table only the first rows are printed. With 0 the table is only in the XLSX.
        in_xlsx : bool, optional
            Whether the table is exported to the XLSX.
        """
        table = Table(columns, rows)
        if not table.rows:
            return
        if caption is None:
            self.show(table.markdown(self.language, escape), style=style)
            return
        data = {}
        if in_xlsx:
            data[TABLE_DATA] = {"caption": unmarked(caption).render(self.language), "rows": table.data(self.language)}
        if not most_rows:
            self.show("", data)
        elif len(table.rows) == 1 and len(columns) < 3:
            self.show(f"{markdown(caption, self.language)}: {table.sentence(self.language, escape)}.", data)
        elif len(table.rows) > MAX_IN_BODY and not self._aside:
            self.say(Text("The table “{caption}” is in the appendix.", caption=caption), style="note")
            with self.appendix():
                self._printed(caption, table, data, style, most_rows)
        else:
            self._printed(caption, table, data, style, most_rows)

    def _printed(self, caption: Text, table: Table, data: dict[str, Any], style: str, most_rows: int) -> None:
        if len(table.rows) > most_rows:
            words = phrase("{caption}. The first {shown} rows of {count}; all are in the XLSX")
            caption = Text(words, caption=caption, shown=FIRST_ROWS, count=len(table.rows))
            del table.rows[FIRST_ROWS:]
        source = f"{markdown(caption, self.language)}\n\n{table.markdown(self.language, escape)}"
        self.show(source, data, style=style, table=True)

    @contextmanager
    def figure(self, caption: Text, height: float = 3.2) -> Iterator["Figure"]:
        """Open a figure as wide as the text, which is shown when the `with` block ends.

        Parameters
        ----------
        caption : Text
            The figure's caption.
        height : float, optional
            Its height, in inches.

        Yields
        ------
        matplotlib.figure.Figure
            An empty figure in the reports' style.
        """
        from wellmath.report import charts

        with self, charts.canvas(height) as figure:
            yield figure
            picture = charts.finish(figure).decode()
        words = markdown(caption, self.language)
        _display({"image/svg+xml": picture}, self._aside | {"caption": words})
        self.show(f"*{words}*", screen_only=True)

    @contextmanager
    def chart(self, caption: Text, x: Column, y: Column, height: float = 2.7) -> Iterator["Chart"]:
        """Open a figure with one pair of axes, which is shown when the `with` block ends.

        Parameters
        ----------
        caption : Text
            The figure's caption.
        x, y : Column
            The label and the unit of each axis, as made by `column`.
        height : float, optional
            The figure's height, in inches.

        Yields
        ------
        Chart
            The axes, which take values in SI units.
        """
        from wellmath.report.charts import Chart

        with self.figure(caption, height) as figure:
            chart = Chart(figure.subplots(), x, y, self.language)
            yield chart
            chart.label_points()

    @contextmanager
    def sketch(self, caption: Text, height: float = 3.4) -> Iterator["Sketch"]:
        """Open a schematic drawing, which is shown when the `with` block ends.

        Parameters
        ----------
        caption : Text
            The figure's caption.
        height : float, optional
            Its height, in inches.

        Yields
        ------
        Sketch
            A sheet 100 units wide and 100 high, with margins for labels.
        """
        from wellmath.report.sketch import Sketch

        with self.figure(caption, height) as figure:
            sketch = Sketch(figure, self.language)
            yield sketch
            sketch.finish()
