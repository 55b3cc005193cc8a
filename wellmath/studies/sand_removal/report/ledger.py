"""The comparison with the sand-removal paper: our value of each number that it prints."""

from typing import NamedTuple

from wellmath.equations import sand_removal as eq
from wellmath.report.ledger.rows import Found, Ours, carried, with_prefix
from wellmath.schema.sizes import THREADED_STEEL
from wellmath.studies.sand_removal import jet_pump
from wellmath.studies.sand_removal.circuit import Circuit
from wellmath.studies.sand_removal.inputs import LINES, Rig, SandRemoval
from wellmath.studies.sand_removal.solution import Results, RigState
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text


class AtPrintedHead(NamedTuple):
    """Our flows in the two lines in m³/s, and the useful lift in m at the paper's supply flow and at ours."""

    supply_flow: float
    jetting_flow: float
    lift_at_printed_flow: float
    lift_at_our_flow: float


def as_nominal(rig: Rig, allowance: float = 0.0) -> Rig:
    """Read a rig's diameters as nominal sizes of GOST 3262-75 steel pipe.

    Parameters
    ----------
    rig : Rig
        The pump and the three lines.
    allowance : float
        What to take off each true bore, m.

    Returns
    -------
    Rig
        The rig with the true bores. A line whose diameter is no nominal size is unchanged.
    """
    lines = {}
    for name in LINES:
        line = getattr(rig, name)
        size = THREADED_STEEL.get(round(1000 * line.diameter, 3))
        if size:
            outer_diameter, wall = size  # mm
            lines[name] = line.with_bore((outer_diameter - 2 * wall) / 1000 - allowance)
    return rig.but(**lines)


def at_printed_head(site: SandRemoval, rig: Rig, paper: dict[str, float]) -> AtPrintedHead:
    """Calculate a rig at the head that the paper prints for the tee.

    Parameters
    ----------
    site : SandRemoval
        The study's inputs.
    rig : Rig
        The pump and the three lines.
    paper : dict
        The paper's numbers for this rig, in SI, from `by_rig`.

    Returns
    -------
    AtPrintedHead
        The two lines' flows, and the useful lift at the printed supply flow and at ours.
    """
    circuit = Circuit(site, rig)
    supply_flow = circuit.supply.flow(paper["head"])
    return AtPrintedHead(
        supply_flow=supply_flow,
        jetting_flow=circuit.jetting.flow(paper["head"]),
        lift_at_printed_flow=jet_pump.design(site, rig, paper["supply_flow"]).useful_lift,
        lift_at_our_flow=jet_pump.design(site, rig, supply_flow).useful_lift,
    )


def _values_for_rig(site: SandRemoval, rig: Rig, state: RigState, paper: dict[str, float]) -> Ours:
    """Return our values for one rig.

    The paper read its head off a graph, so the flows are taken at the printed head, and the jet pump at the printed
    flow.
    """
    circuit = Circuit(site, rig)
    pump = jet_pump.design(site, rig, paper["supply_flow"])
    supply = circuit.supply.flow(paper["head"])
    jetting = circuit.jetting.flow(paper["head"])
    values = jet_pump.kamenev(site, rig, paper["supply_flow"])
    supply_bore = paper.get("supply_bore", rig.supply.diameter)
    jetting_bore = paper.get("jetting_bore", rig.jetting.diameter)
    pressure = max(circuit.supply.wall_pressure(paper["head"], supply, circuit.bottom).pressures)
    label = Text("Pressure at the water level, at the printed head")
    advice = Text("Use pipe of a higher rating.")
    rating = rig.supply.pressure_rating
    nominal = at_printed_head(site, as_nominal(rig), paper)
    return {
        "rating": Check("printed-pressure", label, pressure, "≤", rating, "MPa", advice, rig.name) if rating else None,
        "real_supply_flow": Amount(nominal.supply_flow, "L/s"),
        "real_jetting_flow": Amount(nominal.jetting_flow, "L/s", 3),
        "real_lift": Amount(nominal.lift_at_our_flow, "m", 3),
        "supply_zeta": Found(state.supply_fittings, eq.SUPPLY_FITTINGS(**circuit.supply_values | {"d": supply_bore})),
        "jetting_zeta": Found(
            state.jetting_fittings, eq.JETTING_FITTINGS(**circuit.jetting_values | {"d": jetting_bore})
        ),
        "head": state.point.head,
        "flow": state.point.flow,
        "supply_flow": supply,
        "jetting_flow": jetting,
        "v2": pump.suction_velocity,
        "u": pump.weight_ratio,
        "v1": carried(pump.jet_velocity, lambda flow: eq.JET_VELOCITY(**values | {"Q_1": flow}), paper["supply_flow"]),
        "v3": carried(pump.mixing_velocity, lambda jet: eq.MIXING_VELOCITY(**values | {"v_1": jet}), paper["v1"]),
        "q3": pump.mixed_flow,
        "d3": pump.chamber_bore,
        "v4": pump.slurry_velocity,
        "lift": carried(
            pump.useful_lift,
            lambda mixed: eq.USEFUL_LIFT(H_j=eq.JET_PUMP_HEAD(**values | {"v_3": mixed}), h_4=pump.slurry_loss),
            paper["v3"],
        ),
        "chamber": pump.chamber_length,
        "gap": pump.nozzle_gap,
        "diffuser": pump.diffuser_length,
        "pressure": pressure,
    }


def by_rig(printed: dict[str, float]) -> dict[str, dict[str, float]]:
    """Split the paper's numbers between its two rigs.

    Parameters
    ----------
    printed : dict
        The paper's numbers by name, in SI.

    Returns
    -------
    dict
        For the prefixes `plastic_` and `steel_`, in that order, the numbers that have it, named without it.
    """
    return {prefix: with_prefix(printed, prefix) for prefix in ("plastic_", "steel_")}


def recompute(site: SandRemoval, results: Results, printed: dict[str, float]) -> Ours:
    """Calculate our value of each number that the paper prints.

    Parameters
    ----------
    site : SandRemoval
        The study's inputs.
    results : Results
        The solution for the paper's two rigs.
    printed : dict
        The paper's numbers by name, in SI.

    Returns
    -------
    dict
        Our values by the same names, with the further values and checks that the comparison quotes.
    """
    first = Circuit(site, site.rigs[0])
    ours: Ours = {"taper": first.taper, "static_lift": first.lift}
    for rig, (prefix, paper) in zip(site.rigs, by_rig(printed).items(), strict=True):
        for name, value in _values_for_rig(site, rig, results.rigs[rig.name], paper).items():
            ours[prefix + name] = value
    return ours
