"""Head loss in pipes: one at a time, or thousands at once with the slopes that Newton's method needs."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
import sympy as sp

from wellmath.equations import Equation, basics, friction
from wellmath.equations.basics import Q
from wellmath.hydraulics import water

# Below this flow a loss is taken as linear in the flow, which keeps every law finite at rest.
CREEPING_FLOW = 1e-10


@dataclass(frozen=True)
class Segment:
    """A length of one bore. `law` is a Shevelev material, or names what `coefficient` is."""

    length: float
    diameter: float
    law: str
    coefficient: float = 0.0
    local_loss: float = 0.0
    viscosity: float = water.VISCOSITY

    def velocity(self, flow: Any) -> Any:
        return basics.VELOCITY(Q=flow, d=self.diameter)

    def specific_resistance(self, flow: float) -> float:
        bare = Pipe((Segment(1.0, self.diameter, self.law, self.coefficient, 0.0, self.viscosity),))
        return bare.resistance(flow)


@dataclass(frozen=True)
class Pipe:
    """Segments in series. Loss has the sign of the flow."""

    segments: tuple[Segment, ...] = ()

    @cached_property
    def _table(self) -> "LossTable":
        return LossTable([self])

    @property
    def length(self) -> float:
        return sum(segment.length for segment in self.segments)

    def loss(self, flow: Any) -> Any:
        losses = self._table.evaluate(np.asarray(flow, dtype=float).reshape(1, -1))[0][0]
        return losses if np.ndim(flow) else float(losses[0])

    def resistance(self, flow: float) -> float:
        """S in h = S Q², at this flow."""
        flow = max(abs(flow), CREEPING_FLOW)
        return self.loss(flow) / flow**2

    def peak_velocity(self, flow: float) -> float:
        return max((float(segment.velocity(abs(flow))) for segment in self.segments), default=0.0)


@dataclass(frozen=True)
class _Branch:
    """A law split as gradient = factor · shape(Q) · Q, so that only the shape is evaluated at each iteration."""

    factor: Equation
    shape: Equation
    exponent: Equation


def _split(gradient: Equation) -> _Branch:
    in_flow = gradient.where(basics.VELOCITY).right / Q
    factor, shape = in_flow.as_independent(Q, as_Add=False)
    exponent = 1 + sum(Q * sp.diff(part, Q) / part for part in sp.Mul.make_args(shape))
    return _Branch(*(Equation(friction.i, part) for part in (factor, shape, exponent)))


@cache
def _branches(law: str) -> tuple[_Branch, ...]:
    if law == "hazen_williams":
        return (_split(friction.HAZEN_WILLIAMS),)
    if law == "roughness":
        return (_split(friction.DARCY_WEISBACH.where(friction.CHURCHILL, friction.REYNOLDS)),)
    viscous = friction.nu / friction.SHEVELEV_VISCOSITY
    return tuple(
        _split(friction.SHEVELEV.where(**constants | {"C": constants["C"] * viscous}))
        for constants in friction.SHEVELEV_CONSTANTS[law]
    )


def as_column(values: Sequence[Any], dtype: type = float) -> np.ndarray:
    """A row for each element, to broadcast over scenarios."""
    return np.array(values, dtype=dtype).reshape(-1, 1)


class _Group:
    """Segments that follow one law, at most one to a pipe."""

    def __init__(self, law: str, rows: Sequence[int], segments: Sequence[Segment]) -> None:
        contiguous = rows[-1] - rows[0] + 1 == len(rows)
        self.rows = slice(rows[0], rows[-1] + 1) if contiguous else np.array(rows)
        coefficient = as_column([segment.coefficient for segment in segments])
        self.values = {
            "d": as_column([segment.diameter for segment in segments]),
            "nu": as_column([segment.viscosity for segment in segments]),
            "C_hw": coefficient,
            "k": coefficient,
        }
        length = as_column([segment.length for segment in segments])
        self.branches = [(branch, length * branch.factor(**self.values)) for branch in _branches(law)]

    def secant_and_slope(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        found = []
        for branch, factor in self.branches:
            secant = factor * branch.shape(Q=flow, **self.values)
            found.append((secant, secant * branch.exponent(Q=flow, **self.values)))
        secant, slope = found[0]
        for other_secant, other_slope in found[1:]:
            slope = np.where(other_secant > secant, other_slope, slope)
            secant = np.maximum(secant, other_secant)
        return secant, slope


_QUADRATIC = _split(Equation(friction.i, basics.QUADRATIC_LOSS.right))


class LossTable:
    """Losses of many pipes (rows) in many scenarios (columns)."""

    def __init__(self, pipes: Sequence[Pipe]) -> None:
        self.quadratic = np.zeros((len(pipes), 1))
        members: dict[tuple[str, int], list[tuple[int, Segment]]] = defaultdict(list)
        for row, pipe in enumerate(pipes):
            seen: Counter[str] = Counter()
            for segment in pipe.segments:
                fixed = segment.coefficient if segment.law == "specific_resistance" else 0.0
                if fixed or segment.local_loss:
                    self.quadratic[row] += basics.PIPE_RESISTANCE(
                        A=fixed, l=segment.length, zeta=segment.local_loss, d=segment.diameter
                    )
                if segment.law != "specific_resistance":
                    members[segment.law, seen[segment.law]].append((row, segment))
                    seen[segment.law] += 1
        self.groups = [
            _Group(law, [row for row, _ in found], [segment for _, segment in found])
            for (law, _), found in members.items()
        ]
        self.one_law = len(self.groups) == 1 and len(*members.values()) == len(pipes) and not self.quadratic.any()

    def evaluate(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Loss and d(loss)/d(flow)."""
        size = np.maximum(np.abs(flow), CREEPING_FLOW)
        if self.one_law:
            secant, slope = self.groups[0].secant_and_slope(size)
            return secant * flow, slope
        secant = self.quadratic * _QUADRATIC.shape(Q=size)
        slope = secant * _QUADRATIC.exponent()
        for group in self.groups:
            group_secant, group_slope = group.secant_and_slope(size[group.rows])
            secant[group.rows] += group_secant
            slope[group.rows] += group_slope
        return secant * flow, slope


def fixed_resistance(resistance: float) -> Pipe:
    """Anything that loses resistance · Q², such as a filter."""
    return Pipe((Segment(1.0, 1.0, "specific_resistance", resistance),))
