"""The section of a survey's memorandum on the measures: their table, the pumps to run, the bill, and drives."""

from wellmath import units
from wellmath.report import Report, phrases
from wellmath.report.colours import GREY, INK
from wellmath.report.field.drives import explain
from wellmath.report.field.running_pumps import in_words
from wellmath.report.tables import column
from wellmath.schema.searches import MAX_PUMPS
from wellmath.studies.energy_audit.measures import Remedy
from wellmath.studies.energy_audit.planning.plan import Plan, Step
from wellmath.studies.energy_audit.survey.inputs import REPAIRS
from wellmath.text import Amount, Text, capitalised


def by_payback(report: Report) -> list[Remedy]:
    """Return a survey's measures: any change of the running pumps, then the rest by payback, those without it last."""
    return sorted(
        report.results.measures,
        key=lambda measure: (measure.kind != "schedule", measure.rank_by_payback is None, measure.rank_by_payback),
    )


def table(report: Report) -> None:
    """Show each measure taken alone, what the chosen ones save together, and which pumps to run."""
    measures = by_payback(report)
    columns = [
        column("Measure"),
        column("Energy saved", unit="kWh", digits=3),
        column("Specific energy", unit="kWh/m3", digits=3),
        phrases.priced(Text("Cost"), report.inputs.prices),
        column("Payback", unit="yr", digits=3),
        column("In the plan"),
    ]
    rows = []
    for measure in measures:
        in_plan = measure.recommended or Text("no: {why}", why=measure.objection)
        title = capitalised(measure.title)
        rows.append([title, measure.energy, measure.specific_energy, measure.cost, measure.payback, in_plan])
    report.table(Text("Each measure taken alone, on top of the least-energy pumps, in order of payback"), columns, rows)
    plan = report.results.plan
    if plan and plan.measures:
        _describe_choice(report, plan, measures)
        _pumps_to_run(report, plan)


def _describe_choice(report: Report, plan: Plan, measures: list[Remedy]) -> None:
    """Say what the chosen repairs save and gain together, and how they were chosen."""
    prices = report.inputs.prices
    sentences = []
    repairs = [measure for measure in measures if measure.recommended and measure.kind != "schedule"]
    if len(repairs) > 1:
        sentences.append(
            Text(
                "Taken one by one, the chosen repairs would save {apart}; solved together they save {together}.",
                apart=Amount(sum(repair.energy for repair in repairs), "kWh", 3),
                together=Amount(plan.energy - plan.free, "kWh", 3),
            )
        )
    if plan.gain is not None:
        sentences.append(
            Text(
                "Over {horizon}, with their cost taken off, they gain {sum}.",
                horizon=Amount(plan.horizon, "yr"),
                sum=phrases.money(plan.gain, prices, 3),
            )
        )
    if report.inputs.budget is not None:
        sentences.append(Text("The budget is {sum}.", sum=phrases.money(report.inputs.budget, prices)))
    if plan.exact:
        sentences.append(Text("Every set was tried, so the choice is exact."))
    else:
        sentences.append(
            Text("There are too many sets to try, so a local search chose; a slightly better set may exist.")
        )
    report.say(*sentences)


def _pumps_to_run(report: Report, plan: Plan) -> None:
    """Show the pumps that run in each demand case today, at once and after the repairs, unless nothing changes."""
    if plan.speeds_after == plan.running_first and plan.running_after == plan.running_before and not plan.free:
        return
    field = report.inputs.field
    rows = []
    for load, today in plan.running_before.items():
        at_once = in_words(field, plan.running_first[load], MAX_PUMPS)
        after_repairs = in_words(field, plan.speeds_after[load], MAX_PUMPS)
        rows.append([load or None, today, at_once, after_repairs])
    columns = [column("Load"), column("Today"), column("At once"), column("After the repairs")]
    report.table(Text("Which pumps to run"), columns, rows)


def _label(step: Step) -> Text:
    """Name a step of the plan by its kind of measure, with the one part or the number of parts that it repairs."""
    kind = REPAIRS.options[step.kind]
    if len(step.names) > 1:
        return Text("{name} ({count})", name=kind, count=len(step.names))
    if step.names:
        return Text("{name} {part}", name=kind, part=step.names[0])
    return kind


def steps(report: Report) -> None:
    """Draw a waterfall chart from today's electricity bill to the plan's, in money or else in kWh."""
    plan = report.results.plan
    if not (plan and plan.steps):
        return
    prices = report.inputs.prices
    energies = [plan.energy_before] + [step.energy for step in plan.steps]
    if prices:
        bills = [prices.cost_of(energy) for energy in energies]
        axis = phrases.priced(Text("Electricity"), prices)
    else:
        bills = [units.from_si(energy, "kWh") for energy in energies]
        axis = column("Electricity, kWh", unit="")

    # The first and the last bar are whole bills, and each bar between them runs from one bill to the next.
    labels = [Text("today"), *map(_label, plan.steps), Text("after the plan")]
    colours = [GREY] + [INK] * len(plan.steps) + [GREY]
    starts = [0.0, *bills[:-1], 0.0]
    ends = [*bills, bills[-1]]
    widths = [end - start for start, end in zip(starts, ends, strict=True)]
    bars = range(len(labels))
    caption = Text(
        "From today's bill to the plan's, over {period}. Each step is on top of those above it",
        period=Amount(report.inputs.period, "yr"),
    )
    with report.chart(caption, axis, column(""), 1.0 + 0.27 * len(labels)) as chart:
        chart.axes.barh(bars, widths, height=0.6, left=starts, color=colours)
        for bar in bars:
            amount = chart.words(Amount(widths[bar], "", 3))
            right_end = max(starts[bar], ends[bar])
            chart.axes.annotate(amount, (right_end, bar), (4, 0), textcoords="offset points", va="center")
        chart.axes.set_yticks(bars, [chart.words(label, 40) for label in labels])
        chart.axes.set(ylim=(len(labels) - 0.4, -0.6), xlim=(0, 1.16 * max(bills)))


def drives(report: Report) -> None:
    """Explain what a variable-speed drive can save, if the field has a drive or one was tried."""
    field = report.inputs.field
    if not field:
        return
    pumps = [pump for _, pump in field.pumps.values()]
    tried = any(measure.kind == "drive" for measure in report.results.measures)
    if not (tried or any(pump.drive for pump in pumps)):
        return
    report.heading(Text("What a drive can save"), 3)
    explain(report, report.results.survey.static_share)
    if tried and any(pump.efficiency for pump in pumps):
        report.say(
            Text(
                "Where a pump has only one efficiency, that is assumed to fall as a parabola either side of its "
                "present flow."
            )
        )
