"""Sweeps: a case solved at every point of a grid of inputs.

The grid is cut into planes. Within a plane only numbers vary, so its points are solved together as batches. A value
that is not a number, such as a material or a constant of a replacement equation, starts another plane.
"""

import csv
import io
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from typing import Any, Literal

import numpy as np

from wellmath import units
from wellmath.equations.replacing import Replacing, with_constants
from wellmath.errors import InputError
from wellmath.explore.axes import MAX_POINTS, Axis, read_axes
from wellmath.explore.variation import Part, Variation, retyped, same_reason
from wellmath.files.case import Case
from wellmath.language import speaking, tr
from wellmath.progress import tell
from wellmath.schema import paths
from wellmath.schema.model import Path
from wellmath.study import display
from wellmath.study.dataframes import import_pandas
from wellmath.study.outcome import Headline, Outcome, all_pass, picked
from wellmath.text import Amount, Text, first_few

# The index of a point's value on each axis.
Position = tuple[int, ...]
Status = Literal["ok", "check failed", "infeasible"]


class _LazyText:
    """A dataclass's field that may be given as a function, which is called only if the text is read."""

    def __get__(self, point: Any, owner: type) -> str:
        if point is None:
            raise AttributeError  # so that the field has no default
        reason = vars(point)["_reason"]
        return str(reason() if callable(reason) else reason)

    def __set__(self, point: Any, reason: Callable[[], str] | str) -> None:
        vars(point)["_reason"] = reason


@dataclass(frozen=True)
class Point:
    """The result of a sweep at one combination of inputs.

    Attributes
    ----------
    position : tuple of int
        The index of the point's value on each axis.
    status : {"ok", "check failed", "infeasible"}
        A point is infeasible if it has no solution or its inputs are impossible.
    reason : str
        The failed checks, or why the point is infeasible, in the case's language.
    outputs : dict
        Each result that the sweep follows, by its key, in SI units.
    """

    position: Position
    status: Status
    reason: _LazyText = _LazyText()
    outputs: dict[str, float | None] = field(default_factory=dict)

    def __reduce__(self) -> tuple[Any, ...]:
        return Point, (self.position, self.status, self.reason, self.outputs)


@dataclass(frozen=True, repr=False)
class Sweep:
    """The results of `sweep`. Jupyter shows the range of each input and each result.

    Attributes
    ----------
    axes : list of Axis
        The varied inputs.
    outputs : list of Headline
        The key, the label and the unit of each result that was followed.
    points : list of Point
        The points of the grid. The last axis varies fastest.
    left_out : str
        Which searches among alternatives were not made, in words, or "".
    language : {"en", "ru"}
        The case's language.
    added_results : tuple of str
        The keys of the outputs that were asked for with `results`. They have no engineering unit and stay in SI.
    """

    axes: list[Axis]
    outputs: list[Headline]
    points: list[Point]
    left_out: str = ""
    language: str = "en"
    added_results: tuple[str, ...] = ()

    def __repr__(self) -> str:
        names = ", ".join(axis.name for axis in self.axes)
        statuses = Counter(point.status for point in self.points)
        counts = "; ".join(f"{status}: {count}" for status, count in statuses.items())
        return f"<Sweep of {names}; points: {len(self.points)}; {counts}>"

    def _repr_markdown_(self) -> str:
        statuses = Counter(point.status for point in self.points)
        counts = Text(
            "Points of the sweep: {total}. All checks pass at {passing}, a check fails at {failing}, and the inputs "
            "are impossible or have no solution at {infeasible}.",
            total=len(self.points),
            passing=statuses["ok"],
            failing=statuses["check failed"],
            infeasible=statuses["infeasible"],
        )
        inputs = [[axis.label, axis.name, _values_in_brief(axis)] for axis in self.axes]
        results = []
        for output in self.outputs:
            values = [point.outputs.get(output.key) for point in self.points]
            known = [value for value in values if value is not None]
            label = _heading(output.key, "SI") if output.key in self.added_results else output.label
            if known:
                results.append([label, Amount(min(known), output.unit), Amount(max(known), output.unit)])
        every_point = Text("`.to_dataframe()` and `.rows()` return the results at every point.")
        return display.document(
            display.paragraph(counts, self.language),
            display.table([Text("Input"), Text("Path of the input"), Text("Value")], inputs, self.language),
            display.table([Text("Result"), Text("Lowest value"), Text("Highest value")], results, self.language),
            display.paragraph(self.left_out, self.language),
            display.paragraph(every_point, self.language),
        )

    def rows(self) -> list[dict[str, Any]]:
        """Return the sweep as a table with a row for each point.

        Returns
        -------
        list of dict
            The varied inputs, the results, "status" and "reason". A key names its engineering unit, as in
            "total_flow [m3/h]". The results that were added with `results` are in SI units.
        """
        headings = [_heading(axis.name, axis.unit) for axis in self.axes]
        settings = [_plain_values(axis) for axis in self.axes]
        rows = []
        for point in self.points:
            row: dict[str, Any] = {}
            for heading, values, index in zip(headings, settings, point.position, strict=True):
                row[heading] = values[index]
            for output in self.outputs:
                value = point.outputs.get(output.key)
                if value is not None:
                    value = float(f"{units.from_si(value, output.unit):.9g}")
                row[_heading(output.key, output.unit)] = value
            row["status"] = point.status
            row["reason"] = point.reason
            if self.left_out:
                row["left out"] = self.left_out
            rows.append(row)
        return rows

    def to_dataframe(self) -> Any:
        """Return the sweep as a pandas DataFrame with a row for each point.

        Returns
        -------
        pandas.DataFrame
            The columns of `rows`, each headed with its unit. A result that was added with `results` is headed "[SI]".

        Raises
        ------
        ImportError
            If pandas is not installed.
        """
        with speaking(self.language):
            pandas = import_pandas()
        headings = {name: _heading(name, "SI") for name in self.added_results}
        return pandas.DataFrame(self.rows()).rename(columns=headings)

    def to_csv(self, language: str = "en") -> str:
        """Return the table of `rows` as the text of a CSV file.

        Parameters
        ----------
        language : {"en", "ru"}, optional
            With "ru" the file has the semicolons and decimal commas that a Russian Excel expects.

        Returns
        -------
        str
            A line of headings, and a line for each point.
        """
        rows = self.rows()
        text = io.StringIO()
        writer = csv.writer(text, delimiter=";" if language == "ru" else ",")
        writer.writerow([_csv_cell(heading, language) for heading in rows[0]])
        for row in rows:
            writer.writerow([_csv_cell(cell, language) for cell in row.values()])
        return text.getvalue()


def _heading(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def _plain_values(axis: Axis) -> list[Any]:
    if axis.numbers:
        return [float(number) for number in axis.numbers]
    return axis.values


def _values_in_brief(axis: Axis) -> object:
    numbers = axis.numbers_in_si
    if numbers is None:
        return first_few([str(value) for value in axis.values], 6)
    low = Amount(float(numbers.min()), axis.unit)
    high = Amount(float(numbers.max()), axis.unit)
    return Text("{low} to {high} (points: {count})", low=low, high=high, count=len(numbers))


def _csv_cell(cell: Any, language: str) -> Any:
    if isinstance(cell, float) and language == "ru":
        return str(cell).replace(".", ",")
    # A spreadsheet would run text that starts like a formula.
    if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@")):
        return f"'{cell}"
    return cell


def _result_by_attributes(outcome: Outcome[Any], name: str) -> Any:
    """Return the number or the batch at a dotted path of attributes and keys, or None. This is the quick way."""
    value: Any = outcome
    for part in name.split("."):
        value = value.get(part) if isinstance(value, dict) else getattr(value, part, None)
    return value if isinstance(value, float | np.ndarray) else None


def _result_in_json(outcome: Outcome[Any], name: str) -> float | None:
    """Return the number at a path of `solve --json`. Raises ValueError unless the path names exactly one number."""
    tree = outcome.as_dict()
    (path,) = paths.expand(tree, name)
    holder = paths.value_at(tree, path[:-1])
    value = paths.value_at(tree, path)
    is_missing = value is None and path[-1] not in (holder or {})
    if is_missing or not isinstance(value, float | int | None):
        raise ValueError
    return value


def _has_results(names: Sequence[str], outcome: Outcome[Any]) -> bool:
    return all(_result_by_attributes(outcome, name) is not None for name in names)


def _outputs(outcome: Outcome[Any] | None, results: Sequence[str], origin: str) -> list[Headline]:
    """Return the outcome's headline results, followed by the results that the user named."""
    if outcome is None:
        return []
    outputs = list(outcome.headlines)
    for name in results:
        try:
            value = _result_by_attributes(outcome, name)
            if value is None:
                value = _result_in_json(outcome, name)
        except ValueError:
            raise InputError(
                tr(
                    "{origin}: {name}: is not one number among the results; see wellmath solve --json",
                    origin=origin,
                    name=name,
                )
            ) from None
        outputs.append(Headline(name, Text("{name}", name=name), value, ""))
    return outputs


def _for_each_scenario(value: Any, count: int) -> list[Any]:
    """Return a number or a batch as a list with a value for each scenario. NaN in a batch becomes None."""
    if not isinstance(value, np.ndarray):
        return [value] * count
    return [number if number == number else None for number in value.tolist()]  # only NaN differs from itself


def _points(part: Part, positions: list[Position], outputs: list[Headline]) -> Iterator[Point]:
    count = len(positions)
    keys = [output.key for output in outputs]
    columns = [_for_each_scenario(output.value, count) for output in outputs]
    failure: Status = "infeasible"
    passing = [False] * count
    if part.outcome:
        failure = "check failed"
        passing = _for_each_scenario(all_pass(part.outcome.checks), count)
    for index, (position, passes, *values) in enumerate(zip(positions, passing, *columns, strict=True)):
        results = dict(zip(keys, values, strict=True))
        if passes:
            yield Point(position, "ok", "", results)
        else:
            yield Point(position, failure, partial(part.why, index), results)


def _planes(axes: list[Axis], grid: list[Position]) -> list[list[Position]]:
    """Group the points that differ only along axes that can go into a batch."""
    unbatched = [number for number, axis in enumerate(axes) if not axis.in_si]
    planes = defaultdict(list)
    for position in grid:
        planes[tuple(position[number] for number in unbatched)].append(position)
    return list(planes.values())


def _typed_values(axes: list[Axis], position: Position) -> dict[Path, Any]:
    """Return the values of one point as they were typed, by their paths below `inputs`."""
    typed = {}
    for axis, index in zip(axes, position, strict=True):
        for path in axis.paths:
            typed[path[1:]] = axis.values[index]
    return typed


def _batched_values(axes: list[Axis], positions: list[Position]) -> dict[Path, np.ndarray]:
    """Return the SI values at these points of each input that can go into a batch, by its path below `inputs`."""
    batched = {}
    for axis, indices in zip(axes, np.transpose(positions), strict=True):
        if axis.in_si:
            for path in axis.paths:
                batched[path[1:]] = np.array(axis.in_si)[indices]
    return batched


def _replacements_at(axes: list[Axis], position: Position, replacing: Replacing | None) -> Replacing | None:
    """Return the replacement equations with the values that their varied constants have at this point."""
    constants = {}
    for axis, index in zip(axes, position, strict=True):
        if axis.constant:
            constants[axis.constant] = axis.values[index]
    if not constants:
        return replacing
    return with_constants(replacing or {}, constants)


def _solve_plane(
    case: Case, axes: list[Axis], plane: list[Position], equations: Mapping[str, Any], results: Sequence[str]
) -> Iterator[tuple[Part, list[Position]]]:
    """Yield each group of points that was solved together, with the positions of those points.

    The first point that is valid as a parameter file is the base case, of which the others are variations.
    """
    for first, position in enumerate(plane):
        typed = _typed_values(axes, position)
        try:
            base = retyped(case, typed)
        except InputError as error:
            yield Part(np.zeros(1), None, same_reason(str(error).replace("\n", "; "))), [position]
            continue
        remaining = plane[first:]
        batched = _batched_values(axes, remaining)
        searching = any(path[0] in case.inputs.SEARCHES for path in typed)
        enough = partial(_has_results, results) if results else None
        variation = Variation(base, list(batched), equations, enough, searching)
        values = np.reshape(list(batched.values()), (len(batched), len(remaining)))
        for part in variation.parts(values):
            yield part, [remaining[index] for index in part.scenarios]
        return


def _grid(axes: list[Axis], origin: str) -> list[Position]:
    sizes = [len(axis.values) for axis in axes]
    count = math.prod(sizes) if axes else 0
    if not 0 < count <= MAX_POINTS:
        raise InputError(
            tr(
                "{origin}: the grid has {count} points; it needs from 1 to {limit}",
                origin=origin,
                count=count,
                limit=MAX_POINTS,
            )
        )
    return list(product(*map(range, sizes)))


def sweep(
    case: Case,
    vary: Mapping[Any, Sequence[Any] | str],
    *,
    results: Sequence[str] = (),
    progress: Callable[[int, int], None] | None = None,
    replacing: Replacing | None = None,
    **equations: Any,
) -> Sweep:
    """Solve a case at every combination of the values of some of its inputs.

    Parameters
    ----------
    case : Case
        The case that gives all the other inputs.
    vary : mapping
        Each key is the path of an input, such as "inputs.wells.*.static_depth", or a constant of a replacement
        equation, as its symbol or its name. Each value is a list of values with their units, or a range written
        FROM..TO:COUNT, such as "5 m..20 m:7".
    results : sequence of str, optional
        Results to follow besides the study's headline results, by their paths in `solve --json`, such as
        "results.wells.North.flow". They are given in SI units.
    progress : callable, optional
        Called from time to time with the number of points done and their total.
    replacing : mapping, optional
        Equations to use in place of the package's, as for `Case.solve`.
    **equations
        The short form of `replacing`, as for `Case.solve`.

    Returns
    -------
    Sweep
        The results and the status of every point. A point without a solution is marked infeasible.

    Raises
    ------
    InputError
        If a path or a value cannot be read, or if the grid has more than 100,000 points.

    Examples
    --------
    >>> from wellmath.files import shipped
    >>> import wellmath
    >>> case = wellmath.load(shipped.design("well-field"))
    >>> swept = wellmath.sweep(case, {"inputs.outlet.head": "190 m..200 m:3"})
    >>> [round(row["total_flow [m3/h]"]) for row in swept.rows()]
    [345, 320, 292]
    """
    axes = read_axes(case, vary, replacing)
    grid = _grid(axes, case.origin)
    points: dict[Position, Point] = {}
    outputs: dict[str, Headline] = {}
    searched = True
    for plane in _planes(axes, grid):
        plane_equations = equations | {"replacing": _replacements_at(axes, plane[0], replacing)}
        for part, positions in _solve_plane(case, axes, plane, plane_equations, results):
            if part.outcome and not part.searched:
                searched = False
            part_outputs = _outputs(part.outcome, results, case.origin)
            for output in part_outputs:
                outputs[output.key] = replace(output, value=picked(output.value, -1))
            for point in _points(part, positions, part_outputs):
                points[point.position] = point
            tell(Text("Points of the sweep"), len(points), len(grid))
            if progress:
                progress(len(points), len(grid))
    left_out = ""
    if not searched:
        left_out = " ".join(sentence.render(case.language) for sentence in case.inputs.left_out())
    in_order = [points[position] for position in grid]
    return Sweep(axes, list(outputs.values()), in_order, left_out, case.language, tuple(results))
