"""A survey's measures in a table, and the figure of the bill."""

from wellmath import units
from wellmath.language import phrase
from wellmath.report import Report, phrases
from wellmath.report.colours import GREY, INK
from wellmath.report.field.drives import explain
from wellmath.report.field.running_pumps import in_words
from wellmath.report.tables import column
from wellmath.schema.searches import MAX_PUMPS
from wellmath.studies.energy_audit.measures import Remedy
from wellmath.studies.energy_audit.planning.plan import Step
from wellmath.studies.energy_audit.survey.inputs import REPAIRS
from wellmath.text import Amount, Text, capitalised


def by_payback(report: Report) -> list[Remedy]:
    return sorted(
        report.results.measures,
        key=lambda one: (one.kind != "schedule", one.rank_by_payback is None, one.rank_by_payback),
    )


def table(report: Report) -> None:
    plan, prices = report.results.plan, report.inputs.prices
    ordered = by_payback(report)
    report.table(
        Text("Each measure taken alone, on top of the least-energy pumps, in order of payback"),
        [
            column("Measure"),
            column("Energy saved", unit="kWh", digits=3),
            column("Specific energy", unit="kWh/m3", digits=3),
            phrases.priced(Text("Cost"), prices),
            column("Payback", unit="yr", digits=3),
            column("In the plan"),
        ],
        [
            [
                capitalised(one.title),
                one.energy,
                one.specific_energy,
                one.cost,
                one.payback,
                one.recommended or Text("no: {why}", why=one.objection),
            ]
            for one in ordered
        ],
    )
    if not (plan and plan.measures):
        return
    sentences = []
    if len(repairs := [one for one in ordered if one.recommended and one.kind != "schedule"]) > 1:
        words = phrase("Taken one by one, the chosen repairs would save {apart}; solved together they save {together}.")
        apart, together = (
            Amount(energy, "kWh", 3) for energy in (sum(one.energy for one in repairs), plan.energy - plan.free)
        )
        sentences.append(Text(words, apart=apart, together=together))
    if plan.gain is not None:
        words = phrase("Over {horizon}, with their cost taken off, they gain {sum}.")
        sentences.append(Text(words, horizon=Amount(plan.horizon, "yr"), sum=phrases.money(plan.gain, prices, 3)))
    if (budget := report.inputs.budget) is not None:
        sentences.append(Text("The budget is {sum}.", sum=phrases.money(budget, prices)))
    exact = phrase("Every set was tried, so the choice is exact.")
    searched = phrase("There are too many sets to try, so a local search chose; a slightly better set may exist.")
    report.say(*sentences, Text(exact if plan.exact else searched))
    if plan.speeds_after == plan.running_first and plan.running_after == plan.running_before and not plan.free:
        return
    field = report.inputs.field
    report.table(
        Text("Which pumps to run"),
        [column("Load"), column("Today"), column("At once"), column("After the repairs")],
        [
            [
                load or None,
                before,
                *(in_words(field, speeds[load], MAX_PUMPS) for speeds in (plan.running_first, plan.speeds_after)),
            ]
            for load, before in plan.running_before.items()
        ],
    )


def _label(step: Step) -> Text:
    if len(step.names) > 1:
        return Text("{name} ({count})", name=REPAIRS.options[step.kind], count=len(step.names))
    return (
        Text("{name} {part}", name=REPAIRS.options[step.kind], part=step.names[0])
        if step.names
        else REPAIRS.options[step.kind]
    )


def steps(report: Report) -> None:
    plan, prices = report.results.plan, report.inputs.prices
    if not (plan and plan.steps):
        return
    energies = [plan.energy_before, *(step.energy for step in plan.steps)]
    bills = [prices.cost_of(energy) if prices else units.from_si(energy, "kWh") for energy in energies]
    labels = [Text("today"), *map(_label, plan.steps), Text("after the plan")]
    caption = Text(
        "From today's bill to the plan's, over {period}. Each step is on top of those above it",
        period=Amount(report.inputs.period, "yr"),
    )
    axis = phrases.priced(Text("Electricity"), prices) if prices else column("Electricity, kWh", unit="")
    with report.chart(caption, axis, column(""), 1.0 + 0.27 * len(labels)) as chart:
        places, ends = range(len(labels)), [*bills, bills[-1]]
        starts = [0.0, *bills[:-1], 0.0]
        colours = [GREY, *[INK] * len(plan.steps), GREY]
        chart.axes.barh(
            places, [end - start for start, end in zip(starts, ends, strict=True)], 0.6, starts, color=colours
        )
        for place, start, end in zip(places, starts, ends, strict=True):
            words = chart.words(Amount(end - start, "", 3))
            chart.axes.annotate(words, (max(start, end), place), (4, 0), textcoords="offset points", va="center")
        chart.axes.set_yticks(places, [chart.words(label, 40) for label in labels])
        chart.axes.set(ylim=(len(labels) - 0.4, -0.6), xlim=(0, 1.16 * max(bills)))


def drives(report: Report) -> None:
    tried = any(one.kind == "drive" for one in report.results.measures)
    if tried or (report.inputs.field and any(pump.drive for _, pump in report.inputs.field.pumps.values())):
        report.heading(Text("What a drive can save"), 3)
        explain(report, report.results.survey.static_share)
        if tried and any(pump.efficiency for _, pump in report.inputs.field.pumps.values()):
            report.say(
                Text(
                    "Where a pump has only one efficiency, that is assumed to fall as a parabola either side of its "
                    "present flow."
                )
            )
