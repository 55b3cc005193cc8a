"""The rig in its well, and the jet pump to scale."""

from matplotlib.axes import Axes

from wellmath.equations import basics
from wellmath.equations import sand_removal as eq
from wellmath.language import sense
from wellmath.report import Report
from wellmath.report.colours import BLUE, GREY, INK, WATER
from wellmath.report.sections import brief
from wellmath.report.sketch import depth_scale
from wellmath.report.writer import Writer
from wellmath.studies.sand_removal.inputs import Rig
from wellmath.studies.sand_removal.report.tables import LINE_NAMES, of_rig
from wellmath.text import Amount, Text


def sketch(report: Report) -> None:
    """Draw the first rig in its well.

    Parameters
    ----------
    report : Report
        The report of a sand-removal study.
    """
    rig = report.inputs.rigs[0]
    caption = Text("The rig in the well, with the sections for the supply line circled")
    draw_rig(report, rig, of_rig(report, caption, rig.name))


def draw_rig(report: Writer, rig: Rig, caption: Text) -> None:
    """Draw the well, the tank, the pump and the three lines of one rig.

    Parameters
    ----------
    report : Writer
        The report or the lesson to draw in.
    rig : Rig
        One of the rigs of its inputs.
    caption : Text
        The caption of the figure.
    """
    site = report.inputs
    water = min(max(depth_scale(74, 4, rig.well_depth)(site.static_depth), 30), 70)

    def line(name: str) -> Text:
        return Text("{part} {size}", part=LINE_NAMES[name], size=brief.size(getattr(rig, name)))

    with report.sketch(caption, 2.8) as sheet:
        sheet.ground(74)
        sheet.well(32, 34, 76, 2, water=water, screen=20)
        sheet.level(8, 70, water)
        for x, bottom, top, symbol in ((54, water, 74, basics.H_st), (54, 74, 88, eq.H_t), (54, 14, water, eq.y)):
            sheet.span(x, bottom, top, symbol)
        sheet.sections((32, 97), (42, 14))
        sheet.box(32, 2, 34, 6, fill="#e8d9b5", hatch="....")
        sheet.box(78, 74, 32, 14, fill=WATER, layer=2)
        sheet.box(86, 76, 6, 9, fill="#eeeeee")
        sheet.pipe([(86, 85), (86, 97), (21, 97)])
        sheet.pipe([(21, 97), (21, 10)])
        sheet.pipe([(32, 97), (32, 11), (42, 11), (42, 14)])
        sheet.pipe([(42, 26), (42, 92), (68, 92), (68, 86)], "#b5651d")
        sheet.box(42, 14, 5, 12, fill="#eeeeee")
        sheet.box(21, 86, 4, 3, fill=INK)
        sheet.label((21, 87.5), Text("jetting valve"), "left")
        sheet.label((21, 68), line("jetting"), "left")
        sheet.label((8, water), Text("static level at {depth}", depth=Amount(site.static_depth, "m")), "left")
        sheet.label((21, 10), Text("jetting nozzle, Ø{bore}", bore=Amount(site.jetting.nozzle, "mm")), "left")
        sheet.label((32, 97), Text("tee"), "left")
        sheet.label((89, 83), Text("pump {name}", name=rig.pump.name), "right")
        sheet.label((94, 77), Text("tank, {height} high", height=Amount(site.tank_height, "m")), "right")
        sheet.label((42, 56), line("slurry"), "right")
        sheet.label((32, 36), line("supply"), "right")
        sheet.label((44.5, 20), Text("jet pump, nozzle Ø{bore}", bore=Amount(site.jet_pump.nozzle, "mm")), "right")
        sheet.label((47, 5), Text("sand plug, bottom at {depth}", depth=Amount(rig.well_depth, "m")), "right")


def _dimension_line(axes: Axes, start: float, end: float, y: float, words: str, align: str = "center") -> None:
    axes.annotate(
        "",
        (start, y),
        (end, y),
        arrowprops={"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0, "mutation_scale": 6, "linewidth": 0.6},
    )
    axes.vlines([start, end], y, 0, color=GREY, linewidth=0.4)
    axes.annotate(
        words,
        ((start + end) / 2 if align == "center" else end, y),
        (0, -4),
        textcoords="offset points",
        ha=align,
        va="top",
    )


def draw_jet_pump(
    report: Writer,
    rig: Rig,
    caption: Text,
    chamber_bore: float,
    chamber_length: float,
    nozzle_gap: float,
    diffuser_length: float,
) -> None:
    """Draw the nozzle, the mixing chamber and the diffuser to scale, with their dimensions in millimetres.

    Parameters
    ----------
    report : Writer
        The report or the lesson to draw in.
    rig : Rig
        One of the rigs of its inputs.
    caption : Text
        The caption of the figure.
    chamber_bore, chamber_length : float
        The bore and the length of the mixing chamber, m.
    nozzle_gap : float
        The distance from the mouth of the nozzle to the chamber, m.
    diffuser_length : float
        The length of the diffuser, m.
    """
    jet = report.inputs.jet_pump

    def dimension(name: Text, value: float, sign: str = "") -> str:
        return f"{name.render(report.language)}\n{sign}{Amount(value, 'mm', 3).render(report.language)}"

    outlet = rig.slurry.diameter or 0.0
    end = chamber_length + diffuser_length
    tip = -nozzle_gap
    top = outlet / 2 + 0.02 * end
    back = tip - max(4 * (jet.nozzle_inlet - jet.nozzle), 2 * jet.nozzle)
    with report.figure(caption, 1.9) as figure:
        axes = figure.subplots()
        for along, bores in (
            ((back, tip), (jet.nozzle_inlet, jet.nozzle)),
            ((0, chamber_length, end), (chamber_bore, chamber_bore, outlet)),
        ):
            upper = [bore / 2 for bore in bores]
            lower = [-bore / 2 for bore in bores]
            axes.fill_between(along, lower, upper, color=WATER, linewidth=0)
            axes.plot(along, upper, along, lower, color=INK)
        axes.plot([back - 0.02 * end, 1.02 * end], [0, 0], color=BLUE, linewidth=0.5, linestyle="-.")
        _dimension_line(axes, tip, 0, -top, dimension(Text("gap"), nozzle_gap), "right")
        _dimension_line(axes, 0, chamber_length, -top, dimension(Text("chamber"), chamber_length))
        _dimension_line(axes, chamber_length, end, -top, dimension(Text("diffuser"), diffuser_length))
        for x, bore, name, align in (
            (tip, jet.nozzle, Text("nozzle"), "right"),
            (chamber_length / 2, chamber_bore, Text("chamber"), "center"),
            (end, outlet, Text(sense("of a diffuser", "outlet")), "right"),
        ):
            axes.vlines(x, bore / 2, top, color=GREY, linewidth=0.4)
            axes.text(x, top, dimension(name, bore, "Ø"), ha=align, va="bottom")
        axes.set(aspect=1, ylim=(-top - 0.07 * end, top + 0.07 * end))
        axes.set_axis_off()


def jet_pump_drawing(report: Report) -> None:
    """Draw the jet pump of each rig to scale, as sized for its operating point.

    Parameters
    ----------
    report : Report
        The report of a sand-removal study.
    """
    for rig in report.inputs.rigs:
        pump = report.results.rigs[rig.name].jet_pump
        caption = of_rig(report, Text("Nozzle, mixing chamber and diffuser, to scale"), rig.name)
        draw_jet_pump(
            report, rig, caption, pump.chamber_bore, pump.chamber_length, pump.nozzle_gap, pump.diffuser_length
        )
