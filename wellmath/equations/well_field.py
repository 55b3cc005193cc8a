"""Wells on linear, radial and ring mains.

Veremenyuk, Ivashechkin and Krytskaya, doi:10.21122/1029-7448-2023-66-3-289-300. Equations (1) to (3) are
rebuilt from the paper's prose.
"""

from typing import Any

import sympy as sp

from wellmath.equations import basics
from wellmath.equations.basics import DRAWDOWN, QUADRATIC_LOSS, WELL_HEAD, Q
from wellmath.equations.equation import Equation, derived, quantity, total
from wellmath.language import phrase

m = quantity("m", "", "wells that share the main")
S_r = quantity("S_r", "s2/m5", "resistance of the riser", tex="S_{r}")
S_l = quantity("S_l", "s2/m5", "resistance of the line", tex="S_{l}")
S_m = quantity("S_m", "s2/m5", "resistance of the main", tex="S_{m}")

_PAPER = "doi:10.21122/1029-7448-2023-66-3-289-300"

_losses = total(basics.h, QUADRATIC_LOSS.where(S=S_r + S_l), QUADRATIC_LOSS.where(S=S_m, Q=m * Q))
LINEAR_HEAD = (
    WELL_HEAD.where(DRAWDOWN, h=_losses, why="Riser and line carry one well's flow, and the main $m$ times as much.")
    .rearranged(lambda head: sp.collect(sp.expand(head), Q))
    .titled("Head for each of several equal wells on one main", number="1", source=_PAPER)
    .restating()
)
STATIC_HEAD, LINEAR_RESISTANCE, QUADRATIC_RESISTANCE = basics.system_coefficients(LINEAR_HEAD)
RADIAL_RESISTANCE = QUADRATIC_RESISTANCE.where(S_m=0).titled("Quadratic resistance with a line of its own").restating()
WELL_FLOW = basics.OPERATING_FLOW.titled("Flow of one well", number="2, 3", source=_PAPER)

G = quantity("G", "s2/m5", "resistance of a section of the ring")
Q_s = quantity("Q_s", "m3/h", "flow in the section if all of the dividing node's water goes left")
Q_x = quantity("Q_x", "m3/h", "flow from the dividing node to the right")
_SUMS = phrase("coefficient of the losses to the left less those to the right")
gamma = quantity("gamma", "m", _SUMS, signed=True)
beta = quantity("beta", "s/m2", _SUMS, signed=True)
alpha = quantity("alpha", "s2/m5", _SUMS, signed=True)

LEFT_LOSS = (
    QUADRATIC_LOSS.where(S=G, Q=Q_s - Q_x)
    .titled("Loss in a section to the left", number="5", source=_PAPER)
    .restating()
)
RIGHT_LOSS = (
    QUADRATIC_LOSS.where(S=G, Q=Q_s + Q_x)
    .titled("Loss in a section to the right", number="6", source=_PAPER)
    .restating()
)


def _term(loss: Equation, symbol: Any, power: int) -> Equation:
    """The coefficient of one power of Q_x in the loss of a section of the ring."""
    return derived(lambda premise: (symbol, basics.coefficient(premise.right, Q_x, power)), loss).restating()


LEFT_TERMS, RIGHT_TERMS = (
    [_term(loss, symbol, power) for power, symbol in enumerate((gamma, beta, alpha))]
    for loss in (LEFT_LOSS, RIGHT_LOSS)
)
RING_BALANCE = (
    Equation(
        gamma + beta * Q_x + alpha * Q_x**2,
        sp.S.Zero,
        why="Add the losses of the sections on each side, subtract, and gather the powers of $Q_x$:",
    )
    .titled("Equal losses both ways round", number="4", source=_PAPER, valid="a single ring")
    .restating()
)
_inverse = sp.Dummy()
DIVIDING_FLOW = (
    derived(
        lambda ring: (Q_x, 1 / basics.larger_root(ring.left.subs(Q_x, 1 / _inverse) * _inverse**2, _inverse)),
        RING_BALANCE,
        why=r"Solved for $1/Q_x$, since on a symmetric ring $\alpha = 0$:",
    )
    .titled("Flow to the right of the dividing node", number="4")
    .restating()
)

T = quantity("T", "m2/d", "transmissivity")
R = quantity("R", "m", "radius of influence")
r = quantity("r", "m", "distance between the wells")
ds = quantity("ds", "m", "drawdown caused by a neighbour", tex=r"\Delta s")
j = quantity("j", "", "slope of the water level there")
THIEM = (
    Equation(
        Q, 2 * sp.pi * r * T * j, why="By Darcy's law, a cylinder of radius $r$ round the well passes its whole flow:"
    )
    .solved_for(j)
    .rearranged(
        lambda slope: slope * r * sp.log(R / r),
        why="The slope goes as $1/r$. Integrated from $r$ out to $R$, where the level is undisturbed:",
    )
    .where(j=ds)
    .titled("Interference by Thiem's equation", valid="steady flow in a confined, uniform aquifer")
)

h_r = quantity("h_r", "m", "loss in the riser", tex="h_{r}")
h_l = quantity("h_l", "m", "loss in the line", tex="h_{l}")
z_w = quantity("z_w", "m", "wellhead elevation", tex="z_{w}", signed=True)
H_n = quantity("H_n", "m", "head at the well's node", tex="H_{n}", signed=True)
PUMP_BALANCE = (
    WELL_HEAD.where(
        H_g=H_n - z_w, h=h_r + h_l, why="The well delivers at the head of its node, through its riser and its line."
    )
    .titled("Head that a pump on the network must supply")
    .restating()
)
