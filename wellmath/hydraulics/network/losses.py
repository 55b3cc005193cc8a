"""The losses of all of a field's pipes."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import Any

import numpy as np

from wellmath.hydraulics.pipes import LossTable, Pipe


class LossTables:
    """Several lists of pipes, each with its own flows.

    One scenario's time goes by the number of calls, so there they share a table. In a batch that would be slower.
    """

    def __init__(self, *lists: Sequence[Pipe]) -> None:
        self._lists = lists
        values = (value for pipe in chain(*lists) for one in pipe.segments for value in vars(one).values())
        self.scenarios = max((value.size for value in values if isinstance(value, np.ndarray)), default=1)

    @cached_property
    def _together(self) -> LossTable:
        return LossTable(list(chain(*self._lists)))

    @cached_property
    def _apart(self) -> list[LossTable]:
        return [LossTable(pipes) for pipes in self._lists]

    def columns(self, chosen: Any) -> "LossTables":
        if self.scenarios == 1:
            return self
        part = copy(self)
        part._apart = [table.columns(chosen) for table in self._apart]
        return part

    def evaluate(self, *flows: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
        if self.scenarios > 1 or flows[0].shape[1] > 1:
            return [table.evaluate(flow) for table, flow in zip(self._apart, flows, strict=True)]
        loss, slope = self._together.evaluate(np.concatenate(flows))
        ends = pairwise(accumulate(map(len, flows), initial=0))
        return [(loss[start:end], slope[start:end]) for start, end in ends]

    def of_last(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Of the last list alone, in as many scenarios as it has itself."""
        if self.scenarios > 1:
            last = self._apart[-1]
            return last.evaluate(flow + np.zeros((1, last.scenarios)))
        return self.evaluate(*(np.zeros((len(pipes), 1)) for pipes in self._lists[:-1]), flow)[-1]
