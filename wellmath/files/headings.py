"""Matching a table's headings, such as `Q, m³/h` or `line.length [m]`, to the keys of a block.

A heading may be a key's name, its English or Russian label, or a customary symbol, and may carry a unit. Headings may
take up to three rows (a group, a name and a unit) under any title lines. `find` tries the likely spans of rows, and
takes the span in which the most columns are recognised. An unknown heading is an error unless it marks a column that
is not meant to be read, so that a misspelt column is never dropped in silence.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest

from wellmath.errors import InputError
from wellmath.files.spreadsheets.cells import Cell
from wellmath.language import caseless, spellings, tr
from wellmath.schema.model import Key, Model, keys
from wellmath.schema.spelling import suggestion
from wellmath.schema.values import Measure

MAX_HEADING_LENGTH = 400
REMARKS = spellings("words")["remarks"]


@dataclass(frozen=True)
class Column:
    """A recognised column: the `chain` of keys from the row's block down to the value, and the heading's unit."""

    chain: tuple[Key, ...]
    unit: str


def _folded(words: str) -> str:
    """Return a heading in the form in which it is compared: caseless, with spaces for its separators."""
    return " ".join(re.sub(r"[_.:]", " ", caseless(words)).split())


@cache
def known(block: type[Model]) -> dict[str, tuple[Key, ...]]:
    """Return the chain of keys for every spelling of every column that a table of this block may have."""
    chains: dict[str, tuple[Key, ...]] = {}
    for key in keys(block).values():
        for label in (key.label.en, key.label.ru, *key.columns):
            chains |= _spelt_as(key, label)
    # The names come last, so that a key's name wins over another key's label.
    for key in keys(block).values():
        chains |= _spelt_as(key, key.name)
    return chains


def _spelt_as(key: Key, spelling: str) -> dict[str, tuple[Key, ...]]:
    """Return the columns that one spelling of a key gives: its own, and those of the keys inside it."""
    name = _folded(spelling)
    chains: dict[str, tuple[Key, ...]] = {}
    if key.kind or key.is_list:
        chains[name] = (key,)
    if key.block:
        for inner_name, chain in known(key.block).items():
            chains[f"{name} {inner_name}"] = (key, *chain)
    return chains


@cache
def _groups(block: type[Model]) -> frozenset[str]:
    """Return every leading run of words in the headings of the columns that lie in an inner block."""
    groups = set()
    for spelling, chain in known(block).items():
        if len(chain) > 1:
            words = spelling.split()
            for count in range(1, len(words)):
                groups.add(" ".join(words[:count]))
    return frozenset(groups)


def _names_and_units(heading: str) -> list[tuple[str, str]]:
    """Return the ways to part a heading into a name and a unit: with no unit, at its last comma, or at brackets."""
    before_comma, _, after_comma = heading.rpartition(",")
    readings = [(heading, ""), (before_comma, after_comma)]
    bracketed = re.fullmatch(r"(.*?),? ?(?:\[(.*)\]|\((.*)\))", heading)
    if bracketed:
        readings.append((bracketed[1], bracketed[2] or bracketed[3] or ""))
    return [(name, unit.strip().strip("-–")) for name, unit in readings if name]


def _without_unit(heading: str) -> str:
    """Return a heading up to its first comma or bracket, in the form in which it is compared."""
    return _folded(re.split(r"[,\[(]", heading)[0])


def _stacked_readings(block: type[Model], upper: str, lower: str) -> list[tuple[str, str]]:
    """Return the names and units that a heading of several rows may mean, the likeliest first.

    `lower` is its last row, and `upper` is the rows above that, joined.
    """
    upper_readings = _names_and_units(upper)
    lower_readings = _names_and_units(lower)
    group_then_name = []
    name_then_group = []
    name_alone = []
    for group, group_unit in upper_readings:
        for name, name_unit in lower_readings:
            unit = name_unit or group_unit
            group_then_name.append((f"{group} {name}", unit))
            name_then_group.append((f"{name} {group}", unit))
            name_alone.append((name, unit))
    readings = group_then_name + name_then_group

    # The last row may be only the unit, unless it starts with a number.
    if not re.match(r"[-+]?\d", lower):
        for name, unit in upper_readings:
            if not unit:
                readings.append((name, lower.strip("[]()-–")))
    # A group that is a block of keys, such as the line, must not be dropped.
    if not any(_folded(group) in _groups(block) for group, _ in upper_readings):
        readings.extend(reversed(name_alone))
    return readings


def column(block: type[Model], *parts: str) -> Column | None:
    """Return the column that a heading names, or None if it names no key of the block.

    `parts` are the heading's rows from the top down. A row may be a group, a name or a unit.
    """
    parts = tuple(dict.fromkeys(" ".join(part.split()) for part in parts if part))
    if not parts or sum(map(len, parts)) > MAX_HEADING_LENGTH:
        return None
    is_stacked = len(parts) > 1
    readings = _stacked_readings(block, " ".join(parts[:-1]), parts[-1]) if is_stacked else _names_and_units(parts[0])
    for name, unit in readings:
        chain = known(block).get(_folded(name))
        if not chain:
            continue
        if unit and is_stacked and not isinstance(chain[-1].kind, Measure):
            continue
        return Column(chain, unit)
    return None


def is_remark(heading: str) -> bool:
    """Return whether a heading marks a column of remarks, by a word for them or by a leading #."""
    return heading.lower() in REMARKS or heading.startswith("#")


def _is_unread(block: type[Model], heading: str) -> bool:
    """Return whether a column is left out on purpose: it holds remarks, or a quantity that the user worked out."""
    if is_remark(heading):
        return True
    if len(heading) > MAX_HEADING_LENGTH:
        return False
    worked_out = spellings("worked_out").get(block.__name__, ())
    return any(_folded(name) in worked_out for name, _ in _names_and_units(heading))


def _parts_by_column(rows: Sequence[list[Cell]]) -> list[list[str]]:
    """Return each column's heading as its rows from the top down.

    In a CSV file a group's name stands only over its first column, so it is carried on to the columns to its right.
    """
    columns: list[list[str]] = []
    for cells in zip_longest(*rows, fillvalue=Cell()):
        parts = [cell.text for cell in cells]
        has_only_last_row = len(parts) > 1 and parts[-1] and not any(parts[:-1])
        if has_only_last_row and columns and all(columns[-1][-2:]):
            parts[:-1] = columns[-1][:-1]
        columns.append(parts)
    return columns


def _candidate_spans(block: type[Model], rows: Sequence[list[Cell]]) -> list[slice]:
    """Return the spans of one to three rows that could be the headings, the shortest and highest first."""
    counts = []
    for row in rows[:100]:
        counts.append(recognised(block, [cell.text for cell in row]))
    with_known_headings = [index for index, count in enumerate(counts) if count]
    starts = set(sorted(with_known_headings, key=lambda index: -counts[index])[:10])
    # The names of groups may take the two rows above the first known heading.
    for index in with_known_headings[:3]:
        starts.update(range(max(index - 2, 0), index + 1))
    if not starts:
        starts.update(range(min(len(rows), 20)))

    spans = []
    for depth in (1, 2, 3):
        for start in sorted(starts):
            if start + depth <= len(rows):
                spans.append(slice(start, start + depth))
    return spans


def _count_columns(block: type[Model], heading_rows: Sequence[list[Cell]]) -> int:
    """Return how many different keys these rows name, if they are read as the headings."""
    paths = set()
    for parts in _parts_by_column(heading_rows):
        matched = column(block, *parts)
        if matched:
            paths.add(tuple(key.name for key in matched.chain))
    return len(paths)


def _lowest_filled_cell(heading_rows: Sequence[list[Cell]], index: int) -> Cell | None:
    for row in reversed(heading_rows):
        if index < len(row) and row[index].text:
            return row[index]
    return None


def _unknown_column(block: type[Model], heading: str) -> str:
    advice = suggestion(_without_unit(heading), known(block)) or tr("; start its heading with # to leave it out")
    return tr("unknown column '{heading}'{advice}", heading=heading[:60], advice=advice)


def _match_columns(block: type[Model], heading_rows: Sequence[list[Cell]]) -> dict[int, Column | None]:
    """Return the columns by position, or raise InputError with every unknown or duplicate heading."""
    columns: dict[int, Column | None] = {}
    problems = []
    for index, parts in enumerate(_parts_by_column(heading_rows)):
        cell = _lowest_filled_cell(heading_rows, index)
        if not cell:
            continue
        heading = " ".join(" ".join(dict.fromkeys(parts)).split())
        matched = column(block, *parts)
        if heading.startswith("#") or (not matched and any(_is_unread(block, text) for text in (heading, *parts))):
            columns[index] = None
        elif not matched:
            problems.append(f"{cell.place}: " + _unknown_column(block, heading))
        elif not any(other and matched.chain == other.chain for other in columns.values()):
            columns[index] = matched
        elif not cell.from_left:  # a heading that is merged across columns is not a duplicate
            problems.append(f"{cell.place}: " + tr("duplicate column '{text}'", text=heading))
    if problems:
        raise InputError(*problems)
    return columns


def find(block: type[Model], rows: Sequence[list[Cell]], file: object) -> tuple[slice, dict[int, Column | None]]:
    """Find a table's headings and match them to the keys of a block.

    Parameters
    ----------
    block : type
        The block of which each row of the table is one item.
    rows : sequence of lists of Cell
        The table's rows that are not empty.
    file : object
        The file's name, for the error message.

    Returns
    -------
    span : slice
        The one to three rows that hold the headings.
    columns : dict
        Each column that has a heading, by its position. None is a column that is not to be read, such as remarks.

    Raises
    ------
    InputError
        If there are no headings, or a heading is unknown or repeated.
    """

    def score(span: slice) -> int:
        return _count_columns(block, rows[span])

    span = max(_candidate_spans(block, rows), key=score, default=None)
    if span is None or not score(span):
        raise InputError(
            tr("{file}: no row of headings found; expected some of {names}", file=file, names=", ".join(keys(block)))
        )
    return span, _match_columns(block, rows[span])


def recognised(block: type[Model], headings: list[str]) -> int:
    """Return how many of a row's texts are known headings of the block, whatever their units."""
    count = 0
    for heading in headings[:200]:
        if _without_unit(heading[:MAX_HEADING_LENGTH]) in known(block):
            count += 1
    return count
