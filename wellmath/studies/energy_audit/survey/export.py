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


def _typed(value: Any, key: Key | None, language: str) -> Any:
    """Validated values as a file would have them."""
    if isinstance(value, list):
        return [_typed(item, key, language) for item in value]
    if (
        isinstance(value, SpeedControl) and value.model_dump() == SpeedControl().model_dump()
    ):  # a workbook has no cell for an empty block
        return {"efficiency": _typed(value.efficiency, keys(SpeedControl)["efficiency"], language)}
    if isinstance(value, Model):
        given = ((one, getattr(value, one.attribute)) for one in keys(type(value)).values())
        return {
            one.name: _typed(inner, one, language)
            for one, inner in given
            if one.required
            or not (is_blank(inner) or inner == one.default or (one.name == "diameter" and vars(value).get("size")))
        }
    if key and isinstance(key.kind, Measure):
        # A number with three decimals could be read as thousands.
        number = f"{units.from_si(value, key.kind.unit):.9g}"
        return f"{number}{'0' * (len(number.partition('.')[2]) == 3)} {key.kind.unit}".strip()
    return render(value, "en" if isinstance(value, bool) else language) if isinstance(value, str | bool) else value


def _standing_alone(field: WellField) -> WellField:
    """A pump keeps its type only if the field's own catalogue says all about it; any other is written in full."""
    listed = {one.name for one in field.pump_types}

    def alone(pump: WellPump) -> WellPump:
        return pump.without_borrowed() if pump.type in listed and not pump.own_keys else pump.but(type=None)

    wells = [well.but(pumps=[alone(pump) for pump in well.pumps]) for well in field.wells]
    return field.but(wells=wells, circle=field.circle.but(pump=alone(field.circle.pump)) if field.circle else None)


def as_found(audit: Case) -> tuple[Case, list[str]]:
    """And what was left out of the fit."""
    with speaking(audit.language):
        diagnosis = Diagnosis(audit.inputs, as_built(audit.inputs))
        inputs = _typed(_standing_alone(diagnosis.found), None, audit.language)
        note = tr(
            "Levels, specific capacities, pump curves and local losses are fitted to the readings of {name}.",
            name=Path(audit.origin).name,
        )
    said = [one.render(audit.language) for one in (*diagnosis.left_out, *diagnosis.remarks)]
    # The paths of the field's own assumptions may be gone, as a step test is once its well has been fitted.
    kept = [{key: part for key, part in one.items() if key != "input"} for one in inputs.get("assumptions", [])]
    inputs["assumptions"] = [*kept, *({"origin": "calibrated", "note": words} for words in [note, *said])][:200]
    title = Text("{title}: the field as found", title=audit.title).render(audit.language)
    data = {"study": "well-field", "title": title, "language": audit.language, "inputs": inputs}
    return validated(Source(data, {(): audit.origin}), Path()), said


def export(audit: Case, file: Path) -> list[str]:
    """As a parameter file, or as whatever a well field is exported to."""
    if not audit.inputs.field:
        raise InputError(tr("{file}: inputs.field: missing; readings alone make no model", file=audit.origin))
    found, remarks = as_found(audit)
    if file.suffix.lower() not in saving.SUFFIXES:
        assert found.declared.export
        return found.declared.export(found, file)
    create(files := saving.files(found.data, file))
    return written(files, remarks)
