"""Running one notebook in a kernel that is always this interpreter, and that never outlives the run."""

import logging
import math
import os
import re
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from papermill.exceptions import PapermillExecutionError

from wellmath.build import relay
from wellmath.errors import BuildError, InputError
from wellmath.language import SPOKEN, phrase, tr

# A kernel picks its ports before it binds them, so another process can take one in between.
START_ATTEMPTS = 3
_STARTING = threading.Lock()

logging.getLogger("papermill").setLevel(logging.CRITICAL)


def read_notebook(path: Path) -> nbformat.NotebookNode:
    """Read a notebook in format version 4, or raise InputError."""
    try:
        return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except OSError as error:
        raise InputError(tr("{path}: cannot be read: {strerror}", path=path, strerror=error.strerror)) from None
    except Exception:  # nbformat passes on whatever its JSON and its converters raise
        raise InputError(tr("{path}: is not a Jupyter notebook", path=path)) from None


def _at_start(profiles: Path, module: str, function: str, *arguments: object) -> None:
    """Have the kernel make this call before the first cell."""
    startup = profiles / "profile_default" / "startup"
    startup.mkdir(parents=True, exist_ok=True)
    code = f"import {module}\n{module}.{function}(*{arguments!r})\n"
    (startup / f"{function}.py").write_text(code, encoding="utf-8")


class Run:
    """One execution, which any thread may stop."""

    def __init__(self, notebook: Path, parameters: dict[str, Any], timeout: float, study: Path | None = None) -> None:
        """`study` is the file of a user's study, which the notebook may then open by name."""
        self.notebook = notebook
        self.parameters = parameters
        self.timeout = timeout
        self.study = study
        self._process: Any = None
        self._relayed: Path | None = None
        self.stopped: str | None = None

    def progress(self) -> relay.Relayed | None:
        """Return the latest progress that the kernel has reported, if any."""
        return relay.received(self._relayed) if self._relayed else None

    def stop(self, reason: str = "") -> None:
        """Kill the kernel. The first `reason` given goes into the error that `execute` raises."""
        self.stopped = self.stopped or reason or tr("was interrupted")
        if self._process:
            self._process.kill()

    def execute(self) -> nbformat.NotebookNode:
        """Run the notebook and return it with its outputs. Raise BuildError, or the notebook's own InputError."""
        timer = threading.Timer(
            self.timeout,
            self.stop,
            [tr("timed out after {timeout} s; --timeout allows more", timeout=format(self.timeout, "g"))],
        )
        timer.daemon = True
        timer.start()
        try:
            for attempts_left in reversed(range(START_ATTEMPTS)):
                try:
                    return self._whole(self._attempt())
                except PapermillExecutionError as error:
                    cause = re.sub(r"\x1b\[[\d;]*m", "", f"{error.ename}: {error.evalue}")
                    if error.ename == "InputError":
                        raise InputError(error.evalue) from None
                    raise BuildError(
                        tr(
                            "{name} failed in code cell {exec_count}: {cause}",
                            name=self.notebook.name,
                            exec_count=error.exec_count,
                            cause=cause,
                        )
                    ) from None
                except (RuntimeError, TimeoutError) as error:
                    if self.stopped or "kernel_info" not in str(error) or not attempts_left:
                        raise BuildError(
                            self.notebook.name + " " + (self.stopped or tr("lost its kernel: {error}", error=error))
                        ) from None
            raise AssertionError("the last attempt returns or raises")
        finally:
            timer.cancel()

    def _whole(self, executed: nbformat.NotebookNode) -> nbformat.NotebookNode:
        """Return the notebook, or raise BuildError if a cell exited, which papermill takes for success."""
        for number, cell in enumerate((cell for cell in executed.cells if cell.cell_type == "code"), start=1):
            if any(output.get("ename") == "SystemExit" for output in cell.outputs):
                words = phrase("{name} exited in code cell {number}, so its report would not be whole")
                raise BuildError(tr(words, name=self.notebook.name, number=number))
        return executed

    def _attempt(self) -> nbformat.NotebookNode:
        notebook = read_notebook(self.notebook)
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
        with tempfile.TemporaryDirectory(prefix="wellmath-", ignore_cleanup_errors=True) as scratch:
            try:
                if self.stopped:
                    raise RuntimeError
                return papermill.execute_notebook(
                    notebook,
                    None,
                    self.parameters,
                    kernel_name="python3",
                    language="python",
                    progress_bar=False,
                    request_save_on_cell_execute=False,
                    autosave_cell_every=0,
                    kernel_manager_class=self._manager(Path(scratch)),
                    shutdown_kernel="immediate",
                    # Thousands of outputs take longer to arrive than the stock four seconds.
                    iopub_timeout=math.ceil(self.timeout),
                )
            finally:
                if self._process:
                    self._process.kill()
                    self._process.wait()

    def _manager(self, scratch: Path) -> type[AsyncKernelManager]:
        run = self
        # One thread each, since reports run side by side; and no start-up files of the user's.
        settings = {"OPENBLAS_NUM_THREADS": "1", "IPYTHONDIR": str(scratch), "PYTHONUTF8": "1"}
        settings = {name: value for name, value in os.environ.items() if name != "PYTHONSTARTUP"} | settings
        self._relayed = scratch / "progress.json"
        # Most of what a report makes lives to its end, so looking for garbage often is a waste.
        _at_start(scratch, "gc", "set_threshold", 200_000)
        _at_start(scratch, "wellmath.build.relay", "send", str(self._relayed), SPOKEN.get())
        if self.study:
            _at_start(scratch, "wellmath.study.finding", "offer", str(self.study))
            settings["PYTHONDONTWRITEBYTECODE"] = "1"
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]

        class OwnInterpreter(AsyncKernelManager):
            @property
            def kernel_spec(self) -> KernelSpec:
                return KernelSpec(argv=command, language="python", display_name="wellmath")

            async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
                self.connection_file = str(scratch / "kernel.json")
                options |= {"cwd": str(run.notebook.resolve().parent), "env": settings}
                with _STARTING:
                    await super().start_kernel(**options, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
                run._process = getattr(self.provisioner, "process", None)
                if run.stopped:
                    run.stop()

        return OwnInterpreter
