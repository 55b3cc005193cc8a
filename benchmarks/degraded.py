"""Seeded fields with known faults, read as an operator would from EPANET's solution: python -m benchmarks.degraded."""

import copy
import itertools
import math
import tempfile
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import wellmath
from benchmarks import toolkit
from benchmarks.confounders import CONFOUNDERS, Scene, number
from benchmarks.fields import looped_field, saved
from wellmath.epanet.export import export
from wellmath.studies.energy_audit.diagnosis.whole_field import Diagnosis
from wellmath.studies.energy_audit.survey.inputs import Accuracy
from wellmath.studies.energy_audit.survey.solution import as_built

CLEAN, ALONE, PAIRED = 200, 25, 8
CHANCE = 0.25
PARTS = ("filter", "pump", "line", "main")


@dataclass(frozen=True)
class Degraded:
    """`faults` has the head that each costs, by part and name; `truth` each well's capacity and its pump's shares.
    `heads` and `delivered` are those of the last day."""

    scene: Scene
    readings: list[dict[str, Any]]
    heads: dict[str, float]
    delivered: float
    faults: dict[tuple[str, str], float]
    truth: dict[str, tuple[float, float, float]]


def _solved(inputs: dict[str, Any], folder: Path) -> tuple[dict[str, float], dict[str, float]]:
    case = wellmath.load(saved({"study": "well-field", "title": "True", "inputs": inputs}, folder / "true.yaml"))
    (folder / "true.inp").write_text(export(case.inputs, "")[0], encoding="utf-8")
    project = toolkit.createproject()
    toolkit.open(project, str(folder / "true.inp"), str(folder / "true.rpt"), "")
    toolkit.solveH(project)
    nodes, links = (range(1, toolkit.getcount(project, kind) + 1) for kind in (toolkit.NODECOUNT, toolkit.LINKCOUNT))
    heads = {toolkit.getnodeid(project, at): toolkit.getnodevalue(project, at, toolkit.HEAD) for at in nodes}
    flows = {toolkit.getlinkid(project, at): toolkit.getlinkvalue(project, at, toolkit.FLOW) / 1000 for at in links}
    toolkit.close(project)
    toolkit.deleteproject(project)
    return heads, flows


def _velocity_head(flow: float, pipe: dict[str, Any]) -> float:
    return (flow / (math.pi / 4 * (number(pipe["diameter"]) / 1000) ** 2)) ** 2 / (2 * 9.81)


def _worsen(scene: Scene, flows: dict[str, float], random: np.random.Generator, ring: bool) -> dict[str, Any]:
    """A filter loses 20 to 50 % of its capacity, a pump 8 to 20 % of its head and 10 to 30 % of its efficiency, and a
    line or one main about 3 to 8 m."""
    truth, pipes = {}, scene.true["pipes"]
    for well in scene.true["wells"]:
        capacity, head, efficiency = (random.uniform(*span) for span in ((0.5, 0.8), (0.8, 0.92), (0.7, 0.9)))
        clogged, worn, furred = random.random(3) < CHANCE
        shares = truth[well["name"]] = (capacity if clogged else 1.0, *((head, efficiency) if worn else (1.0, 1.0)))
        well["specific_capacity"] = f"{number(well['specific_capacity']) * shares[0]:.9f} m2/h"
        well["pumps"][0]["curve"] |= {key: well["pumps"][0]["curve"][key] * shares[1] for key in "ac"}
        in_line = _velocity_head(flows[f"well_{well['name']}"], well["line"])
        well["line"]["local_loss"] = furred * random.uniform(3, 8) / in_line
    if random.random() < 0.6:
        busy = [at for at, one in enumerate(pipes) if _velocity_head(flows[one["name"]], one) > 0.005]
        main = pipes[random.choice(busy)]
        main["local_loss"] = random.uniform(3, 8) / _velocity_head(flows[main["name"]], main) * (3 if ring else 1)
    return truth


def _read(scene: Scene, well: dict[str, Any], wear: float, heads: dict[str, float], flow: float) -> dict[str, Any]:
    name, pump, top = well["name"], well["pumps"][0], number(well["wellhead"])
    lifted = heads[f"out_{name}"] - heads[f"level_{name}"]
    efficiency = number(pump["efficiency"]) * number(pump["motor_efficiency"]) / 1e4 * wear
    static = number(well["static_depth"])
    if scene.static == "beside the others":  # they give some 8 % more while this well stands
        static += 1.08 * (top - heads[f"aquifer_{name}"] - static)
    return {
        "well": name,
        "flow": flow * scene.meters.get(name, 1.0),
        "static_depth": static,
        "dynamic_depth": top - heads[f"level_{name}"],
        "pressure": heads[f"head_{name}"] - top - _velocity_head(flow, pump["riser"]),
        "power": 9810 * flow * lifted / efficiency,
    }


def degraded(seed: int, folder: Path, confounders: Sequence[str] = ()) -> Degraded:
    """Four to nine wells on a ring or, with an odd seed, on two branches."""
    random = np.random.default_rng([seed, 3])
    built = looped_field(count := int(random.integers(4, 10)), seed)["inputs"]
    if seed % 2:
        del built["pipes"][count // 2]
    for well in built["wells"]:
        well["pumps"][0]["motor_efficiency"] = f"{random.uniform(80, 88):.0f} %"
    flows = _solved(built, folder)[1]
    scene = Scene(built, copy.deepcopy(built), {well["name"]: flows[f"well_{well['name']}"] for well in built["wells"]})
    for name in confounders:
        CONFOUNDERS[name](scene, random)
    truth, wells = _worsen(scene, flows, random, ring=not seed % 2), scene.true["wells"]

    readings, faults = [], {}
    for day in range(scene.days):
        idle = wells[(day + 1) % 3] if scene.days > 1 else None
        for well in wells:
            well["pumps"][0]["running"] = well is not idle
        heads, flows = _solved(scene.true, folder)
        date = {"date": f"2026-05-{12 + day}"}
        if idle and scene.notes_the_idle:
            readings.append({"well": idle["name"], "flow": 0.0} | date)
        for well in wells[day :: scene.days]:
            name, flow, shares = well["name"], flows[f"well_{well['name']}"], truth[well["name"]]
            readings.append(_read(scene, well, shares[2], heads, flow) | date)
            faults["filter", name] = flow * 3600 / number(well["specific_capacity"]) * (1 - shares[0])
            faults["pump", name] = (heads[f"out_{name}"] - heads[f"level_{name}"]) * (1 / shares[1] - 1)
            faults["line", name] = well["line"]["local_loss"] * _velocity_head(flow, well["line"])
    for one in scene.true["pipes"]:
        faults["main", one["name"]] = one.get("local_loss", 0) * _velocity_head(flows[one["name"]], one)
    delivered = sum(flows[f"well_{well['name']}"] for well in wells)
    delivered -= sum(number(one["flow"]) for one in scene.true.get("draw_offs", []))
    nodes = ["plant", *(well["node"] for well in wells)]
    return Degraded(scene, readings, {node: heads[node] for node in nodes}, delivered, faults, truth)


def audit(
    field: Degraded, folder: Path, random: np.random.Generator | None = None, every: int = 1, **more: Any
) -> wellmath.Case:
    """With `random`, each reading has a normal error of half its default accuracy. `every` thins out the gauges."""
    stated, scene, last = Accuracy(), field.scene, field.readings[-1]["date"]

    def off(accuracy: float) -> float:
        return random.normal(0, accuracy / 2) if random else 0.0

    def typed(one: dict[str, Any]) -> dict[str, Any]:
        row = {"well": one["well"], "date": one["date"], "flow": f"{one['flow'] * (1 + off(stated.flow)):.9f} m3/s"}
        if one["flow"]:
            row["power"] = f"{one['power'] * (1 + off(stated.power)):.4f} W"
            row |= {key: f"{one['pressure'] + off(stated.pressure):.6f} m" for key in ("pressure", "line_pressure")}
            levels = ["dynamic_depth"] if scene.static == "not read" else ["static_depth", "dynamic_depth"]
            row |= {key: f"{one[key] + off(stated.level):.6f} m" for key in levels}
        return row

    gauges = [
        {
            "node": node,
            "date": last,
            "pressure": f"{head - 205 + off(stated.pressure):.6f} m",
            "elevation": f"{205 + off(stated.elevation):.6f} m",
        }
        for node, head in list(field.heads.items())[::every]
    ]
    inputs = {"field": scene.built, "readings": [typed(one) for one in field.readings], "gauges": gauges} | more
    if scene.station:
        inputs["meters"] = [
            {"node": "plant", "date": last, "flow": f"{field.delivered * (1 + off(stated.flow)):.9f} m3/s"}
        ]
    return wellmath.load(saved({"study": "energy-audit", "title": "Survey", "inputs": inputs}, folder / "audit.yaml"))


def tally(cases: Iterable[tuple[int, Sequence[str]]], folder: Path, every: int = 1) -> Counter[str]:
    """A sound part counts as paid for if it is firmly blamed, whether or not its repair would pay."""
    counts = Counter[str]()
    for seed, confounders in cases:
        field = degraded(seed, folder, confounders)
        inputs = audit(field, folder, np.random.default_rng([seed, 4]), every).inputs
        diagnosis = Diagnosis(inputs, as_built(inputs))
        firm = {(one.part, one.name) for one in diagnosis.faults if one.firm}
        named = firm | {(stake.part, stake.name) for one in diagnosis.questions for stake in one.stakes}
        pipes_in_doubt = any("other pumps ran" in one.causes for one in diagnosis.questions)
        for (part, name), head in field.faults.items():
            if head:
                found = (part, name) in named or (pipes_in_doubt and part in ("line", "main"))
                counts.update({"faults": 1, part: 1, "named": found, f"{part} named": found})
                counts.update({"firm": (part, name) in firm, f"{part} firm": (part, name) in firm})
            else:
                counts.update({"sound": 1, "asked": (part, name) in named, f"{part} blamed": (part, name) in firm})
        counts.update({"cases": 1, "paid": any(not head and part in firm for part, head in field.faults.items())})
    return counts


def _line(title: str, counts: Counter[str]) -> str:
    shares = (("paid", "cases"), ("named", "faults"), ("firm", "faults"), ("asked", "sound"))
    return f"{title:32}{counts['cases']:6}" + "".join(f"{counts[one] / counts[of]:9.1%}" for one, of in shares)


def main(first_seed: int, folder: Path) -> bool:
    """Whether the three aims are met."""
    seeds = itertools.count(first_seed)
    print(f"{'':32} cases     paid    named     firm    asked")
    clean = tally(((next(seeds), ()) for _ in range(CLEAN)), folder)
    print(_line("clean", clean), *(f"{part} {clean[f'{part} firm'] / clean[part]:.0%}" for part in PARTS))
    confounded = Counter[str]()
    for name in CONFOUNDERS:
        confounded += (counts := tally(((next(seeds), [name]) for _ in range(ALONE)), folder))
        print(_line(name, counts))
    pairs = [pair for pair in itertools.combinations(CONFOUNDERS, 2) for _ in range(PAIRED)]
    confounded += (counts := tally(zip(seeds, pairs, strict=False), folder))
    print(_line("in pairs", counts), _line("all with confounders", confounded), sep="\n")
    return (
        confounded["paid"] < 0.02 * confounded["cases"]
        and confounded["named"] >= 0.95 * confounded["faults"]
        and clean["firm"] >= 0.9 * clean["faults"]
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        # The prices of the causes were settled on seeds under 10,000.
        raise SystemExit(not main(10_000, Path(scratch)))
