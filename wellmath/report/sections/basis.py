"""Every input of the case, with what was assumed, calibrated or left at its default marked."""

from collections import defaultdict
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
    label: Text
    value: object
    paths: list[Path]
    is_default: bool = False


@dataclass
class _List:
    """The items of one list, wherever in the inputs its holders are."""

    label: Text
    items: list[dict[str, _Entry]] = field(default_factory=list)
    left_out: int = 0


def _nested(outer: Text | None, inner: Text) -> Text:
    if outer is None or inner.en.startswith(outer.en):
        return inner
    return Text("{outer}: {inner}", outer=outer, inner=lowered(inner))


def label_of(inputs: Inputs, path: Path) -> Text:
    """A path in words, with the items of lists by name."""
    parts: list[object] = []
    for length, part in enumerate(path, start=1):
        key = paths.key_at(type(inputs), path[:length])
        if isinstance(part, int):
            if key and key.block and (name := paths.name_of(paths.value_at(inputs, path[:length]))):
                kind = keys(key.block)["name"].label
                parts.append(Text("{kind} {name}", kind=kind, name=name))
            elif len(paths.value_at(inputs, path[: length - 1])) > 1:
                parts.append(part + 1)
        elif key and not (key.is_list and length < len(path)):
            parts.append(key.label)
    return joined(parts, " › ")


def assumptions_of(inputs: Inputs) -> list[tuple[str, Assumption]]:
    """With those of the other studies' inputs that it holds, each after the start of its paths."""
    found = [("", one) for one in inputs.assumptions]
    for name, value in inputs:
        if isinstance(value, Inputs):
            found += [(f"{name}.", one) for one in value.assumptions]
    return found


class _Collector:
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
            amounts = [as_typed(one, key.kind.unit) for one in (value if key.is_list else [value])]
            return joined(list(amounts), "; ") if key.is_list else amounts[0]
        return key.kind.options[value] if isinstance(key.kind, Choice) else value

    def _list_apart(self, items: list[Model], path: Path, label: Text, owner: _Entry | None) -> None:
        """A list of blocks has a table of its own, which the like lists of other owners share."""
        place = ".".join(part for part in path[:-1] if isinstance(part, str))
        listed = self.lists.setdefault(f"{place}.{path[-1]}", _List(_nested(owner.label if owner else None, label)))
        if len(items) > MAX_UNPACKED and isinstance(items[0], Row):
            listed.left_out += len(items) - FIRST_ROWS
            items = items[:FIRST_ROWS]
        of_owner = {"owner": owner} if owner else {}
        for index, item in enumerate(items):
            listed.items.append(of_owner | self.entries(item, (*path, index), None, None))

    def entries(self, block: Model, path: Path, outer: Text | None, owner: _Entry | None) -> dict[str, _Entry]:
        found = {}
        place = ".".join(part for part in path if isinstance(part, str))
        in_one_cell = _OF_A_PIPE if isinstance(block, Pipe | Section | Segment) else []
        unused = block.quiet_keys()
        borrowed = block.borrowed_keys()
        for key in keys(type(block)).values():
            value = getattr(block, key.attribute)
            here = (*path, key.name)
            label = _nested(outer, key.label)
            if key.name in unused and key.attribute not in block.model_fields_set:
                continue
            if (
                value in (None, "", [])
                or key.name in in_one_cell
                or key.name in borrowed
                or (isinstance(block, Inputs) and key.name in keys(Inputs))
            ):
                continue
            if key.name == "name" and outer is None:
                owner = _Entry(label, value, [])
            if not key.block or key.block in (Curve, EfficiencyPoint):
                found[f"{place}.{key.name}"] = _Entry(
                    with_symbol(label, self.study, here),
                    self._value(key, value, here),
                    [here],
                    key.attribute not in block.model_fields_set,
                )
            elif isinstance(value, Inputs):
                found |= self.entries(value.without_searches(), here, None, None)
            elif not key.is_list:
                found |= self.entries(value, here, label, owner)
            else:
                self._list_apart(value, here, key.label, owner)
        if in_one_cell:
            pipe = {place: _Entry(outer or _PIPE, brief.pipe(block), [(*path, name) for name in in_one_cell])}
            found = pipe | found if outer else found | pipe
        return found


class _Tables:
    def __init__(self, report: Writer) -> None:
        self.report = report
        self.inside = defaultdict[Path, set[int]](set)
        self.around = defaultdict[Path, set[int]](set)
        for number, (holder, assumption) in enumerate(assumptions_of(report.inputs), start=1):
            for path in (path for typed in assumption.input for path in paths.expand(report.inputs, holder + typed)):
                self.inside[path].add(number)
                for length in range(1, len(path)):
                    self.around[path[:length]].add(number)

    def notes(self, entry: _Entry) -> list[int]:
        starts = (path[:length] for path in entry.paths for length in range(len(path) + 1))
        found = [self.inside.get(start, set()) for start in starts] + [
            self.around.get(path, set()) for path in entry.paths
        ]
        return sorted(set[int]().union(*found))

    def cell(self, entry: _Entry | None, value: object = None) -> object:
        if entry is None:
            return None
        value = entry.value if value is None else value
        if notes := self.notes(entry):
            return Text("{value}\N{NO-BREAK SPACE}\\[{notes}\\]", value=value, notes=notes)
        return Text("{value} (default)", value=value) if entry.is_default else value

    def one_list(self, listed: _List) -> None:
        slots = {name: entry for item in listed.items for name, entry in item.items()}
        slots = {
            name: slots[name]
            for name in sorted(
                slots, key=lambda name: (name != "owner", not name.endswith(".name") or name.count(".") > 1)
            )
        }
        if len(listed.items) <= MAX_SIDE_BY_SIDE and len(slots) > 4:
            first, *rest = slots
            heads = [Column(Text("{name}", name=item[first].value if first in item else "")) for item in listed.items]
            rows = [[slots[name].label, *(self.cell(item.get(name)) for item in listed.items)] for name in rest]
            self.report.table(listed.label, [Column(slots[first].label), *heads], rows)
            return
        first, *rest = slots
        untouched = self._untouched(rest, listed.items)
        rest = [name for name in rest if name not in untouched]
        whole = [self._column(name, slots[name], listed.items) for name in (first, *rest)]
        shown = whole
        if len(whole) > MAX_COLUMNS:
            # The emptiest columns share one, so that the table fits the page. The XLSX has each.
            fullest = sorted(rest, key=lambda name: -sum(name in item for item in listed.items))[: MAX_COLUMNS - 2]
            other = [
                self._pairs({name: item[name] for name in rest if name in item and name not in fullest})
                for item in listed.items
            ]
            shown = [
                *(one for name, one in zip((first, *rest), whole, strict=True) if name in (first, *fullest)),
                (column("Other"), other),
            ]
            self.report.table(
                listed.label, [one for one, _ in whole], zip(*(cells for _, cells in whole), strict=True), most_rows=0
            )
        self.report.table(
            listed.label,
            [one for one, _ in shown],
            zip(*(cells for _, cells in shown), strict=True),
            in_xlsx=shown is whole,
        )
        if same := {name: slots[name] for name in slots if name != first and name not in rest}:
            self.report.say(
                Text(
                    "By default: {values}.",
                    values=self._pairs({name: replace(one, is_default=False) for name, one in same.items()}),
                ),
                style="note",
            )

    def _untouched(self, names: list[str], items: list[dict[str, _Entry]]) -> set[str]:
        """Those left at their defaults throughout."""
        return {
            name
            for name in names
            if all(name in item and item[name].is_default and not self.notes(item[name]) for item in items)
        }

    def _pairs(self, entries: dict[str, _Entry]) -> object:
        pairs: list[object] = [
            Text("{label} — {value}", label=lowered(one.label), value=self.cell(one)) for one in entries.values()
        ]
        return joined(pairs, "; ") if pairs else None

    def _column(self, name: str, sample: _Entry, items: list[dict[str, _Entry]]) -> tuple[Column, list[object]]:
        unit = sample.value.unit if isinstance(sample.value, Amount) else None

        def bare(entry: _Entry | None) -> object:
            if entry and isinstance(entry.value, Amount):
                amount = entry.value
                shown = units.from_si(amount.value, amount.unit)
                return self.cell(entry, Amount(shown, digits=amount.digits or digits_for(shown, amount.unit)))
            return self.cell(entry)

        return Column(sample.label, unit), [bare(item.get(name)) for item in items]


def basis(report: Writer, flow_unit: str = "m3/h") -> None:
    """`flow_unit` is for the points of pump curves."""
    with report.appendix("inputs"):
        report.heading(Text("Inputs and assumptions"), 2, screen_only=True)
        _inputs(report, flow_unit)


def _inputs(report: Writer, flow_unit: str) -> None:
    collector = _Collector(report.case.declared, flow_unit)
    tables = _Tables(report)
    scalars = collector.entries(report.inputs, (), None, None).values()
    assumed = [
        [at, ORIGINS.options[one.origin], one.note]
        for at, (_, one) in enumerate(assumptions_of(report.inputs), start=1)
    ]
    if assumed and report.inputs_changed:
        words = Text("The notes on assumptions describe the paper's inputs, and may not apply to the changed inputs.")
        report.say(words, style="warning")
    if len(assumed) == 1:
        report.say(Text("Assumption \\[1\\], {origin}. {note}", origin=assumed[0][1], note=assumed[0][2]))
    caption = Text("Assumptions. A number in square brackets after an input refers to this table")
    columns = [column("No.", unit=""), column("Origin"), column("What, and on what grounds")]
    report.table(caption, columns, assumed, most_rows=MAX_ROWS if len(assumed) > 1 else 0)
    columns = [column("Input"), column("Value")]
    report.table(Text("General inputs"), columns, [[entry.label, tables.cell(entry)] for entry in scalars])
    for listed in collector.lists.values():
        tables.one_list(listed)
        if listed.left_out:
            report.say(Text("Rows that are read but not listed here: {rows}.", rows=listed.left_out), style="note")
    rows = [
        [label_of(report.inputs, path), point.flow, getattr(point, "head", None), getattr(point, "efficiency", None)]
        for path, point in collector.long_curves
    ]
    columns = [
        column("Input"),
        column("Flow", unit=flow_unit),
        column("Head", unit="m"),
        column("Efficiency", unit="%"),
    ]
    report.table(Text("Points of the long curves"), columns, rows, most_rows=40)
