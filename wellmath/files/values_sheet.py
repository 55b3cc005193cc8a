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
    """Return the position of each of the `HEADINGS` in a row. Of two columns with one heading, the first counts."""
    names = {}
    for name, text in HEADINGS.items():
        names[caseless(text.en)] = name
        names[caseless(text.ru)] = name
    positions: dict[str, int] = {}
    for index, cell in enumerate(row):
        heading = caseless(cell.text)
        if heading in names:
            positions.setdefault(names[heading], index)
    return positions


def heading_row(grid: Grid) -> int | None:
    """Return the index of the row with the headings Key and Value, or None if this is not a sheet of values."""
    for index, row in enumerate(grid.rows[:20]):
        columns = _columns(row)
        if "value" in columns and "key" in columns:
            return index
    return None


def _find(book: Workbook) -> list[list[Cell]]:
    """Return the rows of the sheet of values, from its headings down. A visible sheet goes before a hidden one."""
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
    """Warn of what looks like a value, but stands outside the column of values."""
    columns = _columns(head)
    remarks = {index for index, cell in enumerate(head) if headings.is_remark(cell.text)}
    ignored = remarks | {columns["value"], columns["key"]}
    for row in body:
        has_no_value = not row[columns["value"]].text
        for index, cell in enumerate(row):
            if index in ignored or not cell.own or (index == columns.get("unit") and not has_no_value):
                continue
            in_place_of_value = has_no_value and bool(row[columns["key"]].own) and not head[index].text
            second_value = index not in columns.values() and head[index].text == head[columns["value"]].text
            if in_place_of_value or second_value or numerals.is_quantity(cell.text):
                words = tr("'{text}' is outside the column of values, and is not read", text=cell.text[:40])
                source.note(cell.place, words)


def _inputs_of(lines: list[Line], own: Study | None) -> type[Model] | None:
    """Return the inputs block of the study that the sheet names. If there is none, validation reports that."""
    name = next((line["value"].text.lower() for line in lines if line["key"].text.lower() == "study"), "")
    try:
        return finding.named(name, own).inputs
    except ValueError:
        return None


class _Reader:
    """Puts the lines of a sheet of values into a source's data, one by one."""

    def __init__(self, source: Source, block: type[Model] | None) -> None:
        self.source = source
        self.block = block
        self.seen: dict[Path, str] = {}

    def _names(self, line: Line) -> tuple[str, ...]:
        """Return the names on the path to a line's value, from its key or, if it has none, from its label."""
        typed = line["key"].own
        if typed:
            return tuple(typed.lower().removeprefix("inputs.").split(".", 30))
        labelled = headings.column(self.block, line["label"].text) if self.block else None
        return tuple(key.name for key in labelled.chain) if labelled else ()

    def _chain(self, names: tuple[str, ...]) -> list[Key]:
        """Return the key for each name on a path, or an empty list if the path is not among the inputs."""
        if not (self.block and paths.key_at(self.block, names)):
            return []
        along = (paths.key_at(self.block, names[: end + 1]) for end in range(len(names)))
        return [key for key in along if key]

    def _value(self, key: Key | None, line: Line) -> object:
        cell = line["value"]
        unit = "" if rows.is_dash(line["unit"].text) else line["unit"].text
        warning = rows.caution(key, cell, unit) or line["key"].caution or line["unit"].caution
        if warning:
            self.source.note(cell.place, warning)
        if line["unit"].problem:
            raise ValueError(line["unit"].problem)
        if not key and cell.problem:
            raise ValueError(cell.problem)
        if not key:
            return cell.text
        value = rows.value_of(key, cell, unit, None)
        if isinstance(key.kind, Measure) and not cell.exact:
            numeral, typed_unit = numerals.split(cell.text)
            ambiguity = rows.doubt(key.kind, numeral, typed_unit or unit)
            if ambiguity:
                self.source.note(cell.place, ambiguity)
        return value

    def _assign(self, path: Path, key: Key | None, line: Line) -> None:
        for other, place in self.seen.items():
            if other[: len(path)] == path[: len(other)]:  # the same key, or one inside the other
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
    """Read a workbook's sheet of values. A list is left as the name of its sheet, for `TableReader`."""
    source = Source({"inputs": {}}, {(): str(file)})
    head, *body = _find(source.workbook(file))
    columns = _columns(head)
    blank = dict.fromkeys(HEADINGS, Cell())
    lines = []
    for row in body:
        line = blank | {name: row[index] for name, index in columns.items()}
        if line["key"].own or line["value"].text:
            lines.append(line)
    if len(lines) > MAX_KEYS:
        cause = tr("has more than the limit of {limit} {what}", limit=MAX_KEYS, what=tr("keys"))
        raise InputError(f"{file}: {cause}")
    reader = _Reader(source, _inputs_of(lines, own))
    for line in lines:
        reader.read(line)
    _note_strays(source, head, body)
    return source
