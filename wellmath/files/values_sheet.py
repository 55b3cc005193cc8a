"""A workbook as a whole parameter file. Its sheet of values names the sheet of each list."""

import pathlib

from wellmath.errors import InputError
from wellmath.files import headings, rows
from wellmath.files.grids import Grid, Workbook
from wellmath.files.source import Source
from wellmath.files.spreadsheets.cells import Cell
from wellmath.language import caseless, tr
from wellmath.schema import numerals, paths
from wellmath.schema.model import Key, Model, Path
from wellmath.schema.values import Measure
from wellmath.study import finding
from wellmath.study.declaration import Study
from wellmath.text import Text

HEADINGS = {
    "label": Text("Input"),
    "value": Text("Value"),
    "unit": Text("Unit"),
    "about": Text("Explanation"),
    "key": Text("Key"),
}
TOP_LEVEL = ("study", "title", "language")
MAX_KEYS = 1000
Line = dict[str, Cell]


def _columns(row: list[Cell]) -> dict[str, int]:
    """Of two columns with one heading, the first."""
    meaning = {caseless(words): name for name, text in HEADINGS.items() for words in (text.en, text.ru)}
    return {
        meaning[caseless(cell.text)]: at
        for at, cell in reversed(list(enumerate(row)))
        if caseless(cell.text) in meaning
    }


def heading_row(grid: Grid) -> int | None:
    """None unless this is a sheet of values."""
    return next((at for at, row in enumerate(grid.rows[:20]) if {"value", "key"} <= _columns(row).keys()), None)


def _find(book: Workbook) -> list[list[Cell]]:
    """The sheet of values from its headings down. A visible one goes before a hidden one."""
    failures = []
    for sheet in sorted(book.sheets.values(), key=lambda sheet: not sheet.visible):
        try:
            grid = book.grid(sheet.name)
        except InputError as error:
            failures.append(error)
            continue
        start = heading_row(grid)
        if start is not None and (sheet.visible or not failures):
            book.values_sheet = sheet.name
            book.used.add(sheet.name)
            return grid.rows[start:]
    if failures:
        raise failures[0]
    raise InputError(
        tr("{file}: has no sheet with the columns Key and Value; `wellmath new` writes one", file=book.path)
    )


def _note_strays(source: Source, head: list[Cell], body: list[list[Cell]]) -> None:
    """Numbers in the columns that are not read, and words in a column with no heading where the value is empty."""
    columns = _columns(head)
    remarks = {at for at, cell in enumerate(head) if headings.is_remark(cell.text)}
    ignored = remarks | {columns["value"], columns["key"]}
    for row in body:
        empty = not row[columns["value"]].text
        for at, cell in enumerate(row):
            if at in ignored or not cell.own or (at == columns.get("unit") and not empty):
                continue
            in_place_of_value = empty and bool(row[columns["key"]].own) and not head[at].text
            second_value = at not in columns.values() and head[at].text == head[columns["value"]].text
            if in_place_of_value or second_value or numerals.is_quantity(cell.text):
                words = tr("'{text}' is outside the column of values, and is not read", text=cell.text[:40])
                source.note(cell.place, words)


def _inputs_of(lines: list[Line], own: Study | None) -> type[Model] | None:
    """Validation reports a study that is missing or unknown."""
    name = next((line["value"].text.lower() for line in lines if line["key"].text.lower() == "study"), "")
    try:
        return finding.named(name, own).inputs
    except ValueError:
        return None


class _Reader:
    def __init__(self, source: Source, block: type[Model] | None) -> None:
        self.source = source
        self.block = block
        self.seen: dict[Path, str] = {}

    def _names(self, line: Line) -> tuple[str, ...]:
        if typed := line["key"].own:
            return tuple(typed.lower().removeprefix("inputs.").split(".", 30))
        labelled = headings.column(self.block, line["label"].text) if self.block else None
        return tuple(key.name for key in labelled.chain) if labelled else ()

    def _chain(self, names: tuple[str, ...]) -> list[Key]:
        """Empty for a key that is not one of the inputs."""
        if not (self.block and paths.key_at(self.block, names)):
            return []
        along = (paths.key_at(self.block, names[: end + 1]) for end in range(len(names)))
        return [key for key in along if key]

    def _value(self, key: Key | None, line: Line) -> object:
        cell = line["value"]
        unit = "" if rows.is_dash(line["unit"].text) else line["unit"].text
        if words := rows.caution(key, cell, unit) or line["key"].caution or line["unit"].caution:
            self.source.note(cell.place, words)
        if line["unit"].problem:
            raise ValueError(line["unit"].problem)
        if not key and cell.problem:
            raise ValueError(cell.problem)
        if not key:
            return cell.text
        value = rows.value_of(key, cell, unit, None)
        if isinstance(key.kind, Measure) and not cell.exact:
            numeral, own = numerals.split(cell.text)
            if doubt := rows.doubt(key.kind, numeral, own or unit):
                self.source.note(cell.place, doubt)
        return value

    def _assign(self, path: Path, key: Key | None, line: Line) -> None:
        for other, place in self.seen.items():
            if other[: len(path)] == path[: len(other)]:
                self.source.complain(path, tr("duplicate key; it is first given at {first}", first=place))
                return
        self.seen[path] = line["value"].place
        try:
            value = self._value(key, line)
        except ValueError as error:
            self.source.complain(path, str(error))
            self.source.abandoned.add(path)
            value = line["value"].text
        self.source.data = paths.assigned(self.source.data, path, value)

    def read(self, line: Line) -> None:
        cell = line["value"]
        names = self._names(line)
        chain = self._chain(names)
        given = not cell.from_left and not rows.is_empty(cell.text, chain)
        if cell.from_left and cell.caution:
            self.source.note(cell.place, cell.caution)
        if not names:
            if given:
                words = tr(
                    "{place}: '{text}' has no key beside it", place=cell.place, text=" ".join(cell.text[:40].split())
                )
                self.source.problems.append(words)
            return
        path = names if names[0] in TOP_LEVEL else ("inputs", *names)
        for length in range(2, len(path)):
            self.source.places.setdefault(path[:length], cell.place)
        if given or path not in self.seen:
            self.source.places[path] = cell.place
        if given:
            self._assign(path, chain[-1] if chain else None, line)


def read_workbook(file: pathlib.Path, own: Study | None = None) -> Source:
    source = Source({"inputs": {}}, {(): str(file)})
    head, *body = _find(source.workbook(file))
    columns = _columns(head)
    blank = dict.fromkeys(HEADINGS, Cell())
    lines = [blank | {name: row[at] for name, at in columns.items()} for row in body]
    lines = [line for line in lines if line["key"].own or line["value"].text]
    if len(lines) > MAX_KEYS:
        cause = tr("has more than the limit of {limit} {what}", limit=MAX_KEYS, what=tr("keys"))
        raise InputError(f"{file}: {cause}")
    reader = _Reader(source, _inputs_of(lines, own))
    for line in lines:
        reader.read(line)
    _note_strays(source, head, body)
    return source
