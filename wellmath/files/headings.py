"""Matching a table's headings, such as `Q, m³/h` or `line.length [m]`, to the keys of a block."""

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

LONGEST_HEADING = 400
REMARKS = spellings("words")["remarks"]


@dataclass(frozen=True)
class Column:
    """The keys from the row's block down to the value."""

    chain: tuple[Key, ...]
    unit: str


def _folded(words: str) -> str:
    return " ".join(re.sub(r"[_.:]", " ", caseless(words)).split())


@cache
def known(block: type[Model]) -> dict[str, tuple[Key, ...]]:
    """Every spelling of every column. A key's own name wins over another key's label."""
    found: dict[str, tuple[Key, ...]] = {}
    for by_name in (False, True):
        for key in keys(block).values():
            spellings = [key.name] if by_name else [key.label.en, key.label.ru, *key.columns]
            for spelling in spellings:
                if key.kind or key.is_list:
                    found[_folded(spelling)] = (key,)
                for inner, chain in (known(key.block) if key.block else {}).items():
                    found[f"{_folded(spelling)} {inner}"] = (key, *chain)
    return found


@cache
def _groups(block: type[Model]) -> frozenset[str]:
    """The first words of every column that lies in an inner block."""
    nested = (spelling.split() for spelling, chain in known(block).items() if len(chain) > 1)
    return frozenset(" ".join(words[:count]) for words in nested for count in range(1, len(words)))


def _named(heading: str) -> list[tuple[str, str]]:
    """The ways to part a heading into a name and a unit."""
    bracketed = re.fullmatch(r"(.*?),? ?(?:\[(.*)\]|\((.*)\))", heading)
    readings = [(heading, ""), heading.rpartition(",")[::2]]
    readings += [(bracketed[1], bracketed[2] or bracketed[3] or "")] if bracketed else []
    return [(name, unit.strip().strip("-–")) for name, unit in readings if name]


def column(block: type[Model], *parts: str) -> Column | None:
    """From a heading, or its rows from the top down. A row may be a group, a name or a unit."""
    parts = tuple(dict.fromkeys(" ".join(part.split()) for part in parts if part))
    if sum(map(len, parts)) > LONGEST_HEADING:
        return None
    if len(parts) < 2:
        readings = _named(parts[0]) if parts else []
    else:
        *groups, last = parts
        above, below = _named(" ".join(groups)), _named(last)
        pairs = [(group, name, unit or shared) for group, shared in above for name, unit in below]
        readings = [(f"{group} {name}", unit) for group, name, unit in pairs]
        readings += [(f"{name} {group}", unit) for group, name, unit in pairs]
        readings += [
            (group, last.strip("[]()-–")) for group, unit in above if not unit and not re.match(r"[-+]?\d", last)
        ]
        # A group that is a block of keys, such as the line, must not be dropped.
        if not any(_folded(group) in _groups(block) for group, _ in above):
            readings += [(name, unit) for _, name, unit in pairs[::-1]]
    for name, unit in readings:
        chain = known(block).get(_folded(name))
        if chain and not (unit and len(parts) > 1 and not isinstance(chain[-1].kind, Measure)):
            return Column(chain, unit)
    return None


def is_remark(heading: str) -> bool:
    return heading.lower() in REMARKS or heading.startswith("#")


def _is_unread(block: type[Model], heading: str) -> bool:
    worked_out = spellings("worked_out").get(block.__name__, ())
    names = _named(heading) if len(heading) <= LONGEST_HEADING else []
    return is_remark(heading) or any(_folded(name) in worked_out for name, _ in names)


def _stacked(rows: Sequence[list[Cell]]) -> list[list[str]]:
    """Each column's parts. In a CSV file a group's name stands only over its first column."""
    found: list[list[str]] = []
    for cells in zip_longest(*rows, fillvalue=Cell()):
        parts = [cell.text for cell in cells]
        if found and parts[-1] and not any(parts[:-1]) and all(found[-1][-2:]) and len(parts) > 1:
            parts[:-1] = found[-1][:-1]
        found.append(parts)
    return found


def find(block: type[Model], rows: Sequence[list[Cell]], file: object) -> tuple[slice, dict[int, Column | None]]:
    """The rows of headings, which are up to three, and the columns with a heading; None is one of remarks."""

    def score(span: tuple[int, int]) -> int:
        found = (column(block, *parts) for parts in _stacked(rows[slice(*span)]))
        return len({tuple(key.name for key in one.chain) for one in found if one})

    fitting = [recognised(block, [cell.text for cell in row]) for row in rows[:100]]
    starts = [at for at, count in enumerate(fitting) if count]
    likeliest = sorted(starts, key=lambda at: -fitting[at])[:10]
    near = sorted(
        {at + shift for at in starts[:3] for shift in (-2, -1, 0) if at + shift >= 0} | set(likeliest)
        or range(min(len(rows), 20))
    )
    spans = [(at, at + depth) for depth in (1, 2, 3) for at in near if at + depth <= len(rows)]
    best = max(spans, key=score, default=None)
    if best is None or not score(best):
        raise InputError(
            tr("{file}: no row of headings found; expected some of {names}", file=file, names=", ".join(keys(block)))
        )
    columns: dict[int, Column | None] = {}
    problems = []
    for index, parts in enumerate(_stacked(rows[slice(*best)])):
        cell = next((row[index] for row in rows[slice(*best)][::-1] if index < len(row) and row[index].text), None)
        if not cell:
            continue
        heading = " ".join(" ".join(dict.fromkeys(parts)).split())
        found = column(block, *parts)
        if heading.startswith("#") or (not found and any(_is_unread(block, one) for one in (heading, *parts))):
            columns[index] = None
        elif not found:
            advice = suggestion(_folded(re.split(r"[,\[(]", heading)[0]), known(block)) or tr(
                "; start its heading with # to leave it out"
            )
            problems.append(
                f"{cell.place}: " + tr("unknown column '{heading}'{advice}", heading=heading[:60], advice=advice)
            )
        elif not any(other and found.chain == other.chain for other in columns.values()):
            columns[index] = found
        elif not cell.from_left:
            problems.append(f"{cell.place}: " + tr("duplicate column '{text}'", text=heading))
    if problems:
        raise InputError(*problems)
    return slice(*best), columns


def recognised(block: type[Model], headings: list[str]) -> int:
    return sum(_folded(re.split(r"[,\[(]", heading[:LONGEST_HEADING])[0]) in known(block) for heading in headings[:200])
