"""The curves of all the pump types as one long table, `pump_curves`: into the types on reading, out on writing."""

from contextlib import suppress
from typing import Any

from wellmath.files.source import Source
from wellmath.language import tr
from wellmath.schema import paths
from wellmath.schema.catalogue import Catalogued, TypePoint
from wellmath.schema.model import Model, Path, keys, not_among
from wellmath.schema.spelling import suggestion
from wellmath.schema.values import Typed

# Where in a type each column's points go.
_LISTS: dict[str, Path] = {"head": ("curve", "points"), "efficiency": ("efficiency_curve",)}
Rows = list[tuple[Path, dict[str, Any]]]


def _name(typed: Any) -> str | None:
    with suppress(ValueError):
        return Typed().read(typed)
    return None


def _faults(row: Any) -> list[tuple[Path, str]]:
    """Return the faults in a row's keys, each with its path inside the row."""
    if not isinstance(row, dict):
        return [((), tr("expected a block of keys"))]
    known = keys(TypePoint)
    unknown = [key for key in row if key not in known]
    if unknown:
        return [((key,), tr("unknown key") + suggestion(str(key), known)) for key in unknown]
    if row.keys().isdisjoint(_LISTS):
        return [((), tr("needs a head, an efficiency or both"))]
    return []


def _by_type(source: Source, rows: list[Any], names: list[str | None], path: Path) -> dict[str | None, Rows]:
    """Group the rows by pump type, and report their faults. A row with no type belongs to the type above it."""
    rows_by_type: dict[str | None, Rows] = {}
    name = None
    for index, row in enumerate(rows):
        here = (*path, index)
        if isinstance(row, dict) and "type" in row:
            name = _name(row["type"]) or str(row["type"])
        for inner, cause in _faults(row):
            source.complain((*here, *inner), cause)
        if name not in rows_by_type and (name is None or name not in names):
            cause = tr("missing") if name is None else not_among(name, [known for known in names if known])
            source.complain((*here, "type"), cause)
        rows_by_type.setdefault(name, [])
        if isinstance(row, dict):
            rows_by_type[name].append((here, row))
    return rows_by_type


def _with_points(source: Source, pump_type: dict[str, Any], rows: Rows, path: Path) -> dict[str, Any]:
    """Return a pump type with its rows as points. Each point keeps its row's place, for error messages."""
    for column, inner in _LISTS.items():
        filled = [(row_path, row) for row_path, row in rows if column in row]
        if not filled or not isinstance(paths.value_at(pump_type, inner[:-1]), dict | None):
            continue
        if paths.value_at(pump_type, inner):
            source.complain((*path, *inner), tr("is given both here and in pump_curves"))
            continue
        points = []
        for _, row in filled:
            points.append({key: row[key] for key in ("flow", column) if key in row})
        pump_type = paths.assigned(pump_type, inner, points)
        for index, (row_path, _) in enumerate(filled):
            for end in ((), ("flow",), (column,)):
                _move(source, (*row_path, *end), (*path, *inner, index, *end))
        if filled[0][0] in source.places:
            source.places[(*path, *inner)] = source.places[filled[0][0]]
    return pump_type


def _move(source: Source, old: Path, new: Path) -> None:
    if old in source.places:
        source.places[new] = source.places[old]
    if old in source.abandoned:
        source.abandoned.add(new)


def joined(source: Source, inputs: dict[str, Any], path: Path) -> dict[str, Any]:
    """The inputs, whose tables have been read, with the rows of `pump_curves` moved into their types."""
    rows = inputs.get("pump_curves")
    types = inputs.get("pump_types", [])
    rest = {key: value for key, value in inputs.items() if key != "pump_curves"}
    if not isinstance(types, list):
        return rest
    if not isinstance(rows, list):  # which is reported, and is why the curves are missing
        source.abandoned |= {(*path, "pump_types", index, "curve") for index in range(len(types))}
        return inputs
    names = [_name(pump_type.get("name")) if isinstance(pump_type, dict) else None for pump_type in types]
    rows_by_type = _by_type(source, rows, names, (*path, "pump_curves"))
    if not types:
        return rest
    completed = list(types)
    for index, name in enumerate(names):
        if name:
            type_path = (*path, "pump_types", index)
            completed[index] = _with_points(source, types[index], rows_by_type.get(name, []), type_path)
    return rest | {"pump_types": completed}


def _rows(pump_type: dict[str, Any]) -> list[dict[str, Any]]:
    """Return a type's points as rows. A head and an efficiency at one flow share a row, if that keeps their order."""
    efficiencies = list(pump_type.get("efficiency_curve") or [])
    rows = []
    for point in paths.value_at(pump_type, _LISTS["head"]) or []:
        if efficiencies and efficiencies[0]["flow"] == point["flow"]:
            rows.append(point | efficiencies.pop(0))
        else:
            rows.append(point)
    empty = dict.fromkeys(keys(TypePoint), "")
    return [empty | {"type": pump_type["name"]} | row for row in (*rows, *efficiencies)]


def _without_points(pump_type: dict[str, Any]) -> dict[str, Any]:
    rest = {key: value for key, value in pump_type.items() if key != "efficiency_curve"}
    return rest | {"curve": {key: value for key, value in pump_type.get("curve", {}).items() if key != "points"}}


def apart(inputs: dict[str, Any], block: type[Model]) -> dict[str, Any]:
    """Return the inputs with the pump types' points moved out to `pump_curves`, in included inputs too."""
    separated: dict[str, Any] = {}
    for name, value in inputs.items():
        inner = keys(block)[name].block
        if name == "pump_types" and value and issubclass(block, Catalogued):
            separated[name] = [_without_points(pump_type) for pump_type in value]
            rows = []
            for pump_type in value:
                rows += _rows(pump_type)
            separated["pump_curves"] = rows or [dict.fromkeys(keys(TypePoint), "")]
        elif inner and issubclass(inner, Catalogued) and isinstance(value, dict):
            separated[name] = apart(value, inner)
        else:
            separated[name] = value
    return separated
