"""One well or one main out of service."""

from wellmath.language import phrase
from wellmath.report import Report
from wellmath.report.tables import column
from wellmath.studies.well_field.design_life import end_of_life_model
from wellmath.studies.well_field.outages import Outage, Outages, outages
from wellmath.text import Amount, Text

MAX_SHOWN = 12


def _name(outage: Outage) -> Text:
    return Text("well {name}", name=outage.name) if outage.kind == "well" else Text("main {name}", name=outage.name)


def find(report: Report) -> Outages | None:
    with report:
        return outages(end_of_life_model(report.inputs)) if report.inputs.demand else None


def answer(found: Outages | None) -> list[Text]:
    if not found or not found.cases or found.intact < found.demand:
        return []
    words = phrase("With any one well or main out of service the demand of {demand} is still met.")
    if found.untried:
        words = phrase(
            "With any one well, or any of the busiest mains, out of service the demand of {demand} is still met."
        )
    if found.unmet:
        words = phrase(
            "**With one well or main out of service the demand of {demand} is not met in {short} of {count} cases.**"
        )
    said = [Text(words, demand=Amount(found.demand, "m3/h"), short=len(found.unmet), count=len(found.cases))]
    worst = found.cases[0]
    driest = max(found.cases, key=lambda one: one.cut_off)
    if worst.flow < found.demand or not driest.cut_off:
        words = phrase("The worst case is {what}, without which the field gives {flow}.")
        said.append(Text(words, what=_name(worst), flow=Amount(worst.flow, "m3/h")))
    if driest.cut_off:
        words = phrase("Without {what}, consumers who take {flow} are cut off.")
        said.append(Text(words, what=_name(driest), flow=Amount(driest.cut_off, "m3/h")))
    if parted := next((one for one in found.cases if one.dry_outlets and found.met(one)), None):
        words = phrase("Without {what}, no well reaches outlet {names}.")
        said.append(Text(words, what=_name(parted), names=parted.dry_outlets))
    return said


def in_brief(found: Outages) -> Text:
    """For a layout among others."""
    worst = min(found.unmet or found.cases, key=lambda one: one.flow)
    values = {"what": _name(worst), "flow": Amount(worst.flow, "m3/h"), "demand": Amount(found.demand, "m3/h")}
    if not found.unmet:
        return Text(
            "With any one well or main out of service it still meets the demand, with {flow} or more.", **values
        )
    if worst.flow < found.demand:
        words = phrase("**With {what} out of service it gives {flow}, and the demand of {demand} is not met.**")
    else:
        words = phrase("**With {what} out of service its consumers are cut off, and the demand is not met.**")
    return Text(words, **values)


def table(report: Report, found: Outages | None) -> None:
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
    shown = [one for at, one in enumerate(found.cases) if at < MAX_SHOWN or not found.met(one)]
    dry = any(one.cut_off for one in shown)
    columns = [column("Out of service"), column("Flow left", unit="m3/h")]
    if dry:
        columns.append(column("Draw-offs cut off", unit="m3/h", digits=3))
    columns.append(column("Verdict"))
    rows = []
    for one in shown:
        row: list[object] = [_name(one), one.flow]
        if dry:
            row.append(one.cut_off)
        row.append(Text("met") if found.met(one) else Text("**✗ not met**"))
        rows.append(row)
    report.table(Text("The worst {shown} of {count} cases", shown=len(shown), count=len(found.cases)), columns, rows)
    if not all(one.flow for one in shown):
        words = phrase(
            "No flow is left if no set of pumps keeps within the limits, the pressure at the nodes among them."
        )
        report.say(Text(words), style="note")
    if found.untried:
        words = phrase(
            "In so large a network one pipe is tried on each of the busiest stretches. Pipes not tried: {count}."
        )
        report.say(Text(words, count=found.untried), style="note")
