"""An audit's field as found, as a well-field case of its own."""

from pathlib import Path
from typing import Any

from wellmath import units
from wellmath.errors import InputError
from wellmath.field.elements import WellPump
from wellmath.field.inputs import WellField
from wellmath.files import saving
from wellmath.files.case import Case, validated
from wellmath.files.source import Source
from wellmath.files.writing import create, written
from wellmath.language import speaking, tr
from wellmath.schema.model import Key, Model, is_blank, keys
from wellmath.schema.pumps import SpeedControl
from wellmath.schema.values import Measure
from wellmath.studies.energy_audit.diagnosis.whole_field import Diagnosis
from wellmath.studies.energy_audit.survey.solution import as_built
from wellmath.text import Text, render

# A parameter file may hold no more assumptions than this.
_MAX_ASSUMPTIONS = 200


def _as_typed(value: Any, key: Key | None, language: str) -> Any:
    """Turn a validated value back into what a user would type in a parameter file."""
    if isinstance(value, list):
        return [_as_typed(item, key, language) for item in value]
    if isinstance(value, Model):
        return _block_as_typed(value, language)
    if key and isinstance(key.kind, Measure):
        number = f"{units.from_si(value, key.kind.unit):.9g}"
        decimals = number.partition(".")[2]
        if len(decimals) == 3:  # it could be read as thousands
            number += "0"
        return f"{number} {key.kind.unit}".strip()
    if isinstance(value, bool):
        return render(value, "en")
    if isinstance(value, str):
        return render(value, language)
    return value


def _block_as_typed(block: Model, language: str) -> dict[str, Any]:
    """Write a block's required keys, and those others that are neither blank nor at their defaults."""
    if isinstance(block, SpeedControl) and block.model_dump() == SpeedControl().model_dump():
        # A workbook has no cell for an empty block.
        return {"efficiency": _as_typed(block.efficiency, keys(SpeedControl)["efficiency"], language)}
    typed = {}
    for key in keys(type(block)).values():
        value = getattr(block, key.attribute)
        follows_from_size = key.name == "diameter" and vars(block).get("size")
        if key.required or not (is_blank(value) or value == key.default or follows_from_size):
            typed[key.name] = _as_typed(value, key, language)
    return typed


def _self_contained(field: WellField) -> WellField:
    """Write each pump in full, unless the field's own catalogue says all about it under its type."""
    listed = {pump_type.name for pump_type in field.pump_types}

    def written_out(pump: WellPump) -> WellPump:
        if pump.type in listed and not pump.own_keys:
            return pump.without_borrowed()
        return pump.but(type=None)

    wells = []
    for well in field.wells:
        wells.append(well.but(pumps=[written_out(pump) for pump in well.pumps]))
    circle = field.circle.but(pump=written_out(field.circle.pump)) if field.circle else None
    return field.but(wells=wells, circle=circle)


def as_found(audit: Case) -> tuple[Case, list[str]]:
    """Make a well-field case of a survey's field as found.

    Parameters
    ----------
    audit : Case
        A survey that has a field.

    Returns
    -------
    case : Case
        The field with the measured levels, capacities, pump curves and losses. Its assumptions say that it is
        calibrated.
    remarks : list of str
        The readings that were left out and the warnings about the others, in the survey's language.
    """
    with speaking(audit.language):
        diagnosis = Diagnosis(audit.inputs, as_built(audit.inputs))
        inputs = _block_as_typed(_self_contained(diagnosis.found), audit.language)
        calibration_note = tr(
            "Levels, specific capacities, pump curves and local losses are fitted to the readings of {name}.",
            name=Path(audit.origin).name,
        )
    remarks = [remark.render(audit.language) for remark in (*diagnosis.left_out, *diagnosis.remarks)]

    assumptions = inputs.get("assumptions", [])
    for assumption in assumptions:
        # The input that it points to may be gone, as a step test is once its well has been fitted.
        assumption.pop("input", None)
    for note in [calibration_note, *remarks]:
        assumptions.append({"origin": "calibrated", "note": note})
    inputs["assumptions"] = assumptions[:_MAX_ASSUMPTIONS]

    title = Text("{title}: the field as found", title=audit.title).render(audit.language)
    data = {"study": "well-field", "title": title, "language": audit.language, "inputs": inputs}
    return validated(Source(data, {(): audit.origin}), Path()), remarks


def export(audit: Case, file: Path) -> list[str]:
    """Save a survey's field as found, and return the lines to show to the user.

    The suffix of `file` chooses between a parameter file and a format to which a well field exports, such as EPANET's.
    """
    if not audit.inputs.field:
        raise InputError(tr("{file}: inputs.field: missing; readings alone make no model", file=audit.origin))
    case, remarks = as_found(audit)
    if file.suffix.lower() not in saving.SUFFIXES:
        assert case.declared.export
        return case.declared.export(case, file)
    files = saving.files(case.data, file)
    create(files)
    return written(files, remarks)
