"""The section of a memorandum on how the wells clog again: its equations, a worked example, a table and a chart."""

import datetime
import math
from typing import TYPE_CHECKING

import numpy as np

from wellmath.equations import survey as eq
from wellmath.report import Report
from wellmath.report.colours import BLUE, WATER
from wellmath.report.tables import column
from wellmath.studies.energy_audit import ageing
from wellmath.studies.energy_audit.ageing import Ageing, Outlook
from wellmath.studies.energy_audit.decay import OTHER_WELLS, YEAR, Record
from wellmath.text import Amount, Text

if TYPE_CHECKING:
    from wellmath.report.charts import Chart

MAX_PANELS = 6
_PANELS_IN_A_ROW = 3


def _when(time: float | None, start: datetime.date | None) -> Text:
    """Word a time in s after the date `start` as a calendar year or, without that date, as a number of years."""
    if time is None:
        return Text("not within {time}", time=Amount(ageing.LONGEST, "yr"))
    if not time:
        return Text("already")
    if not start:
        return Text("in {time}", time=Amount(time, "yr", 2))
    return Text("in {year}", year=str((start + datetime.timedelta(seconds=time)).year))


def outlook(times: Outlook, start: datetime.date | None) -> Text:
    """Word when a limit will be passed, such as "in 2031 (at worst in 2027, at best in 2040)".

    Parameters
    ----------
    times : Outlook
        The forecast and the ends of its band, in s from `start`. An end that reads the same as the forecast is omitted.
    start : datetime.date or None
        The date of the last reading. Without it, the times are given as numbers of years.

    Returns
    -------
    Text
        The phrase.
    """
    early = _when(times.earliest, start)
    expected = _when(times.expected, start)
    late = _when(times.latest, start)
    if str(early) == str(late):
        return expected
    if str(early) == str(expected):
        return Text("{when} (at best {late})", when=expected, late=late)
    if str(late) == str(expected):
        return Text("{when} (at worst {early})", when=expected, early=early)
    return Text("{when} (at worst {early}, at best {late})", when=expected, early=early, late=late)


def laws(report: Report) -> None:
    """Derive the equations of decline and of a fading saving, and that of the best interval if a well has one.

    Parameters
    ----------
    report : Report
        The report of an audit of listed measures, or of a survey.
    """
    report.derive(eq.TWO_RATE_DECAY, eq.GAIN_SAVING)
    report.say(
        Text(
            "A regeneration's saving counts against the well left alone, not against today's bill. The gain is said "
            "to last until nine tenths of it are gone, and 30 years at most; no saving is counted after that."
        )
    )
    if any(well.best_interval for well in report.results.ageing.values()):
        report.derive(eq.CYCLE_COST, eq.BEST_CYCLE)


def worked(report: Report) -> None:
    """Work the equations for one well that a regeneration would help, if there is such a well.

    A well with a best interval is preferred, and then a well with earlier tests.

    Parameters
    ----------
    report : Report
        The report of an audit of listed measures, or of a survey.
    """
    wells = {}
    for name, well in report.results.ageing.items():
        if well.capacity and well.capacity_after and well.capacity_after > well.capacity:
            wells[name] = well
    if not wells:
        return
    name = min(wells, key=lambda name: (not wells[name].best_interval, not wells[name].tests))
    well = wells[name]
    fading = well.fading(well.capacity_after)
    report.heading(Text("Well {name}", name=name))
    if fading.rate > 0:
        report.calculate(eq.GAIN_SAVING, q_1=fading.before, q_2=fading.after, gamma=fading.rate, tau_r=fading.lasts)
    if well.best_interval:
        report.say(Text("Put back into the condition, the best interval must give the cost of a regeneration."))
        values = ageing.cycle(well, fading.after, well.best_interval)
        report.calculate(eq.BEST_CYCLE, flow_unit="", K_0=well.drawdown_cost, **values)


def table(report: Report) -> None:
    """Show how fast each well clogs and when to regenerate it, with a note on the figures from other wells.

    Parameters
    ----------
    report : Report
        The report of an audit of listed measures, or of a survey.
    """
    wells = report.results.ageing
    survey = getattr(report.results, "survey", None)
    if not wells:
        return
    columns = [
        column("Well"),
        column("Tests", unit=""),
        column("From its own tests", unit="%", digits=2),
        column("Capacity left in five years", unit="%", digits=2),
        column("Loss recovered", unit="%", digits=2),
        column("The gain lasts", unit="yr", digits=2),
        column("Best interval", unit="yr", digits=2),
    ]
    if survey:
        columns.append(column("Limit of drawdown passed"))
    rows = []
    for name, well in wells.items():
        lasts = well.fading(well.capacity_after).lasts if well.capacity_after else None
        row = [name, well.tests, well.own_weight, well.left(5 * YEAR).middle, well.recovery, lasts, well.best_interval]
        if survey:
            row.append(outlook(well.limit, survey.date) if well.limit else None)
        rows.append(row)
    report.table(Text("How fast each well clogs, and when to regenerate it"), columns, rows)
    borrowed = Text(
        "Where a well's own tests are few or scattered, the figures lean on 994 wells of **another utility** "
        "(Kompetenzzentrum Wasser Berlin, dwc.wells): b₁ = {loss} with an exponent of {slowing}, and a regeneration "
        "that recovers {recovery} of the loss and fades at γ = {fading}. The 80 % bands are theirs too.",
        loss=Amount(OTHER_WELLS.loss, ""),
        slowing=Amount(OTHER_WELLS.slowing, ""),
        recovery=Amount(ageing.RECOVERY, "%"),
        fading=Amount(OTHER_WELLS.fading / YEAR, "1/yr"),
    )
    cautions = Text(
        "They may be too gloomy: those wells were often tested because they had declined, a measured gain holds the "
        "scatter of two tests, and no forecast of under a year was checked. There is a best interval only where "
        "regenerating pays in energy."
    )
    report.say(borrowed, cautions, style="note")


def chart(report: Report) -> None:
    """Draw the tests and the forecast of the specific capacity, in a panel for each of the most urgent wells.

    Wells with earlier tests come first, and then those that reach their limit soonest.

    Parameters
    ----------
    report : Report
        The report of an audit of listed measures, or of a survey.
    """
    wells = _wells_to_draw(report.results.ageing)
    if not wells:
        return
    from wellmath.report.charts import Chart  # matplotlib is slow to load, and page one needs this module

    start = _start_of_forecast(report)
    caption = Text("Specific capacity without repairs: the tests, the forecast and its 80 % band")
    rows = math.ceil(len(wells) / _PANELS_IN_A_ROW)
    columns = min(len(wells), _PANELS_IN_A_ROW)
    with report.figure(caption, 0.6 + 1.7 * rows) as figure:
        for index, (name, well) in enumerate(wells.items()):
            axes = figure.add_subplot(rows, columns, index + 1)
            time_axis = column("Years from the survey", unit="yr")
            panel = Chart(axes, time_axis, column("Specific capacity", unit="m2/h"), report.language)
            axes.set_xlabel(Text("Years from the survey").render(report.language))
            axes.set_title(panel.words(Text("Well {name}", name=name), 28))
            _draw_forecast(panel, well)
            _draw_tests(panel, ageing.records(report.inputs.history, name), start)
            axes.set_ylim(bottom=0)
            if index % _PANELS_IN_A_ROW != 0:
                axes.set_ylabel("")


def _start_of_forecast(report: Report) -> datetime.date | None:
    """Return the date of the survey or, for listed measures, of the latest test."""
    survey = getattr(report.results, "survey", None)
    if survey:
        return survey.date
    return max((test.date for test in report.inputs.history), default=None)


def _wells_to_draw(forecasts: dict[str, Ageing]) -> dict[str, Ageing]:
    """Choose one row of wells, or two rows if more wells have tests than one row holds."""
    wells = {name: well for name, well in forecasts.items() if well.capacity}

    def urgency(name: str) -> tuple[bool, float]:
        well = wells[name]
        if well.limit is None or well.limit.expected is None:
            return not well.tests, math.inf
        return not well.tests, well.limit.expected

    tested = [well for well in wells.values() if well.tests]
    count = MAX_PANELS if len(tested) > _PANELS_IN_A_ROW else _PANELS_IN_A_ROW
    return {name: wells[name] for name in sorted(wells, key=urgency)[:count]}


def _draw_forecast(panel: "Chart", well: Ageing) -> None:
    """Draw ten years of a well's forecast, with its band."""
    times = 10 * YEAR * np.linspace(0, 1, 61) ** 2
    band = well.left(times)
    x, low = panel.at(times, well.capacity * band.low)
    _, high = panel.at(times, well.capacity * band.high)
    panel.axes.fill_between(x, low, high, color=WATER)
    panel.line(times, well.capacity * band.middle, Text("forecast"), color=BLUE)


def _draw_tests(panel: "Chart", tests: list[Record], start: datetime.date | None) -> None:
    """Mark a well's tests at their times from the date `start`, or else from the last of them."""
    last_test = max((time for time, _, _ in tests), default=0.0)
    now = ageing.seconds(start) if start else last_test
    for after_regeneration, label, marker in ((False, Text("test"), "o"), (True, Text("after a regeneration"), "^")):
        times = []
        capacities = []
        for time, capacity, regenerated in tests:
            if regenerated == after_regeneration:
                times.append(time - now)
                capacities.append(capacity)
        if times:
            panel.point(times, capacities, label, marker=marker, markersize=4.5)
