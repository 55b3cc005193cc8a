"""The rig's sketch and charts."""

from typing import TYPE_CHECKING

import numpy as np

from wellmath.equations import basics, friction
from wellmath.equations import reagent_circulation as eq
from wellmath.report import Report
from wellmath.report.colours import BLUE, GREY, WATER
from wellmath.report.sections import brief
from wellmath.report.tables import column
from wellmath.report.writer import Writer
from wellmath.studies.reagent_circulation.inputs import ReagentCirculation
from wellmath.studies.reagent_circulation.report.tables import PARTS
from wellmath.studies.reagent_circulation.rig import MODES, Rig
from wellmath.text import Amount, Text

if TYPE_CHECKING:
    from wellmath.report.sketch import Sketch

_FLOW = column("Flow", unit="L/min")


def _draw_equipment(sheet: "Sketch", rig: ReagentCirculation) -> None:
    """Draw the well, the pump, the tank and the pipes, with their sizes."""
    well = rig.well

    def line(name: str) -> Text:
        return Text("{part} {size}", part=PARTS[name], size=brief.size(getattr(rig, name)))

    sheet.ground(80)
    sheet.well(42, 30, 82, 2, water=50, screen=34)
    sheet.level(19, 78, 50)
    sheet.span(61, 50, 57, eq.H_s)
    sheet.span(76, 50, 80, basics.H_st)
    sheet.span(63, 80, 91, eq.H_t)
    sheet.span(61, 4, 34, basics.l)
    sheet.box(42, 5, 30 * rig.element.diameter / well.filter_bore - 3, 29, hatch="---")
    sheet.box(42, 37, 24, 2, hatch="oo")
    sheet.box(42, 57, 20, 8, fill="#eeeeee")
    sheet.pipe([(35, 39), (35, 57)])
    sheet.pipe([(48, 57), (48, 34)])
    sheet.pipe([(48, 65), (48, 95), (82, 95), (82, 90)])
    sheet.box(82, 80, 20, 11, fill=WATER)
    sheet.line([(37, 65), (37, 88), (14, 88)], GREY, 1.0, "--")
    sheet.label((14, 88), Text("compressed air"), "left")
    sheet.label((32, 62), Text("pump, {height} above the water", height=Amount(rig.pump_height, "m")), "left")
    sheet.label((19, 50), Text("static level at {depth}", depth=Amount(well.static_depth, "m")), "left")
    sheet.label((35, 43), line("suction"), "left")
    sheet.label((30, 38), line("intake"), "left")
    screen = Text(
        "filter {length} × {bore}", length=Amount(well.filter_length, "m"), bore=Amount(well.filter_bore, "mm")
    )
    sheet.label((27, 14), screen, "left")
    sheet.label((90, 86), Text("tank, {height} high", height=Amount(rig.tank_height, "m")), "right")
    sheet.label((48, 72), line("discharge"), "right")
    sheet.label((48, 45), line("injection"), "right")
    sheet.label((50, 20), Text("corrugated element, Ø{diameter}", diameter=Amount(rig.element.diameter, "mm")), "right")


def sketch(report: Report) -> None:
    """Draw the rig in the well, with the two sections between which the NPSH is derived.

    Parameters
    ----------
    report : Report
        The report of a reagent-circulation study.
    """
    with report.sketch(Text("The rig in the well, with the sections for the NPSH circled"), 2.8) as sheet:
        _draw_equipment(sheet, report.inputs)
        sheet.span(61, 38, 50, eq.y)
        sheet.sections((30, 50), (35, 56))


def draw_rig(report: Writer, rig: ReagentCirculation, caption: Text) -> None:
    """Draw the rig in the well, with the sizes of its pipes.

    Parameters
    ----------
    report : Writer
        The report or the lesson to draw in.
    rig : ReagentCirculation
        Its inputs.
    caption : Text
        The caption of the figure.
    """
    with report.sketch(caption, 2.3) as sheet:
        _draw_equipment(sheet, rig)


def draw_modes(report: Writer, caption: Text) -> None:
    """Draw the path of the reagent in circulation and in pumping out, with the sections of Bernoulli's equation.

    Parameters
    ----------
    report : Writer
        The report or the lesson to draw in.
    caption : Text
        The caption of the figure.
    """
    with report.sketch(caption, 2.3) as sheet:
        sheet.ground(80)
        for x in (19, 64):
            sheet.well(x, 30, 82, 2, water=52, screen=36)
            sheet.box(x, 8, 17, 27, hatch="---", layer=2.5)
            sheet.box(x - 5, 38, 14, 2, hatch="oo")
            sheet.box(x, 60, 18, 8, fill="#eeeeee")
            sheet.pipe([(x - 5, 40), (x - 5, 60)])

        sheet.pipe([(24, 60), (24, 5)])
        sheet.pipe([(24, 5), (7, 5), (7, 38)])
        sheet.pipe([(24, 5), (31, 5), (31, 36)])
        sheet.sections((8, 52), (30, 52))
        sheet.label((10, 64), Text("pump"), "left")
        sheet.label((14, 45), PARTS["suction"], "left")
        sheet.label((8, 39), PARTS["intake"], "left")
        sheet.label((24, 28), PARTS["injection"], "left")
        sheet.label((7, 11), PARTS["element"], "left")

        sheet.pipe([(69, 68), (69, 97), (88, 97), (88, 90)])
        sheet.box(91, 80, 16, 10, fill=WATER)
        sheet.line([(79, 52), (86, 52)], BLUE, 0.8, "--")
        sheet.span(82, 52, 90, basics.H_g, share=0.3)
        sheet.sections((73, 52), (94, 90))
        sheet.label((80, 97), PARTS["discharge"], "right")
        sheet.label((59, 45), PARTS["suction"], "right")


def draw_gap(report: Writer, rig: ReagentCirculation, caption: Text) -> None:
    """Draw a longitudinal section of the gap between the screen and the corrugated element, not to scale.

    Parameters
    ----------
    report : Writer
        The report or the lesson to draw in.
    rig : ReagentCirculation
        Its inputs.
    caption : Text
        The caption of the figure.
    """
    with report.sketch(caption, 1.5) as sheet:
        sheet.box(50, 4, 90, 92, fill=WATER, layer=1)
        sheet.box(50, 36, 90, 28, layer=2)
        for x in (15, 35, 55, 75):
            sheet.box(x, 64, 9, 16, layer=2)
            sheet.box(x, 20, 9, 16, layer=2)
        for wall, middle in ((96, 88), (4, 12)):
            sheet.line([(5, wall), (95, wall)], width=2.5, style=":")
            sheet.pipe([(20, middle), (45, middle)])
        sheet.span(42, 64, 80, friction.k)
        sheet.span(55, 20, 80, eq.d_c)
        sheet.span(86, 4, 96, eq.d_f)
        bore = Amount(rig.well.filter_bore, "mm")
        diameter = Amount(rig.element.diameter, "mm")
        sheet.label((5, 96), Text("well screen, bore {bore}", bore=bore), "left")
        sheet.label((8, 50), Text("corrugated element, Ø{diameter}", diameter=diameter), "left")
        sheet.label((75, 72), Text("rib, {height} high", height=Amount(rig.element.rib_height, "mm")), "right")
        sheet.label((75, 12), PARTS["element"], "right")


def curves(report: Report) -> None:
    """Plot the pump's curve and the two system curves, with the operating points.

    Parameters
    ----------
    report : Report
        The report of a reagent-circulation study.
    """
    rig = Rig(report.inputs)
    modes = {name: getattr(report.results, name) for name in MODES}
    flows = np.linspace(0, 1.3 * max(mode.flow for mode in modes.values()), 50)
    caption = Text("The pump's curve (faint where extrapolated) and the two system curves")
    with report.chart(caption, _FLOW, column("Head", unit="m")) as chart:
        chart.pump(rig.curve, flows[-1], Text("pump"), [mode.flow for mode in modes.values()])
        for name, mode in modes.items():
            chart.line(flows, [rig.system_head(name, flow) for flow in flows], MODES[name])
            if mode.flow:
                chart.working(mode.flow, mode.head, Text("operating point"))
        chart.frame(x=(0, flows[-1]), y=(0, 1.6 * max(mode.head for mode in modes.values())))


def losses_chart(report: Report) -> None:
    """Show as stacked bars how the pump's head divides between the losses and the lift, in each mode.

    Parameters
    ----------
    report : Report
        The report of a reagent-circulation study.
    """
    modes = [getattr(report.results, name) for name in MODES]
    series = []
    for part, label in PARTS.items():
        series.append((label, [mode.losses.get(part, 0.0) for mode in modes]))
    lifts = [max(mode.head - sum(mode.losses.values()), 0.0) for mode in modes]
    series.append((Text("lift"), lifts))
    with report.chart(Text("Where the pump's head goes"), column("Head", unit="m"), column(""), 1.9) as chart:
        chart.bars(list(MODES.values()), series, stacked=True)


def suction_chart(report: Report) -> None:
    """Plot the NPSH available in each mode against the bore of the intake ring and the suction line.

    The operating points are found again for each bore.

    Parameters
    ----------
    report : Report
        The report of a reagent-circulation study.
    """
    inputs = report.inputs
    smallest = report.results.smallest_suction_bore
    bore = inputs.suction.diameter
    bores = np.linspace(0.85 * min(bore, smallest or bore), 1.5 * max(bore, smallest or bore), 20)
    rigs = [Rig(inputs.with_bores(intake=trial_bore, suction=trial_bore)) for trial_bore in bores]
    caption = Text("NPSH available against the bore of intake ring and suction line")
    with report.chart(caption, column("Bore", unit="mm"), column("NPSH available", unit="m"), 2.5) as chart:
        for name, words in MODES.items():
            chart.line(bores, [rig.operate(name).npsh_available for rig in rigs], words)
            chart.working(bore, getattr(report.results, name).npsh_available, Text("this design"))
        chart.limit(inputs.pump.npsh_required, Text("required"))


def gap_chart(report: Report) -> None:
    """Plot the flushing velocity against the gap between the element and the well screen.

    The operating point is found again for each size of element.

    Parameters
    ----------
    report : Report
        The report of a reagent-circulation study.
    """
    inputs = report.inputs
    bore = inputs.well.filter_bore
    gap = report.results.gap.hydraulic_diameter / 2
    gaps = np.geomspace(0.4 * gap, min(4 * gap, (bore / 2 + gap) / 2), 20)
    rigs = [Rig(inputs.but(element=inputs.element.but(diameter=bore - 2 * trial_gap))) for trial_gap in gaps]
    caption = Text("Flushing velocity against the gap between element and filter")
    with report.chart(
        caption, column("Gap on each side", unit="mm"), column("Flushing velocity", unit="m/s"), 2.3
    ) as chart:
        chart.line(gaps, [rig.gap(rig.operate("circulation").flow).velocity for rig in rigs])
        chart.working(gap, report.results.gap.velocity, Text("this gap"))
        if inputs.least_flushing_velocity:
            chart.limit(inputs.least_flushing_velocity, Text("required"))
        chart.axes.set_ylim(bottom=0)
