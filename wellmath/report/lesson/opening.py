"""From the `parameters` cell of a paper's notebook to its inputs, with a table of the values that are used."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from wellmath.errors import InputError
from wellmath.files.case import Case, load
from wellmath.language import phrase, speaking, tr
from wellmath.report import parameters
from wellmath.report.lesson.differences import Difference, differences
from wellmath.report.lesson.lesson import Lesson
from wellmath.report.markup import markdown
from wellmath.report.sections.basis import label_of
from wellmath.report.tables import column
from wellmath.schema import paths
from wellmath.schema.common import Inputs
from wellmath.schema.model import Path, keys
from wellmath.schema.values import Choice, Measure
from wellmath.study.declaration import Paper, Study
from wellmath.text import Text, as_typed, first_few, joined

MAX_LISTED = 6
FROM_PAPERMILL = Text("papermill `-p`")
FROM_CELL = Text("the `parameters` cell")
FROM_FILE = Text("the parameter file")


def open_lesson(notebook_for: str | Study, variables: Mapping[str, Any]) -> Lesson:
    """Read the inputs of a paper's notebook, and show its title and the values that it will use. Nothing is solved.

    A value passed with `papermill -p` comes first, then a value edited in the `parameters` cell, and then the
    parameter file: the one passed with `papermill -f`, or else the paper's file in the notebook's own workbook.

    Parameters
    ----------
    notebook_for : str or Study
        The study whose paper the notebook follows.
    variables : mapping
        The notebook's `globals()`, which hold the variables of its `parameters` cell.

    Returns
    -------
    Lesson
        The inputs in SI units, and the means to write the report.

    Raises
    ------
    InputError
        If a value is invalid, or if the inputs describe another kind of installation than the paper's.
    """
    study = parameters.study_of(notebook_for, variables.get("study"))
    if study.paper is None:
        raise InputError(tr("the study {name} has no paper; use open_report", name=study.name))
    title, language, inputs, published = (variables.get(key) for key in parameters.FILE_KEYS[1:])
    from_file = parameters.starting_case(study, title, language or "en", inputs, published)
    with speaking(from_file.language):
        overrides = _overrides(study, study.paper, variables)
        changes = {_path_of(name, study.paper): value for name, (value, _) in overrides.items()}
        case = parameters.with_changes(from_file, changes)
        papers_case = _papers_case(study, study.paper, case)
        changed = list(differences(case.inputs, papers_case.inputs))
        _require_papers_installation(case, changed)
    case = replace(case, published=case.published or papers_case.published)
    lesson = Lesson(case, [_described(case.inputs, difference) for difference in changed])
    heading = markdown(case.title, case.language)
    # The notebook has a title of its own, so this becomes a heading only in the exported report.
    lesson.show(f"**{heading}**", in_body={"markdown": f"# {heading}", "style": ""}, summary=lesson.opening_summary())
    lesson.say(Text("A recomputation of: {source}", source=study.source), style="citation")
    lesson.warn_of_changes(screen_only=True)
    if inputs is None:
        parameters.say_which_file(lesson, parameters.example_file(study))
    _table_of_values(lesson, study.paper, {name: origin for name, (_, origin) in overrides.items()})
    return lesson


def _path_of(name: str, paper: Paper) -> str:
    """A name that the `parameters` cell lacks is a top-level key of the inputs."""
    return paper.parameters[name][0] if name in paper.parameters else name


def _overrides(study: Study, paper: Paper, variables: Mapping[str, Any]) -> dict[str, tuple[Any, Text]]:
    """Each value that takes the place of the file's, with where it comes from."""
    overrides = {}
    for name, (_, default) in paper.parameters.items():
        if variables.get(name, default) != default:
            overrides[name] = variables[name], FROM_CELL
    for name, value in parameters.passed_by_papermill().items():
        if name in paper.parameters or name in keys(study.inputs):
            overrides[name] = value, FROM_PAPERMILL
        elif name not in variables.get("__annotations__", {}):  # one that the reader has added to the cell is theirs
            words = phrase("-p {name}: this notebook has no such parameter; its parameters are {names}")
            raise InputError(tr(words, name=name, names=", ".join([*paper.parameters, "language"])))
    return overrides


def _papers_case(study: Study, paper: Paper, case: Case) -> Case:
    """The example as published. In a checkout the reader edits the shipped file, so the main inputs are reset."""
    defaults = {f"inputs.{path}": default for path, default in paper.parameters.values()}
    return load(paper.file, {"language": case.language} | defaults, study=study)


def _require_papers_installation(case: Case, changed: list[Difference]) -> None:
    structural = [f"inputs.{paths.spelt(difference.path)}" for difference in changed if difference.structural]
    if structural:
        words = phrase(
            "{origin}: {keys}: this notebook calculates the paper's installation with other numbers, and its formulas "
            "would ignore this change. For another installation, use notebooks/{study}.ipynb or `wellmath run FILE`"
        )
        listed = ", ".join(map(str, first_few(structural, MAX_LISTED)))
        raise InputError(tr(words, origin=case.origin, keys=listed, study=case.study))


def _shown(inputs: Inputs, path: Path, value: Any) -> object:
    key = paths.key_at(type(inputs), path)
    if key and isinstance(key.kind, Measure):
        return as_typed(value, key.kind.unit)
    if key and isinstance(key.kind, Choice):
        return key.kind.options[value]
    return value


def _described(inputs: Inputs, difference: Difference) -> Text:
    return Text(
        "{label}: {given} instead of {in_paper}",
        label=label_of(inputs, difference.path),
        given=_shown(inputs, difference.path, difference.given),
        in_paper=_shown(inputs, difference.path, difference.in_paper),
    )


def _table_of_values(lesson: Lesson, paper: Paper, origins: Mapping[str, Text]) -> None:
    rows = []
    for name in dict.fromkeys([*paper.parameters, *origins]):
        places = paths.expand(lesson.inputs, _path_of(name, paper))
        values = {}
        for path in places:
            value = paths.value_at(lesson.inputs, path)
            values[repr(value)] = _shown(lesson.inputs, path, value)
        # Where a parameter sets the same key of several items, its label names none of them.
        label = label_of(lesson.inputs, places[0]) if len(places) == 1 else _key_label(lesson.inputs, places[0])
        rows.append([Text(f"`{name}`"), label, joined(list(values.values()), "; "), origins.get(name, FROM_FILE)])
    columns = [column("Parameter"), column("Meaning"), column("Value used"), column("Taken from")]
    lesson.table(Text("The main inputs of this calculation"), columns, rows)


def _key_label(inputs: Inputs, path: Path) -> object:
    key = paths.key_at(type(inputs), path)
    return key.label if key else paths.spelt(path)
