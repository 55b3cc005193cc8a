"""The recommendation on the first page of an audit of listed measures."""

from wellmath.report import Report
from wellmath.studies.energy_audit.inputs import EnergyAudit
from wellmath.studies.energy_audit.measures import Remedy, Results
from wellmath.studies.energy_audit.report.actions import BORROWED, actions
from wellmath.text import Amount, Text


def answer(report: Report) -> list[Text]:
    """Return the recommendation: which repairs to carry out, in what order, and what they save.

    The repairs are in order of payback if all of them have one, and otherwise in order of saving.

    Parameters
    ----------
    report : Report
        The report of an audit of listed measures.

    Returns
    -------
    list of Text
        The sentences and the numbered actions, for `sections.verdict`.
    """
    audit = report.inputs
    results = report.results
    recommended = [measure for measure in results.measures if measure.recommended]
    if not recommended:
        return [Text("**No measure passes its checks.**")]
    order = Text("saving")
    if all(measure.payback is not None for measure in recommended):
        recommended.sort(key=lambda measure: measure.rank_by_payback)
        order = Text("payback")
    sentences = [
        Text(
            "Carry out these repairs, in order of {order}. The savings are for {period}, at constant flow.",
            order=order,
            period=Amount(audit.period, "yr"),
        )
    ]
    sentences += actions(recommended, audit.economics)

    energy = Amount(results.energy, "kWh", 3)
    if _saving_is_upper_bound(audit, recommended):
        sentences.append(Text("Together they save at most **{energy}**.", energy=energy))
    elif len(recommended) > 1:
        sentences.append(Text("Together they save **{energy}**.", energy=energy))
    sentences.append(_without_speed_control(results, recommended))
    if any(measure.lasts for measure in results.measures):
        sentences.append(BORROWED)
    return sentences


def _saving_is_upper_bound(audit: EnergyAudit, recommended: list[Remedy]) -> bool:
    """Tell whether a pipe to be replaced has several wells that were assumed to run together as much as they can."""
    assumed = {pipe.name for pipe in audit.pipes if len(pipe.wells) > 1 and pipe.hours_together is None}
    return any(measure.kind == "replacement" and measure.name in assumed for measure in recommended)


def _without_speed_control(results: Results, recommended: list[Remedy]) -> Text:
    """Say that the savings need speed control and, where the pumps' curves are known, what is saved without it."""
    if not results.fixed_speed_energy:
        return Text(
            "Constant flow needs speed control: a fixed-speed pump delivers more instead, and usually saves less."
        )
    at_constant_flow = []
    for measure in recommended:
        for name, saving in measure.wells.items():
            if name in results.fixed_speed:
                at_constant_flow.append(saving.energy)
    return Text(
        "Constant flow needs speed control. At fixed speed, the wells whose pump curve is given save "
        "**{fixed}** in place of {steady}.",
        fixed=Amount(results.fixed_speed_energy, "kWh", 3),
        steady=Amount(sum(at_constant_flow), "kWh", 3),
    )
