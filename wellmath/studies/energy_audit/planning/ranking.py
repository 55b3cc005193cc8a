"""Puts three of a survey's lists in order of the energy at stake.

They are the wells, by the energy that they lose; the questions that the readings leave open; and the data that the
survey lacks. None of them needs a model of the field.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from wellmath.equations import basics
from wellmath.equations import survey as eq
from wellmath.language import phrase
from wellmath.studies.energy_audit.diagnosis.findings import Question, Stake
from wellmath.studies.energy_audit.diagnosis.readings import Measurement, Observed, power_for
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.measures import Remedy
from wellmath.studies.energy_audit.planning.repairs import quoted
from wellmath.study.outcome import total
from wellmath.text import Text, first_few

# An assumed wire-to-water efficiency for a pump and its motor near their best-efficiency point.
ATTAINABLE_EFFICIENCY = 0.6
# The number of wells that one sentence names.
MAX_NAMED = 8
# The measure that repairs each part.
_REPAIR_OF = {"filter": "regeneration", "pump": "pump", "riser": "riser", "line": "line", "main": "cleaning"}


@dataclass(frozen=True)
class Standing:
    """One well as it was read, and what it loses against the attainable efficiency at the same flow and head.

    A figure is None if the reading does not give it.

    Attributes
    ----------
    well : str
        The well's name.
    flow : float
        Its flow, m³/s.
    specific_energy : float or None
        The electric energy per volume pumped, J/m³.
    pump_head : float or None
        The pump's head, m.
    overall_efficiency : float or None
        The wire-to-water efficiency.
    specific_capacity : float or None
        The specific capacity, m²/s.
    energy, energy_lost : float or None
        The energy taken in the period, and the part that the attainable efficiency would save, J.
    money_lost : float or None
        The price of the energy lost.
    """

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
    """Data that the survey lacks, with the `energy` in the period (J) that it would account for, and its price."""

    what: Text
    energy: float | None
    money: float | None


def attainable(audit: EnergyAudit) -> float:
    """Return the wire-to-water efficiency against which the wells are judged.

    Parameters
    ----------
    audit : EnergyAudit
        The survey's inputs.

    Returns
    -------
    float
        Its `attainable_efficiency` as a fraction, or 0.6 if that is not given.
    """
    return audit.attainable_efficiency or ATTAINABLE_EFFICIENCY


def _money(audit: EnergyAudit, energy: float | None) -> float | None:
    if audit.prices and energy is not None:
        return audit.prices.cost_of(energy)
    return None


def _energy(power: float | None, running_time: float) -> float | None:
    if power is None:
        return None
    return float(basics.ENERGY(P_e=power, t=running_time))


def wells_by_energy_lost(
    audit: EnergyAudit, wells: Mapping[str, Observed], hours: Mapping[str, float]
) -> list[Standing]:
    """Rank the wells by the energy that they lose against the attainable efficiency.

    Parameters
    ----------
    audit : EnergyAudit
        The survey's inputs.
    wells : mapping of str to Observed
        What each well's reading gives.
    hours : mapping of str to float
        Each well's running time in the period, s.

    Returns
    -------
    list of Standing
        The largest loss first. Wells with equal losses are in order of specific energy, the highest first.
    """
    standings = []
    for name, observed in wells.items():
        energy = _energy(observed.power, hours[name])
        efficiency = observed.overall_efficiency
        energy_lost = None
        if energy is not None and efficiency is not None:
            energy_lost = max(float(eq.ENERGY_LOST(E=energy, eta_o=efficiency, eta_a=attainable(audit))), 0.0)
        standings.append(
            Standing(
                well=name,
                flow=observed.flow,
                specific_energy=observed.specific_energy,
                pump_head=observed.pump_head,
                overall_efficiency=efficiency,
                specific_capacity=observed.specific_capacity,
                energy=energy,
                energy_lost=energy_lost,
                money_lost=_money(audit, energy_lost),
            )
        )
    return sorted(standings, key=lambda well: (-(well.energy_lost or 0.0), -(well.specific_energy or 0.0)))


def _energy_wasted(stake: Stake, hours: Mapping[str, float], measures: Sequence[Remedy]) -> float | None:
    """Return what a suspected fault wastes in the period, in J.

    If a measure of the same kind and name was solved in the network, as for a pump, a riser, a valve or a line, this is
    its saving. Otherwise it follows from the power wasted at constant flow.
    """
    for measure in measures:
        if measure.kind == stake.part and measure.name == stake.name:
            return max(measure.energy, 0.0)
    if stake.power is None:
        return None
    longest = max(hours.values())
    return _energy(stake.power, hours.get(stake.well or "", longest))


def _repair_cost(audit: EnergyAudit, stake: Stake) -> float | None:
    """Return the price that the file gives for repairing a suspected part."""
    if stake.part not in _REPAIR_OF:
        return None
    return quoted(audit, _REPAIR_OF[stake.part], stake.well or stake.name).cost


def _sum_of_known(values: Sequence[float | None]) -> float | None:
    """Return the sum of the values that are not None, or None if there are no such values."""
    known = [value for value in values if value is not None]
    return sum(known) if known else None


def valued_questions(
    audit: EnergyAudit, questions: Sequence[Question], hours: Mapping[str, float], measures: Sequence[Remedy] = ()
) -> list[Question]:
    """Add to each open question the cost of the repairs and the energy that depend on its answer.

    Parameters
    ----------
    audit : EnergyAudit
        The survey's inputs, which give the prices.
    questions : sequence of Question
        The questions that the diagnosis left open.
    hours : mapping of str to float
        Each well's running time in the period, s.
    measures : sequence of Remedy, optional
        The measures that have been solved in the network.

    Returns
    -------
    list of Question
        The questions with `cost`, `energy` (J) and `money` filled in where known, the most energy first.
    """
    valued = []
    for question in questions:
        stakes = [stake for stake in question.stakes if not stake.instead]
        energy = _sum_of_known([_energy_wasted(stake, hours, measures) for stake in stakes])
        cost = _sum_of_known([_repair_cost(audit, stake) for stake in stakes])
        valued.append(replace(question, cost=cost, energy=energy, money=_money(audit, energy)))
    return sorted(valued, key=lambda question: -(question.energy or 0.0))


@dataclass(frozen=True)
class _Gap:
    """Data that one well lacks: the phrase that asks for it, and the electric power in W that it would account for."""

    words: str
    power: float | None


def _gaps(audit: EnergyAudit, measurement: Measurement, observed: Observed) -> Iterator[_Gap]:
    """Yield the data that one well lacks."""
    if not observed.metered:
        yield _Gap(phrase("The flow of {names}: everything else is judged against it."), observed.power)
    if observed.power is None and measurement.pump:
        words = phrase("The power of {names}: it gives the kWh/m³, and tells wear from a reduced speed.")
        power = None if observed.pump_head is None else power_for(observed.pump_head, observed)
        yield _Gap(words, power)
    if observed.pump_head is None and measurement.pump:
        words = phrase("The pumping level and the pressure of {names}: they give the head and the efficiency.")
        yield _Gap(words, observed.power)
    if observed.drawdown is None:
        yield _Gap(phrase("Both water levels of {names}: they give the specific capacity."), None)
    if observed.overall_efficiency and observed.power and not measurement.rated_curve:
        words = phrase(
            "The pump's curves of {names}, under `pump_types`: they tell a worn pump from one of the wrong size."
        )
        share_lost = max(1 - observed.overall_efficiency / attainable(audit), 0.0)
        yield _Gap(words, observed.power * share_lost)
    if observed.drawdown is not None and observed.clogging is None:
        words = phrase("The first test of {names}, under `history`: it tells how much of the drawdown is clogging.")
        yield _Gap(words, power_for(observed.drawdown, observed))
    if measurement.reading.pressure is not None and not audit.field:
        words = phrase(
            "The pipes, as a `field`: they tell how much of the pressure is needed, and what a repair would save."
        )
        yield _Gap(words, power_for(measurement.reading.pressure, observed))


def missing_data(
    audit: EnergyAudit,
    measurements: Mapping[str, Measurement],
    wells: Mapping[str, Observed],
    hours: Mapping[str, float],
) -> list[Wanted]:
    """List the data that the survey lacks, in order of the energy that it would account for.

    Parameters
    ----------
    audit : EnergyAudit
        The survey's inputs.
    measurements : mapping of str to Measurement
        Each well's reading in service.
    wells : mapping of str to Observed
        What each of those readings gives.
    hours : mapping of str to float
        Each well's running time in the period, s.

    Returns
    -------
    list of Wanted
        One item for each kind of data, naming the wells that lack it. Items whose energy cannot even be estimated
        come first, and the others follow with the most energy first.
    """
    energies_by_request: dict[str, dict[str, float | None]] = {}
    for name, measurement in measurements.items():
        for gap in _gaps(audit, measurement, wells[name]):
            energies_by_request.setdefault(gap.words, {})[name] = _energy(gap.power, hours[name])
    requests = []
    for words, energy_by_well in energies_by_request.items():
        energy = total(energy_by_well.values())
        what = Text(words, names=first_few(list(energy_by_well), MAX_NAMED))
        requests.append(Wanted(what, energy, _money(audit, energy)))
    return sorted(requests, key=lambda request: (request.energy is not None, -(request.energy or 0.0)))
