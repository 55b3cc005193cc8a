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


def _most_items(block: type[Model], key: Key) -> int | None:
    marks = block.model_fields[key.attribute].metadata
    return next((mark.max_length for mark in marks if hasattr(mark, "max_length")), None)


def read_source(file: pathlib.Path, own: Study | None = None) -> Source:
    """A parameter file, in YAML or as a workbook, with its tables not yet read."""
    if file.suffix.lower() in WORKBOOKS:
        source = read_workbook(file, own)
    else:
        said = Source(None, {})
        source = read_yaml(read_text(file, said.note), str(file))
        source.notes += said.notes
    source.files.add(file)
    return source


class TableReader:
    """Replaces each reference to a table by the table's rows. `file` is the one that the reference stands in."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.tables = 0
        self._grids: dict[tuple[pathlib.Path, str | None, Key], Grid | InputError] = {}
        self._cells = limits.Allowance(2 * limits.MAX_CELLS, tr("cells in all the tables that are named"))

    def expand(self, node: Any, block: type[Model], path: Path, file: pathlib.Path) -> Any:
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
                expanded[name] = self._list(value, key, here, file, _most_items(block, key))
        if "pump_curves" in expanded and issubclass(block, Catalogued):
            return pump_curves.joined(self.source, expanded, path)
        return expanded

    def _list(self, value: Any, key: Key, path: Path, file: pathlib.Path, most_items: int | None) -> Any:
        assert key.block
        items, holder = value, file
        if (isinstance(value, str) and value) or (isinstance(value, dict) and "file" in value):
            items, holder = self._load(value, key, path, file, most_items)
        elif isinstance(value, dict) and issubclass(key.block, Row):
            items = packing.unpacked(value)
        if not isinstance(items, list):
            return value
        if issubclass(key.block, Row) and items is not value:  # a table's rows have nothing more to read
            return items
        return [self.expand(one, key.block, (*path, at), holder) for at, one in enumerate(items)]

    def _plain(self, value: Any, key: Key | None, path: Path) -> Any:
        """A typed 2.500 gets a warning, and is rewritten so that it gets only one. No decimal needs a last zero."""
        if not (
            isinstance(value, str) and "." in value and key and isinstance(key.kind, Measure) and path[0] == "inputs"
        ):
            return value
        numeral, unit = numerals.split(value)
        words = rows.doubt(key.kind, numeral, unit) if numeral.endswith("0") else None
        if not words:
            return value
        self.source.note(self.source.places.get(path, self.source.places[()]), words)
        return f"{numeral[:-1]} {unit}".strip()

    def _include(self, name: str, block: type[Model], path: Path, holder: pathlib.Path) -> Any:
        """The inputs of another parameter file."""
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
        self.source.places |= {(*path, *at[1:]): place for at, place in other.places.items() if at[:1] == ("inputs",)}
        self.source.notes += other.notes
        self.source.files |= other.files
        for read, book in other.workbooks.items():
            earlier = self.source.workbooks.get(read, book)
            book.used |= earlier.used
            book.hidden |= earlier.hidden
            self.source.workbooks[read] = book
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
        """A table is read once, but counts towards the limit each time that it is named."""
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
        self, reference: Any, key: Key, path: Path, holder: pathlib.Path, most_items: int | None
    ) -> tuple[list[Any] | None, pathlib.Path]:
        assert key.block
        self.tables += 1
        try:
            own_sheet = isinstance(reference, str) and holder.suffix.lower() in WORKBOOKS
            if own_sheet and (reference.lower() in self.source.workbook(holder).sheets or "." not in reference):
                reference = {"file": holder.name, "sheet": reference}
            reference = {"file": reference} if isinstance(reference, str) else reference
            if reference.keys() - {"file", "sheet"} or not all(isinstance(part, str) for part in reference.values()):
                raise InputError(tr("a table is named as {file: …, sheet: …}, with no other keys"))
            if self.tables > MAX_TABLES:
                raise InputError(tr("more than {limit} tables are named", limit=MAX_TABLES))
            file = holder.parent / reference["file"].replace("\\", "/")
            self.source.files.add(file)
            grid = self._grid(file, reference.get("sheet"), key)
            items = rows.Table(self.source, key.block, path, file, grid, most_items).items()
            # A whole workbook keeps the sheets that its user has no need of.
            if not (items or own_sheet or key.block.FORM):
                raise InputError(tr("{file}: has headings but no rows", file=file))
            return items, file
        except InputError as error:
            self._abandon(path, error)
            return None, holder
