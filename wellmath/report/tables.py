"""Tables: units in the heading, and one number of decimals down each column."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from wellmath import text, units
from wellmath.explore.scaled import as_si
from wellmath.report.markup import unmarked
from wellmath.text import Amount, Text


@dataclass(frozen=True)
class Column:
    """The heading of a table's column or of a chart's axis. `column` makes one from plain wording.

    Parameters
    ----------
    label : Text
        What the column holds.
    unit : str, optional
        The unit in which to print the column's floats, which are given in SI units; "" for pure numbers. A column
        without a unit holds text, and is aligned to the left.
    digits : int, optional
        The significant figures of the largest value. By default they depend on the unit.
    """

    label: Text
    unit: str | None = None
    digits: int = 0

    def heading(self, language: str, escape: Callable[[str], str] = str) -> str:
        """Return the label followed by the unit.

        Parameters
        ----------
        language : {"en", "ru"}
            The language.
        escape : callable, optional
            Applied to any user's text in the label.

        Returns
        -------
        str
            The heading, such as "Flow, m³/h".
        """
        label = self.label.render(language, escape)
        return f"{label}, {units.label(self.unit, language)}" if self.unit else label


def column(en: str, ru: str | None = None, unit: str | None = None, digits: int = 0) -> Column:
    """Describe a column of a table or an axis of a chart.

    Parameters
    ----------
    en : str
        The English label.
    ru : str, optional
        The Russian label. By default it is the catalogue's translation, or else the English.
    unit : str, optional
        The unit in which to print the column's floats, which are given in SI units; "" for pure numbers. A column
        without a unit holds text.
    digits : int, optional
        The significant figures of the largest value. By default they depend on the unit.

    Returns
    -------
    Column
        The column, for `Report.table` or `Report.chart`.

    Examples
    --------
    >>> column("Flow", unit="m3/h").heading("en")
    'Flow, m³/h'
    """
    return Column(Text(en, ru), unit, digits)


class Table:
    """Rows of cells, with their SI values converted to the units of their columns."""

    def __init__(self, columns: Sequence[Column], rows: Iterable[Sequence[object]]) -> None:
        self.columns = columns
        self.rows: list[list[object]] = []
        for row in rows:
            self.rows.append([_converted(cell, column) for cell, column in zip(row, columns, strict=True)])

    def _printed_column(self, index: int, language: str, escape: Callable[[str], str]) -> list[str]:
        column = self.columns[index]
        cells = [row[index] for row in self.rows]
        decimals = _common_decimals(cells, column)
        printed = []
        for cell in cells:
            if decimals is not None and isinstance(cell, float):
                printed.append(_printed_number(cell, decimals, column, language))
            else:
                printed.append(text.render(cell, language, escape))
        return printed

    def _printed_rows(self, language: str, escape: Callable[[str], str]) -> list[tuple[str, ...]]:
        columns = [self._printed_column(index, language, escape) for index in range(len(self.columns))]
        return list(zip(*columns, strict=True))

    def markdown(self, language: str, escape: Callable[[str], str]) -> str:
        """Return the table as Markdown, with the columns of numbers aligned to the right."""
        headings = [column.heading(language, escape) for column in self.columns]
        alignments = [":--" if column.unit is None else "--:" for column in self.columns]
        lines = [headings, alignments, *self._printed_rows(language, escape)]
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)

    def sentence(self, language: str, escape: Callable[[str], str]) -> str:
        """Return the first row as running text, with the unit after each number."""
        parts = []
        for column, cell in zip(self.columns, self._printed_rows(language, escape)[0], strict=True):
            if column.unit:
                cell += text.NO_BREAK + units.label(column.unit, language)
            parts.append(cell)
        return " — ".join(parts)

    def data(self, language: str) -> list[list[Any]]:
        """Return the headings and the rows for a spreadsheet, as text, numbers, and [number, unit] pairs."""
        lines = [[replace(column, label=unmarked(column.label)).heading(language) for column in self.columns]]
        for row in self.rows:
            lines.append([_spreadsheet_cell(cell, language) for cell in row])
        return lines


def _converted(cell: object, column: Column) -> object:
    if not isinstance(cell, float) or column.unit is None:
        return cell
    shown = float(units.from_si(as_si(cell, column.unit), column.unit))
    if not math.isfinite(cell):
        return None
    return text.without_round_off(shown, column.unit)


def _common_decimals(cells: list[object], column: Column) -> int | None:
    """Return the decimals for a whole column, or None if each of its cells is to be formatted by itself."""
    numbers = [cell for cell in cells if isinstance(cell, float)]
    largest = max(map(abs, numbers), default=0.0)
    if column.unit is None or not 1e-3 <= largest < 1e9:
        return None
    decimals = text.decimals_for(largest, text.digits_for(largest, column.unit, column.digits))
    for fewer in range(decimals):
        if all(math.isclose(number, round(number, fewer)) for number in numbers):
            return fewer
    return decimals


def _printed_number(number: float, decimals: int, column: Column, language: str) -> str:
    if decimals > 0 or not number:
        return text.fixed(number, decimals, language)
    if text.is_typed(number):
        return text.fixed(number, 0, language)
    # Beside thousands, a small number keeps its own figures.
    own_decimals = text.decimals_for(number, text.digits_for(number, column.unit or "", column.digits))
    return text.fixed(number, min(own_decimals, 0), language)


def _spreadsheet_cell(cell: object, language: str) -> Any:
    if isinstance(cell, Amount) and cell.value is not None:
        return [float(units.from_si(cell.value, cell.unit)), units.label(cell.unit, language)]
    if cell is None or (isinstance(cell, int | float) and not isinstance(cell, bool)):
        return cell
    if isinstance(cell, Text):
        cell = unmarked(cell)
    return text.render(cell, language)
