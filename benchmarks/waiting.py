"""Where users wait: tolerances beside EPANET, and sweeps and start-up beside the first release."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tracemalloc
from pathlib import Path
from statistics import median

import numpy as np

import wellmath
from benchmarks import NAMES, fields
from benchmarks.solver import AGREEMENT, REPEATS, Epanet, seconds
from wellmath import units
from wellmath.epanet.export import export
from wellmath.explore.sampling import deviations

ROOT = Path(__file__).parent.parent
RELEASE = "6143ccc"
SAMPLES, POINTS, RELEASE_POINTS = 4096, 1000, 50
# Each range is wide enough to change which checks pass.
SWEEPS = {
    "energy-audit": ("inputs.wells[0].capacity_after", "2 m2/h..6 m2/h"),
    "two-column-wells": ("inputs.lift", "5 m..25 m"),
    "reagent-circulation": ("inputs.suction.diameter", "20 mm..45 mm"),
    "sand-removal": ("inputs.static_depth", "5 m..35 m"),
}


def released(folder: Path, commit: str = RELEASE) -> Path:
    archive = subprocess.check_output(["git", "archive", commit, "wellmath", "params"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / commit, filter="data")
    return folder / commit


def _python(tree: Path, *arguments: object) -> bytes:
    settings = os.environ | {"PYTHONPATH": str(tree), "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.check_output(
        [sys.executable, *map(str, arguments)], cwd=tree, env=settings, stderr=subprocess.DEVNULL
    )


def uncertainty(folder: Path) -> dict[str, float]:
    """Our time is the whole call. EPANET's is only the solving, on a model that is already open."""
    tolerances = [{"input": "wells.*.static_depth", "plus_minus": "3 m"}]
    case = fields.case(40, folder).changed({"inputs.tolerances": tolerances, "inputs.samples": SAMPLES})
    (folder / "field.inp").write_text(export(case.inputs, case.title)[0], encoding="utf-8")
    peer = Epanet(folder / "field.inp", [well.name for well in case.inputs.wells])
    (drawn,) = deviations(case.inputs.spreads(), SAMPLES, SAMPLES, 0)
    levels = (np.array([well.wellhead - well.static_depth for well in case.inputs.wells]) - 3 * drawn.T).tolist()
    theirs = np.percentile(units.to_si(np.sum(peer.solve(levels), axis=1), "L/s"), [5, 95])
    ours = wellmath.uncertainty(case).intervals["total_flow"]
    if not (gap := float(np.abs(theirs / [ours.low, ours.high] - 1).max())) < AGREEMENT:
        raise SystemExit(f"the intervals differ by {gap:.2%}, so the times would mean nothing")
    times = [(seconds(lambda: peer.solve(levels)), seconds(lambda: wellmath.uncertainty(case))) for _ in range(REPEATS)]
    peer.close()
    found = dict(zip(("peer_s", "our_s"), np.median(times, axis=0).tolist(), strict=True)) | {"largest_gap": gap}
    # Counts are raised to a power of two, so ten times becomes sixteen.
    for samples in (16 * SAMPLES, 256 * SAMPLES):
        more = case.changed({"inputs.samples": samples})
        found[f"samples_{samples}_s"] = seconds(lambda: wellmath.uncertainty(more))  # noqa: B023
        tracemalloc.start()
        wellmath.uncertainty(more)
        found[f"samples_{samples}_mb"] = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
    return found


def sweep(study: str, release: Path) -> dict[str, float]:
    """Seconds a point. The release takes the same for any number of them."""

    def timed(tree: Path, points: int, repeats: int) -> dict[str, float]:
        return dict(
            json.loads(_python(tree, ROOT / "benchmarks" / "sweep_once.py", study, *SWEEPS[study], points, repeats))
        )

    theirs, ours, more = timed(release, RELEASE_POINTS, 3), timed(ROOT, POINTS, 5), timed(ROOT, 10 * POINTS, 3)
    if min(theirs["feasible"], ours["feasible"]) < 0.95:
        raise SystemExit(f"{study}: too many points are infeasible for the times to mean anything")
    return {"peer_s": theirs["point_s"], "our_s": ours["point_s"], "ten_times_the_points_s": more["point_s"]}


def startup(release: Path) -> dict[str, float]:
    """`wellmath solve` on each shipped file, as a whole process. The times are means over all ten."""

    def timed(tree: Path, file: str) -> float:
        return seconds(lambda: _python(tree, "-m", "wellmath", "solve", file))

    pairs = []
    for file in (f"params/{kind}/{study}.yaml" for kind in ("papers", "designs") for study in NAMES):
        pairs.append(
            [median(side) for side in zip(*((timed(release, file), timed(ROOT, file)) for _ in range(3)), strict=True)]
        )
    peer_s, our_s = np.mean(pairs, axis=0).tolist()
    return {"peer_s": peer_s, "our_s": our_s, "least_ratio": min(peer / ours for peer, ours in pairs)}
