"""Which workbook's files a notebook or `wellmath reproduce` reads."""

import json
from pathlib import Path

import pytest

from tests.lessons.running import run_lesson
from tests.lessons.test_two_column_wells import by_hand
from wellmath import InputError
from wellmath.files import copies, shipped


@pytest.fixture
def workbook(cli, tmp_path):
    assert cli("copy", tmp_path / "mine")[0] == 0
    return tmp_path / "mine"


def replace_in(file, old, new):
    text = file.read_text("utf-8")
    assert old in text
    file.write_text(text.replace(old, new, 1), "utf-8")


@pytest.mark.parametrize("folder", [".", "notebooks", "notebooks/papers"])
def test_a_notebook_reads_the_file_of_its_own_workbook(workbook, monkeypatch, folder):
    replace_in(workbook / "params" / "papers" / "two-column-wells.yaml", "lift: 10 m", "lift: 30 m")
    monkeypatch.chdir(workbook / folder)
    run = run_lesson("two-column-wells")
    assert run["ours"]["o1_flow"] * 1000 == pytest.approx(by_hand(lift=30)[0])
    assert "no longer the paper's example" in run.shown


def test_a_deleted_file_is_not_replaced_by_the_installed_one(workbook, monkeypatch):
    (workbook / "params" / "papers" / "two-column-wells.yaml").unlink()
    monkeypatch.chdir(workbook)
    with pytest.raises(InputError, match=r"two-column-wells\.yaml"):
        run_lesson("two-column-wells")


def test_outside_a_workbook_and_for_a_users_own_file_nothing_is_redirected(workbook, monkeypatch):
    monkeypatch.chdir(workbook.parent)
    assert copies.in_workbook(shipped.design("well-field")) == shipped.design("well-field")
    monkeypatch.chdir(workbook)
    assert copies.in_workbook(Path("/study/example.yaml")) == Path("/study/example.yaml")


@pytest.mark.slow
@pytest.mark.usefixtures("warm_kernels")
def test_reproduce_in_a_workbook_builds_its_edited_notebooks(workbook, cli, monkeypatch):
    lesson = workbook / "notebooks" / "papers" / "two-column-wells.ipynb"
    replace_in(lesson, "Q: well_flow})\\n", "Q: well_flow}) + 20000 * well_flow**2\\n")
    monkeypatch.chdir(workbook)
    status, _, errors = cli("reproduce")
    assert status == 1, errors
    rows = json.loads((workbook / "reports" / "ledger.json").read_bytes())
    (flow,) = [row["computed"] for row in rows if row["id"] == "o1_flow"]
    assert flow == pytest.approx(by_hand(well_loss=0.02)[0])
    assert str(workbook) in errors and "o1_flow" in errors
