"""What a measure, or a set of them, is worth on top of the least-energy pumps."""

import math
from collections.abc import Sequence
from dataclasses import replace

from wellmath.hydraulics.roots import root
from wellmath.optimisation.upgrades.changes import changed
from wellmath.optimisation.upgrades.choosing import Chooser
from wellmath.optimisation.upgrades.trials import Chosen, Trials
from wellmath.studies.energy_audit.ageing import YEAR
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.measures import Remedy, simple_payback
from wellmath.studies.energy_audit.planning.operating import Operation
from wellmath.studies.energy_audit.planning.repairs import Option
from wellmath.study.outcome import difference


class Values:
    def __init__(self, audit: EnergyAudit, trials: Trials, options: Sequence[Option], today: Operation) -> None:
        self.audit, self.trials, self.options, self.today = audit, trials, options, today
        self.horizon = audit.horizon or 10 * YEAR
        self.chooser = Chooser(trials, self._loss, audit.budget)
        self.chooser.solve([frozenset([at]) for at in range(len(options))])
        self._worth = [one.fading.worth(self.horizon) if one.fading else self.horizon for one in options]
        self._shares = [max(self.saved(frozenset([at])), 1e-9) for at in range(len(options))]

    def saved(self, chosen: Chosen) -> float:
        energy = self.chooser.solved[chosen].energy
        return 0.0 if energy is None else difference(self.trials.switched.energy or 0.0, energy)

    def _lasting(self, chosen: Chosen, worths: Sequence[float]) -> float:
        """The energy saved over some time. Each measure's share of the joint saving fades as its own would."""
        if not chosen:
            return 0.0
        mean = sum(self._shares[at] * worths[at] for at in chosen) / sum(self._shares[at] for at in chosen)
        return self.saved(chosen) * mean / self.audit.period

    def gain(self, chosen: Chosen) -> float:
        """The money saved up to the horizon, less the cost; without prices, the energy."""
        saved, prices = self._lasting(chosen, self._worth), self.audit.prices
        return prices.cost_of(saved) - self.chooser.cost(chosen) if prices else saved

    def _loss(self, chosen: Chosen, _: float) -> float:
        return -self.gain(chosen)

    def payback(self, chosen: Chosen) -> float | None:
        prices, cost = self.audit.prices, self.chooser.cost(chosen)
        if not prices or any(self.options[at].cost is None for at in chosen):
            return None

        def balance(time: float) -> float:
            worths = [
                one.fading.worth(time) if one.fading and at in chosen else time for at, one in enumerate(self.options)
            ]
            return prices.cost_of(self._lasting(chosen, worths)) - cost

        if not cost:
            return 0.0
        return root(balance, 0.0, 200 * YEAR, 1e-9) if balance(200 * YEAR) > 0 else None

    def remedy(self, kind: str, name: str, cost: float | None, energy: float, left: float | None) -> Remedy:
        """`left` is the energy that the field then takes."""
        prices, payback = self.audit.prices, simple_payback(self.audit, cost, energy)
        power = energy / (self.today.checks["hours"].value or math.inf)
        money = prices.cost_of(energy) if prices else None
        specific = None if left is None else left / sum(load.volume for load in self.trials.loads)
        return Remedy(
            kind,
            name,
            0.0,
            {},
            power,
            energy,
            money,
            cost,
            payback,
            None,
            None,
            simple_payback=payback,
            specific_energy=specific,
        )

    def alone(self, at: int) -> Remedy:
        option, trial = self.options[at], self.chooser.solved[frozenset([at])]
        one = self.remedy(option.kind, option.name, option.cost, self.saved(frozenset([at])), trial.energy)
        frequencies = None
        if option.kind == "drive":
            pumps = self.trials.field.pumps
            speeds = trial.speeds[:, list(pumps).index(option.name)].tolist()
            frequencies = [speed * pumps[option.name][1].curve_frequency for speed in speeds if speed]
        return replace(
            one,
            head_saved=self._head(option),
            payback=option.fading.payback(one.payback) if option.fading else one.payback,
            lasts=option.fading.lasts if option.fading else None,
            doubt=option.fault.doubt if option.fault else None,
            choice=option.choice,
            duty=option.duty,
            frequencies=frequencies,
        )

    def _head(self, option: Option) -> float:
        if not option.fading:
            return (option.fault and option.fault.head) or 0.0
        flow = max(state.wells[option.target].flow for state in self.today.states.values())
        well = next(well for well in self.trials.field.wells if well.name == option.target)
        before, after = (one.own_drawdown(flow, well.interference) for one in (well, changed(well, [option])))
        return float(before - after)
