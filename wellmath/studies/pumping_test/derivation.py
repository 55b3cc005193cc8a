"""From the equation of radial flow to the well functions of Theis and of Hantush and Jacob.

The equation of flow is reduced to one variable, u = r²S/4Tt, and integrated twice to give Theis's well function.
Cooper and Jacob's straight line, leakage, an image well and superposition in time follow from that. Only the notebook
loads this module, since sympy takes seconds over it.
"""

from typing import Any

import sympy as sp

from wellmath.equations import Equation, derived, quantity
from wellmath.equations.aquifer import ARGUMENT, CONE, LEAKAGE, Q, S, T, W, beta, c, r, s, t, u

y = quantity("y_u", "", "variable of integration", tex="y")
W_i = quantity("W_i", "", "well function at the distance of the image well", tex="W_{i}", signed=True)
k = quantity("k_i", "", "sign of the image: 1 for a barrier and −1 for a river", tex="k", signed=True)
dQ = [quantity(f"dQ_{i}", "m3/h", "changes of flow", tex=rf"\Delta Q_{{{i}}}", signed=True) for i in (1, 2)]
W_n = [quantity(f"W_{i}", "", "well function at the time since each change", tex=f"W_{{{i}}}") for i in (1, 2)]


class Slope(sp.Derivative):
    """A derivative, typeset with its function above the bar so that a factor beside it is not read as part of it."""

    def _latex(self, printer: Any) -> str:
        ((variable, order),) = self.variable_count
        d = "d" if self.expr == W else r"\partial"
        power = f"^{order}" if order > 1 else ""
        return rf"\frac{{{d}{power} {printer.doprint(self.expr)}}}{{{d} {printer.doprint(variable)}{power}}}"


FLOW = Equation(
    S * Slope(s, t),
    T * (Slope(s, r, 2) + Slope(s, r) / r),
    why="What a ring of the aquifer gives up from storage is what flows out of it by Darcy's law, less what flows in.",
).titled("Radial flow to a well", valid="a uniform aquifer of constant thickness")


def _in_one_variable(flow: Equation, argument: Equation) -> tuple[Any, Any]:
    """Rewrite the equation of flow for W(u).

    The chain rule needs only the slope and the curvature of W at the point, so a parabola can stand for it.
    """
    slope, curvature = sp.symbols("slope curvature")
    step = argument.right - u
    balance = (flow.left - flow.right).subs(s, slope * step + curvature * step**2 / 2).doit()
    balance = balance.subs(t, sp.solve(step, t)[0])
    return Slope(W, u, 2), sp.factor(sp.solve(balance, curvature)[0]).subs(slope, Slope(W, u))


def _integrated_once(similar: Equation, cone: Equation, argument: Equation) -> tuple[Any, Any]:
    """Find dW/du, with the constant that makes the inflow at the axis equal to Q."""
    general = sp.exp(sp.integrate(sp.expand(similar.right.subs(Slope(W, u), 1)), u))
    gradient = cone.right.diff(W) * general * u * sp.simplify(argument.right.diff(r) / argument.right)
    inflow = sp.limit(-2 * sp.pi * r * T * gradient, u, 0)
    return Slope(W, u), sp.simplify(general * Q / inflow)


def _integrated_again(slope: Equation) -> tuple[Any, Any]:
    """Integrate dW/du from u to infinity. sympy finds the integral only from 1, so u is scaled out of its limit."""
    integral = sp.integrate(-u * slope.right.subs(u, u * y), (y, 1, sp.oo), meijerg=True)
    return W, sp.expand(integral.rewrite(sp.expint))


def _with_leakage(slope: Equation, argument: Equation, leakage: Equation) -> tuple[Any, Any]:
    """Write the integral for W with each instant's contribution damped by leakage."""
    time = sp.solve(argument.right - y, t)[0]
    resistance = sp.solve(leakage.right - beta, c)[0]
    decay = sp.exp(-t / (S * c)).subs({t: time, c: resistance})
    return W, sp.Integral(sp.powsimp(-slope.right.subs(u, y) * decay), (y, u, sp.oo))


def _straight_line(cone: Equation, theis: Equation, argument: Equation) -> tuple[Any, Any]:
    """Keep the first terms of W's series in u, and gather them under one logarithm."""
    first_terms = theis.right.series(u, 0, 1).removeO()
    under_logarithm = sp.exp(first_terms).subs(u, argument.right).evalf()
    return s, cone.right.subs(W, sp.log(under_logarithm))


def _superposed(cone: Equation) -> tuple[Any, Any]:
    """Add up the drawdowns of two changes of flow."""
    drawdowns = [cone.right.subs({Q: step, W: function}) for step, function in zip(dQ, W_n, strict=True)]
    return s, sp.factor(sum(drawdowns))


SIMILAR = derived(
    _in_one_variable, FLOW, ARGUMENT, why="If the drawdown is proportional to a function $W$ of $u$ alone, then:"
).titled("The equation of flow in one variable")
SLOPE = derived(
    _integrated_once, SIMILAR, CONE, ARGUMENT, why="Integrated once, so that the whole flow $Q$ reaches the axis:"
).titled("Slope of the well function")
THEIS = derived(
    _integrated_again, SLOPE, why="Integrated again, with no drawdown far away, it is the exponential integral:"
).titled("Theis's well function")
JACOB = derived(
    _straight_line,
    CONE,
    THEIS,
    ARGUMENT,
    why="The first terms of its series in $u$ give a straight line against the logarithm of time:",
).titled("Cooper and Jacob's line", valid="$u$ below about 0.01")
HANTUSH = derived(
    _with_leakage,
    SLOPE,
    ARGUMENT,
    LEAKAGE,
    why="Leakage adds $s/c$ to the left of the equation of flow, so each instant's pumping fades as $e^{-t/(Sc)}$. "
    "The sum has no closed form:",
).titled("Hantush's well function", valid="a leaky layer that stores no water, under a constant head")
IMAGE = CONE.where(
    W_u=W + k * W_i, why="A straight boundary acts as a second well, mirrored in it, that pumps or injects."
).titled("Drawdown beside a boundary")
SUPERPOSED = derived(
    _superposed,
    CONE,
    why="The equation is linear, so each change of flow starts a cone of its own; a stop is a negative one. For two:",
).titled("Drawdown after changes of flow")
