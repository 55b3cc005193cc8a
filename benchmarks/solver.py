"""The network solver beside EPANET's C toolkit, each on one core."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import epanet
import numpy as np

from benchmarks import fields, toolkit
from wellmath import units
from wellmath.epanet.export import export
from wellmath.hydraulics.network import Network
from wellmath.studies.well_field import field_of

# key: wells, scenarios
WORK = {"batch_8": (8, 10_000), "batch_40": (40, 10_000), "batch_500": (500, 300), "single_5000": (5000, 1)}
REPEATS = 7
AGREEMENT = 1e-3
# EPANET's default, which is looser than the export's and than our own tolerance.
PEER_ACCURACY = 1e-3


class Epanet:
    """Opened once. Within a batch each solve starts from the flows of the one before."""

    def __init__(self, model: Path, wells: list[str]) -> None:
        self.project = project = toolkit.createproject()
        toolkit.open(project, str(model), str(model.with_suffix(".rpt")), "")
        toolkit.setoption(project, toolkit.ACCURACY, PEER_ACCURACY)
        toolkit.setstatusreport(project, 0)  # no report
        self.aquifers = [toolkit.getnodeindex(project, f"aquifer_{name}") for name in wells]
        self.valves = [toolkit.getlinkindex(project, f"well_{name}") for name in wells]
        toolkit.openH(project)

    def solve(self, scenarios: list[list[float]]) -> list[list[float]]:
        project, flows, start = self.project, [], toolkit.INITFLOW
        put, get, level, flow = epanet.EN_setnodevalue, epanet.EN_getlinkvalue, toolkit.ELEVATION, toolkit.FLOW
        warm = toolkit.NOSAVE
        for levels in scenarios:
            for aquifer, value in zip(self.aquifers, levels, strict=True):
                put(project, aquifer, level, value)
            epanet.EN_initH(project, start)
            epanet.EN_runH(project)
            flows.append([get(project, valve, flow)[1] for valve in self.valves])
            start = warm
        return flows

    def close(self) -> None:
        toolkit.closeH(self.project)
        toolkit.close(self.project)
        toolkit.deleteproject(self.project)


def seconds(work: Callable[[], Any]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def compare(wells: int, scenarios: int, folder: Path, tabulated: bool = False) -> dict[str, float]:
    """Setting up is outside the timing on both sides, and is reported separately."""
    case = fields.case(wells, folder)
    case = fields.tabulated(case) if tabulated else case
    field, model = field_of(case.inputs), folder / "field.inp"
    model.write_text(export(case.inputs, case.title)[0], encoding="utf-8")
    levels = np.array([[well.static_level] for well in field.wells]) + np.random.default_rng(1).uniform(
        -3, 3, (wells, scenarios)
    )
    as_lists = levels.T.tolist()

    started = time.perf_counter()
    peer = Epanet(model, [well.name for well in case.inputs.wells])
    opened = time.perf_counter()
    network = Network(field)
    setup = {"peer_setup_s": opened - started, "our_setup_s": time.perf_counter() - opened}

    def ours() -> np.ndarray:
        return network.solve(static_levels=levels).well_flow

    gap = float(np.abs(units.to_si(np.array(peer.solve(as_lists)).T, "L/s") / ours() - 1).max())
    if not gap < AGREEMENT:
        raise SystemExit(f"{wells} wells: the answers differ by {gap:.2%}, so the times would mean nothing")
    peer_s, our_s = np.median([(seconds(lambda: peer.solve(as_lists)), seconds(ours)) for _ in range(REPEATS)], axis=0)
    peer.close()
    return {"peer_s": float(peer_s), "our_s": float(our_s), "largest_gap": gap} | setup
