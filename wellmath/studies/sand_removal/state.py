"""One rig at its operating point."""

from dataclasses import dataclass

import numpy as np

from wellmath.batch import largest, real, smallest, where
from wellmath.equations import sand_removal as eq
from wellmath.errors import NoSolutionError
from wellmath.hydraulics import water
from wellmath.hydraulics.roots import root
from wellmath.studies.sand_removal.circuit import Circuit, OperatingPoint
from wellmath.studies.sand_removal.inputs import LINES, Rig, SandRemoval
from wellmath.studies.sand_removal.jet_pump import JetPumpDesign, SecondOpinion, design, momentum, second_opinion
from wellmath.text import Amount, Text


@dataclass(frozen=True)
class RigState:
    """`peak_pressure` is across the pipe's wall. `greatest_depth` is the deepest well in which the rig passes both
    tests of its lift, with the lines lengthened to match; it is None if there is none, or the suction
    cavitates there."""

    point: OperatingPoint
    valve_shut: OperatingPoint
    supply_fittings: float
    jetting_fittings: float
    jet_pump: JetPumpDesign
    second_opinion: SecondOpinion
    peak_pressure: dict[str, float]
    greatest_depth: float | None


def settling_velocity(site: SandRemoval) -> float:
    """Of a sphere in still water; an angular grain of the same size settles more slowly."""
    sand = site.sand
    return real(eq.SETTLING_VELOCITY(d_g=sand.grain, rho_g=sand.grain_density, rho=water.DENSITY, nu=water.VISCOSITY))


def deepened(rig: Rig, depth: float) -> Rig:
    lines = {name: getattr(rig, name).but(length=getattr(rig, name).length + depth - rig.well_depth) for name in LINES}
    return rig.but(well_depth=depth, **lines)


def useful_lift(site: SandRemoval, rig: Rig) -> float:
    return design(site, rig, Circuit(site, rig).operate(site.jetting.valve_open).supply_flow).useful_lift


def _greatest_depth(site: SandRemoval, rig: Rig) -> float | None:
    def at(depth: float) -> dict[str, float]:
        deeper = deepened(rig, depth)
        return momentum(site, deeper, Circuit(site, deeper).operate(site.jetting.valve_open).supply_flow)

    def spare(depth: float) -> float:
        values = at(depth)
        return smallest(values["H_u"] - depth, values["H_m"] - values["H_n"])

    shallowest = site.static_depth + 0.01
    at_the_water = spare(shallowest)
    if at_the_water <= 0:
        return None
    deepest = shallowest + 1.5 * at_the_water
    there = spare(deepest)
    while np.any(there > 0):
        deepest = where(there > 0, 2 * deepest, deepest)
        there = spare(deepest)
    greatest = root(spare, shallowest, deepest, 1e-8, (at_the_water, there))
    values = at(greatest)
    return where(values["h_a"] < values["h_v"], greatest, None)


def solve_rig(site: SandRemoval, rig: Rig, find_depth: bool) -> RigState:
    circuit = Circuit(site, rig)
    point = circuit.operate(site.jetting.valve_open)
    shut = circuit.operate(valve_open=False)
    pump = design(site, rig, point.supply_flow)
    if not site.jet_pump.nozzle < pump.chamber_bore < (rig.slurry.diameter or 0.0):
        raise NoSolutionError(
            Text(
                "in rig '{name}' the mixing chamber comes out at {bore}, not between the nozzle and the slurry line",
                name=rig.name,
                bore=Amount(pump.chamber_bore, "mm"),
            )
        )
    jetting = circuit.jetting.wall_pressure(point.head, point.jetting_flow, circuit.bottom)[1]
    peaks = {
        "supply": largest(*circuit.supply.wall_pressure(point.head, point.supply_flow, circuit.bottom)[1]),
        "supply_valve_shut": largest(*circuit.supply.wall_pressure(shut.head, shut.supply_flow, circuit.bottom)[1]),
        "jetting": largest(*jetting) if site.jetting.valve_open else jetting[0],
        # An upper bound: the jet pump's whole head, at the foot of the line.
        "slurry": eq.WALL_PRESSURE(rho=water.DENSITY, H_A=pump.head, x=0, y=0, h=0),
    }
    return RigState(
        point=point,
        valve_shut=shut,
        supply_fittings=circuit.supply.fittings,
        jetting_fittings=circuit.jetting.fittings,
        jet_pump=pump,
        second_opinion=second_opinion(site, rig, point.supply_flow),
        peak_pressure={name: real(peak) for name, peak in peaks.items()},
        greatest_depth=_greatest_depth(site, rig) if find_depth else None,
    )
