"""A kernel's progress reaches the command through a file, since whatever a kernel prints would enter the report."""

import json
import threading
import time
from contextlib import suppress
from pathlib import Path

from wellmath import progress

PAUSE = 0.25  # seconds
Relayed = tuple[str, int, int | None]


def send(file: str, language: str) -> None:
    """Start writing the kernel's progress to `file`. The kernel calls this as it starts."""
    latest = progress.Latest()
    progress.listen_everywhere(latest)
    threading.Thread(target=_keep_writing, args=(latest, Path(file), language), daemon=True).start()


def _keep_writing(latest: progress.Latest, file: Path, language: str) -> None:
    written = None
    draft = file.with_suffix(".part")
    while True:
        time.sleep(PAUSE)
        step = latest.step
        if step is written:
            continue
        with suppress(OSError):  # Windows refuses while the file is being read; the next round will do
            draft.write_text(json.dumps([step.what.render(language), step.done, step.total] if step else None))
            draft.replace(file)
            written = step


def received(file: Path) -> Relayed | None:
    """Return the current step's name, the count done and the total; or None if no step is under way."""
    try:
        what, done, total = json.loads(file.read_text(encoding="utf-8"))
    except (OSError, TypeError, ValueError):  # nothing has been told yet, or the step is over
        return None
    return what, done, total
