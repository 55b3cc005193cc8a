"""A survey's plan: its time at the size of a real intake, and its gain beside that of every set."""

import json
import os
import subprocess
import sys
import time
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


def with_new_measures(wells: int) -> dict[str, Any]:
    """With five invented types of pump, and a price for a drive."""
    data: dict[str, Any] = json.loads((SURVEYS / f"wells-{wells}.yaml").read_text("utf-8"))
    data["inputs"]["repairs"].append({"measure": "drive", "cost": 3000})
    data["inputs"]["pump_types"] = [
        {
            "name": f"{flow}-{head}",
            "curve": {"a": head / 3 / flow**2, "b": 0, "c": 4 * head / 3, "flow_unit": "m3/h"},
            "efficiency_curve": [
                {"flow": f"{x * flow / 4} m3/h", "efficiency": f"{77 * x * (8 - x) / 16} %"} for x in range(1, 8)
            ],
            "motor_efficiency": "85 %",
            "price": 3500 + flow * head / 2,
        }
        for flow, head in ((30, 48), (40, 52), (50, 52), (60, 58), (75, 62))
    ]
    return data


def _command(tree: Path, file: Path) -> tuple[float, float]:
    """The seconds and megabytes of `wellmath solve`."""
    started, settings = time.perf_counter(), os.environ | {"PYTHONPATH": str(tree)}
    quiet: Any = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = psutil.Popen([sys.executable, "-m", "wellmath", "solve", str(file)], cwd=tree, env=settings, **quiet)
    most = 0
    while process.poll() is None:
        most = max(most, process.memory_info().rss)
        time.sleep(0.01)
    if process.returncode > 1:
        raise SystemExit(f"{file.name} was not solved")
    return time.perf_counter() - started, most / 1e6


def survey(wells: int, folder: Path, release: Path | None) -> dict[str, float]:
    """The release has only the file as it is."""
    plain, more = SURVEYS / f"wells-{wells}.yaml", fields.saved(with_new_measures(wells), folder / "more.yaml")
    repeats = 5 if wells < 10 else 1
    runs = {
        key: [_command(ROOT, file) for _ in range(repeats)]
        for key, file in (("our", plain), ("with_new_measures", more))
    }
    if release:
        runs["peer"] = [_command(release, plain) for _ in range(repeats)]
    found = {f"{key}_s": median(taken for taken, _ in own) for key, own in runs.items()}
    return found | {"our_mb": runs["with_new_measures"][0][1]}


def against_every_set(folder: Path, budgets: tuple[int, ...] = (6000, 11_000, 16_000)) -> dict[str, float]:
    """The shortfall of the search in the gain of the paid measures, on six wells with types and drives."""
    gaps = []
    for budget in budgets:
        for tariff in (0.32, 0.8):
            data = with_new_measures(6)
            data["inputs"] |= {"budget": budget, "economics": {"tariff": tariff}}
            case, gains = wellmath.load(fields.saved(data, folder / "few.yaml")), []
            for most in (0, 10**7):
                with patch.object(choosing, "MAX_ENUMERATED", most):
                    plan = case.solve().results.plan
                gains.append(plan.gain - case.inputs.prices.cost_of(plan.free) * plan.horizon / case.inputs.period)
            gaps.append(1 - gains[0] / gains[1])
    return {"cases": len(gaps), "largest_gap": max(gaps)}
