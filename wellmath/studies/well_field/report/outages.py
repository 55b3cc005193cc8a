"""What a report says about the field with one well or one main out of service."""

from wellmath.language import phrase
from wellmath.report import Report
from wellmath.report.tables import column
from wellmath.studies.well_field.design_life import end_of_life_model
from wellmath.studies.well_field.outages import Outage, Outages, outages
from wellmath.text import Amount, Text

MAX_SHOWN = 12


def _name(outage: Outage) -> Text:
    if outage.kind == "well":
        return Text("well {name}", name=outage.name)
    return Text("main {name}", name=outage.name)


def find(report: Report) -> Outages | None:
    """Calculate the outages, at the end of the design life if the field has a forecast.

    Parameters
    ----------
    report : Report
        The report of a well field.

    Returns
    -------
    Outages or None
        The outages, or None if the field has no `demand` to compare them with.
    """
    if not report.inputs.demand:
        return None
    with report:
        return outages(end_of_life_model(report.inputs))


def _verdict(results: Outages) -> Text:
    if results.unmet:
        words = phrase(
            "**With one well or main out of service the demand of {demand} is not met in {short} of {count} cases.**"
        )
    elif results.untried:
        words = phrase(
            "With any one well, or any of the busiest mains, out of service the demand of {demand} is still met."
        )
    else:
        words = phrase("With any one well or main out of service the demand of {demand} is still met.")
    return Text(words, demand=Amount(results.demand, "m3/h"), short=len(results.unmet), count=len(results.cases))


def answer(found: Outages | None) -> list[Text]:
    """Return the sentences about the outages for page one.

    Parameters
    ----------
    found : Outages or None
        The result of `find`.

    Returns
    -------
    list of Text
        The verdict and the worst cases. The list is empty if even the whole field cannot meet the demand.
    """
    if not found or not found.cases or found.intact < found.demand:
        return []
    sentences = [_verdict(found)]
    least_flow = found.cases[0]
    most_cut_off = max(found.cases, key=lambda outage: outage.cut_off)
    if least_flow.flow < found.demand or not most_cut_off.cut_off:
        words = phrase("The worst case is {what}, without which the field gives {flow}.")
        sentences.append(Text(words, what=_name(least_flow), flow=Amount(least_flow.flow, "m3/h")))
    if most_cut_off.cut_off:
        words = phrase("Without {what}, consumers who take {flow} are cut off.")
        sentences.append(Text(words, what=_name(most_cut_off), flow=Amount(most_cut_off.cut_off, "m3/h")))
    for outage in found.cases:
        if outage.dry_outlets and found.met(outage):
            words = phrase("Without {what}, no well reaches outlet {names}.")
            sentences.append(Text(words, what=_name(outage), names=outage.dry_outlets))
            break
    return sentences


def in_brief(results: Outages) -> Text:
    """Return one sentence about the worst outage, for the comparison of layouts.

    Parameters
    ----------
    results : Outages
        The outages of one layout.

    Returns
    -------
    Text
        Whether the demand is still met, and with what flow.
    """
    worst = min(results.unmet or results.cases, key=lambda outage: outage.flow)
    if not results.unmet:
        words = phrase("With any one well or main out of service it still meets the demand, with {flow} or more.")
    elif worst.flow < results.demand:
        words = phrase("**With {what} out of service it gives {flow}, and the demand of {demand} is not met.**")
    else:
        words = phrase("**With {what} out of service its consumers are cut off, and the demand is not met.**")
    return Text(words, what=_name(worst), flow=Amount(worst.flow, "m3/h"), demand=Amount(results.demand, "m3/h"))


def table(report: Report, found: Outages | None) -> None:
    """Show the table of the worst outages, with all those in which the demand is not met.

    Parameters
    ----------
    report : Report
        The report of a well field.
    found : Outages or None
        The result of `find`. For None, nothing is shown.
    """
    if not found:
        return
    report.heading(Text("One out of service"), 2)
    report.say(
        Text(
            "Each well and each main is taken out in turn, and the other pumps give the most that they can within "
            "their limits. The whole field can give {intact}; the greatest demand is {demand}. Storage is not counted.",
            intact=Amount(found.intact, "m3/h"),
            demand=Amount(found.demand, "m3/h"),
        )
    )
    shown = found.cases[:MAX_SHOWN]
    shown += [outage for outage in found.cases[MAX_SHOWN:] if not found.met(outage)]
    any_cut_off = any(outage.cut_off for outage in shown)
    columns = [column("Out of service"), column("Flow left", unit="m3/h")]
    if any_cut_off:
        columns.append(column("Draw-offs cut off", unit="m3/h", digits=3))
    columns.append(column("Verdict"))
    rows = []
    for outage in shown:
        row: list[object] = [_name(outage), outage.flow]
        if any_cut_off:
            row.append(outage.cut_off)
        row.append(Text("met") if found.met(outage) else Text("**✗ not met**"))
        rows.append(row)
    report.table(Text("The worst {shown} of {count} cases", shown=len(shown), count=len(found.cases)), columns, rows)
    if not all(outage.flow for outage in shown):
        words = phrase(
            "No flow is left if no set of pumps keeps within the limits, the pressure at the nodes among them."
        )
        report.say(Text(words), style="note")
    if found.untried:
        words = phrase(
            "In so large a network one pipe is tried on each of the busiest stretches. Pipes not tried: {count}."
        )
        report.say(Text(words, count=found.untried), style="note")
