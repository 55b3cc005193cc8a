"""What an operator's readings say of a well, its pump and its line, and how a regenerated well clogs again."""

import sympy as sp

from wellmath.equations import basics
from wellmath.equations.basics import H, H_st, P_e, Q, between, g, q, rho, s, v
from wellmath.equations.energy_audit import c_e, q_1, q_2
from wellmath.equations.equation import Equation, derived, quantity
from wellmath.equations.well_field import H_n, h_l, h_r, z_w

H_d = quantity("H_d", "m", "depth of the pumping level", tex="H_{d}", signed=True)
M = quantity("M", "m", "pressure at the wellhead, as head", signed=True)
U = quantity("U", "V", "voltage")
I = quantity("I", "A", "current")
k_p = quantity("k_p", "", "power factor, cos φ", tex="k_{p}")
eta_o = quantity("eta_o", "%", "wire-to-water efficiency", tex=r"\eta_{o}")
H_w = quantity("H_w", "m", "head at the wellhead", tex="H_{w}", signed=True)
h_x = quantity("h_x", "m", "excess loss in valve and line", tex="h_{x}", signed=True)

MEASURED_DRAWDOWN = Equation(s, H_d - H_st).titled("Measured drawdown")
MEASURED_CAPACITY = Equation(q, Q / s).titled("Measured specific capacity")
PUMP_HEAD = (
    between(
        (-H_d, 0, 0),
        (0, rho * g * M, v),
        h_r,
        pump=H,
        why="Section 1 is the pumping level, open to the air and still. Section 2 is at the wellhead's gauge, from "
        "which the heights count. Between them are the pump and the riser.",
    )
    .solved_for(H)
    .titled("Head of the pump, from the readings", valid="a riser that loses what it did when built")
)
WELLHEAD_HEAD = (
    between(
        (z_w, rho * g * M, v),
        (H_w, 0, 0),
        0,
        why="The head at a point is the level to which its water would rise, at rest and with no loss.",
    )
    .solved_for(H_w)
    .titled("Head at the wellhead")
)
LINE_EXCESS = (
    between((H_w, 0, 0), (H_n, 0, 0), h_l + h_x, why="From the wellhead to the well's node, through valve and line.")
    .solved_for(h_x)
    .titled("Excess loss in valve and line")
    .restating()
)
METERED_POWER = basics.ENERGY.solved_for(P_e).titled("Power from the meter")
SINGLE_PHASE_POWER = Equation(P_e, U * I * k_p).titled("Power of a single-phase motor")
THREE_PHASE_POWER = Equation(P_e, sp.sqrt(3) * U * I * k_p).titled(
    "Power of a three-phase motor", valid="a balanced, sinusoidal supply, so not after a frequency converter"
)
OVERALL_EFFICIENCY = (
    basics.ELECTRIC_POWER.where(basics.HYDRAULIC_POWER, eta_p=eta_o, eta_m=1, why="Pump and motor count as one.")
    .solved_for(eta_o)
    .titled("Wire-to-water efficiency")
)

eta_a = quantity("eta_a", "%", "attainable wire-to-water efficiency", tex=r"\eta_{a}")
E_l = quantity("E_l", "kWh", "energy lost", tex="E_{l}", signed=True)
ENERGY_LOST = Equation(
    E_l, basics.E * (1 - eta_o / eta_a), why="At the same flow and head, the energy goes as one over the efficiency:"
).titled("Energy lost against an attainable efficiency")

q_0 = quantity("q_0", "m2/h", "specific capacity at the start")
beta = quantity("beta", "1/yr", "rate of decay", signed=True)
tau = quantity("tau", "yr", "time since the start")
T = quantity("T", "yr", "interval between regenerations", tex="T_{r}")
C_r = quantity("C_r", "", "cost of a regeneration", tex="C_{r}")
u = quantity("u", "", "share of the time that the pump runs")
K_0 = quantity("K_0", "1/yr", "yearly cost of the drawdown just after a regeneration", tex="K_{s}")
K = quantity("K", "1/yr", "mean yearly cost of drawdown and regenerations")
tau_e = quantity("tau_e", "yr", "time at the first saving that would save as much", tex=r"\tau_{e}")

DECAY = Equation(q, q_0 * sp.exp(-beta * tau)).titled(
    "Decay of the specific capacity", valid="the time between two regenerations"
)
DRAWDOWN_COST = (
    Equation(K_0, c_e * u * P_e, why="The electricity that goes into the drawdown alone:")
    .where(basics.ELECTRIC_POWER, basics.HYDRAULIC_POWER, H=basics.DRAWDOWN.where(eta=1, q=q_0), eta_p=eta_o, eta_m=1)
    .titled("Yearly cost of the drawdown")
)


def _not_below_zero(capacity: sp.Expr) -> sp.Expr:
    """A law of the specific capacity, held at zero from the time when it reaches zero, as a straight line does."""
    if capacity.subs(beta, sp.Dummy(positive=True)).is_nonnegative:
        return capacity
    return q_0 * sp.Max(sp.expand_mul(capacity / q_0), 0)


def _before_zero(capacity: sp.Expr) -> sp.Expr:
    """The law for the time before it reaches zero, which is all that the integrals cover."""
    floors = [part for part in capacity.atoms(sp.Max) if len(part.args) == 2 and 0 in part.args]
    return capacity.xreplace({floor: sp.Add(*floor.args) for floor in floors})


def _is_exponential(function: sp.Expr) -> bool:
    return not (function.diff(tau) / function).has(tau)


def _integral(integrand: sp.Expr, until: sp.Symbol) -> sp.Expr:
    """The integral over time from zero. Each logarithm is of a ratio, which is real even if sympy's is not."""
    integral = sp.S.Zero
    for term in sp.Add.make_args(sp.expand_mul(sp.integrate(integrand, tau, conds="none"), deep=False)):
        factor, varying = term.as_independent(tau, as_Add=False)
        if isinstance(varying, sp.log):
            (argument,) = varying.args
            integral += factor * sp.log(sp.cancel(argument.subs(tau, until) / argument.subs(tau, 0)))
        else:
            integral += term.subs(tau, until) - term.subs(tau, 0)
    return integral


def _grown(decay: Equation, until: sp.Symbol) -> sp.Expr:
    """The integral over time of q₀/q, by which the drawdown has grown."""
    growth = q_0 / _before_zero(decay.right)
    rate = growth.diff(tau) / growth
    if not rate.has(tau):  # an exponential, which spares loading sympy's integrator
        return sp.factor((growth.subs(tau, until) - growth.subs(tau, 0)) / rate)
    return _integral(growth, until)


def _cost_where_zero(slope: sp.Expr) -> sp.Expr:
    """The cost of a regeneration at which the slope, which is linear in that cost, is zero."""
    return sp.expand(-slope.subs(C_r, 0) / slope.diff(C_r))


MEAN_COST = (
    derived(
        lambda decay: (K, (C_r + K_0 * _grown(decay, T)) / T),
        DECAY,
        why="At the same flow the drawdown and its cost grow as $1/q$. Integrate over one interval, add one "
        "regeneration, and divide by the interval:",
    )
    .titled("Mean yearly cost")
    .restating()
)
BEST_INTERVAL = (
    derived(
        lambda mean: (C_r, sp.factor(_cost_where_zero(sp.expand(T**2 * mean.right.diff(T))))),
        MEAN_COST,
        why="It is least where the derivative is zero, that is, where:",
    )
    .titled("Condition for the interval that costs least")
    .restating()
)
LASTING_SAVING = (
    derived(
        lambda decay: (tau_e, (q_2 * T - q_1 * _grown(decay, T)) / (q_2 - q_1)),
        DECAY,
        why="Against today's bill, a regeneration saves in proportion to $1/q_1 - 1/q$, and $q$ decays from $q_2$. "
        "Integrate over the interval, and divide by the first value:",
    )
    .titled("What a regeneration saves while the well clogs again", valid="the time until $q$ is back at $q_1$")
    .restating()
)

G = quantity("G", "m2/h", "part of the specific capacity that a regeneration gained", tex="q_{g}")
gamma = quantity("gamma", "1/yr", "rate at which the gain fades", tex=r"\gamma")
b_1 = quantity("b_1", "", "first year's fall of ln q, borrowed from other wells", tex="b_{1}")
n_b = quantity("n_b", "", "exponent by which that fall slows", tex="n_{b}")
tau_1 = quantity("tau_1", "yr", "one year", tex=r"\tau_{1}")
tau_r = quantity("tau_r", "yr", "time since the regeneration", tex=r"\tau_{r}")
m_s = quantity("m_s", "", "mean of q₂/q over the interval, integrated numerically", tex="m_{s}")


def _at_two_rates(decay: Equation) -> tuple[sp.Symbol, sp.Expr]:
    capacity = _not_below_zero(decay.right)
    lasting = capacity.subs(q_0, q_0 - G) * sp.exp(-b_1 * (tau / tau_1) ** n_b)
    return q, lasting + capacity.subs({q_0: G, beta: gamma})


TWO_RATE_DECAY = derived(
    _at_two_rates,
    DECAY,
    why="What a regeneration gained decays at a rate of its own. The rest decays at the well's own rate and, so far as "
    "its tests do not tell, as other wells did, ever more slowly:",
).titled("Decay of a well and of its gain", valid="the time between two regenerations")


def _antiderivative(integrand: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    numerator, denominator = integrand.as_numer_denom()
    factor = sp.cancel(numerator / denominator.diff(variable))
    if not factor.has(variable):
        return factor * sp.log(denominator)
    return sp.integrate(integrand, variable)


def _saved_by_gain(law: Equation) -> tuple[sp.Symbol, sp.Expr]:
    left = sp.Dummy(positive=True)  # exp(−γτ), in which the integrand is rational
    in_time = _before_zero(law.right).subs({beta: 0, b_1: 0}).subs(q_0, q_1 + G)
    if not _is_exponential(in_time - q_1):
        saved = _integral(1 - q_1 / in_time, tau_r)
        return tau_e, (saved * (q_1 + G) / G).subs(G, q_2 - q_1)
    capacity = in_time.subs(tau, -sp.log(left) / gamma)
    integral = _antiderivative(sp.cancel((1 - q_1 / capacity) / left), left)
    saved = sp.logcombine(integral.subs(left, 1) - integral.subs(left, sp.exp(-gamma * tau_r)), force=True)
    return tau_e, (saved * (q_1 + G) / (gamma * G)).subs(G, q_2 - q_1)


def _least(mean: Equation) -> tuple[sp.Symbol, sp.Expr]:
    slope = mean.right.diff(T) + mean.right.diff(m_s) * (q_2 / q - m_s) / T
    return C_r, sp.expand(_cost_where_zero(slope) / (K_0 * T)) * K_0 * T


GAIN_SAVING = derived(
    _saved_by_gain,
    TWO_RATE_DECAY,
    why="The slow decay comes with or without a regeneration, so leave it out of both. The saving is then in "
    "proportion to $1/q_1 - 1/q$, where $q$ is $q_1$ and what is left of the gain. Integrate, and divide by the first "
    "value:",
).titled("What a regeneration saves while its gain fades", valid="constant flow")
CYCLE_COST = (
    Equation(K, C_r / T + K_0 * m_s, why="At the same flow the drawdown and its cost grow as $1/q$:")
    .titled("Mean yearly cost with a fading gain")
    .restating()
)
BEST_CYCLE = (
    derived(
        _least,
        CYCLE_COST,
        why="The mean grows with the interval at the rate $(q_2/q - m_s)/T_r$, with $q$ at the interval's end. So the "
        "cost is least where:",
    )
    .titled("Condition for the best interval with a fading gain", valid="regenerations that each restore $q_2$")
    .restating()
)
