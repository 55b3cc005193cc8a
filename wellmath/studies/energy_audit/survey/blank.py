"""The sheets that an operator takes into the field."""

from typing import Any

from wellmath.errors import InputError
from wellmath.field.inputs import WellField
from wellmath.language import tr
from wellmath.text import Text

_READING = dict.fromkeys(("date", "flow", "static_depth", "dynamic_depth"), "") | {
    "pressure": "bar",
    "line_pressure": "bar",
}
_READING |= dict.fromkeys(("power", "current", "voltage", "power_factor", "frequency"), "")
_TEST = dict.fromkeys(("well", "date", "specific_capacity", "flow", "regenerated"), "")
_CATALOGUE = {
    "pump_types": [dict.fromkeys(("name", "motor_efficiency", "rated_power", "min_flow", "price"), "")],
    "pump_curves": [dict.fromkeys(("type", "flow", "head", "efficiency"), "")],
}
_PRICES = {"tariff": "", "currency": ""}


def _of_readings() -> dict[str, Any]:
    readings = [{"well": "", "pump": ""} | _READING]
    return {"economics": _PRICES, "hours": "", "attainable_efficiency": "", "readings": readings, "history": [_TEST]}


def _of_a_field(field: WellField, name: str) -> dict[str, Any]:
    wells = [{"well": well.name, "pump": ""} if well.pumps[1:] else {"well": well.name} for well in field.wells]
    outlets = [one.node for one in field.exits]
    nodes = dict.fromkeys([*outlets, *(well.node for well in field.wells)])
    return {
        "field": name,
        "economics": _PRICES,
        "hours": None if field.demand else "",
        "budget": "",
        "same_pumps": "",
        "readings": [one | _READING for one in wells],
        "gauges": [{"node": node, "date": "", "pressure": "bar", "elevation": ""} for node in nodes],
        "meters": [{"node": node, "date": "", "flow": ""} for node in outlets],
        "history": [_TEST],
        "repairs": [{"measure": one, "name": "", "cost": ""} for one in ("regeneration", "pump", "line", "cleaning")],
    }


def blank(language: str, built: tuple[Any, str] | None) -> dict[str, Any]:
    """`built` is the field's case, with the name of its file."""
    if built and built[0].study != "well-field":
        raise InputError(tr("{file}: is not a {study} file", file=built[0].origin, study="well-field"))
    return {
        "study": "energy-audit",
        "title": Text("Survey and repair plan").render(language),
        "language": language,
        "inputs": (_of_a_field(built[0].inputs, built[1]) if built else _of_readings()) | _CATALOGUE,
    }
