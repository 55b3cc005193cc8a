"""How far the local search for pumps falls short of trying every set."""

from pathlib import Path

import numpy as np

from benchmarks import fields
from wellmath.optimisation.dispatch import enumeration
from wellmath.optimisation.field_sets import pump_sets

DEMAND_SHARES = (0.15, 0.3, 0.45, 0.6, 0.75)
BLOCK = 2**16


def gaps(pumps: int, seed: int, folder: Path) -> list[float]:
    """For each demand that can be met, the search's excess energy as a share; infinite if it finds no set."""
    case = fields.case(pumps, folder, seed).changed({"inputs.wells.*.max_drawdown": "20 m"})
    sets = pump_sets(case.inputs)
    demands = [share * case.solve().results.total_flow for share in DEMAND_SHARES]
    searched = sets.by_search(demands)
    # Every set, a block at a time so that they fit in memory; then the best of each block's best.
    blocks = (np.arange(first, min(first + BLOCK, 2**pumps)) for first in range(1, 2**pumps, BLOCK))

    def best(among: np.ndarray) -> list[np.ndarray | None]:
        flow, energy = sets.assess(among)
        return enumeration.best_of(among, flow[:, None], energy[:, None], demands)

    winners = (best((numbers >> np.arange(pumps)[:, None] & 1).astype(bool)) for numbers in blocks)
    exact = best(np.column_stack([one for block in winners for one in block if one is not None]))

    def energy(chosen: np.ndarray | None) -> float:
        return np.inf if chosen is None else float(sets.assess(chosen[:, None])[1][0])

    return [
        energy(found) / energy(least) - 1 for least, found in zip(exact, searched, strict=True) if least is not None
    ]


def measure(folder: Path, sizes: tuple[int, ...], seeds: int) -> dict[str, float]:
    found = np.array([gap for pumps in sizes for seed in range(seeds) for gap in gaps(pumps, seed, folder)])
    return {
        "cases": len(found),
        "exact": int((found < 1e-6).sum()),
        "mean_gap": float(found.mean()),
        "largest_gap": float(found.max()),
    }
