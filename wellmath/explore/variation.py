"""A case solved for many values of its numbers, in as few batches as its branches allow.

The scenarios first go through the study's `solve` together, as one batch. If they disagree at an `if`, the batch
raises `Diverged`, which labels each scenario with the branch that it takes, and each group is solved again by itself.
A calculation that takes no batch at all has its scenarios solved singly.
"""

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
from wellmath.text import Text

# A batch holds about this many numbers for each block of the inputs, which keeps memory flat.
BATCH_NUMBERS = 2**20
MAX_BATCH_SIZE = 2**14


def retyped(case: Case, values: Mapping[Path, Any]) -> Case:
    """Return the case validated again with other values, typed as in a file and keyed by their paths below `inputs`.

    The blocks that only a report reads are dropped.
    """
    data = case.data | {"published": None, "inputs": case.data["inputs"] | {"assumptions": [], "tolerances": []}}
    for path, value in values.items():
        data = paths.assigned(data, ("inputs", *path), value)
        if path[-1] != "diameter":
            continue
        # A new diameter overrides a pipe's standard size, but the material that the size implied stays.
        pipe = paths.value_at(case.inputs, path[:-1])
        if getattr(pipe, "size", ""):
            data = paths.assigned(data, ("inputs", *path[:-1], "size"), "")
            if getattr(pipe, "material", None):
                data = paths.assigned(data, ("inputs", *path[:-1], "material"), pipe.material)
    return validated(Source(data, {(): ""}), pathlib.Path(case.origin).parent, case.declared)


def same_reason(reason: str) -> Callable[[int], str]:
    """Return a `Part.why` that gives one reason for every scenario."""
    return lambda _index: reason


@dataclass(frozen=True)
class Part:
    """Scenarios that took the same branches, and so were solved together.

    Attributes
    ----------
    scenarios : numpy.ndarray
        Their indices among all the scenarios.
    outcome : Outcome or None
        Their outcome, whose numbers may be batches, or None if they are infeasible.
    why : callable
        Given an index into `scenarios`, it says which checks fail there, or why that scenario is infeasible.
    searched : bool
        Whether the study's searches among alternatives were made.
    """

    scenarios: np.ndarray
    outcome: Outcome[Any] | None
    why: Callable[[int], str]
    searched: bool = False


@dataclass(frozen=True)
class _Group:
    """Scenarios that wait to be solved. If `singly`, each is to be solved by itself and in full detail."""

    scenarios: np.ndarray
    singly: bool

    def split(self, labels: np.ndarray | None) -> "list[_Group]":
        """Return a group for each label. Without labels, every scenario is to be solved singly."""
        singly = labels is None
        if labels is None:
            labels = np.arange(len(self.scenarios))
        order = np.argsort(labels, kind="stable")
        _, starts = np.unique(labels[order], return_index=True)
        return [_Group(scenarios, singly) for scenarios in np.split(self.scenarios[order], starts[1:])]


@dataclass(frozen=True)
class Variation:
    """A case, and the numbers in it that vary between scenarios.

    Attributes
    ----------
    case : Case
        The base case.
    varied : list of tuple
        The paths of the varied numbers, below `inputs`.
    equations : mapping
        The keyword arguments of `Case.solve` that replace equations.
    enough : callable, optional
        Tells whether a batch's outcome has all the results that are wanted. If not, each scenario is solved in full.
    searching : bool
        Whether to make the study's searches among alternatives even if none of their numbers varies.
    """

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
        """The most scenarios to solve at once."""
        return min(MAX_BATCH_SIZE, max(1, BATCH_NUMBERS // self.case.inputs.numbers_in_a_scenario()))

    def parts(self, values: np.ndarray) -> Iterator[Part]:
        """Solve all the scenarios, and yield them in the groups that were solved together.

        `values` is in SI units, with a row for each varied path and a column for each scenario.
        """
        # Searches among alternatives are slow, so they run only if one of their own inputs varies.
        searching = self.searching or any(path[0] in self.case.inputs.SEARCHES for path in self.varied)
        count = values.shape[1]
        stack = []
        for first in reversed(range(0, count, self.batch_size)):
            stack.append(_Group(np.arange(first, min(first + self.batch_size, count)), singly=searching))
        while stack:
            group = stack.pop()
            try:
                part = self._solve_group(values, group, searching)
            except Diverged as divergence:
                stack += reversed(group.split(divergence.labels))
            else:
                yield part

    def _solve_group(self, values: np.ndarray, group: _Group, searching: bool) -> Part:
        """Solve the group's scenarios together, or raise `Diverged` to have the group split."""
        count = len(group.scenarios)
        if group.singly and count > 1:
            raise Diverged(None)
        if not self.case.declared.batches and count > 1:
            raise Diverged(np.arange(count))
        with np.errstate(all="ignore"), listening(None):
            part = self._solve(values[:, group.scenarios], group, searching or bool(self.enough))
        if not group.singly and part.outcome and self.enough and not self.enough(part.outcome):
            raise Diverged(None)
        return part

    def _varied_inputs(self, values: np.ndarray) -> Any:
        """Return the inputs with these values put in, or None if the values are impossible."""
        numbers = [real(row) for row in np.ascontiguousarray(values)]
        changed_blocks: list[Model] = []
        inputs = self.case.inputs.but(assumptions=[], tolerances=[])
        if numbers:
            inputs = paths.with_values(inputs, dict(zip(self.varied, numbers, strict=True)), changed_blocks)
        in_range = True
        for kind, number in zip(self._kinds, numbers, strict=True):
            in_range &= kind.admits(number)
        if not in_range or any(next(block.problems(), None) for block in changed_blocks):
            return None
        return inputs

    def _solve(self, values: np.ndarray, group: _Group, searches: bool) -> Part:
        scenarios = group.scenarios
        count = len(scenarios)
        language = self.case.language
        inputs = self._varied_inputs(values)
        if inputs is None:
            return Part(scenarios, None, lambda index: self._why_impossible(values[:, index]))
        scope = Scope(searches=searches) if group.singly else CHECKS_AND_HEADLINES
        try:
            outcome = replace(self.case, inputs=inputs, origin="").solve(scope=scope, **self.equations)
        except NegativeValueError as error:
            if count > 1:  # the message quotes the value of one scenario
                raise Diverged(np.arange(count)) from None
            return Part(scenarios, None, same_reason(str(error)))
        except NoSolutionError as error:
            if isinstance(error.__cause__, NotConvergedError) and count > 1:
                # Bisection finds the scenarios that do not converge.
                raise Diverged(np.arange(count) < count / 2) from None
            return Part(scenarios, None, partial(_why_unsolved, error.reason, language))
        return Part(scenarios, outcome, partial(_failures, outcome.checks, language), group.singly and searches)

    def _why_impossible(self, numbers: np.ndarray) -> str:
        """Return the message that a parameter file with this one scenario's numbers would get."""
        typed = {}
        for path, kind, number in zip(self.varied, self._kinds, numbers.tolist(), strict=True):
            typed[path] = _typed(number, kind)
        try:
            retyped(self.case, typed)
        except InputError as error:
            return str(error).replace("\n", "; ")
        with speaking(self.case.language):
            return tr("the inputs are on the edge of the possible")


def _typed(number: float, kind: Measure) -> str:
    return f"{float(f'{units.from_si(number, kind.unit):.12g}')} {kind.unit}".strip()


def _why_unsolved(reason: Text, language: str, index: int) -> str:
    return str(picked(reason, index).render(language))


def _failures(checks: list[Check], language: str, index: int) -> str:
    failed = [picked(check, index) for check in checks if not picked(check.passed, index)]
    return "; ".join(check.statement.render(language) for check in failed)
