"""The gauges and flows of each day, prepared for the calibration of the lines and mains.

The calibration works on the solver's network with two changes. Each wellhead is a node of its own, so that a well's
line is a link like any main. And each outlet drains through a link to one nameless node, so that an error in its level
can be treated as a loss in that link.
"""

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
from wellmath.studies.energy_audit.diagnosis.calibration import (
    Calibration,
    GaugedHead,
    MeasuredDay,
    calibrate,
    with_inflows,
)
from wellmath.studies.energy_audit.diagnosis.days import Day
from wellmath.studies.energy_audit.diagnosis.readings import Measurement, gauge_velocity
from wellmath.studies.energy_audit.survey.inputs import Accuracy
from wellmath.text import Amount, Text

# A wellhead's node is named by this prefix and the well's name. No name in a file can have it.
WELLHEAD = "\n"
# The nameless node to which all the outlets drain.
_DRAIN = ""
_MAX_LEVEL_STEPS = 20


@dataclass(frozen=True)
class PipeName:
    """A main, with `part` "main" and its own name, or a well's line, with `part` "line" and the well's name."""

    part: str
    name: str


@dataclass(frozen=True)
class Mains:
    """The calibrated lines and mains.

    Attributes
    ----------
    fields : list of WellField
        For each day, the field with the outlets' levels as they were read.
    pipe_names : dict of int to PipeName
        The main or line that each link of the calibration stands for.
    measured : list of MeasuredDay
        For each day, the network and the gauges that were used.
    calibration : Calibration
        The excess losses, and each day solved with them.
    """

    fields: list[WellField]
    pipe_names: dict[int, PipeName]
    measured: list[MeasuredDay]
    calibration: Calibration

    @property
    def gauged_nodes(self) -> set[str]:
        """The nodes, wellheads included, whose head was used on some day."""
        nodes: set[str] = set()
        for day in self.measured:
            nodes.update(gauge.node for gauge in day.gauges)
        return nodes


def is_throttled(measurement: Measurement, accuracy: Accuracy) -> bool:
    """Tell whether a well gives its `max_flow`, within the meter's accuracy, and so is throttled by design."""
    max_flow = measurement.well.max_flow
    return max_flow is not None and measurement.flow >= max_flow * (1 - 1.5 * max(accuracy.flow, 1e-3))


def wellhead_head(measurement: Measurement, pressure: float) -> float:
    """Return the total head at a wellhead, m, from a gauge pressure there in m of water."""
    velocity = gauge_velocity(measurement.well, measurement.pump, measurement.flow)
    return real(eq.WELLHEAD_HEAD(z_w=measurement.well.wellhead, M=pressure, v=velocity))


def place_in_words(node: str) -> Text:
    """Name a node or a wellhead for the reader."""
    if node.startswith(WELLHEAD):
        return Text("wellhead {name}", name=node.removeprefix(WELLHEAD))
    return Text("node {name}", name=node)


def _head_accuracy(accuracy: Accuracy) -> float:
    return math.hypot(accuracy.pressure, accuracy.elevation)


def _gauged_heads(field: WellField, day: Day, accuracy: Accuracy) -> list[GaugedHead]:
    """Return the heads that were measured on a day, on the mains and at the wellheads of running wells."""
    node_elevations = {node.name: node.elevation or 0.0 for node in field.nodes}
    heads = {}
    for gauge in day.gauges:
        elevation = node_elevations[gauge.node] if gauge.elevation is None else gauge.elevation
        heads[gauge.node] = gauge.pressure + elevation
    for name, measurement in day.wells.items():
        pressure = measurement.reading.line_pressure
        # The pressure before a throttle says nothing of the line behind it.
        if pressure is None and not is_throttled(measurement, accuracy):
            pressure = measurement.reading.pressure
        if measurement.flow and measurement.well.wellhead is not None and pressure is not None:
            heads[WELLHEAD + name] = wellhead_head(measurement, pressure)
    return [GaugedHead(node, head, _head_accuracy(accuracy)) for node, head in heads.items()]


def _network_of_day(field: WellField, day: Day) -> Field:
    """Return the solver's network with the day's measured flows fed in at the wellheads.

    Its links are the same on all days: first the mains, then the outlets, and last each well's line.
    """
    network = field_of(day.state_of(field))
    links = list(network.links)
    if network.outlet:
        links.append(Link(network.outlet, _DRAIN, fixed_resistance(network.outlet_resistance)))
    wells, flows = [], {}
    for index, (well, solver_well) in enumerate(zip(field.wells, network.wells, strict=True)):
        links.append(Link(WELLHEAD + well.name, solver_well.node, solver_well.line))
        wells.append(replace(solver_well, node=WELLHEAD + well.name, line=Pipe()))
        if well.name in day.wells:
            flows[index] = day.wells[well.name].flow
    network = replace(network, wells=tuple(wells), links=tuple(links), outlet=_DRAIN, outlet_resistance=0.0)
    return with_inflows(network, flows)


def _pipe_names(field: WellField, network: Field) -> dict[int, PipeName]:
    """Name the mains and lines among the links of a `_network_of_day`."""
    names = {index: PipeName("main", main.name) for index, main in enumerate(live_pipes(field))}
    for index, link in enumerate(network.links):
        if link.start.startswith(WELLHEAD):
            names[index] = PipeName("line", link.start.removeprefix(WELLHEAD))
    return names


def _uphill_pairs(field: WellField, network: Field, gauges: Sequence[GaugedHead]) -> list[tuple[str, str]]:
    """Return the pairs (upstream, downstream) of nodes between which water would have to run uphill.

    All the water of the upstream node passes the downstream node, which yet shows more head by over three standard
    deviations. The downstream node may be the drain, which has the head of the lowest outlet.
    """
    if not gauges:
        return []
    heads = {gauge.node: gauge.head for gauge in gauges}
    tolerance = 1.5 * math.sqrt(2) * max(gauge.accuracy for gauge in gauges)
    drain_head = min(heads.get(outlet.node, outlet.level) for outlet in field.all_outlets)
    drawing = {node for node, flow in network.draw_offs if flow > 0}
    link_ends = [(link.start, link.end) for link in network.links]
    connected = reach(_DRAIN, link_ends).keys()

    pairs = []
    for node, head in (heads | {_DRAIN: drain_head}).items():
        if node.startswith(WELLHEAD) or head - min(heads.values()) <= tolerance:
            continue
        connected_without_node = reach(_DRAIN, [ends for ends in link_ends if node not in ends]).keys()
        upstream = connected - connected_without_node - {node}
        if upstream & drawing:  # the water may run the other way, to that draw-off
            continue
        # A main behind a shut check valve may have any head. A wellhead is gauged only while it delivers.
        has_check_valve = any(
            link.check_valve and link.start in upstream and link.end in upstream | {node} for link in network.links
        )
        for other in heads.keys() & upstream:
            if head - heads[other] > tolerance and (other.startswith(WELLHEAD) or not has_check_valve):
                pairs.append((other, node))
    return sorted(pairs)


def impossible_gauges(field: WellField, day: Day, accuracy: Accuracy) -> dict[str, Text]:
    """Choose gauges to leave out so that no water runs uphill, and return the reason for each by its node.

    The gauge in most contradictions goes first. Of two that contradict only each other, both go.
    """
    gauges = _gauged_heads(field, day, accuracy)
    heads = {gauge.node: gauge.head for gauge in gauges}
    pairs = _uphill_pairs(field, _network_of_day(field, day), gauges)
    if not day.pumps_known:  # gauges of different days cannot contradict each other
        pairs = [(upstream, downstream) for upstream, downstream in pairs if downstream == _DRAIN]

    words = phrase(
        "The gauge at {place} is left out: water could not flow from {low}, with a head of {head}, to {high}."
    )
    reasons = {}
    while pairs:
        contradictions = Counter[str]()
        for pair in pairs:
            contradictions.update(node for node in pair if node != _DRAIN)
        worst, count = contradictions.most_common(1)[0]
        upstream, downstream = next(pair for pair in pairs if worst in pair)
        low = place_in_words(upstream)
        high = Text("the outlet") if downstream == _DRAIN else place_in_words(downstream)
        for node in [worst] if count > 1 else [upstream, downstream]:
            if node != _DRAIN:
                head = Amount(heads[upstream], "m")
                reasons[node] = Text(words, place=place_in_words(node), head=head, low=low, high=high)
        pairs = [pair for pair in pairs if reasons.keys().isdisjoint(pair)]
    return reasons


def _with_outlet_levels(field: WellField, day: Day, outlet_heads: Mapping[str, float]) -> WellField:
    """Move the outlets' levels, by fixed-point iteration, until their nodes have the heads that were gauged there."""
    if not outlet_heads:
        return field
    for _ in range(_MAX_LEVEL_STEPS):
        computed = Network(_network_of_day(field, day)).solve().node_head
        gaps = {node: head - real(computed[node]) for node, head in outlet_heads.items()}
        outlets = []
        for outlet in field.all_outlets:
            outlets.append(outlet.but(head=outlet.level + gaps.get(outlet.node, 0.0), pressure=None, elevation=None))
        field = field.but(outlet=outlets[0]) if field.outlet else field.but(outlets=outlets)
        if max(abs(gap) for gap in gaps.values()) < 1e-4:
            break
    return field


def calibrate_mains(
    field: WellField, days: Sequence[Day], flow_uncertainty: Mapping[str, float], accuracy: Accuracy
) -> Mains:
    """Find the excess losses in the lines and mains from the gauges of all the days.

    A gauge at an outlet gives that outlet's level on its day. The gauges of days on which it is not known which pumps
    ran are used only if there are no others.

    Parameters
    ----------
    field : WellField
        The field, with its wells as found and its pipes as built.
    days : sequence of Day
        The days of the survey.
    flow_uncertainty : mapping of str to float
        By well, an uncertainty of the flow, m³/s, that is added in quadrature to the meter's accuracy.
    accuracy : Accuracy
        The accuracies of the instruments and of the pipes' friction.

    Returns
    -------
    Mains
        The calibration, with what it was made from.
    """
    outlet_nodes = {outlet.node for outlet in field.all_outlets}
    gauges_by_day = [_gauged_heads(field, day, accuracy) for day in days]
    has_known_gauges = any(day.pumps_known and gauges for day, gauges in zip(days, gauges_by_day, strict=True))

    fields, measured = [], []
    for day, gauges in zip(days, gauges_by_day, strict=True):
        outlet_heads = {gauge.node: gauge.head for gauge in gauges if gauge.node in outlet_nodes}
        field_of_day = _with_outlet_levels(field, day, outlet_heads)
        inflow_accuracies = {}
        for name, measurement in day.wells.items():
            if measurement.flow:
                of_meter = accuracy.flow * measurement.flow
                inflow_accuracies[WELLHEAD + name] = math.hypot(of_meter, flow_uncertainty.get(name, 0.0))
        used = []
        if day.pumps_known or not has_known_gauges:
            used = [gauge for gauge in gauges if gauge.node not in outlet_nodes]
        fields.append(field_of_day)
        measured.append(MeasuredDay(_network_of_day(field_of_day, day), used, inflow_accuracies))

    calibration = calibrate(measured, accuracy.friction, _head_accuracy(accuracy))
    return Mains(fields, _pipe_names(field, measured[-1].field), measured, calibration)
