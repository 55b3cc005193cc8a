"""A field without its dead-end branches, whose flows are the same whichever pumps run."""

from collections import defaultdict, deque
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from wellmath.hydraulics.network.field import Field
from wellmath.hydraulics.pipes import LossTable


@dataclass(frozen=True)
class _DeadEnd:
    """A link, by its index, that carries a fixed `flow` from the node `parent` out to the node `tip`."""

    link: int
    tip: str
    parent: str
    flow: float


def _nodes_to_keep(field: Field) -> set[str]:
    """The outlet, the wells' nodes, and the ends of links that have a check valve or lead to a further outlet."""
    kept = {field.outlet} | {well.node for well in field.wells}
    for link in field.links:
        # Several outlets all drain to one node with no name.
        if link.check_valve or "" in (link.start, link.end):
            kept.update((link.start, link.end))
    return kept


def _prune(field: Field) -> tuple[list[_DeadEnd], dict[str, float]]:
    """The dead-end links from the tips inwards, and the draw-offs by node once those links are gone."""
    links_at: dict[str, set[int]] = defaultdict(set)
    for index, link in enumerate(field.links):
        links_at[link.start].add(index)
        links_at[link.end].add(index)
    draw_offs: dict[str, float] = defaultdict(float)
    for node, flow in field.draw_offs:
        draw_offs[node] += flow
    kept = _nodes_to_keep(field)
    dead_ends = []
    waiting = deque(links_at)
    while waiting:
        node = waiting.popleft()
        if len(links_at[node]) != 1 or node in kept:
            continue
        index = links_at[node].pop()
        link = field.links[index]
        parent = link.end if link.start == node else link.start
        links_at[parent].remove(index)
        flow = draw_offs.pop(node, 0.0)
        draw_offs[parent] += flow
        dead_ends.append(_DeadEnd(index, node, parent, flow))
        waiting.append(parent)
    return dead_ends, draw_offs


def trimmed(field: Field, least_heads: Mapping[str, float]) -> tuple[Field, dict[str, float]]:
    """Remove a field's dead-end branches, so that a search among its pumps solves a smaller network.

    Parameters
    ----------
    field : Field
        The whole field.
    least_heads : dict
        The minimum head required at some nodes, in m, by the node's name.

    Returns
    -------
    field : Field
        The field without the branches. A branch's draw-offs move to the node that it starts from.
    least_heads : dict
        The minimum heads at the remaining nodes. A branch's requirement moves there too, raised by its losses.
    """
    dead_ends, draw_offs = _prune(field)
    flows = np.array([dead_end.flow for dead_end in dead_ends]).reshape(-1, 1)
    losses, _ = LossTable([field.links[dead_end.link].pipe for dead_end in dead_ends]).evaluate(flows)
    required = dict(least_heads)
    for dead_end, (loss,) in zip(dead_ends, losses.tolist(), strict=True):
        if dead_end.tip in required:
            needed = required.pop(dead_end.tip) + loss
            required[dead_end.parent] = max(required.get(dead_end.parent, -np.inf), needed)
    removed = {dead_end.link for dead_end in dead_ends}
    links = tuple(link for index, link in enumerate(field.links) if index not in removed)
    return replace(field, links=links, draw_offs=tuple(draw_offs.items())), required
