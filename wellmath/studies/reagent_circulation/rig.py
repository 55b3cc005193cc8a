"""The rig's two system curves, and its operating point on each.

In circulation the pump draws the reagent through the intake ring and the suction line, and returns it through the
injection line and the annular gap between the corrugated element and the well screen. In pumping out it lifts the
reagent through the discharge line to the tank. The method is that of Artemchik, Ivashechkin and Zhytko (2026).
"""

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
    """The flow in the annular gap between the element and the well screen.

    Attributes
    ----------
    velocity : float
        The flushing velocity, m/s.
    hydraulic_diameter : float
        Of the gap, m.
    reynolds, friction_factor : float
        The Reynolds number, and Darcy's friction factor.
    loss : float
        The head loss, m.
    """

    velocity: float
    hydraulic_diameter: float
    reynolds: float
    friction_factor: float
    loss: float


@dataclass(frozen=True)
class Mode:
    """The rig at one flow, in circulation or in pumping out. Heads are in metres of the reagent.

    Attributes
    ----------
    flow : float
        The pump's flow, m³/s.
    head : float
        The head that the system needs at that flow.
    losses : dict
        The head loss in each part of the circuit.
    suction_loss : float
        The loss in the intake ring and the suction line together.
    npsh_available : float
        The net positive suction head at the pump's inlet.
    drawdown : float
        The drawdown in the well, m.
    level_fall : float
        How far below the static level the reagent stands, m, by its weight and by the drawdown.
    """

    flow: float
    head: float
    losses: dict[str, float]
    suction_loss: float
    npsh_available: float
    drawdown: float
    level_fall: float


class Rig:
    """The hydraulics of a diaphragm pump and its lines in a well.

    Parameters
    ----------
    inputs : ReagentCirculation
        The study's inputs.

    Attributes
    ----------
    curve : PumpCurve or TabulatedCurve
        The pump's curve, in metres of the reagent.
    lines : dict
        The `Pipe` of each line, by its key in the inputs.
    air_pressure, vapour_pressure : float
        In Pa.
    values : dict
        The value in SI of each symbol that does not depend on the flow.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> rig = Rig(wellmath.load(shipped.paper("reagent-circulation")).inputs)
    >>> circulation = rig.operate("circulation")
    >>> round(60_000 * circulation.flow), round(rig.gap(circulation.flow).velocity, 2)  # L/min, m/s
    (33, 0.19)
    """

    def __init__(self, inputs: ReagentCirculation) -> None:
        self.inputs = inputs
        self.curve = inputs.pump.curve.curve(inputs.reagent.density)
        well = inputs.well
        reagent = inputs.reagent
        self.lines = {name: getattr(inputs, name).pipe(reagent.viscosity) for name in SYMBOLS if name != "element"}
        self.air_pressure = well.air_pressure or water.air_pressure(well.altitude or 0.0)
        if reagent.vapour_pressure is None:
            self.vapour_pressure = real(eq.VAPOUR_PRESSURE(T=reagent.temperature))
        else:
            self.vapour_pressure = reagent.vapour_pressure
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
        """Calculate the flow in the gap between the element and the well screen.

        The friction law is laminar, transitional or that of a ribbed wall, by the Reynolds number.

        Parameters
        ----------
        flow : float
            The flow through the gap, m³/s.

        Returns
        -------
        Gap
            The flushing velocity, the friction factor and the head loss.
        """
        velocity = eq.FLUSHING_VELOCITY(Q=flow, **self.values)
        reynolds = eq.GAP_REYNOLDS(v=velocity, **self.values)
        laminar = eq.LAMINAR_FRICTION(Re=reynolds, **self.values)
        transitional = eq.TRANSITION_FRICTION(Re=reynolds, **self.values)
        turbulent = eq.RIBBED_FRICTION(Re=reynolds, **self.values)
        beyond_laminar = where(reynolds < eq.TURBULENT_ABOVE, transitional, turbulent)
        factor = where(reynolds <= eq.LAMINAR_BELOW, laminar, beyond_laminar)
        return Gap(velocity, self.values["d_h"], reynolds, factor, eq.ELEMENT_LOSS(f=factor, v=velocity, **self.values))

    def loss(self, part: str, flow: float) -> float:
        """Return the head loss in one part of the circuit.

        Parameters
        ----------
        part : {'intake', 'suction', 'injection', 'element', 'discharge'}
            The part; `element` is the annular gap.
        flow : float
            The pump's flow, m³/s.

        Returns
        -------
        float
            In metres of the reagent.
        """
        if part == "element":
            return self.gap(flow).loss
        return self.lines[part].loss(flow)

    def resistances(self, mode: str, flow: float) -> dict[str, float]:
        """Return the resistance S = h/Q² of each part that the reagent passes through.

        Parameters
        ----------
        mode : {'circulation', 'pump_out'}
            Whether the reagent is circulated or pumped out.
        flow : float
            The pump's flow, m³/s.

        Returns
        -------
        dict
            In s²/m⁵, by the part's symbol in the equations, such as `S_s`.
        """
        flow = largest(flow, 1e-12)
        return {SYMBOLS[part]: resistance_of(self.loss(part, flow), flow) for part in PARTS[mode]}

    def drawdown(self, mode: str, flow: float) -> float:
        """Return the drawdown in the well.

        Parameters
        ----------
        mode : {'circulation', 'pump_out'}
            Whether the reagent is circulated or pumped out.
        flow : float
            The pump's flow, m³/s.

        Returns
        -------
        float
            In m. It is 0 in circulation, which returns all that it takes, and 0 if no specific capacity is given.
        """
        capacity = self.inputs.well.specific_capacity
        if capacity and mode == "pump_out":
            return real(basics.DRAWDOWN(Q=flow, eta=1, q=capacity))
        return 0.0

    def values_at(self, mode: str, flow: float) -> dict[str, float]:
        """Return the values to substitute into the equations of a mode.

        Parameters
        ----------
        mode : {'circulation', 'pump_out'}
            Whether the reagent is circulated or pumped out.
        flow : float
            The pump's flow, m³/s.

        Returns
        -------
        dict
            In SI, by symbol: `values`, the resistances, the flow `Q`, the drawdown `s`, the fall of the reagent's level
            `h_c`, and the suction loss `h_s`.
        """
        values = self.values | self.resistances(mode, flow) | {"Q": flow, "s": self.drawdown(mode, flow)}
        return values | {"h_c": round(eq.REAGENT_LEVEL(**values), 12), "h_s": eq.SUCTION_LOSS(**values)}

    def system_head(self, mode: str, flow: float) -> float:
        """Return the head that the pump must give to drive a flow.

        Parameters
        ----------
        mode : {'circulation', 'pump_out'}
            Whether the reagent is circulated or pumped out.
        flow : float
            The pump's flow, m³/s.

        Returns
        -------
        float
            In metres of the reagent.
        """
        return real(SYSTEM_CURVES[mode](**self.values_at(mode, flow)))

    def at(self, mode: str, flow: float) -> Mode:
        """Calculate the rig at a given flow, whether or not the pump can give it.

        Parameters
        ----------
        mode : {'circulation', 'pump_out'}
            Whether the reagent is circulated or pumped out.
        flow : float
            The pump's flow, m³/s.

        Returns
        -------
        Mode
            The head, the losses and the NPSH available.
        """
        values = self.values_at(mode, flow)
        losses = {part: self.loss(part, flow) if flow else 0.0 for part in PARTS[mode]}
        return Mode(
            flow=flow,
            head=self.system_head(mode, flow),
            losses=losses,
            suction_loss=values["h_s"],
            npsh_available=eq.NPSH_IN_WELL(**values),
            drawdown=values["s"],
            level_fall=values["h_c"],
        )

    def operate(self, mode: str) -> Mode:
        """Find where the pump's curve crosses the system curve.

        Parameters
        ----------
        mode : {'circulation', 'pump_out'}
            Whether the reagent is circulated or pumped out.

        Returns
        -------
        Mode
            The operating point. In pumping out its flow is 0 if the pump could lift water, but not the reagent.

        Raises
        ------
        NoSolutionError
            If the curves do not cross in circulation, or the pump cannot lift even water to the tank.
        """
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
        """Say how much head the pump lacks at the lowest flow for which its curve is known.

        Parameters
        ----------
        mode : {'circulation', 'pump_out'}
            Whether the reagent is circulated or pumped out.

        Returns
        -------
        Text
            A clause such as "it lacks 2.5 m of head".
        """
        flow = self.curve.first_flow
        return pump_checks.lacking(self.curve, self.system_head(mode, flow) - real(self.curve.head(flow)), "L/min")
