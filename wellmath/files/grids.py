"""CSV files and the sheets of workbooks as rows of text cells."""

import csv
import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple

from wellmath.errors import InputError
from wellmath.files.decoding import read_bytes, read_text
from wellmath.files.spreadsheets import limits, opendocument
from wellmath.files.spreadsheets.cells import Cell, Content, Sheet, extent, of_text
from wellmath.language import tr
from wellmath.schema.model import Key

DELIMITERS = ";\t,|"
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")

# How many cells of a row are known headings, which tells a CSV's delimiter and a workbook's sheet.
Score = Callable[[list[str]], int]


@dataclass(frozen=True)
class Grid:
    """The rows of a sheet or a CSV file, without the empty ones. Only a CSV file has a `delimiter`."""

    rows: list[list[Cell]]
    delimiter: str = ""

    @cached_property
    def size(self) -> int:
        """The number of cells."""
        return sum(map(len, self.rows))


@contextmanager
def _reading(path: Path | str, kind: str) -> Iterator[None]:
    """Turn any failure while a table is read into an InputError that names the file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except limits.TooLarge as error:
        raise InputError(f"{path}: {error}") from None
    except Exception as error:  # a damaged workbook can fail in the zip, the XML or the library that reads it
        cause = str(error)[:200] or type(error).__name__
        raise InputError(
            tr("{path}: is not a readable {kind} table ({error})", path=path, kind=kind, error=cause)
        ) from None


def _best_delimiter(text: str, score: Score) -> str:
    """Return the delimiter that parts one of the first lines into the most known headings."""
    first_lines = [line[:20_000] for line in text.split("\n", 100)[:100]]

    def best_score(delimiter: str) -> int:
        return max(score(next(csv.reader([line], delimiter=delimiter), [])) for line in first_lines)

    return max(DELIMITERS, key=best_score)


def read_csv(path: Path, score: Score, note: Callable[[str, str], None]) -> Grid:
    """Read a delimited text file. `score` chooses the delimiter, and `note` takes the place and text of a warning."""
    if path.suffix.lower() not in (".csv", ".tsv", ".txt"):
        raise InputError(tr("{path}: a table must be a .csv, .tsv, .txt, .xlsx, .xls or .ods file", path=path))
    text = read_text(path, note)
    column = tr("column")
    line = 1
    with _reading(path, "CSV"):
        delimiter = _best_delimiter(text, score)
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t", strict=False)
        records = []
        allowance = limits.cells()
        for row in reader:
            limits.check_size(line - 1, len(row) - 1)
            if any(row):
                allowance.spend(len(row))
                records.append((f"{path}:{line}, {column}", row))
            line = reader.line_num + 1
    rows = []
    for place, row in records:
        rows.append([of_text(field).at(f"{place} {number}") for number, field in enumerate(row, start=1)])
    return Grid(rows, delimiter)


def _sheets(content: bytes, kind: str) -> list[Sheet]:
    """Return a workbook's sheets. The library for a format is imported only for a file that needs it."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from wellmath.files.spreadsheets import xls

        return xls.sheets(content)
    if kind == "ODS":
        return opendocument.sheets(content)
    from wellmath.files.spreadsheets import xlsx

    return xlsx.sheets(content)


def _merged(content: Content, allowance: limits.Allowance) -> dict[tuple[int, int], Cell]:
    """Return the cells, with each merged range's value repeated through it as far as the sheet is filled."""
    cells = content.cells
    height, width = extent(cells)
    ranges = []
    for top, bottom, left, right in content.merged:
        if (top, left) in cells:
            rows = range(top, min(bottom + 1, height))
            columns = range(left, min(right + 1, width))
            ranges.append((rows, columns, cells[top, left]))
    allowance.spend(sum(len(rows) * len(columns) for rows, columns, _ in ranges))
    for rows, columns, first in ranges:
        for row, column in product(rows, columns):
            cell = first
            covered = cells.get((row, column), first)
            if covered.text != first.text:
                words = tr("'{text}' lies under a merged cell, and is not read", text=covered.text[:40])
                cell = first._replace(caution=words)
            cells[row, column] = cell._replace(from_above=row > rows[0], from_left=column > columns[0])
    return cells


class Hidden(NamedTuple):
    """The numbers of a sheet's rows, and the letters of its columns, that hold something and are not shown."""

    rows: list[str]
    columns: list[str]


def _hidden(content: Content) -> Hidden:
    from openpyxl.utils import get_column_letter

    filled_rows = {row for row, _ in content.cells}
    filled_columns = {column for _, column in content.cells}
    rows = sorted(filled_rows.intersection(content.hidden_rows))
    columns = sorted(filled_columns.intersection(content.hidden_columns))
    return Hidden([str(row + 1) for row in rows], [get_column_letter(column + 1) for column in columns])


class Workbook:
    """A workbook whose sheets are read on demand, with a record of what was read.

    Attributes
    ----------
    sheets : dict
        The sheets, by their names in lower case.
    used : set of str
        The names of the sheets that were read for their values.
    searched_for : set of Key
        The lists whose sheet was not named, or is hidden.
    hidden : dict
        The hidden rows and columns of each sheet that was read.
    values_sheet : str
        The name of the sheet of values. Only a workbook that is a whole parameter file has one.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._kind = path.suffix[1:].upper()
        self._grids: dict[str, Grid | InputError] = {}
        self.used = set[str]()
        self.searched_for = set[Key]()
        self.hidden: dict[str, Hidden] = {}
        self.values_sheet = ""
        self._cells = limits.cells()
        self._merges = limits.cells()
        self._characters = limits.characters()
        content = read_bytes(path)
        with _reading(path, self._kind):
            sheets = _sheets(content, self._kind)
            limits.Allowance(limits.MAX_SHEETS, tr("sheets")).check(len(sheets))
        self.sheets = {sheet.name.lower(): sheet for sheet in sheets}

    def _read(self, sheet: Sheet) -> Grid:
        from openpyxl.utils import get_column_letter

        with _reading(f"{self.path}, {sheet.name[:100]}", self._kind):
            content = sheet.read()
            self.hidden[sheet.name] = _hidden(content)
            cells = _merged(content, self._merges)
            filled_rows = sorted({row for row, _ in cells})
            width = 1 + max((column for _, column in cells), default=-1)
            self._cells.spend(len(filled_rows) * width)
            self._characters.spend(sum(len(cell.text) for cell in cells.values()))
        places = [f"{self.path}, {sheet.name[:100]}!{get_column_letter(column + 1)}" for column in range(width)]
        blank = Cell()
        rows = []
        for row in filled_rows:
            rows.append(
                [cells.get((row, column), blank).at(f"{place}{row + 1}") for column, place in enumerate(places)]
            )
        return Grid(rows)

    def grid(self, name: str) -> Grid:
        """Return a sheet's cells, or raise InputError. A sheet is read once, even if reading it fails."""
        if name.lower() not in self._grids:
            try:
                self._grids[name.lower()] = self._read(self.sheets[name.lower()])
            except InputError as error:
                self._grids[name.lower()] = error
        grid = self._grids[name.lower()]
        if isinstance(grid, InputError):
            raise InputError(*grid.problems)
        return grid

    def _has_headings(self, name: str, score: Score) -> bool:
        with suppress(InputError):  # a sheet that cannot be read is not the one meant
            for row in self.grid(name).rows[:100]:
                texts = [cell.text for cell in row if cell.own]
                if score(texts) >= max(2, 0.7 * len(texts)):
                    return True
        return False

    def find(self, wanted: str | None, key: Key, score: Score) -> Grid:
        """Return the sheet named `wanted` or, with no name, the only visible sheet that could list `key`."""
        if wanted:
            matches = [wanted] if wanted.lower() in self.sheets else []
        else:
            shown = [name for name, sheet in self.sheets.items() if sheet.visible]
            matches = [name for name in shown if len(shown) == 1 or self._has_headings(name, score)]
        if len(matches) != 1:
            if wanted:
                cause = tr("has no sheet '{wanted}'", wanted=wanted)
            else:
                cause = tr("needs a sheet named, as in {file: …, sheet: …}")
            names = ", ".join(sheet.name for sheet in islice(self.sheets.values(), 50))
            raise InputError(tr("{path}: {cause}; its sheets are {names}", path=self.path, cause=cause, names=names))
        sheet = self.sheets[matches[0].lower()]
        self.used.add(sheet.name)
        if not wanted or not sheet.visible:
            self.searched_for.add(key)
        return self.grid(sheet.name)
