"""The choice of pumps and speeds, beside scipy's optimiser driving EPANET."""

import warnings
from functools import lru_cache
from pathlib import Path
from statistics import median
from typing import Any

import epanet
import numpy as np
from scipy.optimize import minimize

import wellmath
from benchmarks import fields, toolkit
from benchmarks.solver import Epanet, seconds
from wellmath.epanet.export import export
from wellmath.optimisation.field_sets import pump_sets

SHARES = (0.35, 0.55, 0.75)
MAX_DRAWDOWN, MIN_FLOW, MOTOR, DRIVE, SLOWEST = 16.0, 15 / 3600, 0.85, 0.97, 0.6
# The peer stops once so many more pumps have been stopped to no gain.
PATIENCE = 2
SMALL = 10
STATUS, SETTING, WARM, READ = toolkit.INITSTATUS, toolkit.INITSETTING, toolkit.NOSAVE, (toolkit.FLOW, toolkit.HEADLOSS)


def driven(wells: int, folder: Path, seed: int = 0) -> wellmath.Case:
    """Each pump has a drive, and an efficiency that is best between 45 and 65 m³/h."""
    data, random = fields.looped_field(wells, seed), np.random.default_rng([seed, 7])
    for well in data["inputs"]["wells"]:
        (pump,) = well["pumps"]
        best, at = float(pump.pop("efficiency").split()[0]) + 10, random.uniform(45, 65)
        curve = [
            {"flow": f"{x * at:.3f} m3/h", "efficiency": f"{best * x * (2 - x):.3f} %"}
            for x in np.linspace(0.1, 1.9, 19)
        ]
        pump |= {
            "efficiency_curve": curve,
            "motor_efficiency": "85 %",
            "min_flow": "15 m3/h",
            "drive": {"efficiency": "97 %"},
        }
        well["max_drawdown"] = f"{MAX_DRAWDOWN} m"
    return wellmath.load(fields.saved(data, folder / "driven.yaml"))


class Peer:
    """SLSQP finds the speeds of a set. It begins with every pump, and stops one at a time."""

    def __init__(self, case: wellmath.Case, folder: Path) -> None:
        wells = case.inputs.wells
        (folder / "driven.inp").write_text(export(case.inputs, "")[0], encoding="utf-8")
        self.epanet = Epanet(folder / "driven.inp", [well.name for well in wells])
        toolkit.setoption(self.epanet.project, toolkit.ACCURACY, 1e-6)
        self.pumps = [toolkit.getlinkindex(self.epanet.project, f"pump_{well.name}") for well in wells]
        self.capacities = np.array([well.specific_capacity for well in wells])
        self.curves = [
            np.array([(one.flow, one.efficiency) for one in well.pumps[0].efficiency_curve]).T for well in wells
        ]

    def solved(self, speeds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each pump's flow and power."""
        project = self.epanet.project
        for pump, speed in zip(self.pumps, speeds.tolist(), strict=True):
            epanet.EN_setlinkvalue(project, pump, STATUS, float(speed > 0))
            epanet.EN_setlinkvalue(project, pump, SETTING, speed)
        epanet.EN_initH(project, WARM)
        epanet.EN_runH(project)
        flow, loss = (np.array([epanet.EN_getlinkvalue(project, at, key)[1] for at in self.pumps]) for key in READ)
        flow, turning = flow / 1000, np.maximum(speeds, 0.1)
        rated = np.array(
            [np.interp(similar, *curve) for similar, curve in zip(flow / turning, self.curves, strict=True)]
        )
        efficiency = np.maximum(1 - (1 - rated) / turning**0.1, 0.01)
        return flow, 9810 * flow * np.abs(loss) / (efficiency * MOTOR * DRIVE)

    def _tuned(self, start: np.ndarray, demand: float) -> tuple[float, np.ndarray]:
        on = start > 0

        def widened(free: Any) -> np.ndarray:
            speeds = np.zeros(len(on))
            speeds[on] = free
            return speeds

        @lru_cache(maxsize=256)
        def state(free: tuple[float, ...]) -> tuple[float, np.ndarray]:
            flow, power = (one[on] for one in self.solved(widened(free)))
            margins = [flow.sum() / demand - 1], flow / MIN_FLOW - 1, 1 - flow / self.capacities[on] / MAX_DRAWDOWN
            return power.sum() / max(flow.sum(), 1e-6) / 1e6, np.concatenate(margins)

        found = minimize(
            lambda free: state(tuple(free))[0],
            start[on],
            method="SLSQP",
            bounds=[(SLOWEST, 1.0)] * on.sum(),
            constraints={"type": "ineq", "fun": lambda free: state(tuple(free))[1]},
            options={"eps": 1e-4, "ftol": 1e-6, "maxiter": 100},
        )
        energy, margins = state(tuple(found.x))
        return energy * 1e6 if margins.min() > -1e-3 else np.inf, widened(found.x)

    def least_energy(self, demand: float, choices: int) -> float:
        """At each step, so many of the dearest pumps are each tried stopped."""
        starts, least, in_vain = [np.ones(len(self.pumps))], np.inf, 0
        with warnings.catch_warnings(action="ignore"):
            while starts[0].any() and in_vain < PATIENCE:
                energy, speeds = min((self._tuned(start, demand) for start in starts), key=lambda pair: pair[0])
                least, in_vain = (energy, 0) if energy <= least else (least, in_vain + 1)
                flow, power = self.solved(speeds)
                dearest = [at for at in (-power / np.maximum(flow, 1e-9)).argsort() if speeds[at]]
                starts = [speeds * (np.arange(len(speeds)) != at) for at in dearest[:choices]]
        return least


def compare(wells: int, folder: Path, seeds: int = 2) -> dict[str, float]:
    """Our answer is priced by the peer's own model. The times are means for one demand, on a model that is open.
    On a small field the peer tries stopping each pump; on a large one, or when `hasty`, only the dearest."""
    gaps, times = [], []
    for seed in range(seeds):
        case = driven(wells, folder, seed)
        peer, sets, most = Peer(case, folder), pump_sets(case.inputs), case.solve().results.total_flow
        for demand in (share * most for share in SHARES):
            theirs: list[float] = []
            taken = hasty = seconds(lambda: theirs.append(peer.least_energy(demand, 1)))  # noqa: B023
            if wells <= SMALL:
                taken = seconds(lambda: theirs.append(peer.least_energy(demand, wells)))  # noqa: B023
            (ours,) = sets.least_energy([demand])
            if ours is None:
                raise SystemExit(f"no speeds were found for {wells} wells")
            flow, power = peer.solved(ours)
            if flow.sum() < 0.999 * demand:
                raise SystemExit("EPANET finds that our speeds miss the demand")
            if np.isinf(min(theirs)):  # the peer found nothing within the limits
                continue
            gaps.append(power.sum() / flow.sum() / min(theirs) - 1)
            times.append((taken, hasty, median(seconds(lambda: sets.least_energy([demand])) for _ in range(3))))  # noqa: B023
        peer.epanet.close()
    peer_s, hasty_s, our_s = np.mean(times, axis=0).tolist()
    return {
        "peer_s": peer_s,
        "hasty_s": hasty_s,
        "our_s": our_s,
        "cases": len(gaps),
        "largest_gap": max(gaps),
        "least_gap": min(gaps),
    }
