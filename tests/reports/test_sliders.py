"""A slider gives what the file would give with that number typed into it."""

import nbformat
import pytest

from tests.cases import ROOT, design
from wellmath.files import shipped
from wellmath.files.case import validated
from wellmath.files.source import Source
from wellmath.report import Report, sliders, writer

PUMP = {"curve": {"a": 0.005, "b": 0, "c": 80, "flow_unit": "m3/h"}, "efficiency": "70 %"}
SIZED = {"length": "600 m", "size": "PE100 SDR17 160"}  # a bore of 141 mm


def field(outlet=None, well=None, pump=None, pipe=SIZED):
    well = {"static_level": "0 m"} | (well or {"specific_capacity": "10 m2/h"})
    inputs = (outlet or {"outlet": {"node": "T", "head": "40 m"}}) | {
        "wells": [{"name": "W", "node": "J", "pumps": [PUMP | (pump or {})]} | well],
        "pipes": [{"name": "M", "from": "J", "to": "T"} | pipe],
    }
    return validated(Source({"study": "well-field", "title": "A", "inputs": inputs}, {(): "a.yaml"}), ROOT)


def steps(*drawdowns):
    return {"step_test": [{"flow": f"{30 * at} m3/h", "drawdown": f"{s} m"} for at, s in enumerate(drawdowns, 1)]}


def gauge(pressure):
    return {"outlet": {"node": "T", "pressure": pressure, "elevation": "5 m"}}


def outlets(head):
    return {"outlets": [{"node": "T", "head": head}]}


@pytest.fixture
def screen(monkeypatch):
    said, boxes = [], []
    monkeypatch.setattr(writer, "_display", lambda data, marks: said.append(next(iter(data.values()))))
    monkeypatch.setattr(sliders, "display", boxes.append)
    return said, boxes


PLASTIC = {"length": "600 m", "diameter": "100 mm", "material": "plastic"}
STEEL = {"length": "600 m", "hazen_williams": 120}


@pytest.mark.parametrize(
    ("asked", "given", "position", "typed"),
    [
        ("pipes[0].diameter", {}, 100, {"pipe": PLASTIC}),
        ("pipes[0].diameter", {"pipe": STEEL | {"size": "159x4.5"}}, 99, {"pipe": STEEL | {"diameter": "99 mm"}}),
        ("pipes[0].diameter", {"pipe": {"segments": [SIZED]}}, 100, {"pipe": PLASTIC}),
        ("outlet.head", {"outlet": gauge("3 bar")}, 20, {"outlet": gauge("20 m")}),
        ("outlet.head", {"outlet": outlets("0 m")}, 4, {"outlet": outlets("4 m")}),
        ("wells[0].specific_capacity", {"well": steps(3, 7, 12)}, 150, {"well": steps(4.5, 10.5, 18)}),
        ("wells[0].static_depth", {}, -3, {"well": {"static_level": "-3 m", "specific_capacity": "10 m2/h"}}),
        ("wells[0].pumps[0].speed", {"pump": {"frequency": "48 Hz"}}, 45, {"pump": {"speed": "90 %"}}),
        ("wells[0].pumps[0].frequency", {"pump": {"speed": "48 Hz"}}, 45, {"pump": {"speed": "90 %"}}),
        ("wells[0].pumps[0].frequency", {"pump": {"speed": "95 %"}}, 90, {"pump": {"frequency": "45 Hz"}}),
    ],
)
def test_however_the_file_gives_the_number(asked, given, position, typed, screen):
    drawn, case = [], field(**given)
    Report(case).sliders(lambda moved: drawn.append(moved.results.total_flow), asked)
    screen[1][0].children[0].value = position
    assert drawn == pytest.approx([case.solve().results.total_flow, field(**typed).solve().results.total_flow])


def test_a_number_that_the_file_lacks_is_named(screen):
    Report(field()).sliders(print, "budget")
    assert "No slider for budget" in screen[0][0] and not screen[1]


def test_an_impossible_position_is_explained(screen):
    report = Report(field(pipe={"length": "9 m", "diameter": "100 mm", "roughness": "15 mm"}))
    report.sliders(lambda moved: None, "pipes[0].diameter")
    screen[1][0].children[0].value = 60
    assert "over a fifth of the bore" in screen[0][-1]


@pytest.mark.parametrize("name", ["sized", *sorted(file.stem for file in (ROOT / "params/designs").glob("*.yaml"))])
def test_each_notebooks_sliders_move_a_design(name, screen):
    (said, boxes), case = screen, field() if name == "sized" else design(name)
    cells = [cell for cell in nbformat.read(shipped.notebook_for(case), 4).cells if cell.cell_type == "code"]
    scope = {}
    for cell in cells[:5]:
        exec(cell.source, scope)
    exec(cells[-1].source, scope | {"report": Report(case)})
    *controls, _ = boxes[0].children
    assert len(controls) == 3
    for control in controls:
        said.clear()
        control.value -= 5 * control.step
        assert any("<svg" in part for part in said), (control.description, said)
