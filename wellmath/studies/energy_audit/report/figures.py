"""The audit's sketch and charts."""

import numpy as np

from wellmath.equations import basics
from wellmath.equations import energy_audit as eq
from wellmath.language import phrase
from wellmath.report import Report
from wellmath.report.sketch import Sketch, depth_scale
from wellmath.report.tables import column
from wellmath.report.writer import Writer
from wellmath.studies.energy_audit.fixed_speed import system_head
from wellmath.studies.energy_audit.inputs import AuditedPipe, AuditedWell
from wellmath.text import Amount, Text

MAX_BARS = 20


def _well_and_line(sheet: Sketch, levels: list[tuple[float, Text]], screen: Text) -> None:
    """`levels` has the height on the sheet and the label of the pumping level, after regeneration and before it."""
    sheet.ground(78)
    sheet.well(26, 14, 81, 2, water=min((y for y, _ in levels), default=50), screen=18)
    for y, words in [(66, Text("static level")), *levels]:
        sheet.level(12, 49, y)
        sheet.label((12, y), words, "left")
    sheet.span(37, 66, 78, basics.H_st)
    sheet.span(50, 78, 86, basics.H_g)
    for x, symbol, (y, _) in zip((37, 47), (eq.s_2, eq.s_1), levels, strict=False):
        sheet.span(x, y, 66, symbol)
    sheet.sections((21.5, min((y for y, _ in levels), default=50)), (96, 86))
    sheet.box(26, 20, 6, 9)
    sheet.label((23, 24), Text("pump"), "left")
    sheet.label((19, 9), screen, "left")
    sheet.pipe([(26, 29), (26, 86), (96, 86)])
    sheet.box(96, 80, 5, 12)
    sheet.label((98, 90), Text("collecting main"), "right")


def _gauges(sheet: Sketch) -> None:
    sheet.gauge(42, 86, eq.M_1)
    sheet.gauge(78, 86, eq.M_2)


def draw_well_and_line(report: Writer, well: AuditedWell, pipe: AuditedPipe, caption: Text) -> None:
    """Draw a well's levels before and after regeneration, and a clogged line with its gauges, not to scale.

    Parameters
    ----------
    report : Writer
        The report or the lesson to draw in.
    well : AuditedWell
        The well that is regenerated, with both of its specific capacities in m²/s.
    pipe : AuditedPipe
        The line that is replaced, with its measured loss in m.
    caption : Text
        The caption of the figure.
    """
    after = Text("level after regeneration, at {capacity}", capacity=Amount(well.capacity_after or 0.0, "m2/h", 3))
    before = Text("level before regeneration, at {capacity}", capacity=Amount(well.capacity_before or 0.0, "m2/h", 3))
    loss = Text("{name}: measured loss {loss}", name=pipe.name, loss=Amount(pipe.measured_loss or 0.0, "m", 4))
    with report.sketch(caption, 2.3) as sheet:
        _well_and_line(sheet, [(48, after), (34, before)], Text("well screen"))
        _gauges(sheet)
        sheet.label((19, 80), Text("well {name}, {flow}", name=well.name, flow=Amount(well.flow, "m3/h")), "left")
        sheet.label((68, 85.5), loss, "right")


def sketch(report: Report) -> None:
    """The largest regeneration and the largest replacement, drawn on one well."""
    largest = {measure.kind: measure for measure in reversed(report.results.measures)}
    caption = Text("Where the head is lost: in the filter and in the pipe")
    with report.sketch(caption, 2.3) as sheet:
        levels = []
        if measure := largest.get("regeneration"):
            well = next(well for well in report.inputs.wells if well.name == measure.name)
            after, before = (
                basics.DRAWDOWN(Q=well.flow, eta=1, q=q) for q in (well.capacity_after, well.capacity_before)
            )
            height = depth_scale(66, 34, max(before, after))
            levels = [
                (height(after), Text("drawdown after regeneration {s}", s=Amount(after, "m", 3))),
                (height(before), Text("drawdown now {s}", s=Amount(before, "m", 3))),
            ]
            sheet.label((19, 80), Text("well {name}, {flow}", name=well.name, flow=Amount(well.flow, "m3/h")), "left")
        _well_and_line(sheet, levels, Text("filter"))
        if measure := largest.get("replacement"):
            pipe = next(pipe for pipe in report.inputs.pipes if pipe.name == measure.name)
            loss = report.results.pipes[measure.name]
            _gauges(sheet)
            size = {
                "length": Amount(pipe.length, "m"),
                "bore": Amount(pipe.diameter, "mm"),
                "flow": Amount(loss.flow, "m3/h"),
            }
            sheet.label((72, 85.5), Text("{name}: {length} × {bore}, {flow}", name=pipe.name, **size), "right")
            losses = phrase("loss between the gauges {now}; {sound} when sound")
            sheet.label(
                (62, 85), Text(losses, now=Amount(loss.measured, "m"), sound=Amount(loss.theoretical, "m", 2)), "right"
            )


def savings_chart(report: Report) -> None:
    measures = report.results.measures[:MAX_BARS]
    series = [(Text("at constant flow"), [one.energy for one in measures])]
    if any(one.fixed_speed_energy is not None for one in measures):
        words = Text("at fixed speed, where the curve is given")
        series.append((words, [one.fixed_speed_energy for one in measures]))
    caption = Text("Energy saved by the largest measures, each taken alone")
    with report.chart(
        caption, column("Energy saved in the period", unit="kWh"), column(""), 0.9 + 0.3 * len(measures)
    ) as chart:
        chart.bars([one.title for one in measures], series)


def shift_chart(report: Report, name: str) -> None:
    well = next(well for well in report.inputs.wells if well.name == name)
    response = report.results.fixed_speed[name]
    curve = well.curve.curve()
    flows = np.linspace(0, 1.25 * max(response.before.flow, response.after.flow), 60)
    caption = Text("Well {name}: the operating point at fixed speed", name=name)
    with report.chart(caption, column("Flow", unit="m3/h"), column("Head", unit="m")) as chart:
        chart.pump(curve, flows[-1], Text("pump"), [response.before.flow, response.after.flow])
        for duty, capacity, words in (
            (response.before, well.capacity_before, Text("system now")),
            (response.after, well.capacity_after or well.capacity_before, Text("system after")),
        ):
            chart.line(flows, system_head(well, capacity, duty.resistance, flows), words)
            chart.working(duty.flow, duty.head)
        chart.frame(x=(0, flows[-1]), y=(0, 1.15 * curve.peak_head))
