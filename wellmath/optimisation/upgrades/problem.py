"""The statement of a problem for `choose`: the possible changes, their evaluation, the objective and the budget."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from wellmath.optimisation.upgrades.changes import Change

# A set of changes, as their indices in `Problem.changes`.
ChangeSet = frozenset[int]
NO_CHANGES: ChangeSet = frozenset()
# A smaller fall in `Problem.deficit` does not count as progress towards meeting a limit.
MIN_EASING = 0.01

Result = TypeVar("Result")


class Score(NamedTuple):
    """How good a set of changes is. Scores are compared field by field, and less is better.

    Attributes
    ----------
    failures : float
        The number of checks that still fail, which may be fractional. It is infinite for a set that is ruled out.
    value : float
        The quantity to minimise, such as a cost or an energy.
    tie_break : float
        Decides between sets that are otherwise equal.
    """

    failures: float
    value: float
    tie_break: float = 0.0


RULED_OUT = Score(math.inf, 0.0)


class Problem(ABC, Generic[Result]):
    """A choice among changes to the equipment, to be made by `choose`, which has an example.

    A subclass defines `evaluate` and `objective`. It may also override `solve` and `refine`, to estimate many sets
    quickly and evaluate only the best in full, and `deficit`, to guide the search towards meeting a limit.

    Parameters
    ----------
    changes : sequence of Change
        The possible changes. Those with the same target and slot exclude each other.
    budget : float, optional
        The most that the chosen changes may cost together. By default there is no limit.

    Attributes
    ----------
    results : dict
        What is known of each `ChangeSet` that has been solved.
    fills_every_slot : bool
        If true, a set must have a change for every slot, so that leaving a part as it is does not count as a choice.
        Such a problem is always enumerated.
    """

    fills_every_slot = False

    def __init__(self, changes: Sequence[Change], budget: float | None = None) -> None:
        self.changes = changes
        self.budget = math.inf if budget is None else budget
        self.results: dict[ChangeSet, Result] = {}

    @abstractmethod
    def evaluate(self, chosen: ChangeSet) -> Result:
        """Solve the equipment with one set of changes made.

        Parameters
        ----------
        chosen : ChangeSet
            The changes to make.

        Returns
        -------
        object
            Whatever `objective` and the caller need to know. It is kept in `results`.
        """

    @abstractmethod
    def objective(self, chosen: ChangeSet) -> Score:
        """Score a set of changes, whatever the budget.

        Parameters
        ----------
        chosen : ChangeSet
            A set that is in `results`.

        Returns
        -------
        Score
            Less is better.
        """

    def solve(self, sets: Sequence[ChangeSet], near: ChangeSet = NO_CHANGES) -> None:
        """Add to `results` each of these sets that is not there yet.

        Parameters
        ----------
        sets : sequence of ChangeSet
            The sets to solve.
        near : ChangeSet
            A set from which they differ little, and whose result a subclass may use as a starting point.
        """
        for chosen in sets:
            if chosen not in self.results:
                self.results[chosen] = self.evaluate(chosen)

    def refine(self, chosen: ChangeSet) -> bool:
        """Replace a set's result by a full evaluation, if `solve` only estimated it.

        Parameters
        ----------
        chosen : ChangeSet
            A set that is in `results`.

        Returns
        -------
        bool
            Whether the result was replaced.
        """
        return False

    def deficit(self, chosen: ChangeSet) -> float:
        """Measure how far a set is from meeting the limits that the unchanged equipment breaks.

        Parameters
        ----------
        chosen : ChangeSet
            A set that is in `results`.

        Returns
        -------
        float
            About 1 for each limit that is missed by as much as before. By default it is 0, which gives no guidance.
        """
        return 0.0

    def changes_in(self, chosen: ChangeSet) -> list[Change]:
        """List the changes of a set.

        Parameters
        ----------
        chosen : ChangeSet
            Any set.

        Returns
        -------
        list of Change
            In the order of `changes`.
        """
        return [self.changes[index] for index in sorted(chosen)]

    def cost(self, chosen: ChangeSet) -> float:
        """Add up the costs of a set of changes.

        Parameters
        ----------
        chosen : ChangeSet
            Any set.

        Returns
        -------
        float
            The sum, in which an unknown cost counts as zero.
        """
        return sum(self.changes[index].cost or 0.0 for index in chosen)

    def within_budget(self, chosen: ChangeSet) -> bool:
        """Tell whether the budget pays for a set of changes.

        Parameters
        ----------
        chosen : ChangeSet
            Any set.

        Returns
        -------
        bool
            True if its `cost` does not exceed the budget.
        """
        return self.budget == math.inf or self.cost(chosen) <= self.budget

    def score(self, chosen: ChangeSet) -> Score:
        """Score a set of changes as `choose` ranks it.

        Parameters
        ----------
        chosen : ChangeSet
            A set that is in `results`.

        Returns
        -------
        Score
            Its `objective`, or `RULED_OUT` if it is over the budget.
        """
        return self.objective(chosen) if self.within_budget(chosen) else RULED_OUT
