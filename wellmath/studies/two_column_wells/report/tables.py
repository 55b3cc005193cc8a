"""The tables of the memorandum: each scheme by demand case, the schemes compared, and the pumps to run."""

from wellmath.report import Report, phrases
from wellmath.report.sections.verdict import FAILS, PASSES
from wellmath.report.tables import column
from wellmath.studies.two_column_wells.regimes import Regime
from wellmath.text import Amount, Text

_LOAD = column("Load")
_PUMPS = column("Pumps by well")


def pumps_running(regime: Regime) -> Text:
    """Write the number of pumps that run in each well, such as "2 + 1".

    Parameters
    ----------
    regime : Regime
        A scheme's solution in one demand case.

    Returns
    -------
    Text
        The numbers, joined by plus signs.
    """
    return Text(" + ".join(map(str, regime.pumps)))


def loads(report: Report, name: str) -> None:
    """Show one scheme's operating points, and its power and energy, in each demand case.

    Parameters
    ----------
    report : Report
        The report of a two-column-wells study.
    name : str
        The name of the scheme.
    """
    regimes = report.results.schemes[name].regimes
    columns = [
        _LOAD,
        _PUMPS,
        column("Network solver", unit="L/s"),
        column("Closed form", unit="L/s"),
        column("Head", unit="m"),
        column("Total flow", unit="m3/h"),
        column("Drawdown", unit="m", digits=3),
    ]
    rows = []
    for load, regime in regimes.items():
        of_one_pump = [regime.pump_flow[0], regime.quadratic_flow, regime.head[0]]
        rows.append([load, pumps_running(regime), *of_one_pump, regime.flow, regime.drawdown])
    caption = Text("“{name}”: operating points. Flow and head are those of one pump in the busiest well", name=name)
    report.table(caption, columns, rows)
    report.listing(
        Text("“{name}”: power and energy", name=name),
        regimes,
        _LOAD,
        hydraulic_power=column("Hydraulic power", unit="kW"),
        electric_power=column("Electric power", unit="kW"),
        volume=column("Volume", unit="m3"),
        hours=column("Running time", unit="h"),
        energy=column("Energy", unit="kWh"),
        specific_energy=column("Specific energy", unit="kWh/m3", digits=3),
    )


def comparison(report: Report) -> None:
    """Show each scheme's yearly energy against the first scheme's and, if there are prices, its total cost.

    Parameters
    ----------
    report : Report
        The report of a two-column-wells study.
    """
    years = report.results.schemes
    first = next(iter(years.values()))
    columns = [
        column("Scheme"),
        column("Energy", unit="kWh"),
        column("Specific energy", unit="kWh/m3", digits=3),
        column("Saving", unit="kWh"),
        column("Saving", unit="%", digits=3),
        column("Checks"),
    ]
    rows = []
    for name, year in years.items():
        saving = first.energy - year.energy
        share_saved = 1 - year.energy / first.energy
        verdict = PASSES if year.passes else FAILS
        rows.append([name, year.energy, year.specific_energy, saving, share_saved, verdict])
    report.table(Text("The schemes over a year, against the first"), columns, rows)

    prices = report.inputs.economics
    if prices:
        costs = []
        for scheme, year in zip(report.inputs.schemes, years.values(), strict=True):
            costs.append([scheme.name, scheme.capital, year.energy_cost, year.total_cost])
        caption = Text("Capital plus the cost of energy over {years}", years=Amount(prices.horizon, "yr"))
        report.table(caption, [column("Scheme"), *phrases.cost_columns(prices)], costs)


def least_energy(report: Report) -> None:
    """Show the pumps that need least energy in each demand case, beside the pumps that are run now.

    A scheme is left out if its pump's efficiency is known only for the given operation.

    Parameters
    ----------
    report : Report
        The report of a two-column-wells study.
    """
    searched = {name: year for name, year in report.results.schemes.items() if year.least_energy}
    if not searched:
        return
    report.heading(Text("Which pumps to run"), 2)
    report.say(phrases.search_method(all(year.search_is_exact for year in searched.values())))
    rows: list[list[object]] = []
    for name, year in searched.items():
        for load, best in year.least_energy.items():
            operated = year.regimes[load]
            row: list[object] = [name, load, pumps_running(operated), operated.energy]
            if best:
                row += [pumps_running(best), best.energy, operated.energy - best.energy]
            else:
                row += [Text("none fits"), None, None]
            rows.append(row)
    report.table(
        Text("Pumps running in each well: as operated, and for least energy"),
        [
            column("Scheme"),
            _LOAD,
            column("As operated"),
            column("Energy", unit="kWh"),
            column("Best"),
            column("Energy", unit="kWh"),
            column("Saving", unit="kWh"),
        ],
        rows,
    )
