"""Newton's method with check valves.

The residuals are the gradient of one energy function, and its minima over non-negative pump flows are the stable
states of the field. So every step is made to go downhill, and valves open and close without a loop of their own.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wellmath.errors import NoSolutionError
from wellmath.hydraulics.network.balance import Balance, State
from wellmath.text import Text

Step = Callable[[State, np.ndarray], tuple[np.ndarray, np.ndarray]]

PUMP_TOLERANCE = 1e-6  # m
LOOP_TOLERANCE = 1e-9  # m; tighter, since a short wide pipe carries much flow on little head
MOST_ITERATIONS = 200
MOST_HALVINGS = 40
# A pump short of head closes at once if its flow is under this many m³/s for each metre that it lacks.
CLOSING_FLOW = 1e-6


def converge(
    balance: Balance, step_from: Step, flow: np.ndarray, lift: np.ndarray, running: np.ndarray, cold: bool
) -> np.ndarray:
    """The flows of a stable state near `flow`, in every scenario. A `cold` start has nothing yet in its chords."""
    answer, unsolved = np.empty_like(flow), np.arange(flow.shape[1])
    state, pumps = balance.evaluate(flow, lift), slice(balance.pumps)
    if cold:
        np.maximum(state.link_slope[1:], balance.typical_slope, out=state.link_slope[1:])
    for _ in range(MOST_ITERATIONS):
        free = running & (state.flow[pumps] > CLOSING_FLOW * state.residual[pumps])
        done = _converged(state, free, balance.pumps)
        if done.all():
            answer[:, unsolved] = state.flow
            return answer
        if done.any():
            answer[:, unsolved[done]] = state.flow[:, done]
            left = np.flatnonzero(~done)
            unsolved, state = unsolved[left], state.columns(left)
            lift, running, free = lift[:, left], running[:, left], free[:, left]
        step = _downhill_step(step_from, state, free)
        if not free.all():
            np.copyto(step[pumps], -state.flow[pumps], where=~free)
        state = _advance(balance, state, step, lift)
    raise NoSolutionError(
        Text(
            "the network solver did not converge in {count} iterations",
            "расчёт сети не сошёлся за {count} итераций",
            count=MOST_ITERATIONS,
        )
    )


def _converged(state: State, free: np.ndarray, pumps: int) -> np.ndarray:
    miss = np.abs(state.residual)
    settled = miss[:pumps] < PUMP_TOLERANCE
    if not free.all():
        settled = np.where(free, settled, state.flow[:pumps] == 0)
    return settled.all(axis=0) & (miss[pumps:] < LOOP_TOLERANCE).all(axis=0)


def _downhill_step(step_from: Step, state: State, free: np.ndarray) -> np.ndarray:
    """Newton's step, unless it heads for an unstable state: then that for pumps whose curves all fall."""
    step, stable = step_from(state, free)
    if not stable.all():
        unstable = state.columns(~stable)
        # Nearly flat rather than mirrored, for long steps away from the unstable point.
        flattened = np.maximum(unstable.pump_slope, -0.01 * unstable.pump_slope)
        step[:, ~stable] = step_from(replace(unstable, pump_slope=flattened), free[:, ~stable])[0]
    return step


def _advance(balance: Balance, state: State, step: np.ndarray, lift: np.ndarray) -> State:
    """Take the step, halved in each scenario until the energy falls (by the trapezoid rule)."""

    def attempt(start: State, step: np.ndarray, lift: np.ndarray) -> tuple[State, np.ndarray]:
        flow = start.flow + step
        np.maximum(flow[: balance.pumps], 0.0, out=flow[: balance.pumps])
        trial, moved = balance.evaluate(flow, lift), flow - start.flow
        before, after = (np.einsum("ij,ij->j", side.residual, moved) for side in (start, trial))
        return trial, ~(after + 0.9 * before <= 1e-20)

    new, uphill = attempt(state, step, lift)
    retry = np.flatnonzero(uphill)
    for halvings in range(1, MOST_HALVINGS):
        if not retry.size:
            break
        trial, uphill = attempt(state.columns(retry), step[:, retry] / 2**halvings, lift[:, retry])
        new.overwrite(retry, trial)
        retry = retry[uphill]
    return new
