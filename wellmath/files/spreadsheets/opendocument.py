"""The reader of .ods workbooks, LibreOffice's format."""

import datetime
import re
from collections.abc import Iterator
from functools import partial
from itertools import product
from xml.etree.ElementTree import Element

from wellmath.files.spreadsheets import cells, limits
from wellmath.files.spreadsheets.cells import Cell, Content, Run, Sheet
from wellmath.files.spreadsheets.ods_styles import OFFICE, TABLE, TEXT, Styles

_SPACES = (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break")
_NUMBERS = ("float", "percentage", "currency")
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def _count(element: Element, name: str) -> int:
    return max(1, int(element.get(f"{TABLE}number-{name}", 1)))


def _is_filled(element: Element) -> bool:
    return bool(len(element) or element.get(f"{OFFICE}value-type") or element.get(f"{TABLE}formula"))


def _column_styles(table: Element) -> list[str | None]:
    """Return the name of the default cell style of each column, up to the limit on columns."""
    styles: list[str | None] = []
    for column in table.iter(f"{TABLE}table-column"):
        count = min(_count(column, "columns-repeated"), limits.MAX_COLUMNS - len(styles))
        styles += [column.get(f"{TABLE}default-cell-style-name")] * count
    return styles + [None] * (limits.MAX_COLUMNS - len(styles))


def _blocks(table: Element) -> Iterator[tuple[Element, Element, range, range]]:
    """Each filled cell with its row, and the rows and columns over which it is repeated."""
    row = 0
    for line in table.iter(f"{TABLE}table-row"):
        height = _count(line, "rows-repeated")
        column = 0
        for element in line:
            width = _count(element, "columns-repeated")
            if _is_filled(element):
                yield element, line, range(row, row + height), range(column, column + width)
            column += width
        row += height


def _hidden(table: Element, kind: str, count: int) -> Iterator[int]:
    """Yield the hidden positions among the first `count` rows or columns; `kind` is "row" or "column"."""
    start = 0
    for line in table.iter(f"{TABLE}table-{kind}"):
        end = start + _count(line, f"{kind}s-repeated")
        if line.get(f"{TABLE}visibility", "visible") != "visible":
            yield from range(start, min(end, count))
        start = end


def _duration(value: str, shown: Cell) -> Cell:
    parts = re.fullmatch(r"P(?:(\d{1,5})D)?T?(?:(\d{1,7})H)?(?:(\d{1,7})M)?(?:(\d{1,9}(?:\.\d+)?)S)?", value)
    if not parts:
        return cells.error(shown.text)
    days, hours, minutes, seconds = (float(part or 0) for part in parts.groups())
    return cells.of_date(datetime.timedelta(days, seconds, minutes=minutes, hours=hours))


def _typed(element: Element, shown: Cell, code: str) -> Cell:
    """The value behind the text that is shown."""
    kind = element.get(f"{OFFICE}value-type")
    value = element.get(f"{OFFICE}value")
    if kind in _NUMBERS and value:
        if kind == "percentage" and "%" not in code:
            code = "0%"
        elif not code and shown.text.isdigit() and shown.text.startswith("0"):
            code = "0" * len(shown.text)
        return cells.of_number(float(value), code)
    if kind == "date":
        return cells.of_date(datetime.datetime.fromisoformat(element.attrib[f"{OFFICE}date-value"]))
    if kind == "time":
        return _duration(element.get(f"{OFFICE}time-value", ""), shown)
    if kind == "boolean":
        return cells.of_text(element.get(f"{OFFICE}boolean-value", shown.text))
    return shown if shown.text else cells.of_text(element.get(f"{OFFICE}string-value", ""))


def _lacks_result(element: Element) -> bool:
    """LibreOffice saves an empty result as an empty paragraph, and shows every number that it has calculated."""
    if not element.get(f"{TABLE}formula") or element.find(f"{TEXT}p") is not None:
        return False
    kind = element.get(f"{OFFICE}value-type")
    if kind in _NUMBERS:
        return not float(element.get(f"{OFFICE}value") or 0)
    return element.get(f"{OFFICE}{kind}-value") is None


class _Book:
    def __init__(self, styles: Styles) -> None:
        self.styles = styles
        self.allowance = limits.cells()

    def _runs(self, element: Element, outer: Run) -> Iterator[Run]:
        if element.tag in _SPACES:
            yield outer._replace(text=" " * min(int(element.get(f"{TEXT}c", 1)), 100))
            return
        font = self.styles.font(element.get(f"{TEXT}style-name"), outer)
        yield Run(element.text or "", font.shift, font.struck)
        for child in element:
            yield from self._runs(child, font)
            yield Run(child.tail or "", font.shift, font.struck)

    def _cell(self, element: Element, style: str | None) -> Cell:
        if _lacks_result(element):
            return cells.no_result()
        font = self.styles.font(style, Run(""))
        runs: list[Run] = []
        for paragraph in element.findall(f"{TEXT}p"):
            runs += [*self._runs(paragraph, font), Run("\n")]
        shown = cells.of_runs(runs)
        if element.get(_CALC_TYPE) == "error" or cells.ERROR.fullmatch(shown.text):
            return cells.error(shown.text or "#N/A")
        cell = _typed(element, shown, self.styles.code(style))
        return cells.struck(cell) if font.struck and cell is not shown else cell

    def sheet(self, table: Element) -> Content:
        blocks = [block for block in _blocks(table) if self._holds_something(block[0])]
        for _, _, rows, columns in blocks:
            limits.check_size(rows[-1], columns[-1])
        self.allowance.spend(sum(len(rows) * len(columns) for _, _, rows, columns in blocks))
        filled: dict[tuple[int, int], Cell] = {}
        merged = []
        by_column = _column_styles(table)
        for element, line, rows, columns in blocks:
            style = element.get(f"{TABLE}style-name") or line.get(f"{TABLE}default-cell-style-name")
            style_names = {style or by_column[column] for column in columns}
            cell_by_style = {name: self._cell(element, name) for name in style_names}
            for row, column in product(rows, columns):
                cell = cell_by_style[style or by_column[column]]
                if cell.text:
                    filled[row, column] = cell
            down = _count(element, "rows-spanned") - 1
            across = _count(element, "columns-spanned") - 1
            if down or across:
                merged.append((rows[0], rows[0] + down, columns[0], columns[0] + across))
        height, width = cells.extent(filled)
        return Content(filled, merged, _hidden(table, "row", height), _hidden(table, "column", width))

    @staticmethod
    def _holds_something(element: Element) -> bool:
        """Return whether a cell holds more than a comment, a picture or an empty paragraph."""
        if element.get(f"{OFFICE}value-type", "string") != "string" or element.get(f"{TABLE}formula"):
            return True
        paragraphs = element.findall(f"{TEXT}p")
        return bool(element.get(f"{OFFICE}string-value")) or any(
            paragraph.text or len(paragraph) for paragraph in paragraphs
        )


def sheets(content: bytes) -> list[Sheet]:
    """Return the sheets of an .ods file, whose cells are read on demand."""
    archive = limits.Archive(content)
    root = archive.xml("content.xml")
    book = _Book(Styles([archive.xml("styles.xml"), root] if "styles.xml" in archive.names else [root]))
    return [
        Sheet(
            table.get(f"{TABLE}name", ""),
            not book.styles.hides(table.get(f"{TABLE}style-name")),
            partial(book.sheet, table),
        )
        for table in root.iterfind(f"{OFFICE}body/{OFFICE}spreadsheet/{TABLE}table")
    ]
