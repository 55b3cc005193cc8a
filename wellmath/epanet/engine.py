"""EPANET in a process of its own, where a crash or a runaway harms nothing."""

import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from wellmath.epanet.listing import Listing
from wellmath.errors import InputError, WellmathError
from wellmath.language import tr

MAX_SECONDS = 20
MAX_MEGABYTES = 1000
CHILD = Path(__file__).with_name("child.py")


def _processes(child: subprocess.Popen[bytes]) -> list[psutil.Process]:
    """Return the child's process, with its children on Windows, where an environment's python.exe is a launcher."""
    process = psutil.Process(child.pid)
    return [*process.children(recursive=True), process] if os.name == "nt" else [process]


def _ends_within_limits(child: subprocess.Popen[bytes]) -> bool:
    """Wait for the child. Kill it, and return False, if it takes too much time or memory."""
    deadline = time.monotonic() + MAX_SECONDS
    try:
        while child.poll() is None:
            with suppress(psutil.Error):  # it has just ended
                if sum(process.memory_info().rss for process in _processes(child)) > MAX_MEGABYTES * 2**20:
                    return False
            if time.monotonic() > deadline:
                return False
            time.sleep(0.005)
        return True
    finally:
        if child.poll() is None:
            with suppress(psutil.Error):
                for process in _processes(child):
                    process.kill()
        child.wait()


def _run(folder: Path, model: Path) -> None:
    """Run the child in `folder`, with fixed file names, since EPANET cannot open every path on Windows."""
    with (folder / "errors.txt").open("wb") as errors:
        child = subprocess.Popen(
            [sys.executable, "-P", str(CHILD)], cwd=folder, stdin=subprocess.DEVNULL, stdout=errors, stderr=errors
        )
        if not _ends_within_limits(child):
            words = tr(
                "{path}: EPANET was stopped at the limit of {seconds} s or {megabytes} MB",
                path=model,
                seconds=MAX_SECONDS,
                megabytes=MAX_MEGABYTES,
            )
            raise InputError(words)
    output = (folder / "errors.txt").read_text("utf-8", "replace")
    if "Traceback" in output and "MemoryError" not in output:
        command = "pip uninstall -y owa-epanet epanet-plus; pip install epanet-plus"
        cause = output.splitlines()[-1]
        raise WellmathError(
            tr("EPANET's toolkit fails ({cause}); reinstall it: {command}", cause=cause, command=command)
        )
    if child.returncode:
        raise InputError(tr("{path}: EPANET crashed on this model", path=model))


def time_zero(listing: Listing) -> dict[str, Any]:
    """Solve a model at time zero, and return `child.Project.state`, in the model's own names and units.

    Raises
    ------
    InputError
        If EPANET refuses the model, cannot balance it, crashes, or passes the limit of time or memory.
    """
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "model.inp").write_bytes(listing.text.encode("ascii"))
        _run(folder, listing.path)
        state: dict[str, Any] = json.loads((folder / "state.json").read_bytes())
        if "error" in state:
            raise listing.errors((folder / "report.txt").read_text("ascii", "replace"), state["error"])
    if not state["balanced"]:
        raise InputError(tr("{path}: EPANET finds no balanced state at time zero", path=listing.path))
    for element in (*state["nodes"], *state["links"]):
        element["name"] = listing.restored(element["name"])
    return state
