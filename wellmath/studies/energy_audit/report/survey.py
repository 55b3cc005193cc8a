"""The tables and figures of what a survey found: the readings, the faults, and the fit of the field as found."""

from wellmath.equations import basics, well_field
from wellmath.equations import survey as eq
from wellmath.language import phrase, sense
from wellmath.report import Report, phrases
from wellmath.report.tables import Column, column
from wellmath.studies.energy_audit.diagnosis.findings import PARTS
from wellmath.studies.energy_audit.diagnosis.fit import Compared
from wellmath.studies.energy_audit.diagnosis.readings import Observed
from wellmath.studies.energy_audit.planning.ranking import attainable
from wellmath.studies.energy_audit.report import clogging, plan
from wellmath.text import Amount, Text

MAX_BARS = 30
# Where a well's energy goes, in the order of the stacked bars.
_USES = {
    "lift": Text("lift"),
    "aquifer": Text("aquifer"),
    "clogging": Text("clogging"),
    "riser": Text("riser"),
    "valve": Text("valve and excess in the line"),
    "pipes": Text("pipes"),
    "pump": Text("pump and motor"),
}


def sketch(report: Report) -> None:
    """Draw a typical well, with what is read at it and the parts in which head can be lost.

    Parameters
    ----------
    report : Report
        The report of a survey.
    """
    with report.sketch(Text("What is read at each well, and where its head can be lost"), 1.9) as sheet:
        sheet.ground(74)
        sheet.well(24, 14, 77, 2, water=38, screen=16)
        for y, words in ((58, Text("static level")), (38, Text("pumping level"))):
            sheet.level(10, 46, y)
            sheet.label((10, y), words, "left")
        sheet.span(35, 58, 74, basics.H_st)
        sheet.span(45, 38, 74, eq.H_d)
        sheet.box(24, 19, 6, 11)
        sheet.pipe([(24, 30), (24, 82), (96, 82)])
        sheet.gauge(32, 82, eq.M)
        sheet.box(52, 79, 3, 6, hatch="xxxx")
        sheet.box(96, 76, 5, 12)
        sheet.symbol((84, 92), well_field.H_n)
        sheet.sections((19.5, 38), (24, 82))
        for point, words in (((21, 24), Text("pump")), ((17, 8), Text("filter")), ((24, 68), Text("riser"))):
            sheet.label(point, words, "left")
        for point, words in (((52, 79), Text("valve")), ((72, 82), Text("line")), ((98, 86), Text("collecting main"))):
            sheet.label(point, words, "right")


def readings(report: Report) -> None:
    """Show what each reading gives, such as the specific capacity, the pump's head and the efficiency.

    Readings with neither a flow nor a pump head are left out, and so are columns that no reading fills.

    Parameters
    ----------
    report : Report
        The report of a survey.
    """
    observed = [reading for reading in report.results.survey.readings if reading.flow or reading.pump_head]
    possible_columns = {
        "flow": column(sense("of a well", "Flow"), unit="m3/h", digits=3),
        "specific_capacity": column("Specific capacity at that flow", unit="m2/h", digits=3),
        "pump_head": column("Pump head", unit="m", digits=3),
        "head_ratio": column("Of a new pump's", unit="%", digits=3),
        "overall_efficiency": column("Efficiency", unit="%", digits=3),
        "specific_energy": column("Specific energy", unit="kWh/m3", digits=3),
    }
    columns = {}
    for attribute, heading in possible_columns.items():
        if any(getattr(reading, attribute) is not None for reading in observed):
            columns[attribute] = heading
    rows = []
    for reading in observed:
        values = [getattr(reading, attribute) for attribute in columns]
        rows.append([_name(reading), *values])
    report.table(Text("What the readings give"), [column("Well"), *columns.values()], rows, most_rows=60)


def _name(reading: Observed) -> object:
    name = reading.pump or reading.well
    if reading.metered:
        return name
    return Text("{name} (flow estimated)", name=name)


def ranking(report: Report) -> None:
    """Show the wells whose power is known, in order of the energy that they lose against the attainable efficiency.

    Parameters
    ----------
    report : Report
        The report of a survey.
    """
    audit = report.inputs
    standings = [standing for standing in report.results.survey.ranking if standing.energy is not None]
    if not standings:
        return
    columns = [
        column("Well"),
        column("Specific energy", unit="kWh/m3", digits=3),
        column("Efficiency", unit="%", digits=3),
        column("Energy", unit="kWh", digits=3),
        column("Energy lost", unit="kWh", digits=3),
    ]
    if audit.prices:
        columns.append(phrases.priced(Text("Money lost"), audit.prices))
    rows = []
    for standing in standings:
        row = [standing.well, standing.specific_energy, standing.overall_efficiency]
        row += [standing.energy, standing.energy_lost]
        if audit.prices:
            row.append(_to_three_digits(standing.money_lost))
        rows.append(row)
    words = phrase(
        "The wells by what they lose in {period} against an efficiency of {share}, at the same flow and head"
    )
    report.table(Text(words, period=Amount(audit.period, "yr"), share=Amount(attainable(audit), "%")), columns, rows)


def _to_three_digits(value: float | None) -> float | None:
    if value is None:
        return None
    return float(f"{value:.3g}")


def faults(report: Report) -> None:
    """Show each fault with its evidence, whether it is confirmed, and what the readings cannot tell.

    Parameters
    ----------
    report : Report
        The report of a survey.
    """
    rows = []
    for fault in report.results.survey.faults:
        verdict = Text("firm") if fault.firm else Text("**measure first**")
        rows.append([Text(PARTS[fault.part], name=fault.name), fault.evidence, verdict, fault.doubt])
    columns = [column("Part"), column("Finding"), column("Verdict"), column("What the readings cannot tell")]
    report.table(Text("Faults beyond the accuracy of the readings"), columns, rows)


def questions(report: Report) -> None:
    """Show the competing explanations of the readings, with the measurement that would decide between them.

    Parameters
    ----------
    report : Report
        The report of a survey.
    """
    prices = report.inputs.prices
    columns = [
        column("In doubt"),
        column("What costs nothing and fits as well"),
        column("What would decide"),
        phrases.priced(Text("Repairs"), prices),
        column("Energy at stake", unit="kWh", digits=2),
    ]
    rows = [
        [plan.in_doubt(question), question.rival, question.measurement, question.cost, question.energy]
        for question in report.results.survey.measure_first
    ]
    report.table(Text("Rival explanations"), columns, rows)


def further_data(report: Report) -> None:
    """Show the data that the survey lacks, with the energy that each kind would account for.

    Parameters
    ----------
    report : Report
        The report of a survey.
    """
    columns = [column("What to add"), column("Energy that it accounts for", unit="kWh", digits=3)]
    rows = [[wanted.what, wanted.energy] for wanted in report.results.survey.further_data]
    report.table(Text("Further data, in order of what it would tell"), columns, rows)


def energy_chart(report: Report) -> None:
    """Draw each well's specific energy as a stacked bar, split by where the energy goes.

    Parameters
    ----------
    report : Report
        The report of a survey. Without a `field`, nothing is drawn.
    """
    energy_by_well = report.results.survey.energy
    names = list(energy_by_well)[:MAX_BARS]
    if not names:
        return
    series = []
    for use, label in _USES.items():
        series.append((label, [max(energy_by_well[name].get(use, 0.0), 0.0) for name in names]))
    caption = Text("Where each well's energy goes, in the field as found")
    height = 1.3 + 0.25 * len(names)
    with report.chart(caption, column("Specific energy", unit="kWh/m3"), column(""), height) as chart:
        chart.bars(names, series, stacked=True)


def _read_and_computed(compared: Compared | None) -> list[object]:
    if compared is None:
        return [None, None]
    return [compared.measured, compared.computed]


def fit(report: Report) -> None:
    """Show the flows, powers and heads that were read, beside those computed for the field as found.

    Parameters
    ----------
    report : Report
        The report of a survey. Without a `field`, nothing is shown.
    """
    survey = report.results.survey
    rows = []
    for name, flow in survey.flows.items():
        words = phrase("Well {name} (calibrated)") if flow.calibrated else phrase("Well {name}")
        row: list[object] = [Text(words, name=name)]
        for compared in (flow, survey.powers.get(name), survey.wellheads.get(name)):
            row += _read_and_computed(compared)
        rows.append(row)
    for name, head in survey.heads.items():
        rows.append([Text("Node {name}", name=name), None, None, None, None, head.measured, head.computed])
    columns = []
    for quantity, unit, digits in ((Text("Flow"), "m3/h", 3), (Text("Power"), "kW", 3), (Text("Head"), "m", 4)):
        columns.append(Column(Text("{what}, read", what=quantity), unit, digits))
        columns.append(Column(Text("{what}, computed", what=quantity), unit, digits))
    report.table(Text("The field as found, against the readings"), [column("Place"), *columns], rows)


def forecast_chart(report: Report) -> None:
    """Draw the forecast of the wells' clogging. Released notebooks call `clogging.chart` by this name.

    Parameters
    ----------
    report : Report
        The report of a survey.
    """
    clogging.chart(report)


def accuracy(report: Report) -> Text:
    """Return the paragraph on the accuracy assumed for the readings, and on when a fault counts as confirmed.

    Parameters
    ----------
    report : Report
        The report of a survey.

    Returns
    -------
    Text
        The paragraph, for `report.say`.
    """
    given = report.inputs.accuracy
    return Text(
        "The readings are taken as good to ±{flow} in flow, ±{level} in level, ±{pressure} in pressure and ±{power} "
        "in power, at two standard deviations. Every set of causes is fitted to each well's readings, those that cost "
        "nothing among them. A fault is firm only if no explanation without it fits about as well.",
        flow=Amount(given.flow, "%"),
        level=Amount(given.level, "m"),
        pressure=Amount(given.pressure, "m", 2),
        power=Amount(given.power, "%"),
    )
