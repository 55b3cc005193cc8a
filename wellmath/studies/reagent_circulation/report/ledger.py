"""The comparison with the reagent-circulation paper: our value of each number that it prints."""

import math

from wellmath.equations import basics
from wellmath.equations import reagent_circulation as eq
from wellmath.hydraulics.pipes import Segment
from wellmath.report.ledger.rows import Found, Ours
from wellmath.studies.reagent_circulation.inputs import ReagentCirculation
from wellmath.studies.reagent_circulation.rig import MODES, Rig
from wellmath.studies.reagent_circulation.solution import Results
from wellmath.study.outcome import Check
from wellmath.text import Amount, Text


def resistances_as_substituted(
    inputs: ReagentCirculation, paper: dict[str, float], suction_length: float
) -> dict[str, float]:
    """Calculate each part's resistance with the numbers that the paper substitutes.

    Parameters
    ----------
    inputs : ReagentCirculation
        The study's inputs.
    paper : dict
        The paper's numbers by name, in SI.
    suction_length : float
        The length of the suction line, m. The paper uses one length in its system curves and another in its suction
        check.

    Returns
    -------
    dict
        In s²/m⁵, by the part's symbol in the equations.
    """
    # The paper's 0.785 d² for an area is that of this slightly smaller bore.
    bore = (inputs.suction.diameter or 0.0) * math.sqrt(paper["pi"] / math.pi)
    lines = {
        "S_in": (inputs.intake.length, inputs.intake.local_loss),
        "S_s": (suction_length, paper["tee"]),
        "S_i": (inputs.injection.length, inputs.injection.local_loss),
        "S_d": (inputs.discharge.length, inputs.discharge.local_loss),
    }
    resistances = {}
    for symbol, (length, zeta) in lines.items():
        resistances[symbol] = basics.PIPE_RESISTANCE(A=paper["A"], l=length, zeta=zeta, d=bore)
    friction = eq.RIBBED_FRICTION(k=paper["rib_height"], d_h=paper["d_in_friction"], Re=paper["reynolds"])
    velocity_per_flow = 1 / (paper["pi"] * (inputs.well.filter_bore**2 - inputs.element.diameter**2))
    gap = {"zeta": inputs.element.local_loss, "l": inputs.well.filter_length, "d_h": paper["hydraulic_diameter"]}
    resistances["S_e"] = eq.ELEMENT_LOSS(f=friction, v=velocity_per_flow, **gap)
    return resistances


def retrace(inputs: ReagentCirculation, paper: dict[str, float]) -> dict[str, float]:
    """Recalculate the paper's results with its own substitutions.

    Parameters
    ----------
    inputs : ReagentCirculation
        The study's inputs.
    paper : dict
        The paper's numbers by name, in SI.

    Returns
    -------
    dict
        In SI: the resistances, the heads and the suction loss. The keys `npsh_<flow>_stated` and
        `npsh_<flow>_substituted` repeat the suction check at each printed flow, with either length of suction line.
    """
    in_curves = resistances_as_substituted(inputs, paper, paper["suction_length"])
    in_suction_check = resistances_as_substituted(inputs, paper, inputs.suction.length)
    heights = {"H_st": inputs.well.static_depth, "H_t": inputs.tank_height}
    values = {
        "circulation_resistance": eq.CIRCULATION_HEAD(Q=1.0, **in_curves),
        "pump_out_resistance": eq.PUMP_OUT_HEAD(Q=1.0, H_st=0, H_t=0, **in_curves),
        "suction_resistance": eq.SUCTION_LOSS(Q=1.0, **in_suction_check),
        "circulation_head": eq.CIRCULATION_HEAD(Q=paper["circulation_flow"], **in_curves),
        "pump_out_head": eq.PUMP_OUT_HEAD(Q=paper["pump_out_flow"], **heights, **in_curves),
        "suction_loss": eq.SUCTION_LOSS(Q=paper["suction_flow"], **in_suction_check),
    }
    # The paper works in heads: a density and a g of 1 make them its pressures.
    surface = {"rho": 1, "g": 1, "p_a": paper["air_head"], "p_v": paper["vapour_head"], "H_s": inputs.pump_height}
    for flow in ("suction_flow", "pump_out_flow", "circulation_flow"):
        for name, resistances in (("stated", in_suction_check), ("substituted", in_curves)):
            values[f"npsh_{flow}_{name}"] = eq.NPSH_AVAILABLE(
                h_s=eq.SUCTION_LOSS(Q=paper[flow], **resistances), **surface
            )
    return values


def readings(inputs: ReagentCirculation, paper: dict[str, float]) -> dict[str, dict[str, float]]:
    """Calculate the NPSH available at the printed flows, under three readings of the paper.

    The paper's stated bore and its specific resistance A disagree, and either may be the mistake.

    Parameters
    ----------
    inputs : ReagentCirculation
        The study's inputs.
    paper : dict
        The paper's numbers by name, in SI.

    Returns
    -------
    dict
        For each reading, the NPSH in m by mode. `bore` takes the stated bore, `own` the paper's own resistances, and
        `wide` the bore that the paper's A belongs to.
    """
    retraced = retrace(inputs, paper)
    wide = inputs.with_bores(intake=paper["other_bore"], suction=paper["other_bore"])
    npsh: dict[str, dict[str, float]] = {"bore": {}, "own": {}, "wide": {}}
    for mode in MODES:
        flow = paper[f"{mode}_flow"]
        npsh["bore"][mode] = Rig(inputs).at(mode, flow).npsh_available
        npsh["own"][mode] = retraced[f"npsh_{mode}_flow_stated"]
        npsh["wide"][mode] = Rig(wide).at(mode, flow).npsh_available
    return npsh


def recompute(inputs: ReagentCirculation, results: Results, printed: dict[str, float]) -> Ours:
    """Calculate our value of each number that the paper prints.

    The paper read its flows off graphs, so each other number is taken at the printed flow.

    Parameters
    ----------
    inputs : ReagentCirculation
        The study's inputs.
    results : Results
        The solution for the paper's inputs.
    printed : dict
        The paper's numbers by name, in SI.

    Returns
    -------
    dict
        Our values by the same names, with the further values and checks that the comparison quotes.
    """
    rig = Rig(inputs)
    retraced = retrace(inputs, printed)
    circulation = rig.at("circulation", printed["circulation_flow"])
    pump_out = rig.at("pump_out", printed["pump_out_flow"])
    gap = rig.gap(circulation.flow)
    lift = rig.system_head("pump_out", 0.0)

    def tabulated(bore: float) -> float:
        """Shevelev's tables give A at 1 m/s, for water at 10 °C."""
        return Segment(1.0, bore, inputs.suction.material or "").specific_resistance(basics.AREA(d=bore))

    npsh = readings(inputs, printed)
    ours: Ours = {}
    for reading, by_mode in npsh.items():
        for mode in MODES:
            ours[f"npsh_{mode}_{reading}"] = Amount(by_mode[mode], "m", 3)
    label = Text("NPSH available at the printed flow, with the paper's own resistances")
    advice = Text("Widen the suction line.")
    required = inputs.pump.npsh_required
    for mode in MODES:
        ours[mode] = Check("printed-npsh", label, npsh["own"][mode], ">", required, "m", advice, MODES[mode])
    return ours | {
        "lift": lift,
        "A": tabulated(inputs.suction.diameter or 0.0),
        "hydraulic_diameter": gap.hydraulic_diameter,
        "reynolds": gap.reynolds,
        "circulation_resistance": Found(circulation.head / circulation.flow**2, retraced["circulation_resistance"]),
        "circulation_flow": results.circulation.flow,
        "circulation_head": Found(circulation.head, retraced["circulation_head"]),
        "velocity": gap.velocity,
        "pump_out_resistance": Found((pump_out.head - lift) / pump_out.flow**2, retraced["pump_out_resistance"]),
        "pump_out_flow": results.pump_out.flow,
        "pump_out_head": Found(pump_out.head, retraced["pump_out_head"]),
        "suction_resistance": Found(pump_out.suction_loss / pump_out.flow**2, retraced["suction_resistance"]),
        "suction_flow": pump_out.flow,
        "suction_loss": Found(pump_out.suction_loss, retraced["suction_loss"]),
        "vapour_head": basics.PRESSURE_HEAD(p=results.vapour_pressure, rho=inputs.reagent.density),
        "npsh": Found(pump_out.npsh_available, retraced["npsh_suction_flow_stated"]),
        "larger_pump_velocity": None,
    }
