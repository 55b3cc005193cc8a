"""Building reports side by side."""

import os
import time
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat

from wellmath.build import stamps
from wellmath.build.kernel import Run
from wellmath.errors import WellmathError
from wellmath.files.writing import publish
from wellmath.language import SPOKEN, tr
from wellmath.progress import tell
from wellmath.study.declaration import Study
from wellmath.text import Text

HEARTBEAT = 15  # seconds of silence before saying what is still running


@dataclass(frozen=True)
class Job:
    """One notebook run, written as `name` with each suffix of `formats`.

    If `index` is the relative path of a page, the HTML report links back to that page.
    """

    name: str
    origin: str
    notebook: Path
    parameters: dict[str, Any]
    folder: Path
    formats: Sequence[str]
    sources: Collection[Path] = ()
    study: Study | None = None
    index: str = ""

    @property
    def files(self) -> list[Path]:
        return [self.folder / f"{self.name}.{suffix}" for suffix in self.formats]


def _can_be_up_to_date(job: Job) -> bool:
    """A study's notebooks read only the inputs that they are given. Any other notebook may read anything."""
    if not job.study or not job.parameters.get("inputs"):
        return False
    notebooks = [job.study.notebook]
    if job.study.paper and job.study.paper.notebook:
        notebooks.append(job.study.paper.notebook)
    return job.notebook.resolve() in [notebook.resolve() for notebook in notebooks]


def _build(job: Job, run: Run, force: bool, say: Callable[[str], None], language: str) -> dict[str, Any]:
    """Run a job's notebook and write its files, unless they are up to date. Return the report's summary."""
    SPOKEN.set(job.parameters.get("language", language))
    stamp_file = stamps.path(job.folder, job.name)
    built_from = stamps.fingerprint(job.notebook, job.parameters, job.study.code if job.study else (), job.index)
    if _can_be_up_to_date(job) and not force:
        last_summary = stamps.current_summary(stamp_file, built_from, job.files)
        if last_summary is not None:
            say(tr("{name}: up to date", name=job.name))
            return last_summary
    say(tr("{name}: running {name2}", name=job.name, name2=job.notebook.name))
    started = time.monotonic()
    executed = run.execute()

    from wellmath.build.exporters import rendered
    from wellmath.build.listings import in_its_language
    from wellmath.build.selection import first_picture, summary

    folder = job.notebook.resolve().parent
    warnings: list[str] = []
    contents = rendered(executed, job.formats, job.name, folder, warnings, job.index)
    if "ipynb" in job.formats:
        contents["ipynb"] = nbformat.writes(in_its_language(executed)).encode()
    files = {file: contents[suffix] for suffix, file in zip(job.formats, job.files, strict=True)}
    if run.stopped:
        return {}
    for words in dict.fromkeys(warnings):
        say(tr("{name}: warning: {words}", name=job.name, words=words))
    new_summary = summary(executed) | {"picture": first_picture(executed)}
    publish(files | {stamp_file: stamps.stamp(built_from, files, new_summary)})
    say(
        tr(
            "{name}: wrote {names} ({started} s)",
            name=job.name,
            names=", ".join(map(str, files)),
            started=format(time.monotonic() - started, ".0f"),
        )
    )
    return new_summary


def _passed_on(jobs: Sequence[Job], runs: Sequence[Run]) -> bool:
    """Pass on the progress of the first kernel that reports any, and return whether there was one."""
    for job, run in zip(jobs, runs, strict=True):
        step = run.progress()
        if step:
            what, done, total = step
            tell(Text("{name}: {what}", name=job.name, what=what), done, total)
            return True
    tell(Text("{name}", name=""), 0, 0)  # whatever was told before is over
    return False


def build(
    jobs: Sequence[Job], *, workers: int | None, timeout: float, force: bool, say: Callable[[str], None]
) -> list[dict[str, Any] | WellmathError]:
    """Build the reports in parallel. One failure does not stop the others.

    Parameters
    ----------
    jobs : sequence of Job
        The reports to build.
    workers : int or None
        How many to build at once. None is one more than the number of cores, up to 8.
    timeout : float
        The time allowed for each notebook, s.
    force : bool
        Whether to rebuild the reports that are up to date too.
    say : callable
        Receives each line of progress.

    Returns
    -------
    list
        For each job in order, the summary of its report or the error that stopped it.
    """
    runs = [Run(job.notebook, job.parameters, timeout, job.study.loaded_from if job.study else None) for job in jobs]
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    # One more than the cores, since a kernel idles while it starts and stops.
    pool = ThreadPoolExecutor(workers or min(cores + 1, 8))
    try:
        # The caller's context is not copied: after running a notebook it has an event loop, which threads cannot share.
        futures = {
            pool.submit(_build, job, run, force, say, SPOKEN.get()): job for job, run in zip(jobs, runs, strict=True)
        }
        waiting = set(futures)
        last_message_time = time.monotonic()
        while waiting:
            # Short waits, because on Windows Ctrl-C does not interrupt one.
            done, waiting = wait(waiting, 0.5, FIRST_COMPLETED)
            if _passed_on(jobs, runs):
                last_message_time = time.monotonic()
            elif not done and time.monotonic() - last_message_time > HEARTBEAT:
                say(
                    tr(
                        "still working on {names}",
                        names=", ".join(job.name for future, job in futures.items() if future.running()),
                    )
                )
                last_message_time = time.monotonic()
        return [_result(future, job) for future, job in futures.items()]
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for run in runs:
            run.stop()
        pool.shutdown()


def _result(future: Future[dict[str, Any]], job: Job) -> dict[str, Any] | WellmathError:
    try:
        return future.result()
    except WellmathError as error:
        return type(error)(f"{job.origin}: {error}")
