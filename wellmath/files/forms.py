"""A parameter file written as a workbook to fill in.

The first sheet holds the single values, one in each row, with their labels, units and keys. Each list has a sheet of
its own, which the first sheet names. The last sheet, "More keys", lists the keys that could be added. `values_sheet`
and `rows` read such a workbook back.
"""

import io
import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from wellmath import units
from wellmath.files import headings, pump_curves
from wellmath.files.case import Envelope
from wellmath.files.values_sheet import HEADINGS, TOP_LEVEL
from wellmath.language import spellings
from wellmath.schema import numerals
from wellmath.schema.common import Document, Inputs
from wellmath.schema.model import Key, Model, keys
from wellmath.schema.times import Moment, is_clock
from wellmath.schema.values import Choice, Count, Day, Measure, Price
from wellmath.study import finding
from wellmath.study.declaration import Study
from wellmath.text import Amount, Text, joined, lowered

# The keys from a block down to one value.
Chain = tuple[Key, ...]
# The inner lists that go on in the rows below their item. Any other has a sheet of its own.
INLINE = ("pumps", "segments")
_FRAME = Border(*[Side("thin", "BBBBBB")] * 4)
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_TO_THE_LEFT = Alignment(horizontal="left", vertical="top", wrap_text=True)
_HEAD = PatternFill("solid", fgColor="DCE6F1")
_FILLED = PatternFill("solid", fgColor="FFFBE6")
_SMALL_GREY = Font(color="666666", size=9)
_HINTS = {
    "study": Text("Leave this as it is."),
    "diameter": Text("The inner diameter. For an outer size such as 160x9.5, use the key size in its place."),
    "static_depth": Text("Down from the wellhead."),
    "dynamic_depth": Text("Down from the wellhead."),
    "Head at zero flow": Text("The elevation of the water level there."),
    "a": Text("In H = c + bQ − aQ², with H in metres."),
}


@dataclass(frozen=True)
class _Row:
    """A row of a list's sheet: the name of the item that it belongs to, and its values by column."""

    item_name: str
    values: dict[Chain, Any]


@dataclass(frozen=True)
class _Column:
    """A column of a list's sheet."""

    chain: Chain
    heading: str
    unit: str
    width: int


def _label(chain: Chain) -> Text:
    return joined([chain[0].label, *(lowered(key.label) for key in chain[1:])], ": ")


def _dotted(chain: Chain) -> str:
    return ".".join(key.name for key in chain)


def _about(key: Key) -> Text:
    """Return the explanation of a key: any hint, its usual range, and its default or that it is required."""
    kind = key.kind
    parts: list[object] = [_HINTS[name] for name in (key.name, key.label.en) if name in _HINTS]
    if key.block:
        parts.append(Text("The name of the sheet that lists them.") if key.is_list else Text("The name of its file."))
    elif isinstance(kind, Moment):
        parts.append(Text("The time since the start; or, with the unit deleted, the time on the clock."))
    elif isinstance(kind, Price):
        parts.append(Text("A plain number, in one currency throughout."))
    elif isinstance(kind, Measure | Count):
        unit = getattr(kind, "unit", "")
        lowest, highest = getattr(kind, "usual", None) or (kind.low, kind.high)
        low = Amount(units.to_si(lowest, unit), unit)
        high = Amount(units.to_si(highest, unit), unit)
        if units.from_si(high.value, unit) < 1e6:
            parts.append(Text("From {low} to {high}.", low=low, high=high))
    if key.required:
        parts.append(Text("Required."))
    elif isinstance(key.kind, Measure) and key.default:
        parts.append(Text("If left empty, {value}.", value=Amount(key.default, key.kind.unit)))
    return joined(parts, " ")


def _leaves(data: dict[str, Any], block: type[Model], inline: Sequence[str] = ()) -> Iterator[tuple[Chain, Any]]:
    """Yield each value in a block with its chain of keys.

    A list counts as one value, unless it is named in `inline`; then the values of its first item are yielded.
    """
    for name, value in data.items():
        key = keys(block)[name]
        inner = value
        if key.name in inline and key.block and value:
            inner = value[0]
        if key.block and isinstance(inner, dict):
            for chain, leaf in _leaves(inner, key.block, inline):
                yield (key, *chain), leaf
        elif value is not None:
            yield (key,), value


def _lines(item: dict[str, Any], block: type[Model]) -> Iterator[dict[Chain, Any]]:
    """Yield the values of an item's first row, and of one more row for each further pump or segment."""
    inline = [name for name in INLINE if name in keys(block) and keys(block)[name].block][:1]
    yield dict(_leaves(item, block, inline))
    for name in inline:
        inner_items = item.get(name) or []
        for inner_item in inner_items[1:]:
            yield dict(_leaves({name: [inner_item]}, block, inline))


def _width(chain: Chain, heading: str, rows: list[_Row]) -> int:
    """Return a column's width in characters: enough for each word of its heading and for its values, within limits."""
    width = 12
    for word in heading.split():
        width = max(width, len(word) + 3)
    if chain[-1].block:  # the cell will hold the name of a sheet
        width = max(width, 24)
    else:
        for row in rows:
            width = max(width, len(str(row.values.get(chain, ""))) + 2)
    return min(width, 70)


def _every_key(block: type[Model], depth: int = 4) -> Iterator[Chain]:
    """Yield the chain of every key that a block's sheet could hold, down to `depth` inner blocks."""
    for key in keys(block).values():
        if key.block and not issubclass(key.block, Inputs) and (not key.is_list or key.name == "pumps") and depth:
            yield from ((key, *chain) for chain in _every_key(key.block, depth - 1))
        else:
            yield (key,)


class _Form:
    """A workbook that is being written, in one language."""

    def __init__(self, language: str) -> None:
        self.language = language
        self.book = Workbook()
        self.sheet_by_content: dict[str, str] = {}
        self.more_keys: list[list[str]] = []

    def words(self, text: Text) -> str:
        return text.render(self.language)

    def unit_of(self, key: Key, typed: Any) -> str:
        """Return the unit to show for a value: the one it was typed with or, for no value, the key's own."""
        if not isinstance(key.kind, Measure) or key.is_list or (isinstance(key.kind, Moment) and is_clock(str(typed))):
            return ""
        unit = numerals.split(str(typed))[1] if typed not in (None, "") else key.kind.unit
        return units.label(unit, self.language)

    def text(self, sheet: Any, row: int, column: int, words: str, **style: Any) -> Any:
        """Write words into a cell, so that a spreadsheet never takes them for a formula, and return the cell."""
        cell = sheet.cell(row, column, words or None)
        cell.data_type = "s" if words else "n"
        cell.alignment = _WRAPPED
        cell.quotePrefix = words.startswith(("=", "+", "-", "@"))
        for name, value in style.items():
            setattr(cell, name, value)
        return cell

    def _shown(self, key: Key, value: Any, unit: str, owner: str) -> Any:
        """Return what a value's cell holds. A list of blocks is written to its own sheet, which the cell names."""
        if isinstance(value, dict):
            return value[self.language]
        if key.block and isinstance(value, list):
            return self._shown_list(key, value, owner)
        if isinstance(value, list):
            return "; ".join(str(self._shown(key, item, "", owner)) for item in value)
        if isinstance(key.kind, Moment) and is_clock(str(value)):
            return str(value)
        if isinstance(key.kind, Measure) and not numerals.split(str(value))[0]:
            return ""
        with suppress(ValueError):
            if isinstance(key.kind, Choice) and key.name not in TOP_LEVEL:
                return self.words(key.kind.options[key.kind.read(value)])
            if isinstance(key.kind, Day):
                return key.kind.read(value)
            if isinstance(key.kind, Measure | Count) and not key.is_list and self.unit_of(key, value) == unit:
                return numerals.read(numerals.split(str(value))[0])
        return str(value)

    def _shown_list(self, key: Key, items: list[dict[str, Any]], owner: str) -> str:
        if key.name in INLINE and not items:
            words_for_none = spellings("words")["nothing"]
            return words_for_none[1] if self.language == "ru" else words_for_none[0]
        return self.table(key, items, owner)

    def value(self, sheet: Any, row: int, column: int, key: Key, value: Any, unit: str, owner: str = "") -> None:
        """Write a cell that the user may edit. `owner` is the name of the item that the value belongs to, if any."""
        shown = "" if value is None else self._shown(key, value, unit, owner)
        cell = self.text(sheet, row, column, shown) if isinstance(shown, str) else sheet.cell(row, column, shown)
        cell.fill = _FILLED
        cell.border = _FRAME
        cell.alignment = _TO_THE_LEFT
        # As text, or the spreadsheet would make a date of 1-2 and drop the zero of 03.
        if isinstance(key.kind, Day):
            cell.number_format = "DD.MM.YYYY" if self.language == "ru" else "YYYY-MM-DD"
        elif key.is_list or not isinstance(key.kind, Measure | Count):
            cell.number_format = "@"

    def choices(self, sheet: Any, key: Key, cells: str) -> None:
        """Give a range of cells a drop-down list, if the key is a choice."""
        if isinstance(key.kind, Choice):
            options = [name if key.name in TOP_LEVEL else self.words(text) for name, text in key.kind.options.items()]
            rule = DataValidation("list", f'"{",".join(options)}"', allow_blank=True)
            sheet.add_data_validation(rule)
            rule.add(cells)

    def sheet(self, title: str, heads: Sequence[str], widths: Sequence[float]) -> Any:
        """Add and return a sheet with a row of headings. Its title is made valid and unique."""
        title = re.sub(r"[\\/*?:\[\]'.]", " ", title).strip()
        title = title if len(title) <= 28 else title[:27] + "…"
        taken = {name.lower() for name in self.book.sheetnames}
        names = (f"{title} {number}".removesuffix(" 1") for number in range(1, len(taken) + 2))
        sheet = self.book.create_sheet(next(name for name in names if name.lower() not in taken))
        for column, (words, width) in enumerate(zip(heads, widths, strict=True), start=1):
            self.text(sheet, 1, column, words, font=Font(bold=True), fill=_HEAD)
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.freeze_panes = "B2"
        sheet.page_setup.orientation = "landscape"
        sheet.page_setup.fitToHeight = 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        return sheet

    def heading(self, block: type[Model], chain: Chain) -> str:
        """Return a column's heading: its label, or its dotted key if the label would be read as something else."""
        words = self.words(_label(chain))
        read_back = headings.column(block, words)
        return words if read_back and read_back.chain == chain and not read_back.unit else _dotted(chain)

    def offer(self, place: str, block: type[Model], used: Sequence[Chain], in_words: bool) -> None:
        """Collect for "More keys" the keys that the sheet `place` lacks, as headings if `in_words`, or else as keys."""
        for chain in _every_key(block):
            key = chain[-1]
            if chain in used or key.name in ("segments", "warnings"):
                continue
            if in_words:
                name = self.heading(block, chain)
                label = ""
            else:
                name = _dotted(chain)
                label = self.words(_label(chain))
            about = self.words(_about(key)).replace(self.words(Text("Required.")), "")
            self.more_keys.append([place, name, self.unit_of(key, None), label, about])

    def _rows(self, block: type[Model], items: list[dict[str, Any]]) -> list[_Row]:
        rows = []
        for item in items:
            name = item.get("name", "")
            if isinstance(name, dict):
                name = name[self.language]
            for values in _lines(item, block):
                rows.append(_Row(str(name), values))
        return rows

    def _columns(self, block: type[Model], rows: list[_Row]) -> list[_Column]:
        """Return a column for each key that any row gives, in the unit of its first value."""
        first_values: dict[Chain, Any] = {}
        for row in rows:
            for chain, value in row.values.items():
                first_values.setdefault(chain, value)
        columns = []
        for chain, value in first_values.items():
            heading = self.heading(block, chain)
            columns.append(_Column(chain, heading, self.unit_of(chain[-1], value), _width(chain, heading, rows)))
        return columns

    def _write_column(self, sheet: Any, number: int, column: _Column, rows: list[_Row], first_row: int) -> None:
        """Write the comment on a column's heading, its unit if the sheet has a row of units, and its values."""
        key = column.chain[-1]
        comment = f"{_dotted(column.chain)}\n{self.words(_about(key))}"
        sheet.cell(1, number).comment = Comment(comment, "wellmath", 110, 260)
        if first_row > 2:
            self.text(sheet, 2, number, column.unit, font=Font(italic=True), fill=_HEAD)
        for row_number, row in enumerate(rows, start=first_row):
            self.value(sheet, row_number, number, key, row.values.get(column.chain), column.unit, row.item_name)
        letter = get_column_letter(number)
        self.choices(sheet, key, f"{letter}{first_row}:{letter}{len(rows) + 500}")
        sheet.column_dimensions[letter].number_format = sheet.cell(first_row, number).number_format

    def table(self, key: Key, items: list[dict[str, Any]], owner: str = "") -> str:
        """Write a list to a sheet of its own, and return the sheet's name. Equal lists share one sheet.

        `owner` is the name of the item that holds the list, if the list lies inside another.
        """
        assert key.block
        content = json.dumps([key.name, items], default=str)
        if content in self.sheet_by_content:
            return self.sheet_by_content[content]
        rows = self._rows(key.block, items)
        columns = self._columns(key.block, rows)

        label = self.words(key.label)
        title = f"{label[:19]} ({owner})" if owner else label[:27]
        sheet = self.sheet(title, [column.heading for column in columns], [column.width for column in columns])
        self.sheet_by_content[content] = sheet.title
        if not owner:
            self.offer(sheet.title, key.block, [column.chain for column in columns], in_words=True)

        first_row = 3 if any(column.unit for column in columns) else 2
        blank_rows = 3 if owner else 8
        rows += [_Row("", {})] * blank_rows
        for number, column in enumerate(columns, start=1):
            self._write_column(sheet, number, column, rows, first_row)
        sheet.freeze_panes = f"B{first_row}"
        return str(sheet.title)


def _write_values(form: _Form, data: dict[str, Any], block: type[Model]) -> None:
    """Write the sheet of values, and with it the sheet of each list that it names."""
    heads = [form.words(heading) for heading in HEADINGS.values()]
    sheet = form.sheet(form.words(Text("Values")), heads, (46, 30, 12, 58, 30))
    inputs = {"document": {}} | pump_curves.apart(data["inputs"], block)
    inputs["document"] = dict.fromkeys(keys(Document), "") | inputs["document"]
    lines: list[tuple[Chain, Any]] = []
    for name in TOP_LEVEL:
        lines.append(((keys(Envelope)[name],), data[name]))
    lines.extend(_leaves(inputs, block))

    for row, (chain, value) in enumerate(lines, start=2):
        key = chain[-1]
        unit = form.unit_of(key, value)
        form.text(sheet, row, 1, form.words(_label(chain)))
        form.value(sheet, row, 2, key, value, unit)
        form.choices(sheet, key, f"B{row}")
        form.text(sheet, row, 3, unit)
        form.text(sheet, row, 4, form.words(_about(key)), font=_SMALL_GREY)
        form.text(sheet, row, 5, _dotted(chain), font=_SMALL_GREY)
    form.offer(sheet.title, block, [chain for chain, _ in lines], in_words=False)


def _write_more_keys(form: _Form) -> None:
    """Write the sheet of the keys that could be added, in the order of the sheets that they belong on."""
    heads = Text("Sheet"), Text("Key or heading to add there"), HEADINGS["unit"], HEADINGS["label"], HEADINGS["about"]
    sheet = form.sheet(form.words(Text("More keys")), [form.words(head) for head in heads], (20, 50, 12, 46, 60))
    lines = sorted(form.more_keys, key=lambda line: form.book.sheetnames.index(line[0]))
    for row, line in enumerate(lines, start=2):
        for column, words in enumerate(line, start=1):
            form.text(sheet, row, column, words)


def workbook(data: dict[str, Any], study: Study | None = None) -> bytes:
    """Return a parameter file as an .xlsx workbook.

    Parameters
    ----------
    data : dict
        The file's plain values: `study`, `title`, `language` and `inputs`. An empty text, or a unit alone, leaves its
        cell to be filled in.
    study : Study, optional
        The user's own study, if the file is written for one.

    Returns
    -------
    bytes
        The contents of the file.
    """
    form = _Form(data["language"])
    block = finding.named(data["study"], study).inputs
    form.book.remove(form.book.active)
    _write_values(form, data, block)
    _write_more_keys(form)
    form.book.properties.creator = "wellmath"
    saved = io.BytesIO()
    form.book.save(saved)
    return saved.getvalue()
