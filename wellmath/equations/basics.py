"""Bernoulli, continuity, losses, the pump, the well and power: what every paper starts from.

The kinetic-energy coefficient is 1 throughout, and pressures are gauge unless said otherwise.
"""

from typing import Any

import sympy as sp

from wellmath.equations.equation import Equation, derived, quantity, total
from wellmath.language import phrase

rho = quantity("rho", "kg/m3", "density of the liquid")
g = quantity("g", "m/s2", "acceleration of gravity")
Q = quantity("Q", "m3/h", "flow")
v = quantity("v", "m/s", "mean velocity")
zeta = quantity("zeta", "", "sum of the local loss coefficients")
A = quantity("A", "s2/m6", "specific resistance of a pipe")
l = quantity("l", "m", "length")
d = quantity("d", "mm", "bore")
omega = quantity("omega", "m2", "flow area")
z_1, z_2 = (quantity(f"z_{i}", "m", "elevations of the sections", signed=True) for i in (1, 2))
p_1, p_2 = (quantity(f"p_{i}", "Pa", "pressures at the sections", signed=True) for i in (1, 2))
v_1, v_2 = (quantity(f"v_{i}", "m/s", "velocities at the sections") for i in (1, 2))
p = quantity("p", "Pa", "pressure", signed=True)
H = quantity("H", "m", "pump head", signed=True)
H_0 = quantity("H_0", "m", "head needed at zero flow", signed=True)
H_g = quantity("H_g", "m", "geometric lift", tex="H_{g}", signed=True)
H_st = quantity("H_st", "m", "depth of the static level", tex="H_{st}", signed=True)
s = quantity("s", "m", "drawdown")
h = quantity("h", "m", "head loss", signed=True)
eta = quantity("eta", "", "interference factor: the share of the specific capacity left by the neighbouring wells")
q = quantity("q", "m2/h", "specific capacity")
c = quantity("c", "m", "head of the pump at zero flow")
b = quantity("b", "s/m2", "linear coefficient of the pump curve", signed=True)
a = quantity("a", "s2/m5", "quadratic coefficient of the pump curve")
B = quantity("B", "s/m2", "linear resistance")
S = quantity("S", "s2/m5", "quadratic resistance")
n = quantity("n", "", "speed relative to the rated speed")
eta_p = quantity("eta_p", "", "pump efficiency", tex=r"\eta_{p}")
eta_m = quantity("eta_m", "", "motor efficiency", tex=r"\eta_{m}")
P_w = quantity("P_w", "kW", "hydraulic power", tex="P_{w}", signed=True)
P_e = quantity("P_e", "kW", "electric power", tex="P_{e}", signed=True)
W = quantity("W", "m3", "volume of water")
t = quantity("t", "h", "running time")
E = quantity("E", "kWh", "electric energy", signed=True)
e = quantity("e", "kWh/m3", "specific energy")

Q_k = quantity("Q_k", "m3/h", "flow at the last catalogue point passed")
H_k = quantity("H_k", "m", "head at the last catalogue point passed")
_PIECE = phrase("coefficient of the cubic")
k_1, k_2, k_3 = (quantity(f"k_{i}", f"s{i}/m{3 * i - 1}", _PIECE, signed=True) for i in (1, 2, 3))
Q_r, H_r = quantity("Q_r", "m3/h", "flow at the rated speed"), quantity("H_r", "m", "head at the rated speed")

BERNOULLI = Equation(
    z_1 + p_1 / (rho * g) + v_1**2 / (2 * g) + H,
    z_2 + p_2 / (rho * g) + v_2**2 / (2 * g) + h,
    why="From section 1 to section 2:",
).titled("Bernoulli's equation", valid="steady flow of one incompressible liquid that fills the pipe")
PRESSURE_HEAD = (
    Equation(h, p / (rho * g)).titled("Pressure as a head").restating(why="it converts the inputs as they are read")
)
AREA = Equation(omega, sp.pi * d**2 / 4).titled("Area of a round pipe")
CONTINUITY = Equation(Q, omega * v).titled("Continuity")
VELOCITY = CONTINUITY.solved_for(v).where(AREA).titled("Velocity in a pipe")

LOCAL_LOSS = Equation(h, zeta * v**2 / (2 * g)).titled(
    "Local loss", valid="turbulent flow, with the fittings far enough apart not to affect each other"
)
FRICTION_LOSS = Equation(h, A * l * Q**2).titled("Friction loss", valid="the velocity at which $A$ is taken")
QUADRATIC_LOSS = Equation(h, S * Q**2).titled("Loss in a resistance")
PIPE_RESISTANCE = (
    QUADRATIC_LOSS.where(
        h=total(h, FRICTION_LOSS, LOCAL_LOSS.where(VELOCITY)), why="A pipe loses head to friction and in its fittings."
    )
    .solved_for(S)
    .titled("Resistance of a pipe with its fittings")
    .restating()
)

DRAWDOWN = Equation(s, Q / (eta * q)).titled("Drawdown", valid="steady pumping near the flow at which $q$ was measured")
C_w = quantity("C_w", "s2/m5", "coefficient of well loss", tex="C_{w}")
s_w = quantity("s_w", "m", "well loss", tex="s_{w}")
E_w = quantity("E_w", "%", "efficiency of the well", tex="E_{w}")
WELL_LOSS = QUADRATIC_LOSS.where(
    h=s_w, S=C_w, why="In the filter and the ground next to it the flow is turbulent, as in a fitting."
).titled("Well loss", valid="the flows of the step test")
TOTAL_DRAWDOWN = total(s, DRAWDOWN, WELL_LOSS).titled("Drawdown with the well loss").restating()
P = quantity("P", "", "exponent of the well loss")
Q_t = quantity("Q_t", "m3/h", "flow at which the coefficient of well loss is stated", tex="Q_{t}")
RORABAUGH_LOSS = (
    WELL_LOSS.where(Q=Q_t)
    .rearranged(lambda loss: loss * (Q / Q_t) ** P, why="At other flows it goes as a power that the step test shows:")
    .titled("Well loss with Rorabaugh's exponent", valid="the flows of the step test")
)
RORABAUGH_DRAWDOWN = total(s, DRAWDOWN, RORABAUGH_LOSS).titled("Drawdown with the well loss").restating()
WELL_EFFICIENCY = Equation(
    E_w, 1 - s_w / s, why="The share of the drawdown that a perfect well would have too:"
).titled("Efficiency of the well")
_CATALOGUED = phrase("the flows that the catalogue covers")
PUMP_CURVE = Equation(H, c + b * Q - a * Q**2).titled("Pump curve", valid=_CATALOGUED)
PUMP_PIECE = Equation(H, H_k + k_1 * (Q - Q_k) + k_2 * (Q - Q_k) ** 2 + k_3 * (Q - Q_k) ** 3).titled(
    "Pump curve between two catalogue points", valid=_CATALOGUED
)
SIMILAR_FLOW = Equation(Q, n * Q_r).titled("Affinity law for the flow")
SIMILAR_HEAD = Equation(H, n**2 * H_r).titled(
    "Affinity law for the head", valid="one centrifugal pump, free of cavitation"
)
PUMP_CURVE_AT_SPEED = (
    SIMILAR_HEAD.where(PUMP_CURVE.where(H=H_r, Q=Q_r), SIMILAR_FLOW.solved_for(Q_r))
    .rearranged(sp.expand)
    .titled("Pump curve at another speed, by the affinity laws")
    .restating()
)

HYDRAULIC_POWER = Equation(P_w, rho * g * Q * H, why="The weight of water pumped in a second, times the head.").titled(
    "Hydraulic power"
)
ELECTRIC_POWER = Equation(P_e, P_w / (eta_p * eta_m)).titled("Electric power")
eta_r = quantity("eta_r", "", "pump efficiency at the rated speed", tex=r"\eta_{r}")
SLOWED_EFFICIENCY = Equation(eta_p, 1 - (1 - eta_r) / n ** sp.Rational(1, 10)).titled(
    "Efficiency at a lower speed, by Sârbu and Borza's correction", valid="similar operating points; it is empirical"
)
RUNNING_TIME = Equation(t, W / Q).titled("Running time")
ENERGY = Equation(E, P_e * t).titled("Energy")
SPECIFIC_ENERGY = Equation(e, E / W).titled("Specific energy")
SPECIFIC_POWER = SPECIFIC_ENERGY.where(ENERGY, RUNNING_TIME).titled("Specific energy from the power").restating()


def between(first: tuple[Any, ...], second: tuple[Any, ...], loss: Any = h, pump: Any = 0, why: str = "") -> Equation:
    """Write Bernoulli's equation between two sections of a stream.

    z₁ + p₁/(ρg) + v₁²/(2g) + H = z₂ + p₂/(ρg) + v₂²/(2g) + h

    Parameters
    ----------
    first, second : tuple
        The elevation (m), pressure (Pa) and mean velocity (m/s) of the upstream and downstream sections. Each is a
        number, a symbol or an expression.
    loss : sympy expression, Equation or number, optional
        The head h lost between the sections, in m. By default it stays the symbol `h`.
    pump : sympy expression, Equation or number, optional
        The head H that a pump adds between the sections, in m. By default there is no pump.
    why : str, optional
        The sentence that introduces this step in a derivation.

    Returns
    -------
    Equation
        The balance of heads, to be solved for an unknown.

    Examples
    --------
    A jet from an open tank 5 m deep has Torricelli's velocity, √(2 · 9.81 · 5) = 9.905 m/s:

    >>> jet = between((5, 0, 0), (0, 0, v), loss=0).solved_for(v)
    >>> print(round(jet(), 3))
    9.905
    """
    given = dict(zip((z_1, p_1, v_1, z_2, p_2, v_2, H, h), (*first, *second, pump, loss), strict=True))
    return BERNOULLI.where(why=why, **{old.name: new for old, new in given.items() if new is not old})


def head_between_surfaces(lower: Any, upper: Any, losses: Any, why: str = "") -> Equation:
    """Derive the pump head needed from one still, open water surface to another: H = upper − lower + losses.

    Parameters
    ----------
    lower, upper : sympy expression or number
        The elevations of the surfaces that the water is taken from and delivered to, in m.
    losses : sympy expression, Equation or number
        The head lost on the way, in m.
    why : str, optional
        The sentence that introduces this step in a derivation.

    Returns
    -------
    Equation
        The equation for the head `H`, in m.
    """
    head = between((lower, 0, 0), (upper, 0, 0), pump=H, why=why).solved_for(H)
    return head if losses is h else head.where(h=losses)


WELL_HEAD = head_between_surfaces(
    -(H_st + s),
    H_g,
    h,
    why="Section 1 is the pumping level and section 2 the point of delivery; heights count from the wellhead. Both "
    "are open to the air and nearly still.",
).titled("Head needed from the pumping level to the point of delivery")


def coefficient(polynomial: Any, unknown: Any, power: int) -> Any:
    """Take one coefficient of a polynomial of at most the second degree.

    Parameters
    ----------
    polynomial : sympy expression
        The polynomial, in any arrangement.
    unknown : sympy symbol
        Its variable.
    power : {0, 1, 2}
        The power of the variable whose coefficient is wanted.

    Returns
    -------
    sympy expression
        The coefficient.

    Raises
    ------
    ValueError
        If the expression is not such a polynomial.

    Examples
    --------
    >>> coefficient(PUMP_CURVE.right, Q, 2)
    -a
    """
    expanded = sp.expand(polynomial)
    coefficients = [expanded.coeff(unknown, degree) for degree in range(3)]
    rebuilt = sum(factor * unknown**degree for degree, factor in enumerate(coefficients))
    if any(factor.has(unknown) for factor in coefficients) or sp.expand(polynomial - rebuilt) != 0:
        raise ValueError("not a quadratic")
    return coefficients[power]


def system_coefficients(system_head: Equation) -> tuple[Equation, Equation, Equation]:
    """Derive the coefficients of a system curve, H = H₀ + B Q + S Q².

    Parameters
    ----------
    system_head : Equation
        The head that the system needs, quadratic in the flow `Q`.

    Returns
    -------
    static_head, linear_resistance, quadratic_resistance : Equation
        The equations for H₀ (m), B (s/m²) and S (s²/m⁵).
    """

    def part(symbol: Any, power: int, why: str) -> Equation:
        return derived(lambda head: (symbol, coefficient(head.right, Q, power)), system_head, why=why).restating()

    return (
        part(H_0, 0, why="The terms without $Q$:").titled("Static head"),
        part(B, 1, why="The factor of $Q$:").titled("Linear resistance"),
        part(S, 2, why="The factor of $Q^2$:").titled("Quadratic resistance"),
    )


def in_velocity_heads(head: Any, velocity: Any) -> Any:
    """Gather the terms in the square of a velocity into one multiple of its velocity head, v²/(2g).

    Parameters
    ----------
    head : sympy expression
        A head, in m.
    velocity : sympy symbol
        The velocity v, in m/s.

    Returns
    -------
    sympy expression
        The same head, rearranged.
    """
    factor = sp.expand(head).coeff(velocity, 2)
    return sp.expand(head - factor * velocity**2) + sp.expand(2 * g * factor) * (velocity**2 / (2 * g))


def larger_root(polynomial: Any, unknown: Any) -> Any:
    """Write the larger root of a quadratic a x² + b x + c with a > 0: (−b + √(b² − 4ac))/(2a).

    Parameters
    ----------
    polynomial : sympy expression
        The quadratic. Its leading coefficient must be positive.
    unknown : sympy symbol
        Its variable x.

    Returns
    -------
    sympy expression
        The root.

    Examples
    --------
    The roots of (Q − 1)(Q − 3) are 1 and 3:

    >>> larger_root((Q - 1) * (Q - 3), Q)
    3
    """
    constant, linear, leading = (coefficient(polynomial, unknown, power) for power in range(3))
    return (-linear + sp.sqrt((-linear) ** 2 + sp.Mul(4, leading, -constant))) / (2 * leading)


SYSTEM_CURVE = Equation(H, H_0 + B * Q + S * Q**2).titled("System curve").restating()
OPERATING_FLOW = (
    derived(
        lambda both: (Q, larger_root(both.right - both.left, Q)),
        SYSTEM_CURVE.where(H=PUMP_CURVE, why="The pump gives the head that the system needs."),
        why="The larger root is taken; from the smaller one the flow would run away:",
    )
    .titled("Flow at the stable crossing of the two curves")
    .restating()
)
