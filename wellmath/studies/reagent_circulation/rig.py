"""The rig's two system curves and its state on each."""

from dataclasses import dataclass

from wellmath.batch import largest, real, smallest, where
from wellmath.equations import basics
from wellmath.equations import reagent_circulation as eq
from wellmath.errors import NoSolutionError
from wellmath.hydraulics import water
from wellmath.hydraulics.pipes import resistance_of
from wellmath.hydraulics.pumps import operating_flow
from wellmath.limits import pump_checks
from wellmath.studies.reagent_circulation.inputs import ReagentCirculation
from wellmath.text import Text

MODES = {"circulation": Text("circulation"), "pump_out": Text("pumping out")}
# Each part of the circuit, and its resistance's symbol in the equations.
SYMBOLS = {"intake": "S_in", "suction": "S_s", "injection": "S_i", "element": "S_e", "discharge": "S_d"}
PARTS = {"circulation": ("intake", "suction", "injection", "element"), "pump_out": ("intake", "suction", "discharge")}
SYSTEM_CURVES = {"circulation": eq.CIRCULATION_HEAD, "pump_out": eq.PUMP_OUT_IN_WELL}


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
    """`level_fall` is how far below the static level the reagent stands, by its weight and by the `drawdown`."""

    flow: float
    head: float
    losses: dict[str, float]
    suction_loss: float
    npsh_available: float
    drawdown: float
    level_fall: float


class Rig:
    def __init__(self, inputs: ReagentCirculation) -> None:
        self.inputs = inputs
        self.curve = inputs.pump.curve.curve(inputs.reagent.density)
        well = inputs.well
        reagent = inputs.reagent
        self.lines = {name: getattr(inputs, name).pipe(reagent.viscosity) for name in SYMBOLS if name != "element"}
        self.air_pressure = well.air_pressure or water.air_pressure(well.altitude or 0.0)
        given = reagent.vapour_pressure
        self.vapour_pressure = real(eq.VAPOUR_PRESSURE(T=reagent.temperature)) if given is None else given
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
            # The worst laying is taken, the whole line hanging straight; a reagent lighter than water earns nothing.
            "y": inputs.suction.length - inputs.pump_height,
            "rho_w": smallest(water.DENSITY, reagent.density),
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
        laminar, mixed, turbulent = (
            law(Re=reynolds, **self.values) for law in (eq.LAMINAR_FRICTION, eq.TRANSITION_FRICTION, eq.RIBBED_FRICTION)
        )
        factor = where(reynolds <= eq.LAMINAR_BELOW, laminar, where(reynolds < eq.TURBULENT_ABOVE, mixed, turbulent))
        return Gap(velocity, self.values["d_h"], reynolds, factor, eq.ELEMENT_LOSS(f=factor, v=velocity, **self.values))

    def loss(self, part: str, flow: float) -> float:
        return self.gap(flow).loss if part == "element" else self.lines[part].loss(flow)

    def resistances(self, mode: str, flow: float) -> dict[str, float]:
        flow = largest(flow, 1e-12)
        return {SYMBOLS[part]: resistance_of(self.loss(part, flow), flow) for part in PARTS[mode]}

    def drawdown(self, mode: str, flow: float) -> float:
        """Circulation returns all that it takes."""
        capacity = self.inputs.well.specific_capacity
        return real(basics.DRAWDOWN(Q=flow, eta=1, q=capacity)) if capacity and mode == "pump_out" else 0.0

    def values_at(self, mode: str, flow: float) -> dict[str, float]:
        values = self.values | self.resistances(mode, flow) | {"Q": flow, "s": self.drawdown(mode, flow)}
        return values | {"h_c": round(eq.REAGENT_LEVEL(**values), 12), "h_s": eq.SUCTION_LOSS(**values)}

    def system_head(self, mode: str, flow: float) -> float:
        return real(SYSTEM_CURVES[mode](**self.values_at(mode, flow)))

    def at(self, mode: str, flow: float) -> Mode:
        values = self.values_at(mode, flow)
        losses = {part: self.loss(part, flow) if flow else 0.0 for part in PARTS[mode]}
        npsh = eq.NPSH_IN_WELL(**values)
        return Mode(flow, self.system_head(mode, flow), losses, values["h_s"], npsh, values["s"], values["h_c"])

    def operate(self, mode: str) -> Mode:
        """A pump that the reagent's weight defeats has no flow. One too weak for the bare lift has no solution."""
        flow = operating_flow(self.curve, lambda flow: self.system_head(mode, flow))
        bare_lift = self.values["H_st"] + self.values["H_t"]
        if flow is None and (mode == "circulation" or self.inputs.pump.curve.curve().peak_head <= bare_lift):
            raise NoSolutionError(
                Text(
                    "the curves do not cross in {mode}: the pump cannot lift the liquid; {lacking}",
                    mode=MODES[mode],
                    lacking=self.lacking(mode),
                )
            )
        return self.at(mode, flow or 0.0)

    def lacking(self, mode: str) -> Text:
        flow = self.curve.first_flow
        return pump_checks.lacking(self.curve, self.system_head(mode, flow) - real(self.curve.head(flow)), "L/min")
