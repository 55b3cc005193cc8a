"""The plot of a sweep: each output against the first varied input, with a line for each setting of the others."""

from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wellmath import units
from wellmath.explore.axes import Axis
from wellmath.explore.grid import Point, Sweep
from wellmath.report import charts
from wellmath.report.tables import Column
from wellmath.study.outcome import Headline
from wellmath.text import Amount, Text, joined

__all__ = ["sweep_chart"]

MAX_PANELS = 6
MAX_NAMED_LINES = 12


def _setting(axis: Axis, index: int) -> Text:
    value: object = str(axis.values[index])
    if axis.numbers:
        value = Amount(units.to_si(axis.numbers[index], axis.unit), axis.unit, 6)
    return Text("{label}: {value}", label=axis.label, value=value)


def _mark_trouble(chart: charts.Chart, places: np.ndarray, values: np.ndarray, points: list[Point]) -> None:
    failing = np.array([point.status == "check failed" for point in points])
    if failing.any():
        words = Text("a check fails")
        chart.point(places[failing], values[failing], words, marker="o", color=charts.RED, markerfacecolor="none")
    lost = np.array([point.status == "infeasible" for point in points])
    if lost.any():
        style: dict[str, Any] = {"transform": chart.axes.get_xaxis_transform(), "clip_on": False, "color": charts.RED}
        label = chart.words(Text("infeasible"))
        chart.axes.plot(chart.at(places[lost], 0)[0], np.zeros(lost.sum()), "x", label=label, **style)


def _draw_panel(axes: Axes, sweep: Sweep, output: Headline, language: str) -> None:
    """Draw one output against the first input, with a line for each combination of the other inputs."""
    first, *others = sweep.axes
    lines: dict[tuple[int, ...], list[Point]] = defaultdict(list)
    for point in sweep.points:
        lines[point.position[1:]].append(point)
    places = first.numbers_in_si
    if places is None:
        places = np.arange(len(first.values))
    # Without a key the panel only marks the points that are infeasible.
    scale = Column(output.label, output.unit if output.key else None)
    chart = charts.Chart(axes, Column(first.label, first.unit), scale, language)
    for indices, points in lines.items():
        values = np.array([point.outputs.get(output.key) for point in points], dtype=float)
        label = None
        if others and len(lines) <= MAX_NAMED_LINES:
            label = joined([_setting(axis, index) for axis, index in zip(others, indices, strict=True)], "; ")
        chart.line(places, values, label, marker="o", markersize=2.5)
        _mark_trouble(chart, places, values, points)
    if not first.numbers:
        axes.set_xticks(places, [chart.words(str(value), 20) for value in first.values])
    axes.set_title(scale.heading(language), loc="left")
    axes.set_ylabel("")
    axes.label_outer()


def sweep_chart(sweep: Sweep, language: str = "en", format: str = "svg") -> bytes:
    """Plot a sweep's results against its first input, a panel for each of the last six results.

    Points that fail a check are ringed, and infeasible points are marked on the horizontal axis.

    Parameters
    ----------
    sweep : Sweep
        The result of `wellmath.sweep`.
    language : {"en", "ru"}, optional
        The language of the labels.
    format : {"svg", "png"}, optional
        The picture's format.

    Returns
    -------
    bytes
        The content of the picture's file.
    """
    outputs = sweep.outputs[-MAX_PANELS:] or [Headline("", Text(""), None, "")]
    with charts.canvas(1.2 + 1.7 * len(outputs)) as figure:
        panels = figure.subplots(len(outputs), sharex=True, squeeze=False)[:, 0]
        for axes, output in zip(panels, outputs, strict=True):
            _draw_panel(axes, sweep, output, language)
        return charts.finish(figure, format)
