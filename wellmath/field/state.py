"""The field as the solver takes it, and the solver's answer by name."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from wellmath.batch import real, rows, smallest, where
from wellmath.equations import Equation, basics
from wellmath.errors import NoSolutionError
from wellmath.field.elements import Main, WellPump
from wellmath.field.elements import Well as GivenWell
from wellmath.field.inputs import WellField
from wellmath.hydraulics.network import Network, Solution
from wellmath.hydraulics.network.field import Field, Link, Pump, Well
from wellmath.hydraulics.pipes import Pipe, fixed_resistance
from wellmath.hydraulics.pumps import AnyCurve
from wellmath.limits import pump_checks, well_loss
from wellmath.limits.protection import Installed
from wellmath.schema.pumps import NO_EFFICIENCY
from wellmath.study.outcome import total
from wellmath.text import Text

# A flow under this, in m³/s, has no direction worth showing.
STILL = 1e-7
# A pump that delivers nothing and lacks less head than this, in m, has filled a closed pipe to its own shut-off head.
SHUT_IN = 1e-3


@dataclass(frozen=True)
class PumpState:
    """`head` is on the pump's curve. `shortfall` is the head that it lacks at the least flow on its known curve.
    One that is `shut_in` has the head, and a valve in the mains stops its water."""

    running: bool
    flow: float
    head: float | None
    shortfall: float | None
    efficiency: float | None
    power: float | None
    submergence: float | None
    starts_from_rest: bool | None
    shut_in: bool = False


@dataclass(frozen=True)
class WellState:
    """`valve_head` is what the throttle burns, and `valve_power` the electric power that goes into that."""

    flow: float
    drawdown: float
    dynamic_depth: float | None
    dynamic_level: float
    power: float | None
    specific_energy: float | None
    efficiency: float | None
    valve_head: float
    valve_power: float | None


@dataclass(frozen=True)
class OutletState:
    """The flow is positive leaving the field."""

    flow: float
    head: float


@dataclass(frozen=True)
class PipeState:
    flow: float
    velocity: float
    head_loss: float | None


@dataclass(frozen=True)
class FieldState:
    """`heads` leaves out nodes that closed pipes cut off. The flow leaves each of `dividing_nodes` two or more ways."""

    total_flow: float
    power: float | None
    specific_energy: float | None
    wells: dict[str, WellState]
    pumps: dict[str, PumpState]
    pipes: dict[str, PipeState]
    heads: dict[str, float]
    dividing_nodes: list[str]
    mass_residual: float | None
    head_residual: float | None
    outlets: dict[str, OutletState]


def live_pipes(inputs: WellField) -> list[Main]:
    opened = inputs.opened
    return [pipe for pipe in inputs.pipes if not pipe.closed and pipe.start in opened]


def solver_pump(pump: WellPump, inputs: WellField | None = None) -> Pump:
    if inputs:
        riser = inputs.conduit(pump.riser)
    elif pump.riser:
        riser = pump.riser.pipe()
    else:
        riser = Pipe()
    return Pump(pump.curve.curve().at_speed(pump.relative_speed), riser, pump.running)


def installed(pump: WellPump, casing_bore: float | None = None) -> Installed:
    return Installed(pump, pump.curve.curve().at_speed(pump.relative_speed), pump.relative_speed, casing_bore)


def pump_depth(pump: WellPump) -> float | None:
    """No deeper than its riser reaches."""
    if not pump.riser:
        return pump.depth
    length = pump.riser.pipe().length
    return length if pump.depth is None else smallest(pump.depth, length)


def water_over(pump: WellPump, well: GivenWell) -> float | None:
    """At the static level."""
    depth = pump_depth(pump)
    level = well.depth_to_water
    return None if depth is None or level is None else depth - level


def solver_well(inputs: WellField, well: GivenWell, opened: set[str]) -> Well:
    law = well.law
    return Well(
        # A well that is cut off is stopped, so it makes no difference where it stands.
        node=well.node if well.node in opened else inputs.exits[0].node,
        static_level=well.level,
        specific_capacity=law.capacity,
        line=inputs.conduit(well.line),
        pumps=tuple(solver_pump(pump, inputs) for pump in well.pumps),
        interference=well.interference,
        well_loss=law.loss,
        max_flow=well.max_flow,
        loss_exponent=law.exponent,
        loss_flow=law.loss_flow,
        lowered=inputs.lowered(well),
    )


def field_of(inputs: WellField, drawdown: Equation = basics.DRAWDOWN) -> Field:
    """The solver's description of a validated well-field case."""
    first, *others = inputs.exits
    opened = inputs.opened
    wells = tuple(solver_well(inputs, well, opened) for well in inputs.wells)
    links = [Link(pipe.start, pipe.end, inputs.conduit(pipe), bool(pipe.check_valve)) for pipe in live_pipes(inputs)]
    drawn = tuple((one.node, one.flow) for one in inputs.draw_offs)
    if not others:
        return Field(wells, tuple(links), first.node, first.level, first.resistance, inputs.coupling(), drawdown, drawn)
    # Several outlets drain to one nameless node, each through its own resistance and difference of level.
    links += [
        Link(one.node, "", fixed_resistance(one.resistance), step=one.level - first.level) for one in inputs.exits
    ]
    return Field(wells, tuple(links), "", first.level, 0.0, inputs.coupling(), drawdown, drawn)


def per_volume(power: float | None, flow: float) -> float | None:
    return (
        None if power is None else where(flow > 0, basics.SPECIFIC_POWER(P_e=power, Q=where(flow > 0, flow, 1.0)), None)
    )


def _pump_state(pump: WellPump, curve: AnyCurve, flow: float, head: float, submergence: float | None) -> PumpState:
    efficiency = power = None
    if pump.has_efficiency:
        efficiency = real(pump.efficiency_at(flow, pump.relative_speed))
        # A pump that churns behind its check valve draws a power that its efficiency does not tell.
        rated = (flow > 0) & (head > 0) & (efficiency > NO_EFFICIENCY)
        rated &= Installed(pump, curve, pump.relative_speed).power_is_known(flow)
        efficiency = where(rated, efficiency, None)
        power = where(rated, real(pump.electric_power(flow, head, pump.relative_speed)), None)
    known = where((flow == 0) & (curve.first_flow > 0), None, head) if pump.running else None
    return PumpState(pump.running, flow, known, None, efficiency, power if pump.running else 0.0, submergence, None)


def _well_state(well: GivenWell, pumps: list[PumpState], flow: float, drawdown: float, valve: float) -> WellState:
    power = total(pump.power for pump in pumps)
    depth = well.depth_to_water
    burnt = None
    if well.max_flow is not None:
        burnt = total(
            one.power * valve / one.head if one.power is not None and one.head is not None else one.power
            for one in pumps
        )
    return WellState(
        flow=flow,
        drawdown=drawdown,
        dynamic_depth=None if depth is None else depth + drawdown,
        dynamic_level=well.level - drawdown,
        power=power,
        specific_energy=per_volume(power, flow),
        efficiency=well_loss.efficiency(well, flow, drawdown),
        valve_head=valve,
        valve_power=burnt,
    )


def _explained(
    solver: Network, solution: Solution, pumps: dict[str, PumpState], curves: list[AnyCurve]
) -> dict[str, PumpState]:
    """With why a running pump delivers nothing, and whether the others could start."""
    stuck = solver.cannot_start(solution) if solution.pump_flow.any() else []
    found = {}
    for index, (name, one) in enumerate(pumps.items()):
        lacks = None
        shut_in = False
        if one.running and one.flow == 0:
            lacks = real(solution.head_shortfall[index])
            if shut_in := bool(lacks < SHUT_IN and solution.holds_a_valve):
                lacks = None
            elif curves[index].first_flow:
                lacks = solver.shortfall(solution, index)
        found[name] = replace(one, shortfall=lacks, starts_from_rest=index not in stuck, shut_in=shut_in)
    return found


def solve_state(inputs: WellField, even_if_dry: bool = False, detailed: bool = True) -> FieldState:
    """A field that delivers nothing has no solution, unless `even_if_dry`.

    Without `detailed`, the results that only a report shows are left out, and a batch can be solved.
    """
    field = field_of(inputs)
    solver = Network(field)
    solution = solver.solve()
    curves = [pump.curve for well in field.wells for pump in well.pumps]
    lowered = dict(zip((well.name for well in inputs.wells), rows(solution.drawdown), strict=True))
    points = zip(inputs.pumps.items(), rows(solution.pump_flow), rows(solution.pump_head), curves, strict=True)
    if not real(solution.supplied):
        raise NoSolutionError(Text("check valves, throttles or stopped pumps keep a draw-off from the water it needs"))
    pumps = {}
    for (name, (well, pump)), flow, head, curve in points:
        over = water_over(pump, well)
        cover = None if over is None else over - lowered[well.name]
        pumps[name] = _pump_state(pump, curve, flow, head, cover)
    flow = real(solution.well_flow.sum(axis=0))
    if detailed or not flow:
        pumps = _explained(solver, solution, pumps, curves)
    if not (flow or even_if_dry) and not any(pump.shut_in for pump in pumps.values()):
        raise _nothing_delivered(inputs, pumps)

    wells = {
        well.name: _well_state(well, [pumps[name] for name in well.pump_names], given, lowered[well.name], valve)
        for well, given, valve in zip(inputs.wells, rows(solution.well_flow), rows(solution.valve_head), strict=True)
    }
    heads = {node: real(head) for node, head in solution.node_head.items() if node}
    flows = rows(solution.link_flow)
    leaves = flows[-len(inputs.exits) :] if inputs.exits[1:] else [flow - sum(one.flow for one in inputs.draw_offs)]
    outlets = {one.node: OutletState(out, heads[one.node]) for one, out in zip(inputs.exits, leaves, strict=True)}
    pipes = {pipe.name: PipeState(0.0, 0.0, None) for pipe in inputs.pipes}
    leaving = Counter[str]()
    for pipe, link, carried in zip(live_pipes(inputs), field.links, flows, strict=False):
        pipes[pipe.name] = PipeState(carried, link.pipe.peak_velocity(carried), heads[pipe.start] - heads[pipe.end])
        if detailed:
            leaving[pipe.start if carried > 0 else pipe.end] += abs(carried) > STILL
    power = total(well.power for well in wells.values())
    dividing = [node for node, ways in leaving.items() if ways > 1]
    mass, misclosure = (real(solution.mass_residual), real(solution.head_residual)) if detailed else (None, None)
    return FieldState(
        flow, power, per_volume(power, flow), wells, pumps, pipes, heads, dividing, mass, misclosure, outlets
    )


def static_share(field: WellField, states: Iterable[FieldState]) -> float | None:
    """Of the running pumps' heads, weighted by their flows."""
    outlet, pumps = min(one.level for one in field.exits), field.pumps
    points = [
        (one.flow, one.head, pumps[name][0].level)
        for state in states
        for name, one in state.pumps.items()
        if one.flow and one.head
    ]
    lifted = sum(flow * max(outlet - level, 0.0) for flow, _, level in points)
    return min(lifted / sum(flow * head for flow, head, _ in points), 1.0) if points else None


def shortfall_in_words(pump: WellPump, shortfall: float) -> Text:
    return pump_checks.lacking(solver_pump(pump).curve, shortfall, "m3/h")


def _nothing_delivered(inputs: WellField, pumps: dict[str, PumpState]) -> NoSolutionError:
    lacking = {name: pump.shortfall for name, pump in pumps.items() if pump.shortfall is not None}
    if not lacking and not all(well.pumps for well in inputs.wells):
        return NoSolutionError(Text("no pump is running, and no well has the head to flow by itself"))
    if not lacking:
        return NoSolutionError(Text("no pump is running"))
    nearest = min(lacking, key=lacking.__getitem__)
    return NoSolutionError(
        Text(
            "no pump can lift the water to the outlet: the nearest is {name}, and {lacking}",
            name=nearest,
            lacking=shortfall_in_words(inputs.pumps[nearest][1], lacking[nearest]),
        )
    )
