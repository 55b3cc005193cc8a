"""Whole reports: beside the stock commands, and as the field grows."""

import json
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import nbformat
import psutil

from benchmarks import NAMES, fields
from wellmath.build.selection import summary
from wellmath.files import shipped

REPEATS = 3


def run(*commands: list[str | Path]) -> tuple[float, float]:
    """Seconds for the commands in sequence, and the peak memory in MB of any one with its children."""
    started, peak = time.perf_counter(), 0
    for command in commands:
        process = psutil.Popen(
            [sys.executable, "-m", *map(str, command)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in (process, *process.children(recursive=True))))
            with suppress(psutil.TimeoutExpired):
                process.wait(0.25)
        if process.wait():
            raise SystemExit(f"failed: {command}")
    return time.perf_counter() - started, peak / 1e6


def against_stock(folder: Path) -> dict[str, float]:
    """We write HTML and PDF; the stock commands only HTML."""
    stock: list[list[str | Path]] = []
    for study in NAMES:
        executed = folder / f"{study}.ipynb"
        stock += [
            ["papermill", shipped.paper_notebook(study), executed, "-f", shipped.paper(study)],
            ["nbconvert", "--to", "html", executed],
        ]
    ours: list[str | Path] = ["wellmath", "reproduce", "--force", "--out", folder / "ours"]
    run(*stock, ours)
    ledgers = (summary(nbformat.read(folder / f"{study}.ipynb", 4))["ledger"]["entries"] for study in NAMES)
    if [entry for ledger in ledgers for entry in ledger] != json.loads((folder / "ours" / "ledger.json").read_bytes()):
        raise SystemExit("the two routes give different ledgers")
    times = [(run(*stock)[0], run(ours)[0]) for _ in range(REPEATS)]
    peer_s, our_s = (median(side) for side in zip(*times, strict=True))
    return {"peer_s": peer_s, "our_s": our_s, "nothing_changed_s": run([part for part in ours if part != "--force"])[0]}


def growth(folder: Path) -> dict[str, float]:
    found = {}
    for wells in (40, 400):
        file = fields.saved(fields.looped_field(wells), folder / f"field-{wells}.yaml")
        found[f"wells_{wells}_s"], found[f"wells_{wells}_mb"] = run(
            ["wellmath", "run", file, "--force", "--out", folder]
        )
    return found
