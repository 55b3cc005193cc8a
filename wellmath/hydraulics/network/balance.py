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
from wellmath.hydraulics.network.field import Field, Pump
from wellmath.hydraulics.network.losses import LossTables
from wellmath.hydraulics.network.tree import Tree, matrix, reach
from wellmath.hydraulics.network.valves import Valves
from wellmath.hydraulics.pipes import CREEPING_FLOW, Pipe, fixed_resistance
from wellmath.hydraulics.pumps import no_pump

_TABLES = ("curves", "pipes")
# In m³/s: from rest to more than any well gives.
_ALL_FLOWS = np.geomspace(1e-12, 1.0, 25).tolist()
# In s/m². With less, a flowing well would start from an endless flow.
MIN_DRAWDOWN_SLOPE = 1e-2


@lru_cache(maxsize=32)
def _slope_of(drawdown: Equation) -> Equation:
    return drawdown.derivative(basics.Q)


@dataclass
class State:
    """`residual` is head needed less head supplied for a pump, and the loop's misclosure for a chord."""

    flow: np.ndarray
    residual: np.ndarray
    pump_slope: np.ndarray
    well_slope: np.ndarray
    link_slope: np.ndarray

    def columns(self, chosen: np.ndarray) -> Self:
        return type(self)(*(getattr(self, part.name)[:, chosen] for part in fields(self)))

    def overwrite(self, chosen: np.ndarray, other: Self) -> None:
        for part in fields(self):
            getattr(self, part.name)[:, chosen] = getattr(other, part.name)


class Balance:
    def __init__(self, field: Field) -> None:
        require_unchanged(well_field.PUMP_BALANCE)
        self.field, self.replacements = field, current()
        ends = [(link.start, link.end) for link in field.links]
        nodes = {node for pair in ends for node in pair} | {well.node for well in field.wells}
        nodes |= {node for node, _ in field.draw_offs}
        if apart := sorted(nodes - reach(field.outlet, ends).keys()):
            raise ValueError(f"nodes not connected to the outlet: {', '.join(apart)}")
        self.tree = tree = Tree(field.outlet, ends)
        pumps = [pump for well in field.wells for pump in well.pumps]
        self.fitted, self.running = len(pumps), stacked([pump.running for pump in pumps], bool)
        # A flowing well counts as a pump with no head, after all the real ones.
        flowing = [index for index, well in enumerate(field.wells) if not well.pumps]
        pumps += [Pump(no_pump(), Pipe()) for _ in flowing]
        self.pumps, self.wells, self.nodes = len(pumps), len(field.wells), len(tree.nodes)
        self.unknowns = self.pumps + len(tree.chords)

        self.well_of_pump = np.array([index for index, well in enumerate(field.wells) for _ in well.pumps] + flowing)
        self.node_of_well = np.array([tree.number[well.node] for well in field.wells])
        self._single_pumps = np.array_equal(self.well_of_pump, np.arange(self.wells))
        self._pumps_into_wells = matrix(self.well_of_pump, range(self.pumps), (self.wells, self.pumps))
        self.wells_into_nodes = matrix(self.node_of_well, range(self.wells), (self.nodes, self.wells))

        self.curves = CurveTable([pump.curve for pump in pumps])
        self.static_levels = stacked([well.static_level for well in field.wells])
        self._aquifer = {
            "q": stacked([well.specific_capacity for well in field.wells]),
            "eta": stacked([well.interference for well in field.wells]),
            "C_w": stacked([well.well_loss for well in field.wells]),
            "P": stacked([well.loss_exponent for well in field.wells]),
            "Q_t": stacked([well.loss_flow for well in field.wells]),
        }
        if (lowered := stacked([well.lowered for well in field.wells])).any():
            self._aquifer["lowered"] = lowered
        self._well_loss = None
        if self._aquifer["C_w"].any():
            self._well_loss = basics.WELL_LOSS if (self._aquifer["P"] == 2).all() else basics.RORABAUGH_LOSS
        self._drawdown_slope = _slope_of(field.drawdown)
        self._own_law = field.drawdown.now is not basics.DRAWDOWN
        self.drawdown_slope_at_rest = self.to_pumps(self._least_drawdown_slope() + np.zeros((self.wells, 1)))

        risers, lines = [pump.riser for pump in pumps], [well.line for well in field.wells]
        mains = [field.links[index].pipe for index in tree.branches + tree.chords]
        self.pipes = LossTables(risers, lines, [fixed_resistance(field.outlet_resistance)], mains)
        bores = stacked([smallest(*(segment.diameter for segment in pipe.segments), 10.0) for pipe in mains])
        usual = basics.CONTINUITY(omega=basics.AREA(d=bores), v=0.3)
        self.typical_slope = self.pipes.of_last(usual)[1]
        self.outlet_head = stacked([field.outlet_head])
        self.coupling = None if field.coupling is None else np.atleast_3d(field.coupling)
        self._add_intake(field)
        tables = [*self._aquifer.values(), self.throttles.limit, self.coupling, self.steps, self.drawn]
        widths = (table.shape[-1] for table in tables if table is not None)
        self.scenarios = max(*(getattr(self, name).scenarios for name in _TABLES), *widths)
        # Whether a valve acts as a spring, and a misclosure of the loops that is let pass.
        self.stiff, self.slack = False, 0.0

    def _least_drawdown_slope(self) -> Any:
        """Ours is the same at any flow. Another law may be steepest at rest, or level there."""
        if not self._own_law:
            return self._drawdown_slope(Q=np.full((self.wells, 1), _ALL_FLOWS[0]), **self._aquifer)
        slopes = (self._drawdown_slope(Q=np.full((self.wells, 1), flow), **self._aquifer) for flow in _ALL_FLOWS)
        return np.fmax(reduce(np.fmin, slopes), MIN_DRAWDOWN_SLOPE)

    def _off_rest(self, well_flow: np.ndarray, least: float) -> np.ndarray:
        """A law with a root or a logarithm of the flow has no value, or no slope, at rest."""
        return np.maximum(well_flow, least) if self._own_law else well_flow

    def _add_intake(self, field: Field) -> None:
        """Further outlets, draw-offs and valves. A table that would hold only zeros is None."""
        tree = self.tree

        def table(rows: Any, values: list[Any], count: int, sign: Any = 1.0) -> np.ndarray | None:
            if not (given := sign * stacked(values)).any():
                return None
            np.add.at(found := np.zeros((count, given.shape[1])), rows, given)
            return found

        self.steps = table(tree.row, [link.step for link in field.links], len(field.links) + 1, tree.direction)
        places = [tree.number[node] for node, _ in field.draw_offs]
        self.drawn = table(places, [flow for _, flow in field.draw_offs], self.nodes)
        one_way = np.flatnonzero([link.check_valve for link in field.links])
        self.check_valves = Valves(tree.row[one_way], -tree.direction[one_way], np.zeros((1, 1)))
        limits = {index: well.max_flow for index, well in enumerate(field.wells) if well.max_flow is not None}
        self.throttles = Valves(np.array([*limits], dtype=int), np.ones((1, 1)), stacked([*limits.values()]))
        self.valves = len(one_way) + len(limits)

    def columns(self, chosen: Any) -> Self:
        """The same field in some of its scenarios."""
        if self.scenarios == 1:
            return self
        part = copy(self)
        tables = (*_TABLES, "check_valves", "throttles") if self.valves else _TABLES
        for name in tables:
            setattr(part, name, getattr(self, name).columns(chosen))
        for name in ("drawdown_slope_at_rest", "typical_slope", "coupling", "steps", "drawn"):
            if (table := getattr(self, name)) is not None:
                setattr(part, name, columns(table, chosen))
        part._aquifer = {name: columns(value, chosen) for name, value in self._aquifer.items()}
        return part

    def at_speeds(self, speeds: np.ndarray) -> Self:
        part = copy(self)
        part.curves = self.curves.at_speeds(np.vstack([speeds, np.ones((self.pumps - self.fitted, speeds.shape[1]))]))
        part.scenarios = max(self.scenarios, speeds.shape[1])
        return part

    def holding(self, held: np.ndarray, stiffness: np.ndarray) -> Self:
        """The same field with its check valves, and then its throttles, taking these heads."""
        part, count = copy(self), len(self.check_valves.rows)
        part.check_valves = replace(self.check_valves, held=held[:count], stiffness=stiffness[:count])
        part.throttles = replace(self.throttles, held=held[count:], stiffness=stiffness[count:])
        part.scenarios, part.stiff = held.shape[1], bool(stiffness.any())
        return part

    def excess(self, flow: np.ndarray) -> np.ndarray:
        """The flow past the limit of each check valve, and then of each throttle."""
        wells = self.to_wells(flow[: self.pumps])
        return np.vstack([self.check_valves.excess(self.link_flows(flow)), self.throttles.excess(wells)])

    def to_wells(self, by_pump: np.ndarray) -> np.ndarray:
        """Sum over each well's pumps."""
        return by_pump if self._single_pumps else self._pumps_into_wells @ by_pump

    def to_pumps(self, by_well: np.ndarray) -> np.ndarray:
        return by_well if self._single_pumps else by_well[self.well_of_pump]

    def link_flows(self, flow: np.ndarray) -> np.ndarray:
        """Branches, then chords."""
        chords = flow[self.pumps :]
        inflow = self.wells_into_nodes @ self.to_wells(flow[: self.pumps]) + self.tree.chord_inflow @ chords
        if self.drawn is not None:
            inflow -= self.drawn
        return np.concatenate([self.tree.branch_flows(inflow), chords])

    def losses(self, flow: np.ndarray, well_flow: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
        """Loss and slope in the risers, in the wells' lines, and in the links."""
        link_flows = self.link_flows(flow)
        *of_wells, outlet, mains = self.pipes.evaluate(flow[: self.pumps], well_flow, link_flows[:1], link_flows[1:])
        loss, slope = np.concatenate([outlet[0], mains[0]]), np.concatenate([outlet[1], mains[1]])
        if self.steps is not None:
            loss += self.steps
        self.check_valves.add_to(link_flows, loss, slope)
        return [*of_wells, (loss, slope)]

    def drawdown(self, well_flow: np.ndarray) -> np.ndarray:
        own = self.field.drawdown(Q=self._off_rest(well_flow, 1e-30), **self._aquifer)
        if self._well_loss:
            own = own + self._well_loss(Q=well_flow, **self._aquifer)
        if "lowered" in self._aquifer:
            own = own + self._aquifer["lowered"]
        if (coupling := self.coupling) is None:
            return own
        return own + (coupling[..., 0] @ well_flow if coupling.shape[2] == 1 else (coupling * well_flow).sum(axis=1))

    def free_flows(self, lift: np.ndarray) -> np.ndarray:
        """Each pump's flow if it worked alone against this lift through loss-free pipes."""
        return self.curves.free_flows(lift, self.drawdown_slope_at_rest)

    def linearised(self, flow: np.ndarray) -> State:
        """The loops alone, with each pipe's loss in proportion to its flow."""
        tree, link_flows, residual = self.tree, self.link_flows(flow), np.zeros_like(flow)
        slope = np.zeros_like(link_flows)
        slope[1:] = self.typical_slope
        loss = slope * link_flows + (0.0 if self.steps is None else self.steps)
        heads = tree.heads(loss[: self.nodes])
        residual[self.pumps :] = loss[self.nodes :] - heads[tree.chord_start] + heads[tree.chord_end]
        return State(flow, residual, np.ones_like(flow[: self.pumps]), np.zeros((self.wells, flow.shape[1])), slope)

    def evaluate(self, flow: np.ndarray, lift: np.ndarray) -> State:
        """`lift` is the outlet's head at zero flow above each well's static level."""
        tree, pump_flow = self.tree, flow[: self.pumps]
        well_flow = self.to_wells(pump_flow)
        (riser_loss, pump_slope), (needed, well_slope), (link_loss, link_slope) = self.losses(flow, well_flow)
        heads = tree.heads(link_loss[: self.nodes])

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
