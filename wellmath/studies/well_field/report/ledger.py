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
    """The field with each plastic size read as an outer diameter."""

    def narrowed(_: object, pipe: Any) -> Any:
        if isinstance(pipe, Pipe | Segment) and pipe.material == "plastic" and pipe.diameter:
            return pipe.with_bore(pipe.diameter * (1 - 2 / ratio))
        return pipe

    return rewritten(inputs, narrowed)


def _division(inputs: WellField, state: FieldState) -> tuple[str | None, float | None]:
    """The dividing node and Qx in m³/s, or None for both unless the mains are one ring with one dividing node."""
    ring = Ring.of_mains(field_of(inputs))
    if ring is None or len(state.dividing_nodes) != 1:
        return None, None
    (node,) = state.dividing_nodes
    to_the_right = live_pipes(inputs)[ring.links[ring.nodes.index(node)]]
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
    return *_division(inputs, state), state.total_flow


def recompute(inputs: WellField, results: Results, printed: dict[str, float]) -> Ours:
    """The general solver's value of each printed number, in SI units, or None where the field has no such number."""
    node, flow = _division(inputs, results)
    _, flow_if_outer, _ = divided(as_outer_diameters(inputs, WALL_RATIOS[0]))
    return {
        "dividing_node": float(node) if node and node.isdecimal() else None,
        "flow_right": flow,
        "flow_right_if_outer": Amount(flow_if_outer, "m3/h", 3),
    }
