"""What a station's meter says of the wells' meters, and of a leak."""

import math
from collections.abc import Iterator, Sequence

from wellmath.field.inputs import WellField
from wellmath.language import phrase
from wellmath.studies.energy_audit.diagnosis.calibration import Measured, Solved
from wellmath.studies.energy_audit.diagnosis.days import Day
from wellmath.studies.energy_audit.diagnosis.findings import Fault, Question, Stake, plus_minus
from wellmath.studies.energy_audit.diagnosis.mains import WELLHEAD
from wellmath.studies.energy_audit.survey.inputs import Accuracy
from wellmath.text import Amount, Text

# From an accuracy, which is two standard deviations, to the three at which something is said.
MARGIN = 1.5
# The accuracy of the flow of a well that was not read.
UNREAD = 0.1


def surplus(field: WellField, day: Day, accuracy: Accuracy) -> tuple[float, float] | None:
    """What the outlets and the draw-offs take beyond what the wells' meters show, and its accuracy. None unless every
    outlet and every running well was metered that day."""
    metered = {one.node: one.flow for one in day.meters}
    running = {well.name for well in day.state_of(field).wells if well.runs}
    if not (day.known and metered.keys() >= {one.node for one in field.exits} and running <= day.wells.keys()):
        return None
    if not all(one.metered for one in day.wells.values()):
        return None
    taken, given = [metered[one.node] for one in field.exits], [one.flow for one in day.wells.values()]
    drawn = sum(one.flow for one in field.draw_offs)
    return sum(taken) + drawn - sum(given), math.hypot(accuracy.flow * math.hypot(*taken, *given), UNREAD * drawn)


def flow_ranges(field: WellField, days: Sequence[Day], accuracy: Accuracy) -> dict[str, tuple[float, float]]:
    """How far each well's true flow can be from its reading. A leak may hide a meter that reads low."""
    found = {}
    for day in days:
        if balance := surplus(field, day, accuracy):
            gap, error = balance
            more = math.inf if gap < -error else max(gap, 0.0) + error
            for name, taken in day.wells.items():
                if taken.flow:
                    found[name] = (1 + (min(gap, 0.0) - error) / taken.flow, 1 + more / taken.flow)
    return found


def _through(node: str, measured: Measured, solved: Solved) -> float:
    """What leaves an outlet, or comes into any other node."""
    links = list(zip(measured.field.links, solved.flows.tolist(), strict=True))
    if leaving := [flow for link, flow in links if (link.start, link.end) == (node, "")]:
        return leaving[0]
    inwards = [flow if link.end == node else -flow for link, flow in links if node in (link.start, link.end)]
    return sum(flow for flow in inwards if flow > 0)


def _error(measured: Measured, solved: Solved) -> float:
    lines = zip(measured.field.links, solved.flows.tolist(), strict=True)
    wells = [measured.inflows.get(link.start, UNREAD * flow) for link, flow in lines if link.start.startswith(WELLHEAD)]
    drawn = sum(flow for node, flow in measured.field.draw_offs if not node.startswith(WELLHEAD))
    return math.hypot(*wells, UNREAD * drawn)


def compared(
    day: Day, measured: Measured, solved: Solved, accuracy: Accuracy, energy: float | None
) -> Iterator[tuple[Fault | None, Question]]:
    """`energy` is what a cubic metre takes."""
    for meter in day.meters if day.known else []:
        sent = _through(meter.node, measured, solved)
        lost, error = sent - meter.flow, math.hypot(accuracy.flow * meter.flow, _error(measured, solved))
        if lost > MARGIN * error:
            words = phrase("lose {flow}, which is {share} of what the wells send there")
            evidence = Text(words, flow=plus_minus(lost, error, "m3/h"), share=Amount(lost / sent, "%", 2))
            rival = Text("a station's meter that reads low, or a consumer that the file leaves out")
            measurement = Text("Shut the station's valve with the pumps stopped, and see whether the pressure holds.")
            stakes = [Stake("leak", meter.node, None if energy is None else lost * energy)]
            question = Question(meter.node, ["meter"], rival, measurement, stakes)
            yield Fault("leak", meter.node, None, None, evidence, question.doubt, firm=False), question
        elif -lost > MARGIN * error:
            rival = Text(
                "a meter that is out: the station's shows {flow} more than the wells'", flow=Amount(-lost, "m3/h", 2)
            )
            yield (
                None,
                Question(
                    meter.node, ["meter"], rival, Text("Run the wells one at a time through the station's meter."), []
                ),
            )
