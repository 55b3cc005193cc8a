"""The field's energy balance at given flows: what Newton's method drives to zero.

The unknowns are the flow of each pump, then of each chord; continuity gives every other flow. Every array has a
row for each element and a column for each scenario.
"""

from copy import copy
from dataclasses import dataclass, fields, replace
from functools import lru_cache, reduce
from typing import Any, Self

import numpy as np

from wellmath.batch import columns, smallest, stacked
from wellmath.equations import Equation, basics, well_field
from wellmath.equations.replacing import current, require_unchanged
from wellmath.hydraulics.network.curves import CurveTable
from wellmath.hydraulics.network.field import Field, Pump, Well
from wellmath.hydraulics.network.losses import LossTables
from wellmath.hydraulics.network.tree import Tree, matrix, reach
from wellmath.hydraulics.network.valves import Valves
from wellmath.hydraulics.pipes import CREEPING_FLOW, Pipe, fixed_resistance
from wellmath.hydraulics.pumps import no_pump

# In m³/s: from rest to more than any well gives.
_ALL_FLOWS = np.geomspace(1e-12, 1.0, 25).tolist()
# In s/m². With less, a flowing well would start from an endless flow.
MIN_DRAWDOWN_SLOPE = 1e-2
# In m/s. A first guess takes each main's loss as linear, with its slope at this velocity.
TYPICAL_VELOCITY = 0.3


@lru_cache(maxsize=32)
def _slope_of(drawdown: Equation) -> Equation:
    return drawdown.derivative(basics.Q)


@dataclass
class State:
    """The misclosures of head at some flows, and the slopes of head against flow there.

    `residual` is the head needed less the head supplied for a pump, and the loop's misclosure for a chord, in m. The
    slopes are in s/m²: of each riser's loss less its pump's head, of each well's drawdown and line, and of each link.
    """

    flow: np.ndarray
    residual: np.ndarray
    pump_slope: np.ndarray
    well_slope: np.ndarray
    link_slope: np.ndarray

    def columns(self, chosen: np.ndarray) -> Self:
        """The state in some of its scenarios."""
        return type(self)(*(getattr(self, part.name)[:, chosen] for part in fields(self)))

    def overwrite(self, chosen: np.ndarray, other: Self) -> None:
        """Put another state in place of the chosen scenarios."""
        for part in fields(self):
            getattr(self, part.name)[:, chosen] = getattr(other, part.name)


def _connected_tree(field: Field) -> Tree:
    """The field's spanning tree. Raises ValueError if it does not reach every node."""
    ends = [(link.start, link.end) for link in field.links]
    nodes = {well.node for well in field.wells} | {node for node, _ in field.draw_offs}
    for pair in ends:
        nodes.update(pair)
    unconnected = sorted(nodes - reach(field.outlet, ends).keys())
    if unconnected:
        raise ValueError(f"nodes not connected to the outlet: {', '.join(unconnected)}")
    return Tree(field.outlet, ends)


def _drawdown_values(wells: tuple[Well, ...]) -> dict[str, np.ndarray]:
    """The values of the symbols in the equations of drawdown, with a row for each well; and any earlier lowering."""
    values = {
        "q": stacked([well.specific_capacity for well in wells]),
        "eta": stacked([well.interference for well in wells]),
        "C_w": stacked([well.well_loss for well in wells]),
        "P": stacked([well.loss_exponent for well in wells]),
        "Q_t": stacked([well.loss_flow for well in wells]),
    }
    lowered = stacked([well.lowered for well in wells])
    if lowered.any():
        values["lowered"] = lowered
    return values


def _summed_into_rows(values: np.ndarray, rows: Any, row_count: int) -> np.ndarray | None:
    """A table with each row of `values` added into its row of `rows`; None if all the values are zero."""
    if not values.any():
        return None
    table = np.zeros((row_count, values.shape[1]))
    np.add.at(table, rows, values)
    return table


def _narrowest_bore(pipe: Pipe) -> Any:
    """The smallest bore among a pipe's segments, in m; 10 m if it has none."""
    return smallest(*(segment.diameter for segment in pipe.segments), 10.0)


class Balance:
    """A field in tables, from which the misclosures of head and their slopes are evaluated at any flows.

    Attributes
    ----------
    pumps, real_pumps : int
        The number of pumps with and without the flowing wells, each of which counts as a pump with no head. Those come
        after all the real pumps.
    wells, nodes, valves, unknowns, scenarios : int
        The numbers of wells, of nodes, of check valves and throttles, of pumps and chords, and of scenarios.
    steps, drawn : ndarray or None
        The fall of head at rest along each link, in m, and the draw-off at each node, in m³/s; None if all are zero.
    stiff : bool
        Whether any valve acts as a spring. See `settling`.
    slack : float
        A misclosure of the loops, in m, that is accepted in place of the usual tolerance.
    """

    def __init__(self, field: Field) -> None:
        require_unchanged(well_field.PUMP_BALANCE)
        self.field = field
        self.replacements = current()
        self.tree = _connected_tree(field)
        self.wells = len(field.wells)
        self.nodes = len(self.tree.nodes)
        pumps = self._add_pumps()
        self.unknowns = self.pumps + len(self.tree.chords)
        self._add_wells()
        self._add_pipes(pumps)
        self._add_boundaries()
        self._add_valves()
        self.stiff = False
        self.slack = 0.0

        tables = [*self._aquifer.values(), self.throttles.limit, self.coupling, self.steps, self.drawn]
        widths = [table.shape[-1] for table in tables if table is not None]
        self.scenarios = max(self.curves.scenarios, self.pipes.scenarios, *widths)

    def _add_pumps(self) -> list[Pump]:
        """Tabulate the pumps, and return them in the order of their rows."""
        pumps: list[Pump] = []
        well_of_pump = []
        for index, well in enumerate(self.field.wells):
            pumps += well.pumps
            well_of_pump += [index] * len(well.pumps)
        self.real_pumps = len(pumps)
        self.running = stacked([pump.running for pump in pumps], bool)
        for index, well in enumerate(self.field.wells):
            if not well.pumps:
                pumps.append(Pump(no_pump(), Pipe()))
                well_of_pump.append(index)
        self.pumps = len(pumps)
        self.well_of_pump = np.array(well_of_pump)
        self._single_pumps = np.array_equal(self.well_of_pump, np.arange(self.wells))
        self._pumps_into_wells = matrix(self.well_of_pump, range(self.pumps), (self.wells, self.pumps))
        self.curves = CurveTable([pump.curve for pump in pumps])
        return pumps

    def _add_wells(self) -> None:
        """Tabulate the wells' nodes, levels and laws of drawdown."""
        field = self.field
        self.node_of_well = np.array([self.tree.number[well.node] for well in field.wells])
        self.wells_into_nodes = matrix(self.node_of_well, range(self.wells), (self.nodes, self.wells))
        self.static_levels = stacked([well.static_level for well in field.wells])
        self.coupling = None if field.coupling is None else np.atleast_3d(field.coupling)
        self._aquifer = _drawdown_values(field.wells)
        self._well_loss = None
        if self._aquifer["C_w"].any():
            self._well_loss = basics.WELL_LOSS if (self._aquifer["P"] == 2).all() else basics.RORABAUGH_LOSS
        self._drawdown_slope = _slope_of(field.drawdown)
        self._users_law = field.drawdown.now is not basics.DRAWDOWN
        self.drawdown_slope_at_rest = self.to_pumps(self._least_drawdown_slope() + np.zeros((self.wells, 1)))

    def _add_pipes(self, pumps: list[Pump]) -> None:
        """Tabulate the risers, the wells' lines, the outlet's resistance and the mains."""
        field = self.field
        risers = [pump.riser for pump in pumps]
        lines = [well.line for well in field.wells]
        mains = [field.links[index].pipe for index in self.tree.branches + self.tree.chords]
        self.pipes = LossTables(risers, lines, [fixed_resistance(field.outlet_resistance)], mains)
        bores = stacked([_narrowest_bore(pipe) for pipe in mains])
        typical_flow = basics.CONTINUITY(omega=basics.AREA(d=bores), v=TYPICAL_VELOCITY)
        _, self.typical_slope = self.pipes.of_last(typical_flow)

    def _add_boundaries(self) -> None:
        """Tabulate the outlet's head, the steps of head to further outlets, and the draw-offs."""
        field, tree = self.field, self.tree
        self.outlet_head = stacked([field.outlet_head])
        steps = tree.direction * stacked([link.step for link in field.links])
        self.steps = _summed_into_rows(steps, tree.row, len(field.links) + 1)
        nodes = [tree.number[node] for node, _ in field.draw_offs]
        self.drawn = _summed_into_rows(stacked([flow for _, flow in field.draw_offs]), nodes, self.nodes)

    def _add_valves(self) -> None:
        """Tabulate the check valves in the links and the throttles in the wells' lines."""
        field, tree = self.field, self.tree
        one_way = np.flatnonzero([link.check_valve for link in field.links])
        self.check_valves = Valves(tree.row[one_way], sign=-tree.direction[one_way], limit=np.zeros((1, 1)))
        throttled = [index for index, well in enumerate(field.wells) if well.max_flow is not None]
        limits = stacked([field.wells[index].max_flow for index in throttled])
        self.throttles = Valves(np.array(throttled, dtype=int), sign=np.ones((1, 1)), limit=limits)
        self.valves = len(one_way) + len(throttled)

    def _least_drawdown_slope(self) -> Any:
        """The smallest slope of each well's drawdown. Our law has one slope; a user's may be least at any flow."""
        if not self._users_law:
            return self._drawdown_slope(Q=np.full((self.wells, 1), _ALL_FLOWS[0]), **self._aquifer)
        slopes = (self._drawdown_slope(Q=np.full((self.wells, 1), flow), **self._aquifer) for flow in _ALL_FLOWS)
        return np.fmax(reduce(np.fmin, slopes), MIN_DRAWDOWN_SLOPE)

    def _off_rest(self, well_flow: np.ndarray, least: float) -> np.ndarray:
        """The flows, raised to `least` for a user's law, whose root or logarithm may have no value at rest."""
        return np.maximum(well_flow, least) if self._users_law else well_flow

    def columns(self, chosen: Any) -> Self:
        """The same field in some of its scenarios."""
        if self.scenarios == 1:
            return self
        part = copy(self)
        part.curves = self.curves.columns(chosen)
        part.pipes = self.pipes.columns(chosen)
        if self.valves:
            part.check_valves = self.check_valves.columns(chosen)
            part.throttles = self.throttles.columns(chosen)
        for name in ("drawdown_slope_at_rest", "typical_slope", "coupling", "steps", "drawn"):
            table = getattr(self, name)
            if table is not None:
                setattr(part, name, columns(table, chosen))
        part._aquifer = {name: columns(value, chosen) for name, value in self._aquifer.items()}
        return part

    def at_speeds(self, speeds: np.ndarray) -> Self:
        """The same field with its real pumps at these multiples of their speeds."""
        part = copy(self)
        flowing_wells = np.ones((self.pumps - self.real_pumps, speeds.shape[1]))
        part.curves = self.curves.at_speeds(np.vstack([speeds, flowing_wells]))
        part.scenarios = max(self.scenarios, speeds.shape[1])
        return part

    def holding(self, held: np.ndarray, stiffness: np.ndarray) -> Self:
        """The same field with its check valves, and then its throttles, taking these heads."""
        part = copy(self)
        count = len(self.check_valves.rows)
        part.check_valves = replace(self.check_valves, held=held[:count], stiffness=stiffness[:count])
        part.throttles = replace(self.throttles, held=held[count:], stiffness=stiffness[count:])
        part.scenarios = held.shape[1]
        part.stiff = bool(stiffness.any())
        return part

    def excess(self, flow: np.ndarray) -> np.ndarray:
        """The flow past the limit of each check valve, and then of each throttle."""
        wells = self.to_wells(flow[: self.pumps])
        return np.vstack([self.check_valves.excess(self.link_flows(flow)), self.throttles.excess(wells)])

    def to_wells(self, by_pump: np.ndarray) -> np.ndarray:
        """A value for each well: the sum over its pumps."""
        return by_pump if self._single_pumps else self._pumps_into_wells @ by_pump

    def to_pumps(self, by_well: np.ndarray) -> np.ndarray:
        """A value for each pump: that of its well."""
        return by_well if self._single_pumps else by_well[self.well_of_pump]

    def link_flows(self, flow: np.ndarray) -> np.ndarray:
        """The flows in the branches and then in the chords, from the unknowns."""
        chords = flow[self.pumps :]
        inflow = self.wells_into_nodes @ self.to_wells(flow[: self.pumps]) + self.tree.chord_inflow @ chords
        if self.drawn is not None:
            inflow -= self.drawn
        return np.concatenate([self.tree.branch_flows(inflow), chords])

    def losses(self, flow: np.ndarray, well_flow: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
        """Loss and slope in the risers, in the wells' lines, and in the links."""
        link_flows = self.link_flows(flow)
        outlet_flow, main_flows = link_flows[:1], link_flows[1:]
        risers, lines, outlet, mains = self.pipes.evaluate(flow[: self.pumps], well_flow, outlet_flow, main_flows)
        loss = np.concatenate([outlet[0], mains[0]])
        slope = np.concatenate([outlet[1], mains[1]])
        if self.steps is not None:
            loss += self.steps
        self.check_valves.add_to(link_flows, loss, slope)
        return [risers, lines, (loss, slope)]

    def drawdown(self, well_flow: np.ndarray) -> np.ndarray:
        """The drawdown in each well, in m, with the well loss, any earlier lowering and the other wells' effect."""
        drawdown = self.field.drawdown(Q=self._off_rest(well_flow, 1e-30), **self._aquifer)
        if self._well_loss:
            drawdown = drawdown + self._well_loss(Q=well_flow, **self._aquifer)
        if "lowered" in self._aquifer:
            drawdown = drawdown + self._aquifer["lowered"]
        if self.coupling is None:
            return drawdown
        if self.coupling.shape[2] == 1:
            return drawdown + self.coupling[..., 0] @ well_flow
        return drawdown + (self.coupling * well_flow).sum(axis=1)

    def free_flows(self, lift: np.ndarray) -> np.ndarray:
        """Each pump's flow if it worked alone against this lift through loss-free pipes."""
        return self.curves.free_flows(lift, self.drawdown_slope_at_rest)

    def linearised(self, flow: np.ndarray) -> State:
        """The state of the loops alone, as if each pipe's loss were proportional to its flow."""
        tree = self.tree
        link_flows = self.link_flows(flow)
        slope = np.zeros_like(link_flows)
        slope[1:] = self.typical_slope
        loss = slope * link_flows + (0.0 if self.steps is None else self.steps)
        heads = tree.heads(loss[: self.nodes])
        residual = np.zeros_like(flow)
        residual[self.pumps :] = loss[self.nodes :] - heads[tree.chord_start] + heads[tree.chord_end]
        return State(flow, residual, np.ones_like(flow[: self.pumps]), np.zeros((self.wells, flow.shape[1])), slope)

    def evaluate(self, flow: np.ndarray, lift: np.ndarray) -> State:
        """The state at these flows. `lift` is the outlet's head at zero flow above each well's static level."""
        tree, pump_flow = self.tree, flow[: self.pumps]
        well_flow = self.to_wells(pump_flow)
        (riser_loss, pump_slope), (line_loss, well_slope), (link_loss, link_slope) = self.losses(flow, well_flow)
        heads = tree.heads(link_loss[: self.nodes])

        # The head needed from each well's pumps, apart from their risers. The sums are made in place for speed.
        needed = line_loss
        needed += lift
        needed += heads[self.node_of_well]
        needed += self.drawdown(well_flow)
        well_slope += self._drawdown_slope(Q=self._off_rest(well_flow, CREEPING_FLOW), **self._aquifer)
        if self._well_loss:
            well_slope += _slope_of(self._well_loss)(Q=np.maximum(well_flow, CREEPING_FLOW), **self._aquifer)
        self.throttles.add_to(well_flow, needed, well_slope)

        residual = np.empty_like(flow)
        head, head_slope = self.curves.evaluate(pump_flow)
        riser_loss -= head
        np.add(self.to_pumps(needed), riser_loss, out=residual[: self.pumps])
        residual[self.pumps :] = link_loss[self.nodes :] - heads[tree.chord_start] + heads[tree.chord_end]
        pump_slope -= head_slope
        return State(flow, residual, pump_slope, well_slope, link_slope)
