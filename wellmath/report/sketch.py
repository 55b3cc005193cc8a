"""Schematic drawings on a sheet 100 wide and 100 high, with the labels set in its margins."""

import re
import textwrap
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

from wellmath import text
from wellmath.report.charts import shortened
from wellmath.report.colours import BLUE, GREY, INK, WATER

Point = tuple[float, float]
MARK = "#7b3f9e"
_LETTERS = 24


class Sketch:
    """A schematic drawing of an installation. Coordinates run from 0 to 100, to the right and upwards."""

    def __init__(self, figure: Figure, language: str) -> None:
        figure.set_layout_engine("none")
        self.axes = figure.add_axes((0.27, 0.02, 0.46, 0.96))
        self.language = language
        self.axes.set(xlim=(0, 100), ylim=(0, 100))
        self.axes.set_axis_off()
        self._line_height = 100 * 9.6 / (72 * 0.96 * figure.get_figheight())
        self._labels: dict[str, list[tuple[Point, str]]] = {"left": [], "right": []}

    def line(self, points: Sequence[Point], colour: str = INK, width: float = 1.0, style: str = "-") -> None:
        """Draw a line through the points."""
        self.axes.plot(
            *zip(*points, strict=True), color=colour, linewidth=width, linestyle=style, clip_on=False, zorder=3
        )

    def pipe(self, points: Sequence[Point], colour: str = BLUE) -> None:
        """Draw a pipe, with an arrow on its longest run that points in the order of the points."""
        self.line(points, colour, 1.8)
        runs = pairwise(points)
        (x0, y0), (x1, y1) = max(runs, key=lambda run: abs(run[0][0] - run[1][0]) + abs(run[0][1] - run[1][1]))
        tail, tip = ((x0 + share * (x1 - x0), y0 + share * (y1 - y0)) for share in (0.4, 0.45))
        self.axes.annotate(
            "", tip, tail, arrowprops={"arrowstyle": "-|>", "color": colour, "mutation_scale": 11}, zorder=4
        )

    def box(
        self, x: float, y: float, width: float, height: float, fill: str = "white", hatch: str = "", layer: float = 4
    ) -> None:
        """Draw a rectangle that is centred on x and stands on y."""
        self.axes.add_patch(
            Rectangle(
                (x - width / 2, y),
                width,
                height,
                facecolor=fill,
                edgecolor=INK,
                linewidth=0.8,
                hatch=hatch,
                zorder=layer,
            )
        )

    def ground(self, y: float) -> None:
        """Draw the ground surface at the height y."""
        self.axes.add_patch(Rectangle((0, y - 2), 100, 2, facecolor="none", edgecolor=GREY, linewidth=0, hatch="/////"))
        self.line([(0, y), (100, y)], GREY, 0.8)

    def well(self, x: float, width: float, top: float, bottom: float, water: float, screen: float) -> None:
        """Draw a casing with water up to the height `water`, and a well screen from the bottom up to `screen`."""
        left, right = x - width / 2, x + width / 2
        self.axes.add_patch(Rectangle((left, bottom), width, top - bottom, facecolor="white", zorder=1.5))
        self.axes.add_patch(Rectangle((left, bottom), width, water - bottom, facecolor=WATER, zorder=2))
        for side in (left, right):
            self.line([(side, top), (side, screen)])
            self.line([(side, screen), (side, bottom)], width=1.6, style=":")
        self.line([(left, bottom), (right, bottom)])

    def level(self, left: float, right: float, y: float, style: str = "--") -> None:
        """Draw a water level with its triangular mark."""
        self.line([(left, y), (right, y)], BLUE, 0.8, style)
        self.axes.add_patch(
            Polygon([(left + 2, y), (left + 0.7, y + 2.2), (left + 3.3, y + 2.2)], color=BLUE, zorder=4)
        )

    def gauge(self, x: float, y: float, symbol: Any) -> None:
        """Draw a pressure gauge that stands on the point, with its symbol."""
        self.symbol((x + 3, y + 6), symbol)
        self.line([(x, y), (x, y + 5)])
        self.axes.plot([x], [y + 6], "o", color=INK, markerfacecolor="white", markersize=9, zorder=5)
        self.axes.plot([x], [y + 6], marker=(2, 2, -40), color=INK, markersize=6, zorder=6)

    def symbol(self, point: Point, symbol: Any) -> None:
        """Write a symbol of the equations to the right of the point."""
        tex = re.sub(r"\\text\{(.*?)\}", r"\1", symbol.notation.render(self.language))
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.4, "alpha": 0.8}
        self.axes.text(*point, f"${tex}$", parse_math=True, va="center", color=MARK, bbox=backing, zorder=8)

    def span(self, x: float, bottom: float, top: float, symbol: Any, share: float = 0.5) -> None:
        """Draw a vertical dimension, with its symbol this share of the way up."""
        arrows = {"arrowstyle": "<->", "color": MARK, "linewidth": 0.7, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 6}
        self.axes.annotate("", (x, bottom), (x, top), arrowprops=arrows, zorder=7)
        self.symbol((x + 1.5, bottom + share * (top - bottom)), symbol)

    def sections(self, *points: Point) -> None:
        """Mark the cross-sections of Bernoulli's equation, numbered from 1."""
        ring = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "edgecolor": MARK, "linewidth": 0.8}
        for number, point in enumerate(points, start=1):
            self.axes.text(*point, str(number), ha="center", va="center", color=MARK, fontsize=7, bbox=ring, zorder=9)

    def label(self, point: Point, words: object, side: str) -> None:
        """Add a label in the "left" or "right" margin, with a leader to the point."""
        whole = shortened(text.render(words, self.language), 120).replace(" × ", "\xa0×\xa0")
        self._labels[side].append((point, textwrap.fill(whole, _LETTERS + 2)))

    def finish(self) -> None:
        """Draw the labels, in the order of their points, and push them apart until none overlap."""
        for side, labels in self._labels.items():
            labels.sort(key=lambda label: -label[0][1])
            heights = [(words.count("\n") + 1.6) * self._line_height for _, words in labels]
            tops = []
            ceiling = 101.0
            floor = -1.0
            for (point, _), height in zip(labels, heights, strict=True):
                tops.append(min(ceiling, point[1] + height / 2))
                ceiling = tops[-1] - height
            for index in reversed(range(len(labels))):
                floor = tops[index] = max(tops[index], floor + heights[index])
            edge, outwards = (-3, -1) if side == "left" else (103, 1)
            for (point, words), top, height in zip(labels, tops, heights, strict=True):
                self.line([point, (edge, top - height / 2)], GREY, 0.5)
                self.axes.plot(*point, "o", color=INK, markersize=2, zorder=7)
                align = "right" if side == "left" else "left"
                self.axes.text(edge + outwards, top - height / 2, words, ha=align, va="center", fontsize=7.5)


def depth_scale(ground: float, bottom: float, deepest: float) -> Callable[[float], float]:
    """Return a function that converts a depth below ground, in m, to a height on the sheet."""
    return lambda depth: ground - (ground - bottom) * max(depth, 0.0) / deepest
