"""The sketch of each scheme, and the charts of its operating points, drawdown and energy."""

from collections.abc import Sequence

import numpy as np

from wellmath.equations import basics
from wellmath.equations import two_column_wells as eq
from wellmath.language import phrase
from wellmath.report import Report
from wellmath.report.charts import Chart
from wellmath.report.colours import BLUE, GREY
from wellmath.report.sections import brief
from wellmath.report.sketch import Sketch, depth_scale
from wellmath.report.tables import column
from wellmath.report.writer import Writer
from wellmath.studies.two_column_wells.inputs import Scheme, TwoColumnWells
from wellmath.studies.two_column_wells.regimes import Regime, system_values
from wellmath.studies.two_column_wells.report.tables import pumps_running
from wellmath.text import Amount, Text

MAX_WELLS_DRAWN = 4


def _draw_well(sheet: Sketch, centre: float, width: float, columns: int, running: int, water_level: float) -> None:
    """Draw one well's columns side by side, each with its pump and riser. The running pumps are filled."""
    bore = width / columns
    for index in range(columns):
        x = centre + width * ((index + 0.5) / columns - 0.5)
        sheet.well(x, 0.85 * bore, 66, 2, water=water_level, screen=12)
        sheet.box(x, 14, 0.45 * bore, 8, fill=BLUE if index < running else "white")
        sheet.line([(x, 22), (x, 70), (centre, 70), (centre, 78)], BLUE, 1.4)


def _draw_scheme_on(
    sheet: Sketch, site: TwoColumnWells, scheme: Scheme, pumps: Sequence[int], drawdown: float | None
) -> None:
    """Draw what `draw_scheme` describes, on a sheet that is already open."""
    pumping_label = phrase("lowest pumping level at {depth}")
    if drawdown is None:
        pumping_label = phrase("pumping level")
        drawdown = max(1.5 * site.static_depth, 1.0)  # only sets the proportions of the drawing
    deepest = site.static_depth + drawdown
    height = depth_scale(64, 26, max(deepest, 1.0))
    count = min(scheme.wells, MAX_WELLS_DRAWN)
    centres = 6 + 72 * (np.arange(count) + 0.5) / count
    width = min(54 / count, 9 * scheme.columns)

    # The wells, the main and the pressure filter.
    sheet.ground(64)
    for index, centre in enumerate(centres):
        running = pumps[index] if index < len(pumps) else 0
        water_level = height(site.static_depth + drawdown * running / pumps[0])
        _draw_well(sheet, centre, width, scheme.columns, running, water_level)
    sheet.pipe([(centres[0], 78), (90, 78), (90, 84)])
    sheet.box(90, 84, 12, 13, hatch="....")

    # The levels in the first well, and the heights that the equations use.
    left = centres[0] - width / 2
    riser = centres[0] + width * (0.5 / scheme.columns - 0.5)
    for depth, words in ((site.static_depth, phrase("static level at {depth}")), (deepest, pumping_label)):
        sheet.level(left - 6, left + width + 2, height(depth))
        sheet.label((left - 6, height(depth)), Text(words, depth=Amount(depth, "m", 3)), "left")
    for bottom, top, symbol in (
        (height(site.static_depth), 64, basics.H_st),
        (height(deepest), height(site.static_depth), basics.s),
    ):
        sheet.span(82, bottom, top, symbol)
        sheet.line([(left + width + 2, bottom), (84, bottom)], GREY, 0.4, ":")
    sheet.span(82, 64, 90, basics.H_g, 0.25)
    sheet.sections((left - 2, height(deepest)), (90, 90))

    # The lengths and the sizes of the pipes.
    sheet.symbol((riser + 1.5, 50), eq.l_1)
    sheet.symbol((centres[0] + 1.5, 74), eq.l_2)
    sheet.symbol((70, 83), eq.l_3)
    sheet.label((riser, 18), Text("pump {name}", name=scheme.pump.name), "left")
    sheet.label((riser, 68), Text("riser {pipe}", pipe=brief.size(scheme.riser)), "left")
    sheet.label((centres[0], 75), Text("line {pipe}", pipe=brief.size(scheme.line)), "left")
    sheet.label((88, 78), Text("main {pipe}", pipe=brief.size(scheme.main)), "right")
    sheet.label((96, 92), Text("pressure filter, {lift} above the wellhead", lift=Amount(site.lift, "m")), "right")


def draw_scheme(
    report: Writer, scheme: Scheme, caption: Text, running: Sequence[int], drawdown: float | None = None
) -> None:
    """Draw the wells, the pipes and the filter of one scheme.

    Parameters
    ----------
    report : Writer
        The report or the lesson to draw in.
    scheme : Scheme
        One of the schemes of its inputs.
    caption : Text
        The caption of the figure.
    running : sequence of int
        The number of pumps that run in each well.
    drawdown : float, optional
        The drawdown in the first well, m. Without it, the pumping level is drawn without its depth.
    """
    with report.sketch(caption, 2.3) as sheet:
        _draw_scheme_on(sheet, report.inputs, scheme, running, drawdown)


def sketches(report: Report, schemes: Sequence[Scheme] | None = None) -> None:
    """Draw each scheme in the demand case with its deepest drawdown.

    Parameters
    ----------
    report : Report
        The report of a two-column-wells study.
    schemes : sequence of Scheme, optional
        The schemes to draw. By default, all of them.
    """
    if schemes is None:
        schemes = report.inputs.schemes
    for scheme in schemes:
        caption = Text(
            "The scheme “{name}”. The filled pumps are those that run at the deepest drawdown", name=scheme.name
        )
        if scheme.wells > MAX_WELLS_DRAWN:
            caption = Text("{caption}. Not all of its {count} wells are drawn", caption=caption, count=scheme.wells)
        regimes = report.results.schemes[scheme.name].regimes
        busiest = max(regimes.values(), key=lambda regime: regime.drawdown)
        draw_scheme(report, scheme, caption, busiest.pumps, busiest.drawdown)


def curves(report: Report) -> None:
    """Draw, for each scheme, one pump's curve with the system curves and the operating points.

    Parameters
    ----------
    report : Report
        The report of a two-column-wells study.
    """
    for scheme in report.inputs.schemes:
        curve = scheme.pump.curve.curve()
        regimes = report.results.schemes[scheme.name].regimes
        # Demand cases that run the same pumps have the same operating points.
        distinct = {tuple(regime.pumps): regime for regime in regimes.values()}.values()
        working_flows = []
        for regime in distinct:
            working_flows += regime.pump_flow
        flows = np.linspace(0, 1.25 * max(regime.pump_flow[0] for regime in distinct), 40)
        caption = Text(
            "The curve of one pump and of the system that it feeds, in the scheme “{name}”", name=scheme.name
        )
        with report.chart(caption, column("Flow of one pump", unit="L/s"), column("Head", unit="m"), 2.6) as chart:
            chart.pump(curve, flows[-1], Text("pump"), working_flows)
            for regime in distinct:
                _draw_system(chart, report.inputs, scheme, regime, flows)
            chart.frame(x=(0, flows[-1]), y=(0, 1.15 * curve.peak_head))


def _draw_system(chart: Chart, site: TwoColumnWells, scheme: Scheme, regime: Regime, flows: np.ndarray) -> None:
    """Draw a set of pumps' operating points, and their system curve if the closed form holds for them."""
    if regime.quadratic_flow is not None:
        heads = [eq.SYSTEM_HEAD(Q=flow, **system_values(site, scheme, regime.pumps, flow)) for flow in flows]
        chart.line(flows, heads, Text("system, pumps {pumps}", pumps=pumps_running(regime)))
    for flow, head in zip(regime.pump_flow, regime.head, strict=True):
        chart.working(flow, head, Text("operating point"))


def loads_chart(report: Report) -> None:
    """Draw bar charts of each scheme's drawdown and yearly energy in each demand case.

    Parameters
    ----------
    report : Report
        The report of a two-column-wells study.
    """
    years = report.results.schemes
    loads = [demand.name for demand in report.inputs.demand]
    drawdowns = []
    energies = []
    for name, year in years.items():
        drawdowns.append((name, [regime.drawdown for regime in year.regimes.values()]))
        energies.append((name, [regime.energy for regime in year.regimes.values()]))
    height = min(8.5, 1.2 + 0.2 * len(loads) * (len(years) + 0.5))
    with report.figure(Text("Drawdown and energy at each load"), height) as figure:
        left, right = figure.subplots(1, 2, sharey=True)
        Chart(left, column("Drawdown", unit="m"), column(""), report.language).bars(loads, drawdowns)
        Chart(right, column("Energy a year", unit="kWh"), column(""), report.language).bars(loads, energies)
