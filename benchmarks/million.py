"""Many eight-well scenarios in a process of their own, so that its peak memory is theirs."""

import json
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks import fields
from wellmath.hydraulics.network import Network
from wellmath.studies.well_field import field_of


def peak_bytes() -> int:
    # On Linux getrusage would report the peak of the parent that started this process.
    if (status := Path("/proc/self/status")).exists():
        return 1024 * int(status.read_text("ascii").partition("VmHWM:")[2].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        field = field_of(fields.case(8, Path(folder)).inputs)
    levels = np.random.default_rng(1).uniform(199, 206, (8, int(sys.argv[1])))
    started = time.perf_counter()
    flows = Network(field).solve(static_levels=levels).well_flow
    taken = time.perf_counter() - started
    print(json.dumps({"scenarios": flows.shape[1], "s": taken, "peak_mb": peak_bytes() / 1e6}))
