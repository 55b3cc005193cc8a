"""The friction laws prepared for fast evaluation, and the losses of thousands of pipes at once.

Each law is written as loss = secant · Q. Everything in it that does not depend on the flow is worked out once (see
`equations.staging`). The slope that Newton's method needs is the secant times the local exponent of the flow,
d ln(loss)/d ln(Q). A `LossTable` groups the segments of its pipes by law, so that each law is one numpy expression.
"""

from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cache, cached_property, reduce
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy as sp

from wellmath.batch import columns, stacked
from wellmath.equations import Equation, basics, friction
from wellmath.equations.basics import Q
from wellmath.equations.staging import staged

if TYPE_CHECKING:
    from wellmath.hydraulics.pipes import Pipe, Segment

# Below this flow, in m³/s, a loss is taken as linear in the flow, which keeps every law finite at rest.
CREEPING_FLOW = 1e-10
# The attribute of a segment that gives each symbol of the laws its value.
_ATTRIBUTES = {"l": "length", "d": "diameter", "nu": "viscosity", "zeta": "local_loss", "k": "coefficient"}


@dataclass(frozen=True)
class _Branch:
    """One formula of a law, as loss = secant · Q, with the local exponent of the flow in the loss."""

    secant: Equation
    exponent: Equation


def _local_exponent(secant: Any) -> Any:
    """The exponent d ln(loss)/d ln(Q), as a sum over the factors of the secant."""
    return 1 + sum(Q * sp.diff(factor, Q) / factor for factor in sp.Mul.make_args(secant) if factor.has(Q))


def _branch(loss: Equation) -> _Branch:
    secant = loss.rearranged(lambda right: right / Q)
    return _Branch(secant, secant.rearranged(_local_exponent))


def _gradients(law: str) -> list[Equation]:
    """The formulas of a friction law for the hydraulic gradient. Shevelev's law has two for used metal pipes."""
    if law == "roughness":
        return [friction.DARCY_WEISBACH.where(friction.CHURCHILL, friction.REYNOLDS)]
    if law == "hazen_williams":
        return [friction.HAZEN_WILLIAMS]
    relative_viscosity = friction.nu / friction.SHEVELEV_VISCOSITY
    gradients = []
    for constants in friction.SHEVELEV_CONSTANTS[law]:
        scaled: dict[str, Any] = constants | {"C": constants["C"] * relative_viscosity}
        gradients.append(friction.SHEVELEV.where(**scaled))
    return gradients


@cache
def _branches(law: str) -> tuple[_Branch, ...]:
    losses = {
        "fittings": basics.LOCAL_LOSS,
        "resistance": basics.QUADRATIC_LOSS,
        "specific_resistance": basics.FRICTION_LOSS,
    }
    if law in losses:
        return (_branch(losses[law].where(basics.VELOCITY)),)
    branches = []
    for gradient in _gradients(law):
        loss = basics.FRICTION_LOSS.where(friction.SPECIFIC_RESISTANCE, gradient, basics.VELOCITY)
        branches.append(_branch(loss))
    return tuple(branches)


def _laws_of(segment: "Segment") -> list[str]:
    """The names of the laws whose losses add up in a segment."""
    if isinstance(segment.local_loss, np.ndarray) or segment.local_loss:
        return [segment.law, "fittings"]
    return [segment.law]


class PreparedLaw:
    """A law with the values of one segment, or of several in rows. Of its branches, the larger loss governs."""

    def __init__(self, law: str, values: dict[str, Any], with_slope: bool = False) -> None:
        # Each law knows the segment's coefficient under a symbol of its own.
        values = values | dict.fromkeys(("C_hw", "A", "S"), values["k"])
        equations = [branch.secant for branch in _branches(law)]
        if with_slope:
            equations += [branch.exponent for branch in _branches(law)]
        stages = staged(tuple(equation.now for equation in equations), Q)
        self._varying = stages.varying
        try:
            self._fixed = stages.fixed(values)
        except KeyError:
            # The equation's own error says which symbol a replacement has brought in.
            for equation in equations:
                equation(Q=1.0, **values)
            raise

    def secant(self, flow: Any) -> Any:
        """The loss per unit of flow, in s/m², at a positive flow."""
        return reduce(np.maximum, self._varying(flow, *self._fixed))


def prepared_laws(segment: "Segment") -> list[PreparedLaw]:
    """The laws whose losses add up in a segment, prepared with the replacements in force."""
    values = {symbol: np.asarray(getattr(segment, name), float)[()] for symbol, name in _ATTRIBUTES.items()}
    return [PreparedLaw(law, values) for law in _laws_of(segment)]


def _index(rows: Sequence[int]) -> slice | np.ndarray:
    """An index that selects these rows: a slice if they are consecutive, since that copies nothing."""
    span = range(rows[0], rows[-1] + 1)
    if list(rows) == list(span):
        return slice(span.start, span.stop)
    return np.array(rows)


@dataclass(frozen=True)
class _Layout:
    """Where a group's segments stand in the table of pipes.

    `segment_rows` has the row of each segment's pipe, and `pipe_rows` has each of those rows once. `first_segments`
    is where each pipe begins among the segments, or None if every pipe has only one.
    """

    segment_rows: slice | np.ndarray
    pipe_rows: slice | np.ndarray
    first_segments: np.ndarray | None


class _Group(PreparedLaw):
    """The segments that follow one law, each given with the row of its pipe."""

    def __init__(self, law: str, members: Sequence[tuple[int, "Segment"]]) -> None:
        self.rows, segments = zip(*members, strict=True)
        values = {}
        for symbol, name in _ATTRIBUTES.items():
            values[symbol] = stacked([getattr(segment, name) for segment in segments])
        self.scenarios = max(value.shape[1] for value in values.values())
        super().__init__(law, values, with_slope=True)

    @cached_property
    def _layout(self) -> _Layout:
        rows = self.rows
        firsts = [index for index, row in enumerate(rows) if index == 0 or row != rows[index - 1]]
        first_segments = np.array(firsts) if len(firsts) < len(rows) else None
        return _Layout(_index(rows), _index([rows[index] for index in firsts]), first_segments)

    def columns(self, chosen: Any) -> "_Group":
        """The same group in some of its scenarios."""
        part = copy(self)
        part._layout = self._layout
        part._fixed = tuple(columns(value, chosen) if np.ndim(value) else value for value in self._fixed)
        return part

    def of_segments(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The secant and the slope of each segment's loss, from the flow in each segment."""
        values = self._varying(flow, *self._fixed)  # the secant of each branch, and then the exponent of each
        branches = len(values) // 2
        secant, exponent = values[0], values[branches]
        for branch in range(1, branches):
            exponent = np.where(values[branch] > secant, values[branches + branch], exponent)
            secant = np.maximum(secant, values[branch])
        if getattr(secant, "shape", ()) != flow.shape:  # a laminar law has no flow in its secant
            secant = secant + np.zeros_like(flow)
        return secant, secant * exponent

    def of_pipes(self, flow: np.ndarray) -> tuple[Any, np.ndarray, np.ndarray]:
        """The rows of the group's pipes, and the secant and the slope of each, from the flows in all the pipes."""
        layout = self._layout
        secant, slope = self.of_segments(flow[layout.segment_rows])
        if layout.first_segments is not None:
            secant = np.add.reduceat(secant, layout.first_segments)
            slope = np.add.reduceat(slope, layout.first_segments)
        return layout.pipe_rows, secant, slope


def _fold_in_lossless(members: dict[str, list[tuple[int, "Segment"]]]) -> None:
    """Let open valves and the like join Hazen-Williams pipes as pipes of no length: one law is evaluated fastest."""
    lossless_laws = []
    for law in ("resistance", "specific_resistance"):
        if law in members and not any(np.any(segment.coefficient) for _, segment in members[law]):
            lossless_laws.append(law)
    if not lossless_laws or members.keys() - lossless_laws != {"hazen_williams"}:
        return
    pipes = members["hazen_williams"]
    lossless_rows: set[int] = set()
    for law in lossless_laws:
        lossless_rows.update(row for row, _ in members.pop(law))
    lossless_rows.difference_update(row for row, _ in pipes)
    _, first_segment = pipes[0]
    no_length = replace(first_segment, length=0.0)
    pipes += [(row, no_length) for row in lossless_rows]
    pipes.sort(key=lambda member: member[0])


class LossTable:
    """The head losses of many pipes (rows) in many scenarios (columns), with the slopes that Newton's method needs.

    Parameters
    ----------
    pipes : sequence of Pipe
        The pipes, one for each row. Their laws are prepared with the replacements in force.

    Attributes
    ----------
    scenarios : int
        The number of scenarios among which the pipes' own numbers differ; 1 if they are the same in all.
    """

    def __init__(self, pipes: Sequence["Pipe"]) -> None:
        members: dict[str, list[tuple[int, Segment]]] = defaultdict(list)
        for row, pipe in enumerate(pipes):
            for segment in pipe.segments:
                for law in _laws_of(segment):
                    members[law].append((row, segment))
        _fold_in_lossless(members)
        self.groups = [_Group(law, segments) for law, segments in members.items()]
        self.scenarios = max((group.scenarios for group in self.groups), default=1)
        rows: list[int] = []
        for group in self.groups:
            rows += group.rows
        self.one_law = len(self.groups) == 1 and len(set(rows)) == len(pipes)
        # The row of every segment's pipe, group after group, and where each group starts and ends among them.
        self._rows = np.array(rows, dtype=int)
        self._spans = list(pairwise(accumulate((len(group.rows) for group in self.groups), initial=0)))

    def columns(self, chosen: Any) -> "LossTable":
        """Select some of the table's scenarios.

        Parameters
        ----------
        chosen : slice or array
            A numpy index of the scenarios.

        Returns
        -------
        LossTable
            The table of the same pipes in those scenarios.
        """
        if self.scenarios == 1:
            return self
        part = copy(self)
        part.groups = [group.columns(chosen) for group in self.groups]
        return part

    def evaluate(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Compute the head loss in each pipe, and its slope.

        Parameters
        ----------
        flow : ndarray
            The flows, in m³/s, with a row for each pipe and a column for each scenario.

        Returns
        -------
        loss : ndarray
            The head losses, in m, each with the sign of its flow.
        slope : ndarray
            d(loss)/d(flow), in s/m².
        """
        magnitude = np.maximum(np.abs(flow), CREEPING_FLOW)
        if self.one_law:
            _, secant, slope = self.groups[0].of_pipes(magnitude)
        elif magnitude.shape[1] == 1 and self.groups:
            secant, slope = self._in_one_scenario(magnitude)
        else:
            secant, slope = np.zeros_like(magnitude), np.zeros_like(magnitude)
            for group in self.groups:
                pipes, group_secant, group_slope = group.of_pipes(magnitude)
                secant[pipes] += group_secant
                slope[pipes] += group_slope
        return secant * flow, slope

    def _in_one_scenario(self, magnitude: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each pipe's secant and slope. The number of numpy calls sets the time, so all are added up at once."""
        flows = magnitude.take(self._rows, 0)
        secants, slopes = [], []
        for group, (start, end) in zip(self.groups, self._spans, strict=True):
            secant, slope = group.of_segments(flows[start:end])
            secants.append(secant)
            slopes.append(slope)
        secant = np.bincount(self._rows, np.concatenate(secants)[:, 0], len(magnitude))
        slope = np.bincount(self._rows, np.concatenate(slopes)[:, 0], len(magnitude))
        return secant[:, None], slope[:, None]
