"""How far the local search for pumps falls short of trying every set."""

from pathlib import Path

import numpy as np

from benchmarks import fields
from wellmath.optimisation.dispatch import enumeration
from wellmath.optimisation.field_sets import pump_sets
from wellmath.optimisation.pump_sets import PumpSets

DEMAND_SHARES = (0.15, 0.3, 0.45, 0.6, 0.75)
BLOCK = 2**16


def _best_among(sets: PumpSets, among: np.ndarray, demands: list[float]) -> list[np.ndarray | None]:
    flow, energy = sets.assess(among)
    return enumeration.best_of(among, flow[:, None], energy[:, None], demands)


def _best_of_every_set(sets: PumpSets, pumps: int, demands: list[float]) -> list[np.ndarray | None]:
    """The sets are solved a block at a time, so that they fit in memory, and then the blocks' winners are compared."""
    winners = []
    for first in range(1, 2**pumps, BLOCK):
        block = enumeration.sets_numbered(np.arange(first, min(first + BLOCK, 2**pumps)), pumps)
        winners += [winner for winner in _best_among(sets, block, demands) if winner is not None]
    return _best_among(sets, np.column_stack(winners), demands)


def _specific_energy(sets: PumpSets, setting: np.ndarray | None) -> float:
    if setting is None:
        return np.inf
    _, energy = sets.assess(setting[:, None])
    return float(energy[0])


def gaps(pumps: int, seed: int, folder: Path) -> list[float]:
    """For each demand that can be met, the search's excess energy as a share; infinite if it finds no set."""
    case = fields.case(pumps, folder, seed).changed({"inputs.wells.*.max_drawdown": "20 m"})
    sets = pump_sets(case.inputs)
    full_flow = case.solve().results.total_flow
    demands = [share * full_flow for share in DEMAND_SHARES]
    excess = []
    for best, searched in zip(_best_of_every_set(sets, pumps, demands), sets.by_search(demands), strict=True):
        if best is not None:
            excess.append(_specific_energy(sets, searched) / _specific_energy(sets, best) - 1)
    return excess


def measure(folder: Path, sizes: tuple[int, ...], seeds: int) -> dict[str, float]:
    """The statistics of the gaps, over so many random fields with each of these numbers of pumps."""
    every_gap = []
    for pumps in sizes:
        for seed in range(seeds):
            every_gap += gaps(pumps, seed, folder)
    excess = np.array(every_gap)
    return {
        "cases": len(excess),
        "exact": int((excess < 1e-6).sum()),
        "mean_gap": float(excess.mean()),
        "largest_gap": float(excess.max()),
    }
