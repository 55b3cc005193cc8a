"""The field through its design life: the sentences for page one, the method, a table and a figure."""

import datetime
import math
from collections.abc import Iterator

import numpy as np

from wellmath import units
from wellmath.equations import aquifer as eq
from wellmath.field.model import build_model
from wellmath.field.response import DEFAULT_TEST_DURATION, DEFAULT_WELL_RADIUS, AquiferProperties, length_of_test
from wellmath.field.state import pump_depth
from wellmath.language import phrase
from wellmath.report import Report
from wellmath.report.tables import column
from wellmath.studies.well_field.design_life import LimitCrossing
from wellmath.text import Amount, Text, first_few, joined

MAX_LIMITS_NAMED = 4
MAX_PUMPS_NAMED = 6
MAX_WELLS_DRAWN = 6
_LIMITS = {
    "submergence": phrase("pump {name} has too little water over it {when}"),
    "drawdown": phrase("well {name} passes its allowed drawdown {when}"),
    "demand": phrase("today's pumps fall short of the load “{name}” {when}"),
}


def _aquifer_properties(report: Report) -> AquiferProperties:
    response = build_model(report.inputs).response
    assert response is not None
    return response.properties


def _crossing_in_words(report: Report, crossing: LimitCrossing) -> Text:
    start_date = report.inputs.aquifer.start
    days = units.from_si(crossing.time, "d")
    when = Text("after {time}", time=Amount(crossing.time, "d" if days < 700 else "yr", 2))
    if crossing.time <= report.results.long_term.times[0]:
        when = Text("from the start")
    elif start_date:
        when = Text("about {date}, {after}", date=start_date + datetime.timedelta(days), after=when)
    return Text(_LIMITS[crossing.id], name=crossing.name, when=when)


def _rounded_up_to_half_metre(depth: float) -> Amount:
    return Amount(math.ceil(2 * depth - 1e-9) / 2, "m")


def _needed_depths_in_words(report: Report) -> list[Text]:
    """Name each pump with the setting depth that it needs, beginning with the pump that has the least to spare."""
    needed = report.results.long_term.pump_depths
    pumps = report.inputs.pumps

    def spare_depth(name: str) -> float:
        _, pump = pumps[name]
        return (pump_depth(pump) or 0.0) - needed[name]

    names = sorted(needed, key=spare_depth)
    return [Text("{name}: {depth}", name=name, depth=_rounded_up_to_half_metre(needed[name])) for name in names]


def answer(report: Report) -> Iterator[Text]:
    """Yield the sentences about the forecast for page one, or nothing if there is no forecast.

    Parameters
    ----------
    report : Report
        The report of a well field.

    Yields
    ------
    Text
        The final flow and drawdown, the limits that are broken, and the pump setting depths.
    """
    long_term = report.results.long_term
    if not long_term:
        return
    greatest_drawdown = max(well.drawdown for well in long_term.wells.values())
    yield Text(
        "**After {life}** these pumps give **{flow}**, and the greatest drawdown is **{drawdown}**.",
        life=Amount(long_term.design_life, "yr"),
        flow=Amount(long_term.total_flow, "m3/h"),
        drawdown=Amount(greatest_drawdown, "m", 3),
    )
    if report.inputs.aquifer.test is not None:
        yield _aquifer_properties(report).remarks[0]
    if long_term.passed:
        crossings = [_crossing_in_words(report, crossing) for crossing in long_term.passed]
        yield Text("**As it is given, {limits}.**", limits=joined(first_few(crossings, MAX_LIMITS_NAMED), "; "))
    if long_term.pump_depths:
        yield Text(
            "To stay under water to the end, **hang the pumps at least this deep:** {depths}.",
            depths=joined(first_few(_needed_depths_in_words(report), MAX_PUMPS_NAMED), "; "),
        )
    if report.results.schedule:
        yield Text("The choice of pumps and the energy are for the end of that life.")


def _method(report: Report, properties: AquiferProperties) -> None:
    field = report.inputs
    report.say(
        Text(
            "A well's test holds its drawdown up to the time of the reading. From then on its cone goes on growing, "
            "and its neighbours add theirs. W is Theis's well function, or Hantush's in a leaky aquifer; a boundary "
            "mirrors each well."
        )
    )
    equations = [eq.CONE, eq.ARGUMENT]
    if properties.aquifer.leakage_resistance is not None:
        equations.append(eq.LEAKAGE)
    report.derive(*equations)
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


def _worked_example(report: Report, properties: AquiferProperties) -> None:
    """Calculate the growth of a well's own drawdown, for the well that is drawn down most."""
    field = report.inputs
    aquifer = properties.aquifer
    final_wells = report.results.long_term.wells
    well = max(field.wells, key=lambda well: final_wells[well.name].drawdown)
    radius = well.radius or DEFAULT_WELL_RADIUS
    test_duration = length_of_test(well) or DEFAULT_TEST_DURATION
    report.heading(Text("Well {name}", name=well.name))
    report.calculate(eq.ARGUMENT, r=radius, S_a=aquifer.storativity, T=aquifer.transmissivity, t=test_duration)
    with report:
        after_test, after_life = aquifer.well_function(radius, np.array([test_duration, field.aquifer.life])).tolist()
    words = phrase(
        "W is {first} at the end of the test, and {last} at the end of the life. At a steady flow, with no "
        "neighbour and no boundary, the difference would add this to the drawdown:"
    )
    report.say(Text(words, first=Amount(after_test, "", 4), last=Amount(after_life, "", 4)))
    report.calculate(eq.CONE, Q=final_wells[well.name].flow, W_u=after_life - after_test, T=aquifer.transmissivity)


def _table(report: Report) -> None:
    long_term = report.results.long_term
    rows = []
    for well in report.inputs.wells:
        initial = report.results.wells[well.name]
        final = long_term.wells[well.name]
        needed_depths = [long_term.pump_depths[name] for name in well.pump_names if name in long_term.pump_depths]
        given_depths = [depth for depth in map(pump_depth, well.pumps) if depth is not None]
        needed_depth = max(needed_depths, default=None)
        given_depth = min(given_depths, default=None)
        rows.append([well.name, initial.flow, final.flow, initial.drawdown, final.drawdown, needed_depth, given_depth])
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

    long_term = report.results.long_term
    all_wells = report.inputs.wells
    wells = sorted(all_wells, key=lambda well: -long_term.wells[well.name].drawdown)[:MAX_WELLS_DRAWN]
    caption = Text("Drawdowns and flows against time")
    if len(wells) < len(all_wells):
        caption = Text("Drawdowns and flows against time, in the {count} wells that fall most", count=len(wells))
    time = column("Time", unit="d")
    with report.figure(caption, 2.9) as figure:
        drawdowns = Chart(
            figure.add_subplot(1, 2, 1, xscale="log"), time, column("Drawdown", unit="m"), report.language
        )
        flows = Chart(figure.add_subplot(1, 2, 2, xscale="log"), time, column("Flow", unit="m3/h"), report.language)
        for well in wells:
            drawdowns.line(long_term.times, long_term.drawdowns[well.name], well.name)
            flows.line(long_term.times, long_term.flows[well.name], None)
        for chart in (drawdowns, flows):
            highest = max(np.max(line.get_ydata()) for line in chart.axes.lines)
            chart.axes.set_ylim(0, 1.1 * highest + 1e-3)
        limits = {well.max_drawdown for well in wells if well.max_drawdown is not None}
        if len(limits) == 1:
            limit = limits.pop()
            drawdowns.limit(limit, Text("allowed"))
            _, axis_end = drawdowns.axes.get_ylim()
            drawdowns.axes.set_ylim(0, max(axis_end, 1.1 * limit))
        drawdowns.axes.invert_yaxis()


def section(report: Report) -> None:
    """Show the method, a worked example, a table and a figure of the forecast, or nothing if there is no forecast.

    Parameters
    ----------
    report : Report
        The report of a well field.
    """
    if not report.results.long_term:
        return
    report.heading(Text("The levels through the design life"), 2)
    properties = _aquifer_properties(report)
    _method(report, properties)
    _worked_example(report, properties)
    _table(report)
    _figure(report)
