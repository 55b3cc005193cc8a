"""The sheets that an operator takes into the field.

A sheet is a list of rows. A cell is empty, or holds the name or the unit with which it is filled in beforehand.
"""

from typing import Any

from wellmath.errors import InputError
from wellmath.field.inputs import WellField
from wellmath.language import tr
from wellmath.text import Text

_READING = {
    "date": "",
    "flow": "",
    "static_depth": "",
    "dynamic_depth": "",
    "pressure": "bar",
    "line_pressure": "bar",
    "power": "",
    "current": "",
    "voltage": "",
    "power_factor": "",
    "frequency": "",
}
_TEST = dict.fromkeys(("well", "date", "specific_capacity", "flow", "regenerated"), "")
_CATALOGUE = {
    "pump_types": [dict.fromkeys(("name", "motor_efficiency", "rated_power", "min_flow", "price"), "")],
    "pump_curves": [dict.fromkeys(("type", "flow", "head", "efficiency"), "")],
}
_USUAL_MEASURES = ("regeneration", "pump", "line", "cleaning")
_PRICES = {"tariff": "", "currency": ""}


def _sheets_without_a_field() -> dict[str, Any]:
    readings = [{"well": "", "pump": ""} | _READING]
    return {"economics": _PRICES, "hours": "", "attainable_efficiency": "", "readings": readings, "history": [_TEST]}


def _sheets_for_a_field(field: WellField, file_name: str) -> dict[str, Any]:
    readings = []
    for well in field.wells:
        row = {"well": well.name}
        if len(well.pumps) > 1:
            row["pump"] = ""
        readings.append(row | _READING)
    outlets = [outlet.node for outlet in field.all_outlets]
    nodes = dict.fromkeys([*outlets, *(well.node for well in field.wells)])
    return {
        "field": file_name,
        "economics": _PRICES,
        "hours": None if field.demand else "",
        "budget": "",
        "same_pumps": "",
        "readings": readings,
        "gauges": [{"node": node, "date": "", "pressure": "bar", "elevation": ""} for node in nodes],
        "meters": [{"node": node, "date": "", "flow": ""} for node in outlets],
        "history": [_TEST],
        "repairs": [{"measure": measure, "name": "", "cost": ""} for measure in _USUAL_MEASURES],
    }


def blank(language: str, built: tuple[Any, str] | None) -> dict[str, Any]:
    """Return the contents of an empty survey file.

    Parameters
    ----------
    language : str
        The language of the file, "en" or "ru".
    built : tuple of (Case, str) or None
        The well-field case of the field as built, and the name of its file. With it, the sheets have a row for each
        well and for each node at a well or an outlet.

    Returns
    -------
    dict
        The keys of a parameter file, with empty values.
    """
    if built:
        case, file_name = built
        if case.study != "well-field":
            raise InputError(tr("{file}: is not a {study} file", file=case.origin, study="well-field"))
        sheets = _sheets_for_a_field(case.inputs, file_name)
    else:
        sheets = _sheets_without_a_field()
    return {
        "study": "energy-audit",
        "title": Text("Survey and repair plan").render(language),
        "language": language,
        "inputs": sheets | _CATALOGUE,
    }
