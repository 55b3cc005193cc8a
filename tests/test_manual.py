"""The commands and the code that the manual shows are run, page by page, in a copy of the shipped files."""

import re
import shlex
import subprocess
from pathlib import Path

import nbformat
import pytest

from tests.cases import ROOT, command
from tests.reports.reading import text_of
from wellmath.cli import parse

PAGES = [*sorted(ROOT.glob("README*.md")), *sorted((ROOT / "docs").glob("*.md"))]
TUTORIAL = ROOT / "docs" / "extending.md"
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
# Installing is covered by test_installed.py, and JupyterLab waits for a person.
NOT_RUN = ("python -m pip install", "python -m venv", "jupyter lab")


def edit(diff):
    """A block that starts with `--- file` is made in that file."""
    head, *lines = diff.splitlines(keepends=True)
    file = Path(head.removeprefix("---").strip())
    old, new = ("".join(line[1:] for line in lines if line[0] in kept) for kept in (" -", " +"))
    assert file.read_text("utf-8").count(old) == 1, old
    file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")


def add_cell(file, source):
    notebook = nbformat.read(file, 4)
    notebook.cells.insert(-1, nbformat.v4.new_code_cell(source))
    nbformat.write(notebook, file)


def run(line, cli):
    program, *arguments = shlex.split(line, comments=True)
    if arguments[:1] == ["reproduce"]:  # test_documents.py runs it in both languages
        assert parse(arguments).command == "reproduce"
    elif program == "wellmath":
        status, _, errors = cli(*arguments)
        assert status == 0, f"{line}: {errors}"
    elif program == "make":
        assert subprocess.run(["make", "--dry-run", *arguments], cwd=ROOT, capture_output=True).returncode == 0
    elif not line.startswith(NOT_RUN):
        module = arguments.pop(0) if program == "jupyter" else program
        assert command(*arguments, module=module).returncode == 0, line


def follow(page, cli):
    scope = {}
    for language, block in re.findall(r"(?ms)^```(sh|python|diff)\n(.*?)^```", page.read_text("utf-8")):
        if language == "diff":
            edit(block)
        elif notebook := re.match(r"# (\S+\.ipynb)\n", block):
            add_cell(notebook[1], block)
        elif language == "python":
            exec(block, scope)
        else:
            for line in re.findall(r"(?m)^[^#\n].*", block.replace("\\\n", " ")):
                run(line, cli)
    scope.clear()


@pytest.mark.parametrize("page", [page for page in PAGES if page != TUTORIAL], ids=lambda page: page.name)
@pytest.mark.usefixtures("warm_kernels")
def test_what_the_page_shows_works(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("copy", ".")[0] == 0
    follow(page, cli)


@pytest.mark.usefixtures("warm_kernels")
def test_the_tutorial_ends_with_the_readers_own_pdf(cli, tmp_path, monkeypatch):
    """The air, by hand: 9810 × 0.01 × 33 W over 0.3 × 101 325 Pa × ln(1 + 9810 × 39 / 101 325) is 245 m³/h."""
    monkeypatch.chdir(tmp_path)
    follow(TUTORIAL, cli)
    words = " ".join(text_of(Path("reports/my-well.pdf")).split())
    assert "Air needed" in words and "245 m³/h" in words and "All checks pass" in words
    assert Path("reports/example-sweep.csv").read_text("utf-8").count("the air inlet is above the water") == 2
    assert command("-q", "airlift", module="pytest").returncode == 0


@each_page
def test_links(page):
    targets = re.findall(r"\]\((?!https:|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
