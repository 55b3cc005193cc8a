"""A survey's plan: its time at the size of a real intake, and its gain beside that of every set."""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch

import psutil

import wellmath
from benchmarks import fields
from benchmarks.waiting import ROOT
from wellmath.optimisation.upgrades import choosing

SURVEYS = ROOT / "tests" / "data" / "survey"
# The duties of the invented pump types, in m³/h and m.
DUTIES = ((30, 48), (40, 52), (50, 52), (60, 58), (75, 62))


@dataclass(frozen=True)
class _Run:
    seconds: float
    megabytes: float


def _pump_type(flow: int, head: int) -> dict[str, Any]:
    """A pump with a parabolic curve, whose efficiency is best, 77 %, at this flow (m³/h) and head (m)."""
    return {
        "name": f"{flow}-{head}",
        "curve": {"a": head / 3 / flow**2, "b": 0, "c": 4 * head / 3, "flow_unit": "m3/h"},
        "efficiency_curve": [
            {"flow": f"{quarters * flow / 4} m3/h", "efficiency": f"{77 * quarters * (8 - quarters) / 16} %"}
            for quarters in range(1, 8)
        ],
        "motor_efficiency": "85 %",
        "price": 3500 + flow * head / 2,
    }


def with_new_measures(wells: int) -> dict[str, Any]:
    """The survey of so many wells, with five invented types of pump and a price for a drive."""
    data: dict[str, Any] = json.loads((SURVEYS / f"wells-{wells}.yaml").read_text("utf-8"))
    data["inputs"]["repairs"].append({"measure": "drive", "cost": 3000})
    data["inputs"]["pump_types"] = [_pump_type(flow, head) for flow, head in DUTIES]
    return data


def _run_solve(tree: Path, file: Path) -> _Run:
    """The time and the peak memory of `wellmath solve`, with the package in `tree`."""
    started = time.perf_counter()
    process = psutil.Popen(
        [sys.executable, "-m", "wellmath", "solve", str(file)],
        cwd=tree,
        env=os.environ | {"PYTHONPATH": str(tree)},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    peak = 0
    while process.poll() is None:
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.01)
    if process.returncode > 1:
        raise SystemExit(f"{file.name} was not solved")
    return _Run(time.perf_counter() - started, peak / 1e6)


def survey(wells: int, folder: Path, release: Path | None) -> dict[str, float]:
    """The times of a survey with and without the new measures. An earlier `release` is timed only without them."""
    plain = SURVEYS / f"wells-{wells}.yaml"
    extended = fields.saved(with_new_measures(wells), folder / "more.yaml")
    commands = {"our": (ROOT, plain), "with_new_measures": (ROOT, extended)}
    if release:
        commands["peer"] = (release, plain)
    repeats = 5 if wells < 10 else 1
    runs = {}
    figures = {}
    for key, (tree, file) in commands.items():
        runs[key] = [_run_solve(tree, file) for _ in range(repeats)]
        figures[f"{key}_s"] = median(run.seconds for run in runs[key])
    figures["our_mb"] = runs["with_new_measures"][0].megabytes
    return figures


def _gain_of_paid_measures(case: wellmath.Case, max_enumerated: int) -> float:
    with patch.object(choosing, "MAX_ENUMERATED", max_enumerated):
        plan = case.solve().results.plan
    return plan.gain - case.inputs.prices.cost_of(plan.free) * plan.horizon / case.inputs.period


def against_every_set(folder: Path, budgets: tuple[int, ...] = (6000, 11_000, 16_000)) -> dict[str, float]:
    """The shortfall of the search in the gain of the paid measures, on six wells with types and drives."""
    gaps = []
    for budget in budgets:
        for tariff in (0.32, 0.8):
            data = with_new_measures(6)
            data["inputs"] |= {"budget": budget, "economics": {"tariff": tariff}}
            case = wellmath.load(fields.saved(data, folder / "few.yaml"))
            by_search = _gain_of_paid_measures(case, max_enumerated=0)
            by_enumeration = _gain_of_paid_measures(case, max_enumerated=10**7)
            gaps.append(1 - by_search / by_enumeration)
    return {"cases": len(gaps), "largest_gap": max(gaps)}
