"""The charts of a rig: its curves, the pressure along its lines, and its lift against the well's depth."""

import numpy as np

from wellmath.batch import real
from wellmath.language import sense
from wellmath.report import Report
from wellmath.report.colours import RED
from wellmath.report.tables import column
from wellmath.studies.sand_removal.circuit import Circuit
from wellmath.studies.sand_removal.report.tables import LINE_NAMES, of_rig
from wellmath.studies.sand_removal.state import deepened, useful_lift
from wellmath.text import Text


def curves(report: Report) -> None:
    """Plot each rig's pump curve against its lines, singly and in parallel, with the operating point.

    Parameters
    ----------
    report : Report
        The report of a sand-removal study.
    """
    site = report.inputs
    for rig in site.rigs:
        circuit = Circuit(site, rig)
        point = report.results.rigs[rig.name].point
        top = 1.1 * circuit.curve.peak_head
        heads = np.linspace(0, top, 60)
        flows = {"supply": np.asarray(circuit.supply.flow(real(heads)))}
        if site.jetting.valve_open:
            flows["jetting"] = np.asarray(circuit.jetting.flow(real(heads)))
        caption = of_rig(report, Text("The two lines in parallel against the pump"), rig.name)
        with report.chart(
            caption, column(sense("in a pipe", "Flow"), unit="L/s"), column("Head at the tee", unit="m")
        ) as chart:
            for name, flow in flows.items():
                chart.line(flow, heads, LINE_NAMES[name])
            chart.line(sum(flows.values()), heads, Text("lines together"))
            chart.pump(circuit.curve, 1.35 * point.flow, Text("pump"), [point.flow])
            for working in (point.flow, point.supply_flow, point.jetting_flow):
                if working:
                    chart.working(working, point.head, Text("operating point"))
            chart.frame(x=(0, 1.35 * point.flow), y=(0, top))


def pressure_chart(report: Report) -> None:
    """Plot the pressure across the wall along each rig's supply and jetting lines, with their ratings.

    Parameters
    ----------
    report : Report
        The report of a sand-removal study.
    """
    site = report.inputs
    for rig in site.rigs:
        circuit = Circuit(site, rig)
        state = report.results.rigs[rig.name]
        cases = [(circuit.supply, state.point.head, state.point.supply_flow, LINE_NAMES["supply"])]
        if site.jetting.valve_open:
            shut = Text("supply line, jetting valve shut")
            cases.append((circuit.jetting, state.point.head, state.point.jetting_flow, LINE_NAMES["jetting"]))
            cases.append((circuit.supply, state.valve_shut.head, state.valve_shut.supply_flow, shut))
        caption = of_rig(report, Text("Pressure across the pipe wall; the kink is at the water level"), rig.name)
        with report.chart(
            caption, column("Distance from the tee", unit="m"), column("Pressure", unit="MPa"), 2.5
        ) as chart:
            for branch, head, flow, words in cases:
                profile = branch.wall_pressure(head, flow, circuit.bottom)
                chart.line(profile.distances, profile.pressures, words)
            for rating in sorted({rig.supply.pressure_rating, rig.jetting.pressure_rating} - {None}):
                chart.limit(rating, Text("rating"))


def depth_chart(report: Report) -> None:
    """Plot each rig's useful lift against the depth of the well, and mark its greatest depth.

    Parameters
    ----------
    report : Report
        The report of a sand-removal study.
    """
    site = report.inputs
    states = report.results.rigs
    deepest = 1.2 * max(max(rig.well_depth, states[rig.name].greatest_depth or 0) for rig in site.rigs)
    depths = np.linspace(site.static_depth + 0.01, deepest, 12)
    caption = Text("Useful lift against the depth of the well, with the lines lengthened to match")
    with report.chart(caption, column("Depth of the well", unit="m"), column("Useful lift", unit="m"), 2.5) as chart:
        for rig in site.rigs:
            lifts = [useful_lift(site, deepened(rig, depth)) for depth in depths]
            chart.line(depths, lifts, rig.name if len(site.rigs) > 1 else Text("useful lift"))
            greatest = states[rig.name].greatest_depth
            if greatest:
                chart.working(greatest, greatest, Text("greatest depth"))
        chart.line(depths, depths, Text("lift equal to the depth"), color=RED, linewidth=1, linestyle=":")
