"""The first page of a survey's memorandum: the findings, the repairs to carry out, and what to measure first."""

from collections.abc import Iterator, Sequence

from wellmath.language import phrase, plural
from wellmath.report import Report, phrases
from wellmath.report.field.running_pumps import in_words
from wellmath.studies.energy_audit.diagnosis.findings import PARTS, Fault, Question
from wellmath.studies.energy_audit.planning.ranking import attainable
from wellmath.studies.energy_audit.report import clogging
from wellmath.studies.energy_audit.report.actions import BORROWED, actions
from wellmath.studies.energy_audit.report.survey_measures import by_payback, drives, steps, table
from wellmath.text import Action, Amount, Text, capitalised, first_few, joined, lowered

# The number of parts that one sentence names.
MAX_PARTS = 6
# Few repairs are listed, so that what to measure first stays on page one.
MAX_REPAIRS = 5


def answer(report: Report) -> Iterator[Text]:
    """Yield a survey's recommendation: the faults found, what to do, and what to measure before spending money.

    A survey without a `field` ranks the wells, but recommends no repair.

    Parameters
    ----------
    report : Report
        The report of a survey.

    Yields
    ------
    Text
        The sentences and the numbered actions, for `sections.verdict`.
    """
    yield from _findings(report)
    if report.inputs.field:
        yield from _with_a_field(report)
    else:
        yield from _from_readings_alone(report)


def measures(report: Report) -> None:
    """Show the table of measures, the pumps to run, the chart of the bill, and what a drive can save.

    Parameters
    ----------
    report : Report
        The report of a survey.
    """
    table(report)
    steps(report)
    drives(report)


def ageing(report: Report) -> None:
    """Show the table of the wells' clogging. Released notebooks call `clogging.table` by this name.

    Parameters
    ----------
    report : Report
        The report of an audit of listed measures, or of a survey.
    """
    clogging.table(report)


def in_doubt(question: Question) -> Text:
    """Name the parts that an open question leaves in doubt.

    Parameters
    ----------
    question : Question
        A question from the diagnosis.

    Returns
    -------
    Text
        Its first few suspected parts, such as "Pump 3, riser of pump 3", or else the place of the readings.
    """
    if not question.stakes:
        return Text("{name}", name=question.place)
    distinct_parts = dict.fromkeys((stake.part, stake.name) for stake in question.stakes[:MAX_PARTS])
    names: list[object] = [lowered(Text(PARTS[part], name=name)) for part, name in distinct_parts]
    return capitalised(joined(names, ", "))


def _findings(report: Report) -> Iterator[Text]:
    """Say how many faults are confirmed, and report a fallen water table and any leak separately."""
    survey = report.results.survey
    fallen = [fault for fault in survey.faults if fault.part == "water-table"]
    confirmed = [fault for fault in survey.faults if fault.firm and fault.part != "water-table"]
    compared_with_new = any(reading.clogging is not None or reading.head_ratio for reading in survey.readings)
    if confirmed:
        words = plural(
            "The readings show {count} fault beyond their accuracy.",
            "The readings show {count} faults beyond their accuracy.",
        )
        yield Text(words, count=len(confirmed))
    elif survey.measure_first:
        yield Text("**The readings prove no fault, and leave some questions open.**")
    elif compared_with_new and not fallen:
        yield Text("**The readings show no fault beyond their accuracy.**")
    if fallen:
        yield _fallen_water_table(fallen)
    for fault in survey.faults:
        if fault.part == "leak":
            words = phrase("**A leak is likely:** the mains before node {name} {evidence}.")
            yield Text(words, name=fault.name, evidence=fault.evidence)


def _fallen_water_table(faults: list[Fault]) -> Text:
    return Text(
        "**The water table has fallen** by up to {fall} since the field was built, at {names}. No repair cures that.",
        fall=Amount(max(fault.head or 0.0 for fault in faults), "m", 2),
        names=first_few([fault.name for fault in faults], MAX_PARTS),
    )


def _from_readings_alone(report: Report) -> Iterator[Text]:
    survey = report.results.survey
    yield from _energy_lost(report)
    for fault in survey.faults:
        if fault.firm:
            yield Text("{part} {evidence}.", part=Text(PARTS[fault.part], name=fault.name), evidence=fault.evidence)
    yield from _measure_first(report)
    yield Text("Readings alone do not say what a repair would save, so none is recommended.")
    if survey.further_data:
        yield Text("**To learn most, add this.** {what}", what=survey.further_data[0].what)


def _energy_lost(report: Report) -> Iterator[Text]:
    """Say what the wells lose against the attainable efficiency, and which of them lose most."""
    audit = report.inputs
    ranking = report.results.survey.ranking
    efficiency: object = Amount(attainable(audit), "%")
    if audit.attainable_efficiency is None:
        efficiency = Text("{share} (our default)", share=efficiency)
    losing = [standing for standing in ranking if standing.energy_lost]
    if losing:
        energy = sum(standing.energy_lost for standing in losing)
        lost: object = Amount(energy, "kWh", 3)
        if audit.prices:
            money = phrases.money(audit.prices.cost_of(energy), audit.prices, 3)
            lost = Text("{energy}, or {sum},", energy=lost, sum=money)
        words = phrase("Against an attainable efficiency of {share}, the wells lose **{lost}** in {period}.")
        yield Text(words, share=efficiency, lost=lost, period=Amount(audit.period, "yr"))
        names = [standing.well for standing in losing]
        yield Text("In order of their loss: {names}.", names=first_few(names, MAX_PARTS))
    elif any(standing.overall_efficiency for standing in ranking):
        yield Text("No well falls short of an attainable efficiency of {share}.", share=efficiency)


def _with_a_field(report: Report) -> Iterator[Text]:
    survey = report.results.survey
    chosen = [measure for measure in by_payback(report) if measure.recommended]
    if any(check.id.startswith("fit-") for check in report.outcome.failed):
        yield Text("**The field as found does not fit its readings, so no spending is recommended until it does.**")
    elif not report.results.plan:
        yield Text("There is no plan, since the energy that the pumps take is not known.")
    elif not chosen and report.results.measures:
        yield Text("**No repair is recommended**; the table of measures says why.")

    repairs = [measure for measure in chosen if measure.kind != "schedule"]
    if repairs:
        yield _introduce_repairs(report, after_switching_pumps=len(repairs) < len(chosen))
    yield from _switch_pumps(report)
    yield from actions(repairs, report.inputs.prices, MAX_REPAIRS)
    yield from _measure_first(report)
    if chosen:
        yield from _totals_of_plan(report)
    yield from _why_no_drive(report)

    falls_short = survey.demand_met is not None and survey.demand_met.earliest is not None
    if falls_short:
        when = clogging.outlook(survey.demand_met, survey.date)
        yield Text("Without repairs the field falls short of its demand {when}.", when=when)
    if falls_short or any(measure.kind == "regeneration" for measure in chosen):
        yield BORROWED


def _introduce_repairs(report: Report, after_switching_pumps: bool) -> Text:
    period = Amount(report.inputs.period, "yr")
    if after_switching_pumps:
        return Text(
            "Do the following. Each repair's figure is for that repair alone, on top of the first step, over {period}.",
            period=period,
        )
    return Text("Carry out these repairs. Each figure is for that repair alone, over {period}.", period=period)


def _switch_pumps(report: Report) -> Iterator[Text]:
    """Yield the action of running other pumps or speeds, if the survey has such a measure."""
    if not any(measure.kind == "schedule" for measure in report.results.measures):
        return
    plan = report.results.plan
    field = report.inputs.field
    changes: list[object] = []
    for load, speeds in plan.running_first.items():
        same_pumps = list(speeds) == plan.running_before[load]
        has_drive = any(field.pumps[name][1].drive for name in speeds)
        if same_pumps and not has_drive:
            continue
        if load:
            changes.append(Text("{pumps} at the load “{load}”", pumps=in_words(field, speeds), load=load))
        else:
            changes.append(Text("{pumps}", pumps=in_words(field, speeds)))
    energy = Amount(abs(plan.free), "kWh", 3)
    if plan.free >= 0:
        effect = Text("That costs nothing and saves {energy}.", energy=energy)
    else:
        effect = Text("That takes {energy} more, and is needed for the limits.", energy=energy)
    yield Action("**Run {changes}.** {effect}", changes=joined(first_few(changes, 4), "; "), effect=effect)


def _measure_first(report: Report) -> Iterator[Text]:
    """Yield an action for each kind of measurement, with the open questions that it would settle."""
    by_measurement: dict[str, list[Question]] = {}
    for question in report.results.survey.measure_first:
        by_measurement.setdefault(question.measurement.en, []).append(question)
    for questions in by_measurement.values():
        first = questions[0]
        if len(questions) == 1:
            rival = Text("The same readings would come from {rival}.", rival=first.rival)
        else:
            rival = Text("For the first, the same readings would come from {rival}.", rival=first.rival)
        parts = [lowered(in_doubt(question)) for question in questions]
        yield Action(
            "**Measure first: {parts}.** {rival} **{measurement}** {stake}",
            parts=joined(first_few(parts, MAX_PARTS), "; "),
            rival=rival,
            measurement=first.measurement,
            stake=_at_stake(report, questions),
        )


def _at_stake(report: Report, questions: Sequence[Question]) -> Text:
    """Say what cost of repairs and of electricity depends on the answers to these questions."""
    prices = report.inputs.prices
    cost = sum(question.cost or 0.0 for question in questions)
    energy = sum(question.energy or 0.0 for question in questions)
    money = sum(question.money or 0.0 for question in questions)
    sums: list[object] = []
    if cost:
        sums.append(Text("{sum} of repairs", sum=phrases.money(cost, prices)))
    if energy:
        wasted = phrases.money(float(f"{money:.2g}"), prices) if money else Amount(energy, "kWh", 2)
        period = Amount(report.inputs.period, "yr")
        sums.append(Text("up to {sum} of electricity in {period}", sum=wasted, period=period))
    if not sums:
        return Text("")
    return Text("At stake: {sums}.", sums=joined(sums, Text(" and ")))


def _totals_of_plan(report: Report) -> Iterator[Text]:
    """Say what the chosen measures save and cost together, and which failed checks they put right."""
    plan = report.results.plan
    yield Text(
        "Together they save **{energy}** at first: the same volume takes {after} in place of {before}.",
        energy=Amount(plan.energy, "kWh", 3),
        after=Amount(plan.specific_energy_after, "kWh/m3", 3),
        before=Amount(plan.specific_energy_before, "kWh/m3", 3),
    )
    if plan.payback:
        if plan.free:
            words = phrase("The repairs cost **{sum}**, and by their own saving pay back in **{time}**.")
        else:
            words = phrase("They cost **{sum}** and pay back in **{time}**.")
        yield Text(words, sum=phrases.money(plan.cost, report.inputs.prices), time=Amount(plan.payback, "yr", 2))
    if plan.cures:
        cures = first_few([lowered(check) for check in plan.cures], MAX_PARTS)
        yield Text("They also put right: {checks}.", checks=joined(cures, "; "))


def _why_no_drive(report: Report) -> Iterator[Text]:
    """If variable-speed drives were tried and none is in the plan, say why the best of them is not."""
    tried = [measure for measure in report.results.measures if measure.kind == "drive"]
    if not tried or any(drive.recommended for drive in tried):
        return
    best = tried[0]  # the measures are in order of saving
    static_share = Amount(report.results.survey.static_share, "%", 2)
    energy = Amount(best.energy, "kWh", 3)
    if best.energy <= 0:
        words = phrase("**A drive does not pay here:** {share} of the pumps' head is static, and none saves energy.")
        yield Text(words, share=static_share)
    elif best.cost and (best.payback is None or best.payback > report.results.plan.horizon):
        words = phrase(
            "**A drive does not pay here:** {share} of the pumps' head is static. The best, on pump {name}, saves "
            "only {energy}."
        )
        yield Text(words, share=static_share, name=best.name, energy=energy)
    else:
        words = phrase("A drive on pump {name} would save {energy}, and is not in the plan: {why}.")
        yield Text(words, name=best.name, energy=energy, why=best.objection)
