"""The rigs side by side, and the candidates."""

from operator import attrgetter
from typing import Any

from wellmath.report import Report
from wellmath.report.sections import candidates
from wellmath.report.tables import Column, column
from wellmath.studies.sand_removal.report.recommendation import CANDIDATE_LINES
from wellmath.text import Amount, Text

LINE_NAMES = {"supply": Text("supply line"), "jetting": Text("jetting line"), "slurry": Text("slurry line")}
JET_PUMP_ROWS = {
    "suction_velocity": column("Suction velocity", unit="m/s"),
    "weight_ratio": column("Entrainment by weight", unit=""),
    "jet_velocity": column("Jet velocity", unit="m/s"),
    "mixing_velocity": column("Mixing velocity", unit="m/s"),
    "mixed_flow": column("Flow of the mixture", unit="L/s"),
    "chamber_bore": column("Bore of the chamber", unit="mm"),
    "slurry_velocity": column("Slurry velocity", unit="m/s"),
    "useful_lift": column("Useful lift", unit="m"),
}


def of_rig(report: Report, caption: Text, name: str) -> Text:
    """Return a caption with the rig's name added, if the report has several rigs."""
    if len(report.inputs.rigs) > 1:
        return Text("{caption} (rig “{name}”)", caption=caption, name=name)
    return caption


def side_by_side(report: Report, caption: Text, rows: dict[str, Column], by_rig: dict[str, Any]) -> None:
    """Show a table with a row for each quantity and a column for each rig.

    Parameters
    ----------
    report : Report
        The report of a sand-removal study.
    caption : Text
        The caption of the table.
    rows : dict
        Each row's label and unit, by the attribute that holds its value. A name may be dotted, as `point.head`.
    by_rig : dict
        The object that has those attributes, by the rig's name.
    """
    columns = [column("Quantity")]
    for name in by_rig:
        heading = Text("{name}", name=name) if len(by_rig) > 1 else Text("Value")
        columns.append(Column(heading, ""))
    cells = []
    for attribute, row in rows.items():
        amounts = [Amount(attrgetter(attribute)(result), row.unit or "", 3) for result in by_rig.values()]
        cells.append([row.label, *amounts])
    report.table(caption, columns, cells)


def summary(report: Report) -> None:
    """Show a table of each rig's operating point and jet pump.

    Parameters
    ----------
    report : Report
        The report of a sand-removal study.
    """
    rows = {
        "point.head": column("Head at the tee", unit="m"),
        "point.supply_flow": column("Supply flow", unit="L/s"),
        "point.jetting_flow": column("Jetting flow", unit="L/s"),
    }
    for attribute, row in JET_PUMP_ROWS.items():
        rows[f"jet_pump.{attribute}"] = row
    side_by_side(report, Text("The jet pump at the operating point"), rows, report.results.rigs)


def choice(report: Report) -> None:
    """Show the ranking of the candidate pumps and lines, if the inputs have any.

    Parameters
    ----------
    report : Report
        The report of a sand-removal study.
    """
    candidates.ranking(report, report.results.candidates, CANDIDATE_LINES, column("Useful lift", unit="m", digits=3))
