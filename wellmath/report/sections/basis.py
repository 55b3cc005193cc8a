"""Every input of the case, with what was assumed, calibrated or left at its default marked."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from wellmath import units
from wellmath.report.sections import brief
from wellmath.report.sections.symbols import with_symbol
from wellmath.report.tables import Column, column
from wellmath.report.writer import FIRST_ROWS, MAX_ROWS, Writer
from wellmath.schema import paths
from wellmath.schema.common import ORIGINS, Assumption, Inputs
from wellmath.schema.model import MAX_UNPACKED, Key, Model, Path, Row, keys
from wellmath.schema.pipes import Pipe, Section, Segment
from wellmath.schema.pumps import Curve, EfficiencyPoint
from wellmath.schema.times import Clock
from wellmath.schema.values import Choice, Measure
from wellmath.study.declaration import Study
from wellmath.text import Amount, Text, as_typed, digits_for, joined, lowered

MAX_COLUMNS = 8
MAX_SIDE_BY_SIDE = 2
_PIPE = Text("Length, bore and friction")
_OF_A_PIPE = [name for name in keys(Pipe) if name != "pressure_rating"]


@dataclass(frozen=True)
class _Entry:
    """One input in a table: its label, its printable value, and the paths that an assumption may name it by."""

    label: Text
    value: object
    paths: list[Path]
    is_default: bool = False


@dataclass
class _List:
    """The items of one kind of list, gathered from all its holders. Each item has its entries by their dotted keys."""

    label: Text
    items: list[dict[str, _Entry]] = field(default_factory=list)
    left_out: int = 0


def _nested(outer: Text | None, inner: Text) -> Text:
    if outer is None or inner.en.startswith(outer.en):
        return inner
    return Text("{outer}: {inner}", outer=outer, inner=lowered(inner))


def label_of(inputs: Inputs, path: Path) -> Text:
    """Return an input's path in words, with the items of lists called by their names."""
    parts: list[object] = []
    for length, part in enumerate(path, start=1):
        key = paths.key_at(type(inputs), path[:length])
        if isinstance(part, int):
            name = paths.name_of(paths.value_at(inputs, path[:length])) if key and key.block else None
            if key and key.block and name:
                kind = keys(key.block)["name"].label
                parts.append(Text("{kind} {name}", kind=kind, name=name))
            elif len(paths.value_at(inputs, path[: length - 1])) > 1:
                parts.append(part + 1)
        elif key and not (key.is_list and length < len(path)):
            parts.append(key.label)
    return joined(parts, " › ")


def assumptions_of(inputs: Inputs) -> list[tuple[str, Assumption]]:
    """Return the assumptions, including those of nested inputs, each after the prefix that its paths need."""
    assumptions = [("", assumption) for assumption in inputs.assumptions]
    for name, value in inputs:
        if isinstance(value, Inputs):
            assumptions += [(f"{name}.", assumption) for assumption in value.assumptions]
    return assumptions


def _listed_keys(block: Model, in_one_cell: list[str]) -> Iterator[Key]:
    """Yield the keys of a block that get an entry or a table of their own."""
    quiet = block.quiet_keys()
    shown_elsewhere = {*in_one_cell, *block.borrowed_keys()}
    if isinstance(block, Inputs):
        shown_elsewhere.update(keys(Inputs))
    for key in keys(type(block)).values():
        if key.name in quiet and key.attribute not in block.model_fields_set:
            continue
        if key.name not in shown_elsewhere and getattr(block, key.attribute) not in (None, "", []):
            yield key


class _Collector:
    """Walks through the inputs, and sorts them into single entries, lists of blocks, and the points of long curves."""

    def __init__(self, study: Study, flow_unit: str) -> None:
        self.study = study
        self.flow_unit = flow_unit
        self.lists: dict[str, _List] = {}
        self.long_curves: list[tuple[Path, Any]] = []

    def _value(self, key: Key, value: Any, path: Path) -> object:
        if key.block and brief.is_long(value):
            self.long_curves += [(path, point) for point in getattr(value, "points", value)]
            if key.block is EfficiencyPoint:
                return brief.span([point.flow for point in value], self.flow_unit)
        if isinstance(value, Curve):
            return brief.curve(value, self.flow_unit)
        if key.block is EfficiencyPoint:
            return brief.points([(point.flow, point.efficiency) for point in value], self.flow_unit, "%")
        if isinstance(value, Clock):
            return value.shown()
        if isinstance(key.kind, Measure):
            if key.is_list:
                return joined([as_typed(number, key.kind.unit) for number in value], "; ")
            return as_typed(value, key.kind.unit)
        if isinstance(key.kind, Choice):
            return key.kind.options[value]
        return value

    def _list_apart(self, items: list[Model], path: Path, label: Text, owner: _Entry | None) -> None:
        """Add a list of blocks to its own table, which it shares with the same list of other owners."""
        place = ".".join(part for part in path[:-1] if isinstance(part, str))
        listed = self.lists.setdefault(f"{place}.{path[-1]}", _List(_nested(owner.label if owner else None, label)))
        if len(items) > MAX_UNPACKED and isinstance(items[0], Row):
            listed.left_out += len(items) - FIRST_ROWS
            items = items[:FIRST_ROWS]
        of_owner = {"owner": owner} if owner else {}
        for index, item in enumerate(items):
            listed.items.append(of_owner | self.entries(item, (*path, index), None, None))

    def entries(self, block: Model, path: Path, outer: Text | None, owner: _Entry | None) -> dict[str, _Entry]:
        """Return a block's entries by their dotted keys, and set its lists apart.

        `outer` is the label of the key that holds the block, and `owner` the name of the item that it belongs to.
        """
        entries = {}
        place = ".".join(part for part in path if isinstance(part, str))
        in_one_cell = _OF_A_PIPE if isinstance(block, Pipe | Section | Segment) else []
        for key in _listed_keys(block, in_one_cell):
            value = getattr(block, key.attribute)
            here = (*path, key.name)
            label = _nested(outer, key.label)
            if key.name == "name" and outer is None:
                owner = _Entry(label, value, [])
            if not key.block or key.block in (Curve, EfficiencyPoint):
                entries[f"{place}.{key.name}"] = _Entry(
                    with_symbol(label, self.study, here),
                    self._value(key, value, here),
                    [here],
                    is_default=key.attribute not in block.model_fields_set,
                )
            elif isinstance(value, Inputs):
                entries |= self.entries(value.without_searches(), here, None, None)
            elif not key.is_list:
                entries |= self.entries(value, here, label, owner)
            else:
                self._list_apart(value, here, key.label, owner)
        if not in_one_cell:
            return entries
        pipe = {place: _Entry(outer or _PIPE, brief.pipe(block), [(*path, name) for name in in_one_cell])}
        if outer:
            return pipe | entries
        return entries | pipe


def _column_order(name: str) -> tuple[bool, bool]:
    """Return a key for sorting that puts an item's owner first, and then its own name."""
    is_own_name = name.endswith(".name") and name.count(".") == 1
    return name != "owner", not is_own_name


class _Tables:
    """Writes the tables of inputs, with the numbers of the assumptions after the values that they cover."""

    def __init__(self, report: Writer) -> None:
        self.report = report
        # The numbers of the assumptions that name a path, and of those that name something below it.
        self.naming = defaultdict[Path, set[int]](set)
        self.naming_a_part = defaultdict[Path, set[int]](set)
        for number, (prefix, assumption) in enumerate(assumptions_of(report.inputs), start=1):
            for typed in assumption.input:
                for path in paths.expand(report.inputs, prefix + typed):
                    self.naming[path].add(number)
                    for length in range(1, len(path)):
                        self.naming_a_part[path[:length]].add(number)

    def notes(self, entry: _Entry) -> list[int]:
        """Return the numbers of the assumptions that name the entry, a block that holds it, or a part of it."""
        numbers: set[int] = set()
        for path in entry.paths:
            numbers.update(self.naming_a_part.get(path, ()))
            for length in range(len(path) + 1):
                numbers.update(self.naming.get(path[:length], ()))
        return sorted(numbers)

    def cell(self, entry: _Entry | None) -> object:
        """Return an entry's value, marked with its assumptions or as a default."""
        if entry is None:
            return None
        notes = self.notes(entry)
        if notes:
            return Text("{value}\N{NO-BREAK SPACE}\\[{notes}\\]", value=entry.value, notes=notes)
        if entry.is_default:
            return Text("{value} (default)", value=entry.value)
        return entry.value

    def show_list(self, listed: _List) -> None:
        """Show a list with a row for each item or, if it has few items and many keys, a column for each."""
        samples: dict[str, _Entry] = {}  # an entry for each key that any item has
        for item in listed.items:
            samples |= item
        samples = {name: samples[name] for name in sorted(samples, key=_column_order)}
        if len(listed.items) <= MAX_SIDE_BY_SIDE and len(samples) > 4:
            self._side_by_side(listed, samples)
            return
        defaults = {}
        for name in list(samples)[1:]:
            if self._is_always_default(name, listed.items):
                defaults[name] = replace(samples.pop(name), is_default=False)
        self._row_by_row(listed, samples)
        if defaults:
            self.report.say(Text("By default: {values}.", values=self._pairs(defaults.values())), style="note")

    def _side_by_side(self, listed: _List, samples: dict[str, _Entry]) -> None:
        first, *rest = samples
        columns = [Column(samples[first].label)]
        for item in listed.items:
            columns.append(Column(Text("{name}", name=item[first].value if first in item else "")))
        rows = []
        for name in rest:
            cells = [self.cell(item.get(name)) for item in listed.items]
            rows.append([samples[name].label, *cells])
        self.report.table(listed.label, columns, rows)

    def _row_by_row(self, listed: _List, samples: dict[str, _Entry]) -> None:
        names = list(samples)
        columns = [_column_for(sample) for sample in samples.values()]
        rows = [self._row(item, names) for item in listed.items]
        if len(names) <= MAX_COLUMNS:
            self.report.table(listed.label, columns, rows)
            return
        # The emptiest columns are merged, so that the table fits the page. The XLSX has each of them.
        self.report.table(listed.label, columns, rows, most_rows=0)
        filled = Counter[str]()
        for item in listed.items:
            filled.update(item.keys())
        fullest = sorted(names[1:], key=lambda name: -filled[name])[: MAX_COLUMNS - 2]
        kept = [name for name in names if name == names[0] or name in fullest]
        columns = [_column_for(samples[name]) for name in kept]
        rows = []
        for item in listed.items:
            merged = [item[name] for name in names if name in item and name not in kept]
            rows.append([*self._row(item, kept), self._pairs(merged)])
        self.report.table(listed.label, [*columns, column("Other")], rows, in_xlsx=False)

    def _row(self, item: dict[str, _Entry], names: list[str]) -> list[object]:
        return [self.cell(_without_unit(item.get(name))) for name in names]

    def _is_always_default(self, name: str, items: list[dict[str, _Entry]]) -> bool:
        return all(name in item and item[name].is_default and not self.notes(item[name]) for item in items)

    def _pairs(self, entries: Iterable[_Entry]) -> object:
        pairs: list[object] = []
        for entry in entries:
            pairs.append(Text("{label} — {value}", label=lowered(entry.label), value=self.cell(entry)))
        return joined(pairs, "; ") if pairs else None


def _column_for(sample: _Entry) -> Column:
    if isinstance(sample.value, Amount):
        return Column(sample.label, sample.value.unit)
    return Column(sample.label)


def _without_unit(entry: _Entry | None) -> _Entry | None:
    """Return the entry with a bare number as its value, for a column whose heading has the unit."""
    if entry is None or not isinstance(entry.value, Amount):
        return entry
    amount = entry.value
    number = units.from_si(amount.value, amount.unit)
    return replace(entry, value=Amount(number, digits=amount.digits or digits_for(number, amount.unit)))


def basis(report: Writer, flow_unit: str = "m3/h") -> None:
    """Show, in an appendix, every input of the case, with the assumed values and the defaults marked.

    Parameters
    ----------
    report : Report or Lesson
        The report to write in.
    flow_unit : str, optional
        The unit of the flows at the points of pump curves.
    """
    with report.appendix("inputs"):
        report.heading(Text("Inputs and assumptions"), 2, screen_only=True)
        _inputs(report, flow_unit)


def _assumptions(report: Writer) -> None:
    rows = []
    for number, (_, assumption) in enumerate(assumptions_of(report.inputs), start=1):
        rows.append([number, ORIGINS.options[assumption.origin], assumption.note])
    if rows and report.inputs_changed:
        words = Text("The notes on assumptions describe the paper's inputs, and may not apply to the changed inputs.")
        report.say(words, style="warning")
    if len(rows) == 1:
        _, origin, note = rows[0]
        report.say(Text("Assumption \\[1\\], {origin}. {note}", origin=origin, note=note))
    caption = Text("Assumptions. A number in square brackets after an input refers to this table")
    columns = [column("No.", unit=""), column("Origin"), column("What, and on what grounds")]
    report.table(caption, columns, rows, most_rows=MAX_ROWS if len(rows) > 1 else 0)


def _inputs(report: Writer, flow_unit: str) -> None:
    collector = _Collector(report.case.declared, flow_unit)
    tables = _Tables(report)
    scalars = collector.entries(report.inputs, (), None, None).values()
    _assumptions(report)
    columns = [column("Input"), column("Value")]
    report.table(Text("General inputs"), columns, [[entry.label, tables.cell(entry)] for entry in scalars])
    for listed in collector.lists.values():
        tables.show_list(listed)
        if listed.left_out:
            report.say(Text("Rows that are read but not listed here: {rows}.", rows=listed.left_out), style="note")
    rows = []
    for path, point in collector.long_curves:
        head = getattr(point, "head", None)
        efficiency = getattr(point, "efficiency", None)
        rows.append([label_of(report.inputs, path), point.flow, head, efficiency])
    columns = [
        column("Input"),
        column("Flow", unit=flow_unit),
        column("Head", unit="m"),
        column("Efficiency", unit="%"),
    ]
    report.table(Text("Points of the long curves"), columns, rows, most_rows=40)
