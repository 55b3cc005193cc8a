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
    """With a `unit` (or "" for a pure number), floats in the column are SI and are printed in that unit."""

    label: Text
    unit: str | None = None
    digits: int = 0

    def heading(self, language: str, escape: Callable[[str], str] = str) -> str:
        label = self.label.render(language, escape)
        return f"{label}, {units.label(self.unit, language)}" if self.unit else label


def column(en: str, ru: str | None = None, unit: str | None = None, digits: int = 0) -> Column:
    """A column of a table or an axis of a chart. `digits` is the significant figures of the largest value;
    without it they go by the kind of quantity."""
    return Column(Text(en, ru), unit, digits)


class Table:
    def __init__(self, columns: Sequence[Column], rows: Iterable[Sequence[object]]) -> None:
        self.columns = columns
        self.rows = [[self._converted(cell, col) for cell, col in zip(row, columns, strict=True)] for row in rows]

    @staticmethod
    def _converted(cell: object, column: Column) -> object:
        if isinstance(cell, float) and column.unit is not None:
            shown = float(units.from_si(as_si(cell, column.unit), column.unit))
            return text.without_round_off(shown, column.unit) if math.isfinite(cell) else None
        return cell

    def _cells(self, index: int, language: str, escape: Callable[[str], str]) -> list[str]:
        cells = [row[index] for row in self.rows]
        column = self.columns[index]
        largest = max((abs(cell) for cell in cells if isinstance(cell, float)), default=0.0)
        if column.unit is None or not 1e-3 <= largest < 1e9:
            return [text.render(cell, language, escape) for cell in cells]
        decimals = text.decimals_for(largest, text.digits_for(largest, column.unit, column.digits))
        numbers = [cell for cell in cells if isinstance(cell, float)]
        decimals = next(
            (few for few in range(decimals) if all(math.isclose(one, round(one, few)) for one in numbers)), decimals
        )

        def shown(cell: float) -> str:
            if decimals > 0 or not cell:
                return text.fixed(cell, decimals, language)
            # Beside thousands, a small number keeps its own figures.
            own = text.decimals_for(cell, text.digits_for(cell, column.unit or "", column.digits))
            return text.fixed(cell, 0 if text.is_typed(cell) else min(own, 0), language)

        return [shown(cell) if isinstance(cell, float) else text.render(cell, language, escape) for cell in cells]

    def markdown(self, language: str, escape: Callable[[str], str]) -> str:
        lines = [
            [column.heading(language, escape) for column in self.columns],
            [":--" if column.unit is None else "--:" for column in self.columns],
            *zip(*(self._cells(index, language, escape) for index in range(len(self.columns))), strict=True),
        ]
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)

    def sentence(self, language: str, escape: Callable[[str], str]) -> str:
        """The only row, with its units."""
        cells = zip(
            self.columns, (self._cells(index, language, escape)[0] for index in range(len(self.columns))), strict=True
        )
        return " — ".join(
            f"{cell}{text.NO_BREAK}{units.label(one.unit, language)}" if one.unit else cell for one, cell in cells
        )

    def data(self, language: str) -> list[list[Any]]:
        """For a spreadsheet: text, numbers, and [number, unit] pairs."""

        def value(cell: object) -> Any:
            if isinstance(cell, Amount) and cell.value is not None:
                return [float(units.from_si(cell.value, cell.unit)), units.label(cell.unit, language)]
            if cell is None or (isinstance(cell, int | float) and not isinstance(cell, bool)):
                return cell
            return text.render(unmarked(cell) if isinstance(cell, Text) else cell, language)

        return [
            [replace(column, label=unmarked(column.label)).heading(language) for column in self.columns],
            *([value(cell) for cell in row] for row in self.rows),
        ]
