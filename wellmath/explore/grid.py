"""Sweeps: a case solved at every point of a grid of inputs."""

import csv
import io
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, product
from typing import Any, Literal

import numpy as np

from wellmath import units
from wellmath.equations.replacing import Replacing, constants_of, with_constants
from wellmath.errors import InputError
from wellmath.explore.scaled import Scaled
from wellmath.explore.variation import Part, Variation, retyped
from wellmath.files.case import Case, envelope
from wellmath.language import tr
from wellmath.progress import tell
from wellmath.schema import numerals, paths
from wellmath.schema.model import Path
from wellmath.schema.values import Count, Measure, amount
from wellmath.study.outcome import Headline, Outcome, all_pass, picked
from wellmath.text import Text, capitalised

MAX_POINTS = 100_000


@dataclass(frozen=True)
class Axis:
    """One varied input. `numbers` are its values in `unit`, or None if they are not numbers. With `in_si` they can
    go into one batch. An axis with a `constant` varies that constant of a replacement, and no input.

    Each of the `numbers` carries its unit, so a chart converts it. For a calculation, use `numbers_in_si`.
    """

    name: str
    label: Text
    paths: list[Path]
    values: list[Any]
    numbers: list[float] | None
    unit: str
    in_si: list[float] | None = None
    constant: str = ""

    @property
    def numbers_in_si(self) -> np.ndarray | None:
        """The values as an array in SI, or None if they are not numbers."""
        if self.numbers is None:
            return None
        return np.asarray(units.to_si(np.array(self.numbers, dtype=float), self.unit))


class _Worded:
    """A field that may be given as a function, which is called only if the text is read."""

    def __get__(self, point: Any, owner: type) -> str:
        if point is None:
            raise AttributeError  # so that the field has no default
        return str(words() if callable(words := vars(point)["_reason"]) else words)

    def __set__(self, point: Any, words: Callable[[], str] | str) -> None:
        vars(point)["_reason"] = words


@dataclass(frozen=True)
class Point:
    """`position` indexes each axis. A point is `infeasible` if it has no solution or its inputs are impossible."""

    position: tuple[int, ...]
    status: Literal["ok", "check failed", "infeasible"]
    reason: _Worded = _Worded()
    outputs: dict[str, float | None] = field(default_factory=dict)

    def __reduce__(self) -> tuple[Any, ...]:
        return Point, (self.position, self.status, self.reason, self.outputs)


@dataclass(frozen=True)
class Sweep:
    axes: list[Axis]
    outputs: list[Headline]
    points: list[Point]
    left_out: str = ""

    def rows(self) -> list[dict[str, Any]]:
        """A tidy table, one row to a point, with units in the keys."""
        rows = []
        headings = [_heading(axis.name, axis.unit) for axis in self.axes]
        settings = [list(map(float, axis.numbers)) if axis.numbers else axis.values for axis in self.axes]
        for point in self.points:
            row: dict[str, Any] = {
                heading: values[index]
                for heading, values, index in zip(headings, settings, point.position, strict=True)
            }
            for output in self.outputs:
                value = point.outputs.get(output.key)
                shown = None if value is None else float(f"{units.from_si(value, output.unit):.9g}")
                row[_heading(output.key, output.unit)] = shown
            row |= {"status": point.status, "reason": point.reason}
            rows.append(row | {"left out": self.left_out} if self.left_out else row)
        return rows

    def to_csv(self, language: str = "en") -> str:
        """A Russian Excel expects semicolons and decimal commas."""
        rows, text, russian = self.rows(), io.StringIO(), language == "ru"
        csv.writer(text, delimiter=";" if russian else ",").writerows(
            [str(cell).replace(".", ",") if russian and isinstance(cell, float) else _inert(cell) for cell in row]
            for row in (rows[0], *(row.values() for row in rows))
        )
        return text.getvalue()


def _heading(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def _inert(cell: Any) -> Any:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@")) else cell


def steps(typed: str) -> list[str]:
    """The values that `A;B;C` or `FROM..TO:COUNT` stands for.

    >>> steps("10 m..0,02 km:3")
    ['10.0 m', '15.0 m', '20.0 m']
    """
    if ".." not in typed:
        return [value.strip() for value in typed.split(";")]
    span, _, count = typed.partition(":")
    (first, first_unit), (last, unit) = (numerals.split(end) for end in span.split("..", 1))
    first_unit, unit = first_unit or unit, unit or first_unit
    if not (first and last and units.same_kind(unit, first_unit)):
        raise ValueError(tr("a range is written FROM..TO:COUNT, with both ends in one kind of unit"))
    end = units.from_si(units.to_si(numerals.read(last), unit), first_unit)
    numbers = np.linspace(numerals.read(first), end, Count(2, MAX_POINTS).read(count or 9))
    return [f"{float(f'{number:.12g}')} {first_unit}".strip() for number in numbers]


def _listed(values: Sequence[Any] | str) -> list[Any]:
    listed = steps(values) if isinstance(values, str) else list(values)
    if not listed:
        raise ValueError(tr("has no values"))
    return listed


def _in_unit(in_si: list[float], unit: str) -> list[float]:
    return [Scaled(float(f"{units.from_si(value, unit):.12g}"), unit) for value in in_si]


def _axis_of_a_constant(symbol: Any, values: Sequence[Any] | str) -> Axis:
    """A bare number is in SI, as it is for `where`."""
    kind = Measure(symbol.unit, -math.inf, math.inf)
    in_si = [kind.read(one) if isinstance(one, str) else float(one) for one in _listed(values)]
    numbers = _in_unit(in_si, symbol.unit)
    return Axis(symbol.name, capitalised(symbol.meaning), [], in_si, numbers, symbol.unit, constant=symbol.name)


def _axes(case: Case, vary: Mapping[Any, Sequence[Any] | str], replacing: Replacing | None) -> list[Axis]:
    constants, axes = constants_of(replacing or {}), []
    for key, values in vary.items():
        name = getattr(key, "name", key)
        try:
            symbol = constants.get(name.removeprefix("replacing."))
            axes.append(_axis(case, name, values) if symbol is None else _axis_of_a_constant(symbol, values))
        except ValueError as error:
            hint = tr("; the replacements' constants are {names}", names=", ".join(constants)) if constants else ""
            raise InputError(f"{case.origin}: {name}: {error}{hint}") from None
    return axes


def _axis(case: Case, name: str, values: Sequence[Any] | str) -> Axis:
    found = paths.expand(case.data, name)
    key = paths.key_at(envelope(case.declared), found[0])
    if key is None or found[0][0] != "inputs" or len(found[0]) < 2:
        if name.startswith("inputs."):
            paths.expand(case.inputs, name.removeprefix("inputs."))  # its error has the suggestion
        raise ValueError(tr("is not an input; paths start with 'inputs.'"))
    ranged = isinstance(values, str) and ".." in values
    values = _listed(values)
    if isinstance(kind := key.kind, Measure):
        amounts = [amount(value, kind.unit) for value in (values[:1] if ranged else values)]
        if ranged:  # we wrote these numerals ourselves
            amounts = [(float(value.partition(" ")[0]), amounts[0][1]) for value in values]
        in_si = [kind.convert(*one) for one in amounts]
        numbers = _in_unit(in_si, kind.unit)
        # A pump's head remembers whether it was written as a pressure.
        alike = len({units.is_pressure(unit) for unit in {unit for _, unit in amounts}}) == 1
        whole = not key.is_list or isinstance(found[0][-1], int)
        return Axis(name, key.label, found, values, numbers, kind.unit, in_si if alike and whole else None)
    return Axis(
        name, key.label, found, values, [amount(one, "")[0] for one in values] if isinstance(kind, Count) else None, ""
    )


def _result(outcome: Outcome[Any], name: str, in_full: bool) -> Any:
    """One number of `solve --json`. Raises ValueError if there is none by that name."""
    if in_full:
        (path,) = paths.expand(tree := outcome.as_dict(), name)
        holder, value = paths.value_at(tree, path[:-1]), paths.value_at(tree, path)
        if not isinstance(value, float | int | None) or (value is None and path[-1] not in (holder or {})):
            raise ValueError
        return value
    value = outcome
    for part in name.split("."):
        value = value.get(part) if isinstance(value, dict) else getattr(value, part, None)
    return value if isinstance(value, float | np.ndarray) else None


def _outputs(outcome: Outcome[Any], results: Sequence[str], origin: str) -> list[Headline]:
    found = list(outcome.headlines)
    for name in results:
        try:
            value = _result(outcome, name, False)
            found.append(
                Headline(name, Text("{name}", name=name), _result(outcome, name, True) if value is None else value, "")
            )
        except ValueError:
            raise InputError(
                tr(
                    "{origin}: {name}: is not one number among the results; see wellmath solve --json",
                    origin=origin,
                    name=name,
                )
            ) from None
    return found


def _points(part: Part, positions: list[tuple[int, ...]], outputs: list[Headline]) -> Iterator[Point]:
    def listed(value: Any) -> list[Any]:
        if not isinstance(value, np.ndarray):
            return [value] * len(positions)
        return [one if one == one else None for one in value.tolist()]

    keys, sound = [one.key for one in outputs], listed(part.outcome and all_pass(part.outcome.checks))
    for index, (position, passes, *values) in enumerate(
        zip(positions, sound, *(listed(one.value) for one in outputs), strict=True)
    ):
        status: Any = "ok" if passes else "check failed" if part.outcome else "infeasible"
        yield Point(position, status, "" if passes else partial(part.why, index), dict(zip(keys, values, strict=True)))


def _plane(
    case: Case, axes: list[Axis], positions: list[tuple[int, ...]], **options: Any
) -> Iterator[tuple[Part, list[tuple[int, ...]]]]:
    """Points that differ only in numbers. The first that can be read as a file is the base of all the rest."""
    for first, position in enumerate(positions):
        typed = {
            path[1:]: axis.values[index] for axis, index in zip(axes, position, strict=True) for path in axis.paths
        }
        try:
            base = retyped(case, typed)
        except InputError as error:
            yield Part(np.zeros(1), None, partial(lambda words, _: words, str(error).replace("\n", "; "))), [position]
            continue
        rest = positions[first:]
        rows = {
            path[1:]: np.array(axis.in_si)[indices]
            for axis, indices in zip(axes, np.transpose(rest), strict=True)
            for path in axis.paths
            if axis.in_si
        }
        searching = any(path[0] in case.inputs.SEARCHES for path in typed)
        for part in Variation(base, list(rows), searching=searching, **options).parts(
            np.reshape(list(rows.values()), (len(rows), len(rest)))
        ):
            yield part, [rest[index] for index in part.scenarios]
        return


def sweep(
    case: Case,
    vary: Mapping[Any, Sequence[Any] | str],
    *,
    results: Sequence[str] = (),
    progress: Callable[[int, int], None] | None = None,
    replacing: Replacing | None = None,
    **equations: Any,
) -> Sweep:
    """Solve at every combination of the values in `vary`, each a list or a range such as "5 m..20 m:7".

    A key of `vary` is the path of an input, or a constant of a replacement: its symbol or its name.
    The study's headline results are always kept; `results` adds others in SI, as "results.wells.North.flow".
    """
    axes = _axes(case, vary, replacing)
    count = math.prod(len(axis.values) for axis in axes) if axes else 0
    if not 0 < count <= MAX_POINTS:
        raise InputError(
            tr(
                "{origin}: the grid has {count} points; it needs from 1 to {limit}",
                origin=case.origin,
                count=count,
                limit=MAX_POINTS,
            )
        )

    planes, grid = defaultdict(list), list(product(*(range(len(axis.values)) for axis in axes)))
    apart = [place for place, axis in enumerate(axes) if not axis.in_si]
    for position in grid:
        planes[tuple(position[place] for place in apart)].append(position)

    def enough(outcome: Outcome[Any]) -> bool:
        return all(_result(outcome, name, False) is not None for name in results)

    points, outputs = dict[tuple[int, ...], Point](), dict[str, Headline]()
    searched = True

    def parts_of(plane: list[tuple[int, ...]]) -> Iterator[tuple[Part, list[tuple[int, ...]]]]:
        constants = {axis.constant: axis.values[at] for axis, at in zip(axes, plane[0], strict=True) if axis.constant}
        given = equations | {"replacing": with_constants(replacing or {}, constants) if constants else replacing}
        return _plane(case, axes, plane, equations=given, enough=enough if results else None)

    for part, positions in chain.from_iterable(map(parts_of, planes.values())):
        searched &= part.searched or not part.outcome
        found = _outputs(part.outcome, results, case.origin) if part.outcome else []
        outputs |= {output.key: replace(output, value=picked(output.value, -1)) for output in found}
        points |= {point.position: point for point in _points(part, positions, found)}
        tell(Text("Points of the sweep"), len(points), count)
        if progress:
            progress(len(points), count)
    left_out = "" if searched else " ".join(one.render(case.language) for one in case.inputs.left_out())
    return Sweep(axes, list(outputs.values()), [points[position] for position in grid], left_out)
