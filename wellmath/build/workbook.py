"""A report's tables as a spreadsheet: a sheet for each, numbers as numbers and text as text."""

import io
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from wellmath.build.printable import printable
from wellmath.text import Text


def _decimals(value: float) -> int:
    """Return the decimal places that show four significant digits, up to 12. A whole number gets none."""
    if float(value).is_integer():
        return 0
    exponent = int(f"{value:e}".partition("e")[2])
    return min(12, max(0, 3 - exponent))


def _put(sheet: Any, row: int, column: int, value: Any) -> Any:
    """Write text, a number, or a list of a number and its unit into a cell, and return the cell."""
    value, unit = value if isinstance(value, list) else (value, "")
    cell = sheet.cell(row, column, printable(value) if isinstance(value, str) else value)
    if isinstance(value, str):
        cell.data_type = "s"
        cell.quotePrefix = value.startswith(("=", "+", "-", "@"))
        cell.alignment = Alignment(wrap_text=row > 1, vertical="top")
    elif value is not None:
        decimals = _decimals(value)
        cell.number_format = f"{0:.{decimals}f}" + (f'" {unit}"' if unit else "")
    return cell


def workbook(tables: Sequence[dict[str, Any]], language: str) -> bytes:
    """Return an .xlsx file with a sheet of contents and a sheet for each table, given by `caption` and `rows`."""
    book = Workbook()
    contents = book.active
    contents.title = Text("Contents").render(language)
    contents.column_dimensions["B"].width = 100
    for number, table in enumerate(tables, start=1):
        sheet = book.create_sheet(Text("Table {number}", number=number).render(language))
        _put(contents, number, 1, sheet.title)
        _put(contents, number, 2, table["caption"])
        _put(sheet, 1, 1, table["caption"]).font = Font(bold=True)
        for row, values in enumerate(table["rows"], start=2):
            for column, value in enumerate(values, start=1):
                _put(sheet, row, column, value).font = Font(bold=row == 2)
        for column, values in enumerate(zip(*table["rows"], strict=True), start=1):
            longest = max((len(value) for value in values[1:] if isinstance(value, str)), default=0)
            sheet.column_dimensions[get_column_letter(column)].width = min(60, max(17, longest + 2))
        sheet.freeze_panes = "A3"
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
