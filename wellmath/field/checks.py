"""Checks and warnings on a solved field."""

from collections.abc import Iterator

import numpy as np

from wellmath.batch import where
from wellmath.field import pressures, topology
from wellmath.field.elements import Limits, Well, WellPump
from wellmath.field.inputs import WellField
from wellmath.field.state import STILL, FieldState, PumpState, installed, shortfall_in_words, solver_pump, water_over
from wellmath.hydraulics import water
from wellmath.language import phrase
from wellmath.limits import protection, pump_checks, well_loss
from wellmath.limits.protection import Installed
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text, first_few

MAX_NAMED = 12
_STRONGER = Text("Fit a pump with more head, or switch this one off.")
_WIDER = Text("Use a larger bore.")
_RAISE = Text("Raise the outlet head: with air in the main at this node, the flows above do not hold.")
_OPEN = Text("The pump works against a shut valve: check which way each check valve in the mains opens.")

# The kinds of check without which the flows cannot happen, or harm a pump; unlike the limits that a designer sets.
PHYSICAL = {"delivers", "submergence", "riser-length", "pump-range", "efficiency-range", "pressure", "vacuum"}
PHYSICAL |= set(protection.KINDS)


def _riser_length(pump: WellPump, subject: Text | str) -> Iterator[Check]:
    if pump.riser and pump.depth is not None:
        label = Text("Length of the riser against the pump's depth")
        advice = Text("Lengthen the riser, or correct the depth.")
        yield Check("riser-length", label, pump.riser.pipe().length, "≥", pump.depth, "m", advice, subject)


def of_pump(
    pump: WellPump,
    flow: float,
    submergence: float | None,
    limits: Limits,
    subject: Text | str,
    casing_bore: float | None = None,
    shut_in: bool = False,
) -> Iterator[Check]:
    curve = solver_pump(pump).curve
    yield pump_checks.delivers(flow, "m3/h", _OPEN if shut_in else _STRONGER, subject)
    if submergence is not None:
        yield pump_checks.submerged(submergence, limits.min_submergence, subject)
    yield from _riser_length(pump, subject)
    if pump.riser:
        riser = pump.riser.pipe()
        label = Text("Velocity in the riser")
        speed = riser.peak_velocity(flow)
        yield Check("riser-velocity", label, speed, "≤", limits.max_velocity, "m/s", _WIDER, subject)
    yield pump_checks.on_curve(curve, flow, "m3/h", subject)
    yield from pump_checks.on_efficiency_curve(pump, flow, subject, pump.relative_speed)
    yield from pump_checks.fit(pump.curve, subject)
    yield from Installed(pump, curve, pump.relative_speed, casing_bore).checks(flow, curve.head(flow), subject)


def _siphons(inputs: WellField, state: FieldState) -> dict[str, float]:
    """The pressure head at each working wellhead where it is below atmospheric."""
    heads = {}
    for well in inputs.wells:
        flow = state.wells[well.name].flow
        if well.wellhead is None or not np.any(flow):
            continue
        at_node = state.heads[well.node]
        if np.any(at_node < well.wellhead):
            heads[well.name] = where(flow > 0, at_node + inputs.conduit(well.line).loss(flow) - well.wellhead, 0.0)
    return {name: head for name, head in heads.items() if np.any(head < 0)}


def _of_pumps(inputs: WellField, state: FieldState) -> Iterator[Check]:
    for name, (well, pump) in inputs.pumps.items():
        found = state.pumps[name]
        if pump.running:
            yield from of_pump(
                pump, found.flow, found.submergence, inputs.limits, name, well.casing_bore, found.shut_in
            )
        elif pump.available and inputs.demand:
            yield from _riser_length(pump, name)


def checks(inputs: WellField, state: FieldState) -> Iterator[Check]:
    def velocity(id: str, label: Text, value: float, subject: str) -> Check:
        return Check(id, label, value, "≤", inputs.limits.max_velocity, "m/s", _WIDER, subject)

    yield from _of_pumps(inputs, state)
    yield from pressures.checks(inputs)
    for name, head in _siphons(inputs, state).items():
        label = Text("Vacuum at the wellhead")
        yield Check("vacuum", label, -head, "≤", water.greatest_vacuum(), "m", _RAISE, name)
    for well in inputs.wells:
        yield from pump_checks.within_drawdown(state.wells[well.name].drawdown, well.max_drawdown, well.name)
        if well.line:
            speed = well.line.pipe().peak_velocity(state.wells[well.name].flow)
            yield velocity("line-velocity", Text("Velocity in the line"), speed, well.name)
    for name, pipe in state.pipes.items():
        yield velocity("velocity", Text("Velocity in the main"), pipe.velocity, name)
    for node in inputs.nodes:
        if node.elevation is not None and node.name in state.heads:
            label = Text("Pressure head at the node")
            yield Check("pressure", label, state.heads[node.name] - node.elevation, "≥", 0.0, "m", _RAISE, node.name)


def _warnings_of_pump(name: str, pump: WellPump, found: PumpState) -> Iterator[Text]:
    yield from pump_checks.doubts(pump.curve, name)
    yield from pump_checks.far_from_best(pump, found.flow, name, pump.relative_speed)
    if found.flow and found.power is None:
        yield from installed(pump).unknown_power(found.flow, name)
    if found.shut_in:
        yield Text("Pump {name} works against a shut valve and delivers nothing.", name=name)
    if found.shortfall is not None:
        words = phrase("Pump {name} cannot open its check valve and delivers nothing: {lacking}.")
        if found.head is None:
            words = phrase("Pump {name} is taken to deliver nothing: {lacking}.")
        yield Text(words, name=name, lacking=shortfall_in_words(pump, found.shortfall))
    if not found.starts_from_rest:
        yield Text(
            "Pump {name} holds its operating point once running, but could not start from rest: its shut-off "
            "head would not open the check valve.",
            name=name,
        )
    if pump.running and pump.relative_speed > 1 and pump.rated_power is None:
        yield Text("Pump {name} runs above its rated speed; whether its motor can take that is not checked.", name=name)
    elif pump.drive and pump.speed_range[1] > 1 and pump.rated_power is None:
        words = phrase(
            "The drive of pump {name} may run it above its rated speed; whether its motor can take that is not checked."
        )
        yield Text(words, name=name)


def warnings(inputs: WellField, state: FieldState) -> Iterator[Text]:
    for name, (_, pump) in inputs.pumps.items():
        yield from _warnings_of_pump(name, pump, state.pumps[name])
    if siphons := list(_siphons(inputs, state)):
        yield Text(
            "The pressure is below atmospheric at the wellhead of {names}; the flows hold only while the pipe stays "
            "full.",
            names=siphons,
        )
    for well in inputs.wells:
        yield from _of_well(state, well)
    for node, outlet in state.outlets.items():
        if outlet.flow < -STILL:
            words = phrase("Outlet {node} feeds {flow} back into the mains; its level will fall.")
            yield Text(words, node=node, flow=Amount(-outlet.flow, "m3/h", 3))
    used = [*state.outlets, *(well.node for well in inputs.wells), *(one.node for one in inputs.draw_offs)]
    # A town's network has hundreds, and its list of nodes leaves no room for a misspelling.
    if not (inputs.nodes and inputs.draw_offs) and (ends := topology.dead_ends(used, inputs.pipes)):
        yield Text("Dead ends with no well: {nodes}. If that is not meant, a node's name is misspelt.", nodes=ends)


def _of_well(state: FieldState, well: Well) -> Iterator[Text]:
    found = state.wells[well.name]
    head = state.heads.get(well.node)
    yield from well_loss.warnings(well, found.flow, well.name)
    if head is None or found.flow:
        return
    if not well.pumps:
        words = phrase("Well {name} does not flow: the head at its node is {head} above its level.")
        yield Text(words, name=well.name, head=Amount(head - found.dynamic_level, "m", 3))
    elif not well.runs and found.dynamic_level > head:
        words = phrase("Well {name} is idle but would flow by itself; it is taken as valved off.")
        yield Text(words, name=well.name)


def not_checked(inputs: WellField) -> Iterator[Text]:
    pumps = {name: pair for name, pair in inputs.pumps.items() if pair[1].available}
    for words, names in (
        (
            phrase("That the pumps stay under water, which needs a wellhead and a depth or riser: {names}."),
            [name for name, (well, pump) in pumps.items() if water_over(pump, well) is None],
        ),
        (
            phrase("Velocity in the risers, whose loss is left out too: {names}."),
            [name for name, (_, pump) in pumps.items() if not pump.riser],
        ),
        (
            phrase("Velocity in the lines, whose loss is left out too: {names}."),
            [well.name for well in inputs.wells if not well.line],
        ),
        (
            phrase("Vacuum at the wellheads, whose elevations are not given: {names}."),
            [well.name for well in inputs.wells if well.wellhead is None],
        ),
        (
            phrase("The aquifer's drawdown, since the level is given as fixed: {names}."),
            [well.name for well in inputs.wells if well.fixed_level],
        ),
        (
            phrase("Pressure at the draw-offs, whose nodes have no elevation: {names}."),
            sorted({one.node for one in inputs.draw_offs} - {n.name for n in inputs.nodes if n.elevation is not None}),
        ),
    ):
        if names:
            yield Text(words, names=first_few(names, MAX_NAMED))
    fitted = {name: installed(pump, well.casing_bore) for name, (well, pump) in pumps.items()}
    yield from protection.not_checked(fitted, pressures.ratings(inputs))
    yield from pressures.not_checked(inputs)
