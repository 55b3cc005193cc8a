"""The reader of .xls workbooks, Excel's format before 2007."""

import io
import struct
from collections.abc import Iterator
from functools import cache, partial
from itertools import pairwise
from typing import Any

import xlrd

from wellmath.files.spreadsheets import cells, limits
from wellmath.files.spreadsheets.cells import Cell, Content, Run, Sheet
from wellmath.language import tr

# The types of the file's records. A record of `_NUMBERS` or `_BLANKS` covers several cells of a row.
_FORMULA = 0x06
_END = 0x0A
_NUMBERS = 0xBD
_BLANKS = 0xBE
_ONE_VALUE = (_FORMULA, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E)
_BLANK = 0x201
_SHIFTS = {1: 1, 2: -1}


class _Book:
    def __init__(self, content: bytes) -> None:
        self.book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
        self.allowance = limits.cells()
        # xlrd keeps a place for every cell above and to the left of one that is so much as formatted.
        self.places = limits.Allowance(40 * limits.MAX_CELLS, tr("formatted cells"))
        self._text = cache(self._of_text)

    def _records(self, index: int) -> Iterator[tuple[int, bytes]]:
        """Yield the type and data of a sheet's records, since xlrd neither counts cells nor marks formulas."""
        offset = self.book._sh_abs_posn[index]
        kind = 0
        while kind != _END:
            kind, length = struct.unpack_from("<HH", self.book.mem, offset)
            self.places.spend(4)
            yield kind, self.book.mem[offset + 4 : offset + 4 + length]
            offset += 4 + length

    def _formulas(self, index: int) -> list[bytes]:
        """The sheet's formulas, once its size is found to be within the limits."""
        formulas = []
        widths: dict[int, int] = {}
        count = 0
        for kind, data in self._records(index):
            if kind in (*_ONE_VALUE, _BLANK, _NUMBERS, _BLANKS):
                row, first = struct.unpack_from("<HH", data)
                last = int.from_bytes(data[-2:], "little") if kind in (_NUMBERS, _BLANKS) else first
                widths[row] = max(widths.get(row, 0), last + 1)
                count += 0 if kind in (_BLANK, _BLANKS) else last - first + 1
            if kind == _FORMULA:
                formulas.append(data)
        self.places.spend(sum(widths.values()) + 20 * max(widths, default=0))
        self.allowance.spend(count)
        return formulas

    def _of_text(self, text: str, font: int, changes: tuple[tuple[int, int], ...]) -> Cell:
        runs = []
        for (start, index), (end, _) in pairwise([(0, font), *changes, (len(text), 0)]):
            used = self.book.font_list[index]
            runs.append(Run(text[start:end], _SHIFTS.get(used.escapement, 0), bool(used.struck_out)))
        return cells.of_runs(runs)

    def _cell(self, sheet: Any, row: int, column: int) -> Cell:
        kind = sheet.cell_type(row, column)
        value = sheet.cell_value(row, column)
        style = self.book.xf_list[sheet.cell_xf_index(row, column)]
        if kind == xlrd.XL_CELL_TEXT:
            return self._text(value, style.font_index, tuple(sheet.rich_text_runlist_map.get((row, column), ())))
        if kind == xlrd.XL_CELL_ERROR:
            return cells.error(xlrd.error_text_from_code.get(value, "#N/A"))
        if kind == xlrd.XL_CELL_DATE:
            cell = cells.of_date(xlrd.xldate_as_datetime(value, self.book.datemode))
        elif kind == xlrd.XL_CELL_BOOLEAN:
            cell = Cell(str(bool(value)))
        else:
            shown = self.book.format_map.get(style.format_key)
            number_format = shown.format_str if shown else None
            cell = cells.of_number(value, number_format or "")
        return cells.struck(cell) if self.book.font_list[style.font_index].struck_out else cell

    def sheet(self, index: int) -> Content:
        formulas = self._formulas(index)
        sheet = self.book.sheet_by_index(index)
        filled = {}
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    continue
                cell = self._cell(sheet, row, column)
                if cell.text:
                    limits.check_size(row, column)
                    filled[row, column] = cell
        self.book.unload_sheet(index)
        filled |= dict.fromkeys(_uncalculated(formulas), cells.no_result())
        merged = [(top, bottom - 1, left, right - 1) for top, bottom, left, right in sheet.merged_cells]
        hidden_rows = [row for row, layout in sheet.rowinfo_map.items() if layout.hidden]
        hidden_columns = [column for column, layout in sheet.colinfo_map.items() if layout.hidden]
        return Content(filled, merged, hidden_rows, hidden_columns)


def _uncalculated(formulas: list[bytes]) -> list[tuple[int, int]]:
    """Return the row and column of each formula if the sheet was saved without results, and otherwise none.

    The format has no mark for a missing result: programs that cannot calculate write an empty text for each. A true
    empty text comes from a "" in a formula.
    """
    all_empty = all(data[6] == 3 and data[12:14] == b"\xff\xff" for data in formulas)
    if not all_empty or any(b"\x17\x00" in data[22:] and b"\x17\x00\x00\xc0" not in data[22:] for data in formulas):
        return []
    return [struct.unpack_from("<HH", data) for data in formulas]


def sheets(content: bytes) -> list[Sheet]:
    """Return the sheets of an .xls file, whose cells are read on demand."""
    reader = _Book(content)
    return [
        Sheet(name, not reader.book._sheet_visibility[index], partial(reader.sheet, index))
        for index, name in enumerate(reader.book.sheet_names())
    ]
