"""The survey's plan: first run the least-energy pumps, which is free, and then take the best set of measures.

Each measure is first solved alone. A measure is left out if the evidence for it is weak, if it has no price or too long
a payback, or if it shows no promise. `optimisation.choose` finds the set of the other measures that gains most within
the budget, and the field's own checks have the last word on it. Each listed measure that is not in the plan is given
the reason.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from wellmath.errors import NoSolutionError
from wellmath.field import pressures
from wellmath.language import phrase
from wellmath.optimisation import NO_CHANGES, ChangeSet, Trials, choose
from wellmath.optimisation.upgrades.changes import applied
from wellmath.studies.energy_audit.diagnosis.meters import MARGIN
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.measures import Remedy, ranked
from wellmath.studies.energy_audit.planning.operating import Operation, operate
from wellmath.studies.energy_audit.planning.repairs import Option
from wellmath.studies.energy_audit.planning.valuing import Valuation, only
from wellmath.study.outcome import difference, total
from wellmath.text import Amount, Text

# A share of today's energy: a smaller saving is no reason to change the running of a field.
WORTH_SWITCHING = 0.002
# A share of one well's energy: a smaller saving is no reason to buy a pump whose price is not known.
WORTH_ASKING = 0.08
# A level that is too low already may fall by this much more, m.
LEVEL_SLACK = 0.1
# The number of catalogue types that are kept for each pump.
MAX_TYPES = 2
# Of the upgrades that are not in the plan, so many of each kind are listed.
MAX_LISTED = 5
# A plan with more measures than this shows its steps kind by kind.
MAX_STEPS = 8
# Stands for a missing payback when measures are sorted, s.
_NO_PAYBACK = 1e12
# The kinds of measure that go beyond the field as built. All others are repairs.
_UPGRADES = ("resize", "drive")


@dataclass(frozen=True)
class Step:
    """Some measures of one `kind`, and the `energy` (J) that the field takes after them and all earlier steps."""

    kind: str
    names: list[str]
    energy: float


@dataclass(frozen=True)
class Plan:
    """The chosen measures, solved together. Energies are in J, and are for the first period.

    Attributes
    ----------
    measures
        The titles of the recommended measures.
    cost
        Their total cost, or None if a price is unknown.
    energy, money
        What the plan saves in the first period.
    payback
        The time in which the measures repay their cost, s, without counting the `free` saving.
    gain
        All the money saved up to the `horizon` (s), with the regenerations fading, less the cost.
    volume
        The volume pumped in the period, m³.
    specific_energy_before, specific_energy_after
        The energy per volume today and with the plan, J/m³.
    running_before, running_after
        The pumps that run at each load, today and with the plan.
    cures
        The checks that fail today and pass with the plan.
    exact
        Whether every set of the eligible measures was tried.
    free
        The part of `energy` that is saved just by running other pumps.
    energy_before, steps
        The energy that the field takes today, and the steps by which the plan lowers it.
    running_first, speeds_after
        The speeds of the running pumps at each load, as shares of the rated speed: after the free change of pumps, and
        with the whole plan.
    """

    measures: list[str]
    cost: float | None
    energy: float
    money: float | None
    payback: float | None
    gain: float | None
    horizon: float
    volume: float
    specific_energy_before: float | None
    specific_energy_after: float | None
    running_before: dict[str, list[str]]
    running_after: dict[str, list[str]]
    cures: list[Text]
    exact: bool
    free: float
    energy_before: float
    steps: list[Step]
    running_first: dict[str, dict[str, float]]
    speeds_after: dict[str, dict[str, float]]


class Planner:
    """Chooses the measures of a survey, and explains why the others are left out.

    Parameters
    ----------
    audit
        The survey's inputs, with its prices, budget and accuracy.
    trials
        The field as found, and its loads.
    options
        The possible measures. The methods know a measure by its index in this list.
    today
        The field as it is run.
    fits
        Whether the field as found fits its readings. If not, nothing is bought.
    in_doubt
        The wells whose readings are in doubt. They get no new pump and no drive.

    Attributes
    ----------
    switched
        The field with its least-energy pumps. It is `today` itself if switching is not worth while.
    chosen
        The measures of the plan, once `plan` has been called.
    """

    def __init__(
        self,
        audit: EnergyAudit,
        trials: Trials,
        options: Sequence[Option],
        today: Operation,
        fits: bool,
        in_doubt: Collection[str],
    ) -> None:
        self.audit = audit
        self.trials = trials
        self.options = options
        self.today = today
        self.fits = fits
        self.in_doubt = in_doubt
        self.switched = self._with_least_energy_pumps()
        if self.switched is today:
            # Savings are then counted from today's pumps.
            trials.switched = trials.today
        self.valuation = Valuation(audit, trials, options, today)
        self.problem = self.valuation.problem
        self.chosen = NO_CHANGES
        self.alone = {index: self.valuation.alone(index) for index in self._shortlist()}
        self._operations: dict[ChangeSet, Operation | None] = {NO_CHANGES: self.switched}

    def plan(self) -> tuple[Plan, list[Remedy], Operation]:
        """Choose the measures. Returns the plan, the ranked results of the listed measures, and the field after it."""
        objections = {index: self._objection(index) for index in self.alone}
        eligible = [index for index in self.alone if not objections[index] and self._is_promising(index)]
        choice = choose(self.problem, eligible, accept=self._passes_the_checks)
        self.chosen = choice.best
        after = self._operation_after(self.chosen)
        assert after

        remedies = []
        for index in self._listed():
            if index in self.chosen:
                remedies.append(replace(self.alone[index], recommended=True))
            else:
                objection = objections[index] or self._why_passed_over(index)
                remedies.append(replace(self.alone[index], objection=objection))
        if self.switched is not self.today:
            schedule = self.valuation.remedy("schedule", "", 0.0, self._saved_by(self.switched), self.switched.energy)
            remedies.append(replace(schedule, recommended=True))
        measures = ranked(remedies)
        return self._summary(measures, after, choice.exact), measures, after

    # The field in full, with the study's own checks

    def _with_least_energy_pumps(self) -> Operation:
        """The field with its least-energy pumps, if they break no check and save enough or cure one; else today."""
        trials = self.trials
        if (trials.switched.speeds == trials.today.speeds).all():
            return self.today
        switched = operate(trials.field, trials.loads, trials.switched.speeds, self.audit.period)
        if switched.energy is None or self._broken_checks(switched):
            return self.today
        saves_enough = switched.energy < (1 - WORTH_SWITCHING) * (self.today.energy or 0.0)
        cured = self.today.failing - switched.failing
        return switched if saves_enough or cured else self.today

    def _operation_after(self, chosen: ChangeSet) -> Operation | None:
        """The field after a solved set of measures, at that set's speeds; or None if it has no solution."""
        if chosen not in self._operations:
            field = applied(self.trials.field, self.problem.changes_in(chosen))
            speeds = self.problem.results[chosen].speeds
            try:
                self._operations[chosen] = operate(field, self.trials.loads, speeds, self.audit.period)
            except NoSolutionError:
                self._operations[chosen] = None
        return self._operations[chosen]

    def _broken_checks(self, after: Operation) -> list[str]:
        """The keys of the checks that newly fail, and of the levels that were too low already and have fallen."""
        failing_today = self.today.failing
        broken = []
        for key in sorted(after.failing):
            if key not in failing_today or self._level_has_fallen(key, after):
                broken.append(key)
        return broken

    def _level_has_fallen(self, key: str, after: Operation) -> bool:
        old = self.today.checks[key]
        new = after.checks[key]
        return old.id in ("drawdown", "submergence") and (new.margin or 0.0) < (old.margin or 0.0) - LEVEL_SLACK

    def _passes_the_checks(self, chosen: ChangeSet) -> bool:
        after = self._operation_after(chosen)
        return after is not None and after.energy is not None and not self._broken_checks(after)

    # The measures that may be chosen

    def _shortlist(self) -> list[int]:
        """Every repair and drive, and the best replacements of each pump."""
        shortlist = []
        replacements: dict[str, list[int]] = {}
        for index, option in enumerate(self.options):
            alone = only(index)
            if option.kind != "resize":
                shortlist.append(index)
            elif self.problem.breaks_a_limit(alone):
                continue
            elif self.valuation.saved(alone) > 0 or self.problem.eases(alone):
                replacements.setdefault(option.name, []).append(index)
        for indices in replacements.values():
            shortlist += self._best_replacements(indices)
        return shortlist

    def _best_replacements(self, indices: Sequence[int]) -> list[int]:
        """Of one pump's replacements, the best catalogue types; or if no type will do, a pump ordered for the duty."""
        ordered = sorted(
            indices, key=lambda index: (self.problem.score(only(index)), -self.valuation.gain(only(index)))
        )
        types = [index for index in ordered if self.options[index].choice and self._pipes_hold(index)]
        if types:
            return types[:MAX_TYPES]
        return [index for index in ordered if self.options[index].duty and self.valuation.saved(only(index)) > 0]

    def _pipes_hold(self, index: int) -> bool:
        """Whether the pipes that hold their pressure today still do with this measure."""
        if not self._has_pressure_ratings:
            return True
        checks = pressures.checks(applied(self.trials.field, [self.options[index]]))
        return all(check.passed or check.key in self.today.failing for check in checks)

    @cached_property
    def _has_pressure_ratings(self) -> bool:
        return pressures.any_rated(self.trials.field)

    def _objection(self, index: int) -> Text | None:
        """Why a measure can be in no plan, if it cannot."""
        option = self.options[index]
        remedy = self.alone[index]
        lack_of_evidence = self._lack_of_evidence(option)
        if lack_of_evidence:
            return lack_of_evidence
        needed = self.problem.eases(only(index))
        if option.kind == "resize" and not needed and remedy.energy < self._uncertain_energy(option.target):
            return Text("the saving is within the accuracy of the readings")
        if option.cost is None and self._needs_a_price(index, needed):
            return Text("no price is given")
        budget = self.audit.budget
        if budget is not None and (option.cost or 0.0) > budget:
            return Text("over the budget")
        longest = self.audit.longest_payback
        if longest and not needed and remedy.cost and (remedy.payback is None or remedy.payback > longest):
            return Text("pays back too late, or never")
        return None

    def _lack_of_evidence(self, option: Option) -> Text | None:
        if option.fault and not option.fault.located:
            return Text("find the loss first")
        fault_unconfirmed = option.fault and not option.fault.firm
        readings_in_doubt = option.kind in _UPGRADES and option.target in self.in_doubt
        if fault_unconfirmed or readings_in_doubt:
            return Text("measure first")
        if not self.fits and option.cost != 0:
            return Text("the field as found does not fit the readings")
        return None

    def _uncertain_energy(self, well: str) -> float:
        """The saving, J, that errors of the instruments and the catalogue alone could show for a well's new pump.

        An idle well is taken to use the mean energy of the running wells.
        """
        switched = self.switched
        specific_energy = max(state.wells[well].specific_energy or 0.0 for state in switched.states.values())
        energy = specific_energy * switched.volumes[well]
        if not energy:
            running_wells = [name for name, volume in switched.volumes.items() if volume]
            energy = (switched.energy or 0.0) / len(running_wells)
        accuracy = self.audit.accuracy
        return MARGIN * math.hypot(accuracy.flow, accuracy.power, accuracy.catalogue) * energy

    def _needs_a_price(self, index: int, needed: bool) -> bool:
        """Whether a measure cannot be recommended without a price. It is `needed` if it eases a broken limit."""
        kind = self.options[index].kind
        if self.audit.budget is not None or kind == "drive":
            return True
        worth_asking = WORTH_ASKING * (self.today.energy or 0.0) / len(self.trials.field.wells)
        return kind == "resize" and not needed and self.alone[index].energy < worth_asking

    def _is_promising(self, index: int) -> bool:
        """A repair may pay together with another in its well, but an upgrade must repay half its cost alone."""
        option = self.options[index]
        alone = only(index)
        if option.kind not in _UPGRADES or self.problem.eases(alone):
            return True
        return self.valuation.saved(alone) > 0 and self.valuation.gain(alone) > -(option.cost or 0.0) / 2

    # The account of the choice

    def _listed(self) -> list[int]:
        """The measures to report: those chosen, every repair, and the best few upgrades of the other pumps."""
        listed = [index for index in self.alone if index in self.chosen or self.options[index].kind not in _UPGRADES]
        for kind in _UPGRADES:
            of_kind = [index for index in self.alone if self.options[index].kind == kind]
            upgraded = {self.options[index].name for index in of_kind if index in self.chosen}
            others = [index for index in of_kind if self.options[index].name not in upgraded]
            others.sort(key=lambda index: self.valuation.gain(only(index)))
            # The last entry for a pump is its best upgrade, but its first entry sets its place in the order.
            best_by_pump = {self.options[index].name: index for index in others}
            listed += list(best_by_pump.values())[-MAX_LISTED:]
        return sorted(listed)

    def _why_passed_over(self, index: int) -> Text:
        """Why a measure that met no objection is not in the plan."""
        option = self.options[index]
        remedy = self.alone[index]
        for other in self.chosen:
            rival = self.options[other]
            if option.excludes(rival) or set(option.steps) < set(rival.steps):
                return Text("another measure in the plan takes its place")
        if remedy.energy <= 0:
            return Text("saves no energy")
        reason = self._late_payback(remedy) or self._failure_when_added(index)
        if reason:
            return reason
        if not self.problem.within_budget(self.chosen | {index}):
            return Text("over the budget")
        return Text("adds too little to the other measures")

    def _late_payback(self, remedy: Remedy) -> Text | None:
        """The objection to a measure that does not repay its cost within the horizon."""
        if not remedy.cost or not remedy.money:
            return None
        if remedy.payback is None and remedy.lasts:
            words = phrase("the gain is gone in {lasts}; if it held, it would pay back in {time}")
            return Text(words, lasts=Amount(remedy.lasts, "yr", 2), time=Amount(remedy.simple_payback, "yr", 2))
        if remedy.payback is None or remedy.payback > self.valuation.horizon:
            return Text("pays back too late, or never")
        return None

    def _failure_when_added(self, index: int) -> Text | None:
        """The check that a measure would fail: together with the plan if that set was solved, and otherwise alone."""
        with_plan = self.chosen | {index}
        if not self.chosen or with_plan not in self.problem.results:
            return self._first_failure(only(index))
        failure = self._first_failure(with_plan)
        return Text("with the plan it {fails}", fails=failure) if failure else None

    def _first_failure(self, chosen: ChangeSet) -> Text | None:
        if not self.problem.breaks_a_limit(chosen):
            return None
        after = self._operation_after(chosen)
        if after is None:
            return None
        broken = self._broken_checks(after)
        if not broken:
            return None
        return Text("would fail a check. {check}", check=after.checks[broken[0]].statement)

    def _payback_order(self, index: int) -> float:
        """Sorts free measures first, then the others by payback, and last those that have no payback."""
        remedy = self.alone[index]
        if remedy.payback:
            return remedy.payback
        return 0.0 if remedy.cost == 0 else _NO_PAYBACK

    def _groups_of_steps(self) -> list[list[int]]:
        """The chosen measures in order of payback: one at a time, or kind by kind if there are many."""
        ordered = sorted(sorted(self.chosen), key=self._payback_order)
        if len(ordered) <= MAX_STEPS:
            return [[index] for index in ordered]
        by_kind: dict[str, list[int]] = {}
        for index in ordered:
            by_kind.setdefault(self.options[index].kind, []).append(index)
        return list(by_kind.values())

    def _steps(self) -> list[Step]:
        """The energy after the change of pumps, and after each further group of measures."""
        steps = []
        if self.switched is not self.today:
            steps.append(Step("schedule", [], self.switched.energy or 0.0))
        groups = self._groups_of_steps()
        cumulative_sets = [NO_CHANGES.union(*groups[: count + 1]) for count in range(len(groups))]
        self.problem.solve(cumulative_sets, near=self.chosen)
        for group, so_far in zip(groups, cumulative_sets, strict=True):
            energy = self.problem.results[so_far].energy
            if energy is not None:
                names = [self.options[index].name for index in group]
                steps.append(Step(self.options[group[0]].kind, names, energy))
        return steps

    def _saved_by(self, operation: Operation) -> float:
        return difference(self.today.energy or 0.0, operation.energy or 0.0)

    def _summary(self, measures: Sequence[Remedy], after: Operation, exact: bool) -> Plan:
        today = self.today
        valuation = self.valuation
        prices = self.audit.prices
        free = self._saved_by(self.switched)
        saved = self._saved_by(after)
        cost = total(self.options[index].cost for index in self.chosen)
        gain = None
        if prices and cost is not None:
            gain = valuation.gain(self.chosen) + prices.cost_of(free) * valuation.horizon / self.audit.period
        return Plan(
            measures=[str(measure.title) for measure in measures if measure.recommended],
            cost=cost,
            energy=saved,
            money=prices.cost_of(saved) if prices else None,
            payback=valuation.payback(self.chosen) if after is not today else None,
            gain=gain,
            horizon=valuation.horizon,
            volume=sum(load.volume for load in self.trials.loads),
            specific_energy_before=today.specific_energy,
            specific_energy_after=after.specific_energy,
            running_before=today.running,
            running_after=after.running,
            cures=[today.checks[key].title for key in sorted(today.failing - after.failing)],
            exact=exact,
            free=free,
            energy_before=today.energy or 0.0,
            steps=self._steps(),
            running_first=self.switched.speeds,
            speeds_after=after.speeds,
        )
