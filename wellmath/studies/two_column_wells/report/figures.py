"""The sketch of each scheme, and its charts."""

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
from wellmath.studies.two_column_wells.regimes import system_values
from wellmath.studies.two_column_wells.report.tables import pumps_running
from wellmath.text import Amount, Text

MAX_WELLS_DRAWN = 4


def _scheme(site: TwoColumnWells, sheet: Sketch, scheme: Scheme, pumps: Sequence[int], drawdown: float | None) -> None:
    lowest = phrase("lowest pumping level at {depth}")
    if drawdown is None:
        lowest = phrase("pumping level")
        drawdown = max(1.5 * site.static_depth, 1.0)  # only sets the proportions of the drawing
    deepest = site.static_depth + drawdown
    height = depth_scale(64, 26, max(deepest, 1.0))
    count = min(scheme.wells, MAX_WELLS_DRAWN)
    places = 6 + 72 * (np.arange(count) + 0.5) / count
    width = min(54 / count, 9 * scheme.columns)
    sheet.ground(64)
    for index, centre in enumerate(places):
        running = pumps[index] if index < len(pumps) else 0
        level = height(site.static_depth + drawdown * running / pumps[0])
        for place in range(scheme.columns):
            x = centre + width * ((place + 0.5) / scheme.columns - 0.5)
            bore = width / scheme.columns
            sheet.well(x, 0.85 * bore, 66, 2, water=level, screen=12)
            sheet.box(x, 14, 0.45 * bore, 8, fill=BLUE if place < running else "white")
            sheet.line([(x, 22), (x, 70), (centre, 70), (centre, 78)], BLUE, 1.4)
    sheet.pipe([(places[0], 78), (90, 78), (90, 84)])
    sheet.box(90, 84, 12, 13, hatch="....")
    left = places[0] - width / 2
    riser = places[0] + width * (0.5 / scheme.columns - 0.5)
    for depth, words in ((site.static_depth, phrase("static level at {depth}")), (deepest, lowest)):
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
    for point, symbol in (((riser + 1.5, 50), eq.l_1), ((places[0] + 1.5, 74), eq.l_2), ((70, 83), eq.l_3)):
        sheet.symbol(point, symbol)
    sheet.label((riser, 18), Text("pump {name}", name=scheme.pump.name), "left")
    sheet.label((riser, 68), Text("riser {pipe}", pipe=brief.size(scheme.riser)), "left")
    sheet.label((places[0], 75), Text("line {pipe}", pipe=brief.size(scheme.line)), "left")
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
        _scheme(report.inputs, sheet, scheme, running, drawdown)


def sketches(report: Report, schemes: Sequence[Scheme] | None = None) -> None:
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
    for scheme in report.inputs.schemes:
        curve = scheme.pump.curve.curve()
        regimes = report.results.schemes[scheme.name].regimes
        distinct = {tuple(regime.pumps): regime for regime in regimes.values()}
        flows = np.linspace(0, 1.25 * max(regime.pump_flow[0] for regime in distinct.values()), 40)
        caption = Text(
            "The curve of one pump and of the system that it feeds, in the scheme “{name}”", name=scheme.name
        )
        with report.chart(caption, column("Flow of one pump", unit="L/s"), column("Head", unit="m"), 2.6) as chart:
            chart.pump(curve, flows[-1], Text("pump"), [flow for one in distinct.values() for flow in one.pump_flow])
            for regime in distinct.values():
                if regime.quadratic_flow is not None:
                    heads = [
                        eq.SYSTEM_HEAD(Q=flow, **system_values(report.inputs, scheme, regime.pumps, flow))
                        for flow in flows
                    ]
                    chart.line(flows, heads, Text("system, pumps {pumps}", pumps=pumps_running(regime)))
                for flow, head in zip(regime.pump_flow, regime.head, strict=True):
                    chart.working(flow, head, Text("operating point"))
            chart.frame(x=(0, flows[-1]), y=(0, 1.15 * curve.peak_head))


def loads_chart(report: Report) -> None:
    years = report.results.schemes
    loads = [demand.name for demand in report.inputs.demand]
    caption = Text("Drawdown and energy at each load")
    shown = (("drawdown", column("Drawdown", unit="m")), ("energy", column("Energy a year", unit="kWh")))
    with report.figure(caption, min(8.5, 1.2 + 0.2 * len(loads) * (len(years) + 0.5))) as figure:
        for axes, (part, scale) in zip(figure.subplots(1, 2, sharey=True), shown, strict=True):
            series = [(name, [getattr(one, part) for one in year.regimes.values()]) for name, year in years.items()]
            Chart(axes, scale, column(""), report.language).bars(loads, series)
