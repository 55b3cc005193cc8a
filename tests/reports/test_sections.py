"""Reports of cases unlike the examples, run in this process."""

import nbformat
import numpy as np
import pytest

import wellmath
from benchmarks.fields import looped_field
from tests.cases import NAMES, changed, design, paper, saved, three_wells, verdict
from tests.notebooks import shown
from wellmath.equations import basics
from wellmath.files import shipped
from wellmath.report import charts, open_report, sliders, writer

ONE_WELL = {"wells": [three_wells().data["inputs"]["wells"][0] | {"node": "plant"}], "pipes": []}
PLACES = {
    f"wells__{index}__{axis}": f"{(index + 1) * (90 if axis == 'x' else 40)} m" for index in range(3) for axis in "xy"
}
NODES = [
    {"name": name, "x": f"{90 * i} m", "y": f"{i * i * 9} m", "elevation": "240 m"}
    for i, name in enumerate(["plant", "n1", "n2", "n3"])
]
AQUIFER = {"aquifer": {"transmissivity": "300 m2/d", "radius_of_influence": "600 m"}, "wells__0__interference": 1}
NO_TOLERANCES = {"tolerances": []}
DEEPER = {f"rigs__0__{line}__length": "60 m" for line in ("supply", "jetting", "slurry")} | {
    "rigs__0__well_depth": "55 m"
}
UNUSUAL = {
    "one well and no pipes": (three_wells, ONE_WELL, "from its 1 well."),
    "surveyed, with Thiem": (
        three_wells,
        PLACES | AQUIFER | {"nodes": NODES, "wells__0__pumps__0__speed": 0.95},
        "The other wells add",
    ),
    "a closed pipe": (
        three_wells,
        {"pipes__p2__closed": "yes", "pipes__p3__closed": "yes", "wells__1__pumps__*__running": "no"},
        "closed",
    ),
    "a demand out of reach": (
        lambda: design("well-field"),
        {"demand__0__flow": "900 m3/h", "economics": None},
        "no set fits",
    ),
    "no pipes to audit": (
        lambda: design("energy-audit"),
        NO_TOLERANCES | {"pipes": [], "longest_payback": "1 month"},
        "No measure passes",
    ),
    "no wells to regenerate": (
        lambda: paper("energy-audit"),
        {"wells__0__capacity_after": None, "pipes__0__local_loss": 4, "assumptions": []},
        "replace pipe",
    ),
    "no scheme passes": (lambda: design("two-column-wells"), {"max_drawdown": "2 m"}, "No scheme passes"),
    "many wells": (
        lambda: design("two-column-wells"),
        {"schemes__1__wells": 6, "schemes__1__columns": 3},
        "local search",
    ),
    "no bore helps": (
        lambda: design("reagent-circulation"),
        NO_TOLERANCES | {"pump_height": "7 m"},
        "No suction bore is enough",
    ),
    "a reagent too dense to lift": (
        lambda: verdict("reagent-dense"),
        {"well__specific_capacity": "2 m2/h"},
        "cannot pump the reagent out",
    ),
    "a measure that loses energy": (lambda: verdict("audit-fixed"), {}, "No measure passes"),
    "a shared main": (lambda: verdict("audit-shared"), {"longest_payback": None}, "at most"),
    "a saddle at another speed": (lambda: verdict("saddle-curve"), {"wells__0__pumps__0__speed": 0.95}, "PCHIP"),
    "only the cautious test fails": (lambda: design("sand-removal"), DEEPER, "does lift the water"),
    "a thick reagent": (
        lambda: paper("reagent-circulation"),
        {"reagent__viscosity": "40 cSt"},
        "Describe the pipes by roughness",
    ),
    "a shut valve and a weak pump": (
        lambda: design("sand-removal"),
        {"jetting__valve_open": "no", "rigs__0__pump__curve": {"duty": {"flow": "1 L/s", "head": "12 m"}}},
        "no depth below the water",
    ),
}


@pytest.mark.parametrize("name", UNUSUAL)
def test_unusual_cases(name, monkeypatch):
    base, changes, words = UNUSUAL[name]
    assert words in shown(changed(base(), **changes), monkeypatch)


def test_the_map_of_forty_wells_labels_every_well_and_no_labels_overlap(monkeypatch, tmp_path):
    maps, finish = [], charts.finish

    def measured(figure):
        picture, labels = finish(figure), figure.axes[0].texts
        if any(label.get_text().startswith("W1\n") for label in labels):
            maps.append({(label.get_text(), *label.xy): label.get_window_extent().extents for label in labels})
        return picture

    monkeypatch.setattr(charts, "finish", measured)
    shown(wellmath.load(saved(looped_field(40), tmp_path / "forty.yaml")), monkeypatch)
    (labels,) = maps
    boxes = np.array(list(labels.values()))
    assert sum(words.startswith("W") for words, *_ in labels) == 40
    assert ((boxes[:, None, :2] < boxes[None, :, 2:]) & (boxes[:, None, 2:] > boxes[None, :, :2])).all(
        axis=2
    ).sum() == len(boxes)


def test_given_inputs_the_papers_file_is_not_opened(monkeypatch):
    monkeypatch.setattr(shipped, "paper", None)
    assert not open_report("well-field", inputs=three_wells().data["inputs"]).paper


def test_another_studys_file_is_refused():
    with pytest.raises(wellmath.InputError, match="this notebook is for well-field"):
        open_report("well-field", study="energy-audit")


@pytest.mark.parametrize("study", NAMES)
def test_a_notebooks_numbers_are_the_papers_and_its_sliders_redraw(study, monkeypatch):
    parts, boxes, scope = [], [], {}
    monkeypatch.setattr(writer, "_display", lambda data, marks: parts.append(next(iter(data.values()))))
    monkeypatch.setattr(sliders, "display", boxes.append)
    cells = [cell.source for cell in nbformat.read(shipped.notebook(study), 4).cells if cell.cell_type == "code"]
    for source in (*cells[:5], cells[-1]):
        exec(source, scope)
    assert scope["report"].paper and scope["report"].ledger.holds
    *controls, _ = boxes[0].children
    assert len(controls) == 3
    for control in controls:
        before = parts[-4:]
        control.value -= 5 * control.step
        assert parts[-4:] != before and "Checks" in parts[-1] and any("<svg" in part for part in parts[-5:])


def test_other_numbers_in_the_example_make_a_memorandum():
    report = open_report("two-column-wells", example={"lift": "12 m"})
    assert report.inputs.lift == 12 and not report.paper
    assert report.calculate(basics.DRAWDOWN, Q="36 м³/ч", eta=1, q="3 m2/h") == pytest.approx(12)


def test_the_survey_notebooks_numbers_are_the_shipped_files():
    cells = [one.source for one in nbformat.read(shipped.notebook("energy-survey"), 4).cells if one.cell_type == "code"]
    exec("\n".join(cells[:5]), scope := {})
    assert scope["report"].case.digest == design("energy-survey").digest
