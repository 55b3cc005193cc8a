"""One table's rows as the items of a list, in the plain form that YAML would give.

`Table` finds the headings, takes a row of units from under them, and sets aside totals and remarks with a warning. Each
remaining cell becomes a text such as "12.5 m", which validation reads like any value of a YAML file. The place of each
cell is recorded in the `Source`, so that an error can name it. Where a cell could be read in two ways, or shows
something other than it holds, there is an error or a warning rather than a silent guess.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from wellmath import units
from wellmath.errors import InputError
from wellmath.files import headings
from wellmath.files.grids import Grid
from wellmath.files.headings import Column
from wellmath.files.source import Source
from wellmath.files.spreadsheets.cells import Cell
from wellmath.language import spellings, tr
from wellmath.schema import numerals
from wellmath.schema.model import Key, Model, Path, Row, keys
from wellmath.schema.times import Moment, is_clock
from wellmath.schema.values import Count, Day, Measure, Price, Typed

_WORDS = spellings("words")
_NO_DATA = {*_WORDS["no_data"], *_WORDS["no_data_bare"]}
_COLUMN = re.compile(r"\w+ \d+")
_LIKE_A_NUMBER = re.compile(r"[^\d]?[\d.,\s]++\S*")
_TOTALS = re.compile(_WORDS["totals"])
# The cells of a row that hold a value, each with its column.
Filled = list[tuple[Column, Cell]]


def is_dash(words: str) -> bool:
    """Return whether the text consists only of dashes, of any kind."""
    return bool(words) and not words.strip("-‐‑‒–—―−")


def is_empty(words: str, chain: Sequence[Key]) -> bool:
    """Return whether a cell gives no value: it is blank, a dash, or "n/a" under a key that may be left out."""
    if words[-1:].isdigit():
        return False
    if not words or is_dash(words):
        return True
    folded = words.lower().replace(" ", "").rstrip(".")
    if folded not in _NO_DATA or all(key.required for key in chain):
        return False
    if isinstance(chain[-1].kind, Typed):
        return not chain[-1].required and folded in _WORDS["no_data"]
    return True


def doubt(kind: Any, numeral: str, unit: str) -> str | None:
    """Return a warning if a numeral such as 2.500 would also be a valid value as 2500, and otherwise None."""
    with suppress(ValueError):  # the key's own reading reports it
        as_thousands = numerals.as_thousands(numeral)
        if as_thousands and kind.admits(kind.convert(as_thousands, unit if kind.unit else "")):
            words = tr(
                "'{numeral}' is read as {decimal}, not as {other}",
                numeral=numeral,
                decimal=f"{as_thousands / 1000:g}",
                other=f"{as_thousands:g}",
            )
            return words + tr("; write it another way to be rid of this warning")
    return None


def _is_unit_for(key: Key, label: str) -> bool:
    return isinstance(key.kind, Measure) and bool(key.kind.unit or key.kind.is_share) and units.is_unit(label)


def _unit_shown(key: Key, cell: Cell, unit: str) -> str:
    """Return the unit of the column or else of the cell's number format. Raise ValueError if they disagree."""
    if not cell.label or not _is_unit_for(key, cell.label):
        return unit
    if unit and units.is_unit(unit) and units.parse(unit) != units.parse(cell.label):
        words = tr(
            "its number format shows '{shown}', but its unit is given as '{unit}'; make them agree",
            shown=f"{cell.text} {cell.label}",
            unit=unit,
        )
        raise ValueError(words)
    return unit or cell.label


def caution(key: Key | None, cell: Cell, unit: str) -> str:
    """Return the warning for a cell that is read, or "": its own, or that words in its number format are ignored."""
    if cell.caution or not cell.label or not key:
        return cell.caution
    if not isinstance(key.kind, Measure | Count) and cell.label != "%":
        return ""
    is_money = isinstance(key.kind, Price) and key.kind.is_currency(cell.label)
    if is_money or _is_unit_for(key, cell.label) or cell.label in (unit, "Ø", "ø", "⌀", "∅"):
        return ""
    return tr(
        "is read as {number}, without the '{label}' of its number format", number=cell.text, label=cell.label[:40]
    )


def _listed_values(text: str, unit: str) -> list[str]:
    """Split a cell that holds several values, and give the column's unit to those that have none."""
    # Under a unit, or beside a semicolon, a comma is not a separator: it may be a decimal mark.
    separators = ";" if unit or ";" in text else "[;,]"
    values = []
    for part in re.split(separators, text):
        value = part.strip()
        if unit and not numerals.split(value)[1]:
            value = f"{value} {unit}"
        values.append(value)
    return values


def value_of(key: Key, cell: Cell, unit: str, mark: str | None) -> Any:
    """Return a cell's value as a YAML file would give it, or raise ValueError.

    `unit` is that of the cell's column, and `mark` is the decimal mark of its table, if that is known.
    """
    if isinstance(key.kind, Moment) and (cell.is_time or (not cell.problem and is_clock(cell.text))):
        return key.kind.in_column(cell.text, unit)
    if cell.problem and not (cell.is_date and (isinstance(key.kind, Day) or key.name == "date")):
        raise ValueError(cell.problem)
    unit = _unit_shown(key, cell, unit)
    if key.is_list and key.block and cell.text.lower() in _WORDS["nothing"]:
        return []
    if key.is_list and key.kind:
        return _listed_values(cell.text, unit)
    numeral, typed_unit = numerals.split(cell.text)
    if not isinstance(key.kind, Measure | Count) or not numeral:
        return cell.text
    if isinstance(key.kind, Price) and key.kind.is_currency(unit):
        unit = ""
    number = numerals.read(numeral, "." if cell.exact else mark)
    return f"{number:.15g} {typed_unit or unit}".strip()


def _row_of(cell: Cell) -> str:
    """Return the place of a cell's row: the line of a CSV file, or in a workbook the cell itself."""
    row, _, column = cell.place.rpartition(", ")
    return row if row and _COLUMN.fullmatch(column) else cell.place


def _innermost_shared_list(cells: Filled) -> int | None:
    """Return the depth of the innermost list that all these cells' columns belong to, or None if there is none."""
    list_depth = None
    outer_keys = [column.chain[:-1] for column, _ in cells]
    for depth, level in enumerate(zip(*outer_keys, strict=False)):
        if len({key.name for key in level}) > 1:
            break
        if level[0].is_list:
            list_depth = depth
    return list_depth


def _path_in_item(column: Column) -> Path:
    """Return the path from an item to a column's value, through the first item of each inner list."""
    path: Path = ()
    for key in column.chain[:-1]:
        path += (key.name, 0) if key.is_list else (key.name,)
    return (*path, column.chain[-1].name)


def _could_be_unit(column: Column, cell: Cell) -> bool:
    """Return whether a cell is words under a quantity whose heading has no unit, or has this same unit."""
    if not isinstance(column.chain[-1].kind, Measure) or column.unit not in ("", cell.text.strip("[]()")):
        return False
    return not cell.problem and not numerals.split(cell.text)[0]


def _first_words(row: list[Cell]) -> Cell:
    """Return a row's first cell of typed text other than a dash, or else an empty cell."""
    for cell in row:
        if cell.own and not cell.exact and not is_dash(cell.text):
            return cell
    return Cell()


class Table:
    """A grid of cells whose headings have been matched to the keys of a block. `items` reads its rows.

    Parameters
    ----------
    source : Source
        Receives the places of the values, the problems and the warnings.
    block : type
        The block of one item of the list.
    path : Path
        Where the list stands in the source's data.
    file : object
        The file's name, for error messages.
    grid : Grid
        The cells.
    max_items : int or None
        The limit on the length of the list, if it has one.
    """

    def __init__(
        self, source: Source, block: type[Model], path: Path, file: object, grid: Grid, max_items: int | None
    ) -> None:
        self.source = source
        self.block = block
        self.path = path
        self.is_csv = bool(grid.delimiter)
        self._filled: dict[int, Filled] = {}

        rows = [row for row in grid.rows if any(cell.text for cell in row)]
        heading_rows, self.headed = headings.find(block, rows, file)
        self.columns = {index: column for index, column in self.headed.items() if column}
        self._note_rows_above(rows[: heading_rows.start])

        self.body = rows[heading_rows.stop :]
        while self.body and (self._took_units(self.body[0]) or self._numbers_the_columns(self.body[0])):
            del self.body[0]
        self._check_length(max_items)
        self.body = list(self._data(self.body))
        self._require_headings()
        self._places = {index: _path_in_item(column) for index, column in self.columns.items()}
        self.mark = self._decimal_mark()
        self.semicolons = grid.delimiter == ";"

    def _cells(self, row: list[Cell]) -> Filled:
        """Return the cells of a row that hold a value, each with its column."""
        if id(row) not in self._filled:  # the grid keeps every row alive
            self._filled[id(row)] = self._with_values(row)
        return self._filled[id(row)]

    def _with_values(self, row: list[Cell]) -> Filled:
        cells = []
        for index, column in self.columns.items():
            if index < len(row) and row[index].text and not is_empty(row[index].text, column.chain):
                cells.append((column, row[index]))
        return cells

    def _unmerged_cells(self, row: list[Cell]) -> Filled:
        """Return `_cells` without those that only repeat the value of a merged range."""
        return [(column, cell) for column, cell in self._cells(row) if cell.own]

    def _require_headings(self) -> None:
        """Raise InputError for the first value that stands in a column with no heading."""
        for row in self.body:
            for index, cell in enumerate(row):
                if cell.own and index not in self.headed and not is_dash(cell.text):
                    advice = tr("if commas part the columns, a decimal comma needs quotes")
                    words = tr(
                        "{place}: '{text}' has no heading; {advice}",
                        place=cell.place,
                        text=cell.text[:40],
                        advice=advice,
                    )
                    raise InputError(words)

    def _check_length(self, max_items: int | None) -> None:
        """Refuse a table with far too many items before any is read. Validation enforces the exact limit."""
        outside_inner_lists = []
        for index, column in self.columns.items():
            if not any(key.is_list for key in column.chain[:-1]):
                outside_inner_lists.append(index)
        count = 0
        for row in self.body:
            if any(row[index].own for index in outside_inner_lists if index < len(row)):
                count += 1
        if max_items and count > 1.1 * max_items + 100:
            raise InputError(tr("has more than the limit of {limit} items", limit=max_items))

    def _note_rows_above(self, rows: list[list[Cell]]) -> None:
        """Warn of a row above the headings that has numbers in the columns of numbers, unlike a title."""
        for row in rows:
            numbers = [
                cell
                for column, cell in self._cells(row)
                if isinstance(column.chain[-1].kind, Measure) and numerals.is_quantity(cell.own)
            ]
            if len(numbers) > 1 and not self._numbers_the_columns(row):
                words = tr("'{text}' stands above the headings, and its row is not read", text=numbers[0].text[:40])
                self.source.note(numbers[0].place, words)

    def _took_units(self, row: list[Cell]) -> bool:
        """If the row holds only units, give them to their columns. Return whether it did."""
        cells = self._unmerged_cells(row)
        if not cells or not all(_could_be_unit(column, cell) for column, cell in cells):
            return False
        for index, cell in enumerate(row):
            if index in self.columns and cell.text and not cell.from_above and not is_dash(cell.text):
                self.columns[index] = replace(self.columns[index], unit=cell.text.strip("[]()-–—"))
        self._filled.clear()
        return True

    def _numbers_the_columns(self, row: list[Cell]) -> bool:
        """Return whether the row reads 1, 2, 3 and so on, as under the headings of a printed form."""
        texts = [cell.own for cell in row if cell.own]
        return len(texts) >= max(3, len(self.columns)) and texts == [str(number + 1) for number in range(len(texts))]

    def _is_prose(self, row: list[Cell]) -> bool:
        """Return whether the row is a note or a subheading: words that could not be an item of the list."""
        written = [cell for cell in row if cell.own]
        if not written:
            return False
        first_text = written[0].text
        cells = self._unmerged_cells(row)
        for column, cell in cells:
            if isinstance(column.chain[-1].kind, Measure) and _LIKE_A_NUMBER.fullmatch(cell.text):
                return False
        if self.is_csv and "\n" in first_text:  # a quote left open has swallowed the rows below
            return False

        merged_cells = sum(cell.from_left for cell in row)
        if len(written) == 1 and len(self.columns) > 1 and merged_cells > len(self.columns) / 2:
            return True
        if cells and _innermost_shared_list(cells) is not None:  # it continues the item above
            return False

        required = {key.name for key in keys(self.block).values() if key.required}
        given = {column.chain[0].name for column, _ in cells}
        lacks_required_key = bool(required - given)
        is_footnote = re.match(_WORDS["footnote"], first_text)
        if is_footnote and (lacks_required_key or len(written) == 1):
            return True
        return lacks_required_key and len(first_text.split()) > 1 and len(cells) < 3

    def _is_unfilled_form(self, row: list[Cell]) -> bool:
        """Return whether the row has values, but only under the keys that a blank form comes with."""
        given = {column.chain[0].name for column, _ in self._cells(row)}
        return bool(given) and given.issubset(self.block.FORM)

    def _data(self, rows: list[list[Cell]]) -> Iterator[list[Cell]]:
        """Yield the rows of data. Totals, subheadings and the notes under the table are skipped with a warning."""
        notes_start = len(rows)
        while notes_start > 1 and self._is_prose(rows[notes_start - 1]):
            notes_start -= 1
        for index, row in enumerate(rows):
            first = _first_words(row)
            if len(rows) > 1 and _TOTALS.match(first.text):
                self.source.note(
                    first.place, tr("the row '{text}' is taken for a total and skipped", text=first.text[:40])
                )
            elif index >= notes_start or (any(cell.from_left for cell in row) and self._is_prose(row)):
                self.source.note(
                    first.place, tr("the row '{text}' is taken for a remark and skipped", text=first.text[:40])
                )
            elif not self._is_unfilled_form(row):
                yield row

    def _decimal_mark(self) -> str | None:
        """Return the decimal mark of the table's unambiguous typed numbers: ".", ",", "both", or None if unknown."""
        typed = set()
        for row in self.body:
            for column, cell in self._cells(row):
                if isinstance(column.chain[-1].kind, Measure) and not cell.exact:
                    typed.add(cell.text)
        marks = {numerals.decimal_mark(numerals.split(text)[0]) for text in typed if not is_clock(text)}
        marks.discard(None)
        if len(marks) > 1:
            return "both"
        return next(iter(marks), None)

    def _value(self, column: Column, cell: Cell) -> Any:
        """Return a cell's value and record any warning about it. Raise ValueError if it cannot be read."""
        key = column.chain[-1]
        if isinstance(key.kind, Moment) and is_clock(cell.text) and not cell.caution:
            return value_of(key, cell, column.unit, None)
        numeral, unit = numerals.split(cell.text)
        mark = self.mark
        if not mark and self.semicolons and "," in numeral:
            mark = ","
        value = value_of(key, cell, column.unit, mark)

        if isinstance(key.kind, Measure) and not cell.exact and not self.mark:
            ambiguity = doubt(key.kind, numeral, unit or column.unit)
            if ambiguity:
                self.source.note(cell.place, ambiguity)
        warning = caution(key, cell, column.unit)
        if warning:
            self.source.note(cell.place, warning)
        return value

    def items(self) -> list[Any]:
        """Return the items of the list, as plain data.

        A row that fills only the columns of an inner list, such as a second pump, adds to the item above it.
        """
        if issubclass(self.block, Row):
            return self._plain_items()
        items: list[dict[str, Any]] = []
        for row in self.body:
            cells = self._cells(row)
            new_cells = [(column, cell) for column, cell in cells if not cell.from_above]
            if not new_cells:
                continue
            first_column, first_cell = new_cells[0]
            list_depth = _innermost_shared_list(new_cells)
            if items and list_depth is not None:
                inner_list = first_column.chain[: list_depth + 1]
                cells = [(column, cell) for column, cell in cells if column.chain[: list_depth + 1] == inner_list]
                list_depth = _innermost_shared_list(cells)
            else:
                items.append({})
                self.source.places[(*self.path, len(items) - 1)] = _row_of(first_cell)
            if list_depth is None and not self.is_csv:
                # Empty cells get a place too, so that the error for a missing value names its cell.
                for index, path_in_item in self._places.items():
                    self.source.places[(*self.path, len(items) - 1, *path_in_item)] = row[index].place
            # Only the row's first cell starts a new item of the inner list.
            new_item_at = list_depth
            for column, cell in cells:
                self._put(items, column, cell, new_item_at)
                new_item_at = None
        return items

    def _plain_items(self) -> list[Any]:
        """Return one item for each row, for a block with no inner blocks. A repeated value is read once."""
        items: list[dict[str, Any]] = []
        already_read: dict[tuple[Any, ...], Any] = {}
        for cells in map(self._cells, self.body):
            if all(cell.from_above for _, cell in cells):
                continue
            path = (*self.path, len(items))
            self.source.places[path] = _row_of(cells[0][1])
            items.append({})
            for column, cell in cells:
                name = column.chain[0].name
                content = (name, cell.text, cell[2:])  # all but the cell's place
                if content in already_read:
                    items[-1][name] = already_read[content]
                    self.source.places[(*path, name)] = cell.place
                    continue
                self._put(items, column, cell, None)
                if (*path, name) not in self.source.abandoned:
                    already_read[content] = items[-1][name]
        return items

    def _put(self, items: list[dict[str, Any]], column: Column, cell: Cell, new_item_at: int | None) -> None:
        """Put a cell's value into the last item, creating the blocks and lists on the way to it.

        `new_item_at` is the depth of the inner list, if any, in which this cell starts a new item.
        """
        node: Any = items[-1]
        path = (*self.path, len(items) - 1)
        for depth, key in enumerate(column.chain[:-1]):
            node = node.setdefault(key.name, [] if key.is_list else {})
            path = (*path, key.name)
            if isinstance(node, str):
                raise InputError(
                    tr("{place}: '{name}' is given both as a file and in columns", place=cell.place, name=key.name)
                )
            if key.is_list:
                if not node or depth == new_item_at:
                    node.append({})
                path = (*path, len(node) - 1)
                node = node[-1]
            self.source.places.setdefault(path, _row_of(cell))
        path = (*path, column.chain[-1].name)
        self.source.places[path] = cell.place
        try:
            node[path[-1]] = self._value(column, cell)
        except ValueError as error:
            self.source.complain(path, str(error))
            self.source.abandoned.add(path)
            node[path[-1]] = cell.text
