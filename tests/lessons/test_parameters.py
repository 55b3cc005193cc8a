"""How papermill's parameters, the parameters cell and the parameter file reach a notebook."""

import re

import nbformat
import papermill
import pytest
import yaml
from papermill.exceptions import PapermillExecutionError

from tests.cases import paper
from tests.lessons.running import run_lesson
from tests.lessons.test_two_column_wells import by_hand
from wellmath import InputError
from wellmath.build.selection import outputs, summary
from wellmath.files import shipped

STUDY = "two-column-wells"
LESSON = shipped.paper_notebook(STUDY)
pytestmark = pytest.mark.usefixtures("warm_kernels")


def file_with(**inputs):
    data = yaml.safe_load(shipped.paper(STUDY).read_bytes())
    return data | {"inputs": data["inputs"] | inputs}


def executed(parameters, edit=None, notebook=LESSON):
    cells = nbformat.read(notebook, 4)
    for cell in cells.cells:
        cell.source = cell.source.replace(*edit) if edit else cell.source
    return papermill.execute_notebook(cells, None, parameters, progress_bar=False)


def text_of(notebook):
    return "\n".join(output.get("data", {}).get("text/markdown", "") for output in outputs(notebook))


EDITED = ('lift: str = "10 m"', 'lift: str = "20 m"')


@pytest.mark.parametrize(
    ("parameters", "edit", "lift", "origin"),
    [
        ({"lift": "30 m"}, None, 30, "papermill"),
        (file_with(lift="25 m"), None, 25, "the parameter file"),
        (file_with(lift="25 m") | {"lift": "30 m"}, EDITED, 30, "papermill"),
        (file_with(lift="25 m") | {"lift": "10 m"}, None, 10, "papermill"),
        (file_with(), EDITED, 20, "the `parameters` cell"),
    ],
    ids=["-p", "-f", "-p over the cell and -f", "-p with the default value", "the cell over -f"],
)
def test_the_value_shown_is_the_value_used(parameters, edit, lift, origin):
    notebook = executed(parameters, edit)
    computed = {row["id"]: row["computed"] for row in summary(notebook)["ledger"]["entries"]}
    assert computed["o1_flow"] == pytest.approx(by_hand(lift)[0])
    assert re.search(rf"`lift` \|.*\| {lift}\sm \| {origin}", text_of(notebook))
    assert ("no longer the paper's example" in text_of(notebook)) == (lift != 10)


def test_a_memorandum_takes_papermills_parameters_and_changes_over_a_file():
    edit = ("changes = {}", 'changes = {"static_depth": "12 m", "lift": "11 m"}')
    notebook = executed(file_with() | {"lift": "14 m"}, edit, shipped.notebook(STUDY))
    expected = paper(STUDY).changed({"inputs.lift": "14 m", "inputs.static_depth": "12 m"})
    assert expected.digest in text_of(notebook) and summary(notebook)["kind"] == "memo"


@pytest.mark.parametrize(
    ("parameters", "edit", "cause"),
    [
        ({"lift": 30}, None, "inputs.lift: needs a unit"),
        ({"lfit": "30 m"}, None, "-p lfit: this notebook has no such parameter; its parameters are static_depth, lift"),
        ({"lift": "90 m"}, None, "shut-off head"),
        ({}, ("lesson.equation(basics.BERNOULLI)", 'lesson.calculate(basics.AREA, d="3 kg")'), "d: "),
    ],
)
def test_bad_input_gives_one_short_message_that_names_the_users_cell(parameters, edit, cause):
    with pytest.raises(PapermillExecutionError) as caught:
        executed(parameters, edit)
    place, message = caught.value.traceback
    assert re.match(r"Cell In\[\d+\], line \d+: lesson", place) and cause in message


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"well_loss": "9000 s2/m5"}, "inputs.well_loss"),
        ({"schemes[1].riser.local_loss": 5}, r"inputs.schemes\[1\].riser.local_loss"),
        ({"schemes[1].operation[1].pumps": [2, 0]}, r"inputs.schemes\[1\].operation\[1\].pumps"),
    ],
)
def test_an_input_that_the_formulas_would_ignore_is_refused(change, key):
    case = paper(STUDY).changed({f"inputs.{path}": value for path, value in change.items()})
    with pytest.raises(InputError, match=f"{key}.*would ignore.*notebooks/{STUDY}.ipynb"):
        run_lesson(STUDY, inputs=case.data["inputs"])


def test_a_changed_input_that_has_no_parameter_is_used_and_listed():
    case = paper(STUDY).changed({"inputs.schemes[1].riser.length": "70 m"})
    run = run_lesson(STUDY, inputs=case.data["inputs"])
    assert "70\xa0m instead of 35\xa0m" in run.shown and "The general solver agrees" in run.shown
    assert run["ours"]["o4_flow"] < 0.0056


def test_the_papers_values_in_other_units_are_still_its_example():
    assert "whether it holds" in run_lesson(STUDY, lift="1000 cm", specific_capacity="48 m2/d").shown
