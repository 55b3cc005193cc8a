"""Warnings of what could change the answer: what a workbook holds that was not read, or is read but not shown."""

from collections.abc import Iterator
from functools import cache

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
    inner = [key for key in keys(block).values() if key.block]
    return frozenset(key for key in inner if key.is_list).union(*(_lists(key.block) for key in inner))


def _is_a_list(name: str, grid: Grid, lists: frozenset[Key]) -> bool:
    """Whether the sheet has a list's name or headings, and something under them."""
    rows = [[cell.own for cell in row if cell.own] for row in grid.rows[:100]]
    titles = {caseless(title) for key in lists for title in (key.name, key.label.en, key.label.ru)}
    has_numbers = any(numerals.is_quantity(text) for row in rows for text in row)
    blocks = {key.block for key in lists if key.block}
    if caseless(name) in titles and has_numbers:
        return True
    for at, row in enumerate(rows[:20]):
        fitting = max((headings.recognised(block, row) for block in blocks), default=0)
        filled = any(not units.is_unit(text) for below in rows[at + 1 : at + 4] for text in below)
        if filled and 2 * fitting >= len(row) and fitting >= (1 if has_numbers and len(row) > 1 else 2):
            return True
    return False


def _typed_on_more_keys(grid: Grid) -> Iterator[tuple[str, str]]:
    """Its five columns are a sheet, a key, a unit and two of words."""
    for row in grid.rows[1:]:
        for at, cell in enumerate(row):
            if cell.own and (at >= 5 or numerals.is_quantity(cell.text) or (at == 2 and not units.is_unit(cell.text))):
                words = tr(
                    "'{text}' is not read here; add its key to the sheet that it belongs on", text=cell.text[:40]
                )
                yield cell.place, words


def _is_more_keys(grid: Grid) -> bool:
    return any(cell.text in (_MORE_KEYS.en, _MORE_KEYS.ru) for row in grid.rows[:1] for cell in row)


def _other_values(source: Source, book: Workbook, name: str) -> None:
    names = {"name": book.values_sheet, "other": name}
    if book.sheets[name.lower()].visible:
        words = tr("has two sheets of values, '{name}' and '{other}'; delete or hide one", **names)
        source.complain_at(str(book.path), words)
    else:
        source.note(str(book.path), tr("the values are read from '{name}', not from the hidden '{other}'", **names))


def _note_unread(source: Source, book: Workbook, name: str) -> None:
    source.note(str(book.path), tr("the sheet '{name}' is not read, since nothing names it", name=name[:100]))


def _check_sheet(source: Source, book: Workbook, name: str, lists: frozenset[Key]) -> None:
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
            listed = ", ".join(names[:MAX_NAMED]) + ", …" * (len(names) > MAX_NAMED)
            source.note(f"{book.path}, {name[:100]}", tr(words, names=listed))


def check(source: Source, block: type[Model]) -> None:
    """Once every table is read. A file that names the sheet of a table has chosen among that workbook's sheets."""
    for book in source.workbooks.values():
        for name in sorted(book.used):
            _note_hidden(source, book, name)
        lists = _lists(block) if book.values_sheet else frozenset(book.searched_for)
        if not lists:
            continue
        left = [
            one.name for one in book.sheets.values() if one.name not in book.used and (one.visible or book.values_sheet)
        ]
        for name in left[:MAX_OPENED]:
            _check_sheet(source, book, name, lists)
        for name in left[MAX_OPENED:]:
            _note_unread(source, book, name)
