"""What can be wrong with how a field is joined up."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from wellmath.field.elements import DrawOff, Main, Outlet, Well
from wellmath.hydraulics.network.tree import reach
from wellmath.language import tr
from wellmath.schema.model import Path, Problem, repeated
from wellmath.schema.spelling import suggestion


def joined_to(nodes: Iterable[str], pipes: Iterable[Main]) -> set[str]:
    return set(reach("", [("", node) for node in nodes] + [(pipe.start, pipe.end) for pipe in pipes])) - {""}


def open_to_outlet(outlets: Sequence[Outlet], pipes: Sequence[Main]) -> set[str]:
    return joined_to((one.node for one in outlets), (pipe for pipe in pipes if not pipe.closed))


def dead_ends(used: Iterable[str], pipes: Sequence[Main]) -> list[str]:
    """Nodes with one pipe and no other use: real, or a misspelt name that has opened a loop."""
    ends = Counter(node for pipe in pipes for node in (pipe.start, pipe.end))
    known = set(used)
    return [node for node, count in ends.items() if count == 1 and node not in known]


def sole_supplies(pipes: Sequence[Main], sources: Iterable[str], draw_offs: Sequence[DrawOff]) -> dict[str, float]:
    """The pipes that are some consumers' only way to any of the sources, with what those consumers take."""
    ends = [(pipe.start, pipe.end) for pipe in pipes] + [("", node) for node in sources]
    towards = reach("", ends)
    order = {node: place for place, node in enumerate(towards)}
    in_tree = {link for _, link in towards.values()}
    in_loop = set[int]()
    for link, (start, end) in enumerate(ends):
        while link not in in_tree and start != end and start in order:
            start, end = sorted((start, end), key=order.__getitem__)
            end, passed = towards[end]
            in_loop.add(passed)
    beyond = defaultdict[str, float](float)
    for one in draw_offs:
        beyond[one.node] += max(one.flow, 0.0)
    found = {}
    for node, (parent, link) in reversed(list(towards.items())[1:]):
        beyond[parent] += beyond[node]
        if beyond[node] and link < len(pipes) and link not in in_loop:
            found[pipes[link].name] = beyond[node]
    return found


def _disconnected(nodes: list[str], exits: list[Outlet]) -> str:
    names = ", ".join(nodes[:10])
    if len(nodes) > 10:
        names += ", …"
    outlet = ", ".join(one.node for one in exits)
    return tr(
        "a disconnected part: no pipe joins the nodes {names} to the outlet '{outlet}'", names=names, outlet=outlet
    )


def problems(
    outlets: Mapping[Path, Outlet], wells: Sequence[Well], draw_offs: Sequence[DrawOff], pipes: Sequence[Main]
) -> Iterator[Problem]:
    yield from repeated("pipes", (pipe.name for pipe in pipes))
    exits = list(outlets.values())
    nodes = {node for pipe in pipes for node in (pipe.start, pipe.end)}
    # An outlet needs no pipe if a well delivers straight into it.
    nodes |= {one.node for one in exits if not pipes or (len(exits) > 1 and one.node in {w.node for w in wells})}

    def unknown(path: Path, node: str) -> Problem:
        cause = tr("unknown node '{node}': no pipe ends there{hint}", node=node, hint=suggestion(node, nodes))
        return (*path, "node"), cause

    if misplaced := [unknown(path, one.node) for path, one in outlets.items() if one.node not in nodes]:
        yield from misplaced
        return
    joined = joined_to((one.node for one in exits), pipes)
    opened = open_to_outlet(exits, pipes)
    if apart := sorted(nodes - joined):
        yield ("pipes",), _disconnected(apart, exits)
    for index, well in enumerate(wells):
        if well.node not in nodes:
            yield unknown(("wells", index), well.node)
        elif well.runs and well.node in joined and well.node not in opened:
            cause = tr(
                "closed pipes leave well '{name}' disconnected from the outlet; open one, or stop its pumps",
                name=well.name,
            )
            yield ("wells", index, "node"), cause
    for index, one in enumerate(draw_offs):
        if one.node not in nodes:
            yield unknown(("draw_offs", index), one.node)
        elif one.node in joined and one.node not in opened:
            yield ("draw_offs", index, "node"), tr("'{well}' is cut off by closed pipes", well=one.node)
