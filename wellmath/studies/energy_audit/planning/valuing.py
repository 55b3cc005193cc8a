"""What a measure, or a set of measures, is worth once the field already runs its least-energy pumps.

The energy that a set saves is found by solving its measures together. A regeneration's gain fades as the screen clogs
again, so to project a joint saving over time, it is shared among the measures in proportion to what each saves alone,
and each share fades as that measure's own saving would.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from wellmath.hydraulics.roots import root
from wellmath.optimisation import ChangeSet, FieldProblem, Trials
from wellmath.optimisation.upgrades.changes import changed
from wellmath.studies.energy_audit.ageing import YEAR
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.measures import Remedy, simple_payback
from wellmath.studies.energy_audit.planning.operating import Operation
from wellmath.studies.energy_audit.planning.repairs import Option
from wellmath.study.outcome import difference

DEFAULT_HORIZON = 10 * YEAR
# A cost that takes longer than this to repay is never repaid.
MAX_PAYBACK = 200 * YEAR


def only(index: int) -> ChangeSet:
    """The set that has just this measure."""
    return frozenset([index])


class Valuation:
    """The savings, gains and paybacks of sets of measures, each given as indices in `options`.

    Attributes
    ----------
    problem
        The choice of the set with the greatest `gain` within the audit's budget. Each measure has been solved alone in
        it. Any other set must be solved there before it is valued.
    horizon
        The time over which savings count, s.
    """

    def __init__(self, audit: EnergyAudit, trials: Trials, options: Sequence[Option], today: Operation) -> None:
        self.audit = audit
        self.trials = trials
        self.options = options
        self.today = today
        self.horizon = audit.horizon or DEFAULT_HORIZON
        self.problem = FieldProblem(trials, options, lambda chosen, _: -self.gain(chosen), audit.budget)
        indices = range(len(options))
        self.problem.solve([only(index) for index in indices])
        self._times_to_horizon = {index: self._effective_time(index, self.horizon) for index in indices}
        self._weights = [max(self.saved(only(index)), 1e-9) for index in indices]

    def saved(self, chosen: ChangeSet) -> float:
        """The energy that a set saves in the first period, J, or 0 if its energy is unknown."""
        energy = self.problem.results[chosen].energy
        if energy is None:
            return 0.0
        return difference(self.trials.switched.energy or 0.0, energy)

    def _effective_time(self, index: int, time: float) -> float:
        """The time, s, in which a measure's first rate of saving would give all that it saves in `time`."""
        fading = self.options[index].fading
        return fading.worth(time) if fading else time

    def _saved_over(self, chosen: ChangeSet, effective_times: Mapping[int, float]) -> float:
        """The energy that a set saves, J, over a span in which its measures have these effective times."""
        if not chosen:
            return 0.0
        weighted_times = sum(self._weights[index] * effective_times[index] for index in chosen)
        mean_time = weighted_times / sum(self._weights[index] for index in chosen)
        return self.saved(chosen) * mean_time / self.audit.period

    def gain(self, chosen: ChangeSet) -> float:
        """The money that a set saves up to the horizon, less its cost; without prices, the energy that it saves."""
        energy = self._saved_over(chosen, self._times_to_horizon)
        if not self.audit.prices:
            return energy
        return self.audit.prices.cost_of(energy) - self.problem.cost(chosen)

    def payback(self, chosen: ChangeSet) -> float | None:
        """The time in which a set's fading savings repay its cost, s; None if they never do, or a price is unknown."""
        prices = self.audit.prices
        if not prices or any(self.options[index].cost is None for index in chosen):
            return None
        cost = self.problem.cost(chosen)
        if not cost:
            return 0.0

        def balance(time: float) -> float:
            effective_times = {index: self._effective_time(index, time) for index in chosen}
            return prices.cost_of(self._saved_over(chosen, effective_times)) - cost

        if balance(MAX_PAYBACK) > 0:
            return root(balance, 0.0, MAX_PAYBACK, 1e-9)
        return None

    def remedy(self, kind: str, name: str, cost: float | None, saved: float, energy_after: float | None) -> Remedy:
        """The result for a measure that saves so much energy in the period, J, and leaves the field `energy_after`."""
        prices = self.audit.prices
        payback = simple_payback(self.audit, cost, saved)
        running_time = self.today.checks["hours"].value or math.inf
        specific_energy = None
        if energy_after is not None:
            specific_energy = energy_after / sum(load.volume for load in self.trials.loads)
        return Remedy(
            kind=kind,
            name=name,
            head_saved=0.0,
            wells={},
            electric_power=saved / running_time,
            energy=saved,
            money=prices.cost_of(saved) if prices else None,
            cost=cost,
            payback=payback,
            fixed_speed_energy=None,
            fixed_speed_payback=None,
            simple_payback=payback,
            specific_energy=specific_energy,
        )

    def alone(self, index: int) -> Remedy:
        """The result for one measure, if no other were taken."""
        option = self.options[index]
        energy_after = self.problem.results[only(index)].energy
        remedy = self.remedy(option.kind, option.name, option.cost, self.saved(only(index)), energy_after)
        remedy = replace(remedy, head_saved=self._head_saved(option), choice=option.choice, duty=option.duty)
        if option.fading:
            remedy = replace(remedy, payback=option.fading.payback(remedy.payback), lasts=option.fading.lasts)
        if option.fault:
            remedy = replace(remedy, doubt=option.fault.doubt)
        if option.kind == "drive":
            remedy = replace(remedy, frequencies=self._frequencies(index))
        return remedy

    def _frequencies(self, index: int) -> list[float]:
        """The frequency of a new drive, Hz, at each load where its pump runs."""
        name = self.options[index].name
        pumps = self.trials.field.pumps
        _, pump = pumps[name]
        speeds = self.problem.results[only(index)].speeds[:, list(pumps).index(name)]
        return [speed * pump.curve_frequency for speed in speeds.tolist() if speed]

    def _head_saved(self, option: Option) -> float:
        """The head that a repair saves, m. For a regeneration it is drawdown, at the well's greatest flow today."""
        if option.fading:
            flow = max(state.wells[option.target].flow for state in self.today.states.values())
            well = next(well for well in self.trials.field.wells if well.name == option.target)
            before = well.own_drawdown(flow, well.interference)
            after = changed(well, [option]).own_drawdown(flow, well.interference)
            return float(before - after)
        if option.fault:
            return option.fault.head or 0.0
        return 0.0
