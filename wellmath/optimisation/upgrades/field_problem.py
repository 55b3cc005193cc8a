"""The problem of changing a well field's wells and mains, where each set of changes has its own least-energy pumps.

The problem has two levels: `choose` searches among the sets of changes, and for each set `Trials` searches among the
pumps and speeds at every load. To keep that fast, many sets are first *screened* together, with one round of the inner
search. Only a set that comes out best gets the full inner search.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from wellmath.field.inputs import WellField
from wellmath.optimisation.field_sets import switched
from wellmath.optimisation.upgrades.changes import Change
from wellmath.optimisation.upgrades.problem import MIN_EASING, NO_CHANGES, RULED_OUT, ChangeSet, Problem, Score
from wellmath.optimisation.upgrades.trials import Trial, Trials


def at_speeds(field: WellField, speeds: np.ndarray) -> WellField:
    """Return the field with its pumps at these shares of their rated speeds, and switched off where that is 0."""
    given_speeds = np.array([pump.relative_speed for _, pump in field.pumps.values()])
    return switched(field, (speeds / given_speeds).tolist())


def running_speeds(field: WellField, speeds: np.ndarray) -> dict[str, float]:
    """Return those of the pumps' speeds that are not 0, by the names of the pumps."""
    return {name: speed for name, speed in zip(field.pumps, speeds.tolist(), strict=True) if speed}


class FieldProblem(Problem[Trial]):
    """A choice among changes to the wells and mains of a field: pumps, risers, drives, valves and repairs.

    A set is ruled out if it breaks an operating limit that the field keeps today, or if its energy is unknown. Among
    the other sets, curing a limit that is broken today comes first, then the cost function, and then having fewer
    changes. The `results` are `Trial` objects, with each set's speeds, energy and margins.

    Parameters
    ----------
    trials : Trials
        The field and its loads.
    changes : sequence of Change
        The possible changes, each to a well or a main of that field. None may alter how the parts are connected, or
        the number of pumps in a well.
    cost_function : callable
        ``cost_function(chosen, energy)`` is the quantity to minimise, for a `ChangeSet` with which the field takes
        this energy, in J, over all its loads.
    budget : float, optional
        The most that the chosen changes may cost together.
    """

    def __init__(
        self,
        trials: Trials,
        changes: Sequence[Change],
        cost_function: Callable[[ChangeSet, float], float],
        budget: float | None = None,
    ) -> None:
        super().__init__(changes, budget)
        self.trials = trials.of(changes)
        self.results[NO_CHANGES] = trials.switched
        self._cost_function = cost_function
        self._least_margins = trials.floors()
        self._broken_today = trials.to_cure(trials.today)
        self._broken_with_best_pumps = trials.to_cure(trials.switched)
        self._refined = {NO_CHANGES}
        self._scores: dict[ChangeSet, Score] = {}

    def evaluate(self, chosen: ChangeSet) -> Trial:
        """Run the full search for a set's pumps and speeds, starting from the screened ones if there are any."""
        start = self.results.get(chosen, self.results[NO_CHANGES])
        return self.trials.thorough(chosen, start)

    def solve(self, sets: Sequence[ChangeSet], near: ChangeSet = NO_CHANGES) -> None:
        """Screen the sets that are not yet in `results`, starting from the pumps and speeds of the set `near`."""
        new = [chosen for chosen in dict.fromkeys(sets) if chosen not in self.results]
        self.results |= self.trials.screened(new, (near, self.results[near]))

    def refine(self, chosen: ChangeSet) -> bool:
        """Evaluate a set in full if it has only been screened, and tell whether that was so."""
        if chosen in self._refined:
            return False
        self._refined.add(chosen)
        self.results[chosen] = self.evaluate(chosen)
        self._scores.pop(chosen, None)
        return True

    def objective(self, chosen: ChangeSet) -> Score:
        """Score a solved set by the limits that it leaves broken, its cost function and its number of changes."""
        if chosen not in self._scores:
            self._scores[chosen] = self._score_anew(chosen)
        return self._scores[chosen]

    def _score_anew(self, chosen: ChangeSet) -> Score:
        energy = self.results[chosen].energy
        if chosen and (energy is None or self.breaks_a_limit(chosen)):
            return RULED_OUT
        value = math.inf
        if energy is not None:
            value = round(self._cost_function(chosen, energy), 4)
        return Score(self._failures(chosen), value, tie_break=len(chosen))

    def _failures(self, chosen: ChangeSet) -> float:
        """Count the limits broken today that stay broken. A limit missed by less than half as much counts half."""
        before = self.trials.today.margins[self._broken_today]
        after = self.results[chosen].margins[self._broken_today]
        weights = np.where(after > before / 2, 0.5, 1.0)
        return float(weights[after < 0].sum())

    def deficit(self, chosen: ChangeSet) -> float:
        """Add up what a solved set leaves of each miss of a limit that switching the pumps cannot cure, as shares."""
        before = self.results[NO_CHANGES].margins[self._broken_with_best_pumps]
        after = self.results[chosen].margins[self._broken_with_best_pumps]
        return float(np.clip(after / before, 0, 1).sum())

    def breaks_a_limit(self, chosen: ChangeSet) -> bool:
        """Tell whether a set of changes makes the field less safe than it is today.

        Parameters
        ----------
        chosen : ChangeSet
            A set that is in `results`.

        Returns
        -------
        bool
            True if it breaks a limit that is kept today, or lowers a level or a flow that is already too low.
        """
        return bool((self.results[chosen].margins < self._least_margins).any())

    def eases(self, chosen: ChangeSet) -> bool:
        """Tell whether a set of changes brings the field nearer to a limit that switching the pumps cannot meet.

        Parameters
        ----------
        chosen : ChangeSet
            A set that is in `results`.

        Returns
        -------
        bool
            True if it lowers the `deficit` noticeably.
        """
        return self.deficit(chosen) < self.deficit(NO_CHANGES) - MIN_EASING
