"""The wells in order of the money that they lose, what hangs on each question, and which data would tell most."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from wellmath.equations import basics
from wellmath.equations import survey as eq
from wellmath.language import phrase
from wellmath.studies.energy_audit.diagnosis.findings import Question, Stake
from wellmath.studies.energy_audit.diagnosis.readings import Measurement, Observed
from wellmath.studies.energy_audit.diagnosis.wells import power_for
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.measures import Remedy
from wellmath.studies.energy_audit.planning.repairs import quoted
from wellmath.study.outcome import total
from wellmath.text import Text, first_few

# Our own figure, for a pump and its motor near their best point.
ATTAINABLE_EFFICIENCY = 0.6
MAX_NAMED = 8
_REPAIR_OF = {"filter": "regeneration", "pump": "pump", "riser": "riser", "line": "line", "main": "cleaning"}


@dataclass(frozen=True)
class Standing:
    """One well as it was read. What it loses in the period is against the attainable efficiency, at the same flow and
    head."""

    well: str
    flow: float
    specific_energy: float | None
    pump_head: float | None
    overall_efficiency: float | None
    specific_capacity: float | None
    energy: float | None
    energy_lost: float | None
    money_lost: float | None


@dataclass(frozen=True)
class Wanted:
    """Further data, and the `energy` in the period of which it would tell."""

    what: Text
    energy: float | None
    money: float | None


def attainable(audit: EnergyAudit) -> float:
    return audit.attainable_efficiency or ATTAINABLE_EFFICIENCY


def _money(audit: EnergyAudit, energy: float | None) -> float | None:
    return audit.prices.cost_of(energy) if audit.prices and energy is not None else None


def ranked(audit: EnergyAudit, wells: Mapping[str, Observed], hours: Mapping[str, float]) -> list[Standing]:
    found = []
    for name, seen in wells.items():
        energy = None if seen.power is None else float(basics.ENERGY(P_e=seen.power, t=hours[name]))
        lost = None
        if energy is not None and seen.overall_efficiency is not None:
            lost = max(float(eq.ENERGY_LOST(E=energy, eta_o=seen.overall_efficiency, eta_a=attainable(audit))), 0.0)
        numbers = (seen.specific_energy, seen.pump_head, seen.overall_efficiency, seen.specific_capacity)
        found.append(Standing(name, seen.flow, *numbers, energy, lost, _money(audit, lost)))
    return sorted(found, key=lambda one: (-(one.energy_lost or 0.0), -(one.specific_energy or 0.0)))


def _wasted(stake: Stake, hours: Mapping[str, float], measures: Sequence[Remedy]) -> float | None:
    """What its repair saves in the network if that was tried, and else at constant flow."""
    tried = [one.energy for one in measures if (one.kind, one.name) == (stake.part, stake.name)]
    if tried or stake.power is None:
        return max(tried[0], 0.0) if tried else None
    return float(basics.ENERGY(P_e=stake.power, t=hours.get(stake.well or "", max(hours.values()))))


def priced(
    audit: EnergyAudit, questions: Sequence[Question], hours: Mapping[str, float], measures: Sequence[Remedy] = ()
) -> list[Question]:
    """The dearest first."""
    found = []
    for one in questions:
        stakes = [stake for stake in one.stakes if not stake.instead]
        wasted = [energy for stake in stakes if (energy := _wasted(stake, hours, measures)) is not None]
        quotes = [quoted(audit, _REPAIR_OF[s.part], s.well or s.name) for s in stakes if s.part in _REPAIR_OF]
        prices = [quote.cost for quote in quotes if quote.cost is not None]
        energy = sum(wasted) if wasted else None
        found.append(replace(one, cost=sum(prices) if prices else None, energy=energy, money=_money(audit, energy)))
    return sorted(found, key=lambda one: -(one.energy or 0.0))


def _gaps(audit: EnergyAudit, taken: Measurement, seen: Observed) -> Iterator[tuple[str, float | None]]:
    """What this well lacks, each with the power of which it would tell."""
    if not seen.metered:
        yield phrase("The flow of {names}: everything else is judged against it."), seen.power
    if seen.power is None and taken.pump:
        words = phrase("The power of {names}: it gives the kWh/m³, and tells wear from a reduced speed.")
        yield words, None if seen.pump_head is None else power_for(seen.pump_head, seen)
    if seen.pump_head is None and taken.pump:
        yield (
            phrase("The pumping level and the pressure of {names}: they give the head and the efficiency."),
            seen.power,
        )
    if seen.drawdown is None:
        yield phrase("Both water levels of {names}: they give the specific capacity."), None
    if seen.overall_efficiency and seen.power and not taken.rated_curve:
        words = phrase(
            "The pump's curves of {names}, under `pump_types`: they tell a worn pump from one of the wrong size."
        )
        yield words, seen.power * max(1 - seen.overall_efficiency / attainable(audit), 0.0)
    if seen.drawdown is not None and seen.clogging is None:
        words = phrase("The first test of {names}, under `history`: it tells how much of the drawdown is clogging.")
        yield words, power_for(seen.drawdown, seen)
    if taken.reading.pressure is not None and not audit.field:
        words = phrase(
            "The pipes, as a `field`: they tell how much of the pressure is needed, and what a repair would save."
        )
        yield words, power_for(taken.reading.pressure, seen)


def wanted(
    audit: EnergyAudit, taken: Mapping[str, Measurement], wells: Mapping[str, Observed], hours: Mapping[str, float]
) -> list[Wanted]:
    """By the energy that each accounts for; first what cannot even be sized."""
    gaps: dict[str, dict[str, float | None]] = {}
    for name, one in taken.items():
        for words, power in _gaps(audit, one, wells[name]):
            gaps.setdefault(words, {})[name] = None if power is None else float(basics.ENERGY(P_e=power, t=hours[name]))
    found = []
    for words, energies in gaps.items():
        energy = total(energies.values())
        found.append(Wanted(Text(words, names=first_few(list(energies), MAX_NAMED)), energy, _money(audit, energy)))
    return sorted(found, key=lambda one: (one.energy is not None, -(one.energy or 0.0)))
