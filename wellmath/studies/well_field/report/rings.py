"""Plans of the three layouts on a circle, and every placing of the wells on a ring."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from wellmath.field.topology import nodes_of
from wellmath.report import Report
from wellmath.report.charts import Chart
from wellmath.report.colours import BLUE, INK, RED
from wellmath.report.tables import column
from wellmath.report.writer import Writer
from wellmath.studies.well_field.mappings import Placings
from wellmath.text import Amount, Text

NAMES = {"linear": Text("linear"), "radial": Text("radial"), "ring": Text("ring")}
_WELL_COLOUR = "#9dbfe0"


@dataclass(frozen=True)
class _Plan:
    """The pipes and the outlet of a layout on the unit circle. A point is a complex number, x + iy."""

    lines: list[list[complex]]
    main: list[complex]
    outlet: complex


def _plans(wells: np.ndarray) -> dict[str, _Plan]:
    centre = 0j
    unit = -1j
    linear_lines = [[wells[0], unit], [wells[-1], unit]]
    linear_lines += [[well, centre] for well in wells[1:-1]]
    radial_lines = [[well, centre] for well in wells]
    whole_circle = list(np.exp(1j * np.linspace(0, 2 * np.pi, 90)))
    return {
        "linear": _Plan(linear_lines, [centre, unit], unit),
        "radial": _Plan(radial_lines, [], centre),
        "ring": _Plan([], whole_circle, unit),
    }


def _draw_plan(axes: Axes, plan: _Plan, wells: np.ndarray, outlet_name: Text, language: str) -> None:
    line_label = Text("line of one well").render(language)
    for line in plan.lines:
        axes.plot(np.real(line), np.imag(line), color=BLUE, linewidth=0.8, label=line_label)
    main_label = Text("shared main").render(language)
    axes.plot(np.real(plan.main), np.imag(plan.main), color=BLUE, linewidth=2.6, label=main_label)
    well_label = Text("well").render(language)
    axes.plot(wells.real, wells.imag, "o", color=INK, markerfacecolor=_WELL_COLOUR, label=well_label)
    axes.plot(plan.outlet.real, plan.outlet.imag, "s", color=INK, label=outlet_name.render(language))


def plans(report: Report) -> None:
    """Draw the three layouts of the report's wells on a circle.

    Parameters
    ----------
    report : Report
        The report of a well field whose inputs have a `circle`.
    """
    circle = report.inputs.circle
    caption = Text("Three ways to collect wells on a circle of radius {radius}", radius=Amount(circle.radius, "m"))
    draw_layouts(report, caption, circle.wells)


def draw_layouts(report: Writer, caption: Text, count: int, numbered: bool = False) -> None:
    """Draw the linear, the radial and the ring layout of wells on a circle.

    Parameters
    ----------
    report : Writer
        The report or the lesson to draw in.
    caption : Text
        The caption of the figure.
    count : int
        The number of wells.
    numbered : bool, optional
        Label the drawing as the paper does: the wells' numbers, the collecting unit and the point B.
    """
    wells = np.exp(1j * np.pi * ((2 * np.arange(count) + 1) / count - 0.5))
    outlet_name = Text("collecting unit") if numbered else Text("outlet")
    with report.figure(caption, 2.3) as figure:
        for axes, (name, plan) in zip(figure.subplots(1, 3), _plans(wells).items(), strict=True):
            _draw_plan(axes, plan, wells, outlet_name, report.language)
            axes.set(title=NAMES[name].render(report.language), aspect=1, xlim=(-1.15, 1.15), ylim=(-1.15, 1.15))
            axes.set_axis_off()
            if numbered:
                for number, place in enumerate(1.2 * wells, start=1):
                    axes.text(place.real, place.imag, str(number), ha="center", va="center")
                axes.set(xlim=(-1.3, 1.3), ylim=(-1.2, 1.2))
        if numbered:
            figure.axes[0].text(0.1, -0.2, "B")


def _placings_table(report: Report, by_outlet_head: list[Placings]) -> None:
    rows: list[list[object]] = []
    for results in by_outlet_head:
        flows = np.array(results.flow_right)
        dividing_nodes = np.array(results.dividing_node)
        for node in nodes_of(report.inputs.pipes):
            flows_at_node = flows[dividing_nodes == node]
            if len(flows_at_node):
                least, median, greatest = np.percentile(flows_at_node, [0, 50, 100]).tolist()
                rows.append([results.outlet_head, node, len(flows_at_node), least, median, greatest])
    columns = [
        column("Outlet head", unit="m", digits=5),
        column("Dividing node"),
        column("Placings", unit=""),
        column("Least Qx", unit="m3/h", digits=3),
        column("Median", unit="m3/h", digits=3),
        column("Greatest", unit="m3/h", digits=3),
    ]
    report.table(Text("Where the flow divides, and Qx there"), columns, rows)


def _placings_histograms(report: Report, by_outlet_head: list[Placings]) -> None:
    with report.figure(Text("Qx over all placings"), 0.9 + 1.0 * len(by_outlet_head)) as figure:
        panels = figure.subplots(len(by_outlet_head), sharex=True, squeeze=False)[:, 0]
        for axes, results in zip(panels, by_outlet_head, strict=True):
            chart = Chart(axes, column("Qx", unit="m3/h"), column("Placings", unit=""), report.language)
            flows, _ = chart.at(results.flow_right, 0)
            axes.hist(flows, bins=40, histtype="stepfilled", facecolor=_WELL_COLOUR, edgecolor=BLUE)
            title = Text("outlet head {head}", head=Amount(results.outlet_head, "m", 6))
            axes.set_title(chart.words(title), loc="left")
            axes.label_outer()
            if report.paper:
                printed, _ = chart.at(report.ledger.printed["flow_right"], 0)
                axes.axvline(printed, color=RED, linestyle="--", label=chart.words(Text("printed in the paper")))


def placings(report: Report) -> None:
    """Show where the flow divides over all placings of the wells, or nothing unless the inputs have `mappings`.

    Parameters
    ----------
    report : Report
        The report of a well field.
    """
    by_outlet_head = report.results.mappings
    if not by_outlet_head:
        return
    report.heading(Text("Every placing of the wells"))
    report.say(
        Text(
            "There are {count} ways to put the wells on separate nodes in their listed order. Each was solved at each "
            "outlet head.",
            count=len(by_outlet_head[0].dividing_node),
        )
    )
    _placings_table(report, by_outlet_head)
    _placings_histograms(report, by_outlet_head)
