"""The plan: other pumps first, since that is free, and then the set of measures that does most on top of it."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from wellmath.errors import NoSolutionError
from wellmath.field import pressures
from wellmath.language import phrase
from wellmath.optimisation.upgrades.changes import applied
from wellmath.optimisation.upgrades.trials import NONE, Chosen, Trials
from wellmath.studies.energy_audit.diagnosis.meters import MARGIN
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.measures import Remedy, ranked
from wellmath.studies.energy_audit.planning.operating import Operation, operate
from wellmath.studies.energy_audit.planning.repairs import Option
from wellmath.studies.energy_audit.planning.valuing import Values
from wellmath.study.outcome import difference, total
from wellmath.text import Amount, Text

# Of today's energy: less is no reason to change the running of a field.
WORTH_SWITCHING = 0.002
# Of one well's energy: less is no reason to buy a pump whose price is not known.
WORTH_ASKING = 0.08
# Of the measures beyond the field as built that are not in the plan, so many of each kind are listed.
MAX_LISTED = 5
MAX_STEPS = 8
MAX_VERIFIED = 8
_UPGRADES = ("resize", "drive")


@dataclass(frozen=True)
class Step:
    """The energy that is left after these measures and all before them."""

    kind: str
    names: list[str]
    energy: float


@dataclass(frozen=True)
class Plan:
    """The chosen measures, solved together. `energy` and `money` are saved in the first period, and `free` is the part
    of that energy which other pumps save. The rest repays the cost in `payback`. `gain` is all the money saved up to
    the horizon, with the regenerations fading, less the cost. `cures` are checks that pass only after. `steps` lead
    down from `energy_before`."""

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
    """Unless the field `fits` its readings nothing is bought, and nothing new for a well that is `in_doubt`."""

    def __init__(
        self,
        audit: EnergyAudit,
        trials: Trials,
        options: Sequence[Option],
        today: Operation,
        fits: bool,
        in_doubt: Collection[str],
    ) -> None:
        self.audit, self.trials, self.options, self.today = audit, trials, options, today
        self.fits, self.in_doubt = fits, in_doubt
        self.switched = self._switched()
        self.values = Values(audit, trials, options, today)
        self.chooser, self.chosen = self.values.chooser, NONE
        self.alone = {at: self.values.alone(at) for at in self._survivors()}

    def _switched(self) -> Operation:
        trials, today = self.trials, self.today
        if (trials.switched.speeds != trials.today.speeds).any():
            found = operate(trials.field, trials.loads, trials.switched.speeds, self.audit.period)
            saves = found.energy is not None and found.energy < (1 - WORTH_SWITCHING) * (today.energy or 0.0)
            if found.energy is not None and not self._broken(found) and (saves or today.failing - found.failing):
                return found
        trials.switched = trials.today
        return today

    def _survivors(self) -> Iterator[int]:
        """Every repair; and of a pump's other sizes the best two, or else the duty to order."""
        chooser, sizes = self.chooser, dict[str, list[int]]()
        for at, one in enumerate(self.options):
            alone = frozenset([at])
            if one.kind != "resize":
                yield at
            elif not chooser.breaks_a_limit(alone) and (self.values.saved(alone) > 0 or chooser.eases(alone)):
                sizes.setdefault(one.name, []).append(at)
        for own in sizes.values():
            own.sort(
                key=lambda at: (
                    self.options[at].choice is None,
                    chooser.score(frozenset([at])),
                    -self.values.gain(frozenset([at])),
                )
            )
            sound = [at for at in own if self.options[at].choice and self._pipes_hold(at)]
            yield from sound[:2] or [
                at for at in own if self.options[at].duty and self.values.saved(frozenset([at])) > 0
            ]

    def _pipes_hold(self, at: int) -> bool:
        checks = pressures.checks(applied(self.trials.field, [self.options[at]])) if self._rated else ()
        return all(one.passed or one.key in self.today.failing for one in checks)

    @cached_property
    def _rated(self) -> bool:
        return pressures.any_rated(self.trials.field)

    def _after(self, chosen: Chosen) -> Operation | None:
        if not chosen:
            return self.switched
        field = applied(self.trials.field, [self.options[at] for at in sorted(chosen)])
        try:
            return operate(field, self.trials.loads, self.chooser.solved[chosen].speeds, self.audit.period)
        except NoSolutionError:
            return None

    def _broken(self, after: Operation) -> list[str]:
        """The checks that fail only after; and a level that is too low already must not fall further."""

        def lower(key: str) -> bool:
            old, new = self.today.checks[key], after.checks[key]
            return old.id in ("drawdown", "submergence") and (new.margin or 0.0) < (old.margin or 0.0) - 0.1

        return sorted(key for key in after.failing if key not in self.today.failing or lower(key))

    def _for_want_of_evidence(self, option: Option) -> Text | None:
        if option.fault and not option.fault.located:
            return Text("find the loss first")
        if (option.fault and not option.fault.firm) or (option.kind in _UPGRADES and option.target in self.in_doubt):
            return Text("measure first")
        return None if self.fits or option.cost == 0 else Text("the field as found does not fit the readings")

    def _uncertain_energy(self, well: str) -> float:
        """What the instruments alone can put between the well as read and a catalogue's pump. An idle well counts as a
        mean one."""
        run, accuracy = self.switched, self.audit.accuracy
        specific = max(state.wells[well].specific_energy or 0.0 for state in run.states.values())
        energy = specific * run.volumes[well] or (run.energy or 0.0) / sum(map(bool, run.volumes.values()))
        return MARGIN * math.hypot(accuracy.flow, accuracy.power, accuracy.catalogue) * energy

    def _objection(self, at: int) -> Text | None:
        """Why a measure can be in no plan."""
        option, one, budget = self.options[at], self.alone[at], self.audit.budget
        if objection := self._for_want_of_evidence(option):
            return objection
        needed = self.chooser.eases(frozenset([at]))
        if option.kind == "resize" and not needed and one.energy < self._uncertain_energy(option.target):
            return Text("the saving is within the accuracy of the readings")
        small = one.energy < WORTH_ASKING * (self.today.energy or 0.0) / len(self.trials.field.wells) and not needed
        if option.cost is None and (
            budget is not None or option.kind == "drive" or (option.kind == "resize" and small)
        ):
            return Text("no price is given")
        if budget is not None and (option.cost or 0.0) > budget:
            return Text("over the budget")
        longest = self.audit.longest_payback
        if longest and not needed and one.cost and (one.payback is None or one.payback > longest):
            return Text("pays back too late, or never")
        return None

    def _is_promising(self, at: int) -> bool:
        """A repair may pay together with another in its well; a new pump or a drive must come near it alone."""
        alone, option = frozenset([at]), self.options[at]
        near = self.values.saved(alone) > 0 and self.values.gain(alone) > -(option.cost or 0.0) / 2
        return option.kind not in _UPGRADES or near or self.chooser.eases(alone)

    def _fails_a_check(self, plan: Chosen) -> Text | None:
        after = self._after(plan) if plan in self.chooser.solved and self.chooser.breaks_a_limit(plan) else None
        broken = self._broken(after) if after else []
        return (
            Text("would fail a check. {check}", check=after.checks[broken[0]].statement) if after and broken else None
        )

    def _passed_over(self, at: int) -> Text:
        option, one, both = self.options[at], self.alone[at], self.chosen | {at}
        instead = (self.options[other] for other in self.chosen)
        if any(option.excludes(other) or {*option.steps} < {*other.steps} for other in instead):
            return Text("another measure in the plan takes its place")
        if one.energy <= 0:
            return Text("saves no energy")
        if one.cost and one.money and (one.payback is None or one.payback > self.values.horizon):
            if one.payback is None and one.lasts:
                words = phrase("the gain is gone in {lasts}; if it held, it would pay back in {time}")
                return Text(words, lasts=Amount(one.lasts, "yr", 2), time=Amount(one.simple_payback, "yr", 2))
            return Text("pays back too late, or never")
        if failure := self._fails_a_check(both if both in self.chooser.solved else frozenset([at])):
            return (
                Text("with the plan it {fails}", fails=failure)
                if self.chosen and both in self.chooser.solved
                else failure
            )
        over = self.chooser.cost(both) > self.chooser.budget
        return Text(phrase("over the budget") if over else phrase("adds too little to the other measures"))

    def _listed(self) -> list[int]:
        listed = [at for at in self.alone if at in self.chosen or self.options[at].kind not in _UPGRADES]
        for kind in _UPGRADES:
            taken = {self.options[at].name for at in self.chosen if self.options[at].kind == kind}
            rest = [at for at, one in self.alone.items() if one.kind == kind and one.name not in taken]
            rest.sort(key=lambda at: self.values.gain(frozenset([at])))
            listed += list({self.options[at].name: at for at in rest}.values())[-MAX_LISTED:]
        return sorted(listed)

    def _steps(self) -> Iterator[Step]:
        """In order of payback; of many measures, kind by kind."""
        if self.switched is not self.today:
            yield Step("schedule", [], self.switched.energy or 0.0)
        ordered = sorted(
            sorted(self.chosen), key=lambda at: self.alone[at].payback or (self.alone[at].cost != 0) * 1e12
        )
        groups = [[at] for at in ordered]
        if len(ordered) > MAX_STEPS:
            kinds = [self.options[at].kind for at in ordered]
            ordered.sort(key=lambda at: kinds.index(self.options[at].kind))
            groups = [list(some) for _, some in groupby(ordered, key=lambda at: self.options[at].kind)]
        plans = [NONE.union(*groups[: count + 1]) for count in range(len(groups))]
        self.chooser.solve(plans, self.chosen)
        for some, plan in zip(groups, plans, strict=True):
            if (energy := self.chooser.solved[plan].energy) is not None:
                yield Step(self.options[some[0]].kind, [self.options[at].name for at in some], energy)

    def _best(self, eligible: Sequence[int]) -> tuple[Chosen, Operation, bool]:
        """The search keeps its own account of the limits, so the study's checks have the last word."""
        plans, exact = self.chooser.ranked(eligible)
        for plan in plans[:MAX_VERIFIED]:
            if self.chooser.score(plan) > self.chooser.score(NONE):
                break
            if (after := self._after(plan)) and after.energy is not None and not self._broken(after):
                return plan, after, exact
        return NONE, self.switched, exact

    def plan(self) -> tuple[Plan, list[Remedy], Operation]:
        values, today, prices = self.values, self.today, self.audit.prices
        objections = {at: self._objection(at) for at in self.alone}
        self.chosen, after, exact = self._best(
            [at for at in self.alone if not objections[at] and self._is_promising(at)]
        )
        judged = [
            replace(self.alone[at], recommended=True)
            if at in self.chosen
            else replace(self.alone[at], objection=objections[at] or self._passed_over(at))
            for at in self._listed()
        ]
        free, saved = (difference(today.energy or 0.0, one.energy or 0.0) for one in (self.switched, after))
        if self.switched is not today:
            judged.append(replace(values.remedy("schedule", "", 0.0, free, self.switched.energy), recommended=True))
        measures, cost = ranked(judged), total(self.options[at].cost for at in self.chosen)
        gain = None
        if prices and cost is not None:
            gain = values.gain(self.chosen) + prices.cost_of(free) * values.horizon / self.audit.period
        plan = Plan(
            measures=[str(one.title) for one in measures if one.recommended],
            cost=cost,
            energy=saved,
            money=prices.cost_of(saved) if prices else None,
            payback=values.payback(self.chosen) if after is not today else None,
            gain=gain,
            horizon=values.horizon,
            volume=sum(load.volume for load in self.trials.loads),
            specific_energy_before=today.specific_energy,
            specific_energy_after=after.specific_energy,
            running_before=today.running,
            running_after=after.running,
            cures=[today.checks[key].title for key in sorted(today.failing - after.failing)],
            exact=exact,
            free=free,
            energy_before=today.energy or 0.0,
            steps=list(self._steps()),
            running_first=self.switched.speeds,
            speeds_after=after.speeds,
        )
        return plan, measures, after
