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

from wellmath.errors import InputError
from wellmath.files.decoding import read_bytes, read_text
from wellmath.files.spreadsheets import limits, opendocument
from wellmath.files.spreadsheets.cells import Cell, Content, Sheet, of_text
from wellmath.language import tr
from wellmath.schema.model import Key

DELIMITERS = ";\t,|"
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")

# How many cells of a row are known headings, which tells a CSV's delimiter and a workbook's sheet.
Score = Callable[[list[str]], int]


@dataclass(frozen=True)
class Grid:
    rows: list[list[Cell]]
    delimiter: str = ""

    @cached_property
    def size(self) -> int:
        return sum(map(len, self.rows))


@contextmanager
def _reading(path: Path | str, kind: str) -> Iterator[None]:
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


def read_csv(path: Path, score: Score, note: Callable[[str, str], None]) -> Grid:
    if path.suffix.lower() not in (".csv", ".tsv", ".txt"):
        raise InputError(tr("{path}: a table must be a .csv, .tsv, .txt, .xlsx, .xls or .ods file", path=path))
    text = read_text(path, note)
    top = [line[:20_000] for line in text.split("\n", 100)[:100]]
    column = tr("column")
    line = 1
    with _reading(path, "CSV"):
        delimiter = max(
            DELIMITERS, key=lambda mark: max(score(next(csv.reader([line], delimiter=mark), [])) for line in top)
        )
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t", strict=False)
        records = []
        allowance = limits.cells()
        for row in reader:
            limits.check_size(line - 1, len(row) - 1)
            if any(row):
                allowance.spend(len(row))
                records.append((f"{path}:{line}, {column}", row))
            line = reader.line_num + 1
    rows = [[of_text(text).at(f"{place} {at}") for at, text in enumerate(row, start=1)] for place, row in records]
    return Grid(rows, delimiter)


def _sheets(content: bytes, kind: str) -> list[Sheet]:
    """The libraries are imported only for a file that needs them."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from wellmath.files.spreadsheets import xls

        return xls.sheets(content)
    if kind == "ODS":
        return opendocument.sheets(content)
    from wellmath.files.spreadsheets import xlsx

    return xlsx.sheets(content)


def _merged(content: Content, allowance: limits.Allowance) -> dict[tuple[int, int], Cell]:
    """A merged range repeats its value in each of its cells, as far as the sheet is filled."""
    cells, merged = content.cells, content.merged
    height, width = (1 + max((at[axis] for at in cells), default=-1) for axis in (0, 1))
    ranges = [
        (range(top, min(bottom + 1, height)), range(left, min(right + 1, width)), cells[top, left])
        for top, bottom, left, right in merged
        if (top, left) in cells
    ]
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


class Workbook:
    """`used` holds the sheets that were read for their values, and `searched_for` the lists whose sheet was not named
    or is hidden. Only a whole parameter file has a `values_sheet`. `hidden` names each sheet's rows, and its columns,
    that hold something and are not shown."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._kind = path.suffix[1:].upper()
        self._grids: dict[str, Grid | InputError] = {}
        self.used = set[str]()
        self.searched_for = set[Key]()
        self.hidden: dict[str, tuple[list[str], list[str]]] = {}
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
            rows, columns = ({at[axis] for at in content.cells} for axis in (0, 1))
            self.hidden[sheet.name] = (
                [str(row + 1) for row in sorted(rows.intersection(content.hidden_rows))],
                [get_column_letter(at + 1) for at in sorted(columns.intersection(content.hidden_columns))],
            )
            cells = _merged(content, self._merges)
            filled = sorted({row for row, _ in cells})
            width = 1 + max((column for _, column in cells), default=-1)
            self._cells.spend(len(filled) * width)
            self._characters.spend(sum(len(cell.text) for cell in cells.values()))
        places = [f"{self.path}, {sheet.name[:100]}!{get_column_letter(column + 1)}" for column in range(width)]
        blank = Cell()
        return Grid(
            [[cells.get((row, at), blank).at(f"{place}{row + 1}") for at, place in enumerate(places)] for row in filled]
        )

    def grid(self, name: str) -> Grid:
        if name.lower() not in self._grids:
            try:
                self._grids[name.lower()] = self._read(self.sheets[name.lower()])
            except InputError as error:
                self._grids[name.lower()] = error
        found = self._grids[name.lower()]
        if isinstance(found, InputError):
            raise InputError(*found.problems)
        return found

    def _has_headings(self, name: str, score: Score) -> bool:
        with suppress(InputError):  # a sheet that cannot be read is not the one meant
            rows = ([cell.text for cell in row if cell.own] for row in self.grid(name).rows[:100])
            return any(score(row) >= max(2, 0.7 * len(row)) for row in rows)
        return False

    def find(self, wanted: str | None, key: Key, score: Score) -> Grid:
        """The sheet of that name, or else the only one with fitting headings."""
        if wanted:
            found = [wanted] if wanted.lower() in self.sheets else []
        else:
            shown = [name for name, sheet in self.sheets.items() if sheet.visible]
            found = [name for name in shown if len(shown) == 1 or self._has_headings(name, score)]
        if len(found) != 1:
            cause = (
                tr("has no sheet '{wanted}'", wanted=wanted)
                if wanted
                else tr("needs a sheet named, as in {file: …, sheet: …}")
            )
            names = ", ".join(sheet.name for sheet in islice(self.sheets.values(), 50))
            raise InputError(tr("{path}: {cause}; its sheets are {names}", path=self.path, cause=cause, names=names))
        sheet = self.sheets[found[0].lower()]
        self.used.add(sheet.name)
        if not wanted or not sheet.visible:
            self.searched_for.add(key)
        return self.grid(sheet.name)
