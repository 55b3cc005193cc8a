"""The section that compares one large pump on a variable-speed drive with small pumps that are switched."""

from wellmath.language import phrase
from wellmath.limits.parts import ONE_EFFICIENCY_HOLDS
from wellmath.report import Report
from wellmath.report.tables import Column, column
from wellmath.studies.two_column_wells.speed_control import DRIVE, MIN_SPEED, Comparison, Option
from wellmath.text import Amount, Text

MAX_LOADS_ACROSS = 5


def _name(comparison: Comparison, option: Option) -> Text:
    """Name an option by the wells that it uses and by what it assumes of the pump's efficiency."""
    wells = Text("standby wells too") if option.every_well else Text("the same wells")
    if comparison.large.pump.efficiency_curve:
        return Text("Drive, {wells}", wells=wells)
    if option.parabola:
        return Text("Drive, {wells}, efficiency falls", wells=wells)
    return Text("Drive, {wells}, efficiency held", wells=wells)


def assumptions(report: Report, comparison: Comparison) -> None:
    """List what is assumed of the drive and of the large pump at reduced speed.

    Parameters
    ----------
    report : Report
        The report of a two-column-wells study.
    comparison : Comparison
        The result of `two_column_wells.speed_control.compare`.
    """
    items = [
        Text(
            "The pump of “{name}” keeps its wells, pipes and motor efficiency. Its curve follows the affinity laws, "
            "and its efficiency Sârbu and Borza's correction.",
            name=comparison.large.name,
        ),
        Text(
            "The drive has an efficiency of {efficiency} and slows to {least} of the rated speed: our defaults, not a "
            "maker's.",
            efficiency=Amount(DRIVE.efficiency, "%", 2),
            least=Amount(MIN_SPEED, "%", 2),
        ),
        Text(
            "Each load gets the common speed of least energy that gives at least its flow, within the limits of "
            "drawdown, submergence, least flow and the motor. A pump that gives more runs for fewer hours."
        ),
    ]
    if not comparison.large.pump.efficiency_curve:
        low, high = ONE_EFFICIENCY_HOLDS
        items.append(
            Text(
                "The pump's efficiency is given at one flow only, so two cases are worked: it is held, or it falls "
                "along a parabola that is highest there. The similar flow stays within {low} to {high} of that flow.",
                low=Amount(low, "%", 2),
                high=Amount(high, "%", 2),
            )
        )
    report.bullets(Text("The file has no pump with a drive, so these are **assumed**:"), items)


def operating_points(report: Report, comparison: Comparison) -> None:
    """Show the large pump's speed and operating point in each option and demand case.

    Parameters
    ----------
    report : Report
        The report of a two-column-wells study.
    comparison : Comparison
        The result of `two_column_wells.speed_control.compare`.
    """
    rows: list[list[object]] = []
    for option in comparison.options:
        for load, slowed in option.loads.items():
            row: list[object] = [_name(comparison, option), load]
            if slowed:
                point = slowed.point
                row += [point.wells, point.speed, point.flow, point.head, point.drawdown, slowed.efficiency]
            else:
                row += [Text("none fits"), None, None, None, None, None]
            rows.append(row)
    columns = [
        column("Scheme"),
        column("Load"),
        column("Pumps"),
        column("Speed", unit="%", digits=3),
        column("Flow of one pump", unit="m3/h", digits=3),
        column("Head", unit="m", digits=3),
        column("Drawdown", unit="m", digits=3),
        column("Pump efficiency", unit="%", digits=3),
    ]
    report.table(Text("The large pump with a drive: operating points"), columns, rows)


def energies(report: Report, comparison: Comparison) -> None:
    """Show the yearly energy of both schemes and of each option with a drive.

    Each demand case has a column of its own, unless there are more than `MAX_LOADS_ACROSS` of them.

    Parameters
    ----------
    report : Report
        The report of a two-column-wells study.
    comparison : Comparison
        The result of `two_column_wells.speed_control.compare`.
    """
    loads = [demand.name for demand in report.inputs.demand]
    if len(loads) > MAX_LOADS_ACROSS:
        loads = []
    columns = [column("Scheme")]
    columns += [Column(Text("{name}", name=load), "kWh", 0) for load in loads]
    columns += [column("Energy a year", unit="kWh"), column("Of the small pumps'", unit="%", digits=3)]

    small_pumps = report.results.schemes[comparison.small.name].energy
    rows: list[list[object]] = []
    for scheme in (comparison.small, comparison.large):
        year = report.results.schemes[scheme.name]
        by_load = [year.regimes[load].energy for load in loads]
        rows.append([scheme.name, *by_load, year.energy, year.energy / small_pumps])
    for option in comparison.options:
        row: list[object] = [_name(comparison, option)]
        for load in loads:
            slowed = option.loads[load]
            row.append(slowed.energy if slowed else None)
        share = None if option.energy is None else option.energy / small_pumps
        rows.append([*row, option.energy, share])
    report.table(Text("Energy of the large pump with a drive, against the small pumps switched"), columns, rows)


def _against(energy: float, small_pumps: float) -> Text:
    """Word an energy as so many per cent more or less than that of the small pumps."""
    share = Amount(abs(energy / small_pumps - 1), "%", 2)
    if energy > small_pumps:
        return Text("{share} more", share=share)
    return Text("{share} less", share=share)


def _verdict(options: list[Option], small_pumps: float) -> Text:
    """Say whether a drive does as well as the small pumps, in options that differ only in the efficiency assumed."""
    totals = [option.energy for option in options if option.energy is not None]
    if len(totals) < len(options):
        return Text("**no**. At some load no speed meets the demand within the limits.")
    least = min(totals)
    most = max(totals)
    amount = _against(least, small_pumps)
    if len(totals) > 1:
        amount = Text("{least} at best and {most} at worst", least=amount, most=_against(most, small_pumps))
    if least > small_pumps:
        return Text("**no**. Against the small pumps it takes {amount}.", amount=amount)
    if most <= small_pumps:
        return Text("**yes**. Against the small pumps it takes {amount}.", amount=amount)
    return Text(
        "**it depends on the pump's efficiency at low flow**. Against the small pumps it takes {amount}; the maker's "
        "`efficiency_curve` would settle it.",
        amount=amount,
    )


def conclusion(report: Report, comparison: Comparison) -> None:
    """Say whether the large pump with a drive does as well in energy, without and with the standby wells.

    Parameters
    ----------
    report : Report
        The report of a two-column-wells study.
    comparison : Comparison
        The result of `two_column_wells.speed_control.compare`.
    """
    small_pumps = report.results.schemes[comparison.small.name].energy
    items = []
    for every_well, words in (
        (False, phrase("In the wells that work without a drive: {verdict}")),
        (True, phrase("With a drive in every well, and the standby wells working too: {verdict}")),
    ):
        options = [option for option in comparison.options if option.every_well == every_well]
        if options:
            items.append(Text(words, verdict=_verdict(options, small_pumps)))
    lead = Text(
        "Does the large pump with a drive do as well as “{name}”? In energy alone, without the price of drives:",
        name=comparison.small.name,
    )
    report.bullets(lead, items)
