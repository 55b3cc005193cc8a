"""Charts that take SI values, speak the report's language and survive printing in grey."""

import io
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from wellmath import text, units
from wellmath.explore.scaled import as_si
from wellmath.hydraulics.pumps import AnyCurve, TabulatedCurve
from wellmath.report.colours import BLUE, GREY, INK, RED
from wellmath.report.labels import Labeller
from wellmath.report.tables import Column

WIDTH = 6.6  # inches: the text block of an A4 page
_LETTERS_AN_INCH = 14
_DPI = 160
_LINES = (
    (BLUE, "-"),
    ("#b5651d", "--"),
    ("#2e7d4f", "-."),
    (INK, ":"),
    ("#7b3f9e", (0, (5, 1, 1, 1, 1, 1))),
    (GREY, (0, (8, 3))),
)
_FILLS = (
    ("#9dbfe0", ""),
    ("#f0cfa8", "////"),
    ("#bfe0cb", "...."),
    ("#ffffff", "xxxx"),
    ("#555555", ""),
    ("#dcc8ea", "\\\\\\\\"),
    ("#e6e6e6", "||"),
)
_STYLE: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 8.5,
    "text.parse_math": False,  # a user's "$" is a dollar sign
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titlesize": 8.5,
    "grid.color": "#e2e2e2",
    "hatch.linewidth": 0.5,
    "lines.linewidth": 1.5,
    "legend.frameon": False,
    "svg.hashsalt": "wellmath",
}


@contextmanager
def canvas(height: float) -> Iterator[Figure]:
    """A figure in the house style, whatever the user's matplotlibrc says. Save it inside the block."""
    defaults: Any = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | _STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield Figure(figsize=(WIDTH, height), layout="constrained")


def finish(figure: Figure, format: str = "svg") -> bytes:
    """Put one legend under the axes, where it can cover nothing, and save."""
    entries = {
        label: handle for axes in figure.axes for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        longest = max(len(line) for label in entries for line in label.splitlines())
        columns = max(1, min(len(entries), 100 // (longest + 9)))
        figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns, handlelength=3)
    saved = io.BytesIO()
    if format == "svg":  # savefig would draw everything twice
        figure.set_dpi(_DPI)
        FigureCanvasSVG(figure).print_svg(saved, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    else:
        figure.savefig(saved, format=format, dpi=_DPI, metadata={"Software": None})
    return saved.getvalue()


def shortened(words: str, most: int) -> str:
    return words if len(words) <= most else words[: most - 1] + "…"


class Chart:
    """One pair of axes. A column with no unit is an axis of categories."""

    def __init__(self, axes: Axes, x: Column, y: Column, language: str) -> None:
        self.axes = axes
        self.x = x
        self.y = y
        self.language = language
        self._lines = cycle(_LINES)
        self._markers = cycle("osD^vP")
        self._working: list[tuple[float, float]] = []
        upright = max(16, int(_LETTERS_AN_INCH * (axes.bbox.height / axes.figure.dpi - 0.3)))
        for axis, column in ((axes.xaxis, x), (axes.yaxis, y)):
            axis.set_label_text(textwrap.fill(column.heading(language), upright if axis is axes.yaxis else 80))
            if column.unit is not None:
                axis.set_major_formatter(FuncFormatter(lambda value, _: text.number(round(value, 12), language, 7)))
                axis.grid(True)

    def words(self, label: object, most: int = 90) -> str:
        return shortened(text.render(label, self.language), most)

    def _legend(self, label: object) -> str | None:
        # matplotlib hides a label that starts with an underscore.
        return None if label is None else "\N{ZERO WIDTH SPACE}" + textwrap.fill(self.words(label), 42)

    def at(self, x: Any, y: Any) -> tuple[Any, Any]:
        x = np.asarray(as_si(x, self.x.unit), dtype=float)
        y = np.asarray(as_si(y, self.y.unit), dtype=float)
        return units.from_si(x, self.x.unit or ""), units.from_si(y, self.y.unit or "")

    def line(self, x: Any, y: Any, label: object = None, **style: Any) -> None:
        if "color" not in style:
            style = dict(zip(("color", "linestyle"), next(self._lines), strict=True)) | style
        self.axes.plot(*self.at(x, y), label=self._legend(label), **style)

    def pump(self, curve: AnyCurve, most: float, label: object, working: Sequence[float] = ()) -> None:
        """Only where the curve is known; a faint line leads on to any `working` flow outside that."""
        low, high = curve.flow_range or (0.0, min(most, curve.flow_at(0.0)))
        reached = [low, high, *filter(None, working)]
        if (min(reached), max(reached)) != (low, high):
            flows = np.linspace(min(reached), max(reached), 60)
            self.line(flows, curve.head(flows), color=GREY, linewidth=0.6)
        flows = np.linspace(low, high, 120)
        self.line(flows, curve.head(flows), label, color=INK, linewidth=2.2)
        if isinstance(curve, TabulatedCurve):
            self.point(curve.flows, curve.heads, marker=".", markersize=7, markerfacecolor=INK, zorder=3)

    def point(self, x: Any, y: Any, label: object = None, **style: Any) -> None:
        look: dict[str, Any] = {"color": INK, "markerfacecolor": "white", "markersize": 6, "zorder": 5}
        look["marker"] = style.get("marker") or next(self._markers)
        self.axes.plot(*self.at(x, y), linestyle="", label=self._legend(label), **look | style)

    def working(self, x: float, y: float, label: object = None, **style: Any) -> None:
        """A point that `label_points` writes its two values beside."""
        self.point(x, y, label, **{"marker": "o"} | style)
        self._working.append((float(as_si(x, self.x.unit)), float(as_si(y, self.y.unit))))

    def label_points(self, size: float = 7.5) -> None:
        """Once the axes have their limits."""
        if not self._working:
            return
        labeller = Labeller(self.axes, size)
        points = list(dict.fromkeys(self._working))
        labeller.keep_clear(np.column_stack(self.at(*np.transpose(points))), 3.5)
        for line in self.axes.lines:
            if line.get_linestyle() not in ("", "None") and line.get_transform() == self.axes.transData:
                labeller.avoid_line(*np.asarray(line.get_xydata()))
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.6, "alpha": 0.85}
        for x, y in points:
            values = (
                text.Amount(value, one.unit or "").render(self.language) for value, one in ((x, self.x), (y, self.y))
            )
            words = "\n".join(dict.fromkeys(values))
            labeller.place(self.at(x, y), words, (0.5, 0.9), bbox=backing)

    def limit(self, y: float, label: object) -> None:
        self.axes.axhline(self.at(0, y)[1], color=RED, linewidth=4, alpha=0.35, label=self._legend(label))

    def bars(
        self, names: Sequence[object], series: Sequence[tuple[object, Sequence[Any]]], stacked: bool = False
    ) -> None:
        """Horizontal bars, a group for each name; the x column has the unit."""
        places = np.arange(len(names))
        start = np.zeros(len(names))
        thickness = 0.7 if stacked else 0.75 / len(series)
        for index, ((label, values), (colour, hatch)) in enumerate(zip(series, cycle(_FILLS))):
            lengths = np.nan_to_num(self.at(values, 0)[0])
            shift = 0 if stacked else (index - (len(series) - 1) / 2) * thickness
            self.axes.barh(
                places + shift,
                lengths,
                thickness,
                left=start,
                color=colour,
                hatch=hatch,
                edgecolor=INK,
                linewidth=0.5,
                label=self._legend(label),
            )
            start = start + lengths * stacked
        self.axes.set_yticks(places, [textwrap.fill(self.words(name, 70), 36) for name in names])
        self.axes.set_ylim(len(names) - 0.4, -0.6)

    def logarithmic(self, x: bool = True, y: bool = False) -> None:
        """Once everything is drawn. Values that are not positive are left out."""
        for wanted, axis, scale in (
            (x, self.axes.xaxis, self.axes.set_xscale),
            (y, self.axes.yaxis, self.axes.set_yscale),
        ):
            if not wanted:
                continue
            formatter = axis.get_major_formatter()
            scale("log", nonpositive="mask")
            self.axes.autoscale_view()
            low, high = sorted(axis.get_view_interval())
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 100 * low else (1,), numticks=10))
            axis.set_major_formatter(formatter)
            axis.set_minor_formatter(NullFormatter())

    def frame(self, x: tuple[float, float] | None = None, y: tuple[float, float] | None = None) -> None:
        if x:
            self.axes.set_xlim(*self.at(x, 0)[0])
        if y:
            self.axes.set_ylim(*self.at(0, y)[1])
