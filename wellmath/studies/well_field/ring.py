"""The ring-main algorithm of the well-field paper, independent of the general solver."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from wellmath.equations import basics
from wellmath.equations import well_field as eq
from wellmath.equations.replacing import require_proportional
from wellmath.errors import NoSolutionError, ReplacementError
from wellmath.hydraulics.network.field import Field
from wellmath.text import Text

MAX_PASSES = 500
TOLERANCE = 1e-11
SYSTEM = (eq.STATIC_HEAD, eq.LINEAR_RESISTANCE, eq.QUADRATIC_RESISTANCE)


@dataclass(frozen=True)
class Ring:
    """Nodes in order, from the outlet round to the last before it. Section i leaves node i; "left" is backwards."""

    field: Field
    nodes: list[str]
    links: list[int]

    @classmethod
    def of(cls, field: Field) -> "Ring | None":
        """The field as one ring through its outlet, if it is one, with one running pump to a well and nothing that
        the paper lacks."""
        if field.drawdown is not basics.DRAWDOWN or any(well.well_loss or well.max_flow for well in field.wells):
            return None
        ring = cls.of_mains(field)
        return ring if ring and ring.obstacle() is None else None

    def obstacle(self) -> Text | None:
        """What keeps this ring from being one of independent wells, each with one running pump, if anything does."""
        field = self.field
        if field.draw_offs:
            return Text("water is drawn off the ring")
        if not field.outlet:
            return Text("the field has more than one outlet")
        if any(link.check_valve or link.step for link in field.links):
            return Text("a main has a check valve")
        if field.coupling is not None:
            return Text("the wells interfere through the aquifer")
        if any([pump.running for pump in well.pumps] != [True] for well in field.wells):
            return Text("a well has no running pump, or has more than one pump")
        if any(well.node == field.outlet for well in field.wells):
            return Text("a well is connected directly to the outlet")
        return None

    @classmethod
    def of_mains(cls, field: Field) -> "Ring | None":
        """The ring, if the open mains form a single ring through the outlet, whatever the wells and valves are."""
        nodes = [field.outlet]
        links: list[int] = []
        while len(links) < len(field.links):
            touching = [i for i, link in enumerate(field.links) if nodes[-1] in (link.start, link.end)]
            onward = [i for i in touching if i not in links]
            if len(touching) != 2 or not onward:
                return None
            link = field.links[onward[0]]
            links.append(onward[0])
            nodes.append(link.end if link.start == nodes[-1] else link.start)
        closed = len(links) > 1 and nodes[-1] == field.outlet
        return cls(field, nodes[:-1], links) if closed else None


@dataclass(frozen=True)
class Split:
    """Where the flow divides, for given inflows at the nodes and given resistances of the sections."""

    node: int
    inflow: np.ndarray
    resistance: np.ndarray

    def _sides(self) -> tuple[dict[str, np.ndarray], dict[str, np.ndarray]]:
        at = self.node
        left = {"G": self.resistance[:at], "Q_s": np.cumsum(self.inflow[at:0:-1])[::-1]}
        right = {"G": self.resistance[at:], "Q_s": np.cumsum([0.0, *self.inflow[at + 1 :]])}
        return left, right

    def losses(self, flow: float) -> tuple[float, float]:
        """Equations (5) and (6): the losses to the outlet, leftwards and rightwards."""
        left, right = self._sides()
        return float(eq.LEFT_LOSS(Q_x=flow, **left).sum()), float(eq.RIGHT_LOSS(Q_x=flow, **right).sum())

    def divides_here(self) -> bool:
        """Condition (7)."""
        left_empty, right_empty = self.losses(0.0)
        left_full, right_full = self.losses(self.inflow[self.node])
        return bool(self.inflow[self.node] > 0 and left_empty >= right_empty and left_full <= right_full)

    def coefficients(self) -> dict[str, float]:
        left, right = self._sides()
        return {
            on_left.left.name: float(on_left(**left).sum() - on_right(**right).sum())
            for on_left, on_right in zip(eq.LEFT_TERMS, eq.RIGHT_TERMS, strict=True)
        }

    def flow_right(self) -> float:
        """Q_x, from equation (4)."""
        coefficients = self.coefficients()
        return float(eq.DIVIDING_FLOW(**coefficients)) if coefficients["gamma"] > 0 else 0.0

    def section_flows(self) -> np.ndarray:
        """By continuity; positive rightwards."""
        passed = np.cumsum(self.inflow)
        return passed - passed[self.node] + self.flow_right()


@dataclass(frozen=True)
class RingSolution:
    split: Split
    well_flows: np.ndarray
    passes: int


def _resistances(pipes: Sequence[Any], flows: np.ndarray) -> np.ndarray:
    # Shevelev's resistance grows without bound as the flow dies; the loss at this floor is far below a micron.
    return np.array([pipe.resistance(max(abs(flow), 1e-7)) for pipe, flow in zip(pipes, flows, strict=True)])


def _divide(inflow: np.ndarray, resistance: np.ndarray) -> Split:
    splits = (Split(node, inflow, resistance) for node in range(1, len(inflow)))
    found = next((split for split in splits if split.divides_here()), None)
    if found is None:
        raise NoSolutionError(Text("no node of the ring divides the flow"))
    return found


def _well_flows(field: Field, heads: np.ndarray, flows: np.ndarray) -> np.ndarray:
    """Each well's own quadratic against the head at its node, with resistances taken at the last flows."""
    found = []
    for well, head, flow in zip(field.wells, heads, flows, strict=True):
        (pump,) = well.pumps
        riser, line = _resistances([pump.riser, well.line], np.full(2, flow))
        curve = pump.curve.near(flow)
        with np.errstate(invalid="ignore"):
            values = {"eta": well.interference, "q": well.specific_capacity, "S_r": riser, "S_l": line, "m": 1}
            values |= {"H_g": head, "H_st": -well.static_level, "S_m": 0.0}
            system = {part.left.name: part(**values) for part in SYSTEM}
            root = eq.WELL_FLOW(a=curve.a, b=curve.b, c=curve.c, **system)
        found.append(np.fmax(root, 0.0))
    return np.array(found)


def is_quadratic() -> bool:
    """Whether the algorithm still applies with the replacements in force."""
    try:
        require_proportional(basics.QUADRATIC_LOSS, basics.S, basics.Q)
    except ReplacementError:
        return False
    return all(equation.holds for equation in (*SYSTEM, *eq.LEFT_TERMS))


def solve_ring(ring: Ring) -> RingSolution:
    """Find the dividing node, solve for Q_x, update the resistances and the wells, and repeat."""
    require_proportional(basics.QUADRATIC_LOSS, basics.S, basics.Q)
    field = ring.field
    pipes = [field.links[index].pipe for index in ring.links]
    at = [ring.nodes.index(well.node) for well in field.wells]
    flows = _well_flows(field, np.full(len(at), field.outlet_head), np.full(len(at), 0.01))
    sections = np.full(len(pipes), flows.sum() / 2)
    damping = 1.0
    last_change = np.zeros(len(at))
    for passes in range(1, MAX_PASSES + 1):
        split = _divide(np.bincount(at, flows, len(pipes)), _resistances(pipes, sections))
        moved = np.abs(split.section_flows() - sections).max()
        sections = split.section_flows()
        losses = [pipe.loss(flow) for pipe, flow in zip(pipes, sections, strict=True)]
        outlet = field.outlet_head + eq.QUADRATIC_LOSS(S=field.outlet_resistance, Q=flows.sum())
        change = _well_flows(field, (outlet - np.cumsum([0.0, *losses]))[at], flows) - flows
        if max(moved, np.abs(change).max()) < TOLERANCE:
            return RingSolution(split, flows, passes)
        if change @ last_change < -0.5 * (last_change @ last_change):
            damping /= 2
        flows = flows + damping * change
        last_change = change
    raise NoSolutionError(Text("the ring algorithm did not converge"))
