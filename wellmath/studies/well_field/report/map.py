"""The network with its flows, their directions and the dividing points."""

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from wellmath import text, units
from wellmath.field.state import STILL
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


def _places(field: Any) -> tuple[dict[str, np.ndarray], np.ndarray, bool]:
    """Of the nodes and of the wells, and whether they are to scale."""
    names = list(
        dict.fromkeys(
            [*(one.node for one in field.exits), *(node for pipe in field.pipes for node in (pipe.start, pipe.end))]
        )
    )
    surveyed = {node.name: np.array([node.x, node.y]) for node in field.nodes if node.x is not None}
    if surveyed.keys() >= set(names) and len({tuple(place) for place in surveyed.values()}) > 1:
        apart = 0.04 * np.ptp(list(surveyed.values()), axis=0).max()
        turns = (np.array([np.cos(angle), np.sin(angle)]) for angle in 1 + 2.4 * np.arange(len(field.wells)))
        wells = [
            surveyed[w.node] + apart * turn if w.x is None else (w.x, w.y)
            for w, turn in zip(field.wells, turns, strict=True)
        ]
        return {name: surveyed[name] for name in names}, np.array(wells), True
    number = {name: index for index, name in enumerate(names)}
    edges = [(number[pipe.start], number[pipe.end]) for pipe in field.pipes]
    edges += [(number[well.node], len(names) + index) for index, well in enumerate(field.wells)]
    lengths = [1.0] * len(field.pipes) + [0.7] * len(field.wells)
    if len(reach(names[0], [(pipe.start, pipe.end) for pipe in field.pipes])) < len(names):
        # Parts that share only the aquifer are laid side by side.
        edges += pairwise(range(len(field.exits)))
        lengths += [2.0] * (len(field.exits) - 1)
    places = arrange(len(names) + len(field.wells), edges, lengths)
    if len(field.wells) > FEW_WELLS:
        # Upright and stretched to fill a page, which a sketch that is not to scale can afford.
        span = np.ptp(places, axis=0)
        places = places[:, ::-1] * (min(2.5, 0.76 * span[0] / max(span[1], 1e-9)), 1)
    return dict(zip(names, places, strict=False)), places[len(names) :], False


def _routes(field: Any, nodes: dict[str, np.ndarray]) -> list[np.ndarray]:
    """Start, middle and end of each pipe; parallel pipes bow apart."""
    routes = []
    seen: dict[frozenset[str], int] = {}
    for pipe in field.pipes:
        pair = frozenset((pipe.start, pipe.end))
        seen[pair] = twins = seen.get(pair, -1) + 1
        first, second = (nodes[name] for name in sorted(pair))
        sideways = (second - first)[::-1] * (1, -1) * 0.22 * ((twins + 1) // 2) * (-1) ** twins
        routes.append(np.array([nodes[pipe.start], (first + second) / 2 + sideways, nodes[pipe.end]]))
    return routes


def _dividing(report: Report) -> list[str]:
    """Among consumers the flow divides at every other node, which says nothing."""
    return report.results.dividing_nodes if len(report.inputs.draw_offs) <= FEW_WELLS else []


def _scale_bar(report: Report, axes: Axes) -> None:
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    length = 10.0 ** np.floor(np.log10((right - left) / 3))
    x, y = left + 0.02 * (right - left), bottom + 0.02 * (top - bottom)
    axes.plot([x, x + length], [y, y], color=INK, marker="|", linewidth=1)
    words = text.render(Amount(float(length), "m"), report.language)
    axes.annotate(words, (x + length, y), (4, 0), textcoords="offset points", va="center", fontsize=7.5)


def _draw(
    report: Report, axes: Axes, nodes: dict[str, np.ndarray], wells: np.ndarray, routes: list[np.ndarray]
) -> None:
    field = report.inputs
    state = report.results
    flows = np.array([pipe.flow for pipe in state.pipes.values()])
    size = float(np.clip(45 / np.sqrt(len(wells)), 2.5, 7))
    detailed = len(routes) <= MAX_DETAILED_PIPES
    widths = (0.6 if detailed else 0.25) + 2.2 * np.minimum(
        np.abs(flows) / (state.total_flow or 1.0) * (1 if detailed else 3), 1
    )
    axes.add_collection(
        LineCollection(
            routes, linewidths=widths, colors=BLUE, linestyles=[":" if p.closed else "-" for p in field.pipes] or "-"
        )
    )
    axes.add_collection(
        LineCollection(
            [np.array([nodes[w.node], at]) for w, at in zip(field.wells, wells, strict=True)],
            linewidths=0.6,
            colors=GREY,
        )
    )
    if moving := [
        (route[1], (route[2] - route[0]) * np.sign(flow))
        for route, flow in zip(routes, flows, strict=True)
        if abs(flow) > STILL and (detailed or len(wells) > MAX_LABELLED_WELLS)
    ]:
        middles, ways = map(np.array, zip(*moving, strict=True))
        ways /= np.maximum(np.linalg.norm(ways, axis=1, keepdims=True), 1e-12)
        axes.quiver(
            *middles.T,
            *ways.T,
            pivot="middle",
            color=BLUE,
            units="inches",
            scale=70 / size,
            scale_units="inches",
            width=size / 400,
            headwidth=5,
            headlength=5.7,
            headaxislength=5,
            zorder=3,
        )

    def mark(points: Any, label: Text, marker: str, face: str, scale: float = 1.0, edge: str = INK) -> None:
        if len(points):
            style: dict[str, Any] = {
                "markersize": size * scale,
                "markerfacecolor": face,
                "markeredgecolor": edge,
                "zorder": 4,
            }
            axes.plot(*np.transpose(points), marker, label=label.render(report.language), **style)

    delivering = np.array([well.flow > 0 for well in state.wells.values()])
    mark(list(nodes.values()) if detailed else [], Text("node"), "o", INK, 0.4)
    mark(wells[delivering], Text("well"), "o", "#9dbfe0")
    mark(wells[~delivering], Text("well with no flow"), "X", "white")
    mark([nodes[name] for name in _dividing(report)], Text("dividing node"), "D", "white", 1.0, RED)
    mark([nodes[one.node] for one in field.draw_offs if detailed], Text("draw-off"), "v", "white", 0.9)
    mark(
        [route[1] for route, p in zip(routes, field.pipes, strict=True) if p.check_valve],
        Text("check valve"),
        "o",
        "none",
        1.5,
        GREY,
    )
    mark([nodes[name] for name in state.outlets], Text("outlet"), "s", INK, 1.2)


def _keep_off_network(labeller: Labeller, nodes: dict[str, np.ndarray], routes: list[np.ndarray]) -> None:
    labeller.keep_clear([*nodes.values(), *(route[1] for route in routes)], 2.5)
    for route in routes:
        labeller.avoid_line(route[0], route[1])
        labeller.avoid_line(route[1], route[2])


def _label(
    report: Report, axes: Axes, nodes: dict[str, np.ndarray], wells: np.ndarray, routes: list[np.ndarray]
) -> None:
    field = report.inputs
    state = report.results
    language = report.language

    def flow(value: float) -> str:
        hourly = units.from_si(abs(value), "m3/h")
        return text.fixed(hourly, 1 if 0 < hourly < 100 else 0, language)

    def name(words: str) -> str:
        return shortened(text.render(words, language), 16)

    labeller = Labeller(axes, 7.5 if len(wells) <= FEW_WELLS else 6.5)
    labeller.keep_clear(wells, 3.5)
    detailed = len(routes) <= MAX_DETAILED_PIPES
    dividing = _dividing(report)
    labeller.keep_clear([nodes[node] for node in state.outlets], 2.5 if detailed else 4.5)
    if detailed:
        _keep_off_network(labeller, nodes, routes)
    for well, place in zip(field.wells, wells, strict=True):
        labeller.avoid_line(nodes[well.node], place)
    backing = {} if detailed else {"bbox": {"facecolor": "white", "edgecolor": "none", "pad": 0.5, "alpha": 0.85}}
    for node in dict.fromkeys((*state.outlets, *dividing)):
        labeller.place(nodes[node], name(node), weight="bold", color=RED if node in dividing else INK, **backing)
    for well, place in zip(field.wells, wells, strict=True):
        outwards = (place - nodes[well.node]) / max(float(np.linalg.norm(place - nodes[well.node])), 1e-12)
        labeller.place(place, f"{name(well.name)}\n{flow(state.wells[well.name].flow)}", outwards, **backing)
    if not detailed:
        return
    for route, pipe in zip(routes, state.pipes.values(), strict=True):
        labeller.place(route[1], flow(pipe.flow), color=BLUE, style="italic")
    for node in (node for node in nodes if node not in state.outlets and node not in dividing):
        labeller.place(nodes[node], name(node), (0, -1), color="#555555")


def is_large(field: Any) -> bool:
    """Its map needs a page of its own."""
    return len(field.wells) > FEW_WELLS or len(field.pipes) >= 100


def network_map(report: Report, small: bool = False) -> None:
    """A `small` one fits a report's first page; of a large field it has no labels."""
    nodes, wells, to_scale = _places(report.inputs)
    routes = _routes(report.inputs, nodes)
    large = is_large(report.inputs)
    labelled = len(wells) <= MAX_LABELLED_WELLS and not (small and large)
    if small and large and not to_scale:
        nodes = {name: place[::-1] for name, place in nodes.items()}
        wells = wells[:, ::-1]
        routes = _routes(report.inputs, nodes)
    caption = Text(
        "The network, {scale}. {labels}",
        scale=Text("to scale") if to_scale else Text("not to scale"),
        labels=Text("Flows are in m³/h: under a well's name, and in italics along a pipe")
        if labelled and len(routes) <= MAX_DETAILED_PIPES
        else Text("A thicker pipe carries more; the flows are in the tables"),
    )
    every = np.vstack([*nodes.values(), wells])
    low = every.min(axis=0)
    span = np.maximum(np.ptp(every, axis=0), 0.25 * np.ptp(every, axis=0).max())
    tallest = 8.4 if large else 4.2
    if small:
        tallest = 2.6 if large or len(routes) < 12 else 3.2
    height = float(np.clip(0.6 + 5.6 * span[1] / span[0], 2.2, tallest))
    with report.figure(caption, height) as figure:
        figure.set_layout_engine("none")
        axes = figure.add_axes((0, 0.35 / height, 1, 1 - 0.35 / height))
        axes.set_axis_off()
        _draw(report, axes, nodes, wells, routes)
        inches = np.array([figure.get_figwidth(), height - 0.35])
        half = inches * (span / (inches - (0.9, 0.7))).max() / 2
        centre = low + np.ptp(every, axis=0) / 2
        axes.set(xlim=(centre[0] - half[0], centre[0] + half[0]), ylim=(centre[1] - half[1], centre[1] + half[1]))
        if to_scale:
            _scale_bar(report, axes)
        if labelled:
            _label(report, axes, nodes, wells, routes)
