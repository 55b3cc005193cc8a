"""From the variables of a notebook's `parameters` cell to a validated case."""

import ast
import pathlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from wellmath.errors import InputError
from wellmath.files import copies, shipped
from wellmath.files.case import Case, load, validated
from wellmath.files.source import Source
from wellmath.language import phrase, speaking, tr
from wellmath.report.writer import Writer
from wellmath.study import finding
from wellmath.study.declaration import Study
from wellmath.text import Text

# The top-level keys of a parameter file, each of which `papermill -f` makes a variable.
FILE_KEYS = ("study", "title", "language", "inputs", "published")


def study_of(notebook_for: str | Study, of_the_file: str | None) -> Study:
    """Return the notebook's study. Raises InputError if the parameter file is for another study."""
    try:
        study = notebook_for if isinstance(notebook_for, Study) else finding.named(notebook_for)
        other = finding.named(of_the_file or study.name, study)
    except ValueError as error:
        raise InputError(f"study: {error}") from None
    if other.in_files != study.in_files:
        words = phrase("study: this notebook is for {notebook_for}, and the parameters are for {study}")
        raise InputError(tr(words, notebook_for=study.in_files, study=of_the_file))
    return study


def example_file(study: Study) -> pathlib.Path:
    """The file that a notebook reads when it is given no inputs."""
    return copies.in_workbook(study.paper.file if study.paper else study.example)


def starting_case(study: Study, title: Any, language: str, inputs: Any, published: Any) -> Case:
    """The case that papermill passed in, or without `inputs` the example."""
    if inputs is None:
        changes = {"language": language}
        if title:
            changes["title"] = title
        return load(example_file(study), changes, study=study)
    untitled = {language: Text("Calculation").render(language) for language in ("en", "ru")}
    data = {"study": study.in_files, "title": title or untitled, "language": language, "inputs": inputs}
    return validated(Source(data | {"published": published}, {(): "parameters"}), pathlib.Path(), study)


def say_which_file(report: Writer, file: pathlib.Path) -> None:
    """Name the file that the inputs were read from. It is only on the screen, since an exported report has no paths."""
    if file.is_relative_to(shipped.ROOT) and shipped.ROOT.name == "_shipped":
        words = Text(
            "The inputs were read from {file} in the installed package. To edit that file, make your own workbook "
            "with `wellmath copy FOLDER`.",
            file=file.relative_to(shipped.ROOT).as_posix(),
        )
    else:
        words = Text("The inputs were read from {file}.", file=pathlib.Path(*file.parts[-4:]).as_posix())
    report.say(words, screen_only=True)


def with_changes(case: Case, changes: Mapping[str, Any]) -> Case:
    """The case with other values at these paths below `inputs`. An error names the notebook's parameters."""
    if not changes:
        return case
    with speaking(case.language):
        blamed = replace(case, origin=tr("the notebook's parameters"))
    changed = blamed.changed({f"inputs.{path}": value for path, value in changes.items()})
    return replace(changed, origin=case.origin)


def _assignments(cell: str) -> dict[str, Any]:
    values = {}
    with suppress(SyntaxError):
        for statement in ast.parse(cell).body:
            if isinstance(statement, ast.Assign) and isinstance(statement.targets[0], ast.Name):
                with suppress(ValueError):
                    values[statement.targets[0].id] = ast.literal_eval(statement.value)
    return values


def passed_by_papermill() -> dict[str, Any]:
    """What `papermill -p` set, apart from the keys of a parameter file.

    Papermill only adds a cell of assignments, so that cell is looked up among those that the kernel has run.
    A variable alone could not tell a value that was passed from an equal default.
    """
    from IPython.core.getipython import get_ipython

    shell = get_ipython()
    if shell is None:
        return {}
    cells = [cell for cell in shell.user_ns.get("In", []) if cell.startswith("# Parameters\n")]
    passed = {}
    for name, value in _assignments(cells[-1] if cells else "").items():
        still_set = shell.user_ns.get(name) == value
        if still_set and name not in FILE_KEYS and not name.startswith("PAPERMILL_"):
            passed[name] = value
    return passed
