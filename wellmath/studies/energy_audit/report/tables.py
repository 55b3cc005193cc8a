"""The tables of an audit of listed measures."""

from wellmath import units
from wellmath.language import sense
from wellmath.report import Report, phrases
from wellmath.report.tables import column
from wellmath.text import Amount, Text, joined


def ranking(report: Report) -> None:
    """Show the measures in order of saving and in order of payback, and the losses in the pipes.

    Parameters
    ----------
    report : Report
        The report of an audit of listed measures.
    """
    prices = report.inputs.economics
    name = column("Measure")
    measures = {measure.title: measure for measure in report.results.measures}
    report.listing(
        Text("Measures in order of saving, at constant flow"),
        measures,
        name,
        head_saved=column("Head saved", unit="m", digits=3),
        electric_power=column("Power saved", unit="kW", digits=3),
        energy=column("Energy saved", unit="kWh"),
        recommended=column("Recommended"),
    )
    paying = [measure for measure in measures.values() if measure.rank_by_payback]
    paying.sort(key=lambda measure: measure.rank_by_payback)
    fixed_speed_column = None
    if any(measure.fixed_speed_payback is not None for measure in paying):
        fixed_speed_column = column("At fixed speed", unit="yr", digits=3)
    report.listing(
        Text("Measures in order of payback"),
        {measure.title: measure for measure in paying},
        name,
        cost=phrases.priced(Text("Cost"), prices),
        money=phrases.priced(Text("Saving in the period"), prices),
        payback=column("Payback", unit="yr", digits=3),
        fixed_speed_payback=fixed_speed_column,
    )
    report.listing(
        Text("Losses in the pipes"),
        report.results.pipes,
        column("Pipe"),
        flow=column(sense("in a pipe", "Flow"), unit="m3/h"),
        velocity=column("Velocity", unit="m/s", digits=3),
        measured=column("Measured loss", unit="m"),
        theoretical=column("Loss when sound", unit="m", digits=3),
    )


def at_fixed_speed(report: Report) -> None:
    """Show each fixed-speed pump's operating point before and after all the measures of its well.

    Parameters
    ----------
    report : Report
        The report of an audit of listed measures.
    """
    columns = [
        column("Well"),
        column("Flow", unit="m3/h"),
        column("Head", unit="m"),
        column("Efficiency", unit="%"),
        column("Running time", unit="h"),
        column("Energy saved", unit="kWh"),
    ]
    rows = []
    for name, response in report.results.fixed_speed.items():
        before = response.before
        after = response.after
        rows.append(
            [
                name,
                _change(before.flow, after.flow, "m3/h"),
                _change(before.head, after.head, "m"),
                _change(before.efficiency, after.efficiency, "%"),
                _change(before.hours, after.hours, "h"),
                response.energy_saved,
            ]
        )
    report.table(Text("Each well at fixed speed, before and after all its measures"), columns, rows)


def _change(before: float, after: float, unit: str) -> Text:
    """Write two SI values as "before → after" in the unit of their column, without its label."""
    return joined([Amount(units.from_si(value, unit), digits=3) for value in (before, after)], " → ")
