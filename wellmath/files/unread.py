"""Warnings of what could change the answer: what a workbook holds that was not read, or is read but not shown."""

from collections.abc import Iterator
from functools import cache
from itertools import chain

from wellmath import units
from wellmath.errors import InputError
from wellmath.files import headings, values_sheet
from wellmath.files.grids import Grid, Workbook
from wellmath.files.source import Source
from wellmath.language import caseless, phrase, tr
from wellmath.schema import numerals
from wellmath.schema.model import Key, Model, keys
from wellmath.text import Text

MAX_OPENED = 50
MAX_NAMED = 10
_HIDDEN = (
    phrase("hidden rows are read like any others: {names}; show them, and delete what should not count"),
    phrase("hidden columns are read like any others: {names}; show them, and delete what should not count"),
)
_MORE_KEYS = Text("Key or heading to add there")


@cache
def _lists(block: type[Model]) -> frozenset[Key]:
    """Return the keys of all the lists of blocks in a block, at any depth."""
    inner = [key for key in keys(block).values() if key.block]
    return frozenset(key for key in inner if key.is_list).union(*(_lists(key.block) for key in inner))


def _is_a_list(name: str, grid: Grid, lists: frozenset[Key]) -> bool:
    """Return whether a sheet has a list's name or headings, and something under them."""
    rows = []
    for cells in grid.rows[:100]:
        rows.append([cell.own for cell in cells if cell.own])
    has_numbers = any(numerals.is_quantity(text) for text in chain.from_iterable(rows))
    if has_numbers and _is_title_of_a_list(name, lists):
        return True

    blocks = {key.block for key in lists if key.block}
    for index, row in enumerate(rows[:20]):
        known_headings = max((headings.recognised(block, row) for block in blocks), default=0)
        min_headings = 1 if has_numbers and len(row) > 1 else 2
        looks_like_headings = known_headings >= min_headings and 2 * known_headings >= len(row)
        texts_below = chain.from_iterable(rows[index + 1 : index + 4])
        has_data_below = any(not units.is_unit(text) for text in texts_below)
        if looks_like_headings and has_data_below:
            return True
    return False


def _is_title_of_a_list(name: str, lists: frozenset[Key]) -> bool:
    titles = set()
    for key in lists:
        titles |= {caseless(key.name), caseless(key.label.en), caseless(key.label.ru)}
    return caseless(name) in titles


def _typed_on_more_keys(grid: Grid) -> Iterator[tuple[str, str]]:
    """Yield the place of, and a warning for, each value that was typed on the sheet "More keys".

    That sheet only lists keys. Its five columns are a sheet, a key, a unit and two of words.
    """
    for row in grid.rows[1:]:
        for column, cell in enumerate(row):
            if cell.own and (
                column >= 5 or numerals.is_quantity(cell.text) or (column == 2 and not units.is_unit(cell.text))
            ):
                words = tr(
                    "'{text}' is not read here; add its key to the sheet that it belongs on", text=cell.text[:40]
                )
                yield cell.place, words


def _is_more_keys(grid: Grid) -> bool:
    return any(cell.text in (_MORE_KEYS.en, _MORE_KEYS.ru) for row in grid.rows[:1] for cell in row)


def _other_values(source: Source, book: Workbook, name: str) -> None:
    """Report a second sheet of values: as an error if it is visible, and as a warning if it is hidden."""
    names = {"name": book.values_sheet, "other": name}
    if book.sheets[name.lower()].visible:
        words = tr("has two sheets of values, '{name}' and '{other}'; delete or hide one", **names)
        source.complain_at(str(book.path), words)
    else:
        source.note(str(book.path), tr("the values are read from '{name}', not from the hidden '{other}'", **names))


def _note_unread(source: Source, book: Workbook, name: str) -> None:
    source.note(str(book.path), tr("the sheet '{name}' is not read, since nothing names it", name=name[:100]))


def _check_sheet(source: Source, book: Workbook, name: str, lists: frozenset[Key]) -> None:
    """Report a sheet that was not read if it looks as though it holds inputs, or cannot be opened."""
    try:
        grid = book.grid(name)
    except InputError:
        _note_unread(source, book, name)
        return
    if _is_more_keys(grid):
        for place, words in _typed_on_more_keys(grid):
            source.note(place, words)
    elif book.values_sheet and values_sheet.heading_row(grid) is not None:
        _other_values(source, book, name)
    elif _is_a_list(name, grid, lists):
        _note_unread(source, book, name)


def _note_hidden(source: Source, book: Workbook, name: str) -> None:
    for words, names in zip(_HIDDEN, book.hidden.get(name, ([], [])), strict=True):
        if names:
            listed = ", ".join(names[:MAX_NAMED])
            if len(names) > MAX_NAMED:
                listed += ", …"
            source.note(f"{book.path}, {name[:100]}", tr(words, names=listed))


def check(source: Source, block: type[Model]) -> None:
    """Add to `source` the warnings of hidden cells and unread sheets. Call it once every table has been read.

    A file that names the sheet of a table has chosen among that workbook's sheets, so the others are not reported.
    """
    for book in source.workbooks.values():
        for name in sorted(book.used):
            _note_hidden(source, book, name)
        lists = _lists(block) if book.values_sheet else frozenset(book.searched_for)
        if not lists:
            continue
        unread = [
            sheet.name
            for sheet in book.sheets.values()
            if sheet.name not in book.used and (sheet.visible or book.values_sheet)
        ]
        for name in unread[:MAX_OPENED]:
            _check_sheet(source, book, name, lists)
        for name in unread[MAX_OPENED:]:
            _note_unread(source, book, name)
