"""The sketch and the charts of an audit of listed measures."""

from typing import NamedTuple

import numpy as np

from wellmath.equations import basics
from wellmath.equations import energy_audit as eq
from wellmath.report import Report
from wellmath.report.sketch import Sketch, depth_scale
from wellmath.report.tables import column
from wellmath.report.writer import Writer
from wellmath.studies.energy_audit.fixed_speed import system_head
from wellmath.studies.energy_audit.inputs import AuditedPipe, AuditedWell
from wellmath.studies.energy_audit.pipe_losses import PipeLoss
from wellmath.text import Amount, Text

MAX_BARS = 20


class _Level(NamedTuple):
    """A water level: its height on the sheet, and its label."""

    y: float
    label: Text


def _well_and_line(sheet: Sketch, pumping_levels: list[_Level], screen: Text) -> None:
    """Draw a well with its line. The pumping levels are those after regeneration and before it, or none."""
    lowest = min((level.y for level in pumping_levels), default=50)
    sheet.ground(78)
    sheet.well(26, 14, 81, 2, water=lowest, screen=18)
    for level in [_Level(66, Text("static level")), *pumping_levels]:
        sheet.level(12, 49, level.y)
        sheet.label((12, level.y), level.label, "left")
    sheet.span(37, 66, 78, basics.H_st)
    sheet.span(50, 78, 86, basics.H_g)
    if pumping_levels:
        after, before = pumping_levels
        sheet.span(37, after.y, 66, eq.s_2)
        sheet.span(47, before.y, 66, eq.s_1)
    sheet.sections((21.5, lowest), (96, 86))
    sheet.box(26, 20, 6, 9)
    sheet.label((23, 24), Text("pump"), "left")
    sheet.label((19, 9), screen, "left")
    sheet.pipe([(26, 29), (26, 86), (96, 86)])
    sheet.box(96, 80, 5, 12)
    sheet.label((98, 90), Text("collecting main"), "right")


def _gauges(sheet: Sketch) -> None:
    sheet.gauge(42, 86, eq.M_1)
    sheet.gauge(78, 86, eq.M_2)


def _label_well(sheet: Sketch, well: AuditedWell) -> None:
    sheet.label((19, 80), Text("well {name}, {flow}", name=well.name, flow=Amount(well.flow, "m3/h")), "left")


def _label_pipe(sheet: Sketch, pipe: AuditedPipe, loss: PipeLoss) -> None:
    size = Text(
        "{name}: {length} × {bore}, {flow}",
        name=pipe.name,
        length=Amount(pipe.length, "m"),
        bore=Amount(pipe.diameter, "mm"),
        flow=Amount(loss.flow, "m3/h"),
    )
    losses = Text(
        "loss between the gauges {now}; {sound} when sound",
        now=Amount(loss.measured, "m"),
        sound=Amount(loss.theoretical, "m", 2),
    )
    sheet.label((72, 85.5), size, "right")
    sheet.label((62, 85), losses, "right")


def _pumping_levels(well: AuditedWell) -> list[_Level]:
    """Return a well's pumping levels after regeneration and before it, with the drawdowns to scale."""
    after = basics.DRAWDOWN(Q=well.flow, eta=1, q=well.capacity_after)
    before = basics.DRAWDOWN(Q=well.flow, eta=1, q=well.capacity_before)
    height = depth_scale(66, 34, max(before, after))
    return [
        _Level(height(after), Text("drawdown after regeneration {s}", s=Amount(after, "m", 3))),
        _Level(height(before), Text("drawdown now {s}", s=Amount(before, "m", 3))),
    ]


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
        _well_and_line(sheet, [_Level(48, after), _Level(34, before)], Text("well screen"))
        _gauges(sheet)
        _label_well(sheet, well)
        sheet.label((68, 85.5), loss, "right")


def sketch(report: Report) -> None:
    """Draw the regeneration and the pipe replacement that save most, both on one well.

    Parameters
    ----------
    report : Report
        The report of an audit of listed measures.
    """
    wells = {well.name: well for well in report.inputs.wells}
    pipes = {pipe.name: pipe for pipe in report.inputs.pipes}
    largest: dict[str, str] = {}
    for measure in report.results.measures:  # they are in order of saving
        largest.setdefault(measure.kind, measure.name)
    with report.sketch(Text("Where the head is lost: in the filter and in the pipe"), 2.3) as sheet:
        levels = []
        if "regeneration" in largest:
            well = wells[largest["regeneration"]]
            levels = _pumping_levels(well)
            _label_well(sheet, well)
        _well_and_line(sheet, levels, Text("filter"))
        if "replacement" in largest:
            name = largest["replacement"]
            _gauges(sheet)
            _label_pipe(sheet, pipes[name], report.results.pipes[name])


def savings_chart(report: Report) -> None:
    """Draw a bar chart of the energy saved by the largest measures, at constant flow and at fixed speed.

    Parameters
    ----------
    report : Report
        The report of an audit of listed measures.
    """
    measures = report.results.measures[:MAX_BARS]
    series = [(Text("at constant flow"), [measure.energy for measure in measures])]
    at_fixed_speed = [measure.fixed_speed_energy for measure in measures]
    if any(energy is not None for energy in at_fixed_speed):
        series.append((Text("at fixed speed, where the curve is given"), at_fixed_speed))
    caption = Text("Energy saved by the largest measures, each taken alone")
    height = 0.9 + 0.3 * len(measures)
    with report.chart(caption, column("Energy saved in the period", unit="kWh"), column(""), height) as chart:
        chart.bars([measure.title for measure in measures], series)


def shift_chart(report: Report, name: str) -> None:
    """Draw a fixed-speed pump's curve, with the system curves before and after its well's measures.

    Parameters
    ----------
    report : Report
        The report of an audit of listed measures.
    name : str
        The name of a well that has a pump curve.
    """
    well = next(well for well in report.inputs.wells if well.name == name)
    response = report.results.fixed_speed[name]
    curve = well.curve.curve()
    flows = np.linspace(0, 1.25 * max(response.before.flow, response.after.flow), 60)
    caption = Text("Well {name}: the operating point at fixed speed", name=name)
    with report.chart(caption, column("Flow", unit="m3/h"), column("Head", unit="m")) as chart:
        chart.pump(curve, flows[-1], Text("pump"), [response.before.flow, response.after.flow])
        for point, capacity, label in (
            (response.before, well.capacity_before, Text("system now")),
            (response.after, well.capacity_after or well.capacity_before, Text("system after")),
        ):
            chart.line(flows, system_head(well, capacity, point.resistance, flows), label)
            chart.working(point.flow, point.head)
        chart.frame(x=(0, flows[-1]), y=(0, 1.15 * curve.peak_head))
