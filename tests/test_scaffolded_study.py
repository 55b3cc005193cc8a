"""A study made by `wellmath scaffold`: a wrongly declared key, and a paper to compare with."""

import runpy

import pytest
from IPython.core.interactiveshell import InteractiveShell

import wellmath

LAST_KEY = '= entry("Drawdown allowed")\n'
PAPER = """
    paper=Paper(HERE / "paper.yaml", lambda well, results, printed: {"head": results["head"]}),
"""
PUBLISHED = """published:
  conclusion: The head is {head}.
  values:
    - {id: head, label: Head of the pump, source: page 2, printed: "33.0", unit: m}
"""


@pytest.fixture
def study(cli, tmp_path):
    assert cli("scaffold", tmp_path / "lift")[0] == 0
    return tmp_path / "lift" / "study.py"


def with_key(study, annotation):
    """Adds a key to the study's inputs, and returns the number of its line."""
    declaration = f'    wells: {annotation} = entry("Wells", 1)'
    code = study.read_text("utf-8").replace("Amount, Check,", "Amount, Check, Choice, Count,")
    code = code.replace(LAST_KEY, f"{LAST_KEY}{declaration}\n")
    study.write_text(code, "utf-8")
    return code.splitlines().index(declaration) + 1


@pytest.mark.parametrize(
    ("annotation", "advice"),
    [
        ("Count", "Annotated[int, Count(1, 100)]"),
        ("Count | None", "Annotated[int, Count(1, 100)]"),
        ("list[Count]", "Annotated[int, Count(1, 100)]"),
        ("Annotated[int, Count]", "Annotated[int, Count(1, 100)]"),
        ("Annotated[float, Measure] | None", 'Annotated[float, Measure("m", 0, 100)]'),
        ("Choice", "Annotated[str, Choice({"),
    ],
)
def test_a_kind_without_its_arguments(study, cli, annotation, advice):
    line = with_key(study, annotation)
    status, _, errors = cli("solve", study.parent / "example.yaml", "--study", study.parent)
    assert status == 2 and f"study.py:{line}: The key 'wells'" in errors and advice in errors
    assert errors.count(".py:") == len(errors.splitlines()) == 1
    with pytest.raises(wellmath.WellmathError, match=f"^study.py:{line}: The key 'wells'"):
        runpy.run_path(str(study))


def test_the_advice_works(study):
    with_key(study, "Annotated[int, Count(1, 100)]")
    assert wellmath.load(study.parent / "example.yaml", {"inputs.wells": 3}, study=study).inputs.wells == 3


def test_a_kind_without_its_arguments_in_a_cell(capsys):
    cell = "from wellmath.study import Count, Inputs\n\nclass Field(Inputs):\n    wells: Count\n"
    try:
        InteractiveShell.instance().run_cell(cell)
    finally:
        InteractiveShell.clear_instance()
    shown = capsys.readouterr().out
    assert "Line 4 of this cell: The key 'wells'" in shown and "model.py" not in shown


@pytest.mark.usefixtures("warm_kernels")
def test_a_paper_file_shows_its_comparison(study, cli, tmp_path):
    """The head is 1.1 × (12 + 36 / 4 + 9) = 33 m."""
    code = study.read_text("utf-8").replace("Outcome, Study,", "Outcome, Paper, Study,")
    study.write_text(code.replace("    answer=answer,\n", f"    answer=answer,{PAPER}"), "utf-8")
    paper = study.parent / "paper.yaml"
    paper.write_text((study.parent / "example.yaml").read_text("utf-8") + PUBLISHED, "utf-8")
    status, _, errors = cli("run", paper, "--study", study.parent, "--format", "html", "--out", tmp_path)
    assert status == 0, errors
    page = " ".join((tmp_path / "paper.html").read_text("utf-8").split())
    assert "The head is 33" in page and "Head of the pump" in page and "page 2" in page
    assert "Design memorandum" not in page
