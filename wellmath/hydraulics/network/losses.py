"""The losses of all of a field's pipes."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import Any

import numpy as np

from wellmath.hydraulics.pipes import LossTable, Pipe


class LossTables:
    """The losses in several lists of pipes, such as the risers and the mains, each list with its own flows.

    For one scenario the number of numpy calls sets the time, so the lists share one table. In a batch that would be
    slower, so each list has its own.
    """

    def __init__(self, *lists: Sequence[Pipe]) -> None:
        self._lists = lists
        self.scenarios = 1
        for pipe in chain(*lists):
            for segment in pipe.segments:
                for value in vars(segment).values():
                    if isinstance(value, np.ndarray):
                        self.scenarios = max(self.scenarios, value.size)

    @cached_property
    def _together(self) -> LossTable:
        return LossTable(list(chain(*self._lists)))

    @cached_property
    def _apart(self) -> list[LossTable]:
        return [LossTable(pipes) for pipes in self._lists]

    def columns(self, chosen: Any) -> "LossTables":
        """The same tables in some of their scenarios."""
        if self.scenarios == 1:
            return self
        part = copy(self)
        part._apart = [table.columns(chosen) for table in self._apart]
        return part

    def evaluate(self, *flows: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
        """The loss and the slope in each list of pipes, from the flows in each list."""
        if self.scenarios > 1 or flows[0].shape[1] > 1:
            return [table.evaluate(flow) for table, flow in zip(self._apart, flows, strict=True)]
        loss, slope = self._together.evaluate(np.concatenate(flows))
        ends = pairwise(accumulate(map(len, flows), initial=0))
        return [(loss[start:end], slope[start:end]) for start, end in ends]

    def of_last(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The loss and the slope in the last list alone, in as many scenarios as that list has itself."""
        if self.scenarios > 1:
            last = self._apart[-1]
            return last.evaluate(flow + np.zeros((1, last.scenarios)))
        no_flows = [np.zeros((len(pipes), 1)) for pipes in self._lists[:-1]]
        return self.evaluate(*no_flows, flow)[-1]
