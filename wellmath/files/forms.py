"""A parameter file written as a workbook to fill in: a sheet of values, and a sheet for each list."""

import io
import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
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

Chain = tuple[Key, ...]
# The inner lists that go on in the rows below their item. Any other has a sheet of its own.
INLINE = ("pumps", "segments")
_FRAME = Border(*[Side("thin", "BBBBBB")] * 4)
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_TO_THE_LEFT = Alignment(horizontal="left", vertical="top", wrap_text=True)
_HEAD = PatternFill("solid", fgColor="DCE6F1")
_FILLED = PatternFill("solid", fgColor="FFFBE6")
_HINTS = {
    "study": Text("Leave this as it is."),
    "diameter": Text("The inner diameter. For an outer size such as 160x9.5, use the key size in its place."),
    "static_depth": Text("Down from the wellhead."),
    "dynamic_depth": Text("Down from the wellhead."),
    "Head at zero flow": Text("The elevation of the water level there."),
    "a": Text("In H = c + bQ − aQ², with H in metres."),
}


def _label(chain: Chain) -> Text:
    return joined([chain[0].label, *(lowered(key.label) for key in chain[1:])], ": ")


def _dotted(chain: Chain) -> str:
    return ".".join(key.name for key in chain)


def _about(key: Key) -> Text:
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
        low, high = (
            Amount(units.to_si(end, unit), unit) for end in getattr(kind, "usual", None) or (kind.low, kind.high)
        )
        if units.from_si(high.value, unit) < 1e6:
            parts.append(Text("From {low} to {high}.", low=low, high=high))
    if key.required:
        parts.append(Text("Required."))
    elif isinstance(key.kind, Measure) and key.default:
        parts.append(Text("If left empty, {value}.", value=Amount(key.default, key.kind.unit)))
    return joined(parts, " ")


def _leaves(data: dict[str, Any], block: type[Model], inline: Sequence[str] = ()) -> Iterator[tuple[Chain, Any]]:
    """Of an inline list, those of its first item."""
    for key, value in ((keys(block)[name], value) for name, value in data.items()):
        inner = value[0] if key.name in inline and key.block and value else value
        if key.block and isinstance(inner, dict):
            yield from (((key, *chain), one) for chain, one in _leaves(inner, key.block, inline))
        elif value is not None:
            yield (key,), value


def _lines(item: dict[str, Any], block: type[Model]) -> Iterator[dict[Chain, Any]]:
    """An item's first row, and one for each further pump or segment."""
    inline = [name for name in INLINE if name in keys(block) and keys(block)[name].block][:1]
    yield dict(_leaves(item, block, inline))
    for name in inline:
        yield from (dict(_leaves({name: [more]}, block, inline)) for more in (item.get(name) or [])[1:])


def _every_key(block: type[Model], depth: int = 4) -> Iterator[Chain]:
    for key in keys(block).values():
        if key.block and not issubclass(key.block, Inputs) and (not key.is_list or key.name == "pumps") and depth:
            yield from ((key, *chain) for chain in _every_key(key.block, depth - 1))
        else:
            yield (key,)


class _Form:
    def __init__(self, language: str) -> None:
        self.language = language
        self.book = Workbook()
        self.sheets: dict[str, str] = {}
        self.others: list[list[str]] = []

    def words(self, text: Text) -> str:
        return text.render(self.language)

    def unit_of(self, key: Key, typed: Any) -> str:
        if not isinstance(key.kind, Measure) or key.is_list or (isinstance(key.kind, Moment) and is_clock(str(typed))):
            return ""
        unit = numerals.split(str(typed))[1] if typed not in (None, "") else key.kind.unit
        return units.label(unit, self.language)

    def text(self, sheet: Any, row: int, column: int, words: str, **style: Any) -> Any:
        cell = sheet.cell(row, column, words or None)
        cell.data_type = "s" if words else "n"
        cell.alignment = _WRAPPED
        cell.quotePrefix = words.startswith(("=", "+", "-", "@"))
        for name, value in style.items():
            setattr(cell, name, value)
        return cell

    def _shown(self, key: Key, value: Any, unit: str, owner: str) -> Any:
        if isinstance(value, dict):
            return value[self.language]
        if key.block and isinstance(value, list):
            none = spellings("words")["nothing"][self.language == "ru"]
            return none if key.name in INLINE and not value else self.table(key, value, owner)
        if isinstance(value, list):
            return "; ".join(str(self._shown(key, one, "", owner)) for one in value)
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

    def value(self, sheet: Any, row: int, column: int, key: Key, value: Any, unit: str, owner: str = "") -> None:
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
        if isinstance(key.kind, Choice):
            options = [name if key.name in TOP_LEVEL else self.words(text) for name, text in key.kind.options.items()]
            rule = DataValidation("list", f'"{",".join(options)}"', allow_blank=True)
            sheet.add_data_validation(rule)
            rule.add(cells)

    def sheet(self, title: str, heads: Sequence[str], widths: Sequence[float]) -> Any:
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
        """In words, unless those would be read as another key."""
        words = self.words(_label(chain))
        found = headings.column(block, words)
        return words if found and found.chain == chain and not found.unit else _dotted(chain)

    def offer(self, place: str, block: type[Model], used: Sequence[Chain], in_words: bool) -> None:
        for chain in (
            chain for chain in _every_key(block) if chain not in used and chain[-1].name not in ("segments", "warnings")
        ):
            name = self.heading(block, chain) if in_words else _dotted(chain)
            self.others.append(
                [
                    place,
                    name,
                    self.unit_of(chain[-1], None),
                    "" if in_words else self.words(_label(chain)),
                    self.words(_about(chain[-1])).replace(self.words(Text("Required.")), ""),
                ]
            )

    def table(self, key: Key, items: list[dict[str, Any]], owner: str = "") -> str:
        """Gives the sheet's name. Equal lists share one."""
        assert key.block
        if (content := json.dumps([key.name, items], default=str)) in self.sheets:
            return self.sheets[content]
        lines = [(item, line) for item in items for line in _lines(item, key.block)]
        first = {chain: value for _, line in lines[::-1] for chain, value in line.items()}
        chains = list(dict.fromkeys(chain for _, line in lines for chain in line))
        heads = [self.heading(key.block, chain) for chain in chains]
        unit = {c: self.unit_of(c[-1], first[c]) for c in chains}
        widths = [
            min(
                70,
                max(
                    12,
                    *(len(word) + 3 for word in head.split()),
                    *(len(str(line.get(chain, ""))) + 2 if not chain[-1].block else 24 for _, line in lines),
                ),
            )
            for head, chain in zip(heads, chains, strict=True)
        ]
        label = self.words(key.label)
        sheet = self.sheet(f"{label[:19]} ({owner})" if owner else label[:27], heads, widths)
        self.sheets[content] = sheet.title
        top = 3 if any(unit.values()) else 2
        if not owner:
            self.offer(sheet.title, key.block, chains, in_words=True)
        blank_rows = 3 if owner else 8
        lines += [({}, {}) for _ in range(blank_rows)]
        for column, chain in enumerate(chains, start=1):
            sheet.cell(1, column).comment = Comment(
                f"{_dotted(chain)}\n{self.words(_about(chain[-1]))}", "wellmath", 110, 260
            )
            if top > 2:
                self.text(sheet, 2, column, unit[chain], font=Font(italic=True), fill=_HEAD)
            for row, (item, line) in enumerate(lines, start=top):
                name = item.get("name", "")
                self.value(
                    sheet,
                    row,
                    column,
                    chain[-1],
                    line.get(chain),
                    unit[chain],
                    str(name[self.language] if isinstance(name, dict) else name),
                )
            letter = get_column_letter(column)
            self.choices(sheet, chain[-1], f"{letter}{top}:{letter}{len(lines) + 500}")
            sheet.column_dimensions[letter].number_format = sheet.cell(top, column).number_format
        sheet.freeze_panes = f"B{top}"
        return str(sheet.title)


def workbook(data: dict[str, Any], study: Study | None = None) -> bytes:
    """From a parameter file's plain values. An empty text, or a unit alone, leaves its cell to be filled in."""
    form = _Form(data["language"])
    block = finding.named(data["study"], study).inputs
    form.book.remove(form.book.active)
    sheet = form.sheet(form.words(Text("Values")), [form.words(one) for one in HEADINGS.values()], (46, 30, 12, 58, 30))
    inputs = {"document": {}} | pump_curves.apart(data["inputs"], block)
    inputs["document"] = dict.fromkeys(keys(Document), "") | inputs["document"]
    lines = [*(((keys(Envelope)[name],), data[name]) for name in TOP_LEVEL), *_leaves(inputs, block)]
    for row, (chain, value) in enumerate(lines, start=2):
        key = chain[-1]
        unit = form.unit_of(chain[-1], value)
        form.text(sheet, row, 1, form.words(_label(chain)))
        form.value(sheet, row, 2, key, value, unit)
        form.choices(sheet, key, f"B{row}")
        form.text(sheet, row, 3, unit)
        for column, words in ((4, form.words(_about(key))), (5, _dotted(chain))):
            form.text(sheet, row, column, words, font=Font(color="666666", size=9))
    form.offer(sheet.title, block, [chain for chain, _ in lines], in_words=False)

    heads = Text("Sheet"), Text("Key or heading to add there"), HEADINGS["unit"], HEADINGS["label"], HEADINGS["about"]
    others = form.sheet(form.words(Text("More keys")), [form.words(one) for one in heads], (20, 50, 12, 46, 60))
    for row, line in enumerate(sorted(form.others, key=lambda line: form.book.sheetnames.index(line[0])), start=2):
        for column, words in enumerate(line, start=1):
            form.text(others, row, column, words)
    form.book.properties.creator = "wellmath"
    saved = io.BytesIO()
    form.book.save(saved)
    return saved.getvalue()
