"""Labels beside the points of a crowded figure, none on top of another."""

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

_DIRECTIONS = [np.array([np.cos(angle), np.sin(angle)]) for angle in np.linspace(0, 2 * np.pi, 12, endpoint=False)]


class Labeller:
    """Places labels where they cover nothing. It works in points on the page, so the axes must have their limits."""

    def __init__(self, axes: Axes, size: float) -> None:
        figure: Any = axes.figure
        layout = figure.get_layout_engine()
        if layout:
            layout.execute(figure)
            axes.apply_aspect()
        self.axes = axes
        self.font = FontProperties(size=size)
        self._scale = 72 / axes.figure.dpi
        self._bounds = np.array(axes.get_window_extent().extents) * self._scale
        self._taken = np.empty((0, 4))
        self._lines = np.empty((0, 2))

    def on_page(self, points: Any) -> np.ndarray:
        """Convert the coordinates of the axes to points on the page."""
        return self.axes.transData.transform(points) * self._scale

    def keep_clear(self, points: Any, radius: float) -> None:
        """Keep labels at least `radius` points away from these places on the axes."""
        centres = self.on_page(np.reshape(points, (-1, 2)))
        self._taken = np.vstack([self._taken, np.hstack([centres - radius, centres + radius])])

    def avoid_line(self, *points: Any) -> None:
        """Prefer places for labels that the line through these points does not cross."""
        corners = self.on_page(np.array(points, dtype=float))
        corners = corners[np.isfinite(corners).all(axis=1)].clip(-1e3, 2e3)
        runs = (np.linspace(a, b, 2 + int(np.linalg.norm(b - a) / 2)) for a, b in pairwise(corners))
        self._lines = np.vstack([self._lines, *runs])

    def place(self, point: Any, words: str, away: Any = (0, 1), **style: Any) -> None:
        """Put a label beside a point, as near to the direction `away` as there is room. Without room it is left out."""
        lines = words.splitlines()
        width = max(text_to_path.get_text_width_height_descent(line, self.font, False)[0] for line in lines)
        half = np.array([width * (1.15 if style.get("weight") else 1) / 2 + 1, 0.6 * self.font.get_size() * len(lines)])
        centre = self.on_page(point)
        options: list[tuple[float, int, np.ndarray]] = []
        for gap in (4.5, 8, 12, 18):
            for direction in _DIRECTIONS:
                offset = direction * gap + half * direction / np.abs(direction).max()
                low, high = centre + offset - half, centre + offset + half
                inside = (low >= self._bounds[:2]).all() and (high <= self._bounds[2:]).all()
                if inside and not ((self._taken[:, :2] < high) & (self._taken[:, 2:] > low)).all(axis=1).any():
                    crossed = ((self._lines > low) & (self._lines < high)).all(axis=1).any()
                    options.append((round(10 * crossed + gap / 3 - float(direction @ away), 3), len(options), offset))
        if not options:
            return
        offset = min(options)[2]
        self._taken = np.vstack([self._taken, np.hstack([centre + offset - half, centre + offset + half])])
        self.axes.annotate(
            words,
            tuple(point),
            tuple(offset.round(2)),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=self.font.get_size(),
            zorder=8,
            **style,
        )
