"""The reader of .xlsx workbooks.

It reads the XML itself, since openpyxl would build every row up to the last one named, and would read a sheet a second
time for its formulas.
"""

import datetime
import posixpath
from collections.abc import Iterator
from functools import cache, partial
from itertools import islice
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from wellmath.files.spreadsheets import cells, limits
from wellmath.files.spreadsheets.cells import Cell, Content, Run, Sheet

_SHIFTS = {"superscript": 1, "subscript": -1}
_YES = ("1", "true")


class _Style(NamedTuple):
    code: str = ""
    is_date: bool = False
    struck: bool = False


def _is_struck(font: Element) -> bool:
    return any(mark.get("val", "1") in _YES for mark in font.iterfind("{*}strike"))


def _runs(string: Element, struck: bool) -> list[Run]:
    """A run with no font of its own has the cell's."""
    runs = []
    for part in string:
        if part.tag.endswith("}t"):
            runs.append(Run(part.text or "", 0, struck))
        elif part.tag.endswith("}r"):
            text = part.findtext("{*}t", "")
            font = part.find("{*}rPr")
            shift = sum(_SHIFTS.get(mark.get("val", ""), 0) for mark in part.iterfind("{*}rPr/{*}vertAlign"))
            runs.append(Run(text, shift, struck if font is None else _is_struck(font)))
    return runs


def _styles(root: Element) -> list[_Style]:
    codes = dict(BUILTIN_FORMATS)
    for number_format in root.iterfind("{*}numFmts/{*}numFmt"):
        codes[int(number_format.attrib["numFmtId"])] = number_format.get("formatCode", "")[:1000]
    struck_fonts = {index for index, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _is_struck(font)}
    is_date = cache(is_date_format)
    styles = []
    for style in root.iterfind("{*}cellXfs/{*}xf"):
        code = codes.get(int(style.get("numFmtId", 0)), "")
        styles.append(_Style(code, is_date(code), int(style.get("fontId", 0)) in struck_fonts))
    return styles


def _is_hidden(line: Element, size: str) -> bool:
    return line.get("hidden") in _YES or line.get(size) in ("0", "0.0")


def _hidden_columns(root: Element) -> Iterator[int]:
    for columns in islice(root.iterfind("{*}cols/{*}col"), limits.MAX_COLUMNS):
        if _is_hidden(columns, "width"):
            yield from range(
                max(0, int(columns.get("min", 1)) - 1), min(int(columns.get("max", 0)), limits.MAX_COLUMNS)
            )


class _Book:
    def __init__(self, archive: limits.Archive) -> None:
        self.archive = archive
        self.allowance = limits.cells()
        main = next(target for kind, target in self._links("").values() if kind == "officeDocument")
        self.root = archive.xml(main)
        self.links = self._links(main)
        parts = dict(self.links.values())
        self.strings = archive.xml(parts["sharedStrings"]).findall("{*}si") if "sharedStrings" in parts else []
        self.styles = _styles(archive.xml(parts["styles"])) if "styles" in parts else []
        self.epoch: datetime.datetime = MAC_EPOCH if self._says("workbookPr", "date1904") else WINDOWS_EPOCH
        # Programs that cannot calculate write 0 for each result, and ask Excel to calculate on opening.
        self.uncalculated = self._says("calcPr", "fullCalcOnLoad")
        self._shared = cache(lambda index, struck: cells.of_runs(_runs(self.strings[index], struck)))

    def _says(self, tag: str, attribute: str) -> bool:
        """Return whether a setting of the workbook is switched on."""
        return any(element.get(attribute) in _YES for element in self.root.iterfind("{*}" + tag))

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to."""
        folder, name = posixpath.split(part)
        links = {}
        for link in self.archive.xml(posixpath.join(folder, "_rels", f"{name}.rels")):
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            if target.lower() in self.archive.names:
                links[link.attrib["Id"]] = (posixpath.basename(link.attrib["Type"]), target)
        return links

    def _plain(self, kind: str, value: str, style: _Style) -> Cell:
        if kind == "e":
            return cells.error(value[:40])
        if kind == "b":
            return Cell(str(value in _YES))
        if kind == "d":
            return cells.of_date(from_ISO8601(value))
        if kind != "n":
            return cells.of_text(value)
        if not style.is_date:
            return cells.of_number(float(value), style.code)
        try:
            return cells.of_date(from_excel(float(value), self.epoch))
        except (OverflowError, ValueError):
            return cells.error("#VALUE!")

    def _cell(self, element: Element, space: str) -> Cell:
        kind = element.get("t", "n")
        value = element.findtext(f"{space}v")
        index = int(element.get("s", 0))
        style = self.styles[index] if index < len(self.styles) else _Style()
        string = element.find(f"{space}is")
        if string is not None:
            return cells.of_runs(_runs(string, style.struck))
        lacks_result = value is None or (not value and kind != "str") or (self.uncalculated and value == "0")
        if lacks_result and element.find(f"{space}f") is not None:
            return cells.no_result()
        if not value:
            return Cell()
        if kind == "s":
            return self._shared(int(value), style.struck)
        cell = self._plain(kind, value, style)
        return cells.struck(cell) if style.struck else cell

    def sheet(self, part: str) -> Content:
        root = self.archive.xml(part)
        filled = {}
        hidden = []
        row = -1
        space = root.tag.removesuffix("worksheet")
        self.allowance.spend(sum(1 for element in root.iter(f"{space}c") if len(element)))
        for line in root.iter(f"{space}row"):
            # A row or a cell with no address follows the one before it.
            row = int(float(line.get("r", row + 2))) - 1
            column = -1
            if _is_hidden(line, "ht"):
                hidden.append(row)
            for element in line:
                letters = element.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) - 1 if letters else column + 1
                if not len(element):
                    continue
                cell = self._cell(element, space)
                if cell.text:
                    limits.check_size(row, column)
                    filled[row, column] = cell
        bounds = (range_boundaries(merge.attrib["ref"]) for merge in root.iter(f"{space}mergeCell"))
        merged = [
            ((top or 1) - 1, (bottom or limits.MAX_ROWS) - 1, (left or 1) - 1, (right or limits.MAX_COLUMNS) - 1)
            for left, top, right, bottom in bounds
        ]
        return Content(filled, merged, hidden, _hidden_columns(root))


def sheets(content: bytes) -> list[Sheet]:
    """Return the worksheets of an .xlsx file, whose cells are read on demand."""
    book = _Book(limits.Archive(content))
    worksheets = []
    for sheet in book.root.iterfind("{*}sheets/{*}sheet"):
        link = next((value for name, value in sheet.items() if name.endswith("}id")), "")
        kind, part = book.links.get(link, ("", ""))
        if kind == "worksheet":
            visible = sheet.get("state", "visible") == "visible"
            worksheets.append(Sheet(sheet.attrib["name"], visible, partial(book.sheet, part)))
    return worksheets
