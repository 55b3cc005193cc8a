"""The commands `reproduce` and `run`, which build reports from notebooks."""

import json
import os
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from wellmath.build.jobs import Job, build
from wellmath.build.kernel import read_notebook
from wellmath.build.overview import of_a_run, overview
from wellmath.build.typesetting import source_date
from wellmath.cli.common import load_case, own_study
from wellmath.cli.status import say, showing_progress
from wellmath.errors import InputError, WellmathError
from wellmath.files import copies, shipped, translating
from wellmath.files.writing import publish
from wellmath.language import tr
from wellmath.study import finding
from wellmath.study.declaration import Paper
from wellmath.study.scope import WITHOUT_SEARCHES

INDEX = "index.html"


def _job(file: Path, options: Namespace, formats: Sequence[str]) -> Job:
    """Return the job for a notebook or a parameter file. Bad input is refused here, before any kernel starts."""
    if file.suffix.lower() == ".ipynb":
        read_notebook(file)
        if options.set or options.notebook:
            raise InputError(
                tr(
                    "{file}: --set and --notebook go with a parameter file: wellmath run FILE.yaml --notebook {file}",
                    file=file,
                )
            )
        parameters = {"language": options.lang} if options.lang else {}
        return Job(file.stem, str(file), file, parameters, options.out, formats, study=own_study(options))
    case = load_case(file, options)
    with showing_progress(options.started):
        case.solve(scope=WITHOUT_SEARCHES)
    notebook = getattr(options, "notebook", None) or case.declared.notebook
    if not any("parameters" in cell.metadata.get("tags", []) for cell in read_notebook(notebook).cells):
        raise InputError(
            tr("{notebook}: has no cell tagged 'parameters', so it would ignore {file}", notebook=notebook, file=file)
        )
    return Job(
        file.stem,
        str(file),
        notebook,
        case.data | {"study": case.study, "language": case.language},
        options.out,
        formats,
        case.files,
        case.declared,
    )


def _jobs(files: Sequence[Path], options: Namespace, formats: Sequence[str]) -> list[Job]:
    source_date()
    jobs = []
    problems: list[str] = []
    named: dict[str, Path] = {}
    for file in dict.fromkeys(files):
        first = named.setdefault(file.stem.casefold(), file)
        if first != file:
            problems.append(
                tr(
                    "{file}: its report would overwrite that of {first}; rename one, or use another --out",
                    file=file,
                    first=first,
                )
            )
        try:
            jobs.append(_job(file, options, formats))
        except InputError as error:
            problems += error.problems
    _refuse_overwriting(jobs, problems)
    return jobs


def _refuse_overwriting(jobs: Sequence[Job], problems: list[str]) -> None:
    """Raises InputError for any output that would replace an input, together with the `problems` found before."""
    written = {os.path.realpath(out) for job in jobs for out in job.files}
    sources = []
    for job in jobs:
        sources.append(job.notebook)
        sources.extend(sorted(job.sources))
    for source in dict.fromkeys(sources):
        if os.path.realpath(source) in written:
            problems.append(
                tr("{notebook}: would be overwritten by its own output; use another --out", notebook=source)
            )
    if problems:
        raise InputError(*problems)


def _build(jobs: Sequence[Job], options: Namespace) -> tuple[dict[str, Any], int]:
    """The summaries of the reports that were built, and the exit status."""
    summaries = {}
    status = 0
    with showing_progress(options.started):
        results = build(jobs, workers=options.jobs, timeout=options.timeout, force=options.force, say=say)
    for job, result in zip(jobs, results, strict=True):
        if isinstance(result, WellmathError):
            say(str(result))
            status = max(status, result.exit_status)
            continue
        summaries[job.name] = result
        ledger = result.get("ledger") or {}
        broken = ledger.get("broken")
        if broken:
            say(
                tr(
                    "{origin}: these numbers are no longer those recorded for the paper: {names}",
                    origin=job.origin,
                    names=", ".join(broken),
                )
            )
            status = max(status, 1)
        if options.command == "run":
            for failure in result.get("failed", []):
                say(tr("{origin}: check failed: {failure}", origin=job.origin, failure=failure))
                status = max(status, int(options.strict))
    return summaries, status


def run(options: Namespace) -> int:
    """Build a report from each file, and a summary page if there are several. Return the exit status."""
    jobs = _jobs(options.files, options, options.format)
    summaries, status = _build(jobs, options)
    if len(jobs) > 1 and summaries:
        names = {job.name: summaries.get(job.name) for job in jobs}
        taken = {name.casefold() for name in names}
        free = "summary"
        while free in taken:
            free += "_"
        page = options.out / f"{free}.html"
        language = options.lang or next(iter(summaries.values())).get("language", "en")
        publish({page: of_a_run(names, options.format, language)})
        say(tr("open {out}", out=page))
    return status


def _paper_job(paper: Paper, options: Namespace) -> Job:
    """A paper's notebook with its parameter file, both from the user's workbook if the command is run in one."""
    assert paper.notebook
    file = _copy_or_installed(paper.file)
    case = load_case(file, options)
    notebook = _copy_or_installed(paper.notebook)
    if notebook != paper.notebook and _same_as_shipped(notebook, paper.notebook):
        notebook = paper.notebook  # which can be translated, and can be up to date
    parameters = case.data | {"study": case.study, "language": case.language}
    formats = ("html", "pdf", "ipynb")
    return Job(file.stem, str(file), notebook, parameters, options.out, formats, case.files, case.declared, INDEX)


def _copy_or_installed(installed: Path) -> Path:
    """A workbook may lack a file: one copied by an earlier release has no notebooks/papers."""
    copy = copies.in_workbook(installed)
    if copy.exists():
        return copy
    say(tr("{file} is missing, so the installed file is used", file=copy))
    return installed


def _same_as_shipped(copy: Path, original: Path) -> bool:
    """Whether the cells of a copied notebook are unedited, in whichever language it was copied."""
    cells = [cell.source for cell in read_notebook(copy).cells]
    for language in ("en", "ru"):
        unedited = json.loads(translating.notebook(original.read_bytes(), language))
        if cells == ["".join(cell["source"]) for cell in unedited["cells"]]:
            return True
    return False


def reproduce(options: Namespace) -> int:
    """Build every paper's report, the index and the comparison with the papers. Return the exit status."""
    source_date()
    workbook = copies.workbook()
    if workbook != shipped.ROOT:
        say(tr("using the notebooks and parameter files of the workbook in {folder}", folder=workbook))
    jobs = [_paper_job(study.paper, options) for study in finding.ours() if study.paper and study.paper.notebook]
    _refuse_overwriting(jobs, [])
    # The longest first, so that no core is left waiting for it at the end.
    summaries, status = _build(jobs[::-1], options)
    if len(summaries) == len(jobs):
        language = jobs[0].parameters["language"]
        publish(overview({job.name: summaries[job.name] for job in jobs}, language, options.out))
        say(tr("open {out}", out=options.out / INDEX))
    return status
