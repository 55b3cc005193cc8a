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
MAX_ROWS, FIRST_ROWS = 250, 8
# A longer one goes to an appendix.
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
    """The means to write about a case. It solves nothing. `paper` is false in a memorandum.

    Whatever is computed follows the replacements of the writer that was made last, for as long as that one exists.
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
        """What is shown inside goes to the end of the exported report. In Jupyter it stays where it is."""
        before, self._aside = self._aside, self._aside or {"appendix": name}
        try:
            yield
        finally:
            self._aside = before

    def show(self, source: str, data: dict[str, Any] | None = None, **marks: Any) -> None:
        """Markdown as it is. The exporters read the marks: `style` names a kind of block."""
        if preface := self.preface:
            self.preface = ""
            self.show(preface)
        _display({"text/markdown": source} | (data or {}), self._aside | marks)

    def say(self, *sentences: Text, style: str = "", **marks: Any) -> None:
        """One paragraph."""
        if sentences:
            self.show(" ".join(markdown(sentence, self.language) for sentence in sentences), style=style, **marks)

    def bullets(self, lead: Text, items: Iterable[Text], style: str = "") -> None:
        if lines := [f"- {markdown(item, self.language)}" for item in items]:
            self.show("\n".join([markdown(lead, self.language), "", *lines]), style=style)

    def heading(self, words: Text, level: int = 3, **marks: Any) -> None:
        self.show(f"{'#' * level} {markdown(words, self.language)}", **marks)

    def derive(self, *equations: Equation, in_body: bool = True) -> None:
        """Number each equation, explain its new symbols, and show how it follows from those already shown.

        An exported report has the steps in its first appendix, and without `in_body` the equation too.
        """
        for equation in equations:
            with self:
                now = equation.now
            for source, marks in self.numbering.derive(now, in_body):
                self.show(source, **marks)

    def calculate(self, *equations: Equation, flow_unit: str = "", **values: Any) -> float:
        """Show formula, substitution and result for each equation. Each result feeds the next; the last is returned.

        A value is a number in SI, or text with its unit, such as "64 m3/h". With `flow_unit`, the numbers of a pump's
        or a system's curve are shown for flows in that unit, as a catalogue has them.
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
        """A row for each named item, and a column for each of its attributes that is not given None."""
        shown = {attribute: one for attribute, one in columns.items() if one}
        rows = ([key, *(getattr(item, attribute) for attribute in shown)] for key, item in items.items())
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
        """With `most_rows` 0 it is only in the XLSX."""
        table = Table(columns, rows)
        if not table.rows:
            return
        if caption is None:
            self.show(table.markdown(self.language, escape), style=style)
            return
        data = {TABLE_DATA: {"caption": unmarked(caption).render(self.language), "rows": table.data(self.language)}}
        data = data if in_xlsx else {}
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
        """A matplotlib figure as wide as the text; the height is in inches."""
        from wellmath.report import charts

        with self, charts.canvas(height) as figure:
            yield figure
            picture = charts.finish(figure).decode()
        words = markdown(caption, self.language)
        _display({"image/svg+xml": picture}, self._aside | {"caption": words})
        self.show(f"*{words}*", screen_only=True)

    @contextmanager
    def chart(self, caption: Text, x: Column, y: Column, height: float = 2.7) -> Iterator["Chart"]:
        from wellmath.report.charts import Chart

        with self.figure(caption, height) as figure:
            yield (chart := Chart(figure.subplots(), x, y, self.language))
            chart.label_points()

    @contextmanager
    def sketch(self, caption: Text, height: float = 3.4) -> Iterator["Sketch"]:
        from wellmath.report.sketch import Sketch

        with self.figure(caption, height) as figure:
            sketch = Sketch(figure, self.language)
            yield sketch
            sketch.finish()
