"""What a command says on stderr while it works, so that stdout holds only the result."""

import math
import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from wellmath import progress
from wellmath.text import Text

# In seconds.
QUIET_START = 2.0
TICK = 0.2
BETWEEN_LINES = 5.0
HEARTBEAT = 10.0


class _Stderr:
    """Lines that stay, and under them one that is overwritten. Spaces wipe it: old Windows consoles know no codes."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._width = 0

    def _write(self, words: str, width: int) -> None:
        with self._lock:
            wipe = "\r" + " " * self._width + "\r" if self._width else ""
            self._width = width
            sys.stderr.write(wipe + words)
            sys.stderr.flush()

    def say(self, words: str) -> None:
        self._write(words + "\n", 0)

    def overwrite(self, words: str) -> None:
        # A line that wraps cannot be wiped. The count is at its end.
        words = words[-max(1, shutil.get_terminal_size().columns - 1) :]
        self._write(words, len(words))


_STDERR = _Stderr()
say = _STDERR.say


def _line(step: progress.Step | None) -> str:
    if step is None:
        return ""
    if step.total is None:
        return Text("{what}: {done}", what=step.what, done=step.done).render(step.language)
    return Text("{what}: {done} of {total}", what=step.what, done=step.done, total=step.total).render(step.language)


def _show(latest: progress.Latest, finished: threading.Event, started: float, idle: str) -> None:
    """Show the latest progress until `finished` is set: in place on a terminal, and otherwise as occasional lines."""
    on_terminal = sys.stderr.isatty()
    shown = ""
    last = -math.inf
    while not finished.wait(TICK):
        now = time.monotonic()
        if now - started < QUIET_START:
            continue
        line = _line(latest.step)
        if on_terminal:
            line = line or idle
            if line or shown:
                _STDERR.overwrite(line)
        elif line and line != shown and now - last >= BETWEEN_LINES:
            say(line)
        elif (line or idle) and now - max(last, started) >= HEARTBEAT:
            say(line or idle)
        else:
            continue
        shown, last = line, now
    if on_terminal and shown:
        _STDERR.overwrite("")


@contextmanager
def showing_progress(started: float, idle: str = "") -> Iterator[None]:
    """Show the progress of the enclosed work on stderr.

    `started` is when the command started, by the monotonic clock. `idle` is shown while no steps are being counted.
    """
    latest = progress.Latest()
    finished = threading.Event()
    thread = threading.Thread(target=_show, args=(latest, finished, started, idle), daemon=True)
    thread.start()
    try:
        with progress.listening(latest):
            yield
    finally:
        finished.set()
        thread.join()
