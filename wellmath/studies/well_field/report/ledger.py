"""How our value of each number printed in the well-field paper is found."""

from typing import Any

from wellmath.field.inputs import WellField
from wellmath.field.state import FieldState, live_pipes, solve_state
from wellmath.report.ledger.rows import Ours
from wellmath.schema.paths import rewritten
from wellmath.schema.pipes import Pipe, Segment
from wellmath.studies.well_field import field_of
from wellmath.studies.well_field.ring import Ring
from wellmath.studies.well_field.solution import Results
from wellmath.text import Amount

# Outer diameter over wall, for two common classes of polyethylene pipe. The paper names none.
WALL_RATIOS = (17, 11)


def as_outer_diameters(inputs: WellField, ratio: float) -> WellField:
    """Return the field with the size of each plastic pipe read as an outer diameter.

    Parameters
    ----------
    inputs : WellField
        The field, with the sizes as bores.
    ratio : float
        The standard dimension ratio (SDR): the outer diameter over the thickness of the wall.

    Returns
    -------
    WellField
        A copy in which each plastic pipe has the bore that is left inside such a wall.
    """

    def narrowed(_path: object, block: Any) -> Any:
        if isinstance(block, Pipe | Segment) and block.material == "plastic" and block.diameter:
            return block.with_bore(block.diameter * (1 - 2 / ratio))
        return block

    return rewritten(inputs, narrowed)


def _division(inputs: WellField, state: FieldState) -> tuple[str | None, float | None]:
    """Return the dividing node and Qx in m³/s. Both are None unless the mains are a ring with one such node."""
    ring = Ring.of_mains(field_of(inputs))
    if ring is None or len(state.dividing_nodes) != 1:
        return None, None
    (node,) = state.dividing_nodes
    section = ring.nodes.index(node)
    to_the_right = live_pipes(inputs)[ring.links[section]]
    return node, abs(state.pipes[to_the_right.name].flow)


def divided(inputs: WellField) -> tuple[str | None, float | None, float]:
    """Find where the flow divides, by the general solver.

    Parameters
    ----------
    inputs : WellField
        The field to solve.

    Returns
    -------
    node : str or None
        The dividing node. It is None unless the mains are one ring with one dividing node.
    flow_right : float or None
        The flow Qx from that node to the right, m³/s.
    total_flow : float
        The flow of all the wells, m³/s.
    """
    state = solve_state(inputs, even_if_dry=True)
    node, flow_right = _division(inputs, state)
    return node, flow_right, state.total_flow


def recompute(inputs: WellField, results: Results, printed: dict[str, float]) -> Ours:
    """Return the general solver's value of each number that the paper prints.

    Parameters
    ----------
    inputs : WellField
        The paper's field.
    results : Results
        Its solution.
    printed : dict of str to float
        The printed numbers, which this paper's comparison does not need.

    Returns
    -------
    dict
        Our values in SI units, by the ids of the printed numbers. A value is None if the field has no such number.
    """
    node, flow = _division(inputs, results)
    _, flow_if_outer, _ = divided(as_outer_diameters(inputs, WALL_RATIOS[0]))
    return {
        "dividing_node": float(node) if node and node.isdecimal() else None,
        "flow_right": flow,
        "flow_right_if_outer": Amount(flow_if_outer, "m3/h", 3),
    }
