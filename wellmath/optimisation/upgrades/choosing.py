"""Choosing the best set of changes: by complete enumeration if the sets are few, and otherwise by local search.

The local search starts from no changes. A *move* gives one part, such as a well, a new set of its own changes, because
two changes in one well may pay where neither does alone. Each round solves every move from the *centre*, the best set
so far. It then supposes that the effects of moves on different parts add up, which makes the choice a knapsack problem,
and solves two kinds of proposal:

- greedy sequences, which take ever more moves while the budget lasts, in order of their gain, of their gain per unit of
  cost, or of their progress towards a limit that is broken;
- the best combinations of up to three moves, which can exchange one purchase for another.

The best set solved becomes the next centre, and moves that show no promise are dropped. The search ends when the centre
stays the same. Its answer has always been solved, but it may be only a local optimum.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from wellmath.optimisation.dispatch.enumeration import compatible_combinations, sum_over
from wellmath.optimisation.upgrades.changes import Place
from wellmath.optimisation.upgrades.problem import MIN_EASING, NO_CHANGES, ChangeSet, Problem

MAX_ENUMERATED = 128
MAX_ROUNDS = 8
MAX_CHANGES_IN_A_MOVE = 4
# The number of sets that are solved along a greedy sequence.
GREEDY_SAMPLES = 10
# The number of moves that are combined in threes, and the number of those combinations that are solved.
MAX_COMBINED = 28
MAX_PROPOSED = 24
# The number of the best sets that are put to the caller's final test.
MAX_VERIFIED = 8
# Stands for an infinite or undefined change in a score, so that sums of effects stay finite.
VERY_BAD = 1e3


@dataclass(frozen=True)
class Choice:
    """The answer of `choose`.

    Attributes
    ----------
    best : ChangeSet
        The chosen set of changes.
    ranked : list of ChangeSet
        All the sets of eligible changes that have been solved, with the best score first.
    exact : bool
        Whether every set within the budget was solved. If not, a better set than `best` may exist.
    """

    best: ChangeSet
    ranked: list[ChangeSet]
    exact: bool


def choose(
    problem: Problem[Any], eligible: Sequence[int] | None = None, accept: Callable[[ChangeSet], bool] | None = None
) -> Choice:
    """Find the set of changes that has the best score within the budget.

    If there are no more than 128 sets, or if every position, such as a well's pump, must receive a change, then every
    set is solved. Otherwise a local search solves only those that promise most.

    Parameters
    ----------
    problem : Problem
        The changes, their evaluation, the objective and the budget. Its `results` keep all that is solved.
    eligible : sequence of int, optional
        The indices of the changes that may be chosen. By default all may be.
    accept : callable, optional
        A final test that is too slow for the search, such as all the checks of a study. The eight best sets are put to
        it in turn. The first to pass is chosen, unless changing nothing ranks higher.

    Returns
    -------
    Choice
        The best set, and the ranking of the sets that were solved.

    Raises
    ------
    ValueError
        If the problem must fill every slot, and the budget pays for no such set.

    Examples
    --------
    Two pumps compete for well W1, and the budget does not pay for the larger one together with the other change.

    >>> from wellmath.optimisation import Change, Problem, Score, choose
    >>> changes = [Change("W1", "pump", (), 3000), Change("W1", "pump", (), 5000), Change("W2", "riser", (), 2000)]
    >>> savings = [7000, 10000, 5000]
    >>> class NetCost(Problem):
    ...     def evaluate(self, chosen):
    ...         return sum(savings[index] for index in chosen)
    ...
    ...     def objective(self, chosen):
    ...         return Score(failures=0, value=self.cost(chosen) - self.results[chosen])
    >>> choice = choose(NetCost(changes, budget=6000))
    >>> sorted(choice.best), choice.exact
    ([0, 2], True)
    >>> sorted(choose(NetCost(changes)).best)
    [1, 2]
    """
    if eligible is None:
        eligible = range(len(problem.changes))
    sets = _sets_to_enumerate(problem, eligible)
    if sets is None:
        _local_search(problem, eligible)
    else:
        problem.solve(sets)
    ranked = _ranked(problem, frozenset(eligible))
    best = ranked[0] if accept is None else _first_accepted(ranked, accept)
    return Choice(best, ranked, exact=sets is not None)


def _compatible_sets(problem: Problem[Any], among: Sequence[int], start: ChangeSet = NO_CHANGES) -> Iterator[ChangeSet]:
    """Yield `start`, and every extension of it within the budget by changes that do not exclude each other."""
    yield start
    changes = problem.changes
    for position, index in enumerate(among):
        extended = start | {index}
        if problem.within_budget(extended):
            rest = [later for later in among[position + 1 :] if not changes[index].excludes(changes[later])]
            yield from _compatible_sets(problem, rest, extended)


def _sets_to_enumerate(problem: Problem[Any], eligible: Sequence[int]) -> list[ChangeSet] | None:
    """Return every set that may be chosen, or None if there are too many."""
    sets = _compatible_sets(problem, eligible)
    if problem.fills_every_slot:
        slots = {(change.target, change.slot) for change in problem.changes_in(frozenset(eligible))}
        complete = [chosen for chosen in sets if len(chosen) == len(slots)]
        if not complete:
            raise ValueError("the budget pays for no set of changes that fills every slot")
        return complete
    first = list(islice(sets, MAX_ENUMERATED + 1))
    return first if len(first) <= MAX_ENUMERATED else None


def _ranked(problem: Problem[Any], eligible: ChangeSet) -> list[ChangeSet]:
    """Sort the solved sets. The leader is evaluated in full and the sets sorted again, until the leader stays."""
    solved = [chosen for chosen in problem.results if chosen <= eligible]
    while True:
        ranked = sorted(solved, key=problem.score)
        if not problem.refine(ranked[0]):
            return ranked


def _first_accepted(ranked: Sequence[ChangeSet], accept: Callable[[ChangeSet], bool]) -> ChangeSet:
    for chosen in ranked[:MAX_VERIFIED]:
        if chosen == NO_CHANGES or accept(chosen):
            return chosen
    return NO_CHANGES


@dataclass(frozen=True)
class _Move:
    """Gives the part at `place` these `changes`, in place of any that it has."""

    place: Place
    changes: ChangeSet


def _local_search(problem: Problem[Any], eligible: Sequence[int]) -> None:
    """Solve ever better sets, which are left in `problem.results`."""
    centre = NO_CHANGES
    problem.solve([centre])
    moves = _every_move(problem, eligible)
    for _ in range(MAX_ROUNDS):
        neighbourhood = _Neighbourhood(problem, centre, moves)
        problem.solve(neighbourhood.proposals(), near=centre)
        best = _ranked(problem, frozenset(eligible))[0]
        if best == centre:
            break
        moves = neighbourhood.promising_moves()
        centre = best


def _every_move(problem: Problem[Any], eligible: Sequence[int]) -> list[_Move]:
    """List the moves of every part, including the move that takes all its changes away."""
    by_place: dict[Place, list[int]] = {}
    for index in eligible:
        by_place.setdefault(problem.changes[index].place, []).append(index)
    moves = []
    for place, indices in by_place.items():
        for changes in _compatible_sets(problem, indices):
            if len(changes) <= MAX_CHANGES_IN_A_MOVE:
                moves.append(_Move(place, changes))
    return moves


class _Neighbourhood:
    """One round of the local search: the solved effect of each move from `centre`, and the sets that they suggest.

    Each array has an item for each move, with the change that the move makes to the centre's score; a negative change
    is an improvement. `losses` is the change in the objective, and `deficits` the change in how far the broken limits
    are missed.
    """

    def __init__(self, problem: Problem[Any], centre: ChangeSet, moves: Sequence[_Move]) -> None:
        self.problem = problem
        self.centre = centre
        self.moves = moves
        self.neighbours = [self._after([move]) for move in moves]
        problem.solve(self.neighbours, near=centre)

        scores = np.array([problem.objective(chosen)[:2] for chosen in self.neighbours])
        increases = scores - problem.objective(centre)[:2]
        self.admissible = np.isfinite(increases[:, 0])
        failures, values = np.where(np.isfinite(increases), increases, VERY_BAD).T
        # A failed check outweighs any saving.
        self.losses = values + failures * 10 * (np.abs(values).sum() + 1)
        self.costs = np.array([problem.cost(chosen) for chosen in self.neighbours]) - problem.cost(centre)
        self.deficits = np.array([problem.deficit(chosen) for chosen in self.neighbours]) - problem.deficit(centre)

        self.by_gain = self.losses.argsort(kind="stable")
        self.by_return = (self.losses / np.maximum(self.costs, 1e-9)).argsort(kind="stable")
        self.by_promise = self._by_promise()

    def _after(self, moves: Sequence[_Move]) -> ChangeSet:
        """Return the centre after these moves, each of which is of a different part."""
        places = {move.place for move in moves}
        kept = frozenset(index for index in self.centre if self.problem.changes[index].place not in places)
        return kept.union(*[move.changes for move in moves])

    def _by_promise(self) -> list[int]:
        """Order the moves: the best few that free some money, and then the best by return and by gain in turn."""
        freeing_money = self.by_gain[self.costs[self.by_gain] < 0]
        order = freeing_money[: MAX_COMBINED // 3].tolist()
        for pair in zip(self.by_return.tolist(), self.by_gain.tolist(), strict=True):
            for index in pair:
                if self.neighbours[index] != self.centre:
                    order.append(index)
        return list(dict.fromkeys(order))

    def _greedy_sequence(self, order: np.ndarray, wanted: np.ndarray) -> list[ChangeSet]:
        """Take the `wanted` moves in order, one for each part, within the budget; return some sets along the way."""
        taken: list[_Move] = []
        places = set()
        for index in order[wanted[order]].tolist():
            move = self.moves[index]
            if move.place not in places and self.problem.within_budget(self._after([*taken, move])):
                taken.append(move)
                places.add(move.place)
        counts = np.unique(np.linspace(1, len(taken), GREEDY_SAMPLES).round()).astype(int)
        return [self._after(taken[:count]) for count in counts.tolist()]

    def _best_combinations(self) -> list[ChangeSet]:
        """Combine up to three of the most promising moves, and return the affordable sets that should gain most."""
        shortlist = np.array(self.by_promise[:MAX_COMBINED], dtype=int)
        moves = [self.moves[index] for index in shortlist]
        part_numbers = {move.place: number for number, move in enumerate(moves)}
        rows = compatible_combinations(np.array([part_numbers[move.place] for move in moves], dtype=int))
        money_left = self.problem.budget - self.problem.cost(self.centre)
        rows = rows[sum_over(rows, self.costs[shortlist]) <= money_left]
        by_gain = sum_over(rows, self.losses[shortlist]).argsort(kind="stable")
        sets = []
        for row in rows[by_gain[:MAX_PROPOSED]]:
            sets.append(self._after([moves[index] for index in row if index < len(moves)]))
        return sets

    def proposals(self) -> list[ChangeSet]:
        """Return the sets of several moves that are worth solving."""
        gaining = self.losses < 0
        # Meeting a broken limit may take several changes, none of which gains anything alone.
        easing = (self.deficits < -MIN_EASING) & self.admissible
        return [
            *self._greedy_sequence(self.by_gain, gaining),
            *self._greedy_sequence(self.by_return, gaining),
            *self._greedy_sequence(self.deficits.argsort(kind="stable"), easing),
            *self._best_combinations(),
        ]

    def promising_moves(self) -> list[_Move]:
        """Return the moves that are worth another round, with all those that only keep or undo the centre's changes."""
        promising = set(self.by_promise[: 2 * MAX_COMBINED])
        if math.isinf(self.problem.budget):
            promising.update(np.flatnonzero(self.losses < 0).tolist())
        return [move for index, move in enumerate(self.moves) if index in promising or move.changes <= self.centre]
