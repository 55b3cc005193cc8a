"""A well field as an EPANET 2.2 model.

EPANET has no well, so each is written as a chain: a reservoir at the static level, a general-purpose valve (GPV) that
loses the drawdown, the pumps with their risers in parallel, and the line to the well's node. The field is solved first,
since whatever EPANET cannot express is replaced by something that agrees with it at the solved flows.
"""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from wellmath import units
from wellmath.epanet.agreement import FlowPair, largest_gap
from wellmath.epanet.inp_file import MAX_POINTS, InpFile
from wellmath.epanet.listing import Listing
from wellmath.epanet.network import Network
from wellmath.equations import basics, friction
from wellmath.equations.equation import CONSTANTS
from wellmath.equations.replacing import require_unchanged
from wellmath.errors import InputError, NoSolutionError
from wellmath.field.elements import Well
from wellmath.field.inputs import WellField
from wellmath.field.state import FieldState, PumpState, solve_state
from wellmath.files.case import Case
from wellmath.files.writing import publish, written
from wellmath.hydraulics import water
from wellmath.hydraulics.pipes import Pipe, Segment, fixed_resistance
from wellmath.hydraulics.pumps import AnyCurve, PumpCurve, TabulatedCurve
from wellmath.language import tr

TABLE_POINTS = MAX_POINTS - 1
# A drawdown's curve is written up to this well loss, in m.
MAX_WELL_LOSS = 150
# Marks a node whose elevation we had to choose, so that importing the model does not take it for the ground.
ASSUMED = "assumed-elevation"
# EPANET computes in feet: its viscosity is relative to 1.1e-5 ft²/s, and its g is 32.2 ft/s².
EPANET_VISCOSITY = 1.1e-5 * 0.3048**2
EPANET_GRAVITY = 32.2 * 0.3048
# In mm. A well's valves lose only what their curve or setting says, so their bore does not matter.
VALVE_BORE = 300
# EPANET has these laws of its own, or the curves are sampled by their form.
BUILT_IN = (
    basics.DRAWDOWN,
    basics.RORABAUGH_LOSS,
    basics.PIPE_RESISTANCE,
    basics.PUMP_CURVE,
    basics.PUMP_PIECE,
    friction.HAZEN_WILLIAMS,
    friction.DARCY_WEISBACH,
    friction.CHURCHILL,
    friction.REYNOLDS,
    friction.SPECIFIC_RESISTANCE,
)


class _EpanetPipe(NamedTuple):
    """A pipe's length in m, its roughness under the model's friction law, and its minor loss coefficient."""

    length: float
    roughness: float
    minor_loss: float


def _needs_darcy_weisbach(field: WellField) -> bool:
    """Return whether some pipes are given by their roughness, and all others by a fixed specific resistance."""
    pipes: list[Any] = list(field.pipes)
    pipes += [well.line for well in field.wells]
    pipes += [pump.riser for _, pump in field.pumps.values()]
    laws: set[str] = set()
    for pipe in pipes:
        laws.update(segment.law for segment in field.conduit(pipe).segments)
    return laws - {"specific_resistance"} == {"roughness"}


def _straight_flows(curve: TabulatedCurve, working: float) -> np.ndarray:
    """Return the flows at which to write a curve of straight pieces, extended to cover the working flow.

    EPANET shuts a pump left of its first point, and runs on from the last in its own way.
    """
    flows = np.unique(curve.flows)
    if 0 < working < flows[0]:
        flows = np.append(0.0, flows)
    if working > flows[-1]:
        flows = np.append(flows, 1.1 * working)
    if len(flows) == 3:  # a point halfway keeps EPANET from fitting its power law to three
        flows = np.union1d(flows, [flows[:2].mean()])
    return flows


class _Writer:
    """Writes the elements of a solved field into `file`."""

    def __init__(self, field: WellField, state: FieldState) -> None:
        self.field = field
        self.state = state
        self.file = InpFile()
        self.file.note("well")
        self.file.note("no-power")
        self.lowest_wellhead = min(well.level if well.wellhead is None else well.wellhead for well in field.wells)
        # Where the nodes that are being written are put if their elevation is unknown.
        self.assumed_elevation = self.lowest_wellhead
        self.darcy = _needs_darcy_weisbach(field)
        if self.darcy:
            self.file.note("darcy")

    def junction(self, role: str, name: str, elevation: float | None = None, demand: float = 0.0) -> str:
        """Add a junction, and return its ID."""
        if elevation is None:
            self.file.note("elevation")
            self.file.add("TAGS", "NODE", self.file.id(role, name), ASSUMED)
            elevation = np.floor(self.assumed_elevation)
        junction_id = self.file.id(role, name)
        self.file.add("JUNCTIONS", junction_id, elevation, units.from_si(demand, "L/s"), comment=name)
        return junction_id

    def _segment(self, segment: Segment, flow: float) -> _EpanetPipe:
        """Return the pipe that loses as much as a segment; where its law is not the model's, only at this flow."""
        minor = segment.local_loss
        if segment.law in ("specific_resistance", "resistance"):
            self.file.note("fixed")
            minor += segment.coefficient * segment.length / basics.PIPE_RESISTANCE(A=0, l=0, zeta=1, d=segment.diameter)
            length = 0.001
            roughness = 0.001 if self.darcy else 150
        elif self.darcy or segment.law == "hazen_williams":
            length = segment.length
            roughness = max(units.from_si(segment.coefficient, "mm"), 1e-9) if self.darcy else segment.coefficient
        else:
            self.file.note("equivalent")
            flow = max(abs(flow), 1e-5)
            gradient = segment.specific_resistance(flow) * flow**2
            gradient_at_unit_c = friction.HAZEN_WILLIAMS(Q=flow, C_hw=1.0, d=segment.diameter)
            length = segment.length
            roughness = float((gradient_at_unit_c / gradient) ** (1 / friction.HAZEN_WILLIAMS_POWER))
        return _EpanetPipe(length, roughness, minor * EPANET_GRAVITY / CONSTANTS["g"])

    def pipe(self, role: str, name: str, start: str, end: str, pipe: Pipe, flow: float, status: str = "Open") -> None:
        """Add a pipe as a chain of its segments. A pipe with no segment is written as one that loses nothing."""
        segments = pipe.segments or fixed_resistance(0.0).segments
        for number, segment in enumerate(segments, start=1):
            segment_role = f"{role}{number}" if number > 1 else role
            segment_end = end if number == len(segments) else self.junction("joint", f"{role}{number}_{name}")
            length, roughness, minor = self._segment(segment, flow)
            self.file.add(
                "PIPES",
                self.file.id(segment_role, name),
                start,
                segment_end,
                length,
                units.from_si(segment.diameter, "mm"),
                roughness,
                minor,
                status if number == 1 else "Open",
                comment=name,
            )
            start = segment_end

    def _table_points(self, curve: TabulatedCurve, flow: float) -> tuple[np.ndarray, np.ndarray]:
        """Return a table's flows and heads with more points between, keeping only those higher than all that follow."""
        self.file.note("table")
        knots = np.array(curve.flows)
        if 0 < flow < curve.flows[0]:
            knots = np.append(0.0, knots)
        if flow > curve.flows[-1]:
            knots = np.append(knots, 1.1 * flow)
        subdivisions = max(1, (TABLE_POINTS - 1) // (len(knots) - 1))
        flows = np.interp(np.arange((len(knots) - 1) * subdivisions + 1) / subdivisions, np.arange(len(knots)), knots)
        heads = curve.head(flows).round(6)
        highest_from_here = np.maximum.accumulate(heads[::-1])[::-1]
        falling = heads > np.append(highest_from_here[1:], -np.inf)
        if not falling.all():
            self.file.note("hump")
        return flows[falling], heads[falling]

    def _pump_points(self, name: str, curve: AnyCurve, state: PumpState) -> tuple[np.ndarray, np.ndarray]:
        """Return the flows and heads of a falling curve that EPANET will read as this pump's."""
        if isinstance(curve, TabulatedCurve) and curve.straight and (np.diff(curve.heads) < 0).all():
            flows = _straight_flows(curve, state.flow)
            return flows, curve.head(flows)
        if isinstance(curve, TabulatedCurve):
            flows, heads = self._table_points(curve, state.flow)
            error = abs(np.interp(state.flow, flows, heads) - curve.head(state.flow))
            works_on_points = state.flow >= flows[0] and error < 2e-3 * curve.peak_head
            if len(flows) > 3 and (works_on_points or not state.flow):
                return flows, heads
        if isinstance(curve, TabulatedCurve) or 0 < state.flow <= curve.peak_flow:
            self.file.note("rising", name)
            flow = state.flow or curve.peak_flow or curve.flow_at(0.0) / 2
            curve = PumpCurve.from_duty(flow, float(curve.head(flow)))
        # Three points from zero flow make EPANET fit H = A − B·Q^C, which is then this very parabola.
        flows = np.linspace(curve.peak_flow, curve.flow_at(0.0), MAX_POINTS if curve.b else 3)
        if curve.b:
            self.file.note("sampled")
        if curve.b > 0:
            self.file.note("hump")
        return flows, np.maximum(curve.head(flows), 0.0)

    def _drawdown_curve(self, well: Well) -> str:
        """Add the curve of a well's own drawdown, and return its ID."""
        flows = np.array([0.0, 10.0])
        law = well.law
        if law.loss:
            self.file.note("well-loss")
            largest_flow = law.loss_flow * (MAX_WELL_LOSS / law.well_loss(law.loss_flow)) ** (1 / law.exponent)
            flows = np.append(0.0, np.linspace(0.14, 1, MAX_POINTS - 1) ** 2) * min(largest_flow, 1.0)
        return self.file.add_curve("drawdown", well.name, flows, well.own_drawdown(flows, well.interference))

    def _line(self, well: Well, wellhead: str) -> None:
        """Add the line from a wellhead to the well's node, with a flow-control valve (FCV) if the well is throttled."""
        name = well.name
        flow = self.state.wells[name].flow
        line = self.field.conduit(well.line)
        node = self.file.id("node", well.node)
        status = "Open" if well.pumps else "CV"  # a flowing well takes no water back
        if not well.max_flow:
            self.pipe("line", name, wellhead, node, line, flow, status)
            return
        before_valve = self.junction("throttled", name)
        self.pipe("line", name, wellhead, before_valve, line, flow, status)
        after_valve = self.junction("joint", f"throttle_{name}")
        max_flow = units.from_si(well.max_flow, "L/s")
        valve = self.file.id("throttle", name)
        self.file.add("VALVES", valve, before_valve, after_valve, VALVE_BORE, "FCV", max_flow, 0, comment=name)
        # EPANET allows no such valve straight into a reservoir.
        self.pipe("tail", name, after_valve, node, Pipe(), flow)

    def _pumps(self, well: Well, level: str, wellhead: str) -> None:
        """Add a well's pumps and their risers, between the junctions at its water level and at its wellhead."""
        for name, pump in zip(well.pump_names, well.pumps, strict=True):
            self.assumed_elevation = min(self.assumed_elevation, self.state.wells[well.name].dynamic_level)
            state = self.state.pumps[name]
            discharge = self.junction("out", name)
            curve = pump.curve.curve().at_speed(pump.relative_speed)
            flows, heads = self._pump_points(name, curve, state)
            curve_id = self.file.add_curve("curve", name, flows, heads, state.flow)
            self.file.add("PUMPS", self.file.id("pump", name), level, discharge, "HEAD", curve_id, comment=name)
            self.pipe("riser", name, discharge, wellhead, self.field.conduit(pump.riser), state.flow)
            held_by_hump = state.shortfall is not None and curve.peak_flow > 0
            if held_by_hump:
                self.file.note("shut", name)
            if held_by_hump or not pump.running:
                self.file.add("STATUS", self.file.id("pump", name), "Closed")

    def well(self, well: Well) -> None:
        """Add a well: its reservoir, its drawdown valve, its line and its pumps."""
        name = well.name
        state = self.state.wells[name]
        if self.field.aquifer:
            self.file.note("thiem")
        aquifer = self.file.id("aquifer", name)
        self.assumed_elevation = min(state.dynamic_level, self.lowest_wellhead)
        level = self.junction("level", name)
        self.assumed_elevation = min(self.state.heads.get(well.node, state.dynamic_level), self.lowest_wellhead)
        wellhead = self.junction("head", name, well.wellhead) if well.pumps else level

        interference = state.drawdown - well.own_drawdown(state.flow, well.interference)
        self.file.add("RESERVOIRS", aquifer, well.level - interference, comment=name)
        curve_id = self._drawdown_curve(well)
        self.file.add(
            "VALVES", self.file.id("well", name), aquifer, level, VALVE_BORE, "GPV", curve_id, 0, comment=name
        )
        self._line(well, wellhead)
        self._pumps(well, level, wellhead)

    def nodes(self) -> None:
        """Add the field's outlets and the ends of its pipes."""
        field = self.field
        outlets = {outlet.node: outlet for outlet in field.all_outlets}
        listed = {node.name: node for node in field.nodes}
        demands = defaultdict[str, float](float)
        for draw_off in field.draw_offs:
            demands[draw_off.node] += draw_off.flow
        names = list(outlets)
        for pipe in field.pipes:
            names += [pipe.start, pipe.end]

        for name in dict.fromkeys(names):
            node = listed.get(name)
            outlet = outlets.get(name)
            self.assumed_elevation = min(self.state.heads.get(name, self.lowest_wellhead), self.lowest_wellhead)
            if outlet and not outlet.resistance and name not in demands:
                self.file.add("RESERVOIRS", self.file.id("node", name), outlet.level, comment=name)
            else:
                junction = self.junction("node", name, node.elevation if node else None, demands.get(name, 0.0))
                if outlet:
                    reservoir = self.file.id("reservoir", name)
                    self.file.add("RESERVOIRS", reservoir, outlet.level)
                    self.pipe("outlet", name, junction, reservoir, fixed_resistance(outlet.resistance), 0.0)
            if node and node.x is not None and node.y is not None:
                self.file.add("COORDINATES", self.file.id("node", name), node.x, node.y)

    def mains(self) -> None:
        """Add the pipes between the field's nodes."""
        self.assumed_elevation = min(self.lowest_wellhead, *self.state.heads.values())
        for pipe in self.field.pipes:
            start = self.file.id("node", pipe.start)
            end = self.file.id("node", pipe.end)
            status = "CV" if pipe.check_valve else "Open"
            if pipe.closed:
                status = "Closed"
            self.pipe("pipe", pipe.name, start, end, self.field.conduit(pipe), self.state.pipes[pipe.name].flow, status)

    def options(self) -> None:
        """Add the units, the friction law and the solver's settings, for a single steady state."""
        viscosity = (self.field.viscosity or water.VISCOSITY) / EPANET_VISCOSITY
        self.file.add("TIMES", "Duration", "0")
        self.file.add("OPTIONS", "Units", "LPS")
        self.file.add("OPTIONS", "Headloss", "D-W" if self.darcy else "H-W")
        self.file.add("OPTIONS", "Viscosity", f"{viscosity:.6g}")
        self.file.add("OPTIONS", "Trials", "200")
        self.file.add("OPTIONS", "Accuracy", "0.00001")


def _model(field: WellField) -> tuple[InpFile, FieldState]:
    """Solve a field, and return its model with that solution."""
    for law in BUILT_IN:
        require_unchanged(law)
    writer = _Writer(field, solve_state(field))
    writer.nodes()
    writer.mains()
    for well in field.wells:
        writer.well(well)
    writer.options()
    return writer.file, writer.state


def export(field: WellField, title: str) -> tuple[str, list[str]]:
    """Solve a well field, and return it as the text of an EPANET model.

    Parameters
    ----------
    field : WellField
        The field, with its pumps running as the inputs have them.
    title : str
        The model's title.

    Returns
    -------
    text : str
        The .inp file, in L/s and metres. A well's flow in it is that of the valve well_NAME.
    approximations : list of str
        What had to be approximated, in the user's language.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> field = wellmath.load(shipped.design("well-field")).inputs
    >>> text, approximations = export(field, "Example")
    >>> text.splitlines()[:2]
    ['[TITLE]', 'wellmath: Example']
    """
    file, _ = _model(field)
    return file.text(title), file.approximations()


def _flow_pairs(file: InpFile, state: FieldState, listing: Listing, origin: str) -> list[FlowPair]:
    """Solve the model with EPANET, and pair each well's, pump's and pipe's flow with ours."""
    links = Network(listing).links
    states_by_role: dict[str, Mapping[str, Any]] = {"well": state.wells, "pump": state.pumps, "pipe": state.pipes}
    pairs = []
    for role, states in states_by_role.items():
        for name, element in states.items():
            pairs.append(FlowPair(f"{origin}: {name}", name, element.flow, links[file.id(role, name)].flow))
    return pairs


def write(case: Case, model: Path) -> list[str]:
    """Write a well field as an EPANET model, once EPANET has been found to give the same flows.

    Parameters
    ----------
    case : Case
        A loaded well-field file.
    model : pathlib.Path
        The file to write. Its name must end in .inp.

    Returns
    -------
    list of str
        The lines to tell the user: the file's name, the approximations, and the result of the check.

    Raises
    ------
    InputError
        If the name does not end in .inp, or the flows differ by over 1 % of the largest.
    NoSolutionError
        If the field cannot be solved.
    """
    if model.suffix.lower() != ".inp":
        raise InputError(tr("{model}: an EPANET model's name must end in .inp", model=model))
    try:
        file, state = _model(case.inputs)
    except NoSolutionError as error:
        raise NoSolutionError(error.reason, case.origin) from None
    text = file.text(case.title)
    _, agreement = largest_gap(_flow_pairs(file, state, Listing(model, text), case.origin))
    publish({model: text.encode()})
    return written([model], [*file.approximations(), agreement])
