"""The parameter files of a workbook made by `wellmath copy`, which its notebooks read instead of the installed ones."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from wellmath.files import shipped

# The deepest notebooks are in notebooks/papers, two folders below the workbook's top.
MAX_DEPTH = 2
# On Windows a virtual environment puts a launcher between papermill and its kernel.
MAX_ANCESTORS = 3


def _papermill_notebooks() -> Iterator[Path]:
    """The notebook that papermill is running in this kernel. Papermill does not start a kernel in that folder."""
    import psutil

    with suppress(psutil.Error):
        for process in psutil.Process().parents()[:MAX_ANCESTORS]:
            arguments = process.cmdline()
            if not any(Path(word).stem == "papermill" for word in arguments[:3]):
                continue
            notebooks = [word for word in arguments if word.endswith(".ipynb")]
            # After --cwd, only the shell's variable still has the folder in which the command was typed.
            for start in (process.cwd(), os.environ.get("PWD", "")):
                if notebooks and Path(start, notebooks[0]).is_file():
                    yield Path(start, notebooks[0]).resolve()
                    return


def _is_workbook(folder: Path) -> bool:
    has_parameters = (folder / "params" / "papers").is_dir() or (folder / "params" / "designs").is_dir()
    return has_parameters and (folder / "notebooks").is_dir()


def workbook() -> Path:
    """Find the workbook that the running notebook, or else the current folder, belongs to.

    Returns
    -------
    Path
        The folder that holds `notebooks` and `params`. Outside any copy, it is that of the installed package.
    """
    starts = [notebook.parent for notebook in _papermill_notebooks()]
    for start in [*starts, Path.cwd()]:
        for folder in [start, *start.parents][: MAX_DEPTH + 1]:
            if _is_workbook(folder):
                return folder
    return shipped.ROOT


def in_workbook(file: Path) -> Path:
    """Find the workbook's own copy of a file that comes with the package.

    Parameters
    ----------
    file : Path
        A notebook or a parameter file, as the functions of `shipped` name it.

    Returns
    -------
    Path
        The same file in `workbook()`. It may have been deleted there: reading it then fails, which is safer than
        calculating with another file. A file that does not come with the package is returned unchanged.
    """
    if not any(file.is_relative_to(shipped.ROOT / folder) for folder in ("notebooks", "params")):
        return file
    return workbook() / file.relative_to(shipped.ROOT)
