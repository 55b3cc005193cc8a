"""How the wells clog again, for the listed audit and the survey alike: laws, a worked line, table and chart."""

import datetime
from typing import TYPE_CHECKING

import numpy as np

from wellmath.equations import survey as eq
from wellmath.report import Report
from wellmath.report.colours import BLUE, WATER
from wellmath.report.tables import column
from wellmath.studies.energy_audit import ageing
from wellmath.studies.energy_audit.ageing import Ageing, Outlook
from wellmath.studies.energy_audit.decay import OTHER_WELLS, YEAR
from wellmath.text import Amount, Text

if TYPE_CHECKING:
    pass

MAX_PANELS = 6


def _when(time: float | None, start: datetime.date | None) -> Text:
    if time is None:
        return Text("not within {time}", time=Amount(ageing.LONGEST, "yr"))
    if not time:
        return Text("already")
    if not start:
        return Text("in {time}", time=Amount(time, "yr", 2))
    return Text("in {year}", year=str((start + datetime.timedelta(seconds=time)).year))


def outlook(found: Outlook, start: datetime.date | None) -> Text:
    early, expected, late = (_when(one, start) for one in (found.earliest, found.expected, found.latest))
    if str(early) == str(late):
        return expected
    if str(early) == str(expected):
        return Text("{when} (at best {late})", when=expected, late=late)
    if str(late) == str(expected):
        return Text("{when} (at worst {early})", when=expected, early=early)
    return Text("{when} (at worst {early}, at best {late})", when=expected, early=early, late=late)


def laws(report: Report) -> None:
    report.derive(eq.TWO_RATE_DECAY, eq.GAIN_SAVING)
    report.say(
        Text(
            "A regeneration's saving counts against the well left alone, not against today's bill. The gain is said "
            "to last until nine tenths of it are gone, and 30 years at most; no saving is counted after that."
        )
    )
    if any(one.best_interval for one in report.results.ageing.values()):
        report.derive(eq.CYCLE_COST, eq.BEST_CYCLE)


def worked(report: Report) -> None:
    """One well that a regeneration would help: one with a best interval and tests, if there is such."""
    wells = {
        name: one
        for name, one in report.results.ageing.items()
        if one.capacity and one.capacity_after and one.capacity_after > one.capacity
    }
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


def _cells(well: Ageing) -> list[float | None]:
    lasts = well.fading(well.capacity_after).lasts if well.capacity_after else None
    return [well.tests, well.own_weight, well.left(5 * YEAR)[1], well.recovery, lasts, well.best_interval]


def table(report: Report) -> None:
    wells, survey = report.results.ageing, getattr(report.results, "survey", None)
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
    rows = [[name, *_cells(one)] for name, one in wells.items()]
    if survey:
        columns.append(column("Limit of drawdown passed"))
        for row, one in zip(rows, wells.values(), strict=True):
            row.append(one.limit and outlook(one.limit, survey.date))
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
    """The wells that have a history, or else those that reach their limit first."""
    wells = {name: one for name, one in report.results.ageing.items() if one.capacity}
    survey = getattr(report.results, "survey", None)
    start = survey.date if survey else max((one.date for one in report.inputs.history), default=None)

    def urgency(name: str) -> tuple[bool, float]:
        expected = wells[name].limit and wells[name].limit.expected
        return not wells[name].tests, np.inf if expected is None else expected

    names = sorted(wells, key=urgency)[: MAX_PANELS if sum(bool(one.tests) for one in wells.values()) > 3 else 3]
    if not names:
        return
    caption = Text("Specific capacity without repairs: the tests, the forecast and its 80 % band")
    from wellmath.report.charts import Chart  # matplotlib is slow to load, and page one needs this module

    lines, ahead = -(-len(names) // 3), 10 * YEAR * np.linspace(0, 1, 61) ** 2
    with report.figure(caption, 0.6 + 1.7 * lines) as figure:
        for place, name in enumerate(names, start=1):
            axes, well = figure.add_subplot(lines, min(len(names), 3), place), wells[name]
            panel = Chart(
                axes,
                column("Years from the survey", unit="yr"),
                column("Specific capacity", unit="m2/h"),
                report.language,
            )
            axes.set_xlabel(Text("Years from the survey").render(report.language))
            axes.set_title(panel.words(Text("Well {name}", name=name), 28))
            low, middle, high = (well.capacity * share for share in well.left(ahead))
            axes.fill_between(*panel.at(ahead, low), panel.at(0, high)[1], color=WATER)
            panel.line(ahead, middle, Text("forecast"), color=BLUE)
            tests = ageing.records(report.inputs.history, name)
            now = ageing.seconds(start) if start else max((time for time, _, _ in tests), default=0.0)
            for regenerated, words, marker in ((False, Text("test"), "o"), (True, Text("after a regeneration"), "^")):
                if points := [(time - now, capacity) for time, capacity, flag in tests if flag == regenerated]:
                    times, capacities = zip(*points, strict=True)
                    panel.point(times, capacities, words, marker=marker, markersize=4.5)
            axes.set_ylim(bottom=0)
            if place % 3 != 1:
                axes.set_ylabel("")
