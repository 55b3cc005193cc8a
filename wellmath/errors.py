"""What can go wrong, and the exit status of each."""

import sysconfig
import traceback
from pathlib import Path
from types import TracebackType

from wellmath.language import SPOKEN, tr
from wellmath.text import Text


def _is_installed(filename: str) -> bool:
    """Whether the code belongs to Python, to a library or to wellmath."""
    folders = [Path(__file__).parent, Path(sysconfig.get_path("stdlib"))]
    file = Path(filename)
    generated = filename.startswith(("<frozen", "<lambdify", "<string"))
    return generated or "site-packages" in file.parts or any(file.is_relative_to(folder) for folder in folders)


def _users_line(trace: TracebackType | None) -> list[str]:
    """The place and the text of the innermost line that is in the user's own cell or file."""
    from IPython.core.getipython import get_ipython

    frames = [frame for frame in traceback.extract_tb(trace) if not _is_installed(frame.filename)]
    if not frames:
        return []
    frame = frames[-1]
    shell = get_ipython()
    cell = shell.compile.format_code_name(frame.filename) if shell else None
    if cell:
        place = tr("Cell {cell}, line {line}", cell=cell[1], line=frame.lineno)
    else:
        place = tr("{file}, line {line}", file=frame.filename, line=frame.lineno)
    return [f"{place}: {frame.line}"]


class WellmathError(Exception):
    """The base of all wellmath's errors. Its message is meant for the user, so Jupyter shows it without a traceback.

    Attributes
    ----------
    exit_status : int
        The status with which the command exits.
    """

    exit_status = 3

    def _render_traceback_(self) -> list[str]:
        """What Jupyter shows in place of a traceback: the user's own line that led here, and the message."""
        return [*_users_line(self.__traceback__), f"{type(self).__name__}: {self}"]


class InputError(WellmathError):
    """Invalid input. The command exits with status 2.

    Parameters
    ----------
    *problems : str
        The lines of the message. Each names a file, a key and a cause.
    """

    exit_status = 2

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


class ReplacementError(InputError):
    """An equation cannot be replaced in the way that was asked for."""


class NoSolutionError(WellmathError):
    """Valid input that describes an installation with no operating point. A sweep marks such a point infeasible.

    Parameters
    ----------
    reason : Text
        Why there is no solution.
    place : str, optional
        The file that the inputs came from, which starts the message.
    """

    def __init__(self, reason: Text, place: str = "") -> None:
        super().__init__(": ".join(filter(None, (place, reason.render(SPOKEN.get())))))
        self.reason = reason


class NotConvergedError(NoSolutionError):
    """An iteration failed, in at least one of its scenarios."""


class BuildError(WellmathError):
    """A notebook failed, timed out or could not be typeset."""
