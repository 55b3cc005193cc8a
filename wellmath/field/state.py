"""The steady hydraulic state of a well field.

`field_of` translates a field's model into the network solver's terms. `solve_state` runs the solver, and returns its
arrays as results by name: for each pump, well, pipe and outlet. Any number here may be a `Batch`, so a choice between
numbers is made with `where`, which keeps the batch whole.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from wellmath.batch import real, rows, smallest, where
from wellmath.equations import Equation, basics
from wellmath.errors import NoSolutionError
from wellmath.field.elements import Main, WellPump
from wellmath.field.elements import Well as GivenWell
from wellmath.field.inputs import WellField
from wellmath.field.model import FieldModel, as_model, earlier_drawdown_in
from wellmath.hydraulics.network import Network, Solution
from wellmath.hydraulics.network.field import Field, Link, Pump, Well
from wellmath.hydraulics.pipes import Pipe, fixed_resistance
from wellmath.hydraulics.pumps import AnyCurve
from wellmath.limits import pump_checks, well_loss
from wellmath.limits.parts import InstalledPump
from wellmath.schema.pumps import NO_EFFICIENCY
from wellmath.study.outcome import total
from wellmath.text import Text

# A flow under this, in m³/s, has no direction worth showing.
STILL = 1e-7
# A pump that delivers nothing and lacks less head than this, in m, has filled a closed pipe to its own shut-off head.
SHUT_IN_TOLERANCE = 1e-3
# Several outlets drain to this one nameless node.
_COMMON_OUTLET = ""


@dataclass(frozen=True)
class PumpState:
    """The operating point of a pump.

    Attributes
    ----------
    running : bool
        Whether the pump is switched on.
    flow : float
        The flow, m³/s.
    head : float or None
        The head on the pump's curve, m. It is None if the pump is off, or delivers nothing and has no known shut-off
        head.
    shortfall : float or None
        For a running pump that delivers nothing, the head that it lacks at the least flow on its known curve, m.
    efficiency : float or None
        The pump's efficiency as a fraction, where it is known.
    power : float or None
        The electric power, W, where it is known.
    submergence : float or None
        The depth of the pump below the dynamic level, m, if the depths are given.
    starts_from_rest : bool or None
        Whether the pump could open its check valve against the other pumps. It is None if that was not calculated.
    shut_in : bool
        Whether the pump has enough head, but a valve in the mains stops its water.
    """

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
    """The flow, the level and the power of a well.

    Attributes
    ----------
    flow : float
        The flow of all the well's pumps, m³/s.
    drawdown : float
        The drawdown, with the interference of the other wells, m.
    dynamic_depth : float or None
        The depth of the water below the wellhead, m, if the wellhead is given.
    dynamic_level : float
        The elevation of the water in the well, m.
    power : float or None
        The electric power of the well's pumps, W, where it is known.
    specific_energy : float or None
        The electric energy per volume of water, J/m³.
    efficiency : float or None
        The efficiency of the well as a fraction, if its well loss is known.
    valve_head : float
        The head lost in the well's throttle, m.
    valve_power : float or None
        The electric power that is spent on that head, W. It is None without a throttle.
    """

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
    """The flow at an outlet (m³/s, positive leaving the field) and the head there (m)."""

    flow: float
    head: float


@dataclass(frozen=True)
class PipeState:
    """The flow (m³/s), the greatest velocity (m/s) and the head loss (m) of a main.

    The flow and the loss are positive from the pipe's start to its end. A closed or cut-off pipe has no `head_loss`.
    """

    flow: float
    velocity: float
    head_loss: float | None


@dataclass(frozen=True)
class FieldState:
    """The steady state of a whole field.

    Attributes
    ----------
    total_flow : float
        The flow of all the wells, m³/s.
    power : float or None
        The electric power of all the pumps, W, where it is known.
    specific_energy : float or None
        The electric energy per volume of water, J/m³.
    wells, pumps, pipes : dict
        The state of each well, pump and main, by name.
    heads : dict of str to float
        The head at each node as an elevation, m. Nodes that closed pipes cut off are left out.
    dividing_nodes : list of str
        The nodes that the flow leaves by two or more pipes.
    mass_residual, head_residual : float or None
        The solver's greatest errors in continuity, m³/s, and in head, m.
    outlets : dict of str to OutletState
        The state of each outlet, by its node.
    """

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
    """Return the open mains that are connected to an outlet, in the order of the solver's links."""
    open_nodes = inputs.open_nodes
    return [pipe for pipe in inputs.pipes if not pipe.closed and pipe.start in open_nodes]


def running_curve(pump: WellPump) -> AnyCurve:
    """Return the pump's head curve at the speed that the file gives it."""
    return pump.curve.curve().at_speed(pump.relative_speed)


def solver_pump(pump: WellPump, inputs: WellField | None = None) -> Pump:
    """Return a pump with its riser as the solver takes it. Without `inputs`, the water has the default viscosity."""
    if inputs:
        riser = inputs.conduit(pump.riser)
    elif pump.riser:
        riser = pump.riser.pipe()
    else:
        riser = Pipe()
    return Pump(running_curve(pump), riser, pump.running)


def installed(pump: WellPump, casing_bore: float | None = None) -> InstalledPump:
    """Return a pump as its operating limits see it: at its given speed, in a casing of this bore (m)."""
    return InstalledPump(pump, running_curve(pump), pump.relative_speed, casing_bore)


def pump_depth(pump: WellPump) -> float | None:
    """Return the pump setting depth in m, which is at most the length of the riser, or None if neither is given."""
    if not pump.riser:
        return pump.depth
    riser_length = pump.riser.pipe().length
    if pump.depth is None:
        return riser_length
    return smallest(pump.depth, riser_length)


def static_submergence(pump: WellPump, well: GivenWell) -> float | None:
    """Return the pump's submergence below the static level in m, or None if either depth is unknown."""
    setting_depth = pump_depth(pump)
    static_depth = well.depth_to_water
    if setting_depth is None or static_depth is None:
        return None
    return setting_depth - static_depth


def solver_well(inputs: WellField, well: GivenWell, opened: set[str]) -> Well:
    """Return a well of a field as the solver takes it. `opened` is `inputs.open_nodes`, found once for all wells."""
    law = well.law
    return Well(
        # A well that is cut off is stopped, so it makes no difference where it stands.
        node=well.node if well.node in opened else inputs.all_outlets[0].node,
        static_level=well.level,
        specific_capacity=law.capacity,
        line=inputs.conduit(well.line),
        pumps=tuple(solver_pump(pump, inputs) for pump in well.pumps),
        interference=well.interference,
        well_loss=law.loss,
        max_flow=well.max_flow,
        loss_exponent=law.exponent,
        loss_flow=law.loss_flow,
        lowered=earlier_drawdown_in(inputs, well),
    )


def field_of(inputs: WellField, drawdown: Equation = basics.DRAWDOWN) -> Field:
    """Return a well field as the network solver takes it.

    Parameters
    ----------
    inputs : WellField
        The validated inputs of a well-field case, or a model built from them. For plain inputs, the model of the start
        of operation is built here, which fits the aquifer's pumping test if the file names one.
    drawdown : Equation, optional
        The law of a well's own drawdown, in its flow Q, its specific capacity q and its interference factor eta.

    Returns
    -------
    wellmath.hydraulics.network.field.Field
        The wells, the open mains, the outlet and the response matrix, in SI units.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> from wellmath.hydraulics.network import Network
    >>> field = field_of(wellmath.load(shipped.paper("well-field")).inputs)
    >>> flows = Network(field).solve().well_flow  # m³/s, as [well, scenario]
    >>> round(float(flows.sum()) * 3600)
    564
    """
    model = as_model(inputs)
    open_nodes = model.open_nodes
    wells = tuple(solver_well(model, well, open_nodes) for well in model.wells)
    links = [Link(pipe.start, pipe.end, model.conduit(pipe), bool(pipe.check_valve)) for pipe in live_pipes(model)]
    draw_offs = tuple((draw_off.node, draw_off.flow) for draw_off in model.draw_offs)

    first_outlet = model.all_outlets[0]
    outlet_node = first_outlet.node
    outlet_resistance = first_outlet.resistance
    if len(model.all_outlets) > 1:
        # Each outlet becomes a link with its own resistance and its own difference of level.
        for outlet in model.all_outlets:
            step = outlet.level - first_outlet.level
            links.append(Link(outlet.node, _COMMON_OUTLET, fixed_resistance(outlet.resistance), step=step))
        outlet_node = _COMMON_OUTLET
        outlet_resistance = 0.0
    return Field(
        wells=wells,
        links=tuple(links),
        outlet=outlet_node,
        outlet_head=first_outlet.level,
        outlet_resistance=outlet_resistance,
        coupling=model.coupling(),
        drawdown=drawdown,
        draw_offs=draw_offs,
    )


def specific_energy(power: float | None, flow: float) -> float | None:
    """Return the energy per volume in J/m³, from a power in W and a flow in m³/s, or None without both."""
    if power is None:
        return None
    nonzero_flow = where(flow > 0, flow, 1.0)
    return where(flow > 0, basics.SPECIFIC_POWER(P_e=power, Q=nonzero_flow), None)


def _pump_state(pump: WellPump, curve: AnyCurve, flow: float, head: float, submergence: float | None) -> PumpState:
    efficiency = None
    power = None
    if pump.has_efficiency:
        efficiency = real(pump.efficiency_at(flow, pump.relative_speed))
        # A pump that churns behind its check valve draws a power that its efficiency does not tell.
        power_is_known = (flow > 0) & (head > 0) & (efficiency > NO_EFFICIENCY)
        power_is_known &= InstalledPump(pump, curve, pump.relative_speed).power_is_known(flow)
        efficiency = where(power_is_known, efficiency, None)
        power = where(power_is_known, real(pump.electric_power(flow, head, pump.relative_speed)), None)
    if pump.running:
        off_known_curve = (flow == 0) & (curve.first_flow > 0)
        known_head = where(off_known_curve, None, head)
    else:
        known_head = None
        power = 0.0
    return PumpState(
        running=pump.running,
        flow=flow,
        head=known_head,
        shortfall=None,
        efficiency=efficiency,
        power=power,
        submergence=submergence,
        starts_from_rest=None,
    )


def _pump_states(model: FieldModel, curves: list[AnyCurve], solution: Solution) -> dict[str, PumpState]:
    drawdowns = dict(zip([well.name for well in model.wells], rows(solution.drawdown), strict=True))
    flows = rows(solution.pump_flow)
    heads = rows(solution.pump_head)
    states = {}
    for index, (name, (well, pump)) in enumerate(model.pumps.items()):
        submergence = static_submergence(pump, well)
        if submergence is not None:
            submergence = submergence - drawdowns[well.name]
        states[name] = _pump_state(pump, curves[index], flows[index], heads[index], submergence)
    return states


def _with_diagnosis(
    pumps: dict[str, PumpState], curves: list[AnyCurve], network: Network, solution: Solution
) -> dict[str, PumpState]:
    """Add to each pump's state why it delivers nothing, and whether it could start against the other pumps."""
    cannot_start = network.cannot_start(solution) if solution.pump_flow.any() else []
    diagnosed = {}
    for index, (name, pump) in enumerate(pumps.items()):
        shortfall = None
        shut_in = False
        if pump.running and pump.flow == 0:
            shortfall = real(solution.head_shortfall[index])
            shut_in = bool(shortfall < SHUT_IN_TOLERANCE and solution.holds_a_valve)
            if shut_in:
                shortfall = None
            elif curves[index].first_flow:
                shortfall = network.shortfall(solution, index)
        starts_from_rest = index not in cannot_start
        diagnosed[name] = replace(pump, shortfall=shortfall, starts_from_rest=starts_from_rest, shut_in=shut_in)
    return diagnosed


def _throttle_power(pump: PumpState, valve_head: float) -> float | None:
    """Return the part of a pump's power that is spent on the head lost in the throttle."""
    if pump.power is None or pump.head is None:
        return pump.power
    return pump.power * valve_head / pump.head


def _well_state(well: GivenWell, pumps: list[PumpState], flow: float, drawdown: float, valve_head: float) -> WellState:
    power = total(pump.power for pump in pumps)
    static_depth = well.depth_to_water
    valve_power = None
    if well.max_flow is not None:
        valve_power = total(_throttle_power(pump, valve_head) for pump in pumps)
    return WellState(
        flow=flow,
        drawdown=drawdown,
        dynamic_depth=None if static_depth is None else static_depth + drawdown,
        dynamic_level=well.level - drawdown,
        power=power,
        specific_energy=specific_energy(power, flow),
        efficiency=well_loss.efficiency(well, flow, drawdown),
        valve_head=valve_head,
        valve_power=valve_power,
    )


def _well_states(model: FieldModel, pumps: dict[str, PumpState], solution: Solution) -> dict[str, WellState]:
    flows = rows(solution.well_flow)
    drawdowns = rows(solution.drawdown)
    valve_heads = rows(solution.valve_head)
    states = {}
    for index, well in enumerate(model.wells):
        pumps_in_well = [pumps[name] for name in well.pump_names]
        states[well.name] = _well_state(well, pumps_in_well, flows[index], drawdowns[index], valve_heads[index])
    return states


def _pipe_states(
    model: FieldModel, field: Field, link_flows: list[float], heads: dict[str, float]
) -> dict[str, PipeState]:
    states = {pipe.name: PipeState(0.0, 0.0, None) for pipe in model.pipes}
    # The links of several outlets come after those of the mains.
    for pipe, link, flow in zip(live_pipes(model), field.links, link_flows, strict=False):
        states[pipe.name] = PipeState(flow, link.pipe.peak_velocity(flow), heads[pipe.start] - heads[pipe.end])
    return states


def _outlet_states(
    model: FieldModel, total_flow: float, link_flows: list[float], heads: dict[str, float]
) -> dict[str, OutletState]:
    outlets = model.all_outlets
    if len(outlets) > 1:
        flows = link_flows[-len(outlets) :]
    else:
        flows = [total_flow - sum(draw_off.flow for draw_off in model.draw_offs)]
    return {outlet.node: OutletState(flow, heads[outlet.node]) for outlet, flow in zip(outlets, flows, strict=True)}


def _dividing_nodes(field: Field, link_flows: list[float]) -> list[str]:
    pipes_leaving: dict[str, int] = {}
    for link, flow in zip(field.links, link_flows, strict=True):
        if link.end == _COMMON_OUTLET:
            continue
        upstream_node = link.start if flow > 0 else link.end
        pipes_leaving.setdefault(upstream_node, 0)
        if abs(flow) > STILL:
            pipes_leaving[upstream_node] += 1
    return [node for node, count in pipes_leaving.items() if count > 1]


def solve_state(inputs: WellField, even_if_dry: bool = False, detailed: bool = True) -> FieldState:
    """Solve the steady flow in a well field, with the pumps that are marked as running.

    Parameters
    ----------
    inputs : WellField
        A model from `build_model`, or plain inputs, which are solved for the start of operation.
    even_if_dry : bool, optional
        Return the state of a field that delivers nothing, instead of raising an error.
    detailed : bool, optional
        Also calculate what only a report shows: the dividing nodes, the residuals, why a pump delivers nothing, and
        whether each pump could start. A batch needs False.

    Returns
    -------
    FieldState
        The flows, heads and powers, in SI units.

    Raises
    ------
    NoSolutionError
        If a draw-off cannot be supplied, or if the field delivers nothing and no pump is shut in.
    """
    model = as_model(inputs)
    field = field_of(model)
    network = Network(field)
    solution = network.solve()
    if not real(solution.supplied):
        raise NoSolutionError(Text("check valves, throttles or stopped pumps keep a draw-off from the water it needs"))

    curves = []
    for well in field.wells:
        curves += [pump.curve for pump in well.pumps]
    pumps = _pump_states(model, curves, solution)
    total_flow = real(solution.well_flow.sum(axis=0))
    if detailed or not total_flow:
        pumps = _with_diagnosis(pumps, curves, network, solution)
    if not (total_flow or even_if_dry) and not any(pump.shut_in for pump in pumps.values()):
        raise _nothing_delivered(model, pumps)

    wells = _well_states(model, pumps, solution)
    power = total(well.power for well in wells.values())
    heads = {node: real(head) for node, head in solution.node_head.items() if node != _COMMON_OUTLET}
    link_flows = rows(solution.link_flow)
    state = FieldState(
        total_flow=total_flow,
        power=power,
        specific_energy=specific_energy(power, total_flow),
        wells=wells,
        pumps=pumps,
        pipes=_pipe_states(model, field, link_flows, heads),
        heads=heads,
        dividing_nodes=[],
        mass_residual=None,
        head_residual=None,
        outlets=_outlet_states(model, total_flow, link_flows, heads),
    )
    if not detailed:
        return state
    return replace(
        state,
        dividing_nodes=_dividing_nodes(field, link_flows),
        mass_residual=real(solution.mass_residual),
        head_residual=real(solution.head_residual),
    )


def static_share(field: WellField, states: Iterable[FieldState]) -> float | None:
    """Return the fraction of the pumps' head that is static lift, from the static level to the lowest outlet.

    The pumps that deliver in these states are weighted by their flows. If none delivers, the result is None.
    """
    outlet_level = min(outlet.level for outlet in field.all_outlets)
    pumps = field.pumps
    weighted_lifts = []
    weighted_heads = []
    for state in states:
        for name, pump in state.pumps.items():
            if pump.flow and pump.head:
                well, _ = pumps[name]
                weighted_lifts.append(pump.flow * max(outlet_level - well.level, 0.0))
                weighted_heads.append(pump.flow * pump.head)
    if not weighted_heads:
        return None
    return min(sum(weighted_lifts) / sum(weighted_heads), 1.0)


def shortfall_in_words(pump: WellPump, shortfall: float) -> Text:
    """Return a clause that says how much head (m) a pump lacks."""
    return pump_checks.lacking(running_curve(pump), shortfall, "m3/h")


def _nothing_delivered(inputs: WellField, pumps: dict[str, PumpState]) -> NoSolutionError:
    shortfalls = {name: pump.shortfall for name, pump in pumps.items() if pump.shortfall is not None}
    if not shortfalls:
        if all(well.pumps for well in inputs.wells):
            return NoSolutionError(Text("no pump is running"))
        return NoSolutionError(Text("no pump is running, and no well has the head to flow by itself"))
    nearest = min(shortfalls, key=lambda name: shortfalls[name])
    _, nearest_pump = inputs.pumps[nearest]
    return NoSolutionError(
        Text(
            "no pump can lift the water to the outlet: the nearest is {name}, and {lacking}",
            name=nearest,
            lacking=shortfall_in_words(nearest_pump, shortfalls[nearest]),
        )
    )
