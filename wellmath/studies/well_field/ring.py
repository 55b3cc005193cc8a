"""The ring-main algorithm of the well-field paper, independent of the general solver.

In a single ring the flow divides at one node, and runs from there both ways to the outlet. For given flows of the
wells, the algorithm finds that node, and solves a quadratic for Qx, the flow that leaves it to the right, so that the
head losses both ways are equal. The heads at the nodes then give new flows of the wells, and the steps are repeated
until nothing changes. The numbers of equations are those of Veremenyuk, Ivashechkin and Krytskaya (2023).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wellmath.equations import basics
from wellmath.equations import well_field as eq
from wellmath.equations.replacing import require_proportional
from wellmath.errors import NoSolutionError, ReplacementError
from wellmath.hydraulics.network.field import Field
from wellmath.hydraulics.pipes import Pipe
from wellmath.text import Text

MAX_PASSES = 500
# In m³/s. The passes end when no flow changes by more.
TOLERANCE = 1e-11
# The terms of the system curve that a well's pump works into.
SYSTEM = (eq.STATIC_HEAD, eq.LINEAR_RESISTANCE, eq.QUADRATIC_RESISTANCE)


@dataclass(frozen=True)
class Ring:
    """A field whose open mains form one ring through the outlet.

    Section i leads from node i to the next node, which is "to the right".

    Attributes
    ----------
    field : wellmath.hydraulics.network.field.Field
        The field, as `field_of` returns it.
    nodes : list of str
        The nodes in order round the ring, beginning with the outlet.
    links : list of int
        For each section, its index in `field.links`.
    """

    field: Field
    nodes: list[str]
    links: list[int]

    @classmethod
    def of(cls, field: Field) -> "Ring | None":
        """Return the field as a ring that the paper's algorithm can solve.

        Parameters
        ----------
        field : wellmath.hydraulics.network.field.Field
            The field, as `field_of` returns it.

        Returns
        -------
        Ring or None
            None if the mains are not a single ring, if the ring has an `obstacle`, or if a well has a well loss, a
            throttle or another law of drawdown than the paper's.
        """
        if field.drawdown is not basics.DRAWDOWN or any(well.well_loss or well.max_flow for well in field.wells):
            return None
        ring = cls.of_mains(field)
        if ring is None or ring.obstacle() is not None:
            return None
        return ring

    def obstacle(self) -> Text | None:
        """Say what keeps this from being a plain ring of independent wells, each with one running pump.

        Returns
        -------
        Text or None
            The first cause, as a clause, or None if there is no obstacle.
        """
        field = self.field
        if field.draw_offs:
            return Text("water is drawn off the ring")
        if not field.outlet:
            return Text("the field has more than one outlet")
        if any(link.check_valve or link.step for link in field.links):
            return Text("a main has a check valve")
        if field.coupling is not None:
            return Text("the wells interfere through the aquifer")
        if any(len(well.pumps) != 1 or not well.pumps[0].running for well in field.wells):
            return Text("a well has no running pump, or has more than one pump")
        if any(well.node == field.outlet for well in field.wells):
            return Text("a well is connected directly to the outlet")
        return None

    @classmethod
    def of_mains(cls, field: Field) -> "Ring | None":
        """Return the ring that the field's open mains form, whatever its wells and valves are.

        Parameters
        ----------
        field : wellmath.hydraulics.network.field.Field
            The field, as `field_of` returns it.

        Returns
        -------
        Ring or None
            None unless the mains form a single ring through the outlet.
        """
        nodes = [field.outlet]
        links: list[int] = []
        while len(links) < len(field.links):
            node = nodes[-1]
            touching = [index for index, link in enumerate(field.links) if node in (link.start, link.end)]
            onward = [index for index in touching if index not in links]
            if len(touching) != 2 or not onward:
                return None
            link = field.links[onward[0]]
            links.append(onward[0])
            nodes.append(link.end if link.start == node else link.start)
        if len(links) < 2 or nodes[-1] != field.outlet:
            return None
        return cls(field, nodes[:-1], links)


@dataclass(frozen=True)
class Split:
    """A ring whose flow is taken to divide at one node.

    Attributes
    ----------
    node : int
        The position of that node in `Ring.nodes`.
    inflow : numpy.ndarray
        The flow of the wells into each node, m³/s.
    resistance : numpy.ndarray
        The resistance of each section, s²/m⁵.
    """

    node: int
    inflow: np.ndarray
    resistance: np.ndarray

    def _left_sections(self) -> dict[str, np.ndarray]:
        """Return each left-hand section's resistance G, and its flow Q_s if nothing went to the right."""
        flows = np.cumsum(self.inflow[self.node : 0 : -1])[::-1]
        return {"G": self.resistance[: self.node], "Q_s": flows}

    def _right_sections(self) -> dict[str, np.ndarray]:
        """Return each right-hand section's resistance G, and its flow Q_s if nothing went to the right."""
        flows = np.cumsum([0.0, *self.inflow[self.node + 1 :]])
        return {"G": self.resistance[self.node :], "Q_s": flows}

    def losses(self, flow: float) -> tuple[float, float]:
        """Return the head losses from the node to the outlet, by equations (5) and (6).

        Parameters
        ----------
        flow : float
            The flow Qx that leaves the node to the right, m³/s.

        Returns
        -------
        left, right : float
            The loss on each way round the ring, m.
        """
        left = eq.LEFT_LOSS(Q_x=flow, **self._left_sections()).sum()
        right = eq.RIGHT_LOSS(Q_x=flow, **self._right_sections()).sum()
        return float(left), float(right)

    def divides_here(self) -> bool:
        """Return whether the losses both ways are equal for some Qx from zero to the node's inflow: condition (7)."""
        inflow = self.inflow[self.node]
        left_at_zero, right_at_zero = self.losses(0.0)
        left_at_inflow, right_at_inflow = self.losses(inflow)
        return bool(inflow > 0 and left_at_zero >= right_at_zero and left_at_inflow <= right_at_inflow)

    def coefficients(self) -> dict[str, float]:
        """Return alpha, beta and gamma, the coefficients of the quadratic for Qx, in SI units."""
        left = self._left_sections()
        right = self._right_sections()
        coefficients = {}
        for left_term, right_term in zip(eq.LEFT_TERMS, eq.RIGHT_TERMS, strict=True):
            coefficients[left_term.left.name] = float(left_term(**left).sum() - right_term(**right).sum())
        return coefficients

    def flow_right(self) -> float:
        """Return Qx, the flow from the node to the right in m³/s, by equation (4)."""
        coefficients = self.coefficients()
        if coefficients["gamma"] > 0:
            return float(eq.DIVIDING_FLOW(**coefficients))
        return 0.0

    def section_flows(self) -> np.ndarray:
        """Return the flow in each section by continuity, m³/s. It is positive to the right."""
        cumulative_inflow = np.cumsum(self.inflow)
        return cumulative_inflow - cumulative_inflow[self.node] + self.flow_right()


@dataclass(frozen=True)
class RingSolution:
    """The result of the ring algorithm.

    Attributes
    ----------
    split : Split
        The dividing node, with the final inflows and resistances.
    well_flows : numpy.ndarray
        The flow of each well, m³/s.
    passes : int
        The number of passes that were needed.
    """

    split: Split
    well_flows: np.ndarray
    passes: int


def _resistances(pipes: Sequence[Pipe], flows: np.ndarray) -> np.ndarray:
    # Shevelev's resistance grows without bound as the flow dies; the loss at this floor is far below a micron.
    return np.array([pipe.resistance(max(abs(flow), 1e-7)) for pipe, flow in zip(pipes, flows, strict=True)])


def _find_split(inflow: np.ndarray, resistance: np.ndarray) -> Split:
    for node in range(1, len(inflow)):
        split = Split(node, inflow, resistance)
        if split.divides_here():
            return split
    raise NoSolutionError(Text("no node of the ring divides the flow"))


def _well_flows(field: Field, heads: np.ndarray, previous_flows: np.ndarray) -> np.ndarray:
    """Solve each well's quadratic against the head at its node, with the resistances of its previous flow."""
    flows = []
    for well, head, previous_flow in zip(field.wells, heads, previous_flows, strict=True):
        (pump,) = well.pumps
        riser_resistance, line_resistance = _resistances([pump.riser, well.line], np.full(2, previous_flow))
        curve = pump.curve.near(previous_flow)
        # Heights are counted from the datum, and the main's loss is already in the head at the node.
        values = {
            "eta": well.interference,
            "q": well.specific_capacity,
            "S_r": riser_resistance,
            "S_l": line_resistance,
            "m": 1,
            "H_g": head,
            "H_st": -well.static_level,
            "S_m": 0.0,
        }
        # A pump that cannot lift the water has no root, and fmax turns that NaN into no flow.
        with np.errstate(invalid="ignore"):
            system = {equation.left.name: equation(**values) for equation in SYSTEM}
            root = eq.WELL_FLOW(a=curve.a, b=curve.b, c=curve.c, **system)
        flows.append(np.fmax(root, 0.0))
    return np.array(flows)


def is_quadratic() -> bool:
    """Return whether the ring algorithm still applies with the equations that are now replaced.

    Returns
    -------
    bool
        False if a replacement changes how the head loss depends on the resistance or the flow, or makes one of the
        paper's formulas invalid.
    """
    try:
        require_proportional(basics.QUADRATIC_LOSS, basics.S, basics.Q)
    except ReplacementError:
        return False
    return all(equation.holds for equation in (*SYSTEM, *eq.LEFT_TERMS))


def solve_ring(ring: Ring) -> RingSolution:
    """Solve a ring by the algorithm of Veremenyuk, Ivashechkin and Krytskaya (2023).

    Each pass finds the dividing node, solves for Qx, and updates the resistances and the flows of the wells.

    Parameters
    ----------
    ring : Ring
        The ring, from `Ring.of`.

    Returns
    -------
    RingSolution
        The dividing node and the flows, m³/s.

    Raises
    ------
    NoSolutionError
        If no node divides the flow, or the passes do not converge.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> from wellmath.studies.well_field import field_of
    >>> ring = Ring.of(field_of(wellmath.load(shipped.paper("well-field")).inputs))
    >>> round(float(solve_ring(ring).well_flows.sum()) * 3600)  # m³/h
    564
    """
    require_proportional(basics.QUADRATIC_LOSS, basics.S, basics.Q)
    field = ring.field
    pipes = [field.links[index].pipe for index in ring.links]
    well_nodes = [ring.nodes.index(well.node) for well in field.wells]
    well_count = len(field.wells)
    well_flows = _well_flows(field, np.full(well_count, field.outlet_head), np.full(well_count, 0.01))
    section_flows = np.full(len(pipes), well_flows.sum() / 2)
    damping = 1.0
    previous_change = np.zeros(well_count)
    for passes in range(1, MAX_PASSES + 1):
        inflows = np.bincount(well_nodes, well_flows, len(pipes))
        split = _find_split(inflows, _resistances(pipes, section_flows))
        new_section_flows = split.section_flows()
        section_change = np.abs(new_section_flows - section_flows).max()
        section_flows = new_section_flows

        losses = [pipe.loss(flow) for pipe, flow in zip(pipes, section_flows, strict=True)]
        outlet_head = field.outlet_head + eq.QUADRATIC_LOSS(S=field.outlet_resistance, Q=well_flows.sum())
        node_heads = outlet_head - np.cumsum([0.0, *losses])
        change = _well_flows(field, node_heads[well_nodes], well_flows) - well_flows
        if max(section_change, np.abs(change).max()) < TOLERANCE:
            return RingSolution(split, well_flows, passes)

        # A change that undoes more than half of the previous one is an oscillation.
        if change @ previous_change < -0.5 * (previous_change @ previous_change):
            damping /= 2
        well_flows = well_flows + damping * change
        previous_change = change
    raise NoSolutionError(Text("the ring algorithm did not converge"))
