"""Head loss in pipes: one at a time, or thousands at once with the slopes that Newton's method needs."""

from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cache, cached_property, reduce
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
import sympy as sp

from wellmath.batch import Batch, columns, largest, real, stacked
from wellmath.equations import Equation, basics, friction
from wellmath.equations.basics import Q
from wellmath.equations.replacing import current
from wellmath.equations.staging import staged
from wellmath.errors import InputError
from wellmath.hydraulics import water
from wellmath.language import tr

# Below this flow a loss is taken as linear in the flow, which keeps every law finite at rest.
CREEPING_FLOW = 1e-10
# The laws that are named after their coefficient. Shevelev's law is named by the material instead.
_COEFFICIENT_LAWS = ("hazen_williams", "roughness", "specific_resistance", "resistance")
_LAWS = frozenset((*friction.SHEVELEV_CONSTANTS, *_COEFFICIENT_LAWS, "fittings"))
_SYMBOLS = {"l": "length", "d": "diameter", "nu": "viscosity", "zeta": "local_loss", "k": "coefficient"}
_SPECIFIC_RESISTANCE, _RESISTANCE = (
    basics.FRICTION_LOSS.solved_for(basics.A),
    basics.QUADRATIC_LOSS.solved_for(basics.S),
)


@dataclass(frozen=True)
class Segment:
    """A length of pipe with one bore and one friction law.

    Parameters
    ----------
    length, diameter : float
        The length and the bore, in m.
    law : str
        For Shevelev's law, the material: "new-steel", "new-cast-iron", "steel", "cast-iron", "asbestos-cement" or
        "plastic". Otherwise it names what `coefficient` is: "hazen_williams" (C), "roughness" (m, for the
        Darcy-Weisbach law), "specific_resistance" (s²/m⁶) or "resistance" (s²/m⁵).
    coefficient : float
        The coefficient that `law` names. Shevelev's law does not use it.
    local_loss : float
        The sum of the local loss coefficients.
    viscosity : float
        The kinematic viscosity, in m²/s.

    Raises
    ------
    InputError
        If the law is unknown.
    """

    length: float
    diameter: float
    law: str
    coefficient: float = 0.0
    local_loss: float = 0.0
    viscosity: float = water.VISCOSITY

    def __post_init__(self) -> None:
        if self.law not in _LAWS:
            raise InputError(
                tr(
                    "The friction law '{law}' is unknown. For Shevelev's law, give the material: {materials}. For "
                    "another law, give the name of its coefficient: {coefficients}. The Darcy-Weisbach law is "
                    "chosen by 'roughness'.",
                    law=self.law,
                    materials=", ".join(friction.SHEVELEV_CONSTANTS),
                    coefficients=", ".join(_COEFFICIENT_LAWS),
                )
            )

    def velocity(self, flow: Any) -> Any:
        return basics.VELOCITY(Q=flow, d=self.diameter)

    def specific_resistance(self, flow: float) -> float:
        return spread_resistance(Pipe((replace(self, local_loss=0.0),)), flow)


@dataclass(frozen=True)
class Pipe:
    """Segments in series. Loss has the sign of the flow."""

    segments: tuple[Segment, ...] = ()

    @cached_property
    def _prepared(self) -> dict[object, list["_Law"]]:
        return {}

    @property
    def _laws(self) -> list["_Law"]:
        """Made again when other replacements hold, since part of each law is already worked out."""
        replacements = current()
        if replacements not in self._prepared:
            self._prepared.clear()
            self._prepared[replacements] = [
                _Law(law, {symbol: np.asarray(getattr(segment, name), float)[()] for symbol, name in _SYMBOLS.items()})
                for segment in self.segments
                for law in _laws_of(segment)
            ]
        return self._prepared[replacements]

    @property
    def length(self) -> float:
        return sum(segment.length for segment in self.segments)

    def loss(self, flow: Any) -> Any:
        flows = np.asarray(flow, dtype=float)
        flows = flows.ravel() if flows.ndim else flows[()]
        size = np.maximum(abs(flows), CREEPING_FLOW)
        losses = sum(law.secant(size) for law in self._laws) * flows
        return real(losses) if isinstance(flow, Batch) or not flows.ndim else np.asarray(losses)

    def resistance(self, flow: float) -> float:
        """S in h = S Q², at this flow."""
        flow = largest(abs(flow), CREEPING_FLOW)
        return resistance_of(self.loss(flow), flow)

    def peak_velocity(self, flow: float) -> float:
        return largest(0.0, *(segment.velocity(abs(flow)) for segment in self.segments))


def spread_resistance(pipe: Pipe, flow: float) -> float:
    """The specific resistance A that would lose as much, fittings and all, at this flow."""
    flow = largest(abs(flow), CREEPING_FLOW)
    return real(_SPECIFIC_RESISTANCE(h=pipe.loss(flow), l=pipe.length, Q=flow))


def resistance_of(loss: Any, flow: Any) -> Any:
    return _RESISTANCE(h=loss, Q=flow)


@dataclass(frozen=True)
class _Branch:
    """A law as loss = secant · Q, and the power of the flow by which the loss grows there."""

    secant: Equation
    exponent: Equation


def _split(loss: Equation) -> _Branch:
    def power(secant: Any) -> Any:
        return 1 + sum(Q * sp.diff(one, Q) / one for one in sp.Mul.make_args(secant) if one.has(Q))

    secant = loss.rearranged(lambda right: right / Q)
    return _Branch(secant, secant.rearranged(power))


@cache
def _branches(law: str) -> tuple[_Branch, ...]:
    losses = {
        "fittings": basics.LOCAL_LOSS,
        "resistance": basics.QUADRATIC_LOSS,
        "specific_resistance": basics.FRICTION_LOSS,
    }
    if law in losses:
        return (_split(losses[law].where(basics.VELOCITY)),)
    if law in friction.SHEVELEV_CONSTANTS:
        viscous = friction.nu / friction.SHEVELEV_VISCOSITY
        gradients = [
            friction.SHEVELEV.where(**one | {"C": one["C"] * viscous}) for one in friction.SHEVELEV_CONSTANTS[law]
        ]
    elif law == "roughness":
        gradients = [friction.DARCY_WEISBACH.where(friction.CHURCHILL, friction.REYNOLDS)]
    else:
        gradients = [friction.HAZEN_WILLIAMS]
    return tuple(
        _split(basics.FRICTION_LOSS.where(friction.SPECIFIC_RESISTANCE, one, basics.VELOCITY)) for one in gradients
    )


def _laws_of(segment: Segment) -> list[str]:
    has_fittings = isinstance(segment.local_loss, np.ndarray) or segment.local_loss
    return [segment.law, "fittings"] if has_fittings else [segment.law]


class _Law:
    """A law with the values of one segment, or of several in rows. Of its branches, the larger loss governs."""

    def __init__(self, law: str, values: dict[str, Any], sloped: bool = False) -> None:
        values = values | dict.fromkeys(("C_hw", "A", "S"), values["k"])
        equations = [branch.secant for branch in _branches(law)]
        if sloped:
            equations += [branch.exponent for branch in _branches(law)]
        stages = staged(tuple(one.now for one in equations), Q)
        self._varying = stages.varying
        try:
            self._fixed = stages.fixed(values)
        except KeyError:
            for one in equations:  # which says what a replacement has brought in
                one(Q=1.0, **values)
            raise

    def secant(self, flow: Any) -> Any:
        return reduce(np.maximum, self._varying(flow, *self._fixed))


def _index(rows: Sequence[int]) -> slice | np.ndarray:
    """A slice where one will do, since that copies nothing."""
    whole = range(rows[0], rows[-1] + 1)
    return slice(whole.start, whole.stop) if list(rows) == list(whole) else np.array(rows)


class _Group(_Law):
    """Segments that follow one law, each with the row of its pipe."""

    def __init__(self, law: str, rows: Sequence[int], segments: Sequence[Segment]) -> None:
        self.rows = rows
        values = {symbol: stacked([getattr(one, name) for one in segments]) for symbol, name in _SYMBOLS.items()}
        self.scenarios = max(value.shape[1] for value in values.values())
        super().__init__(law, values, sloped=True)

    @cached_property
    def _places(self) -> tuple[Any, Any, np.ndarray | None]:
        """The rows of its segments, those of its pipes, and where each pipe begins if any has several segments."""
        rows = self.rows
        firsts = [at for at, row in enumerate(rows) if not at or row != rows[at - 1]]
        return _index(rows), _index([rows[at] for at in firsts]), np.array(firsts) if len(firsts) < len(rows) else None

    def columns(self, chosen: Any) -> "_Group":
        part = copy(self)
        part._places = self._places
        part._fixed = tuple(columns(value, chosen) if np.ndim(value) else value for value in self._fixed)
        return part

    def of_segments(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The secant and the slope of each."""
        found = self._varying(flow, *self._fixed)
        branches = len(found) // 2
        secant, exponent = found[0], found[branches]
        for at in range(1, branches):
            exponent = np.where(found[at] > secant, found[branches + at], exponent)
            secant = np.maximum(secant, found[at])
        if getattr(secant, "shape", ()) != flow.shape:  # a laminar law has no flow in its secant
            secant = secant + np.zeros_like(flow)
        return secant, secant * exponent

    def of_pipes(self, flow: np.ndarray) -> tuple[Any, np.ndarray, np.ndarray]:
        """The rows of its pipes, and the secant and the slope of each, from the flows in all."""
        rows, pipes, firsts = self._places
        secant, slope = self.of_segments(flow[rows])
        if firsts is None:
            return pipes, secant, slope
        return pipes, np.add.reduceat(secant, firsts), np.add.reduceat(slope, firsts)


def _fold_in_lossless(members: dict[str, list[tuple[int, Segment]]]) -> None:
    """Open valves and the like join Hazen-Williams pipes as pipes of no length, since one law is evaluated fastest."""
    fixed = [law for law in ("resistance", "specific_resistance") if law in members]
    idle = [law for law in fixed if not any(np.any(segment.coefficient) for _, segment in members[law])]
    if idle and members.keys() - idle == {"hazen_williams"}:
        pipes = members["hazen_williams"]
        nothing = replace(pipes[0][1], length=0.0)
        rows = {row for law in idle for row, _ in members.pop(law)} - {row for row, _ in pipes}
        members["hazen_williams"] = sorted([*pipes, *((row, nothing) for row in rows)], key=lambda pair: pair[0])


class LossTable:
    """Losses of many pipes (rows) in many scenarios (columns)."""

    def __init__(self, pipes: Sequence[Pipe]) -> None:
        members: dict[str, list[tuple[int, Segment]]] = defaultdict(list)
        for row, pipe in enumerate(pipes):
            for segment in pipe.segments:
                for law in _laws_of(segment):
                    members[law].append((row, segment))
        _fold_in_lossless(members)
        self.groups = [_Group(law, *zip(*found, strict=True)) for law, found in members.items()]
        self.one_law = len(members) == 1 and len({row for found in members.values() for row, _ in found}) == len(pipes)
        self.scenarios = max((group.scenarios for group in self.groups), default=1)
        self._rows = np.array([row for group in self.groups for row in group.rows], dtype=int)
        self._ends = list(pairwise(accumulate((len(group.rows) for group in self.groups), initial=0)))

    def columns(self, chosen: Any) -> "LossTable":
        if self.scenarios == 1:
            return self
        part = copy(self)
        part.groups = [group.columns(chosen) for group in self.groups]
        return part

    def evaluate(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Loss and d(loss)/d(flow)."""
        size = np.maximum(np.abs(flow), CREEPING_FLOW)
        if self.one_law:
            _, secant, slope = self.groups[0].of_pipes(size)
        elif size.shape[1] == 1 and self.groups:
            secant, slope = self._in_one_scenario(size)
        else:
            secant, slope = np.zeros_like(size), np.zeros_like(size)
            for group in self.groups:
                pipes, group_secant, group_slope = group.of_pipes(size)
                secant[pipes] += group_secant
                slope[pipes] += group_slope
        return secant * flow, slope

    def _in_one_scenario(self, size: np.ndarray) -> list[np.ndarray]:
        """The time goes by the number of calls here, so all the segments are taken, and added up, at once."""
        flows = size.take(self._rows, 0)
        found = [
            group.of_segments(flows[start:end]) for group, (start, end) in zip(self.groups, self._ends, strict=True)
        ]
        return [
            np.bincount(self._rows, np.concatenate(parts)[:, 0], len(size))[:, None]
            for parts in zip(*found, strict=True)
        ]


def fixed_resistance(resistance: float) -> Pipe:
    """Anything that loses resistance · Q², such as a filter."""
    return Pipe((Segment(1.0, 1.0, "resistance", resistance),))
