"""The checks and warnings on a solved well field, and what its inputs leave unchecked."""

from collections.abc import Iterable, Iterator

from wellmath.field import pressures, topology
from wellmath.field.elements import Limits, Well, WellPump
from wellmath.field.inputs import WellField
from wellmath.field.state import (
    STILL,
    FieldState,
    PumpState,
    installed,
    shortfall_in_words,
    solver_pump,
    static_submergence,
)
from wellmath.hydraulics.network.field import Pump
from wellmath.language import phrase
from wellmath.limits import protection, pump_checks, well_loss
from wellmath.limits.evaluation import checks_at, in_order
from wellmath.limits.operating import LIMITS, is_siphon
from wellmath.limits.parts import InstalledPump, MainData, NodeData, WellData
from wellmath.limits.points import MainPoint, NodePoint, PumpPoint, WellPoint
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text, first_few

MAX_NAMED = 12
# The ids of the checks whose failure harms a pump or makes the flows impossible, unlike the limits a designer sets.
PHYSICAL = {limit.id for limit in LIMITS if limit.physical} | {"riser-length"}
_FIRST_OF_A_PUMP = (
    "delivers",
    "submergence",
    "riser-length",
    "riser-velocity",
    "pump-range",
    "efficiency-range",
    "pump-fit",
)


def pump_data(
    pump: WellPump, solved: Pump, limits: Limits, casing_bore: float | None, static_submergence: float | None = None
) -> InstalledPump:
    """Return a field's pump as the operating limits take it. `solved` is the same pump as the solver takes it."""
    return InstalledPump(
        drive=pump,
        curve=solved.curve,
        speed=pump.relative_speed,
        casing_bore=casing_bore,
        static_submergence=static_submergence,
        min_submergence=limits.min_submergence,
        riser=solved.riser,
        max_velocity=limits.max_velocity,
    )


def well_data(inputs: WellField, well: Well) -> WellData:
    """Return a field's well as the operating limits take it."""
    return WellData(well.name, well.max_drawdown, inputs.conduit(well.line), well.wellhead, inputs.limits.max_velocity)


def node_data(inputs: WellField, names: Iterable[str]) -> list[NodeData]:
    """Return the named nodes as the operating limits take them: first those that the inputs list, in their order."""
    names = dict.fromkeys(names)
    listed = [NodeData(node.name, node.elevation) for node in inputs.nodes if node.name in names]
    listed_names = {node.name for node in listed}
    return listed + [NodeData(name, None) for name in names if name not in listed_names]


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
) -> list[Check]:
    """Return the checks of one running pump.

    Parameters
    ----------
    pump : WellPump
        The pump, with its riser.
    flow : float
        In m³/s.
    submergence : float or None
        The depth of water over the running pump, in m; None if it is unknown.
    limits : Limits
        The field's greatest velocity and least submergence.
    subject : Text or str
        The pump's name in the checks.
    casing_bore : float, optional
        In m. Without it the cooling of the motor is not checked.
    shut_in : bool
        Whether a shut valve in the mains stops the pump's water.
    """
    solved = solver_pump(pump)
    part = pump_data(pump, solved, limits, casing_bore)
    point = PumpPoint(part, flow, solved.curve.head(flow), submergence, shut_in=shut_in)
    all_checks = checks_at(point, subject)
    all_checks += _riser_length(pump, subject)
    all_checks += pump_checks.fit(pump.curve, subject)
    return in_order(all_checks, _FIRST_OF_A_PUMP)


def _of_pumps(inputs: WellField, state: FieldState) -> Iterator[Check]:
    for name, (well, pump) in inputs.pumps.items():
        point = state.pumps[name]
        if pump.running:
            yield from of_pump(
                pump, point.flow, point.submergence, inputs.limits, name, well.casing_bore, point.shut_in
            )
        elif pump.available and inputs.demand:
            yield from _riser_length(pump, name)


def _well_point(inputs: WellField, state: FieldState, well: Well) -> WellPoint:
    well_state = state.wells[well.name]
    return WellPoint(well_data(inputs, well), well_state.flow, well_state.drawdown, state.heads.get(well.node))


def _of_wells(inputs: WellField, state: FieldState) -> list[Check]:
    all_checks = []
    for well in inputs.wells:
        all_checks += checks_at(_well_point(inputs, state, well), well.name)
    return in_order(all_checks, ["vacuum"])


def checks(inputs: WellField, state: FieldState) -> Iterator[Check]:
    """Yield the checks of a solved field: its pumps, pressure ratings, wells, mains and nodes, in that order."""
    yield from _of_pumps(inputs, state)
    yield from pressures.checks(inputs)
    yield from _of_wells(inputs, state)
    for pipe in inputs.pipes:
        main = MainData(pipe.start, pipe.end, inputs.limits.max_velocity)
        pipe_state = state.pipes[pipe.name]
        yield from checks_at(MainPoint(main, pipe_state.flow, pipe_state.velocity), pipe.name)
    for node in node_data(inputs, state.heads):
        yield from checks_at(NodePoint(node, state.heads[node.name]), node.name)


def _warnings_of_pump(name: str, pump: WellPump, state: PumpState) -> Iterator[Text]:
    yield from pump_checks.doubts(pump.curve, name)
    yield from pump_checks.far_from_best(pump, state.flow, name, pump.relative_speed)
    if state.flow and state.power is None:
        yield from installed(pump).unknown_power(state.flow, name)
    if state.shut_in:
        yield Text("Pump {name} works against a shut valve and delivers nothing.", name=name)
    if state.shortfall is not None:
        words = phrase("Pump {name} cannot open its check valve and delivers nothing: {lacking}.")
        if state.head is None:
            words = phrase("Pump {name} is taken to deliver nothing: {lacking}.")
        yield Text(words, name=name, lacking=shortfall_in_words(pump, state.shortfall))
    if not state.starts_from_rest:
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
    """Yield the warnings on a solved field's pumps, wells, outlets and dead ends."""
    for name, (_, pump) in inputs.pumps.items():
        yield from _warnings_of_pump(name, pump, state.pumps[name])
    siphons = [well.name for well in inputs.wells if is_siphon(_well_point(inputs, state, well))]
    if siphons:
        yield Text(
            "The pressure is below atmospheric at the wellhead of {names}; the flows hold only while the pipe stays "
            "full.",
            names=siphons,
        )
    for well in inputs.wells:
        yield from _warnings_of_well(state, well)
    for node, outlet in state.outlets.items():
        if outlet.flow < -STILL:
            words = phrase("Outlet {node} feeds {flow} back into the mains; its level will fall.")
            yield Text(words, node=node, flow=Amount(-outlet.flow, "m3/h", 3))
    yield from _warning_of_dead_ends(inputs, state)


def _warning_of_dead_ends(inputs: WellField, state: FieldState) -> Iterator[Text]:
    # A town's network has hundreds of dead ends, and its list of nodes leaves no room for a misspelling.
    if inputs.nodes and inputs.draw_offs:
        return
    used = list(state.outlets)
    used += [well.node for well in inputs.wells]
    used += [draw_off.node for draw_off in inputs.draw_offs]
    ends = topology.dead_ends(used, inputs.pipes)
    if ends:
        yield Text("Dead ends with no well: {nodes}. If that is not meant, a node's name is misspelt.", nodes=ends)


def _warnings_of_well(state: FieldState, well: Well) -> Iterator[Text]:
    well_state = state.wells[well.name]
    head = state.heads.get(well.node)
    yield from well_loss.warnings(well, well_state.flow, well.name)
    if head is None or well_state.flow:
        return
    if not well.pumps:
        words = phrase("Well {name} does not flow: the head at its node is {head} above its level.")
        yield Text(words, name=well.name, head=Amount(head - well_state.dynamic_level, "m", 3))
    elif not well.runs and well_state.dynamic_level > head:
        words = phrase("Well {name} is idle but would flow by itself; it is taken as valved off.")
        yield Text(words, name=well.name)


def _naming(words: str, names: list[str]) -> Iterator[Text]:
    if names:
        yield Text(words, names=first_few(names, MAX_NAMED))


def not_checked(inputs: WellField) -> Iterator[Text]:
    """Yield a remark for each kind of check that the field's inputs do not allow, naming the parts concerned."""
    available = {}
    without_depth = []
    without_riser = []
    for name, (well, pump) in inputs.pumps.items():
        if not pump.available:
            continue
        available[name] = installed(pump, well.casing_bore)
        if static_submergence(pump, well) is None:
            without_depth.append(name)
        if not pump.riser:
            without_riser.append(name)
    without_line = [well.name for well in inputs.wells if not well.line]
    without_wellhead = [well.name for well in inputs.wells if well.wellhead is None]
    at_fixed_level = [well.name for well in inputs.wells if well.fixed_level]
    with_elevation = {node.name for node in inputs.nodes if node.elevation is not None}
    without_elevation = sorted({draw_off.node for draw_off in inputs.draw_offs} - with_elevation)

    words = phrase("That the pumps stay under water, which needs a wellhead and a depth or riser: {names}.")
    yield from _naming(words, without_depth)
    yield from _naming(phrase("Velocity in the risers, whose loss is left out too: {names}."), without_riser)
    yield from _naming(phrase("Velocity in the lines, whose loss is left out too: {names}."), without_line)
    yield from _naming(phrase("Vacuum at the wellheads, whose elevations are not given: {names}."), without_wellhead)
    yield from _naming(phrase("The aquifer's drawdown, since the level is given as fixed: {names}."), at_fixed_level)
    yield from _naming(phrase("Pressure at the draw-offs, whose nodes have no elevation: {names}."), without_elevation)
    yield from protection.not_checked(available, pressures.ratings(inputs))
    yield from pressures.not_checked(inputs)
