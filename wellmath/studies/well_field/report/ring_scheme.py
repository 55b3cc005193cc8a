"""Drawings of a ring main for the paper's notebook. They show the numbers that they are given."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from wellmath import text, units
from wellmath.report.charts import shortened
from wellmath.report.colours import BLUE, INK, RED, WATER
from wellmath.report.writer import Writer
from wellmath.text import Text

_CENTRED: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 7.5}
_WELL = {"boxstyle": "ellipse,pad=0.15", "facecolor": WATER, "edgecolor": BLUE, "linewidth": 0.8}
_UNIT = {"boxstyle": "square,pad=0.35", "facecolor": "white", "edgecolor": INK, "linewidth": 1.2}
# Half the distance between the two rows of nodes. Neighbours in a row are one unit apart.
_ROW = 0.62


def _blank_axes(figure: Any, x: tuple[float, float], y: tuple[float, float]) -> Any:
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1), xlim=x, ylim=y)
    axes.set_axis_off()
    return axes


def _node(axes: Any, place: Any, name: str, dividing: bool = False) -> None:
    colour = RED if dividing else INK
    axes.plot(*place, "o", markersize=14, markerfacecolor="white", color=colour, markeredgewidth=2 if dividing else 0.8)
    axes.text(*place, name, color=colour, weight="bold" if dividing else "normal", **_CENTRED)


def _arrowhead(axes: Any, start: Any, end: Any) -> None:
    """Draw an arrowhead at the middle of the pipe from `start` to `end`."""
    middle = np.add(start, end) / 2
    step = 0.08 * np.subtract(end, start) / np.hypot(*np.subtract(end, start))
    style = {"arrowstyle": "-|>", "color": BLUE, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 11}
    axes.annotate("", middle + step, middle - step, arrowprops=style)


def _places(count: int) -> np.ndarray:
    """Return the nodes' positions: the outlet on the left, the others clockwise in two rows, and the outlet again."""
    across = count // 2
    upper = [(column, _ROW) for column in range(1, across + 1)]
    lower = [(column, -_ROW) for column in range(across, 2 * across + 1 - count, -1)]
    return np.array([(0, 0), *upper, *lower, (0, 0)], dtype=float)


def _hourly(flow: float, language: str) -> str:
    return text.fixed(float(units.from_si(abs(flow), "m3/h")), 1, language)


def _flow_over_loss(axes: Any, start: np.ndarray, end: np.ndarray, flow: float, loss: float, language: str) -> None:
    """Mark a section with the direction of its flow, and with a fraction: the flow in m³/h over the loss in mm."""
    if flow > 0:
        _arrowhead(axes, start, end)
    else:
        _arrowhead(axes, end, start)
    x, y = (start + end) / 2
    if start[1] == end[1]:
        y -= 0.3 * np.sign(y)
    elif start[0] == end[0]:
        x += 0.36
    else:
        x -= 0.2
        y += 0.34 * np.sign(y)
    axes.plot([x - 0.2, x + 0.2], [y, y], color=INK, linewidth=0.5)
    axes.text(x, y + 0.09, _hourly(flow, language), **_CENTRED)
    axes.text(x, y - 0.11, text.fixed(float(units.from_si(abs(loss), "mm")), 0, language), **_CENTRED)


def draw_ring(
    report: Writer,
    caption: Text,
    nodes: Sequence[str],
    wells: Sequence[tuple[str, int]],
    well_flows: Sequence[float] = (),
    section_flows: Sequence[float] = (),
    section_losses: Sequence[float] = (),
    dividing_node: int | None = None,
) -> None:
    """Draw a ring main with its wells and, if they are given, its flows and head losses.

    Parameters
    ----------
    report : Writer
        The report or the lesson to draw in.
    caption : Text
        The caption of the figure.
    nodes : sequence of str
        The names of the nodes, clockwise. The first is the collecting unit.
    wells : sequence of (str, int)
        The name of each well, and the position in `nodes` of the node that it joins.
    well_flows : sequence of float, optional
        The flow of each well, m³/s.
    section_flows : sequence of float, optional
        The flow from each node to the next, m³/s. It is negative if the water runs counterclockwise.
    section_losses : sequence of float, optional
        The head loss in each of those sections, m.
    dividing_node : int, optional
        The position in `nodes` of the node to mark.
    """
    places = _places(len(nodes))
    well_nodes = [node for _, node in wells]
    with report.figure(caption, 2.35) as figure:
        axes = _blank_axes(figure, (-0.35, places[:, 0].max() + 0.7), (-1.5, 1.5))
        axes.plot(*places.T, color=BLUE, linewidth=2)
        for index, (name, node) in enumerate(wells):
            # Wells that share a node stand side by side.
            earlier_wells = well_nodes[:index].count(node)
            sideways = 0.62 * (earlier_wells - (well_nodes.count(node) - 1) / 2)
            place = (places[node, 0] + sideways, 1.2 * np.sign(places[node, 1]))
            axes.plot(*np.transpose([places[node], place]), color=BLUE, linewidth=0.8)
            words = shortened(text.render(name, report.language), 8).center(5)
            if len(well_flows):
                words += f"\n{_hourly(well_flows[index], report.language)}"
            axes.text(*place, words, bbox=_WELL, **_CENTRED)
        axes.text(0, 0, nodes[0], bbox=_UNIT, weight="bold", **_CENTRED)
        for node in range(1, len(nodes)):
            _node(axes, places[node], nodes[node], node == dividing_node)
        for section, (flow, loss) in enumerate(zip(section_flows, section_losses, strict=True)):
            _flow_over_loss(axes, places[section], places[section + 1], flow, loss, report.language)


def draw_dividing_node(report: Writer, caption: Text) -> None:
    """Draw how the two flows meet at the collecting unit, and how they part at the dividing node.

    Parameters
    ----------
    report : Writer
        The report or the lesson to draw in.
    caption : Text
        The caption of the figure.
    """
    language = report.language
    with report.figure(caption, 1.15) as figure:
        axes = _blank_axes(figure, (0, 8), (-0.45, 1))
        for start, end in [(0.3, 1.8), (3.3, 1.8), (6.2, 4.7), (6.2, 7.7)]:
            axes.plot([start, end], [0, 0], color=BLUE, linewidth=2)
            _arrowhead(axes, (start, 0), (end, 0))
        axes.text(1.8, 0, Text("collecting unit").render(language), bbox=_UNIT, **_CENTRED | {"fontsize": 6.5})
        axes.plot([6.2, 6.2], [0.7, 0], color=BLUE, linewidth=0.8)
        _arrowhead(axes, (6.2, 0.7), (6.2, 0))
        axes.text(6.2, 0.75, Text("well").render(language), bbox=_WELL, **_CENTRED)
        _node(axes, (6.2, 0), "N", dividing=True)
        for x, y, formula in [(6.45, 0.38, "$Q_N$"), (5.3, 0.2, "$Q_N - Q_x$"), (7.1, 0.2, "$Q_x$")]:
            axes.text(x, y, formula, parse_math=True, **_CENTRED | {"fontsize": 9})
        for x, words in [(0.7, Text("clockwise")), (2.9, Text("counterclockwise"))]:
            axes.text(x, -0.25, words.render(language), **_CENTRED)
        for x, words in [(5.3, Text("to the left")), (7.1, Text("to the right"))]:
            axes.text(x, -0.25, words.render(language), **_CENTRED)
