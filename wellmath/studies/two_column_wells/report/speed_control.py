"""Would the large pump do as well with speed control?"""

from wellmath.language import phrase
from wellmath.limits.protection import ONE_EFFICIENCY_HOLDS
from wellmath.report import Report
from wellmath.report.tables import Column, column
from wellmath.studies.two_column_wells.speed_control import DRIVE, MIN_SPEED, Comparison, Option
from wellmath.text import Amount, Text

MAX_LOADS_ACROSS = 5


def _wells(option: Option) -> Text:
    return Text("standby wells too") if option.every_well else Text("the same wells")


def _name(comparison: Comparison, option: Option) -> Text:
    if comparison.large.pump.efficiency_curve:
        return Text("Drive, {wells}", wells=_wells(option))
    words = phrase("Drive, {wells}, efficiency falls") if option.parabola else phrase("Drive, {wells}, efficiency held")
    return Text(words, wells=_wells(option))


def assumptions(report: Report, comparison: Comparison) -> None:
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
        low, high = (Amount(end, "%", 2) for end in ONE_EFFICIENCY_HOLDS)
        items.append(
            Text(
                "The pump's efficiency is given at one flow only, so two cases are worked: it is held, or it falls "
                "along a parabola that is highest there. The similar flow stays within {low} to {high} of that flow.",
                low=low,
                high=high,
            )
        )
    report.bullets(Text("The file has no pump with a drive, so these are **assumed**:"), items)


def operating_points(report: Report, comparison: Comparison) -> None:
    rows: list[list[object]] = []
    for option in comparison.options:
        for load, one in option.loads.items():
            cells: list[object] = [Text("none fits"), *[None] * 5]
            if one:
                at = one.point
                cells = [at.wells, at.speed, at.flow, at.head, at.drawdown, one.efficiency]
            rows.append([_name(comparison, option), load, *cells])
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
    loads = [demand.name for demand in report.inputs.demand]
    small = report.results.schemes[comparison.small.name].energy
    rows: list[list[object]] = []
    for scheme in (comparison.small, comparison.large):
        year = report.results.schemes[scheme.name]
        rows.append([scheme.name, *(one.energy for one in year.regimes.values()), year.energy, year.energy / small])
    for option in comparison.options:
        by_load = (one.energy if one else None for one in option.loads.values())
        share = None if option.energy is None else option.energy / small
        rows.append([_name(comparison, option), *by_load, option.energy, share])
    columns = [
        column("Scheme"),
        *(Column(Text("{name}", name=load), "kWh", 0) for load in loads),
        column("Energy a year", unit="kWh"),
        column("Of the small pumps'", unit="%", digits=3),
    ]
    if len(loads) > MAX_LOADS_ACROSS:
        columns, rows = [columns[0], *columns[-2:]], [[row[0], *row[-2:]] for row in rows]
    report.table(Text("Energy of the large pump with a drive, against the small pumps switched"), columns, rows)


def _against(energy: float, small: float) -> Text:
    words = phrase("{share} more") if energy > small else phrase("{share} less")
    return Text(words, share=Amount(abs(energy / small - 1), "%", 2))


def _verdict(options: list[Option], small: float) -> Text:
    """Of one choice of wells, under each assumption about the efficiency."""
    found = sorted(one.energy for one in options if one.energy is not None)
    if len(found) < len(options):
        return Text("**no**. At some load no speed meets the demand within the limits.")
    amount = _against(found[0], small)
    if len(found) > 1:
        amount = Text("{least} at best and {most} at worst", least=amount, most=_against(found[-1], small))
    if found[0] > small:
        return Text("**no**. Against the small pumps it takes {amount}.", amount=amount)
    if found[-1] <= small:
        return Text("**yes**. Against the small pumps it takes {amount}.", amount=amount)
    return Text(
        "**it depends on the pump's efficiency at low flow**. Against the small pumps it takes {amount}; the maker's "
        "`efficiency_curve` would settle it.",
        amount=amount,
    )


def conclusion(report: Report, comparison: Comparison) -> None:
    small = report.results.schemes[comparison.small.name].energy
    items = []
    for every_well, words in (
        (False, phrase("In the wells that work without a drive: {verdict}")),
        (True, phrase("With a drive in every well, and the standby wells working too: {verdict}")),
    ):
        if options := [one for one in comparison.options if one.every_well == every_well]:
            items.append(Text(words, verdict=_verdict(options, small)))
    lead = Text(
        "Does the large pump with a drive do as well as “{name}”? In energy alone, without the price of drives:",
        name=comparison.small.name,
    )
    report.bullets(lead, items)
