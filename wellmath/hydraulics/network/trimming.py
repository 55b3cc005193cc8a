"""A field without its dead-end branches, whose flows are the same whichever pumps run."""

from collections import defaultdict, deque
from dataclasses import replace

from wellmath.hydraulics.network.field import Field


def _nodes_to_keep(field: Field) -> set[str]:
    """The outlet, the wells' nodes, and the ends of links that have a check valve or lead to a further outlet."""
    kept = {field.outlet} | {well.node for well in field.wells}
    for link in field.links:
        # Several outlets all drain to one node with no name.
        if link.check_valve or "" in (link.start, link.end):
            kept.update((link.start, link.end))
    return kept


def _prune(field: Field) -> tuple[set[int], dict[str, float]]:
    """The indices of the dead-end links, and the draw-offs by node once those links are gone."""
    links_at: dict[str, set[int]] = defaultdict(set)
    for index, link in enumerate(field.links):
        links_at[link.start].add(index)
        links_at[link.end].add(index)
    draw_offs: dict[str, float] = defaultdict(float)
    for node, flow in field.draw_offs:
        draw_offs[node] += flow
    kept = _nodes_to_keep(field)
    dead_ends = set()
    waiting = deque(links_at)
    while waiting:
        node = waiting.popleft()
        if len(links_at[node]) != 1 or node in kept:
            continue
        index = links_at[node].pop()
        link = field.links[index]
        parent = link.end if link.start == node else link.start
        links_at[parent].remove(index)
        draw_offs[parent] = draw_offs[parent] + draw_offs.pop(node, 0.0)
        dead_ends.add(index)
        waiting.append(parent)
    return dead_ends, draw_offs


def without_dead_ends(field: Field) -> Field:
    """Remove a field's dead-end branches, so that a search among its pumps solves a smaller network.

    Parameters
    ----------
    field : Field
        The whole field.

    Returns
    -------
    Field
        The field without the branches. A branch's draw-offs move to the node that it starts from.
    """
    dead_ends, draw_offs = _prune(field)
    links = tuple(link for index, link in enumerate(field.links) if index not in dead_ends)
    return replace(field, links=links, draw_offs=tuple(draw_offs.items()))
