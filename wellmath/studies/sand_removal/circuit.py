"""The supply and jetting lines in parallel on one pump, and the pressure along them.

Both lines start at a tee just after the pump, so they have the same head there and their flows add up to the pump's.
The operating point is where the pump's curve crosses the curve of the two lines together.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wellmath.batch import largest, real, smallest, where
from wellmath.equations import basics
from wellmath.equations import sand_removal as eq
from wellmath.errors import NoSolutionError
from wellmath.hydraulics import water
from wellmath.hydraulics.pipes import Pipe, spread_resistance
from wellmath.hydraulics.pumps import operating_flow
from wellmath.hydraulics.roots import root
from wellmath.schema.pipes import Segment
from wellmath.studies.sand_removal.inputs import Rig, SandRemoval
from wellmath.text import Text


@dataclass(frozen=True)
class OperatingPoint:
    """The head at the tee in m, and in m³/s the pump's flow and its shares in the supply and jetting lines."""

    head: float
    flow: float
    supply_flow: float
    jetting_flow: float


class PressureProfile(NamedTuple):
    """Distances along a line from the tee in m, and the pressure across its wall there in Pa; linear in between."""

    distances: list[float]
    pressures: list[float]


class Branch:
    """One line from the tee to its nozzle.

    Parameters
    ----------
    line : Segment
        The pipe.
    nozzle : float
        The bore of its nozzle, m.
    fittings : float
        The sum of all its loss coefficients, referred to the velocity in the pipe.
    valve_loss : float
        The loss coefficient of a valve at the tee, which `fittings` includes.
    lift : float
        The height of the tee above the water level in the well, m.
    chamber_drop : float
        The pressure drop in the jet pump's chamber, m; 0 for the jetting line.
    """

    def __init__(
        self, line: Segment, nozzle: float, fittings: float, valve_loss: float, lift: float, chamber_drop: float
    ) -> None:
        self.line = line
        self.friction = Pipe((line.but(local_loss=0.0).segment(),))
        self.fittings = fittings
        self.valve_loss = valve_loss
        self.lift = lift
        self.nozzle = nozzle
        self.chamber_drop = chamber_drop
        self.no_flow_head = self.head(0.0)

    def values(self, flow: float) -> dict[str, float]:
        """Return the value of each symbol in the line's equations, in SI, at a flow in m³/s."""
        values = {
            "Q": flow,
            "l": self.line.length,
            "zeta": self.fittings,
            "H_g": self.lift,
            "h_d": self.chamber_drop,
            "v": basics.VELOCITY(Q=flow, d=self.line.diameter),
            "v_n": basics.VELOCITY(Q=flow, d=self.nozzle),
            "A": spread_resistance(self.friction, flow),
        }
        values["h"] = eq.LINE_LOSS(**values)
        return values

    def head(self, flow: float) -> float:
        """Return the head at the tee, in m, that drives a flow in m³/s through the line."""
        equation = eq.SUPPLY_HEAD if self.chamber_drop else eq.JETTING_HEAD
        return real(equation(**self.values(flow)))

    def flow(self, head: float) -> float:
        """Return the flow in m³/s at a head at the tee in m; 0 if the head is too low to drive any."""
        upper_flow = 1e-3
        while np.any(self.head(upper_flow) < head):
            upper_flow *= 4
        is_flowing = head > self.no_flow_head
        # In a scenario with no flow the root is discarded, so any head that has a root will do.
        target = where(is_flowing, head, self.head(upper_flow))
        return where(is_flowing, root(lambda flow: self.head(flow) - target, 0.0, upper_flow), 0.0)

    def wall_pressure(self, tee_head: float, flow: float, bottom: float) -> PressureProfile:
        """Return the pressure across the pipe's wall along the line.

        The worst laying is taken: straight down from the tee, with the bends and any spare length at the bottom.

        Parameters
        ----------
        tee_head : float
            The head at the tee, m.
        flow : float
            The flow in the line, m³/s.
        bottom : float
            The depth of the well's bottom below the tee, m.

        Returns
        -------
        PressureProfile
            Before and after the valve, at the water level, at the bottom of the well, and at the end of the line.
        """
        distances = [0.0, 0.0, self.lift, bottom, self.line.length]
        pressures: list[float] = []
        valve_head_loss = basics.LOCAL_LOSS(zeta=self.valve_loss, v=basics.VELOCITY(Q=flow, d=self.line.diameter))
        gradient = self.friction.loss(flow) / self.line.length
        for distance in distances:
            depth = smallest(distance, bottom)
            head_loss = gradient * distance
            if pressures:  # the first point is before the valve
                head_loss = head_loss + valve_head_loss
            pressures.append(
                eq.WALL_PRESSURE(rho=water.DENSITY, H_A=tee_head, x=depth, y=largest(depth - self.lift, 0), h=head_loss)
            )
        return PressureProfile(distances, pressures)


class Circuit:
    """A rig's pump with its supply and jetting lines.

    Parameters
    ----------
    site : SandRemoval
        The study's inputs.
    rig : Rig
        The pump and the three lines.

    Attributes
    ----------
    supply, jetting : Branch
        The two lines.
    lift, bottom : float
        The depths of the water level and of the well's bottom below the tee, m.
    taper : float
        The loss coefficient of the taper before the jet pump's nozzle.
    supply_values, jetting_values : dict
        The symbols' values, in SI, from which each line's sum of loss coefficients is calculated.

    Examples
    --------
    >>> import wellmath
    >>> from wellmath.files import shipped
    >>> site = wellmath.load(shipped.paper("sand-removal")).inputs
    >>> point = Circuit(site, site.rigs[0]).operate(valve_open=True)
    >>> round(point.head), round(1000 * point.supply_flow, 2)  # m, L/s
    (156, 1.87)
    """

    def __init__(self, site: SandRemoval, rig: Rig) -> None:
        self.site = site
        self.rig = rig
        self.curve = rig.pump.curve.curve()
        jet_pump = site.jet_pump
        jetting = site.jetting
        self.lift = eq.STATIC_LIFT(H_st=site.static_depth, H_t=site.tank_height)
        self.bottom = rig.well_depth + site.tank_height
        self.taper = eq.TAPER(k=jet_pump.taper_softening, epsilon=jet_pump.taper_contraction)
        self.supply_values = {
            "d": rig.supply.diameter,
            "d_n": jet_pump.nozzle,
            "d_c": jet_pump.nozzle_inlet,
            "zeta_f": rig.supply.local_loss,
            "zeta_c": self.taper,
            "zeta_n": jet_pump.nozzle_loss,
        }
        self.jetting_values = {
            "d": rig.jetting.diameter,
            "d_n": jetting.nozzle,
            "zeta_v": jetting.valve_loss + rig.jetting.local_loss,
            "zeta_n": jetting.nozzle_loss,
        }
        supply_fittings = eq.SUPPLY_FITTINGS(**self.supply_values)
        jetting_fittings = eq.JETTING_FITTINGS(**self.jetting_values)
        self.supply = Branch(rig.supply, jet_pump.nozzle, supply_fittings, 0.0, self.lift, jet_pump.chamber_drop)
        self.jetting = Branch(rig.jetting, jetting.nozzle, jetting_fittings, jetting.valve_loss, self.lift, 0.0)

    def _supply_share(self, flow: float, valve_open: bool) -> float:
        """Return the part of the pump's flow that enters the supply line, such that both lines need the same head."""
        if not valve_open:
            return flow
        head_of_supply_alone = self.supply.head(flow)
        if head_of_supply_alone <= self.jetting.no_flow_head:
            return flow
        datum = self.supply.no_flow_head

        def mismatch(supply_head: float, jetting_head: float) -> float:
            # The roots make this nearly linear in the share, since each head is nearly quadratic in its flow.
            return abs(supply_head - datum) ** 0.5 - abs(jetting_head - datum) ** 0.5

        def mismatch_at(supply_flow: float) -> float:
            return mismatch(self.supply.head(supply_flow), self.jetting.head(flow - supply_flow))

        all_to_jetting = mismatch(self.supply.no_flow_head, self.jetting.head(flow))
        all_to_supply = mismatch(head_of_supply_alone, self.jetting.no_flow_head)
        return root(mismatch_at, 0.0, flow, ends=(all_to_jetting, all_to_supply))

    def operate(self, valve_open: bool) -> OperatingPoint:
        """Find where the pump's curve crosses that of the lines.

        Parameters
        ----------
        valve_open : bool
            Whether the jetting valve is open. If not, the whole flow goes to the jet pump.

        Returns
        -------
        OperatingPoint
            The head at the tee, and the flows.

        Raises
        ------
        NoSolutionError
            If the curves do not cross.
        """
        flow = operating_flow(self.curve, lambda flow: self.supply.head(self._supply_share(flow, valve_open)))
        if flow is None:
            raise NoSolutionError(Text("the curves of pump and lines do not cross"))
        supply = self._supply_share(flow, valve_open)
        return OperatingPoint(real(self.curve.head(flow)), flow, supply, flow - supply)
