"""Whether the rig works, in a few sentences."""

import math

from wellmath.report import Report
from wellmath.report.sections import candidates
from wellmath.text import Action, Amount, Text

CANDIDATE_LINES = [Text("Suction pipe"), Text("Delivery line")]


def _rounded_up(bore: float) -> Amount:
    return Amount(math.ceil(bore * 1e4) / 1e4, "mm")


def suction_remedy(report: Report) -> Text:
    """Say which suction bore keeps the pump from cavitating, or that no bore does.

    Parameters
    ----------
    report : Report
        The report of a reagent-circulation study.

    Returns
    -------
    Text
        One sentence, with the bore rounded up to 0.1 mm.
    """
    bore = report.results.smallest_suction_bore
    if bore is None:
        return Text("No suction bore is enough: hang the pump lower, or cool or dilute the reagent.")
    return Text("The smallest bore of intake ring and suction line that passes is **{bore}**.", bore=_rounded_up(bore))


def _least_npsh(report: Report) -> float:
    return min(report.results.circulation.npsh_available, report.results.pump_out.npsh_available)


def _cavitates(report: Report) -> bool:
    return _least_npsh(report) <= report.inputs.pump.npsh_required


def _flows(report: Report) -> Text:
    """Return the sentence that gives the two flows and the flushing velocity."""
    results = report.results
    rig = Text("The rig")
    if report.paper or report.inputs.pump.curve.duty:
        rig = Text("With the stated pipes and a stand-in pump curve, the rig")
    pumping_out = Text("pumps out {flow}", flow=Amount(results.pump_out.flow, "L/min", 3))
    if not results.pump_out.flow:
        pumping_out = Text("**cannot pump the reagent out**")
    return Text(
        "{rig} circulates **{flow}**, which flushes the filter at **{velocity}**, and {out}.",
        rig=rig,
        flow=Amount(results.circulation.flow, "L/min", 3),
        velocity=Amount(results.gap.velocity, "m/s", 3),
        out=pumping_out,
    )


def _cavitation(report: Report) -> Text:
    """Return the sentence that compares the NPSH available with the NPSH required."""
    if not _cavitates(report):
        verdict = Text("The pump is free of cavitation")
    elif report.assumed:
        verdict = Text("On those assumptions the pump cavitates")
    else:
        verdict = Text("**The pump will cavitate** and fall short of these flows")
    return Text(
        "{verdict}: the least NPSH available is {least}, against {required} required.",
        verdict=verdict,
        least=Amount(_least_npsh(report), "m", 3),
        required=Amount(report.inputs.pump.npsh_required, "m"),
    )


def answer(report: Report) -> list[Text]:
    """Say whether the rig works, what it delivers, whether the pump cavitates, and what to change.

    Parameters
    ----------
    report : Report
        The report of a reagent-circulation study.

    Returns
    -------
    list of Text
        The sentences that open the report.
    """
    inputs = report.inputs
    is_sound = not report.outcome.failed
    sentences = []
    if not report.paper:
        if is_sound:
            sentences.append(Text("**The rig works as calculated.**"))
        else:
            sentences.append(Text("**The rig should not be built as it is.**"))
    sentences += [_flows(report), _cavitation(report)]

    bores = (inputs.suction.diameter, inputs.discharge.diameter)
    choice = candidates.recommendation(
        report.results.candidates, CANDIDATE_LINES, (inputs.pump.name, bores), sound=is_sound
    )
    candidate_is_advised = any(isinstance(sentence, Action) for sentence in choice)
    bore = report.results.smallest_suction_bore
    remedy = suction_remedy(report)
    if _cavitates(report) and bore and not candidate_is_advised:
        remedy = Action(
            "**Widen the intake ring and the suction line** to a bore of at least {bore}.", bore=_rounded_up(bore)
        )
    return [*sentences, remedy, *choice]
