"""Newton's method with check valves.

The residuals are the gradient of one energy function, and its minima over non-negative pump flows are the stable
states of the field. So every step is made to go downhill by a backtracking line search, and is projected onto
non-negative pump flows. The pumps' check valves then open and close without a loop of their own.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wellmath.errors import NotConvergedError
from wellmath.hydraulics.network.balance import Balance, State
from wellmath.language import plural
from wellmath.text import Text

# Takes the field, its state and which pumps are free to change their flows. Returns Newton's step, and whether the
# Jacobian is positive definite in each scenario. See `steps`.
Step = Callable[[Balance, State, np.ndarray], tuple[np.ndarray, np.ndarray]]

PUMP_TOLERANCE = 1e-6  # m
LOOP_TOLERANCE = 1e-9  # m; tighter, since a short wide pipe carries much flow on little head
STIFF_LOOP_TOLERANCE = 1e-7  # m; an acting valve magnifies the rounding of its flow
MAX_ITERATIONS = 200
MAX_HALVINGS = 40
# The trapezoid rule can miss a hump between a step's ends and so let the steps go round in a circle. After this
# many iterations, tabulated curves are integrated along each step.
HASTY_ITERATIONS = 12
# A pump short of head closes at once if its flow is under this many m³/s for each metre that it lacks.
CLOSING_FLOW = 1e-6


def converge(
    balance: Balance,
    step_from: Step,
    flow: np.ndarray,
    lift: np.ndarray,
    running: np.ndarray,
    cold: bool,
    held: np.ndarray | None = None,
) -> np.ndarray:
    """The flows of a stable state near `flow`, in every scenario.

    A `cold` start has nothing yet in its chords. The pumps that are `held` keep the flows they start with. A scenario
    leaves the iteration as soon as it has converged.
    """
    answer = np.empty_like(flow)
    unsolved = np.arange(flow.shape[1])
    pumps = slice(balance.pumps)
    state = balance.evaluate(flow, lift)
    if held is not None:
        running = running & ~held
    if cold:
        np.maximum(state.link_slope[1:], balance.typical_slope, out=state.link_slope[1:])
    for iteration in range(MAX_ITERATIONS):
        free = running & (state.flow[pumps] > CLOSING_FLOW * state.residual[pumps])
        if balance.stiff:
            free |= running & (state.flow[pumps] > 0)
        fixed_flow = 0.0 if held is None else state.flow[pumps] * held
        done = _converged(state, free, balance, fixed_flow)
        if done.all():
            answer[:, unsolved] = state.flow
            return answer
        if done.any():
            answer[:, unsolved[done]] = state.flow[:, done]
            remaining = np.flatnonzero(~done)
            unsolved = unsolved[remaining]
            state = state.columns(remaining)
            balance = balance.columns(remaining)
            lift, running, free = lift[:, remaining], running[:, remaining], free[:, remaining]
        step = _next_step(balance, step_from, state, free, held)
        careful = balance.curves.tabulated and iteration >= HASTY_ITERATIONS
        state = _line_search(balance, state, step, lift, careful)
    raise NotConvergedError(
        Text(
            plural(
                "the network solver did not converge in {count} iteration",
                "the network solver did not converge in {count} iterations",
            ),
            count=MAX_ITERATIONS,
        )
    )


def _converged(state: State, free: np.ndarray, balance: Balance, fixed_flow: np.ndarray | float) -> np.ndarray:
    """Whether, in each scenario, the loops and the free pumps balance, and the other pumps are at `fixed_flow`."""
    pumps = balance.pumps
    misclosure = np.abs(state.residual)
    settled = misclosure[:pumps] < max(PUMP_TOLERANCE, balance.slack / 100)
    if not free.all():
        settled = np.where(free, settled, state.flow[:pumps] == fixed_flow)
    tolerance = max(balance.slack, STIFF_LOOP_TOLERANCE if balance.stiff else LOOP_TOLERANCE)
    return settled.all(axis=0) & (misclosure[pumps:] < tolerance).all(axis=0)


def _next_step(
    balance: Balance, step_from: Step, state: State, free: np.ndarray, held: np.ndarray | None
) -> np.ndarray:
    """A downhill step for the free pumps and the chords, which also shuts every other pump that is not `held`."""
    if balance.stiff:
        step = _bounded_step(balance, step_from, state, free)
    else:
        step = _downhill_step(balance, step_from, state, free)
    if not free.all():
        shutting = -state.flow[: balance.pumps]
        if held is not None:
            shutting = shutting * ~held
        np.copyto(step[: balance.pumps], shutting, where=~free)
    return step


def _downhill_step(balance: Balance, step_from: Step, state: State, free: np.ndarray) -> np.ndarray:
    """Newton's step. Where that heads for an unstable state, it is taken as if no pump's curve were rising."""
    step, stable = step_from(balance, state, free)
    if not stable.all():
        unstable = state.columns(~stable)
        # Nearly flat rather than mirrored, for long steps away from the unstable point.
        flattened = np.maximum(unstable.pump_slope, -0.01 * unstable.pump_slope)
        modified = replace(unstable, pump_slope=flattened)
        step[:, ~stable], _ = step_from(balance.columns(~stable), modified, free[:, ~stable])
    return step


def _bounded_step(balance: Balance, step_from: Step, state: State, free: np.ndarray) -> np.ndarray:
    """The downhill step, shortened to end where the first pump shuts.

    Cutting off only that pump's part would stretch an acting valve's spring. The shut pumps that the step would drive
    backwards are taken out of `free`, in place.
    """
    flow = state.flow[: balance.pumps]
    while True:
        step = _downhill_step(balance, step_from, state, free)
        falling = free & (step[: balance.pumps] < 0)
        blocked = falling & (flow == 0)
        if not blocked.any():
            break
        free &= ~blocked
    room = np.divide(flow, -step[: balance.pumps], out=np.ones_like(flow), where=falling).min(axis=0)
    return step * np.minimum(room * (1 + 1e-12), 1.0)


def _try_step(
    balance: Balance, start: State, step: np.ndarray, lift: np.ndarray, careful: bool
) -> tuple[State, np.ndarray]:
    """The state after a step, and the scenarios in which the step fails to lower the energy enough.

    The change of energy is the integral of the residuals along the step, by the trapezoid rule. If `careful`, the
    pump curves' part of it is integrated accurately.
    """
    pumps = slice(balance.pumps)
    flow = start.flow + step
    np.maximum(flow[pumps], 0.0, out=flow[pumps])
    trial = balance.evaluate(flow, lift)
    moved = flow - start.flow
    slope_before = np.einsum("ij,ij->j", start.residual, moved)
    slope_after = np.einsum("ij,ij->j", trial.residual, moved)
    if careful:
        slope_after -= 2 * balance.curves.area_over_chord(start.flow[pumps], flow[pumps]).sum(axis=0)
    # Armijo's condition: the energy must fall by a twentieth of what its first slope promises. NaN fails it too.
    downhill = slope_after + 0.9 * slope_before <= 1e-20
    return trial, ~downhill


def _line_search(balance: Balance, state: State, step: np.ndarray, lift: np.ndarray, careful: bool) -> State:
    """The state after the step, which is halved in each scenario until the energy falls."""
    new_state, uphill = _try_step(balance, state, step, lift, careful)
    retry = np.flatnonzero(uphill)
    for halvings in range(1, MAX_HALVINGS):
        if not retry.size:
            break
        shorter = step[:, retry] / 2**halvings
        trial, uphill = _try_step(balance.columns(retry), state.columns(retry), shorter, lift[:, retry], careful)
        new_state.overwrite(retry, trial)
        retry = retry[uphill]
    return new_state
