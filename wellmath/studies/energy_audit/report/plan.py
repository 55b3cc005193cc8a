"""A survey's first page."""

from collections.abc import Iterator, Sequence

from wellmath.language import phrase, plural
from wellmath.report import Report, phrases
from wellmath.report.field.running_pumps import in_words
from wellmath.studies.energy_audit.diagnosis.findings import PARTS, Question
from wellmath.studies.energy_audit.planning.ranking import attainable
from wellmath.studies.energy_audit.report import clogging
from wellmath.studies.energy_audit.report.actions import BORROWED, actions
from wellmath.studies.energy_audit.report.survey_measures import by_payback, drives, steps, table
from wellmath.text import Action, Amount, Text, capitalised, first_few, joined, lowered

MAX_PARTS = 6
# So that what to measure first stays on page one.
MAX_REPAIRS = 5


def in_doubt(question: Question) -> Text:
    parts = dict.fromkeys((stake.part, stake.name) for stake in question.stakes[:MAX_PARTS])
    named: list[object] = [lowered(Text(PARTS[part], name=name)) for part, name in parts]
    return capitalised(joined(named, ", ")) if named else Text("{name}", name=question.place)


def _at_stake(report: Report, alike: Sequence[Question]) -> Text:
    prices, period = report.inputs.prices, Amount(report.inputs.period, "yr")
    cost, energy, money = (sum(getattr(one, key) or 0.0 for one in alike) for key in ("cost", "energy", "money"))
    sums: list[object] = []
    if cost:
        sums.append(Text("{sum} of repairs", sum=phrases.money(cost, prices)))
    if energy:
        wasted = phrases.money(float(f"{money:.2g}"), prices) if money else Amount(energy, "kWh", 2)
        sums.append(Text("up to {sum} of electricity in {period}", sum=wasted, period=period))
    return Text("At stake: {sums}.", sums=joined(sums, Text(" and "))) if sums else Text("")


def _measure_first(report: Report) -> Iterator[Text]:
    """Questions that one kind of measurement settles share an item."""
    kinds: dict[str, list[Question]] = {}
    for one in report.results.survey.measure_first:
        kinds.setdefault(one.measurement.en, []).append(one)
    for first, *others in kinds.values():
        words = phrase("The same readings would come from {rival}.")
        if others:
            words = phrase("For the first, the same readings would come from {rival}.")
        yield Action(
            "**Measure first: {parts}.** {rival} **{measurement}** {stake}",
            parts=joined(first_few([lowered(in_doubt(one)) for one in (first, *others)], MAX_PARTS), "; "),
            rival=Text(words, rival=first.rival),
            measurement=first.measurement,
            stake=_at_stake(report, [first, *others]),
        )


def _findings(report: Report) -> Iterator[Text]:
    survey = report.results.survey
    fallen = [one for one in survey.faults if one.part == "water-table"]
    if firm := [one for one in survey.faults if one.firm and one not in fallen]:
        words = plural(
            "The readings show {count} fault beyond their accuracy.",
            "The readings show {count} faults beyond their accuracy.",
        )
        yield Text(words, count=len(firm))
    elif survey.measure_first:
        yield Text("**The readings prove no fault, and leave some questions open.**")
    elif not fallen and any(one.clogging is not None or one.head_ratio for one in survey.readings):
        yield Text("**The readings show no fault beyond their accuracy.**")
    if fallen:
        words = phrase(
            "**The water table has fallen** by up to {fall} since the field was built, at {names}. No repair cures "
            "that."
        )
        names = first_few([one.name for one in fallen], MAX_PARTS)
        yield Text(words, fall=Amount(max(one.head for one in fallen), "m", 2), names=names)
    for leak in (one for one in survey.faults if one.part == "leak"):
        yield Text(
            "**A leak is likely:** the mains before node {name} {evidence}.", name=leak.name, evidence=leak.evidence
        )


def _of_readings(report: Report) -> Iterator[Text]:
    audit, survey = report.inputs, report.results.survey
    share, period = Amount(attainable(audit), "%"), Amount(audit.period, "yr")
    if audit.attainable_efficiency is None:
        share = Text("{share} (our default)", share=share)  # type: ignore[assignment]
    if losing := [one for one in survey.ranking if one.energy_lost]:
        energy = sum(one.energy_lost for one in losing)
        lost: object = Amount(energy, "kWh", 3)
        if audit.prices:
            lost = Text(
                "{energy}, or {sum},", energy=lost, sum=phrases.money(audit.prices.cost_of(energy), audit.prices, 3)
            )
        words = phrase("Against an attainable efficiency of {share}, the wells lose **{lost}** in {period}.")
        yield Text(words, share=share, lost=lost, period=period)
        yield Text("In order of their loss: {names}.", names=first_few([one.well for one in losing], MAX_PARTS))
    elif any(one.overall_efficiency for one in survey.ranking):
        yield Text("No well falls short of an attainable efficiency of {share}.", share=share)
    for fault in (one for one in survey.faults if one.firm):
        yield Text("{part} {evidence}.", part=Text(PARTS[fault.part], name=fault.name), evidence=fault.evidence)
    yield from _measure_first(report)
    yield Text("Readings alone do not say what a repair would save, so none is recommended.")
    if survey.further_data:
        yield Text("**To learn most, add this.** {what}", what=survey.further_data[0].what)


def _free_measure(report: Report) -> Iterator[Text]:
    plan, field = report.results.plan, report.inputs.field
    if not any(one.kind == "schedule" for one in report.results.measures):
        return
    sets: list[object] = [
        Text("{pumps} at the load “{load}”", pumps=in_words(field, speeds), load=load)
        if load
        else Text("{pumps}", pumps=in_words(field, speeds))
        for load, speeds in plan.running_first.items()
        if list(speeds) != plan.running_before[load] or any(field.pumps[name][1].drive for name in speeds)
    ]
    words = (
        phrase("That costs nothing and saves {energy}.")
        if plan.free >= 0
        else phrase("That takes {energy} more, and is needed for the limits.")
    )
    effect = Text(words, energy=Amount(abs(plan.free), "kWh", 3))
    yield Action("**Run {changes}.** {effect}", changes=joined(first_few(sets, 4), "; "), effect=effect)


def _of_the_plan(report: Report) -> Iterator[Text]:
    plan, prices = report.results.plan, report.inputs.prices
    yield Text(
        "Together they save **{energy}** at first: the same volume takes {after} in place of {before}.",
        energy=Amount(plan.energy, "kWh", 3),
        after=Amount(plan.specific_energy_after, "kWh/m3", 3),
        before=Amount(plan.specific_energy_before, "kWh/m3", 3),
    )
    if plan.payback:
        words = phrase("They cost **{sum}** and pay back in **{time}**.")
        if plan.free:
            words = phrase("The repairs cost **{sum}**, and by their own saving pay back in **{time}**.")
        yield Text(words, sum=phrases.money(plan.cost, prices), time=Amount(plan.payback, "yr", 2))
    if plan.cures:
        cures = first_few([lowered(one) for one in plan.cures], MAX_PARTS)
        yield Text("They also put right: {checks}.", checks=joined(cures, "; "))


def _of_drives(report: Report) -> Iterator[Text]:
    drives = [one for one in report.results.measures if one.kind == "drive"]
    if not drives or any(one.recommended for one in drives):
        return
    best, share = drives[0], Amount(report.results.survey.static_share, "%", 2)
    values = {"name": best.name, "energy": Amount(abs(best.energy), "kWh", 3), "share": share, "why": best.objection}
    if best.energy <= 0:
        yield Text(
            "**A drive does not pay here:** {share} of the pumps' head is static, and none saves energy.", **values
        )
    elif best.cost and (best.payback is None or best.payback > report.results.plan.horizon):
        words = phrase(
            "**A drive does not pay here:** {share} of the pumps' head is static. The best, on pump {name}, saves "
            "only {energy}."
        )
        yield Text(words, **values)
    else:
        yield Text("A drive on pump {name} would save {energy}, and is not in the plan: {why}.", **values)


def answer(report: Report) -> Iterator[Text]:
    yield from _findings(report)
    if not report.inputs.field:
        yield from _of_readings(report)
        return
    plan, survey = report.results.plan, report.results.survey
    chosen = [one for one in by_payback(report) if one.recommended]
    if any(one.id.startswith("fit-") for one in report.outcome.failed):
        yield Text("**The field as found does not fit its readings, so no spending is recommended until it does.**")
    elif not plan:
        yield Text("There is no plan, since the energy that the pumps take is not known.")
    elif not chosen and report.results.measures:
        yield Text("**No repair is recommended**; the table of measures says why.")
    repairs = [one for one in chosen if one.kind != "schedule"]
    if repairs:
        words = phrase("Carry out these repairs. Each figure is for that repair alone, over {period}.")
        if len(repairs) < len(chosen):
            words = phrase(
                "Do the following. Each repair's figure is for that repair alone, on top of the first step, over "
                "{period}."
            )
        yield Text(words, period=Amount(report.inputs.period, "yr"))
    yield from _free_measure(report)
    yield from actions(repairs, report.inputs.prices, MAX_REPAIRS)
    yield from _measure_first(report)
    if chosen:
        yield from _of_the_plan(report)
    yield from _of_drives(report)
    if falls_short := survey.demand_met and survey.demand_met.earliest is not None:
        when = clogging.outlook(survey.demand_met, survey.date)
        yield Text("Without repairs the field falls short of its demand {when}.", when=when)
    if falls_short or any(one.kind == "regeneration" for one in chosen):
        yield BORROWED


def measures(report: Report) -> None:
    table(report)
    steps(report)
    drives(report)


def ageing(report: Report) -> None:
    clogging.table(report)
