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
    """One rig, solved.

    Attributes
    ----------
    point, valve_shut : OperatingPoint
        With the jetting valve as the inputs have it, and with it shut.
    supply_fittings, jetting_fittings : float
        The sum of each line's loss coefficients.
    jet_pump, second_opinion : JetPumpDesign, SecondOpinion
        The jet pump at `point`, by Kamenev's method and by the momentum balance.
    peak_pressure : dict
        The highest pressure across each line's wall, Pa.
    greatest_depth : float or None
        The deepest well, m, in which the rig passes both tests of its lift, with the lines lengthened to match. None if
        there is no such well, if the suction cavitates there, or if the depth was not asked for.
    """

    point: OperatingPoint
    valve_shut: OperatingPoint
    supply_fittings: float
    jetting_fittings: float
    jet_pump: JetPumpDesign
    second_opinion: SecondOpinion
    peak_pressure: dict[str, float]
    greatest_depth: float | None


def settling_velocity(site: SandRemoval) -> float:
    """Return the settling velocity in m/s of the largest grain, as a sphere. An angular grain settles more slowly."""
    sand = site.sand
    return real(eq.SETTLING_VELOCITY(d_g=sand.grain, rho_g=sand.grain_density, rho=water.DENSITY, nu=water.VISCOSITY))


def deepened(rig: Rig, depth: float) -> Rig:
    """Return the rig in a well of another depth, in m, with each line's length changed by as much."""
    lines = {}
    for name in LINES:
        line = getattr(rig, name)
        lines[name] = line.but(length=line.length + depth - rig.well_depth)
    return rig.but(well_depth=depth, **lines)


def _supply_flow(site: SandRemoval, rig: Rig) -> float:
    return Circuit(site, rig).operate(site.jetting.valve_open).supply_flow


def useful_lift(site: SandRemoval, rig: Rig) -> float:
    """Return the jet pump's useful lift at the rig's operating point, in m."""
    return design(site, rig, _supply_flow(site, rig)).useful_lift


def _greatest_depth(site: SandRemoval, rig: Rig) -> float | None:
    """Return the depth in m at which the smaller of the two margins of lift falls to zero."""

    def values_at(depth: float) -> dict[str, float]:
        deeper = deepened(rig, depth)
        return momentum(site, deeper, _supply_flow(site, deeper))

    def margin(depth: float) -> float:
        values = values_at(depth)
        by_kamenev = values["H_u"] - depth
        by_momentum = values["H_m"] - values["H_n"]
        return smallest(by_kamenev, by_momentum)

    shallowest = site.static_depth + 0.01
    shallowest_margin = margin(shallowest)
    if shallowest_margin <= 0:
        return None
    deepest = shallowest + 1.5 * shallowest_margin
    deepest_margin = margin(deepest)
    while np.any(deepest_margin > 0):
        deepest = where(deepest_margin > 0, 2 * deepest, deepest)
        deepest_margin = margin(deepest)
    greatest = root(margin, shallowest, deepest, 1e-8, (shallowest_margin, deepest_margin))
    values = values_at(greatest)
    is_free_of_cavitation = values["h_a"] < values["h_v"]
    return where(is_free_of_cavitation, greatest, None)


def solve_rig(site: SandRemoval, rig: Rig, find_depth: bool) -> RigState:
    """Return a rig's operating point, jet pump and peak pressures, and with `find_depth` its greatest depth."""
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
    supply = circuit.supply.wall_pressure(point.head, point.supply_flow, circuit.bottom).pressures
    supply_valve_shut = circuit.supply.wall_pressure(shut.head, shut.supply_flow, circuit.bottom).pressures
    jetting = circuit.jetting.wall_pressure(point.head, point.jetting_flow, circuit.bottom).pressures
    peaks = {
        "supply": largest(*supply),
        "supply_valve_shut": largest(*supply_valve_shut),
        # A shut valve leaves only the point before it under the pump's pressure.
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
