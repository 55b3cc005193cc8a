"""The field through its design life: the first page, the method, a table and a figure."""

import datetime
import math
from collections.abc import Iterator

import numpy as np

from wellmath import units
from wellmath.equations import aquifer as eq
from wellmath.field.cones import RADIUS, TESTED_FOR, Cones, length_of_test
from wellmath.field.state import pump_depth
from wellmath.language import phrase
from wellmath.report import Report
from wellmath.report.tables import column
from wellmath.studies.well_field.design_life import Passed
from wellmath.text import Amount, Text, first_few, joined

MAX_NAMED, MAX_DRAWN = 6, 6
_LIMITS = {
    "submergence": phrase("pump {name} has too little water over it {when}"),
    "drawdown": phrase("well {name} passes its allowed drawdown {when}"),
    "demand": phrase("today's pumps fall short of the load “{name}” {when}"),
}


def _passed(report: Report, one: Passed) -> Text:
    start, days = report.inputs.aquifer.start, units.from_si(one.time, "d")
    when = Text("after {time}", time=Amount(one.time, "d" if days < 700 else "yr", 2))
    if one.time <= report.results.long_term.times[0]:
        when = Text("from the start")
    elif start:
        when = Text("about {date}, {after}", date=start + datetime.timedelta(days), after=when)
    return Text(_LIMITS[one.id], name=one.name, when=when)


def _rounded_up(depth: float) -> Amount:
    return Amount(math.ceil(2 * depth - 1e-9) / 2, "m")


def answer(report: Report) -> Iterator[Text]:
    if not (found := report.results.long_term):
        return
    life, deepest = Amount(found.design_life, "yr"), max(one.drawdown for one in found.wells.values())
    words = phrase("**After {life}** these pumps give **{flow}**, and the greatest drawdown is **{drawdown}**.")
    yield Text(words, life=life, flow=Amount(found.total_flow, "m3/h"), drawdown=Amount(deepest, "m", 3))
    if report.inputs.aquifer.test is not None:
        yield from Cones(report.inputs.aquifer, report.inputs.wells).remarks[:1]
    if found.passed:
        yield Text(
            "**As it is given, {limits}.**",
            limits=joined(first_few([_passed(report, one) for one in found.passed], 4), "; "),
        )
    pumps = report.inputs.pumps
    # The shallowest against what it needs come first.
    names = sorted(found.pump_depths, key=lambda name: (pump_depth(pumps[name][1]) or 0.0) - found.pump_depths[name])
    depths = [Text("{name}: {depth}", name=name, depth=_rounded_up(found.pump_depths[name])) for name in names]
    if depths:
        yield Text(
            "To stay under water to the end, **hang the pumps at least this deep:** {depths}.",
            depths=joined(first_few(depths, MAX_NAMED), "; "),
        )
    if report.results.schedule:
        yield Text("The choice of pumps and the energy are for the end of that life.")


def _method(report: Report) -> None:
    field = report.inputs
    cones = Cones(field.aquifer, field.wells)
    aquifer = cones.aquifer
    report.say(
        Text(
            "A well's test holds its drawdown up to the time of the reading. From then on its cone goes on growing, "
            "and its "
            "neighbours add theirs. W is Theis's well function, or Hantush's in a leaky aquifer; a boundary mirrors "
            "each well."
        )
    )
    report.derive(eq.CONE, eq.ARGUMENT, *([] if aquifer.leakage_resistance is None else [eq.LEAKAGE]))
    if field.demand:
        words = phrase(
            "The slow part follows each well's mean abstraction. Each load is taken to last {time} on top of it."
        )
        report.say(Text(words, time=Amount(field.aquifer.peak, "d")))
    else:
        report.say(
            Text(
                "The pumps are taken never to stop. Their flows fall with the levels, and each change starts a cone "
                "of its own."
            )
        )
    well = max(field.wells, key=lambda one: report.results.long_term.wells[one.name].drawdown)
    radius, tested = well.radius or RADIUS, length_of_test(well) or TESTED_FOR
    report.heading(Text("Well {name}", name=well.name))
    report.calculate(eq.ARGUMENT, r=radius, S_a=aquifer.storativity, T=aquifer.transmissivity, t=tested)
    with report:
        first, last = aquifer.well_function(radius, np.array([tested, field.aquifer.life])).tolist()
    words = phrase(
        "W is {first} at the end of the test, and {last} at the end of the life. At a steady flow, with no "
        "neighbour and "
        "no boundary, the difference would add this to the drawdown:"
    )
    report.say(Text(words, first=Amount(first, "", 4), last=Amount(last, "", 4)))
    report.calculate(
        eq.CONE, Q=report.results.long_term.wells[well.name].flow, W_u=last - first, T=aquifer.transmissivity
    )


def _table(report: Report) -> None:
    found, first, field = report.results.long_term, report.results.wells, report.inputs
    rows = []
    for well in field.wells:
        needed = [found.pump_depths[name] for name in well.pump_names if name in found.pump_depths]
        given = [depth for pump in well.pumps if (depth := pump_depth(pump)) is not None]
        states = first[well.name], found.wells[well.name]
        rows.append(
            [
                well.name,
                *(one.flow for one in states),
                *(one.drawdown for one in states),
                max(needed, default=None),
                min(given, default=None),
            ]
        )
    columns = [
        column("Well"),
        column("Flow at first", unit="m3/h", digits=3),
        column("Flow at last", unit="m3/h", digits=3),
        column("Drawdown at first", unit="m", digits=3),
        column("Drawdown at last", unit="m", digits=3),
        column("Depth that the pump needs", unit="m", digits=3),
        column("Depth of the pump", unit="m", digits=3),
    ]
    report.table(Text("The wells at first and at the end of the design life"), columns, rows)
    report.say(Text("A longer riser loses a little more head, so calculate again with it."), style="note")


def _figure(report: Report) -> None:
    from wellmath.report.charts import Chart  # matplotlib is slow to load, and page one needs this module

    found, field = report.results.long_term, report.inputs
    wells = sorted(field.wells, key=lambda one: -found.wells[one.name].drawdown)[:MAX_DRAWN]
    caption = Text("Drawdowns and flows against time")
    if len(wells) < len(field.wells):
        caption = Text("Drawdowns and flows against time, in the {count} wells that fall most", count=len(wells))
    with report.figure(caption, 2.9) as figure:
        for place, (table, heading) in enumerate(
            ((found.drawdowns, column("Drawdown", unit="m")), (found.flows, column("Flow", unit="m3/h"))), start=1
        ):
            axes = figure.add_subplot(1, 2, place, xscale="log")
            chart = Chart(axes, column("Time", unit="d"), heading, report.language)
            for well in wells:
                chart.line(found.times, table[well.name], well.name if place == 1 else None)
            axes.set_ylim(0, 1.1 * max(np.max(line.get_ydata()) for line in axes.lines) + 1e-3)
        if len(limits := {well.max_drawdown for well in wells} - {None}) == 1:
            Chart(figure.axes[0], column("Time", unit="d"), column("Drawdown", unit="m"), report.language).limit(
                limit := limits.pop(), Text("allowed")
            )
            figure.axes[0].set_ylim(0, max(figure.axes[0].get_ylim()[1], 1.1 * limit))
        figure.axes[0].invert_yaxis()


def section(report: Report) -> None:
    """Shows nothing without a forecast."""
    if report.results.long_term:
        report.heading(Text("The levels through the design life"), 2)
        _method(report)
        _table(report)
        _figure(report)
