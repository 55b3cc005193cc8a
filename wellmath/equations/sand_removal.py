"""A jet pump that lifts a sand plug while a jetting line breaks it up.

Medvedeva, Ivashechkin and Satsuta, doi:10.21122/2227-1031-2022-21-4-281-289.
Numbers are those of the paper's equations.
"""

from typing import Any, ClassVar

import numpy as np
import sympy as sp
from sympy.utilities.lambdify import implemented_function

from wellmath.equations import basics
from wellmath.equations.basics import FRICTION_LOSS, LOCAL_LOSS, VELOCITY, H_g, H_st, between, g, h, rho, v, zeta
from wellmath.equations.equation import METRE, SECOND, Equation, derived, quantity, total
from wellmath.equations.friction import nu
from wellmath.equations.functions import like
from wellmath.equations.reagent_circulation import p_a, p_v
from wellmath.equations.symbols import Implicit
from wellmath.language import phrase

H_t = quantity("H_t", "m", "height of the tank", tex="H_{t}")
y = quantity("y", "m", "depth below the water level")
H_A = quantity("H_A", "m", "pressure head at the tee", signed=True)
h_d = quantity("h_d", "m", "pressure drop in the chamber", tex="h_{d}")
d_n = quantity("d_n", "mm", "bore of the nozzle", tex="d_{n}")
d_c = quantity("d_c", "mm", "bore at the nozzle's inlet", tex="d_{c}")
v_n = quantity("v_n", "m/s", "velocity in the nozzle", tex="v_{n}")
k = quantity("k", "", "softening factor of the taper", tex="k_{c}")
epsilon = quantity("epsilon", "", "contraction of the jet", tex=r"\varepsilon")
zeta_f = quantity("zeta_f", "", "loss coefficient of the bends", tex=r"\zeta_{b}")
zeta_v = quantity("zeta_v", "", "loss coefficient of the valve", tex=r"\zeta_{v}")
zeta_c = quantity("zeta_c", "", "loss coefficient of the taper", tex=r"\zeta_{c}")
zeta_n = quantity("zeta_n", "", "loss coefficient of the nozzle", tex=r"\zeta_{n}")

_PAPER = "doi:10.21122/2227-1031-2022-21-4-281-289"

STATIC_LIFT = (
    basics.head_between_surfaces(-H_st, H_t, 0, why="From the still surface in the well to that in the tank.")
    .where(H=H_g)
    .titled("Geometric lift", number="1", source=_PAPER)
)
TAPER = Equation(zeta_c, k * (1 / epsilon - 1) ** 2).titled("Taper before the nozzle", number="16", source=_PAPER)

_referred = derived(
    lambda loss: (zeta, sp.factor_terms(loss.where(zeta=zeta_n, d=d_n).right / loss.where(zeta=1).right)),
    LOCAL_LOSS.where(VELOCITY),
    why="The same loss and flow at a narrower bore, as a multiple of the pipe's own velocity head:",
).titled("Loss coefficient referred to the pipe")
SUPPLY_FITTINGS = total(
    zeta, Equation(zeta, zeta_f), _referred.where(zeta_n=zeta_c, d_n=d_c), _referred, why="Bends, taper and nozzle:"
).titled("Local losses of the supply line", number="17, 19", source=_PAPER)
JETTING_FITTINGS = total(zeta, Equation(zeta, zeta_v), _referred, why="Valve and nozzle:").titled(
    "Local losses of the jetting line", number="18, 20", source=_PAPER
)
LINE_LOSS = total(h, LOCAL_LOSS, FRICTION_LOSS).titled("Loss in a line", number="12, 15", source=_PAPER)

SUPPLY_HEAD = (
    between(
        (H_g, rho * g * H_A, v),
        (-y, rho * g * (y - h_d), v_n),
        why="Section 1 is the tee and section 2 the nozzle's mouth; heights count from the water level. The water "
        "outside presses on the nozzle, less the drop in the chamber.",
    )
    .solved_for(H_A, why="The nozzle's depth cancels.")
    .titled("Characteristic of the supply line", number="8–11", source=_PAPER)
)
JETTING_HEAD = SUPPLY_HEAD.where(h_d=0, why="This nozzle opens straight into the well.").titled(
    "Characteristic of the jetting line", number="13, 14"
)

dp = quantity("dp", "MPa", "pressure across the wall", tex=r"\Delta p", signed=True)
x = quantity("x", "m", "depth below the tee")
WALL_PRESSURE = (
    between(
        (0, rho * g * H_A, v),
        (-x, dp + rho * g * y, v),
        why="From the tee down a pipe of one bore. The pressure inside is that of the water outside plus what the "
        "wall carries.",
    )
    .solved_for(dp)
    .rearranged(lambda pressure: sp.collect(pressure, rho * g))
    .titled("Pressure inside the pipe less that of the water outside")
)

rho_s = quantity("rho_s", "kg/m3", "density of the slurry", tex=r"\rho_{s}")
u_v = quantity("u_v", "", "entrainment ratio by volume", tex="u'")
u = quantity("u", "", "entrainment ratio by weight")
Q_1 = quantity("Q_1", "L/s", "flow through the nozzle")
Q_3 = quantity("Q_3", "L/s", "flow of the mixture")
v_1 = quantity("v_1", "m/s", "velocity of the jet", tex="v_{j}")
v_2 = quantity("v_2", "m/s", "velocity of the entrained flow", tex="v_{s}")
v_3 = quantity("v_3", "m/s", "velocity in the mixing chamber")
zeta_2 = quantity("zeta_2", "", "loss coefficient of the suction inlet")
zeta_3 = quantity("zeta_3", "", "loss coefficient of chamber and diffuser")
d_3 = quantity("d_3", "mm", "bore of the mixing chamber")
d_4 = quantity("d_4", "mm", "bore of the slurry line")
H_j = quantity("H_j", "m", "head of the jet pump", tex="H_{j}", signed=True)
h_4 = quantity("h_4", "m", "loss in the slurry line")
H_u = quantity("H_u", "m", "useful lift", tex="H_{u}", signed=True)
l_m = quantity("l_m", "mm", "length of the mixing chamber", tex="l_{m}")
l_n = quantity("l_n", "mm", "gap from nozzle to chamber", tex="l'")
l_d = quantity("l_d", "mm", "length of the diffuser", tex="l_{d}")

WEIGHT_RATIO = Equation(
    u, (rho_s * g * u_v * Q_1) / (rho * g * Q_1), why="The weight drawn in, over that of the jet:"
).titled("Entrainment ratio by weight", number="2", source=_PAPER)
JET_VELOCITY = VELOCITY.where(v=v_1, Q=Q_1, d=d_n).titled("Velocity of the jet")
MIXING_VELOCITY = (
    Equation(v_1 + u * v_2, (1 + u) * v_3, why="Momentum is conserved in mixing. For a kilogram of the jet:")
    .solved_for(v_3)
    .rearranged(sp.cancel)
    .titled("Velocity after mixing", number="3", source=_PAPER, valid="mixing at constant pressure")
)
CHAMBER_DROP = (
    between(
        (0, 0, 0),
        (0, -rho * g * h_d, v_2),
        LOCAL_LOSS.where(zeta=zeta_2, v=v_2),
        why="From the still slurry outside to the chamber's entry, at one level; pressures count from that outside.",
    )
    .solved_for(h_d)
    .rearranged(sp.factor)
    .titled("Pressure drop that draws the slurry in", number="4", source=_PAPER)
)
SUCTION_VELOCITY = CHAMBER_DROP.solved_for(v_2).titled("Velocity of the entrained flow", number="5")
MIXED_FLOW = Equation(Q_3, Q_1 * (1 + u_v)).titled("Flow of the mixture", number="6", source=_PAPER)
CHAMBER_BORE = VELOCITY.where(v=v_3, Q=Q_3, d=d_3).solved_for(d_3).titled("Bore of the chamber")
JET_PUMP_HEAD = (
    between(
        (0, -rho * g * h_d, v_3),
        (0, rho * g * H_j, 0),
        LOCAL_LOSS.where(zeta=zeta_3, v=v_3),
        why="From the chamber to the diffuser's outlet, whose velocity head is neglected.",
    )
    .solved_for(H_j)
    .rearranged(lambda head: basics.in_velocity_heads(head, v_3))
    .titled("Head of the jet pump", number="7", source=_PAPER)
)
USEFUL_LIFT = Equation(H_u, H_j - h_4).titled("Useful lift", number="7", source=_PAPER)

# Kamenev's proportions.
CHAMBER_LENGTH = Equation(l_m, 8 * d_3).titled("Length of the mixing chamber", source=_PAPER)
NOZZLE_GAP = Equation(l_n, 1.5 * d_n).titled("Gap from the nozzle to the chamber", source=_PAPER)
DIFFUSER_LENGTH = Equation(l_d, sp.factor_terms(7 * (d_4 - d_3))).titled("Length of the diffuser", source=_PAPER)

# The same jet pump by a balance of momentum over its real geometry.
rho_m = quantity("rho_m", "kg/m3", "density of the mixture", tex=r"\rho_{m}")
v_a = quantity("v_a", "m/s", "velocity in the ring round the jet", tex="v_{a}")
v_4 = quantity("v_4", "m/s", "velocity in the slurry line")
h_a = quantity("h_a", "m", "pressure drop in the ring around the jet", tex="h_{a}")
h_m = quantity("h_m", "m", "pressure gained in mixing", tex="h_{m}", signed=True)
H_m = quantity("H_m", "m", "head by the momentum balance", tex="H_{m}", signed=True)
H_n = quantity("H_n", "m", "head needed", tex="H_{n}", signed=True)
h_v = quantity("h_v", "m", "pressure drop at which water boils", tex="h_{v}")

h_r = quantity("h_r", "m", "pressure recovered in the diffuser", tex="h_{r}", signed=True)

MIXTURE_DENSITY = (
    Equation(rho_m * Q_3, rho * Q_1 + rho_s * u_v * Q_1, why="Mass is conserved:")
    .where(Q_3=MIXED_FLOW)
    .solved_for(rho_m)
    .rearranged(sp.cancel)
    .titled("Density of the mixture")
)
_ring_area = derived(
    lambda area: (basics.omega, sp.factor_terms(area.where(d=d_3).right - area.where(d=d_n).right)), basics.AREA
)
RING_VELOCITY = (
    basics.CONTINUITY.solved_for(v)
    .where(
        v=v_a,
        Q=u_v * Q_1,
        omega=_ring_area,
        why="The jet fills the middle of the chamber, and leaves the slurry a ring.",
    )
    .titled("Velocity that passes the slurry between jet and wall")
)
_IN_WATER = phrase("In metres of water:")
RING_DROP = (
    CHAMBER_DROP.where(v_2=v_a)
    .rearranged(lambda drop: rho_s / rho * drop, why=_IN_WATER)
    .where(h_d=h_a)
    .titled("Pressure drop that this velocity takes")
)
MOMENTUM_GAIN = (
    Equation(
        rho * g * h_m * basics.omega,
        rho * Q_1 * v_1 + rho_s * u_v * Q_1 * v_a - rho_m * Q_3 * v_3,
        why="The force of the pressure gained is the momentum that enters in a second less that which leaves:",
    )
    .where(omega=basics.CONTINUITY.solved_for(basics.omega).where(Q=MIXED_FLOW, v=v_3), Q_3=MIXED_FLOW)
    .solved_for(h_m)
    .rearranged(sp.factor)
    .titled(
        "Pressure gained in the chamber, by momentum",
        valid="a chamber of one bore, long enough for full mixing, with no cavitation",
    )
)
DIFFUSER_GAIN = (
    between(
        (0, 0, v_3),
        (0, rho * g * h_r, v_4),
        LOCAL_LOSS.where(zeta=zeta_3, v=v_3),
        why="From the chamber's end to the slurry line, in metres of the mixture.",
    )
    .solved_for(h_r)
    .rearranged(lambda gain: basics.in_velocity_heads(gain, v_3))
    .titled("Pressure recovered in the diffuser")
)
MOMENTUM_HEAD = Equation(
    H_m, h_m - h_a + rho_m / rho * h_r, why="Add the changes of pressure from suction to outlet, in metres of water:"
).titled("Head of the jet pump, by momentum")
HEAD_NEEDED = (
    basics.head_between_surfaces(-y, H_g, h_4, why="The mixture rises from the jet pump to the tank.")
    .rearranged(lambda head: rho_m / rho * head - y, why="In metres of water, less what the water outside carries:")
    .where(H=H_n)
    .titled("Head that lifting the mixture takes")
)
BOILING_DROP = (
    basics.PRESSURE_HEAD.where(
        h=h_v, p=p_a + rho * g * y - p_v, why="The air and the water above press on the suction."
    )
    .rearranged(lambda head: sp.collect(sp.expand(head), 1 / (rho * g)))
    .titled("Pressure drop at which the suction cavitates")
)

w = quantity("w", "m/s", "settling velocity of a grain")
d_g = quantity("d_g", "mm", "diameter of a grain", tex="d_{g}")
rho_g = quantity("rho_g", "kg/m3", "density of a grain", tex=r"\rho_{g}")


def _drag_coefficient(reynolds: Any) -> Any:
    from fluids.drag import drag_sphere

    return like([reynolds], np.vectorize(drag_sphere, otypes=[float])(reynolds))


def _terminal_velocity(diameter: Any, grain_density: Any, density: Any, viscosity: Any) -> Any:
    from fluids.drag import v_terminal

    arguments = diameter, grain_density, density, viscosity * density
    return like(arguments, np.vectorize(v_terminal, otypes=[float])(*arguments))


_drag = implemented_function("C_D", _drag_coefficient)
# `fluids` takes standard gravity, not the 9.81 m/s² of the other equations.
_standard_gravity = sp.Float(9.80665) * METRE / SECOND**2


class _TerminalVelocity(Implicit):
    """The velocity at which the drag on a sphere equals its submerged weight. `fluids` finds the root."""

    sides = (_drag(w * d_g / nu) * rho * w**2, 4 * _standard_gravity * d_g * (rho_g - rho) / 3)
    unknown = w
    parameters: ClassVar[list[Any]] = [d_g, rho_g, rho, nu]  # type: ignore[misc]
    is_positive = True
    _imp_ = staticmethod(_terminal_velocity)


SETTLING_VELOCITY = Equation(
    w,
    _TerminalVelocity(d_g, rho_g, rho, nu),
    why="The drag equals the submerged weight. The drag coefficient $C_D$ depends on the Reynolds number by Stokes's "
    "law for the finest grains, and by Barati's correlation for the others:",
).titled("Settling velocity of a grain", valid="a single sphere in still water")

# In the order of calculation.
MOMENTUM_BALANCE = (
    MIXTURE_DENSITY,
    RING_VELOCITY,
    RING_DROP,
    MOMENTUM_GAIN,
    DIFFUSER_GAIN,
    MOMENTUM_HEAD,
    HEAD_NEEDED,
    BOILING_DROP,
)
JET_PUMP = (WEIGHT_RATIO, JET_VELOCITY, SUCTION_VELOCITY, MIXING_VELOCITY, MIXED_FLOW, CHAMBER_BORE, JET_PUMP_HEAD)
PROPORTIONS = (CHAMBER_LENGTH, NOZZLE_GAP, DIFFUSER_LENGTH)

# Released from this module too.
BERNOULLI = basics.BERNOULLI
