"""The choice of pumps and speeds, beside scipy's optimiser driving EPANET."""

import warnings
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from statistics import mean, median
from typing import Any

import epanet
import numpy as np
from scipy.optimize import minimize

import wellmath
from benchmarks import fields, toolkit
from benchmarks.solver import Epanet, seconds
from wellmath.epanet.export import export
from wellmath.optimisation import least_energy
from wellmath.optimisation.field_sets import pump_sets
from wellmath.optimisation.pump_sets import PumpSets

# The demands, as shares of the flow of all the pumps.
SHARES = (0.35, 0.55, 0.75)
MAX_DRAWDOWN = 16.0
MIN_FLOW = 15 / 3600
MOTOR_EFFICIENCY = 0.85
DRIVE_EFFICIENCY = 0.97
MIN_SPEED = 0.6
# The peer stops once so many more pumps have been stopped to no gain.
PATIENCE = 2
# Up to so many wells, the peer also tries stopping each pump.
FEW_WELLS = 10


def driven(wells: int, folder: Path, seed: int = 0) -> wellmath.Case:
    """A random field in which each pump has a drive, and an efficiency that is best between 45 and 65 m³/h."""
    data = fields.looped_field(wells, seed)
    random = np.random.default_rng([seed, 7])
    for well in data["inputs"]["wells"]:
        (pump,) = well["pumps"]
        best_percent = float(pump.pop("efficiency").split()[0]) + 10
        best_flow = random.uniform(45, 65)
        curve = [
            {"flow": f"{share * best_flow:.3f} m3/h", "efficiency": f"{best_percent * share * (2 - share):.3f} %"}
            for share in np.linspace(0.1, 1.9, 19)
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
    """A greedy search that begins with every pump and stops one at a time, with SLSQP for the speeds of each set."""

    def __init__(self, case: wellmath.Case, folder: Path) -> None:
        wells = case.inputs.wells
        (folder / "driven.inp").write_text(export(case.inputs, "")[0], encoding="utf-8")
        self.epanet = Epanet(folder / "driven.inp", [well.name for well in wells])
        toolkit.setoption(self.epanet.project, toolkit.ACCURACY, 1e-6)
        self.pumps = [toolkit.getlinkindex(self.epanet.project, f"pump_{well.name}") for well in wells]
        self.capacities = np.array([well.specific_capacity for well in wells])
        self.curves = []
        for well in wells:
            points = [(point.flow, point.efficiency) for point in well.pumps[0].efficiency_curve]
            self.curves.append(np.array(points).T)

    def _read(self, quantity: int) -> np.ndarray:
        project = self.epanet.project
        return np.array([epanet.EN_getlinkvalue(project, pump, quantity)[1] for pump in self.pumps])

    def solved(self, speeds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each pump's flow (m³/s) and electric power (W) at these speeds, by EPANET."""
        project = self.epanet.project
        for pump, speed in zip(self.pumps, speeds.tolist(), strict=True):
            epanet.EN_setlinkvalue(project, pump, toolkit.INITSTATUS, float(speed > 0))
            epanet.EN_setlinkvalue(project, pump, toolkit.INITSETTING, speed)
        epanet.EN_initH(project, toolkit.NOSAVE)
        epanet.EN_runH(project)
        flow = self._read(toolkit.FLOW) / 1000
        head = np.abs(self._read(toolkit.HEADLOSS))
        nonzero_speeds = np.maximum(speeds, 0.1)
        similar_flows = flow / nonzero_speeds
        at_rated_speed = np.array(
            [np.interp(similar, *curve) for similar, curve in zip(similar_flows, self.curves, strict=True)]
        )
        efficiency = np.maximum(1 - (1 - at_rated_speed) / nonzero_speeds**0.1, 0.01)
        return flow, 9810 * flow * head / (efficiency * MOTOR_EFFICIENCY * DRIVE_EFFICIENCY)

    def _tuned(self, start: np.ndarray, demand: float) -> tuple[float, np.ndarray]:
        """The best specific energy and speeds of the pumps running in `start`. Beyond a limit, the energy is inf."""
        running = start > 0

        def all_speeds(running_speeds: Any) -> np.ndarray:
            speeds = np.zeros(len(running))
            speeds[running] = running_speeds
            return speeds

        @lru_cache(maxsize=256)
        def energy_and_margins(running_speeds: tuple[float, ...]) -> tuple[float, np.ndarray]:
            flows, powers = self.solved(all_speeds(running_speeds))
            flow = flows[running]
            demand_margin = flow.sum() / demand - 1
            flow_margins = flow / MIN_FLOW - 1
            drawdown_margins = 1 - flow / self.capacities[running] / MAX_DRAWDOWN
            # In MJ/m³, since SLSQP needs an objective of the order of one.
            energy = powers[running].sum() / max(flow.sum(), 1e-6) / 1e6
            return energy, np.concatenate([[demand_margin], flow_margins, drawdown_margins])

        optimum = minimize(
            lambda speeds: energy_and_margins(tuple(speeds))[0],
            start[running],
            method="SLSQP",
            bounds=[(MIN_SPEED, 1.0)] * running.sum(),
            constraints={"type": "ineq", "fun": lambda speeds: energy_and_margins(tuple(speeds))[1]},
            options={"eps": 1e-4, "ftol": 1e-6, "maxiter": 100},
        )
        energy, margins = energy_and_margins(tuple(optimum.x))
        within_limits = margins.min() > -1e-3
        return energy * 1e6 if within_limits else np.inf, all_speeds(optimum.x)

    def least_energy(self, demand: float, choices: int) -> float:
        """The least specific energy found, J/m³. Each step tries stopping each of so many of the dearest pumps."""
        starts = [np.ones(len(self.pumps))]
        least = np.inf
        steps_in_vain = 0
        with warnings.catch_warnings(action="ignore"):
            while starts[0].any() and steps_in_vain < PATIENCE:
                energy, speeds = min((self._tuned(start, demand) for start in starts), key=lambda pair: pair[0])
                if energy <= least:
                    least = energy
                    steps_in_vain = 0
                else:
                    steps_in_vain += 1
                flow, power = self.solved(speeds)
                dearest = [pump for pump in (-power / np.maximum(flow, 1e-9)).argsort() if speeds[pump]]
                starts = [np.where(np.arange(len(speeds)) == pump, 0.0, speeds) for pump in dearest[:choices]]
        return least


@dataclass(frozen=True)
class _Comparison:
    """Our excess energy as a share of the peer's, and the seconds of the peer, of its hasty search, and of ours."""

    gap: float
    peer_s: float
    hasty_s: float
    our_s: float


def _compare_at(peer: Peer, sets: PumpSets, demand: float) -> _Comparison | None:
    """Compare the searches at one demand. Returns None if the peer finds nothing within the limits."""
    wells = len(peer.pumps)
    peer_energies: list[float] = []
    hasty_s = seconds(lambda: peer_energies.append(peer.least_energy(demand, 1)))
    peer_s = hasty_s
    if wells <= FEW_WELLS:
        peer_s = seconds(lambda: peer_energies.append(peer.least_energy(demand, wells)))
    (our_speeds,) = least_energy(sets, [demand])
    if our_speeds is None:
        raise SystemExit(f"no speeds were found for {wells} wells")
    flow, power = peer.solved(our_speeds)
    if flow.sum() < 0.999 * demand:
        raise SystemExit("EPANET finds that our speeds miss the demand")
    if np.isinf(min(peer_energies)):
        return None
    our_s = median(seconds(lambda: least_energy(sets, [demand])) for _ in range(3))
    return _Comparison(power.sum() / flow.sum() / min(peer_energies) - 1, peer_s, hasty_s, our_s)


def compare(wells: int, folder: Path, seeds: int = 2) -> dict[str, float]:
    """Compare our speeds with the peer's on random fields, with the energy of both from the peer's own model.

    The times are means for one demand, on a model that is already open. On a small field the peer tries stopping each
    pump. On a large field, and in its hasty search, it tries only the dearest.
    """
    comparisons = []
    for seed in range(seeds):
        case = driven(wells, folder, seed)
        peer = Peer(case, folder)
        sets = pump_sets(case.inputs)
        full_flow = case.solve().results.total_flow
        for share in SHARES:
            comparison = _compare_at(peer, sets, share * full_flow)
            if comparison:
                comparisons.append(comparison)
        peer.epanet.close()
    gaps = [comparison.gap for comparison in comparisons]
    return {
        "peer_s": mean(comparison.peer_s for comparison in comparisons),
        "hasty_s": mean(comparison.hasty_s for comparison in comparisons),
        "our_s": mean(comparison.our_s for comparison in comparisons),
        "cases": len(gaps),
        "largest_gap": max(gaps),
        "least_gap": min(gaps),
    }
