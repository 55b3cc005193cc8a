"""From a notebook's parameters to a report with its title."""

import datetime
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from wellmath.equations.replacing import Replacing
from wellmath.report import parameters
from wellmath.report.markup import markdown
from wellmath.report.report import Report
from wellmath.report.tables import column
from wellmath.schema.common import Document
from wellmath.schema.model import keys
from wellmath.study.declaration import Study
from wellmath.text import Text


def open_report(
    notebook_for: str | Study,
    *,
    study: str | None = None,
    title: Any = None,
    language: str = "en",
    inputs: dict[str, Any] | None = None,
    published: dict[str, Any] | None = None,
    example: dict[str, Any] | None = None,
    replacing: Replacing | None = None,
    changes: dict[str, Any] | None = None,
    **equations: Any,
) -> Report:
    """Validate the inputs, solve the study and show the report's title.

    Parameters
    ----------
    notebook_for : str or Study
        The study that this notebook reports on.
    study, title, language, inputs, published
        The keys of a parameter file. Without `inputs`, the paper's example is read, or else the study's own. In a
        workbook made by `wellmath copy`, it is read from that workbook.
    example : dict, optional
        Values to put into the example, by their paths below `inputs`. They are not used if `inputs` is given.
    replacing : dict, optional
        Equations to use in place of the package's, as for `Case.solve`.
    changes : dict, optional
        Values to put into the inputs, wherever those come from. If this is given, even empty, each name passed with
        `papermill -p` is taken as one more change.
    **equations
        The short form of `replacing`, as for `Case.solve`.

    Returns
    -------
    Report
        The solved case. If `example` or `changes` alter a paper's inputs, it is a memorandum.
    """
    declared = parameters.study_of(notebook_for, study)
    case = parameters.starting_case(declared, title, language, inputs, published)
    values = dict(example or {}) if inputs is None else {}
    if changes is not None:
        values |= changes | parameters.passed_by_papermill()
    if values:
        changed = parameters.with_changes(case, values)
        if changed.digest != case.digest:
            case = replace(changed, published=None)
    if replacing:
        equations["replacing"] = replacing
    report = Report(case, **equations)
    report.show(f"# {markdown(case.title, case.language)}", summary=report.summary())
    if report.paper:
        report.say(Text("A recomputation of: {source}", source=declared.source), style="citation")
    else:
        _title_block(report)
    if inputs is None:
        parameters.say_which_file(report, parameters.example_file(declared))
    return report


def _title_block(report: Report) -> None:
    cells: dict[str, list[object]] = {
        name: [Text("**{label}**", label=key.label), getattr(report.inputs.document, name)]
        for name, key in keys(Document).items()
    }
    if re.fullmatch(r"\d{4}-\d\d-\d\d", report.inputs.document.date):
        with suppress(ValueError):
            cells["date"][1] = datetime.date.fromisoformat(report.inputs.document.date)
    signature = [Text("**Signature**"), ""]
    rows = [
        cells["project"] + cells["number"],
        cells["site"] + cells["revision"],
        [Text("**Document**"), Text("Design memorandum"), *cells["date"]],
        cells["prepared_by"] + signature,
        cells["checked_by"] + signature,
    ]
    report.table(None, [column("")] * 4, rows, style="title-block")
