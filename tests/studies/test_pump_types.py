"""The user's catalogue. Expected values are those of the same field with each pump written in full."""

from pathlib import Path

import openpyxl
import pytest
import yaml

import wellmath
from wellmath.errors import InputError
from wellmath.explore.grid import sweep
from wellmath.files import forms, shipped
from wellmath.files.case import validated
from wellmath.files.source import Source
from wellmath.files.template import starting_data
from wellmath.report.sections.basis import _Collector
from wellmath.schema import paths
from wellmath.studies.energy_audit.survey.export import as_found
from wellmath.studies.well_field.study import STUDY

CURVE = {"a": 0.005, "b": 0.1, "c": 70, "flow_unit": "m3/h"}
TYPE = {"name": "A", "curve": CURVE, "efficiency": "70 %", "efficiency_flow": "50 m3/h", "motor_efficiency": "84 %"}
BY_FLOW = [{"flow": "10 m3/h", "efficiency": "40 %"}, {"flow": "90 m3/h", "efficiency": "60 %"}]


def field(pump=None, **more):
    well = {"node": "T", "wellhead": "0 m", "static_depth": "10 m", "specific_capacity": "5 m2/h"}
    wells = [well | {"name": name, "pumps": [pump or {"type": "A"}]} for name in ("W1", "W2")]
    return {"outlet": {"node": "T", "head": "30 m"}, "wells": wells} | more


def case(inputs, study="well-field", folder=Path()):
    return validated(Source({"study": study, "title": "t", "inputs": inputs}, {(): "f.yaml"}), folder)


def audit(built, **more):
    reading = {"well": "W1", "date": "2026-05-12", "flow": "35 m3/h", "static_depth": "10 m"}
    reading |= {"dynamic_depth": "17 m", "pressure": "30 m"}
    return case({"field": built, "readings": [reading], "hours": "4000 h"} | more, "energy-audit")


def numbers(one):
    return [headline.value for headline in one.solve().headlines]


def test_a_typed_pump_is_the_pump_written_in_full():
    typed = case(field(pump_types=[TYPE]))
    assert numbers(typed) == numbers(case(field(TYPE)))
    pump = typed.inputs.wells[0].pumps[0]
    assert pump.type == "A"
    assert "motor_efficiency" in pump.model_fields_set
    assert "min_flow" not in pump.model_fields_set


def test_own_keys_win():
    pump = case(field({"type": "A", "efficiency_curve": BY_FLOW}, pump_types=[TYPE])).inputs.wells[0].pumps[0]
    assert (pump.efficiency, pump.efficiency_flow, pump.motor_efficiency) == (None, None, pytest.approx(0.84))
    listed = {"name": "A", "curve": CURVE, "efficiency_curve": BY_FLOW}
    pump = case(field({"type": "A", "efficiency": "55 %"}, pump_types=[listed])).inputs.wells[0].pumps[0]
    assert pump.efficiency_at(0.01) == pytest.approx(0.55)


def test_the_circle_takes_a_type():
    paper = wellmath.load(shipped.paper("well-field"))
    own = paper.data["inputs"]["circle"]["pump"]
    listed = {key: own[key] for key in ("curve", "efficiency", "motor_efficiency") if key in own} | {"name": "A"}
    circle = paper.data["inputs"]["circle"] | {"pump": {"type": "A", "riser": own["riser"]}}
    assert case(field(pump_types=[listed], circle=circle)).inputs.circle.pump.curve == paper.inputs.circle.pump.curve


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (field(pump_types=[TYPE, TYPE]), "pump_types[1].name: 'A' is given twice"),
        (field(pump_types=[TYPE | {"efficiency": "170 %"}]), "pump_types[0].efficiency"),
        (field(pump_types=[TYPE], pump_curves=[{"type": "B", "flow": "1 m3/h", "head": "9 m"}]), "pump_curves[0].type"),
        (field(pump_types=[{"name": "A"}], pump_curves="none.csv"), "none.csv"),
    ],
)
def test_an_error_in_the_catalogue_is_told_once(inputs, words):
    with pytest.raises(InputError) as error:
        case(inputs)
    (problem,) = error.value.problems
    assert words in problem


def test_errors_of_a_pump():
    with pytest.raises(InputError, match=r"f.yaml: inputs.wells\[1\].pumps\[0\].type: .*'A'.*pump_types"):
        case(field())
    with pytest.raises(InputError, match=r"pumps\[0\].curve: missing.*pump_types"):
        case(field({"name": "x"}))
    narrow = paths.assigned(
        field(pump_types=[TYPE | {"motor_diameter": "200 mm"}]), ("wells", 0, "casing_bore"), "150 mm"
    )
    with pytest.raises(InputError, match=r"wells\[0\]\.casing_bore: .*motor"):
        case(narrow)


def test_a_varied_type_reaches_its_wells():
    typed = case(field(pump_types=[TYPE]))
    expected = numbers(case(field(TYPE | {"curve": CURVE | {"c": 80}})))
    assert numbers(typed.changed({"inputs.pump_types[0].curve.c": 80})) == expected
    point = sweep(typed, {"inputs.pump_types[0].curve.c": [70, 80]}).points[1]
    assert list(point.outputs.values()) == pytest.approx(expected)
    both = {("pump_types", 0, "efficiency"): 0.6, ("wells", 0, "pumps", 0, "efficiency"): 0.5}
    assert [well.pumps[0].efficiency for well in paths.with_values(typed.inputs, both, []).wells] == [0.5, 0.6]


def test_an_audit_lends_its_types():
    varied = paths.with_values(audit(field(), pump_types=[TYPE]).inputs, {("pump_types", 0, "efficiency"): 0.6}, [])
    assert varied.field.wells[1].pumps[0].efficiency == 0.6
    with pytest.raises(InputError) as error:
        audit(field(demand=[{"name": "d", "flow": "9 m3/h", "hours": "9 h"}]), pump_types=[TYPE | {"price": "x"}])
    assert len(error.value.problems) == 1


def test_the_field_as_found_stands_alone():
    expected = numbers(as_found(audit(field(TYPE)))[0])
    assert expected != pytest.approx(numbers(case(field(TYPE))))
    for typed in (audit(field(), pump_types=[TYPE]), audit(field(pump_types=[TYPE]))):
        assert numbers(as_found(typed)[0]) == pytest.approx(expected)


def test_the_inputs_table_has_a_type_once():
    collector = _Collector(STUDY, "m3/h")
    collector.entries(case(field(pump_types=[TYPE])).inputs, (), None, None)
    listed = [name for one in collector.lists.values() for item in one.items for name in item]
    assert [name for name in listed if name.endswith("curve")] == ["pump_types.curve"]
    assert listed.count("wells.pumps.type") == 2


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_catalogue_takes_two_sheets(tmp_path, language):
    data = starting_data(STUDY, language, ["pump_types"])
    types = data["inputs"]["pump_types"]
    types += [types[0] | {"name": f"0{n}", "efficiency_curve": BY_FLOW} for n in range(30)] + [TYPE]
    (tmp_path / "a.yaml").write_text(yaml.safe_dump(data), encoding="utf-8")
    (tmp_path / "a.xlsx").write_bytes(forms.workbook(data))
    others = 5  # values, assumptions, wells, pipes and more keys
    assert len(openpyxl.load_workbook(tmp_path / "a.xlsx").sheetnames) == others + 2
    read = wellmath.load(tmp_path / "a.xlsx").inputs
    assert read.pump_types == wellmath.load(tmp_path / "a.yaml").inputs.pump_types
    assert not read.warnings


def test_two_csv_tables_and_the_row_of_an_error(tmp_path):
    (tmp_path / "t.csv").write_text("name,motor_efficiency [%]\nA,84\n")
    rows = "type,flow [m3/h],head [m],efficiency [%]\nA,20,62,50\n,40,57,\nA,60,{},70\n"
    inputs = field(pump_types="t.csv", pump_curves="c.csv")
    (tmp_path / "c.csv").write_text(rows.format(47))
    pump = case(inputs, folder=tmp_path).inputs.wells[0].pumps[0]
    assert ([point.head for point in pump.curve.points], len(pump.efficiency_curve)) == ([62, 57, 47], 2)
    (tmp_path / "c.csv").write_text(rows.format(-47))
    with pytest.raises(InputError, match=r"c.csv:4, column 3.*points\[2\].head"):
        case(inputs, folder=tmp_path)
