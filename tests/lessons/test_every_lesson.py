"""What holds for each of the papers' notebooks."""

import ast
import re
from functools import cache

import nbformat
import papermill
import pytest

from tests.cases import NAMES, paper
from tests.lessons.running import cells_of, prose_of, run_lesson
from wellmath.files import shipped
from wellmath.report import Report
from wellmath.report.parameters import FILE_KEYS
from wellmath.schema import paths
from wellmath.study import finding, solving

pytestmark = pytest.mark.parametrize("study", NAMES)
as_published = cache(run_lesson)


def tags(cell):
    return cell.metadata.get("tags", [])


def parameters_of(study):
    return finding.named(study).paper.parameters


def computed_values(rows):
    return {row["id"]: row["computed"] for row in rows if row["computed"] is not None}


def test_it_gives_the_rows_that_the_general_solver_gives(study):
    run = as_published(study)
    ours = run.summary["ledger"]["entries"]
    solvers = Report(paper(study)).ledger.entries()
    assert run.summary["ledger"]["broken"] == []
    assert [(row["id"], row["status"], row["note"]) for row in ours] == [
        (row["id"], row["status"], row["note"]) for row in solvers
    ]
    assert computed_values(ours) == pytest.approx(computed_values(solvers), rel=1e-5)
    assert "The general solver agrees" in run.shown and "no longer" not in run.shown


def test_it_reaches_its_verdict_without_the_general_solver(study, monkeypatch):
    verdict = as_published(study).summary["verdict"]
    monkeypatch.setattr(solving, "solved", None)
    run = run_lesson(study, without_tag="cross-check")
    assert run.summary["ledger"]["broken"] == [] and run.summary["verdict"] == verdict


def test_only_drawings_come_from_the_studies(study):
    for cell in cells_of(study):
        if cell.cell_type == "code" and "cross-check" not in tags(cell):
            imports = [node for node in ast.walk(ast.parse(cell.source)) if isinstance(node, ast.ImportFrom)]
            names = [alias.name for node in imports if ".studies" in node.module for alias in node.names]
            assert [name for name in names if not name.startswith("draw_")] == []


def test_the_parameters_cell_the_study_and_the_file_have_the_same_values(study):
    listed = papermill.inspect_notebook(str(shipped.paper_notebook(study)))
    assert all(parameter["help"] for parameter in listed.values())
    defaults = {name: ast.literal_eval(listed[name]["default"]) for name in listed if name not in FILE_KEYS}
    assert len(defaults) >= 3
    assert defaults == {name: default for name, (_, default) in parameters_of(study).items()}
    inputs = paper(study).data["inputs"]
    for path, default in parameters_of(study).values():
        assert {str(paths.value_at(inputs, found)) for found in paths.expand(inputs, path)} == {str(default)}


def slightly_changed(value):
    if not isinstance(value, str):
        return value * 0.98
    number, _, unit = value.partition(" ")
    return f"{float(number) * 0.98 or 0.1:.6g} {unit}"


def test_each_parameter_changes_a_result_and_the_general_solver_still_agrees(study):
    def results(run):
        return run.shown.partition("Our symbols and the paper's")[2].partition("The general solver")[0]

    for name, (_, default) in parameters_of(study).items():
        run = run_lesson(study, **{name: slightly_changed(default)})
        assert results(run) != results(as_published(study)), name
        assert "The general solver agrees" in run.shown, name
        assert "no longer the paper's example" in run.shown and "whether it holds" not in run.shown, name


@pytest.mark.parametrize("language", ["en", "ru"])
def test_no_gap_is_left_in_the_text(study, language):
    shown = run_lesson(study, language=language).shown
    words = re.sub(r"\$\$.*?\$\$|\$.*?\$", "", shown, flags=re.DOTALL)
    assert not re.findall(r"\bnan\b|\bNone\b|\binf\b|\{\w+\}|&#123;\w+&#125;", words)


def test_it_is_a_lesson_with_short_cells_and_three_exercises(study):
    notebook = nbformat.read(shipped.paper_notebook(study), 4)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert max(len(cell.source.splitlines()) for cell in code) <= 40
    assert not any(cell.outputs for cell in code)
    assert re.findall(r"(?m)^\*\*(\d)\. ", prose_of(study).partition("## Exercises")[2]) == ["1", "2", "3"]


def test_russian_stands_only_in_the_papers_symbols_and_names(study):
    text = "".join(cell.source for cell in cells_of(study))
    assert not re.findall("[а-яё]{3,}", re.sub(r"\\text\{[^}]*\}", "", text))


def test_every_equation_of_the_paper_is_shown_with_its_number(study):
    """The counts are those of the papers."""
    count = {"energy-audit": 8, "two-column-wells": 11, "well-field": 7, "reagent-circulation": 9, "sand-removal": 20}
    numbers = " ".join(re.findall(r"\\tag\{(.*?)\}", as_published(study).shown))
    cited = " ".join(re.findall(r"conditions \((\d+)\)", prose_of(study)))
    assert set(map(int, re.findall(r"\d+", f"{numbers} {cited}"))) == set(range(1, count[study] + 1))
