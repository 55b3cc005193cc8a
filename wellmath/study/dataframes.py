"""An outcome's checks, headline results and tables of results as pandas DataFrames. pandas is optional."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from importlib import import_module
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

import numpy as np

from wellmath import units
from wellmath.errors import InputError
from wellmath.language import tr
from wellmath.study.json_types import plain

if TYPE_CHECKING:
    from wellmath.study.outcome import Outcome

# Results do not carry their units. These names have one dimension in every table of every shipped study; a name that
# has several, such as `measured`, must stay out. Any other number is headed [SI].
_NAMES_BY_UNIT = {
    "m": (
        "bores drawdown dynamic_depth dynamic_level greatest_depth head head_loss head_saved heads length pipe_length "
        "pump_head shortfall submergence valve_head"
    ),
    "m/s": "velocity",
    "m2/s": "specific_capacity",
    "m3": "volume",
    "m3/s": "flow jetting_flow pump_flow quadratic_flow supply_flow total_flow",
    "s": "best_interval fixed_speed_payback hours lasts payback simple_payback",
    "W": "electric_power hydraulic_power power valve_power",
    "J": "energy energy_lost energy_saved fixed_speed_energy least_energy",
    "J/m3": "specific_energy",
    "Pa": "peak_pressure",
    "fraction": "efficiency efficiency_ratio head_ratio overall_efficiency well_efficiency",
    "currency": "capital cost energy_cost money money_lost price total_cost",
}
_UNIT_OF = {name: unit for unit, names in _NAMES_BY_UNIT.items() for name in names.split()}


def import_pandas() -> Any:
    """Return the pandas module, or raise an ImportError that says what to install."""
    try:
        return import_module("pandas")
    except ImportError as error:
        raise ImportError(tr("A DataFrame needs pandas. Install it with: pip install pandas"), name="pandas") from error


def outcome_table(outcome: "Outcome[Any]", name: str) -> Any:
    """Return the DataFrame that `Outcome.to_dataframe` describes."""
    if name == "checks":
        return _checks(outcome)
    if name == "headlines":
        return _headlines(outcome)
    path = name.removeprefix("results.")
    items = _result_at(outcome.results, path)
    if not _is_table(items):
        names = ["checks", "headlines", *_table_names(outcome.results)]
        raise InputError(
            tr("The results have no table '{name}'. The tables are: {names}.", name=name, names=", ".join(names))
        )
    # In a user's study a familiar name may mean another quantity, such as an annual volume called `flow`.
    is_shipped = type(outcome.results).__module__.startswith("wellmath.")
    return _results(items, path.rpartition(".")[2], _UNIT_OF if is_shipped else {})


def _in_unit(value: float | None, unit: str) -> float:
    if value is None:
        return np.nan
    return float(units.from_si(value, unit))


def _checks(outcome: "Outcome[Any]") -> Any:
    rows = []
    for check in outcome.checks:
        # A margin is a difference, so the offset of a unit such as °C does not apply to it.
        margin = _in_unit(check.margin, check.unit) - _in_unit(0.0, check.unit)
        value = _in_unit(check.value, check.unit)
        limit = _in_unit(check.limit, check.unit)
        label = check.label.render(outcome.language)
        rows.append(
            [check.id, str(check.subject), label, value, check.relation, limit, margin, check.unit, check.passed]
        )
    columns = ["id", "subject", "label", "value", "relation", "limit", "margin", "unit", "passed"]
    return import_pandas().DataFrame(rows, columns=columns)


def _headlines(outcome: "Outcome[Any]") -> Any:
    rows = []
    for headline in outcome.headlines:
        label = headline.label.render(outcome.language)
        rows.append([headline.key, label, _in_unit(headline.value, headline.unit), headline.unit])
    return import_pandas().DataFrame(rows, columns=["key", "label", "value", "unit"]).set_index("key")


def _attributes(record: Any) -> dict[str, Any]:
    """Return the attributes of a dataclass or a namespace by name. Any other value has none."""
    if is_dataclass(record):
        return {field.name: getattr(record, field.name) for field in fields(record)}
    if isinstance(record, SimpleNamespace):
        return vars(record)
    return {}


def _parts(value: Any) -> dict[str, Any]:
    if isinstance(value, Mapping):
        return {str(key): part for key, part in value.items()}
    return _attributes(value)


def _result_at(results: Any, path: str) -> Any:
    """Return the result at a dotted path, or None. A name in the path may itself contain a dot."""
    if not path:
        return results
    parts = _parts(results)
    for name in sorted(parts, key=len, reverse=True):
        if path == name or path.startswith(f"{name}."):
            return _result_at(parts[name], path[len(name) + 1 :])
    return None


def _is_table(value: Any) -> bool:
    return isinstance(value, Mapping | list | tuple | np.ndarray)


def _table_names(results: Any) -> list[str]:
    """Return the paths of the tables that have rows, apart from those inside another table."""
    names = []
    for name, value in _parts(results).items():
        if not _is_table(value):
            names += [f"{name}.{inner}" for inner in _table_names(value)]
        elif len(value):
            names.append(name)
    return names


def _cells(parts: Mapping[str, Any]) -> dict[str, Any]:
    """Return one row. A record inside the item gives columns such as `duty.flow`."""
    cells = {}
    for name, value in parts.items():
        attributes = _attributes(value)
        if not attributes:
            cells[name] = plain(value)
        for inner, cell in _cells(attributes).items():
            cells[f"{name}.{inner}"] = cell
    return cells


def _holds_a_quantity(cell: Any) -> bool:
    if isinstance(cell, dict):
        cell = list(cell.values())
    if isinstance(cell, list):
        return any(map(_holds_a_quantity, cell))
    return isinstance(cell, float)


def _results(items: Mapping[Any, Any] | Sequence[Any], table_name: str, unit_of: Mapping[str, str]) -> Any:
    pandas = import_pandas()
    index = None
    if isinstance(items, Mapping):
        index = pandas.Index([str(key) for key in items], name="name")
        items = list(items.values())
    if any(isinstance(item, Mapping) for item in items):
        # A mapping's keys are not names of quantities: in `survey.energy`, "drawdown" is a part of the energy.
        unit_of = {}
    rows = [_cells(_parts(item) or {table_name: item}) for item in items]
    frame = pandas.DataFrame(rows, index=index)

    headings = {}
    for column in list(frame.columns):
        cells = [row.get(column) for row in rows]
        is_empty = all(cell is None for cell in cells)
        unit = unit_of.get(column.rpartition(".")[2])
        if is_empty and any(other.startswith(f"{column}.") for other in frame.columns):
            del frame[column]  # a record that only some items have, which has its own columns
        elif unit:
            headings[column] = f"{column} [{unit}]"
            if is_empty:
                frame[column] = np.nan
        elif _holds_a_quantity(cells):
            headings[column] = f"{column} [SI]"
    return frame.rename(columns=headings)
