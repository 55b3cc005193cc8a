"""How the dividing point of a ring depends on which node each well joins, and on the outlet's head."""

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
    """Every order-preserving mapping at one outlet head. The lists have an entry for each mapping."""

    outlet_head: float
    dividing_node: list[str]
    flow_right: list[float]


def explore(ring: Ring, outlet_heads: list[float]) -> list[Placings]:
    """Each well is copied to every node it could join, so that a mapping is a set of running pumps in one network."""
    field = ring.field
    nodes = ring.nodes[1:]
    wells = len(field.wells)
    spare = len(nodes) - len(field.wells)
    if spare < 0 or comb(len(nodes), wells) > MAX_MAPPINGS:
        raise NoSolutionError(
            Text("mappings needs a node for each well, and at most {most} placings", most=MAX_MAPPINGS)
        )
    copies = [replace(well, node=nodes[i + shift]) for i, well in enumerate(field.wells) for shift in range(spare + 1)]
    placed = np.array(list(combinations(range(len(nodes)), wells))).T
    running = np.zeros((len(copies), placed.shape[1]), dtype=bool)
    running[placed + spare * np.arange(wells)[:, None], np.arange(placed.shape[1])] = True
    forward = np.array(
        [[1 if field.links[link].start == node else -1] for link, node in zip(ring.links, ring.nodes, strict=True)]
    )

    found = []
    for head in counted(outlet_heads, Text("Outlet heads")):
        solution = Network(replace(field, wells=tuple(copies), outlet_head=head)).solve(running=running)
        rightwards = solution.link_flow[ring.links] * forward
        if not (rightwards[-1] > 0).all():
            raise NoSolutionError(Text("no pump delivers at one of the outlet heads"))
        node = (rightwards > 0).argmax(axis=0)
        found.append(Placings(head, [ring.nodes[i] for i in node], rightwards[node, np.arange(len(node))].tolist()))
    return found
