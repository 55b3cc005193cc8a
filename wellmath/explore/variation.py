"""A case solved for many values of its numbers, in as few batches as its branches allow."""

import pathlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from wellmath import units
from wellmath.batch import Diverged, real
from wellmath.equations.symbols import NegativeValueError
from wellmath.errors import InputError, NoSolutionError, NotConvergedError
from wellmath.files.case import Case, validated
from wellmath.files.source import Source
from wellmath.language import speaking, tr
from wellmath.progress import listening
from wellmath.schema import paths
from wellmath.schema.model import Model, Path
from wellmath.schema.values import Measure
from wellmath.study.outcome import Check, Outcome, picked
from wellmath.study.scope import CHECKS_AND_HEADLINES, Scope

# A batch holds about this many numbers for each block of the inputs, which keeps memory flat.
BATCH_NUMBERS = 2**20
LARGEST_BATCH = 2**14


def retyped(case: Case, values: Mapping[Path, Any]) -> Case:
    """With values as a file would have them, and without the blocks that only a report reads."""
    data = case.data | {"published": None, "inputs": case.data["inputs"] | {"assumptions": [], "tolerances": []}}
    for path, value in values.items():
        data = paths.assigned(data, ("inputs", *path), value)
        holder = paths.value_at(case.inputs, path[:-1]) if path[-1] == "diameter" else None
        if getattr(holder, "size", ""):
            data = paths.assigned(data, ("inputs", *path[:-1], "size"), "")
            if material := getattr(holder, "material", None):
                data = paths.assigned(data, ("inputs", *path[:-1], "material"), material)
    return validated(Source(data, {(): ""}), pathlib.Path(case.origin).parent, case.declared)


@dataclass(frozen=True)
class Part:
    """Scenarios that took one path. Without an `outcome` they are infeasible, and `why` words the reason for one."""

    scenarios: np.ndarray
    outcome: Outcome[Any] | None
    why: Callable[[int], str]
    searched: bool = False


@dataclass(frozen=True)
class Variation:
    """`enough` tells whether a batch's outcome has all that is wanted; if not, each scenario is solved in full."""

    case: Case
    varied: list[Path]
    equations: Mapping[str, Any]
    enough: Callable[[Outcome[Any]], bool] | None = None
    searching: bool = False

    @cached_property
    def _kinds(self) -> list[Any]:
        return [getattr(paths.key_at(type(self.case.inputs), path), "kind", None) for path in self.varied]

    @cached_property
    def batch_size(self) -> int:
        return min(LARGEST_BATCH, max(1, BATCH_NUMBERS // self.case.inputs.numbers_in_a_scenario()))

    def parts(self, values: np.ndarray) -> Iterator[Part]:
        """`values` is in SI, with a row for each varied path and a column for each scenario."""
        # Searches among alternatives are slow, so they run only if one of their own inputs varies.
        searching = self.searching or any(path[0] in self.case.inputs.SEARCHES for path in self.varied)
        count = values.shape[1]
        size = self.batch_size
        waiting = [(np.arange(first, min(first + size, count)), searching) for first in range(0, count, size)][::-1]
        while waiting:
            scenarios, alone = waiting.pop()
            try:
                if alone and len(scenarios) > 1:
                    raise Diverged(None)
                if not self.case.declared.batches and len(scenarios) > 1:
                    raise Diverged(np.arange(len(scenarios)))
                with np.errstate(all="ignore"), listening(None):
                    part = self._part(values[:, scenarios], scenarios, alone, searching or bool(self.enough))
                if not alone and part.outcome and self.enough and not self.enough(part.outcome):
                    raise Diverged(None)
            except Diverged as split:
                labels = np.arange(len(scenarios)) if split.labels is None else split.labels
                order = np.argsort(labels, kind="stable")
                groups = np.split(scenarios[order], np.unique(labels[order], return_index=True)[1][1:])
                waiting += [(group, split.labels is None) for group in groups[::-1]]
            else:
                yield part

    def _part(self, values: np.ndarray, scenarios: np.ndarray, alone: bool, searches: bool) -> Part:
        numbers = [real(row) for row in np.ascontiguousarray(values)]
        changed: list[Model] = []
        base = self.case.inputs.but(assumptions=[], tolerances=[])
        inputs = paths.with_values(base, dict(zip(self.varied, numbers, strict=True)), changed) if numbers else base
        in_range = True
        for kind, number in zip(self._kinds, numbers, strict=True):
            in_range &= kind.admits(number)
        if not in_range or any(next(block.problems(), None) for block in changed):
            return Part(scenarios, None, lambda index: self._refusal(values[:, index]))
        scope = Scope(searches=searches) if alone else CHECKS_AND_HEADLINES
        try:
            outcome = replace(self.case, inputs=inputs, origin="").solve(scope=scope, **self.equations)
        except NegativeValueError as error:
            if len(scenarios) > 1:  # the message quotes the value of one scenario
                raise Diverged(np.arange(len(scenarios))) from None
            reason = str(error)
            return Part(scenarios, None, lambda _: reason)
        except NoSolutionError as error:
            if isinstance(error.__cause__, NotConvergedError) and len(scenarios) > 1:
                raise Diverged(np.arange(len(scenarios)) < len(scenarios) / 2) from None
            return Part(
                scenarios,
                None,
                partial(lambda reason, index: picked(reason, index).render(self.case.language), error.reason),
            )
        return Part(scenarios, outcome, partial(_failures, outcome.checks, self.case.language), alone and searches)

    def _refusal(self, numbers: np.ndarray) -> str:
        """The words come from reading that one scenario as a file."""
        pairs = zip(self.varied, self._kinds, numbers.tolist(), strict=True)
        try:
            retyped(self.case, {path: _typed(number, kind) for path, kind, number in pairs})
        except InputError as error:
            return str(error).replace("\n", "; ")
        with speaking(self.case.language):
            return tr("the inputs are on the edge of the possible")


def _typed(number: float, kind: Measure) -> str:
    return f"{float(f'{units.from_si(number, kind.unit):.12g}')} {kind.unit}".strip()


def _failures(checks: list[Check], language: str, index: int) -> str:
    return "; ".join(
        picked(check, index).statement.render(language) for check in checks if not picked(check.passed, index)
    )
