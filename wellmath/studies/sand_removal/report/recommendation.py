"""Whether each rig works, in a few sentences."""

from wellmath.language import phrase
from wellmath.report import Report
from wellmath.report.sections import candidates
from wellmath.studies.sand_removal.inputs import LINES, Rig
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text

CANDIDATE_LINES = [Text("Supply line"), Text("Jetting line"), Text("Slurry line")]


def _verdict(report: Report, rig: Rig) -> Text:
    """Return the sentence that says whether a rig can clear the well."""

    def ids_for_rig(checks: list[Check]) -> set[str]:
        return {check.id for check in checks if check.subject in ("", rig.name)}

    by_momentum = report.results.rigs[rig.name].second_opinion
    failed = ids_for_rig(report.outcome.failed)
    # A failure is confirmed if it does not depend on an assumed value.
    confirmed = ids_for_rig([check for check in report.outcome.failed if check.key not in report.assumed])
    if confirmed - {"lift"}:
        words = phrase("**The rig{name} should not be built as it is.**")
    elif ids_for_rig(report.failures) - confirmed:
        words = phrase("**The rig{name} fails a check at the paper's own operating point.**")
    elif failed == {"lift"}:
        words = phrase(
            "**The rig{name} does lift the water**, with {head} of head against {needed} needed. It misses only "
            "the method's cautious test, a useful lift above the whole depth of the well{proviso}."
        )
    elif failed:
        words = phrase("**Whether the rig{name} passes depends on our assumptions.**")
    else:
        words = phrase("**The rig{name} can clear this well.**")
    proviso = Text("") if confirmed else Text(", on our assumptions")
    return Text(
        words,
        proviso=proviso,
        name=Text(" “{name}”", name=rig.name) if len(report.inputs.rigs) > 1 else "",
        head=Amount(by_momentum.head, "m", 3),
        needed=Amount(by_momentum.head_needed, "m", 3),
    )


def _lift_and_depth(report: Report, rig: Rig) -> Text:
    """Return the sentence that gives a rig's useful lift and its greatest depth."""
    state = report.results.rigs[rig.name]
    words = phrase("Its useful lift is {lift}, against a depth of {depth}; {reach}.")
    if rig.pump.curve.duty:
        words = phrase("On the stand-in pump curve its useful lift is {lift}, against a depth of {depth}; {reach}.")
    if state.greatest_depth:
        greatest_depth = Amount(state.greatest_depth, "m", 3)
        reach = Text("with longer lines it would serve to a depth of {depth}", depth=greatest_depth)
    else:
        reach = Text("the lift serves at no depth below the water")
    return Text(words, lift=Amount(state.jet_pump.useful_lift, "m", 3), depth=Amount(rig.well_depth, "m"), reach=reach)


def answer(report: Report) -> list[Text]:
    """Say whether each rig can clear the well, and which of any candidates to choose.

    Parameters
    ----------
    report : Report
        The report of a sand-removal study.

    Returns
    -------
    list of Text
        The sentences that open the report.
    """
    sentences = []
    for rig in report.inputs.rigs:
        sentences += [_verdict(report, rig), _lift_and_depth(report, rig)]
    wanted = report.inputs.candidates
    rig = next(rig for rig in report.inputs.rigs if not wanted or wanted.rig in (None, rig.name))
    bores = [getattr(rig, line).diameter for line in LINES]
    return sentences + candidates.recommendation(
        report.results.candidates, CANDIDATE_LINES, (rig.pump.name, bores), sound=not report.outcome.failed
    )
