"""The rig's two system curves and its state on each."""

from dataclasses import dataclass

from fluids.atmosphere import ATMOSPHERE_1976

from wellmath.equations import reagent_circulation as eq
from wellmath.errors import NoSolutionError
from wellmath.hydraulics.pumps import operating_flow
from wellmath.studies.reagent_circulation.inputs import ReagentCirculation
from wellmath.text import Amount, Text

MODES = {"circulation": Text("circulation", "циркуляция"), "pump_out": Text("pumping out", "откачка")}
# Each part of the circuit, and its resistance's symbol in the equations.
SYMBOLS = {"intake": "S_in", "suction": "S_s", "injection": "S_i", "element": "S_e", "discharge": "S_d"}
PARTS = {"circulation": ("intake", "suction", "injection", "element"), "pump_out": ("intake", "suction", "discharge")}


@dataclass(frozen=True)
class Gap:
    """The flow between the element and the filter."""

    velocity: float
    hydraulic_diameter: float
    reynolds: float
    friction_factor: float
    loss: float


@dataclass(frozen=True)
class Mode:
    flow: float
    head: float
    losses: dict[str, float]
    suction_loss: float
    npsh_available: float


class Rig:
    def __init__(self, inputs: ReagentCirculation) -> None:
        self.inputs, self.curve = inputs, inputs.pump.curve.curve()
        well, reagent = inputs.well, inputs.reagent
        self.lines = {name: getattr(inputs, name).pipe(reagent.viscosity) for name in SYMBOLS if name != "element"}
        self.air_pressure = well.air_pressure or float(ATMOSPHERE_1976(well.altitude).P)
        given = reagent.vapour_pressure
        self.vapour_pressure = float(eq.VAPOUR_PRESSURE(T=reagent.temperature)) if given is None else given
        self.values = {
            "d_f": well.filter_bore,
            "d_c": inputs.element.diameter,
            "k": inputs.element.rib_height,
            "l": well.filter_length,
            "zeta": inputs.element.local_loss,
            "nu": reagent.viscosity,
            "rho": reagent.density,
            "H_st": well.static_depth,
            "H_t": inputs.tank_height,
            "H_s": inputs.pump_height,
            "p_a": self.air_pressure,
            "p_v": self.vapour_pressure,
        }
        self.values["d_h"] = eq.HYDRAULIC_DIAMETER(**self.values)
        self.values |= {
            "Re_1": eq.LAMINAR_BELOW,
            "Re_2": eq.TURBULENT_ABOVE,
            "f_1": eq.LAMINAR_FRICTION(Re=eq.LAMINAR_BELOW),
            "f_2": eq.RIBBED_FRICTION(Re=eq.TURBULENT_ABOVE, **self.values),
        }

    def gap(self, flow: float) -> Gap:
        velocity = eq.FLUSHING_VELOCITY(Q=flow, **self.values)
        reynolds = eq.GAP_REYNOLDS(v=velocity, **self.values)
        factor = eq.gap_friction(reynolds)(Re=reynolds, **self.values)
        return Gap(velocity, self.values["d_h"], reynolds, factor, eq.ELEMENT_LOSS(f=factor, v=velocity, **self.values))

    def loss(self, part: str, flow: float) -> float:
        return self.gap(flow).loss if part == "element" else self.lines[part].loss(flow)

    def resistances(self, mode: str, flow: float) -> dict[str, float]:
        flow = max(flow, 1e-12)
        return {SYMBOLS[part]: self.loss(part, flow) / flow**2 for part in PARTS[mode]}

    def system_head(self, mode: str, flow: float) -> float:
        curve = eq.CIRCULATION_HEAD if mode == "circulation" else eq.PUMP_OUT_HEAD
        return float(curve(Q=flow, **self.resistances(mode, flow), **self.values))

    def at(self, mode: str, flow: float) -> Mode:
        suction = eq.SUCTION_LOSS(Q=flow, **self.resistances(mode, flow))
        losses = {part: self.loss(part, flow) for part in PARTS[mode]}
        return Mode(flow, self.system_head(mode, flow), losses, suction, eq.NPSH_AVAILABLE(h_s=suction, **self.values))

    def operate(self, mode: str) -> Mode:
        flow = operating_flow(self.curve, lambda flow: self.system_head(mode, flow))
        if flow is None:
            raise NoSolutionError(
                Text(
                    "the curves do not cross in {mode}: the pump gives at most {head} and cannot lift the liquid "
                    "{lift}",
                    "в режиме «{mode}» характеристики не пересекаются: насос даёт не более {head} при подъёме {lift}",
                    mode=MODES[mode],
                    head=Amount(self.curve.peak_head, "m"),
                    lift=Amount(self.system_head(mode, 0.0), "m"),
                )
            )
        return self.at(mode, flow)
