"""The losses part by part, and the candidates."""

from wellmath.report import Report
from wellmath.report.sections import candidates
from wellmath.report.tables import column
from wellmath.studies.reagent_circulation.report.recommendation import CANDIDATE_LINES
from wellmath.studies.reagent_circulation.rig import MODES, SYMBOLS, Rig
from wellmath.text import Amount, Text

PARTS = {
    "intake": Text("intake ring"),
    "suction": Text("suction line"),
    "injection": Text("injection line"),
    "element": Text("annular gap"),
    "discharge": Text("discharge line"),
}


def losses(report: Report, rig: Rig, name: str) -> None:
    """Show a table of each part's velocity, resistance and head loss at one operating point.

    Parameters
    ----------
    report : Report
        The report of a reagent-circulation study.
    rig : Rig
        The rig of the report's inputs.
    name : {'circulation', 'pump_out'}
        The mode.
    """
    mode = getattr(report.results, name)
    rows: list[list[object]] = []
    for part, loss in mode.losses.items():
        if part == "element":
            velocity = report.results.gap.velocity
            specific_resistance = None
        else:
            (segment,) = rig.lines[part].segments
            velocity = segment.velocity(mode.flow)
            specific_resistance = Amount(segment.specific_resistance(mode.flow), "s2/m6")
        resistance = Amount(rig.resistances(name, mode.flow)[SYMBOLS[part]], "s2/m5")
        rows.append([PARTS[part], velocity, specific_resistance, resistance, loss, loss / sum(mode.losses.values())])
    columns = [
        column("Part"),
        column("Velocity", unit="m/s", digits=3),
        column("Specific resistance $A$", unit=""),
        column("Resistance $S$", unit=""),
        column("Loss", unit="m"),
        column("Share", unit="%", digits=3),
    ]
    report.table(Text("Losses: {mode}", mode=MODES[name]), columns, rows)


def choice(report: Report) -> None:
    """Show the ranking of the candidate pumps and pipes, if the inputs have any.

    Parameters
    ----------
    report : Report
        The report of a reagent-circulation study.
    """
    candidates.ranking(
        report, report.results.candidates, CANDIDATE_LINES, column("Flushing velocity", unit="m/s", digits=3)
    )
