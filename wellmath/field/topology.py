"""How a field's network is connected, and what can be wrong with that."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from wellmath.field.elements import DrawOff, Main, Outlet, Well
from wellmath.hydraulics.network.tree import reach
from wellmath.language import tr
from wellmath.schema.model import Path, Problem, repeated
from wellmath.schema.spelling import suggestion

# An extra node that is linked to several starting nodes, so that one search starts from them all.
_ROOT = ""
MAX_NODES_NAMED = 10


def nodes_of(pipes: Iterable[Main]) -> list[str]:
    """Return the nodes at the ends of these pipes, each once, in the order of their first mention."""
    ends: list[str] = []
    for pipe in pipes:
        ends += (pipe.start, pipe.end)
    return list(dict.fromkeys(ends))


def joined_to(nodes: Iterable[str], pipes: Iterable[Main]) -> set[str]:
    """Return these nodes and all others that the pipes connect to any of them."""
    links = [(_ROOT, node) for node in nodes]
    links += [(pipe.start, pipe.end) for pipe in pipes]
    return set(reach(_ROOT, links)) - {_ROOT}


def open_to_outlet(outlets: Sequence[Outlet], pipes: Sequence[Main]) -> set[str]:
    """Return the nodes that open pipes connect to an outlet."""
    open_pipes = [pipe for pipe in pipes if not pipe.closed]
    return joined_to([outlet.node for outlet in outlets], open_pipes)


def dead_ends(used: Iterable[str], pipes: Sequence[Main]) -> list[str]:
    """Return the nodes that have only one pipe and are not among `used`.

    Such a node is either a real dead end, or a misspelt name that has opened a loop.
    """
    pipe_counts = Counter[str]()
    for pipe in pipes:
        pipe_counts[pipe.start] += 1
        pipe_counts[pipe.end] += 1
    used_nodes = set(used)
    return [node for node, count in pipe_counts.items() if count == 1 and node not in used_nodes]


def _tree_links_in_loops(links: Sequence[tuple[str, str]], tree: Mapping[str, tuple[str, int]]) -> set[int]:
    """Return the links of a breadth-first spanning tree that lie on a loop. Its other links are bridges.

    Each link outside the tree closes one loop, which is traced by climbing from both its ends until they meet.
    """
    search_order = {node: index for index, node in enumerate(tree)}
    tree_links = {link for _, link in tree.values()}
    in_loops = set()
    for link, (start, end) in enumerate(links):
        if link in tree_links or start not in tree:
            continue
        while start != end:
            if search_order[start] > search_order[end]:
                start, end = end, start
            end, climbed = tree[end]
            in_loops.add(climbed)
    return in_loops


def sole_supplies(pipes: Sequence[Main], sources: Iterable[str], draw_offs: Sequence[DrawOff]) -> dict[str, float]:
    """Return the pipes that are some consumers' only way to any source, with what those consumers take in m³/s."""
    links = [(pipe.start, pipe.end) for pipe in pipes]
    links += [(_ROOT, node) for node in sources]
    tree = reach(_ROOT, links)
    in_loops = _tree_links_in_loops(links, tree)

    taken_beyond = defaultdict[str, float](float)
    for draw_off in draw_offs:
        taken_beyond[draw_off.node] += max(draw_off.flow, 0.0)
    supplies = {}
    for node, (parent, link) in reversed(list(tree.items())[1:]):  # from the leaves, and without the root
        taken_beyond[parent] += taken_beyond[node]
        is_pipe = link < len(pipes)
        if taken_beyond[node] and is_pipe and link not in in_loops:
            supplies[pipes[link].name] = taken_beyond[node]
    return supplies


def _disconnected(nodes: list[str], outlets: list[Outlet]) -> Problem:
    names = ", ".join(nodes[:MAX_NODES_NAMED])
    if len(nodes) > MAX_NODES_NAMED:
        names += ", …"
    outlet_names = ", ".join(outlet.node for outlet in outlets)
    cause = tr(
        "a disconnected part: no pipe joins the nodes {names} to the outlet '{outlet}'",
        names=names,
        outlet=outlet_names,
    )
    return ("pipes",), cause


def _unknown_node(path: Path, node: str, known_nodes: set[str]) -> Problem:
    cause = tr("unknown node '{node}': no pipe ends there{hint}", node=node, hint=suggestion(node, known_nodes))
    return (*path, "node"), cause


def _known_nodes(outlets: Sequence[Outlet], wells: Sequence[Well], pipes: Sequence[Main]) -> set[str]:
    nodes = set(nodes_of(pipes))
    outlet_nodes = {outlet.node for outlet in outlets}
    # An outlet needs no pipe if a well delivers straight into it.
    if not pipes:
        nodes |= outlet_nodes
    elif len(outlets) > 1:
        nodes |= outlet_nodes & {well.node for well in wells}
    return nodes


def problems(
    outlets: Mapping[Path, Outlet], wells: Sequence[Well], draw_offs: Sequence[DrawOff], pipes: Sequence[Main]
) -> Iterator[Problem]:
    """Yield the repeated pipes, the unknown nodes, and the parts that are cut off from the outlets.

    `outlets` has each outlet under its path in the file.
    """
    yield from repeated("pipes", (pipe.name for pipe in pipes))
    all_outlets = list(outlets.values())
    nodes = _known_nodes(all_outlets, wells, pipes)
    misplaced = [
        _unknown_node(path, outlet.node, nodes) for path, outlet in outlets.items() if outlet.node not in nodes
    ]
    if misplaced:
        yield from misplaced
        return

    connected = joined_to([outlet.node for outlet in all_outlets], pipes)
    if nodes - connected:
        yield _disconnected(sorted(nodes - connected), all_outlets)
    behind_closed_pipes = connected - open_to_outlet(all_outlets, pipes)
    for index, well in enumerate(wells):
        if well.node not in nodes:
            yield _unknown_node(("wells", index), well.node, nodes)
        elif well.runs and well.node in behind_closed_pipes:
            cause = tr(
                "closed pipes leave well '{name}' disconnected from the outlet; open one, or stop its pumps",
                name=well.name,
            )
            yield ("wells", index, "node"), cause
    for index, draw_off in enumerate(draw_offs):
        if draw_off.node not in nodes:
            yield _unknown_node(("draw_offs", index), draw_off.node, nodes)
        elif draw_off.node in behind_closed_pipes:
            yield ("draw_offs", index, "node"), tr("'{well}' is cut off by closed pipes", well=draw_off.node)
