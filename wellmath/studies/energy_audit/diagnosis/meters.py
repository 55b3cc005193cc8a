"""What a station's meter says of the wells' meters, and of a leak, by a balance of the flows."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from wellmath.field.inputs import WellField
from wellmath.hydraulics.network.field import Field
from wellmath.language import phrase
from wellmath.studies.energy_audit.diagnosis.calibration import SolvedDay
from wellmath.studies.energy_audit.diagnosis.days import Day
from wellmath.studies.energy_audit.diagnosis.findings import Fault, Question, Stake, plus_minus
from wellmath.studies.energy_audit.diagnosis.mains import WELLHEAD
from wellmath.studies.energy_audit.survey.inputs import Accuracy
from wellmath.text import Amount, Text

# From an accuracy, which is two standard deviations, to the three at which something is said.
MARGIN = 1.5
# The accuracy of a flow that was not read, as a share of it: a draw-off's, or a well's.
UNREAD_FLOW_ACCURACY = 0.1


@dataclass(frozen=True)
class Balance:
    """What the outlets and the draw-offs take beyond what the wells' meters show, and its accuracy, both in m³/s."""

    surplus: float
    accuracy: float


@dataclass(frozen=True)
class Discrepancy:
    """A station's meter that disagrees with the wells: the question that it raises, and a possible leak."""

    question: Question
    leak: Fault | None = None


def balance(field: WellField, day: Day, accuracy: Accuracy) -> Balance | None:
    """Return the field's water balance on a day, or None unless every outlet and every running well was metered."""
    metered = {meter.node: meter.flow for meter in day.meters}
    running = {well.name for well in day.state_of(field).wells if well.runs}
    outlets_metered = all(outlet.node in metered for outlet in field.all_outlets)
    wells_metered = running <= day.wells.keys() and all(measurement.metered for measurement in day.wells.values())
    if not (day.pumps_known and outlets_metered and wells_metered):
        return None
    delivered = [metered[outlet.node] for outlet in field.all_outlets]
    pumped = [measurement.flow for measurement in day.wells.values()]
    drawn = sum(draw_off.flow for draw_off in field.draw_offs)
    of_meters = accuracy.flow * math.hypot(*delivered, *pumped)
    return Balance(sum(delivered) + drawn - sum(pumped), math.hypot(of_meters, UNREAD_FLOW_ACCURACY * drawn))


def flow_ranges(field: WellField, days: Sequence[Day], accuracy: Accuracy) -> dict[str, tuple[float, float]]:
    """Return, by well, the lowest and highest true flow that the water balance allows, over the flow read."""
    ranges = {}
    for day in days:
        of_day = balance(field, day, accuracy)
        if of_day is None:
            continue
        min_correction = min(of_day.surplus, 0.0) - of_day.accuracy
        max_correction = max(of_day.surplus, 0.0) + of_day.accuracy
        if of_day.surplus < -of_day.accuracy:  # a leak may hide a meter that reads low
            max_correction = math.inf
        for name, measurement in day.wells.items():
            if measurement.flow:
                ranges[name] = (1 + min_correction / measurement.flow, 1 + max_correction / measurement.flow)
    return ranges


def _flow_through(node: str, network: Field, solved: SolvedDay) -> float:
    """Return the computed flow that leaves an outlet, or that comes into any other node, m³/s."""
    inflows = []
    for link, flow in zip(network.links, solved.flows.tolist(), strict=True):
        if link.start == node and not link.end:
            return flow
        if link.end == node:
            inflows.append(flow)
        elif link.start == node:
            inflows.append(-flow)
    return sum(flow for flow in inflows if flow > 0)


def _supply_accuracy(day: Day, network: Field, solved: SolvedDay, accuracy: Accuracy) -> float:
    """Return the accuracy of all the wells' flows less the draw-offs, m³/s."""
    of_wells = []
    for link, flow in zip(network.links, solved.flows.tolist(), strict=True):
        if not link.start.startswith(WELLHEAD):
            continue
        measurement = day.wells.get(link.start.removeprefix(WELLHEAD))
        if measurement is None:
            of_wells.append(UNREAD_FLOW_ACCURACY * flow)
        elif measurement.metered:
            of_wells.append(accuracy.flow * measurement.flow)
        else:
            of_wells.append(UNREAD_FLOW_ACCURACY * measurement.flow)
    drawn = sum(flow for node, flow in network.draw_offs if not node.startswith(WELLHEAD))
    return math.hypot(*of_wells, UNREAD_FLOW_ACCURACY * drawn)


def discrepancies(
    day: Day, network: Field, solved: SolvedDay, accuracy: Accuracy, specific_energy: float | None
) -> Iterator[Discrepancy]:
    """Yield the station's meters of a day that differ from the computed flow by over three standard deviations.

    `network` and `solved` are the calibration's for that day. `specific_energy`, J/m³, puts a power on a leak.
    """
    if not day.pumps_known:
        return
    for meter in day.meters:
        sent = _flow_through(meter.node, network, solved)
        lost = sent - meter.flow
        lost_accuracy = math.hypot(accuracy.flow * meter.flow, _supply_accuracy(day, network, solved, accuracy))
        if lost > MARGIN * lost_accuracy:
            yield _possible_leak(meter.node, sent, lost, lost_accuracy, specific_energy)
        elif -lost > MARGIN * lost_accuracy:
            words = phrase("a meter that is out: the station's shows {flow} more than the wells'")
            explanation = Text(words, flow=Amount(-lost, "m3/h", 2))
            to_measure = Text("Run the wells one at a time through the station's meter.")
            yield Discrepancy(Question(meter.node, ["meter"], explanation, to_measure, stakes=[]))


def _possible_leak(node: str, sent: float, lost: float, accuracy: float, specific_energy: float | None) -> Discrepancy:
    explanation = Text("a station's meter that reads low, or a consumer that the file leaves out")
    to_measure = Text("Shut the station's valve with the pumps stopped, and see whether the pressure holds.")
    power = None if specific_energy is None else lost * specific_energy
    question = Question(node, ["meter"], explanation, to_measure, [Stake("leak", node, power)])
    words = phrase("lose {flow}, which is {share} of what the wells send there")
    evidence = Text(words, flow=plus_minus(lost, accuracy, "m3/h"), share=Amount(lost / sent, "%", 2))
    return Discrepancy(question, Fault("leak", node, None, None, evidence, question.doubt, firm=False))
