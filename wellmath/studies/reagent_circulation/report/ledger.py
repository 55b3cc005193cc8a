"""How our value of each number printed in the reagent-circulation paper is found."""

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
    """Each part's resistance with the numbers that the paper substitutes."""
    # The paper's 0.785 d² for an area is that of this slightly smaller bore.
    bore = (inputs.suction.diameter or 0.0) * math.sqrt(paper["pi"] / math.pi)
    lines = {
        "S_in": (inputs.intake.length, inputs.intake.local_loss),
        "S_s": (suction_length, paper["tee"]),
        "S_i": (inputs.injection.length, inputs.injection.local_loss),
        "S_d": (inputs.discharge.length, inputs.discharge.local_loss),
    }
    found = {
        name: basics.PIPE_RESISTANCE(A=paper["A"], l=length, zeta=zeta, d=bore)
        for name, (length, zeta) in lines.items()
    }
    friction = eq.RIBBED_FRICTION(k=paper["rib_height"], d_h=paper["d_in_friction"], Re=paper["reynolds"])
    per_flow = 1 / (paper["pi"] * (inputs.well.filter_bore**2 - inputs.element.diameter**2))
    gap = {"zeta": inputs.element.local_loss, "l": inputs.well.filter_length, "d_h": paper["hydraulic_diameter"]}
    return found | {"S_e": eq.ELEMENT_LOSS(f=friction, v=per_flow, **gap)}


def retrace(inputs: ReagentCirculation, paper: dict[str, float]) -> dict[str, float]:
    """The paper's arithmetic, and its suction check repeated at each printed flow and with either suction length."""
    curves, suction = (
        resistances_as_substituted(inputs, paper, length) for length in (paper["suction_length"], inputs.suction.length)
    )
    heights = {"H_st": inputs.well.static_depth, "H_t": inputs.tank_height}
    found = {
        "circulation_resistance": eq.CIRCULATION_HEAD(Q=1.0, **curves),
        "pump_out_resistance": eq.PUMP_OUT_HEAD(Q=1.0, H_st=0, H_t=0, **curves),
        "suction_resistance": eq.SUCTION_LOSS(Q=1.0, **suction),
        "circulation_head": eq.CIRCULATION_HEAD(Q=paper["circulation_flow"], **curves),
        "pump_out_head": eq.PUMP_OUT_HEAD(Q=paper["pump_out_flow"], **heights, **curves),
        "suction_loss": eq.SUCTION_LOSS(Q=paper["suction_flow"], **suction),
    }
    # The paper works in heads: a density and a g of 1 make them its pressures.
    surface = {"rho": 1, "g": 1, "p_a": paper["air_head"], "p_v": paper["vapour_head"], "H_s": inputs.pump_height}
    for flow in ("suction_flow", "pump_out_flow", "circulation_flow"):
        for name, line in (("stated", suction), ("substituted", curves)):
            found[f"npsh_{flow}_{name}"] = eq.NPSH_AVAILABLE(h_s=eq.SUCTION_LOSS(Q=paper[flow], **line), **surface)
    return found


def readings(inputs: ReagentCirculation, paper: dict[str, float]) -> dict[str, dict[str, float]]:
    """NPSH in each mode at its printed flow. The stated bore and the stated A disagree, and either may be the slip."""
    retraced = retrace(inputs, paper)
    wide = inputs.with_bores(intake=paper["other_bore"], suction=paper["other_bore"])
    flows = {mode: paper[f"{mode}_flow"] for mode in MODES}
    return {
        "bore": {mode: Rig(inputs).at(mode, flow).npsh_available for mode, flow in flows.items()},
        "own": {mode: retraced[f"npsh_{mode}_flow_stated"] for mode in flows},
        "wide": {mode: Rig(wide).at(mode, flow).npsh_available for mode, flow in flows.items()},
    }


def recompute(inputs: ReagentCirculation, results: Results, printed: dict[str, float]) -> Ours:
    """The flows were read off graphs, so each other number is taken at the printed flow."""
    rig = Rig(inputs)
    paper = retrace(inputs, printed)
    circulation, pump_out = (rig.at(mode, printed[f"{mode}_flow"]) for mode in ("circulation", "pump_out"))
    gap = rig.gap(circulation.flow)
    lift = rig.system_head("pump_out", 0.0)

    def tabulated(bore: float) -> float:
        """Shevelev's tables give A at 1 m/s, for water at 10 °C."""
        return Segment(1.0, bore, inputs.suction.material or "").specific_resistance(basics.AREA(d=bore))

    npsh = readings(inputs, printed)
    quoted = {f"npsh_{mode}_{name}": Amount(one[mode], "m", 3) for name, one in npsh.items() for mode in MODES}
    label = Text("NPSH available at the printed flow, with the paper's own resistances")
    advice = Text("Widen the suction line.")
    required = inputs.pump.npsh_required
    return {
        **quoted,
        **{
            mode: Check("printed-npsh", label, npsh["own"][mode], ">", required, "m", advice, MODES[mode])
            for mode in MODES
        },
        "lift": lift,
        "A": tabulated(inputs.suction.diameter or 0.0),
        "hydraulic_diameter": gap.hydraulic_diameter,
        "reynolds": gap.reynolds,
        "circulation_resistance": Found(circulation.head / circulation.flow**2, paper["circulation_resistance"]),
        "circulation_flow": results.circulation.flow,
        "circulation_head": Found(circulation.head, paper["circulation_head"]),
        "velocity": gap.velocity,
        "pump_out_resistance": Found((pump_out.head - lift) / pump_out.flow**2, paper["pump_out_resistance"]),
        "pump_out_flow": results.pump_out.flow,
        "pump_out_head": Found(pump_out.head, paper["pump_out_head"]),
        "suction_resistance": Found(pump_out.suction_loss / pump_out.flow**2, paper["suction_resistance"]),
        "suction_flow": pump_out.flow,
        "suction_loss": Found(pump_out.suction_loss, paper["suction_loss"]),
        "vapour_head": basics.PRESSURE_HEAD(p=results.vapour_pressure, rho=inputs.reagent.density),
        "npsh": Found(pump_out.npsh_available, paper["npsh_suction_flow_stated"]),
        "larger_pump_velocity": None,
    }
