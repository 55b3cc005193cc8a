"""What a survey found: its tables and figures."""

from wellmath.equations import basics, well_field
from wellmath.equations import survey as eq
from wellmath.language import phrase, sense
from wellmath.report import Report, phrases
from wellmath.report.tables import Column, column
from wellmath.studies.energy_audit.diagnosis.findings import PARTS
from wellmath.studies.energy_audit.diagnosis.readings import Observed
from wellmath.studies.energy_audit.planning.ranking import attainable
from wellmath.studies.energy_audit.report import clogging, plan
from wellmath.text import Amount, Text

MAX_BARS = 30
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
    seen: list[Observed] = [one for one in report.results.survey.readings if one.flow or one.pump_head]
    shown = {
        "flow": column(sense("of a well", "Flow"), unit="m3/h", digits=3),
        "specific_capacity": column("Specific capacity at that flow", unit="m2/h", digits=3),
        "pump_head": column("Pump head", unit="m", digits=3),
        "head_ratio": column("Of a new pump's", unit="%", digits=3),
        "overall_efficiency": column("Efficiency", unit="%", digits=3),
        "specific_energy": column("Specific energy", unit="kWh/m3", digits=3),
    }
    shown = {key: one for key, one in shown.items() if any(getattr(each, key) is not None for each in seen)}
    rows = [[_name(one), *(getattr(one, key) for key in shown)] for one in seen]
    report.table(Text("What the readings give"), [column("Well"), *shown.values()], rows, most_rows=60)


def _name(seen: Observed) -> object:
    name = seen.pump or seen.well
    return name if seen.metered else Text("{name} (flow estimated)", name=name)


def ranking(report: Report) -> None:
    audit = report.inputs
    if not (judged := [one for one in report.results.survey.ranking if one.energy is not None]):
        return
    columns = [
        column("Well"),
        column("Specific energy", unit="kWh/m3", digits=3),
        column("Efficiency", unit="%", digits=3),
        column("Energy", unit="kWh", digits=3),
        column("Energy lost", unit="kWh", digits=3),
    ]
    rows = [[one.well, one.specific_energy, one.overall_efficiency, one.energy, one.energy_lost] for one in judged]
    if audit.prices:
        columns.append(phrases.priced(Text("Money lost"), audit.prices))
        rows = [
            [*row, one.money_lost and float(f"{one.money_lost:.3g}")] for row, one in zip(rows, judged, strict=True)
        ]
    words = phrase(
        "The wells by what they lose in {period} against an efficiency of {share}, at the same flow and head"
    )
    report.table(Text(words, period=Amount(audit.period, "yr"), share=Amount(attainable(audit), "%")), columns, rows)


def faults(report: Report) -> None:
    rows = [
        [
            Text(PARTS[one.part], name=one.name),
            one.evidence,
            Text("firm") if one.firm else Text("**measure first**"),
            one.doubt,
        ]
        for one in report.results.survey.faults
    ]
    columns = [column("Part"), column("Finding"), column("Verdict"), column("What the readings cannot tell")]
    report.table(Text("Faults beyond the accuracy of the readings"), columns, rows)


def questions(report: Report) -> None:
    prices = report.inputs.prices
    columns = [
        column("In doubt"),
        column("What costs nothing and fits as well"),
        column("What would decide"),
        phrases.priced(Text("Repairs"), prices),
        column("Energy at stake", unit="kWh", digits=2),
    ]
    rows = [
        [plan.in_doubt(one), one.rival, one.measurement, one.cost, one.energy]
        for one in report.results.survey.measure_first
    ]
    report.table(Text("Rival explanations"), columns, rows)


def further_data(report: Report) -> None:
    columns = [column("What to add"), column("Energy that it accounts for", unit="kWh", digits=3)]
    rows = [[one.what, one.energy] for one in report.results.survey.further_data]
    report.table(Text("Further data, in order of what it would tell"), columns, rows)


def energy_chart(report: Report) -> None:
    wells = dict(list(report.results.survey.energy.items())[:MAX_BARS])
    series = [(words, [max(parts.get(key, 0.0), 0.0) for parts in wells.values()]) for key, words in _USES.items()]
    if wells:
        caption = Text("Where each well's energy goes, in the field as found")
        with report.chart(
            caption, column("Specific energy", unit="kWh/m3"), column(""), 1.3 + 0.25 * len(wells)
        ) as chart:
            chart.bars(list(wells), series, stacked=True)


def fit(report: Report) -> None:
    survey, rows = report.results.survey, list[list[object]]()

    def pair(table: dict[str, object], name: str) -> list[object]:
        one = table.get(name)
        return [getattr(one, "measured", None), getattr(one, "computed", None)]

    for name, flow in survey.flows.items():
        label = Text(phrase("Well {name} (calibrated)") if flow.calibrated else phrase("Well {name}"), name=name)
        rows.append([label, *pair(survey.flows, name), *pair(survey.powers, name), *pair(survey.wellheads, name)])
    rows += [[Text("Node {name}", name=name), *[None] * 4, *pair(survey.heads, name)] for name in survey.heads]
    columns = [
        Column(Text(words, what=what), unit, digits)
        for what, unit, digits in ((Text("Flow"), "m3/h", 3), (Text("Power"), "kW", 3), (Text("Head"), "m", 4))
        for words in (phrase("{what}, read"), phrase("{what}, computed"))
    ]
    report.table(Text("The field as found, against the readings"), [column("Place"), *columns], rows)


def forecast_chart(report: Report) -> None:
    clogging.chart(report)


def accuracy(report: Report) -> Text:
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
