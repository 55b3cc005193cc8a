"""One well's sketch, the head along the main, and the operating points."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from wellmath.batch import real
from wellmath.equations import basics
from wellmath.equations import well_field as eq
from wellmath.errors import NoSolutionError
from wellmath.field.state import STILL, field_of, pump_depth
from wellmath.hydraulics.network import Network
from wellmath.hydraulics.network.trimming import trimmed
from wellmath.language import phrase, sense
from wellmath.report import Report
from wellmath.report.charts import Chart
from wellmath.report.colours import BLUE, GREY
from wellmath.report.labels import Labeller
from wellmath.report.sketch import depth_scale
from wellmath.report.tables import column
from wellmath.text import Amount, Text

PANELS_ACROSS = 4
PANELS_ON_A_PAGE = 24
MAX_PANELS = 48
MAX_NODES_NAMED = 24
_SPEEDS = np.linspace(0.4, 1.3, 19)


def sketch(report: Report) -> None:
    """The well of the busiest pump, if its depths are known."""
    state = report.results
    if not state.pumps:
        return
    well, pump = report.inputs.pumps[max(state.pumps, key=lambda name: state.pumps[name].flow)]
    found = state.wells[well.name]
    depth = pump_depth(pump)
    static = well.depth_to_water
    if depth is None or static is None or well.node not in state.heads:
        return
    height = depth_scale(72, 24, max(depth, found.dynamic_depth, 1.0))
    with report.sketch(Text("One well of the field: {name}", name=well.name), 2.3) as sheet:
        sheet.ground(72)
        sheet.well(30, 14, 75, 2, water=height(found.dynamic_depth), screen=13)
        sheet.box(30, height(depth) - 9, 6, 9)
        sheet.pipe([(30, height(depth)), (30, 80), (88, 80)])
        sheet.box(88, 76, 5, 8)
        sheet.line([(88, 84), (88, 96)], GREY)
        sheet.level(82, 94, 96, "-")
        sheet.span(42, height(static), 72, basics.H_st)
        sheet.span(42, height(found.dynamic_depth), height(static), basics.s)
        sheet.span(92, 72, 96, basics.H_g)
        sheet.symbol((75, 96), eq.H_n)
        sheet.symbol((4, 76), eq.z_w)
        sheet.sections((25.5, height(found.dynamic_depth)), (88, 96))
        for level, words in (
            (static, phrase("static level at {depth}")),
            (found.dynamic_depth, phrase("dynamic level at {depth}")),
        ):
            sheet.level(16, 44, height(level))
            sheet.label((16, height(level)), Text(words, depth=Amount(level, "m", 3)), "left")
        sheet.label((23, 74), Text("wellhead at {z}", z=Amount(well.wellhead, "m", 6)), "left")
        sheet.label((33, height(depth) - 5), Text("pump at {depth}", depth=Amount(depth, "m")), "right")
        if pump.riser:
            riser = Text("riser, {length}", length=Amount(pump.riser.pipe().length, "m"))
            sheet.label((30, height(depth) + 6), riser, "right")
        if well.line:
            line = {"length": Amount(well.line.pipe().length, "m"), "flow": Amount(found.flow, "m3/h")}
            sheet.label((70, 79.5), Text("line, {length}, {flow}", **line), "right")
        sheet.label(
            (94, 96),
            Text("head at node {node}: {head}", node=well.node, head=Amount(state.heads[well.node], "m", 5)),
            "right",
        )


def _main_line(field: Any, state: Any) -> list[tuple[str, float]]:
    """Nodes and distances from the outlet up to the highest dividing node and down its other way;
    in a branched network, up to the highest head."""
    downhill = defaultdict(list)
    for pipe, found in zip(field.pipes, state.pipes.values(), strict=True):
        if abs(found.flow) > STILL:
            start, end = (pipe.start, pipe.end) if found.flow > 0 else (pipe.end, pipe.start)
            downhill[start].append((abs(found.flow), end, pipe.pipe().length))
    tops = downhill if field.draw_offs else state.dividing_nodes or downhill
    top = max(tops, key=lambda node: round(state.heads[node], 9), default=field.exits[0].node)

    def descend(choice: int) -> list[tuple[str, float]]:
        path = [(top, 0.0)]
        while (ways := downhill.get(path[-1][0])) and len(path) <= len(field.pipes):
            _, node, length = sorted(ways, reverse=True)[choice if len(path) == 1 else 0]
            path.append((node, path[-1][1] + length))
        return path

    first = descend(0)
    up = [(node, first[-1][1] - distance) for node, distance in reversed(first)]
    down = descend(1)[1:] if len(downhill[top]) > 1 else []
    return up + [(node, first[-1][1] + distance) for node, distance in down]


def head_profile(report: Report) -> None:
    line = _main_line(report.inputs, report.results)
    if len(line) < 2:
        return
    distances, heads = [distance for _, distance in line], [report.results.heads[node] for node, _ in line]
    caption = Text("Head along the main, starting from the outlet")
    with report.chart(
        caption, column("Distance along the pipes", unit="m"), column(sense("as an elevation", "Head"), unit="m"), 2.5
    ) as chart:
        ground = {well.node: well.wellhead for well in report.inputs.wells if well.wellhead is not None}
        surveyed = {node.name: node.elevation for node in report.inputs.nodes if node.elevation is not None}
        ground, words = (surveyed, Text("ground")) if surveyed else (ground, Text("ground, at the wellheads beside it"))
        known = [(distance, ground[node]) for node, distance in line if node in ground]
        size = 3 if len(line) < 60 else 0
        chart.line(distances, heads, Text("head") if known else None, marker="o", markersize=size)
        if known:
            along, elevations = zip(*known, strict=True)
            size = 3 if len(known) < 40 else 0
            chart.line(along, elevations, words, color="#8a6d3b", linewidth=1, marker="v", markersize=size)
        chart.axes.margins(0.05, 0.16)
        labeller = Labeller(chart.axes, 7)
        points = np.column_stack(chart.at(distances, heads))
        labeller.keep_clear(points, 2)
        labeller.avoid_line(*points)
        spaced = np.searchsorted(distances, np.linspace(0, distances[-1], MAX_NODES_NAMED // 2)).tolist()
        named = range(len(line)) if len(line) <= MAX_NODES_NAMED else {heads.index(max(heads)), *spaced}
        for index in sorted(named, key=lambda index: (heads[index] < max(heads), heads[index] > min(heads), index)):
            labeller.place(points[index], chart.words(line[index][0], 16))


def _system_curves(report: Report, names: list[str]) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """Each pump in turn is run at other speeds while the rest respond, and its operating points trace its system."""
    field = trimmed(field_of(report.inputs), {})[0]
    count = len(_SPEEDS)
    speeds = {
        name: real(np.where(np.arange(len(names) * count) // count == at, np.tile(_SPEEDS, len(names)), 1.0))
        for at, name in enumerate(names)
    }
    listed = iter(report.inputs.pumps)
    wells = tuple(
        replace(
            well,
            pumps=tuple(replace(one, curve=one.curve.at_speed(speeds.get(next(listed), 1.0))) for one in well.pumps),
        )
        for well in field.wells
    )
    try:
        solution = Network(replace(field, wells=wells)).solve()
    except NoSolutionError:
        return {}
    found = {}
    rows = {name: row for row, name in enumerate(report.inputs.pumps)}
    for at, name in enumerate(names):
        own = slice(at * count, (at + 1) * count)
        flows, heads = solution.pump_flow[rows[name], own], solution.pump_head[rows[name], own]
        shown = (flows > 0) & solution.supplied[own]
        found[name] = flows[shown], heads[shown]
    return found


def operating_points(report: Report) -> None:
    """A panel for each running pump; for a large field, all the points in one chart."""
    states = {name: pump for name, pump in report.results.pumps.items() if pump.running}
    flow = column("Flow", unit="m3/h")
    head = column("Head", unit="m")
    if not any(pump.flow for pump in states.values()):
        return
    if len(states) > MAX_PANELS:
        with report.chart(Text("Operating points of all running pumps"), flow, head) as chart:
            chart.point([pump.flow for pump in states.values()], [pump.head for pump in states.values()], markersize=3)
        return
    pumps = report.inputs.pumps
    caption = Text("Each running pump's curve, and dashed the curve of the system that it works into")
    systems = _system_curves(report, list(states))
    curves = {name: pumps[name][1].curve.curve().at_speed(pumps[name][1].relative_speed) for name in states}
    most_flow = 1.4 * max(pump.flow for pump in states.values())
    most_head = 1.15 * max(curve.peak_head for curve in curves.values())
    for first in range(0, len(states), PANELS_ON_A_PAGE):
        names = list(states)[first : first + PANELS_ON_A_PAGE]
        across = min(len(names), PANELS_ACROSS - (len(names) in (5, 6, 9)))
        down = -(-len(names) // across)
        height = 0.9 + 1.15 * down
        with report.figure(caption, height) as figure:
            # The automatic layout would take longer than all the rest of the report.
            figure.set_layout_engine("none")
            spacing = {
                "left": 0.09,
                "right": 0.99,
                "bottom": 0.48 / height,
                "top": 1 - 0.22 / height,
                "hspace": 0.5,
                "wspace": 0.12,
            }
            grid = figure.add_gridspec(down, across, **spacing)
            for index, name in enumerate(names):
                chart = Chart(figure.add_subplot(grid[index]), flow, head, report.language)
                chart.axes.set(title=chart.words(name, 20), xlabel="", ylabel="")
                chart.axes.locator_params(nbins=3)
                chart.axes.tick_params(labelleft=index % across == 0, labelbottom=index + across >= len(names))
                chart.pump(curves[name], most_flow, None, [states[name].flow])
                chart.line(*systems.get(name, ([], [])), color=BLUE, linestyle="--", linewidth=1.1)
                chart.frame(x=(0, most_flow), y=(0, most_head))
                if states[name].flow:
                    chart.working(states[name].flow, states[name].head)
                    chart.label_points(6.5)
                else:
                    chart.point(0.0, states[name].head, marker="X", clip_on=False)
            figure.supxlabel(flow.heading(report.language), fontsize="medium")
            figure.supylabel(head.heading(report.language), fontsize="medium", x=0.005)
