"""A diaphragm pump that circulates reagent through a well's filter, then pumps it out.

Artemchik, Ivashechkin and Zhytko, doi:10.21122/2227-1031-2026-25-2-141-153. Numbers are those of the paper's equations.
"""

import sympy as sp

from wellmath.equations import basics, friction
from wellmath.equations.basics import AREA, CONTINUITY, LOCAL_LOSS, QUADRATIC_LOSS, H_st, between, g, l, rho, v
from wellmath.equations.equation import KELVIN, PASCAL, Equation, derived, quantity, total
from wellmath.equations.friction import Re, f, k
from wellmath.language import sense

d_f = quantity("d_f", "mm", "bore of the filter", tex="d_{f}")
d_c = quantity("d_c", "mm", "diameter over the ribs", tex="d_{c}")
d_h = quantity("d_h", "mm", "hydraulic diameter of the gap", tex="d_{h}")
H_t = quantity("H_t", "m", "height of the tank", tex="H_{t}")
S_in = quantity("S_in", "s2/m5", "resistance of the intake ring", tex="S_{r}")
S_s = quantity("S_s", "s2/m5", "resistance of the suction line", tex="S_{s}")
S_i = quantity("S_i", "s2/m5", "resistance of the injection line", tex="S_{i}")
S_e = quantity("S_e", "s2/m5", "resistance of the annular gap", tex="S_{e}")
S_d = quantity("S_d", "s2/m5", "resistance of the discharge line", tex="S_{d}")
h_e = quantity("h_e", "m", "loss in the gap", tex="h_{e}")
p_a = quantity("p_a", "kPa", "atmospheric pressure", tex="p_{a}")
p_v = quantity("p_v", "kPa", "vapour pressure", tex="p_{v}")
H_s = quantity("H_s", "m", "height of the pump above the water", tex="H_{s}")
h_s = quantity("h_s", "m", "suction loss", tex="h_{s}")
NPSH = quantity("NPSH", "m", sense("in a legend", "NPSH available"), tex=r"\text{NPSH}_{a}", signed=True)
T = quantity("T", "K", "temperature")

_PAPER = "doi:10.21122/2227-1031-2026-25-2-141-153"

_gap_area = derived(
    lambda area: (basics.omega, sp.factor_terms(area.where(d=d_f).right - area.where(d=d_c).right)),
    AREA,
    why="The filter's area less the element's:",
).titled("Area of the gap")
FLUSHING_VELOCITY = (
    CONTINUITY.solved_for(v)
    .where(_gap_area)
    .titled("Flushing velocity", number="5", source=_PAPER, valid="a filter whose wall lets nothing through")
)
HYDRAULIC_DIAMETER = (
    Equation(d_h, 4 * basics.omega / (sp.pi * (d_f + d_c)))
    .where(_gap_area)
    .rearranged(sp.cancel)
    .titled("Hydraulic diameter: four areas over the wetted perimeter")
)
GAP_REYNOLDS = friction.REYNOLDS.where(d=d_h).titled("Reynolds number in the gap")

RIBBED_FRICTION = Equation(f, (0.053 + 1.85 * k / d_h) * Re**-0.07).titled(
    "Friction in a ribbed annulus, turbulent flow", source=_PAPER, valid="turbulent flow; the paper gives no range"
)
LAMINAR_FRICTION = Equation(f, 96 / Re).titled(
    "Friction in a narrow smooth annulus, laminar flow", valid="a gap far narrower than the bore"
)
# The paper gives no range for its correlation; these are the customary bounds of transition.
LAMINAR_BELOW, TURBULENT_ABOVE = 2300, 4000
Re_1, Re_2 = (
    quantity(f"Re_{i}", "", "Reynolds numbers that bound the transition", tex=rf"\text{{Re}}_{i}") for i in (1, 2)
)
f_1, f_2 = (quantity(f"f_{i}", "", "friction factors at those bounds", tex=rf"\lambda_{i}") for i in (1, 2))
TRANSITION_FRICTION = Equation(f, f_1 + (f_2 - f_1) * (Re - Re_1) / (Re_2 - Re_1)).titled(
    "Friction in transition, interpolated between the two laws"
)


def gap_friction(reynolds: float) -> Equation:
    """Choose the law of the friction factor in the gap for a Reynolds number.

    Parameters
    ----------
    reynolds : float
        The Reynolds number of the flow in the gap.

    Returns
    -------
    Equation
        `LAMINAR_FRICTION` up to `LAMINAR_BELOW`, `RIBBED_FRICTION` from `TURBULENT_ABOVE` on, and
        `TRANSITION_FRICTION` between them.
    """
    if reynolds <= LAMINAR_BELOW:
        return LAMINAR_FRICTION
    return TRANSITION_FRICTION if reynolds < TURBULENT_ABOVE else RIBBED_FRICTION


ELEMENT_LOSS = (
    total(
        h_e,
        friction.DARCY_WEISBACH.where(d=d_h).rearranged(lambda gradient: gradient * l),
        LOCAL_LOSS,
        why="Friction along the length $l$, and the local losses at its ends:",
    )
    .rearranged(lambda loss: basics.in_velocity_heads(loss, v))
    .titled("Loss along the corrugated element", number="2, 3", source=_PAPER)
)

CIRCULATION_HEAD = basics.head_between_surfaces(
    0,
    0,
    QUADRATIC_LOSS.where(S=S_in + S_s + S_i + S_e),
    why="The liquid ends where it began, so both sections are the still surface in the well.",
).titled("System curve in circulation", number="1, 4", source=_PAPER)
PUMP_OUT_HEAD = basics.head_between_surfaces(
    -H_st,
    H_t,
    QUADRATIC_LOSS.where(S=S_in + S_s + S_d),
    why="Section 1 is the surface in the well and section 2 that in the tank. Both are open and still.",
).titled("System curve in pumping out", number="6, 7", source=_PAPER)
SUCTION_LOSS = QUADRATIC_LOSS.where(h=h_s, S=S_in + S_s).titled(
    "Suction loss", number="9", source=_PAPER, valid="steady flow; a diaphragm pump's pulses are left out"
)

_inlet = (
    between(
        (0, p_a, 0),
        (H_s, basics.p_2, basics.v_2),
        h_s,
        why="Pressures are absolute here. Section 1 is the still surface in the well, and section 2 the pump's "
        "inlet, before it adds any head.",
    )
    .solved_for(basics.p_2)
    .titled("Pressure at the pump's inlet")
)
NPSH_AVAILABLE = (
    Equation(NPSH, (basics.p_2 - p_v) / (rho * g) + basics.v_2**2 / (2 * g))
    .where(_inlet)
    .rearranged(sp.expand)
    .titled("Total head at the inlet above the vapour pressure", number="8", source=_PAPER)
)

rho_w = quantity("rho_w", "kg/m3", "density of the water", tex=r"\rho_{w}")
y = quantity("y", "m", "depth of the intake below the static level")
h_c = quantity("h_c", "m", "fall of the reagent's level in the line", tex="h_{c}", signed=True)
REAGENT_LEVEL = (
    between(
        (-y, rho_w * g * (y - basics.s), 0),
        (-h_c, 0, 0),
        0,
        why="Let the reagent rest in the open line. Section 1 is the intake, under the water outside, and section 2 "
        "the reagent's surface.",
    )
    .solved_for(h_c)
    .rearranged(lambda level: sp.collect(level, rho_w / rho))
    .titled("Level at which the reagent stands, below the static level")
)
NPSH_IN_WELL = NPSH_AVAILABLE.where(H_s=H_s + h_c).titled("NPSH, counted from the reagent's level", number="8")
PUMP_OUT_IN_WELL = PUMP_OUT_HEAD.where(H_st=H_st + h_c).titled(
    "System curve in pumping out, from the reagent's level", number="6, 7"
)

_celsius = T / KELVIN - 273.15
VAPOUR_PRESSURE = Equation(p_v, 611.21 * PASCAL * sp.exp((18.678 - _celsius / 234.5) * _celsius / (257.14 + _celsius)))
VAPOUR_PRESSURE = VAPOUR_PRESSURE.titled(
    "Vapour pressure of water (Buck)", valid="pure water; a volatile reagent needs its own"
)

# Released from this module too.
BERNOULLI, Q = basics.BERNOULLI, basics.Q
