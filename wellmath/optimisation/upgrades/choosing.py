"""The best set of changes: every set while they are few, and else by their marginal effects, round after round."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np

from wellmath.optimisation.dispatch.enumeration import compatible_combinations as apart
from wellmath.optimisation.upgrades.trials import NONE, Chosen, Trial, Trials

MAX_ENUMERATED = 128
MAX_ROUNDS = 8
# The moves that are combined in threes, and how many of those combinations are solved.
MAX_COMBINED, MAX_PROPOSED = 28, 24
Place = tuple[bool, str]
Move = tuple[Place, Chosen]
Score = tuple[float, float, int]


class Chooser:
    """`loss` is what a set of changes leaves to pay, given the energy that it then takes."""

    def __init__(self, trials: Trials, loss: Callable[[Chosen, float], float], budget: float | None = None) -> None:
        self.trials, self.changes, self._loss = trials, trials.changes, loss
        self.budget = math.inf if budget is None else budget
        self.solved: dict[Chosen, Trial] = {NONE: trials.switched}
        self._floors, self._failing = trials.floors(), trials.to_cure(trials.today)
        self._polished, self._scores = {NONE}, dict[Chosen, Score]()

    def solve(self, plans: Sequence[Chosen], centre: Chosen = NONE) -> None:
        new = [plan for plan in dict.fromkeys(plans) if plan not in self.solved]
        self.solved |= self.trials.screened(new, (centre, self.solved[centre]))

    def polish(self, plan: Chosen) -> None:
        if plan not in self._polished:
            self._polished.add(plan)
            self.solved[plan] = self.trials.thorough(plan, self.solved[plan])
            self._scores.pop(plan, None)

    def cost(self, plan: Chosen) -> float:
        return sum(self.changes[at].cost or 0.0 for at in plan)

    def breaks_a_limit(self, plan: Chosen) -> bool:
        return bool((self.solved[plan].margins < self._floors).any())

    def failures(self, plan: Chosen) -> float:
        """One that is missed by half as much as today counts half."""
        before, after = (one.margins[self._failing] for one in (self.trials.today, self.solved[plan]))
        return float(np.where(after > before / 2, 0.5, 1.0)[after < 0].sum())

    def deficit(self, plan: Chosen) -> float:
        """How far the limits that no switch can keep are still missed, each as a share of that miss."""
        left = self.trials.to_cure(self.solved[NONE])
        return float(np.clip(self.solved[plan].margins[left] / self.solved[NONE].margins[left], 0, 1).sum())

    def eases(self, plan: Chosen) -> bool:
        return self.deficit(plan) < self.deficit(NONE) - 0.01

    def merit(self, plan: Chosen) -> Score:
        """Less is better. The budget is left aside."""
        if plan not in self._scores:
            energy = self.solved[plan].energy
            unfit = plan and (energy is None or self.breaks_a_limit(plan))
            loss = math.inf if energy is None else round(self._loss(plan, energy), 4)
            self._scores[plan] = (math.inf, 0.0, 0) if unfit else (self.failures(plan), loss, len(plan))
        return self._scores[plan]

    def score(self, plan: Chosen) -> Score:
        return (math.inf, 0.0, 0) if self.cost(plan) > self.budget else self.merit(plan)

    def _sets_of(self, among: Sequence[int], start: Chosen = NONE) -> Iterator[Chosen]:
        """Those within the budget."""
        yield start
        for place, at in enumerate(among):
            if self.cost(start | {at}) <= self.budget and not any(
                self.changes[at].excludes(self.changes[one]) for one in start
            ):
                yield from self._sets_of(among[place + 1 :], start | {at})

    def _moves(self, eligible: Sequence[int]) -> list[Move]:
        """Each sets one well or main to some of its changes: two in a well may pay where neither does alone."""
        places: dict[Place, list[int]] = {}
        for at in eligible:
            places.setdefault(self.changes[at].place, []).append(at)
        every = ((place, some) for place, own in places.items() for some in self._sets_of(own))
        return [(place, some) for place, some in every if len(some) <= 4]

    def _after(self, centre: Chosen, moves: Sequence[Move]) -> Chosen:
        places = {place for place, _ in moves}
        return frozenset(at for at in centre if self.changes[at].place not in places).union(*(one for _, one in moves))

    def _ladder(self, centre: Chosen, ordered: Sequence[Move]) -> Iterator[Chosen]:
        """Ever more of these moves, each as far as the budget allows."""
        taken: dict[Place, Move] = {}
        for move in ordered:
            if move[0] not in taken and self.cost(self._after(centre, [*taken.values(), move])) <= self.budget:
                taken[move[0]] = move
        for count in np.unique(np.linspace(1, len(taken), 10).round()).astype(int).tolist():
            yield self._after(centre, [*taken.values()][:count])

    def _round(self, centre: Chosen, moves: Sequence[Move]) -> list[Move]:
        """Solves each move, and then the combinations that promise most. Gives the moves worth another round."""
        plans = [self._after(centre, [move]) for move in moves]
        self.solve(plans, centre)
        merits = np.array([self.merit(plan)[:2] for plan in plans]) - self.merit(centre)[:2]
        failures, losses = np.where(np.isfinite(merits), merits, 1e3).T
        # A failed check outweighs any saving.
        losses = losses + failures * 10 * (np.abs(losses).sum() + 1)
        costs = np.array([self.cost(plan) for plan in plans]) - self.cost(centre)
        by_loss, by_return = (key.argsort(kind="stable") for key in (losses, losses / np.maximum(costs, 1e-9)))
        proposed: list[Chosen] = []
        for order in (by_loss, by_return):
            proposed += self._ladder(centre, [moves[at] for at in order if losses[at] < 0])
        # A limit may give way only to many changes together.
        eased = np.array([self.deficit(plan) for plan in plans]) - self.deficit(centre)
        helping = (eased < -0.01) & np.isfinite(merits[:, 0])
        proposed += self._ladder(centre, [moves[at] for at in eased.argsort(kind="stable") if helping[at]])
        cheaper = [at for at in by_loss if costs[at] < 0][: MAX_COMBINED // 3]
        rest = [at for pair in zip(by_return, by_loss, strict=True) for at in pair if plans[at] != centre]
        ranked = list(dict.fromkeys([*cheaper, *rest]))
        best = np.array(ranked[:MAX_COMBINED], dtype=int)
        numbers = {place: number for number, (place, _) in enumerate(moves)}
        picks = apart(np.array([numbers[moves[at][0]] for at in best], dtype=int))
        picks = picks[np.append(costs[best], 0.0)[picks].sum(axis=1) <= self.budget - self.cost(centre)]
        for pick in picks[np.append(losses[best], 0.0)[picks].sum(axis=1).argsort(kind="stable")[:MAX_PROPOSED]]:
            proposed.append(self._after(centre, [moves[best[at]] for at in pick if at < len(best)]))
        self.solve(proposed, centre)
        promising = {*ranked[: 2 * MAX_COMBINED], *(np.flatnonzero(losses < 0) if math.isinf(self.budget) else ())}
        return [move for at, move in enumerate(moves) if at in promising or not move[1] or move[1] <= centre]

    def _leader(self, eligible: Chosen) -> Chosen:
        while (best := min((plan for plan in self.solved if plan <= eligible), key=self.score)) not in self._polished:
            self.polish(best)
        return best

    def ranked(self, eligible: Sequence[int]) -> tuple[list[Chosen], bool]:
        """The sets that were solved, the best first; and whether those are all."""
        allowed, every = frozenset(eligible), list(islice(self._sets_of(eligible), MAX_ENUMERATED + 1))
        if exact := len(every) <= MAX_ENUMERATED:
            self.solve(every)
        else:
            centre, moves = NONE, self._moves(eligible)
            for _ in range(MAX_ROUNDS):
                moves = self._round(centre, moves)
                if (best := self._leader(allowed)) == centre:
                    break
                centre = best
        self._leader(allowed)
        return sorted((plan for plan in self.solved if plan <= allowed), key=self.score), exact
