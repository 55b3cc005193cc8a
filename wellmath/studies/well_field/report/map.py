"""The map of a field's network, with its flows, their directions and the dividing nodes."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from wellmath import text, units
from wellmath.field.inputs import WellField
from wellmath.field.state import STILL
from wellmath.field.topology import nodes_of
from wellmath.hydraulics.network.tree import reach
from wellmath.report import Report
from wellmath.report.charts import shortened
from wellmath.report.colours import BLUE, GREY, INK, RED
from wellmath.report.labels import Labeller
from wellmath.studies.well_field.report.positions import arrange
from wellmath.text import Amount, Text

FEW_WELLS = 16
MAX_LABELLED_WELLS = 80
# Beyond so many pipes, only wells and outlets are marked and named.
MAX_DETAILED_PIPES = 1000


@dataclass(frozen=True)
class _Route:
    """The points through which a pipe is drawn."""

    start: np.ndarray
    middle: np.ndarray
    end: np.ndarray


@dataclass(frozen=True)
class _Map:
    """Where everything is drawn. The wells and the routes are in the order of the file."""

    nodes: dict[str, np.ndarray]
    wells: np.ndarray
    routes: list[_Route]
    to_scale: bool

    @property
    def detailed(self) -> bool:
        """Whether there are few enough pipes to mark every node."""
        return len(self.routes) <= MAX_DETAILED_PIPES

    @property
    def marker_size(self) -> float:
        return float(np.clip(45 / np.sqrt(len(self.wells)), 2.5, 7))


def _routes(field: WellField, nodes: dict[str, np.ndarray]) -> list[_Route]:
    """Return the route of each pipe. Parallel pipes bow out to alternate sides, further and further."""
    routes = []
    pipes_between = Counter[tuple[str, str]]()
    for pipe in field.pipes:
        first, second = sorted((pipe.start, pipe.end))
        earlier_pipes = pipes_between[first, second]
        pipes_between[first, second] += 1
        across = (nodes[second] - nodes[first])[::-1] * (1, -1)
        bow = across * 0.22 * ((earlier_pipes + 1) // 2) * (-1) ** earlier_pipes
        routes.append(_Route(nodes[pipe.start], (nodes[first] + nodes[second]) / 2 + bow, nodes[pipe.end]))
    return routes


def _map_to_scale(field: WellField, names: list[str], surveyed: dict[str, np.ndarray]) -> _Map:
    """Draw from the coordinates of the nodes. A well that has none stands near its node, each in a new direction."""
    offset = 0.04 * np.ptp(list(surveyed.values()), axis=0).max()
    wells = []
    for index, well in enumerate(field.wells):
        if well.x is None:
            angle = 1 + 2.4 * index
            wells.append(surveyed[well.node] + offset * np.array([np.cos(angle), np.sin(angle)]))
        else:
            wells.append(np.array([well.x, well.y]))
    nodes = {name: surveyed[name] for name in names}
    return _Map(nodes, np.array(wells), _routes(field, nodes), to_scale=True)


def _schematic_map(field: WellField, names: list[str], on_its_side: bool) -> _Map:
    """Draw from the connections alone. Each well is one more node of the graph."""
    numbers = {name: index for index, name in enumerate(names)}
    edges = [(numbers[pipe.start], numbers[pipe.end]) for pipe in field.pipes]
    edges += [(numbers[well.node], len(names) + index) for index, well in enumerate(field.wells)]
    lengths = [1.0] * len(field.pipes) + [0.7] * len(field.wells)
    connected = reach(names[0], [(pipe.start, pipe.end) for pipe in field.pipes])
    if len(connected) < len(names):
        # Parts that share only the aquifer are laid side by side.
        edges += pairwise(range(len(field.all_outlets)))
        lengths += [2.0] * (len(field.all_outlets) - 1)
    positions = arrange(len(names) + len(field.wells), edges, lengths)
    if len(field.wells) > FEW_WELLS:
        # Upright and stretched to fill a page, which a sketch that is not to scale can afford.
        long_side, short_side = np.ptp(positions, axis=0)
        stretch = min(2.5, 0.76 * long_side / max(short_side, 1e-9))
        positions = positions[:, ::-1] * (stretch, 1)
    if on_its_side:
        positions = positions[:, ::-1]
    nodes = dict(zip(names, positions[: len(names)], strict=True))
    return _Map(nodes, positions[len(names) :], _routes(field, nodes), to_scale=False)


def _lay_out(field: WellField, on_its_side: bool) -> _Map:
    """Return the map to scale if every node has coordinates, and otherwise a schematic one."""
    outlet_nodes = [outlet.node for outlet in field.all_outlets]
    names = list(dict.fromkeys(outlet_nodes + nodes_of(field.pipes)))
    surveyed = {node.name: np.array([node.x, node.y]) for node in field.nodes if node.x is not None}
    distinct_positions = {tuple(position) for position in surveyed.values()}
    if surveyed.keys() >= set(names) and len(distinct_positions) > 1:
        return _map_to_scale(field, names, surveyed)
    return _schematic_map(field, names, on_its_side)


def _dividing_nodes(report: Report) -> list[str]:
    """Return the dividing nodes to mark. Among many consumers the flow divides at every other node, so none is."""
    if len(report.inputs.draw_offs) > FEW_WELLS:
        return []
    return report.results.dividing_nodes


def _draw_scale_bar(report: Report, axes: Axes) -> None:
    left, right = axes.get_xlim()
    bottom, top = axes.get_ylim()
    length = 10.0 ** np.floor(np.log10((right - left) / 3))
    x = left + 0.02 * (right - left)
    y = bottom + 0.02 * (top - bottom)
    axes.plot([x, x + length], [y, y], color=INK, marker="|", linewidth=1)
    words = text.render(Amount(float(length), "m"), report.language)
    axes.annotate(words, (x + length, y), (4, 0), textcoords="offset points", va="center", fontsize=7.5)


def _draw_pipes(report: Report, axes: Axes, plan: _Map) -> None:
    """Draw the mains, each as wide as its share of the flow and dotted if it is closed, and the wells' lines."""
    field = report.inputs
    flows = np.array([pipe.flow for pipe in report.results.pipes.values()])
    shares = np.abs(flows) / (report.results.total_flow or 1.0)
    widths = 0.6 + 2.2 * np.minimum(shares, 1)
    if not plan.detailed:  # many pipes, each with a small share
        widths = 0.25 + 2.2 * np.minimum(shares * 3, 1)
    mains = [np.array([route.start, route.middle, route.end]) for route in plan.routes]
    styles = [":" if pipe.closed else "-" for pipe in field.pipes]
    axes.add_collection(LineCollection(mains, linewidths=widths, colors=BLUE, linestyles=styles or "-"))
    lines = []
    for well, position in zip(field.wells, plan.wells, strict=True):
        lines.append(np.array([plan.nodes[well.node], position]))
    axes.add_collection(LineCollection(lines, linewidths=0.6, colors=GREY))


def _draw_arrows(report: Report, axes: Axes, plan: _Map) -> None:
    middles = []
    directions = []
    for route, pipe in zip(plan.routes, report.results.pipes.values(), strict=True):
        if abs(pipe.flow) > STILL:
            middles.append(route.middle)
            directions.append((route.end - route.start) * np.sign(pipe.flow))
    if not middles:
        return
    x, y = np.transpose(middles)
    unit_vectors = np.array(directions) / np.maximum(np.linalg.norm(directions, axis=1, keepdims=True), 1e-12)
    axes.quiver(
        x,
        y,
        unit_vectors[:, 0],
        unit_vectors[:, 1],
        pivot="middle",
        color=BLUE,
        units="inches",
        scale=70 / plan.marker_size,
        scale_units="inches",
        width=plan.marker_size / 400,
        headwidth=5,
        headlength=5.7,
        headaxislength=5,
        zorder=3,
    )


def _draw_markers(report: Report, axes: Axes, plan: _Map) -> None:
    field = report.inputs
    state = report.results

    def mark(points: Any, label: Text, marker: str, face: str, scale: float = 1.0, edge: str = INK) -> None:
        if not len(points):
            return
        x, y = np.transpose(points)
        axes.plot(
            x,
            y,
            marker,
            label=label.render(report.language),
            markersize=plan.marker_size * scale,
            markerfacecolor=face,
            markeredgecolor=edge,
            zorder=4,
        )

    if plan.detailed:
        mark(list(plan.nodes.values()), Text("node"), "o", INK, 0.4)
    delivering = np.array([well.flow > 0 for well in state.wells.values()])
    mark(plan.wells[delivering], Text("well"), "o", "#9dbfe0")
    mark(plan.wells[~delivering], Text("well with no flow"), "X", "white")
    mark([plan.nodes[node] for node in _dividing_nodes(report)], Text("dividing node"), "D", "white", 1.0, RED)
    if plan.detailed:
        mark([plan.nodes[draw_off.node] for draw_off in field.draw_offs], Text("draw-off"), "v", "white", 0.9)
    check_valves = [route.middle for route, pipe in zip(plan.routes, field.pipes, strict=True) if pipe.check_valve]
    mark(check_valves, Text("check valve"), "o", "none", 1.5, GREY)
    mark([plan.nodes[node] for node in state.outlets], Text("outlet"), "s", INK, 1.2)


def _labeller(report: Report, axes: Axes, plan: _Map) -> Labeller:
    """Return a labeller that keeps clear of what has been drawn."""
    labeller = Labeller(axes, 7.5 if len(plan.wells) <= FEW_WELLS else 6.5)
    labeller.keep_clear(plan.wells, 3.5)
    outlets = [plan.nodes[node] for node in report.results.outlets]
    labeller.keep_clear(outlets, 2.5 if plan.detailed else 4.5)
    if plan.detailed:
        middles = [route.middle for route in plan.routes]
        labeller.keep_clear(list(plan.nodes.values()) + middles, 2.5)
        for route in plan.routes:
            labeller.avoid_line(route.start, route.middle)
            labeller.avoid_line(route.middle, route.end)
    for well, position in zip(report.inputs.wells, plan.wells, strict=True):
        labeller.avoid_line(plan.nodes[well.node], position)
    return labeller


def _flow_label(flow: float, language: str) -> str:
    hourly = units.from_si(abs(flow), "m3/h")
    decimals = 1 if 0 < hourly < 100 else 0
    return text.fixed(hourly, decimals, language)


def _name_label(name: str, language: str) -> str:
    return shortened(text.render(name, language), 16)


def _draw_labels(report: Report, axes: Axes, plan: _Map) -> None:
    """Place the labels in their order of importance: outlets and dividing nodes, wells, pipes, other nodes."""
    state = report.results
    language = report.language
    labeller = _labeller(report, axes, plan)
    backing = {}
    if not plan.detailed:  # the labels then lie over pipes
        backing["bbox"] = {"facecolor": "white", "edgecolor": "none", "pad": 0.5, "alpha": 0.85}
    dividing_nodes = _dividing_nodes(report)
    main_nodes = dict.fromkeys(list(state.outlets) + dividing_nodes)
    for node in main_nodes:
        colour = RED if node in dividing_nodes else INK
        labeller.place(plan.nodes[node], _name_label(node, language), weight="bold", color=colour, **backing)
    for well, position in zip(report.inputs.wells, plan.wells, strict=True):
        from_node = position - plan.nodes[well.node]
        outwards = from_node / max(float(np.linalg.norm(from_node)), 1e-12)
        flow = _flow_label(state.wells[well.name].flow, language)
        labeller.place(position, f"{_name_label(well.name, language)}\n{flow}", outwards, **backing)
    if not plan.detailed:
        return
    for route, pipe in zip(plan.routes, state.pipes.values(), strict=True):
        labeller.place(route.middle, _flow_label(pipe.flow, language), color=BLUE, style="italic")
    for node, position in plan.nodes.items():
        if node not in main_nodes:
            labeller.place(position, _name_label(node, language), (0, -1), color="#555555")


def is_large(field: WellField) -> bool:
    """Return whether the field's map needs a page of its own.

    Parameters
    ----------
    field : WellField
        The field.

    Returns
    -------
    bool
        True for more than 16 wells, or for 100 pipes or more.
    """
    return len(field.wells) > FEW_WELLS or len(field.pipes) >= 100


def _caption(plan: _Map, labelled: bool) -> Text:
    scale = Text("to scale") if plan.to_scale else Text("not to scale")
    if labelled and plan.detailed:
        labels = Text("Flows are in m³/h: under a well's name, and in italics along a pipe")
    else:
        labels = Text("A thicker pipe carries more; the flows are in the tables")
    return Text("The network, {scale}. {labels}", scale=scale, labels=labels)


def _max_height(field: WellField, small: bool) -> float:
    """Return the greatest height of the figure, in inches."""
    if not small:
        return 8.4 if is_large(field) else 4.2
    return 2.6 if is_large(field) or len(field.pipes) < 12 else 3.2


def network_map(report: Report, small: bool = False) -> None:
    """Draw the network with its wells and flows. It is to scale if all the nodes have coordinates.

    Parameters
    ----------
    report : Report
        The report of a well field.
    small : bool, optional
        Make the map fit on the report's first page. For a large field it then has no labels.
    """
    field = report.inputs
    is_overview = small and is_large(field)
    plan = _lay_out(field, on_its_side=is_overview)
    labelled = len(field.wells) <= MAX_LABELLED_WELLS and not is_overview

    points = np.vstack([*plan.nodes.values(), plan.wells])
    extent = np.ptp(points, axis=0)
    centre = points.min(axis=0) + extent / 2
    # A network along one line still needs some room across it.
    span = np.maximum(extent, 0.25 * extent.max())
    height = float(np.clip(0.6 + 5.6 * span[1] / span[0], 2.2, _max_height(field, small)))
    with report.figure(_caption(plan, labelled), height) as figure:
        figure.set_layout_engine("none")
        axes = figure.add_axes((0, 0.35 / height, 1, 1 - 0.35 / height))
        axes.set_axis_off()
        _draw_pipes(report, axes, plan)
        if plan.detailed or len(field.wells) > MAX_LABELLED_WELLS:
            _draw_arrows(report, axes, plan)
        _draw_markers(report, axes, plan)

        # Both axes get the same scale, with a margin for the labels.
        size_in_inches = np.array([figure.get_figwidth(), height - 0.35])
        units_per_inch = (span / (size_in_inches - (0.9, 0.7))).max()
        half_size = size_in_inches * units_per_inch / 2
        left, bottom = centre - half_size
        right, top = centre + half_size
        axes.set(xlim=(left, right), ylim=(bottom, top))
        if plan.to_scale:
            _draw_scale_bar(report, axes)
        if labelled:
            _draw_labels(report, axes, plan)
