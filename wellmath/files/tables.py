"""Lists given as tables: `wells: wells.csv` or `wells: {file: field.xlsx, sheet: Wells}`; and included files."""

import pathlib
from functools import partial
from typing import Any

from wellmath.errors import InputError
from wellmath.files import headings, packing, pump_curves, rows
from wellmath.files.decoding import read_text
from wellmath.files.grids import WORKBOOKS, Grid, read_csv
from wellmath.files.source import Source
from wellmath.files.spreadsheets import limits
from wellmath.files.values_sheet import read_workbook
from wellmath.files.yaml_reader import read_yaml
from wellmath.language import tr
from wellmath.schema import numerals
from wellmath.schema.catalogue import Catalogued
from wellmath.schema.common import Inputs
from wellmath.schema.model import Key, Model, Path, Row, keys
from wellmath.schema.values import Measure
from wellmath.study import finding
from wellmath.study.declaration import Study

MAX_TABLES = 20_000


def _max_items(block: type[Model], key: Key) -> int | None:
    """Return the limit on the length of a list, if it has one."""
    for constraint in block.model_fields[key.attribute].metadata:
        if hasattr(constraint, "max_length"):
            return constraint.max_length
    return None


def read_source(file: pathlib.Path, own: Study | None = None) -> Source:
    """Read a parameter file, in YAML or as a workbook, without yet reading the tables that it names.

    `own` is the user's own study, if the file may be written for one.
    """
    if file.suffix.lower() in WORKBOOKS:
        source = read_workbook(file, own)
    else:
        decoding = Source(None, {})
        source = read_yaml(read_text(file, decoding.note), str(file))
        source.notes += decoding.notes
    source.files.add(file)
    return source


class TableReader:
    """Reads the tables and included files that a parameter file names, and records their faults in `source`."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.tables = 0
        self._grids: dict[tuple[pathlib.Path, str | None, Key], Grid | InputError] = {}
        self._cells = limits.Allowance(2 * limits.MAX_CELLS, tr("cells in all the tables that are named"))

    def expand(self, node: Any, block: type[Model], path: Path, file: pathlib.Path) -> Any:
        """Return a copy of plain data with each reference to a table or a file replaced by its contents.

        `node` is the data of a `block`, `path` is where it stands in the source, and `file` is the file that it was
        written in, from whose folder other files are looked for.
        """
        if not isinstance(node, dict):
            return node
        expanded = dict(node)
        for name, value in node.items():
            key = keys(block).get(name)
            here = (*path, name)
            if key is None or key.block is None:
                expanded[name] = self._plain(value, key, here)
            elif not key.is_list and issubclass(key.block, Inputs) and value and isinstance(value, str) and path:
                expanded[name] = self._include(value, key.block, here, file)
            elif not key.is_list:
                expanded[name] = self.expand(value, key.block, here, file)
            else:
                expanded[name] = self._list(value, key, here, file, _max_items(block, key))
        if "pump_curves" in expanded and issubclass(block, Catalogued):
            return pump_curves.joined(self.source, expanded, path)
        return expanded

    def _list(self, value: Any, key: Key, path: Path, file: pathlib.Path, max_items: int | None) -> Any:
        """Return a list's expanded items, whether they are written in place, packed, or in a table."""
        assert key.block
        items, holder = value, file
        if (isinstance(value, str) and value) or (isinstance(value, dict) and "file" in value):
            items, holder = self._load(value, key, path, file, max_items)
        elif isinstance(value, dict) and issubclass(key.block, Row):
            items = packing.unpacked(value)
        if not isinstance(items, list):
            return value
        if issubclass(key.block, Row) and items is not value:  # a table's rows have nothing more to read
            return items
        return [self.expand(item, key.block, (*path, index), holder) for index, item in enumerate(items)]

    def _plain(self, value: Any, key: Key | None, path: Path) -> Any:
        """Return a single value, with a warning if it is typed like 2.500 and could mean 2500.

        No decimal needs a last zero, so only such numerals are doubted. The zero is dropped, so that the value gets no
        second warning.
        """
        if not isinstance(value, str) or "." not in value:
            return value
        if not key or not isinstance(key.kind, Measure) or path[0] != "inputs":
            return value
        numeral, unit = numerals.split(value)
        if not numeral.endswith("0"):
            return value
        warning = rows.doubt(key.kind, numeral, unit)
        if not warning:
            return value
        self.source.note(self.source.places.get(path, self.source.places[()]), warning)
        return f"{numeral[:-1]} {unit}".strip()

    def _include(self, name: str, block: type[Model], path: Path, holder: pathlib.Path) -> Any:
        """Return the expanded inputs of another parameter file, or None if that cannot be read."""
        file = holder.parent / name.replace("\\", "/")
        study = finding.name_of(block)
        try:
            other = read_source(file)
            if not isinstance(other.data, dict) or other.data.get("study") != study or "inputs" not in other.data:
                raise InputError(tr("{file}: is not a {study} file", file=file, study=study))
            if other.problems:
                raise InputError(*other.problems)
        except InputError as error:
            self._abandon(path, error)
            return None
        for inner_path, place in other.places.items():
            if inner_path[:1] == ("inputs",):
                self.source.places[(*path, *inner_path[1:])] = place
        self.source.notes += other.notes
        self.source.files |= other.files
        for book_file, book in other.workbooks.items():
            earlier = self.source.workbooks.get(book_file, book)
            book.used |= earlier.used
            book.hidden |= earlier.hidden
            self.source.workbooks[book_file] = book
        return self.expand(other.data["inputs"], block, path, file)

    def _abandon(self, path: Path, error: InputError) -> None:
        for problem in error.problems:
            self.source.complain(path, problem)
        self.source.abandoned.add(path)

    def _read(self, file: pathlib.Path, sheet: str | None, key: Key) -> Grid:
        assert key.block
        score = partial(headings.recognised, key.block)
        if file.suffix.lower() in WORKBOOKS:
            return self.source.workbook(file).find(sheet, key, score)
        return read_csv(file, score, self.source.note)

    def _grid(self, file: pathlib.Path, sheet: str | None, key: Key) -> Grid:
        """Return a table's cells. It is read once, but counts towards the limit each time that it is named."""
        if (file, sheet, key) not in self._grids:
            try:
                self._grids[file, sheet, key] = self._read(file, sheet, key)
            except InputError as error:
                self._grids[file, sheet, key] = error
        grid = self._grids[file, sheet, key]
        if isinstance(grid, InputError):
            raise InputError(*grid.problems)
        try:
            self._cells.spend(grid.size)
        except limits.TooLarge as error:
            raise InputError(str(error)) from None
        return grid

    def _load(
        self, reference: Any, key: Key, path: Path, holder: pathlib.Path, max_items: int | None
    ) -> tuple[list[Any] | None, pathlib.Path]:
        """Return a table's items and its file; or, once its faults are recorded, None and `holder`."""
        assert key.block
        self.tables += 1
        try:
            own_sheet = isinstance(reference, str) and holder.suffix.lower() in WORKBOOKS
            if own_sheet and (reference.lower() in self.source.workbook(holder).sheets or "." not in reference):
                reference = {"file": holder.name, "sheet": reference}
            elif isinstance(reference, str):
                reference = {"file": reference}
            if reference.keys() - {"file", "sheet"} or not all(isinstance(part, str) for part in reference.values()):
                raise InputError(tr("a table is named as {file: …, sheet: …}, with no other keys"))
            if self.tables > MAX_TABLES:
                raise InputError(tr("more than {limit} tables are named", limit=MAX_TABLES))
            file = holder.parent / reference["file"].replace("\\", "/")
            self.source.files.add(file)
            grid = self._grid(file, reference.get("sheet"), key)
            items = rows.Table(self.source, key.block, path, file, grid, max_items).items()
            # A whole workbook keeps the sheets that its user has no need of.
            if not (items or own_sheet or key.block.FORM):
                raise InputError(tr("{file}: has headings but no rows", file=file))
            return items, file
        except InputError as error:
            self._abandon(path, error)
            return None, holder
