"""Valves that hold a flow to a limit: a pipe's check valve to zero, and a well's throttle to its greatest flow."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from wellmath.batch import columns


@dataclass(frozen=True)
class Valves:
    """Valves of one kind, which stand in these `rows` of a table of flows and keep sign · (flow − limit) at most zero.

    Each valve takes the head `held`, in m, and `stiffness` more, in s/m², for each unit of flow past its limit.
    """

    rows: np.ndarray
    sign: np.ndarray
    limit: np.ndarray
    held: np.ndarray = field(default_factory=lambda: np.zeros((1, 1)))
    stiffness: np.ndarray = field(default_factory=lambda: np.zeros((1, 1)))

    def excess(self, flows: np.ndarray) -> np.ndarray:
        """The flow past each valve's limit, in m³/s; negative within the limit."""
        return self.sign * (flows[self.rows] - self.limit)

    def add_to(self, flows: np.ndarray, loss: np.ndarray, slope: np.ndarray) -> None:
        """Add the valves' heads and slopes, in place, to the tables of the pipes that they stand in."""
        if self.rows.size:
            loss[self.rows] += self.sign * (self.held + self.stiffness * self.excess(flows))
            slope[self.rows] += self.stiffness

    def columns(self, chosen: Any) -> Self:
        """The same valves in some of their scenarios."""
        return replace(
            self,
            limit=columns(self.limit, chosen),
            held=columns(self.held, chosen),
            stiffness=columns(self.stiffness, chosen),
        )
