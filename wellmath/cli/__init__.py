"""The `wellmath` command. Nothing heavy is imported until a command runs."""

import io
import signal
import sys
import threading
import time
from argparse import Namespace
from collections.abc import Sequence
from importlib import import_module

from wellmath.cli.arguments import language_in, parse
from wellmath.errors import WellmathError
from wellmath.language import speaking, tr

__all__ = ["main"]

INTERRUPTED = 130
MAX_LINES = 200


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a `wellmath` command.

    Parameters
    ----------
    arguments : sequence of str, optional
        The words after `wellmath`, such as `["solve", "field.yaml"]`. By default they are the process's own.

    Returns
    -------
    int
        The exit status: 0 for success, 1 for a failed check under `--strict`, 2 for invalid input, 3 for another
        failure such as a case with no solution, and 130 after an interruption.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = sys.argv[1:] if arguments is None else arguments
    with speaking(language_in(arguments)):
        return _run(parse(arguments))


def _run(options: Namespace) -> int:
    options.started = time.monotonic()
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        module = import_module(f"wellmath.cli.{options.module}")
        command = getattr(module, options.command)
        return int(command(options))
    except WellmathError as error:
        lines = str(error).splitlines()
        shown = lines[:MAX_LINES]
        if len(lines) > MAX_LINES:
            shown.append(tr("and {count} more", count=len(lines) - MAX_LINES))
        print("\n".join(shown), file=sys.stderr)
        return error.exit_status
    except KeyboardInterrupt:
        print(tr("interrupted; earlier reports are as they were"), file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        return 0
