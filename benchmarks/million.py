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

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        field = field_of(fields.case(8, Path(folder)).inputs)
    levels = np.random.default_rng(1).uniform(199, 206, (8, int(sys.argv[1])))
    started = time.perf_counter()
    flows = Network(field).solve(static_levels=levels).well_flow
    taken = time.perf_counter() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(json.dumps({"scenarios": flows.shape[1], "s": taken, "peak_mb": peak / 1e6}))
