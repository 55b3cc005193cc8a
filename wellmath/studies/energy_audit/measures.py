"""The results of an audit, and what one measure saves when it is taken alone.

At constant flow, a regeneration or a new pipe lowers the head that a pump must deliver. The power saved is the power
of that difference in head, divided by the efficiencies of the pump and the motor.
"""

from dataclasses import dataclass, replace
from math import inf
from typing import TYPE_CHECKING

from wellmath.batch import where
from wellmath.equations import basics
from wellmath.equations import energy_audit as eq
from wellmath.equations.replacing import require_proportional
from wellmath.hydraulics import water
from wellmath.language import phrase
from wellmath.studies.energy_audit.fixed_speed import FixedSpeed, respond
from wellmath.studies.energy_audit.inputs import AuditedWell, EnergyAudit
from wellmath.studies.energy_audit.pipe_losses import PipeLoss
from wellmath.text import Amount, Text

if TYPE_CHECKING:
    from wellmath.studies.energy_audit.ageing import Ageing


_TITLES = {
    "regeneration": phrase("regenerate well {name}"),
    "replacement": phrase("replace pipe {name}"),
    "cleaning": phrase("clean pipe {name}"),
    "pump": phrase("renew pump {name}"),
    "riser": phrase("replace the riser of pump {name}"),
    "valve": phrase("open the valve of well {name}"),
    "line": phrase("clean the line of well {name}"),
    "schedule": phrase("run other pumps"),
    "resize": phrase("fit {choice} in place of pump {name}"),
    "drive": phrase("fit a drive to pump {name}"),
}


@dataclass(frozen=True)
class Saving:
    """What one pump saves at constant flow.

    The powers (W) and the `head` (m) are means over the pump's running time. The `energy` (J) is for the period.
    """

    hydraulic_power: float
    electric_power: float
    energy: float
    head: float


@dataclass(frozen=True)
class Duty:
    """The duty point of a pump to order, in m³/s and m, and the wire-to-water efficiency assumed for it."""

    flow: float
    head: float
    efficiency: float


@dataclass(frozen=True)
class Remedy:
    """One measure, taken alone. Energy and money are for the audit's period.

    Attributes
    ----------
    kind : str
        The kind of measure, such as "regeneration" or "replacement".
    name : str
        The well, pump or pipe that it applies to.
    head_saved : float
        The head saved with all of its wells running, m.
    wells : dict of str to Saving
        What each well saves. It is empty in a survey, where the whole network is solved.
    electric_power : float
        The electric power saved, W.
    energy : float
        The energy saved, J.
    money : float or None
        The price of that energy, if there is a tariff.
    cost : float or None
        The price of the measure, if it is given.
    payback : float or None
        The payback time, s, allowing for the fading of a regeneration's gain where that is forecast. None if a price
        is missing or the measure never pays back.
    fixed_speed_energy, fixed_speed_payback : float or None
        The energy saved (J) and the payback time (s) without speed control, if all of its pumps have a curve.
    rank_by_saving, rank_by_payback : int or None
        Its places among the measures, counted from 1.
    recommended : bool
        Whether a listed measure passes its checks, or a survey's measure is in the plan.
    lasts : float or None
        The time until a regeneration's gain is gone, s.
    specific_energy : float or None
        In a survey, the field's specific energy after the measure, J/m³.
    doubt : Text or None
        In a survey, what else could give the same readings as the fault that it repairs.
    objection : Text or None
        In a survey, why it is not in the plan.
    simple_payback : float or None
        In a survey, the payback time if the saving did not fade, s.
    choice : str or None
        The type of a new pump, if one of the listed types suits.
    duty : Duty or None
        The duty point of a new pump that has no listed type.
    frequencies : list of float or None
        A new drive's frequency in each demand case in which it runs, Hz.
    """

    kind: str
    name: str
    head_saved: float
    wells: dict[str, Saving]
    electric_power: float
    energy: float
    money: float | None
    cost: float | None
    payback: float | None
    fixed_speed_energy: float | None
    fixed_speed_payback: float | None
    rank_by_saving: int | None = None
    rank_by_payback: int | None = None
    recommended: bool = False
    lasts: float | None = None
    specific_energy: float | None = None
    doubt: Text | None = None
    objection: Text | None = None
    simple_payback: float | None = None
    choice: str | None = None
    duty: Duty | None = None
    frequencies: list[float] | None = None

    @property
    def title(self) -> Text:
        """The measure as an instruction, such as "regenerate well 4"."""
        if self.duty:
            return Text(
                "fit a pump for {flow} at {head} in place of pump {name}",
                name=self.name,
                flow=Amount(self.duty.flow, "m3/h", 3),
                head=Amount(self.duty.head, "m", 3),
            )
        return Text(_TITLES[self.kind], name=self.name, choice=self.choice)


@dataclass(frozen=True)
class Results:
    """The results of an energy audit. The totals are those of the recommended measures, over the period.

    Attributes
    ----------
    electric_power : float
        The electric power saved, W.
    energy : float
        The energy saved, J.
    money : float or None
        The price of that energy, if there is a tariff.
    measures : list of Remedy
        All the measures, recommended or not, the largest saving first.
    pipes : dict of str to PipeLoss
        The head losses in each listed pipe.
    fixed_speed : dict of str to FixedSpeed
        Each well that has a pump curve, before and after all of its measures, without speed control.
    fixed_speed_energy : float or None
        What the recommended measures save in those wells without speed control, J.
    ageing : dict of str to Ageing
        The forecast of each well's clogging.
    """

    electric_power: float
    energy: float
    money: float | None
    measures: list[Remedy]
    pipes: dict[str, PipeLoss]
    fixed_speed: dict[str, FixedSpeed]
    fixed_speed_energy: float | None
    ageing: dict[str, "Ageing"]


def saving(well: AuditedWell, head: float) -> Saving:
    """Return the power and the energy that a well saves at constant flow if its pump lifts `head` metres less."""
    # The power of a difference of heads equals the difference of the powers only if these laws are proportional.
    require_proportional(basics.HYDRAULIC_POWER, basics.H)
    require_proportional(basics.ELECTRIC_POWER, basics.P_w)
    require_proportional(basics.ENERGY, basics.P_e)
    hydraulic = eq.HYDRAULIC_SAVING(rho=water.DENSITY, Q=well.flow, dH=head)
    electric = eq.ELECTRIC_SAVING(dP_w=hydraulic, eta_p=well.efficiency_at(well.flow), eta_m=well.motor_efficiency)
    return Saving(hydraulic, electric, eq.ENERGY_SAVING(dP_e=electric, t=well.hours), head)


def simple_payback(audit: EnergyAudit, cost: float | None, energy: float | None) -> float | None:
    """Return the time, in s, in which saving `energy` joules in every period repays `cost`.

    The result is None if a price is missing or nothing is saved.
    """
    if cost is None or not audit.prices or energy is None:
        return None
    saves = energy > 0
    # In a batch both branches are evaluated, so scenarios that save nothing need a harmless divisor.
    money = audit.prices.cost_of(where(saves, energy, 1.0))
    return where(saves, cost / money * audit.period, None)


@dataclass(frozen=True)
class Relief:
    """A well, and the mean head in m that a measure takes off its pump."""

    well: AuditedWell
    head: float


def _saved_at_fixed_speed(kind: str, reliefs: list[Relief]) -> float | None:
    """Return the energy that a measure saves without speed control, or None unless all of its pumps have a curve."""
    regenerated = kind == "regeneration"
    energies = []
    for relief in reliefs:
        if relief.well.curve:
            loss_removed = 0.0 if regenerated else relief.head
            response = respond(relief.well, relief.well.curve.curve(), regenerated, loss_removed, loss_measured=0.0)
            energies.append(response.energy_saved)
    if len(energies) < len(reliefs):
        return None
    return sum(energies)


def remedy(
    audit: EnergyAudit, kind: str, name: str, head_saved: float, reliefs: list[Relief], cost: float | None
) -> Remedy:
    """Return a listed measure with its savings and paybacks, summed over the wells that it relieves."""
    savings = {relief.well.name: saving(relief.well, relief.head) for relief in reliefs}
    energy = sum(saved.energy for saved in savings.values())
    fixed_speed_energy = _saved_at_fixed_speed(kind, reliefs)
    return Remedy(
        kind=kind,
        name=name,
        head_saved=head_saved,
        wells=savings,
        electric_power=sum(saved.electric_power for saved in savings.values()),
        energy=energy,
        money=audit.economics.cost_of(energy) if audit.economics else None,
        cost=cost,
        payback=simple_payback(audit, cost, energy),
        fixed_speed_energy=fixed_speed_energy,
        fixed_speed_payback=simple_payback(audit, cost, fixed_speed_energy),
    )


def ranked(remedies: list[Remedy]) -> list[Remedy]:
    """Return the measures in order of saving, the largest first, with both of their ranks filled in."""
    by_saving = sorted(remedies, key=lambda measure: -measure.energy)
    paybacks = {}
    for index, measure in enumerate(by_saving):
        if measure.payback is not None and measure.payback < inf:
            paybacks[index] = measure.payback
    by_payback = sorted(paybacks, key=lambda index: paybacks[index])
    payback_ranks = {index: rank for rank, index in enumerate(by_payback, start=1)}
    return [
        replace(measure, rank_by_saving=index + 1, rank_by_payback=payback_ranks.get(index))
        for index, measure in enumerate(by_saving)
    ]
