"""The figures of a well field's report: one well's sketch, the head along the main, and the operating points."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from wellmath.batch import real
from wellmath.equations import basics
from wellmath.equations import well_field as eq
from wellmath.errors import NoSolutionError
from wellmath.field.inputs import WellField
from wellmath.field.state import STILL, FieldState, PumpState, field_of, pump_depth, running_curve
from wellmath.hydraulics.network import Network
from wellmath.hydraulics.network.trimming import without_dead_ends
from wellmath.hydraulics.pumps import AnyCurve
from wellmath.language import sense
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
# The multiples of a pump's speed that trace its system curve.
_SPEEDS = np.linspace(0.4, 1.3, 19)


def sketch(report: Report) -> None:
    """Sketch the well of the pump with the greatest flow, or nothing if its depths are unknown.

    Parameters
    ----------
    report : Report
        The report of a well field.
    """
    state = report.results
    if not state.pumps:
        return
    busiest = max(state.pumps, key=lambda name: state.pumps[name].flow)
    well, pump = report.inputs.pumps[busiest]
    setting_depth = pump_depth(pump)
    static_depth = well.depth_to_water
    if setting_depth is None or static_depth is None or well.node not in state.heads:
        return
    dynamic_depth = state.wells[well.name].dynamic_depth
    y_of_depth = depth_scale(72, 24, max(setting_depth, dynamic_depth, 1.0))
    y_static = y_of_depth(static_depth)
    y_dynamic = y_of_depth(dynamic_depth)
    y_pump = y_of_depth(setting_depth)
    with report.sketch(Text("One well of the field: {name}", name=well.name), 2.3) as sheet:
        # The well with its pump, and the line to the node, with a standpipe for the head there.
        sheet.ground(72)
        sheet.well(30, 14, 75, 2, water=y_dynamic, screen=13)
        sheet.box(30, y_pump - 9, 6, 9)
        sheet.pipe([(30, y_pump), (30, 80), (88, 80)])
        sheet.box(88, 76, 5, 8)
        sheet.line([(88, 84), (88, 96)], GREY)
        sheet.level(82, 94, 96, "-")

        # The symbols of the head balance.
        sheet.span(42, y_static, 72, basics.H_st)
        sheet.span(42, y_dynamic, y_static, basics.s)
        sheet.span(92, 72, 96, basics.H_g)
        sheet.symbol((75, 96), eq.H_n)
        sheet.symbol((4, 76), eq.z_w)
        sheet.sections((25.5, y_dynamic), (88, 96))

        # This well's numbers.
        sheet.level(16, 44, y_static)
        sheet.label((16, y_static), Text("static level at {depth}", depth=Amount(static_depth, "m", 3)), "left")
        sheet.level(16, 44, y_dynamic)
        sheet.label((16, y_dynamic), Text("dynamic level at {depth}", depth=Amount(dynamic_depth, "m", 3)), "left")
        sheet.label((23, 74), Text("wellhead at {z}", z=Amount(well.wellhead, "m", 6)), "left")
        sheet.label((33, y_pump - 5), Text("pump at {depth}", depth=Amount(setting_depth, "m")), "right")
        if pump.riser:
            length = Amount(pump.riser.pipe().length, "m")
            sheet.label((30, y_pump + 6), Text("riser, {length}", length=length), "right")
        if well.line:
            length = Amount(well.line.pipe().length, "m")
            flow = Amount(state.wells[well.name].flow, "m3/h")
            sheet.label((70, 79.5), Text("line, {length}, {flow}", length=length, flow=flow), "right")
        head = Amount(state.heads[well.node], "m", 5)
        sheet.label((94, 96), Text("head at node {node}: {head}", node=well.node, head=head), "right")


@dataclass(frozen=True, order=True)
class _Outflow:
    """A pipe by which water leaves a node. Outflows are ordered by their flows."""

    flow: float
    to_node: str
    length: float


@dataclass(frozen=True)
class _Station:
    """A node on a route, with its distance from the start of the route in m."""

    node: str
    distance: float


def _outflows(field: WellField, state: FieldState) -> dict[str, list[_Outflow]]:
    """Return the pipes by which water leaves each node, the busiest first."""
    outflows = defaultdict(list)
    for pipe in field.pipes:
        flow = state.pipes[pipe.name].flow
        if flow > STILL:
            outflows[pipe.start].append(_Outflow(flow, pipe.end, pipe.pipe().length))
        elif flow < -STILL:
            outflows[pipe.end].append(_Outflow(-flow, pipe.start, pipe.pipe().length))
    return {node: sorted(leaving, reverse=True) for node, leaving in outflows.items()}


def _downstream(first: _Outflow, outflows: dict[str, list[_Outflow]], max_pipes: int) -> list[_Station]:
    """Follow the water through this pipe, and then always through the busiest. The starting node is left out."""
    route = [_Station(first.to_node, first.length)]
    while route[-1].node in outflows and len(route) < max_pipes:
        busiest = outflows[route[-1].node][0]
        route.append(_Station(busiest.to_node, route[-1].distance + busiest.length))
    return route


def _profile_route(field: WellField, state: FieldState) -> list[_Station]:
    """Return the route of the head profile, from an outlet up to the highest dividing node and down its other way.

    With draw-offs, or with no dividing node, the top is the node of the highest head. If no water flows in the mains,
    the route is empty.
    """
    outflows = _outflows(field, state)
    if not outflows:
        return []
    possible_tops = list(outflows)
    if state.dividing_nodes and not field.draw_offs:
        possible_tops = state.dividing_nodes
    top = max(possible_tops, key=lambda node: round(state.heads[node], 9))

    first_way = _downstream(outflows[top][0], outflows, len(field.pipes))
    distance_to_top = first_way[-1].distance
    route = [_Station(station.node, distance_to_top - station.distance) for station in reversed(first_way)]
    route.append(_Station(top, distance_to_top))
    if len(outflows[top]) > 1:
        second_way = _downstream(outflows[top][1], outflows, len(field.pipes))
        route += [_Station(station.node, distance_to_top + station.distance) for station in second_way]
    return route


def _ground_elevations(field: WellField) -> tuple[dict[str, float], Text]:
    """Return the elevations of the ground by node, and their label. Wellheads stand in if no node has an elevation."""
    surveyed = {node.name: node.elevation for node in field.nodes if node.elevation is not None}
    if surveyed:
        return surveyed, Text("ground")
    wellheads = {well.node: well.wellhead for well in field.wells if well.wellhead is not None}
    return wellheads, Text("ground, at the wellheads beside it")


def _name_nodes(chart: Chart, route: list[_Station], heads: list[float]) -> None:
    """Name the nodes of the profile or, on a long route, the highest and some that are evenly spaced."""
    distances = [station.distance for station in route]
    labeller = Labeller(chart.axes, 7)
    points = np.column_stack(chart.at(distances, heads))
    labeller.keep_clear(points, 2)
    labeller.avoid_line(*points)
    highest = max(heads)
    lowest = min(heads)
    named = set(range(len(route)))
    if len(route) > MAX_NODES_NAMED:
        even_distances = np.linspace(0, distances[-1], MAX_NODES_NAMED // 2)
        named = set(np.searchsorted(distances, even_distances).tolist())
        named.add(heads.index(highest))
    # The highest and the lowest node have the first choice of room.
    for index in sorted(named, key=lambda index: (heads[index] < highest, heads[index] > lowest, index)):
        labeller.place(points[index], chart.words(route[index].node, 16))


def head_profile(report: Report) -> None:
    """Draw the head and the ground along the busiest mains, or nothing if no water flows in a main.

    Parameters
    ----------
    report : Report
        The report of a well field.
    """
    route = _profile_route(report.inputs, report.results)
    if not route:
        return
    distances = [station.distance for station in route]
    heads = [report.results.heads[station.node] for station in route]
    ground, ground_label = _ground_elevations(report.inputs)
    with_ground = [station for station in route if station.node in ground]

    caption = Text("Head along the main, starting from the outlet")
    x_axis = column("Distance along the pipes", unit="m")
    y_axis = column(sense("as an elevation", "Head"), unit="m")
    with report.chart(caption, x_axis, y_axis, 2.5) as chart:
        head_label = Text("head") if with_ground else None
        chart.line(distances, heads, head_label, marker="o", markersize=3 if len(route) < 60 else 0)
        if with_ground:
            along = [station.distance for station in with_ground]
            elevations = [ground[station.node] for station in with_ground]
            size = 3 if len(with_ground) < 40 else 0
            chart.line(along, elevations, ground_label, color="#8a6d3b", linewidth=1, marker="v", markersize=size)
        chart.axes.margins(0.05, 0.16)
        _name_nodes(chart, route, heads)


def _system_curves(inputs: WellField, names: list[str]) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """Return the flows and heads of the system curve that each of these pumps works into.

    Each pump in turn is run at other speeds while the rest of the field responds, and its operating points trace the
    curve. All the speeds of all the pumps are one batch.
    """
    scenarios = {}
    speeds = {}
    for index, name in enumerate(names):
        scenarios[name] = slice(index * len(_SPEEDS), (index + 1) * len(_SPEEDS))
        factors = np.ones(len(names) * len(_SPEEDS))
        factors[scenarios[name]] = _SPEEDS
        speeds[name] = real(factors)

    field = without_dead_ends(field_of(inputs))
    wells = []
    for given_well, well in zip(inputs.wells, field.wells, strict=True):
        pumps = []
        for name, pump in zip(given_well.pump_names, well.pumps, strict=True):
            pumps.append(replace(pump, curve=pump.curve.at_speed(speeds.get(name, 1.0))))
        wells.append(replace(well, pumps=tuple(pumps)))
    try:
        solution = Network(replace(field, wells=tuple(wells))).solve()
    except NoSolutionError:
        return {}

    curves = {}
    for row, name in enumerate(inputs.pumps):
        if name in scenarios:
            flows = solution.pump_flow[row, scenarios[name]]
            heads = solution.pump_head[row, scenarios[name]]
            valid = (flows > 0) & solution.supplied[scenarios[name]]
            curves[name] = flows[valid], heads[valid]
    return curves


@dataclass(frozen=True)
class _Panel:
    """What is drawn of one pump. `system_curve` has flows and heads, and is None if they could not be calculated."""

    name: str
    state: PumpState
    pump_curve: AnyCurve
    system_curve: tuple[np.ndarray, np.ndarray] | None


def _draw_panel(chart: Chart, panel: _Panel, max_flow: float, max_head: float) -> None:
    chart.pump(panel.pump_curve, max_flow, None, [panel.state.flow])
    flows, heads = panel.system_curve or ([], [])
    chart.line(flows, heads, color=BLUE, linestyle="--", linewidth=1.1)
    chart.frame(x=(0, max_flow), y=(0, max_head))
    if panel.state.flow and panel.state.head is not None:
        chart.working(panel.state.flow, panel.state.head)
        chart.label_points(6.5)
    else:
        chart.point(0.0, panel.state.head, marker="X", clip_on=False)


def _draw_page(report: Report, panels: list[_Panel], max_flow: float, max_head: float) -> None:
    across = min(len(panels), PANELS_ACROSS)
    if len(panels) in (5, 6, 9):  # these fill shorter rows more evenly
        across = PANELS_ACROSS - 1
    down = math.ceil(len(panels) / across)
    height = 0.9 + 1.15 * down
    flow = column("Flow", unit="m3/h")
    head = column("Head", unit="m")
    caption = Text("Each running pump's curve, and dashed the curve of the system that it works into")
    with report.figure(caption, height) as figure:
        # The automatic layout would take longer than all the rest of the report.
        figure.set_layout_engine("none")
        grid = figure.add_gridspec(
            down, across, left=0.09, right=0.99, bottom=0.48 / height, top=1 - 0.22 / height, hspace=0.5, wspace=0.12
        )
        for index, panel in enumerate(panels):
            chart = Chart(figure.add_subplot(grid[index]), flow, head, report.language)
            chart.axes.set(title=chart.words(panel.name, 20), xlabel="", ylabel="")
            chart.axes.locator_params(nbins=3)
            chart.axes.tick_params(labelleft=index % across == 0, labelbottom=index + across >= len(panels))
            _draw_panel(chart, panel, max_flow, max_head)
        figure.supxlabel(flow.heading(report.language), fontsize="medium")
        figure.supylabel(head.heading(report.language), fontsize="medium", x=0.005)


def operating_points(report: Report) -> None:
    """Draw each running pump's curve with its system curve, or for a large field all the operating points in one chart.

    Parameters
    ----------
    report : Report
        The report of a well field.
    """
    running = {name: pump for name, pump in report.results.pumps.items() if pump.running}
    flows = [pump.flow for pump in running.values()]
    if not any(flows):
        return
    if len(running) > MAX_PANELS:
        caption = Text("Operating points of all running pumps")
        with report.chart(caption, column("Flow", unit="m3/h"), column("Head", unit="m")) as chart:
            chart.point(flows, [pump.head for pump in running.values()], markersize=3)
        return

    system_curves = _system_curves(report.inputs, list(running))
    panels = []
    for name, (_, pump) in report.inputs.pumps.items():
        if name in running:
            panels.append(_Panel(name, running[name], running_curve(pump), system_curves.get(name)))
    max_flow = 1.4 * max(flows)
    max_head = 1.15 * max(panel.pump_curve.peak_head for panel in panels)
    for first in range(0, len(panels), PANELS_ON_A_PAGE):
        _draw_page(report, panels[first : first + PANELS_ON_A_PAGE], max_flow, max_head)
