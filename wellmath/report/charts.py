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
    """Open a figure in the reports' style, whatever the user's matplotlibrc says. Save it inside the block."""
    defaults: Any = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | _STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield Figure(figsize=(WIDTH, height), layout="constrained")


def finish(figure: Figure, format: str = "svg") -> bytes:
    """Put one legend under the axes, where it can cover nothing, and return the figure as a file's content."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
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
    """Return the text cut to `most` characters, with an ellipsis if it was longer."""
    return words if len(words) <= most else words[: most - 1] + "…"


class Chart:
    """One pair of axes that takes values in SI units and shows them in its columns' units. `Report.chart` makes one.

    Parameters
    ----------
    axes : matplotlib.axes.Axes
        The axes to draw on. They stay available as `chart.axes`.
    x, y : Column
        The label and the unit of each axis. A column with no unit is an axis of categories.
    language : {"en", "ru"}
        The language of the labels and of the decimal mark.
    """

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
        """Return a label as plain text in the chart's language.

        Parameters
        ----------
        label : Text or str
            The label.
        most : int, optional
            The most characters to keep.

        Returns
        -------
        str
            The text, to pass to matplotlib.
        """
        return shortened(text.render(label, self.language), most)

    def _legend(self, label: object) -> str | None:
        # matplotlib hides a label that starts with an underscore.
        return None if label is None else "\N{ZERO WIDTH SPACE}" + textwrap.fill(self.words(label), 42)

    def at(self, x: Any, y: Any) -> tuple[Any, Any]:
        """Convert values to the coordinates of the axes, for drawing with matplotlib directly.

        Parameters
        ----------
        x, y : float or array_like
            The values in SI units.

        Returns
        -------
        x, y : numpy.ndarray
            The values in the units of the axes.
        """
        x = np.asarray(as_si(x, self.x.unit), dtype=float)
        y = np.asarray(as_si(y, self.y.unit), dtype=float)
        return units.from_si(x, self.x.unit or ""), units.from_si(y, self.y.unit or "")

    def line(self, x: Any, y: Any, label: object = None, **style: Any) -> None:
        """Draw a line. Unless a colour is given, each line takes the next colour and pattern of dashes.

        Parameters
        ----------
        x, y : array_like
            The points, in SI units.
        label : Text or str, optional
            The entry in the legend.
        **style
            Passed to matplotlib's `plot`.
        """
        if "color" not in style:
            colour, dashes = next(self._lines)
            style = {"color": colour, "linestyle": dashes} | style
        self.axes.plot(*self.at(x, y), label=self._legend(label), **style)

    def pump(self, curve: AnyCurve, most: float, label: object, working: Sequence[float] = ()) -> None:
        """Draw a pump's head against its flow, over the range in which the curve is known.

        Parameters
        ----------
        curve : AnyCurve
            The pump's curve.
        most : float
            The greatest flow to draw if the curve states no range, in m³/s.
        label : Text or str
            The entry in the legend.
        working : sequence of float, optional
            Operating flows, in m³/s. A faint line extends the curve to any that lies outside its range.
        """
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
        """Draw one or more points. Unless a marker is given, each call takes the next marker.

        Parameters
        ----------
        x, y : float or array_like
            The points, in SI units.
        label : Text or str, optional
            The entry in the legend.
        **style
            Passed to matplotlib's `plot`.
        """
        look: dict[str, Any] = {"color": INK, "markerfacecolor": "white", "markersize": 6, "zorder": 5}
        look["marker"] = style.get("marker") or next(self._markers)
        self.axes.plot(*self.at(x, y), linestyle="", label=self._legend(label), **look | style)

    def working(self, x: float, y: float, label: object = None, **style: Any) -> None:
        """Draw an operating point, which gets its two values written beside it.

        Parameters
        ----------
        x, y : float
            The point, in SI units.
        label : Text or str, optional
            The entry in the legend.
        **style
            Passed to matplotlib's `plot`.
        """
        self.point(x, y, label, **{"marker": "o"} | style)
        self._working.append((float(as_si(x, self.x.unit)), float(as_si(y, self.y.unit))))

    def label_points(self, size: float = 7.5) -> None:
        """Write the values beside each operating point. `Report.chart` calls this once the axes have their limits.

        Parameters
        ----------
        size : float, optional
            The size of the font, in points.
        """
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
            x_words = text.Amount(x, self.x.unit or "").render(self.language)
            y_words = text.Amount(y, self.y.unit or "").render(self.language)
            words = "\n".join(dict.fromkeys([x_words, y_words]))
            labeller.place(self.at(x, y), words, (0.5, 0.9), bbox=backing)

    def limit(self, y: float, label: object) -> None:
        """Draw a limit as a red band across the chart.

        Parameters
        ----------
        y : float
            The limit, in SI units.
        label : Text or str
            The entry in the legend.
        """
        self.axes.axhline(self.at(0, y)[1], color=RED, linewidth=4, alpha=0.35, label=self._legend(label))

    def bars(
        self, names: Sequence[object], series: Sequence[tuple[object, Sequence[Any]]], stacked: bool = False
    ) -> None:
        """Draw horizontal bars, whose lengths are along the x axis.

        Parameters
        ----------
        names : sequence
            The label of each group of bars, from top to bottom.
        series : sequence of tuple
            For each series, its entry in the legend and its value for each name, in SI units.
        stacked : bool, optional
            Whether the bars of a group lie end to end, and not side by side.
        """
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
            if stacked:
                start = start + lengths
        self.axes.set_yticks(places, [textwrap.fill(self.words(name, 70), 36) for name in names])
        self.axes.set_ylim(len(names) - 0.4, -0.6)

    def logarithmic(self, x: bool = True, y: bool = False) -> None:
        """Make axes logarithmic, once everything is drawn. Values that are not positive are left out.

        Parameters
        ----------
        x, y : bool, optional
            Whether to make each axis logarithmic.
        """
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
        """Set the limits of the axes.

        Parameters
        ----------
        x, y : tuple of float, optional
            The two ends of each axis, in SI units. An axis that is not given keeps its limits.
        """
        if x:
            self.axes.set_xlim(*self.at(x, 0)[0])
        if y:
            self.axes.set_ylim(*self.at(0, y)[1])
