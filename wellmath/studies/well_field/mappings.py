"""How the dividing node of a ring depends on which node each well joins, and on the outlet's head.

A placing puts the wells on separate nodes of the ring, in their listed order. Each well is copied to every node that it
could join. A placing is then a set of running pumps in one network, and all the placings are solved as one batch.
"""

from dataclasses import dataclass, replace
from itertools import combinations
from math import comb

import numpy as np

from wellmath.errors import NoSolutionError
from wellmath.hydraulics.network import Network
from wellmath.progress import counted
from wellmath.studies.well_field.ring import Ring
from wellmath.text import Text

MAX_MAPPINGS = 20_000


@dataclass(frozen=True)
class Placings:
    """Where the flow divides in every placing of the wells, at one outlet head.

    Attributes
    ----------
    outlet_head : float
        The head at the outlet, m.
    dividing_node : list of str
        The dividing node of each placing.
    flow_right : list of float
        The flow Qx from that node to the right, m³/s.
    """

    outlet_head: float
    dividing_node: list[str]
    flow_right: list[float]


def _running_copies(well_count: int, spare_nodes: int) -> np.ndarray:
    """Return [copy of a well, placing]: whether the copy runs. Well i has copies at nodes i to i + `spare_nodes`."""
    node_of_well = np.array(list(combinations(range(well_count + spare_nodes), well_count))).T
    placing_count = node_of_well.shape[1]
    copy_of_well = node_of_well + spare_nodes * np.arange(well_count)[:, None]
    running = np.zeros((well_count * (spare_nodes + 1), placing_count), dtype=bool)
    running[copy_of_well, np.arange(placing_count)] = True
    return running


def _section_signs(ring: Ring) -> np.ndarray:
    """Return a column with 1 for each section whose pipe points to the right, and -1 for the others."""
    signs = []
    for link, node in zip(ring.links, ring.nodes, strict=True):
        signs.append(1 if ring.field.links[link].start == node else -1)
    return np.array(signs)[:, None]


def explore(ring: Ring, outlet_heads: list[float]) -> list[Placings]:
    """Solve every placing of the ring's wells at each of these outlet heads (m)."""
    field = ring.field
    nodes = ring.nodes[1:]
    well_count = len(field.wells)
    spare_nodes = len(nodes) - well_count
    if spare_nodes < 0 or comb(len(nodes), well_count) > MAX_MAPPINGS:
        raise NoSolutionError(
            Text("mappings needs a node for each well, and at most {most} placings", most=MAX_MAPPINGS)
        )
    copies = []
    for index, well in enumerate(field.wells):
        for node in nodes[index : index + spare_nodes + 1]:
            copies.append(replace(well, node=node))
    running = _running_copies(well_count, spare_nodes)
    signs = _section_signs(ring)

    results = []
    for head in counted(outlet_heads, Text("Outlet heads")):
        solution = Network(replace(field, wells=tuple(copies), outlet_head=head)).solve(running=running)
        rightward_flows = solution.link_flow[ring.links] * signs
        if not (rightward_flows[-1] > 0).all():
            raise NoSolutionError(Text("no pump delivers at one of the outlet heads"))
        # The flow divides at the first node that it leaves to the right.
        dividing = (rightward_flows > 0).argmax(axis=0)
        flows_right = rightward_flows[dividing, np.arange(len(dividing))]
        results.append(Placings(head, [ring.nodes[index] for index in dividing], flows_right.tolist()))
    return results
