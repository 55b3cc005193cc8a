"""Ranking every combination of candidate pumps and pipe sizes, for one well or one rig.

Each candidate is a change, and the candidates for one part exclude each other. A combination takes one candidate for
every part that has any, and `choose` enumerates the combinations.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from wellmath.errors import NoSolutionError
from wellmath.optimisation.upgrades.changes import Change
from wellmath.optimisation.upgrades.choosing import choose
from wellmath.optimisation.upgrades.problem import ChangeSet, Problem, Score
from wellmath.schema.pipes import PipeSize
from wellmath.study.outcome import Check, Headline, total
from wellmath.text import Text


@dataclass(frozen=True)
class PipeCandidates:
    """The candidate `sizes` for one pipe, whose `length` is in m. With no sizes, the pipe stays as designed."""

    sizes: Sequence[PipeSize]
    length: float


@dataclass(frozen=True)
class Assessment:
    """What a study finds for one combination. The first of its main `numbers` is the figure of merit."""

    numbers: list[Headline]
    checks: list[Check]
    warnings: list[Text]


@dataclass(frozen=True)
class Option:
    """One combination of a pump and pipe sizes, with its place in the ranking.

    Attributes
    ----------
    pump : str or None
        The name of the candidate pump, or None for the pump as designed.
    bores : list of float or None
        The bore of each pipe, m, or None for a pipe as designed.
    price : float or None
        The price of the candidate parts, or None if any of them has no price.
    merit : float or None
        The figure of merit in SI units, or None if it is unknown.
    reasons : list of Text
        Why the combination fails. It is empty if the combination passes.
    rank : int or None
        The place, from 1, among the combinations that pass.
    warnings : list of Text
        The study's warnings about the combination.
    numbers : list of Headline
        The main results, beginning with the figure of merit.
    """

    pump: str | None
    bores: list[float | None]
    price: float | None
    merit: float | None
    reasons: list[Text]
    rank: int | None
    warnings: list[Text]
    numbers: list[Headline]


@dataclass(frozen=True, eq=False)
class _Candidate(Change):
    """A pump or a pipe size, as the argument at this `position` of the study's `assess`."""

    position: int
    part: Any


def _candidate(position: int, part: Any, quantity: float) -> _Candidate:
    cost = None if part.price is None else part.price * quantity
    return _Candidate(f"part {position}", "type", (), cost, position, part)


class _CandidateProblem(Problem[Option]):
    fills_every_slot = True

    def __init__(
        self,
        pumps: Sequence[Any],
        pipes: Sequence[PipeCandidates],
        assess: Callable[..., Assessment],
        more_is_better: bool,
    ) -> None:
        self._candidates = [_candidate(0, pump, 1.0) for pump in pumps]
        for position, pipe in enumerate(pipes, start=1):
            for size in pipe.sizes:
                self._candidates.append(_candidate(position, size, pipe.length))
        super().__init__(self._candidates)
        self._part_count = 1 + len(pipes)
        self._assess = assess
        self._sign = -1 if more_is_better else 1
        self._all_priced = all(candidate.cost is not None for candidate in self._candidates)

    def evaluate(self, chosen: ChangeSet) -> Option:
        parts: list[Any] = [None] * self._part_count
        for index in chosen:
            candidate = self._candidates[index]
            parts[candidate.position] = candidate.part
        pump, *sizes = parts
        try:
            assessment = self._assess(pump, *sizes)
            reasons = [check.statement for check in assessment.checks if not check.passed]
        except NoSolutionError as error:
            assessment = Assessment([], [], [])
            reasons = [error.reason]
        return Option(
            pump=pump.name if pump else None,
            bores=[size.diameter if size else None for size in sizes],
            price=total(change.cost for change in self.changes_in(chosen)),
            merit=assessment.numbers[0].value if assessment.numbers else None,
            reasons=reasons,
            rank=None,
            warnings=assessment.warnings,
            numbers=assessment.numbers,
        )

    def objective(self, chosen: ChangeSet) -> Score:
        option = self.results[chosen]
        failures: float = len(option.reasons)
        if option.merit is None:
            # It follows the other combinations that fail as many checks.
            failures += 0.5
        price = 0.0
        if self._all_priced and option.price is not None:
            price = option.price
        return Score(failures, price, tie_break=self._sign * (option.merit or 0))


def rank_candidates(
    pumps: Sequence[Any], pipes: Sequence[PipeCandidates], assess: Callable[..., Assessment], more_is_better: bool
) -> list[Option]:
    """Try every candidate pump with every candidate size of every pipe, and rank the combinations.

    Parameters
    ----------
    pumps : sequence
        The candidate pumps, each with a `name` and a `price`. If there are none, the pump stays as designed.
    pipes : sequence of PipeCandidates
        The candidate sizes of each pipe.
    assess : callable
        ``assess(pump, *sizes)`` solves one combination and returns its `Assessment`. None stands for a part as
        designed. If it raises `NoSolutionError`, the combination fails for that reason.
    more_is_better : bool
        Whether a greater figure of merit is the better one.

    Returns
    -------
    list of Option
        Every combination, with those that fail the fewest checks first. They are then in order of price if every
        candidate has one, and then in order of merit.
    """
    problem = _CandidateProblem(pumps, pipes, assess, more_is_better)
    options = []
    for place, chosen in enumerate(choose(problem).ranked, start=1):
        option = problem.results[chosen]
        if not option.reasons:
            option = replace(option, rank=place)
        options.append(option)
    return options
