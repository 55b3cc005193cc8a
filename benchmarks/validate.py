"""KWB's calibrated model of a real intake, against KWB's own EPANET results: python -m benchmarks.validate FOLDER."""

import csv
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import median

import epanet
import numpy as np

import wellmath
from benchmarks import real_ageing, real_aquifers, real_audit, real_models, toolkit
from benchmarks.solver import REPEATS, seconds
from wellmath import units
from wellmath.cli import main as command
from wellmath.optimisation import least_energy
from wellmath.optimisation.field_sets import pump_sets

DEMAND = {"name": "town", "flow": "400 m3/h", "hours": "8000 h"}
FLOW_TOLERANCE, ENERGY_TOLERANCE = 0.003, 0.01


def published(folder: Path, names: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """For the field as audited: each pump's flow in m³/h (a row a pump, a column a set), and each set's kWh/m³."""

    def rows(name: str) -> list[dict[str, str]]:
        with (folder / name).open(encoding="utf-8") as file:
            return [row for row in csv.DictReader(file) if row["strategy"] == "SWFM"]

    sets = [row for row in rows("schemes_total.csv") if float(row["configsPerDay"]) == 1]
    flows = defaultdict[tuple[str, str], float](float)
    for row in rows("schemes_per_pump.csv"):
        flows[row["Pump"], row["opSchemeID"]] = float(row["Q.m3.per.hour"])
    table = np.array([[flows[name, row["opSchemeID"]] for row in sets] for name in names])
    return table, np.array([float(row["Kw.hr.per.m3.avg"]) for row in sets])


def epanet_seconds(model: Path, scratch: Path, names: list[str], running: np.ndarray) -> float:
    """On a model that is already open, each set starting from the flows of the last."""
    project = toolkit.createproject()
    toolkit.open(project, str(model), str(scratch / "model.rpt"), "")
    pumps = [toolkit.getlinkindex(project, name) for name in names]
    toolkit.openH(project)
    status, warm = toolkit.INITSTATUS, toolkit.NOSAVE

    def solve() -> None:
        for chosen in running.T:
            for pump, on in zip(pumps, chosen, strict=True):
                epanet.EN_setlinkvalue(project, pump, status, float(on))
            epanet.EN_initH(project, warm)
            epanet.EN_runH(project)

    taken = median(seconds(solve) for _ in range(REPEATS))
    toolkit.closeH(project)
    toolkit.close(project)
    return taken


def main(folder: Path) -> bool:
    with tempfile.TemporaryDirectory() as name:
        file = Path(name) / "field.yaml"
        if command(["import", str(folder / "model.inp"), str(file)]):
            return False
        case = wellmath.load(file, {"inputs.demand": [DEMAND]})
        inputs, audit = case.inputs, real_audit.renewals(folder / "pump_curves.csv", case, Path(name))
        names, sets = [pump.name for _, pump in inputs.pumps.values()], pump_sets(inputs)
        flows, energies = published(folder, names)
        peer = epanet_seconds(folder / "model.inp", Path(name), names, running := flows > 0)

    solution = sets.network.solve(running=running)
    flow_gap = np.abs(units.from_si(solution.pump_flow, "m3/h")[running] / flows[running] - 1).max()
    points = zip(sets.pumps, solution.pump_flow, solution.pump_head, strict=True)
    ours = sum(unit.pump.drive.electric_power(flow, head) for unit, flow, head in points) / solution.pump_flow.sum(
        axis=0
    )
    energy_gap = np.abs(units.from_si(ours, "kWh/m3") / energies - 1).max()
    (chosen,) = least_energy(sets, [inputs.demand[0].flow])
    theirs = running[:, np.where(flows.sum(axis=0) >= 400, energies, np.inf).argmin()]
    taken = median(seconds(lambda: least_energy(sets, [inputs.demand[0].flow])) for _ in range(REPEATS))
    findings = {
        f"{len(energies)} sets; largest gap in a pump's flow {flow_gap:.3%}": flow_gap < FLOW_TOLERANCE,
        f"largest gap in kWh/m³ {energy_gap:.3%}": energy_gap < ENERGY_TOLERANCE,
        f"least energy for 400 m³/h: KWB's {', '.join(np.array(names)[theirs])}": np.array_equal(chosen, theirs),  # type: ignore[arg-type]
        f"choosing takes {taken:.3f} s; EPANET solves the sets in {peer:.3f} s": taken < peer,
    }
    findings |= audit | real_ageing.forecasts(folder.parent / "ageing" / "histories.csv")
    findings |= real_models.findings(folder.parent) | real_aquifers.findings(folder.parent)
    print(*(f"{'ok  ' if holds else 'FAIL'}  {words}" for words, holds in findings.items()), sep="\n")
    return all(findings.values())


if __name__ == "__main__":
    raise SystemExit(not main(Path(sys.argv[1]) / "well-field"))
