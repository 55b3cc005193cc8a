"""Plans of the three layouts on a circle, and every placing of the wells on a ring."""

import numpy as np

from wellmath.report import Report
from wellmath.report.charts import Chart
from wellmath.report.colours import BLUE, INK, RED
from wellmath.report.tables import column
from wellmath.report.writer import Writer
from wellmath.text import Amount, Text

NAMES = {"linear": Text("linear"), "radial": Text("radial"), "ring": Text("ring")}


def plans(report: Report) -> None:
    """Draw the three layouts of the report's wells on a circle."""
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
    unit = -1j
    unit_name = Text("collecting unit") if numbered else Text("outlet")
    centre = 0j
    routes = {
        "linear": ([(w, unit) for w in wells[[0, -1]]] + [(w, centre) for w in wells[1:-1]], [centre, unit], unit),
        "radial": ([(w, centre) for w in wells], [], centre),
        "ring": ([], list(np.exp(1j * np.linspace(0, 2 * np.pi, 90))), unit),
    }
    with report.figure(caption, 2.3) as figure:
        for axes, (name, (lines, main, outlet)) in zip(figure.subplots(1, 3), routes.items(), strict=True):
            for route, width, words in [
                *((line, 0.8, Text("line of one well")) for line in lines),
                (main, 2.6, Text("shared main")),
            ]:
                axes.plot(
                    np.real(route), np.imag(route), color=BLUE, linewidth=width, label=words.render(report.language)
                )
            axes.plot(
                wells.real,
                wells.imag,
                "o",
                color=INK,
                markerfacecolor="#9dbfe0",
                label=Text("well").render(report.language),
            )
            axes.plot(outlet.real, outlet.imag, "s", color=INK, label=unit_name.render(report.language))
            axes.set(title=NAMES[name].render(report.language), aspect=1, xlim=(-1.15, 1.15), ylim=(-1.15, 1.15))
            axes.set_axis_off()
            if numbered:
                for number, place in enumerate(1.2 * wells, start=1):
                    axes.text(place.real, place.imag, str(number), ha="center", va="center")
                axes.set(xlim=(-1.3, 1.3), ylim=(-1.2, 1.2))
        if numbered:
            figure.axes[0].text(0.1, -0.2, "B")


def placings(report: Report) -> None:
    """Shows nothing unless the inputs ask for `mappings`."""
    found = report.results.mappings
    if not found:
        return
    report.heading(Text("Every placing of the wells"))
    report.say(
        Text(
            "There are {count} ways to put the wells on separate nodes in their listed order. Each was solved at each "
            "outlet head.",
            count=len(found[0].dividing_node),
        )
    )
    nodes = dict.fromkeys(node for pipe in report.inputs.pipes for node in (pipe.start, pipe.end))
    rows: list[list[object]] = []
    for one in found:
        flows = np.array(one.flow_right)
        at = np.array(one.dividing_node)
        for node in (node for node in nodes if node in one.dividing_node):
            rows.append(
                [
                    one.outlet_head,
                    node,
                    int((at == node).sum()),
                    *np.percentile(flows[at == node], [0, 50, 100]).tolist(),
                ]
            )
    report.table(
        Text("Where the flow divides, and Qx there"),
        [
            column("Outlet head", unit="m", digits=5),
            column("Dividing node"),
            column("Placings", unit=""),
            column("Least Qx", unit="m3/h", digits=3),
            column("Median", unit="m3/h", digits=3),
            column("Greatest", unit="m3/h", digits=3),
        ],
        rows,
    )
    scale = column("Qx", unit="m3/h")
    with report.figure(Text("Qx over all placings"), 0.9 + 1.0 * len(found)) as figure:
        for axes, one in zip(figure.subplots(len(found), sharex=True, squeeze=False)[:, 0], found, strict=True):
            chart = Chart(axes, scale, column("Placings", unit=""), report.language)
            axes.hist(
                chart.at(one.flow_right, 0)[0], bins=40, histtype="stepfilled", facecolor="#9dbfe0", edgecolor=BLUE
            )
            axes.set_title(chart.words(Text("outlet head {head}", head=Amount(one.outlet_head, "m", 6))), loc="left")
            axes.label_outer()
            if report.paper:
                printed = chart.at(report.ledger.printed["flow_right"], 0)[0]
                axes.axvline(printed, color=RED, linestyle="--", label=chart.words(Text("printed in the paper")))
