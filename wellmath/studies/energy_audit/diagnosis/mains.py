"""What the gauges say of the valves, lines and mains."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from wellmath.batch import real
from wellmath.equations import survey as eq
from wellmath.field.inputs import WellField
from wellmath.field.state import field_of, live_pipes
from wellmath.hydraulics.network import Network
from wellmath.hydraulics.network.field import Field, Link
from wellmath.hydraulics.network.tree import reach
from wellmath.hydraulics.pipes import Pipe, fixed_resistance
from wellmath.language import phrase
from wellmath.studies.energy_audit.diagnosis import readings
from wellmath.studies.energy_audit.diagnosis.calibration import Calibration, Gauged, Measured, calibrate, injecting
from wellmath.studies.energy_audit.diagnosis.days import Day
from wellmath.studies.energy_audit.diagnosis.readings import Measurement
from wellmath.studies.energy_audit.survey.inputs import Accuracy
from wellmath.text import Amount, Text

# A wellhead is a node of its own here. No name in a file can have this in it.
WELLHEAD = "\n"


@dataclass(frozen=True)
class Mains:
    """`parts` names each link of the calibration as ("main", name) or ("line", well). For each day, `fields` has the
    outlets' levels as they were read, and `measured` the gauges that were used."""

    fields: list[WellField]
    parts: dict[int, tuple[str, str]]
    measured: list[Measured]
    fit: Calibration

    @property
    def gauged(self) -> set[str]:
        return {gauge.node for day in self.measured for gauge in day.gauges}


def is_throttled(taken: Measurement, accuracy: Accuracy) -> bool:
    """By the valve that the field as built has."""
    most = taken.well.max_flow
    return most is not None and taken.flow >= most * (1 - 1.5 * max(accuracy.flow, 1e-3))


def wellhead_head(taken: Measurement, pressure: float) -> float:
    speed = readings.gauge_velocity(taken.well, taken.pump, taken.flow)
    return real(eq.WELLHEAD_HEAD(z_w=taken.well.wellhead, M=pressure, v=speed))


def _gauged(field: WellField, day: Day, accuracy: Accuracy) -> list[Gauged]:
    heights = {node.name: node.elevation or 0.0 for node in field.nodes}
    heads = {
        one.node: one.pressure + (heights[one.node] if one.elevation is None else one.elevation) for one in day.gauges
    }
    for name, taken in day.wells.items():
        pressure = taken.reading.line_pressure
        if pressure is None and not is_throttled(taken, accuracy):
            pressure = taken.reading.pressure
        if taken.flow and taken.well.wellhead is not None and pressure is not None:
            heads[WELLHEAD + name] = wellhead_head(taken, pressure)
    return [Gauged(node, head, math.hypot(accuracy.pressure, accuracy.elevation)) for node, head in heads.items()]


def place_in_words(node: str) -> Text:
    if node.startswith(WELLHEAD):
        return Text("wellhead {name}", name=node.removeprefix(WELLHEAD))
    return Text("node {name}", name=node)


def _with_flows(field: WellField, day: Day) -> tuple[Field, dict[int, tuple[str, str]]]:
    """The flows that were read come in at the wellheads. Every line has a link, the same on all days; and so has every
    outlet, so that its level can be in doubt."""
    solver = field_of(day.state_of(field))
    links, wells = list(solver.links), []
    parts = {at: ("main", pipe.name) for at, pipe in enumerate(live_pipes(field))}
    if solver.outlet:
        links.append(Link(solver.outlet, "", fixed_resistance(solver.outlet_resistance)))
    for well, solved in zip(field.wells, solver.wells, strict=True):
        parts[len(links)] = ("line", well.name)
        links.append(Link(WELLHEAD + well.name, solved.node, solved.line))
        wells.append(replace(solved, node=WELLHEAD + well.name, line=Pipe()))
    read = {at: day.wells[well.name] for at, well in enumerate(field.wells) if well.name in day.wells}
    flows = {at: (WELLHEAD + taken.well.name, taken.flow) for at, taken in read.items()}
    solver = replace(solver, wells=tuple(wells), links=tuple(links), outlet="", outlet_resistance=0.0)
    return injecting(solver, flows), parts


def _uphill(field: WellField, solver: Field, gauges: Sequence[Gauged]) -> list[tuple[str, str]]:
    """Pairs of nodes where all of the first one's water passes the second, which yet shows more head."""
    heads, error, found = {one.node: one.head for one in gauges}, max((one.accuracy for one in gauges), default=0.0), []
    drawing = {node for node, flow in solver.draw_offs if flow > 0}
    lowest = min(heads.get(one.node, one.level) for one in field.exits)
    ends = [(link.start, link.end) for link in solver.links]
    connected = reach("", ends).keys()
    for node, head in (*heads.items(), ("", lowest)):
        if head - min(heads.values(), default=head) <= 1.5 * math.sqrt(2) * error or node.startswith(WELLHEAD):
            continue
        behind = connected - reach("", [pair for pair in ends if node not in pair]).keys() - {node}
        guarded = any(
            link.check_valve and link.start in behind and link.end in behind | {node} for link in solver.links
        )
        for other in heads.keys() & behind if not behind & drawing else ():
            if head - heads[other] > 1.5 * math.sqrt(2) * error and (other.startswith(WELLHEAD) or not guarded):
                found.append((other, node))
    return sorted(found)


def impossible_gauges(field: WellField, day: Day, accuracy: Accuracy) -> dict[str, Text]:
    """The fewest to leave out so that no water runs uphill; of two that contradict only each other, both."""
    gauged, found = _gauged(field, day, accuracy), {}
    heads, pairs = {one.node: one.head for one in gauged}, _uphill(field, _with_flows(field, day)[0], gauged)
    if not day.known:  # gauges of different days cannot contradict each other
        pairs = [pair for pair in pairs if not pair[1]]
    while pairs:
        counts = Counter(node for pair in pairs for node in pair if node)
        worst, count = counts.most_common(1)[0]
        pair = next(pair for pair in pairs if worst in pair)
        words = phrase(
            "The gauge at {place} is left out: water could not flow from {low}, with a head of {head}, to {high}."
        )
        ends = {"low": place_in_words(pair[0]), "high": place_in_words(pair[1]) if pair[1] else Text("the outlet")}
        for node in [worst] if count > 1 else filter(None, pair):
            found[node] = Text(words, place=place_in_words(node), head=Amount(heads[pair[0]], "m"), **ends)
        pairs = [pair for pair in pairs if not found.keys() & set(pair)]
    return found


def _at_read_levels(field: WellField, day: Day, read: Mapping[str, float]) -> WellField:
    """A gauge at an outlet gives its level on the day."""
    for _ in range(20 if read else 0):
        heads = Network(_with_flows(field, day)[0]).solve().node_head
        gaps = {node: head - real(heads[node]) for node, head in read.items()}
        exits = [
            one.but(head=one.level + gaps.get(one.node, 0.0), pressure=None, elevation=None) for one in field.exits
        ]
        field = field.but(outlet=exits[0]) if field.outlet else field.but(outlets=exits)
        if max(map(abs, gaps.values())) < 1e-4:
            break
    return field


def fitted(field: WellField, days: Sequence[Day], unsure: Mapping[str, float], accuracy: Accuracy) -> Mains:
    """`unsure` adds to the accuracy of each well's flow. Gauges of days on which it is not known what ran are used only
    if there are no others."""
    exits, each = {one.node for one in field.exits}, [_gauged(field, day, accuracy) for day in days]
    any_known = any(day.known and gauged for day, gauged in zip(days, each, strict=True))
    fields, measured = [], []
    for day, gauged in zip(days, each, strict=True):
        fields.append(_at_read_levels(field, day, {one.node: one.head for one in gauged if one.node in exits}))
        solver, parts = _with_flows(fields[-1], day)
        inflows = {
            WELLHEAD + name: math.hypot(accuracy.flow * taken.flow, unsure.get(name, 0.0))
            for name, taken in day.wells.items()
            if taken.flow
        }
        used = [one for one in gauged if one.node not in exits and (day.known or not any_known)]
        measured.append(Measured(solver, used, inflows))
    level = math.hypot(accuracy.pressure, accuracy.elevation)
    return Mains(fields, parts, measured, calibrate(measured, accuracy.friction, level))
